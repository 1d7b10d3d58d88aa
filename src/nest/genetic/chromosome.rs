//! A priority list with an orientation for each part, and its layout.

use std::sync::Arc;

use crate::nest::Method;
use crate::nest::budget::Allowance;
use crate::nest::model::Model;
use crate::nest::placement::{Decoded, Placer};
use crate::nest::plan::{Plan, Score};

/// How much lying far forward counts beside the length. Most changes leave the length as it is, and this tells
/// which of them make room.
const SPRAWL_WEIGHT: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gene {
    /// Which copy of which part this is. Each number occurs once in a chromosome.
    pub copy: usize,
    pub variant: usize,
}

#[derive(Clone)]
pub struct Chromosome {
    pub genes: Vec<Gene>,
    pub score: Score,
    /// The score, with any tie-break.
    pub fitness: Score,
    pub decoded: Arc<Decoded>,
}

/// Turns genes into chromosomes.
pub struct Judge<'a> {
    pub placer: Placer<'a>,
    pub model: &'a Model<'a>,
    /// The sheets that are filled first, in order.
    pub stocks: &'a [usize],
    pub method: Method,
}

impl<'a> Judge<'a> {
    /// Starts from the relative with the longest common prefix. Returns `None` when the allowance runs out.
    pub fn evaluate(
        &'a self,
        genes: Vec<Gene>,
        relatives: &[&Chromosome],
        allowance: &mut Allowance,
    ) -> Option<Chromosome> {
        let (list, nothing) = (genes.iter().map(|gene| gene.variant).collect::<Vec<_>>(), Decoded::default());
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
            score.used_area += SPRAWL_WEIGHT * sprawl(self.model, plan);
        }
        score
    }
}

/// The stock behind the pieces' far edges, on average over their area.
fn sprawl(model: &Model, plan: &Plan) -> f64 {
    let (mut behind, mut moment, mut area) = (0.0, 0.0, f64::MIN_POSITIVE);
    for load in &plan.loads {
        let bin = &model.bins[load.stock];
        for piece in &load.pieces {
            let footprint = model.kind_of(piece.variant).footprint;
            moment += footprint * (behind + piece.bounds(model).x1 * bin.room.height());
            area += footprint;
        }
        behind += bin.area;
    }
    moment / area
}
