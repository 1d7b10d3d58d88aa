//! Small jobs whose right layout is known.

use super::*;
use crate::geometry::Vec2;

fn offsets(layout: &CheckedLayout) -> Vec<(i64, i64)> {
    layout.layout().sheets[0]
        .placements
        .iter()
        .map(|placement| (placement.pose.offset.x.round() as i64, placement.pose.offset.y.round() as i64))
        .collect()
}

#[test]
fn first_fit_takes_the_least_position_along_the_direction_then_across() {
    let mut job =
        problem(vec![unturned(rectangle(10.0, 10.0), 2), unturned(rectangle(20.0, 20.0), 1)], vec![strip(30.0)]);
    // A corner of the strip, then a no-fit polygon's crossing with its edge, then a crossing of two no-fit polygons.
    assert_eq!(offsets(&nest(&job, "ff")), [(0, 0), (0, 20), (10, 20)]);
    job.direction = Direction::Up;
    assert_eq!(offsets(&nest(&job, "ff")), [(0, 0), (20, 0), (20, 10)]);
}

#[test]
fn the_starting_orientation_has_the_centroid_nearest_the_leading_edge() {
    // Upright, the centroid lies 10 from the upright leg and 20 from the base. Only this turn puts that leg first.
    let triangle = Shape::from(Contour::polygon([(0.0, 0.0), (30.0, 0.0), (0.0, 60.0)]))
        .posed(crate::geometry::Pose::turned(90.0));
    let mut options = options("ff", 0.1);
    options.stages.ff.orientation = Orientation::Centroid;
    let start = |part: PartDemand, direction| {
        let layout = run(&Problem { direction, ..problem(vec![part], vec![strip(100.0)]) }, &options).layout;
        let pose = layout.layout().sheets[0].placements[0].pose;
        (pose.rotation, pose.mirrored)
    };
    assert_eq!(start(turning(triangle.clone(), 1), Direction::Right), (270.0, false));
    assert_eq!(start(turning(triangle.clone(), 1), Direction::Up), (0.0, false));
    // Going up, the mirror image ties along the direction, and wins across it: its heavy end is on the left.
    assert_eq!(start(PartDemand { mirror: true, ..turning(triangle, 1) }, Direction::Up), (0.0, true));
}

#[test]
fn six_squares_fill_a_sheet_exactly_with_and_without_gaps() {
    for (pipeline, (spacing, margin)) in
        PIPELINES.into_iter().flat_map(|pipeline| [(0.0, 0.0), (2.0, 5.0), (3.3, 0.1)].map(|gaps| (pipeline, gaps)))
    {
        let stock = sheet(150.0 + 2.0 * (spacing + margin), 100.0 + spacing + 2.0 * margin);
        let layout = nest(
            &Problem { spacing, margin, ..problem(vec![turning(rectangle(50.0, 50.0), 6)], vec![stock]) },
            pipeline,
        );
        assert_eq!(layout.layout().sheets.len(), 1, "{pipeline} with spacing {spacing}");
    }
}

#[test]
fn a_tongue_slides_into_a_slot_of_exactly_its_width_unless_hulls_are_used() {
    let slotted = Contour::polygon([
        (0.0, 0.0),
        (30.0, 0.0),
        (30.0, 10.0),
        (10.0, 10.0),
        (10.0, 20.0),
        (30.0, 20.0),
        (30.0, 30.0),
        (0.0, 30.0),
    ]);
    let tee = Contour::polygon([
        (0.0, 10.0),
        (20.0, 10.0),
        (20.0, 0.0),
        (25.0, 0.0),
        (25.0, 30.0),
        (20.0, 30.0),
        (20.0, 20.0),
        (0.0, 20.0),
    ]);
    let (job, mut options) =
        (problem(vec![unturned(slotted.into(), 1), unturned(tee.into(), 1)], vec![strip(30.0)]), options("ff", 0.1));
    assert_near(used_length(&run(&job, &options).layout), 35.0);
    options.stages.ff.no_fit = NoFitKind::Hull;
    // The hull's shoulders rise by 1 in 2, so it stops at the slot's mouth.
    assert_near(used_length(&run(&job, &options).layout), 55.0);
}

#[test]
fn rings_nest_to_any_depth_unless_holes_are_off() {
    let parts = vec![unturned(ring(50.0, 40.0), 1), unturned(ring(37.0, 25.0), 1), unturned(ring(22.0, 5.0), 1)];
    let mut job = Problem { spacing: 2.0, ..problem(parts, vec![strip(100.0)]) };
    assert_near(used_length(&nest(&job, "ff")), 100.0);
    job.parts_in_holes = false;
    assert!(used_length(&nest(&job, "ff+squeeze")) > 160.0);
}

#[test]
fn a_bar_that_fits_only_on_the_diagonal_is_placed_when_it_may_turn() {
    let mut job = problem(vec![PartDemand::new(rectangle(112.0, 4.0), 1, Rotations::Free)], vec![sheet(100.0, 60.0)]);
    assert_eq!(nest(&job, "ff+squeeze").layout().left_out, []);
    job.parts[0].rotations = Rotations::Only(vec![0.0, 90.0]);
    assert_eq!(nest(&job, "ff+squeeze").layout().left_out, [LeftOut { part: 0, count: 1, reason: Reason::TooLarge }]);
}

#[test]
fn a_part_is_mirrored_only_on_request() {
    let wedge = Shape::from(Contour::polygon([(0.0, 0.0), (40.0, 0.0), (0.0, 20.0)]));
    let other_hand = wedge.posed(crate::geometry::Pose { mirrored: true, rotation: 180.0, offset: Vec2::ZERO });
    let mut job = problem(vec![unturned(wedge, 1), unturned(other_hand, 1)], vec![strip(20.0)]);
    assert_near(used_length(&nest(&job, "ff+squeeze")), 80.0);
    job.parts[1].mirror = true;
    assert_near(used_length(&nest(&job, "ff+squeeze")), 40.0);
}

#[test]
fn squeeze_solves_a_jigsaw_and_then_stops() {
    let job = problem(jigsaw(), vec![strip(80.0)]);
    let outcome = run(&job, &options("ff+squeeze", 1000.0));
    assert!(outcome.stages[0].density < 0.95 && outcome.layout.density() > 0.99999, "{:?}", outcome.stages);
    assert!(outcome.stages[1].evaluations < 1_000_000);
}

#[test]
fn one_part_needs_no_search() {
    let outcome = run(
        &problem(vec![turning(rectangle(30.0, 10.0), 1)], vec![sheet(100.0, 50.0)]),
        &options("ga+ta+squeeze", 1000.0),
    );
    assert_near(used_length(&outcome.layout), 10.0);
    assert_eq!(outcome.stages[1].evaluations + outcome.stages[2].evaluations, 0);
}

#[test]
fn repeated_parts_start_from_a_lattice_of_pairs() {
    let ell = Contour::polygon([(0.0, 0.0), (37.0, 0.0), (37.0, 11.0), (9.0, 14.0), (11.0, 30.0), (0.0, 26.0)]);
    let (job, mut options) = (problem(vec![turning(ell.into(), 300)], vec![strip(400.0)]), options("ff", 5.0));
    let with = run(&job, &options).layout.density();
    options.stages.ff.lattices = false;
    assert!(with > run(&job, &options).layout.density() + 0.01);
}

/// A corridor 100 long and 12 wide, at an angle that no step would hit, with a knot in one wall.
fn corridor() -> Stock {
    let outline = Contour::polygon([(0.0, 0.0), (100.0, 0.0), (100.0, 12.0), (0.0, 12.0)]);
    let shape = Shape::new(outline, vec![Contour::circle(Point::new(50.0, 11.0), 0.5)]);
    let turned = shape.posed(crate::geometry::Pose::turned(37.3)).at_origin();
    Stock { form: StockForm::Remnant(turned), quantity: Some(1), price: None }
}

#[test]
fn a_part_that_fits_a_remnant_at_one_odd_angle_is_placed_or_told_why_not() {
    let reasons = |width, margin, rotations| {
        let job = problem(vec![PartDemand::new(rectangle(60.0, width), 1, rotations)], vec![corridor()]);
        Vec::from_iter(nest(&Problem { margin, ..job }, "ff").layout().left_out.iter().map(|left| left.reason))
    };
    assert_eq!(reasons(10.2, 0.0, Rotations::Free), []);
    assert_eq!(reasons(8.0, 1.0, Rotations::Free), []);
    assert_eq!(reasons(8.0, 2.0, Rotations::Free), [Reason::TooLargeForMargin]);
    assert_eq!(reasons(11.5, 1.0, Rotations::Free), [Reason::TooLarge]);
    assert_eq!(reasons(8.0, 1.0, Rotations::Only(vec![0.0, 90.0])), [Reason::TooLarge]);
}

#[test]
fn the_margin_is_named_only_where_it_keeps_a_part_off_a_sheet() {
    for (length, reason) in [(98.0, Reason::TooLargeForMargin), (101.0, Reason::TooLarge)] {
        let job =
            Problem { margin: 2.0, ..problem(vec![turning(rectangle(length, 20.0), 1)], vec![sheet(100.0, 50.0)]) };
        assert_eq!(nest(&job, "ff").layout().left_out, [LeftOut { part: 0, count: 1, reason }]);
    }
}

#[test]
fn free_parts_slant_where_that_saves_a_sheet() {
    let plank = rectangle(64.0, 22.0).posed(crate::geometry::Pose::turned(30.0)).at_origin();
    let stocks = vec![Stock { form: StockForm::Remnant(plank), quantity: Some(1), price: None }, sheet(70.0, 11.0)];
    let job = problem(vec![PartDemand::new(rectangle(60.0, 10.0), 2, Rotations::Free)], stocks);
    assert_eq!(Vec::from_iter(nest(&job, "ff+squeeze").layout().sheets.iter().map(|sheet| sheet.stock)), [0]);
}
