//! Finds promising positions far from a copy, by scoring a whole raster of positions at once.

use fearless_simd::{f32x16, i32x16, prelude::*, u16x32};
use rand::prelude::*;

use super::cost_map::{Column, ROWS};
use super::field::LANES;
use super::layout::{LooseCopy, WorkingLayout};
use super::pairs::PairTables;
use super::tuning::{
    BAND, COLUMNS, DEPTH_OFFSET, MANY_PAIRS_COLUMNS, MOST_WINDOWS, NEARBY_SHARE, NEXT_ANGLE_SHARE, QUANTA_PER_PITCH,
    RASTER_FACTOR, RASTER_PITCHES, TRIES,
};
use crate::geometry::{Point, Rect, Vec2};
use crate::nest::model::{Quarter, Turns};

/// Windows hold costs as whole numbers of quanta. This many stand for the highest cost of interest.
const MOST_QUANTA: f32 = 8000.0;
/// The maps of this many outlines fit a second-level cache.
const MOST_OUTLINES_IN_CACHE: usize = 20;
const SECONDS_PER_SCAN: f64 = 500e-9;
const SECONDS_PER_MAP: f64 = 50e-9;

/// The best positions found, cheapest first.
#[derive(Default)]
pub struct Shortlist {
    pub candidates: Vec<(u16, LooseCopy)>,
    /// The cost of one quantum.
    pub unit: f32,
    /// The costs of the window that was scored last.
    costs: Vec<Column>,
}

/// A block of raster positions. It turns with its orientation, as the cost maps do.
struct ScanWindow {
    orientation: usize,
    region: usize,
    turn: Quarter,
    /// The first cell, and the box around all of them.
    origin: Point,
    bounds: Rect,
    pitch: f64,
    columns: usize,
    rows: usize,
}

/// A candidate that is costlier than this on the raster is unlikely to slide below `cost`.
#[inline(always)]
pub fn highest_of_interest(pairs: PairTables, orientation: usize, cost: f32) -> f32 {
    RASTER_FACTOR * cost
        + RASTER_PITCHES * (pairs.cache.pitch[orientation] + DEPTH_OFFSET) * pairs.cache.overlap_factor[orientation]
}

/// One of the two beside `orientation` in a list by angle.
fn next_angle(angles: &[usize], orientation: usize, random: &mut SmallRng) -> usize {
    let own = angles.iter().position(|&other| other == orientation).unwrap_or(0);
    angles[(own + if random.random() { 1 } else { angles.len() - 1 }) % angles.len()]
}

impl Shortlist {
    /// Looks for positions for the copy `index`, which must be in focus, that might beat `cost`.
    /// With a `vacancy`, it looks only around that.
    #[inline(always)]
    pub fn search<S: Simd>(
        &mut self,
        simd: S,
        pairs: PairTables,
        layout: &mut WorkingLayout,
        index: usize,
        cost: f32,
        vacancy: Option<LooseCopy>,
    ) {
        let copy = layout.copies()[index];
        let orientations = pairs.model.part_of(copy.orientation).orientations.clone();
        self.candidates.clear();
        self.unit = highest_of_interest(pairs, copy.orientation, cost) / MOST_QUANTA;
        let first = layout.random().random_range(0..orientations.len());
        let windows =
            if layout.has_few_copies_per_region() { MOST_WINDOWS } else { orientations.len().min(MOST_WINDOWS) };
        let angles = &pairs.model.part_of(copy.orientation).at_any_angle;
        let may_slant = pairs.cache.turns == Turns::Any && angles.len() > orientations.len();
        for turn in 0..if may_slant { MOST_WINDOWS } else { windows } {
            let (orientation, vacancy) = match turn {
                // A part that nearly fits is likeliest to fit at the next angle, where it is.
                0 if may_slant && layout.random().random::<f32>() < NEXT_ANGLE_SHARE => {
                    (next_angle(angles, copy.orientation, layout.random()), Some(copy))
                }
                _ if may_slant => (angles[layout.random().random_range(0..angles.len())], vacancy),
                _ => (orientations.start + (first + turn) % orientations.len(), vacancy),
            };
            if let Some(window) = ScanWindow::choose(pairs, layout, copy, orientation, vacancy) {
                self.score(simd, pairs, layout, index, &window);
                self.pick(simd, &window, copy);
            }
        }
    }

    #[inline(always)]
    fn score<S: Simd>(
        &mut self,
        simd: S,
        pairs: PairTables,
        layout: &mut WorkingLayout,
        index: usize,
        window: &ScanWindow,
    ) {
        let (half, overlap_factor) = (pairs.model.orientations[window.orientation].half, &pairs.cache.overlap_factor);
        layout.find_neighbours(simd, index, window.region, window.bounds.inflate(half.x, half.y));
        self.costs.clear();
        self.costs
            .resize(window.columns, Column(std::array::from_fn(|row| if row < window.rows { 0 } else { u16::MAX })));
        let scale = overlap_factor[window.orientation] * window.pitch as f32 / QUANTA_PER_PITCH / self.unit;
        let [cosine, sine] = (-window.turn).cosine_and_sine().map(|factor| factor / window.pitch as f32);
        for numbers in layout.neighbours().chunks(LANES) {
            let (mut maps, [mut x, mut y, mut weights]) = ([None; LANES], [[0.0; LANES]; 3]);
            for (lane, &number) in numbers.iter().enumerate() {
                let other = &layout.copies()[number as usize];
                let offset = other.position - window.origin;
                maps[lane] = Some(pairs.map(simd, other.orientation, window.orientation));
                (x[lane], y[lane]) = (offset.x as f32, offset.y as f32);
                weights[lane] = layout.weight_against(number) * overlap_factor[other.orientation];
            }
            // With many shapes the maps are not in the cache. A short loop lets the processor wait for many at once.
            if pairs.model.outlines.len() > MOST_OUTLINES_IN_CACHE {
                std::hint::black_box(maps.iter().flatten().fold(0, |sum, map| sum ^ map.touch()));
            }
            let (x, y) = (f32x16::load_array(simd, x), f32x16::load_array(simd, y));
            let columns = (x * cosine - y * sine).round_ties_even().to_int::<i32x16<S>>().to_array();
            let rows = (x * sine + y * cosine).round_ties_even().to_int::<i32x16<S>>().to_array();
            let weights = (f32x16::load_array(simd, weights) * scale + 0.5).max(1.0).min(255.0);
            let weights = weights.to_int::<i32x16<S>>().to_array();
            for (lane, map) in maps.iter().map_while(|map| *map).enumerate() {
                map.add_to(simd, &mut self.costs, [columns[lane], rows[lane]], weights[lane] as u16);
            }
        }
        layout.charge(SECONDS_PER_SCAN + SECONDS_PER_MAP * layout.neighbours().len() as f64);
    }

    /// Takes the cheapest cell of each band of columns, so that the list does not fill with the neighbours of one minimum.
    #[inline(always)]
    fn pick<S: Simd>(&mut self, simd: S, window: &ScanWindow, current: LooseCopy) {
        for (band, columns) in self.costs.chunks(BAND).enumerate() {
            let bar = self.candidates.get(TRIES - 1).map_or(MOST_QUANTA as u16, |candidate| candidate.0);
            let mut lowest = u16x32::splat(simd, u16::MAX);
            for column in columns {
                lowest = lowest.min(u16x32::load_array_ref(simd, &column.0));
            }
            if !lowest.simd_lt(bar).any_true() {
                continue;
            }
            let quanta = lowest.reduce_min();
            let row = lowest.simd_eq(quanta).to_bitmask().trailing_zeros() as usize % ROWS;
            let column = band * BAND + columns.iter().position(|column| column.0[row] == quanta).unwrap_or(0);
            let candidate = LooseCopy {
                orientation: window.orientation,
                region: window.region,
                position: window.cell(column, row),
            };
            let away = candidate.position - current.position;
            if (candidate.orientation, candidate.region) != (current.orientation, current.region)
                || away.x.abs().max(away.y.abs()) > 2.0 * window.pitch
            {
                self.candidates
                    .insert(self.candidates.partition_point(|candidate| candidate.0 <= quanta), (quanta, candidate));
                self.candidates.truncate(TRIES);
            }
        }
    }
}

impl ScanWindow {
    #[inline(always)]
    fn cell(&self, column: usize, row: usize) -> Point {
        self.origin + self.turn.apply(Vec2::new(column as f64, row as f64)) * self.pitch
    }

    /// Around a vacancy, the copy or anywhere, with the raster shifted at random so that no gap stays between its points.
    #[inline(always)]
    fn choose(
        pairs: PairTables,
        layout: &mut WorkingLayout,
        copy: LooseCopy,
        orientation: usize,
        vacancy: Option<LooseCopy>,
    ) -> Option<Self> {
        let around = vacancy.unwrap_or(copy);
        let is_nearby = vacancy.is_some()
            || (pairs.cache.has_too_many_pairs && layout.rooms().len() == 1)
            || layout.random().random::<f32>() < NEARBY_SHARE;
        let regions = layout.rooms().len();
        let region = if is_nearby { around.region } else { layout.random().random_range(0..regions) };
        if !layout.admits(pairs.model, copy, region) {
            return None;
        }
        let (fit, pitch) =
            (pairs.model.inner_fit(orientation, layout.rooms()[region])?, f64::from(pairs.cache.pitch[orientation]));
        let most_columns = if pairs.cache.has_too_many_pairs { MANY_PAIRS_COLUMNS } else { COLUMNS };
        let mut span = |low: f64, high: f64, own: f64, most: usize| {
            let first = low + (layout.random().random::<f64>() - 0.5) * pitch;
            let cells = ((high - first) / pitch + 1.5).max(1.0) as usize;
            if cells <= most {
                return (first, cells);
            }
            // Drawing beyond the ends gives the walls, where gaps are common, their share of the windows.
            let middle = if is_nearby { (own - first) / pitch } else { layout.random().random::<f64>() * cells as f64 };
            (first + (((middle - most as f64 / 2.0) as usize).min(cells - most)) as f64 * pitch, most)
        };
        let turn = pairs.model.orientations[orientation].quarter;
        let most = turn.extent(Vec2::new(most_columns as f64, ROWS.min(most_columns) as f64));
        let (y, height) = span(fit.y0, fit.y1, around.position.y, most.y as usize);
        let (x, length) = span(fit.x0, fit.x1, around.position.x, most.x as usize);
        let sides = Vec2::new((length - 1) as f64, (height - 1) as f64) * pitch;
        let bounds = Rect::from_origin_size((x, y), sides.to_size());
        let origin = bounds.center() - turn.apply(turn.extent(sides)) / 2.0;
        let (columns, rows) = if turn.swaps_axes() { (height, length) } else { (length, height) };
        Some(Self { orientation, region, turn, origin, bounds, pitch, columns, rows })
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::dispatch;

    use super::super::layout::Probe;
    use super::super::layout::disturb::insert;
    use super::super::pairs::PairCache;
    use super::*;
    use crate::geometry::testing::{random_polygon, to_shape};
    use crate::nest::NoFitKind;
    use crate::nest::no_fit_table::NoFitTable;
    use crate::nest::plan::Pattern;
    use crate::nest::region::SheetRegion;
    use crate::nest::tests::{model, problem, strip, turning};

    #[test]
    fn at_every_turn_a_window_holds_what_a_probe_of_each_cell_finds() {
        let (mut layout, mut random) = (WorkingLayout::new(SmallRng::seed_from_u64(1)), SmallRng::seed_from_u64(2));
        let parts = (0..3).map(|_| turning(to_shape(&random_polygon(&mut random, 10.0)), 2));
        let problem = problem(parts.collect(), vec![strip(1000.0)]);
        let model = model(&problem);
        let (no_fit, cache) = (NoFitTable::new(&model, NoFitKind::Exact), PairCache::new(&model, 10.0));
        let (pairs, mut probe) = (PairTables { model: &model, no_fit: &no_fit, cache: &cache }, Probe::default());
        let mut region = SheetRegion::new(&model, &Pattern::new(&model, 0, Vec::new()));
        region.room = Rect::new(0.0, 0.0, 40.0, 40.0);
        for orientation in model.parts[1].orientations.clone() {
            layout.set_regions(&model, std::slice::from_ref(&region));
            let copy = LooseCopy { orientation, region: 0, position: Point::new(20.0, 20.0) };
            let window = ScanWindow::choose(pairs, &mut layout, copy, orientation, Some(copy)).unwrap();
            // On the raster, the others need no rounding.
            let others = [(0, 0), (9, 20), (12, 17), (60, 30)].map(|(column, row)| LooseCopy {
                orientation: random.random_range(0..model.orientations.len()),
                region: 0,
                position: window.cell(column, row),
            });
            others.into_iter().chain([copy]).for_each(|copy| insert(&mut layout, copy));
            let mut shortlist = Shortlist { unit: 1e-4, ..Shortlist::default() };
            dispatch!(model.simd, simd => layout.rebuild(simd, pairs, &mut probe));
            dispatch!(model.simd, simd => shortlist.score(simd, pairs, &mut layout, 0, &window));
            let mut overlapping = 0;
            for (column, row) in (0..window.columns).flat_map(|column| (0..window.rows).map(move |row| (column, row))) {
                let position = window.cell(column, row);
                assert!(window.bounds.inflate(1e-9, 1e-9).contains(position));
                dispatch!(model.simd, simd => layout.probe(simd, pairs, 0, LooseCopy { position, ..copy }, &mut probe));
                let scored = f32::from(shortlist.costs[column].0[row]) * shortlist.unit;
                assert!((scored - probe.cost).abs() < 0.03 + 0.02 * probe.cost, "{scored} against {}", probe.cost);
                overlapping += usize::from(probe.cost > 0.1);
            }
            assert!(overlapping > 100);
        }
    }
}
