//! Drafts plans on one strip, nests their markers, and keeps the best plan.

use rand::prelude::*;

use super::draft::{Drafter, Remainder, Spread, add};
use super::estimate::Estimates;
use super::markers::NestedMarkers;
use super::order::{LayOrder, count};
use super::plan::LayPlan;
use super::schedule::Schedule;
use crate::nest::{LeftOut, Limit, NestError, Options, Reason};

/// The share of the time in which ratios are tried. The rest shortens the markers of the best plan.
const TRYING_SHARE: f64 = 0.65;
/// The shares of the time for the new markers of one draft, for each of them and for all. With less for each, a ratio is
/// judged by its luck. With more, few ratios are tried.
const MARKER_SHARE: f64 = 0.015;
const MOST_DRAFT_SHARE: f64 = 0.4;
/// Searches that end early leave time over, and drafts do not get better for ever.
const MOST_DRAFTS: usize = 60;
/// See [`Estimates`]. The hope falls to nothing as the time for trying runs out.
const HOPE: f64 = 0.04;
/// Each time that a draft's markers turn out too long, the next ones for their garments keep this much more in reserve.
const RESERVE: f64 = 0.02;
/// The steps of a draft for each core second of the limit, which then take about a hundredth of it, and their range.
const STEPS_PER_SECOND: f64 = 100.0;
const STEPS: [f64; 2] = [300.0, 3000.0];
/// Before a garment is left out for its length, it gets this much work alone, however late it is.
const LAST_CHANCE_WORK: f64 = 0.1;

pub struct Planner<'a> {
    order: &'a LayOrder<'a>,
    markers: NestedMarkers<'a>,
    schedule: &'a Schedule<'a>,
    /// For each garment that no marker can hold, the piece that is to blame.
    faults: Vec<Option<LeftOut>>,
    random: SmallRng,
}

impl<'a> Planner<'a> {
    pub fn new(order: &'a LayOrder<'a>, strip: usize, schedule: &'a Schedule<'a>) -> Self {
        let (markers, random) = (NestedMarkers::new(order, strip), SmallRng::seed_from_u64(schedule.seed()));
        Self { order, markers, schedule, faults: vec![None; order.garments.len()], random }
    }

    pub fn markers_nested(&self) -> u64 {
        self.markers.searches
    }

    /// Plans until the share `until` of the schedule is spent.
    pub fn run(&mut self, until: f64, show: &dyn Fn(&LayPlan)) -> Result<LayPlan, NestError> {
        let began = self.schedule.spent();
        let own = (until - began).max(0.0);
        let laying = &self.order.problem.laying;
        let best = if laying.max_length.is_none() && laying.max_plies == 1 {
            // There is nothing to choose, so the one marker gets all the time.
            self.nested(vec![Spread { ratio: self.order.quantities(), plies: 1 }], own, own)?
        } else {
            let draft = self.draft(&[], Vec::new(), 0.0);
            let best = self.nested(draft, own * MARKER_SHARE, own * MOST_DRAFT_SHARE)?;
            self.try_ratios(best, began, own, show)?
        };
        self.shorten(&best, until)?;
        Ok(LayPlan::new(&self.markers, &best, &self.faults))
    }

    /// Improves on `best` within the `own` share of the schedule, which started at `began`.
    fn try_ratios(
        &mut self,
        mut best: Vec<Spread>,
        began: f64,
        own: f64,
        show: &dyn Fn(&LayPlan),
    ) -> Result<Vec<Spread>, NestError> {
        for _ in 0..MOST_DRAFTS {
            show(&LayPlan::new(&self.markers, &best, &self.faults));
            let left = began + own * TRYING_SHARE - self.schedule.spent();
            if left <= 0.0 {
                break;
            }
            let draft = self.draft(&[], best.clone(), HOPE * left / (own * TRYING_SHARE));
            if draft.iter().all(|spread| best.contains(spread)) {
                break;
            }
            let other = self.nested(draft, own * MARKER_SHARE, left.min(own * MOST_DRAFT_SHARE))?;
            let estimates = Estimates::new(&self.markers, 0.0);
            let drafter = Drafter::new(&estimates);
            if drafter.cost(&other) < drafter.cost(&best) {
                best = other;
            }
        }
        Ok(best)
    }

    /// Spreads for what the `fixed` ones leave.
    fn draft(&mut self, fixed: &[Spread], start: Vec<Spread>, hope: f64) -> Vec<Spread> {
        let left_out = Vec::from_iter(self.faults.iter().map(Option::is_some));
        let remainder = Remainder::after(self.order, &left_out, fixed);
        let steps = (STEPS_PER_SECOND * self.schedule.core_seconds()).clamp(STEPS[0], STEPS[1]);
        // A step takes longer with more garments and more markers.
        let steps = steps / (self.order.garments.len() as f64 / 10.0).max(1.0).powi(2);
        Drafter::new(&Estimates::new(&self.markers, hope)).draft(&remainder, start, steps as usize, &mut self.random)
    }

    /// Nests the draft's new markers, with the share `each` of the schedule for one and `most` for all. The garments of
    /// those that do not fit the table are drafted again, until all are cut or left out.
    fn nested(&mut self, mut draft: Vec<Spread>, each: f64, mut most: f64) -> Result<Vec<Spread>, NestError> {
        let (mut fitting, mut reserve) = (Vec::new(), 0.0);
        while !draft.is_empty() {
            let mut new = draft.clone();
            new.retain(|spread| !self.markers.by_ratio.contains_key(&spread.ratio));
            let share = (each * new.len() as f64).min(most);
            self.nest_all(&new, share)?;
            most = (most - share).max(most / 4.0);
            for spread in draft {
                if self.fits(&spread)? {
                    add(&mut fitting, spread);
                }
            }
            reserve = RESERVE + 1.5 * reserve;
            draft = self.draft(&fitting, Vec::new(), -reserve);
        }
        Ok(fitting)
    }

    /// A garment that fits no marker is left out from then on.
    fn fits(&mut self, Spread { ratio, .. }: &Spread) -> Result<bool, NestError> {
        let fits = |markers: &NestedMarkers| markers.fits(&markers.by_ratio[ratio]);
        let alone = ratio.iter().position(|&copies| copies == 1).filter(|_| count(ratio) == 1);
        if let Some(misfit) = self.markers.by_ratio[ratio].misfit {
            self.faults[self.order.garment_of[misfit.part]] = Some(misfit);
        } else if let Some(garment) = alone {
            if !fits(&self.markers) {
                self.markers.cut_down_to(garment, ratio);
            }
            if !fits(&self.markers) {
                let last_chance = Options { limit: Limit::Work(LAST_CHANCE_WORK), ..self.schedule.next(0.0) };
                self.markers.nest(ratio, &last_chance)?;
            }
            if !fits(&self.markers) {
                let part = self.order.garments[garment].garment.pieces[0].part;
                self.faults[garment] = Some(LeftOut { part, count: 1, reason: Reason::LongerThanTable });
            }
        }
        Ok(fits(&self.markers))
    }

    /// Nests the plan's markers again, with the time that is left.
    fn shorten(&mut self, spreads: &[Spread], until: f64) -> Result<(), NestError> {
        let left = until - self.schedule.spent();
        if left > 1e-3 { self.nest_all(spreads, left) } else { Ok(()) }
    }

    /// A marker gets more of the `share` for having more pieces, and for being cut more often.
    fn nest_all(&mut self, spreads: &[Spread], share: f64) -> Result<(), NestError> {
        let weight = |spread: &Spread| self.order.area(&spread.ratio) * (spread.plies as f64).sqrt();
        let end = self.schedule.spent() + share;
        let mut weights: f64 = spreads.iter().map(weight).sum();
        for spread in spreads {
            let part = (weight(spread) / weights).min(1.0);
            self.markers.nest(&spread.ratio, &self.schedule.next((end - self.schedule.spent()) * part))?;
            weights = (weights - weight(spread)).max(f64::MIN_POSITIVE);
        }
        Ok(())
    }
}
