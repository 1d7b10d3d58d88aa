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

/// The answer that review.html would save for the line at this index.
fn role_answer(shop: &Shop, file: &str, line: usize, role: &str) -> String {
    shop.run(&format!("inspect {file} --review page.html"));
    let page = shop.text("page.html");
    let data = |class: &str| -> serde_json::Value {
        let start = page.split(&format!("class=\"{class}\">")).nth(1).unwrap();
        serde_json::from_str(start.split("</script>").next().unwrap()).unwrap()
    };
    let section = data("section");
    let line = &section["lines"][line];
    let pen = &section["pens"][line[1].as_u64().unwrap() as usize]["name"];
    let about = format!("[{{ name = {pen}, at = {} }}]", line[2]);
    format!(
        "[[answer]]\ndrawing = {}\nquestion = 'role'\nreading = '{role}'\nabout = {about}\n",
        data("head")["content"][1]
    )
}

#[test]
fn answers_about_fitted_curves_outlast_an_answer_about_the_scale() {
    let shop = Shop::new();
    let shapes = r#"<rect width="12" height="8"/><ellipse cx="3" cy="2" rx="1" ry="0.5"/><circle cx="10" cy="2" r="0.2"/>
        <circle cx="10" cy="6" r="0.2"/><path d="M2 6C3 4 5 8 7 5"/>"#;
    let svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="12mm" height="8mm" viewBox="0 0 12 8" fill="none" stroke="red">{shapes}</svg>"#
    );
    let seen = shop.put("lid.svg", svg).seen("lid.svg", &[]);
    let left_out = role_answer(&shop, "lid.svg", 1, "left-out");
    let answers = [seen.answer("maybe-wrong-unit", "304.8"), seen.answer("taken-for-slit", "Only mark"), &left_out];
    let answered = shop.seen("lid.svg", &answers);
    assert_eq!((answered.codes(), answered.parts()), (vec![], vec!["304.8x203.2 2h 0s".to_owned()]));
}

#[test]
fn a_role_spares_the_line_s_mirror_image_and_is_doubted_if_it_finds_no_line() {
    let shop = Shop::new();
    let arc = |from: f64, to: f64| {
        format!("0\nLWPOLYLINE\n8\nENGRAVE\n90\n2\n70\n0\n10\n20\n20\n{from}\n42\n0.2\n10\n60\n20\n{to}\n")
    };
    shop.put("arcs.dxf", dxf(&[rectangle(0.0, 0.0, 100.0, 100.0), arc(20.0, 60.0), arc(60.0, 20.0)]));
    let slit = role_answer(&shop, "arcs.dxf", 1, "slit");
    assert_eq!(shop.seen("arcs.dxf", &[&slit]).parts(), ["100x100 0h 1s"]);

    let astray = slit.replace("ENGRAVE", "OTHER");
    let doubted = shop.seen("arcs.dxf", &[&astray]);
    assert_eq!(shop.seen("arcs.dxf", &[&astray, doubted.answer("answer-unused", "It is right")]).codes(), [""; 0]);
}
