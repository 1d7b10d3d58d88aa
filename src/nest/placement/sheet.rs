//! Fills one sheet from a priority list.

use std::sync::OnceLock;

use super::free_space::FreeSpace;
use super::lattice::{self, Lattice};
use super::skyline::Skyline;
use crate::geometry::{Point, Rect};
use crate::nest::budget::Allowance;
use crate::nest::model::{Model, PlacedCopy, StockModel};
use crate::nest::no_fit_table::NoFitTable;
use crate::nest::plan::Pattern;

/// With fewer copies in a row than this, a lattice is all edge.
pub const LEAST_LATTICE_COPIES: usize = 16;
const LATTICE_SECONDS: f64 = 5e-3;

/// How a part's position is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlacementRule {
    /// The listed orientation, if the stock is wide enough for it.
    AsListed,
    /// The orientation whose far edge gets furthest back.
    FarEdge,
    /// The orientation whose centroid gets furthest back.
    Centroid,
    /// The same, but much-repeated parts go into lattices once the gaps are full.
    Lattices,
    /// As `Centroid`, but only among the orientations that lie as drawn or half turned, or only among the others. A
    /// greedy choice from all orientations can be worse than one from fewer.
    HalfTurns { sideways: bool },
    /// Likewise, among the quarter turns of a part's first orientation.
    QuarterTurns,
    /// Likewise, with only a part's first orientation: the least angle, unmirrored.
    FirstAngle,
    /// As `Centroid`, with the slanted orientations too.
    AnyAngle,
}

impl PlacementRule {
    /// Whether it keeps some part from some of its orientations.
    pub fn narrows(self, model: &Model) -> bool {
        model.parts.iter().any(|part| {
            let allowed = part.orientations.clone().filter(|&orientation| self.allows(model, orientation));
            (1..part.orientations.len()).contains(&allowed.count())
        })
    }

    fn allows(self, model: &Model, orientation: usize) -> bool {
        let first = model.part_of(orientation).orientations.start;
        match self {
            Self::HalfTurns { sideways } => model.orientations[orientation].quarter.swaps_axes() == sideways,
            Self::QuarterTurns => model.orientations[orientation].outline == model.orientations[first].outline,
            Self::FirstAngle => orientation == first,
            Self::AsListed | Self::FarEdge | Self::Centroid | Self::Lattices | Self::AnyAngle => true,
        }
    }
}

/// Places lists of orientations. It can be shared among threads.
pub struct Placer<'a> {
    pub(super) model: &'a Model<'a>,
    pub(super) no_fit: &'a NoFitTable<'a>,
    lattices: Vec<OnceLock<Vec<Lattice>>>,
}

/// A sheet in the making. When time runs out, a skyline takes over from the exact free space.
pub(super) struct OpenSheet<'a> {
    placer: &'a Placer<'a>,
    pub free_space: FreeSpace<'a>,
    skyline: Option<Skyline<'a>>,
    may_hurry: bool,
    /// Where a skyline may place copies.
    clear_room: Option<Rect>,
    free_area: f64,
    end: f64,
}

impl<'a> Placer<'a> {
    pub fn new(model: &'a Model<'a>, no_fit: &'a NoFitTable<'a>) -> Self {
        Self { model, no_fit, lattices: model.parts.iter().map(|_| OnceLock::new()).collect() }
    }

    pub fn has_repeats(&self) -> bool {
        self.model.problem.parts.iter().any(|part| part.quantity >= LEAST_LATTICE_COPIES)
    }

    /// Whether one copy of a part fits some stock, all by itself.
    pub fn fits_anywhere(&self, part: usize) -> bool {
        (0..self.model.stocks.len()).any(|stock| {
            let mut free_space = FreeSpace::new(self.model, self.no_fit, stock, self.model.stocks[stock].room, 1.0);
            self.model.parts[part]
                .orientations
                .clone()
                .any(|orientation| free_space.first_fit(orientation, f64::INFINITY).is_some())
        })
    }

    pub(super) fn start(&'a self, stock: usize, room: Rect, list: &[usize]) -> OpenSheet<'a> {
        let model = self.model;
        // A skyline knows no obstacles. Giving up on a sheet is fine only while there is other stock that it can fill.
        let suits_skyline = |stock: &StockModel| {
            let holds_all = |clear| list.iter().all(|&orientation| model.fits(model.part_of(orientation), clear));
            stock.obstacles.is_empty() || stock.clear_room.is_some_and(holds_all)
        };
        let halves = list.iter().map(|&orientation| model.orientations[orientation].half);
        let (area, longest) = halves.fold((0.0, 0.0_f64), |(area, longest), half| {
            (area + 4.0 * half.x * half.y, longest.max(2.0 * half.length()))
        });
        let extent = if room.x1.is_finite() { room.x1 } else { 1.5 * area / room.height() + longest };
        OpenSheet {
            placer: self,
            free_space: FreeSpace::new(model, self.no_fit, stock, room, extent),
            skyline: None,
            may_hurry: suits_skyline(&model.stocks[stock])
                || model.stocks.iter().any(|stock| stock.quantity == usize::MAX && suits_skyline(stock)),
            clear_room: match &model.stocks[stock] {
                plain if plain.obstacles.is_empty() => Some(room),
                other => other.clear_room.map(|clear| clear.intersect(room)),
            },
            free_area: room.area(),
            end: room.x0,
        }
    }

    /// Adds what fits of the list to `pattern`, within `room`. Returns the new pattern, and what is left of the list.
    /// Copies of a part stand together in the list.
    pub fn top_up(
        &'a self,
        pattern: &Pattern,
        room: Rect,
        list: &[usize],
        rule: PlacementRule,
        allowance: &mut Allowance,
    ) -> (Pattern, Vec<usize>) {
        let mut open_sheet = self.start(pattern.stock, room, list);
        pattern.copies.iter().for_each(|&copy| open_sheet.add(copy));
        let (mut rest, mut misses, mut skip) = (Vec::new(), 0_usize, 0);
        for run in list.chunk_by(|a, b| a == b) {
            if skip > 0 {
                skip -= 1;
                rest.extend(run);
                continue;
            }
            let placed = open_sheet.place_copies(run[0], run.len(), rule, allowance);
            rest.extend(&run[placed..]);
            // Trying thousands of different parts on every full sheet would take quadratic time.
            misses = if placed == 0 && !open_sheet.free_space.copies().is_empty() { misses + 1 } else { 0 };
            skip = if open_sheet.skyline.is_some() { misses * misses / 4 } else { misses / 16 };
        }
        (Pattern::new(self.model, pattern.stock, open_sheet.free_space.copies().to_vec()), rest)
    }

    /// The same for an empty sheet of `stock`.
    pub(super) fn fill(
        &'a self,
        stock: usize,
        list: &[usize],
        rule: PlacementRule,
        allowance: &mut Allowance,
    ) -> (Pattern, Vec<usize>) {
        self.top_up(&Pattern::new(self.model, stock, Vec::new()), self.model.stocks[stock].room, list, rule, allowance)
    }
}

impl OpenSheet<'_> {
    /// Returns how many found a position.
    pub fn place_copies(
        &mut self,
        listed: usize,
        count: usize,
        rule: PlacementRule,
        allowance: &mut Allowance,
    ) -> usize {
        let before = self.free_space.copies().len();
        let mut wants_lattice = rule == PlacementRule::Lattices;
        loop {
            let left = before + count - self.free_space.copies().len();
            let Some(copy) = (left > 0).then(|| self.find(listed, rule, allowance)).flatten() else { break };
            let is_past_the_end = copy.bounds(self.placer.model).x1 > self.end;
            if wants_lattice && is_past_the_end && left >= LEAST_LATTICE_COPIES && self.skyline.is_none() {
                wants_lattice = false;
                self.lay_lattice(copy, left, allowance);
            } else {
                self.add(copy);
            }
        }
        self.placer
            .model
            .part_of(listed)
            .at_any_angle
            .iter()
            .for_each(|&orientation| self.free_space.forget(orientation));
        self.free_space.copies().len() - before
    }

    pub fn find(&mut self, listed: usize, rule: PlacementRule, allowance: &mut Allowance) -> Option<PlacedCopy> {
        let model = self.placer.model;
        // A plan with slants is only ever offered beside a square one, so it may stay unfinished.
        let may_hurry = self.may_hurry || rule == PlacementRule::AnyAngle;
        if self.skyline.is_none() && may_hurry && (allowance.is_over() || self.placer.no_fit.is_full()) {
            let room = self.clear_room.unwrap_or(self.free_space.room());
            self.skyline = Some(Skyline::new(model, room, self.free_space.copies()));
        }
        if model.part_of(listed).footprint > self.free_area * (1.0 + 1e-6) + 1e-4
            || (self.clear_room.is_none() && self.skyline.is_some())
        {
            return None;
        }
        let mut best: Option<(Point, PlacedCopy)> = None;
        let mut choices = self.choices(listed, rule);
        if rule == PlacementRule::AnyAngle && self.skyline.is_none() {
            // With the likeliest angles first, most others are beaten before they need a no-fit polygon.
            choices.sort_by_cached_key(|&orientation| {
                let mark = self.free_space.least_x(orientation) + model.orientations[orientation].centroid.x;
                (mark / model.tolerance) as i64
            });
        }
        for orientation in choices {
            let shape = &model.orientations[orientation];
            let lead = if rule == PlacementRule::FarEdge { shape.half } else { shape.centroid };
            let limit = best.map_or(f64::INFINITY, |(mark, _)| mark.x - lead.x + model.tolerance);
            let position = match &mut self.skyline {
                Some(skyline) => skyline.first_fit(orientation).filter(|position| position.x <= limit),
                None => self.free_space.first_fit(orientation, limit),
            };
            let Some(position) = position else { continue };
            let mark = position + lead;
            if best.is_none_or(|(best, _)| mark.x < best.x - model.tolerance || mark.y < best.y - model.tolerance) {
                best = Some((mark, PlacedCopy::new(orientation, position)));
            }
        }
        allowance.charge(self.free_space.take_work() + self.skyline.as_mut().map_or(0.0, Skyline::take_work));
        best.map(|(_, copy)| copy)
    }

    fn choices(&self, listed: usize, rule: PlacementRule) -> Vec<usize> {
        let (model, room) = (self.placer.model, self.free_space.room());
        let all = model.part_of(listed).orientations.clone();
        if rule == PlacementRule::AsListed && model.inner_fit(listed, room).is_some() {
            return vec![listed];
        }
        if rule == PlacementRule::AnyAngle {
            return model.part_of(listed).at_any_angle.clone();
        }
        let preferred: Vec<_> = all
            .clone()
            .filter(|&orientation| rule.allows(model, orientation))
            .filter(|&orientation| model.inner_fit(orientation, room).is_some())
            .collect();
        if preferred.is_empty() { all.collect() } else { preferred }
    }

    pub fn add(&mut self, copy: PlacedCopy) {
        self.free_space.add(copy);
        self.note(copy);
    }

    pub fn add_first_fit(&mut self, copy: PlacedCopy) {
        self.free_space.add_first_fit(copy);
        self.note(copy);
    }

    /// Leaves out the copies that would overlap, and returns how many were added.
    pub fn add_where_free(&mut self, copies: Vec<PlacedCopy>) -> usize {
        let before = self.free_space.copies().len();
        for copy in copies {
            if self.free_space.is_free(copy.orientation, copy.position) {
                self.add(copy);
            }
        }
        self.free_space.copies().len() - before
    }

    pub fn is_hurried(&self) -> bool {
        self.skyline.is_some()
    }

    fn note(&mut self, copy: PlacedCopy) {
        let model = self.placer.model;
        self.free_area -= model.part_of(copy.orientation).footprint;
        self.end = self.end.max(copy.bounds(model).x1);
        if let Some(skyline) = &mut self.skyline {
            skyline.add(copy);
        }
    }

    /// Lays a lattice from where `first` would have gone, leaving out the copies that are not free.
    fn lay_lattice(&mut self, first: PlacedCopy, count: usize, allowance: &mut Allowance) {
        let Placer { model, no_fit, lattices } = self.placer;
        let lattices =
            lattices[first.part(model)].get_or_init(|| lattice::along_the_axes(model, no_fit, first.part(model)));
        let room = Rect { x0: first.bounds(model).x0, ..self.free_space.room() };
        self.add_where_free(lattice::one_block(model, lattices, room, count));
        allowance.charge(LATTICE_SECONDS + self.free_space.take_work());
    }
}
