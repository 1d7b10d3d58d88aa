//! Accounts for the rows that have no drawing of their own, with one finding for each kind.

use super::catalogue::Catalogue;
use super::cells;
use super::guesses::missing_columns;
use super::kinds::RowKind;
use super::meanings::RowReading;
use super::naming::Naming;
use super::row_asker::propose_rows;
use super::section::{Section, capitalised, taken};
use crate::decision::{Ledger, Proposal};
use crate::finding::Code;
use crate::order::inquiry::Asker;

const AMBIGUOUS: Code = Code::error("row-ambiguous");
pub const NO_DRAWING: Code = Code::error("row-without-drawing");
const AS_RECTANGLE: Code = Code::doubt("row-as-rectangle");
pub const UNCLEAR: Code = Code::doubt("row-unclear");
const NOT_CUT: Code = Code::note("rows-not-cut");

/// A finding gives the numbers of all its rows, and the names of so many.
const MOST_NAMES: usize = 12;
/// So many drawings are offered for one row, and for so many rows the nearest drawing is.
const MOST_OFFERS: usize = 4;

pub struct Leftovers<'a> {
    pub section: &'a Section<'a>,
    pub catalogue: &'a Catalogue<'a>,
    pub namings: &'a [Naming<'a>],
    pub kinds: &'a [RowKind],
    pub keys: &'a [String],
}

impl Leftovers<'_> {
    pub fn account(&self, asker: &mut Asker) {
        let section = self.section;
        self.rows(RowKind::Ambiguous).into_iter().for_each(|row| self.refuse_ambiguous(row, asker));
        self.refuse_unmatched(asker);
        let unclear = self.rows(RowKind::Unclear);
        if !unclear.is_empty() {
            let message =
                format!("what has no drawing, and no name or no quantity, was not used: {}", self.listed(&unclear));
            let doubt = section.finding(UNCLEAR, message).with_cure("complete each row, or remove it");
            let proposals = [taken(self.not_cut(&asker.ledger, &unclear))];
            asker.ask(doubt, proposals.into());
        }
        let not_cut = self.rows(RowKind::NotCut);
        if !not_cut.is_empty() {
            let what = "assemblies, parts that are bought, printed or turned, and rows that are switched off";
            asker.findings.push(section.finding(NOT_CUT, format!("{what} are not cut: {}", self.listed(&not_cut))));
        }
    }

    /// For rows that are cut as rectangles although other rows have drawings, or although they name another shape.
    pub fn doubt_rectangles(&self, rows: &[usize], asker: &mut Asker) {
        if rows.is_empty() {
            return;
        }
        let message = format!("what has a size and no drawing was cut as a rectangle: {}", self.listed(rows));
        let doubt = self
            .section
            .finding(AS_RECTANGLE, message)
            .with_cure("add the drawings, or put rectangles in a list of their own");
        let label = format!("Cut a rectangle for {}", self.section.row_numbers(rows.iter().copied()));
        let rectangles =
            propose_rows(&asker.ledger, rows.iter().map(|&row| &self.keys[row]), &RowReading::Rectangle, &label);
        let proposals = vec![taken(rectangles), self.not_cut(&asker.ledger, rows)];
        asker.ask(doubt, proposals);
    }

    fn refuse_ambiguous(&self, row: usize, asker: &mut Asker) {
        let Naming { name, drawings, .. } = &self.namings[row];
        let number = self.section.rows[row].number;
        let first = self.catalogue.name(drawings[0]);
        let refusal = match drawings.get(1).map(|second| self.catalogue.name(*second)) {
            Some(second) => {
                (self.section.finding(AMBIGUOUS, format!("row {number}: \"{name}\" could be {first} or {second}")))
                    .with_cure("write the name in full, or remove a drawing")
            }
            None => {
                let message =
                    format!("row {number}: several parts are called \"{name}\", and {first} could be any of them");
                self.section.finding(AMBIGUOUS, message).with_cure("put the part number in the drawing's name")
            }
        };
        let offers = drawings
            .iter()
            .take(MOST_OFFERS)
            .map(|&drawing| self.means(&asker.ledger, row, self.catalogue.name(drawing)));
        let proposals = offers.chain([self.not_cut(&asker.ledger, &[row])]).collect();
        asker.ask(refusal, proposals);
    }

    fn refuse_unmatched(&self, asker: &mut Asker) {
        let mut rows = self.rows(RowKind::Unmatched);
        rows.retain(|&row| {
            let Err(error) = cells::refuse_error("name", self.namings[row].name) else { return true };
            let refusal = error.reworded(|message| format!("row {}: {message}", self.section.rows[row].number));
            asker.ask(refusal.in_file(self.section.list), vec![self.not_cut(&asker.ledger, &[row])]);
            false
        });
        if rows.is_empty() {
            return;
        }
        let is_free = |name: &&str| {
            !self.namings.iter().flat_map(|naming| &naming.drawings).any(|&taken| self.catalogue.name(taken) == *name)
        };
        let nearest = |&row: &usize| Some((row, self.catalogue.near(self.namings[row].name).filter(is_free)?));
        let near: Vec<_> = rows.iter().take(MOST_NAMES).filter_map(nearest).take(MOST_OFFERS).collect();
        let hint =
            near.first().map(|(row, drawing)| format!("; the nearest to \"{}\" is {drawing}", self.namings[*row].name));
        let message = format!("the job has no drawing for {}{}", self.listed(&rows), hint.unwrap_or_default());
        let refusal =
            self.section.finding(NO_DRAWING, message).with_cure("add the drawings, or answer that they are not cut");
        let mut proposals: Vec<_> =
            near.iter().map(|(row, drawing)| self.means(&asker.ledger, *row, drawing)).collect();
        if !self.kinds.iter().any(|kind| kind.is_part()) {
            let guesses = missing_columns(self.section, self.catalogue);
            proposals.extend(guesses.iter().map(|guess| self.section.propose_columns(&asker.ledger, guess)));
        }
        proposals.push(self.not_cut(&asker.ledger, &rows));
        asker.ask(refusal, proposals);
    }

    fn rows(&self, kind: RowKind) -> Vec<usize> {
        (0..self.kinds.len()).filter(|&row| self.kinds[row] == kind).collect()
    }

    /// Such as `rows 4–5 ("Lid", "Foot")`.
    fn listed(&self, rows: &[usize]) -> String {
        let name = |&row: &usize| match self.namings[row].name {
            "" => format!("\"{}\"", self.section.rows[row].text()),
            name => format!("\"{}\"", name.replace('\n', " ")),
        };
        let more = (rows.len() > MOST_NAMES).then(|| format!("and {} more", rows.len() - MOST_NAMES));
        let names = Vec::from_iter(rows.iter().take(MOST_NAMES).map(name).chain(more)).join(", ");
        format!("{} ({names})", self.section.row_numbers(rows.iter().copied()))
    }

    fn not_cut(&self, ledger: &Ledger, rows: &[usize]) -> Proposal {
        let label = match rows.len() {
            1 => format!("{} is not cut", capitalised(&self.listed(rows))),
            count => format!("These {count} rows are not cut"),
        };
        propose_rows(ledger, rows.iter().map(|&row| &self.keys[row]), &RowReading::NotCut, &label)
    }

    fn means(&self, ledger: &Ledger, row: usize, drawing: &str) -> Proposal {
        let label = format!("{} is {drawing}", capitalised(&self.listed(&[row])));
        propose_rows(ledger, [&self.keys[row]], &RowReading::Drawing(drawing.into()), &label)
    }
}
