//! One line of search for a shorter last sheet: cut a slice out, and separate the copies that then overlap.

use rand::prelude::*;

use super::failures::Failures;
use super::layout::disturb::{bar_longer, cut, evict, lock_fullest, restore, spans, stretch, swap_copies};
use super::pairs::PairTables;
use super::separation::{Separation, Separator};
use super::tuning::has_few_copies;
use crate::geometry::tolerance::SAME_END_SIZES;
use crate::nest::bound::{least_end, least_length};
use crate::nest::budget::Budget;
use crate::nest::model::Model;
use crate::nest::region::SheetRegion;

/// The first cuts take this share of the length, less by `DEEP_FADE` after each failure, down to the regular cut.
const DEEP_CUT: f64 = 0.02;
const DEEP_FADE: f64 = 0.6;
/// Smaller cuts succeed more often, but only tighten the arrangement that is there.
const CUT: f64 = 0.009;
/// On a longer job, cuts are a share of this many sizes, so that they stay small beside one part.
const LONGEST_SCALE: f64 = 20.0;
/// A failure counts as this much worse each time it is retried, so that the search drifts away from a dead end.
const AGEING: f32 = 1.05;
/// With few copies to a sheet, a small overlap is a poor sign of being close, and drifting pays more.
const FAST_AGEING: f32 = 2.0;
/// A stretched retry asks for this share of a cut. Compaction then takes whatever more there is.
const STRETCHED_SHARE: f64 = 0.05;
/// Different ways to throw a spanning copy out, before the failures among them are retried.
const EVICTIONS: usize = 3;
/// After this many failures for each copy, a search seldom gains again, and a new one is the better bet.
const MOST_FAILURES_PER_COPY: usize = 50;
/// Before it ends, it tries this many small cuts for each copy, which show what its arrangement is worth.
const LAST_CUTS_PER_COPY: usize = 5;

#[derive(Clone)]
pub struct ShrinkSearch {
    pub best: Vec<SheetRegion>,
    attempt: Option<ShrinkAttempt>,
    /// The share that an early cut takes. It shrinks with each failure.
    deep_cut: f64,
    /// Of the attempts that end at `failed_end`, and how many there were.
    failures: Failures,
    failed_attempts: usize,
    failed_end: f64,
    /// The small cuts that were tried after too many failures.
    last_cuts: usize,
    /// The separator holds an attempt that failed, but came closer than those before.
    has_near_miss: bool,
    /// No cut goes past this end.
    goal: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum ShrinkAttempt {
    /// A deep cut, while the layout is still loose.
    Deep,
    /// A regular cut, an eviction, or a retry of one that failed.
    Regular,
    /// A near miss, stretched back almost to the best length.
    Stretched,
    /// A small cut, when the time is nearly up or the search is about to end.
    Late,
}

impl ShrinkAttempt {
    /// Sweeps without progress before it has failed.
    fn patience(self, has_few_copies: bool) -> usize {
        match self {
            Self::Deep => 40,
            Self::Regular if has_few_copies => 80,
            Self::Regular => 120,
            Self::Stretched => 40,
            Self::Late => 100,
        }
    }
}

/// The end of the last region.
pub fn end(regions: &[SheetRegion]) -> f64 {
    regions.last().map_or(0.0, |region| region.pattern.end)
}

pub fn copies(regions: &[SheetRegion]) -> usize {
    regions.iter().map(|region| region.pattern.copies.len()).sum()
}

/// Less is better: fewer sheets, a shorter last one, and fewer copies that span it.
pub fn rank(model: &Model, regions: &[SheetRegion]) -> (usize, f64) {
    let spanning = regions
        .last()
        .map_or(0, |last| last.pattern.copies.iter().filter(|copy| spans(model, last, copy.orientation)).count());
    (regions.len(), end(regions) + SAME_END_SIZES * spanning as f64)
}

pub fn bound(model: &Model, regions: &[SheetRegion]) -> f64 {
    least_end(model, regions.iter().map(|region| &region.pattern))
}

impl ShrinkSearch {
    pub fn new(regions: Vec<SheetRegion>, goal: f64) -> Self {
        Self {
            best: regions,
            attempt: None,
            deep_cut: DEEP_CUT,
            failures: Failures::default(),
            failed_attempts: 0,
            failed_end: 0.0,
            last_cuts: 0,
            has_near_miss: false,
            goal,
        }
    }

    /// It has long failed to gain, and has tried its last cuts.
    pub fn is_exhausted(&self) -> bool {
        self.last_cuts_made() >= 1.0
    }

    /// As a share of all.
    fn last_cuts_made(&self) -> f64 {
        (self.last_cuts as f64 / (LAST_CUTS_PER_COPY * copies(&self.best)) as f64).min(1.0)
    }

    /// With few copies to a sheet, gains come in rare leaps, and a long wait says nothing about the next.
    fn has_stalled(&self) -> bool {
        let copies = copies(&self.best);
        self.failed_attempts > MOST_FAILURES_PER_COPY * copies && !has_few_copies(self.best.len(), copies)
    }

    /// Gives up the attempt in progress, which lives in a worker's layout.
    pub fn interrupt(&mut self) {
        (self.attempt, self.has_near_miss) = (None, false);
    }

    pub fn adopt(&mut self, model: &Model, regions: &[SheetRegion]) {
        if rank(model, regions) >= rank(model, &self.best) {
            return;
        }
        // The failures stay useful until most of their cut has been won.
        if regions.len() < self.best.len() || end(regions) < self.failed_end + 0.4 * CUT * scale(regions) {
            (self.failures, self.failed_attempts, self.last_cuts) = (Failures::default(), 0, 0);
            self.has_near_miss = false;
        }
        if self.failures.is_empty() || self.attempt != Some(ShrinkAttempt::Regular) {
            self.attempt = None;
        }
        self.best = regions.to_vec();
    }

    /// Works until the round ends. `lateness` rises from 0 to 1 during the last stretch, which only takes small cuts.
    pub fn advance(&mut self, separator: &mut Separator, pairs: PairTables, round: Budget, lateness: f64) {
        let mut allowance = round.allowance();
        while !allowance.is_over() {
            let Some(attempt) = self.attempt else {
                self.attempt = self.begin(separator, pairs, lateness);
                allowance.charge(separator.layout.take_work() + 1e-6);
                continue;
            };
            let has_few_copies = separator.layout.has_few_copies_per_region();
            match separator.advance(pairs, attempt.patience(has_few_copies), &mut allowance) {
                Separation::Paused => return,
                Separation::Apart => {
                    // Settling cannot be resumed, so it may overrun the round.
                    if let Some(settled) = separator.settle(pairs, &self.best, &mut round.overtime().allowance()) {
                        self.adopt(pairs.model, &settled);
                    }
                    allowance.charge(1e-5);
                }
                Separation::Stuck if attempt == ShrinkAttempt::Deep => self.deep_cut *= DEEP_FADE,
                Separation::Stuck if attempt == ShrinkAttempt::Regular => {
                    self.has_near_miss =
                        self.failures.add(pairs.model, &separator.closest, separator.least, has_few_copies);
                    self.failed_attempts += 1;
                }
                Separation::Stuck => {}
            }
            self.attempt = None;
        }
    }

    /// Sets the next attempt up in the separator.
    fn begin(&mut self, separator: &mut Separator, pairs: PairTables, lateness: f64) -> Option<ShrinkAttempt> {
        let (model, layout, region) = (pairs.model, &mut separator.layout, self.best.last()?);
        layout.set_regions(model, &self.best);
        lock_fullest(model, layout);
        // Cutting past the longest copies would throw all of them out at once.
        let longest = region
            .pattern
            .copies
            .iter()
            .map(|copy| least_length(model, copy.orientation, region.room))
            .fold(0.0, f64::max);
        let floor = bound(model, &self.best).max(region.room.x0 + longest);
        let end_after =
            |share: f64| (region.pattern.end - share * scale(&self.best)).max(floor).max(self.goal - SAME_END_SIZES);
        let (mut attempt, mut newcomer, mut expected) = (ShrinkAttempt::Regular, None, f32::INFINITY);
        if floor > region.pattern.end - SAME_END_SIZES {
            bar_longer(layout, longest - SAME_END_SIZES);
            self.failed_end = region.pattern.end;
            if self.failed_attempts < EVICTIONS {
                newcomer = Some(evict(model, layout, region)?);
            } else {
                expected = self.retry(separator, pairs)?;
            }
        } else if self.deep_cut > CUT {
            cut(layout, region, end_after(self.deep_cut));
            attempt = ShrinkAttempt::Deep;
        } else if lateness > 0.0 || self.has_stalled() {
            self.last_cuts += 1;
            let lateness = if lateness > 0.0 { lateness } else { self.last_cuts_made() };
            let share = CUT / 2.0 * (1.0 - lateness) * layout.random().random::<f64>();
            cut(layout, region, end_after(share) - SAME_END_SIZES.min(region.pattern.end - floor) / 2.0);
            attempt = ShrinkAttempt::Late;
        } else if std::mem::take(&mut self.has_near_miss) {
            restore(layout, &separator.closest, self.failed_end);
            stretch(layout, end_after(STRETCHED_SHARE * CUT));
            attempt = ShrinkAttempt::Stretched;
        } else if self.failures.is_empty() {
            self.failed_end = end_after(CUT);
            cut(layout, region, self.failed_end);
        } else {
            expected = self.retry(separator, pairs)?;
        }
        if separator.begin(pairs, newcomer) {
            separator.expect(expected);
            return Some(attempt);
        }
        self.deep_cut *= DEEP_FADE;
        None
    }

    /// Starts from one of the better failures, with two copies swapped. Returns that failure's overlap.
    fn retry(&mut self, separator: &mut Separator, pairs: PairTables) -> Option<f32> {
        let layout = &mut separator.layout;
        let ageing = if layout.has_few_copies_per_region() { FAST_AGEING } else { AGEING };
        let failure = self.failures.draw(layout.random(), ageing)?;
        restore(layout, &failure.copies, self.failed_end);

        // Locking and swapping choose by what overlaps, so the overlaps of the restored copies must be found first.
        separator.begin(pairs, None);
        lock_fullest(pairs.model, &mut separator.layout);
        swap_copies(pairs.model, &mut separator.layout, pairs.cache.turns);
        Some(failure.overlap)
    }
}

/// The length that cuts are a share of.
fn scale(regions: &[SheetRegion]) -> f64 {
    regions.iter().map(|region| region.pattern.end - region.room.x0).sum::<f64>().min(LONGEST_SCALE)
}

#[cfg(test)]
mod tests {
    use super::super::pairs::PairCache;
    use super::*;
    use crate::geometry::{Contour, Point, Rect};
    use crate::nest::budget::Clock;
    use crate::nest::model::PlacedCopy;
    use crate::nest::no_fit_table::NoFitTable;
    use crate::nest::plan::Pattern;
    use crate::nest::tests::{model, problem, strip, turning};
    use crate::nest::{Limit, NoFitKind};

    #[test]
    fn a_search_is_exhausted_only_after_it_has_long_failed_at_its_best_length() {
        // The squares cannot pass each other, which the bound does not see.
        let square = Contour::rectangle(Rect::new(0.0, 0.0, 1.0, 1.0));
        let problem = problem(vec![turning(square.into(), 2)], vec![strip(1.5)]);
        let model = model(&problem);
        let (no_fit, cache) = (NoFitTable::new(&model, NoFitKind::Exact), PairCache::new(&model, 10.0));
        let pairs = PairTables { model: &model, no_fit: &no_fit, cache: &cache };
        let row = [0.5, 1.7].map(|x| PlacedCopy::new(0, Point::new(x, 0.5)));
        let mut shrink = ShrinkSearch::new(vec![SheetRegion::new(&model, &Pattern::new(&model, 0, row.into()))], 0.0);
        let mut separator = Separator::new(&model, SmallRng::seed_from_u64(1));
        let clock = Clock::new(Limit::Work(1.0), 1, Default::default());
        while !shrink.is_exhausted() {
            assert!(!clock.budget().is_spent());
            shrink.advance(&mut separator, pairs, clock.budget().next(1e-3), 0.0);
        }
        assert!((end(&shrink.best) - 2.0).abs() < 1e-3, "{}", end(&shrink.best));
        assert!(shrink.failed_attempts > 2 * MOST_FAILURES_PER_COPY);
    }
}
