//! What is offered, and where each choice leads.

use crate::common::Shop;
use crate::drawings::*;

#[test]
fn a_scale_is_offered_in_sizes_and_reaches_no_other_drawing() {
    let shop = Shop::new();
    shop.put("in/lid.dxf", lid_in_inches()).put("in/tab_x2.dxf", dxf(&[rectangle(0.0, 0.0, 60.0, 30.0)]));
    shop.nest("in").exits(0);
    let first = shop.reported();
    assert_eq!(first.choices("maybe-wrong-unit")[0]["label"], "4 x 2 mm");
    assert_eq!(first.choices("maybe-wrong-unit")[0]["chosen"], true);

    shop.put("in/answers.toml", first.answer("maybe-wrong-unit", "101.6 x 50.8 mm")).nest("in --strict").exits(0);
    assert_eq!(shop.reported().parts(), ["101.6x50.8 2h 0s", "60x30 0h 0s", "60x30 0h 0s"]);
    assert!(shop.text("out/report.html").contains("read as answered: 101.6 x 50.8 mm"));
}

#[test]
fn a_scale_that_the_settings_have_set_is_not_advised_again_and_can_be_confirmed() {
    let shop = Shop::new();
    shop.put("beam.dxf", dxf(&[rectangle(0.0, 0.0, 9000.0, 300.0)]));
    let seen = shop.seen("beam.dxf --set input.units=mm", &[]);
    assert_eq!(seen.questions()[0].get("setting"), None);
    let confirmed = shop.seen("beam.dxf --set input.units=mm", &[seen.answer("maybe-wrong-unit", "9000 x 300 mm")]);
    assert_eq!((confirmed.codes(), confirmed.parts()), (vec![], seen.parts()));
}

#[test]
fn freeing_an_island_leaves_the_countersinks_alone() {
    let shop = Shop::new();
    let countersink = vec![circle(100.0, 40.0, 12.0), circle(100.0, 40.0, 6.4)];
    shop.put("panel.dxf", dxf(&[doubted_plate(0, 0.0, 60.0), countersink].concat()));
    let freed = shop.seen("panel.dxf", &[shop.seen("panel.dxf", &[]).answer("island-kept", "Make a part")]);
    assert_eq!((freed.codes(), freed.parts()), (vec![], vec!["120x60 4h 0s".into(), "20x17 0h 0s".into()]));
}

#[test]
fn many_doubts_of_one_cause_are_one_question() {
    let shop = Shop::new();
    let plates = (0..6).flat_map(|index| doubted_plate(1, 150.0 * f64::from(index), 60.0));
    shop.put("plates.dxf", dxf(&Vec::from_iter(plates)));
    let seen = shop.seen("plates.dxf", &[]);
    assert_eq!(seen.codes(), ["taken-for-slit"]);
    let marked = shop.seen("plates.dxf", &[seen.answer("taken-for-slit", "Only mark the 35 mm open line and 5 more")]);
    assert_eq!((marked.codes(), marked.parts()), (vec![], vec!["120x60 2h 0s".to_owned(); 6]));
}

#[test]
fn a_line_across_can_split_its_plate() {
    let shop = Shop::new();
    shop.put("plate.dxf", dxf(&doubted_plate(2, 0.0, 70.0)));
    let split = shop.seen("plate.dxf", &[shop.seen("plate.dxf", &[]).answer("line-across", "Cut along")]);
    assert_eq!((split.codes(), split.parts()), (vec![], vec!["60x70 1h 0s".to_owned(); 2]));
}

#[test]
fn a_refused_drawing_prints_its_choices_and_a_gap_can_be_closed() {
    let shop = Shop::new();
    let outline = line(&[(0.0, 0.0), (80.0, 0.0), (80.0, 40.0), (0.0, 40.0), (0.0, 5.0)]);
    let hole = line(&[(20.0, 10.0), (50.0, 10.0), (50.0, 30.0), (20.0, 30.0), (20.0, 11.0)]);
    shop.put("open.dxf", dxf(&[outline, hole]));
    shop.run("inspect --json open.dxf").exits(1).says("open.dxf");
    let refused = shop.seen("open.dxf", &[]);
    assert_eq!((refused.codes(), refused.parts()), (vec!["open-outline"], vec![]));
    let closed = shop.seen("open.dxf", &[refused.answer("open-outline", "Close 2 gaps")]);
    assert_eq!((closed.codes(), closed.parts()), (vec![], vec!["80x40 1h 0s".to_owned()]));
}

#[test]
fn each_pen_that_could_be_the_cut_is_a_choice() {
    let shop = Shop::new();
    let red = coloured(&rectangle(0.0, 0.0, 100.0, 60.0), 1);
    let blue = coloured(&rectangle(70.0, 30.0, 90.0, 50.0), 5);
    shop.put("two.dxf", dxf(&[red, blue]));
    let seen = shop.seen("two.dxf", &[]);
    let choices = seen.questions().into_iter().flat_map(|finding| finding["choices"].as_array().unwrap());
    let readings: Vec<_> =
        choices.map(|choice| shop.seen("two.dxf", &[choice["answer"].as_str().unwrap()]).parts()).collect();
    for meant in ["100x60 0h 0s", "90x50 0h 0s"] {
        assert!(readings.contains(&vec![meant.to_owned()]), "{readings:?}");
    }
    assert!(readings.iter().all(|parts| !parts.is_empty()), "{readings:?}");
}

#[test]
fn nothing_that_an_operator_reads_shows_a_setting() {
    let shop = Shop::new();
    shop.put("in/lid.dxf", lid_in_inches()).put("in/plate.dxf", dxf(&doubted_plate(0, 0.0, 60.0))).nest("in").exits(0);
    for file in ["out/check-first.txt", "out/report.html"] {
        let text = shop.text(file);
        assert!(text.contains("review.html") && !text.contains("input.") && !text.contains("toml"), "{text}");
    }
    let page = shop.text("out/report.html");
    let ids: std::collections::BTreeSet<_> =
        page.split(" id=\"drawing").skip(1).map(|rest| rest.split('"').next()).collect();
    assert_eq!(ids.len(), 2, "each doubt's picture needs an id of its own");
}
