//! The changes to an arrangement of discs that a hop starts from. Each leaves overlaps for a descent to remove.

use rand::prelude::*;

use super::energy::{Coordinates, Energy, centres, length};

/// The share of the moves that swap two discs, and the share of the others that move one into a vacancy.
const SWAP_SHARE: f64 = 0.8;
const VACANCY_SHARE: f64 = 0.8;
/// A swap passes over this share of the discs on average, in the order of their sizes. Wider swaps seldom gain.
const SWAP_REACH: f64 = 0.03;
const SAMPLES_PER_DISC: usize = 2;
const SECONDS_PER_SAMPLE_AND_DISC: f64 = 1.5e-9;
/// In sizes: how far around a disc the others are shaken, and how far each moves.
const SHAKEN_WITHIN: std::ops::Range<f64> = 1.0..4.0;
const SHAKE: f64 = 0.4;
/// Discs in exact rows would only push each other straight apart, so each is shifted by up to this share of a radius.
const JITTER: f64 = 0.1;

/// The radii must rise.
pub fn disturb(energy: &mut Energy, coordinates: &mut [f64], random: &mut SmallRng) {
    if random.random_bool(SWAP_SHARE)
        && let Some([first, second]) = near_in_size(energy.radii, random)
    {
        coordinates.as_chunks_mut::<2>().0.swap(first, second);
    } else if random.random_bool(VACANCY_SHARE) {
        // Small discs are the likeliest to fit.
        let disc = (random.random::<f64>().powi(2) * energy.radii.len() as f64) as usize;
        move_to_vacancy(energy, coordinates, disc, random);
    } else {
        shake(coordinates, random);
    }
}

fn near_in_size(radii: &[f64], random: &mut SmallRng) -> Option<[usize; 2]> {
    let first = random.random_range(0..radii.len());
    let passed = (-(1.0 - random.random::<f64>()).ln() * SWAP_REACH * radii.len() as f64) as usize;
    let second = if random.random() {
        radii.partition_point(|&radius| radius <= radii[first]) + passed
    } else {
        radii.partition_point(|&radius| radius < radii[first]).checked_sub(passed + 1)?
    };
    (second < radii.len()).then_some([first, second])
}

/// Moves a disc to the roomiest of some random points.
pub fn move_to_vacancy(energy: &mut Energy, coordinates: &mut [f64], disc: usize, random: &mut SmallRng) {
    let sides = [length(coordinates), energy.width];
    let samples = SAMPLES_PER_DISC * energy.radii.len();
    let points = (0..samples).map(|_| sides.map(|side| side * random.random::<f64>()));
    let rooms = points.map(|point| (energy.room_at(coordinates, point, None), point));
    if let Some((_, point)) = rooms.max_by(|a, b| a.0.total_cmp(&b.0)) {
        coordinates.as_chunks_mut::<2>().0[disc] = point;
    }
    energy.worked += SECONDS_PER_SAMPLE_AND_DISC * (samples * energy.radii.len()) as f64;
}

fn shake(coordinates: &mut [f64], random: &mut SmallRng) {
    let Some(&middle) = centres(coordinates).choose(random) else { return };
    let reach = random.random_range(SHAKEN_WITHIN);
    for centre in coordinates.as_chunks_mut::<2>().0 {
        if (centre[0] - middle[0]).hypot(centre[1] - middle[1]) < reach {
            *centre = centre.map(|at| at + random.random_range(-SHAKE..SHAKE));
        }
    }
}

/// Staggered rows that are squeezed to span the box. Most of the best known packings of equal discs relax from these.
pub fn staggered(energy: &Energy, length: f64, random: &mut SmallRng) -> Coordinates {
    let count = energy.radii.len();
    let radius = energy.radii[count / 2];
    let along = random.random_range(0..2);
    let sides = [length, energy.width];
    let row_pitch = (length * energy.width / count as f64 * 0.75_f64.sqrt()).sqrt();
    let rows = (sides[1 - along] / row_pitch + random.random_range(-1.0..1.0)).round().max(1.0) as usize;
    // Places are half a pitch apart, and each row takes every other one.
    let places = (2 * count - 1).div_ceil(rows);
    let spread =
        |index: usize, of: usize, side: f64| radius + (side - 2.0 * radius) * index as f64 / (of.max(2) - 1) as f64;
    let mut points = Vec::new();
    for row in 0..rows {
        for place in (row % 2..places).step_by(2) {
            let mut point = [spread(place, places, sides[along]), spread(row, rows, sides[1 - along])];
            point.rotate_left(along);
            points.push(point);
        }
    }
    points.shuffle(random);
    let shifted = points[..count].as_flattened().iter().map(|at| at + radius * random.random_range(-JITTER..JITTER));
    shifted.chain([length]).collect()
}
