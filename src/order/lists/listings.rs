//! Joins what the lists of a job order.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use itertools::Itertools;

use super::entry::{ListEntry, ListName};
use super::ordered::{Ordered, Reach};
use super::sizes::ListedRectangle;
use super::terms::Terms;
use crate::finding::{Code, Finding};
use crate::order::files::{InputFile, fold, original};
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
    /// One for each folder.
    pub reach: Vec<Reach>,
    /// What review.html shows of them.
    pub sections: Vec<review::Section>,
    /// For each drawing, the rows on which two lists differ.
    refused: HashMap<usize, Vec<ListEntry>>,
    /// Indices into `rectangles`.
    alike: HashMap<RectangleKey, Vec<usize>>,
}

/// Equal for rectangles of one name, size and material.
#[derive(Debug, PartialEq, Eq, Hash)]
struct RectangleKey {
    name: String,
    size: [u64; 2],
    material: (String, Option<u64>),
}

impl RectangleKey {
    fn of(rectangle: &ListedRectangle, entry: &ListEntry) -> Self {
        Self { name: rectangle.name.clone(), size: rectangle.size.map(f64::to_bits), material: entry.material.key() }
    }
}

/// The parts that a list has in common with an earlier one, in the same numbers.
#[derive(Default)]
struct Repeats {
    earlier: String,
    /// The name of the first.
    part: String,
    /// Whether the names or the folders of the two lists suggest that each is an order.
    may_be_two: bool,
    drawings: Vec<(usize, Vec<ListEntry>)>,
    rectangles: Vec<(ListedRectangle, ListEntry)>,
}

impl Lists {
    pub(super) fn new(drawings: usize, folders: usize) -> Self {
        Self { listings: vec![Listing::default(); drawings], reach: vec![Reach::Nothing; folders], ..Self::default() }
    }

    /// Two lists of one drawing are more often two copies of one order than two orders, so they add up only by an
    /// answer, or where they name different orders.
    pub(super) fn add(&mut self, ordered: Ordered, file: &InputFile, drawings: &[InputFile], inquiry: &mut Inquiry) {
        let mut new = BTreeMap::<usize, Vec<ListEntry>>::new();
        for (drawing, entry) in ordered.drawings {
            self.listings[drawing].is_answered |= entry.is_none();
            new.entry(drawing).or_default().extend(entry);
        }
        new.retain(|drawing, entries| {
            entries.retain(|entry| !self.refused.get(drawing).is_some_and(|refused| repeats_any(entry, refused)));
            !entries.is_empty()
        });
        let entries = new.values().flatten().chain(ordered.rectangles.iter().map(|(_, entry)| entry));
        let Some(list) = entries.filter_map(|entry| entry.list.clone()).next() else { return };
        let parts = new.len() + ordered.rectangles.len();
        let mut repeats = Repeats::default();
        for (drawing, entries) in new {
            let listed = &mut self.listings[drawing].entries;
            let (entries, fresh): (Vec<_>, Vec<_>) = entries.into_iter().partition(|entry| repeats_any(entry, listed));
            let earlier = listed.iter().filter(|entry| repeats_any(entry, &entries)).cloned().collect_vec();
            if earlier.is_empty() {
                listed.extend(fresh);
                continue;
            } else if agree(&earlier, &entries) {
                // Only one of the two may say whose the parts are, and when they are due.
                if let ([_], [later]) = (&earlier[..], &entries[..]) {
                    let twins = listed.iter_mut().filter(|entry| entry.may_repeat(later));
                    twins.for_each(|entry| entry.terms = entry.terms.clone().or(&later.terms));
                }
                let is_outside = |list: &Arc<ListName>| !drawings[drawing].name.starts_with(&list.place.prefix);
                repeats.may_be_two |= has_other_number(&earlier[0], &list)
                    || lies_elsewhere(&earlier[0], &list) && earlier[0].list.iter().chain([&list]).any(is_outside);
                repeats.earlier = earlier[0].list_name().into();
                repeats.part.clone_from(&drawings[drawing].name);
                repeats.drawings.push((drawing, entries));
            } else {
                self.settle_difference(drawing, &drawings[drawing], entries, inquiry);
            }
            self.listings[drawing].entries.extend(fresh);
        }
        self.add_rectangles(ordered.rectangles, file, drawings, &list, &mut repeats, inquiry);
        if repeats.earlier.is_empty() {
            return;
        }
        let message = format!("repeats parts of {}, such as {}, and they count once", repeats.earlier, repeats.part);
        // Worksheets of one workbook, or lists that differ elsewhere, may be two assemblies that share a part.
        if repeats.drawings.len() + repeats.rectangles.len() == parts
            && !repeats.may_be_two
            && !repeats.earlier.starts_with(&file.name)
        {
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
            repeats.rectangles.into_iter().for_each(|(rectangle, entry)| self.push_rectangle(file, rectangle, entry));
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
        let entries = &mut self.listings[drawing].entries;
        let earlier: Vec<_> = entries.extract_if(.., |entry| repeats_any(entry, &later)).collect();
        let [one, other] = [&earlier, &later].map(|entries| entries[0].list_name().to_owned());
        let refusal = file.finding(LISTS_DIFFER, format!("is in both {one} and {other}, and they differ"));
        let both = [earlier.clone(), later.clone()].concat();
        let [first, second, sum] = [&earlier, &later, &both]
            .map(|entries| summary(entries).values().fold(0, |sum: usize, count| sum.saturating_add(*count)));
        let offers = vec![
            offer(earlier, "earlier", format!("Cut {first} of {}, as {one} says", file.name)),
            offer(later, "later", format!("Cut {second} of {}, as {other} says", file.name)),
            offer(both.clone(), "added", format!("Cut {sum} of {}, for both lists", file.name)),
        ];
        let subject = format!("{first} in {one}, {second} in {other}");
        let chosen =
            inquiry.about(file, |asker| asker.refuse(refusal.with_cure("keep it in one list"), &subject, offers));
        self.listings[drawing].is_answered = true;
        match chosen {
            Some(entries) => self.listings[drawing].entries.extend(entries),
            None => self.refused.entry(drawing).or_default().extend(both),
        }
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
        let twin = |(rectangle, entry): &(ListedRectangle, ListEntry)| {
            let alike = self.alike.get(&RectangleKey::of(rectangle, entry))?;
            alike.iter().map(|&index| &self.rectangles[index].2).rfind(|other| entry.may_repeat(other))
        };
        if let Some((part, other)) =
            new.iter().find_map(|pair| Some((pair.0.name.clone(), twin(pair)?.list_name().to_owned())))
        {
            if new.iter().all(|pair| twin(pair).is_some_and(|twin| twin.quantity == pair.1.quantity)) {
                repeats.may_be_two |=
                    new.iter().filter_map(twin).any(|twin| lies_elsewhere(twin, list) || has_other_number(twin, list));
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
            self.alike.clear();
            for (file, rectangle, entry) in std::mem::take(&mut self.rectangles) {
                if Some(entry.list_name()) != dropped.as_deref() {
                    self.push_rectangle(&file, rectangle, entry);
                }
            }
            new.retain(|(_, entry)| Some(entry.list_name()) != dropped.as_deref());
        }
        new.into_iter().for_each(|(rectangle, entry)| self.push_rectangle(file, rectangle, entry));
    }

    fn push_rectangle(&mut self, file: &InputFile, rectangle: ListedRectangle, entry: ListEntry) {
        self.alike.entry(RectangleKey::of(&rectangle, &entry)).or_default().push(self.rectangles.len());
        self.rectangles.push((file.clone(), rectangle, entry));
    }
}

fn lies_elsewhere(entry: &ListEntry, list: &ListName) -> bool {
    entry.list.as_ref().is_some_and(|own| own.place != list.place)
}

/// `1007.csv` and `1008.csv` may be two orders, but `order.csv` and `order (2).csv` are one.
fn has_other_number(entry: &ListEntry, list: &ListName) -> bool {
    let number = |list: &ListName| original(&list.stem).stem.replace(|c: char| !c.is_ascii_digit(), "");
    let numbers = entry.list.as_ref().map(|own| [number(own), number(list)]);
    numbers.is_some_and(|[one, other]| one != other && !one.is_empty() && !other.is_empty())
}

fn repeats_any(entry: &ListEntry, others: &[ListEntry]) -> bool {
    others.iter().any(|other| entry.may_repeat(other))
}

/// Orders and due dates are compared where both lists give them.
fn agree(one: &[ListEntry], other: &[ListEntry]) -> bool {
    let agree_by = |term: fn(&Terms) -> Option<String>| {
        let sums = |entries: &[ListEntry]| {
            let count = |entry: &ListEntry| Some((term(&entry.terms)?, entry.quantity.unwrap_or(1)));
            let counts: Vec<_> = entries.iter().map(count).collect::<Option<_>>()?;
            Some(counts.into_iter().into_grouping_map().reduce(|sum, _, count| sum.saturating_add(count)))
        };
        sums(one).zip(sums(other)).is_none_or(|(one, other)| one == other)
    };
    summary(one) == summary(other)
        && agree_by(|terms| terms.order.as_deref().map(fold))
        && agree_by(|terms| terms.due.map(|due| due.to_string()))
}

/// How many of each material, whatever the order of the rows and however they are split.
fn summary(entries: &[ListEntry]) -> BTreeMap<impl Ord + use<>, usize> {
    let mut sums = BTreeMap::new();
    for entry in entries {
        let sum: &mut usize = sums
            .entry((entry.material.key(), format!("{:?}", (&entry.rotations, entry.grain, entry.garment_key()))))
            .or_default();
        *sum = sum.saturating_add(entry.quantity.unwrap_or(1));
    }
    sums
}
