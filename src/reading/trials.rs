//! Tries each proposal before it is offered.

use rayon::prelude::*;

use super::file::Attempts;
use super::outcome::Outcome;
use crate::decision::{Ledger, Proposal, Question};
use crate::finding::Finding;
use crate::parts::Drawing;

/// A trial reads the whole drawing again. All trials together get about this many vertices, which is a second or two.
const VERTICES_IN_TRIALS: usize = 400_000;
/// Whatever its size, a drawing gets so many trials.
const TRIALS: std::ops::RangeInclusive<usize> = 6..=100;
/// Nobody compares more pictures than this.
const MOST_OFFERS: usize = 8;

/// A question with the proposals that lead somewhere.
#[derive(Clone, Debug)]
pub struct TriedQuestion {
    pub title: String,
    /// With a choice for each offer.
    pub finding: Finding,
    pub offers: Vec<Offer>,
}

#[derive(Clone, Debug)]
pub struct Offer {
    pub proposal: Proposal,
    /// The proposal that is taken has none of its own.
    pub outcome: Option<Outcome>,
}

/// Drops each proposal that is refused, that comes to the `current` outcome, or that comes to the same as an earlier one.
pub(super) fn try_all(
    questions: Vec<Question>,
    current: Option<&Outcome>,
    drawing: &Drawing,
    ledger: &Ledger,
    attempts: &Attempts,
) -> Vec<TriedQuestion> {
    let ranks = most_ranks(&questions, drawing);
    let outcome = |proposal: &Proposal| Outcome::of(attempts.with(ledger.trying(&proposal.answers)).ok()?);
    let tried = |Question { title, finding, proposals }: Question| {
        let (taken, mut others): (Vec<_>, Vec<_>) = proposals.into_iter().partition(|proposal| proposal.is_taken);
        others.truncate(ranks);
        let outcomes: Vec<_> = others.par_iter().map(outcome).collect();
        let mut offers: Vec<_> = taken.into_iter().map(|proposal| Offer { proposal, outcome: None }).collect();
        for (proposal, outcome) in others.into_iter().zip(outcomes) {
            let mut known = offers.iter().filter_map(|offer| offer.outcome.as_ref()).chain(current);
            if outcome.as_ref().is_some_and(|outcome| !known.any(|known| known.is_same(outcome))) {
                offers.push(Offer { proposal, outcome });
            }
        }
        offers.truncate(MOST_OFFERS);
        let finding = finding.with_choices(offers.iter().map(|offer| offer.proposal.choice()).collect());
        TriedQuestion { title, finding, offers }
    };
    questions.into_par_iter().map(tried).collect()
}

/// How many of each question's proposals there is time for. The likeliest stand first, and one is always tried.
fn most_ranks(questions: &[Question], drawing: &Drawing) -> usize {
    let curves = drawing.pieces.iter().flat_map(|piece| &piece.curves);
    let vertices: usize = curves.map(|curve| curve.path.vertices.len()).sum();
    let allowed = (VERTICES_IN_TRIALS / vertices.max(1)).clamp(*TRIALS.start(), *TRIALS.end());
    let others = |question: &Question| question.proposals.iter().filter(|proposal| !proposal.is_taken).count();
    let trials = |ranks: usize| questions.iter().map(|question| others(question).min(ranks)).sum::<usize>();
    (1..=allowed).rev().find(|ranks| trials(*ranks) <= allowed).unwrap_or(1)
}
