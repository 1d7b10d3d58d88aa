//! The no-fit polygons of a job, each built once for a pair of forms and the quarter turns between them.

use rayon::prelude::*;

use super::NoFitKind;
use super::budget::Budget;
use super::lazy_table::LazyTable;
use super::model::{Model, Quarter, Variant};
use crate::geometry::NoFit;

pub struct NoFitTable<'a> {
    model: &'a Model<'a>,
    kind: NoFitKind,
    table: LazyTable<NoFit>,
}

/// Two forms: the fixed one as it is, and the moving one turned.
#[derive(Clone, Copy)]
pub struct Pairing {
    pub fixed: usize,
    pub moving: usize,
    pub turn: Quarter,
}

impl Pairing {
    /// The pairing that serves two variants, and the turn that takes its no-fit polygon to theirs.
    ///
    /// Swapping the two is a half turn, so the lower form is always the fixed one.
    #[inline]
    pub fn of(fixed: &Variant, moving: &Variant) -> (Self, Quarter) {
        if fixed.form <= moving.form {
            (Self::in_order(fixed, moving), fixed.quarter)
        } else {
            (Self::in_order(moving, fixed), moving.quarter + Quarter::HALF)
        }
    }

    #[inline]
    fn in_order(fixed: &Variant, moving: &Variant) -> Self {
        Self { fixed: fixed.form, moving: moving.form, turn: moving.quarter - fixed.quarter }
    }

    /// The place in a table with a row for each fixed form.
    #[inline]
    pub fn column(self) -> usize {
        4 * self.moving + self.turn.index()
    }
}

impl<'a> NoFitTable<'a> {
    pub fn new(model: &'a Model<'a>, kind: NoFitKind) -> Self {
        Self { model, kind, table: LazyTable::new(model.forms.len(), 4 * model.forms.len()) }
    }

    pub fn kind(&self) -> NoFitKind {
        self.kind
    }

    /// The no-fit polygon of two variants is the returned one after the returned turn.
    #[inline]
    pub fn between(&self, fixed: usize, moving: usize) -> (&NoFit, Quarter) {
        let (fixed, moving) = (&self.model.variants[fixed], &self.model.variants[moving]);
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
        let (forms, grid) = (&self.model.forms, self.model.grid);
        let moving = forms[moving].coarse.mapped(|point| turn.apply(point.to_vec2()).to_point());
        match self.kind {
            NoFitKind::Exact => NoFit::new(&forms[fixed].coarse, &moving, grid),
            // A remnant is an inner loop of the frame around it.
            NoFitKind::Hull if forms[fixed].is_obstacle => {
                NoFit::new(&forms[fixed].coarse, &moving.convex_hull(), grid)
            }
            NoFitKind::Hull => NoFit::outer_loop(&forms[fixed].coarse, &moving.convex_hull(), grid),
        }
    }

    /// Builds on all cores what a single decoder would ask for one by one.
    pub fn prepare(&self, budget: Budget) {
        let model = self.model;
        let variants = model.kinds.iter().flat_map(|kind| kind.variants.clone()).collect::<Vec<_>>();
        variants.par_iter().for_each(|&fixed| {
            for &moving in variants.iter().filter(|&&moving| model.variants[moving].form >= model.variants[fixed].form)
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
