//! Parts that touch, with rounding errors of either sign.

use rand::prelude::*;

use super::*;
use crate::geometry::Vertex;

/// Two shapes in the same coordinates, the second nudged, both turned and mirrored together in many ways.
fn assert_verdict(one: &Shape, other: &Shape, nudge: Vec2, spacing: f64, passes: bool) {
    for (rotation, mirrored) in [(0.0, false), (90.0, true), (33.3, false), (211.0, true)] {
        let pose = Pose { rotation, mirrored, ..at(700.1, 500.3) };
        // The second is stored in coordinates of its own, so that the two round differently.
        let stored = other.posed(Pose { mirrored: true, ..Pose::moved(-nudge) }).posed(Pose::turned(-71.0));
        let back = Pose { mirrored: !mirrored, rotation: rotation + if mirrored { 71.0 } else { -71.0 }, ..pose };
        let offset = pose.apply(Point::new(0.0, 2.0 * nudge.y)).to_vec2();
        let parts = [(one.clone(), pose), (stored, Pose { offset, ..back })];
        for parts in [parts.clone(), [parts[1].clone(), parts[0].clone()]] {
            let message = verdict(&job(&parts, spacing));
            assert_eq!(message.is_empty(), passes, "{message} at {pose:?} by {nudge:?}: {one:?} {other:?}");
        }
    }
}

/// `other` just keeps the spacing, and moving it towards -x takes that away.
fn assert_contact(one: impl Into<Shape>, other: impl Into<Shape>, spacing: f64) {
    let (one, other) = (one.into(), other.into());
    for (push, passes) in [(0.0, true), (1e-8, true), (0.5, true), (1.0, true), (2.2, false), (1e4, false)] {
        assert_verdict(&one, &other, Vec2::new(-push * TOLERANCE, 0.0), spacing, passes);
    }
}

#[test]
fn every_kind_of_contact_is_exact() {
    for spacing in [0.0, 0.3 * TOLERANCE, 1.6 * TOLERANCE, 2.0 * TOLERANCE, 3.0] {
        let (square, x) = (|| rectangle(50.0, 50.0), 50.0 + spacing);
        assert_contact(square(), square().posed(at(x, 0.0)), spacing);
        assert_contact(square(), square().posed(at(x, 20.0)), spacing);
        assert_contact(square(), Contour::polygon([(x, 25.0), (90.0, 24.9), (90.0, 25.1)]), spacing);
        assert_contact(square(), disc(10.0).posed(Pose { rotation: 20.0, ..at(x + 10.0, 25.0) }), spacing);
        assert_contact(disc(50.0).posed(Pose::turned(10.0)), disc(7.0).posed(at(x + 7.0, 0.0)), spacing);
        let ring = || Shape::new(disc(80.0), vec![disc(x).posed(Pose::turned(25.0))]);
        assert_contact(ring(), disc(50.0), spacing);
        assert_contact(ring(), disc(10.0).posed(at(-40.0, 0.0)), spacing);
        let window = Contour::rectangle(Rect::new(-spacing, -spacing, x, x));
        assert_contact(Shape::new(disc(100.0), vec![window]), square(), spacing);
    }
}

#[test]
fn a_very_shallow_arc_is_not_its_chord() {
    let mut bowed = rectangle(50.0, 400.0).posed(at(0.0, -200.0));
    bowed.vertices[1].bulge = 5e-6;
    assert_contact(bowed, rectangle(50.0, 400.0).posed(at(50.001, -190.0)), 0.0);
}

#[test]
fn jigsaw_pieces_fit() {
    let mut random = StdRng::seed_from_u64(1);
    for _ in 0..10 {
        let seam: Vec<_> = (0..12)
            .map(|step| {
                Vertex::new(random.random_range(-3.0..3.0), f64::from(step) * 9.0, random.random_range(-0.3..0.3))
            })
            .chain([Vertex::new(0.0, 108.0, 0.0), Vertex::new(0.0, 120.0, 0.0)])
            .collect();
        let piece =
            |x| Contour { vertices: [&seam[..], &[Vertex::new(x, 120.0, 0.0), Vertex::new(x, 0.0, 0.0)]].concat() };
        let (left, right) = (piece(-40.0).into(), piece(40.0).into());
        assert_verdict(&left, &right, Vec2::from_angle(random.random_range(0.0..7.0)) * TOLERANCE, 0.0, true);
        assert_contact(left, right, 0.0);
    }
}

#[test]
fn overlap_is_found_where_no_edges_cross() {
    let square: Shape = rectangle(50.0, 50.0).into();
    let holed = |x| Shape::new(rectangle(50.0, 50.0), vec![disc(5.0).posed(at(x, 25.0))]);
    let cases: [(Shape, Shape); 8] = [
        (square.clone(), square.clone()),
        (disc(30.0).into(), disc(30.0).posed(Pose::turned(40.0)).into()),
        (holed(10.0), holed(40.0)),
        (square.clone(), disc(5.0).posed(at(25.0, 25.0)).into()),
        (square.clone(), rectangle(25.0, 50.0).into()),
        (square.clone(), Contour::polygon([(25.0, 0.0), (50.0, 25.0), (25.0, 50.0), (0.0, 25.0)]).into()),
        (square, Contour::polygon([(0.0, 0.0), (70.0, -20.0), (50.0, 50.0)]).into()),
        (Shape::new(disc(80.0), vec![disc(40.0)]), Shape::new(disc(60.0), vec![disc(20.0)])),
    ];
    for (one, other) in &cases {
        for (spacing, nudge) in [(0.0, 0.0), (0.0, TOLERANCE), (0.0, -1.5 * TOLERANCE), (2.0, 0.0)] {
            assert_verdict(one, other, Vec2::new(nudge, nudge / 2.0), spacing, false);
        }
    }
}

#[test]
fn a_part_lies_in_a_hole_only_where_that_is_allowed() {
    for (radius, spacing) in [(10.0, 2.0), (10.0, 0.0), (50.0, 0.0)] {
        let ring = Shape::new(disc(80.0), vec![disc(50.0)]);
        let mut nested = job(&[(ring, at(99.0, 99.0)), (disc(radius).into(), at(99.0, 99.0))], spacing);
        assert_eq!(verdict(&nested), "");
        nested.0.parts_in_holes = false;
        assert!(verdict(&nested).contains("in a hole"));
    }
}
