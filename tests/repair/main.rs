//! From curves and part lists to parts: one tiny drawing for each quirk, with its right answer.

mod codes;
mod engraving;
mod frames;
mod fuzz;
mod joining;
mod kerf;
mod lists;
mod pockets;
mod refusals;
mod roles;
mod rules;
mod shared_edges;
mod slits;
mod units;

use std::ops::Add;

use nestd::finding::{Finding, Level};
use nestd::geometry::{Contour, Path, Point, Pose, Rect, Unit, Vertex};
use nestd::parts::{Assembly, Colour, Curve, Drawing, Paint, Piece, Style, Text, assemble};

/// A drawing of one piece. Sketches are put together with `+`.
#[derive(Clone, Debug, Default)]
struct Sketch(Piece);

fn curve(path: Path) -> Sketch {
    let style = Style { layer: "0".into(), ..Style::default() };
    Sketch(Piece { curves: vec![Curve::new(path, style)], ..Piece::default() })
}

fn line(points: &[(f64, f64)]) -> Sketch {
    curve(Path { vertices: Contour::polygon(points.iter().copied()).vertices, closed: false })
}

fn arc(from: (f64, f64), to: (f64, f64), bulge: f64) -> Sketch {
    curve(Path { vertices: vec![Vertex::new(from.0, from.1, bulge), Vertex::new(to.0, to.1, 0.0)], closed: false })
}

fn polygon(points: &[(f64, f64)]) -> Sketch {
    curve(Contour::polygon(points.iter().copied()).into())
}

fn rectangle(x0: f64, y0: f64, x1: f64, y1: f64) -> Sketch {
    curve(Contour::rectangle(Rect::new(x0, y0, x1, y1)).into())
}

/// 100 x 50, from the origin.
fn plate() -> Sketch {
    rectangle(0.0, 0.0, 100.0, 50.0)
}

fn circle(x: f64, y: f64, radius: f64) -> Sketch {
    curve(Contour::circle(Point::new(x, y), radius).into())
}

fn text(x: f64, y: f64, content: &str) -> Sketch {
    let text = Text {
        content: content.into(),
        position: Point::new(x, y),
        height: 3.0,
        rotation: 0.0,
        style: Style::default(),
    };
    Sketch(Piece { texts: vec![text], ..Piece::default() })
}

impl Add for Sketch {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.0.curves.extend(other.0.curves);
        self.0.texts.extend(other.0.texts);
        self
    }
}

impl Sketch {
    fn styled(mut self, change: impl Fn(&mut Style)) -> Self {
        self.0.curves.iter_mut().for_each(|curve| change(&mut curve.style));
        self
    }

    fn on(self, layer: &str) -> Self {
        self.styled(|style| style.layer = layer.into())
    }

    /// An AutoCAD colour number: 1 is red, 3 green and 5 blue.
    fn coloured(self, number: u8) -> Self {
        self.styled(|style| style.colour = Colour::Index(number))
    }

    /// As one element with a fill and no stroke.
    fn filled(mut self, element: usize, rgb: [u8; 3]) -> Self {
        let paint =
            Paint { fill: Some(Colour::Rgb(rgb)), stroke_width: None, element: Some(element), ..Paint::default() };
        self.0.curves.iter_mut().for_each(|curve| curve.paint = paint);
        self.styled(|style| style.colour = Colour::Rgb(rgb))
    }

    fn painted(mut self, paint: Paint) -> Self {
        self.0.curves.iter_mut().for_each(|curve| curve.paint = paint);
        self
    }

    fn dashed(self) -> Self {
        self.styled(|style| style.dashed = true)
    }

    fn moved(mut self, x: f64, y: f64) -> Self {
        self.0.curves.iter_mut().for_each(|curve| curve.path = curve.path.posed(Pose::moved((x, y).into())));
        self
    }

    /// Every line and arc as a curve of its own.
    fn exploded(mut self) -> Self {
        for whole in std::mem::take(&mut self.0.curves) {
            for segment in whole.path.segments() {
                let path = arc(segment.start.into(), segment.end.into(), segment.bulge).0.curves.remove(0).path;
                self.0.curves.push(Curve { path, ..whole.clone() });
            }
        }
        self
    }

    fn drawing(&self) -> Drawing {
        Drawing { pieces: vec![self.0.clone()], ..Drawing::default() }
    }

    /// `settings` is the text of an `[input]` table.
    fn read(&self, settings: &str) -> Result<Assembly, Finding> {
        assemble(&self.drawing(), "part", Unit::Mm, &toml::from_str(settings).unwrap())
    }

    /// Asserts the totals, and that some finding has `code`, or that there is none. It does so again with the
    /// curves in the opposite order and direction.
    #[track_caller]
    fn gives_with(&self, settings: &str, (parts, holes, area): (usize, usize, f64), code: &str) -> Assembly {
        let mut backwards = self.clone();
        backwards.0.curves.reverse();
        backwards.0.curves.iter_mut().for_each(|curve| reverse(&mut curve.path));
        let [_, forwards] = [&backwards, self].map(|sketch| {
            let found = sketch.read(settings).unwrap();
            let seen = totals(&found);
            let told = codes(&found);
            assert!((seen.0, seen.1) == (parts, holes) && (seen.2 - area).abs() <= 1e-3 * area, "{seen:?} {told:?}");
            assert!(if code.is_empty() { told.is_empty() } else { told.contains(&code) }, "{told:?}");
            found
        });
        forwards
    }

    #[track_caller]
    fn gives(&self, totals: (usize, usize, f64), code: &str) -> Assembly {
        self.gives_with("", totals, code)
    }

    /// The same, and there is no doubt.
    #[track_caller]
    fn surely_gives(&self, totals: (usize, usize, f64), code: &str) -> Assembly {
        let found = self.gives(totals, code);
        assert!(found.findings.iter().all(|finding| finding.level() == Level::Note), "{:?}", codes(&found));
        found
    }

    /// Asserts a doubt with a place, and that its setting gives the other totals and ends it. Gives both readings.
    #[track_caller]
    fn doubts(&self, code: &str, chosen: (usize, usize, f64), other: (usize, usize, f64)) -> [Assembly; 2] {
        let found = self.gives(chosen, code);
        let doubt = found.findings.iter().find(|finding| finding.code() == code).unwrap();
        assert!(doubt.level() == Level::Doubt && doubt.at().is_some(), "{doubt}");
        let again = self.read(doubt.setting().unwrap().strip_prefix("input.").unwrap()).unwrap();
        let seen = totals(&again);
        assert!(
            (seen.0, seen.1) == (other.0, other.1) && (seen.2 - other.2).abs() <= 1e-3 * other.2,
            "{seen:?} {doubt}"
        );
        assert!(!codes(&again).contains(&code), "{doubt}");
        [found, again]
    }

    #[track_caller]
    fn is_refused(&self, code: &str) -> Finding {
        let refusal = self.read("").map(|found| (totals(&found), found.findings)).unwrap_err();
        assert_eq!(refusal.code(), code, "{refusal}");
        refusal
    }

    #[track_caller]
    fn is_refused_at(&self, code: &str, place: (f64, f64)) {
        let places: Vec<_> = self.is_refused(code).places().collect();
        assert!(places.len() == 1 && places[0].distance(place.into()) < 0.05, "{places:?}");
    }

    /// The refusal's first two places are the ends of a gap of this width.
    #[track_caller]
    fn has_gap(&self, code: &str, width: f64) {
        let places: Vec<_> = self.is_refused(code).places().collect();
        assert!((places[0].distance(places[1]) - width).abs() < 0.005, "{places:?}");
    }
}

fn slit_count(assembly: &Assembly) -> usize {
    assembly.parts.iter().map(|part| part.quantity * part.slits.len()).sum()
}

/// `count` sketches, made from 0, 1, 2 and so on.
fn repeated(count: u8, make: impl Fn(f64) -> Sketch) -> Sketch {
    (0..count).map(|index| make(index.into())).fold(Sketch::default(), Add::add)
}

fn codes(assembly: &Assembly) -> Vec<&str> {
    assembly.findings.iter().map(Finding::code).collect()
}

fn reverse(path: &mut Path) {
    path.vertices = Contour { vertices: path.vertices.clone() }.reversed().vertices;
    path.vertices.rotate_left(1);
}

/// Parts, holes and area, with every copy counted.
fn totals(assembly: &Assembly) -> (usize, usize, f64) {
    assembly.parts.iter().fold((0, 0, 0.0), |(parts, holes, area), part| {
        let copies = part.quantity;
        (parts + copies, holes + copies * part.shape.holes.len(), area + copies as f64 * part.shape.area())
    })
}

fn disc_area(radius: f64) -> f64 {
    std::f64::consts::PI * radius * radius
}
