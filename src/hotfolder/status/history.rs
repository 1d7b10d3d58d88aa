//! The jobs that were published: all of them in `history.csv`, and the last ones for the status page.

use std::collections::VecDeque;
use std::io;
use std::sync::{Mutex, MutexGuard, PoisonError};

use serde::{Deserialize, Serialize};

use super::history_csv;
use crate::hotfolder::share::Share;
use crate::hotfolder::ticket::{HistoryEntry, JobStatus};
use crate::job::csv_form::CsvForm;

/// In the work folder. It outlasts a restart, but nothing depends on it.
const FILE: &str = "history.json";
const FORMAT: u32 = 1;

/// About a day's work, and still a short page. As many older results with doubts are kept besides.
const LENGTH: usize = 50;

/// Shared by the threads that publish.
pub struct History {
    recent: Mutex<RecentJobs>,
    /// Held while a row is added to `history.csv`.
    writing: Mutex<()>,
}

#[derive(Serialize, Deserialize)]
struct RecentJobs {
    format: u32,
    /// Newest first.
    jobs: VecDeque<HistoryEntry>,
}

impl History {
    pub fn load(share: &Share) -> Self {
        let stored = share.work.read_json(FILE).ok().filter(|stored: &RecentJobs| stored.format == FORMAT);
        let recent = stored.unwrap_or(RecentJobs { format: FORMAT, jobs: VecDeque::new() });
        Self { recent: Mutex::new(recent), writing: Mutex::default() }
    }

    pub fn recent(&self) -> Vec<HistoryEntry> {
        self.lock().jobs.iter().cloned().collect()
    }

    /// `resumed` says that an earlier try may have added the job already.
    pub fn add(&self, share: &Share, entry: HistoryEntry, form: CsvForm, resumed: bool) -> io::Result<()> {
        let _writing = self.writing.lock().unwrap_or_else(PoisonError::into_inner);
        let mut recent = self.lock();
        if recent.jobs.iter().all(|earlier| earlier.id != entry.id) {
            log(&entry);
            recent.jobs.push_front(entry.clone());
            let mut place = 0;
            recent.jobs.retain(|job| {
                place += 1;
                place <= LENGTH || (job.answer.doubts > 0 && place <= 2 * LENGTH)
            });
        }
        let text = serde_json::to_vec(&*recent)?;
        drop(recent);
        let _ = share.work.store_unsynced(FILE, &text, &share.work);
        history_csv::append(&share.root, &entry, form, resumed)
    }

    fn lock(&self) -> MutexGuard<'_, RecentJobs> {
        self.recent.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn log(HistoryEntry { folder, answer, .. }: &HistoryEntry) {
    let (level, word) = match answer.status {
        JobStatus::Complete => (log::Level::Info, "done"),
        JobStatus::Partial => (log::Level::Warn, "not complete"),
        JobStatus::Failed => (log::Level::Warn, "no layout"),
    };
    let first = answer.findings.first().map(|finding| format!("{finding} [{}]", finding.code()));
    let details: Vec<_> =
        Some(answer.summary.clone()).filter(|text| !text.is_empty()).into_iter().chain(first).collect();
    log::log!(level, "{}/{folder}: {word}: {}", answer.status.tray().name(), details.join(". "));
}
