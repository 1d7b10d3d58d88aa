//! Where readers put the curves that they find: moved into place, fitted with arcs, and held to the limits.

use std::f64::consts::PI;

use kurbo::Affine;
use rayon::prelude::*;

use super::{ReadOptions, limits};
use crate::finding::{Code, Finding};
use crate::geometry::curve::{Bezier, Trace};
use crate::geometry::{Path, Point, Segment, Vec2, Vertex};
use crate::parts::{ArtKind, Artwork, Curve, Image, Piece, Role, Style, Text, TextArt};

pub(super) const OUT_OF_RANGE: Code = Code::error("coordinate-out-of-range");

/// The height of a capital over the font size, in most fonts.
pub(super) const CAPITAL_HEIGHT: f64 = 0.7;

/// An arc that turns further is halved, because its ends are too close together to fix its centre.
const WIDEST_SWEEP: f64 = 1.75 * PI;

/// One step of a chain, as a file describes it.
#[derive(Clone, Debug)]
pub(super) enum DrawnEdge {
    Segment(Segment),
    /// `centre + axes[0] cos t + axes[1] sin t`, for `t` from `start` through `sweep`. A circle is one too.
    Ellipse {
        centre: Point,
        axes: [Vec2; 2],
        start: f64,
        sweep: f64,
    },
    Curve(Bezier),
}

impl DrawnEdge {
    pub fn line(start: Point, end: Point) -> Self {
        Self::Segment(Segment::line(start, end))
    }

    pub fn arc(centre: Point, radius: f64, start: f64, sweep: f64) -> Self {
        Self::Ellipse { centre, axes: [Vec2::new(radius, 0.0), Vec2::new(0.0, radius)], start, sweep }
    }

    pub fn start(&self) -> Point {
        match self {
            Self::Segment(segment) => segment.start,
            Self::Ellipse { centre, axes, start, .. } => *centre + axes[0] * start.cos() + axes[1] * start.sin(),
            Self::Curve(curve) => curve.chord().start,
        }
    }

    /// The chain along a polyline. Repeated vertices add nothing.
    pub fn polyline(path: &Path) -> Vec<Self> {
        path.segments().filter(|segment| segment.start != segment.end).map(Self::Segment).collect()
    }
}

pub(super) struct Canvas {
    /// How far fitted arcs may stray, in the job's unit.
    pub tolerance: f64,
    traces: Vec<(Trace, Curve)>,
    piece: Piece,
    /// What the whole file has used of the limits.
    vertices: usize,
    letters: usize,
}

impl Canvas {
    pub fn new(options: &ReadOptions) -> Self {
        let tolerance = options.input.curve_tolerance(options.unit);
        Self { tolerance, traces: Vec::new(), piece: Piece::default(), vertices: 0, letters: 0 }
    }

    /// Draws edges that follow on from each other. `map` leads to the job's coordinates, and `like` gives all but the path.
    pub fn chain(&mut self, edges: &[DrawnEdge], map: Affine, like: &Curve) -> Result<(), Finding> {
        let mut trace = Trace::new(self.tolerance);
        let keeps_circles = is_round(axes_of(map, [Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0)]), 1e-9);
        for edge in edges {
            match *edge {
                DrawnEdge::Segment(segment) => match segment.arc().filter(|_| !keeps_circles) {
                    Some(arc) => {
                        let axes = axes_of(map, [Vec2::new(arc.radius, 0.0), Vec2::new(0.0, arc.radius)]);
                        self.ellipse(&mut trace, map * arc.centre, axes, arc.start_angle, arc.sweep)?;
                    }
                    None => {
                        let bulge =
                            if segment.is_straight() { 0.0 } else { segment.bulge * map.determinant().signum() };
                        self.segment(
                            &mut trace,
                            Segment { start: map * segment.start, end: map * segment.end, bulge },
                        )?;
                    }
                },
                DrawnEdge::Ellipse { centre, axes, start, sweep } => {
                    self.ellipse(&mut trace, map * centre, axes_of(map, axes), start, sweep)?;
                }
                DrawnEdge::Curve(ref curve) => self.curve(&mut trace, curve.transformed(map))?,
            }
        }
        self.traces.push((trace, like.clone()));
        Ok(())
    }

    /// Marks a point, given in the job's coordinates.
    pub fn point(&mut self, point: Point, style: &Style) -> Result<(), Finding> {
        let path = Path { vertices: vec![Vertex { point: in_range(point)?, bulge: 0.0 }], closed: false };
        self.piece.curves.push(Curve { role: Some(Role::Mark), ..Curve::new(path, style.clone()) });
        self.count_vertices(1)
    }

    /// Writes a line of text that is about `width` long. Under a mirror it stays readable, in the same place.
    pub fn text(&mut self, text: Text, width: f64, map: Affine) -> Result<(), Finding> {
        let along = Vec2::from_angle(text.rotation.to_radians());
        let [mut along, up] = axes_of(map, [along, along.turn_90()]);
        let mut position = map * text.position;
        if along.cross(up) < 0.0 {
            (position, along) = (position + along * width, -along);
        }
        in_range(position + up * text.height)?;
        self.letters += text.content.len();
        let (height, rotation) = (text.height * up.length(), along.atan2().to_degrees());
        self.piece.texts.push(Text { position: in_range(position)?, height, rotation, ..text });
        limits::LETTERS.check(self.letters)
    }

    /// Writes a line of text twice: as it was typeset, and as one mark in the size of its largest letters.
    pub fn typeset(&mut self, element: usize, art: TextArt, style: Style) -> Result<(), Finding> {
        let height = art.runs.iter().map(|run| run.size * CAPITAL_HEIGHT).fold(0.0, f64::max);
        let content = art.runs.iter().map(|run| &*run.content).collect();
        let text = Text { content, position: Point::new(-art.width * art.anchor, 0.0), height, rotation: 0.0, style };
        self.text(text, art.width, art.map * Affine::FLIP_Y)?;
        let mark = self.piece.texts[self.piece.texts.len() - 1].position;
        let is_sound = (height * art.map.determinant()).is_normal();
        self.piece
            .artwork
            .extend(is_sound.then_some(Artwork { element, kind: ArtKind::Text(TextArt { mark, ..art }) }));
        Ok(())
    }

    /// The image is given in the job's coordinates.
    pub fn image(&mut self, element: usize, image: Image) -> Result<(), Finding> {
        [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0)]
            .into_iter()
            .try_for_each(|corner| in_range(image.map * Point::from(corner)).map(drop))?;
        self.count_vertices(image.windows.iter().flatten().map(|path| path.vertices.len()).sum())?;
        self.piece.artwork.push(Artwork { element, kind: ArtKind::Image(image) });
        Ok(())
    }

    /// Everything drawn since the last call.
    pub fn take(&mut self) -> Piece {
        let mut piece = std::mem::take(&mut self.piece);
        let traces = std::mem::take(&mut self.traces).into_par_iter();
        piece.curves.par_extend(traces.filter_map(|(trace, like)| Some(Curve { path: trace.finish()?, ..like })));
        piece
    }

    fn segment(&mut self, trace: &mut Trace, segment: Segment) -> Result<(), Finding> {
        in_range(segment.end)?;
        in_range(in_range(segment.start)? + (segment.end - segment.start) * segment.bulge)?;
        trace.add_segment(segment);
        self.count_vertices(1)
    }

    fn curve(&mut self, trace: &mut Trace, curve: Bezier) -> Result<(), Finding> {
        curve.control_points().try_for_each(|point| in_range(point).map(drop))?;
        self.count_vertices(trace.add_curve(curve, limits::VERTICES.most))
    }

    fn ellipse(
        &mut self,
        trace: &mut Trace,
        centre: Point,
        axes: [Vec2; 2],
        start: f64,
        sweep: f64,
    ) -> Result<(), Finding> {
        if !is_round(axes, self.tolerance / 10.0) {
            return Bezier::ellipse(centre, axes, start, sweep)
                .into_iter()
                .try_for_each(|curve| self.curve(trace, curve));
        }
        let count = if sweep.abs() > WIDEST_SWEEP { 2 } else { 1 };
        let step = sweep / f64::from(count);
        let bulge = axes[0].cross(axes[1]).signum()
            * if (step.abs() - PI).abs() < 1e-12 { step.signum() } else { (step / 4.0).tan() };
        let at = |index: u8| {
            let (sine, cosine) = (start + step * f64::from(index)).sin_cos();
            centre + axes[0] * cosine + axes[1] * sine
        };
        (0..count).try_for_each(|index| self.segment(trace, Segment { start: at(index), end: at(index + 1), bulge }))
    }

    fn count_vertices(&mut self, count: usize) -> Result<(), Finding> {
        self.vertices += count;
        limits::VERTICES.check(self.vertices)
    }
}

/// A curve that has no path yet.
pub(super) fn stroked(style: Style) -> Curve {
    Curve::new(Path { vertices: Vec::new(), closed: false }, style)
}

fn axes_of(map: Affine, axes: [Vec2; 2]) -> [Vec2; 2] {
    let linear = map.with_translation(Vec2::ZERO);
    axes.map(|axis| (linear * axis.to_point()).to_vec2())
}

/// Whether the axes are square to each other and equally long.
fn is_round([first, second]: [Vec2; 2], tolerance: f64) -> bool {
    (first.turn_90() * first.cross(second).signum() - second).length() <= tolerance
}

fn in_range(point: Point) -> Result<Point, Finding> {
    if point.x.abs() <= limits::COORDINATE && point.y.abs() <= limits::COORDINATE {
        return Ok(point);
    }
    let (Point { x, y }, most) = (point, limits::COORDINATE);
    let fault = format!("reaches to ({x:.3e}, {y:.3e}), further from the origin than the limit of {most:e}");
    Err(Finding::new(OUT_OF_RANGE, fault).with_cure("delete that stray object"))
}
