//! A whole order on sheets, and how two of them compare.

use std::collections::HashMap;

use super::job::{BoxJob, area_of};
use super::sheet::BoxSheet;
use crate::nest::cutting_stock::{CountedPattern, CuttingPlan, Pool, Repeat};
use crate::nest::plan::{PATTERN_SHARE, Score};

/// Sheets, each with how often it is cut. No two hold the same copies, and the shortest comes last.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct BoxPlan {
    pub repeats: Vec<(BoxSheet, usize)>,
    /// For each part, the copies that have no place.
    pub missing: Vec<usize>,
    /// In the job's own units.
    pub score: Score,
}

impl BoxPlan {
    /// Sheets with the same copies all become the shortest of them.
    pub fn new(job: &BoxJob, sheets: impl IntoIterator<Item = (BoxSheet, usize)>) -> Self {
        let (mut repeats, mut indices) = (Vec::<(BoxSheet, usize)>::new(), HashMap::new());
        let mut missing = job.demand().copies;
        for (mut sheet, times) in sheets.into_iter().filter(|(sheet, times)| *times > 0 && !sheet.blocks.is_empty()) {
            sheet.room = job.stocks[sheet.stock].room;
            sheet.slide(0);
            sheet.slide(1);
            sheet.counts().for_each(|(part, copies)| missing[part] -= times * copies);
            let pattern = sheet.into_pattern();
            let index = *indices.entry((pattern.stock, pattern.counts)).or_insert(repeats.len());
            match repeats.get_mut(index) {
                Some(known) if known.0.end() <= pattern.payload.end() => known.1 += times,
                Some(known) => *known = (pattern.payload, known.1 + times),
                None => repeats.push((pattern.payload, times)),
            }
        }
        let offcut = |sheet: &BoxSheet| area_of([sheet.room[0] - sheet.end(), sheet.room[1]]);
        repeats.sort_by_key(|&(_, times)| std::cmp::Reverse(times));
        if let Some(last) = (0..repeats.len()).max_by(|&a, &b| offcut(&repeats[a].0).total_cmp(&offcut(&repeats[b].0)))
        {
            repeats[last..].rotate_left(1);
        }
        let sum =
            |of: &dyn Fn(&BoxSheet) -> f64| repeats.iter().map(|(sheet, times)| of(sheet) * *times as f64).sum::<f64>();
        let repeated: f64 = repeats.iter().map(|(sheet, times)| area_of(sheet.room) * (times - 1) as f64).sum();
        let score = Score {
            missing: vec![job.worth(&missing) as f32],
            cost: sum(&|sheet| job.stocks[sheet.stock].cost) as f32,
            used_area: sum(&|sheet| area_of(sheet.room))
                - PATTERN_SHARE * repeated
                - repeats.last().map_or(0.0, |(last, _)| offcut(last)),
            ..Score::default()
        };
        Self { repeats, missing, score }
    }

    pub fn of_repeats(job: &BoxJob, pool: &Pool<BoxSheet>, repeats: &[Repeat]) -> Self {
        let mut left = vec![0; job.parts.len()];
        let sheet = |repeat: &Repeat| {
            repeat.counts.iter().for_each(|&(part, copies)| left[part] = copies);
            (pool[repeat.pattern].payload.limited(&mut left), repeat.times)
        };
        Self::new(job, repeats.iter().map(sheet))
    }

    pub fn is_complete(&self) -> bool {
        self.missing.iter().all(|&copies| copies == 0)
    }

    pub fn sheets(&self) -> usize {
        self.repeats.iter().map(|(_, times)| times).sum()
    }
}

impl CuttingPlan for BoxPlan {
    type Sheet = BoxSheet;

    fn patterns(&self) -> impl Iterator<Item = CountedPattern<BoxSheet>> {
        self.repeats.iter().map(|(sheet, _)| sheet.clone().into_pattern())
    }

    fn sheet_cost(&self) -> f64 {
        f64::from(self.score.cost) / self.sheets() as f64
    }

    fn keep_better(&mut self, other: Self) -> bool {
        let is_better = other.score < self.score;
        if is_better {
            *self = other;
        }
        is_better
    }
}
