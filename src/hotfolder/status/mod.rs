//! `status.html`: what is waiting, running and done.

mod history;
mod html;

use std::borrow::Cow;
use std::time::{Duration, Instant};

pub use history::History;
use rustix::fs::FileType;
use sd_notify::NotifyState;

use super::error::Setback;
use super::folder::kind;
use super::service;
use super::site::{Site, set_aside_unless};

const PAGE: &str = "status.html";

/// The least time between two versions of the page. A browser reloads it less often than this.
const PAGE_PAUSE: Duration = Duration::from_millis(250);

pub struct Overview<'a> {
    pub stopped: bool,
    pub setbacks: &'a [Setback],
    pub running: Option<Row<'a>>,
    pub waiting: Vec<Row<'a>>,
    pub history: &'a History,
}

/// A job or drop that is not done.
pub struct Row<'a> {
    pub name: Cow<'a, str>,
    pub profile: Option<&'a str>,
    pub state: &'a str,
    /// Somebody may have to act.
    pub stuck: bool,
}

pub fn inbox_path(profile: Option<&str>) -> String {
    profile.map_or_else(|| "inbox".to_owned(), |profile| format!("inbox/{profile}"))
}

#[derive(Default)]
pub struct StatusPage {
    /// The content of the page on disk. An idle daemon writes nothing.
    shown: String,
    paused_until: Option<Instant>,
    failing: bool,
}

impl StatusPage {
    /// Brings the page up to date, or returns when to ask again.
    pub fn refresh<'a>(&mut self, site: &Site, overview: impl FnOnce() -> Overview<'a>) -> Option<Instant> {
        if self.paused_until.is_some_and(|end| Instant::now() < end) {
            return self.paused_until;
        }
        let overview = overview();
        let body = html::body(&overview);
        let in_place = matches!(site.root.stat(PAGE), Ok(Some(stat)) if kind(&stat) == FileType::RegularFile);
        if body == self.shown && in_place {
            return None;
        }
        self.paused_until = Some(Instant::now() + PAGE_PAUSE);
        service::tell(NotifyState::Status(&one_line(&overview)));

        let written = set_aside_unless(&site.root, PAGE, FileType::RegularFile)
            .and_then(|()| site.work.display(PAGE, html::page(&body).as_bytes(), &site.root));
        if let (Err(error), false) = (&written, self.failing) {
            log::warn!("cannot write {PAGE}: {error}");
        }
        self.failing = written.is_err();
        if written.is_ok() {
            self.shown = body;
        }
        None
    }
}

/// For `systemctl status`.
fn one_line(overview: &Overview) -> String {
    let doing = match (overview.setbacks.first(), &overview.running) {
        (Some(setback), _) => format!("Held up: {setback}"),
        (None, Some(job)) => format!("Nesting {}", job.name),
        (None, None) => "Idle".to_owned(),
    };
    format!("{}, {} waiting", doing.replace(char::is_control, " "), overview.waiting.len())
}
