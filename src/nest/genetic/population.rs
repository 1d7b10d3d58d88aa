//! The chromosomes that `ga` and `ta` start from.

use rand::prelude::*;
use rayon::prelude::*;

use super::operators::{mutate, select};
use crate::nest::Method;
use crate::nest::budget::Budget;
use crate::nest::chromosome::{Chromosome, Evaluator, Gene, Population};
use crate::nest::model::Model;
use crate::nest::placement::Placer;
use crate::nest::placement::by_falling_area;
use crate::nest::plan::Plan;
use crate::nest::stage::Search;

/// The most mutations that set a member of the first generation apart.
const MOST_CHANGES: usize = 12;

/// First fit's list, the best plan's, and variations of them. It is smaller if the time runs out.
pub fn initial(search: &mut Search, size: usize, method: Method, budget: Budget) -> Population {
    let model = search.model;
    let (ordered, is_short) = (Plan::default().missing(model), !search.best().is_complete(model));
    let first_fit: Vec<_> = by_falling_area(model, &ordered, is_short)
        .into_iter()
        .enumerate()
        .map(|(copy, orientation)| Gene { copy, orientation })
        .collect();
    let seeds = [genes_of(model, search.best(), &first_fit), first_fit];
    let lists: Vec<_> = (0..size)
        .map(|index| {
            let mut genes = seeds[index % 2].clone();
            for _ in 0..if index < 2 { 0 } else { search.random.random_range(1..=genes.len().min(MOST_CHANGES)) } {
                mutate(model, &mut genes, Method::Extended, None, &mut search.random);
            }
            genes
        })
        .collect();
    let mut population =
        Population { members: Vec::new(), stocks: search.best().sheets.iter().map(|pattern| pattern.stock).collect() };
    let (evaluator, round) = (evaluator(search, &population, method), budget.portion(1.0));
    let members: Vec<_> =
        lists.into_par_iter().filter_map(|genes| evaluator.evaluate(genes, &[], &mut round.allowance())).collect();
    search.evaluations += members.len() as u64;
    population.members = select(Vec::new(), members, size, |member| &member.fitness);
    offer_best(search, &population.members);
    population
}

pub fn evaluator<'a>(search: &'a Search, population: &'a Population, method: Method) -> Evaluator<'a> {
    Evaluator {
        placer: Placer::new(search.model, &search.no_fit),
        model: search.model,
        stocks: &population.stocks,
        method,
    }
}

/// The fittest is not always the shortest, as fitness may include a tie-break.
pub fn offer_best<'a>(search: &mut Search, members: impl IntoIterator<Item = &'a Chromosome>) {
    let shortest = members.into_iter().min_by(|a, b| a.score.order(&b.score)).map(|member| member.decoded.plan.clone());
    search.offer(shortest.unwrap_or_default());
}

/// The `copies` in the order and orientation in which a plan has them, and those that it lacks at the end.
fn genes_of(model: &Model, plan: &Plan, copies: &[Gene]) -> Vec<Gene> {
    let mut spare = vec![Vec::new(); model.parts.len()];
    copies.iter().rev().for_each(|&gene| spare[model.orientations[gene.orientation].part].push(gene));
    let mut genes: Vec<_> = plan
        .copies()
        .filter_map(|copy| {
            spare[copy.part(model)].pop().map(|gene| {
                if model.is_slanted(copy.orientation) { gene } else { Gene { orientation: copy.orientation, ..gene } }
            })
        })
        .collect();
    genes.extend(spare.into_iter().flatten());
    genes
}
