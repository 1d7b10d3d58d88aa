//! Lines and arcs, indexed for exact questions about points.

use super::{BoxTree, Point, Rect, Segment, Span};

#[derive(Clone, Debug)]
pub struct Boundary {
    pub spans: Vec<Span>,
    pub tree: BoxTree,
}

impl Boundary {
    pub fn new(segments: impl IntoIterator<Item = Segment>) -> Self {
        let spans: Vec<_> = segments.into_iter().flat_map(Span::split).collect();
        Self { tree: BoxTree::new(spans.iter().map(Span::bounds)), spans }
    }

    /// Whether an odd number of the closed chains surround `point`. A point on one may fall either way.
    pub fn encloses(&self, point: Point) -> bool {
        let (ray, mut inside) = (Rect::new(point.x, point.y, f64::INFINITY, point.y), false);
        self.tree.each(ray, |index| inside ^= self.spans[index].crosses_ray_oddly(point));
        inside
    }

    /// Any span that comes within `distance` of `point`.
    pub fn span_near(&self, point: Point, distance: f64) -> Option<&Span> {
        let area = Rect::from_points(point, point).inflate(distance, distance);
        self.tree.find(area, |index| self.spans[index].distance_to(point) <= distance).map(|index| &self.spans[index])
    }
}
