//! A priority list with an orientation for each part, and its layout.

use std::sync::Arc;

use crate::nest::Method;
use crate::nest::budget::Allowance;
use crate::nest::model::Model;
use crate::nest::placement::{Decoded, Placer};
use crate::nest::plan::{Plan, Score};

/// How much lying far forward counts beside the length. Most changes leave the length as it is, and this tells
/// which of them make room.
const FAR_EDGE_WEIGHT: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gene {
    /// Which copy of which part this is. Each number occurs once in a chromosome.
    pub copy: usize,
    pub orientation: usize,
}

#[derive(Clone)]
pub struct Chromosome {
    pub genes: Vec<Gene>,
    pub score: Score,
    /// The score, with any tie-break.
    pub fitness: Score,
    pub decoded: Arc<Decoded>,
}

/// A population, and the sheets that all its members are decoded on.
#[derive(Clone, Default)]
pub struct Population {
    /// Fittest first.
    pub members: Vec<Chromosome>,
    pub stocks: Vec<usize>,
}

/// Turns genes into chromosomes.
pub struct Evaluator<'a> {
    pub placer: Placer<'a>,
    pub model: &'a Model<'a>,
    /// The sheets that are filled first, in order.
    pub stocks: &'a [usize],
    pub method: Method,
}

impl<'a> Evaluator<'a> {
    /// Starts from the relative with the longest common prefix. Returns `None` when the allowance runs out.
    pub fn evaluate(
        &'a self,
        genes: Vec<Gene>,
        relatives: &[&Chromosome],
        allowance: &mut Allowance,
    ) -> Option<Chromosome> {
        let (list, nothing) = (genes.iter().map(|gene| gene.orientation).collect::<Vec<_>>(), Decoded::default());
        let closest =
            relatives.iter().map(|relative| &*relative.decoded).max_by_key(|decoded| decoded.common_prefix(&list));
        let decoded = self.placer.decode(list, self.stocks, closest.unwrap_or(&nothing), allowance)?;
        let score = decoded.plan.score(self.model);
        Some(Chromosome {
            genes,
            fitness: self.fitness(score.clone(), &decoded.plan),
            score,
            decoded: Arc::new(decoded),
        })
    }

    pub fn fitness(&self, mut score: Score, plan: &Plan) -> Score {
        if self.method == Method::Extended {
            score.used_area += FAR_EDGE_WEIGHT * mean_far_edge(self.model, plan);
        }
        score
    }
}

/// The stock behind the copies' far edges, on average over their area.
fn mean_far_edge(model: &Model, plan: &Plan) -> f64 {
    let (mut behind, mut moment, mut area) = (0.0, 0.0, f64::MIN_POSITIVE);
    for pattern in &plan.sheets {
        let stock = &model.stocks[pattern.stock];
        for copy in &pattern.copies {
            let footprint = model.part_of(copy.orientation).footprint;
            moment += footprint * (behind + copy.bounds(model).x1 * stock.room.height());
            area += footprint;
        }
        behind += stock.area;
    }
    moment / area
}
