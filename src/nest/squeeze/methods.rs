//! The methods of `squeeze`, and which of them a job gets. A new method is one more entry in [`METHODS`].

use std::fmt;

use super::any_angle::{self, shaped};
use super::improve::improve_and_release;
use super::workers::Workers;
use super::{batches, other_stock, repeats};
use crate::nest::budget::Budget;
use crate::nest::rectangles::{self, Suitability};
use crate::nest::stage::Search;
use crate::nest::{discs, jigsaw, plain};

/// Whatever the other methods claim, the one with the [`Share::Rest`] keeps this share of the time.
const LEAST_REST: f64 = 0.05;

pub struct Method {
    /// What the log and the report call it.
    pub name: &'static str,
    /// The share of the time that it deserves on this job, if any. The search holds first fit's plan.
    claim: fn(&Search) -> Option<Share>,
    /// Offers plans to the search until the budget is spent, or returns early.
    pub run: fn(&mut Search, &mut Workers, Budget),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Share {
    /// At most this share of the whole time.
    UpTo(f64),
    /// What the other methods leave. Only the first method that claims it runs.
    Rest,
    /// What the earlier methods leave. No later method runs.
    All,
}

/// In the order in which they run.
static METHODS: [Method; 12] = [
    Method {
        name: "columns",
        claim: |_| Some(Share::UpTo(0.02)),
        run: |search, _, budget| plain::columns(search, budget),
    },
    Method {
        name: "fewer-choices",
        claim: |search| plain::has_choices(search.model).then_some(Share::UpTo(0.04)),
        run: |search, _, budget| plain::with_fewer_choices(search, budget),
    },
    Method {
        name: "rectangles",
        claim: |search| match rectangles::suitability(search.model)? {
            Suitability::Whole => Some(Share::All),
            Suitability::Partial(share) => Some(Share::UpTo(share)),
        },
        run: |search, _, budget| rectangles::run(search, budget),
    },
    Method {
        name: "jigsaw",
        claim: |search| jigsaw::suits(search.model, search.best()).then_some(Share::UpTo(0.2)),
        run: |search, _, budget| jigsaw::run(search, budget),
    },
    Method {
        name: "lattices",
        claim: |search| {
            let share = if search.model.parts.len() == 1 { 0.17 } else { 0.04 };
            repeats::has_lattices(search.model).then_some(Share::UpTo(share))
        },
        run: |search, _, budget| repeats::lay_lattices(search, budget),
    },
    Method {
        name: "stock-mix",
        claim: |search| repeats::has_patterns_to_mix(search.model, search.best()).then_some(Share::UpTo(0.07)),
        run: |search, _, budget| repeats::mix_patterns(search, budget),
    },
    Method {
        name: "repeats",
        claim: |search| repeats::pays_to_repeat(search.model, search.best()).then_some(Share::Rest),
        run: repeats::repeat_patterns,
    },
    Method {
        name: "batches",
        // On sheets the rest goes to exchanges between them.
        claim: |search| search.is_in_batches.then_some(Share::UpTo(if search.model.has_strip() { 0.95 } else { 0.7 })),
        run: batches::nest_in_batches,
    },
    Method {
        name: "other-stock",
        claim: |search| {
            let suits = other_stock::has_choice(search.model)
                && !repeats::pays_to_repeat(search.model, search.best())
                && !shaped::suits(search.model, search.best());
            suits.then_some(Share::UpTo(0.3))
        },
        run: other_stock::try_alternatives,
    },
    Method { name: "shrink", claim: |_| Some(Share::Rest), run: improve_and_release },
    Method {
        name: "any-angle",
        // A plain sheet has square corners, which square parts suit.
        claim: |search| {
            let is_shaped =
                search.best().sheets.iter().any(|sheet| search.model.stocks[sheet.stock].clear_room.is_none());
            let suits = is_shaped || !repeats::pays_to_repeat(search.model, search.best());
            (suits && search.model.has_slants()).then_some(Share::UpTo(if is_shaped { 0.75 } else { 0.35 }))
        },
        run: any_angle::run,
    },
    Method {
        name: "discs",
        // Only the general search moves discs between sheets.
        claim: |search| {
            let share = if search.best().sheets.len() == 1 { 0.7 } else { 0.25 };
            discs::suits(search.model, search.best()).then_some(Share::UpTo(share))
        },
        run: |search, _, budget| discs::run(search, budget),
    },
];

/// A method that a job gets.
#[derive(Clone, Copy)]
pub struct Turn {
    pub method: &'static Method,
    pub share: Share,
}

/// The methods for a job, in their order. Exactly one of them gets the rest of the time.
pub fn methods(search: &Search) -> Vec<Turn> {
    let mut turns: Vec<Turn> = Vec::new();
    for method in &METHODS {
        let is_rest_taken = turns.iter().any(|turn| turn.share == Share::Rest);
        match (method.claim)(search) {
            Some(share @ Share::UpTo(_)) => turns.push(Turn { method, share }),
            Some(share) if !is_rest_taken => {
                turns.push(Turn { method, share });
                if share == Share::All {
                    break;
                }
            }
            _ => {}
        }
    }
    let scale = ((1.0 - LEAST_REST) / claimed(&turns)).min(1.0);
    for turn in &mut turns {
        if let Share::UpTo(share) = &mut turn.share {
            *share *= scale;
        }
    }
    turns
}

/// The share of the time that must be kept for these turns.
pub fn claimed(turns: &[Turn]) -> f64 {
    turns.iter().map(|turn| if let Share::UpTo(share) = turn.share { share } else { 0.0 }).sum()
}

impl fmt::Debug for Turn {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.share {
            Share::UpTo(share) => write!(formatter, "{} (up to {:.0}%)", self.method.name, 100.0 * share),
            Share::Rest | Share::All => write!(formatter, "{} (the rest)", self.method.name),
        }
    }
}
