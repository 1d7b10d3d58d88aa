//! The final check of tool paths, against the parts as they were drawn. It shares no code with their offsetting.
//!
//! The beam's centre never comes nearer to a part than half a kerf, and it passes every edge at that distance, except
//! where the part itself leaves the beam no room, as in an inner corner.

use super::beam::Beam;
use crate::cutting::edges::SheetEdges;
use crate::cutting::output::{Figure, Form, Purpose};
use crate::cutting::region::split_at_band;
use crate::cutting::route::Route;
use crate::finding::{Code, Finding};
use crate::geometry::{Boundary, Path, Point, Segment, Span};

const NOT_TO_SIZE: Code = Code::error("not-to-size");

/// In tolerances: a shared cut lies up to one from its place, and rounding needs a little more.
const BAND: f64 = 1.2;

pub fn prove(route: &Route, figures: &[Figure], edges: &SheetEdges, beam: Beam) -> Result<(), Finding> {
    let paths = route.steps.iter().filter_map(|step| {
        let (stroke, pose) = route.stroke(figures, step);
        match matches!(stroke.purpose, Purpose::Outline | Purpose::Hole).then(|| stroke.placed(step.start, pose))? {
            Form::Path(path) => Some(path),
            Form::Circle { centre, radius } => Some(stroke.circle_path(centre, radius)),
            Form::Lettering(_) => None,
        }
    });
    prove_paths(&Vec::from_iter(paths), edges, beam)
}

fn prove_paths(paths: &[Path], edges: &SheetEdges, beam: Beam) -> Result<(), Finding> {
    let lines = Boundary::new(paths.iter().flat_map(Path::segments));
    let fault = |what: &str, Point { x, y }| {
        let message = format!("the final check found that a tool path {what}, at ({x:.2}, {y:.2}) on the sheet");
        Err(Finding::new(NOT_TO_SIZE, message)
            .with_cure("cut each part on its own")
            .with_setting("cut.common_lines = false"))
    };
    let (least, band) = (beam.kerf / 2.0 - BAND * beam.tolerance, BAND * beam.tolerance);
    let too_near = lines.spans.iter().filter(|line| least > 0.0 && edges.near_segment(line.segment, least, |_| true));
    let starts = paths.iter().filter_map(|path| Some(path.vertices.first()?.point));
    let within = starts.filter(|&start| edges.is_on_a_part(start) && !edges.near_point(start, band, |_| true));
    if let Some(place) = too_near.map(|line| line.segment.start).chain(within).next() {
        return fault("cuts into a part", place);
    }
    match edges.spans().find_map(|(edge, copy)| uncut(edge, copy, &lines, edges, beam)) {
        Some(place) => fault("is missing", place),
        None => Ok(()),
    }
}

/// A point half a kerf in front of `edge` that the beam has room to pass, and does not.
fn uncut(edge: &Span, copy: usize, lines: &Boundary, edges: &SheetEdges, beam: Beam) -> Option<Point> {
    let (half, band) = (beam.kerf / 2.0, BAND * beam.tolerance);
    let is_missed = |point: &Point| {
        lines.span_near(*point, band).is_none()
            && !edges.near_point(*point, half - beam.tolerance / 100.0, |other| other == copy)
    };
    let in_front = |place: f64| edge.point_at(place) - edge.direction_at(place).turn_90() * half;
    let front = Span::split(Segment { start: in_front(0.0), end: in_front(edge.end_parameter()), ..edge.segment });
    let mut probes = front.flat_map(|front| {
        let stretches = split_at_band(&front, lines, band).into_iter();
        stretches.flat_map(move |[from, to]| [0.1, 0.5, 0.9].map(|share| front.point_at(from + share * (to - from))))
    });
    probes.find(is_missed)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Contour, Pose, Rect, Shape, Unit};
    use crate::nest::Placement;

    #[test]
    fn the_proof_refuses_a_path_that_is_too_near_too_far_broken_or_astray() {
        let (plate, centre) = (Rect::new(0.0, 0.0, 50.0, 30.0), Point::new(20.0, 15.0));
        let shape = Shape::new(Contour::rectangle(plate), vec![Contour::circle(centre, 5.0)]);
        let edges = SheetEdges::new(&[&shape], &[Placement { part: 0, pose: Pose::default() }]);
        let around = |distance| Path::from(Contour::rectangle(plate.inflate(distance, distance)));
        let hole = |radius| Path::from(Contour::circle(centre, radius));
        let proof = |paths: &[Path]| prove_paths(paths, &edges, Beam::new(0.2, Unit::Mm));
        assert_eq!(proof(&[around(0.1), hole(4.9)]), Ok(()));

        let mut broken = Path { closed: false, ..around(0.1) };
        broken.vertices.push(crate::geometry::Vertex::new(-0.1, 0.5, 0.0));
        for paths in [
            vec![around(0.08), hole(4.9)],
            vec![around(0.12), hole(4.9)],
            vec![around(0.1), hole(5.0)],
            vec![around(0.1), hole(5.1)],
            vec![around(0.1)],
            vec![broken, hole(4.9)],
            vec![around(0.1), hole(4.9), hole(8.0)],
        ] {
            assert_eq!(proof(&paths).unwrap_err().code(), "not-to-size", "{paths:?}");
        }
    }
}
