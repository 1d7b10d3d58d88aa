//! Parts that are no garments, on a strip that is cut one table's length at a time.

use itertools::Itertools;

use super::markers::{Marker, without_parts};
use super::schedule::Schedule;
use crate::nest::{Layout, NestError, Outcome, PartDemand, Problem, Progress, Sheet, Stock, StockForm, check, solve};

/// The share of the time in which the parts are shared out among the lengths. The rest shortens each of those.
const SHARING_OUT: f64 = 0.7;

/// Nests on sheets as long as the table. A sheet costs the same however full it is, but a strip does not, so each
/// pattern is then nested again on its strip.
pub fn solve_on_table(
    problem: &Problem,
    schedule: &Schedule,
    progress: &(dyn Fn(Progress) + Sync),
) -> Result<Outcome, NestError> {
    let length = problem.laying.max_length.unwrap_or(f64::INFINITY);
    let as_sheet = |stock: &Stock| match stock.form {
        StockForm::Strip { width } => Stock { form: StockForm::Sheet { length, width }, ..stock.clone() },
        _ => stock.clone(),
    };
    let bare = without_parts(problem);
    let stocks = problem.stocks.iter().map(as_sheet).collect();
    let on_sheets = Problem { parts: problem.parts.clone(), stocks, ..bare.clone() };
    let show = |now: Progress| progress(Progress { spent: SHARING_OUT * now.spent, ..now });
    let outcome = solve(&on_sheets, &schedule.next(SHARING_OUT), &show)?;

    let Layout { sheets, left_out } = outcome.layout.layout().clone();
    let is_strip = |sheet: &Sheet| matches!(problem.stocks[sheet.stock].form, StockForm::Strip { .. });
    let patterns = Vec::from_iter(sheets.chunk_by(|one, next| one == next));
    let mut shortened = Vec::new();
    for (index, equal) in patterns.iter().enumerate() {
        let mut sheet = equal[0].clone();
        if is_strip(&sheet) && schedule.spent() < 1.0 {
            let options = schedule.next((1.0 - schedule.spent()) / (patterns.len() - index) as f64);
            let counts = sheet.placements.iter().map(|placement| placement.part).sorted().dedup_with_count();
            let demand =
                |(quantity, part): (usize, usize)| (part, PartDemand { quantity, ..problem.parts[part].clone() });
            let marker = Marker::nest(&bare, sheet.stock, counts.map(demand).collect(), &options)?;
            if marker.length < outcome.layout.measures()[shortened.len()].used_length {
                sheet = marker.sheet;
            }
        }
        shortened.extend(std::iter::repeat_n(sheet, equal.len()));
    }
    let layout = check(problem, Layout { sheets: shortened, left_out }).map_err(NestError::NoValidLayout)?;
    Ok(Outcome { layout, ..outcome })
}
