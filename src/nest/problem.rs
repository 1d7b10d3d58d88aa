//! What is to be nested, and on what.

use serde::{Deserialize, Serialize};

use crate::geometry::tolerance::LAYOUT_SHARE;
use crate::geometry::{Shape, Vec2};

/// The most copies in one job, fillers included: five times the largest order that is benchmarked.
pub const MOST_COPIES: usize = 100_000;

#[derive(Clone, Debug)]
pub struct Problem {
    pub parts: Vec<PartDemand>,
    /// Strips stand alone, or beside remnants. Of several strips, one is chosen.
    pub stocks: Vec<Stock>,
    /// The least gap between two parts, inside holes too.
    pub spacing: f64,
    /// The least gap between a part and the stock's edge or a defect.
    pub margin: f64,
    pub direction: Direction,
    pub parts_in_holes: bool,
}

/// A part's shape, how many copies of it are wanted, and how they may lie.
#[derive(Clone, Debug)]
pub struct PartDemand {
    pub shape: Shape,
    pub quantity: usize,
    /// Up to this many further copies go into space that is left over.
    pub filler: usize,
    pub rotations: Rotations,
    pub mirror: bool,
    /// When stock is short, higher priorities are placed first.
    pub priority: i32,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Rotations {
    Free,
    /// Degrees; never empty.
    Only(Vec<f64>),
}

#[derive(Clone, Debug)]
pub struct Stock {
    pub form: StockForm,
    /// Unlimited when `None`.
    pub quantity: Option<usize>,
    /// Of one sheet, or of a length that is the same for all strips. Stock is compared by area unless every size of new
    /// stock has a price.
    pub price: Option<f64>,
}

/// Length runs along the problem's direction, and width across it.
#[derive(Clone, Debug)]
pub enum StockForm {
    Strip {
        width: f64,
    },
    Sheet {
        length: f64,
        width: f64,
    },
    /// Any outline, with the corner of its bounding box at the origin. Its holes are defects.
    Remnant(Shape),
}

/// The axis along which stock is used up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    #[default]
    Right,
    Up,
}

impl Direction {
    /// Turns (x, y) into (along, across), and back again.
    pub fn arrange(self, extent: Vec2) -> Vec2 {
        match self {
            Self::Right => extent,
            Self::Up => Vec2::new(extent.y, extent.x),
        }
    }
}

impl PartDemand {
    /// A part with no filler copies, no mirroring and no priority.
    pub fn new(shape: Shape, quantity: usize, rotations: Rotations) -> Self {
        Self { shape, quantity, filler: 0, rotations, mirror: false, priority: 0 }
    }
}

impl Problem {
    /// How far rounding may eat into a gap: a ten-millionth of the widest stock, about 0.1 µm on a sheet of steel.
    pub fn tolerance(&self) -> f64 {
        let width = |stock: &Stock| match &stock.form {
            StockForm::Strip { width } | StockForm::Sheet { width, .. } => *width,
            StockForm::Remnant(shape) => self.direction.arrange(shape.bounds().size().to_vec2()).y,
        };
        LAYOUT_SHARE * self.stocks.iter().map(width).fold(0.0, f64::max)
    }
}
