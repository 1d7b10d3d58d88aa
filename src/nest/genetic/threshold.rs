//! The `ta` stage: threshold accepting, from each chromosome of the last generation.

use rand::rngs::SmallRng;
use rayon::prelude::*;

use super::operators::{Change, mutate};
use super::population::{evaluator, initial, offer_best};
use crate::nest::bound::is_optimal;
use crate::nest::budget::{Allowance, Budget};
use crate::nest::chromosome::{Chromosome, Evaluator};
use crate::nest::plan::Score;
use crate::nest::stage::{Search, Stage};
use crate::nest::{Method, StageSettings, ThresholdSettings};

pub struct Threshold;

/// One chromosome's walk.
struct Walk {
    current: Chromosome,
    /// By the plain score, without any tie-break.
    shortest: Chromosome,
    random: SmallRng,
    evaluations: u64,
}

impl Stage for Threshold {
    fn name(&self) -> &'static str {
        "ta"
    }

    fn share(&self, settings: &StageSettings) -> f64 {
        settings.ta.share
    }

    fn run(&self, search: &mut Search, budget: Budget) {
        search.use_no_fit(search.settings.ff.no_fit);
        let (model, settings, threads) = (search.model, &search.settings.ta, rayon::current_num_threads());
        let population = search
            .population
            .take()
            .unwrap_or_else(|| initial(search, search.settings.ga.population, settings.method, budget));
        let mut walks = Vec::new();
        for member in &population.members {
            let current = Chromosome {
                fitness: evaluator(search, &population, settings.method)
                    .fitness(member.score.clone(), &member.decoded.plan),
                ..member.clone()
            };
            walks.push(Walk { shortest: member.clone(), current, random: search.fork_random(), evaluations: 0 });
        }
        for (round, threshold) in thresholds(settings).enumerate() {
            if budget.is_spent() || is_optimal(model, search.best()) {
                break;
            }
            let (time, batches) =
                (budget.portion(1.0 / f64::from(settings.rounds - round as u32)), walks.len().div_ceil(threads));
            for (batch, walks) in walks.chunks_mut(threads).enumerate() {
                search.no_fit.trim();
                let turn = if settings.iterations.is_some() {
                    budget.portion(1.0)
                } else {
                    time.portion(1.0 / (batches - batch) as f64)
                };
                let evaluator = evaluator(search, &population, settings.method);
                walks
                    .par_iter_mut()
                    .for_each(|walk| walk.advance(&evaluator, settings, threshold, &mut turn.allowance()));
                search.evaluations += walks.iter_mut().map(|walk| std::mem::take(&mut walk.evaluations)).sum::<u64>();
                offer_best(search, walks.iter().map(|walk| &walk.shortest));
            }
            if settings.method == Method::Extended {
                walks.sort_by(|a, b| a.current.fitness.order(&b.current.fitness));
                walks.truncate((walks.len() / 3).max(1).next_multiple_of(threads));
            }
        }
    }
}

impl Walk {
    fn advance<'a>(
        &mut self,
        evaluator: &'a Evaluator<'a>,
        settings: &ThresholdSettings,
        threshold: f64,
        allowance: &mut Allowance,
    ) {
        for _ in 0..settings.iterations.unwrap_or(u64::MAX) {
            let mut genes = self.current.genes.clone();
            match settings.method {
                Method::Paper => Change::turn(evaluator.model, &genes, settings.turn, &mut self.random)
                    .into_iter()
                    .for_each(|turn| turn.apply(&mut genes)),
                Method::Extended => {
                    mutate(evaluator.model, &mut genes, settings.method, settings.turn, &mut self.random)
                }
            }
            let Some(neighbour) =
                evaluator.evaluate(genes, &[&self.current], allowance).filter(|_| !allowance.is_over())
            else {
                return;
            };
            self.evaluations += 1;
            if neighbour.score < self.shortest.score {
                self.shortest = neighbour.clone();
            }
            if accepts(&self.current.fitness, &neighbour.fitness, threshold) {
                self.current = neighbour;
            }
        }
    }
}

/// One for each round.
fn thresholds(settings: &ThresholdSettings) -> impl Iterator<Item = f64> + '_ {
    std::iter::successors(Some(settings.threshold), |threshold| Some(threshold * settings.alpha))
        .take(settings.rounds as usize)
}

/// Whether `neighbour` is worse by less than the share `threshold`. More stock, or a part lost, is always too much.
fn accepts(current: &Score, neighbour: &Score, threshold: f64) -> bool {
    *neighbour < Score { used_area: current.used_area * (1.0 + threshold), ..current.clone() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_round_multiplies_the_threshold() {
        let settings = ThresholdSettings { threshold: 0.08, alpha: 0.5, rounds: 4, ..ThresholdSettings::default() };
        assert_eq!(thresholds(&settings).collect::<Vec<_>>(), [0.08, 0.04, 0.02, 0.01]);
    }

    #[test]
    fn a_neighbour_may_be_worse_by_less_than_the_threshold() {
        let score = |cost, used_area| Score { cost, used_area, ..Score::default() };
        let accepted = [score(1.0, 90.0), score(1.0, 124.0), score(1.0, 125.0), score(2.0, 90.0)]
            .map(|neighbour| accepts(&score(1.0, 100.0), &neighbour, 0.25));
        assert_eq!(accepted, [true, true, false, false]);
    }
}
