//! What is to be nested, and on what.

use serde::{Deserialize, Serialize};

use super::laying::Laying;
use crate::geometry::tolerance::LAYOUT_SHARE;
use crate::geometry::{Rect, Shape, Vec2};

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
    pub keep_out: KeepOut,
    pub direction: Direction,
    pub parts_in_holes: bool,
    /// With a saw, each part is cut as its box, the spacing is the kerf, and the margin is the least trim.
    pub saw: Option<Saw>,
    /// Only [`solve_in_lays`](super::solve_in_lays) searches by its rules.
    pub laying: Laying,
}

/// Where the machine holds its stock. It is the same for every sheet, strip and remnant, in the cut file's coordinates.
#[derive(Clone, Debug, PartialEq)]
pub struct KeepOut {
    /// The band along each side of the box around the stock. It counts where it is wider than the margin.
    pub edges: Trim,
    /// Parts keep [`Problem::zone_gap`] from these.
    pub zones: Vec<Rect>,
}

impl Default for KeepOut {
    fn default() -> Self {
        Self { edges: Trim::all_round(0.0), zones: Vec::new() }
    }
}

/// The rule of a panel saw: every cut runs from edge to edge of a piece.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Saw {
    pub stages: Stages,
    pub first_cut: FirstCut,
    pub trim: Trim,
}

/// How often a saw's cuts may change their direction on the way to a part. A last cut that only brings one part to
/// size is no stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stages {
    /// Strips, and parts from the strips.
    Two,
    /// Strips, pieces from the strips, and parts from the pieces.
    Three,
    /// As many as save stock.
    Any,
}

/// The direction of the cuts of a saw's first stage.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FirstCut {
    /// Whichever is better, for each sheet.
    #[default]
    Any,
    /// Along the stock's length.
    Rip,
    /// Across it.
    Crosscut,
}

/// What each edge of the stock loses, with the kerf of the cut that takes it. An edge with none is used as it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trim {
    pub left: f64,
    pub right: f64,
    pub bottom: f64,
    pub top: f64,
}

impl Stages {
    pub(crate) fn most(self) -> Option<u8> {
        match self {
            Self::Two => Some(2),
            Self::Three => Some(3),
            Self::Any => None,
        }
    }
}

impl Trim {
    pub fn all_round(trim: f64) -> Self {
        Self { left: trim, right: trim, bottom: trim, top: trim }
    }

    /// Left, right, bottom and top.
    pub fn edges(self) -> [f64; 4] {
        [self.left, self.right, self.bottom, self.top]
    }

    pub fn least(self) -> f64 {
        self.edges().into_iter().fold(f64::INFINITY, f64::min)
    }

    pub fn is_all_round(self) -> bool {
        self == Self::all_round(self.left)
    }

    /// Whether something is left of a sheet with this extent in x and y.
    pub fn leaves_some_of(self, size: Vec2) -> bool {
        size.x > self.left + self.right && size.y > self.bottom + self.top
    }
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
    /// The least gap to each side of the box around the stock.
    pub fn margins(&self) -> Trim {
        let [left, right, bottom, top] = self.keep_out.edges.edges().map(|edge| edge.max(self.margin));
        Trim { left, right, bottom, top }
    }

    /// The margin at the far end of the stock's length.
    pub fn end_margin(&self) -> f64 {
        let margins = self.margins();
        self.direction.arrange(Vec2::new(margins.right, margins.top)).x
    }

    /// The least gap between a part and a keep-out zone. The cut runs in the spacing, and must stay out of the zone too.
    pub fn zone_gap(&self) -> f64 {
        self.margin.max(self.spacing / 2.0)
    }

    /// Whether parts must keep off any of the stock.
    pub(super) fn has_margins(&self) -> bool {
        self.margins() != Trim::all_round(0.0) || !self.keep_out.zones.is_empty()
    }

    /// How far rounding may eat into a gap: a ten-millionth of the widest stock, about 0.1 µm on a sheet of steel.
    pub fn tolerance(&self) -> f64 {
        let width = |stock: &Stock| match &stock.form {
            StockForm::Strip { width } | StockForm::Sheet { width, .. } => *width,
            StockForm::Remnant(shape) => self.direction.arrange(shape.bounds().size().to_vec2()).y,
        };
        LAYOUT_SHARE * self.stocks.iter().map(width).fold(0.0, f64::max)
    }
}
