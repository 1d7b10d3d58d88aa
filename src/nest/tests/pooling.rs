//! Orders that share sheets.

use rand::prelude::*;

use super::random_jobs::random_problem;
use super::*;

/// One part for each order, and the day on which that is due.
fn pooled(problem: &Problem, dues: &[Option<i64>], options: &Options) -> Outcome {
    let orders = Vec::from_iter(dues.iter().enumerate().map(|(order, &due)| PartOrder { order, due }));
    let outcome = solve_pooled(&mut problem.clone(), &orders, &[], options, &|_| {}).unwrap();
    assert_eq!(outcome.findings, []);
    outcome
}

/// For each sheet, its copies of each part.
fn counts(outcome: &Outcome, parts: usize) -> Vec<Vec<usize>> {
    let count = |sheet: &Sheet, part| sheet.placements.iter().filter(|copy| copy.part == part).count();
    outcome.layout.layout().sheets.iter().map(|sheet| (0..parts).map(|part| count(sheet, part)).collect()).collect()
}

fn triangle(side: f64) -> Shape {
    Contour::polygon([(0.0, 0.0), (side, 0.0), (0.0, side)]).into()
}

#[test]
fn ten_orders_of_one_part_lie_as_one_order_does_and_the_earliest_lies_first() {
    let options = options("ff+squeeze", 0.02);
    let as_one = run(&problem(vec![turning(triangle(30.0), 30)], vec![strip(70.0)]), &options).layout;
    let job = problem(vec![turning(triangle(30.0), 3); 10], vec![strip(70.0)]);
    let outcome = pooled(&job, &Vec::from_iter((0..10).map(|order| Some(-order))), &options);
    assert_eq!(outcome.layout.stock_used(), as_one.stock_used());
    let copies = &outcome.layout.layout().sheets[0].placements;
    let along = |part| copies.iter().filter(move |it| it.part == part).map(|it| it.pose.apply((15.0, 15.0).into()).x);
    for part in 1..10 {
        assert!(along(part).all(|earlier| along(part - 1).all(|later| earlier <= later)), "order {part}");
    }
}

#[test]
fn an_order_without_a_date_lies_on_as_few_sheets_as_will_do() {
    let orders = [4, 4, 1].map(|copies| unturned(rectangle(50.0, 50.0), copies));
    let outcome = pooled(&problem(orders.into(), vec![sheet(100.0, 100.0)]), &[None; 3], &options("ff", 0.02));
    assert_eq!(counts(&outcome, 3), [[4, 0, 0], [0, 4, 0], [0, 0, 1]]);
}

/// First fit puts the large parts first, and one of the small ones beside each pair of them.
#[test]
fn urgent_parts_that_are_spread_are_gathered_for_shapes_rectangles_and_saws() {
    let saw = Saw { stages: Stages::Three, first_cut: FirstCut::Any, trim: Trim::all_round(0.0) };
    let notched = Contour::polygon([(0.0, 0.0), (20.0, 0.0), (20.0, 30.0), (10.0, 50.0), (0.0, 50.0)]).into();
    for (small, saw) in [(rectangle(20.0, 50.0), None), (notched, None), (rectangle(20.0, 50.0), Some(saw))] {
        let parts = vec![unturned(rectangle(40.0, 50.0), 8), unturned(small, 3), unturned(rectangle(20.0, 49.9), 3)];
        let job = Problem { saw, ..problem(parts, vec![sheet(100.0, 50.0)]) };
        let options = options("ff+squeeze", 0.05);
        let [plain, dated] = [None, Some(1)].map(|due| pooled(&job, &[None, due, None], &options));
        assert_eq!(counts(&dated, 3)[0][1], 3, "{:?}", counts(&dated, 3));
        assert!(dated.layout.stock_used() <= 1.01 * plain.layout.stock_used());
    }
}

#[test]
fn urgent_parts_stay_spread_where_gathering_them_would_cost_a_sheet() {
    let parts = vec![unturned(rectangle(80.0, 50.0), 4), unturned(rectangle(20.0, 50.0), 4)];
    let outcome = pooled(&problem(parts, vec![sheet(100.0, 50.0)]), &[None, Some(1)], &options("ff+squeeze", 0.05));
    assert_eq!(counts(&outcome, 2), [[1, 1]; 4]);
}

#[test]
fn a_thin_sheet_comes_forward_with_its_offcut_only_for_the_most_urgent_order() {
    let parts = vec![unturned(rectangle(95.0, 50.0), 2), unturned(rectangle(20.0, 50.0), 1)];
    let job = problem(parts, vec![sheet(100.0, 50.0)]);
    for (dues, thin) in [([Some(1), Some(2)], 2), ([Some(2), Some(1)], 0)] {
        let outcome = pooled(&job, &dues, &options("ff+squeeze", 0.02));
        assert_eq!((outcome.layout.offcut_sheet(), &counts(&outcome, 2)[thin][..]), (thin, &[0, 1][..]));
        assert_near(outcome.layout.stock_used(), 220.0 * 50.0);
    }
}

/// The urgent order needs every sheet, and the thin one holds more of it than another does.
#[test]
fn a_thin_sheet_stays_last_where_the_most_urgent_order_would_gain_nothing() {
    let parts = [(70.0, 50.0, 2), (30.0, 50.0, 2), (65.0, 50.0, 1)];
    let parts = parts.map(|(length, width, copies)| unturned(rectangle(length, width), copies));
    let job = problem(parts.into(), vec![sheet(100.0, 50.0)]);
    let outcome = pooled(&job, &[Some(2), Some(1), Some(1)], &options("ff", 0.02));
    let layout = outcome.layout;
    let is_last = layout.offcut_sheet() == 2;
    assert!(is_last && layout.measures()[2].used_length < 66.0, "{:?}", layout.measures());
}

#[test]
fn a_job_with_priorities_alone_keeps_its_offcut_on_the_last_sheet() {
    let urgent = PartDemand { priority: 1, ..unturned(rectangle(20.0, 50.0), 1) };
    let mut job = problem(vec![unturned(rectangle(95.0, 50.0), 2), urgent], vec![sheet(100.0, 50.0)]);
    let outcome = solve_pooled(&mut job, &[PartOrder::default(); 2], &[], &options("ff", 0.02), &|_| {}).unwrap();
    assert_eq!((outcome.layout.offcut_sheet(), &counts(&outcome, 2)[2][..]), (2, &[0, 1][..]));
}

/// First fit leaves the urgent parts to the last sheet, as they are the smallest. Each sheet holds 16 parts.
#[test]
fn urgent_shapes_take_the_places_of_later_ones_of_about_their_size() {
    let clipped = |by: f64| Contour::polygon([(0.0, 0.0), (30.0, 0.0), (30.0, by), (by, 30.0), (0.0, 30.0)]).into();
    let job = problem(vec![unturned(clipped(20.0), 36), unturned(clipped(19.0), 4)], vec![sheet(121.0, 121.0)]);
    let [plain, dated] = [None, Some(1)].map(|due| pooled(&job, &[None, due], &options("ff+squeeze", 0.05)));
    assert_eq!((counts(&dated, 2)[0][1], dated.layout.offcut_sheet()), (4, 2), "{:?}", counts(&dated, 2));
    assert!(dated.stages.iter().flat_map(|stage| &stage.methods).any(|method| method.name == "gather"));
    assert!(dated.layout.stock_used() <= 1.01 * plain.layout.stock_used());
}

#[test]
fn priority_and_then_the_date_decide_what_short_stock_takes() {
    let part = |length, priority| PartDemand { priority, ..unturned(rectangle(length, 50.0), 1) };
    let dues = [Some(9), Some(2), Some(1), None];
    // The parts have less area than the sheet in the second job, so only the search finds that they do not fit.
    for width in [50.0, 95.0] {
        let stock = Stock { quantity: Some(1), ..sheet(100.0, width) };
        let job = problem(vec![part(30.0, 1), part(50.0, 0), part(40.0, 0), part(60.0, 0)], vec![stock]);
        assert_eq!(counts(&pooled(&job, &dues, &options("ff+squeeze", 0.02)), 4), [[1, 0, 1, 0]]);
    }
}

/// The final check would refuse a copy that is lost, doubled or given to a part of another shape.
#[test]
fn any_job_may_be_ordered_three_times_with_any_dates() {
    for seed in 0..10 {
        let mut random = SmallRng::seed_from_u64(seed);
        let mut job = random_problem(&mut random);
        let order = job.parts.iter().map(|part| PartDemand { quantity: part.quantity.min(5), ..part.clone() });
        job.parts = order.cycle().take(3 * job.parts.len()).collect();
        let dues = Vec::from_iter(job.parts.iter().map(|_| *[None, Some(1), Some(2)].choose(&mut random).unwrap()));
        pooled(&job, &dues, &options(["ff", "ff+squeeze"][seed as usize % 2], 0.01));
    }
}
