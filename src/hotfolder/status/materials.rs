//! The table of materials on the status page, with the sheets that are left.

use serde::Serialize;

use crate::finding::Finding;
use crate::geometry::Unit;
use crate::hotfolder::rack::{RackIndex, TABLE_FILE};
use crate::html::{escape, link};
use crate::order::{Material, StockRow, StockedMaterial};
use crate::words::{counted, length, size};

#[derive(Default, Serialize)]
pub struct MaterialsOverview {
    /// The rows of the last good table.
    pub materials: Vec<MaterialRow>,
    /// About its columns and rows that are not used. Its faults are among the notices.
    pub materials_notes: Vec<Finding>,
    /// False while the file is being saved, or has a fault.
    pub materials_as_saved: bool,
}

/// Lengths are in `units`.
#[derive(Serialize)]
pub struct MaterialRow {
    pub row: usize,
    #[serde(flatten)]
    pub material: Material,
    pub units: Unit,
    pub length: Option<f64>,
    pub width: Option<f64>,
    pub price: Option<f64>,
    pub gap: Option<f64>,
    /// As it was typed.
    pub count: Option<usize>,
    pub left: Option<usize>,
}

impl MaterialsOverview {
    pub fn new(rack: &RackIndex, units: Unit) -> Self {
        let sheets = rack.book.sheets();
        let in_units = |length: Option<f64>| length.map(|length| (length / units.millimetres() * 1e6).round() / 1e6);
        let row = |(material, row): (&StockedMaterial, &StockRow)| MaterialRow {
            row: row.number,
            material: material.material(units),
            units,
            length: in_units(row.stock.length),
            width: in_units(row.stock.width),
            price: row.stock.price,
            gap: in_units(material.gap),
            count: row.stock.quantity,
            left: sheets.left(&material.key, row),
        };
        Self {
            materials: sheets.table().iter().flat_map(|table| table.rows()).map(row).collect(),
            materials_notes: rack.table_file.notes().cloned().collect(),
            materials_as_saved: !rack.table_file.is_being_saved() && rack.table_file.faults().next().is_none(),
        }
    }

    /// The content of its section, if the shop has a table.
    pub fn html(&self) -> Option<String> {
        let rows: String = self.materials.iter().map(MaterialRow::html).collect();
        let file = link(TABLE_FILE, TABLE_FILE);
        let source = match self.materials_as_saved {
            true => format!(
                "<p class=\"quiet\">From {file}. When sheets come in, type the new count there. \
                 If it is the number that stands there, first save the table with that cell empty, and wait for this page.</p>"
            ),
            false => {
                format!("<p><b class=\"partial\">Last good table</b> It stays until {file} is whole and right.</p>")
            }
        };
        let note = |note: &Finding| format!("<p class=\"quiet\">{}</p>\n", escape(&note.to_string()));
        let notes: String = self.materials_notes.iter().map(note).collect();
        (!rows.is_empty()).then(|| format!("{source}\n<table>\n{rows}</table>\n{notes}"))
    }
}

impl MaterialRow {
    fn html(&self) -> String {
        let (form, each) = match (self.length, self.width) {
            (Some(length), Some(width)) => (size([length, width], self.units), "a sheet"),
            (None, Some(width)) => (format!("roll of {}", length(width, self.units)), "a metre"),
            _ => ("sheets of the settings".into(), ""),
        };
        let left = self.left.zip(self.count).map(|(left, count)| {
            let class = if left == 0 { "failed" } else { "complete" };
            format!("<b class=\"{class}\">{} left</b> of {count}", counted(left, "sheet"))
        });
        let price = self.price.map(|price| format!("{price:.2} {each}"));
        let gap = self.gap.map(|gap| format!("gap {}", length(gap, self.units)));
        let facts = itertools::join(price.into_iter().chain(gap), ", ");
        format!(
            "<tr><th><bdi>{}</bdi></th><td class=\"quiet\">{form}</td><td>{}</td><td class=\"quiet\">{facts}</td></tr>\n",
            escape(&self.material.label(self.units)),
            left.unwrap_or_default(),
        )
    }
}
