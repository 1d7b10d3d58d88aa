//! Drawings whose sizes speak against their unit.

use nestd::parts::{Dimension, UnitSource};

use super::*;

/// The unit that the doubt names, if there is one.
fn suggested(sketch: Sketch, unit: UnitSource) -> Option<String> {
    let found = assemble(&Drawing { unit, ..sketch.drawing() }, "part", Unit::Mm, &Default::default()).unwrap();
    let doubt = found.findings.iter().find(|finding| finding.code() == "maybe-wrong-unit")?;
    Some(doubt.setting().unwrap().replace("input.units = ", "").replace('"', ""))
}

fn plate_with_holes(length: f64, width: f64, hole: f64) -> Sketch {
    rectangle(0.0, 0.0, length, width)
        + repeated(2, |index| circle((1.0 + index) * length / 3.0, width / 2.0, hole / 2.0))
}

/// 14 x 6, with teeth for a sheet that is 0.118 thick.
fn comb() -> Sketch {
    let tooth = |x: f64| [(x, 0.118), (x, 0.0), (x + 0.7, 0.0), (x + 0.7, 0.118)];
    let teeth = (0..9).flat_map(|index| tooth(0.7 + 1.4 * f64::from(index)));
    polygon(&Vec::from_iter(teeth.chain([(14.0, 0.118), (14.0, 6.0), (0.0, 6.0), (0.0, 0.118)])))
}

/// The doubt about the scale, or nothing.
fn doubt(drawing: &Drawing) -> String {
    let found = assemble(drawing, "part", Unit::Mm, &Default::default()).unwrap();
    found.findings.iter().filter(|finding| finding.code() == "maybe-wrong-unit").map(Finding::to_string).collect()
}

#[test]
fn pixels_are_doubted_where_the_sizes_are_round_at_another_scale() {
    let read_at = |factor: f64| Drawing {
        unit: UnitSource::Assumed(25.4 / 96.0),
        page: Some(Rect::new(0.0, 0.0, 250.0 * factor, 170.0 * factor)),
        ..plate_with_holes(130.0 * factor, 70.0 * factor, 4.5 * factor).drawing()
    };
    for factor in [72.0 / 96.0, 90.0 / 96.0, 25.4 / 96.0] {
        assert!(doubt(&read_at(factor)).contains("130 x 70 mm"), "{factor}");
    }
    assert_eq!([doubt(&read_at(1.0)), doubt(&read_at(1.0371))], ["", ""]);
}

#[test]
fn a_drawing_sheet_is_doubted_unless_something_confirms_its_scale() {
    let block = rectangle(250.0, -100.0, 400.0, -60.0) + text(260.0, -90.0, "Plate");
    let sheet = rectangle(-20.0, -100.0, 400.0, 197.0) + block + plate_with_holes(100.0, 50.0, 5.0);
    let with = |sketch: &Sketch, texts: &[&str]| {
        let dimension = |text: &&str| Dimension { text: (*text).into(), length: 100.0, at: Point::ZERO };
        doubt(&Drawing {
            unit: UnitSource::Stated(1.0),
            dimensions: texts.iter().map(dimension).collect(),
            ..sketch.drawing()
        })
    };
    assert!(with(&sheet, &[]).contains("nothing confirms the scale"));
    assert!(with(&(sheet.clone() + text(300.0, -80.0, "Scale 1:5")), &[]).contains("500 x 250 mm"));
    assert_eq!(with(&(sheet.clone() + text(300.0, -80.0, "1:1")), &[]), "");
    assert!(with(&(plate() + text(0.0, -20.0, "SCALE 1:2")), &[]).contains("200 x 100 mm"));
    for drawn in [sheet, plate()] {
        assert!(with(&drawn, &["200", "200,0", "17"]).contains("200 x 100 mm"));
        assert_eq!([with(&drawn, &["100"]), with(&drawn, &["3.94"]), with(&drawn, &["10 cm"])], ["", "", ""]);
    }
}

#[test]
fn holes_sizes_and_fractions_name_the_likely_unit() {
    let (mm, inch) = (UnitSource::Stated(1.0), UnitSource::Stated(25.4));
    for (sketch, unit, likely) in [
        (plate_with_holes(24.0, 18.0, 0.25), mm, "inch"),
        (rectangle(0.0, 0.0, 30.25, 17.125), UnitSource::Assumed(1.0), "inch"),
        (rectangle(0.0, 0.0, 0.4, 0.2), UnitSource::Assumed(1.0), "m"),
        (plate_with_holes(1016.0, 508.0, 76.2), inch, "mm"),
        (rectangle(0.0, 0.0, 104.375, 40.0), UnitSource::Assumed(1.0), "inch"),
        (comb(), UnitSource::Assumed(1.0), "inch"),
        (plate_with_holes(1524.0, 1016.0, 1.2 * 25.4), inch, "mm"),
        (rectangle(0.0, 0.0, 3810.0, 2540.0), inch, "mm"),
        (rectangle(0.0, 0.0, 120_000.0, 80_000.0), UnitSource::Stated(1000.0), "mm"),
    ] {
        assert_eq!(suggested(sketch.clone(), unit).as_deref(), Some(likely));
        assert_eq!(suggested(sketch, UnitSource::Settled), None);
    }
}

#[test]
fn everyday_sizes_raise_no_doubt() {
    for unit in [UnitSource::Stated(1.0), UnitSource::Stated(25.4), UnitSource::Assumed(1.0)] {
        for sketch in [plate_with_holes(24.0, 12.5, 3.0), plate_with_holes(2400.0, 1200.0, 8.0), plate()] {
            assert_eq!(suggested(sketch, unit), None);
        }
    }
}
