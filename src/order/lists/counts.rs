//! A row's quantity, multiplied by those of its assemblies.

use super::assemblies::Assemblies;
use super::catalogue::Catalogue;
use super::cells::{self, Mark};
use super::entry::ListEntry;
use super::guesses::missing_columns;
use super::headings::Heading;
use super::naming::Naming;
use super::row_asker::RowAsker;
use super::section::{ColumnIs, Section, taken};
use crate::finding::{Code, Finding};
use crate::order::inquiry::{Asker, offer};

const NO_QUANTITY: Code = Code::doubt("quantity-missing");
pub const TWO_QUANTITIES: Code = Code::doubt("two-quantity-columns");

/// Starts of the words that head a quantity in which the assemblies are counted already.
const TOTALS: [&str; 5] = ["total", "gesamt", "ext", "rolled", "overall"];

pub struct Counts<'a> {
    section: &'a Section<'a>,
    assemblies: &'a Assemblies,
    namings: &'a [Naming<'a>],
    column: Option<usize>,
    sum: usize,
    mark: Option<Mark>,
}

impl<'a> Counts<'a> {
    pub fn new(
        section: &'a Section<'a>,
        assemblies: &'a Assemblies,
        namings: &'a [Naming<'a>],
        mark: Option<Mark>,
    ) -> Self {
        let column = section.columns.first(Heading::Quantity);
        let quantities = section.rows.iter().filter_map(|row| cells::quantity(row.under(column)).ok());
        Self { section, assemblies, namings, column, mark, sum: quantities.fold(0, usize::saturating_add) }
    }

    /// Fills in the entry's quantity, and where it came from.
    pub fn count(&self, row: usize, entry: ListEntry, asker: &mut RowAsker) -> Result<ListEntry, Finding> {
        let Some(column) = self.column else { return Ok(entry) };
        let Some(own) = self.own(row, column)? else {
            let doubt = Finding::new(NO_QUANTITY, "the quantity is empty, so it comes from the file's name, or is 1");
            let named = offer(None, "named", format!("Cut {} as often as its name says, or once", asker.place));
            let none = offer(Some(0), "none", format!("Cut none of {}", asker.place));
            let quantity = asker.choose(doubt.with_cure("fill it in"), "empty", named, vec![none]);
            return Ok(ListEntry { quantity, ..entry });
        };
        let mut quantity = own;
        let mut factors = String::new();
        let beside = |heading| self.section.columns.first(heading).map(|column| self.own(row, column)).transpose();
        if let Some(sets) = beside(Heading::Multiplier)?.flatten() {
            quantity = quantity.saturating_mul(sets);
            factors += &format!(" × {sets} sets");
        }
        if self.assemblies.orphans.contains(&row) {
            let item = self.section.rows[row].under(self.assemblies.column);
            let doubt = Finding::new(
                NO_QUANTITY,
                format!("the assembly of item {item} is not in the list, and was counted once"),
            );
            let once = offer((), "once", format!("The assembly of item {item} is needed once"));
            asker.choose(doubt.with_cure("add its row, and store item numbers as text"), item, once, Vec::new());
        }
        for above in self.multipliers(row, column) {
            let name = self.namings[above].name;
            let number = self.section.rows[above].number;
            let of_assembly = |message: &str| format!("in its assembly in row {number}, {message}");
            let mut factor = self.own(above, column).map_err(|refusal| refusal.reworded(of_assembly))?;
            // The product itself often heads its list without a quantity.
            if factor.is_none() && above > 0 {
                let doubt = Finding::new(NO_QUANTITY, of_assembly("the quantity is empty, and was taken as 1"));
                let once = offer(1, "once", format!("The assembly {name} is needed once"));
                let none = offer(0, "none", format!("The assembly {name} is not needed"));
                factor = Some(asker.choose_for_all_rows(doubt.with_cure("fill it in"), name, once, vec![none]));
            }
            if let Some(factor) = factor.filter(|factor| *factor != 1) {
                quantity = quantity.saturating_mul(factor);
                factors += &format!(" × {factor} of {name} (row {number})");
            }
        }
        if let Some(spares) = beside(Heading::Addition)?.flatten() {
            quantity = quantity.saturating_add(spares);
            factors += &format!(" + {spares} spare");
        }
        let place = format!(
            "{}, row {}, {}",
            self.section.list,
            self.section.rows[row].number,
            self.section.column_name(column)
        );
        let quantity_from = if factors.is_empty() { place } else { format!("{place}: {own}{factors}") };
        Ok(ListEntry { quantity: Some(quantity), quantity_from, ..entry })
    }

    /// Whether the row's quantity is the sum of all the others.
    pub fn is_sum(&self, row: usize) -> bool {
        cells::quantity(self.section.rows[row].under(self.column)).is_ok_and(|own| own.saturating_mul(2) == self.sum)
    }

    /// Doubts a list with no column of quantities, or with two. `parts` are the rows that order something.
    pub fn doubt_columns(&self, parts: &[usize], catalogue: &Catalogue, asker: &mut Asker) {
        let section = self.section;
        let Some(used) = self.column else {
            if !parts.is_empty() {
                let message = "has no Quantity column, so quantities come from the file names, or are 1";
                let guesses = missing_columns(section, catalogue)
                    .into_iter()
                    .flatten()
                    .filter(|guess| guess.1 == Heading::Quantity);
                let others = guesses.map(|guess| section.propose_columns(&asker.ledger, &[guess])).collect();
                let doubt = section.finding(NO_QUANTITY, message).with_cure("head one column Quantity");
                asker.confirm_or(doubt, "no column", "The list gives no quantities", others);
            }
            return;
        };
        let differs = |&other: &usize| {
            parts
                .iter()
                .any(|&row| self.product(row, other).is_some_and(|count| Some(count) != self.product(row, used)))
        };
        let others: Vec<_> = section.columns.all(Heading::Quantity).into_iter().skip(1).filter(differs).collect();
        let Some(&other) = others.first() else { return };
        let [one, other] = [used, other].map(|column| section.column_name(column));
        let doubt =
            section.finding(TWO_QUANTITIES, format!("the quantities are those of {one}, but {other} gives others"));
        let propose = |column| section.propose_columns(&asker.ledger, &[ColumnIs(column, Heading::Quantity)]);
        let proposals = [taken(propose(used))].into_iter().chain(others.into_iter().map(propose)).collect();
        asker.ask(doubt.with_cure("remove the column that is not meant"), proposals);
    }

    fn product(&self, row: usize, column: usize) -> Option<usize> {
        let factors = self.multipliers(row, column).filter_map(|above| self.own(above, column).ok()?);
        Some(factors.fold(self.own(row, column).ok()??, usize::saturating_mul))
    }

    fn multipliers(&self, row: usize, column: usize) -> impl Iterator<Item = usize> {
        let is_total = self
            .section
            .heading_words(column)
            .split(' ')
            .any(|word| TOTALS.iter().any(|total| word.starts_with(total)));
        self.assemblies.above(row).filter(move |_| !is_total)
    }

    fn own(&self, row: usize, column: usize) -> Result<Option<usize>, Finding> {
        let cell = self.section.rows[row].cell(column);
        cells::refuse_error("quantity", cell)?;
        // SolidWorks writes a dash for a part that a configuration lacks.
        Some(if cell == "-" { "0" } else { cell })
            .filter(|cell| !cell.is_empty())
            .map(|cell| cells::marked_quantity(cell, self.mark))
            .transpose()
    }
}
