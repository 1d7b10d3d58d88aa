//! One inbox folder: what lies in it, whether that has settled, and which files make a job together.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::io;
use std::time::{Duration, Instant};

use super::completeness;
use super::entry::{DropKind, InboxEntry};
use crate::finding::Finding;
use crate::hotfolder::answers::dropped::Glance;
use crate::hotfolder::folder::Folder;
use crate::hotfolder::names;
use crate::hotfolder::tree::{self, Stamp};
use crate::settings::watch::{LooseFiles, WatchSettings};

/// For how many settling times finished files wait for one that came with them and is still being written.
/// Longer keeps more orders whole; shorter lets a slow writer delay the others less.
const COMPANION_WAIT: u32 = 4;

/// A new folder raises no events until its watch is set, so each change is followed by another scan this soon.
const RESCAN_AFTER_CHANGE: Duration = Duration::from_millis(100);

/// An endless stream of loose files is cut into jobs this far apart.
const LONGEST_BATCH: Duration = Duration::from_secs(300);

/// Settled entries that make one job.
#[derive(Debug)]
pub struct Arrival {
    pub name: String,
    pub entries: Vec<(OsString, Stamp)>,
    /// A doubt for each thing that was waited for in vain.
    pub findings: Vec<Finding>,
}

#[derive(Default)]
pub struct Inbox {
    seen: BTreeMap<OsString, InboxEntry>,
}

impl Inbox {
    /// Looks at every entry but junk and those that are `reserved`.
    pub fn scan(
        &mut self,
        folder: &Folder,
        settings: &WatchSettings,
        reserved: impl Fn(&OsStr) -> bool,
        being_written: impl Fn(&OsStr) -> bool,
    ) -> io::Result<()> {
        let names =
            folder.names_where(|name| (!names::is_junk(name) || names::is_unfinished(name)) && !reserved(name))?;
        let start = Instant::now();
        let awaited = self.seen.iter().filter(|(_, seen)| seen.holds_loose_files());
        let awaited: Vec<_> = awaited.map(|(name, seen)| (name.clone(), seen.last_change)).collect();
        let mut before = std::mem::take(&mut self.seen);
        for name in names.into_iter().filter(|name| folder.has(name).unwrap_or(false)) {
            let stamp = tree::stamp(folder, &name);
            let mut entry = match before.remove(&name) {
                Some(earlier) if earlier.stamp == stamp => earlier,
                earlier => InboxEntry {
                    kind: DropKind::of(folder, &name, settings),
                    answers: Glance::at(folder, &name),
                    stamp,
                    first_seen: earlier.map_or(start, |earlier| earlier.first_seen),
                    last_change: Instant::now(),
                    completeness: completeness::of(folder, &name, |name| settings.is_ready_marker(name)),
                    being_written: false,
                    stuck: None,
                },
            };
            let was_open = std::mem::replace(&mut entry.being_written, being_written(&name));
            // Closing a file is activity too: its writer may be about to open it again.
            if was_open && !entry.being_written {
                entry.last_change = Instant::now();
            }
            self.seen.insert(name, entry);
        }
        // The files that waited for a list or a download settle again with it, and so stay in its job.
        if awaited.iter().any(|(name, change)| self.seen.get(name).is_none_or(|seen| seen.last_change != *change)) {
            let (now, waited) = (Instant::now(), self.seen.values_mut().filter(|seen| seen.kind.is_loose()));
            waited.filter(|seen| seen.looks_finished()).for_each(|seen| seen.last_change = now);
        }
        Ok(())
    }

    /// The jobs that were ready at `scanned`, the start of the last scan, oldest first.
    pub fn ready(&self, settings: &WatchSettings, scanned: Instant) -> Vec<Arrival> {
        let mut due: Vec<_> = self.seen.iter().filter(|(_, seen)| seen.due(settings) <= scanned).collect();
        due.retain(|(_, seen)| !matches!(seen.kind, DropKind::Temporary | DropKind::Unmarked));
        due.retain(|(_, seen)| seen.answers.is_none() || !self.is_settling_beside(seen, settings, scanned));
        due.sort_by_key(|(_, seen)| seen.first_seen);
        let others = || self.seen.iter().filter(|(_, seen)| seen.kind.is_loose() && seen.answers.is_none());
        let has_company = |answers: &Glance| others().any(|(name, _)| answers.may_go_with(name));
        let (mut batch, mut alone): (Vec<_>, Vec<_>) = due.into_iter().partition(|(_, seen)| {
            // A drawing that we gave up waiting for has missed its companions, and goes alone.
            let goes_together =
                settings.loose_files == LooseFiles::Together && (seen.looks_finished() || seen.kind == DropKind::List);
            seen.kind.is_loose()
                && (goes_together || settings.needs_ready_marker())
                && seen.answers.as_ref().is_none_or(has_company)
        });
        // Answers come after the drawings that they may be about, and in the order in which they were given.
        alone.sort_by_key(|(_, seen)| seen.answers.as_ref().map(|answers| &answers.last_saved));
        let mut arrivals: Vec<_> = alone
            .into_iter()
            .map(|(name, seen)| Arrival {
                name: if seen.kind == DropKind::Folder { names::of_dropped_folder(name) } else { names::of_file(name) },
                entries: vec![(name.clone(), seen.stamp)],
                findings: seen.doubt(name).into_iter().collect(),
            })
            .collect();
        let Some(arrived) = batch.first().map(|(_, seen)| seen.first_seen) else { return arrivals };
        if self.awaited(settings, scanned).is_none()
            && !self.awaits_companion(batch.iter().map(|(_, seen)| *seen), settings, scanned)
        {
            batch.sort_by_key(|(name, _)| *name);
            // A temporary file that was given up before these files came has nothing to do with them.
            let stalled =
                self.seen.iter().filter(|(_, seen)| seen.kind == DropKind::Temporary && arrived < seen.due(settings));
            let named =
                batch.iter().filter(|(_, seen)| seen.kind != DropKind::Marker).map(|(name, _)| name.as_os_str());
            arrivals.push(Arrival {
                name: names::of_loose_files(&named.collect::<Vec<_>>()),
                entries: batch.iter().map(|(name, seen)| ((*name).clone(), seen.stamp)).collect(),
                findings: batch.iter().copied().chain(stalled).filter_map(|(name, seen)| seen.doubt(name)).collect(),
            });
        }
        arrivals
    }

    /// Whether a loose file that came with `entry` is whole and about to be due. Files that are dropped together do not
    /// settle in the same instant, and for answers the order counts.
    fn is_settling_beside(&self, entry: &InboxEntry, settings: &WatchSettings, now: Instant) -> bool {
        let came_with_it = |other: &&InboxEntry| other.last_change <= entry.last_change + settings.settle();
        let mut others = self.seen.values().filter(|other| other.kind.is_loose()).filter(came_with_it);
        others.any(|other| other.looks_finished() && now < other.last_change + settings.settle())
    }

    /// The file that all loose files wait for, if there is one.
    fn awaited(&self, settings: &WatchSettings, now: Instant) -> Option<String> {
        if settings.needs_ready_marker() && self.seen.values().all(|seen| seen.kind != DropKind::Marker) {
            return Some(settings.ready_marker.clone());
        }
        let holds_all =
            |seen: &InboxEntry| seen.holds_loose_files() || (settings.needs_ready_marker() && seen.kind.is_loose());
        let holder = self.seen.iter().find(|(_, seen)| holds_all(seen) && now < seen.due(settings));
        holder.map(|(name, _)| name.to_string_lossy().into_owned())
    }

    fn awaits_companion<'a>(
        &self,
        batch: impl Iterator<Item = &'a InboxEntry> + Clone,
        settings: &WatchSettings,
        now: Instant,
    ) -> bool {
        let changes = batch.map(|seen| seen.last_change);
        let (Some(oldest), Some(newest)) = (changes.clone().min(), changes.max()) else { return false };
        let settle = settings.settle();
        now < newest + settle * COMPANION_WAIT
            && now < oldest + LONGEST_BATCH
            && self.seen.values().any(|other| {
                other.kind.is_loose() && now < other.last_change + settle && oldest <= other.first_seen + settle
            })
    }

    /// When to scan next, even if no event comes.
    pub fn next_due(&self, settings: &WatchSettings, scanned: Instant) -> Option<Instant> {
        let settle = settings.settle();
        self.seen
            .values()
            .flat_map(|seen| {
                let waits = [RESCAN_AFTER_CHANGE, settle, settle * COMPANION_WAIT];
                waits.map(|wait| seen.last_change + wait).into_iter().chain([seen.due(settings)])
            })
            .filter(|moment| *moment > scanned)
            .min()
    }

    pub fn forget(&mut self, name: &OsStr) {
        self.seen.remove(name);
    }

    /// Notes that an entry could not be claimed. Returns whether that is news.
    pub fn mark_stuck(&mut self, name: &OsStr, reason: &str, retry: Instant) -> bool {
        let Some(seen) = self.seen.get_mut(name) else { return false };
        seen.stuck.replace((reason.to_owned(), retry)).is_none_or(|(earlier, _)| earlier != reason)
    }

    /// Each entry, with what it is waiting for.
    pub fn waiting(&self, settings: &WatchSettings) -> impl Iterator<Item = (&OsStr, String)> {
        let awaited = self.awaited(settings, Instant::now());
        let drops = self.seen.iter().filter(|(_, seen)| seen.kind != DropKind::Temporary);
        drops.map(move |(name, seen)| {
            let reason = match (&seen.stuck, &awaited) {
                (Some((reason, _)), _) => reason.clone(),
                _ if seen.kind == DropKind::Unmarked => format!("waiting for {}", settings.ready_marker),
                _ if !seen.looks_finished() => "not complete yet: waiting for the rest of it".into(),
                (_, Some(other)) if seen.kind.is_loose() && name != other.as_str() => format!("waiting for {other}"),
                _ => "just arrived".into(),
            };
            (name.as_os_str(), reason)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::completeness::Completeness;
    use super::*;

    /// Each entry is a name, the seconds at which it was first seen and last changed, and whether it is whole.
    fn ready_at(second: f64, entries: &[(&str, f64, f64, bool)]) -> Vec<String> {
        let start = Instant::now();
        let at = |seconds| start + Duration::from_secs_f64(seconds);
        let seen = entries.iter().map(|&(name, first_seen, last_change, whole)| {
            let (first_seen, last_change, stamp) = (at(first_seen), at(last_change), Stamp::default());
            let kind = match name.rsplit('.').next() {
                Some("zip") => DropKind::Zip,
                Some("csv") => DropKind::List,
                Some("part") => DropKind::Temporary,
                _ => DropKind::Loose,
            };
            let completeness = if whole { Completeness::Whole } else { Completeness::Unfinished };
            (
                name.into(),
                InboxEntry {
                    kind,
                    answers: None,
                    stamp,
                    first_seen,
                    last_change,
                    completeness,
                    being_written: false,
                    stuck: None,
                },
            )
        });
        let settings = WatchSettings { settle: 2.0, patience: 60.0, ..WatchSettings::default() };
        Inbox { seen: seen.collect() }.ready(&settings, at(second)).into_iter().map(|arrival| arrival.name).collect()
    }

    #[test]
    fn loose_files_go_when_the_last_has_settled() {
        let entries = [("a.dxf", 0.0, 0.0, true), ("b.dxf", 1.5, 1.5, true), ("c.zip", 0.0, 0.0, true)];
        assert!(ready_at(1.9, &entries).is_empty());
        assert_eq!(ready_at(3.4, &entries), ["c"]);
        assert_eq!(ready_at(3.5, &entries), ["c", "a-and-1-more"]);
    }

    #[test]
    fn a_companion_that_is_still_being_written_is_awaited_for_a_while() {
        assert!(ready_at(7.9, &[("a.dxf", 0.0, 0.0, true), ("big.dxf", 0.1, 7.8, false)]).is_empty());
        assert_eq!(ready_at(8.0, &[("a.dxf", 0.0, 0.0, true), ("big.dxf", 0.1, 7.9, false)]), ["a"]);
    }

    #[test]
    fn a_slow_writer_that_began_earlier_delays_nobody() {
        assert_eq!(ready_at(12.0, &[("a.dxf", 10.0, 10.0, true), ("slow.dxf", 0.0, 11.9, false)]), ["a"]);
    }

    #[test]
    fn a_stalled_list_or_download_holds_the_loose_files_until_patience_ends() {
        for (stalled, job) in [("order.csv", "order"), ("b.dxf.part", "a")] {
            let entries = [(stalled, 0.0, 1.0, false), ("a.dxf", 0.5, 0.5, true), ("c.zip", 0.0, 0.0, true)];
            assert_eq!(ready_at(60.9, &entries), ["c"]);
            assert_eq!(ready_at(61.0, &entries), ["c", job]);
        }
    }

    #[test]
    fn an_unfinished_file_goes_alone_when_patience_ends() {
        let entries = [("cut.dxf", 0.0, 0.0, false), ("a.dxf", 57.0, 57.0, true)];
        assert_eq!(ready_at(59.9, &entries), ["a"]);
        assert_eq!(ready_at(60.0, &entries), ["cut", "a"]);
    }
}
