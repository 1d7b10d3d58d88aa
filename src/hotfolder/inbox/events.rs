//! The kernel's events. They only make a scan come sooner, and tell which files a writer still has open.

use std::collections::HashMap;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::mpsc::SyncSender;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use notify::event::{AccessKind, AccessMode, ModifyKind};
use notify::{Config, Event, EventKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher};

use crate::hotfolder::folder::Folder;

/// Open files to keep track of. Past this, events have been lost, and the list starts afresh.
const MAX_OPEN_FILES: usize = 4096;

pub struct Events {
    inbox: Folder,
    activity: Arc<Mutex<InboxActivity>>,
    /// `None` where the kernel refused. Rescans then do the work alone.
    _watcher: Option<RecommendedWatcher>,
}

#[derive(Default)]
struct InboxActivity {
    changed: bool,
    /// By path below the inbox.
    open: HashMap<PathBuf, OpenFile>,
}

#[derive(Default)]
struct OpenFile {
    /// A guess: the kernel reports like events that follow each other as one, and none from before the watch began.
    handles: u32,
    writer: Writer,
}

/// Whether somebody has a file open to write it.
#[derive(Clone, Copy, Default, PartialEq)]
enum Writer {
    #[default]
    None,
    /// The file has changed, and one of the handles that are left may be the writer's.
    Possible,
    /// The file has been written to, and no handle for writing has been closed since.
    Certain,
}

impl Events {
    pub fn watch(inbox: Folder, path: PathBuf, wake: SyncSender<()>) -> Self {
        let activity = Arc::<Mutex<InboxActivity>>::default();
        let (shared, base) = (Arc::clone(&activity), path.clone());
        let handler = move |event: notify::Result<Event>| {
            if lock(&shared).note(event, &base) {
                let _ = wake.try_send(());
            }
        };
        let config = Config::default().with_follow_symlinks(false).with_event_kinds(EventKindMask::ALL);
        let watcher = RecommendedWatcher::new(handler, config)
            .and_then(|mut watcher| watcher.watch(&path, RecursiveMode::Recursive).map(|()| watcher))
            .inspect_err(|error| log::warn!("no events from the inbox, so drops are found by rescans alone: {error}"));
        Self { inbox, activity, _watcher: watcher.ok() }
    }

    pub fn is_watching(&self, inbox: &Folder) -> bool {
        self.inbox.is(inbox)
    }

    /// Whether the inbox has changed since the last call.
    pub fn take_change(&self) -> bool {
        std::mem::take(&mut lock(&self.activity).changed)
    }

    /// The files that have been written to and not yet closed, by their path below the inbox.
    pub fn being_written(&self) -> Vec<PathBuf> {
        let activity = lock(&self.activity);
        activity.open.iter().filter(|(_, file)| file.writer != Writer::None).map(|(path, _)| path.clone()).collect()
    }
}

fn lock(activity: &Mutex<InboxActivity>) -> MutexGuard<'_, InboxActivity> {
    activity.lock().unwrap_or_else(PoisonError::into_inner)
}

impl InboxActivity {
    /// Returns whether the event calls for a scan. Reading does not, or each scan would cause the next.
    fn note(&mut self, event: notify::Result<Event>, base: &Path) -> bool {
        let changed = match event {
            Ok(event) if !event.need_rescan() && self.open.len() < MAX_OPEN_FILES => {
                for path in event.paths.iter().filter_map(|path| path.strip_prefix(base).ok()) {
                    self.track(event.kind, path, || was_last_written(&base.join(path)));
                }
                !event.kind.is_access() || event.kind == EventKind::Access(AccessKind::Close(AccessMode::Write))
            }
            _ => {
                self.open.clear();
                true
            }
        };
        self.changed |= changed;
        changed
    }

    fn track(&mut self, kind: EventKind, path: &Path, was_last_written: impl FnOnce() -> bool) {
        if matches!(kind, EventKind::Remove(_) | EventKind::Modify(ModifyKind::Name(_))) {
            return self.open.retain(|open, _| !open.starts_with(path));
        }
        let mut file = self.open.remove(path).unwrap_or_default();
        match kind {
            EventKind::Access(AccessKind::Open(_)) => file.handles += 1,
            EventKind::Modify(ModifyKind::Data(_)) if file.writer != Writer::Certain => {
                file.writer = if was_last_written() { Writer::Certain } else { Writer::Possible };
            }
            EventKind::Access(AccessKind::Close(mode)) => {
                file.handles = file.handles.saturating_sub(1);
                if mode == AccessMode::Write && file.writer == Writer::Certain {
                    file.writer = Writer::Possible;
                }
            }
            _ => {}
        }
        if file.handles > 0 || file.writer == Writer::Certain {
            self.open.insert(path.to_owned(), file);
        }
    }
}

/// Setting a file's date raises the same event as a write, but needs no handle, so no close may follow. Only a write
/// gives both of the file's times one value.
fn was_last_written(file: &Path) -> bool {
    file.symlink_metadata()
        .is_ok_and(|file| file.is_file() && (file.mtime(), file.mtime_nsec()) == (file.ctime(), file.ctime_nsec()))
}

#[cfg(test)]
mod tests {
    use notify::event::DataChange;

    use super::*;

    fn is_awaited_after(events: &str) -> bool {
        let mut activity = InboxActivity::default();
        for event in events.split(' ') {
            let kind = match event {
                "open" => EventKind::Access(AccessKind::Open(AccessMode::Any)),
                "close-reader" => EventKind::Access(AccessKind::Close(AccessMode::Read)),
                "close-writer" => EventKind::Access(AccessKind::Close(AccessMode::Write)),
                _ => EventKind::Modify(ModifyKind::Data(DataChange::Any)),
            };
            activity.track(kind, Path::new("list.csv"), || event == "write");
        }
        activity.open.values().any(|file| file.writer != Writer::None)
    }

    #[test]
    fn a_writer_is_awaited_even_if_its_open_was_never_reported() {
        for events in [
            "write",
            "open close-reader write",
            "open write close-reader",
            "open close-writer write",
            "open write open close-writer",
            "open write open close-reader close-reader",
            "open set-date",
        ] {
            assert!(is_awaited_after(events), "{events}");
        }
    }

    #[test]
    fn a_file_that_is_closed_or_only_read_is_not_awaited() {
        for events in [
            "open",
            "write close-writer",
            "open write close-writer set-date",
            "open write close-writer open",
            "open write open close-writer close-reader",
            "open set-date close-reader",
        ] {
            assert!(!is_awaited_after(events), "{events}");
        }
    }
}
