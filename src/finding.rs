//! The one way in which anything is told to a user: on the terminal, in the report, in `error.txt` and on the status
//! page.
//!
//! A [`Code`] is a constant beside the rule that raises it, and has a row in the manual.

use std::borrow::Cow;
use std::collections::HashSet;
use std::fmt;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::geometry::Point;

/// How much a [`Finding`] matters. The gravest sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Level {
    /// Something that was asked for is not in the result.
    Error,
    /// A reasonable person might have meant another cut or another count.
    Doubt,
    /// nestd is sure, and nobody need look.
    Note,
}

impl fmt::Display for Level {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Error => "error",
            Self::Doubt => "doubt",
            Self::Note => "note",
        })
    }
}

/// A kind of finding: its stable name, and its level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Code {
    pub name: &'static str,
    pub level: Level,
}

impl Code {
    pub const fn error(name: &'static str) -> Self {
        Self { name, level: Level::Error }
    }

    pub const fn doubt(name: &'static str) -> Self {
        Self { name, level: Level::Doubt }
    }

    pub const fn note(name: &'static str) -> Self {
        Self { name, level: Level::Note }
    }
}

/// One way to settle a [`Finding`]. nestd has tried it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Choice {
    /// The reading, in an operator's words.
    pub label: String,
    /// TOML text. Any number of these texts, joined in any order, are a file of answers.
    pub answer: String,
    /// Whether this is the reading that nestd took. Its answer changes nothing but that the doubt goes.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub chosen: bool,
}

/// A repair, a judgement or a refusal, with its place and its cure.
///
/// It displays as one line: `file: message; cure`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    level: Level,
    code: Cow<'static, str>,
    /// Boxed, so that a `Result` with a finding as its error stays small.
    #[serde(flatten)]
    details: Box<FindingDetails>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct FindingDetails {
    file: String,
    line: Option<usize>,
    places: Vec<[f64; 2]>,
    message: String,
    cure: Option<String>,
    setting: Option<String>,
    picture: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    choices: Vec<Choice>,
    #[serde(skip)]
    svg: Option<String>,
}

impl Finding {
    /// How much it matters.
    pub fn level(&self) -> Level {
        self.level
    }

    /// The stable name of its kind, such as `gap-closed`. The manual lists the codes.
    pub fn code(&self) -> &str {
        &self.code
    }

    /// The file that it is about, or nothing if it is about the job as a whole.
    pub fn file(&self) -> &str {
        &self.details.file
    }

    /// Its place in the drawing, in the job's unit.
    pub fn at(&self) -> Option<[f64; 2]> {
        self.details.places.first().copied()
    }

    /// What was found, and what nestd made of it. The wording may change from release to release.
    pub fn message(&self) -> &str {
        &self.details.message
    }

    /// What the user can do about it.
    pub fn cure(&self) -> Option<&str> {
        self.details.cure.as_deref()
    }

    /// The line of settings that chooses the other reading, such as `input.units = "inch"`.
    pub fn setting(&self) -> Option<&str> {
        self.details.setting.as_deref()
    }

    /// The readings that a person can choose from, for a doubt or a refusal about a drawing or a list.
    pub fn choices(&self) -> &[Choice] {
        &self.details.choices
    }
}

#[doc(hidden)]
impl Finding {
    /// More rings than this would hide the drawing in its picture.
    const MOST_PLACES: usize = 100;

    pub fn new(code: Code, message: impl Into<String>) -> Self {
        let details = Box::new(FindingDetails { message: message.into(), ..FindingDetails::default() });
        Self { level: code.level, code: code.name.into(), details }
    }

    pub fn in_file(mut self, file: impl Into<String>) -> Self {
        self.details.file = file.into();
        self
    }

    /// A place in a text file, counted from 1.
    pub fn on_line(mut self, line: Option<usize>) -> Self {
        self.details.line = line;
        self
    }

    /// Adds places, the most telling one first.
    pub fn with_places(mut self, places: impl IntoIterator<Item = Point>) -> Self {
        self.details.places.extend(places.into_iter().map(|place| [place.x, place.y]));
        self.details.places.truncate(Self::MOST_PLACES);
        self
    }

    pub fn with_place(self, place: Point) -> Self {
        self.with_places([place])
    }

    pub fn with_cure(mut self, cure: impl Into<String>) -> Self {
        self.details.cure = Some(cure.into());
        self
    }

    /// One line of TOML with a dotted key.
    pub fn with_setting(mut self, setting: impl Into<String>) -> Self {
        self.details.setting = Some(setting.into());
        self
    }

    pub fn without_setting(mut self) -> Self {
        self.details.setting = None;
        self
    }

    pub fn with_choices(mut self, choices: Vec<Choice>) -> Self {
        self.details.choices = choices;
        self
    }

    pub fn reworded(mut self, reword: impl FnOnce(&str) -> String) -> Self {
        self.details.message = reword(&self.details.message);
        self
    }

    /// Attaches an SVG picture of its places, for whoever writes the result.
    pub fn with_svg(mut self, svg: String) -> Self {
        self.details.svg = Some(svg);
        self
    }

    /// Names the file that its SVG picture was written to.
    pub fn with_picture(mut self, file: impl Into<String>) -> Self {
        self.details.picture = Some(file.into());
        self
    }

    /// The same finding as a reason to refuse its file.
    pub fn into_error(self) -> Self {
        Self { level: Level::Error, ..self }
    }

    pub fn is(&self, code: Code) -> bool {
        self.code == code.name
    }

    pub fn places(&self) -> impl ExactSizeIterator<Item = Point> {
        self.details.places.iter().map(|&[x, y]| Point::new(x, y))
    }

    pub fn svg(&self) -> Option<&str> {
        self.details.svg.as_deref()
    }

    pub fn picture(&self) -> Option<&str> {
        self.details.picture.as_deref()
    }

    /// What an operator can do about it. It has no line of settings, nor the words that would lead up to one.
    pub fn advice(&self) -> Option<String> {
        let others: Vec<_> =
            self.choices().iter().filter(|choice| !choice.chosen).map(|choice| &*choice.label).collect();
        let is_refusal = others.len() == self.choices().len();
        let cure = self.cure().filter(|_| self.setting().is_none());
        let choose = match others[..] {
            [] => return cure.map(String::from),
            [only] => format!("review.html offers \"{only}\""),
            [first, ..] => format!("review.html offers \"{first}\" and {} more", others.len() - 1),
        };
        Some(cure.filter(|_| is_refusal).map_or(choose.clone(), |cure| format!("{cure}; or else {choose}")))
    }

    /// The message and the advice as one sentence. A setting is named only where no answer can do its work.
    pub fn text(&self) -> String {
        let is_answerable = |setting: &&str| !self.choices().is_empty() && setting.starts_with("input.");
        let setting = self.setting().filter(|setting| !is_answerable(setting));
        let setting = setting.map(|setting| format!("{}: {setting}", self.cure().unwrap_or("otherwise set")));
        [Some(self.message().into()), self.advice(), setting].into_iter().flatten().join("; ")
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match (self.file(), self.details.line) {
            ("", _) => {}
            (file, None) => write!(formatter, "{file}: ")?,
            (file, Some(line)) => write!(formatter, "{file}, line {line}: ")?,
        }
        formatter.write_str(&self.text())?;
        self.picture().map_or(Ok(()), |picture| write!(formatter, " (see {picture})"))
    }
}

impl std::error::Error for Finding {}

/// Errors first, then doubts, then notes, and each once: a drawing that is ordered in two materials is read twice.
pub fn ranked(mut findings: Vec<Finding>) -> Vec<Finding> {
    let mut seen = HashSet::new();
    findings.sort_by_key(Finding::level);
    findings.retain(|finding| seen.insert(finding.to_string()));
    findings
}

pub fn count(findings: &[Finding], level: Level) -> usize {
    findings.iter().filter(|finding| finding.level == level).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_gravest_come_first_and_none_twice() {
        let note = Finding::new(Code::note("n"), "closed a gap").in_file("a.dxf");
        let error = Finding::new(Code::error("e"), "is open").with_cure("close it").in_file("b.dxf");
        let ranked = ranked(vec![note.clone(), error.clone(), note.clone()]);
        assert_eq!(ranked, [error, note]);
        assert_eq!(ranked[0].to_string(), "b.dxf: is open; close it");
    }
}
