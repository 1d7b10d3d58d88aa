//! What DXF and DWG have in common: both are parsed into a [`Document`], and lowered from there to a `Drawing`.

mod expand;
mod expansion_limit;
mod flatness;
mod garment;
mod hatch;
pub(super) mod lettering;
mod model;
pub(super) mod shapes;
mod spline;
pub(super) mod units;
mod unplotted;

pub use garment::{SEVERAL_FABRICS, looks_like_pattern};
use kurbo::Affine;
pub(super) use model::{
    CadBlock, ColourSource, Document, Entity, EntityKind, EntityStyle, Insert, Layer, PlaneCurves, Point3,
    StoredDimension, StoredPoint, TextLine, key,
};
pub(super) use spline::StoredSpline;

use self::expand::Expander;
use super::ReadOptions;
use crate::finding::{Code, Finding};
use crate::parts::{Drawing, Piece};

const BLOCK_CLIPPED: Code = Code::doubt("block-clipped");
const PAPER_SPACE_READ: Code = Code::doubt("paper-space-read");

impl Document {
    pub(super) fn lower(&self, options: &ReadOptions) -> Result<Drawing, Finding> {
        let mut expander = Expander::new(self, options);
        if self.has_clipped_blocks {
            let clipped = Finding::new(BLOCK_CLIPPED, "a block is clipped (XCLIP), and was read whole");
            expander.findings.push(clipped.with_cure("if its hidden part is not to be cut, delete that"));
        }
        let pattern = garment::GarmentPattern::find(self);
        let stated = pattern.as_ref().and_then(garment::GarmentPattern::unit);
        let (scale, unit) =
            units::scale(stated.or(units::millimetres(self.unit_code)), options, &mut expander.findings);
        let mut pieces = match pattern {
            Some(pattern) => pattern.pieces(&mut expander, Affine::scale(scale), options)?,
            None => vec![self.piece(&mut expander, Affine::scale(scale))?],
        };
        let bounds = pieces.iter().filter_map(Piece::bounds).reduce(|all, next| all.union(next));
        if let Some(bounds) = bounds.filter(|_| self.is_metric && stated.is_none()) {
            expander.findings.extend(units::doubt_imperial(unit, bounds, options));
        }
        for piece in &mut pieces {
            expander.findings.extend(unplotted::leave_out(self, &mut piece.curves, options.input));
        }
        let dimensions = std::mem::take(&mut expander.dimensions);
        let findings = expander.finish(pieces.iter().any(Piece::has_curves))?;
        Ok(Drawing { pieces, findings, unit, dimensions, ..Drawing::default() })
    }

    /// Model space, or else the first sheet of paper space that has curves on it.
    fn piece<'a>(&'a self, expander: &mut Expander<'a>, map: Affine) -> Result<Piece, Finding> {
        let mut piece = expander.piece(&self.model, map)?;
        for layout in &self.layouts {
            if piece.has_curves() {
                let drawn = layout
                    .iter()
                    .filter(|entity| !matches!(&entity.shape, EntityKind::Other(kind) if kind == "VIEWPORT"));
                drawn.for_each(|_| expander.skipped.add("in paper space"));
                continue;
            }
            let sheet = expander.piece(layout, map)?;
            if sheet.has_curves() {
                let read = Finding::new(PAPER_SPACE_READ, "model space has no outlines, so paper space was read");
                expander.findings.push(read.with_cure("views there are often scaled, so check one size"));
                piece = sheet;
            }
        }
        Ok(piece)
    }
}
