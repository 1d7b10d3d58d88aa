//! PDF input, on files that are written out here. Their content is in millimetres unless a test says otherwise.

use std::f64::consts::PI;

use nestd::cutting::output::Form;
use nestd::formats::{ReadOptions, read_bytes};
use nestd::geometry::{Point, Rect, Unit, Vec2};
use nestd::parts::{ArtKind, Colour, Drawing, DrawingUnit, InputSettings, Paint};

use crate::support::*;

const POINTS_PER_MM: f64 = 72.0 / 25.4;
const A4: &str = "/MediaBox [ 0 0 841.89 595.276 ]";
/// 40 x 20, at (10, 10).
const PLATE: &str = "10 10 40 20 re S";
const FONT: &str = "/Font << /F << /Subtype /Type1 /BaseFont /Helvetica-Bold /Encoding /WinAnsiEncoding >> >>";
const IMAGE: &str = "BI /W 2 /H 1 /BPC 8 /CS /G ID az EI";

pub fn stream(entries: &str, data: impl AsRef<[u8]>) -> Vec<u8> {
    let data = data.as_ref();
    [format!("<< {entries} /Length {} >>\nstream\n", data.len()).as_bytes(), data, b"\nendstream"].concat()
}

/// Each page is its entries and its content stream. The other objects are numbered from 3.
fn file(catalogue: &str, pages: &[(&str, Vec<u8>)], others: &[Vec<u8>]) -> Vec<u8> {
    let first_page = 3 + others.len();
    let kids: String = (0..pages.len()).map(|page| format!("{} 0 R ", first_page + 2 * page)).collect();
    let mut objects = vec![
        format!("<< /Type /Catalog /Pages 2 0 R {catalogue} >>").into_bytes(),
        format!("<< /Type /Pages {A4} /Count {} /Kids [ {kids}] >>", pages.len()).into_bytes(),
    ];
    objects.extend(others.to_vec());
    for (entries, content) in pages {
        let page = format!("<< /Type /Page /Parent 2 0 R /Contents {} 0 R {entries} >>", objects.len() + 2);
        objects.extend([page.into_bytes(), content.clone()]);
    }
    let mut file = b"%PDF-1.7\n".to_vec();
    let mut table = format!("xref\n0 {}\n0000000000 65535 f \n", objects.len() + 1);
    for (body, id) in objects.iter().zip(1..) {
        table += &format!("{:010} 00000 n \n", file.len());
        file.extend([format!("{id} 0 obj\n").as_bytes(), body, b"\nendobj\n"].concat());
    }
    file.extend(format!("{table}trailer\n<< /Root 1 0 R >>\nstartxref\n{}\n%%EOF\n", file.len()).bytes());
    file
}

fn in_mm(content: &str) -> Vec<u8> {
    stream("", format!("{POINTS_PER_MM} 0 0 {POINTS_PER_MM} 0 0 cm 0.1 w {content}"))
}

pub fn page_with(resources: &str, content: &str, others: &[Vec<u8>]) -> Vec<u8> {
    file("", &[(&format!("/Resources << {FONT} {resources} >>"), in_mm(content))], others)
}

fn page(content: &str) -> Drawing {
    read("pdf", page_with("", content, &[]))
}

fn text(x: u32, y: u32, content: &str) -> String {
    format!("BT /F 4 Tf {x} {y} Td ({content}) Tj ET ")
}

/// The first quarters of a circle as programs write them, to three decimals.
fn quarters([x, y]: [f64; 2], radius: f64, count: usize) -> String {
    let quarter = |index: usize| {
        let (sine, cosine) = (index as f64 * PI / 2.0).sin_cos();
        let point = |(along, across): (f64, f64)| {
            format!(
                "{:.3} {:.3} ",
                x + radius * (along * cosine - across * sine),
                y + radius * (along * sine + across * cosine)
            )
        };
        [(1.0, 0.5523), (0.5523, 1.0), (0.0, 1.0)].map(point).concat() + "c "
    };
    format!("{} {y} m {}", x + radius, (0..count).map(quarter).collect::<String>())
}

fn layers(drawing: &Drawing) -> Vec<&str> {
    curves(drawing).into_iter().map(|curve| &*curve.style.layer).collect()
}

/// One of each thing that the reader follows.
pub fn mixed() -> Vec<u8> {
    let resources = "/Properties << /L 3 0 R >> /XObject << /X 4 0 R /I 5 0 R >> /ExtGState << /G << /ca 1 /LW 0.2 /D [ [ 1 2 ] 0 ] >> >> \
        /ColorSpace << /S [ /Separation /Cut /DeviceCMYK << /C1 [ 0 1 0 0 ] >> ] /P [ /Indexed /DeviceRGB 1 <ff0000 0000ff> ] >>";
    let content = format!(
        "/S CS 1 SCN 10 10 90 60 re S /OC /L BDC {} s EMC q /G gs /P cs 1 sc 12 12 30 30 re W n 14 14 m 20 14 l 22 16 20 20 v 16 22 14 20 y f* Q \
         q 1 0 0 1 60 20 cm /X Do Q q 9 0 0 9 15 50 cm /I Do {IMAGE} Q BT /F 4 Tf 1 Tc 5 TL 1 0 0 1 50 50 Tm [ (A) -300 (b) ] TJ (c) ' ET",
        quarters([40.0, 40.0], 5.0, 4)
    );
    let others = [
        b"<< /Type /OCG /Name (Holes) >>".to_vec(),
        stream("/Subtype /Form /BBox [ 0 0 20 20 ] /Matrix [ 1 0 0 1 2 2 ]", quarters([5.0, 5.0], 4.0, 2) + "h B"),
        stream("/Subtype /Image /Width 2 /Height 2 /BitsPerComponent 8 /ColorSpace /DeviceGray", "abcd"),
    ];
    page_with(resources, &content, &others)
}

#[test]
fn a_page_is_read_at_its_printed_size_and_the_way_up_that_it_shows() {
    assert_bounds(&page(PLATE), [10.0, 10.0, 50.0, 30.0]);
    assert_eq!(codes(&page(PLATE)), [""; 0]);
    let with = |entries| file("", &[(entries, in_mm(PLATE))], &[]);
    assert_bounds(&read("AI", with("/Rotate 90")), [10.0, 247.0, 30.0, 287.0]);
    assert_bounds(&read("pdf", with("/UserUnit 10")), [100.0, 100.0, 500.0, 300.0]);
    assert_near(area(&read_with("pdf", with(""), Unit::Inch, "").unwrap()), 800.0 / 25.4 / 25.4, 1e-9);
    // A shop sets this for the DXF files that have no unit.
    assert_near(area(&read_with("pdf", with(""), Unit::Mm, "units = 'mm'").unwrap()), 800.0, 1e-9);
}

#[test]
fn an_answer_about_the_scale_sets_the_size_and_ends_the_doubt() {
    let input = InputSettings { units: Some(DrawingUnit::Answered(2.0 / POINTS_PER_MM)), ..InputSettings::default() };
    let sheet = page_with("", &format!("{PLATE} {}", text(200, 9, "Scale 1:2")), &[]);
    let drawing = read_bytes("pdf", &sheet, &ReadOptions::new(Unit::Mm, &input)).unwrap();
    assert_bounds(&drawing, [20.0, 20.0, 100.0, 60.0]);
    assert_eq!(codes(&drawing), [""; 0]);
}

#[test]
fn circles_and_arcs_of_any_size_come_out_as_arcs() {
    for radius in [0.8, 7.0, 100.0] {
        let circle = page(&(quarters([110.0, 105.0], radius, 4) + "s"));
        let Form::Circle { radius: found, .. } = curves(&circle)[0].path.clone().into() else { panic!("{circle:?}") };
        assert_near(found, radius, 1e-3);
        for count in 1..=3 {
            let sector = page(&(quarters([110.0, 105.0], radius, count) + "110 105 l s"));
            assert_eq!(curves(&sector)[0].path.vertices.len(), 3, "{radius} {count}");
            assert_near(area(&sector) / radius / radius, count as f64 * PI / 4.0, 2e-3);
        }
    }
    // Chromium writes a circle in many short curves.
    let step = |index: u8| {
        let at = |steps: f64, radius: f64| {
            Point::new(110.0, 105.0) + Vec2::from_angle((f64::from(index) + steps) * PI / 32.0) * radius
        };
        let curve = kurbo::QuadBez::new(at(0.0, 48.0), at(0.5, 48.0 / (PI / 64.0).cos()), at(1.0, 48.0)).raise();
        [curve.p1, curve.p2, curve.p3].map(|point| format!("{:.5} {:.5} ", point.x, point.y)).concat() + "c "
    };
    for (steps, end, corners) in [(64, "s", 2), (40, "110 105 l s", 3)] {
        let drawing = page(&format!("158 105 m {} {end}", String::from_iter((0..steps).map(step))));
        assert_eq!(curves(&drawing)[0].path.vertices.len(), corners);
        assert_near(area(&drawing), f64::from(steps) * 36.0 * PI, 0.1);
    }
    let ellipse = page(&format!("1 0 0 0.99 0 0 cm {} s", quarters([110.0, 105.0], 100.0, 4)));
    assert_bounds(&ellipse, [10.0, 4.95, 210.0, 202.95]);
}

#[test]
fn each_curve_has_its_pen() {
    let drawing =
        page("1 0 0 RG 0 0 9 9 re S 0 0 0 1 k 20 0 m 29 0 l 29 9 l f q 2 0 0 2 0 0 cm [1 1] 0 d 0 9 9 9 re B Q");
    let pens = curves(&drawing).into_iter().map(|curve| {
        let Paint { fill, stroke_width, .. } = curve.paint;
        (curve.style.colour, fill, stroke_width.map(|width| (width * 100.0).round()), curve.style.dashed)
    });
    let [red, black] = [1, 7].map(Colour::Index);
    let expected =
        [(red, None, Some(10.0), false), (black, Some(black), None, false), (red, Some(black), Some(20.0), true)];
    assert_eq!(Vec::from_iter(pens), expected);
    assert_near(area(&drawing), 81.0 + 40.5 + 324.0, 1e-9);
}

#[test]
fn a_fill_and_a_stroke_of_one_path_are_one_curve_and_white_paper_is_none() {
    let drawing = page("1 g 0 0 297 210 re f 0 0 1 rg 10 10 40 20 re f 10 10 m 50 10 l 50 30 l 10 30 l s");
    let [plate] = curves(&drawing)[..] else { panic!("{drawing:?}") };
    assert_eq!((plate.paint.fill, plate.paint.stroke_width.is_some()), (Some(Colour::Index(5)), true));
    assert_finds(&drawing, "skipped", "1 white background");
}

#[test]
fn layers_and_spot_colours_name_their_curves_and_hidden_ones_are_counted() {
    let resources = "/Resources << /Properties << /A 3 0 R /B 4 0 R /C << /Title (Sketch) /Visible false >> >> \
        /XObject << /X 5 0 R >> /ExtGState << /G << /CA 0 >> >> \
        /ColorSpace << /S [/Separation /CutContour /DeviceCMYK << /C1 [0 1 0 0] >>] >> >>";
    let content = format!(
        "/OC /A BDC /Span BMC {PLATE} EMC {PLATE} EMC /OC /B BDC {PLATE} /OC /A BDC {PLATE} EMC EMC \
         /Layer /C BDC {PLATE} EMC /X Do {PLATE} /S CS 1 SCN {PLATE} /G gs {PLATE}"
    );
    let others = [
        b"<< /Type /OCG /Name <FEFF004100750074006F00DF> >>".to_vec(),
        b"<< /Type /OCG /Name (Old) >>".to_vec(),
        stream("/Subtype /Form /OC << /Type /OCMD /OCGs 4 0 R >>", PLATE),
    ];
    let drawing =
        read("pdf", file("/OCProperties << /D << /OFF [4 0 R] >> >>", &[(resources, in_mm(&content))], &others));
    assert_eq!(layers(&drawing), ["Autoß", "Autoß", "0", "CutContour"]);
    assert_eq!(curves(&drawing)[3].style.colour, Colour::Index(6));
    assert_finds(&drawing, "skipped", "1 invisible path, 3 on switched-off layer Old, 1 on switched-off layer Sketch");
}

#[test]
fn forms_are_drawn_where_they_are_placed_and_held_to_the_limits() {
    let form = |content| [stream("/Subtype /Form /BBox [0 0 99 99] /Matrix [2 0 0 2 0 0]", content)];
    let with = |content| page_with("/XObject << /X 3 0 R >>", "1 0 0 1 5 0 cm /X Do /Gone Do", &form(content));
    let drawing = read("pdf", with(PLATE));
    assert_bounds(&drawing, [25.0, 20.0, 105.0, 60.0]);
    assert_finds(&drawing, "geometry-skipped", "Gone");
    assert_refused("pdf", with("/X Do"), "drawing-too-large", "32 levels");
}

#[test]
fn pages_lie_side_by_side_and_tiles_are_doubted() {
    let pages = |second| read("pdf", file("", &[("", in_mm(PLATE)), ("", in_mm("")), ("", in_mm(second))], &[]));
    assert_bounds(&pages(PLATE), [10.0, 10.0, 704.0, 30.0]);
    assert_finds(&pages(PLATE), "skipped", "1 page with no lines");
    assert_eq!(codes(&pages("-20 10 40 20 re S")), ["clipping-ignored", "skipped"]);
}

#[test]
fn only_what_hides_a_shape_is_doubted() {
    assert_eq!(codes(&page(&format!("0 0 297 210 re W n {PLATE} 280 10 40 20 re S"))), [""; 0]);
    assert_eq!(codes(&page(&format!("0 0 30 210 re W n {PLATE}"))), ["clipping-ignored"]);
    assert_eq!(codes(&page(&format!("{PLATE} 400 10 40 20 re S"))), ["off-page"]);
}

#[test]
fn glyphs_that_follow_each_other_are_one_text() {
    let table =
        "1 begincodespacerange <0000> <ffff> endcodespacerange 2 beginbfchar <0001> <00C4> <0002> <677F> endbfchar";
    let font = "/Font << /F << /ToUnicode 3 0 R /DescendantFonts [<< /W [1 [500 1000]] >>] >> /G << >> >>";
    let content = format!(
        "{PLATE} BT /F 4 Tf 12 20 Td <0001> Tj 2 0 Td [<0002> -400 <0001>] TJ /G 2 Tf 0 -5 Td (\\351) Tj 3 Tr (x) Tj ET"
    );
    let drawing =
        read("pdf", file("", &[(&format!("/Resources << {font} >>"), in_mm(&content))], &[stream("", table)]));
    let texts =
        drawing.pieces[0].texts.iter().map(|text| format!("{} {:.0} {:.1}", text.content, text.position, text.height));
    assert_eq!(Vec::from_iter(texts), ["Ä板 Ä (12, 20) 2.8", "é (14, 15) 1.4"]);
}

#[test]
fn an_image_becomes_a_png_or_stays_a_jpeg() {
    // Only a header, which states 3 x 2 pixels.
    let jpeg = b"\xff\xd8\xff\xc0\0\x0b\x08\0\x02\0\x03\x01\x01\x11\0\xff\xd9";
    let others = [
        stream(
            "/Subtype /Image /Width 3 /Height 1 /BitsPerComponent 2 /ColorSpace [/Indexed /DeviceRGB 1 <ff0000 0000ff>] /SMask 4 0 R",
            [0b0001_0000],
        ),
        stream("/Width 3 /Height 1 /BitsPerComponent 8", [255, 128, 0]),
        stream("/Subtype /Image /Filter /DCTDecode", jpeg),
        stream("/Subtype /Image /Filter [/ASCII85Decode /DCTDecode]", r#"s4I@e!"0&4!WW<'!>,>3f`~>"#),
        stream("/Subtype /Image /Width 3 /Height 1 /Filter /JPXDecode", "abc"),
    ];
    let content = format!("{PLATE} 0 0 30 99 re W n 30 0 0 10 15 15 cm /A Do /B Do /C Do /D Do");
    let drawing = read("pdf", page_with("/XObject << /A 3 0 R /B 5 0 R /C 6 0 R /D 7 0 R >>", &content, &others));
    let artwork = drawing.pieces[0].artwork.iter();
    let images = Vec::from_iter(
        artwork.filter_map(|art| if let ArtKind::Image(image) = &art.kind { Some(image) } else { None }),
    );
    assert_eq!(images[0].bounds().round(), Rect::new(15.0, 15.0, 30.0, 25.0));
    let [Some(png), Some(plain), Some(in_text), None] = [0, 1, 2, 3].map(|index| &images[index].file) else {
        panic!("{images:?}")
    };
    // The pixels follow the signature, the header and the start of their own chunk.
    let pixels = miniz_oxide::inflate::decompress_to_vec_zlib(&png.bytes[41..]).unwrap();
    assert_eq!(pixels, [0, 255, 0, 0, 255, 0, 0, 255, 128, 255, 0, 0, 0]);
    assert_eq!([&plain.bytes, &in_text.bytes], [jpeg; 2]);
}

#[test]
fn a_page_to_be_read_is_doubted_and_a_labelled_cut_file_is_not() {
    let letter: String = (0..6).map(|line| text(100, 100 + 9 * line, "Dear customer")).collect();
    for (content, sign) in [
        (text(200, 9, "Scale") + &text(220, 9, "1 : 2.5"), "scale of 1:2.5"),
        ("9 9 279 192 re 200 19 m 288 19 l 200 29 m 288 29 l S".into(), "title block"),
        (text(25, 33, "80.0") + &text(53, 20, "R5"), "dimensions"),
        (letter.clone(), "much text"),
    ] {
        assert_finds(&page(&format!("{PLATE} {content}")), "printout", sign);
    }
    let labelled = format!(
        "{PLATE} {} {} 90 90 m 189 90 l S 189 90 m 189 189 l 90 189 l S 90 90 m 90 189 l S {letter}",
        text(12, 12, "100.0"),
        text(200, 9, "Scale 1:1")
    );
    assert_eq!(codes(&page(&labelled)), [""; 0]);
}

#[test]
fn a_file_with_nothing_to_cut_is_refused_as_what_it_is() {
    assert_refused("pdf", page_with("", IMAGE, &[]), "all-skipped", "is a scan");
    assert_refused("pdf", page_with("", &text(9, 9, "Hello"), &[]), "all-skipped", "only text");
    assert_refused("pdf", page_with("", "", &[]), "all-skipped", "1 page with no lines");
    let private = file("", &[("/PieceInfo << /Illustrator << >> >>", in_mm(&text(9, 9, "This is")))], &[]);
    assert_refused("ai", private, "wrong-format", "Create PDF Compatible File");
    let key = "00".repeat(32);
    let lock =
        format!("/Root 1 0 R /ID [<00> <00>] /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <{key}> /U <{key}> >>");
    let locked = String::from_utf8(page_with("", PLATE, &[])).unwrap().replace("/Root 1 0 R", &lock);
    assert_refused("pdf", locked, "drawing-unreadable", "password");
}

#[test]
fn damage_is_refused_where_a_viewer_would_show_a_part_of_the_page() {
    let whole = String::from_utf8(page_with("", PLATE, &[])).unwrap();
    assert_refused("pdf", &whole[..whole.len() - 9], "drawing-damaged", "stops before its end");
    assert_refused("pdf", whole.replace("/Contents 4", "/Contents 9"), "drawing-damaged", "(page 1)");
    assert_refused("pdf", whole.replace("/Count 1", "/Count 2"), "drawing-damaged", "2 pages");
    for broken in ["15 15 9 re S", "(never closed 15 15 9 9 re S"] {
        assert_refused("pdf", page_with("", &format!("{PLATE} {broken}"), &[]), "drawing-damaged", "cannot be read");
    }
    let packed = miniz_oxide::deflate::compress_to_vec_zlib(PLATE.as_bytes(), 0);
    let with = |data: &[u8]| file("", &[("", stream("/Filter /FlateDecode", data))], &[]);
    assert_eq!(curves(&read("pdf", with(&packed[..packed.len() - 4]))).len(), 1);
    assert_refused("pdf", with(&packed[..packed.len() - 6]), "drawing-damaged", "packed");
    assert_refused("pdf", with(&[&packed[..7], b"2", &packed[8..]].concat()), "drawing-damaged", "packed");
}

fn doubts(drawing: &Drawing) -> Vec<&str> {
    drawing
        .findings
        .iter()
        .filter(|finding| finding.level() == nestd::Level::Doubt)
        .map(|finding| finding.code())
        .collect()
}

#[test]
fn a_shaped_clip_or_a_mask_that_changes_a_shape_is_doubted() {
    let disc = quarters([30.0, 20.0], 5.0, 4);
    for content in [
        format!("10 10 40 20 re {disc} W* n 10 10 40 20 re f"),
        format!("{disc} W n 25 15 10 10 re f"),
        "5 5 m 95 5 l 95 75 l 35 75 l 35 25 l 25 25 l 25 75 l 5 75 l h W n 10 10 80 50 re S".into(),
        format!("10 10 40 20 re {disc} W* n 10 10 40 20 re W n /Any sh"),
    ] {
        assert_eq!(doubts(&page(&content)), ["clipping-ignored"], "{content}");
    }
    for content in [format!("{disc} W n 28 18 4 4 re f"), format!("{disc} W n {disc} f"), format!("{disc} W n /Any sh")]
    {
        assert_eq!(doubts(&page(&content)), [""; 0], "{content}");
    }
    let masks = "/ExtGState << /On << /SMask << /S /Alpha >> >> /Off << /SMask /None >> >>";
    assert_eq!(doubts(&read("pdf", page_with(masks, &format!("/On gs {PLATE}"), &[]))), ["clipping-ignored"]);
    assert_eq!(doubts(&read("pdf", page_with(masks, &format!("/On gs /Off gs {PLATE}"), &[]))), [""; 0]);
    let group = [stream("/Subtype /Form /Group << /S /Transparency >>", format!("/Off gs {PLATE}"))];
    let masked_group = page_with(&format!("{masks} /XObject << /X 3 0 R >>"), "/On gs /X Do", &group);
    assert_eq!(doubts(&read("pdf", masked_group)), ["clipping-ignored"]);

    let svg = r#"<svg xmlns="http://www.w3.org/2000/svg" width="99mm" height="99mm" viewBox="0 0 99 99">
        <clipPath id="c"><circle cx="60" cy="40" r="25"/></clipPath>
        <rect x="35" y="15" width="50" height="50" clip-path="url(#c)"/></svg>"#;
    assert_eq!(doubts(&read("svg", svg)), ["clipping-ignored"]);
}

#[test]
fn a_word_that_is_no_operator_refuses_the_file_unless_it_is_marked_as_an_extension() {
    let glued = page_with("", &format!("{PLATE} 20 15 5 5 reS"), &[]);
    let refusal = read_bytes("pdf", &glued, &ReadOptions::new(Unit::Mm, &InputSettings::default())).unwrap_err();
    assert!(refusal.code() == "drawing-damaged" && refusal.message().contains("reS"), "{refusal}");
    assert_eq!(curves(&page(&format!("1 J 1 j 4 M BX 3 later EX {PLATE}"))).len(), 1);
}

#[test]
fn a_view_that_is_measured_at_another_scale_is_doubted() {
    let measured = |point: f64| {
        let entries = format!("/VP [ << /Measure << /X [ << /C {point} >> ] >> >> ]");
        read("pdf", file("", &[(&entries, in_mm(PLATE))], &[]))
    };
    assert_eq!(doubts(&measured(5.0 / POINTS_PER_MM)), ["printout"]);
    assert_eq!(doubts(&measured(0.35278)), [""; 0]);
}
