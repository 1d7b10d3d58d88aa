//! Gathers glyphs into lines of text. Many programs place each word or letter by itself.

use kurbo::Affine;

use super::state::State;
use crate::geometry::Point;
use crate::parts::{Font, Style};

/// In font sizes: a wider gap between two glyphs is a space, and a much wider one starts another text.
const SPACE: f64 = 0.2;
const WIDEST_GAP: f64 = 1.0;
/// In font sizes: how far a glyph may start before the end of the last one, and off its baseline.
const OVERLAP: f64 = 0.5;
const BASELINE_SLACK: f64 = 0.05;

#[derive(Clone, PartialEq)]
pub struct TextPen {
    pub style: Style,
    pub font: Font,
    /// The letters are stroked and not filled.
    pub is_hollow: bool,
}

pub struct TextLine {
    /// To the job's coordinates, from those in which the line starts at the origin and the font size is 1.
    pub map: Affine,
    pub content: String,
    /// In font sizes.
    pub width: f64,
    pub pen: TextPen,
    /// Its place in the drawing order.
    pub element: usize,
    /// Whether the font says which character each glyph is.
    pub is_legible: bool,
}

/// Where the next glyph goes, and the lines that are written so far.
#[derive(Default)]
pub struct Typesetter {
    pub lines: Vec<TextLine>,
    line_start: Affine,
    place: Affine,
}

impl Typesetter {
    pub fn start_at(&mut self, place: Affine) {
        self.line_start = place;
        self.place = place;
    }

    /// Starts a line at this offset from the start of the last.
    pub fn next_line(&mut self, x: f64, y: f64) {
        self.start_at(self.line_start * Affine::translate((x, y)));
    }

    /// Moves on by so many font sizes.
    pub fn advance(&mut self, sizes: f64, state: &State) {
        self.place *= Affine::translate((sizes * state.text.size * state.text.stretch, 0.0));
    }

    /// With no pen the glyphs do not show, and only take their room.
    pub fn show(&mut self, string: &[u8], state: &State, pen: Option<&TextPen>, element: usize) {
        let text = &state.text;
        let sized = Affine::new([text.size * text.stretch, 0.0, 0.0, text.size, 0.0, text.rise]);
        for glyph in text.font.glyphs(string) {
            let map = state.map * self.place * sized;
            if let Some(pen) = pen.filter(|_| map.determinant().is_normal()) {
                let line = self.line_for(map, pen, element);
                line.is_legible &= glyph.text.is_some();
                line.content.extend(glyph.text);
                line.width += glyph.width;
            }
            let spacing = text.letter_spacing + if glyph.is_space { text.word_spacing } else { 0.0 };
            self.place *= Affine::translate(((glyph.width * text.size + spacing) * text.stretch, 0.0));
        }
    }

    /// The line that a glyph at this place goes on, made to end there.
    fn line_for(&mut self, map: Affine, pen: &TextPen, element: usize) -> &mut TextLine {
        let start_in = |line: &TextLine| {
            let relative = line.map.inverse() * map;
            let start = relative.translation();
            let is_alike = (relative * Point::new(1.0, 1.0) - start).distance(Point::new(1.0, 1.0)) <= BASELINE_SLACK;
            let follows = start.y.abs() <= BASELINE_SLACK && (-OVERLAP..=WIDEST_GAP).contains(&(start.x - line.width));
            (is_alike && follows && line.pen == *pen).then_some(start.x)
        };
        let start = self.lines.last().and_then(start_in);
        if start.is_none() {
            self.lines.push(TextLine {
                map,
                content: String::new(),
                width: 0.0,
                pen: pen.clone(),
                element,
                is_legible: true,
            });
        }
        let line = self.lines.last_mut().expect("there is a line by now");
        let start = start.unwrap_or(0.0);
        if start - line.width > SPACE {
            line.content.push(' ');
        }
        line.width = start;
        line
    }
}
