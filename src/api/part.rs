//! Parts, as a caller describes them.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::float::simplify::SimplifyShape;

use super::Error;
use crate::formats::limits::COORDINATE;
use crate::geometry::tolerance::SHAPE_CHECK_SHARE;
use crate::geometry::{Contour, Shape, Vertex};
use crate::nest::{PartDemand, Rotations};
use crate::parts;

/// A corner of a contour: `[x, y]` or `(x, y)`, or the start of an [arc](Self::arc).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Corner(Vertex);

impl Corner {
    /// A corner from which an arc leads to the next. As in DXF, `bulge` is the tangent of a quarter of the arc's angle:
    /// 1 is half a circle, counter-clockwise.
    pub fn arc(x: f64, y: f64, bulge: f64) -> Self {
        Self(Vertex::new(x, y, bulge))
    }

    /// Its x and y.
    pub fn point(self) -> [f64; 2] {
        [self.0.point.x, self.0.point.y]
    }

    /// That of the [arc](Self::arc) to the next corner, or 0 for a straight line.
    pub fn bulge(self) -> f64 {
        self.0.bulge
    }
}

impl From<[f64; 2]> for Corner {
    fn from([x, y]: [f64; 2]) -> Self {
        Self::arc(x, y, 0.0)
    }
}

impl From<(f64, f64)> for Corner {
    fn from((x, y): (f64, f64)) -> Self {
        Self::arc(x, y, 0.0)
    }
}

/// A kind of part, how many copies of it are wanted, and how they may lie.
#[derive(Clone, Debug)]
pub struct Part {
    pub(super) drawn: parts::Part,
    mirror: bool,
}

impl Part {
    /// One copy, which may take any quarter turn. The outline may run either way round.
    ///
    /// # Errors
    /// [`Error::InvalidShape`] if the outline crosses itself or has no area.
    pub fn new(name: impl Into<String>, outline: impl IntoIterator<Item = impl Into<Corner>>) -> Result<Self, Error> {
        Self::from_drawn(parts::Part::new(name, contour(outline).into())).checked()
    }

    /// Adds a hole. Other parts may be nested in it.
    ///
    /// # Errors
    /// [`Error::InvalidShape`] unless the hole lies within the material.
    pub fn with_hole(mut self, hole: impl IntoIterator<Item = impl Into<Corner>>) -> Result<Self, Error> {
        self.drawn.shape.holes.push(contour(hole).wound(false));
        self.drawn.styles.push(parts::Style::default());
        self.checked()
    }

    /// Sets the number of copies.
    #[must_use]
    pub fn with_quantity(mut self, quantity: usize) -> Self {
        self.drawn.quantity = quantity;
        self
    }

    /// Allows only these angles, in degrees counter-clockwise: `[0.0, 180.0]` for a grain. An empty list allows any.
    #[must_use]
    pub fn with_rotations(mut self, degrees: impl IntoIterator<Item = f64>) -> Self {
        self.drawn.rotations = Some(degrees.into_iter().map(|angle| angle.rem_euclid(360.0) + 0.0).collect());
        self
    }

    /// Allows any angle.
    #[must_use]
    pub fn with_free_rotation(self) -> Self {
        self.with_rotations([])
    }

    /// Sets whether copies may be flipped over. By default they may not.
    #[must_use]
    pub fn with_mirroring(self, mirror: bool) -> Self {
        Self { mirror, ..self }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.drawn.name
    }

    /// The number of copies.
    pub fn quantity(&self) -> usize {
        self.drawn.quantity
    }

    /// The area of one copy, net of its holes.
    pub fn area(&self) -> f64 {
        self.drawn.shape.area()
    }

    /// The extent in x and y, as it was drawn.
    pub fn size(&self) -> [f64; 2] {
        let bounds = self.drawn.shape.bounds();
        [bounds.width(), bounds.height()]
    }

    /// Its outline, counter-clockwise, in the coordinates that a [`Placement`](crate::Placement) applies to.
    pub fn outline(&self) -> Vec<Corner> {
        corners(&self.drawn.shape.outline)
    }

    /// Each of its holes, clockwise.
    pub fn holes(&self) -> Vec<Vec<Corner>> {
        self.drawn.shape.holes.iter().map(corners).collect()
    }

    pub(super) fn from_drawn(drawn: parts::Part) -> Self {
        Self { drawn, mirror: false }
    }

    pub(super) fn demand(&self) -> PartDemand {
        let rotations = match self.drawn.rotations.as_deref() {
            None => Rotations::Only(vec![0.0, 90.0, 180.0, 270.0]),
            Some([]) => Rotations::Free,
            Some(angles) => Rotations::Only(angles.to_vec()),
        };
        PartDemand { mirror: self.mirror, ..PartDemand::new(self.drawn.nested_shape(), self.quantity(), rotations) }
    }

    fn checked(self) -> Result<Self, Error> {
        if is_one_piece(&self.drawn.shape) { Ok(self) } else { Err(Error::InvalidShape(self.drawn.name)) }
    }
}

fn corners(contour: &Contour) -> Vec<Corner> {
    contour.vertices.iter().copied().map(Corner).collect()
}

/// Without repeated points, such as a last one that closes the contour.
fn contour(corners: impl IntoIterator<Item = impl Into<Corner>>) -> Contour {
    let all: Vec<_> = corners.into_iter().map(|corner| corner.into().0).collect();
    let with_next = all.iter().zip(all.iter().cycle().skip(1));
    Contour { vertices: with_next.filter(|(own, next)| own.point != next.point).map(|(own, _)| *own).collect() }
}

/// Filling by the even-odd rule changes the number of contours, or the area, wherever contours cross or lie outside.
fn is_one_piece(shape: &Shape) -> bool {
    let in_range =
        |vertex: &Vertex| [vertex.point.x, vertex.point.y, vertex.bulge].iter().all(|x| x.abs() <= COORDINATE);
    if !shape.contours().all(|contour| contour.vertices.iter().all(in_range) && contour.area() > 0.0) {
        return false;
    }
    let chord = SHAPE_CHECK_SHARE * shape.bounds().size().max_side();
    let flat = |contour: &Contour| Vec::from_iter(contour.flatten(chord).into_iter().map(|point| [point.x, point.y]));
    let rings: Vec<_> = shape.contours().map(flat).collect();
    let area = |rings: &[Vec<[f64; 2]>]| -> f64 {
        rings.iter().map(|ring| Contour::polygon(ring.iter().map(|&[x, y]| (x, y))).signed_area()).sum()
    };
    match rings.simplify_shape(FillRule::EvenOdd).as_slice() {
        [piece] => piece.len() == rings.len() && (area(piece) / area(&rings) - 1.0).abs() <= SHAPE_CHECK_SHARE,
        _ => false,
    }
}
