//! Tells a page that was made to be read from one that was made to be cut.
//!
//! Few PDF files say that its lines are at full size. A drawing sheet is mostly printed smaller, and the
//! boxes on an order form are no parts at all.

use std::f64::consts::FRAC_PI_4;

use hayro_syntax::object::{Array, Dict};

use crate::finding::Finding;
use crate::formats::pdf::PRINTOUT;
use crate::geometry::{BoxTree, Rect, Segment, Unit, Vec2};
use crate::parts::{Piece, Text};

/// The word for scale in the title blocks of several languages, or the start of it.
const SCALE_WORDS: [&str; 8] = ["scal", "escala", "chelle", "stab", "schaal", "skala", "масштаб", "比例"];
/// A letter or a form has at least this many lines of text beside its lines, and a drawing sheet this many
/// dimensions.
const PROSE_LINES: usize = 6;
const DIMENSIONS: usize = 2;
/// The sides of a frame span this share of the page, and its title block lies within this share of its height.
const FRAME_SHARE: f64 = 0.8;
const TITLE_SHARE: f64 = 0.3;
/// A title block has at least this many lines that run into the frame, and each spans this share of the page.
const TITLE_LINES: usize = 2;
const TITLE_LINE_SHARE: f64 = 0.1;
/// How far the lines of a title block may miss the frame, in millimetres.
const SLACK_MM: f64 = 0.3;
/// A5, A4, A3, Letter, Legal and Tabloid, in millimetres.
const OFFICE_PAPERS: [[f64; 2]; 6] =
    [[148.0, 210.0], [210.0, 297.0], [297.0, 420.0], [215.9, 279.4], [215.9, 355.6], [279.4, 431.8]];

/// The length of a point in the units that a drawing may be measured in: mm, cm, m, inches and feet.
const POINT_LENGTHS: [f64; 5] = [25.4 / 72.0, 2.54 / 72.0, 0.0254 / 72.0, 1.0 / 72.0, 1.0 / 864.0];

/// Whether a page has a viewport that is measured at another scale than 1:1, as CAD programs note for each view.
pub fn has_scaled_view(page: &Dict) -> bool {
    let point = |view: Dict| view.get::<Dict>("Measure")?.get::<Array>("X")?.iter::<Dict>().next()?.get::<f64>("C");
    let views = page.get::<Array>("VP");
    let mut points = views.iter().flat_map(Array::filter_iter::<Dict>).filter_map(point);
    points.any(|point| POINT_LENGTHS.iter().all(|full_size| (point / full_size - 1.0).abs() > 0.01))
}

pub fn doubt(piece: &Piece, page: Rect, has_scaled_view: bool, unit: Unit) -> Option<Finding> {
    let size = page.size() * unit.millimetres();
    let is_paper =
        OFFICE_PAPERS.iter().any(|[short, long]| (size.min_side() - short).hypot(size.max_side() - long) < 2.0);
    let loose = loose_texts(piece, page);
    let sign = if let Some(scale) = stated_scale(&piece.texts) {
        format!("states a scale of {scale}")
    } else if has_scaled_view {
        "has a view that is measured at another scale".into()
    } else if has_title_block(piece, page, SLACK_MM / unit.millimetres()) {
        "has a frame and a title block".into()
    } else if loose.iter().filter(|text| is_dimension(&text.content)).count() >= DIMENSIONS {
        "has dimensions".into()
    } else if is_paper && loose.len() >= PROSE_LINES {
        "has much text beside its lines".into()
    } else {
        return None;
    };
    let message = format!("the page {sign}, so it may be a printout and not at full size; it was read as printed");
    let cure = "check a part's size, or export the parts alone at 1:1";
    Some(Finding::new(PRINTOUT, message).with_place(page.center()).with_cure(cure))
}

/// The texts that can be on no part, since on one side at least there is no line between them and the page's edge.
fn loose_texts(piece: &Piece, page: Rect) -> Vec<&Text> {
    let lines = BoxTree::new(piece.curves.iter().flat_map(|curve| curve.path.segments()).map(|line| line.bounds()));
    let is_loose = |text: &&Text| {
        let at = text.position + Vec2::from_angle(text.rotation.to_radians() + FRAC_PI_4) * text.height / 2.0;
        let edges = [(page.x0, at.y), (page.x1, at.y), (at.x, page.y0), (at.x, page.y1)];
        edges.into_iter().any(|edge| {
            lines.find(Rect::from_points(at, edge).inflate(text.height / 4.0, text.height / 4.0), |_| true).is_none()
        })
    };
    piece.texts.iter().filter(is_loose).collect()
}

/// A ratio other than 1:1, on a page that has the word for scale.
fn stated_scale(texts: &[Text]) -> Option<String> {
    let names_scale = |text: &Text| SCALE_WORDS.iter().any(|word| text.content.to_lowercase().contains(word));
    let is_digit = |letter: char| letter.is_ascii_digit() || matches!(letter, '.' | ',');
    let ratio = |text: &Text| {
        let (before, after) = text.content.rsplit_once(':')?;
        let first = before.trim_end().rsplit(|letter| !is_digit(letter)).next()?;
        let second = after.trim_start().split(|letter| !is_digit(letter)).next()?;
        let is_scale =
            (first == "1") != (second == "1") && [first, second].iter().all(|side| side.starts_with(is_digit));
        is_scale.then(|| format!("{first}:{second}"))
    };
    texts.iter().any(names_scale).then(|| texts.iter().find_map(ratio))?
}

/// A length such as `316.0`, `120`, `Ø8`, `R5` or `40 mm`. A number of one or two digits may be a part's.
fn is_dimension(text: &str) -> bool {
    let bare = text.trim_start_matches(['Ø', 'ø', '⌀', '∅', 'R']).trim_end_matches(['m', '"', ' ']);
    bare.replace(',', ".").parse::<f32>().is_ok_and(f32::is_finite) && (bare.len() > 2 || bare.len() < text.len())
}

/// Whether level lines run into the right side of a frame near its foot. Many plotters write text as lines.
fn has_title_block(piece: &Piece, page: Rect, slack: f64) -> bool {
    let stroked = piece.curves.iter().filter(|curve| curve.paint.stroke_width.is_some());
    let lines = stroked.flat_map(|curve| curve.path.segments()).filter(Segment::is_straight).map(|line| line.bounds());
    let (level, others): (Vec<_>, Vec<_>) = lines.partition(|line| line.height() <= slack);
    let is_side = |line: &&Rect| line.width() <= slack && line.height() >= FRAME_SHARE * page.height();
    // A sheet may have a border or two outside its frame.
    let mut sides = others.iter().filter(is_side).filter(|side| side.x0 > page.center().x).take(8);
    sides.any(|side| {
        let foot = side.y0 + slack..side.y0 + TITLE_SHARE * side.height();
        let meeting = || level.iter().filter(|line| (line.x1 - side.x0).abs() <= slack);
        let has_top =
            meeting().any(|line| (line.y0 - side.y1).abs() <= slack && line.width() >= FRAME_SHARE * page.width());
        let is_in_block = |line: &&Rect| foot.contains(&line.y0) && line.width() >= TITLE_LINE_SHARE * page.width();
        has_top && meeting().filter(is_in_block).count() >= TITLE_LINES
    })
}
