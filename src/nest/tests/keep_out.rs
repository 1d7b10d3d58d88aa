//! Margins that differ, and keep-out zones.

use super::*;

fn clamped(parts: Vec<PartDemand>, stock: Stock, zones: &[Rect]) -> Problem {
    Problem { keep_out: KeepOut { zones: zones.into(), ..KeepOut::default() }, ..problem(parts, vec![stock]) }
}

#[test]
fn each_edge_keeps_its_own_margin_in_both_directions() {
    let edges = Trim { left: 1.0, right: 2.0, bottom: 3.0, top: 4.0 };
    for (direction, stock) in [(Direction::Right, sheet(103.0, 57.0)), (Direction::Up, sheet(57.0, 103.0))] {
        let keep_out = KeepOut { edges, ..KeepOut::default() };
        let job = Problem { direction, keep_out, ..problem(vec![unturned(rectangle(100.0, 50.0), 1)], vec![stock]) };
        let layout = nest(&job, "ff+squeeze").layout().clone();
        let offset = layout.sheets[0].placements[0].pose.offset;
        assert_near(offset.x, 1.0);
        assert_near(offset.y, 3.0);
        for step in [(0.01, 0.0), (-0.01, 0.0), (0.0, 0.01), (0.0, -0.01)] {
            let mut moved = layout.clone();
            moved.sheets[0].placements[0].pose.offset += step.into();
            assert!(check(&job, moved).unwrap_err().to_string().contains("from the edge"));
        }
    }
}

#[test]
fn the_check_refuses_a_part_on_a_zone_around_one_or_too_near_one() {
    let parts = || vec![unturned(rectangle(50.0, 50.0), 1)];
    let layout = nest(&problem(parts(), vec![sheet(100.0, 50.0)]), "ff").layout().clone();
    for (x, passes) in [(10.0, false), (48.0, false), (50.9, false), (51.1, true)] {
        let job =
            Problem { spacing: 2.0, ..clamped(parts(), sheet(100.0, 50.0), &[Rect::new(x, 20.0, x + 5.0, 25.0)]) };
        assert_eq!(check(&job, layout.clone()).is_ok(), passes, "{x}");
    }
}

#[test]
fn rectangles_keep_their_own_search_and_their_repeats_beside_clamps() {
    let clamps = [10.0, 35.0].map(|x| Rect::new(x, 0.0, x + 10.0, 3.0));
    // Only a pinwheel gets four of them into the clear 50 x 50.
    let job = clamped(vec![turning(rectangle(30.0, 20.0), 40)], sheet(50.0, 53.0), &clamps);
    let layout = nest(&job, "ff+squeeze").layout().clone();
    assert_eq!(layout.sheets.len(), 10);
    assert!(layout.sheets[..9].iter().all(|sheet| *sheet == layout.sheets[0]));
}

#[test]
fn parts_go_between_clamps_and_one_that_cannot_is_told_why() {
    let clamps = [0.0, 90.0].map(|x| Rect::new(x, 0.0, x + 10.0, 10.0));
    let parts = vec![unturned(rectangle(80.0, 50.0), 2), unturned(rectangle(85.0, 45.0), 1)];
    for work in [1e-9, 0.03] {
        let outcome = run(&clamped(parts.clone(), sheet(100.0, 50.0), &clamps), &options("ff+squeeze", work));
        assert_eq!(
            outcome.layout.layout().left_out,
            [LeftOut { part: 1, count: 1, reason: Reason::TooLargeForMargin }]
        );
    }
}

#[test]
fn a_search_without_time_keeps_off_the_zones_and_places_everything() {
    let zones = [Rect::new(40.0, 0.0, 60.0, 8.0), Rect::new(95.0, 0.0, 100.0, 60.0)];
    for stock in [sheet(100.0, 60.0), strip(60.0)] {
        let job = clamped(vec![turning(ring(7.0, 3.0), 60)], stock, &zones);
        assert_eq!(run(&job, &options("ff", 1e-9)).layout.layout().left_out, []);
    }
}
