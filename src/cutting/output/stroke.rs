//! One thing that the tool does without lifting.

use std::f64::consts::TAU;

use super::lettering::Lettering;
use crate::geometry::tolerance::SAME_CENTRE_SHARE;
use crate::geometry::{Contour, Path, Point, Pose, Rect, Segment, Vec2, Vertex};
use crate::parts::{Style, Text};

#[derive(Clone, Debug, PartialEq)]
pub struct Stroke {
    pub purpose: Purpose,
    /// As it is to be written. The layer has passed [`layer_name`](super::layer_name).
    pub style: Style,
    pub form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Outline,
    Hole,
    /// An open line that is cut through.
    Slit,
    /// The cut that parts the offcut from the rest of the sheet.
    Parting,
    Mark,
    Label,
    Stock,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    Path(Path),
    Circle { centre: Point, radius: f64 },
    Lettering(Lettering),
}

/// Where the tool enters a stroke.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum StartPoint {
    /// At the first vertex. A circle starts at its right on the sheet, however its part is turned.
    #[default]
    First,
    /// At the last vertex of an open path, which is then run backwards.
    Last,
    /// At a share of the way along a segment of a closed path.
    Along { segment: u32, share: f32 },
    /// At an angle on a circle, in turns. The circle becomes two arcs, since no format gives it a start.
    Around(f32),
}

impl Purpose {
    /// Whether it goes through the material.
    pub fn is_cut(self) -> bool {
        matches!(self, Self::Outline | Self::Hole | Self::Slit | Self::Parting)
    }
}

impl Stroke {
    /// The stroke on the sheet, beginning at `start`.
    pub fn placed(&self, start: StartPoint, pose: Pose) -> Form {
        let path = match (&self.form, start) {
            (Form::Lettering(text), _) if self.purpose == Purpose::Label => {
                return Form::Lettering(text.posed(pose).upright());
            }
            (Form::Lettering(text), _) => return Form::Lettering(text.posed(pose)),
            (&Form::Circle { centre, radius }, StartPoint::Around(turns)) => {
                let turned = Pose { mirrored: false, rotation: 360.0 * f64::from(turns), offset: centre.to_vec2() };
                &self.circle_path(Point::ZERO, radius).posed(turned)
            }
            (&Form::Circle { centre, radius }, _) => return Form::Circle { centre: pose.apply(centre), radius },
            (Form::Path(path), StartPoint::First | StartPoint::Around(_)) => path,
            (Form::Path(path), StartPoint::Last) => &backwards(path),
            (Form::Path(path), StartPoint::Along { segment, share }) => {
                &starting_at(path, segment as usize, share.into())
            }
        };
        // A control may take the side of the kerf from the direction of travel, so mirroring must not change it.
        let keeps_direction = pose.mirrored && path.closed && self.purpose.is_cut();
        Form::Path(if keeps_direction { backwards(&path.posed(pose)) } else { path.posed(pose) })
    }

    /// Where the tool starts and where it stops, as [`placed`](Self::placed) has it.
    pub fn ends(&self, start: StartPoint, place: impl Fn(Point) -> Point) -> [Point; 2] {
        match (&self.form, start) {
            (Form::Lettering(text), _) => [place(text.position); 2],
            (&Form::Circle { centre, radius }, StartPoint::Around(turns)) => {
                [place(centre + Vec2::from_angle(TAU * f64::from(turns)) * radius); 2]
            }
            (&Form::Circle { centre, radius }, _) => [place(centre) + Vec2::new(radius, 0.0); 2],
            (Form::Path(path), StartPoint::Along { segment, share }) => {
                [place(segment_of(path, segment as usize).point_at(share.into())); 2]
            }
            (Form::Path(Path { vertices, closed }), _) => {
                let (first, last) = (vertices.first(), if *closed { vertices.first() } else { vertices.last() });
                let ends = if start == StartPoint::Last { [last, first] } else { [first, last] };
                ends.map(|vertex| place(vertex.map_or(Point::ZERO, |vertex| vertex.point)))
            }
        }
    }

    /// A circle as a path, running the way that keeps the material on the left.
    pub fn circle_path(&self, centre: Point, radius: f64) -> Path {
        Contour::circle(centre, radius).wound(self.purpose != Purpose::Hole).into()
    }
}

/// The same path the other way. A closed one keeps its start.
pub fn backwards(path: &Path) -> Path {
    let ends = path.segments().map(|segment| Vertex { point: segment.end, bulge: -segment.bulge });
    let first = path.vertices.first().filter(|_| !path.closed).map(|vertex| Vertex { bulge: 0.0, ..*vertex });
    let mut vertices: Vec<_> = first.into_iter().chain(ends).collect();
    vertices.reverse();
    Path { vertices, closed: path.closed }
}

fn segment_of(closed: &Path, index: usize) -> Segment {
    let (from, to) = (closed.vertices[index], closed.vertices[(index + 1) % closed.vertices.len()]);
    Segment { start: from.point, end: to.point, bulge: from.bulge }
}

fn starting_at(closed: &Path, index: usize, share: f64) -> Path {
    let mut path = closed.clone();
    path.vertices.rotate_left(index);
    if share > 0.0 {
        let segment = segment_of(closed, index);
        let bulge = |share: f64| (segment.sweep() * share / 4.0).tan();
        path.vertices[0] = Vertex { point: segment.point_at(share), bulge: bulge(1.0 - share) };
        path.vertices.push(Vertex { point: segment.start, bulge: bulge(share) });
    }
    path
}

impl Form {
    /// For lettering, that of its lines in the single-stroke font.
    pub fn length(&self) -> f64 {
        match self {
            Self::Path(path) => path.length(),
            Self::Circle { radius, .. } => TAU * radius,
            Self::Lettering(lettering) => lettering.lines().iter().map(Path::length).sum(),
        }
    }

    /// For lettering, an estimate.
    pub fn bounds(&self) -> Rect {
        match self {
            Self::Path(path) => path.bounds(),
            &Self::Circle { centre, radius } => Rect::from_center_size(centre, (2.0 * radius, 2.0 * radius)),
            Self::Lettering(lettering) => lettering.extent().bounds(),
        }
    }
}

impl From<Path> for Form {
    /// A path that goes once round one centre is a circle.
    fn from(path: Path) -> Self {
        let Some(first) = path.segments().next().and_then(|segment| segment.arc()).filter(|_| path.closed) else {
            return Self::Path(path);
        };
        let arcs = path.segments().map(|segment| segment.arc());
        let sweeps =
            arcs.map(|arc| arc.filter(|arc| arc.centre.distance(first.centre) <= SAME_CENTRE_SHARE * first.radius));
        // Arcs that close about one centre sweep whole turns.
        match sweeps.map(|arc| Some(arc?.sweep)).sum::<Option<f64>>().map(|sweep| (sweep.abs() / TAU).round()) {
            Some(1.0) => Self::Circle { centre: first.centre, radius: first.radius },
            _ => Self::Path(path),
        }
    }
}

impl From<&Text> for Form {
    fn from(text: &Text) -> Self {
        Self::Lettering(text.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cutting::output::Anchor;

    const MIRROR: Pose = Pose { mirrored: true, rotation: 0.0, offset: Vec2::ZERO };

    fn lettering(purpose: Purpose, anchor: Anchor, pose: Pose) -> (Point, Anchor, f64) {
        let text =
            Lettering { content: "A".into(), position: Point::new(5.0, 1.0), anchor, height: 2.0, rotation: 0.0 };
        match (Stroke { purpose, style: Style::default(), form: Form::Lettering(text) }).placed(StartPoint::First, pose)
        {
            Form::Lettering(text) => (text.position.round(), text.anchor, text.rotation),
            other => panic!("{other:?}"),
        }
    }

    #[test]
    fn only_arcs_about_one_centre_make_a_circle() {
        let form = |bulges: [f64; 2]| {
            let vertices = vec![Vertex::new(3.0, 0.0, bulges[0]), Vertex::new(-1.0, 0.0, bulges[1])];
            Form::from(Path { vertices, closed: true })
        };
        assert_eq!(form([-1.0, -1.0]), Form::Circle { centre: Point::new(1.0, 0.0), radius: 2.0 });
        assert!(matches!(form([0.5, 2.0]), Form::Circle { .. }));
        for bulges in [[1.0, 0.0], [1.0, 0.999], [1.0, -1.0]] {
            assert!(matches!(form(bulges), Form::Path(_)), "{bulges:?}");
        }
    }

    #[test]
    fn a_start_point_changes_neither_the_contour_nor_its_direction() {
        let nosed = Contour {
            vertices: vec![Vertex::new(0.0, 0.0, 0.0), Vertex::new(9.0, 0.0, 0.7), Vertex::new(9.0, 4.0, 0.0)],
        };
        let along = |segment, share| (&nosed, StartPoint::Along { segment, share });
        let circle = Contour::circle(Point::new(3.0, 1.0), 2.0);
        let pose = Pose { mirrored: true, rotation: 37.0, offset: Vec2::new(5.0, 6.0) };
        for (contour, start) in [along(0, 0.5), along(1, 0.25), along(2, 0.0), (&circle, StartPoint::Around(0.3))] {
            let stroke =
                Stroke { purpose: Purpose::Outline, style: Style::default(), form: Path::from(contour.clone()).into() };
            let Form::Path(Path { vertices, closed: true }) = stroke.placed(start, pose) else { panic!("{start:?}") };
            assert!(vertices[0].point.distance(stroke.ends(start, pose.mapping())[0]) < 1e-9);
            assert!((Contour { vertices }.signed_area() - contour.signed_area()).abs() < 1e-9, "{start:?}");
        }
    }

    #[test]
    fn mirrored_text_covers_the_same_material() {
        assert_eq!(lettering(Purpose::Mark, Anchor::Start, MIRROR), (Point::new(-5.0, 1.0), Anchor::End, 0.0));
    }

    #[test]
    fn a_label_stays_upright_and_engraving_turns_with_its_part() {
        let over = Pose::turned(180.0);
        assert_eq!(lettering(Purpose::Label, Anchor::Middle, over), (Point::new(-5.0, -3.0), Anchor::Middle, 0.0));
        assert_eq!(lettering(Purpose::Mark, Anchor::Start, over), (Point::new(-5.0, -1.0), Anchor::Start, 180.0));
    }
}
