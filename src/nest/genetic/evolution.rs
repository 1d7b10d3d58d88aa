//! The `ga` stage: a genetic algorithm over priority lists.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use rand::prelude::*;

use super::operators::{crossover, mutate, select};
use super::population::{evaluator, initial, offer_best};
use crate::nest::StageSettings;
use crate::nest::bound::is_optimal;
use crate::nest::budget::Budget;
use crate::nest::chromosome::{Chromosome, Gene};
use crate::nest::stage::{Search, Stage};

/// A generation of a small job takes two milliseconds, and waking a thread takes a tenth of that. So a thread that is
/// done stays awake this long for the others.
const SPIN_WAIT: Duration = Duration::from_micros(500);

pub struct Genetic;

impl Stage for Genetic {
    fn name(&self) -> &'static str {
        "ga"
    }

    fn share(&self, settings: &StageSettings) -> f64 {
        settings.ga.share
    }

    fn run(&self, search: &mut Search, budget: Budget) {
        search.use_no_fit(search.settings.ff.no_fit);
        let settings = &search.settings.ga;
        let mut population = initial(search, settings.population, settings.method, budget);
        for _ in 0..settings.generations.unwrap_or(u64::MAX) {
            if budget.is_spent() || population.members.len() < 2 || is_optimal(search.model, search.best()) {
                break;
            }
            search.no_fit.trim();
            let mut matings: Vec<_> =
                (0..population.members.len()).map(|parent| mate(search, &population.members, parent)).collect();
            // Long decodings first, so that no core is left alone with one at the end.
            matings.sort_by_cached_key(|(genes, [host, _])| {
                genes.iter().zip(&host.genes).take_while(|(a, b)| a.orientation == b.orientation).count()
            });
            let (evaluator, round) = (evaluator(search, &population, settings.method), budget.portion(1.0));
            let children = map_on_all_cores(&matings, |(genes, parents)| {
                evaluator.evaluate(genes.clone(), parents, &mut round.allowance())
            });
            let children: Vec<_> = children.into_iter().flatten().collect();
            search.evaluations += children.len() as u64;
            offer_best(search, &children);
            population.members = select(population.members, children, settings.population, |member| &member.fitness);
        }
        search.population = Some(population);
    }
}

/// The genes of a child of `parent` and a different member, and the two.
fn mate<'a>(search: &mut Search, members: &'a [Chromosome], parent: usize) -> (Vec<Gene>, [&'a Chromosome; 2]) {
    let (settings, random) = (&search.settings.ga, &mut search.random);
    let (host, donor) = (&members[parent], &members[(parent + random.random_range(1..members.len())) % members.len()]);
    let cuts = [0; 2].map(|_| random.random_range(0..=host.genes.len()));
    let mut genes = crossover(&host.genes, &donor.genes, cuts[0].min(cuts[1])..cuts[0].max(cuts[1]));
    if random.random_bool(settings.mutation) {
        mutate(search.model, &mut genes, settings.method, settings.turn, random);
    }
    (genes, [host, donor])
}

/// Hands the tasks out in order, each to the next thread that is free.
fn map_on_all_cores<T: Sync, R: Send>(tasks: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let (next, finished) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let shares = rayon::broadcast(|context| {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&index| index < tasks.len());
        let share: Vec<_> = indices.map(|index| (index, work(&tasks[index]))).collect();
        finished.fetch_add(1, Relaxed);
        let since = Instant::now();
        while finished.load(Relaxed) < context.num_threads() && since.elapsed() < SPIN_WAIT {
            std::thread::yield_now();
        }
        share
    });
    let mut results: Vec<_> = shares.into_iter().flatten().collect();
    results.sort_by_key(|result| result.0);
    results.into_iter().map(|result| result.1).collect()
}
