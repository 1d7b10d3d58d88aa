//! What is kept of each job after its ticket has gone, where nobody on the share can change it.
//!
//! ```text
//! .nestd/marks/<id>.card   the job's facts
//! .nestd/marks/<id>.next   the id of the job that it became when it was last nested again
//! ```

use std::io;

use serde::{Deserialize, Serialize};

use super::result::is_id;
use super::service::feed_watchdog;
use super::share::{MARKS, Share};
use super::ticket::JobStatus;

const CARD: &str = ".card";
const NEXT: &str = ".next";

#[derive(Serialize, Deserialize)]
pub struct JobCard {
    pub id: String,
    /// Of its result, when that was published.
    pub name: String,
    pub profile: Option<String>,
    #[serde(default)]
    pub is_quote: bool,
    pub status: JobStatus,
    /// When it ended, in microseconds since 1970.
    pub time: i64,
    /// The ids of its drawings and kinds of list.
    pub contents: Vec<String>,
    /// The ids of the files of answers in its drop that the share has learnt.
    pub learnt: Vec<String>,
}

impl JobCard {
    /// `None` for a job of another share or of an earlier release.
    pub fn read(share: &Share, id: &str) -> Option<Self> {
        read(share, id, CARD)
    }

    pub fn all(share: &Share) -> impl Iterator<Item = Self> {
        let names = share.work.folder(MARKS).and_then(|marks| marks.names()).unwrap_or_default();
        names.into_iter().filter_map(|name| {
            feed_watchdog();
            Self::read(share, name.to_str()?.strip_suffix(CARD)?)
        })
    }

    pub fn store(&self, share: &Share) -> io::Result<()> {
        share.work.ensure_folder(MARKS)?.store_json(&format!("{}{CARD}", self.id), self)
    }
}

pub fn successor(share: &Share, id: &str) -> Option<String> {
    read(share, id, NEXT)
}

pub fn set_successor(share: &Share, id: &str, next: &str) -> io::Result<()> {
    share.work.ensure_folder(MARKS)?.store_json(&format!("{id}{NEXT}"), &next)
}

fn read<T: serde::de::DeserializeOwned>(share: &Share, id: &str, ending: &str) -> Option<T> {
    share.work.folder(MARKS).ok().filter(|_| is_id(id))?.read_json(&format!("{id}{ending}")).ok()
}
