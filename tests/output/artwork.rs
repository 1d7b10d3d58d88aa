//! Fills, images and text, from a drawing to the SVG cut file.

use nestd::cutting::output::OutputSettings;
use nestd::formats::{ReadOptions, read_bytes};
use nestd::geometry::{Contour, Pose, Rect, Unit, Vec2};
use nestd::job::deliver;
use nestd::nest::Placement;
use nestd::parts::{self, ArtKind, Drawing, InputSettings, Part};
use roxmltree::{Document, Node};

use crate::order::*;

/// Two pixels by one.
const PNG: &str = "data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAIAAAABCAAAAADRSSBWAAAAC0lEQVR4nGNg+A8AAQIBAEK+vGgAAAAASUVORK5CYII=";
/// 60 x 40 at the origin, once y is turned over.
const TAG: &str = "<rect y='60' width='60' height='40' fill='none' stroke='red' stroke-width='0.1'/>";
const LASER: &str = "preset = 'lightburn'";

fn read(svg: &str) -> Drawing {
    read_bytes("svg", svg.as_bytes(), &ReadOptions::new(Unit::Mm, &InputSettings::default())).unwrap()
}

fn parts_of(content: &str) -> Vec<Part> {
    let svg = format!("<svg width='200mm' height='100mm' viewBox='0 0 200 100'>{content}</svg>");
    parts::assemble(&read(&svg), "tag", Unit::Mm, &InputSettings::default()).unwrap().parts
}

fn cut(content: &str, poses: &[Pose], output: &str) -> Written {
    let placements = Vec::from_iter(poses.iter().map(|&pose| Placement { part: 0, pose }));
    Written::batch(with_output(batch(&parts_of(&format!("{TAG}{content}")), &[&placements]), output))
}

fn one(content: &str, output: &str) -> Written {
    cut(content, &[Pose::moved(Vec2::new(100.0, 100.0))], output)
}

fn all<'a>(document: &'a Document, name: &'a str) -> Vec<Node<'a, 'a>> {
    document.descendants().filter(|node| node.has_tag_name(name)).collect()
}

/// The bounds of each image that shows on the sheet.
fn images(written: &Written) -> Vec<Rect> {
    let artwork = read(&written.text("job-01.svg")).pieces.remove(0).artwork.into_iter();
    artwork
        .filter_map(|art| if let ArtKind::Image(image) = art.kind { Some(image.bounds().round()) } else { None })
        .collect()
}

#[test]
fn a_fill_and_a_score_line_are_two_operations_and_neither_is_cut() {
    let content = "<path d='M10 70h20v20h-20z M15 75h5v5h-5z' fill='blue' fill-rule='evenodd'/>\
                   <g id='score'><path d='M40 70v20' stroke='blue'/></g>";
    let written = one(content, LASER);
    let svg = written.text("job-01.svg");
    let document = Document::parse(&svg).unwrap();
    let paints = all(&document, "path")
        .into_iter()
        .map(|path| ["fill", "fill-rule", "stroke"].map(|name| path.attribute(name).unwrap_or("")));
    assert_eq!(Vec::from_iter(paints), [["#000000", "evenodd", ""], ["", "", "#0000ff"], ["", "", "#ff0000"]]);
    assert_eq!(written.layers("job-01.dxf"), ["MARK", "MARK", "MARK", "CUT"]);
    assert!(!one(content, "").text("job-01.svg").contains("fill=\"#"));
}

#[test]
fn a_fill_is_cut_back_to_the_material() {
    let content = "<circle cx='45' cy='80' r='3' fill='none' stroke='red' stroke-width='0.1'/><rect x='30' y='70' width='50' height='20'/>";
    let drawing = read(&one(content, LASER).text("job-01.svg"));
    let filled = drawing.pieces[0].curves.iter().filter(|curve| curve.paint.fill.is_some());
    let area: f64 = filled.map(|curve| Contour { vertices: curve.path.vertices.clone() }.signed_area()).sum();
    assert_near(area.abs(), 600.0 - 9.0 * std::f64::consts::PI, 0.2);
}

#[test]
fn a_part_that_is_only_coloured_in_has_no_artwork() {
    let parts = parts_of("<path d='M0 0h90v90h-90z M20 20h9v9h-9z M23 23h3v3h-3z' fill='green' fill-rule='evenodd'/>");
    assert_eq!((parts[0].marks.len(), parts[0].artwork.len()), (1, 0));
}

#[test]
fn an_image_moves_with_each_copy_within_its_clips_and_is_stored_once() {
    let content = format!(
        "<clipPath id='c'><rect x='20' y='0' width='99' height='99'/></clipPath>\
         <image x='10' y='60' width='60' height='40' clip-path='url(#c)' href='{PNG}'/>"
    );
    let turned = Pose { mirrored: false, rotation: 90.0, offset: Vec2::new(300.0, 100.0) };
    let written = cut(&content, &[Pose::moved(Vec2::new(100.0, 100.0)), turned], LASER);
    assert_eq!(images(&written), [Rect::new(120.0, 105.0, 160.0, 135.0), Rect::new(265.0, 120.0, 295.0, 160.0)]);
    assert_eq!(written.text("job-01.svg").matches(PNG).count(), 1);
    assert_eq!(written.codes(), [""; 0]);
}

#[test]
fn an_image_that_is_not_in_the_cut_file_is_a_doubt() {
    let image = |link: &str| format!("<image x='10' y='70' width='20' height='20' href='{link}'/>");
    assert_eq!(one(&image(PNG), "").codes(), ["image-left-out"]);
    let script = "data:image/png;base64,PHN2Zz48c2NyaXB0Lz48L3N2Zz4=";
    for link in ["photo.png", "javascript:run()", script] {
        let written = one(&image(link), LASER);
        assert_eq!((written.codes(), images(&written)), (vec!["image-left-out".into()], vec![]), "{link}");
    }
    let beside = format!("<image x='100' width='20' height='20' href='{PNG}'/>");
    assert_eq!(one(&beside, "").codes(), [""; 0]);
}

#[test]
fn parts_are_copies_only_if_their_artwork_is_the_same() {
    let tag = |x: u8, top: u8| {
        format!("<g transform='translate({x})'>{TAG}<image x='9' y='{top}' width='9' href='{PNG}'/></g>")
    };
    let parts = parts_of(&[tag(0, 70), tag(65, 70), tag(130, 80)].concat());
    assert_eq!(Vec::from_iter(parts.iter().map(|part| part.quantity)), [2, 1]);
}

#[test]
fn text_keeps_its_fonts_and_sizes_and_stays_text() {
    let content = "<text x='30' y='85' text-anchor='middle' style='font: italic bold 4px \"A&lt;B url(x)\", serif' onload='run()'>\n \
                   a &lt;b&gt; <tspan font-size='8' font-weight='400'>Big</tspan> </text>";
    let mirrored = Pose { mirrored: true, rotation: 0.0, offset: Vec2::new(100.0, 100.0) };
    let written = cut(content, &[mirrored], LASER);
    let svg = written.text("job-01.svg");
    let document = Document::parse(&svg).unwrap();
    let run = |run: Node| {
        let look = ["font-size", "font-weight", "font-style", "font-family"].map(|name| run.attribute(name).unwrap());
        format!("{}|{}", run.text().unwrap(), look.join(" "))
    };
    let runs = Vec::from_iter(all(&document, "tspan").into_iter().map(run));
    assert_eq!(runs, ["a <b> |50 700 italic \"AB urlx\", serif", "Big|100 400 italic \"AB urlx\", serif"]);
    assert_eq!(all(&document, "text")[0].attribute("transform"), Some("matrix(0.08 0 0 0.08 70 385)"));
    assert!(!svg.contains("onload") && !svg.contains("#0000ff"));
    assert!(written.layers("job-01.dxf").contains(&"MARK".into()));
}

#[test]
fn a_cut_file_with_artwork_reads_back_as_its_parts() {
    let content = format!(
        "<circle cx='9' cy='70' r='4'/><text x='9' y='90' font-size='5'>A</text><image x='30' y='70' width='9' href='{PNG}'/>"
    );
    let drawing = read(&one(&content, "artwork = true").text("job-01.svg"));
    let assembly = parts::assemble(&drawing, "again", Unit::Mm, &InputSettings::default()).unwrap();
    let [part] = &assembly.parts[..] else { panic!("{assembly:?}") };
    assert_eq!((part.shape.area().round(), part.artwork.len()), (2400.0, 3));
    assert_eq!(nestd::finding::count(&assembly.findings, nestd::Level::Doubt), 0);
}

#[test]
fn a_converted_drawing_keeps_its_image_or_says_that_it_is_lost() {
    let parts = parts_of(&format!("{TAG}<image x='30' y='70' width='9' href='{PNG}'/>"));
    let settings = OutputSettings { artwork: true, ..OutputSettings::default() };
    let folder = tempfile::tempdir().unwrap();
    let outcomes = ["a.svg", "a.dxf"].map(|name| {
        let target = folder.path().join(name);
        let losses = deliver::convert(&Drawing::default(), &parts, Unit::Mm, &settings, &target).unwrap();
        (std::fs::read_to_string(target).unwrap().contains(PNG), losses.len())
    });
    assert_eq!(outcomes, [(true, 0), (false, 1)]);
}
