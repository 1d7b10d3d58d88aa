//! Rigid motions.

use super::{Point, Vec2};

/// Where a part goes: mirror (x to -x), then rotate about the origin, then move.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pose {
    pub mirrored: bool,
    /// Degrees, counter-clockwise.
    pub rotation: f64,
    pub offset: Vec2,
}

impl Pose {
    pub fn turned(rotation: f64) -> Self {
        Self { rotation, ..Self::default() }
    }

    pub fn moved(offset: Vec2) -> Self {
        Self { offset, ..Self::default() }
    }

    /// The motion as a function. Quarter turns are exact, so that square parts stay square.
    pub fn mapping(self) -> impl Fn(Point) -> Point + Copy {
        let (sine, cosine) = match self.rotation.rem_euclid(360.0) {
            0.0 => (0.0, 1.0),
            90.0 => (1.0, 0.0),
            180.0 => (0.0, -1.0),
            270.0 => (-1.0, 0.0),
            degrees => degrees.to_radians().sin_cos(),
        };
        move |point| {
            let x = if self.mirrored { -point.x } else { point.x };
            Point::new(x * cosine - point.y * sine, x * sine + point.y * cosine) + self.offset
        }
    }

    /// The motion that undoes it.
    pub fn inverse(self) -> Self {
        let turn =
            Self { rotation: if self.mirrored { self.rotation } else { -self.rotation }, offset: Vec2::ZERO, ..self };
        Self { offset: -turn.apply(self.offset.to_point()).to_vec2(), ..turn }
    }

    pub fn apply(self, point: Point) -> Point {
        self.mapping()(point)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mirrors_then_turns_then_moves() {
        let pose = Pose { mirrored: true, rotation: -270.0, offset: Vec2::new(10.0, 20.0) };
        assert_eq!(pose.apply(Point::new(3.0, 1.0)), Point::new(9.0, 17.0));
        for pose in [pose, Pose { mirrored: false, ..pose }] {
            assert_eq!(pose.inverse().apply(pose.apply(Point::new(3.0, 1.0))), Point::new(3.0, 1.0));
        }
    }
}
