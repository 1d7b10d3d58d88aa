//! The energy of soft discs in a box: the sum of their squared overlaps, with each other and with the walls.

/// Pairs with a smaller gap than this are listed. A wider one lists more, and a narrower one must list more often.
const LISTED_GAP: f64 = 0.35;
const SECONDS_PER_DISC: f64 = 10e-9;
const SECONDS_PER_PAIR: f64 = 5e-9;
const SECONDS_PER_LISTING_TEST: f64 = 1.2e-9;

/// The x and y of each centre in turn, and last the box's length. The box has its corner at the origin.
pub type Coordinates = Vec<f64>;

pub fn length(coordinates: &[f64]) -> f64 {
    coordinates[coordinates.len() - 1]
}

pub fn centres(coordinates: &[f64]) -> &[[f64; 2]] {
    coordinates.as_chunks().0
}

struct NearPair {
    first: u32,
    second: u32,
    /// The distance of the centres when the two touch.
    touching: f64,
}

pub struct Energy<'a> {
    pub radii: &'a [f64],
    pub width: f64,
    near: Vec<NearPair>,
    /// Where the centres were when `near` was listed.
    listed_at: Vec<[f64; 2]>,
    /// Estimated seconds, not yet charged to an allowance.
    pub worked: f64,
}

impl<'a> Energy<'a> {
    pub fn new(radii: &'a [f64], width: f64) -> Self {
        Self { radii, width, near: Vec::new(), listed_at: Vec::new(), worked: 0.0 }
    }

    /// The energy, with its gradient in `slope`. The slope along the length is the far wall's push.
    pub fn at(&mut self, coordinates: &[f64], slope: &mut [f64]) -> f64 {
        let centres = centres(coordinates);
        self.list_pairs(centres);
        self.worked += SECONDS_PER_DISC * centres.len() as f64 + SECONDS_PER_PAIR * self.near.len() as f64;
        let (slopes, length_slope) = slope.as_chunks_mut::<2>();
        let sides = [length(coordinates), self.width];
        let (mut energy, mut push) = (0.0, 0.0);
        for ((centre, radius), slope) in centres.iter().zip(self.radii).zip(slopes.iter_mut()) {
            let before = centre.map(|at| positive(radius - at));
            let beyond = [0, 1].map(|axis| positive(centre[axis] + radius - sides[axis]));
            *slope = [0, 1].map(|axis| 2.0 * (beyond[axis] - before[axis]));
            energy += (before[0].powi(2) + before[1].powi(2)) + (beyond[0].powi(2) + beyond[1].powi(2));
            push += beyond[0];
        }
        length_slope[0] = -2.0 * push;
        for pair in &self.near {
            let [first, second] = [pair.first as usize, pair.second as usize];
            let apart = [0, 1].map(|axis| centres[first][axis] - centres[second][axis]);
            let squared = apart[0].powi(2) + apart[1].powi(2);
            if squared < pair.touching.powi(2) {
                let distance = squared.sqrt() + f64::MIN_POSITIVE.sqrt();
                let overlap = pair.touching - distance;
                energy += overlap.powi(2);
                let force = 2.0 * overlap / distance;
                for axis in 0..2 {
                    slopes[first][axis] -= force * apart[axis];
                    slopes[second][axis] += force * apart[axis];
                }
            }
        }
        energy
    }

    /// The most that a disc overlaps another or a wall. It tests all pairs, so it does not rest on the list.
    pub fn deepest_overlap(&mut self, coordinates: &[f64]) -> f64 {
        self.worked += SECONDS_PER_LISTING_TEST * self.radii.len().pow(2) as f64;
        let discs = centres(coordinates).iter().zip(self.radii).enumerate();
        discs
            .map(|(disc, (&centre, radius))| radius - self.room_at(coordinates, centre, Some(disc)))
            .fold(0.0, f64::max)
    }

    /// The radius of the largest disc at `point` that overlaps nothing but the disc `ignored`.
    pub fn room_at(&self, coordinates: &[f64], [x, y]: [f64; 2], ignored: Option<usize>) -> f64 {
        let mut room = x.min(y).min(length(coordinates) - x).min(self.width - y);
        for (disc, (centre, radius)) in centres(coordinates).iter().zip(self.radii).enumerate() {
            let squared = (centre[0] - x).powi(2) + (centre[1] - y).powi(2);
            if squared < positive(room + radius).powi(2) && Some(disc) != ignored {
                room = squared.sqrt() - radius;
            }
        }
        room
    }

    /// Lists the near pairs again if a disc has moved so far that an unlisted pair could touch.
    fn list_pairs(&mut self, centres: &[[f64; 2]]) {
        let squared = |a: &[f64; 2], b: &[f64; 2]| (a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2);
        let has_stayed = |(now, then)| squared(now, then) < (LISTED_GAP / 2.0).powi(2);
        if !self.listed_at.is_empty() && centres.iter().zip(&self.listed_at).all(has_stayed) {
            return;
        }
        self.near.clear();
        for (first, (centre, radius)) in centres.iter().zip(self.radii).enumerate() {
            for (second, (other, other_radius)) in centres[..first].iter().zip(self.radii).enumerate() {
                let touching = radius + other_radius;
                if squared(centre, other) < (touching + LISTED_GAP).powi(2) {
                    self.near.push(NearPair { first: first as u32, second: second as u32, touching });
                }
            }
        }
        centres.clone_into(&mut self.listed_at);
        self.worked += SECONDS_PER_LISTING_TEST * centres.len().pow(2) as f64 / 2.0;
    }
}

/// Unlike `f64::max`, this is one instruction.
fn positive(value: f64) -> f64 {
    if value > 0.0 { value } else { 0.0 }
}
