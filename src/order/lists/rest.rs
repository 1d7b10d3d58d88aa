//! The list in a result's `rest/`. nestd wrote it, so it is read as it stands, with none of the guesses that other lists
//! need. Somebody may have changed its quantities or deleted rows in a spreadsheet since.

use std::sync::Arc;

use itertools::Itertools;

use super::assemblies::Assemblies;
use super::catalogue::Catalogue;
use super::cells::{self, Grain};
use super::columns::Columns;
use super::entry::{ListEntry, ListName, ListedRow, UnusedCell};
use super::garments::nap;
use super::headings::Heading;
use super::leftovers::NO_DRAWING;
use super::ordered::{Ordered, Reach};
use super::rows::{Setting, list_name};
use super::section::{Purpose, Section};
use super::sizes::{ListedRectangle, is_side};
use super::table::{ListRow, Table};
use super::terms::{Terms, TermsReader};
use crate::finding::Finding;
use crate::geometry::Unit;
use crate::lengths::WrittenLength;
use crate::nest::Rotations;
use crate::order::inquiry::Inquiry;
use crate::order::material::Material;

pub const LIST_STEM: &str = "rest";

/// The columns that every such list has. Those that the first list had besides come after them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RestColumn {
    Order,
    Due,
    Priority,
    File,
    Piece,
    Name,
    Size,
    Quantity,
    Length,
    Width,
    Material,
    Thickness,
    Grain,
    Rotation,
    Nap,
}

impl RestColumn {
    /// Stored lists have these headings, so they must never change. A length's unit follows in brackets.
    pub const ALL: [(Self, &str); 15] = [
        (Self::Order, "Order"),
        (Self::Due, "Due"),
        (Self::Priority, "Priority"),
        (Self::File, "File"),
        (Self::Piece, "Part in drawing"),
        (Self::Name, "Name"),
        (Self::Size, "Garment size"),
        (Self::Quantity, "Qty"),
        (Self::Length, "Length"),
        (Self::Width, "Width"),
        (Self::Material, "Material"),
        (Self::Thickness, "Thickness"),
        (Self::Grain, "Grain"),
        (Self::Rotation, "Rotation"),
        (Self::Nap, "Nap"),
    ];

    pub fn is_length(self) -> bool {
        matches!(self, Self::Length | Self::Width | Self::Thickness)
    }

    fn find(self, header: &ListRow) -> Option<usize> {
        let (_, heading) = Self::ALL.into_iter().find(|(column, _)| *column == self)?;
        header.cells.iter().position(|cell| cell.split(" (").next().unwrap_or(cell).eq_ignore_ascii_case(heading))
    }
}

/// One of the parts of a drawing. A row that names one counts that part alone, whatever the drawing's notes say.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Piece {
    pub index: usize,
    /// How many parts the drawing had. With another number it was read otherwise, and the index means nothing.
    pub among: usize,
}

impl Piece {
    fn parse(cell: &str) -> Option<Self> {
        let (number, among) = cell.split_whitespace().filter(|word| *word != "of").collect_tuple()?;
        let piece = Self { index: number.parse::<usize>().ok()?.checked_sub(1)?, among: among.parse().ok()? };
        (piece.index < piece.among).then_some(piece)
    }
}

impl std::fmt::Display for Piece {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{} of {}", self.index + 1, self.among)
    }
}

pub fn is_rest_table(table: &Table) -> bool {
    from_header(table).is_some()
}

/// The header and the rows below it. Somebody may have typed a title above.
fn from_header(table: &Table) -> Option<(&ListRow, &[ListRow])> {
    const TITLE_ROWS: usize = 50;
    let is_header = |row| [RestColumn::Piece, RestColumn::Quantity].iter().all(|column| column.find(row).is_some());
    table.rows[table.rows.iter().take(TITLE_ROWS).position(is_header)?..].split_first()
}

/// `name` is what findings call the table.
pub fn read(name: &str, table: &Table, setting: &Setting, inquiry: &mut Inquiry) -> Ordered {
    let Some((header, rows)) = from_header(table) else { return Ordered::default() };
    let mut columns = Columns::default();
    for (own, heading) in [
        (RestColumn::Order, Heading::Order),
        (RestColumn::Due, Heading::Due),
        (RestColumn::Priority, Heading::Priority),
    ] {
        own.find(header).into_iter().for_each(|column| columns.set(column, heading));
    }
    let section = Section {
        list: name,
        is_text: table.is_text,
        hidden_columns: &table.hidden_columns,
        purpose: Purpose::Parts,
        header: Some(header),
        units: None,
        columns,
        rows: rows.iter().collect(),
        outside: &[],
        title: None,
    };
    let mut asker = inquiry.open(section.content(), name);
    let all = Vec::from_iter(0..rows.len());
    let terms = TermsReader::read(&section, &all, &Assemblies::find(&section), setting.settings, &mut asker);
    let list = Arc::new(ListName { is_rest: true, ..list_name(&section, setting) });
    let rest = RestList { section: &section, list, catalogue: setting.catalogue, unit: setting.settings.nest.units };
    let ordered = rest.read(&terms, &mut asker.findings);
    inquiry.close(asker);
    ordered
}

struct RestList<'a> {
    section: &'a Section<'a>,
    list: Arc<ListName>,
    catalogue: &'a Catalogue<'a>,
    unit: Unit,
}

impl RestList<'_> {
    fn read(&self, terms: &TermsReader, findings: &mut Vec<Finding>) -> Ordered {
        let mut ordered = Ordered { reach: Reach::All, ..Ordered::default() };
        for (index, row) in self.section.rows.iter().enumerate() {
            let file = self.cell(row, RestColumn::File);
            let entry = self.entry(row, terms.of(index));
            let outcome = match self.catalogue.find(file) {
                _ if file.is_empty() => entry.and_then(|entry| {
                    ordered.rectangles.push((self.rectangle(row)?, entry));
                    Ok(())
                }),
                &[drawing] => {
                    ordered.drawings.push((drawing, entry.clone().ok()));
                    entry.map(drop)
                }
                _ => Err(Finding::new(NO_DRAWING, format!("the drawing {file} is not beside the list"))
                    .with_cure("drop the whole folder")),
            };
            let placed = |refusal: Finding| refusal.reworded(|message| format!("row {}: {message}", row.number));
            findings.extend(outcome.err().map(|refusal| placed(refusal).in_file(self.section.list)));
        }
        ordered
    }

    fn column(&self, column: RestColumn) -> Option<usize> {
        column.find(self.section.header?)
    }

    fn cell<'r>(&self, row: &'r ListRow, column: RestColumn) -> &'r str {
        unguarded(row.under(self.column(column)))
    }

    fn entry(&self, row: &ListRow, terms: Terms) -> Result<ListEntry, Finding> {
        let quantity = Some(cells::quantity(self.cell(row, RestColumn::Quantity))?);
        let piece = Some(self.cell(row, RestColumn::Piece)).filter(|cell| !cell.is_empty());
        let unclear = |cell| cells::refusal("part in the drawing", cell, "is unclear").with_cure("write it as 2 of 5");
        let piece = piece.map(|cell| Piece::parse(cell).ok_or_else(|| unclear(cell))).transpose()?;
        let grain = self.cell(row, RestColumn::Grain);
        let unclear = || cells::refusal("grain", grain, "is unclear").with_cure("write length, width or none");
        let material = Material::new(self.cell(row, RestColumn::Material), self.length(row, RestColumn::Thickness)?);
        let place = format!("{}, row {}", self.section.list, row.number);
        Ok(ListEntry {
            quantity,
            piece,
            terms: Terms { order: terms.order.as_deref().map(unguarded).map(String::from), ..terms },
            rotations: cells::rotations(self.cell(row, RestColumn::Rotation))?,
            grain: cells::grain(grain).ok_or_else(unclear)?,
            nap: nap(self.cell(row, RestColumn::Nap))?,
            garment_size: Some(self.cell(row, RestColumn::Size)).filter(|size| !size.is_empty()).map(String::from),
            list: Some(self.list.clone()),
            rows: vec![ListedRow {
                list: self.section.list.into(),
                row: row.number,
                quantity,
                cells: self.others(row),
            }],
            material_from: if material.is_stated() { place.clone() } else { String::new() },
            material,
            quantity_from: place,
            ..ListEntry::default()
        })
    }

    fn others(&self, row: &ListRow) -> Vec<UnusedCell> {
        let own = RestColumn::ALL.map(|(column, _)| self.column(column));
        let others =
            (0..row.cells.len()).filter(|column| !own.contains(&Some(*column)) && !row.cell(*column).is_empty());
        let cell = |column| UnusedCell {
            heading: unguarded(self.section.heading_text(column)).into(),
            text: unguarded(row.cell(column)).into(),
        };
        others.map(cell).collect()
    }

    fn rectangle(&self, row: &ListRow) -> Result<ListedRectangle, Finding> {
        let side = |column| {
            let missing = || cells::refusal("size", "", "is empty").with_cure("give the row a drawing or a size");
            self.length(row, column)?.ok_or_else(missing)
        };
        let size = [side(RestColumn::Length)?, side(RestColumn::Width)?];
        Ok(ListedRectangle { name: self.cell(row, RestColumn::Name).into(), size })
    }

    fn length(&self, row: &ListRow, column: RestColumn) -> Result<Option<f64>, Finding> {
        let Some(cell) = Some(self.cell(row, column)).filter(|cell| !cell.is_empty()) else { return Ok(None) };
        let bare = self.column(column).and_then(|column| self.section.unit_of(column));
        let length = WrittenLength::parse(cell).map(|length| length.within(bare.unwrap_or(1.0), self.unit));
        let unclear = || cells::refusal("size", cell, "is no length").with_cure("write it as 600 or 600 mm");
        length
            .filter(|length| is_side(*length, self.unit) || column == RestColumn::Thickness)
            .map(Some)
            .ok_or_else(unclear)
    }
}

/// Without the apostrophe that keeps a spreadsheet from reading it as a formula or a date.
fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').unwrap_or(cell)
}

pub fn written_grain(grain: Grain) -> &'static str {
    if grain == Grain::Along { "length" } else { "width" }
}

pub fn written_rotations(rotations: &Rotations) -> String {
    match rotations {
        Rotations::Free => "free".into(),
        // The sign keeps 1 from being read as "yes".
        Rotations::Only(angles) => Vec::from_iter(angles.iter().map(|angle| format!("{angle}°"))).join(" "),
    }
}
