//! One file or folder in an inbox: what kind of drop it is, and when it has settled.

use std::ffi::OsStr;
use std::time::{Duration, Instant};

use super::completeness::Completeness;
use crate::finding::{Code, Finding};
use crate::formats::FileKind;
use crate::hotfolder::answers::dropped::Glance;
use crate::hotfolder::folder::Folder;
use crate::hotfolder::names;
use crate::hotfolder::result::ERROR_FILE;
use crate::hotfolder::tree::Stamp;
use crate::job::names::REPORT_JSON;
use crate::settings::WatchSettings;

const DROP_UNFINISHED: Code = Code::doubt("drop-unfinished");

/// How long a list that is [`Completeness::Unsure`] must be quiet.
const UNSURE_WAIT: Duration = Duration::from_secs(10);

pub struct InboxEntry {
    pub kind: DropKind,
    /// `None` unless it is a file of answers.
    pub answers: Option<Glance>,
    pub stamp: Stamp,
    pub first_seen: Instant,
    pub last_change: Instant,
    pub completeness: Completeness,
    pub being_written: bool,
    /// Why it could not be claimed, and when to try again.
    pub stuck: Option<(String, Instant)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum DropKind {
    Folder,
    /// A folder that lacks the ready marker.
    Unmarked,
    Zip,
    Loose,
    /// A loose parts list. The loose drawings would get wrong counts without it.
    List,
    Marker,
    /// The file of a download or a sync tool. It is never taken, but stands for one that is on its way.
    Temporary,
}

impl DropKind {
    pub fn of(parent: &Folder, name: &OsStr, settings: &WatchSettings) -> Self {
        // What is dragged back from outbox/ or failed/ was ready the first time.
        let releases = |name: &OsStr| settings.is_ready_marker(name) || name == REPORT_JSON || name == ERROR_FILE;
        let lacks_marker =
            || parent.folder(name).and_then(|folder| folder.names_where(releases)).is_ok_and(|found| found.is_empty());
        match FileKind::of(name) {
            _ if names::is_unfinished(name) => Self::Temporary,
            _ if parent.is_folder(name).unwrap_or(false) => {
                if settings.needs_ready_marker() && lacks_marker() {
                    Self::Unmarked
                } else {
                    Self::Folder
                }
            }
            _ if settings.is_ready_marker(name) => Self::Marker,
            FileKind::Zip => Self::Zip,
            FileKind::TextList | FileKind::Workbook => Self::List,
            _ => Self::Loose,
        }
    }

    pub fn is_loose(self) -> bool {
        matches!(self, Self::Loose | Self::List | Self::Marker)
    }
}

impl InboxEntry {
    pub fn looks_finished(&self) -> bool {
        self.completeness == Completeness::Whole && !self.being_written
    }

    pub fn holds_loose_files(&self) -> bool {
        self.kind == DropKind::Temporary || (self.kind == DropKind::List && !self.looks_finished())
    }

    pub fn due(&self, settings: &WatchSettings) -> Instant {
        let quiet = match self.completeness {
            _ if self.looks_finished() => settings.settle(),
            Completeness::Unsure if !self.being_written => UNSURE_WAIT.clamp(settings.settle(), settings.patience()),
            _ => settings.patience(),
        };
        let settled = self.last_change + quiet;
        self.stuck.as_ref().map_or(settled, |(_, retry)| settled.max(*retry))
    }

    /// The doubt about taking it as it is.
    pub fn doubt(&self, name: &OsStr) -> Option<Finding> {
        let name = name.to_string_lossy();
        let (file, message) = match &self.completeness {
            _ if self.kind == DropKind::Temporary => {
                (&*name, "was still on its way, so a file may be missing from this job")
            }
            Completeness::UnfinishedList(list) => {
                let finding = Finding::new(DROP_UNFINISHED, "breaks off in its last row, as if its copy had stalled");
                return Some(
                    finding
                        .with_cure("check the counts; in a list that you type, press Enter after the last row")
                        .in_file(list),
                );
            }
            _ if self.being_written => (&*name, "was still open for writing, so parts may be missing"),
            _ => return None,
        };
        Some(Finding::new(DROP_UNFINISHED, message).with_cure("compare the counts with the order").in_file(file))
    }
}
