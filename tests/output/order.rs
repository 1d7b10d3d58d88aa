//! Builds the deliveries that the tests write.

use std::fs;
use std::path::{Path as FilePath, PathBuf};

use dxf::entities::Entity;
use nestd::cutting::output::{OutputSettings, Preset};
use nestd::geometry::{Contour, Path, Point, Pose, Rect, Shape, Unit, Vec2, Vertex};
use nestd::job::deliver;
use nestd::job::{Batch, Delivery};
use nestd::nest::{
    self, Direction, Layout, Outcome, PartDemand, Placement, Problem, Rotations, Sheet, Stock, StockForm,
};
use nestd::order::{Material, OrderedPart, QuantitySource, StockDetails};
use nestd::parts::{Colour, Mark, Part, Style, Text};
use serde_json::Value;
use tempfile::TempDir;

pub const HOSTILE: &str = "<b>&\"=1+1";

pub const SHEET: StockForm = StockForm::Sheet { length: 1000.0, width: 500.0 };

pub fn style(layer: &str, colour: u8) -> Style {
    Style { layer: layer.into(), colour: Colour::Index(colour), ..Style::default() }
}

pub fn part(name: &str, outline: Contour, holes: Vec<Contour>) -> Part {
    let (styles, shape) = (vec![style("cut", 2); holes.len() + 1], Shape::new(outline, holes));
    Part { styles, ..Part::new(name, shape) }
}

pub fn square(side: f64) -> Part {
    part("square", Contour::rectangle(Rect::new(0.0, 0.0, side, side)), Vec::new())
}

pub fn ring(outer: f64, inner: f64) -> Part {
    part("ring", Contour::circle(Point::ZERO, outer), vec![Contour::circle(Point::ZERO, inner)])
}

pub fn line(from: (f64, f64), to: (f64, f64), style: Style) -> Mark {
    let vertices = vec![Vertex::new(from.0, from.1, 0.0), Vertex::new(to.0, to.1, 0.0)];
    Mark { path: Path { vertices, closed: false }, style }
}

/// 100 x 60 with a round nose, a round hole, a slot, a bend line and a word.
pub fn bracket() -> Part {
    let chain =
        |corners: [(f64, f64, f64); 4]| Contour { vertices: corners.map(|(x, y, b)| Vertex::new(x, y, b)).into() };
    let outline = chain([(0.0, 0.0, 0.0), (100.0, 0.0, 1.0), (100.0, 60.0, 0.0), (0.0, 60.0, -0.2)]);
    let slot = chain([(20.0, 8.0, 0.0), (40.0, 8.0, 1.0), (40.0, 16.0, 0.0), (20.0, 16.0, 1.0)]);
    let mut part = part("bracket", outline, vec![Contour::circle(Point::new(105.0, 30.0), 10.0 / 3.0), slot]);
    part.marks.push(line((60.0, 0.0), (60.0, 60.0), style("BEND", 1)));
    let (content, position) = ("AB".into(), Point::new(20.0, 40.0));
    part.texts.push(Text { content, position, height: 5.0, rotation: 0.0, style: style("ENGRAVE", 6) });
    part
}

pub fn at(part: usize, x: f64, y: f64) -> Placement {
    Placement { part, pose: Pose::moved(Vec2::new(x, y)) }
}

/// A batch with spacing 2 and margin 5, in which just what is placed was ordered, unless `adjust` says otherwise.
pub fn adjusted(
    parts: &[Part],
    form: StockForm,
    sheets: &[&[Placement]],
    adjust: impl FnOnce(&mut Problem, &mut Layout),
) -> Batch {
    let demand = |(index, part): (usize, &Part)| {
        let quantity = sheets.concat().iter().filter(|placement| placement.part == index).count();
        PartDemand { mirror: true, ..PartDemand::new(part.shape.clone(), quantity, Rotations::Free) }
    };
    let mut problem = Problem {
        parts: parts.iter().enumerate().map(demand).collect(),
        stocks: vec![Stock { form, quantity: None, price: None }],
        spacing: 2.0,
        margin: 5.0,
        direction: Direction::Right,
        parts_in_holes: true,
        keep_out: Default::default(),
        saw: None,
        laying: Default::default(),
    };
    let sheets =
        sheets.iter().map(|placements| Sheet { cuts: Vec::new(), stock: 0, placements: placements.to_vec() }).collect();
    let mut layout = Layout { sheets, left_out: Vec::new() };
    adjust(&mut problem, &mut layout);
    let ordered = |part: &Part| OrderedPart {
        quantity_source: QuantitySource::FileName,
        ..OrderedPart::new(part.clone(), &format!("{}.dxf", part.name))
    };
    Batch {
        material: Material::default(),
        parts: parts.iter().map(ordered).collect(),
        stocks: vec![StockDetails::default()],
        used_up: Vec::new(),
        outcome: Outcome { layout: nest::check(&problem, layout).unwrap(), stages: Vec::new(), findings: Vec::new() },
        problem,
        output: OutputSettings::default(),
        cut: Default::default(),
    }
}

pub fn batch(parts: &[Part], sheets: &[&[Placement]]) -> Batch {
    adjusted(parts, SHEET, sheets, |_, _| ())
}

/// Two brackets, one of them mirrored and turned by an odd angle, and a square within a ring.
pub fn mixed() -> Batch {
    let odd = Placement { part: 0, pose: Pose { mirrored: true, rotation: 37.5, offset: Vec2::new(400.0, 300.0) } };
    batch(
        &[bracket(), ring(80.0, 60.0), square(40.0)],
        &[&[at(1, 100.0, 300.0), at(0, 10.0, 10.0), odd, at(2, 80.0, 280.0)]],
    )
}

pub fn with_output(batch: Batch, table: &str) -> Batch {
    let mut table: toml::Table = table.parse().unwrap();
    if let Some(preset) = table.get("preset") {
        table = preset.clone().try_into::<Preset>().unwrap().defaults().into_iter().chain(table).collect();
    }
    Batch { output: table.try_into().unwrap(), ..batch }
}

/// Names the order of each part.
pub fn in_orders(mut batch: Batch, orders: &[&str]) -> Batch {
    batch.parts.iter_mut().zip(orders).for_each(|(part, &order)| part.order = Some(order.into()));
    batch
}

pub fn with_cut(batch: Batch, table: &str) -> Batch {
    Batch { cut: toml::from_str(table).unwrap(), ..batch }
}

pub fn plate(length: f64, width: f64) -> Part {
    part("plate", Contour::rectangle(Rect::new(0.0, 0.0, length, width)), Vec::new())
}

pub fn delivery(batches: impl Into<Vec<Batch>>) -> Delivery {
    let (job, batches) = ("job".into(), batches.into());
    Delivery { job, unit: Unit::Mm, batches, findings: Vec::new(), ..Delivery::default() }
}

/// A result folder.
pub struct Written(pub TempDir);

impl Written {
    pub fn of(delivery: &Delivery) -> Self {
        let folder = TempDir::new().unwrap();
        deliver::deliver(delivery, folder.path()).unwrap();
        Self(folder)
    }

    pub fn batch(batch: Batch) -> Self {
        Self::of(&delivery([batch]))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn report(&self) -> Value {
        serde_json::from_str(&self.text("report.json")).unwrap()
    }

    pub fn codes(&self) -> Vec<String> {
        let report = self.report();
        report["warnings"].as_array().unwrap().iter().map(|finding| finding["code"].as_str().unwrap().into()).collect()
    }

    /// As the `dxf` crate reads them, with none of nestd's repairs.
    pub fn entities(&self, name: &str) -> Vec<Entity> {
        dxf::Drawing::load_file(self.path(name)).unwrap().entities().cloned().collect()
    }

    pub fn layers(&self, name: &str) -> Vec<String> {
        self.entities(name).into_iter().map(|entity| entity.common.layer).collect()
    }

    pub fn files(&self) -> Vec<String> {
        fn within(path: &FilePath) -> Vec<PathBuf> {
            let inside = |folder: fs::ReadDir| folder.flat_map(|entry| within(&entry.unwrap().path())).collect();
            fs::read_dir(path).map_or_else(|_| vec![path.into()], inside)
        }
        let name = |path: PathBuf| path.strip_prefix(self.0.path()).unwrap().display().to_string();
        let mut names: Vec<_> = within(self.0.path()).into_iter().map(name).collect();
        names.sort();
        names
    }
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}
