//! Which blocks of a file are pattern pieces, and in which sizes, counts and fabrics they are cut.

use std::collections::{BTreeSet, HashMap};
use std::slice;

use itertools::Itertools;
use kurbo::Affine;

use super::grading;
use super::piece::{BOUNDARY, DrawnPiece, GRAIN_LINE, MATCHING_LINES, MIRROR_LINE, is_standard_layer};
use crate::finding::{Code, Finding};
use crate::formats::ReadOptions;
use crate::formats::cad::expand::Expander;
use crate::formats::cad::{CadBlock, Document, Entity, EntityKind, key};
use crate::geometry::Pose;
use crate::parts::{PatternPiece, Piece, UnsupportedLay, find_size, letter_size_rank};

const SIZE_UNKNOWN: Code = Code::error("size-unknown");
const PIECE_QUANTITY: Code = Code::error("piece-quantity-unreadable");
const PIECE_NOT_IN_SIZE: Code = Code::doubt("piece-not-in-size");
const COUNT_IN_LABEL: Code = Code::doubt("count-in-label");
pub const SEVERAL_FABRICS: Code = Code::doubt("several-fabrics");
const SIZES_IGNORED: Code = Code::note("sizes-ignored");
const SAMPLE_SIZE: Code = Code::note("sample-size-taken");
const PATTERN_BY_LAYERS: Code = Code::note("pattern-by-layers");

/// More copies of one piece than any garment has.
const MOST_COPIES: usize = 10_000;

/// The `Name: value` texts among some entities, by [`key`].
struct Facts(HashMap<String, String>);

/// One piece in one size.
struct Entry<'a> {
    block: &'a CadBlock,
    facts: Facts,
}

/// A piece of the garment of one size.
struct SizedEntry<'s, 'a> {
    entry: &'s Entry<'a>,
    size: Option<&'s str>,
}

pub struct GarmentPattern<'a> {
    document: &'a Document,
    facts: Facts,
    entries: Vec<Entry<'a>>,
    has_keywords: bool,
}

impl Facts {
    fn new(entities: &[Entity]) -> Self {
        let facts = texts(entities).filter_map(|text| text.split_once(':'));
        Self(facts.map(|(name, value)| (key(name), value.trim().to_owned())).collect())
    }

    fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str).filter(|value| !value.is_empty())
    }
}

impl Entry<'_> {
    fn name(&self) -> &str {
        self.facts.get("PIECE NAME").unwrap_or(&self.block.name)
    }

    fn size(&self) -> Option<String> {
        self.facts.get("SIZE").map(key)
    }

    fn quantity(&self) -> Option<&str> {
        self.facts.get("QUANTITY")
    }

    fn fabric(&self) -> Option<&str> {
        self.facts.get("FABRIC").or(self.facts.get("MATERIAL"))
    }

    /// A half piece with a mirror line is unfolded, and so needs no folded fabric.
    fn unsupported_lay(&self) -> Option<UnsupportedLay> {
        let has_line_on = |layer: &str| {
            let is_line = |entity: &Entity| matches!(entity.shape, EntityKind::Curves(_));
            self.block.entities.iter().any(|entity| &*entity.own_style.layer == layer && is_line(entity))
        };
        let is_folded = self.facts.get("FOLD").is_some_and(|answer| key(answer).starts_with('Y'));
        let labels = texts(&self.block.entities).filter(|text| !key(text).starts_with("PIECE NAME"));
        let named = labels.filter_map(UnsupportedLay::named_in);
        let lined = MATCHING_LINES.into_iter().any(has_line_on).then_some(UnsupportedLay::Matched);
        let mut asked = named.chain(lined).chain(is_folded.then_some(UnsupportedLay::Folded));
        asked.find(|lay| *lay != UnsupportedLay::Folded || !has_line_on(MIRROR_LINE))
    }

    /// A label such as "Cut 2" or "cut 1 pair", which asks for more than one copy.
    fn count_in_label(&self) -> Option<&str> {
        texts(&self.block.entities).find(|text| {
            let text = key(text);
            let count = text.split_once("CUT").map(|(_, rest)| rest.trim_start_matches([' ', ':', 'X']));
            count.is_some_and(|count| count.starts_with(|digit| ('2'..='9').contains(&digit)) || count.contains("PAIR"))
        })
    }
}

impl<'a> GarmentPattern<'a> {
    /// Other drawings have a layer 1 too. So a pattern must name a piece or its style, or else keep strictly to the
    /// standard: nothing but pieces, only its numbered layers, and a grain line.
    pub fn find(document: &'a Document) -> Option<Self> {
        let is_boundary =
            |entity: &Entity| &*entity.own_style.layer == BOUNDARY && matches!(entity.shape, EntityKind::Curves(_));
        let blocks = document.blocks.values().filter(|block| block.entities.iter().any(is_boundary));
        let mut entries: Vec<_> = blocks.map(|block| Entry { block, facts: Facts::new(&block.entities) }).collect();
        entries.sort_by_key(|entry| &entry.block.name);
        let facts = Facts::new(&document.model);
        let has_keywords = entries.iter().any(|entry| entry.facts.get("PIECE NAME").is_some())
            || ["STYLE NAME", "SAMPLE SIZE"].iter().any(|name| facts.get(name).is_some());
        let in_blocks = || entries.iter().flat_map(|entry| &entry.block.entities);
        let is_piece =
            |name: &str| document.blocks.get(&key(name)).is_some_and(|block| block.entities.iter().any(is_boundary));
        let is_standard = document.model.iter().all(|entity| match &entity.shape {
            EntityKind::Insert(insert) => is_piece(&insert.block),
            other => matches!(other, EntityKind::Text(..)),
        }) && in_blocks()
            .all(|entity| is_standard_layer(&entity.own_style.layer) || matches!(entity.shape, EntityKind::Text(..)))
            && entries
                .iter()
                .all(|entry| entry.block.entities.iter().filter(|entity| is_grain_line(entity)).count() <= 1)
            && in_blocks().any(is_grain_line);
        (!entries.is_empty() && (has_keywords || is_standard)).then_some(Self {
            document,
            facts,
            entries,
            has_keywords,
        })
    }

    /// `map` leads to the job's coordinates.
    pub fn pieces(
        &self,
        expander: &mut Expander<'a>,
        map: Affine,
        options: &ReadOptions,
    ) -> Result<Vec<Piece>, Finding> {
        let (inserts, tolerance) = (self.inserts(expander), options.input.join_tolerance(options.unit));
        let placements = |entry: &Entry<'a>| match inserts.get(&key(&entry.block.name)) {
            Some(inserts) => inserts.iter().map(|insert| slice::from_ref(*insert)).collect(),
            None => vec![&entry.block.entities[..]],
        };
        // Graded sizes hold little more than their lines, and leave the rest to the sample size.
        let sample_size = self.facts.get("SAMPLE SIZE").map(key);
        let samples = self.entries.iter().filter(|entry| entry.size() == sample_size);
        let samples: HashMap<_, _> = samples.map(|entry| (entry.name(), entry)).collect();
        let quantities: HashMap<_, _> =
            self.entries.iter().filter_map(|entry| Some((entry.name(), entry.quantity()?))).collect();
        let fabrics: HashMap<_, _> =
            self.entries.iter().filter_map(|entry| Some((entry.name(), entry.fabric()?))).collect();

        let mut pieces = Vec::new();
        let sizes = self.sizes(options, &mut expander.findings)?;
        let is_sample_size = options.input.sizes.is_empty() && self.drawn_sizes().len() > 1;
        for SizedEntry { entry, size } in self.chosen(&sizes, &mut expander.findings) {
            let name = match size.filter(|_| !options.input.sizes.is_empty()) {
                Some(size) => format!("{} {size}", entry.name()),
                None => entry.name().to_owned(),
            };
            let quantity = entry.quantity().or(quantities.get(entry.name()).copied());
            let [right, left] = quantity.map_or(Ok([1, 0]), |text| right_and_left(text, &name))?;
            if let Some(label) = entry.count_in_label().filter(|_| quantity.is_none()) {
                let doubt =
                    Finding::new(COUNT_IN_LABEL, format!("piece {name} is labelled \"{label}\", but is cut once"));
                expander
                    .findings
                    .push(doubt.with_cure("give it a text such as \"Quantity: 2\", or \"Quantity: 1,1\" for a pair"));
            }
            let sample = samples.get(entry.name()).copied();
            if let Some(lay) = entry.unsupported_lay().or_else(|| sample?.unsupported_lay()) {
                expander.findings.push(lay.doubt(&format!("piece {}", entry.name())));
            }
            let garment = Some(PatternPiece {
                style: self.facts.get("STYLE NAME").map(String::from),
                size: size.map(String::from),
                is_sample_size,
                fabric: entry.fabric().or(fabrics.get(entry.name()).copied()).map(String::from),
            });
            for entities in placements(entry) {
                let mut drawn = DrawnPiece::new(entities, map, expander, tolerance)?;
                if let Some(sample) = sample.filter(|sample| sample.size() != entry.size()) {
                    let sample = DrawnPiece::new(placements(sample)[0], map, expander, tolerance)?;
                    expander.findings.extend(grading::carry_over(&sample, &mut drawn, &name));
                }
                // What holds for a piece in every size is said once, since equal findings are merged.
                let piece = Piece { garment: garment.clone(), ..drawn.finish(entry.name(), expander, options.unit) };
                if right + left == 0 {
                    expander.skipped.add(format!("piece {name} of quantity 0"));
                }
                let mirrored = (left > 0).then(|| Piece {
                    name: Some(format!("{name} mirrored")),
                    quantity: left,
                    // It is mirrored about the grain line.
                    pose: Pose { mirrored: true, rotation: 180.0 - piece.pose.rotation, ..piece.pose },
                    ..piece.clone()
                });
                pieces.extend((right > 0).then(|| Piece { name: Some(name.clone()), quantity: right, ..piece }));
                pieces.extend(mirrored);
            }
        }
        let fabrics = Vec::from_iter(BTreeSet::from_iter(
            pieces.iter().filter_map(|piece| piece.garment.as_ref()?.fabric.as_deref()),
        ));
        if fabrics.len() > 1 {
            let mixed =
                Finding::new(SEVERAL_FABRICS, format!("the pieces are of several fabrics ({})", fabrics.join(", ")));
            expander.findings.push(mixed.with_cure("cut each fabric from its own stock"));
        }
        if !self.has_keywords {
            expander
                .findings
                .push(Finding::new(PATTERN_BY_LAYERS, "read as a garment pattern, going by its numbered layers"));
        }
        Ok(pieces)
    }

    /// The pieces of the `sizes` to cut. A piece that names no size is cut for each of them.
    fn chosen<'s>(&'s self, sizes: &[&'s str], findings: &mut Vec<Finding>) -> Vec<SizedEntry<'s, 'a>> {
        if sizes.is_empty() {
            return self.entries.iter().map(|entry| SizedEntry { entry, size: None }).collect();
        }
        let pairs = self.entries.iter().cartesian_product(sizes);
        let pairs = pairs.filter(|(entry, size)| entry.size().is_none_or(|own| own == key(size)));
        let chosen = Vec::from_iter(pairs.map(|(entry, &size)| SizedEntry { entry, size: Some(size) }));
        let found: BTreeSet<_> = chosen.iter().map(|sized| (sized.entry.name(), sized.size)).collect();
        for (name, &size) in self.entries.iter().map(Entry::name).unique().cartesian_product(sizes) {
            if !found.contains(&(name, Some(size))) {
                let left_out = format!("piece {name} is left out, because it is not drawn in size {size}");
                findings.push(Finding::new(PIECE_NOT_IN_SIZE, left_out));
            }
        }
        chosen
    }

    /// The millimetres in the unit that the `Units:` text names.
    pub fn unit(&self) -> Option<f64> {
        match self.facts.get("UNITS").map(key).as_deref() {
            Some("METRIC" | "MM") => Some(1.0),
            Some("CM") => Some(10.0),
            Some("ENGLISH" | "IMPERIAL" | "INCH" | "INCHES") => Some(25.4),
            _ => None,
        }
    }

    /// As the pattern spells them, from the smallest to the largest.
    fn drawn_sizes(&self) -> Vec<&str> {
        let sizes = self.entries.iter().filter_map(|entry| entry.facts.get("SIZE")).unique_by(|size| key(size));
        sizes.sorted_by_key(|size| (size.parse::<u32>().ok(), letter_size_rank(size), key(size))).collect()
    }

    /// The sizes to cut. There are none if the pattern names none.
    fn sizes(&self, options: &ReadOptions, findings: &mut Vec<Finding>) -> Result<Vec<&str>, Finding> {
        let (drawn, wanted) = (self.drawn_sizes(), &options.input.sizes);
        let list = drawn.join(", ");
        let refusal = |fault: String| {
            Finding::new(SIZE_UNKNOWN, fault).with_cure(format!("in the list or in input.sizes, choose among: {list}"))
        };
        let find = |size: &str| find_size(size, drawn.iter().copied());
        let missing = wanted.iter().filter(|size| find(size).is_none()).unique().join(", ");
        if drawn.is_empty() && !wanted.is_empty() {
            findings.push(Finding::new(SIZES_IGNORED, "the pattern names no sizes, so it is cut as it is drawn"));
            return Ok(drawn);
        } else if !missing.is_empty() {
            return Err(refusal(format!("has no size {missing}")));
        } else if !wanted.is_empty() {
            return Ok(wanted.iter().filter_map(|size| find(size)).unique().collect());
        } else if drawn.len() <= 1 {
            return Ok(drawn);
        }
        let sample = self.facts.get("SAMPLE SIZE").and_then(find);
        let sample = sample.ok_or_else(|| refusal("has several sizes and does not say which is the sample".into()))?;
        let taken = Finding::new(SAMPLE_SIZE, format!("took the sample size {sample}"));
        findings.push(taken.with_cure(format!("a list's Size column, or input.sizes, chooses among {list}")));
        Ok(vec![sample])
    }

    /// The inserts of each piece's block. Whatever else is drawn belongs to no piece.
    fn inserts(&self, expander: &mut Expander) -> HashMap<String, Vec<&'a Entity>> {
        let blocks: BTreeSet<_> = self.entries.iter().map(|entry| key(&entry.block.name)).collect();
        let mut inserts = HashMap::<_, Vec<_>>::new();
        for entity in &self.document.model {
            match &entity.shape {
                EntityKind::Insert(insert) if blocks.contains(&key(&insert.block)) => {
                    inserts.entry(key(&insert.block)).or_default().push(entity);
                }
                EntityKind::Insert(insert) => {
                    expander.skipped.add(format!("INSERT of {} (no boundary on layer 1)", insert.block))
                }
                EntityKind::Text(..) => {}
                _ => expander.skipped.add("outside any pattern piece"),
            }
        }
        inserts
    }
}

fn texts(entities: &[Entity]) -> impl Iterator<Item = &str> {
    let lines = entities.iter().flat_map(|entity| match &entity.shape {
        EntityKind::Text(lines, _) => &lines[..],
        _ => &[],
    });
    lines.map(|line| &*line.content)
}

fn is_grain_line(entity: &Entity) -> bool {
    &*entity.own_style.layer == GRAIN_LINE
        && matches!(&entity.shape, EntityKind::Curves(line) if line.chains[0].len() == 1)
}

/// `2` or `1,1`: how many as drawn, and how many mirrored.
fn right_and_left(text: &str, piece: &str) -> Result<[usize; 2], Finding> {
    let count = |count: &str| count.trim().parse().ok().filter(|count| *count <= MOST_COPIES);
    let (right, left) = text.split_once(',').unwrap_or((text, "0"));
    count(right).zip(count(left)).map(<[usize; 2]>::from).ok_or_else(|| {
        Finding::new(PIECE_QUANTITY, format!("piece {piece} has the quantity \"{text}\""))
            .with_cure(format!("write counts up to {MOST_COPIES}, as in 2 or 1,1"))
    })
}
