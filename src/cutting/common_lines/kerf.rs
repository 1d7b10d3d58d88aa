//! A part's contours, moved half a kerf into the scrap. Arcs stay arcs, and outer corners become arcs.

use cavalier_contours::polyline::{PlineSource, PlineSourceMut, Polyline};

use super::beam::Beam;
use crate::finding::{Code, Finding};
use crate::geometry::{Boundary, Contour, Point, Shape, Unit, Vertex};
use crate::parts::{Mark, Part};
use crate::words;

const NARROWER_THAN_KERF: Code = Code::doubt("narrower-than-kerf");

/// The beam cannot reach into an inner corner. An edge is worth a doubt if it stays this many kerfs from the beam's
/// centre, as the tip of a notch sharper than 23° does.
const OUT_OF_REACH: f64 = 2.5;

/// A hole that is narrower than the kerf is offset by this share of the last try, until something is left of it.
const NARROWING: f64 = 0.8;
const MOST_TRIES: i32 = 30;

pub struct KerfOffset {
    /// The part as drawn, without its narrow holes.
    pub drawn: Shape,
    /// The centre lines around it. The bays come first among the holes.
    paths: Shape,
    /// How many bays of the outline have a mouth that is narrower than the kerf. Each is cut like a hole.
    bays: usize,
    /// Centre lines for the holes that are narrower than the kerf, which come out too large.
    narrow: Vec<Contour>,
    /// Where the part does not come out as drawn.
    flaws: Vec<Point>,
}

impl KerfOffset {
    pub fn new(shape: &Shape, kerf: f64, unit: Unit) -> Self {
        let offset = |contour: &Contour, share: f64| offset(contour, share * kerf / 2.0, unit);
        let mut loops = offset(&shape.outline, 1.0);
        loops.sort_by(|a, b| a.signed_area().total_cmp(&b.signed_area()));
        // Should the offset fail, the outline stands in for it and the proof refuses the plan.
        let outline = loops.pop().unwrap_or_else(|| shape.outline.clone());
        let (bays, mut drawn, mut narrow) = (loops.len(), Shape::from(shape.outline.clone()), Vec::new());
        for hole in &shape.holes {
            let paths = offset(hole, 1.0);
            if paths.is_empty() {
                let mut tries = (1..=MOST_TRIES).map(|times| offset(hole, NARROWING.powi(times)));
                narrow.extend(tries.find(|paths| !paths.is_empty()).unwrap_or_else(|| vec![hole.clone()]));
            } else {
                drawn.holes.push(hole.clone());
                loops.extend(paths);
            }
        }
        let paths = Shape::new(outline, loops);
        let lines = Boundary::new(paths.contours().flat_map(Contour::segments));
        let reach = OUT_OF_REACH * kerf + Beam::new(kerf, unit).tolerance;
        let edges = drawn.contours().flat_map(Contour::segments).flat_map(|edge| [edge.start, edge.point_at(0.5)]);
        let missed = edges.filter(|&point| lines.span_near(point, reach).is_none());
        let flaws = narrow.iter().map(|hole: &Contour| hole.bounds().center()).chain(missed).collect();
        Self { drawn, paths, bays, narrow, flaws }
    }

    /// The part with centre lines for contours.
    pub fn part(&self, part: &Part) -> Part {
        let narrow = self.narrow.iter().map(|hole| Mark { path: hole.clone().into(), style: Default::default() });
        Part { shape: self.paths.clone(), slits: part.slits.iter().cloned().chain(narrow).collect(), ..part.clone() }
    }

    /// `nested` with the bays as further holes, since what lies in one must be cut before it.
    pub fn with_bays(&self, nested: &Shape) -> Shape {
        Shape { outline: nested.outline.clone(), holes: [&nested.holes, &self.paths.holes[..self.bays]].concat() }
    }

    pub fn finding(&self, name: &str, kerf: f64, unit: Unit) -> Option<Finding> {
        let kerf = words::exact_length(kerf, unit);
        let message = format!(
            "{name} has a hole or slot that is narrower than the kerf of {kerf}: such a hole comes out too large, and such a slot is not cut"
        );
        let finding = Finding::new(NARROWER_THAN_KERF, message).with_places(self.flaws.iter().copied());
        (!self.flaws.is_empty())
            .then(|| finding.with_cure("widen it, or draw it as a single line to cut it one kerf wide"))
    }
}

/// The loops that lie `distance` to the right of `contour`.
fn offset(contour: &Contour, distance: f64, unit: Unit) -> Vec<Contour> {
    if distance == 0.0 {
        return vec![contour.clone()];
    }
    // The crate's tolerances are fixed numbers, which suit millimetres near the origin.
    let (origin, scale) = (contour.bounds().center(), unit.millimetres());
    let mut line = Polyline::new_closed();
    for vertex in &contour.vertices {
        let point = (vertex.point - origin) * scale;
        line.add(point.x, point.y, vertex.bulge);
    }
    let contour = |line: Polyline| {
        let vertices =
            line.iter_vertexes().map(|at| Vertex::new(origin.x + at.x / scale, origin.y + at.y / scale, at.bulge));
        Contour { vertices: vertices.collect() }
    };
    line.parallel_offset(-distance * scale).into_iter().filter(|line| line.is_closed()).map(contour).collect()
}
