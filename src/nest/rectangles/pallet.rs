//! The pallet problem: the most copies of one rectangle on a sheet, by recursive five-block partitions.

use super::ells::EllSearch;
use super::job::{BoxJob, area_of};
use super::partition::{PartitionTable, Pinwheel, Raster, TableCell, normal_lengths};
use super::sheet::BoxSheet;
use crate::nest::budget::Allowance;

/// A part with more normal lengths is so small that a few plain blocks waste next to nothing.
const MOST_LENGTHS: usize = 1200;
/// L-shapes gain a copy on few sheets, and showing that they do not can take minutes.
const MOST_SECONDS_FOR_ELLS: f64 = 1.0;
const SECONDS_PER_STEP: f64 = 1.5e-9;

/// The best sheets of one part on one stock.
pub struct Pallet {
    /// The shortest sheet for each number of copies that a longer sheet adds, by rising length.
    sheets: Vec<BoxSheet>,
    /// Whether there was time for every pinwheel.
    pub is_complete: bool,
}

impl Pallet {
    pub fn new(job: &BoxJob, part: usize, stock: usize, allowance: &mut Allowance) -> Option<Self> {
        let (orientations, room) = (&job.parts[part].orientations, job.stocks[stock].room);
        let raster = |axis: usize| {
            normal_lengths(orientations.iter().map(|sides| sides[axis]), room[axis], MOST_LENGTHS).map(Raster::new)
        };
        let (rasters, mut is_complete) = ([raster(0)?, raster(1)?], true);
        // Half of the time is kept for the whole sheet, which comes last and matters most.
        let reserve = allowance.seconds_left() / 2.0;
        let boxes = orientations.iter().map(|&sides| (part, sides, 1.0)).collect();
        let table = PartitionTable::new(&rasters, boxes, |table, cell| {
            let reserve = if cell == table.top() { 0.0 } else { reserve };
            let pinwheel = better_pinwheel(table, cell, job.areas[part], reserve, allowance);
            is_complete &= allowance.seconds_left() > reserve;
            pinwheel
        });
        allowance.charge(table.steps as f64 * SECONDS_PER_STEP);
        let [length, width] = table.top();
        let gains = (1..=length).filter(|&length| table.value([length, width]) > table.value([length - 1, width]));
        let sheet = |length| BoxSheet { stock, room, blocks: table.blocks(vec![([0, 0], [length, width])]) };
        let mut sheets: Vec<_> = gains.map(sheet).collect();
        if is_complete && orientations.len() > 1 && job.parts[part].copies as f32 > table.value(table.top()) {
            let mut own = allowance.part((MOST_SECONDS_FOR_ELLS / allowance.seconds_left()).min(1.0));
            let fuller = EllSearch::new(&table, job.areas[part]).one_more(&mut own);
            sheets.extend(fuller.map(|blocks| BoxSheet { stock, room, blocks }));
        }
        Some(Self { sheets, is_complete })
    }

    pub fn fullest(&self) -> Option<&BoxSheet> {
        self.sheets.last()
    }

    /// The shortest sheet with at least so many copies.
    pub fn shortest(&self, copies: usize) -> Option<&BoxSheet> {
        self.sheets.iter().find(|sheet| sheet.counts().map(|(_, copies)| copies).sum::<usize>() >= copies)
    }
}

/// The best pinwheel, if it holds more than the cell does. One more copy leaves little area to waste, so most choices
/// of the first two or three cuts are ruled out by the arms that they fix.
fn better_pinwheel(
    table: &PartitionTable,
    cell: TableCell,
    area: f64,
    reserve: f64,
    allowance: &mut Allowance,
) -> Option<Pinwheel> {
    let ([length, width], [along, across]) = (cell, table.rasters);
    let waste = |cell: TableCell| area_of(table.sides(cell)) / area - f64::from(table.value(cell));
    let (mut best, mut most, mut slack) = (None, table.value(cell), waste(cell) - 1.0 + 1e-9);
    // A cut that could move on without taking from the rest need not be tried where it is.
    let cuts = |raster: &Raster, whole: usize| -> Vec<usize> {
        (1..whole).filter(|&cut| raster.rest(whole, cut) > raster.rest(whole, cut + 1)).collect()
    };
    if slack < 0.0 || allowance.seconds_left() <= reserve {
        return None;
    }
    let (xs, ys) = (cuts(along, length), cuts(across, width));
    for (before, &x2) in xs.iter().enumerate() {
        let mut steps = ys.len();
        for (index, &y1) in ys.iter().enumerate() {
            let first = waste([x2, y1]);
            if first > slack {
                continue;
            }
            steps += ys.len() - index;
            for &y2 in &ys[index + 1..] {
                if first + waste([along.rest(length, x2), y2]) > slack {
                    continue;
                }
                steps += 2 * before;
                for &x1 in &xs[..before] {
                    let value = table.pinwheel_value(cell, [[x1, x2], [y1, y2]]);
                    if value > most {
                        slack -= f64::from(value - most);
                        (best, most) = (Some([[x1, x2], [y1, y2]]), value);
                    }
                }
            }
        }
        allowance.charge(2.0 * steps as f64 * SECONDS_PER_STEP);
        if allowance.seconds_left() <= reserve {
            break;
        }
    }
    best
}
