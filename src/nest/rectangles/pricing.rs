//! Finds sheets that lower the cost of the linear program, and rounds its solution to a plan.

use rand::prelude::*;

use super::job::{BoxJob, area_of, fits};
use super::knapsack::Knapsack;
use super::partition::{PartitionTable, Pinwheel, Raster, floor_index, normal_lengths};
use super::plan::BoxPlan;
use super::sheet::BoxSheet;
use crate::nest::budget::Allowance;
use crate::nest::cutting_stock::{CountedPattern, Demand, LEAST_SHARE, Pool, Relaxation};

/// Each round of pricing searches from this many sheets, for so many steps each.
const STARTS: usize = 8;
const SEARCH_STEPS: usize = 40;
/// A table costs about as much as this many rounds.
const ROUNDS_PER_TABLE: usize = 12;
/// Of this many pinwheels on a table, the best few are searched from.
const PINWHEELS: usize = 100;
const BEST_PINWHEELS: usize = 10;
/// A part is in a table if its copies cover this share of a sheet.
const PLENTIFUL_SHARE: f64 = 0.4;
/// A dive cuts the next sheets after this many rounds in a row that found nothing.
const MOST_FAILURES: usize = 4;
/// A step of a dive gets at least the time of this many linear programs.
const STEP_IN_SOLVES: f64 = 2.0;
/// A dive's first step holds back up to this much of each pattern, so that dives differ.
const DIVE_NOISE: f64 = 0.5;
/// A sheet must beat its threshold by this share to be worth a column.
const LEAST_GAIN: f64 = 1e-6;
/// A part that the program gets for nothing still goes into gaps, at this share of the usual value of its area: after
/// rounding it may be needed.
const LEAST_VALUE: f64 = 1e-4;
const MOST_NORMAL_LENGTHS: usize = 30_000;
/// Along each axis of a table. One table then takes about 15 ms.
const MOST_RASTER_LENGTHS: [usize; 2] = [640, 400];
const SECONDS_PER_STEP: f64 = 1.2e-9;

pub struct Pricing<'a> {
    job: &'a BoxJob,
    /// For each stock. None where the parts are too small for a table, or one sheet would not repay it.
    rasters: Vec<Option<[Raster; 2]>>,
}

impl<'a> Pricing<'a> {
    pub fn new(job: &'a BoxJob) -> Self {
        let demand = job.demand();
        let raster = |stock: usize, axis: usize| {
            let parts = (0..job.parts.len()).filter(|&part| is_plentiful(job, &demand, part, stock));
            let sides = parts.flat_map(|part| &job.parts[part].orientations).map(|sides| sides[axis]);
            let limit = job.stocks[stock].room[axis];
            let normal = normal_lengths(sides, limit, MOST_NORMAL_LENGTHS).filter(|normal| normal.len() > 1)?;
            // Scheithauer's raster points: only what is left after a normal length can be needed.
            let mut lengths: Vec<_> =
                normal.iter().rev().map(|cut| normal[floor_index(&normal, limit - cut)]).collect();
            lengths.insert(0, 0);
            lengths.dedup();
            let (all, gap) = (lengths.len(), limit / MOST_RASTER_LENGTHS[axis] as i64);
            if all > MOST_RASTER_LENGTHS[axis] {
                lengths.reverse();
                lengths.dedup_by(|shorter, kept| *shorter > 0 && *kept - *shorter < gap);
                lengths.reverse();
            }
            Some(Raster::new(lengths))
        };
        let both =
            |stock: usize| (job.stocks[stock].sheets > 1).then(|| Some([raster(stock, 0)?, raster(stock, 1)?]))?;
        Self { job, rasters: (0..job.stocks.len()).map(both).collect() }
    }

    /// Column generation for the whole order, until the allowance is over.
    pub fn generate(&self, pool: &mut Pool<BoxSheet>, random: &mut SmallRng, allowance: &mut Allowance) {
        let demand = self.job.demand();
        let mut round = 0;
        pool.generate(&demand, allowance, |pool, relaxation, allowance| {
            let mut starts = self.starts(pool, relaxation, random);
            round += 1;
            if round % ROUNDS_PER_TABLE == 0 {
                let stock = random.random_range(0..self.job.stocks.len());
                starts.extend(self.partitions(stock, &demand, relaxation, random, allowance));
            }
            Some(self.improved(starts, &demand, relaxation, random, allowance))
        });
    }

    /// Cuts the sheets that the relaxation is surest of, looks for patterns that suit the remainder, and so on. It
    /// paces itself to end when `reserve` seconds are left.
    pub fn dive(
        &self,
        pool: &mut Pool<BoxSheet>,
        reserve: f64,
        random: &mut SmallRng,
        allowance: &mut Allowance,
    ) -> BoxPlan {
        let (job, mut demand, mut sheets) = (self.job, self.job.demand(), Vec::new());
        while !demand.is_met() {
            let (before, mut failures, mut pace) = (allowance.seconds_left(), 0, None);
            let relaxation = pool.generate(&demand, allowance, |pool, relaxation, allowance| {
                let now = allowance.seconds_left();
                // The steps that are left, judged by how long this step's first program took.
                let steps = *pace.get_or_insert_with(|| {
                    let affordable = (now - reserve) / (before - now) / STEP_IN_SOLVES;
                    affordable.min(relaxation.sheets()).max(1.0)
                });
                let has_time = before - now < (before - reserve) / steps;
                if sheets.is_empty() || !has_time || failures == MOST_FAILURES {
                    return None;
                }
                let found =
                    self.improved(self.starts(pool, relaxation, random), &demand, relaxation, random, allowance);
                failures = if found.is_empty() { failures + 1 } else { 0 };
                Some(found)
            });
            let mut repeats = relaxation.repeats.clone();
            if sheets.is_empty() {
                repeats.iter_mut().for_each(|(_, times)| *times -= random.random::<f64>() * DIVE_NOISE);
            }
            repeats.sort_by(|a, b| b.1.total_cmp(&a.1));
            let (values, known) = (self.values(&demand, &relaxation), sheets.len());
            let mut knapsack = Knapsack::new(job, &values, &demand.copies);
            // The whole sheets are cut, and then as many of the largest fractions as keep the pace.
            let mut due = relaxation.sheets().min(repeats.len() as f64) / pace.unwrap_or(1.0);
            for (pattern, times) in repeats {
                let whole = (times + LEAST_SHARE) as usize;
                if whole == 0 && due < 0.5 && sheets.len() > known {
                    break;
                }
                let start = &pool[pattern];
                let sheet = if whole > 0 {
                    // Filling its gaps would take copies that the program counts on for the other whole sheets.
                    start.payload.limited(&mut demand.copies.clone())
                } else {
                    // The sheets before it may have taken some of its copies, so it is filled up again.
                    let is_intact = start.counts.iter().all(|&(part, copies)| copies <= demand.copies[part]);
                    knapsack.search(&start.payload, if is_intact { 0 } else { 2 * SEARCH_STEPS }, random, allowance)
                };
                let sheet = sheet.into_pattern();
                if let Some((times, counts)) = demand.cut(sheet.stock, &sheet.counts, whole.max(1)) {
                    knapsack.restrict(counts.iter().map(|&(part, _)| part), &demand.copies);
                    sheets.push((sheet.payload, times));
                    due -= times as f64;
                }
            }
            if sheets.len() == known {
                break;
            }
        }
        BoxPlan::new(job, sheets)
    }

    fn values(&self, demand: &Demand, relaxation: &Relaxation) -> Vec<f64> {
        let density = relaxation.cost / self.job.area(&demand.copies);
        relaxation
            .values
            .iter()
            .zip(&self.job.areas)
            .map(|(value, area)| value + LEAST_VALUE * density * area)
            .collect()
    }

    /// Sheets to search from. Those in use are worth their threshold already, so any gain makes a column.
    fn starts(&self, pool: &Pool<BoxSheet>, relaxation: &Relaxation, random: &mut SmallRng) -> Vec<BoxSheet> {
        let used = relaxation.repeats.sample(random, STARTS).map(|&(pattern, _)| pool[pattern].payload.clone());
        let mut starts: Vec<_> = used.collect();
        let stocks = (0..self.job.stocks.len()).filter(|&stock| relaxation.thresholds[stock].is_finite());
        starts.extend(stocks.choose(random).map(|stock| BoxSheet::empty(self.job, stock)));
        starts
    }

    fn improved(
        &self,
        starts: Vec<BoxSheet>,
        demand: &Demand,
        relaxation: &Relaxation,
        random: &mut SmallRng,
        allowance: &mut Allowance,
    ) -> Vec<CountedPattern<BoxSheet>> {
        let values = self.values(demand, relaxation);
        let mut knapsack = Knapsack::new(self.job, &values, &demand.copies);
        let sheets = starts.iter().map(|start| knapsack.search(start, SEARCH_STEPS, random, allowance));
        let gains = |sheet: &BoxSheet| {
            sheet.total(&relaxation.values) > relaxation.thresholds[sheet.stock] * (1.0 + LEAST_GAIN)
        };
        sheets.filter(gains).map(BoxSheet::into_pattern).collect()
    }

    /// The best sheet of straight cuts, and good pinwheels of five such rectangles.
    fn partitions(
        &self,
        stock: usize,
        demand: &Demand,
        relaxation: &Relaxation,
        random: &mut SmallRng,
        allowance: &mut Allowance,
    ) -> Vec<BoxSheet> {
        let (job, threshold, room) = (self.job, relaxation.thresholds[stock], self.job.stocks[stock].room);
        let Some(rasters) = self.rasters[stock].as_ref().filter(|_| threshold.is_finite()) else { return Vec::new() };
        let parts = (0..job.parts.len())
            .filter(|&part| relaxation.values[part] > 0.0 && is_plentiful(job, demand, part, stock));
        let boxes = parts.flat_map(|part| {
            job.parts[part]
                .orientations
                .iter()
                .map(move |&sides| (part, sides, (relaxation.values[part] / threshold) as f32))
        });
        let table = PartitionTable::new(rasters, boxes.filter(|it| fits(it.1, room)).collect(), |_, _| None);
        let (top, mut steps) = (table.top(), table.steps);
        let mut pinwheels: Vec<_> = (0..PINWHEELS).map(|_| climb(&table, random, &mut steps)).collect();
        allowance.charge(steps as f64 * SECONDS_PER_STEP);
        pinwheels.sort_by(|a, b| b.0.total_cmp(&a.0));
        pinwheels.dedup_by_key(|(value, _)| *value);
        let best = pinwheels.into_iter().take(BEST_PINWHEELS).map(|(_, pinwheel)| table.pinwheel_blocks(top, pinwheel));
        best.chain([table.blocks(vec![([0, 0], top)])]).map(|blocks| BoxSheet { stock, room, blocks }).collect()
    }
}

/// Whether a table, which takes any number of copies, will seldom take more than are wanted.
fn is_plentiful(job: &BoxJob, demand: &Demand, part: usize, stock: usize) -> bool {
    demand.copies[part] > 1
        && demand.copies[part] as f64 * job.areas[part] >= PLENTIFUL_SHARE * area_of(job.stocks[stock].room)
}

/// From a random pinwheel, moves one cut at a time to its best place until none gains.
fn climb(table: &PartitionTable, random: &mut SmallRng, steps: &mut usize) -> (f32, Pinwheel) {
    let top = table.top();
    let mut pinwheel = [0, 1].map(|axis| {
        let lengths = &table.rasters[axis].lengths;
        let [a, b] = [(); 2].map(|()| floor_index(lengths, random.random_range(0..=lengths[top[axis]])));
        [a.min(b), a.max(b)]
    });
    let mut best = 0.0;
    loop {
        let before = best;
        for (axis, end) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
            let mut trial = pinwheel;
            for cut in if end == 0 { 0..pinwheel[axis][1] + 1 } else { pinwheel[axis][0]..top[axis] + 1 } {
                trial[axis][end] = cut;
                let value = table.pinwheel_value(top, trial);
                if value > best {
                    (best, pinwheel) = (value, trial);
                }
                *steps += 5;
            }
        }
        if best == before {
            return (best, pinwheel);
        }
    }
}
