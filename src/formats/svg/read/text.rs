//! A `<text>` as lines, each of runs in one font.

use kurbo::{Affine, Size};
use roxmltree::Node;
use svgtypes::LengthListParser;

use super::cascade::Cascade;
use super::css::StyleSheet;
use super::look::{self, Look};
use crate::finding::Finding;
use crate::formats::cad::lettering::estimated_width;
use crate::formats::canvas::{CAPITAL_HEIGHT, Canvas};
use crate::geometry::{Point, Vec2};
use crate::parts::{InputSettings, Style, TextArt, TextRun};

/// A new line starts at each element that has a position of its own.
pub struct TextLines<'w, 'a> {
    sheet: &'w StyleSheet<'a>,
    settings: &'w InputSettings,
    /// What 100% is.
    page: Size,
    lines: Vec<Line>,
    /// What the next run is moved by.
    shift: Vec2,
    /// Some letters are hidden, or have no paint.
    pub has_invisible: bool,
}

#[derive(Default)]
struct Line {
    position: Point,
    anchor: f64,
    runs: Vec<TextRun>,
    /// That of its first letters.
    style: Option<Style>,
}

impl<'w, 'a> TextLines<'w, 'a> {
    pub fn new(
        node: Node<'a, '_>,
        look: &Look<'a>,
        page: Size,
        sheet: &'w StyleSheet<'a>,
        settings: &'w InputSettings,
    ) -> Self {
        let lines = vec![Line { anchor: look.anchor, ..Line::default() }];
        let mut text = Self { sheet, settings, page, lines, shift: Vec2::ZERO, has_invisible: false };
        text.add_element(node, look);
        text
    }

    /// `map` leads from the coordinates of the `<text>` to the job's.
    pub fn draw(self, element: usize, map: Affine, canvas: &mut Canvas) -> Result<(), Finding> {
        for Line { position, anchor, mut runs, style } in self.lines {
            let Some(style) = style else { continue };
            while let Some(last) = runs.last_mut() {
                last.content.truncate(last.content.trim_end().len());
                if runs.pop_if(|last| last.content.is_empty()).is_none() {
                    break;
                }
            }
            let width = runs.iter().map(|run| estimated_width(&run.content, run.size * CAPITAL_HEIGHT)).sum();
            let map = map * Affine::translate(position.to_vec2());
            canvas.typeset(
                element,
                TextArt { map, anchor, width, is_measured: false, runs, mark: Point::ZERO },
                style,
            )?;
        }
        Ok(())
    }

    fn add_element(&mut self, node: Node<'a, '_>, look: &Look<'a>) {
        let first = |name, whole| {
            Some(look.scale.user_units(LengthListParser::from(node.attribute(name)?).next()?.ok()?, whole))
        };
        let [x, dx] = ["x", "dx"].map(|name| first(name, self.page.width));
        let [y, dy] = ["y", "dy"].map(|name| first(name, self.page.height));
        self.shift += Vec2::new(dx.unwrap_or(0.0), dy.unwrap_or(0.0));
        if x.or(y).is_some() {
            let last = &self.lines[self.lines.len() - 1];
            let baseline = last.position.y + last.runs.iter().map(|run| run.shift.y).sum::<f64>();
            let position = Point::new(x.unwrap_or(last.position.x), y.unwrap_or(baseline));
            self.lines.push(Line { position, anchor: look.anchor, ..Line::default() });
        }
        for child in node.children() {
            if child.is_text() {
                self.add_letters(child.text().unwrap_or_default(), look);
            } else if matches!(child.tag_name().name(), "tspan" | "a" | "textPath") {
                let own = Cascade::new(child, self.sheet, &look.variables);
                match look::is_hidden(&own) {
                    true => self.has_invisible = true,
                    false => self.add_element(child, &look.of(&own, self.settings)),
                }
            }
        }
    }

    /// Each stretch of white space is one space, and none starts a line.
    fn add_letters(&mut self, letters: &str, look: &Look) {
        let line = self.lines.last_mut().expect("there is always a line");
        let mut is_after_space = line.runs.last().is_none_or(|run| run.content.ends_with(' '));
        let spaced = letters.chars().map(|letter| if letter.is_whitespace() { ' ' } else { letter });
        let content: String = spaced
            .filter(|letter| !(std::mem::replace(&mut is_after_space, *letter == ' ') && *letter == ' '))
            .collect();
        if content.is_empty() {
            return;
        }
        let Some((style, paint)) = look.painted(1.0) else {
            self.has_invisible |= content != " ";
            return;
        };
        let mut shift = std::mem::take(&mut self.shift);
        if line.runs.is_empty() {
            line.position += std::mem::take(&mut shift);
            line.anchor = look.anchor;
        }
        line.runs.push(TextRun {
            content,
            font: look.font.clone(),
            size: look.scale.font_size.abs(),
            letter_spacing: look.letter_spacing,
            shift,
            fill: paint.fill,
            stroke: paint.stroke_width.map(|_| style.colour),
        });
        line.style.get_or_insert(style);
    }
}
