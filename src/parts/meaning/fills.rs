//! Gives a role to each filled shape that has none and is not cut.

use crate::decision::Verdict;
use crate::finding::Finding;
use crate::geometry::BoxTree;
use crate::parts::answered::AnsweredPiece;
use crate::parts::context::{ReadContext, input_setting};
use crate::parts::mend::{ContainmentTree, Linework};
use crate::parts::rules::fill::{self, FILL_ENGRAVED, FillUse, Filled};
use crate::parts::rules::pen::Operation;
use crate::parts::{CutOrMark, InputSettings, Piece, Role};

pub fn give_roles(
    answered: &AnsweredPiece,
    roles: &mut [Option<Role>],
    settings: &InputSettings,
    context: &mut ReadContext,
) -> Result<(), Finding> {
    let piece = &*answered.piece;
    let mut shapes = fill::filled_shapes(piece, roles, context);
    shapes.retain_mut(|shape| {
        shape.indices.retain(|curve| answered.roles[*curve].is_none());
        !shape.indices.is_empty()
    });
    if shapes.is_empty() || (settings.fills == Some(CutOrMark::Cut) && !context.ledger.has_answers(fill::RULE.name)) {
        return Ok(());
    }
    let mut survey = Survey::of(&shapes, piece, roles, context)?;
    // A shape with a stroke that lies on no other is an outline itself, and the bare fills may lie on it.
    let is_outline = |(shape, fill_use): (&Filled, &FillUse)| shape.has_stroke() && *fill_use != FillUse::Engraving;
    let are_outlines: Vec<_> = shapes.iter().zip(&survey.uses).map(is_outline).collect();
    if are_outlines.contains(&true) {
        let mut are_outlines = are_outlines.into_iter();
        shapes.retain(|_| are_outlines.next() == Some(false));
        survey = Survey::of(&shapes, piece, roles, context)?;
    }
    let Survey { uses, tree } = survey;
    for ((shape, fill_use), verdict) in shapes.iter().zip(&uses).zip(fill::judge(&shapes, &uses, &tree, piece, context))
    {
        let verdict = settings.fills.and_then(|setting| by_setting(setting, shape, *fill_use)).unwrap_or(verdict);
        let other = if verdict.reading == Operation::Cut { "mark" } else { "cut" };
        let operation = context.decide(&fill::RULE, verdict, |context| {
            let length = shape.indices.iter().map(|curve| piece.curves[*curve].path.length()).sum();
            let words = format!("the {} filled shape", context.size(shape.bounds));
            let case = context.case(context.subject(shape.bounds, length), words, shape.bounds.center());
            case.with_setting(input_setting("fills", other))
        });
        shape.indices.iter().for_each(|curve| roles[*curve] = operation.role());
    }
    Ok(())
}

struct Survey {
    /// One for each shape. There are none in a drawing with no other contour, where the fills are the parts.
    uses: Vec<FillUse>,
    /// The other contours.
    tree: ContainmentTree,
}

impl Survey {
    fn of(
        shapes: &[Filled],
        piece: &Piece,
        roles: &[Option<Role>],
        context: &mut ReadContext,
    ) -> Result<Self, Finding> {
        let mut stroked = roles.to_vec();
        shapes.iter().flat_map(|shape| &shape.indices).for_each(|curve| stroked[*curve] = Some(Role::Mark));
        let tree = Linework::new(&piece.curves, &stroked, false, &mut context.clone())?.tree;
        let outermost = (0..tree.rings.len()).filter(|ring| tree.parents[*ring].is_none());
        let outlines: Vec<_> = outermost.map(|ring| &tree.rings[ring]).collect();
        let boxes = BoxTree::new(outlines.iter().map(|ring| ring.bounds));
        let mut uses = Vec::new();
        for shape in shapes.iter().filter(|_| !outlines.is_empty()) {
            let mut near = Vec::new();
            boxes.each(shape.bounds, |ring| near.push(outlines[ring]));
            context.spend(near.len())?;
            uses.push(fill::use_of(shape, &near, outlines[0], piece, context));
        }
        Ok(Self { uses, tree })
    }
}

fn by_setting(setting: CutOrMark, shape: &Filled, fill_use: FillUse) -> Option<Verdict<Operation>> {
    let is_marked = match fill_use {
        FillUse::Engraving => true,
        FillUse::Paint | FillUse::Background => false,
        _ => !shape.has_stroke(),
    };
    match setting {
        CutOrMark::Cut => Some(Verdict::plain(Operation::Cut)),
        CutOrMark::Mark => is_marked.then_some(Verdict::new(Operation::Engrave, FILL_ENGRAVED, "the settings say so")),
    }
}
