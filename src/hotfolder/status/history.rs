//! The last jobs that were published. The list outlasts a restart, but nothing depends on it.

use std::collections::VecDeque;
use std::io::BufReader;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::hotfolder::site::Site;
use crate::hotfolder::ticket::{Answer, Ending};

const FILE: &str = "history.json";
const FORMAT: u32 = 1;

/// About a day's work, and still a short page.
const LENGTH: usize = 50;

#[derive(Serialize, Deserialize)]
pub struct History {
    format: u32,
    /// Newest first.
    pub jobs: VecDeque<Done>,
}

#[derive(Serialize, Deserialize)]
pub struct Done {
    pub folder: String,
    pub profile: Option<String>,
    /// In seconds since 1970.
    pub time: i64,
    #[serde(flatten)]
    pub answer: Answer,
}

impl History {
    pub fn load(site: &Site) -> Self {
        let stored = site.work.file(FILE).ok().and_then(|file| serde_json::from_reader(BufReader::new(file)).ok());
        stored.filter(|stored: &Self| stored.format == FORMAT).unwrap_or(Self { format: FORMAT, jobs: VecDeque::new() })
    }

    pub fn add(&mut self, site: &Site, folder: String, profile: Option<String>, answer: &Answer) {
        let (level, word) = match answer.ending {
            Ending::Complete => (log::Level::Info, "done"),
            Ending::Partial => (log::Level::Warn, "not complete"),
            Ending::Failed => (log::Level::Warn, "no layout"),
        };
        log::log!(level, "{}/{folder}: {word}: {}", answer.ending.tray().name(), answer.summary);

        self.jobs.push_front(Done { folder, profile, time: Timestamp::now().as_second(), answer: answer.clone() });
        self.jobs.truncate(LENGTH);
        if let Ok(text) = serde_json::to_vec(self) {
            let _ = site.work.display(FILE, &text, &site.work);
        }
    }
}
