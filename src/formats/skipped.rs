//! A tally of what a file holds that is not cut.

use std::collections::BTreeMap;

use crate::finding::{Code, Finding};
use crate::parts::SKIPPED;

const GEOMETRY_SKIPPED: Code = Code::doubt("geometry-skipped");
pub(super) const ALL_SKIPPED: Code = Code::error("all-skipped");
/// How many kinds of thing one finding names.
const KINDS_LISTED: usize = 30;

/// Each key is worded to follow a count: "DIMENSION", "on frozen layer OLD".
#[derive(Debug, Default)]
pub(super) struct Skipped {
    harmless: BTreeMap<String, usize>,
    geometry: BTreeMap<String, usize>,
}

impl Skipped {
    /// Something that nobody means to cut.
    pub fn add(&mut self, what: impl Into<String>) {
        *self.harmless.entry(what.into()).or_default() += 1;
    }

    /// Something that nestd cannot read, and that may be a part or a hole.
    pub fn add_geometry(&mut self, what: impl Into<String>) {
        *self.geometry.entry(what.into()).or_default() += 1;
    }

    /// Refuses a file of which nothing else is left, because the cure then lies in what was skipped.
    pub fn findings(mut self, has_curves: bool) -> Result<Vec<Finding>, Finding> {
        let cure = "explode, bind or redraw what is to be cut as lines, arcs and polylines";
        if !has_curves {
            self.harmless.append(&mut self.geometry);
            let refusal = |list| Finding::new(ALL_SKIPPED, format!("has no curve that can be cut, only {list}"));
            return listed(&self.harmless)
                .map_or(Ok(Vec::new()), |list| Err(refusal(list).with_cure(format!("{cure}, and make it visible"))));
        }
        let doubt =
            |list| Finding::new(GEOMETRY_SKIPPED, format!("skipped {list}, so a part or a hole may be missing"));
        let note = |list| Finding::new(SKIPPED, format!("skipped {list}"));
        Ok(listed(&self.geometry)
            .map(|list| doubt(list).with_cure(cure))
            .into_iter()
            .chain(listed(&self.harmless).map(note))
            .collect())
    }
}

fn listed(counts: &BTreeMap<String, usize>) -> Option<String> {
    let mut kinds: Vec<_> = counts.iter().take(KINDS_LISTED).map(|(what, count)| format!("{count} {what}")).collect();
    if counts.len() > KINDS_LISTED {
        kinds.push(format!("and {} others", counts.values().skip(KINDS_LISTED).sum::<usize>()));
    }
    (!kinds.is_empty()).then(|| kinds.join(", "))
}
