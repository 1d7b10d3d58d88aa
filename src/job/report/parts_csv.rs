//! `parts.csv`: a row for each part with its counts and costs, and the other columns of its list.

use std::io::{self, Write};

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;

use super::cents::{Bill, Cents};
use super::orders::CopiesOnSheet;
use super::{PartEntry, Report};
use crate::job::csv_form::CsvForm;
use crate::order::{PARTS_HEADER, UnusedCell};
use crate::words;

/// Further columns of the lists share one last column. Otherwise many orders, each with headings of its own, would
/// make a file that grows with the square of their number.
const MOST_OTHER_COLUMNS: usize = 100;

/// The columns that nestd did not use, in the order in which they first appear.
struct OtherColumns<'a> {
    /// By the heading in lower case.
    headings: IndexMap<String, &'a str>,
}

impl<'a> OtherColumns<'a> {
    fn new(parts: &'a [PartEntry]) -> Self {
        let mut headings = IndexMap::new();
        for cell in parts.iter().flat_map(cells) {
            headings.entry(cell.heading.to_lowercase()).or_insert(cell.heading.as_str());
        }
        Self { headings }
    }

    fn header(&self) -> impl Iterator<Item = &str> {
        let last = (self.headings.len() > MOST_OTHER_COLUMNS).then_some("other");
        self.headings.values().copied().take(MOST_OTHER_COLUMNS).chain(last)
    }

    /// Where several rows order the part, a cell has each of their different texts.
    fn row(&self, part: &PartEntry) -> Vec<String> {
        let mut texts = vec![IndexSet::new(); self.header().count()];
        for UnusedCell { heading, text } in cells(part) {
            match self.headings.get_index_of(&heading.to_lowercase()).filter(|column| *column < MOST_OTHER_COLUMNS) {
                Some(column) => texts[column].insert(text.clone()),
                None => texts[MOST_OTHER_COLUMNS].insert(format!("{heading}: {text}")),
            };
        }
        texts.iter().map(|texts| texts.iter().join(" | ")).collect()
    }
}

fn cells(part: &PartEntry) -> impl Iterator<Item = &UnusedCell> {
    part.rows.iter().flat_map(|row| &row.cells)
}

/// The printout and the files know a lay's number, and not those of its plies.
fn sheets(report: &Report, places: &[CopiesOnSheet]) -> String {
    let lays = Vec::from_iter(places.iter().filter_map(|place| report.sheets[place.sheet - 1].lay).dedup());
    match lays.is_empty() {
        true => words::ranges(&Vec::from_iter(places.iter().map(|place| place.sheet))),
        false => format!("lay {}", words::ranges(&lays)),
    }
}

pub fn write_parts_csv(report: &Report, form: CsvForm, out: &mut dyn Write) -> io::Result<()> {
    let others = OtherColumns::new(&report.parts);
    let headings = others.header().map(|heading| form.text(heading));
    let mut writer = form.writer(PARTS_HEADER.split(',').map(String::from).chain(headings), out)?;
    let bill = Bill::new(report);
    let money = |cents: Option<Cents>| cents.map(|cents| form.decimal(cents)).unwrap_or_default();
    for ((index, part), places) in report.parts.iter().enumerate().zip(report.whereabouts()) {
        let amounts = bill.of([index]);
        let mut row = vec![
            (index + 1).to_string(),
            form.text_or_count(&part.name),
            form.text_or_count(part.order.as_deref().unwrap_or_default()),
            part.due.clone().unwrap_or_default(),
            form.text(part.material.name.as_deref().unwrap_or_default()),
            form.number(part.material.thickness, 4),
            part.quantity.to_string(),
            (part.placed - part.filler).to_string(),
            part.filler.to_string(),
            part.missing().to_string(),
            form.text_or_count(&sheets(report, &places)),
            form.number(Some(part.size[0]), 4),
            form.number(Some(part.size[1]), 4),
            report.units.symbol().into(),
            form.number(part.weight, 4),
            form.number(part.shares.machine_seconds.map(|seconds| seconds * part.placed as f64), 1),
            money(amounts.material),
            money(amounts.machine),
            form.number(part.shares.unit_cost, 4),
            money(amounts.total),
            form.text(&part.source),
        ];
        row.extend(others.row(part).iter().map(|text| form.text_or_count(text)));
        writer.write_record(row)?;
    }
    writer.flush()
}
