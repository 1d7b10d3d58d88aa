//! A problem as the planner sees it: so many of each garment.

use crate::geometry::{Pose, Vec2};
use crate::nest::{Garment, GarmentPiece, Problem, Rotations};

/// How many of each garment, in the order of [`LayOrder::garments`].
pub type Ratio = Vec<usize>;

pub struct LayOrder<'a> {
    pub problem: &'a Problem,
    /// A part that belongs to no garment counts as a garment of one piece.
    pub garments: Vec<OrderedGarment>,
    /// For each part, the index of its garment.
    pub garment_of: Vec<usize>,
}

pub struct OrderedGarment {
    pub garment: Garment,
    pub quantity: usize,
    /// Up to this many more may be cut.
    pub overcut: usize,
    pub area: f64,
    /// No marker that holds it is shorter than this.
    pub least_length: f64,
}

impl<'a> LayOrder<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut is_loose = vec![true; problem.parts.len()];
        for piece in problem.laying.garments.iter().flat_map(|garment| &garment.pieces) {
            is_loose[piece.part] = false;
        }
        let alone = |part| Garment { pieces: vec![GarmentPiece { part, copies: 1 }], is_one_way: false };
        let loose = (0..problem.parts.len()).filter(|&part| is_loose[part]).map(alone);
        let garments = problem.laying.garments.iter().cloned().chain(loose);
        let garments = Vec::from_iter(garments.map(|garment| OrderedGarment::new(problem, garment)));
        let mut garment_of = vec![0; problem.parts.len()];
        for (index, ordered) in garments.iter().enumerate() {
            ordered.garment.pieces.iter().for_each(|piece| garment_of[piece.part] = index);
        }
        Self { problem, garments, garment_of }
    }

    pub fn quantities(&self) -> Ratio {
        self.garments.iter().map(|garment| garment.quantity).collect()
    }

    pub fn area(&self, ratio: &[usize]) -> f64 {
        self.garments.iter().zip(ratio).map(|(garment, &count)| garment.area * count as f64).sum()
    }

    /// Infinite if the table has no end.
    pub fn max_length(&self) -> f64 {
        self.problem.laying.max_length.unwrap_or(f64::INFINITY)
    }
}

impl OrderedGarment {
    fn new(problem: &Problem, garment: Garment) -> Self {
        let pieces = || garment.pieces.iter().map(|piece| (&problem.parts[piece.part], piece.copies));
        let lengths = pieces().map(|(part, _)| {
            let Rotations::Only(angles) = &part.rotations else { return 0.0 };
            let size = |&angle: &f64| part.shape.outline.posed(Pose::turned(angle)).bounds().size().to_vec2();
            let along = |size: Vec2| problem.direction.arrange(size).x;
            angles.iter().map(size).map(along).fold(f64::INFINITY, f64::min)
        });
        Self {
            quantity: pieces().map(|(part, copies)| part.quantity / copies).min().unwrap_or(0),
            overcut: pieces().map(|(part, copies)| part.filler / copies).min().unwrap_or(0),
            area: pieces().map(|(part, copies)| part.shape.area() * copies as f64).sum(),
            least_length: lengths.fold(0.0, f64::max),
            garment,
        }
    }
}

/// How many garments a ratio has in all.
pub fn count(ratio: &[usize]) -> usize {
    ratio.iter().sum()
}
