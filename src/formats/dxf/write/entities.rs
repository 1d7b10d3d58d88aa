//! One stroke as DXF entities.

use super::groups::{GroupWriter, Handle, encode_lettering};
use super::sections::DASHED;
use crate::cutting::output::{Anchor, Form, Lettering, Stroke, colour_index};
use crate::geometry::{Path, Point, Segment};
use crate::parts::{Colour, Style};
use crate::words::Decimal;

/// Bulges and angles are multiplied by a length when read, so they need more places than coordinates.
const RATIO_PLACES: i32 = 13;

pub struct EntityWriter<'a, 'out> {
    groups: &'a mut GroupWriter<'out>,
    owner: Handle,
    style: &'a Style,
    layer: &'a [u8],
    colour: u8,
}

impl<'a, 'out> EntityWriter<'a, 'out> {
    pub fn new(groups: &'a mut GroupWriter<'out>, owner: Handle, style: &'a Style, layer: &'a [u8]) -> Self {
        Self { groups, owner, style, layer, colour: colour_index(style.colour) }
    }

    /// `form` is the stroke's, on the page.
    pub fn write(&mut self, stroke: &Stroke, form: Form, lines_and_arcs: bool) {
        // An ARC would turn a clockwise cut round, and start it at the other end.
        let is_one_entity = |path: &Path| {
            path.vertices.len() == 2 && !path.closed && (path.vertices[0].bulge >= 0.0 || !stroke.purpose.is_cut())
        };
        match form {
            Form::Path(path) if path.vertices.len() == 1 => self.point(path.vertices[0].point),
            Form::Path(path) if lines_and_arcs || is_one_entity(&path) => self.segments(&path),
            Form::Path(path) if self.groups.is_r2000() => self.light_polyline(&path),
            Form::Path(path) => self.polyline(&path),
            Form::Circle { centre, radius } if lines_and_arcs => self.segments(&stroke.circle_path(centre, radius)),
            Form::Circle { centre, radius } => self.circle("CIRCLE", centre, radius),
            Form::Lettering(lettering) => self.text(&lettering),
        }
    }

    fn begin(&mut self, kind: &'static str, subclass: &'static str) {
        self.groups.record(kind, self.owner);
        self.groups.subclass("AcDbEntity");
        self.groups.encoded(8, self.layer);
        if self.style.dashed {
            self.groups.text(6, DASHED);
        }
        // Stated on every entity, since CAM programs that choose tools by colour seldom look a layer up.
        self.groups.value(62, self.colour);
        if let Colour::Rgb([red, green, blue]) = self.style.colour
            && self.groups.is_r2000()
        {
            self.groups.value(420, u32::from_be_bytes([0, red, green, blue]));
        }
        self.groups.subclass(subclass);
    }

    fn point(&mut self, point: Point) {
        self.begin("POINT", "AcDbPoint");
        self.groups.point(10, point);
    }

    fn circle(&mut self, kind: &'static str, centre: Point, radius: f64) {
        self.begin(kind, "AcDbCircle");
        self.groups.point(10, centre);
        self.groups.number(40, radius);
    }

    fn segments(&mut self, path: &Path) {
        path.segments().for_each(|segment| self.segment(segment));
    }

    fn segment(&mut self, segment: Segment) {
        // An ARC always runs counter-clockwise.
        let Some(arc) = if segment.bulge < 0.0 { segment.reversed() } else { segment }.arc() else {
            self.begin("LINE", "AcDbLine");
            self.groups.point(10, segment.start);
            return self.groups.point(11, segment.end);
        };
        self.circle("ARC", arc.centre, arc.radius);
        self.groups.subclass("AcDbArc");
        for (code, angle) in [(50, arc.start_angle), (51, arc.start_angle + arc.sweep)] {
            self.groups.value(code, Decimal::rounded(angle.to_degrees().rem_euclid(360.0), RATIO_PLACES));
        }
    }

    fn polyline(&mut self, path: &Path) {
        self.begin("POLYLINE", "AcDb2dPolyline");
        self.groups.value(66, 1);
        self.groups.point(10, Point::ZERO);
        self.groups.number(30, 0.0);
        self.groups.value(70, u8::from(path.closed));
        for vertex in &path.vertices {
            self.groups.text(0, "VERTEX");
            self.groups.encoded(8, self.layer);
            self.vertex(vertex.point, vertex.bulge);
        }
        self.groups.text(0, "SEQEND");
        self.groups.encoded(8, self.layer);
    }

    fn light_polyline(&mut self, path: &Path) {
        self.begin("LWPOLYLINE", "AcDbPolyline");
        self.groups.value(90, path.vertices.len());
        self.groups.value(70, u8::from(path.closed));
        path.vertices.iter().for_each(|vertex| self.vertex(vertex.point, vertex.bulge));
    }

    fn vertex(&mut self, point: Point, bulge: f64) {
        self.groups.point(10, point);
        if bulge != 0.0 {
            self.groups.value(42, Decimal::rounded(bulge, RATIO_PLACES));
        }
    }

    fn text(&mut self, lettering: &Lettering) {
        self.begin("TEXT", "AcDbText");
        self.groups.point(10, lettering.start());
        self.groups.number(40, lettering.height);
        self.groups.encoded(1, &encode_lettering(&lettering.content, self.groups.version));
        self.groups.number(50, lettering.rotation);
        if lettering.anchor != Anchor::Start {
            self.groups.value(72, if lettering.anchor == Anchor::Middle { 1 } else { 2 });
            self.groups.point(11, lettering.position);
        }
        self.groups.subclass("AcDbText");
    }
}
