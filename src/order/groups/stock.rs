//! The stock that a group may use: remnants read from their drawings.

use std::path::{Path, PathBuf};

use super::rack::RackRemnant;
use crate::cutting::Speeds;
use crate::finding::{Code, Finding};
use crate::geometry::Shape;
use crate::nest::{Stock, StockForm};
use crate::order::files::{InputFile, OffcutId, OffcutTag, locate, with_grain_along};
use crate::order::load::DrawingSource;
use crate::order::material::Material;
use crate::order::material_key::is_same_thickness;
use crate::order::material_table::TableRow;
use crate::settings::{Settings, StockSettings};

const BAD_REMNANT: Code = Code::error("remnant-refused");

/// What the report tells of a stock, beyond its form.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct StockDetails {
    /// The name from the settings, or a remnant's file.
    pub name: Option<String>,
    /// The short name that is written on a remnant.
    pub label: Option<String>,
    /// Of one sheet or remnant, or of one metre of a strip.
    pub price: Option<f64>,
    /// In the job's unit. The material's thickness stands in for it.
    pub thickness: Option<f64>,
    /// In g/cm³.
    pub density: Option<f64>,
    /// How fast the machine cuts it.
    pub speeds: Option<Speeds>,
}

/// One `[[stock]]` table, ready for the search.
#[derive(Clone, Debug)]
pub struct Supply {
    pub stock: Stock,
    pub details: StockDetails,
    /// A remnant's drawing.
    pub file: Option<PathBuf>,
    /// What that drawing says, if a hot folder wrote it.
    pub offcut: Option<OffcutId>,
    /// For a sheet of a size that the table of materials has.
    pub table_row: Option<TableRow>,
    /// The table and its index, by which groups know that they share it.
    pub(super) origin: Option<(usize, StockSettings)>,
}

impl Supply {
    /// One remnant that no table names. It is paid for, and is of the same material as the stock that it is `like`.
    pub(super) fn remnant(name: String, shape: Shape, like: &StockDetails) -> Self {
        let stock = Stock { form: StockForm::Remnant(shape), quantity: Some(1), price: None };
        Self {
            stock,
            details: StockDetails { name: Some(name), label: None, price: like.price.map(|_| 0.0), ..like.clone() },
            file: None,
            offcut: None,
            table_row: None,
            origin: None,
        }
    }

    pub(super) fn from_rack(remnant: RackRemnant, like: &StockDetails) -> Self {
        let mut supply = Self::remnant(remnant.name, remnant.shape, like);
        supply.details.label = Some(remnant.label);
        supply
    }

    /// Adds the remnant's drawing, and turns an offcut so that its grain runs as a sheet's would.
    fn drawn_in(mut self, file: PathBuf, settings: &Settings) -> Self {
        if let (Some(tag), StockForm::Remnant(shape)) = (OffcutTag::of_file(&file), &mut self.stock.form) {
            *shape = with_grain_along(shape.clone(), Some(tag.grain), settings.nest.direction);
            self.details.label = tag.id.as_ref().map(|id| id.label.clone());
            self.offcut = tag.id;
        }
        Self { file: Some(file), ..self }
    }

    pub fn is_used_up(&self) -> bool {
        self.stock.quantity == Some(0)
    }

    pub fn is_same_pile(&self, other: &Self) -> bool {
        (self.origin.is_some() && self.origin == other.origin) || (self.file.is_some() && self.file == other.file)
    }

    /// Of all its sheets together. `None` if it has no end.
    pub(super) fn area(&self) -> Option<f64> {
        let each = match &self.stock.form {
            StockForm::Strip { .. } => return None,
            StockForm::Sheet { length, width } => length * width,
            StockForm::Remnant(shape) => shape.area(),
        };
        Some(each * self.stock.quantity? as f64)
    }
}

/// The stock for parts of `material`. A remnant that cannot be read is refused, and the rest serves.
pub fn supplies(
    settings: &Settings,
    material: &Material,
    offcuts: &[InputFile],
    findings: &mut Vec<Finding>,
) -> Vec<Supply> {
    // Where the order names no thickness, its parts must still not come from two.
    let first = || settings.stock.iter().find_map(|table| table.thickness);
    let wanted = material.thickness_within(settings.nest.units).or_else(first);
    let suits =
        |table: &StockSettings| table.thickness.zip(wanted).is_none_or(|(has, needs)| is_same_thickness(has, needs));
    let any_suits = settings.stock.iter().any(suits);
    // A sheet size can be bought in another thickness, but a remnant is what it is.
    let usable = |table: &StockSettings| suits(table) || (!any_suits && table.file.is_none());
    let tables = settings.stock.iter().enumerate().filter(|(_, table)| usable(table));
    let supply = |(index, table): (usize, &StockSettings)| {
        let file_name =
            table.file.as_ref().and_then(|file| file.file_name()).map(|name| name.to_string_lossy().into_owned());
        let (form, file) = match (&table.file, table.length, table.width) {
            (Some(file), ..) => {
                let name = file_name.as_deref().unwrap_or_default();
                let (shape, path) =
                    remnant(file, name, settings, findings).map_err(|error| findings.push(error)).ok()?;
                (StockForm::Remnant(shape), Some(path))
            }
            (None, Some(length), width) => (StockForm::Sheet { length, width: width? }, None),
            (None, None, width) => (StockForm::Strip { width: width? }, None),
        };
        let details = StockDetails {
            name: table.name.clone().or(file_name),
            label: None,
            price: table.price.filter(|_| any_suits),
            thickness: material.thickness.or(table.thickness),
            density: table.density,
            speeds: table.speeds(),
        };
        let quantity = table.quantity.or(file.is_some().then_some(1));
        let stock = Stock { form, quantity, price: table.price };
        let supply =
            Supply { stock, details, file: None, offcut: None, table_row: None, origin: Some((index, table.clone())) };
        Some(match file {
            Some(file) => supply.drawn_in(file, settings),
            None => supply,
        })
    };
    let mut supplies: Vec<_> = tables.filter_map(supply).collect();
    let like = supplies.first().map(|supply| supply.details.clone()).unwrap_or_default();
    for offcut in offcuts {
        match remnant(&offcut.path, &offcut.name, settings, findings) {
            Ok((shape, path)) => {
                supplies.push(Supply::remnant(offcut.name.clone(), shape, &like).drawn_in(path, settings))
            }
            Err(refusal) => findings.push(refusal),
        }
    }
    // Two copies of an offcut's file are one piece.
    let mut pieces = Vec::new();
    supplies.retain(|supply| match &supply.offcut {
        Some(id) if pieces.contains(id) => false,
        id => {
            pieces.extend(id.clone());
            true
        }
    });
    supplies
}

/// The drawing's one part, moved to the origin.
fn remnant(
    file: &Path,
    name: &str,
    settings: &Settings,
    findings: &mut Vec<Finding>,
) -> Result<(Shape, PathBuf), Finding> {
    let refusal = |fault: &str| Finding::new(BAD_REMNANT, format!("is named as stock, but {fault}")).in_file(name);
    let path = locate(file, None).map_err(refusal)?;
    let loaded = DrawingSource { path: &path, name, stem: name.into(), input: &settings.input }.read(settings)?;
    findings.extend(loaded.findings);
    match loaded.parts.iter().map(|part| part.quantity).sum() {
        1_usize => Ok((loaded.parts[0].shape.at_origin(), path)),
        count => Err(refusal(&format!("has {count} outlines")).with_cure("draw one remnant in each file")),
    }
}
