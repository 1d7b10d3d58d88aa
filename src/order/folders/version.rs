//! Folders whose names make them versions of one order: `Rev A` and `Rev B`, or `1007 old` and `1007`.

use std::collections::HashMap;

use itertools::Itertools;

use crate::order::clues::{is_in, unaccented};
use crate::order::file_name::plain;
use crate::order::files::{folder_of, own_name};
use crate::order::revision::{Revision, version_length};

const OUTDATED: &str = "old older obsolete superseded superceded previous outdated backup archive archived alt veraltet \
    archiv ancien vecchio antiguo oud";
/// A larger number, as in `V1007`, is that of an order.
const LAST_REVISION: u64 = 99;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Age {
    Outdated,
    Unmarked,
    Revised(Vec<u64>),
}

pub struct Version<'a> {
    prefix: &'a str,
    /// The folder's name without the marks of its age.
    order: String,
    age: Age,
}

impl<'a> Version<'a> {
    /// For each folder, those that may replace it, the latest first. One whose name is only a mark, such as `superseded`,
    /// may also be replaced by the folder round it.
    pub fn successors(prefixes: impl Iterator<Item = &'a str>) -> HashMap<&'a str, Vec<&'a str>> {
        let orders = prefixes.map(Self::of).into_group_map_by(|own| (folder_of(own.prefix), own.order.clone()));
        let mut successors = HashMap::new();
        for ((outer, order), versions) in orders {
            for own in &versions {
                let later = versions.iter().filter(|other| other.age > own.age).sorted_by_key(|other| &other.age).rev();
                let later = later.map(|other| other.prefix).chain(order.is_empty().then_some(outer));
                successors.insert(own.prefix, later.collect());
            }
        }
        successors
    }

    fn of(prefix: &'a str) -> Self {
        let mut words = plain(&unaccented(own_name(prefix))).split(' ').map(String::from).collect_vec();
        let revision = |at: usize| {
            let span = at..at + version_length(&words[at..]);
            let steps = match Revision::parse(&words[span.clone()].join(" "))? {
                Revision::Number(steps) => Some(steps).filter(|steps| steps[0] <= LAST_REVISION)?,
                Revision::Letter(letter) => vec![letter.into()],
            };
            Some((span, steps))
        };
        // The R5 of a name is as often a radius.
        let mut age = match (0..words.len()).rev().filter(|&at| words[at] != "r").find_map(revision) {
            Some((span, steps)) => {
                words.drain(span);
                Age::Revised(steps)
            }
            None => Age::Unmarked,
        };
        if words.extract_if(.., |word| is_in(word, OUTDATED)).count() > 0 {
            age = Age::Outdated;
        }
        Self { prefix, order: words.join(" "), age }
    }
}
