//! The types of `report.json`, field for field.

use serde::{Serialize, Serializer};

use super::lays::{GarmentEntry, LayEntry};
use crate::finding::{Choice, Finding, Level};
use crate::geometry::Unit;
use crate::nest::Direction;
use crate::order::{Banding, ListedRow, Material, QuantitySource};

/// Rises when a field goes or changes its meaning.
pub const FORMAT: u32 = 1;

#[derive(Clone, Debug, Serialize)]
pub struct Report {
    pub format: u32,
    pub job: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub profile: Option<String>,
    pub status: Status,
    /// Only the price was wanted, so the files that the sheets name are not written.
    #[serde(rename = "quote", skip_serializing_if = "std::ops::Not::not")]
    pub is_quote: bool,
    pub units: Unit,
    /// The least of any sheet, as is the margin.
    pub spacing: f64,
    pub margin: f64,
    pub direction: Direction,
    /// The part area over the stock used, with each material's last sheet up to its used length.
    pub density: f64,
    #[serde(flatten)]
    pub totals: Totals,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub costs: Option<Costs>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub orders: Vec<OrderEntry>,
    pub parts: Vec<PartEntry>,
    /// Each ply of a lay is one.
    pub sheets: Vec<SheetEntry>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub lays: Vec<LayEntry>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub garments: Vec<GarmentEntry>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub banding: Vec<BandTotal>,
    pub left_out: Vec<LeftOutEntry>,
    /// The folder that holds what was not placed, as an order that can be dropped.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rest: Option<String>,
    pub refused: Vec<RefusedEntry>,
    pub stages: Vec<StageEntry>,
    pub doubts: usize,
    /// Errors, then doubts, then notes. The errors repeat `refused` and `left_out`.
    #[serde(rename = "warnings", serialize_with = "as_entries")]
    pub findings: Vec<Finding>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Complete,
    /// A part was left out or a file was refused.
    Partial,
}

/// What a sheet, or the whole job, takes to cut. Weights are in kg.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Totals {
    pub cut_length: f64,
    pub mark_length: f64,
    pub pierces: usize,
    /// Those that lack the room for a lead-in. Not known for a saw or for common lines.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub crowded_starts: Option<usize>,
    /// Rapid moves between cuts.
    pub travel: f64,
    /// What common lines spare of the cut length.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub saved_length: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub machine_seconds: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub part_weight: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stock_weight: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<f64>,
}

/// What the placed copies cost. A figure is known only if it is known for every material.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Costs {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub material: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub machine: Option<f64>,
    /// The material alone where no hourly rate is set.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub total: Option<f64>,
}

/// What one copy of a part has of the job's machine time and of its [`Costs`].
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Shares {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub machine_seconds: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub material_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub machine_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit_cost: Option<f64>,
}

#[derive(Clone, Debug, Serialize)]
pub struct OrderEntry {
    pub name: String,
    /// The earliest of its parts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub due: Option<String>,
    /// Copies without fillers, as is `placed`.
    pub ordered: usize,
    pub placed: usize,
    /// The numbers of those that hold its parts.
    pub sheets: Vec<usize>,
    /// Of all its copies on the sheets.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<f64>,
    /// Indices into the report's parts.
    #[serde(skip)]
    pub parts: Vec<usize>,
    #[serde(skip)]
    pub colour: &'static str,
}

#[derive(Clone, Debug, Serialize)]
pub struct PartEntry {
    pub name: String,
    pub source: String,
    /// As its pattern spells it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub garment_size: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order: Option<String>,
    /// As 2031-03-20.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub due: Option<String>,
    pub quantity: usize,
    pub quantity_source: QuantitySource,
    /// Where the quantity came from, in words.
    pub quantity_from: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub material_from: String,
    /// The rows of parts lists that order it, with the cells that nestd did not use.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub rows: Vec<ListedRow>,
    /// Filler copies included.
    pub placed: usize,
    pub filler: usize,
    pub area: f64,
    pub holes: usize,
    pub slits: usize,
    pub size: [f64; 2],
    /// Of one copy, as is the weight.
    pub cut_length: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weight: Option<f64>,
    #[serde(flatten)]
    pub shares: Shares,
    /// In the printout: that of its order, or its own in a job without orders.
    #[serde(skip)]
    pub colour: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub banding: Option<Banding>,
    #[serde(flatten)]
    pub material: Material,
}

#[derive(Clone, Debug, Serialize)]
pub struct SheetEntry {
    /// Counted from 1, as in the names of the files unless it is a ply of a lay.
    pub number: usize,
    pub dxf: String,
    pub svg: String,
    /// The number of the lay of which it is a ply. A lay's plies share its files, and the first has the machine's work.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lay: Option<usize>,
    /// That lay's paper marker.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hpgl: Option<String>,
    /// Where the sheet's corner lies in files that hold several sheets.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub origin: Option<[f64; 2]>,
    pub size: [f64; 2],
    pub used_length: f64,
    pub density: f64,
    /// The same over the whole sheet, unless it is its material's last, whose rest is not used up.
    pub use_of_stock: f64,
    pub stock: StockEntry,
    #[serde(flatten)]
    pub material: Material,
    pub spacing: f64,
    /// The least of any edge.
    pub margin: f64,
    /// Left, right, bottom and top, where they differ.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub margins: Option<[f64; 4]>,
    /// The zones on this sheet, each as x, y, width and height.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub keep_out: Vec<[f64; 4]>,
    pub direction: Direction,
    /// Set if the files hold the centre line of a beam of this width.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kerf: Option<f64>,
    /// The number of the first sheet with the same stock and layout.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub same_as: Option<usize>,
    #[serde(flatten)]
    pub totals: Totals,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub offcut: Option<OffcutEntry>,
    /// In cut order.
    pub placements: Vec<PlacementEntry>,
    /// Those of a saw, in sawing order and with the trims.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cuts: Option<Vec<CutEntry>>,
}

/// The blade's centre line across one whole piece.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct CutEntry {
    pub stage: u8,
    pub from: [f64; 2],
    pub to: [f64; 2],
    /// The width of what comes off.
    pub fence: f64,
}

/// All edges with one kind of band, on the copies that are placed.
#[derive(Clone, Debug, Serialize)]
pub struct BandTotal {
    pub kind: String,
    pub edges: usize,
    pub length: f64,
}

#[derive(Clone, Debug, Serialize)]
pub struct StockEntry {
    pub kind: StockKind,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The short name that is written on a remnant.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    pub area: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum StockKind {
    Sheet,
    Strip,
    Remnant,
}

#[derive(Clone, Debug, Serialize)]
pub struct OffcutEntry {
    pub file: String,
    /// The short name to write on it. Only the hot folder gives one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    pub size: [f64; 2],
    pub area: f64,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct PlacementEntry {
    /// An index into the report's parts.
    pub part: usize,
    pub x: f64,
    pub y: f64,
    pub rotation: f64,
    pub mirrored: bool,
}

#[derive(Clone, Debug, Serialize)]
pub struct LeftOutEntry {
    /// An index into the report's parts.
    pub part: usize,
    pub name: String,
    pub count: usize,
    pub size: [f64; 2],
    pub reason: LeftOutReason,
    /// The same as a sentence. It is among the warnings too, unless the copies are held back.
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum LeftOutReason {
    TooLarge,
    StockRanOut,
    HeldBack,
}

#[derive(Clone, Debug, Serialize)]
pub struct RefusedEntry {
    pub file: String,
    pub message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub picture: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
pub struct StageEntry {
    pub name: &'static str,
    pub seconds: f64,
    pub density: f64,
    pub evaluations: u64,
    pub methods: Vec<MethodEntry>,
    #[serde(flatten)]
    pub material: Material,
}

#[derive(Clone, Debug, Serialize)]
pub struct MethodEntry {
    pub name: &'static str,
    pub seconds: f64,
    pub found_layout: bool,
}

/// A finding in `report.json` and in `inspect --json`.
#[derive(Clone, Debug, Serialize)]
pub struct FindingEntry<'a> {
    file: &'a str,
    /// With the cure.
    message: String,
    level: Level,
    code: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    at: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    setting: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    picture: Option<&'a str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    choices: &'a [Choice],
}

impl<'a> From<&'a Finding> for FindingEntry<'a> {
    fn from(finding: &'a Finding) -> Self {
        Self {
            file: finding.file(),
            message: finding.text(),
            level: finding.level(),
            code: finding.code(),
            at: finding.at(),
            setting: finding.setting(),
            picture: finding.picture(),
            choices: finding.choices(),
        }
    }
}

fn as_entries<S: Serializer>(findings: &[Finding], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(findings.iter().map(FindingEntry::from))
}
