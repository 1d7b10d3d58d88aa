//! The few remnants of a rack that are worth a search's time.

use kurbo::Size;

use super::rack::RackRemnant;
use super::stock::Supply;
use crate::geometry::{Point, Pose, Shape, Vec2};
use crate::nest::{Direction, PartDemand, Rotations, StockForm};
use crate::settings::EdgeLengths;

/// The search tries each kind of stock, so its time grows with their number.
const MOST_OFFERED: usize = 12;
/// About the share of a remnant that parts cover.
const USUAL_DENSITY: f64 = 0.6;
/// Only the longest kinds of part, and the shortest, are tried on every remnant of a full rack.
const MOST_TRIED: usize = 32;
/// In degrees. A part that may take any angle is tried at the multiples of this.
const ANGLE_STEP: usize = 5;
/// The cells along each side of the grid in which a remnant's free rectangles are sought.
const GRID: usize = 24;

/// Where parts are nested.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    /// The stock that the job has besides the rack.
    pub supplies: &'a [Supply],
    pub margin: EdgeLengths,
    pub direction: Direction,
}

struct Candidate {
    remnant: RackRemnant,
    area: f64,
    /// For each part that is tried, whether its box fits into a free rectangle. If not, the part itself still may.
    holds: Vec<bool>,
}

/// First the remnants for parts that no other stock holds, then those near the order's size.
pub fn shortlist(mut remnants: Vec<RackRemnant>, demands: &[PartDemand], around: Surroundings) -> Vec<RackRemnant> {
    // These hold at any angle: a part is no larger in area than its remnant, nor longer than its diagonal.
    let needs: Vec<_> = demands.iter().map(|demand| (demand.shape.area(), length(demand))).collect();
    remnants.retain(|remnant| {
        let (room, area) = (remnant.shape.bounds().inset(-around.margin.0.least()).size(), remnant.shape.area());
        needs.iter().any(|&(need, length)| need <= area && length <= room.width.hypot(room.height))
    });
    remnants.sort_by_cached_key(|remnant| remnant.shape.area().to_bits());
    if remnants.len() <= MOST_OFFERED {
        return remnants;
    }

    let mut tried: Vec<_> = demands.iter().collect();
    tried.sort_by_cached_key(|demand| std::cmp::Reverse(length(demand).to_bits()));
    tried.drain((MOST_TRIED - 1).min(tried.len() - 1)..tried.len() - 1);
    let boxes: Vec<_> = tried.iter().map(|demand| boxes(demand, around.margin.0.least())).collect();
    let candidate = |remnant: RackRemnant| {
        let rooms = free_rectangles(&remnant.shape);
        Candidate { area: remnant.shape.area(), holds: boxes.iter().map(|own| fits(own, &rooms)).collect(), remnant }
    };
    let mut candidates: Vec<_> = remnants.into_iter().map(candidate).collect();

    let other_rooms: Vec<_> = around.supplies.iter().flat_map(|supply| rooms_of(supply, around.direction)).collect();
    let mut missing: Vec<_> = tried
        .iter()
        .zip(&boxes)
        .map(|(demand, own)| if fits(own, &other_rooms) { 0 } else { demand.quantity })
        .collect();
    let mut chosen = Vec::new();
    // The parts take turns, so that many copies of one leave places for the others.
    while chosen.len() < MOST_OFFERED && missing.iter().any(|copies| *copies > 0) {
        for (part, copies) in missing.iter_mut().enumerate().filter(|(_, copies)| **copies > 0) {
            let smallest = candidates.iter().position(|candidate| candidate.holds[part]);
            chosen.extend(smallest.map(|index| candidates.remove(index)));
            *copies = smallest.map_or(0, |_| *copies - 1);
        }
    }
    let wanted = demands.iter().map(|demand| demand.shape.area() * demand.quantity as f64).sum::<f64>() / USUAL_DENSITY;
    let (likely, unlikely): (Vec<_>, Vec<_>) =
        candidates.into_iter().partition(|candidate| candidate.holds.contains(&true));
    chosen.extend(near_the_size(likely, wanted));
    chosen.extend(unlikely.into_iter().rev());
    chosen.into_iter().take(MOST_OFFERED).map(|candidate| candidate.remnant).collect()
}

/// The smallest that may hold the whole order, and then the largest of the others. `candidates` rise in area.
fn near_the_size(candidates: Vec<Candidate>, wanted: f64) -> impl Iterator<Item = Candidate> {
    let (mut enough, smaller): (Vec<_>, Vec<_>) =
        candidates.into_iter().partition(|candidate| candidate.area >= wanted && !candidate.holds.contains(&false));
    // The largest stays among them, in case the parts need far more room than their area says.
    let largest = enough.pop();
    enough.truncate((MOST_OFFERED / 2).max(MOST_OFFERED.saturating_sub(smaller.len())) - 1);
    enough.into_iter().chain(largest).chain(smaller.into_iter().rev())
}

fn length(demand: &PartDemand) -> f64 {
    demand.shape.bounds().size().max_side()
}

/// The box round the part and its margin, at each angle that it may take.
fn boxes(demand: &PartDemand, margin: f64) -> Vec<Size> {
    let angles = match &demand.rotations {
        Rotations::Only(angles) => angles.clone(),
        Rotations::Free => (0..180).step_by(ANGLE_STEP).map(f64::from).collect(),
    };
    let bounds = |angle| demand.shape.outline.posed(Pose::turned(angle)).bounds();
    angles.into_iter().map(|angle| bounds(angle).inflate(margin, margin).size()).collect()
}

fn fits(boxes: &[Size], rooms: &[Size]) -> bool {
    // A turn by a right angle leaves a rounding error in the box.
    let within = |own: f64, room: f64| own <= room * (1.0 + 1e-9);
    boxes.iter().any(|own| rooms.iter().any(|room| within(own.width, room.width) && within(own.height, room.height)))
}

fn rooms_of(supply: &Supply, direction: Direction) -> Vec<Size> {
    let extent = match &supply.stock.form {
        StockForm::Remnant(shape) => return free_rectangles(shape),
        StockForm::Sheet { length, width } => Vec2::new(*length, *width),
        StockForm::Strip { width } => Vec2::new(f64::INFINITY, *width),
    };
    vec![direction.arrange(extent).to_size()]
}

/// For each height, the widest upright rectangle within the shape, to within a cell of the grid.
fn free_rectangles(shape: &Shape) -> Vec<Size> {
    let bounds = shape.bounds();
    if shape.area() >= 0.999 * bounds.area() {
        return vec![bounds.size()];
    }
    let cell = bounds.size() / GRID as f64;
    let is_material = |row: usize, column: usize| {
        shape.contains(Point::new((column as f64 + 0.5) * cell.width, (row as f64 + 0.5) * cell.height))
    };
    let rows: Vec<u32> =
        (0..GRID).map(|row| (0..GRID).map(|column| u32::from(is_material(row, column)) << column).sum()).collect();
    // Each shift shortens every run of cells by one.
    let longest_run = |cells: u32| {
        std::iter::successors(Some(cells), |rest| Some(rest & (rest << 1))).take_while(|rest| *rest != 0).count()
    };
    let widest = |height: usize| {
        let common = rows.windows(height).map(|band| band.iter().fold(u32::MAX, |common, row| common & row));
        Size::new(common.map(longest_run).max().unwrap_or(0) as f64 * cell.width, height as f64 * cell.height)
    };
    (1..=GRID).map(widest).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Contour, Rect};
    use crate::settings::NestSettings;

    fn square(side: usize) -> Shape {
        Contour::rectangle(Rect::new(0.0, 0.0, side as f64, side as f64)).into()
    }

    fn offered(rack: impl IntoIterator<Item = (usize, Shape)>, demand: PartDemand) -> String {
        let remnant =
            |(name, shape): (usize, Shape)| RackRemnant { name: name.to_string(), label: String::new(), shape };
        let supplies = [Supply::remnant(String::new(), square(2000), &Default::default())];
        let around =
            Surroundings { supplies: &supplies, margin: NestSettings::default().margin, direction: Direction::Right };
        let found = shortlist(rack.into_iter().map(remnant).collect(), &[demand], around);
        Vec::from_iter(found.into_iter().map(|remnant| remnant.name)).join(" ")
    }

    #[test]
    fn a_full_rack_comes_down_to_the_remnants_near_the_orders_size() {
        let offered = |copies| {
            let rack = (1..=500).map(|index| (2 * index, square(2 * index)));
            offered(rack, PartDemand::new(square(100), copies, Rotations::Free))
        };
        assert_eq!(offered(6), "318 320 322 324 326 1000 316 314 312 310 308 306");
        assert_eq!(offered(1000), "1000 998 996 994 992 990 988 986 984 982 980 978");
    }

    #[test]
    fn large_corners_with_thin_arms_do_not_hide_the_piece_that_fits() {
        let corner = |arm: f64| {
            Contour::polygon([(0.0, 0.0), (1500.0, 0.0), (1500.0, arm), (arm, arm), (arm, 1500.0), (0.0, 1500.0)])
                .into()
        };
        let rack = (200..220).map(|arm| (arm, corner(arm as f64))).chain([(1, square(420))]);
        assert!(offered(rack, PartDemand::new(square(400), 1, Rotations::Free)).starts_with("1 219 "));
    }
}
