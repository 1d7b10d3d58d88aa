//! What the page shows of each file, gathered while a job is read.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::decision::Ledger;
use crate::finding::{Finding, Level};

/// A browser takes seconds to open a page with more than this. Past it, only files with a question are shown.
const MOST_BYTES: usize = 20_000_000;

/// One drawing or list.
#[derive(Clone, Debug)]
pub struct Section {
    /// As its findings call it.
    pub file: String,
    /// It has the file's content and its answers.
    pub ledger: Ledger,
    /// The findings that `json` asks about.
    pub asked: Vec<Finding>,
    /// An object whose `kind` names the script that draws it, or nothing if there was no room.
    pub json: String,
}

/// The sections of a job. Files are read in parallel, so they may be added from any thread.
#[derive(Debug, Default)]
pub struct Review(Mutex<Gathered>);

#[derive(Clone, Debug, Default)]
struct Gathered {
    sections: Vec<Section>,
    bytes: usize,
}

impl Clone for Review {
    fn clone(&self) -> Self {
        Self(Mutex::new(self.lock().clone()))
    }
}

impl Review {
    /// A file that is read twice, as for two materials, may be added twice. It is shown once.
    pub fn add(&self, mut section: Section) {
        let mut gathered = self.lock();
        if section.asked.is_empty() && gathered.bytes + section.json.len() > MOST_BYTES {
            section.json = String::new();
        }
        gathered.bytes += section.json.len();
        gathered.sections.push(section);
    }

    /// Shows the second file of each pair as the first, which has the same content and was read in its place.
    pub fn add_twins<'a>(&self, pairs: impl Iterator<Item = [&'a str; 2]>) {
        let positions: BTreeMap<_, _> =
            self.lock().sections.iter().enumerate().map(|(at, section)| (section.file.clone(), at)).collect();
        for [first, twin] in pairs {
            let section = positions.get(first).map(|&at| self.lock().sections[at].clone());
            section.into_iter().for_each(|section| self.add(Section { file: twin.into(), ..section }));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.lock().sections.is_empty()
    }

    /// By the names of their files.
    pub(super) fn sections(&self) -> Vec<Section> {
        let mut sections = self.lock().sections.clone();
        sections.sort_by(|one, other| {
            (&one.file, other.asked.len(), &one.json).cmp(&(&other.file, one.asked.len(), &other.json))
        });
        sections.dedup_by(|next, kept| (&next.file, next.ledger.content()) == (&kept.file, kept.ledger.content()));
        sections
    }

    /// Lets a person accept each doubt about one of the files that has no choices yet, such as one that only the plan of
    /// the cuts raises. Those of one file and one code become one, and a note once that is accepted.
    pub fn offer_checks(&self, findings: &mut Vec<Finding>) {
        let gathered = self.lock();
        let ledger_of = |doubt: &Finding| {
            let is_open = doubt.level() == Level::Doubt && doubt.choices().is_empty();
            gathered
                .sections
                .iter()
                .find(|section| is_open && section.file == doubt.file())
                .map(|section| &section.ledger)
        };
        let mut alike = BTreeMap::<_, Vec<_>>::new();
        for doubt in findings.extract_if(.., |finding| finding.level() == Level::Doubt && ledger_of(finding).is_some())
        {
            alike.entry([doubt.file(), doubt.code()].map(String::from)).or_default().push(doubt);
        }
        for ([file, code], doubts) in alike {
            let more =
                if doubts.len() > 1 { format!(", and {} more like it", doubts.len() - 1) } else { String::new() };
            let doubt = doubts[0].clone().reworded(|message| format!("{message}{more}"));
            let mut ledger = ledger_of(&doubt).cloned().unwrap_or_default();
            // The message has the figures that the doubt rests on, so another kerf or another count is asked afresh.
            let what = format!("{code}: {}", doubt.message());
            findings.extend(ledger.check(doubt, &what).map(|question| question.offered()));
            findings.extend(ledger.account().into_iter().map(|note| note.in_file(&file)));
        }
    }

    fn lock(&self) -> MutexGuard<'_, Gathered> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
