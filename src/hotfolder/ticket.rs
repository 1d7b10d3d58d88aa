//! A claimed job on disk: its folder in `.nestd/`, and the record of how far it has come.
//!
//! ```text
//! .nestd/<number>-<random>/
//!     ticket.json    the record
//!     input/         the dropped files themselves
//!     attempt-*/     what a child process is writing
//!     result/        the folder that will be published
//! ```
//!
//! The record is replaced atomically, and each [`TicketStage`] can be run again, wherever it was cut off.
//! A dropped file is only ever renamed, or removed once a record on disk says that its copy is whole.

use std::ffi::{OsStr, OsString};
use std::io::{self, Read};
use std::os::unix::ffi::{OsStrExt, OsStringExt};

use serde::{Deserialize, Serialize};

use super::error::{IoContext, MachineFault};
use super::folder::Folder;
use super::remnant::RackPath;
use super::result::{INPUT, JobFigures};
use super::share::{Share, Tray};
use super::tree::{self, Stamp};
use crate::finding::Finding;

/// Rises with any change by which an older nestd would lose or spoil a job. Such a nestd leaves the job alone.
const FORMAT: u32 = 1;

const RECORD: &str = "ticket.json";
pub const RESULT: &str = "result";

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TicketRecord {
    format: u32,
    pub name: String,
    /// The profile whose inbox it was dropped in.
    #[serde(rename = "profile")]
    pub inbox: Option<String>,
    /// Only its price is wanted, so it books no stock.
    #[serde(default)]
    pub is_quote: bool,
    /// The profile that it had, if it is a result or a failure that was dragged back.
    pub earlier_profile: Option<String>,
    /// The results in the drop have been looked at, and have given it their profile.
    #[serde(default)]
    pub is_taken_back: bool,
    /// The id of the job that it nests again, if it was dropped as a file of answers.
    pub replaces: Option<String>,
    /// The ids of the files of answers in those results, which the share has learnt already.
    #[serde(default)]
    pub learnt: Vec<String>,
    /// About the way it arrived. They go into its report.
    #[serde(default, rename = "arrival_findings")]
    pub findings: Vec<Finding>,
    /// The name that its result is published under. It is `name` if there is none.
    pub folder: Option<String>,
    /// The inbox is on another file system, so the dropped files are in a hidden folder there, not in `input/`.
    pub held_in_inbox: bool,
    pub crashes: u32,
    #[serde(flatten)]
    pub stage: TicketStage,
}

impl TicketRecord {
    /// The profile that it is nested with.
    pub fn profile(&self) -> Option<&str> {
        self.inbox.as_deref().or(self.earlier_profile.as_deref())
    }

    pub fn tray(&self) -> Tray {
        Tray::for_drop(self.is_quote)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "stage", rename_all = "snake_case")]
pub enum TicketStage {
    /// These entries are on their way out of the inbox.
    Claiming {
        entries: Vec<(EntryName, Stamp)>,
    },
    Queued,
    /// `result/` is whole, but for the dropped files and the remnants.
    Answered(Answer),
    /// `result/` is whole. Once it is gone, it has been published.
    Packed(Answer),
    /// A whole copy of `result/` is in a hidden folder of a tray on another file system.
    Copied(Answer),
    /// That copy has been published.
    Published(Answer),
}

impl TicketStage {
    pub fn answer(&self) -> Option<&Answer> {
        match self {
            Self::Claiming { .. } | Self::Queued => None,
            Self::Answered(answer) | Self::Packed(answer) | Self::Copied(answer) | Self::Published(answer) => {
                Some(answer)
            }
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    #[serde(rename = "ending")]
    pub status: JobStatus,
    /// One line for the status page and the log.
    pub summary: String,
    /// The first few errors and doubts.
    #[serde(default)]
    pub findings: Vec<Finding>,
    #[serde(default)]
    pub doubts: usize,
    /// Whether its folder has a page on which to answer.
    #[serde(default)]
    pub has_review: bool,
    pub figures: Option<JobFigures>,
    /// Those that it took from the rack.
    #[serde(default)]
    pub remnants: Vec<RackPath>,
}

/// A job that was published.
#[derive(Clone, Serialize, Deserialize)]
pub struct HistoryEntry {
    /// The ticket's.
    #[serde(default)]
    pub id: String,
    pub folder: String,
    pub profile: Option<String>,
    #[serde(default, rename = "quote")]
    pub is_quote: bool,
    /// In seconds since 1970.
    pub time: i64,
    #[serde(flatten)]
    pub answer: Answer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum JobStatus {
    Complete,
    Partial,
    Failed,
}

impl JobStatus {
    pub fn tray(self) -> Tray {
        if self == JobStatus::Failed { Tray::Failed } else { Tray::Outbox }
    }
}

/// A file name, which need not be UTF-8.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged)]
pub enum EntryName {
    Text(String),
    Bytes(Vec<u8>),
}

impl From<OsString> for EntryName {
    fn from(name: OsString) -> Self {
        name.into_string().map_or_else(|name| Self::Bytes(name.into_vec()), Self::Text)
    }
}

impl AsRef<OsStr> for EntryName {
    fn as_ref(&self) -> &OsStr {
        match self {
            Self::Text(text) => text.as_ref(),
            Self::Bytes(bytes) => OsStr::from_bytes(bytes),
        }
    }
}

pub struct Ticket {
    pub id: String,
    pub folder: Folder,
    pub record: TicketRecord,
}

/// Ids sort in the order of claiming. The random half keeps apart the hidden folders of daemons that share a tray.
pub fn new_id(number: u64) -> String {
    format!("{number:010}-{:08x}", rand::random::<u32>())
}

/// `None` for what is not a ticket's id.
pub fn number(id: &str) -> Option<u64> {
    id.split_once('-')?.0.parse().ok()
}

impl Ticket {
    pub fn create(
        share: &Share,
        id: &str,
        name: &str,
        tray: Tray,
        inbox: Option<&str>,
        entries: Vec<(EntryName, Stamp)>,
        findings: Vec<Finding>,
    ) -> io::Result<Self> {
        let record = TicketRecord {
            format: FORMAT,
            name: name.into(),
            inbox: inbox.map(String::from),
            is_quote: tray == Tray::Quote,
            earlier_profile: None,
            is_taken_back: false,
            replaces: None,
            learnt: Vec::new(),
            findings,
            folder: None,
            held_in_inbox: false,
            crashes: 0,
            stage: TicketStage::Claiming { entries },
        };
        let ticket = Self { id: id.to_owned(), folder: share.work.ensure_folder(id)?, record };
        ticket.folder.store_json(RECORD, &ticket.record)?;
        Ok(ticket)
    }

    /// `None` if the job is gone. A folder whose record was never written, or is removed already, is swept away.
    pub fn open(share: &Share, id: &str) -> io::Result<Option<Self>> {
        #[derive(Deserialize)]
        struct RecordFormat {
            format: u32,
        }

        if !share.work.has(id)? {
            return Ok(None);
        }
        let folder = share.work.folder(id)?;
        if !folder.has(RECORD)? {
            folder.unlink(format!("{RECORD}.new"))?;
            share.work.remove_empty(id)?;
            return Ok(None);
        }
        let mut text = Vec::new();
        folder.file(RECORD)?.read_to_end(&mut text)?;
        if serde_json::from_slice::<RecordFormat>(&text)?.format > FORMAT {
            return Err(io::Error::other("it was begun by a newer nestd, and is kept for that one"));
        }
        Ok(Some(Self { id: id.to_owned(), folder, record: serde_json::from_slice(&text)? }))
    }

    /// Changes the record on disk, and only then here.
    pub fn update(&mut self, change: impl FnOnce(&mut TicketRecord)) -> Result<(), MachineFault> {
        let mut record = self.record.clone();
        change(&mut record);
        self.folder.store_json(RECORD, &record).doing("note the job's progress")?;
        self.record = record;
        Ok(())
    }

    pub fn enter(&mut self, stage: TicketStage) -> Result<(), MachineFault> {
        self.update(|record| record.stage = stage)
    }

    /// The name of this job's hidden folder in a tray on another file system.
    pub fn staging_dir(&self) -> String {
        format!(".nestd-{}", self.id)
    }

    /// The folder that it was dropped into.
    pub fn inbox(&self, share: &Share) -> Result<Folder, MachineFault> {
        share.inbox(self.record.tray(), self.record.inbox.as_deref())
    }

    /// The folder that holds the dropped files.
    pub fn originals(&self, share: &Share) -> Result<Folder, MachineFault> {
        let folder = if self.record.held_in_inbox {
            self.inbox(share)?.folder(self.staging_dir())
        } else {
            self.folder.folder(INPUT)
        };
        folder.doing("find the dropped files")
    }

    /// Removes all but the record and the dropped files.
    pub fn clear_attempts(&self) -> io::Result<()> {
        let names = self.folder.names()?;
        names
            .iter()
            .filter(|name| *name != RECORD && *name != INPUT)
            .try_for_each(|name| tree::remove(&self.folder, name))
    }

    /// Removes the job, its record last. Fails if a dropped file is still in it.
    pub fn close(self, share: &Share) -> Result<(), MachineFault> {
        let remove = || {
            self.folder.remove_empty(INPUT)?;
            self.clear_attempts()?;
            self.folder.sync()?;
            self.folder.unlink(RECORD)?;
            share.work.remove_empty(&self.id)
        };
        remove().doing("tidy up after the job")
    }
}
