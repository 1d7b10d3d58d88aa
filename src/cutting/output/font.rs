//! The single-stroke font NewStroke, in capital heights from the left end of the baseline.

use vector_text_core::Renderer;
use vector_text_newstroke::NewstrokeRenderer;

use crate::geometry::Point;
use crate::words::printable;

/// The crate panics on characters from here up.
const TABLE_END: char = '\u{27ff}';

/// In the font's own units, in which y points down.
const BASELINE: f64 = 9.0;
const CAPITAL: f64 = 21.0;

/// Descenders and accents are kept within the room that a label has for them.
const LOWEST: f64 = -0.38;
const HIGHEST: f64 = 1.38;

#[derive(Default)]
pub struct StrokeText {
    pub lines: Vec<Vec<Point>>,
    pub width: f64,
}

/// Whether the font has every character of `text`.
pub fn can_write(text: &str) -> bool {
    printable(text).chars().all(|character| glyph(character).is_some())
}

/// A character that the font lacks is written as a question mark.
pub fn write(text: &str) -> StrokeText {
    let mut written = StrokeText::default();
    for glyph in printable(text).chars().filter_map(|character| glyph(character).or_else(|| glyph('?'))) {
        let moved = |line: Vec<Point>| line.iter().map(|point| Point::new(point.x + written.width, point.y)).collect();
        written.lines.extend(glyph.lines.into_iter().map(moved));
        written.width += glyph.width;
    }
    written
}

fn glyph(character: char) -> Option<StrokeText> {
    let character = Some(if character.is_whitespace() { ' ' } else { character }).filter(|known| *known < TABLE_END)?;
    // The crate gives no widths, so a bar is written behind the character to see how far it moves.
    let bar = NewstrokeRenderer::render_text("|", ());
    let both = NewstrokeRenderer::render_text(&format!("{character}|"), ());
    let (own, moved_bar) = both.split_at(both.len() - bar.len());
    let width = f64::from(moved_bar[0].x - bar[0].x) / CAPITAL;
    let point = |point: &vector_text_core::Point| {
        let y = (BASELINE - f64::from(point.y)) / CAPITAL;
        Point::new((f64::from(point.x) / CAPITAL).min(width).max(0.0), y.clamp(LOWEST, HIGHEST))
    };
    let lines = own.chunk_by(|_, next| next.pen).filter(|line| line.len() > 1).flat_map(|line| {
        let (first, last) = (&line[0], &line[line.len() - 1]);
        // A closed loop, as in an O, would be a contour to a CAM program.
        let middle = if (first.x, first.y) == (last.x, last.y) { line.len() / 2 } else { line.len() - 1 };
        [&line[..=middle], &line[middle..]].into_iter().filter(|half| half.len() > 1)
    });
    (width > 0.0).then(|| StrokeText { lines: lines.map(|line| line.iter().map(point).collect()).collect(), width })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::ring_bounds;

    #[test]
    fn a_capital_stands_on_the_baseline_and_is_one_high() {
        let bounds = ring_bounds(&write("H").lines.concat());
        assert_eq!((bounds.y0, bounds.y1), (0.0, 1.0));
    }

    #[test]
    fn a_character_that_the_font_lacks_is_a_question_mark() {
        assert!(can_write("Größe Ø5 × 3 Жук"));
        for lacking in ["板", "😀", "\u{27ff}", "\u{10ffff}"] {
            assert!(!can_write(lacking));
            assert_eq!(write(lacking).lines, write("?").lines);
        }
    }
}
