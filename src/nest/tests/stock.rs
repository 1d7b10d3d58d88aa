//! Sheets, prices, remnants, priorities and fillers.

use super::*;

fn stocks_used(layout: &CheckedLayout) -> Vec<usize> {
    layout.layout().sheets.iter().map(|sheet| sheet.stock).collect()
}

fn placed(layout: &CheckedLayout, part: usize) -> usize {
    layout.layout().sheets.iter().flat_map(|sheet| &sheet.placements).filter(|placement| placement.part == part).count()
}

#[test]
fn the_cheapest_mix_of_sheets_is_chosen() {
    let stocks = |small_price| {
        vec![
            Stock { price: Some(10.0), ..sheet(100.0, 100.0) },
            Stock { price: Some(small_price), ..sheet(50.0, 50.0) },
        ]
    };
    let mix =
        |small_price| stocks_used(&nest(&problem(vec![unturned(rectangle(50.0, 50.0), 6)], stocks(small_price)), "ff"));
    assert_eq!(mix(2.0), [1; 6]);
    assert_eq!(mix(4.0), [0, 1, 1]);
    assert_eq!(mix(6.0), [0, 0]);
}

#[test]
fn squeeze_moves_parts_between_sheets_to_save_one() {
    // First fit pairs 50 with 40, and needs a third sheet. 50 + 30 + 20 and 40 + 40 + 20 fill two.
    let parts = [50.0, 40.0, 40.0, 30.0, 20.0, 20.0].map(|length| unturned(rectangle(length, 30.0), 1));
    let job = problem(parts.into(), vec![sheet(100.0, 30.0)]);
    assert_eq!(
        [nest(&job, "ff"), run(&job, &options("ff+squeeze", 1.0)).layout].map(|layout| stocks_used(&layout).len()),
        [3, 2]
    );
}

#[test]
fn squeeze_moves_a_pattern_to_cheaper_stock_that_first_fit_misses() {
    let job = problem(
        jigsaw(),
        vec![Stock { price: Some(5.0), ..sheet(300.0, 90.0) }, Stock { price: Some(4.0), ..sheet(101.0, 80.0) }],
    );
    assert_eq!(
        [nest(&job, "ff"), run(&job, &options("ff+squeeze", 1.0)).layout].map(|layout| stocks_used(&layout)),
        [[0], [1]]
    );
}

#[test]
fn a_remnant_that_saves_a_sheet_is_used_and_its_defect_is_avoided() {
    let ell = Contour::polygon([(0.0, 0.0), (90.0, 0.0), (90.0, 30.0), (30.0, 30.0), (30.0, 90.0), (0.0, 90.0)]);
    let remnant = Shape::new(ell, vec![Contour::circle(Point::new(45.0, 15.0), 2.0)]);
    let stocks = vec![sheet(200.0, 100.0), Stock { form: StockForm::Remnant(remnant), quantity: Some(1), price: None }];
    for direction in [Direction::Right, Direction::Up] {
        let layout = nest(
            &Problem { direction, ..problem(vec![unturned(rectangle(30.0, 30.0), 22)], stocks.clone()) },
            "ff+squeeze",
        );
        assert_eq!(stocks_used(&layout), [1, 0]);
        assert_eq!(layout.layout().sheets[0].placements.len(), 4);
    }
}

#[test]
fn short_stock_goes_to_the_higher_priority() {
    let parts = vec![
        unturned(rectangle(60.0, 50.0), 1),
        PartDemand { priority: 1, ..unturned(rectangle(40.0, 50.0), 2) },
        unturned(rectangle(500.0, 5.0), 1),
    ];
    for pipeline in PIPELINES {
        let layout = nest(&problem(parts.clone(), vec![Stock { quantity: Some(1), ..sheet(100.0, 50.0) }]), pipeline);
        let left_out = [
            LeftOut { part: 0, count: 1, reason: Reason::StockRanOut },
            LeftOut { part: 2, count: 1, reason: Reason::TooLarge },
        ];
        assert_eq!(layout.layout().left_out, left_out, "{pipeline}");
    }
}

#[test]
fn fillers_take_the_gaps_and_leave_the_offcut() {
    let parts =
        vec![unturned(rectangle(40.0, 30.0), 1), PartDemand { filler: 100, ..unturned(rectangle(10.0, 10.0), 0) }];
    for pipeline in ["ff", "ff+squeeze"] {
        let layout = nest(&problem(parts.clone(), vec![sheet(100.0, 50.0)]), pipeline);
        assert_eq!(placed(&layout, 1), 8);
        assert_near(used_length(&layout), 40.0);
    }
}

#[test]
fn a_large_order_repeats_its_sheets() {
    let layout = nest(&problem(vec![turning(ring(20.0, 5.0), 3000)], vec![sheet(300.0, 200.0)]), "ff");
    let sheets = &layout.layout().sheets;
    assert_eq!(placed(&layout, 0), 3000);
    assert!(sheets.iter().filter(|&sheet| *sheet == sheets[0]).count() >= sheets.len() - 3);
}

fn remnant(length: f64, width: f64) -> Stock {
    Stock { form: StockForm::Remnant(rectangle(length, width)), quantity: Some(1), price: None }
}

#[test]
fn the_fewest_remnants_are_used_and_none_that_saves_no_sheet() {
    let used = |discs, remnants: &[(f64, f64)], pipeline| {
        let stocks =
            [sheet(100.0, 20.0)].into_iter().chain(remnants.iter().map(|&(length, width)| remnant(length, width)));
        let mut used = stocks_used(&nest(&problem(vec![unturned(ring(10.0, 1.0), discs)], stocks.collect()), pipeline));
        used.sort_unstable();
        used
    };
    let (small, large) = ((40.0, 20.0), (72.0, 45.0));
    for pipeline in ["ff", "ff+squeeze"] {
        assert_eq!(used(6, &[small, small, small, large], pipeline), [4]);
        assert_eq!(used(4, &[small], pipeline), [0]);
        assert_eq!(used(7, &[small, (20.0, 20.0), (20.0, 20.0)], pipeline), [0, 1]);
    }
}

#[test]
fn of_hundreds_of_remnants_a_small_one_that_holds_the_order_is_taken() {
    let stocks = (0..300).map(|step| remnant(20.0 + f64::from(step), 21.0)).chain([sheet(400.0, 100.0)]);
    let used = stocks_used(&nest(&problem(vec![unturned(ring(10.0, 1.0), 3)], stocks.collect()), "ff+squeeze"));
    assert!(matches!(used[..], [40..=50]), "{used:?}");
}

#[test]
fn a_remnant_beside_a_strip_is_used_to_shorten_it() {
    let layout =
        nest(&problem(vec![unturned(ring(10.0, 1.0), 5)], vec![strip(20.0), remnant(40.0, 20.0)]), "ff+squeeze");
    assert_eq!(stocks_used(&layout), [1, 0]);
    assert!(used_length(&layout) < 60.1);
}

#[test]
fn of_several_coils_the_one_that_takes_the_least_material_is_used_alone() {
    let coils = || vec![strip(15.0), strip(30.0), strip(40.0), strip(50.0)];
    for pipeline in PIPELINES {
        let parts = vec![unturned(rectangle(30.0, 20.0), 4), unturned(rectangle(10.0, 10.0), 4)];
        assert_eq!(stocks_used(&nest(&problem(parts, coils()), pipeline)), [2], "{pipeline}");
    }
}

#[test]
fn a_coil_is_judged_with_the_parts_turned_as_suits_it() {
    // Upright, a plate gets further back, but only flat do two fit across the narrow coil.
    let job = problem(vec![turning(rectangle(82.0, 61.0), 8)], vec![strip(122.0), strip(170.0)]);
    assert_eq!(stocks_used(&nest(&job, "ff")), [0]);
}

#[test]
fn the_rest_is_packed_beside_a_part_that_spans_the_sheet() {
    let job =
        problem(vec![unturned(rectangle(190.0, 10.0), 1), unturned(ring(5.0, 1.0), 12)], vec![sheet(200.0, 100.0)]);
    let layout = nest(&job, "ff+squeeze");
    let top = |placement: &Placement| job.parts[placement.part].shape.posed(placement.pose).bounds().y1;
    assert!(layout.layout().sheets[0].placements.iter().map(top).fold(0.0, f64::max) < 20.5);
}

#[test]
fn of_coils_that_all_have_a_price_the_cheapest_is_used() {
    let used = |prices: [Option<f64>; 2]| {
        let coils = vec![Stock { price: prices[0], ..strip(40.0) }, Stock { price: prices[1], ..strip(50.0) }];
        stocks_used(&nest(&problem(vec![unturned(rectangle(30.0, 20.0), 4)], coils), "ff+squeeze"))
    };
    assert_eq!(used([Some(10.0), Some(9.0)]), [1]);
    assert_eq!(used([Some(10.0), Some(11.0)]), [0]);
    assert_eq!(used([Some(10.0), None]), [0]);
}

#[test]
fn stock_is_filled_with_whole_sets() {
    // Three sets take 90 of the length, and further small plates would fit beside them.
    let parts = vec![unturned(rectangle(20.0, 20.0), 5), unturned(rectangle(10.0, 10.0), 20)];
    let mut job = problem(parts, vec![Stock { quantity: Some(1), ..sheet(100.0, 20.0) }]);
    let members = [SetMember { part: 0, copies: 1 }, SetMember { part: 1, copies: 2 }];
    let layout = solve_in_sets(&mut job, &members, &options("ff+squeeze", 0.01), &|_| {}).unwrap().layout;
    assert_eq!([placed(&layout, 0), placed(&layout, 1), job.parts[1].quantity], [3, 6, 6]);
}
