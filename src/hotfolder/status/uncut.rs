//! Finds what the results on the share still have to be cut: their sheets, and the parts that wait in `rest/`.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::ffi::{OsStr, OsString};
use std::time::{Duration, Instant, SystemTime};

use jiff::civil::Date;

use crate::hotfolder::folder::Folder;
use crate::hotfolder::names;
use crate::hotfolder::rack::transfer::ResultMarks;
use crate::hotfolder::result::{CUT_FILE, REPLACED_FILE, StoredPart, StoredReport};
use crate::hotfolder::share::{CUT, Share, Tray};
use crate::hotfolder::whereabouts::SORTING_DEPTH;
use crate::job::names::{REPORT_JSON, is_rest};

/// An outbox may hold a year of results. Their reports are read for this long at a time, so that jobs need not wait.
const SLICE: Duration = Duration::from_millis(100);
/// A change inside a result shows only when all are looked at again. With less of a pause for each folder than this, a
/// full outbox would keep an idle daemon busy.
const PAUSE_PER_FOLDER: Duration = Duration::from_millis(20);
const LONGEST_PAUSE: Duration = Duration::from_secs(60);

/// What one folder has to be cut from one material.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Work {
    /// From the top of the share.
    pub folder: String,
    pub material: String,
    /// That of the job's inbox.
    pub profile: Option<String>,
    pub orders: BTreeSet<String>,
    /// The earliest of any part.
    pub due: Option<Date>,
    pub parts: usize,
    /// Zero for the parts in `rest/`, which have no layout yet.
    pub sheets: usize,
    /// The share of its length that the thinnest new sheet uses, if the job can be pooled. Urgent parts may have
    /// brought that sheet forward.
    pub thinnest_sheet_used: Option<f64>,
    pub doubts: usize,
}

impl Work {
    fn add(&mut self, part: &StoredPart, copies: usize) {
        self.parts = self.parts.saturating_add(copies);
        if let Some(order) = part.order.as_ref().filter(|order| !self.orders.contains(*order)) {
            self.orders.insert(order.clone());
        }
        self.due = self.due.into_iter().chain(part.due.as_ref().and_then(|due| due.parse().ok())).min();
    }
}

/// What is kept of each report, so that it is read only once.
#[derive(Default)]
pub struct UncutResults {
    /// A report that cannot be read has `None`.
    known: HashMap<ReportStamp, Option<ResultWork>>,
    last: Option<Survey>,
}

struct Survey {
    /// When `cut/` and `outbox/` last gained or lost an entry.
    modified: [Option<SystemTime>; 2],
    good_until: Instant,
    work: Vec<Work>,
}

/// It stays the same when a result is moved or renamed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ReportStamp {
    inode: u64,
    bytes: i64,
    modified: i64,
}

struct ResultWork {
    id: String,
    on_sheets: Vec<Work>,
    /// The name of the folder.
    rest: Option<String>,
    in_rest: Vec<Work>,
}

struct ResultPlace {
    path: String,
    is_cut: bool,
    /// Its entries with a name that a rest may have.
    rests: Vec<OsString>,
    stamp: ReportStamp,
}

impl UncutResults {
    pub fn survey(&mut self, share: &Share) -> Vec<Work> {
        let (cut, outbox) = (share.cut().ok(), share.tray(Tray::Outbox).ok());
        let modified = [&cut, &outbox].map(|folder| folder.as_ref()?.handle().metadata().ok()?.modified().ok());
        if let Some(last) =
            self.last.as_ref().filter(|last| last.modified == modified && Instant::now() < last.good_until)
        {
            return last.work.clone();
        }
        let mut search = Search { known: &mut self.known, end: Instant::now() + SLICE, places: Vec::new(), folders: 0 };
        if let Some(cut) = cut {
            search.below(&cut, CUT, true, SORTING_DEPTH);
        }
        if let Some(outbox) = outbox {
            search.below(&outbox, Tray::Outbox.name(), false, 0);
        }
        let Search { places, folders, .. } = search;
        let is_whole = places.iter().all(|place| self.known.contains_key(&place.stamp));
        let pause = if is_whole { LONGEST_PAUSE.min(PAUSE_PER_FOLDER * folders) } else { Duration::ZERO };
        let work = self.work_in(share, places);
        self.last = Some(Survey { modified, good_until: Instant::now() + pause, work: work.clone() });
        work
    }

    fn work_in(&mut self, share: &Share, places: Vec<ResultPlace>) -> Vec<Work> {
        let present: HashSet<_> = places.iter().map(|place| place.stamp).collect();
        self.known.retain(|stamp, _| present.contains(stamp));

        let (mut work, mut seen) = (Vec::new(), HashSet::new());
        for place in places {
            // A copy of a result is no further work.
            let result = self.known.get(&place.stamp).and_then(Option::as_ref);
            let Some(result) = result.filter(|result| seen.insert(&result.id)) else { continue };
            let has_mark = |mark| ResultMarks::of(share, &result.id).and_then(|marks| marks.has(mark)).unwrap_or(false);
            if has_mark(ResultMarks::RETURNED) || (has_mark(ResultMarks::CUT) && !place.is_cut) {
                continue;
            }
            let rest = result.rest.as_ref().filter(|rest| place.rests.iter().any(|name| name == rest.as_str()));
            // A pooled result brings its whole order, so the parts of a rest that was dropped would be cut twice.
            let can_be_pooled = rest == result.rest.as_ref();
            if !place.is_cut {
                work.extend(result.on_sheets.iter().map(|own| Work {
                    folder: place.path.clone(),
                    thinnest_sheet_used: own.thinnest_sheet_used.filter(|_| can_be_pooled),
                    ..own.clone()
                }));
            }
            if let Some(rest) = rest {
                let folder = format!("{}/{rest}", place.path);
                work.extend(result.in_rest.iter().map(|own| Work { folder: folder.clone(), ..own.clone() }));
            }
        }
        work
    }
}

struct Search<'a> {
    known: &'a mut HashMap<ReportStamp, Option<ResultWork>>,
    end: Instant,
    places: Vec<ResultPlace>,
    /// How many it has looked into.
    folders: u32,
}

impl Search<'_> {
    fn below(&mut self, parent: &Folder, path: &str, is_in_cut: bool, depth: usize) {
        let is_current = |name: &OsStr| !names::is_junk(name) && !name.to_string_lossy().contains(names::REPLACED);
        for name in parent.names_where(is_current).unwrap_or_default() {
            let Ok(folder) = parent.folder(&name) else { continue };
            self.folders += 1;
            let path = format!("{path}/{}", name.display());
            match folder.stat(REPORT_JSON) {
                Ok(Some(stat)) => {
                    let stamp = ReportStamp { inode: stat.st_ino, bytes: stat.st_size, modified: stat.st_mtime };
                    self.note(&folder, path, is_in_cut, stamp);
                }
                Ok(None) if depth < SORTING_DEPTH => self.below(&folder, &path, is_in_cut, depth + 1),
                Ok(None) | Err(_) => {}
            }
        }
    }

    fn note(&mut self, result: &Folder, path: String, is_in_cut: bool, stamp: ReportStamp) {
        let has = |name| result.has(name).unwrap_or(false);
        let is_cut = is_in_cut || has(CUT_FILE);
        let rests = result.names_where(|name| name.to_str().is_some_and(is_rest)).unwrap_or_default();
        if (is_cut && rests.is_empty()) || has(REPLACED_FILE) {
            return;
        }
        if !self.known.contains_key(&stamp) && Instant::now() < self.end {
            let report = StoredReport::read(result).filter(|report| !report.is_quote);
            self.known.insert(stamp, report.map(ResultWork::of));
        }
        self.places.push(ResultPlace { path, is_cut, rests, stamp });
    }
}

impl ResultWork {
    fn of(report: StoredReport) -> Self {
        let (mut on_sheets, mut in_rest) = (BTreeMap::<_, Work>::new(), BTreeMap::<_, Work>::new());
        for sheet in &report.sheets {
            let mut parts = sheet.placements.iter().filter_map(|placement| report.parts.get(placement.part)).peekable();
            let Some(first) = parts.peek() else { continue };
            let work = on_sheets.entry(report.material_name(first)).or_default();
            (work.sheets, work.doubts) = (work.sheets + 1, report.doubts);
            work.thinnest_sheet_used = work.thinnest_sheet_used.into_iter().chain(sheet.used_share()).reduce(f64::min);
            parts.for_each(|part| work.add(part, 1));
        }
        // A part that is too large would be left out again.
        for left_out in report.left_out.iter().filter(|left_out| left_out.reason != "too_large") {
            let Some(part) = report.parts.get(left_out.part) else { continue };
            in_rest.entry(report.material_name(part)).or_default().add(part, left_out.count);
        }
        let named = |all: BTreeMap<_, Work>| {
            all.into_iter().map(|(material, work)| Work { material, profile: report.profile.clone(), ..work }).collect()
        };
        Self { id: report.id, on_sheets: named(on_sheets), rest: report.rest, in_rest: named(in_rest) }
    }
}
