//! Ruin and recreate: fits copies onto a fixed set of sheets that is too small for the last plan.
//!
//! Each step takes a few blocks off a few sheets, and puts them and the copies without a place back, largest first,
//! each where it fits most tightly. The copies that stay out are the cost. A part that stays out for long gains
//! weight, until it pays to put others out for it.

use rand::prelude::*;

use super::job::{BoxJob, Sides, area_of, fits};
use super::region::{GridRect, subtract};
use super::sheet::{BoxSheet, GridBlock};
use crate::nest::budget::Allowance;

const MOST_RUINED_SHEETS: usize = 2;
const MOST_RUINED_BLOCKS: usize = 8;
/// The share of steps that put copies back by their longer side instead of their weight.
const BY_SIDE_SHARE: f64 = 0.3;
/// The share of free rectangles that are passed over.
const BLINK_SHARE: f64 = 0.03;
/// How much a free rectangle's spare area counts beside the narrower gap.
const ROOM_WEIGHT: f64 = 0.03;
/// The rewards for free area that gathers on one sheet, and in one rectangle.
const UNEVENNESS_WEIGHT: f64 = 0.5;
const LARGEST_GAP_WEIGHT: f64 = 0.1;
/// The mean loss that is accepted, as a share of the mean part's area.
const TEMPERATURE: f64 = 0.005;
/// After this many steps for each sheet, the parts that are out gain weight, and all weights decay towards their area.
const STEPS_PER_REWEIGHING: usize = 10;
const WEIGHT_GAIN: f64 = 0.01;
const WEIGHT_DECAY: f64 = 0.01;
/// On so few sheets a copy that is out has nowhere else to go. One large gap then matters more, and weights less.
const FEW_SHEETS: usize = 3;
const LARGEST_GAP_WEIGHT_ON_FEW: f64 = 0.35;
const WEIGHT_DECAY_ON_FEW: f64 = 0.025;
/// Besides the ruined sheets, a step may put copies onto this many others.
const MOST_OTHER_SHEETS: usize = 24;
/// A step tries to place this many of the parts that are out.
const MOST_TRIED: usize = 24;
const SECONDS_PER_REGION: f64 = 3e-9;
const SECONDS_PER_PART: f64 = 90e-9;

/// A sheet with its free rectangles.
#[derive(Clone, Default)]
struct SheetWithGaps {
    sheet: BoxSheet,
    free: Vec<GridRect>,
}

pub struct Repacking<'a> {
    job: &'a BoxJob,
    sheets: Vec<SheetWithGaps>,
    /// Parts and their copies that have no place.
    out: Vec<(usize, usize)>,
    /// For each part, the cost of a copy that is out.
    weights: Vec<f64>,
    mean_area: f64,
    /// The sheets that this step has changed, as they were. The buffers beyond `changed` are spare.
    saved: Vec<(usize, SheetWithGaps)>,
    changed: usize,
    tried: Vec<(f64, usize, usize)>,
    still_out: Vec<(usize, usize)>,
    steps: usize,
}

impl<'a> Repacking<'a> {
    /// There must be a sheet.
    pub fn new(job: &'a BoxJob, sheets: Vec<BoxSheet>, out: Vec<(usize, usize)>, allowance: &mut Allowance) -> Self {
        let blocks: usize = sheets.iter().map(|sheet| sheet.blocks.len()).sum::<usize>() + out.len();
        let counts = sheets.iter().flat_map(BoxSheet::counts).chain(out.iter().copied());
        let mean_area = counts.map(|(part, _)| job.areas[part]).sum::<f64>() / blocks.max(1) as f64;
        let open = |sheet: BoxSheet| {
            let mut free = Vec::new();
            sheet.find_free(&mut free, job.least);
            allowance.charge(sheet.seconds_to_rebuild());
            SheetWithGaps { sheet, free }
        };
        Self {
            job,
            sheets: sheets.into_iter().map(open).collect(),
            out,
            weights: job.worths.clone(),
            mean_area,
            saved: Vec::new(),
            changed: 0,
            tried: Vec::new(),
            still_out: Vec::new(),
            steps: 0,
        }
    }

    pub fn sheets(&self, allowance: &mut Allowance) -> Vec<BoxSheet> {
        allowance.charge(self.sheets.len() as f64 * SECONDS_PER_PART);
        self.sheets.iter().map(|open| open.sheet.clone()).collect()
    }

    /// Searches until nothing is out, or only `reserve` seconds are left. Returns the best sheets met, and what was out.
    pub fn fullest(
        mut self,
        reserve: f64,
        random: &mut SmallRng,
        allowance: &mut Allowance,
    ) -> (Vec<BoxSheet>, Vec<(usize, usize)>) {
        loop {
            let best = (self.sheets(allowance), self.out.clone());
            if self.out.is_empty() || !self.run(self.area_out() * (1.0 - 1e-12), reserve, random, allowance) {
                return best;
            }
        }
    }

    /// Weighted by priority, where that matters.
    fn area_out(&self) -> f64 {
        self.out.iter().map(|&(part, copies)| self.job.worths[part] * copies as f64).sum()
    }

    /// Cuts the last sheet's room to `length`. What reaches further is out.
    pub fn shorten_last(&mut self, length: i64) {
        let Some(SheetWithGaps { sheet, free }) = self.sheets.last_mut() else { return };
        sheet.slide(0);
        sheet.room[0] = length;
        sheet.blocks.retain_mut(|block| {
            let columns = ((length - block.region.low[0]) / block.sides[0]).clamp(0, block.counts[0]);
            let kept = GridBlock::new(block.part, block.sides, [columns, block.counts[1]], block.region.low);
            self.out.extend((kept != *block).then(|| (block.part, block.copies() - kept.copies())));
            *block = kept;
            columns > 0
        });
        sheet.find_free(free, self.job.least);
    }

    /// Searches until less area than `goal` is out, or only `reserve` seconds are left. Returns whether it got there.
    pub fn run(&mut self, goal: f64, reserve: f64, random: &mut SmallRng, allowance: &mut Allowance) -> bool {
        while self.area_out() >= goal {
            if allowance.seconds_left() <= reserve {
                return false;
            }
            self.step(random, allowance);
        }
        true
    }

    fn step(&mut self, random: &mut SmallRng, allowance: &mut Allowance) {
        self.changed = 0;
        self.steps += 1;
        self.ruin(random, allowance);
        self.recreate(random, allowance);
        let (gap_weight, decay) = match self.sheets.len() {
            2..=FEW_SHEETS => (LARGEST_GAP_WEIGHT_ON_FEW, WEIGHT_DECAY_ON_FEW),
            _ => (LARGEST_GAP_WEIGHT, WEIGHT_DECAY),
        };
        let weight =
            |out: &[(usize, usize)]| out.iter().map(|&(part, copies)| self.weights[part] * copies as f64).sum::<f64>();
        // Free room is of more use on one sheet than spread over many.
        let gathered = |open: &SheetWithGaps| {
            let filled = open.sheet.total(&self.job.areas);
            let free = area_of(open.sheet.room) - filled;
            let largest = open.free.iter().map(|free| area_of(free.sides())).fold(0.0, f64::max);
            UNEVENNESS_WEIGHT * free * free / area_of(self.job.stocks[open.sheet.stock].room) + gap_weight * largest
        };
        let saved = &self.saved[..self.changed];
        let gain: f64 = saved.iter().map(|(index, old)| gathered(&self.sheets[*index]) - gathered(old)).sum();
        let loss = weight(&self.still_out) - weight(&self.out) - gain;
        if self.still_out.is_empty() || loss <= -TEMPERATURE * self.mean_area * random.random::<f64>().ln() {
            std::mem::swap(&mut self.out, &mut self.still_out);
        } else {
            for (index, old) in &mut self.saved[..self.changed] {
                std::mem::swap(&mut self.sheets[*index], old);
            }
        }
        if self.steps.is_multiple_of(STEPS_PER_REWEIGHING * self.sheets.len()) {
            for (weight, area) in self.weights.iter_mut().zip(&self.job.worths) {
                *weight += decay * (area - *weight);
            }
            for &(part, _) in &self.out {
                self.weights[part] += WEIGHT_GAIN * self.job.worths[part];
            }
            allowance.charge(self.weights.len() as f64 * 1e-9);
        }
    }

    /// Notes how a sheet was, before its first change in this step.
    fn save(&mut self, index: usize) {
        if self.saved[..self.changed].iter().all(|(saved, _)| *saved != index) {
            self.saved.resize_with(self.saved.len().max(self.changed + 1), Default::default);
            let (saved, old) = &mut self.saved[self.changed];
            *saved = index;
            old.sheet.copy_from(&self.sheets[index].sheet);
            old.free.clone_from(&self.sheets[index].free);
            self.changed += 1;
        }
    }

    fn ruin(&mut self, random: &mut SmallRng, allowance: &mut Allowance) {
        self.still_out.clone_from(&self.out);
        for _ in 0..random.random_range(1..=MOST_RUINED_SHEETS.min(self.sheets.len())) {
            let index = random.random_range(0..self.sheets.len());
            self.save(index);
            let SheetWithGaps { sheet, free } = &mut self.sheets[index];
            sheet.ruin(random.random_range(1..=MOST_RUINED_BLOCKS), random, |part, copies| {
                self.still_out.push((part, copies))
            });
            if random.random() {
                sheet.gather(random);
            }
            sheet.find_free(free, self.job.least);
            allowance.charge(sheet.seconds_to_rebuild());
        }
    }

    fn recreate(&mut self, random: &mut SmallRng, allowance: &mut Allowance) {
        // The ruined copies are at the end, so they are always among those that are tried.
        let untried = self.out.len().saturating_sub(MOST_TRIED);
        if untried > 0 {
            self.still_out[..self.out.len()].rotate_left(random.random_range(0..self.out.len()));
        }
        let mut tried = std::mem::take(&mut self.tried);
        tried.extend(self.still_out.drain(untried..).map(|(part, copies)| (0.0, part, copies)));
        tried.sort_unstable_by_key(|&(_, part, _)| part);
        tried.dedup_by(|next, kept| {
            kept.2 += if next.1 == kept.1 { next.2 } else { 0 };
            next.1 == kept.1
        });
        let by_side = random.random_bool(BY_SIDE_SHARE);
        let noise = random.random::<f64>();
        for (key, part, _) in &mut tried {
            let [length, width] = self.job.parts[*part].orientations[0];
            let size = if by_side { length.max(width) as f64 } else { self.weights[*part] };
            *key = size * (1.0 - noise * random.random::<f64>());
        }
        tried.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        allowance.charge((tried.len() as f64 + untried as f64 / 20.0) * SECONDS_PER_PART);
        let first_other = random.random_range(0..self.sheets.len());
        for (_, part, mut copies) in tried.drain(..) {
            while copies > 0
                && let Some((index, free, sides)) = self.tightest(part, first_other, random, allowance)
            {
                self.save(index);
                let (block, open) = (GridBlock::random(part, sides, &free, copies, random), &mut self.sheets[index]);
                subtract(&mut open.free, &block.region, self.job.least);
                open.sheet.blocks.push(block);
                copies -= block.copies();
                allowance.charge(SECONDS_PER_PART);
            }
            self.still_out.extend((copies > 0).then_some((part, copies)));
        }
        self.tried = tried;
    }

    /// The sheet, free rectangle and box that leave the narrowest gap. A few are passed over by chance.
    fn tightest(
        &self,
        part: usize,
        first_other: usize,
        random: &mut SmallRng,
        allowance: &mut Allowance,
    ) -> Option<(usize, GridRect, Sides)> {
        let others = (first_other..self.sheets.len()).chain(0..first_other).take(MOST_OTHER_SHEETS);
        let changed = self.saved[..self.changed]
            .iter()
            .map(|(index, _)| *index)
            .filter(|_| self.sheets.len() > MOST_OTHER_SHEETS);
        let (mut best, mut least, mut scanned) = (None, f64::INFINITY, 0);
        for index in changed.chain(others) {
            scanned += 1 + self.sheets[index].free.len();
            for free in &self.sheets[index].free {
                let room = free.sides();
                for &sides in self.job.parts[part].orientations.iter().filter(|&&sides| fits(sides, room)) {
                    let gaps = [area_of([room[0] - sides[0], sides[1]]), area_of([sides[0], room[1] - sides[1]])];
                    let gap = gaps[0].min(gaps[1]) + ROOM_WEIGHT * (area_of(room) - area_of(sides));
                    let gap = if random.random::<f64>() < BLINK_SHARE { f64::MAX } else { gap };
                    if gap < least {
                        (best, least) = (Some((index, *free, sides)), gap);
                    }
                }
            }
        }
        allowance.charge(scanned as f64 * SECONDS_PER_REGION);
        best
    }
}
