//! One piece of stock in the book.

use std::io;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::finding::Finding;
use crate::hotfolder::folder::Folder;
use crate::hotfolder::remnant::{REMNANT_USED_BEFORE, RackPath};
use crate::hotfolder::result::STOCK_USED;
use crate::hotfolder::share::Share;
use crate::hotfolder::whereabouts;
use crate::order::OffcutId;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Piece {
    /// The short name to write on it.
    pub label: String,
    /// The id of the job whose offcut it is. `None` if a person or an earlier release made its file.
    pub maker: Option<String>,
    /// Its file as it last lay on the rack.
    pub file: Option<FilePrint>,
    pub is_on_rack: bool,
    /// The jobs that are nested on it and not cut. All but one have given it back.
    pub users: Vec<PieceUser>,
    pub loss: Option<Loss>,
    /// When it last left the rack or a job, in seconds since 1970.
    pub since: i64,
}

/// What a file keeps when it is moved, and where it was.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FilePrint {
    pub path: RackPath,
    pub size: u64,
    /// Seconds and nanoseconds.
    pub modified: [i64; 2],
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PieceUser {
    /// The ticket's id.
    pub job: String,
    /// What the job's result was called.
    pub name: String,
    /// Its place on the rack, and its name in the result's `stock-used/`. It has neither if it came with the order.
    pub from: Option<RackPath>,
    pub kept_as: Option<String>,
    /// Somebody has taken the piece out of the result, or the result off the share. It may still be cut.
    pub gave_back: bool,
}

/// Why there is no such piece.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Loss {
    /// With the job's name.
    CutBy(String),
    /// The job that was to leave it was nested again.
    NeverCut,
}

impl Piece {
    pub fn new(label: String) -> Self {
        let since = Timestamp::now().as_second();
        Self { label, maker: None, file: None, is_on_rack: false, users: Vec::new(), loss: None, since }
    }

    pub fn is(&self, id: &OffcutId) -> bool {
        self.label == id.label && self.maker.as_ref() == Some(&id.job)
    }

    pub fn offcut_id(&self) -> Option<OffcutId> {
        Some(OffcutId { label: self.label.clone(), job: self.maker.clone()? })
    }

    pub fn rack_path(&self) -> Option<&RackPath> {
        self.file.as_ref().filter(|_| self.is_on_rack).map(|file| &file.path)
    }

    pub fn leave_rack(&mut self) {
        self.is_on_rack = false;
        self.since = Timestamp::now().as_second();
    }

    pub fn remove_user(&mut self, job: &str) -> Option<PieceUser> {
        let index = self.users.iter().position(|user| user.job == job)?;
        self.since = Timestamp::now().as_second();
        Some(self.users.remove(index))
    }

    /// The job that has it now.
    pub fn holder(&self) -> Option<&PieceUser> {
        self.users.iter().find(|user| !user.gave_back)
    }

    /// Looks whether its holder still has it. Returns whether that changed the entry.
    pub fn notice_returns(&mut self, share: &Share) -> io::Result<bool> {
        let Some(user) = self.users.iter_mut().find(|user| !user.gave_back) else { return Ok(false) };
        if share.work.has(&user.job)? {
            return Ok(false);
        }
        let result = whereabouts::uncut_or_cut(share, &user.job, &user.name)?;
        user.gave_back = result.is_none_or(|result| user.kept_as.is_some() && !user.is_kept_in(&result.folder));
        Ok(user.gave_back)
    }

    /// Why it is not free, in words that follow the name of its file.
    pub fn objection(&self) -> Option<String> {
        let reason = match (&self.loss, self.holder()) {
            (Some(loss), _) => loss.describe(),
            (None, Some(user)) => format!("the job {} is nested on", user.name),
            (None, None) => return None,
        };
        Some(format!("is the remnant {}, which {reason}", self.label))
    }

    /// A doubt if it is gone, and a job is still nested on it.
    pub fn clashes(&self) -> Option<Finding> {
        let (user, reason) = self.holder().zip(self.loss.as_ref().map(Loss::describe))?;
        let finding =
            Finding::new(REMNANT_USED_BEFORE, format!("is nested on the remnant {}, which {reason}", self.label));
        let cure = "unless that piece is really there, drag the job into inbox to nest it again";
        Some(finding.with_cure(cure).in_file(format!("outbox/{}", user.name)))
    }
}

impl FilePrint {
    /// Whether `other` may be this file after a move, or after nestd has put it back under a name that was free.
    pub fn may_have_become(&self, other: &Self) -> bool {
        let stem = self.path.name.rsplit_once('.').map_or(self.path.name.as_str(), |(stem, _)| stem);
        let is_numbered = other.path.name.strip_prefix(stem).is_some_and(|rest| rest.starts_with(['.', '-']));
        let has_its_name = self.path.shelf == other.path.shelf && (is_numbered || other.path.name == self.path.name);
        self.size == other.size && (self.modified == other.modified || has_its_name)
    }
}

impl PieceUser {
    pub fn new(job: &str, name: &str) -> Self {
        Self { job: job.into(), name: name.into(), from: None, kept_as: None, gave_back: false }
    }

    pub fn is_kept_in(&self, result: &Folder) -> bool {
        let used = result.folder(STOCK_USED).ok();
        used.zip(self.kept_as.as_ref()).is_some_and(|(used, name)| used.has(name).unwrap_or(false))
    }
}

impl Loss {
    fn describe(&self) -> String {
        match self {
            Self::CutBy(job) => format!("the job {job} has cut up"),
            Self::NeverCut => "was never cut off, because its job was nested again".into(),
        }
    }
}
