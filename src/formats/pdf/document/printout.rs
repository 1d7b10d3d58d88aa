//! Tells a page that was made to be read from one that was made to be cut.
//!
//! Nothing in a PDF file says that its lines are at full size. A drawing sheet is mostly printed smaller, and the
//! boxes on an order form are no parts at all.

use crate::finding::Finding;
use crate::formats::pdf::PRINTOUT;
use crate::geometry::{BoxTree, Rect, Segment, Unit};
use crate::parts::{Piece, Text};

/// The word for scale in the title blocks of several languages, or the start of it.
const SCALE_WORDS: [&str; 8] = ["scal", "escala", "chelle", "stab", "schaal", "skala", "масштаб", "比例"];
/// A letter or a form has at least this many lines of text that lie in no closed shape, and a drawing sheet this many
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
/// The longer side over the shorter one: the A sizes, Letter, Tabloid and Legal.
const PAPER_SHAPES: [f64; 4] = [std::f64::consts::SQRT_2, 11.0 / 8.5, 17.0 / 11.0, 14.0 / 8.5];

pub fn doubt(piece: &Piece, page: Rect, unit: Unit) -> Option<Finding> {
    let shape = page.size().max_side() / page.size().min_side();
    let is_paper = PAPER_SHAPES.iter().any(|paper| (shape / paper - 1.0).abs() < 0.005);
    let loose = loose_texts(piece, page);
    let sign = if let Some(scale) = stated_scale(&piece.texts) {
        format!("states a scale of {scale}")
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

/// The texts that lie on no shape that could be a part.
fn loose_texts(piece: &Piece, page: Rect) -> Vec<&Text> {
    let shapes = piece.curves.iter().filter(|curve| curve.path.closed).map(|curve| curve.path.bounds());
    let is_frame = |bounds: &Rect| bounds.area() >= FRAME_SHARE * page.area() && bounds.contains(page.center());
    let shapes: Vec<_> = shapes.collect();
    // A page that was fitted to its one part has no frame.
    let framed = shapes.iter().filter(|bounds| bounds.area() >= 0.01 * page.area()).count() > 1;
    let shapes = BoxTree::new(shapes.into_iter().filter(|bounds| !(framed && is_frame(bounds))));
    let is_loose = |text: &&Text| shapes.find(Rect::from_points(text.position, text.position), |_| true).is_none();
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
