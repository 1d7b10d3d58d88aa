//! Tries each proposal about a section, by reading the section again with it.

use super::rows::{self, SectionReading, Setting};
use super::section::Section;
use crate::decision::Proposal;
use crate::finding::Level;
use crate::order::inquiry::Asker;

/// Trials stop once they have read this many rows in all, or are this many. Further proposals are offered untried.
const MOST_ROWS: usize = 20_000;
const MOST_TRIALS: usize = 50;

/// Drops the proposals that change nothing, and those that leave a list unread.
pub fn drop_dead_proposals(section: &Section, setting: &Setting, taken: &SectionReading, asker: &mut Asker) {
    let mut questions = std::mem::take(&mut asker.questions);
    let errors = questions.iter().filter(|question| question.finding.level() == Level::Error).count();
    let mut trials = 0..MOST_TRIALS.min(MOST_ROWS / section.rows.len().max(1));
    let mut is_alive = |proposal: &Proposal| {
        if proposal.is_taken || trials.next().is_none() {
            return true;
        }
        let mut trial = asker.trying(proposal);
        let reading = rows::read(section, setting, &mut trial);
        let errors_left = trial.questions.iter().filter(|question| question.finding.level() == Level::Error).count();
        match (taken, reading) {
            (SectionReading::Parts(before, _), SectionReading::Parts(after, _)) => {
                errors_left < errors || !after.cuts_like(before)
            }
            (SectionReading::Parts(..), _) => true,
            (_, SectionReading::Parts(after, _)) => !after.cuts_like(&Default::default()),
            _ => false,
        }
    };
    questions.iter_mut().for_each(|question| question.proposals.retain(&mut is_alive));
    asker.questions = questions;
}
