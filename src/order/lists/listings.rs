//! Joins what the lists of a job order.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::entry::{ListEntry, ListName};
use super::ordered::{Ordered, Reach};
use super::sizes::ListedRectangle;
use crate::finding::{Code, Finding};
use crate::order::files::InputFile;
use crate::order::inquiry::{Inquiry, digest, offer};
use crate::review;

const LISTS_DIFFER: Code = Code::error("lists-differ");
const LISTS_OVERLAP: Code = Code::doubt("lists-overlap");
const LIST_TWICE: Code = Code::note("list-twice");

/// What the lists say of one drawing.
#[derive(Clone, Debug, Default)]
pub struct Listing {
    pub entries: Vec<ListEntry>,
    /// A row that may mean this drawing was refused or left out, and a finding says so.
    pub is_answered: bool,
}

/// What all the lists of a job order.
#[derive(Debug, Default)]
pub struct Lists {
    /// One for each drawing.
    pub listings: Vec<Listing>,
    /// Each with the file that it stands in.
    pub rectangles: Vec<(InputFile, ListedRectangle, ListEntry)>,
    pub reach: Reach,
    /// What review.html shows of them.
    pub sections: Vec<review::Section>,
    /// The drawings on which two lists differ.
    refused: HashSet<usize>,
}

/// The parts that a list has in common with an earlier one, in the same numbers.
struct Repeats {
    earlier: String,
    /// The name of the first.
    part: String,
    drawings: Vec<(usize, Vec<ListEntry>)>,
    rectangles: Vec<(ListedRectangle, ListEntry)>,
}

impl Lists {
    pub(super) fn new(drawings: usize) -> Self {
        Self { listings: vec![Listing::default(); drawings], ..Self::default() }
    }

    /// Two lists of one drawing are more often two copies of one order than two orders, so they add up only by an answer.
    pub(super) fn add(&mut self, ordered: Ordered, file: &InputFile, drawings: &[InputFile], inquiry: &mut Inquiry) {
        self.reach = self.reach.max(ordered.reach);
        let mut new = BTreeMap::<usize, Vec<ListEntry>>::new();
        for (drawing, entry) in ordered.drawings {
            self.listings[drawing].is_answered |= entry.is_none();
            new.entry(drawing).or_default().extend(entry);
        }
        new.retain(|drawing, entries| !entries.is_empty() && !self.refused.contains(drawing));
        let entries = new.values().flatten().chain(ordered.rectangles.iter().map(|(_, entry)| entry));
        let Some(list) = entries.filter_map(|entry| entry.list.clone()).next() else { return };
        let parts = new.len() + ordered.rectangles.len();
        let mut repeats =
            Repeats { earlier: String::new(), part: String::new(), drawings: Vec::new(), rectangles: Vec::new() };
        for (drawing, entries) in new {
            let earlier = &self.listings[drawing].entries;
            if earlier.is_empty() {
                self.listings[drawing].entries = entries;
            } else if summary(earlier) == summary(&entries) {
                repeats.earlier = earlier[0].list_name().into();
                repeats.part.clone_from(&drawings[drawing].name);
                repeats.drawings.push((drawing, entries));
            } else {
                self.settle_difference(drawing, &drawings[drawing], entries, inquiry);
            }
        }
        self.add_rectangles(ordered.rectangles, file, drawings, &list, &mut repeats, inquiry);
        if repeats.earlier.is_empty() {
            return;
        }
        let message = format!("repeats parts of {}, such as {}, and they count once", repeats.earlier, repeats.part);
        // Worksheets of one workbook, or lists that differ elsewhere, may be two assemblies that share a part.
        if repeats.drawings.len() + repeats.rectangles.len() == parts && !repeats.earlier.starts_with(&file.name) {
            return inquiry.findings.push(Finding::new(LIST_TWICE, message).in_file(&list.name));
        }
        let doubt =
            Finding::new(LISTS_OVERLAP, message).with_cure("if they add up, put them in one list").in_file(&list.name);
        let once = offer(false, "once", "Count the parts of both lists once");
        let added = offer(true, "added", "Add the two lists up");
        let rows = self.digest(&repeats.rectangles, drawings);
        let subject = format!("{} and {}: {} ({rows})", repeats.earlier, list.name, repeats.part);
        if inquiry.about_content(list.content, &list.name, |asker| asker.choose(doubt, &subject, once, [added])) {
            repeats.drawings.into_iter().for_each(|(drawing, entries)| self.listings[drawing].entries.extend(entries));
            self.rectangles
                .extend(repeats.rectangles.into_iter().map(|(rectangle, entry)| (file.clone(), rectangle, entry)));
        }
    }

    /// Of all that is ordered so far and of `new`, so that an answer about two lists reaches no later ones of their names.
    fn digest(&self, new: &[(ListedRectangle, ListEntry)], drawings: &[InputFile]) -> String {
        let count = |entry: &ListEntry| format!("{} {}", entry.quantity.unwrap_or(1), entry.material.key().0);
        let earlier = self.rectangles.iter().map(|(_, rectangle, entry)| (rectangle, entry));
        let rectangles = earlier.chain(new.iter().map(|(rectangle, entry)| (rectangle, entry)));
        let rectangles = rectangles.map(|(ListedRectangle { name, size: [length, width] }, entry)| {
            format!("{name} {length} {width} {}", count(entry))
        });
        let drawn = self.listings.iter().zip(drawings).flat_map(|(listing, drawing)| {
            listing.entries.iter().map(move |entry| format!("{} {}", drawing.name, count(entry)))
        });
        digest(rectangles.chain(drawn))
    }

    fn settle_difference(&mut self, drawing: usize, file: &InputFile, later: Vec<ListEntry>, inquiry: &mut Inquiry) {
        let earlier = std::mem::take(&mut self.listings[drawing].entries);
        let [one, other] = [&earlier, &later].map(|entries| entries[0].list_name().to_owned());
        let refusal = file.finding(LISTS_DIFFER, format!("is in both {one} and {other}, and they differ"));
        let both = [earlier.clone(), later.clone()].concat();
        let [first, second, sum] = [&earlier, &later, &both]
            .map(|entries| summary(entries).values().fold(0, |sum: usize, count| sum.saturating_add(*count)));
        let offers = vec![
            offer(earlier, "earlier", format!("Cut {first} of {}, as {one} says", file.name)),
            offer(later, "later", format!("Cut {second} of {}, as {other} says", file.name)),
            offer(both, "added", format!("Cut {sum} of {}, for both lists", file.name)),
        ];
        let subject = format!("{first} in {one}, {second} in {other}");
        let chosen =
            inquiry.about(file, |asker| asker.refuse(refusal.with_cure("keep it in one list"), &subject, offers));
        self.refused.extend(chosen.is_none().then_some(drawing));
        self.listings[drawing] = Listing { entries: chosen.unwrap_or_default(), is_answered: true };
    }

    /// Cut lists add up, unless all the rectangles of one are in another.
    fn add_rectangles(
        &mut self,
        mut new: Vec<(ListedRectangle, ListEntry)>,
        file: &InputFile,
        drawings: &[InputFile],
        list: &ListName,
        repeats: &mut Repeats,
        inquiry: &mut Inquiry,
    ) {
        let key = |rectangle: &ListedRectangle, entry: &ListEntry| {
            (rectangle.name.clone(), rectangle.size.map(f64::to_bits), entry.material.key())
        };
        let earlier: HashMap<_, _> =
            self.rectangles.iter().map(|(_, rectangle, entry)| (key(rectangle, entry), entry)).collect();
        let twin = |(rectangle, entry): &(ListedRectangle, ListEntry)| earlier.get(&key(rectangle, entry));
        if let Some((part, other)) =
            new.iter().find_map(|pair| Some((pair.0.name.clone(), twin(pair)?.list_name().to_owned())))
        {
            if new.iter().all(|pair| twin(pair).is_some_and(|twin| twin.quantity == pair.1.quantity)) {
                repeats.earlier = other;
                repeats.part = part;
                repeats.rectangles = new;
                return;
            }
            let doubt = Finding::new(
                LISTS_OVERLAP,
                format!("has parts of {other}, such as {part}, and both lists were counted"),
            );
            let doubt = doubt.with_cure("if one replaces the other, remove it").in_file(&list.name);
            let added = offer(None, "added", "Add the two lists up");
            let only = |kept: &str, dropped: &str| {
                offer(Some(dropped.to_owned()), kept, format!("Cut {kept}, and not {dropped}"))
            };
            let others = [only(&list.name, &other), only(&other, &list.name)];
            let subject = format!("{other} and {}: {part} ({})", list.name, self.digest(&new, drawings));
            let dropped =
                inquiry.about_content(list.content, &list.name, |asker| asker.choose(doubt, &subject, added, others));
            self.rectangles.retain(|(.., entry)| Some(entry.list_name()) != dropped.as_deref());
            new.retain(|(_, entry)| Some(entry.list_name()) != dropped.as_deref());
        }
        self.rectangles.extend(new.into_iter().map(|(rectangle, entry)| (file.clone(), rectangle, entry)));
    }
}

/// How many of each material, whatever the order of the rows and however they are split.
fn summary(entries: &[ListEntry]) -> BTreeMap<impl Ord + use<>, usize> {
    let mut sums = BTreeMap::new();
    for entry in entries {
        let sum: &mut usize =
            sums.entry((entry.material.key(), format!("{:?}", (&entry.rotations, entry.grain)))).or_default();
        *sum = sum.saturating_add(entry.quantity.unwrap_or(1));
    }
    sums
}
