//! Turns by multiples of 90 degrees, which are exact.

use std::ops::{Add, Neg, Sub};

use crate::geometry::Vec2;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Quarter(u8);

impl Quarter {
    pub const NONE: Self = Self(0);
    pub const HALF: Self = Self(2);

    pub fn new(count: i32) -> Self {
        Self(count.rem_euclid(4) as u8)
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        usize::from(self.0 & 3)
    }

    pub fn degrees(self) -> f64 {
        90.0 * f64::from(self.0)
    }

    #[inline(always)]
    pub fn cosine_and_sine(self) -> [f32; 2] {
        [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]][self.index()]
    }

    #[inline(always)]
    pub fn apply(self, vector: Vec2) -> Vec2 {
        let [cosine, sine] = self.cosine_and_sine().map(f64::from);
        vector * cosine + vector.turn_90() * sine
    }

    #[inline(always)]
    pub fn swaps_axes(self) -> bool {
        self.0 % 2 == 1
    }

    /// The sides of a box after the turn.
    #[inline(always)]
    pub fn extent(self, sides: Vec2) -> Vec2 {
        if self.swaps_axes() { Vec2::new(sides.y, sides.x) } else { sides }
    }
}

impl Add for Quarter {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self((self.0 + other.0) % 4)
    }
}

impl Sub for Quarter {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self((self.0 + 4 - other.0) % 4)
    }
}

impl Neg for Quarter {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self::NONE - self
    }
}
