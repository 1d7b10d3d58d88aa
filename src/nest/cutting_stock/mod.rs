//! Chooses patterns and how often to cut each: the cutting-stock problem of Gilmore and Gomory.
//!
//! A [`Pool`] keeps the patterns that any search has met, as counts of parts. It knows no geometry. A linear program
//! covers the [`Demand`] with the cheapest sheets from the pool, and its duals give each part a value. A sheet whose
//! parts are worth more than its stock improves the program, so a search for valuable sheets feeds the pool. At the
//! end, fractions of sheets are rounded to whole [`Repeat`]s. A [`Schedule`] runs all that for rectangles and for saws.

mod cover;
mod pool;
mod relaxation;
mod rounding;
mod schedule;
mod simplex;
#[cfg(test)]
mod tests;

pub use pool::{CountedPattern, Demand, Pool};
pub use relaxation::{LEAST_SHARE, MOST_PARTS, Relaxation};
pub use rounding::Repeat;
pub use schedule::{CuttingPlan, DiveTerms, LEAST_SHEETS_FOR_PROGRAM, Pace, Program, Schedule, SheetSearches};
