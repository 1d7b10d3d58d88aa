//! The forms that a DXF file comes in: versions, encodings, units and damage.

use std::fs::{self, File};
use std::path::Path;

use nestd::formats::{self, Converters, ReadOptions};
use nestd::geometry::Unit;
use nestd::parts::{InputSettings, UnitSource};

use crate::support::*;

fn with_header(header: &str, entities: &str) -> String {
    sections(&[("HEADER", header), ("ENTITIES", entities)])
}

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn every_version_and_none_gives_the_plate() {
    for version in ["1006", "1009", "1012", "1014", "1015", "1018", "1021", "1024", "1027", "1032", "9999"] {
        assert_eq!(area(&read("dxf", with_header(&format!("9 $ACADVER, 1 AC{version}"), PLATE))), 800.0);
    }
    assert_eq!(area(&read("dxf", sections(&[("ENTITIES", PLATE)]))), 800.0);
}

#[test]
fn every_way_of_writing_a_file_gives_the_same_curves() {
    let clean = dxf("", "", &format!("{PLATE}, 0 CIRCLE, 8 Tür, 10 10.5, 20 9.25, 40 2.5"));
    let forms = [
        ("byte-order mark", format!("\u{feff}{clean}").into_bytes()),
        ("UTF-16", utf16(&clean)),
        ("CR LF", clean.replace('\n', "\r\n").into()),
        ("CR", clean.replace('\n', "\r").into()),
        ("decimal commas", clean.replace('.', ",").into()),
        ("lower case", clean.replace("CIRCLE", "circle").replace("SECTION", "section").into()),
        ("escapes", clean.replace('ü', "\\U+00FC").into()),
        ("blank lines and comments", format!("\n999\nmade by hand\n{}", clean.replace("  0\n", "\n  0\n")).into()),
        ("padding", format!("{clean}\x1a\0\0junk").into()),
        ("no end mark", clean.replace("  0\nEOF\n", "").into()),
        ("binary R12", binary(clean.as_bytes(), false)),
        ("binary R13", binary(clean.as_bytes(), true)),
    ];
    for (form, bytes) in forms {
        let drawing = read("DXF", bytes);
        assert_eq!(curves(&drawing), curves(&read("dxf", &clean)), "{form}");
        assert_eq!(codes(&drawing), [""; 0], "{form}");
    }
}

#[test]
fn the_code_page_decides_what_a_name_says() {
    let pages = [
        ("ANSI_1251", encoding_rs::WINDOWS_1251, "Рез"),
        ("ANSI_932", encoding_rs::SHIFT_JIS, "表示"),
        ("ansi_936", encoding_rs::GBK, "图层"),
    ];
    for ((page, encoding, layer), version) in pages.into_iter().zip(["AC1009", "AC1015", "AC1024"]) {
        let text =
            with_header(&format!("9 $ACADVER, 1 {version}, 9 $DWGCODEPAGE, 3 {page}"), &format!("{PLATE}, 8 {layer}"));
        let bytes = encoding.encode(&text).0;
        for form in [bytes.to_vec(), binary(&bytes, true)] {
            assert_eq!(&*curves(&read("dxf", form))[0].style.layer, layer);
        }
    }
}

#[test]
fn oddities_outside_the_geometry_cost_nothing() {
    let polyline = "0 POLYLINE, 5 no handle, 66 1, 70 1, 250 2, 102 {open, 0 VERTEX, 10 0, 20 0, 0 VERTEX, 10 8, 20 0, \
                    0 VERTEX, 10 0, 20 6, 1001 APP, 1010 nan";
    let file = sections(&[
        ("HEADER", "9 $INSUNITS, 70 4, 9 $EXTMIN, 10 1.#INF, 9 $UNKNOWN, 777 x"),
        ("TABLES", "0 TABLE, 2 DIMSTYLE, 0 DIMSTYLE, 2 ISO, 5 ARROW, 0 ENDTAB"),
        ("ENTITIES", &format!("{polyline}, {PLATE}")),
        ("THUMBNAILIMAGE", "90 7, 310 XYZ"),
    ]);
    assert_eq!(area(&read("dxf", file)), 824.0);
}

#[test]
fn units_come_from_the_setting_then_the_header_then_the_job() {
    let width = |header, unit, input| {
        let drawing = read_with("dxf", with_header(header, PLATE), unit, input).unwrap();
        (curves(&drawing)[0].path.bounds().width(), drawing.findings.len())
    };
    assert_eq!(width("9 $INSUNITS, 70 1", Unit::Mm, ""), (1016.0, 0));
    assert_eq!(width("9 $INSUNITS, 70 5", Unit::Mm, ""), (400.0, 0));
    assert_eq!(width("9 $INSUNITS, 70 6", Unit::Mm, ""), (40_000.0, 0));
    assert_near(width(MILLIMETRES, Unit::Inch, "").0, 40.0 / 25.4, 1e-12);
    assert_eq!(width("9 $INSUNITS, 70 1", Unit::Mm, "units = 'cm'"), (400.0, 0));
    assert_eq!(width("9 $INSUNITS, 70 0", Unit::Inch, ""), (40.0, 1));
    assert_eq!(width("", Unit::Mm, ""), (40.0, 1));
    let commented = read("dxf", format!("999\nunits: inch\n{}", with_header("", PLATE)));
    assert_bounds(&commented, [0.0, 0.0, 1016.0, 508.0]);
    assert!(commented.findings.is_empty());
}

#[test]
fn a_metric_header_that_says_inches_is_doubted_where_millimetres_make_sense() {
    let file = |unit, measurement, entities| {
        with_header(&format!("9 $INSUNITS, 70 {unit}, 9 $MEASUREMENT, 70 {measurement}"), entities)
    };
    let drawing = read("dxf", file(1, 1, PLATE));
    assert_eq!((codes(&drawing), drawing.unit), (vec!["units-disagree"], UnitSource::Stated(25.4)));
    let settled = read_with("dxf", file(1, 1, PLATE), Unit::Mm, other_reading(&drawing)).unwrap();
    assert_eq!((codes(&settled), area(&settled), settled.unit), (vec![], 800.0, UnitSource::Settled));
    for plain in [file(1, 0, PLATE), file(4, 0, PLATE), file(1, 1, "0 CIRCLE, 40 2")] {
        assert!(read("dxf", plain).findings.is_empty());
    }
}

#[test]
fn damage_is_refused_with_its_place() {
    let clean = with_header(MILLIMETRES, PLATE);
    assert_refused("dxf", "", "drawing-damaged", "");
    assert_refused("dxf", "<html>\nNot found\n</html>", "wrong-format", "");
    assert_refused("dxf", "AC1015\0\0\0", "wrong-format", "DWG");
    assert_refused("dxf", &clean[..clean.len() - 30], "drawing-damaged", "");
    assert_refused("dxf", &binary(clean.as_bytes(), true)[..120], "drawing-damaged", "");
    assert_refused("dxf", clean.replace(" 70\n1\n", "seventy\n1\n"), "drawing-damaged", "line 17");
    for number in ["forty", "NaN", "inf", "1,234.5"] {
        assert_refused("dxf", clean.replacen("\n40\n", &format!("\n{number}\n"), 1), "drawing-damaged", "line 24");
    }
}

#[test]
fn a_file_in_disguise_is_refused_as_what_it_is() {
    let pointer = b"version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n";
    for (bytes, kind) in [
        (&b"\n\n<!DOCTYPE html>\n<html lang=\"en\"><body><svg/></body></html>"[..], "web page"),
        (b"\xef\xbb\xbf<!-- saved from url -->\r\n<HTML><br></HTML>", "web page"),
        (&utf16("<html></html>"), "web page"),
        (pointer, "Git LFS pointer"),
        (b"%!PS-Adobe-3.0\n%%Creator: Adobe Illustrator(R) 8.0\n%%EOF", "Illustrator 8"),
        (b"\x89PNG\r\n\x1a\n", "picture"),
        (b"PK\x03\x04", "zip"),
    ] {
        for extension in ["dxf", "dwg", "svg", "pdf", "ai", "lp", "json"] {
            assert_refused(extension, bytes, "wrong-format", kind);
        }
    }
    assert_refused("dxf", "%PDF-1.4\n", "wrong-format", "rename it as a .pdf");
    assert_refused("pdf", dxf("", "", PLATE), "wrong-format", "rename it as a .dxf");
    assert_refused("ai", "<?xml version='1.0'?>\n<svg/>", "wrong-format", "rename it as an .svg");
}

#[test]
fn files_are_known_by_their_extension_in_any_case() {
    let folder = tempfile::tempdir().unwrap();
    let (path, input) = (folder.path().join("PLATE.DXF"), InputSettings::default());
    fs::write(&path, dxf("", "", PLATE)).unwrap();
    let read = |path: &Path| formats::read(path, &ReadOptions::new(Unit::Mm, &input));
    assert_eq!(area(&read(&path).unwrap()), 800.0);
    assert!(formats::is_drawing(&path, &Converters::new()));
    assert!(!formats::is_drawing(Path::new("plate.step"), &Converters::new()));
    assert_eq!(read(Path::new("plate.step")).unwrap_err().code(), "unknown-format");
}

#[test]
fn a_file_is_complete_only_with_its_end_mark() {
    let folder = tempfile::tempdir().unwrap();
    let is_complete = |name: &str, bytes: &[u8]| {
        let path = folder.path().join(name);
        fs::write(&path, bytes).unwrap();
        formats::looks_complete(&path, &mut File::open(&path).unwrap())
    };
    let text = dxf("", "", &[PLATE; 200].join(", "));
    let svg = b"<svg><g><path/></g></svg>\n".to_vec();
    for (name, bytes) in
        [("a.dxf", utf16(&text)), ("a.dxf", binary(text.as_bytes(), true)), ("a.DXF", text.into()), ("a.svg", svg)]
    {
        assert!(is_complete(name, &bytes));
        assert!(!is_complete(name, &bytes[..bytes.len() - 6]));
        assert!(!is_complete(name, b""));
    }
}
