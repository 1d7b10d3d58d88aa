//! Asks about single rows, and follows what was answered about them.

use super::catalogue::Catalogue;
use super::cells::{Mark, TWO_WAYS};
use super::headings::Heading;
use super::meanings::{ROW, RowReading};
use super::naming::{Naming, is_counter};
use super::section::Section;
use super::sizes::WrittenSize;
use super::table::ListRow;
use crate::decision::{Ledger, Proposal, Subject};
use crate::finding::Finding;
use crate::order::inquiry::{Asker, Offer};

/// The question what the point or the comma of `1.200` is.
const MARK: &str = "mark";
const MARKS: [(Mark, &str, &str); 2] = [
    (Mark::Thousands, "thousands", "Figures such as 1.200 and 1,200 mean 1200"),
    (Mark::Decimal, "decimal", "Figures such as 1.200 and 1,200 mean 1.2"),
];

pub fn answered_mark(ledger: &mut Ledger) -> Option<Mark> {
    let reading = ledger.answer(MARK, &Subject::default())?;
    MARKS.into_iter().find(|(_, name, _)| *name == reading).map(|(mark, ..)| mark)
}

/// What answers know each row by: its names, and the drawing that it found or else its size. Its number and its quantity
/// change from order to order. "Not cut" for a row with no drawing must not reach a later row that has one.
pub fn row_keys(section: &Section, namings: &[Naming], catalogue: &Catalogue) -> Vec<String> {
    let is_named = |column: &usize| match section.columns.heading(*column) {
        Some(Heading::File | Heading::Name | Heading::Document) => true,
        Some(Heading::Item) => !is_counter(section, *column),
        _ => false,
    };
    let columns: Vec<_> = (0..section.width()).filter(is_named).collect();
    let key = |(row, naming): (&&ListRow, &Naming)| {
        let mut words: Vec<_> = columns.iter().map(|&column| row.cell(column).to_owned()).collect();
        match naming.drawings.first() {
            Some(&drawing) => words.push(format!("= {}", catalogue.name(drawing))),
            None => words.extend(WrittenSize::of(section, row).map(|size| size.sides.join(" x "))),
        }
        words.retain(|word| !word.is_empty());
        if words.is_empty() { row.text() } else { words.join(" | ") }
    };
    section.rows.iter().zip(namings).map(key).collect()
}

pub fn propose_rows<'a>(
    ledger: &Ledger,
    keys: impl IntoIterator<Item = &'a String>,
    reading: &RowReading,
    label: &str,
) -> Proposal {
    ledger.propose(ROW, keys.into_iter().map(Subject::named).collect(), &reading.name(), label)
}

/// Gives each finding about one row its place.
pub struct RowAsker<'a> {
    pub asker: &'a mut Asker,
    pub key: &'a String,
    /// The row's drawing, or its list.
    pub file: &'a str,
    /// Such as "bom.csv, row 4".
    pub place: String,
}

impl RowAsker<'_> {
    fn placed(&self, finding: Finding) -> Finding {
        finding.reworded(|message| format!("{}: {message}", self.place)).in_file(self.file)
    }

    /// `evidence` is the text that raised the doubt.
    pub fn choose<T>(&mut self, doubt: Finding, evidence: &str, taken: Offer<T>, others: Vec<Offer<T>>) -> T {
        self.asker.choose(self.placed(doubt), &format!("{}: {evidence}", self.key), taken, others)
    }

    /// For a word whose meaning is the same in every row.
    pub fn choose_for_all_rows<T>(&mut self, doubt: Finding, cell: &str, taken: Offer<T>, others: Vec<Offer<T>>) -> T {
        self.asker.choose(self.placed(doubt), cell, taken, others)
    }

    pub fn propose(&self, reading: &RowReading, label: &str) -> Proposal {
        propose_rows(&self.asker.ledger, [self.key], reading, label)
    }

    pub fn ask(&mut self, finding: Finding, proposals: Vec<Proposal>) {
        self.asker.ask(self.placed(finding), proposals);
    }

    pub fn refuse(&mut self, refusal: Finding) {
        let marks = MARKS.iter().filter(|_| refusal.message().ends_with(TWO_WAYS));
        let marks =
            marks.map(|(_, name, label)| self.asker.ledger.propose(MARK, vec![Subject::default()], name, label));
        let proposals =
            marks.chain([self.propose(&RowReading::NotCut, &format!("Do not cut {}", self.place))]).collect();
        self.ask(refusal, proposals);
    }
}
