//! A list as nestd read it, for review.html.

use super::catalogue::Catalogue;
use super::meanings::{MEANINGS, Meaning, RowReading, UNITS, column_subject};
use super::section::Section;
use crate::decision::{Ledger, Question};
use crate::order::inquiry::Asker;
use crate::review::{self, ListColumn, ListOption, ListTable, ListTableRow, list_section};

/// A page with more rows than this is too long to check, and slow to open.
const MOST_ROWS: usize = 1000;

/// With no row read yet. Only the columns that are `used` or answered show their meaning.
pub fn table(section: &Section, used: &[usize], catalogue: &Catalogue) -> ListTable {
    let column = |column: usize| {
        let is_shown = used.contains(&column) || section.columns.is_answered(column);
        ListColumn {
            heading: section.heading_text(column).into(),
            name: section.column_name(column),
            subject: column_subject(column).name,
            meaning: Meaning::of(section.columns.heading(column).filter(|_| is_shown)).name,
        }
    };
    let option =
        |reading: &str, label: &str| ListOption { reading: reading.into(), label: label.into(), is_single: false };
    let drawings = (0..catalogue.len()).map(|drawing| catalogue.name(drawing));
    let drawings = drawings.map(|name| option(&RowReading::Drawing(name.into()).name(), name));
    let rows = section.rows.iter().take(MOST_ROWS);
    ListTable {
        columns: (0..section.width()).map(column).collect(),
        rows: rows
            .map(|row| ListTableRow { number: row.number, cells: row.cells.clone(), ..Default::default() })
            .collect(),
        rows_left_out: section.rows.len().saturating_sub(MOST_ROWS),
        unit: None,
        meanings: MEANINGS
            .map(|meaning| ListOption { is_single: meaning.is_single(), ..option(meaning.name, meaning.label) })
            .into(),
        units: UNITS.map(|unit| option(unit.name, unit.label)).into(),
        row_readings: [option(&RowReading::NotCut.name(), "not cut")].into_iter().chain(drawings).collect(),
        rectangle: option(&RowReading::Rectangle.name(), "a rectangle"),
    }
}

/// The tables of one file. Those with one name and one header share their answers, and are shown as one.
#[derive(Default)]
pub struct Views(Vec<View>);

struct View {
    name: String,
    table: ListTable,
    ledger: Ledger,
    questions: Vec<Question>,
}

impl Views {
    pub fn add(&mut self, name: &str, table: ListTable, asker: &Asker) {
        match self.0.iter_mut().find(|view| view.name == name && view.ledger.content() == asker.ledger.content()) {
            Some(view) => {
                view.table.rows.extend(table.rows);
                view.table.rows_left_out += table.rows_left_out + view.table.rows.len().saturating_sub(MOST_ROWS);
                view.table.rows.truncate(MOST_ROWS);
                view.questions.extend_from_slice(&asker.questions);
            }
            None => self.0.push(View {
                name: name.into(),
                table,
                ledger: asker.ledger.clone(),
                questions: asker.questions.clone(),
            }),
        }
    }

    pub fn into_sections(self) -> impl Iterator<Item = review::Section> {
        self.0.into_iter().map(|view| list_section(&view.table, &view.name, view.ledger, &view.questions))
    }
}
