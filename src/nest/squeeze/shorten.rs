//! The schedule for shortening the last sheet.
//!
//! A climb soon commits to one arrangement of the large pieces. So with time to spare, many start out, and after each
//! heat the worse half drops out. At the end all workers share the best one.

use super::climber::{Climber, bound, end, rank};
use super::crew::Crew;
use super::disturb::SLACK;
use super::tuning::has_few_pieces;
use crate::nest::budget::Budget;
use crate::nest::model::Model;
use crate::nest::site::Site;
use crate::nest::stage::Search;

/// Workers compare notes this often. Each round wakes the threads, which takes some tens of microseconds.
const ROUND_SECONDS: f64 = 0.01;
/// The share of the time for the small cuts at the end.
const LATE_SHARE: f64 = 0.1;
/// What a first heat gives a climb, in core seconds for each piece. After much less, its place says little about
/// where it would end.
const HEAT_SECONDS_PER_PIECE: f64 = 0.03;
const MOST_HEATS: u32 = 7;

struct Race<'a, Observer> {
    crew: &'a mut Crew,
    best: Vec<Site>,
    goal: f64,
    /// The best sites reach the goal, or cannot get shorter.
    is_won: bool,
    on_better: Observer,
}

/// Returns the shortest sites found, and shows each improvement to `on_better`. Stops early at an end of `goal`.
pub fn shorten(
    search: &mut Search,
    crew: &mut Crew,
    sites: Vec<Site>,
    goal: f64,
    budget: Budget,
    on_better: impl FnMut(&mut Search, &[Site]),
) -> Vec<Site> {
    let model = search.model;
    let (workers, pieces) = (crew.size(), sites.iter().map(|site| site.load.pieces.len()).sum::<usize>());
    let affordable = budget.seconds() * workers as f64 / (HEAT_SECONDS_PER_PIECE * pieces as f64);
    let heats = (1..=MOST_HEATS).take_while(|&heats| f64::from((heats + 1) << heats) <= affordable).last().unwrap_or(0);
    // With few pieces to a sheet, gains come in rare leaps, and an early lead says nothing about them.
    let heats = if has_few_pieces(sites.len(), pieces) { 0 } else { heats };
    let mut climbers = vec![Climber::new(sites.clone()); 1 << heats];
    let mut race = Race { crew, is_won: is_won(model, &sites, goal), best: sites, goal, on_better };
    let early = budget.portion(1.0 - LATE_SHARE);
    for heats_left in (1..=heats).rev() {
        let (heat, batches) = (early.portion(1.0 / f64::from(heats_left + 1)), climbers.len().div_ceil(workers));
        for (index, batch) in climbers.chunks_mut(workers).enumerate() {
            // Workers that would be idle join a climb.
            let mut teams: Vec<_> = batch.iter().cycle().take(workers).cloned().collect();
            race.run(search, &mut teams, batch.len(), heat.portion(1.0 / (batches - index) as f64), false);
            batch.swap_with_slice(&mut teams[..batch.len()]);
        }
        climbers.sort_by(|a, b| {
            rank(model, &a.best).partial_cmp(&rank(model, &b.best)).unwrap_or(std::cmp::Ordering::Equal)
        });
        climbers.truncate(climbers.len() / 2);
    }
    let mut team = vec![climbers.swap_remove(0); workers];
    race.run(search, &mut team, 1, early, false);
    race.run(search, &mut team, 1, budget.portion(1.0), true);
    race.best
}

fn is_won(model: &Model, sites: &[Site], goal: f64) -> bool {
    end(sites) <= goal.max(bound(model, sites) + 2.0 * SLACK)
}

impl<Observer: FnMut(&mut Search, &[Site])> Race<'_, Observer> {
    /// Climbers whose indices differ by a multiple of `teams` share what they find.
    fn run(&mut self, search: &mut Search, climbers: &mut [Climber], teams: usize, budget: Budget, is_late: bool) {
        let model = search.model;
        while !budget.is_spent() && !self.is_won {
            let lateness = if is_late { budget.spent().max(1e-9) } else { 0.0 };
            self.crew.round(search, climbers, budget.next(ROUND_SECONDS), |climber, separator, terrain, round| {
                climber.climb(separator, terrain, round, lateness)
            });
            for team in 0..teams {
                let members = climbers[team..].iter().step_by(teams).map(|climber| &climber.best);
                let best = members
                    .reduce(|best, other| if rank(model, other) < rank(model, best) { other } else { best })
                    .cloned()
                    .unwrap_or_default();
                climbers[team..].iter_mut().step_by(teams).for_each(|climber| climber.adopt(model, &best));
                if rank(model, &best) < rank(model, &self.best) {
                    (self.on_better)(search, &best);
                    (self.is_won, self.best) = (is_won(model, &best, self.goal), best);
                }
            }
            search.show_progress();
        }
        climbers.iter_mut().for_each(Climber::interrupt);
    }
}
