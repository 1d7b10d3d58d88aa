//! Finds one copy a cheaper position: by sliding, and where that is likely to pay, by jumping.

use fearless_simd::Simd;
use rand::prelude::*;

use super::global_move::{Shortlist, highest_of_interest};
use super::layout::{LooseCopy, Probe, WorkingLayout};
use super::local_move::Slider;
use super::pairs::PairTables;
use super::predictor::JumpPredictor;
use super::tuning::{LEAST_JUMP_SHARE, MANY_PAIRS_JUMP_FACTOR, VACANCY_JUMP_FACTOR};
use crate::nest::model::Model;

/// Windows tried for a copy that has lost its position.
const RELOCATION_TRIES: usize = 24;
/// What a position may cost that copy. Nearly any will do.
const RELOCATION_COST: f32 = 20.0;

pub struct Mover {
    slider: Slider,
    shortlist: Shortlist,
    /// The cheapest position of the move in progress.
    best: Box<Probe>,
    predictor: JumpPredictor,
    /// For each copy that another has just jumped onto, where that one came from. Looking there makes it a swap.
    vacancies: Vec<Option<LooseCopy>>,
}

impl Mover {
    pub fn new(model: &Model) -> Self {
        Self {
            slider: Slider::default(),
            shortlist: Shortlist::default(),
            best: Box::default(),
            predictor: JumpPredictor::new(model.parts.len()),
            vacancies: Vec::new(),
        }
    }

    /// Starts afresh on the layout's copies, and returns those that are too large for their room.
    #[inline(always)]
    pub fn rebuild<S: Simd>(&mut self, simd: S, pairs: PairTables, layout: &mut WorkingLayout) -> Vec<usize> {
        self.vacancies = vec![None; layout.copies().len()];
        layout.rebuild(simd, pairs, &mut self.best)
    }

    /// Moves a copy to the best position that a search finds, at any cost. Returns whether there was one.
    #[inline(always)]
    pub fn relocate<S: Simd>(&mut self, simd: S, pairs: PairTables, layout: &mut WorkingLayout, index: usize) -> bool {
        self.best.cost = f32::INFINITY;
        layout.focus(index);
        for tries in 0..RELOCATION_TRIES {
            self.jump(simd, pairs, layout, index, self.best.cost.min(RELOCATION_COST));
            if self.best.cost.is_finite() && tries >= layout.rooms().len() {
                break;
            }
        }
        self.commit(pairs, layout, index)
    }

    /// Moves a copy that overlaps others to a cheaper position, if one turns up.
    #[inline(always)]
    pub fn improve<S: Simd>(&mut self, simd: S, pairs: PairTables, layout: &mut WorkingLayout, index: usize) {
        let copy = layout.copies()[index];
        self.best.cost = f32::INFINITY;
        layout.focus(index);
        self.try_position(simd, pairs, layout, index, copy);
        let (part, cost) = (pairs.model.orientations[copy.orientation].part, self.best.cost);
        if cost > 0.0 && layout.random().random::<f32>() < self.jump_share(pairs, index, part) {
            self.jump(simd, pairs, layout, index, cost);
            self.predictor.learn(part, cost, self.best.cost < cost);
            if self.best.cost < cost {
                self.best.overlaps.iter().for_each(|&(other, _)| self.vacancies[other as usize] = Some(copy));
            }
        }
        self.vacancies[index] = None;
        self.commit(pairs, layout, index);
    }

    #[inline(always)]
    fn jump_share(&self, pairs: PairTables, index: usize, part: usize) -> f32 {
        self.predictor.chance(part, self.best.cost).max(LEAST_JUMP_SHARE)
            * if self.vacancies[index].is_some() { VACANCY_JUMP_FACTOR } else { 1.0 }
            * if pairs.cache.has_too_many_pairs { MANY_PAIRS_JUMP_FACTOR } else { 1.0 }
    }

    /// Slides from `start`, and keeps the result if it is the best so far.
    #[inline(always)]
    fn try_position<S: Simd>(
        &mut self,
        simd: S,
        pairs: PairTables,
        layout: &mut WorkingLayout,
        index: usize,
        start: LooseCopy,
    ) {
        simd.vectorize(
            #[inline(always)]
            || self.slider.slide(simd, pairs, layout, index, start, self.best.cost),
        );
        if self.slider.here.cost < self.best.cost {
            std::mem::swap(&mut self.slider.here, &mut self.best);
        }
    }

    #[inline(always)]
    fn jump<S: Simd>(&mut self, simd: S, pairs: PairTables, layout: &mut WorkingLayout, index: usize, cost: f32) {
        simd.vectorize(
            #[inline(always)]
            || self.shortlist.search(simd, pairs, layout, index, cost, self.vacancies[index]),
        );
        for at in 0..self.shortlist.candidates.len() {
            let (quanta, candidate) = self.shortlist.candidates[at];
            if self.best.cost == 0.0
                || f32::from(quanta) * self.shortlist.unit
                    > highest_of_interest(pairs, candidate.orientation, self.best.cost)
            {
                break;
            }
            self.try_position(simd, pairs, layout, index, candidate);
        }
    }

    #[inline(always)]
    fn commit(&self, pairs: PairTables, layout: &mut WorkingLayout, index: usize) -> bool {
        let has_position = self.best.cost.is_finite();
        if has_position {
            layout.commit(pairs.model, index, &self.best);
        }
        has_position
    }
}
