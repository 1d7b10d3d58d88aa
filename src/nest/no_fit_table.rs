//! The no-fit polygons of a job, each built once for a pair of outlines and the quarter turns between them.

use rayon::prelude::*;

use super::NoFitKind;
use super::budget::Budget;
use super::lazy_table::LazyTable;
use super::model::{Model, OrientedPart, Quarter};
use crate::geometry::NoFit;

pub struct NoFitTable<'a> {
    model: &'a Model<'a>,
    kind: NoFitKind,
    table: LazyTable<NoFit>,
}

/// Two outlines: the fixed one as it is, and the moving one turned.
#[derive(Clone, Copy)]
pub struct Pairing {
    pub fixed: usize,
    pub moving: usize,
    pub turn: Quarter,
}

impl Pairing {
    /// The pairing that serves two orientations, and the turn that takes its no-fit polygon to theirs.
    ///
    /// Swapping the two is a half turn, so the lower outline is always the fixed one.
    #[inline]
    pub fn of(fixed: &OrientedPart, moving: &OrientedPart) -> (Self, Quarter) {
        let (first, second, turn) = std::hint::select_unpredictable(
            fixed.outline <= moving.outline,
            (fixed, moving, Quarter::NONE),
            (moving, fixed, Quarter::HALF),
        );
        (Self::in_order(first, second), first.quarter + turn)
    }

    #[inline]
    fn in_order(fixed: &OrientedPart, moving: &OrientedPart) -> Self {
        Self { fixed: fixed.outline, moving: moving.outline, turn: moving.quarter - fixed.quarter }
    }

    /// The column in a table with a row for each fixed outline.
    #[inline]
    pub fn column(self) -> usize {
        4 * self.moving + self.turn.index()
    }
}

impl<'a> NoFitTable<'a> {
    pub fn new(model: &'a Model<'a>, kind: NoFitKind) -> Self {
        Self { model, kind, table: LazyTable::new(model.outlines.len(), 4 * model.outlines.len()) }
    }

    pub fn kind(&self) -> NoFitKind {
        self.kind
    }

    /// The no-fit polygon of two orientations is the returned one after the returned turn.
    #[inline]
    pub fn between(&self, fixed: usize, moving: usize) -> (&NoFit, Quarter) {
        let (fixed, moving) = (&self.model.orientations[fixed], &self.model.orientations[moving]);
        let (pairing, turn) = match self.kind {
            NoFitKind::Exact => Pairing::of(fixed, moving),
            NoFitKind::Hull => (Pairing::in_order(fixed, moving), fixed.quarter),
        };
        (self.get(pairing), turn)
    }

    #[inline]
    pub fn get(&self, pairing: Pairing) -> &NoFit {
        self.table.get(pairing.fixed, pairing.column(), || {
            let no_fit = self.build(pairing);
            let bytes = size_of_val(no_fit.edges());
            (no_fit, bytes)
        })
    }

    fn build(&self, Pairing { fixed, moving, turn }: Pairing) -> NoFit {
        let (outlines, grid) = (&self.model.outlines, self.model.grid);
        let moving = outlines[moving].coarse.mapped(|point| turn.apply(point.to_vec2()).to_point());
        match self.kind {
            NoFitKind::Exact => NoFit::new(&outlines[fixed].coarse, &moving, grid),
            // A remnant is an inner loop of the frame around it.
            NoFitKind::Hull if outlines[fixed].is_obstacle => {
                NoFit::new(&outlines[fixed].coarse, &moving.convex_hull(), grid)
            }
            NoFitKind::Hull => NoFit::outer_loop(&outlines[fixed].coarse, &moving.convex_hull(), grid),
        }
    }

    /// Builds on all cores what a single decoder would ask for one by one.
    pub fn prepare(&self, budget: Budget) {
        let model = self.model;
        let orientations = model.parts.iter().flat_map(|kind| kind.orientations.clone()).collect::<Vec<_>>();
        orientations.par_iter().for_each(|&fixed| {
            for &moving in orientations
                .iter()
                .filter(|&&moving| model.orientations[moving].outline >= model.orientations[fixed].outline)
            {
                if self.is_full() || budget.is_spent() {
                    return;
                }
                self.between(fixed, moving);
            }
        });
    }

    pub fn is_full(&self) -> bool {
        self.table.is_full()
    }

    pub fn trim(&mut self) {
        self.table.trim();
    }
}
