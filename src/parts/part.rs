//! A thing to cut.

use std::cell::OnceCell;

use super::artwork::model::Artwork;
use super::drawing::{Style, Text};
use super::garment::PatternPiece;
use super::layers;
use crate::geometry::{Boundary, BoxTree, Contour, Path, Pose, Rect, Segment, Shape, Span, Vec2};

/// A part's true geometry, in its drawing's coordinates and the job's unit.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    pub name: String,
    pub shape: Shape,
    /// The source layer and colour of the outline, then of each hole.
    pub styles: Vec<Style>,
    pub marks: Vec<Mark>,
    /// Where pockets overrun the outline: the contour round it and them, which other parts keep clear of.
    pub reach: Option<Contour>,
    /// Open lines that are cut through, such as those of a living hinge. They lie on the material, and may start at
    /// its edge.
    pub slits: Vec<Mark>,
    pub texts: Vec<Text>,
    /// In drawing order.
    pub artwork: Vec<Artwork>,
    pub quantity: usize,
    /// How far each further copy in the drawing lies from this one.
    pub copies: Vec<Vec2>,
    /// The angles that the drawing itself allows, in degrees. An empty list allows any angle.
    pub rotations: Option<Vec<f64>>,
    /// Set if it comes from a garment pattern.
    pub garment: Option<PatternPiece>,
}

/// A line on a part that bounds no material: a bend line, an engraving, a pocket, a notch, a drill point or a slit.
#[derive(Clone, Debug, PartialEq)]
pub struct Mark {
    pub path: Path,
    pub style: Style,
}

/// Along a text at half its height. A letter is taken to be 0.6 as wide as high.
pub(super) fn middle_line(text: &Text) -> Segment {
    let along = Vec2::from_angle(text.rotation.to_radians()) * text.height;
    let start = text.position + along.turn_90() / 2.0;
    Segment::line(start, start + along * (0.6 * text.content.chars().count() as f64))
}

impl Part {
    /// One copy of a bare shape.
    pub fn new(name: impl Into<String>, shape: Shape) -> Self {
        let styles = vec![Style::default(); shape.holes.len() + 1];
        let (marks, slits, texts, copies) = Default::default();
        Self {
            name: name.into(),
            shape,
            styles,
            marks,
            reach: None,
            slits,
            texts,
            artwork: Vec::new(),
            quantity: 1,
            copies,
            rotations: None,
            garment: None,
        }
    }

    /// The part with all that lies on it, turned and mirrored.
    pub fn posed(self, pose: Pose) -> Self {
        if pose == Pose::default() {
            return self;
        }
        let lines =
            |lines: Vec<Mark>| lines.into_iter().map(|line| Mark { path: line.path.posed(pose), ..line }).collect();
        let text = |text: Text| {
            let rotation = pose.rotation + if pose.mirrored { 180.0 - text.rotation } else { text.rotation };
            Text { position: pose.apply(text.position), rotation, ..text }
        };
        Self {
            shape: self.shape.posed(pose),
            reach: self.reach.as_ref().map(|reach| reach.posed(pose).wound(true)),
            marks: lines(self.marks),
            slits: lines(self.slits),
            texts: self.texts.into_iter().map(text).collect(),
            artwork: self.artwork.iter().map(|art| art.posed(pose)).collect(),
            ..self
        }
    }

    /// The depth in the name of its outline's layer, in millimetres.
    pub fn stated_depth(&self) -> Option<f64> {
        layers::depth(&self.styles.first()?.layer)
    }

    /// The outline, with the pockets that overrun it.
    pub fn nested_outline(&self) -> &Contour {
        self.reach.as_ref().unwrap_or(&self.shape.outline)
    }

    /// The shape that other parts keep clear of. A hole is filled where an island, a mark or a text lies in it, or a
    /// pocket round it, since those would be cut into any part that was nested there.
    pub fn nested_shape(&self) -> Shape {
        let lines = self.marks.iter().chain(&self.slits).flat_map(|mark| mark.path.segments());
        let lines = Boundary::new(lines.chain(self.texts.iter().map(middle_line)));
        let points = self.marks.iter().filter(|mark| mark.path.vertices.len() == 1);
        let points: Vec<_> = points.map(|mark| mark.path.vertices[0].point).collect();
        let point_boxes = BoxTree::new(points.iter().map(|point| Rect::from_points(*point, *point)));
        let may_be_pocket = |mark: &&Mark| mark.path.closed && !layers::says_engraving(&mark.style.layer);
        let pockets =
            self.marks.iter().filter(may_be_pocket).map(|mark| Contour { vertices: mark.path.vertices.clone() });
        let pockets: Vec<_> = pockets.collect();
        let pocket_boxes = BoxTree::new(pockets.iter().map(Contour::bounds));
        let is_free = |hole: &&Contour| {
            let (bounds, edge) = (hole.bounds(), OnceCell::new());
            // A bend line that ends on a hole does not lie in it.
            let slack = 0.01 * bounds.size().min_side();
            let enters = |index: usize| {
                let (line, edge): (&Span, &Boundary) =
                    (&lines.spans[index], edge.get_or_init(|| Boundary::new(hole.segments())));
                let mut places = vec![0.0, line.end_parameter()];
                edge.tree.each(line.bounds(), |span| places.extend(line.crossings(&edge.spans[span], 0.0)));
                places.sort_by(f64::total_cmp);
                let mut middles = places.windows(2).map(|ends| line.point_at(ends[0].midpoint(ends[1])));
                middles.any(|point| edge.encloses(point) && edge.span_near(point, slack).is_none())
            };
            // A pocket may share a side with the hole, so the point that speaks for the hole lies a little inside it.
            let inside =
                hole.segments().map(|side| side.point_at(0.5) - side.direction_at(0.5).turn_90() * slack).next();
            let is_round_hole = |index: usize| inside.is_some_and(|point| pockets[index].contains(point));
            lines.tree.find(bounds, enters).is_none()
                && point_boxes.find(bounds, |index| hole.contains(points[index])).is_none()
                && pocket_boxes.find(bounds, is_round_hole).is_none()
        };
        Shape {
            outline: self.nested_outline().clone(),
            holes: self.shape.holes.iter().filter(is_free).cloned().collect(),
        }
    }
}
