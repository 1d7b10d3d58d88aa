//! Revisions in names: `Rib v3`, `Rib_revB`.

use itertools::Itertools;

use super::file_name::{self, plain};
use super::files::fold;

/// Each is followed by a number or a letter.
const MARKS: [&str; 7] = ["v", "ver", "version", "r", "rev", "revision", "index"];

/// Revisions of one kind compare. Whether B is newer than 2 is unknown.
#[derive(Clone, Debug, PartialEq)]
pub enum Revision {
    Number(Vec<u64>),
    Letter(char),
}

impl Revision {
    /// From a cell such as `B`, `03` or `rev 1.2`.
    pub fn parse(text: &str) -> Option<Self> {
        let words = plain(text);
        let last = words.rsplit(' ').next()?;
        let own = last.strip_prefix("rev").unwrap_or(last);
        let letter = own.parse().ok().filter(char::is_ascii_alphabetic).map(Self::Letter);
        letter.or_else(|| own.split(['.', ',']).map(|step| step.parse().ok()).collect::<Option<_>>().map(Self::Number))
    }

    pub fn compare(&self, other: &Self) -> Option<std::cmp::Ordering> {
        match (self, other) {
            (Self::Number(own), Self::Number(other)) => Some(own.cmp(other)),
            (Self::Letter(own), Self::Letter(other)) => Some(own.cmp(other)),
            _ => None,
        }
    }
}

pub struct RevisedName {
    /// The words without the revision and the quantity.
    pub part: String,
    pub revision: Option<Revision>,
}

impl RevisedName {
    pub fn of(stem: &str) -> Self {
        let stem = fold(stem);
        let rest = file_name::quantity(&stem).ok().flatten().map_or_else(|| plain(&stem), |found| found.rest);
        let mut words: Vec<_> = rest.split(' ').map(String::from).collect();
        // The R5 of a name is as often a radius.
        let start = (1..words.len()).rfind(|&at| words[at] != "r" && version_length(&words[at..]) > 0);
        let own = start.map(|at| words.drain(at..at + version_length(&words[at..])).join(" "));
        Self { part: words.join(" "), revision: own.and_then(|own| Revision::parse(&own)) }
    }
}

/// How many of the first words are a version, such as `v 3`, `rev b` or `revb`.
pub fn version_length(words: &[String]) -> usize {
    match words {
        [mark, number, ..] if MARKS.contains(&mark.as_str()) && number.starts_with(|c: char| c.is_ascii_digit()) => 2,
        [mark, letter, ..] if mark.starts_with("rev") && MARKS.contains(&mark.as_str()) && letter.len() == 1 => 2,
        [word, ..] if word.starts_with("rev") && word.len() == 4 => 1,
        _ => 0,
    }
}
