//! Which methods `squeeze` runs, the floors under its result, and its methods for discs and jigsaws.

use rand::prelude::*;

use super::*;

fn names(outcome: &Outcome) -> Vec<&'static str> {
    outcome.stages.iter().flat_map(|stage| &stage.methods).map(|method| method.name).collect()
}

fn finders(outcome: &Outcome) -> Vec<&'static str> {
    let methods = outcome.stages.iter().flat_map(|stage| &stage.methods);
    methods.filter(|method| method.found_layout).map(|method| method.name).collect()
}

fn wedge() -> Shape {
    Contour::polygon([(0.0, 0.0), (31.0, 0.0), (24.0, 17.0), (5.0, 22.0)]).into()
}

#[test]
fn each_kind_of_job_gets_its_methods_and_one_of_them_found_the_layout() {
    let plates = || vec![unturned(rectangle(31.0, 17.0), 9), unturned(rectangle(23.0, 14.0), 8)];
    let jobs: [(Problem, &[&str]); 4] = [
        (problem(plates(), vec![sheet(100.0, 60.0)]), &["rectangles"]),
        (problem(vec![turning(wedge(), 7)], vec![strip(50.0)]), &["fewer-choices", "shrink"]),
        (problem(vec![unturned(wedge(), 40)], vec![sheet(90.0, 50.0)]), &["lattices", "stock-mix", "repeats"]),
        (problem(vec![unturned(ring(9.0, 1.0), 7)], vec![strip(50.0)]), &["shrink", "discs"]),
    ];
    for (job, expected) in jobs {
        let outcome = run(&job, &options("ff+squeeze", 0.01));
        assert_eq!(names(&outcome), [&["ff", "columns"], expected].concat());
        assert_eq!(finders(&outcome).len(), 1, "{:?}", outcome.stages);
    }
}

#[test]
fn five_plates_stand_in_one_column_and_the_search_ends_there() {
    let job =
        Problem { spacing: 2.0, margin: 5.0, ..problem(vec![turning(rectangle(88.0, 71.0), 5)], vec![strip(375.0)]) };
    let outcome = run(&job, &options("ff+squeeze", 10.0));
    assert_near(used_length(&outcome.layout), 98.0);
    assert_eq!(finders(&outcome), ["columns"]);
    assert_eq!(outcome.stages[1].evaluations, 0);
}

#[test]
fn even_with_no_time_no_layout_is_longer_than_plain_columns() {
    for seed in 0..40 {
        let random = &mut SmallRng::seed_from_u64(seed);
        let width = random.random_range(200.0..900.0);
        let mut columns_length = 0.0;
        let part = |_| {
            let [rows, columns] = [random.random_range(2..7), random.random_range(1..3)];
            let across = width / rows as f64 - random.random_range(0.0..2.0);
            let along = across * random.random_range(0.6..1.7);
            columns_length += columns as f64 * along;
            turning(if random.random() { rectangle(along, across) } else { rectangle(across, along) }, rows * columns)
        };
        let parts = (0..1 + seed % 3).map(part).collect();
        let stock = if seed % 2 == 0 { strip(width) } else { sheet(2.0 * columns_length, width) };
        let direction = if seed % 5 == 0 { Direction::Up } else { Direction::Right };
        let layout = run(&Problem { direction, ..problem(parts, vec![stock]) }, &options("ff+squeeze", 0.0)).layout;
        assert!(layout.measures().len() == 1 && used_length(&layout) < columns_length + 1e-3, "seed {seed}");
    }
}

#[test]
fn a_small_job_ends_when_it_has_stopped_gaining() {
    let moves = |work| {
        run(&problem(vec![unturned(wedge(), 2)], vec![strip(30.0)]), &options("ff+squeeze", work)).stages[1].evaluations
    };
    assert!(moves(20.0) < 6 * moves(0.02));
}

#[test]
fn discs_touch_as_true_circles_and_keep_what_lies_in_their_holes() {
    for direction in [Direction::Right, Direction::Up] {
        let parts = vec![turning(ring(9.0, 6.0), 3), turning(ring(3.5, 1.0), 1)];
        let job = Problem { spacing: 2.0, margin: 1.0, direction, ..problem(parts, vec![strip(27.0)]) };
        // The centres are 20 apart, and zigzag by 7.
        assert_near(
            used_length(&run(&job, &options("ff+squeeze", 0.004)).layout),
            20.0 + 2.0 * (400.0_f64 - 49.0).sqrt(),
        );
    }
}

#[test]
fn a_sheet_takes_the_best_known_number_of_discs() {
    // Ten points in a unit square can be 0.42128 apart.
    let side = 10.0 * (1.0 + 1.0 / 0.42127);
    let job = problem(vec![unturned(ring(5.0, 1.0), 10)], vec![Stock { quantity: Some(1), ..sheet(side, side) }]);
    assert_eq!(run(&job, &options("ff+squeeze", 0.03)).layout.layout().left_out, []);
}

/// Cuts a square into convex pieces, each time through two sides of the oldest.
fn shards(count: usize, random: &mut SmallRng) -> Vec<Vec<Point>> {
    let mut pieces = vec![[(0.0, 0.0), (90.0, 0.0), (90.0, 90.0), (0.0, 90.0)].map(Point::from).to_vec()];
    while pieces.len() < count {
        let mut ring = pieces.remove(0);
        ring.rotate_left(random.random_range(0..3));
        let far = ring.len() / 2;
        let [first, second] =
            [0, far].map(|side| ring[side].lerp(ring[(side + 1) % ring.len()], random.random_range(0.3..0.7)));
        pieces.push([&[first], &ring[1..=far], &[second]].concat());
        pieces.push([&[second], &ring[far + 1..], &[ring[0], first]].concat());
    }
    pieces
}

#[test]
fn sheets_that_were_cut_into_twenty_shards_are_put_together() {
    let random = &mut SmallRng::seed_from_u64(1);
    let pieces = [shards(20, random), shards(20, random)].concat();
    let parts = pieces.into_iter().map(|ring| turning(Contour::polygon(ring).into(), 1)).collect();
    let outcome = run(&problem(parts, vec![sheet(90.0, 90.0)]), &options("ff+squeeze", 0.2));
    assert_eq!(outcome.layout.layout().sheets.len(), 2);
    assert_eq!(finders(&outcome), ["jigsaw"]);
}
