//! Finds the parts in each piece of a drawing, and counts their copies.

use std::collections::BTreeSet;

use super::artwork::attach::attach;
use super::context::ReadContext;
use super::copies::{DrawnCopy, Merged};
use super::drawing::{Curve, Drawing, Role};
use super::meaning::PieceParts;
use super::part::Part;
use super::roles::Roles;
use super::scale::Scaled;
use super::settings::InputSettings;
use super::{answered, copies, meaning, scale};
use crate::decision::Ledger;
use crate::finding::{Code, Finding};
use crate::geometry::Unit;

const NOTHING_TO_CUT: Code = Code::error("nothing-to-cut");

/// What a drawing holds.
#[derive(Clone, Debug)]
pub struct Assembly {
    pub parts: Vec<Part>,
    pub copies: Vec<DrawnCopy>,
    /// The reader's findings, then every repair and every judgement made here. They have no choices yet.
    pub findings: Vec<Finding>,
    pub ledger: Ledger,
    /// The parts are drawn on a sheet with a title block.
    pub is_drawing_sheet: bool,
}

/// Finds the parts in a drawing. Parts without a name of their own are called after `name`.
pub fn assemble(drawing: &Drawing, name: &str, unit: Unit, settings: &InputSettings) -> Result<Assembly, Finding> {
    let mut assembly = assemble_answered(drawing, name, unit, settings, Ledger::default())?;
    let read_as = drawing.file_unit(unit, settings) * unit.millimetres();
    let Assembly { parts, is_drawing_sheet, .. } = &assembly;
    let scaled = Scaled { drawing, parts, unit, read_as, is_drawing_sheet: *is_drawing_sheet, stock: None };
    assembly.findings.extend(scale::doubt_unit(scaled));
    Ok(assembly)
}

/// As [`assemble`], and follows the answers in `ledger`. It leaves the scale to the caller, who knows the stock.
pub fn assemble_answered(
    drawing: &Drawing,
    name: &str,
    unit: Unit,
    settings: &InputSettings,
    ledger: Ledger,
) -> Result<Assembly, Finding> {
    let curves = || drawing.pieces.iter().flat_map(|piece| &piece.curves);
    let vertices = curves().map(|curve| curve.path.vertices.len()).sum();
    let file_unit = drawing.file_unit(unit, settings);
    let mut context = ReadContext::new(ledger, unit, file_unit, settings.join_tolerance, vertices);
    let mut lookup = Roles::new(drawing, unit, settings);
    let mut pieces = Vec::new();
    let mut is_drawing_sheet = false;
    for (index, piece) in drawing.pieces.iter().enumerate() {
        context.start_piece(piece.name.as_deref(), drawing.piece_name(index));
        let answered = answered::apply(piece, &mut context)?;
        let PieceParts { parts: mut found, has_title_block } = meaning::parts(&answered, &mut lookup, &mut context)?;
        is_drawing_sheet |= has_title_block;
        attach(piece, &mut found, |style| lookup.of(style, None) == Some(Role::Ignore), &mut context);
        // A piece that has a name was meant to be a part, unless a person has said otherwise.
        if found.is_empty() && piece.name.is_some() && answered.roles.iter().all(Option::is_none) {
            return Err(context.named(nothing_to_cut(&piece.curves)));
        }
        found.iter_mut().for_each(|part| part.name = piece.name.as_deref().unwrap_or(name).to_owned());
        pieces.push(found.into_iter().map(|part| part.posed(piece.pose)).collect());
    }
    let Merged { parts, copies } = copies::merged(pieces);
    if parts.is_empty() {
        return Err(nothing_to_cut(curves()));
    }
    let parts = copies::numbered(parts);
    let findings = drawing.findings.iter().cloned().chain(context.take_findings());
    Ok(Assembly {
        parts,
        copies,
        findings: findings.chain(context.ledger.findings()).collect(),
        ledger: context.ledger,
        is_drawing_sheet,
    })
}

fn nothing_to_cut<'a>(curves: impl IntoIterator<Item = &'a Curve>) -> Finding {
    let layers: BTreeSet<_> = curves.into_iter().map(|curve| &curve.style.layer).collect();
    let layers: Vec<_> = layers.into_iter().take(5).map(|layer| format!("\"{layer}\"")).collect();
    let cure = match layers.is_empty() {
        true => "draw the part with lines, arcs or polylines on a layer that is switched on".to_owned(),
        false => format!("draw one on a layer that is cut (layers here: {})", layers.join(", ")),
    };
    Finding::new(NOTHING_TO_CUT, "there is no closed outline to cut").with_cure(cure)
}
