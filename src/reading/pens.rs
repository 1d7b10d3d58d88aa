//! Proposals that say which of a drawing's pens is the cut.

use std::collections::HashMap;

use indexmap::IndexMap;

use crate::decision::{Ledger, Proposal};
use crate::parts::answered::ROLE;
use crate::parts::{self, ColourChoice, Drawing, InputSettings, Pen};

/// Of a drawing with more colours or layers than this, those with the longest lines are proposed.
const MOST_GROUPS: usize = 6;

/// The pens of a drawing, from the one with the longest lines.
pub(super) struct Pens(Vec<UsedPen>);

struct UsedPen {
    pen: Pen,
    length: f64,
    /// The format, the settings or its layer's name say what it is for.
    is_named: bool,
}

/// The pens of one colour or one layer, or one pen alone.
struct Group<'a> {
    words: String,
    pens: Vec<&'a UsedPen>,
}

impl Pens {
    pub fn of(drawing: &Drawing, file_unit: f64, settings: &InputSettings) -> Self {
        let mut used = HashMap::new();
        for curve in drawing.pieces.iter().flat_map(|piece| &piece.curves).filter(|curve| curve.path.vertices.len() > 1)
        {
            let entry = used.entry(Pen::of(curve, file_unit)).or_insert_with_key(|pen| UsedPen {
                pen: pen.clone(),
                length: 0.0,
                is_named: parts::names_a_role(&curve.style.layer, settings),
            });
            entry.length += curve.path.length();
            entry.is_named |= curve.role.is_some();
        }
        let mut pens: Vec<_> = used.into_values().collect();
        pens.sort_by_cached_key(|used| {
            (std::cmp::Reverse((used.length / file_unit).round() as u64), used.pen.subject().name)
        });
        Self(pens)
    }

    pub fn on_layer(&self, layer: &str) -> impl Iterator<Item = &Pen> {
        self.0.iter().map(|used| &used.pen).filter(move |pen| *pen.style.layer == *layer)
    }

    /// For each colour, layer and pen: that it alone is cut, and that it alone is engraved.
    pub fn proposals(&self, ledger: &Ledger) -> Vec<Proposal> {
        let all: Vec<_> = self.0.iter().map(|used| used.pen.clone()).collect();
        let by_colour = self.groups(
            |pen| pen.style.colour,
            |pen| format!("the {} lines", ColourChoice::from(pen.style.colour).plain_name()),
        );
        let by_layer =
            self.groups(|pen| pen.style.layer.clone(), |pen| format!("the lines on layer \"{}\"", pen.style.layer));
        let by_pen = self.groups(Pen::clone, |pen| pen.words(&all));
        let partitions =
            [by_colour, by_layer, by_pen].into_iter().filter(|groups| groups.len() > 1 || self.0.len() == 1);
        let groups: Vec<_> = partitions.flat_map(|groups| groups.into_iter().take(MOST_GROUPS)).collect();
        let mut proposals = Vec::<Proposal>::new();
        let cuts = groups.iter().map(|group| self.cutting_only(group, ledger));
        for proposal in cuts.chain(groups.iter().map(|group| engraving(group, ledger))) {
            let is_same = |earlier: &Proposal| {
                let effect = |proposal: &Proposal| {
                    Vec::from_iter(proposal.answers.iter().map(|answer| (answer.reading.clone(), answer.about.clone())))
                };
                effect(earlier) == effect(&proposal)
            };
            if !proposals.iter().any(is_same) {
                proposals.push(proposal);
            }
        }
        proposals
    }

    fn groups<K: Eq + std::hash::Hash>(
        &self,
        key: impl Fn(&Pen) -> K,
        words: impl Fn(&Pen) -> String,
    ) -> Vec<Group<'_>> {
        let mut groups = IndexMap::<_, Vec<_>>::new();
        for used in &self.0 {
            groups.entry(key(&used.pen)).or_default().push(used);
        }
        groups.into_values().take(MOST_GROUPS).map(|pens| Group { words: words(&pens[0].pen), pens }).collect()
    }

    /// Named pens keep their roles, unless the group has no other.
    fn cutting_only(&self, group: &Group, ledger: &Ledger) -> Proposal {
        let are_all_named = group.pens.iter().all(|used| used.is_named);
        let cut = group.pens.iter().filter(|used| are_all_named || !used.is_named).map(|used| used.pen.subject());
        let is_other = |used: &&UsedPen| !used.is_named && !group.pens.iter().any(|own| own.pen == used.pen);
        let rest: Vec<_> = self.0.iter().filter(is_other).map(|used| used.pen.subject()).collect();
        let label = format!("Cut {}{}", if rest.is_empty() { "" } else { "only " }, group.words);
        let cut = ledger.answer_for(ROLE, cut.collect(), "cut", &label);
        let engraved = (!rest.is_empty()).then(|| ledger.answer_for(ROLE, rest, "mark", &label));
        Proposal { label, answers: std::iter::once(cut).chain(engraved).collect(), is_taken: false }
    }
}

fn engraving(group: &Group, ledger: &Ledger) -> Proposal {
    let about = group.pens.iter().map(|used| used.pen.subject()).collect();
    ledger.propose(ROLE, about, "mark", &format!("Engrave {}", group.words))
}
