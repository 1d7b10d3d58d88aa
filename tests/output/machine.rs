//! What the machine does with a cut file: slits, marks, presets and travel.

use dxf::entities::EntityType;
use nestd::geometry::{Contour, Path, Point, Pose, Rect, Vec2, Vertex};
use nestd::job::Batch;
use nestd::nest::Placement;
use nestd::parts::{Mark, Part, Text};

use crate::order::*;
use crate::played::*;

fn text(content: &str, x: f64, y: f64) -> Text {
    Text { content: content.into(), position: Point::new(x, y), height: 5.0, rotation: 0.0, style: style("ENGRAVE", 6) }
}

/// Rings three deep, the outermost with a bend line and a slit, and on a first sheet a lone square.
fn nested() -> Batch {
    let (marks, slits) =
        (vec![line((0.0, 50.0), (0.0, 60.0), style("BEND", 1))], vec![line((52.0, 0.0), (58.0, 0.0), style("cut", 2))]);
    let parts = [Part { marks, slits, ..ring(60.0, 50.0) }, ring(45.0, 35.0), ring(30.0, 10.0), square(40.0)];
    batch(&parts, &[&[at(3, 9.0, 9.0)], &[0, 1, 2].map(|part| at(part, 70.0, 70.0))])
}

#[test]
fn a_slit_is_cut_before_its_outline_and_counts_as_a_cut() {
    let hinge = Part { slits: vec![line((9.0, 0.0), (9.0, 30.0), style("cut", 2))], ..square(40.0) };
    let written = Written::batch(batch(&[hinge], &[&[at(0, 10.0, 10.0)]]));
    assert_eq!(written.layers("job-01.dxf"), ["SLIT", "OUTER"]);
    assert_eq!(written.entities("job-01.dxf")[0].common.color.index(), Some(5));
    assert_eq!((&written.report()["cut_length"], &written.report()["pierces"]), (&190.0.into(), &2.into()));
}

#[test]
fn what_lies_in_a_window_is_left_out_only_if_a_part_lies_there_too() {
    let point =
        Mark { path: Path { vertices: vec![Vertex::new(0.0, 0.0, 0.0)], closed: false }, style: style("DRILL", 1) };
    let parts = [Part { marks: vec![point], texts: vec![text("A", -9.0, 0.0)], ..ring(80.0, 60.0) }, square(40.0)];
    let filled = Written::batch(batch(&parts, &[&[at(0, 100.0, 100.0), at(1, 80.0, 80.0)]]));
    assert_eq!(filled.layers("job-01.dxf"), ["OUTER", "INNER", "OUTER"]);
    assert_eq!(filled.codes(), ["mark-in-window"]);
    let empty = Written::batch(batch(&parts, &[&[at(0, 100.0, 100.0), at(1, 280.0, 80.0)]]));
    assert_eq!((empty.layers("job-01.dxf").len(), empty.codes().len()), (5, 0));
}

#[test]
fn text_and_lines_stay_on_their_part_however_it_lies() {
    let texts = vec![text("Wg(1) ÄÖ+- and more", 4.0, 20.0), text("far too long for the room", 38.0, 39.0)];
    let part = Part { texts, marks: vec![line((20.0, -9.0), (20.0, 49.0), style("BEND", 1))], ..square(40.0) };
    for mirrored in [false, true] {
        let pose = Pose { mirrored, rotation: 200.0, offset: Vec2::new(200.0, 200.0) };
        let batch = batch(std::slice::from_ref(&part), &[&[Placement { part: 0, pose }]]);
        let written = Written::batch(with_output(batch, "stroke_text = true\nlabels = true"));
        assert_eq!(written.codes(), ["text-left-out", "mark-trimmed", "text-shrunk"]);
        let (strokes, own) =
            (played(&written, "job-01.dxf"), Contour::rectangle(Rect::new(-0.01, -0.01, 40.01, 40.01)).posed(pose));
        assert!(strokes.iter().flat_map(|stroke| stroke.points(1.0)).all(|point| own.contains(point)));
        for layer in ["LABEL", "ENGRAVE", "BEND"] {
            assert!(strokes.iter().any(|stroke| stroke.layer == layer), "{layer}");
        }
        assert!(strokes.iter().all(|stroke| stroke.is_cut() || stroke.ends()[0] != stroke.ends()[1]));
    }
}

#[test]
fn a_character_that_the_font_lacks_is_a_doubt_in_text_and_gives_a_label_its_number() {
    let part = Part { name: "板".into(), texts: vec![text("😀", 4.0, 4.0)], ..square(40.0) };
    let written =
        Written::batch(with_output(batch(&[part], &[&[at(0, 9.0, 9.0)]]), "stroke_text = true\nlabels = true"));
    assert_eq!(written.codes(), ["character-missing"]);
    assert!(written.layers("job-01.dxf").contains(&"LABEL".into()));
    assert!(!written.text("job-01.svg").contains("<text"));
}

#[test]
fn under_every_preset_it_is_safe_to_cut_layer_by_layer() {
    let loose = |output: &str| {
        let written = Written::batch(with_output(nested(), &format!("{output}\nsingle_file = true")));
        let on_second =
            |stroke: Played| Played { path: stroke.path.posed(Pose::moved(Vec2::new(0.0, -550.0))), ..stroke };
        let strokes = by_layer(played(&written, "job-01-to-02.dxf")).into_iter().map(on_second);
        work_on_a_loose_piece(&Vec::from_iter(strokes.filter(|stroke| stroke.ends()[0].y > 0.0)), 140.0, 1.0)
    };
    assert!(loose("").is_some());
    for preset in ["by-layer", "lightburn", "meerk40t", "dxf2gcode", "plasma"] {
        assert_eq!(loose(&format!("preset = '{preset}'")), None, "{preset}");
    }
    assert_eq!(loose("by_layer = true\nsource_layers = true"), None);
}

#[test]
fn under_a_preset_the_svg_has_a_layer_for_each_operation() {
    let passes = ["BEND", "SLIT_1", "INNER_1", "OUTER_2", "INNER_3", "OUTER_4", "INNER_5", "OUTER_6"];
    for (preset, layers) in [("by-layer", &passes[..]), ("lightburn", &["MARK", "CUT"])] {
        let svg = Written::batch(with_output(nested(), &format!("preset = '{preset}'"))).text("job-02.svg");
        let document = roxmltree::Document::parse(&svg).unwrap();
        let groups = document.descendants().filter(|node| node.has_tag_name("g"));
        let labels =
            groups.map(|group| group.attribute(("http://www.inkscape.org/namespaces/inkscape", "label")).unwrap());
        assert_eq!(Vec::from_iter(labels), layers);
    }
}

#[test]
fn for_meerk40t_all_cuts_are_one_red_path() {
    let svg = Written::batch(with_output(nested(), "preset = 'meerk40t'")).text("job-02.svg");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let red = document.descendants().filter(|node| node.attribute("stroke") == Some("#ff0000"));
    assert_eq!(Vec::from_iter(red.map(|path| path.attribute("d").unwrap().matches('M').count())), [7]);
}

#[test]
fn for_plasma_outlines_run_clockwise_and_holes_the_other_way() {
    for stroke in played(&Written::batch(with_output(mixed(), "preset = 'plasma'")), "job-01.dxf") {
        if stroke.is_cut() {
            assert_eq!(
                Contour { vertices: stroke.path.vertices }.signed_area() < 0.0,
                stroke.layer.starts_with("OUTER")
            );
        }
    }
}

#[test]
fn start_points_shorten_the_travel_and_small_holes_stay_circles() {
    let places = Vec::from_iter(
        (0..20).map(|place| at(0, 60.0 + f64::from(place / 4 * 110), 60.0 + f64::from(place % 4 * 110))),
    );
    let disc = part("disc", Contour::circle(Point::ZERO, 50.0), vec![Contour::circle(Point::ZERO, 3.0)]);
    let [moved, kept] = ["", "keep_circles = true"].map(|output| {
        let written = Written::batch(with_output(batch(std::slice::from_ref(&disc), &[&places]), output));
        let length = travel(&played(&written, "job-01.dxf"));
        assert_near(written.report()["travel"].as_f64().unwrap(), length, 1e-6);
        let entities = written.entities("job-01.dxf");
        (length, entities.iter().filter(|entity| matches!(entity.specific, EntityType::Circle(_))).count())
    });
    // From hole to hole is the least that is possible.
    assert!(moved.0 < 1.08 * 20.0 * 110.0 && moved.0 < kept.0, "{moved:?} {kept:?}");
    assert!(moved.1 >= 20 && kept.1 == 40);
}

#[test]
fn an_outline_starts_where_there_is_room_for_a_lead_in() {
    let places = [0.0, 1.0, 2.0].map(|column| at(0, 10.0 + 42.0 * column, 10.0));
    for stroke in played(&Written::batch(batch(&[square(40.0)], &[&places])), "job-01.dxf") {
        let x = stroke.ends()[0].x;
        assert!([51.0, 93.0].iter().all(|gap| (x - gap).abs() >= 5.0), "{x}");
    }
}

#[test]
fn circles_that_are_kept_stay_circles_for_plasma_too() {
    let ring = batch(&[ring(60.0, 5.0)], &[&[at(0, 70.0, 70.0)]]);
    let entities = Written::batch(with_output(ring, "preset = 'plasma'\nkeep_circles = true")).entities("job-01.dxf");
    assert_eq!(entities.iter().filter(|entity| matches!(entity.specific, EntityType::Circle(_))).count(), 2);
}

#[test]
fn numbered_layers_have_the_same_names_in_a_plain_job_and_in_a_deep_one() {
    let layers = |batch: Batch, file: &str| {
        let batch = with_cut(with_output(batch, "preset = 'plasma'\nnumber_layers = true"), "part_offcut = true");
        let mut layers = Written::batch(batch).layers(file);
        layers.dedup();
        layers.join(" ")
    };
    assert_eq!(layers(batch(&[ring(60.0, 5.0)], &[&[at(0, 70.0, 70.0)]]), "job-01.dxf"), "INNER_1 OUTER_2 CUT_99");
    assert_eq!(layers(nested(), "job-02.dxf"), "BEND SLIT_1 INNER_1 OUTER_2 INNER_3 OUTER_4 INNER_5 OUTER_6 CUT_99");
}

#[test]
fn each_dxf_version_keeps_to_its_own_rules() {
    let long = Text { height: 1.0, ..text(&"i".repeat(300), 5.0, 9.0) };
    let file = |output| {
        let part = Part { texts: vec![long.clone()], ..plate(900.0, 20.0) };
        Written::batch(with_output(batch(&[part], &[&[at(0, 9.0, 9.0)]]), output)).text("job-01.dxf")
    };
    let [r12, r2000] = ["", "dxf_version = 'r2000'"].map(file);
    assert_eq!([&r12, &r2000].map(|file| file.lines().map(str::len).max()), [Some(255), Some(300)]);
    let styles = dxf::Drawing::load(&mut r2000.as_bytes()).unwrap();
    assert_eq!(Vec::from_iter(styles.dim_styles().map(|style| &style.name)), ["STANDARD"]);
    assert!(r2000.contains("  0\nDIMSTYLE\n105\n"));
}
