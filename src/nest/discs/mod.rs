//! Nests flanges, washers and blanks as true circles, which lose nothing to polygons and relax all at once.
//!
//! Its layouts are closer than the nested polygons allow, so no step that presses polygons can follow it.

mod descent;
mod energy;
mod hopping;
mod moves;
mod sheet;

use std::cmp::Reverse;

use rand::prelude::*;
use rayon::prelude::*;

use self::energy::{Coordinates, length};
use self::hopping::Hopper;
use self::sheet::{Disc, DiscSheet, radius};
use super::budget::Budget;
use super::model::{Model, PlacedCopy};
use super::plan::{Pattern, Plan};
use super::stage::Search;
use crate::geometry::Point;

/// Every hop relaxes a whole sheet, so with more discs than this there are too few hops to gain.
const MOST_DISCS: usize = 500;
/// The share of the time for adding discs to full sheets, where the last sheet can be shortened afterwards.
const ADDING_SHARE: f64 = 0.7;
/// An attempt to add a disc gets at least this share of the time for adding.
const LEAST_ATTEMPT_SHARE: f64 = 0.1;

/// Whether every ordered part is a disc, and the plan has a sheet to rearrange.
pub fn suits(model: &Model, plan: &Plan) -> bool {
    plan.sheets.iter().any(|sheet| is_open(model, sheet)) && are_all_discs(model)
}

/// Whether this method has the last word on a sheet.
pub fn takes(model: &Model, sheet: &Pattern) -> bool {
    is_open(model, sheet) && are_all_discs(model)
}

fn is_open(model: &Model, sheet: &Pattern) -> bool {
    sheet.copies.len() <= MOST_DISCS && model.stocks[sheet.stock].obstacles.is_empty()
}

fn are_all_discs(model: &Model) -> bool {
    let mut ordered = model.parts.iter().zip(&model.problem.parts).filter(|(_, demand)| demand.quantity > 0);
    ordered.all(|(part, _)| part.orientations.clone().all(|orientation| radius(model, orientation).is_some()))
}

pub fn run(search: &mut Search, budget: Budget) {
    let is_short = !search.best().is_complete(search.model);
    add_discs(search, budget.portion(if is_short { 1.0 } else { ADDING_SHARE }));
    shorten_last(search, budget.portion(1.0));
}

/// Tries one more disc on each pattern in turn: one that is left out, or else one from the last sheet.
fn add_discs(search: &mut Search, budget: Budget) {
    let model = search.model;
    let mut hopeless = 0;
    for turn in 0.. {
        let mut plan = search.best().clone();
        let takers = plan.sheets.len().saturating_sub(usize::from(plan.is_complete(model)));
        let firsts: Vec<_> = (0..takers).filter(|&at| at == 0 || plan.sheets[at] != plan.sheets[at - 1]).collect();
        if hopeless >= firsts.len() || budget.is_spent() {
            return;
        }
        let first = firsts[turn % firsts.len()];
        let attempt = budget.next(budget.seconds() * (1.0 / firsts.len() as f64).max(LEAST_ATTEMPT_SHARE));
        let Some(spare) = Spare::find(model, &plan) else { return };
        let Some(mut sheet) = open(model, &plan.sheets[first]).filter(|_| spare.could_fit(model, &plan.sheets[first]))
        else {
            hopeless += 1;
            continue;
        };
        hopeless = 0;
        let newcomer = sheet.insert(spare.disc.clone());
        let start = sheet.coordinates(model.stocks[plan.sheets[first].stock].room.x1);
        // A thread that succeeds waits for the others, so an attempt is made in short rounds.
        let mut found = None;
        while found.is_none() && !attempt.is_spent() {
            let round = attempt.next(budget.seconds() * LEAST_ATTEMPT_SHARE);
            found =
                on_each_thread(search, &sheet, |hopper| hopper.fit(start.clone(), newcomer, &mut round.allowance()));
        }
        if let Some(coordinates) = found {
            let same = plan.sheets[first..takers].iter().take_while(|&other| *other == plan.sheets[first]).count();
            let repeats = same.min(spare.copies);
            plan.sheets[first..first + repeats].fill(sheet.pattern(model, &coordinates));
            spare.take_off_last(model, &mut plan, repeats);
            // A copy less on the last sheet may gain only once that sheet is shortened, but it cannot lose.
            search.replace_best(plan);
            search.show_progress();
        }
    }
}

fn shorten_last(search: &mut Search, budget: Budget) {
    let model = search.model;
    let mut plan = search.best().clone();
    let Some((last, sheet)) = plan.sheets.last_mut().and_then(|last| open(model, last).map(|sheet| (last, sheet)))
    else {
        return;
    };
    let start = sheet.coordinates(last.end);
    if let Some(shorter) = on_each_thread(search, &sheet, |hopper| hopper.shorten(&start, &mut budget.allowance())) {
        *last = sheet.pattern(model, &shorter);
        search.offer(plan);
    }
}

fn open(model: &Model, pattern: &Pattern) -> Option<DiscSheet> {
    is_open(model, pattern).then(|| DiscSheet::new(model, pattern))?
}

/// The shortest of the threads' results.
fn on_each_thread(
    search: &mut Search,
    sheet: &DiscSheet,
    work: impl Fn(&mut Hopper) -> Option<Coordinates> + Sync,
) -> Option<Coordinates> {
    let model = search.model;
    let radii = sheet.radii();
    let width = model.stocks[sheet.stock].room.height();
    let mut randoms: Vec<SmallRng> = (0..rayon::current_num_threads()).map(|_| search.fork_random()).collect();
    let hop = |random: &mut SmallRng| work(&mut Hopper::new(&radii, width, model.tolerance, random));
    let found: Vec<_> = randoms.par_iter_mut().filter_map(hop).collect();
    found.into_iter().min_by(|a, b| length(a).total_cmp(&length(b)))
}

/// The part that is likeliest to fit onto a full sheet.
struct Spare {
    disc: Disc,
    copies: usize,
    /// Where the copies lie on the last sheet. Empty if they are left out.
    on_last: Vec<PlacedCopy>,
}

impl Spare {
    /// The smallest of the highest priority that is left out, or else the smallest on the last sheet.
    fn find(model: &Model, plan: &Plan) -> Option<Self> {
        let missing = plan.missing(model);
        let short = (0..missing.len()).filter(|&part| missing[part] > 0 && !model.parts[part].orientations.is_empty());
        let urgency =
            |&part: &usize| (Reverse(model.problem.parts[part].priority), model.parts[part].footprint.to_bits());
        if let Some(part) = short.min_by_key(urgency) {
            let disc = Disc::new(model, PlacedCopy::new(model.parts[part].starting_orientation, Point::ZERO))?;
            return Some(Self { disc, copies: missing[part], on_last: Vec::new() });
        }
        let mut alone: Vec<_> = open(model, plan.sheets.last()?)?.discs.into_iter().filter(Disc::is_alone).collect();
        let disc = alone.first()?.clone();
        alone.retain(|other| other.copy.part(model) == disc.copy.part(model));
        alone.sort_by(|a, b| b.copy.position.x.total_cmp(&a.copy.position.x));
        Some(Self { disc, copies: alone.len(), on_last: alone.into_iter().map(|disc| disc.copy).collect() })
    }

    fn could_fit(&self, model: &Model, pattern: &Pattern) -> bool {
        let stock = &model.stocks[pattern.stock];
        let part = model.part_of(self.disc.copy.orientation);
        !stock.is_strip() && model.fits(part, stock.room) && pattern.footprint(model) + part.area < stock.room.area()
    }

    fn take_off_last(&self, model: &Model, plan: &mut Plan, count: usize) {
        if let Some(taken) = self.on_last.get(..count)
            && let Some(mut last) = plan.sheets.pop()
        {
            last.copies.retain(|copy| !taken.contains(copy));
            plan.sheets.extend((!last.copies.is_empty()).then(|| Pattern::new(model, last.stock, last.copies)));
        }
    }
}
