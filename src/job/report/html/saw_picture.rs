//! The picture of a sawn sheet: parts with their names and sizes, numbered cuts, and the offcuts to keep.

use std::io::{self, Write};

use crate::cutting::cut_list::Run;
use crate::formats::preview;
use crate::geometry::{Point, Rect, Shape, Unit, Vec2};
use crate::html::escape;
use crate::job::numbering::NumberedPlan;
use crate::job::report::Report;
use crate::nest::{Fate, Rotations, Sawing};
use crate::words::Decimal;

/// The picture's width over its height on the page.
const ASPECT: f64 = 1.35;
/// As shares of the picture's width: a line, and the largest and the smallest letters (3.2 and 1.4 mm in print).
const LINE_WIDTH: f64 = 0.0007;
const LETTERS: [f64; 2] = [0.017, 0.0075];
/// A letter's width over its size, on the generous side.
const LETTER_WIDTH: f64 = 0.58;
/// The numbers of more cuts than this would hide the parts.
const MOST_NUMBERED: usize = 250;

pub struct SawnSheet<'a> {
    pub plan: &'a NumberedPlan<'a>,
    /// Within its batch.
    pub index: usize,
    pub sawing: &'a Sawing,
    pub runs: Vec<Run>,
    /// The largest first.
    pub offcuts: Vec<Shape>,
}

impl SawnSheet<'_> {
    /// Whether the part may not be turned by a quarter.
    pub fn has_grain(&self, part: usize) -> bool {
        let is_one_way = |angles: &[f64]| angles.iter().all(|angle| (angle - angles[0]) % 180.0 == 0.0);
        matches!(&self.plan.batch.problem.parts[part].rotations, Rotations::Only(angles) if is_one_way(angles))
    }
}

/// To a hundredth of a millimetre, or in inches with a fraction where one is exact, as a fence's scale shows them.
pub fn figure(length: f64, unit: Unit) -> String {
    let sixty_fourths = (64.0 * length).round();
    if unit == Unit::Mm || (64.0 * length - sixty_fourths).abs() > 0.01 {
        return Decimal::rounded(length, if unit == Unit::Mm { 2 } else { 3 }).to_string();
    }
    let whole = sixty_fourths as u64 / 64;
    let rest = sixty_fourths as u64 % 64;
    let fraction = || format!("{}/{}", rest >> rest.trailing_zeros(), 64 >> rest.trailing_zeros());
    match (whole, rest) {
        (_, 0) => whole.to_string(),
        (0, _) => fraction(),
        _ => format!("{whole} {}", fraction()),
    }
}

pub fn size(bounds: Rect, unit: Unit) -> String {
    format!("{} × {}", figure(bounds.width(), unit), figure(bounds.height(), unit))
}

pub fn write(report: &Report, sawn: &SawnSheet, out: &mut dyn Write) -> io::Result<()> {
    let SawnSheet { plan, index, sawing, .. } = *sawn;
    let sheet = &plan.cut.sheets[index];
    let number = plan.first_sheet + index;
    let unit = report.units;
    let page = sheet.measures.size.to_size().to_rect();
    let width = page.width().max(ASPECT * page.height());
    let line = LINE_WIDTH * width;
    let letter = LETTERS[0] * width;
    let view = preview::view_box(page + kurbo::Insets::new(2.0 * letter, 2.0 * letter, letter, letter));
    write!(out, r#"<div class="layout"><svg role="img" aria-label="Cuts of sheet {number}" viewBox="{view}" "#)?;
    writeln!(out, r#"stroke="{}" stroke-width="{}">"#, preview::INK, Decimal::rounded(line, 6))?;
    writeln!(out, "{}", preview::filled(&sheet.stock_figure, "#dfe4e9"))?;
    let mut labels = String::new();
    for offcut in &sawn.offcuts {
        writeln!(out, "{}", preview::region(offcut).set("class", "offcut"))?;
        labels += &label(offcut.bounds(), &["keep", &size(offcut.bounds(), unit)], width).unwrap_or_default();
    }
    let placements = &plan.batch.outcome.layout.layout().sheets[index].placements;
    for piece in &sawing.pieces {
        let Fate::Part(copy) = piece.fate else { continue };
        let placement = placements[copy];
        let part = plan.first_part + placements[copy].part;
        writeln!(out, "{}", preview::copy(&format!("part-{part}"), placement.pose))?;
        let number = format!("#{}", part + 1);
        let size = size(piece.bounds, unit);
        let name = format!("{number} {}", report.parts[part].name);
        let forms: [&[&str]; 3] = [&[&name, &size], &[&number, &size], &[&number]];
        let with_order =
            |lines: &[&str]| label(piece.bounds, &[&[report.parts[part].order.as_deref()?], lines].concat(), width);
        let without = || forms.into_iter().find_map(|lines| label(piece.bounds, lines, width));
        labels.extend(forms[..2].iter().find_map(|lines| with_order(lines)).or_else(without));
        if sawn.has_grain(placement.part) {
            labels += &grain_arrow(piece.bounds, plan.batch.problem.direction.arrange(Vec2::new(1.0, 0.0)), letter);
        }
    }
    let ends = sawing.steps.iter().map(|step| format!("M{}L{}", place(step.cut.from), place(step.cut.to)));
    writeln!(out, r#"<path class="order" d="{}"/><g class="labels">{labels}</g>"#, String::from_iter(ends))?;
    if sawing.steps.len() <= MOST_NUMBERED {
        write_numbers(sawn, letter, out)?;
    }
    writeln!(out, "</svg></div>")
}

/// Each cut's number on its line, and each strip's letter beside the sheet.
fn write_numbers(sawn: &SawnSheet, letter: f64, out: &mut dyn Write) -> io::Result<()> {
    let radius = 0.55 * letter;
    write!(out, r#"<g class="marks">"#)?;
    let mut taken: Vec<Point> = Vec::new();
    for (number, step) in (1..).zip(&sawn.sawing.steps) {
        // Off the middle, where the parts' names are, and clear of the other numbers if it can be.
        let spots = [0.22, 0.78, 0.5, 0.35, 0.65, 0.1, 0.9].map(|share| step.cut.from.lerp(step.cut.to, share));
        let is_short = step.cut.from.distance(step.cut.to) < 6.0 * radius;
        let is_clear = |spot: &&Point| taken.iter().all(|other| other.distance(**spot) > 2.0 * radius);
        let centre = *spots[if is_short { 2 } else { 0 }..].iter().find(is_clear).unwrap_or(&spots[2]);
        taken.push(centre);
        let [x, y, r] = [centre.x, -centre.y, radius].map(|value| Decimal::rounded(value, 3));
        let size = if number > 99 { 0.9 } else { 1.25 } * radius;
        write!(out, r#"<circle cx="{x}" cy="{y}" r="{r}"/>{}"#, text(&number.to_string(), centre, size, 0))?;
    }
    write!(out, r#"</g><g class="labels">"#)?;
    let first_axis = sawn.sawing.steps.first().map_or(0, |step| step.axis);
    for run in sawn.runs.iter().filter(|run| !run.piece.is_empty() && !run.piece.contains(|c: char| c.is_ascii_digit()))
    {
        let centre = run.bounds.center();
        let top = sawn.sawing.pieces[0].bounds.y0;
        let spot = if first_axis == 0 {
            Point::new(centre.x, top - 1.3 * letter)
        } else {
            Point::new(-1.3 * letter, centre.y)
        };
        write!(out, "{}", text(&run.piece, spot, letter, 0))?;
    }
    writeln!(out, "</g>")
}

/// The texts in the middle of a box, one above the other or in one line, level or upright: whichever lets them be
/// largest. None if they would be too small to read.
fn label(bounds: Rect, texts: &[&str], picture_width: f64) -> Option<String> {
    let one_line = [texts.join("  ·  ")];
    let stacked = Vec::from_iter(texts.iter().map(|text| text.to_string()));
    let forms = [(&stacked[..], 0), (&one_line[..], 0), (&stacked[..], 90), (&one_line[..], 90)];
    let largest = |lines: &[String], turn: i32| {
        let [along, across] =
            if turn == 0 { [bounds.width(), bounds.height()] } else { [bounds.height(), bounds.width()] };
        let letters = lines.iter().map(|line| line.chars().count()).max().unwrap_or(1) as f64;
        // Level text is easier to read, so upright text must be clearly larger to win.
        let size = (0.85 * along / (LETTER_WIDTH * letters)).min(0.55 * across / lines.len() as f64);
        size.min(LETTERS[0] * picture_width) * if turn == 0 { 1.0 } else { 0.85 }
    };
    let (lines, turn) = forms.into_iter().min_by(|a, b| largest(b.0, b.1).total_cmp(&largest(a.0, a.1)))?;
    let size = Some(largest(lines, turn)).filter(|size| *size >= LETTERS[1] * picture_width)?;
    let down = if turn == 0 { Vec2::new(0.0, -1.2 * size) } else { Vec2::new(1.2 * size, 0.0) };
    let first = bounds.center() - down * (lines.len() - 1) as f64 / 2.0;
    Some((0..).zip(lines).map(|(nth, line)| text(line, first + down * f64::from(nth), size, turn)).collect())
}

fn text(content: &str, centre: Point, size: f64, turn: i32) -> String {
    let size = Decimal::rounded(size / 10.0, 6);
    let content = escape(content);
    // Browsers draw text badly at a font size far below 1, as it would be in inches, so it is scaled instead.
    format!(r#"<text transform="translate({})rotate({})scale({size})" y="3.5">{content}</text>"#, place(centre), -turn)
}

/// A double arrow in a corner of a part.
fn grain_arrow(bounds: Rect, along: Vec2, letter: f64) -> String {
    let half = letter.min(bounds.size().min_side() / 4.0);
    let reach = along * half + Vec2::new(0.9 * half, 0.9 * half);
    let centre = Point::new(bounds.x1, bounds.y1) - reach;
    let arrow = |way: Vec2| {
        let tip = centre + way * half;
        let back = way * (0.45 * half);
        let side = way.turn_90() * (0.25 * half);
        format!(
            "M{}L{}M{}L{}L{}",
            place(centre),
            place(tip),
            place(tip - back + side),
            place(tip),
            place(tip - back - side)
        )
    };
    format!(r#"<path class="grain" d="{}{}"/>"#, arrow(along), arrow(-along))
}

fn place(point: Point) -> String {
    format!("{} {}", Decimal::rounded(point.x, 3), Decimal::rounded(-point.y, 3))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inches_have_a_fraction_only_where_it_is_exact() {
        let inches = [23.4375, 24.0, 0.125, 10.3].map(|length| figure(length, Unit::Inch));
        assert_eq!(inches, ["23 7/16", "24", "1/8", "10.3"]);
        assert_eq!(figure(597.25, Unit::Mm), "597.25");
    }
}
