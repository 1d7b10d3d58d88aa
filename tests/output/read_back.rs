//! What nestd writes reads back as the same parts: cut files, offcuts and converted drawings.

use std::f64::consts::PI;
use std::fs;
use std::path::Path;

use nestd::cutting::output::OutputSettings;
use nestd::finding::{Code, Finding};
use nestd::formats::{self, ReadOptions};
use nestd::geometry::{Contour, Point, Rect, Shape, Unit, Vec2};
use nestd::job::Delivery;
use nestd::job::deliver::convert;
use nestd::nest::{Direction, StockForm};
use nestd::parts::{self, Assembly, Drawing, InputSettings, Part, Piece};
use nestd::pictures::{finding_picture, parts_picture};
use tempfile::TempDir;

use crate::order::*;

fn read(path: &Path) -> Assembly {
    let input = InputSettings::default();
    let drawing = formats::read(path, &ReadOptions::new(Unit::Mm, &input)).unwrap();
    parts::assemble(&drawing, "again", Unit::Mm, &input).unwrap()
}

/// Each copy, the smallest first.
fn copies(parts: &[Part]) -> Vec<&Part> {
    let mut copies: Vec<_> = parts.iter().flat_map(|part| std::iter::repeat_n(part, part.quantity)).collect();
    copies.sort_by(|a, b| a.shape.area().total_cmp(&b.shape.area()));
    copies
}

/// `scale` is the length of the expected parts' unit in mm.
#[track_caller]
fn assert_same(path: &Path, expected: &[Part], scale: f64) {
    let Assembly { parts, findings, .. } = read(path);
    let is_about_unit = |finding: &Finding| finding.code().contains("unit");
    assert!(!findings.iter().any(is_about_unit), "{findings:?}");
    // The SVG reader works in single precision.
    let closeness = if path.extension().unwrap() == "svg" { 1e-4 } else { 1e-9 };
    assert_eq!(copies(&parts).len(), copies(expected).len(), "{path:?}: {findings:?}");
    for (found, expected) in copies(&parts).into_iter().zip(copies(expected)) {
        let length = |part: &Part| part.shape.contours().map(Contour::length).sum::<f64>();
        assert_near(found.shape.area() / scale / scale / expected.shape.area(), 1.0, closeness);
        assert_near(length(found) / scale / length(expected), 1.0, closeness);
        let extras = |part: &Part| {
            let layers = Vec::from_iter(part.marks.iter().map(|mark| mark.style.layer.clone()));
            (part.shape.holes.len(), layers, Vec::from_iter(part.texts.iter().map(|text| text.content.clone())))
        };
        assert_eq!(extras(found), extras(expected), "{path:?}");
    }
}

fn mixed_parts() -> Vec<Part> {
    vec![Part { quantity: 2, ..bracket() }, ring(80.0, 60.0), square(40.0)]
}

fn offcut(written: &Written) -> Shape {
    let Assembly { mut parts, findings, .. } =
        read(&written.path(written.report()["sheets"][0]["offcut"]["file"].as_str().unwrap()));
    assert_eq!((parts.len(), findings), (1, Vec::new()));
    parts.remove(0).shape
}

fn list(pieces: usize) -> Drawing {
    Drawing { pieces: vec![Piece::default(); pieces], ..Drawing::default() }
}

#[test]
fn cut_files_give_the_same_parts_in_either_unit_and_with_any_settings() {
    for output in ["", "dxf_version = 'r2000'", "lines_and_arcs = true", "labels = true\nstock_outline = true"] {
        for unit in [Unit::Mm, Unit::Inch] {
            let written = Written::of(&Delivery { unit, ..delivery([with_output(mixed(), output)]) });
            for name in ["job-01.dxf", "job-01.svg"] {
                assert_same(&written.path(name), &mixed_parts(), unit.millimetres());
            }
        }
    }
}

#[test]
fn a_closed_mark_stays_a_mark_and_text_keeps_every_character() {
    let mut part = bracket();
    part.marks[0].path = Contour::circle(Point::new(70.0, 30.0), 8.0).into();
    part.marks[0].style.layer = "Maß 板".into();
    part.texts[0].height = 2.0;
    part.texts[0].content = "Ø5 板 %%d ^ <&>".into();
    let written = Written::batch(with_output(batch(&[part.clone()], &[&[at(0, 10.0, 10.0)]]), "dxf_version = 'r2000'"));
    for name in ["job-01.dxf", "job-01.svg"] {
        assert_same(&written.path(name), std::slice::from_ref(&part), 1.0);
    }
}

#[test]
fn slits_stay_slits() {
    let hinge = Part { slits: vec![line((9.0, 0.0), (9.0, 30.0), style("cut", 2))], ..square(40.0) };
    let written = Written::batch(batch(&[hinge], &[&[at(0, 10.0, 10.0)]]));
    for name in ["job-01.dxf", "job-01.svg"] {
        let part = read(&written.path(name)).parts.remove(0);
        assert_eq!((part.slits.len(), part.marks.len()), (1, 0), "{name}");
    }
}

#[test]
fn a_sheet_s_offcut_carries_its_unit() {
    let sheet = StockForm::Sheet { length: 96.0, width: 48.0 };
    let batch = adjusted(&[square(6.0)], sheet, &[&[at(0, 5.0, 5.0)]], |problem, _| problem.direction = Direction::Up);
    let shape = offcut(&Written::of(&Delivery { unit: Unit::Inch, ..delivery([batch]) }));
    assert_near(shape.bounds().width(), 48.0 * 25.4, 1e-6);
    assert_near(shape.bounds().height(), 80.0 * 25.4, 1e-6);
}

#[test]
fn a_remnant_s_offcut_keeps_its_edge_and_its_defects() {
    let outline =
        Contour::polygon([(0.0, 0.0), (600.0, 0.0), (600.0, 200.0), (300.0, 200.0), (300.0, 400.0), (0.0, 400.0)]);
    // The cut at x = 100 halves the first defect.
    let defects =
        vec![Contour::circle(Point::new(100.0, 300.0), 20.0), Contour::circle(Point::new(400.0, 100.0), 30.0)];
    let remnant = StockForm::Remnant(Shape::new(outline, defects));
    let shape = offcut(&Written::batch(adjusted(&[plate(90.0, 250.0)], remnant, &[&[at(0, 5.0, 5.0)]], |_, _| ())));
    let shortfall = 500.0 * 200.0 + 200.0 * 200.0 - 200.0 * PI - 900.0 * PI - shape.area();
    assert!((0.0..10.0).contains(&shortfall), "{shortfall}");
    assert_eq!((shape.bounds().round(), shape.holes.len()), (Rect::new(0.0, 0.0, 500.0, 400.0), 1));
}

#[test]
fn converted_lists_lay_their_copies_apart() {
    let folder = TempDir::new().unwrap();
    for name in ["a.dxf", "a.svg"] {
        let target = folder.path().join(name);
        assert_eq!(convert(&list(3), &mixed_parts(), Unit::Mm, &OutputSettings::default(), &target).unwrap(), []);
        assert_same(&target, &mixed_parts(), 1.0);
    }
}

#[test]
fn a_converted_drawing_keeps_its_coordinates() {
    let folder = TempDir::new().unwrap();
    let target = folder.path().join("A.DXF");
    let rings = Part { quantity: 2, copies: vec![Vec2::new(30.0, 500.0)], ..ring(80.0, 60.0) };
    convert(&list(1), &[rings], Unit::Mm, &OutputSettings::default(), &target).unwrap();
    let found = read(&target).parts.remove(0);
    let mut centres = [Vec2::ZERO, found.copies[0]].map(|offset| (found.shape.bounds().center() + offset).round());
    centres.sort_by(|a, b| a.x.total_cmp(&b.x));
    assert_eq!(centres, [Point::ZERO, Point::new(30.0, 500.0)]);
}

#[test]
fn a_part_list_says_what_it_cannot_hold() {
    let folder = TempDir::new().unwrap();
    let (target, parts) = (folder.path().join("a.lp"), [Part { quantity: 3, ..bracket() }]);
    let losses = convert(&list(1), &parts, Unit::Mm, &OutputSettings::default(), &target).unwrap();
    assert_eq!(Vec::from_iter(losses.iter().map(Finding::code)), ["only-outlines", "only-outlines", "arcs-as-chords"]);
    let [found] = &read(&target).parts[..] else { panic!("not one part") };
    assert_eq!((found.name.as_str(), found.quantity), ("bracket", 3));
    assert_near(found.shape.area(), parts[0].shape.outline.area(), 1.0);
}

#[test]
fn a_conversion_that_cannot_be_made_leaves_the_target_alone() {
    let folder = TempDir::new().unwrap();
    for (name, quantity, cure) in [("a.sp", 2, ".lp file"), ("a.pdf", 1, ".dxf"), ("a.dxf", usize::MAX, "quantities")] {
        let target = folder.path().join(name);
        fs::write(&target, "before").unwrap();
        let parts = [Part { quantity, ..square(10.0) }];
        let error = convert(&list(1), &parts, Unit::Mm, &OutputSettings::default(), &target).unwrap_err().to_string();
        assert!(error.contains(name) && error.contains(cure), "{error}");
        assert_eq!(fs::read_to_string(target).unwrap(), "before");
    }
}

#[test]
fn pictures_are_well_formed_and_ring_the_place() {
    let refusal = Finding::new(Code::error("open"), HOSTILE).with_place(Point::new(30.0, 40.0));
    let refused = finding_picture(&list(1), &refusal);
    assert!(refused.contains(r#"<circle cx="30" cy="-40""#), "{refused}");
    for picture in [refused, parts_picture(&list(1), &[Part { name: HOSTILE.into(), ..bracket() }], Unit::Mm)] {
        assert!(picture.contains("&lt;b&gt;&amp;"));
        usvg::Tree::from_str(&picture, &Default::default(), &Default::default()).unwrap();
    }
}
