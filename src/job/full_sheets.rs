//! Leaves out thin sheets that can wait, for a job that asks for full sheets only.

use jiff::civil::{Date, Weekday};

use super::Batch;
use crate::finding::{Code, Finding};
use crate::nest::{self, Layout, LeftOut, NestError, Reason, Sheet, StockForm};
use crate::words::{self, counted};

const THIN_SHEET: Code = Code::note("thin-sheet");

/// A sheet is thin if less than this share of its length is used.
const THIN_SHARE: f64 = 0.75;
/// A part is urgent if it is due within this many days from Monday to Friday.
const URGENT_WORKING_DAYS: usize = 2;

/// Whether a job is called something like `Monday, full sheets`. That is how an operator asks without settings.
pub fn name_asks_for_full_sheets(job: &str) -> bool {
    let job = job.to_lowercase();
    let words = Vec::from_iter(job.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty()));
    words.windows(2).any(|pair| pair == ["full", "sheets"])
}

/// Leaves out the thin last sheet of each batch that `wants_full_sheets`, unless it holds something urgent. A job
/// that would be left with no sheet keeps them all.
pub fn hold_thin_sheets(
    batches: &mut [Batch],
    wants_full_sheets: &[bool],
    today: Date,
    findings: &mut Vec<Finding>,
) -> Result<(), NestError> {
    let sheets: usize = batches.iter().map(|batch| batch.outcome.layout.layout().sheets.len()).sum();
    let mut waiting = Vec::new();
    for (batch, _) in batches.iter_mut().zip(wants_full_sheets).filter(|(_, wants)| **wants) {
        let Some(thin) = ThinSheet::of(batch) else { continue };
        match thin.urgent_part(batch, today) {
            Some(part) => findings.push(thin.note(&format!("is to be cut all the same, as {part} on it is urgent"))),
            None => waiting.push((batch, thin)),
        }
    }
    let is_all = waiting.len() == sheets;
    for (batch, thin) in waiting {
        if is_all {
            let note = thin.note("is in this result all the same, as the job has no full sheet");
            findings.push(note.with_cure("to let it wait, drop this result in one folder with the next orders"));
        } else {
            let copies = counted(thin.hold(batch)?, "part");
            let note = thin.note(&format!("was held back with its {copies}, as only full sheets are wanted"));
            findings.push(note.with_cure("drop rest in one folder with the next orders"));
        }
    }
    Ok(())
}

struct ThinSheet {
    index: usize,
    /// In words, as the subject of a sentence.
    subject: String,
}

impl ThinSheet {
    /// A remnant is never thin: it is paid for, and on the rack to be used up. Nor is a sheet that fills the stock, or
    /// that holds pieces of garments, which must stay together.
    fn of(batch: &Batch) -> Option<Self> {
        let checked = &batch.outcome.layout;
        let index = checked.offcut_sheet();
        let sheet = checked.layout().sheets.get(index)?;
        let StockForm::Sheet { length, .. } = batch.problem.stocks[sheet.stock].form else { return None };
        let used = checked.measures()[index].used_length / length;
        let fills = sheet.placements.iter().any(|copy| batch.parts[copy.part].fills);
        let material = batch.material.name.as_ref().map(|name| format!(" of {name}")).unwrap_or_default();
        let subject = format!("a sheet{material} that uses {} of its length", words::percent(used));
        (used < THIN_SHARE && !fills && batch.problem.laying.garments.is_empty()).then_some(Self { index, subject })
    }

    fn note(&self, predicate: &str) -> Finding {
        Finding::new(THIN_SHEET, format!("{} {predicate}", self.subject))
    }

    /// The ordered copies that would lack a place without this sheet, which its filler copies would not.
    fn ordered(&self, batch: &Batch) -> Vec<LeftOut> {
        let layout = batch.outcome.layout.layout();
        let mut missing = Vec::from_iter(batch.problem.parts.iter().map(|part| part.quantity));
        layout.left_out.iter().for_each(|left| missing[left.part] -= left.count);
        let others = layout.sheets.iter().enumerate().filter(|&(index, _)| index != self.index);
        for copy in others.flat_map(|(_, sheet)| &sheet.placements) {
            missing[copy.part] = missing[copy.part].saturating_sub(1);
        }
        let missing = missing.into_iter().enumerate().filter(|&(_, count)| count > 0);
        missing.map(|(part, count)| LeftOut { part, count, reason: Reason::HeldBack }).collect()
    }

    /// The name of a part on it that cannot wait.
    fn urgent_part<'b>(&self, batch: &'b Batch, today: Date) -> Option<&'b str> {
        let latest = last_urgent_day(today);
        let is_urgent = |&part: &usize| {
            batch.problem.parts[part].priority > 0 || batch.parts[part].due.is_some_and(|due| due <= latest)
        };
        let part = self.ordered(batch).into_iter().map(|left| left.part).find(is_urgent)?;
        Some(&batch.parts[part].part.name)
    }

    /// Takes it out of the layout, and returns how many copies that leaves out.
    fn hold(&self, batch: &mut Batch) -> Result<usize, NestError> {
        let held = self.ordered(batch);
        let copies = held.iter().map(|left| left.count).sum();
        let Layout { sheets, left_out } = batch.outcome.layout.layout();
        let sheets: Vec<Sheet> = [&sheets[..self.index], &sheets[self.index + 1..]].concat();
        let layout = Layout { sheets, left_out: [left_out.clone(), held].concat() };
        batch.outcome.layout = nest::check(&batch.problem, layout).map_err(NestError::NoValidLayout)?;
        Ok(copies)
    }
}

fn last_urgent_day(today: Date) -> Date {
    let days = std::iter::successors(today.tomorrow().ok(), |day| day.tomorrow().ok());
    let mut working_days = days.filter(|day| !matches!(day.weekday(), Weekday::Saturday | Weekday::Sunday));
    working_days.nth(URGENT_WORKING_DAYS - 1).unwrap_or(Date::MAX)
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    #[test]
    fn a_weekend_does_not_count_towards_the_urgent_days() {
        assert_eq!(last_urgent_day(date(2031, 3, 3)), date(2031, 3, 5));
        assert_eq!(last_urgent_day(date(2031, 3, 7)), date(2031, 3, 11));
    }

    #[test]
    fn only_the_two_words_in_a_name_ask_for_full_sheets() {
        assert!(["Full Sheets", "monday_full-sheets (2)"].into_iter().all(name_asks_for_full_sheets));
        assert!(!["full sheet sign", "half-full worksheets"].into_iter().any(name_asks_for_full_sheets));
    }
}
