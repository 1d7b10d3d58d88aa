//! Tells a hatch that fills a drawn outline from one that is the only record of a shape.

use std::collections::BTreeSet;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::finding::{Code, Finding};
use crate::formats::skipped::Skipped;
use crate::geometry::{Point, Rect, Segment};
use crate::parts::{Curve, Paint, Role};

const HATCH_CUT: Code = Code::note("hatch-cut");
const HATCH_MARKED: Code = Code::note("hatch-marked");
/// A hatch this near to a curve, in curve tolerances, was drawn along it. Both may have been fitted.
const NEAR: f64 = 10.0;
/// Further than any coordinate, and still safe to square.
const FAR: f64 = 1e100;

/// A segment with the index of its curve.
type Entry = GeomWithData<Rectangle<[f64; 2]>, (Segment, usize)>;

struct DrawnSegments(RTree<Entry>);

/// Adds to `curves` the boundary of each hatch that follows none of them: as a mark where there are curves all
/// round it, as in a logo, and otherwise as a shape to cut. Any other hatch becomes the fill of the curves that it follows.
pub fn adopt(
    hatches: Vec<Vec<Curve>>,
    curves: &mut Vec<Curve>,
    tolerance: f64,
    skipped: &mut Skipped,
    findings: &mut Vec<Finding>,
) {
    if hatches.is_empty() {
        return;
    }
    let drawn = DrawnSegments::new(curves);
    let (near, mut shapes, mut marks) = (tolerance * NEAR, 0, 0);
    for boundary in hatches {
        let bounds = boundary.iter().map(|curve| curve.path.bounds()).reduce(|all, next| all.union(next));
        let Some(bounds) =
            bounds.filter(|bounds| !outermost(&boundary, *bounds, near).any(|point| drawn.passes(point, near)))
        else {
            fill(curves, &drawn, &boundary, near);
            skipped.add("HATCH");
            continue;
        };
        let role = drawn.surrounds(bounds.center()).then_some(Role::Mark);
        *(if role.is_some() { &mut marks } else { &mut shapes }) += 1;
        curves.extend(boundary.into_iter().map(|curve| Curve { role, ..curve }));
    }
    let cut = format!("read the boundary of {shapes} HATCH as a shape to cut, because no outline is drawn there");
    let marked = format!("read the boundary of {marks} HATCH inside other curves as a mark");
    findings.extend((shapes > 0).then(|| Finding::new(HATCH_CUT, cut)));
    findings.extend((marks > 0).then(|| Finding::new(HATCH_MARKED, marked).with_cure("to cut it, draw its outline")));
}

/// Gives the hatch's fill to each curve that lies wholly on its boundary.
fn fill(curves: &mut [Curve], drawn: &DrawnSegments, boundary: &[Curve], near: f64) {
    let Some(hatch) = boundary.first().map(|curve| curve.paint) else { return };
    let edge = DrawnSegments::new(boundary);
    let middles = boundary.iter().flat_map(|curve| curve.path.segments()).map(|segment| segment.point_at(0.5));
    for index in middles.flat_map(|point| drawn.curves_at(point, near)).collect::<BTreeSet<_>>() {
        let Curve { path, paint, .. } = &mut curves[index];
        if path.segments().all(|segment| [0.0, 0.5].iter().all(|share| edge.passes(segment.point_at(*share), near))) {
            *paint = Paint { stroke_width: paint.stroke_width, ..hatch };
        }
    }
}

/// Points on those curves of a boundary that reach its bounds, and so belong to no island.
fn outermost(boundary: &[Curve], bounds: Rect, near: f64) -> impl Iterator<Item = Point> {
    let inner = bounds.inflate(-near, -near);
    let outer = boundary.iter().filter(move |curve| !inner.contains_rect(curve.path.bounds()));
    outer.flat_map(|curve| curve.path.segments()).flat_map(|segment| [segment.start, segment.point_at(0.5)])
}

impl DrawnSegments {
    fn new(curves: &[Curve]) -> Self {
        let entry = |segment: Segment, curve| {
            GeomWithData::new(Rectangle::from_aabb(envelope(segment.bounds())), (segment, curve))
        };
        let entries = curves
            .iter()
            .enumerate()
            .flat_map(|(index, curve)| curve.path.segments().map(move |segment| entry(segment, index)));
        Self(RTree::bulk_load(entries.collect()))
    }

    fn segments_near(&self, area: Rect) -> impl Iterator<Item = &(Segment, usize)> {
        self.0.locate_in_envelope_intersecting(envelope(area)).map(|entry| &entry.data)
    }

    fn curves_at(&self, point: Point, near: f64) -> impl Iterator<Item = usize> {
        let area = Rect::from_points(point, point).inflate(near, near);
        self.segments_near(area).filter(move |(segment, _)| segment.distance_to(point) <= near).map(|(_, curve)| *curve)
    }

    fn passes(&self, point: Point, near: f64) -> bool {
        self.curves_at(point, near).next().is_some()
    }

    /// Whether there is a curve to the left, to the right, above and below.
    fn surrounds(&self, point: Point) -> bool {
        [(-FAR, point.y), (FAR, point.y), (point.x, -FAR), (point.x, FAR)]
            .into_iter()
            .all(|far| self.segments_near(Rect::from_points(point, far)).next().is_some())
    }
}

fn envelope(area: Rect) -> AABB<[f64; 2]> {
    AABB::from_corners([area.x0, area.y0], [area.x1, area.y1])
}
