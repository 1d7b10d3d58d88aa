//! SVG input.

use std::f64::consts::PI;

use nestd::geometry::Unit;
use nestd::parts::{ArtKind, Colour, Drawing, UnitSource};

use crate::support::*;

const BOX: &str = "<rect width='96' height='48'/>";

/// 100 mm square, with one user unit to the millimetre.
pub fn page(content: &str) -> String {
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' \
         xmlns:inkscape='http://www.inkscape.org/namespaces/inkscape' width='100mm' height='10cm' viewBox='0 0 100 100' \
         fill='none' stroke='black'>{content}</svg>"
    )
}

pub fn drawn(content: &str) -> Drawing {
    read("svg", page(content))
}

#[test]
fn the_size_of_the_page_gives_the_scale() {
    let width = |start: &str, input| {
        let drawing = read_with("svg", format!("{start}{BOX}</svg>"), Unit::Mm, input).unwrap();
        format!("{:.3} {}", curves(&drawing)[0].path.bounds().width(), drawing.findings.len())
    };
    assert_eq!(width("<svg width='2in' height='1in' viewBox='0 0 96 48'>", ""), "50.800 0");
    assert_eq!(width("<svg width='72pt' viewBox='0 0 96 48'>", ""), "25.400 0");
    assert_eq!(width("<svg width='500mm' height='48mm' viewBox='0 0 96 48'>", ""), "96.000 0");
    assert_eq!(width("<svg width='500mm' height='48mm'>", ""), "25.400 0");
    assert_eq!(width("<svg width='100%' viewBox='0 0 96 48'>", ""), "25.400 1");
    assert_eq!(width("<!-- Generator: Adobe Illustrator 24 --><svg viewBox='0 0 96 48'>", ""), "33.867 1");
    assert_eq!(width("<svg width='595.28' height='841.89'>", ""), "33.867 1");
    let inkscape = |rest| {
        width(&format!("<svg xmlns:i='http://www.inkscape.org/namespaces/inkscape' xmlns:s='sodipodi' {rest}>"), "")
    };
    assert_eq!(inkscape("i:version='0.48.4' width='90' height='90'"), "27.093 1");
    assert_eq!(inkscape("i:version='0.91 r1' width='210mm' height='297mm'"), "27.093 0");
    assert_eq!(inkscape("i:version='0.91 r1' width='96mm' viewBox='0 0 96 48'"), "96.000 0");
    assert_eq!(inkscape("i:version='1.2' s:version='0.32' width='210mm' height='297mm'"), "25.400 0");
    assert_eq!(width("<svg width='2in' height='1in' viewBox='0 0 96 48'>", "units = 'cm'"), "960.000 0");
}

#[test]
fn a_scale_with_nothing_to_go_by_is_doubted() {
    for (root, code, width) in [
        ("width='200px' height='100px'", "unit-assumed", 25.4),
        ("viewBox='0 0 612 792'", "unit-assumed", 33.867),
        ("viewBox='0 0 200 100'", "scale-guessed", 25.4),
        ("data-name='Layer 1' width='200' height='100'", "scale-guessed", 33.867),
    ] {
        let drawing = read("svg", format!("<svg {root}>{BOX}</svg>"));
        assert_eq!(codes(&drawing), [code]);
        assert_near(curves(&drawing)[0].path.bounds().width(), width, 1e-3);
    }
}

#[test]
fn y_points_up_and_transforms_compose() {
    assert_bounds(&drawn("<polygon points='0,0 10,0 0,20'/>"), [0.0, 80.0, 10.0, 100.0]);
    let turned = "<g transform='translate(50 10)'><rect transform='rotate(90) scale(2 1)' width='10' height='5'/></g>";
    assert_bounds(&drawn(turned), [45.0, 70.0, 50.0, 90.0]);
}

#[test]
fn shapes_and_arcs_are_exact() {
    assert_near(area(&drawn("<circle r='5'/>")), 25.0 * PI, 1e-9);
    assert_near(area(&drawn("<rect width='20' height='10' rx='2'/>")), 184.0 + 4.0 * PI, 1e-9);
    assert_near(area(&drawn("<ellipse rx='20' ry='10'/>")), 200.0 * PI, 1.0);
    let slot = drawn("<path d='m10 10h20a5 5 0 0 1 0 10H10z'/>");
    assert_eq!(curves(&slot)[0].path.vertices.len(), 4);
    assert_bounds(&slot, [10.0, 80.0, 35.0, 90.0]);
}

#[test]
fn an_arc_that_ends_where_it_starts_draws_nothing() {
    assert_near(length(&drawn("<path d='M0 0h9a5 4 30 0 1 0 1e-320'/>")), 9.0, 1e-9);
}

#[test]
fn bezier_curves_are_refitted_as_arcs() {
    let circle = drawn("<path d='M10 0C10 5.523 5.523 10 0 10S-10 5.523-10 0-5.523-10 0-10 10-5.523 10 0Z'/>");
    assert_eq!(curves(&circle)[0].path.vertices.len(), 2);
    assert_near(area(&circle), 100.0 * PI, 1e-6);
    assert_bounds(&drawn("<path d='M0 50q10 20 20 0t20 0'/>"), [0.0, 40.0, 40.0, 60.0]);
}

#[test]
fn a_fill_closes_a_path_and_a_stroke_does_not() {
    assert_near(area(&drawn("<path d='M0 0h8v6' fill='red' stroke='none'/>")), 24.0, 1e-9);
    assert_near(length(&drawn("<path d='M0 0h8v6' fill='red'/>")), 14.0, 1e-9);
}

#[test]
fn symbols_are_copied_where_they_are_used() {
    let content = "<defs><circle id='dot' r='1'/></defs><symbol id='box' viewBox='0 0 1 1'><rect width='1' height='1'/></symbol>\
                   <use xlink:href='#dot' x='50' y='50'/><use href='#box' x='10' width='20' height='20'/>";
    assert_near(area(&drawn(content)), 400.0 + PI, 1e-9);
    assert_bounds(&drawn(content), [10.0, 49.0, 51.0, 100.0]);
}

#[test]
fn layers_come_from_groups_and_colours_from_styles() {
    let drawing = drawn(&format!(
        "<style>.bend rect {{ stroke: #010203; stroke-dasharray: 2 1 }}</style>\
         <g id='layer1' inkscape:label='ETCH' style='stroke:red'><g id='logo'>{BOX}</g></g>\
         <g id='BEND' class='bend'><g id='g12'>{BOX}</g></g><g data-layer='OUTER'>{BOX}</g>"
    ));
    let styles =
        curves(&drawing).into_iter().map(|curve| (&*curve.style.layer, curve.style.colour, curve.style.dashed));
    let expected =
        [("ETCH", Colour::Index(1), false), ("BEND", Colour::Rgb([1, 2, 3]), true), ("OUTER", Colour::Index(7), false)];
    assert_eq!(styles.collect::<Vec<_>>(), expected);
}

#[test]
fn the_layer_is_the_nearest_name_that_says_most() {
    let layer = |label| format!("inkscape:groupmode='layer' inkscape:label='{label}'");
    for (outer, inner, expected) in [
        (layer("Engrave"), "inkscape:label='logo'".into(), "Engrave"),
        (layer("Engrave"), layer("details"), "Engrave"),
        (layer("Front"), "inkscape:label='logo'".into(), "Front"),
        (layer("Front"), layer("Back"), "Back"),
        (layer("Layer 1"), "inkscape:label='engrave'".into(), "engrave"),
        ("id='Engrave'".into(), "data-name='logo'".into(), "Engrave"),
    ] {
        assert_eq!(&*curves(&drawn(&format!("<g {outer}><g {inner}>{BOX}</g></g>")))[0].style.layer, expected);
    }
}

#[test]
fn paint_page_and_unit_are_handed_on() {
    let drawing = drawn(
        "<path transform='scale(2)' d='M0 0h9v9zM20 0h9v9z' fill='red' stroke-width='.25'/><circle r='1' stroke='none' fill='blue'/>",
    );
    let [first, second, third] = [0, 1, 2].map(|index| curves(&drawing)[index].paint);
    assert_near(first.stroke_width.unwrap(), 0.5, 1e-9);
    let hairline = drawn("<circle r='1' style='stroke-width:9;vector-effect:non-scaling-stroke'/>");
    assert_eq!(curves(&hairline)[0].paint.stroke_width, Some(0.0));
    assert!(first == second && first.element != third.element);
    assert_eq!((first.fill, third.fill, third.stroke_width), (Some(Colour::Index(1)), Some(Colour::Index(5)), None));
    assert_near(drawing.page.unwrap().area(), 1e4, 1e-6);
    assert!(matches!(drawing.unit, UnitSource::Stated(unit) if (unit - 1.0).abs() < 1e-9));
}

#[test]
fn a_switch_draws_its_first_child_whose_conditions_hold() {
    let choices = "<circle r='1' requiredExtensions='x'/><circle r='2' systemLanguage='de, fr'/><circle r='3' systemLanguage='de, en-GB'/><circle r='4'/>";
    assert_near(area(&drawn(&format!("<switch>{choices}</switch>"))), 9.0 * PI, 1e-9);
    assert_near(area(&drawn(choices)), 25.0 * PI, 1e-9);
}

#[test]
fn a_shape_off_the_page_is_doubted_but_not_the_hole_of_a_part_that_runs_over() {
    let file = page(&format!("{BOX}<circle cx='300' cy='50' r='5'/>"));
    let drawing = read("svg", &file);
    assert_eq!((codes(&drawing), curves(&drawing).len()), (vec!["off-page"], 2));
    let settled = read_with("svg", &file, Unit::Mm, other_reading(&drawing)).unwrap();
    assert_eq!((codes(&settled), curves(&settled).len()), (vec!["off-page-left-out"], 1));
    for plain in ["<rect width='400' height='80'/><circle cx='300' cy='50' r='5'/>", "<circle cx='300' r='5'/>"] {
        assert!(drawn(plain).findings.is_empty());
    }
}

#[test]
fn a_clip_is_doubted_only_where_it_hides_something() {
    for (kind, property) in [("clipPath", "clip-path"), ("mask", "mask")] {
        let clipped = |width| {
            drawn(&format!(
                "<{kind} id='W'><rect width='{width}' height='48'/></{kind}><g transform='translate(3)' {property}='url(#W)'>{BOX}</g>"
            ))
        };
        assert_eq!((codes(&clipped(96)), codes(&clipped(50))), (vec![], vec!["clipping-ignored"]));
        assert_near(area(&clipped(50)), 96.0 * 48.0, 1e-6);
    }
}

#[test]
fn a_line_of_text_has_the_size_of_its_largest_letters() {
    let drawing = drawn(&format!(
        "{BOX}<text x='10' y='20' font-size='4'><title>No</title><tspan style='font-size:20px'>Big</tspan> small\
         <tspan x='10' dy='1.5em'>next</tspan><tspan display='none'>hidden</tspan></text>"
    ));
    let texts =
        drawing.pieces[0].texts.iter().map(|text| format!("{} {:.0} {:.1}", text.content, text.position, text.height));
    assert_eq!(Vec::from_iter(texts), ["Big small (10, 80) 14.0", "next (10, 74) 2.8"]);
}

#[test]
fn text_keeps_its_place() {
    let drawing =
        drawn("<text x='10' y='20' font-size='10' transform='rotate(-90 10 20)'>A &amp; <tspan>B</tspan></text>");
    let text = &drawing.pieces[0].texts[0];
    assert_eq!(
        format!("{} {:.1} {:.1} {:.1}", text.content, text.position, text.height, text.rotation),
        "A & B (10.0, 80.0) 7.0 90.0"
    );
}

#[test]
fn whatever_is_not_cut_is_listed_and_other_files_stay_shut() {
    let folder = tempfile::tempdir().unwrap();
    let other = folder.path().join("other.svg");
    std::fs::write(&other, page("<circle id='dot' r='1'/>")).unwrap();
    let drawing = drawn(&format!(
        "<image href='{0}'/><use href='{0}#dot'/><g display='none'>{BOX}</g><g stroke='none'>{BOX}</g>\
         <g style='opacity:0'>{BOX}</g>{BOX}",
        other.display()
    ));
    assert_eq!(curves(&drawing).len(), 1);
    assert_finds(&drawing, "geometry-skipped", "1 <use>");
    assert_finds(&drawing, "skipped", "2 hidden <g>, 1 invisible <rect>");
    assert!(matches!(&drawing.pieces[0].artwork[0].kind, ArtKind::Image(image) if image.file.is_none()));
}

#[test]
fn entities_and_legacy_encodings_are_resolved() {
    let file = b"<?xml version='1.0' encoding='ISO-8859-1'?><!DOCTYPE svg [<!ENTITY ns 'http://www.w3.org/2000/svg'>]>\
                 <svg xmlns='&ns;'><g id='T\xfcr'><circle r='1'/></g></svg>";
    assert_eq!(&*curves(&read("svg", file))[0].style.layer, "Tür");
}

#[test]
fn geometry_that_cannot_be_read_refuses_the_file() {
    assert_refused("svg", page("\n<path d='M0 0L5 5 X'/>"), "drawing-damaged", "line 2");
    assert_refused("svg", page("<circle r='1,5'/>"), "drawing-damaged", "\"r\"");
    assert_refused("svg", page("<g transform='spin(3)'/>"), "drawing-damaged", "transform");
    assert_refused("svg", page("<g>"), "drawing-damaged", "");
    assert_refused("svg", "<html/>", "wrong-format", "");
}
