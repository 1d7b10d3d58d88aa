//! What the status page shows. It is also `status.json`, field for field.

use std::collections::HashSet;

use serde::Serialize;

use super::cutting_list::MaterialToCut;
use super::materials::MaterialsOverview;
use crate::finding::Finding;
use crate::geometry::{Shape, Unit};
use crate::hotfolder::card;
use crate::hotfolder::folder::Folder;
use crate::hotfolder::rack::FreeRemnant;
use crate::hotfolder::rack::transfer::ResultMarks;
use crate::hotfolder::remnant::RackPath;
use crate::hotfolder::share::{CUT, Share, Tray};
use crate::hotfolder::task::JobProgress;
use crate::hotfolder::ticket::{HistoryEntry, JobStatus};

#[derive(Serialize)]
pub struct ShareOverview {
    pub stopped: bool,
    /// What somebody should see to, apart from single jobs.
    pub notices: Vec<Finding>,
    pub running: Vec<JobRow>,
    pub waiting: Vec<JobRow>,
    pub to_cut: Vec<MaterialToCut>,
    /// Newest first.
    pub done: Vec<DoneRow>,
    pub rack: Vec<RackRow>,
    #[serde(flatten)]
    pub materials: MaterialsOverview,
}

/// A job or drop that is not done.
#[derive(Serialize)]
pub struct JobRow {
    pub name: String,
    pub profile: Option<String>,
    #[serde(rename = "quote")]
    pub is_quote: bool,
    pub state: String,
    /// Somebody may have to act.
    pub held_up: bool,
    pub urgent: bool,
    /// In seconds, while it runs.
    pub elapsed: Option<u64>,
    #[serde(flatten)]
    pub progress: JobProgress,
}

impl JobRow {
    pub fn new(name: &str, profile: Option<&str>, state: &str) -> Self {
        let (name, profile, state) = (name.into(), profile.map(String::from), state.into());
        Self {
            name,
            profile,
            is_quote: false,
            state,
            held_up: false,
            urgent: false,
            elapsed: None,
            progress: JobProgress::default(),
        }
    }
}

#[derive(Serialize)]
pub struct DoneRow {
    /// `outbox`, `failed` or `cut`. `None` once its folder is in none of them.
    pub now_in: Option<&'static str>,
    /// Its folder has gone or is marked as replaced, because the job was nested again.
    pub replaced: bool,
    #[serde(flatten)]
    pub entry: HistoryEntry,
}

#[derive(Serialize)]
pub struct RackRow {
    #[serde(flatten)]
    pub path: RackPath,
    /// The short name to write on it.
    pub label: String,
    pub units: Unit,
    pub size: [f64; 2],
    pub area: f64,
    pub doubts: Vec<Finding>,
    #[serde(skip)]
    pub shape: Shape,
}

impl RackRow {
    pub fn new(FreeRemnant { path, standing, remnant, .. }: FreeRemnant) -> Self {
        let shape = remnant.shape(remnant.unit);
        let (size, area) = ([shape.bounds().width(), shape.bounds().height()], shape.area());
        Self {
            path: path.clone(),
            label: standing.label.clone(),
            units: remnant.unit,
            size,
            area,
            doubts: remnant.doubts.clone(),
            shape,
        }
    }
}

/// Looks up where each result is now.
pub fn done_rows(share: &Share, entries: Vec<HistoryEntry>) -> Vec<DoneRow> {
    let (outbox, failed, cut) = (share.tray(Tray::Outbox).ok(), share.tray(Tray::Failed).ok(), share.cut().ok());
    let mut seen = HashSet::new();
    let row = |entry: HistoryEntry| {
        let tray = entry.answer.status.tray();
        let places: &[_] =
            if tray == Tray::Failed { &[(tray.name(), &failed)] } else { &[(tray.name(), &outbox), (CUT, &cut)] };
        let holds_it =
            |folder: &Option<Folder>| folder.as_ref().is_some_and(|folder| folder.has(&entry.folder).unwrap_or(false));
        let place = places.iter().find(|(_, folder)| holds_it(folder)).map(|(name, _)| *name);
        // The name of a result that is gone can pass to a later one.
        let is_latest = seen.insert((tray.name(), entry.folder.clone()));
        let now_in = place.filter(|_| is_latest);
        DoneRow { now_in, replaced: now_in.is_none() && is_replaced(share, &entry), entry }
    };
    entries.into_iter().map(row).collect()
}

/// A repeat order follows its job too, but does not replace it.
fn is_replaced(share: &Share, entry: &HistoryEntry) -> bool {
    let is_withdrawn = || ResultMarks::of(share, &entry.id)?.has(ResultMarks::RETURNED);
    card::successor(share, &entry.id).is_some()
        && (entry.answer.status == JobStatus::Failed || is_withdrawn().unwrap_or(false))
}
