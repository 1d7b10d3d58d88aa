//! Whether each marker fits the table, and whether its pieces make whole garments that point as they must.

use super::violation::{Violation, require};
use crate::geometry::tolerance::CHECK_ALLOWANCE;
use crate::geometry::{Point, Pose};
use crate::nest::{Garment, Placement, Problem, Sheet, StockForm};

/// A piece points along the strip if the cosine of its angle to it is above this. Rounding leaves a little of a right angle.
const LEAST_COSINE: f64 = 1e-6;

/// The pieces of one garment in a marker. They are tied together once they are cut.
#[derive(Clone, Debug, PartialEq)]
pub struct Bundle {
    /// An index into the problem's garments.
    pub garment: usize,
    pub pieces: Vec<Placement>,
}

/// `far_edge` is that of the sheet's last part.
pub fn check(problem: &Problem, sheet: &Sheet, far_edge: f64, number: usize) -> Result<(), Violation> {
    if !problem.laying.has_rules() {
        return Ok(());
    }
    let is_strip = matches!(problem.stocks[sheet.stock].form, StockForm::Strip { .. });
    if let Some(table) = problem.laying.max_length.filter(|_| is_strip) {
        let length = far_edge + problem.end_margin();
        require!(
            length <= table + CHECK_ALLOWANCE * problem.tolerance(),
            "sheet {number} is {length:.6} long, but the table is {table}"
        );
    }
    bundles(problem, sheet).map(drop).map_err(|Violation(fault)| Violation(format!("on sheet {number}, {fault}")))
}

/// Sorts a sheet's pieces into whole garments, in the order of the problem's garments. The pieces of a bundle lie as near
/// each other as counting along the strip gives, because the shade of a roll drifts.
pub fn bundles(problem: &Problem, sheet: &Sheet) -> Result<Vec<Bundle>, Violation> {
    let mut copies = vec![Vec::new(); problem.parts.len()];
    for placement in &sheet.placements {
        copies[placement.part].push(*placement);
    }
    let mut bundles = Vec::new();
    for (index, garment) in problem.laying.garments.iter().enumerate() {
        let number = index + 1;
        let pieces = Vec::from_iter(garment.pieces.iter().map(|piece| std::mem::take(&mut copies[piece.part])));
        let Some(mut whole) = whole_garments(problem, garment, pieces.clone()) else {
            return Err(Violation(format!("the pieces of garment {number} make no whole garments")));
        };
        if garment.is_one_way {
            let pointing = |way: f64| {
                let points = |placement: &Placement| way * heading(problem, placement.pose) > LEAST_COSINE;
                let pieces = pieces.iter().map(|copies| copies.iter().copied().filter(points).collect());
                whole_garments(problem, garment, pieces.collect()).unwrap_or_default()
            };
            let one_way = [pointing(1.0), pointing(-1.0)].concat();
            require!(one_way.len() == whole.len(), "the pieces of a garment {number} point different ways");
            whole = one_way;
        }
        bundles.extend(whole.into_iter().map(|pieces| Bundle { garment: index, pieces }));
    }
    Ok(bundles)
}

/// `pieces` has the copies of each of the garment's pieces. `None` if any is left over.
fn whole_garments(problem: &Problem, garment: &Garment, pieces: Vec<Vec<Placement>>) -> Option<Vec<Vec<Placement>>> {
    let mut whole = vec![Vec::new(); pieces[0].len() / garment.pieces[0].copies];
    for (piece, mut copies) in garment.pieces.iter().zip(pieces) {
        if copies.len() != whole.len() * piece.copies {
            return None;
        }
        let centre = problem.parts[piece.part].shape.bounds().center();
        let along = |placement: &Placement| problem.direction.arrange(placement.pose.apply(centre).to_vec2()).x;
        copies.sort_by(|one, other| along(one).total_cmp(&along(other)));
        for (bundle, copies) in whole.iter_mut().zip(copies.chunks(piece.copies)) {
            bundle.extend_from_slice(copies);
        }
    }
    Some(whole)
}

/// The cosine of the angle between a piece's x axis and the strip.
fn heading(problem: &Problem, pose: Pose) -> f64 {
    problem.direction.arrange(pose.apply(Point::new(1.0, 0.0)) - pose.apply(Point::ZERO)).x
}
