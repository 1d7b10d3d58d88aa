//! A coarse picture of a sheet, which rules out most positions before any no-fit polygon is built or tested.
//!
//! The [`Raster`] knows the cells that lie wholly inside a copy. If a point of the moving part would lie in such a cell
//! wherever in its own cell the part stands, that cell holds no free position. So the raster never hides a free
//! position, and first fit finds the same with it as without it.

use std::ops::Range;

use crate::geometry::{Point, Rect, Vec2};
use crate::nest::model::{Model, PlacedCopy};

/// A column of cells, with the lowest in the lowest bit.
type Column = u128;
const ROWS: usize = Column::BITS as usize;
/// In sizes. Smaller cells cost more time than they save.
const LEAST_PITCH: f64 = 0.04;
/// A longer strip gets larger cells, which bounds the memory and the time for each orientation.
const MOST_COLUMNS: usize = 8192;
/// A cell counts as covered only if it lies this share of its side inside a copy, which is far more than rounding.
const MARGIN: f64 = 0.01;
/// Level `n` of a column has the cells with a covered one among the `2^n` from there upwards.
const LEVELS: usize = ROWS.ilog2() as usize;

/// What drawing one edge across one column takes, and testing one run against one column.
const SECONDS_PER_CROSSING: f64 = 15e-9;
const SECONDS_PER_RUN: f64 = 2.5e-9;

/// The cells of a sheet that its copies cover.
pub struct Raster {
    grid: Grid,
    columns: Vec<[Column; LEVELS]>,
    /// The copies before this one are drawn.
    drawn: usize,
    worked: f64,
}

/// The cells in which an orientation's origin may still be free. Everything beyond its columns may be.
#[derive(Default)]
pub struct Openings {
    grid: Grid,
    columns: Vec<Column>,
}

#[derive(Clone, Copy, Default)]
struct Grid {
    origin: Point,
    cells_per_size: f64,
}

/// Grid points of a part that lie one above the other. They are the `2^level` from `low` upwards, and those from `high`.
struct Run {
    column: usize,
    level: usize,
    low: u32,
    high: u32,
}

impl Raster {
    /// `extent` is about how far the copies will reach.
    pub fn new(room: Rect, extent: f64) -> Self {
        let pitch = (room.height() / (ROWS - 1) as f64).max(extent / MOST_COLUMNS as f64).max(LEAST_PITCH);
        let grid = Grid { origin: room.origin(), cells_per_size: 1.0 / pitch };
        Self { grid, columns: Vec::new(), drawn: 0, worked: 0.0 }
    }

    /// The estimated seconds of work since the last call.
    pub fn take_work(&mut self) -> f64 {
        std::mem::take(&mut self.worked)
    }

    /// Where within `fit` an orientation may be clear of `copies`. Those may only have grown since the last call.
    pub fn openings(&mut self, model: &Model, copies: &[PlacedCopy], orientation: usize, fit: Rect) -> Openings {
        for &copy in &copies[std::mem::replace(&mut self.drawn, copies.len())..] {
            self.draw(model, copy);
        }
        let half = model.orientations[orientation].half;
        let runs = self.runs(model, PlacedCopy::new(orientation, self.grid.origin + half));
        let grid = Grid { origin: self.grid.origin + half, ..self.grid };
        let (low, high) = (grid.cell(fit.origin()), grid.cell(Point::new(fit.x1, fit.y1)));
        let within = rows(0.0, high.y + MARGIN);
        let mut columns = vec![0; spanned(low.x, high.x + MARGIN).end.min(self.columns.len())];
        let mut tests = 0;
        for (index, open) in columns.iter_mut().enumerate().skip(low.x as usize) {
            *open = within;
            for run in &runs {
                let Some(levels) = self.columns.get(index + run.column) else { continue };
                *open &= !(levels[run.level] >> run.low | levels[run.level] >> run.high);
                tests += 1;
                if *open == 0 {
                    break;
                }
            }
        }
        self.worked += SECONDS_PER_RUN * f64::from(tests);
        Openings { grid, columns }
    }

    fn draw(&mut self, model: &Model, copy: PlacedCopy) {
        let bounds = copy.bounds(model);
        let reach = spanned(self.grid.cell(bounds.origin()).x, self.grid.cell(Point::new(bounds.x1, bounds.y1)).x);
        let mut covered = self.points_inside(model, copy, reach.clone());
        // A cell whose corner is inside lies wholly inside, unless an edge comes near it.
        for (left, right) in self.grid.edges(model, copy) {
            let slope = (right.y - left.y) / (right.x - left.x);
            let near = spanned(left.x - MARGIN, right.x + MARGIN);
            for column in near.start.max(reach.start)..near.end.min(reach.end) {
                let (from, to) = (column as f64 - MARGIN, column as f64 + 1.0 + MARGIN);
                let enters = if from > left.x { left.y + slope * (from - left.x) } else { left.y };
                let leaves = if to < right.x { left.y + slope * (to - left.x) } else { right.y };
                covered[column - reach.start] &= !rows(enters.min(leaves) - MARGIN, enters.max(leaves) + MARGIN);
            }
            self.worked += SECONDS_PER_CROSSING * near.len() as f64;
        }
        self.columns.resize(self.columns.len().max(reach.end), [0; LEVELS]);
        for (levels, mut cells) in self.columns[reach].iter_mut().zip(covered) {
            for (level, known) in levels.iter_mut().enumerate() {
                *known |= cells;
                cells |= cells >> (1 << level);
            }
        }
    }

    /// The grid points inside a copy whose box starts at the grid's origin. The first few runs lie far apart, so that
    /// they rule out the most between them.
    fn runs(&mut self, model: &Model, copy: PlacedCopy) -> Vec<Run> {
        let length = copy.bounds(model).width() * self.grid.cells_per_size;
        let mut runs = Vec::new();
        for (column, mut points) in self.points_inside(model, copy, spanned(0.0, length)).into_iter().enumerate() {
            while points != 0 {
                let low = points.trailing_zeros();
                let count = (points >> low).trailing_ones();
                let level = (count.ilog2() as usize).min(LEVELS - 1);
                runs.push(Run { column, level, low, high: low + count - (1 << level) });
                points &= Column::MAX.unbounded_shl(low + count);
            }
        }
        runs.sort_unstable_by_key(|run| (std::cmp::Reverse((run.column + 1).trailing_zeros()), run.column, run.low));
        runs
    }

    /// For each of `columns`, the cells whose lower left corner lies inside a copy.
    fn points_inside(&mut self, model: &Model, copy: PlacedCopy, columns: Range<usize>) -> Vec<Column> {
        let mut inside = vec![0; columns.len()];
        for (left, right) in self.grid.edges(model, copy) {
            let slope = (right.y - left.y) / (right.x - left.x);
            let crossed = first_after(left.x).max(columns.start)..first_after(right.x).min(columns.end);
            self.worked += SECONDS_PER_CROSSING * (1 + crossed.len()) as f64;
            for column in crossed {
                inside[column - columns.start] ^= upwards_from(first_after(left.y + slope * (column as f64 - left.x)));
            }
        }
        inside
    }
}

impl Openings {
    /// Whether a position in `area`, which must lie where the orientation fits the sheet, may be free.
    pub fn meet(&self, area: Rect) -> bool {
        let (low, high) = (self.grid.cell(area.origin()), self.grid.cell(Point::new(area.x1, area.y1)));
        let wanted = rows(low.y, high.y + MARGIN);
        let columns = self.columns.get(low.x as u32 as usize..first_after(high.x + MARGIN));
        columns.is_none_or(|columns| columns.iter().any(|open| open & wanted != 0))
    }

    /// No position in such an `area` is free before this x. `None` if none is free at all.
    pub fn least_x(&self, area: Rect) -> Option<f64> {
        let (low, high) = (self.grid.cell(area.origin()), self.grid.cell(Point::new(area.x1, area.y1)));
        let (wanted, first) = (rows(low.y, high.y + MARGIN), low.x as u32 as usize);
        let is_open = |&column: &usize| self.columns.get(column).is_none_or(|open| open & wanted != 0);
        let column = (first..first_after(high.x + MARGIN).max(first + 1)).find(is_open)?;
        let x = self.grid.origin.x + (column as f64 - MARGIN) / self.grid.cells_per_size;
        Some(if column == first { area.x0 } else { x })
    }
}

impl Grid {
    /// A point in units of cells.
    fn cell(self, point: Point) -> Vec2 {
        (point - self.origin) * self.cells_per_size
    }

    /// A copy's edges in units of cells, each with its left end first.
    fn edges(self, model: &Model, copy: PlacedCopy) -> impl Iterator<Item = (Vec2, Vec2)> {
        let orientation = &model.orientations[copy.orientation];
        let place = move |point: Point| self.cell(copy.position + orientation.quarter.apply(point.to_vec2()));
        model.outlines[orientation.outline].coarse.edges().map(move |(start, end)| {
            let (start, end) = (place(start), place(end));
            if start.x <= end.x { (start, end) } else { (end, start) }
        })
    }
}

/// The first grid line beyond a coordinate. There is none before zero.
fn first_after(coordinate: f64) -> usize {
    (coordinate + 1.0) as u32 as usize
}

/// The columns from one coordinate to another, as far as there are any.
fn spanned(low: f64, high: f64) -> Range<usize> {
    (low as u32 as usize).min(MOST_COLUMNS)..first_after(high).min(MOST_COLUMNS)
}

/// The cells from one coordinate to another.
fn rows(low: f64, high: f64) -> Column {
    upwards_from(low as u32 as usize) & !upwards_from(first_after(high))
}

fn upwards_from(row: usize) -> Column {
    Column::MAX.unbounded_shl(row as u32)
}
