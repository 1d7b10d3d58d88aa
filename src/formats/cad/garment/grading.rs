//! Gives a graded size what only the sample size holds.
//!
//! Every size has the same boundary points in the same order, so a place on one boundary has its twin on the other.

use super::notches::Notch;
use super::piece::DrawnPiece;
use crate::finding::Finding;
use crate::formats::cad::StoredPoint;
use crate::geometry::{Point, Segment, Vec2};
use crate::parts::NOT_GRADED;

/// Copies the notches, the fold, the grain and the NM tags that `graded` lacks. The doubt names what has no twin.
pub fn carry_over(sample: &DrawnPiece, graded: &mut DrawnPiece, name: &str) -> Option<Finding> {
    let mut lost = Vec::new();
    if !graded.notches.iter().any(Notch::is_on_boundary) {
        let carried = |notch: &Notch| {
            let (at, turn) = twin(sample, graded, notch.point.at)?;
            let direction = notch.point.direction.map(|direction| Vec2::from_angle(direction.atan2() + turn));
            Some(Notch { point: StoredPoint { at, direction, ..notch.point }, ..notch.clone() })
        };
        let notches: Vec<_> = sample.notches.iter().filter(|notch| notch.is_on_boundary()).map(carried).collect();
        lost.extend(notches.iter().any(Option::is_none).then_some("notches"));
        graded.notches.extend(notches.into_iter().flatten());
    }
    if sample.notches.iter().any(Notch::is_drill_hole) && !graded.notches.iter().any(Notch::is_drill_hole) {
        lost.push("drill holes");
    }
    if let (Some(fold), None) = (sample.fold, graded.fold) {
        let [start, end] = [fold.start, fold.end].map(|end| twin(sample, graded, end));
        graded.fold =
            start.zip(end).map(|(start, end)| Segment::line(start.0, end.0)).filter(|fold| fold.length() > 0.0);
        lost.extend(graded.fold.is_none().then_some("fold line"));
    }
    graded.grain = graded.grain.or(sample.grain);
    if sample.inner.iter().any(|(_, is_mirrored)| !is_mirrored)
        && graded.inner.iter().all(|(_, is_mirrored)| *is_mirrored)
    {
        if sample
            .inner
            .iter()
            .map(|(curve, _)| &curve.style.layer)
            .eq(graded.inner.iter().map(|(curve, _)| &curve.style.layer))
        {
            graded.inner.iter_mut().zip(&sample.inner).for_each(|(own, sample)| own.1 = sample.1);
        } else {
            lost.push("NM tags");
        }
    }
    let message =
        format!("piece {name} lacks the sample size's {}, and nestd cannot tell where they go", lost.join(" and "));
    (!lost.is_empty()).then(|| Finding::new(NOT_GRADED, message).with_cure("export that size as the sample size"))
}

/// The place on the graded boundary that matches a point of the sample's, and how far the boundary has turned there.
fn twin(sample: &DrawnPiece, graded: &DrawnPiece, point: Point) -> Option<(Point, f64)> {
    let mut curves =
        sample.boundary.iter().zip(&graded.boundary).filter(|_| sample.boundary.len() == graded.boundary.len());
    curves.find_map(|(from, to)| {
        let [from, to] = [from, to].map(|curve| curve.path.segments().collect::<Vec<_>>());
        let index = from.iter().position(|edge| edge.distance_to(point) <= sample.tolerance)?;
        let (edge, last) = (from[index], to.len().checked_sub(1)?);
        let share = (edge.start.distance(point) / edge.start.distance(edge.end)).min(1.0);
        // A curve that is drawn with more or fewer points still has the same ends.
        let (other, share) = match index {
            _ if from.len() == to.len() => (to[index], share),
            0 if edge.start.distance(point) <= sample.tolerance => (to[0], 0.0),
            _ if index + 1 == from.len() && edge.end.distance(point) <= sample.tolerance => (to[last], 1.0),
            _ => return None,
        };
        Some((other.point_at(share), other.direction_at(share).atan2() - edge.direction_at(share).atan2()))
    })
}
