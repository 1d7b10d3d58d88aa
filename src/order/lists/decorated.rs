//! Finds a part's name within what an exporter made of it, such as `Frame - Flat pattern of Base v3`.

use std::collections::{HashMap, HashSet};

use crate::order::clues::Clues;
use crate::order::file_name::{self, plain};
use crate::order::files::{InputFile, fold, original};
use crate::order::revision::version_length;

/// What exporters put before or after a part's name.
const ADDED: &str = "flat pattern flatpattern of sheet metal default defaultsm sm unfold unfolded face export dxf cut \
                     abwicklung von standard déplié état de chapa desplegada sviluppo развертка 展开 展開";
/// A word that more drawings share than this tells none of them apart.
const MOST_CANDIDATES: usize = 500;

/// A drawing whose name holds a row's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Candidate {
    pub drawing: usize,
    /// The rest of its name is only what exporters add.
    pub is_sure: bool,
}

struct DrawingName {
    words: Vec<String>,
    /// The words that follow a spaced dash or a like mark, which sets an assembly's name apart.
    breaks: Vec<usize>,
}

pub struct Decorated {
    names: Vec<DrawingName>,
    by_word: HashMap<String, Vec<usize>>,
    /// How many names start with these words.
    starts: HashMap<Vec<String>, usize>,
}

impl Decorated {
    pub fn new(drawings: &[InputFile]) -> Self {
        let mut index = Self { names: Vec::new(), by_word: HashMap::new(), starts: HashMap::new() };
        let stems: HashSet<_> = drawings.iter().map(|drawing| fold(&drawing.stem())).collect();
        for (position, drawing) in drawings.iter().enumerate() {
            let (stem, mut name) = (fold(&drawing.stem()), DrawingName { words: Vec::new(), breaks: Vec::new() });
            // A copy must not make its original's name ambiguous.
            let is_copy = Some(original(&stem).stem).is_some_and(|first| first != stem && stems.contains(&first));
            for piece in stem.replace(" - ", "^").replace("__", "^").split(['^', '@', '–']).filter(|_| !is_copy) {
                name.breaks.push(name.words.len());
                name.words.extend(split(&without_quantity(piece)));
            }
            // `Frame_Base` is Base of Frame, but `5-100-01` is a number of its own.
            let is_joined = |pair: &[String]| {
                ['_', '-'].iter().any(|mark| {
                    stem.contains(&format!("{}{mark}{}", pair[0], pair[1]))
                        && (*mark == '_' || pair.iter().any(|word| word.parse::<f64>().is_err()))
                })
            };
            name.breaks.extend(name.words.windows(2).zip(1..).filter(|(pair, _)| is_joined(pair)).map(|(_, at)| at));
            for word in HashSet::<_>::from_iter(&name.words) {
                index.by_word.entry(word.clone()).or_default().push(position);
            }
            for end in 1..name.words.len() {
                *index.starts.entry(name.words[..end].to_vec()).or_default() += 1;
            }
            index.names.push(name);
        }
        index
    }

    /// `context` has the words of the row's other cells and of its assemblies, which may stand in the name too.
    pub fn find(&self, written: &str, context: &HashSet<String>) -> Vec<Candidate> {
        // CAD programs number the occurrences of a part: `Base:1`, `Base<2>`, `Base#3`. `Base^Frame` is one within Frame.
        let written = fold(written);
        let whole = split(&plain(written.split([':', '<', '#', '^']).next().unwrap_or_default()));
        let (wanted, version) = whole.split_at(
            (1..whole.len()).find(|&at| version_length(&whole[at..]) == whole.len() - at).unwrap_or(whole.len()),
        );
        let rarest = wanted
            .iter()
            .map(|word| self.by_word.get(word).map_or(&[][..], Vec::as_slice))
            .min_by_key(|found| found.len());
        let candidate = |&drawing: &usize| {
            let name = &self.names[drawing];
            let places = name.words.windows(wanted.len()).enumerate().filter(|(_, run)| *run == wanted);
            let is_sure = |(at, _)| {
                let (before, after) = (&name.words[..at], &name.words[at + wanted.len()..]);
                let is_other_version = !version.is_empty()
                    && (0..after.len()).any(|at| version_length(&after[at..]) > 0 && !after[at..].starts_with(version));
                let ends_prefix = |end| end == 0 || name.breaks.contains(&end) || self.is_shared(&before[..end]);
                (0..=at).any(|end| ends_prefix(end) && is_added(&before[end..], context))
                    && is_added(after, context)
                    && !is_other_version
            };
            Some(Candidate { drawing, is_sure: places.map(is_sure).max()? })
        };
        rarest.filter(|found| found.len() <= MOST_CANDIDATES).unwrap_or_default().iter().filter_map(candidate).collect()
    }

    /// Whether most drawings, and at least two, start so.
    fn is_shared(&self, start: &[String]) -> bool {
        self.starts.get(start).is_some_and(|&count| count > 1 && 2 * count > self.names.len())
    }
}

fn split(words: &str) -> Vec<String> {
    words.split_whitespace().map(String::from).collect()
}

fn without_quantity(name: &str) -> String {
    file_name::quantity(name).ok().flatten().filter(|found| !found.is_doubtful).map_or(plain(name), |found| found.rest)
}

/// Whether the words say nothing about which part it is.
fn is_added(mut words: &[String], context: &HashSet<String>) -> bool {
    while let Some(word) = words.first() {
        let is_known = context.contains(word) || ADDED.split(' ').any(|added| added == word);
        let is_thickness = !Clues::of(&words[..words.len().min(2)].join(" ")).thicknesses.is_empty() && words.len() > 1;
        match version_length(words).max(2 * usize::from(is_thickness)).max(is_known.into()) {
            0 => return false,
            length => words = &words[length..],
        }
    }
    true
}
