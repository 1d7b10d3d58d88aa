//! A CAD file as it is stored: layers, blocks and entities, in the file's own unit, seen from above.

use std::collections::HashMap;
use std::sync::Arc;

use kurbo::Affine;

use super::lettering::plain_text;
use crate::formats::canvas::DrawnEdge;
use crate::geometry::{Point, Vec2};
use crate::parts::Colour;

pub type Point3 = [f64; 3];

/// No dimension is drawn with more, and a larger block would be searched again for each one that names it.
const DIMENSION_ENTITIES: usize = 50;

/// The maps are looked up by [`key`].
#[derive(Debug, Default)]
pub struct Document {
    /// The value of `$INSUNITS`. 0 says nothing.
    pub unit_code: i32,
    /// `$MEASUREMENT` says that the drawing is metric.
    pub is_metric: bool,
    pub layers: HashMap<String, Layer>,
    /// Whether each line type has gaps.
    pub line_types: HashMap<String, bool>,
    pub blocks: HashMap<String, CadBlock>,
    pub model: Vec<Entity>,
    /// The sheets of paper space.
    pub layouts: Vec<Vec<Entity>>,
    /// Some insert shows only a part of its block.
    pub has_clipped_blocks: bool,
}

/// Names in CAD files ignore letter case, but no other letter ever becomes one of A to Z: Straße is not STRASSE.
pub fn key(name: &str) -> String {
    let capital = |letter: char| {
        let mut capitals = letter.to_uppercase();
        capitals.next().filter(|one| capitals.len() == 0 && one.is_ascii() == letter.is_ascii()).unwrap_or(letter)
    };
    name.trim().chars().map(capital).collect()
}

#[derive(Debug)]
pub struct Layer {
    pub name: Arc<str>,
    pub colour: Colour,
    pub line_type: String,
    pub frozen: bool,
    pub off: bool,
    pub plotted: bool,
}

#[derive(Debug, Default)]
pub struct CadBlock {
    pub name: String,
    pub base: Point,
    pub entities: Vec<Entity>,
    /// Its content is in another file.
    pub external: bool,
}

#[derive(Debug)]
pub struct Entity {
    pub own_style: EntityStyle,
    pub shape: EntityKind,
}

#[derive(Clone, Debug)]
pub struct EntityStyle {
    pub layer: Arc<str>,
    pub colour: ColourSource,
    /// A name, BYLAYER or BYBLOCK. Empty means by layer.
    pub line_type: String,
    pub invisible: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum ColourSource {
    ByLayer,
    ByBlock,
    Own(Colour),
}

#[derive(Debug)]
pub enum EntityKind {
    Curves(PlaneCurves),
    /// The boundary of a hatch.
    Hatch(PlaneCurves),
    Point(StoredPoint),
    /// A line along the z axis: its place and its length.
    Upright(Point, f64),
    /// Lines of text, and the map from their plane.
    Text(Vec<TextLine>, Affine),
    Insert(Box<Insert>),
    Dimension(Box<StoredDimension>),
    /// Something that is never cut, by the name under which it is listed.
    Other(String),
}

#[derive(Debug)]
pub struct PlaneCurves {
    pub chains: Vec<Vec<DrawnEdge>>,
    /// From the figure's own plane.
    pub plane: Affine,
    /// How much shorter it looks from above than it is.
    pub foreshortening: f64,
    /// What the reader had to guess about a spline.
    pub guess: Option<&'static str>,
}

/// Garment patterns keep the size and direction of a notch in a point's other values.
#[derive(Clone, Copy, Debug)]
pub struct StoredPoint {
    pub at: Point,
    pub z: f64,
    pub thickness: f64,
    /// The point's own x axis, of length 1.
    pub direction: Option<Vec2>,
}

#[derive(Debug)]
pub struct TextLine {
    pub content: String,
    /// The left end of the baseline.
    pub start: Point,
    pub height: f64,
    /// Radians.
    pub rotation: f64,
}

#[derive(Debug)]
pub struct StoredDimension {
    /// What the author typed. It is empty, or has `<>`, where the program puts its own figure.
    pub text: String,
    /// The block that draws it, with the text as it shows.
    pub block: String,
    /// What it spans. `None` for an angle or an ordinate.
    pub length: Option<f64>,
    pub at: Point,
}

#[derive(Debug)]
pub struct Insert {
    pub block: String,
    pub normal: Point3,
    pub position: Point3,
    pub scale: Vec2,
    /// Radians.
    pub rotation: f64,
    pub columns: usize,
    pub rows: usize,
    pub spacing: Vec2,
}

impl Document {
    /// The text that a dimension shows, if the file holds it.
    pub fn shown_text(&self, dimension: &StoredDimension) -> Option<String> {
        let drawn = self.blocks.get(&key(&dimension.block)).into_iter().flat_map(|block| &block.entities);
        let typed = Some(plain_text(&dimension.text)).filter(|text| !text.trim().is_empty() && !text.contains("<>"));
        typed.or_else(|| {
            drawn.take(DIMENSION_ENTITIES).find_map(|entity| match &entity.shape {
                EntityKind::Text(lines, _) => Some(lines.first()?.content.clone()),
                _ => None,
            })
        })
    }

    /// A line type that the file does not define goes by its name.
    pub fn is_dashed(&self, line_type: &str) -> bool {
        let name = key(line_type);
        let by_name = || ["DASH", "DOT", "HIDDEN", "CENTER", "PHANTOM"].iter().any(|word| name.contains(word));
        self.line_types.get(&name).copied().unwrap_or_else(by_name)
    }
}
