//! Deletes old results, where the admin asks for that, and warns before a disk is full.

use std::io;
use std::sync::Arc;
use std::sync::mpsc::SyncSender;
use std::time::{Duration, Instant, SystemTime};

use super::background::Background;
use super::error::{FaultLog, IoContext, MachineFault};
use super::folder::Folder;
use super::result::{CUT_FILE, EarlierAnswer};
use super::share::{CUT, MARKS, Share, Tray};
use super::tree;
use crate::finding::{Code, Finding};
use crate::job::names::is_rest;
use crate::settings::WatchSettings;

const DISK_LOW: Code = Code::doubt("disk-low");

/// A result gets a hidden name that starts like this before it is deleted, so that nobody sees half of it.
const DELETING: &str = ".nestd-old-";

/// Old results are looked for after this many times `watch.poll`: once a minute by default.
const POLLS_BETWEEN_SWEEPS: u32 = 12;

/// For so long, a copy of a result cannot put its offcuts on the rack a second time, and answers find their job.
const MARKS_KEPT: Duration = Duration::from_secs(400 * 86_400);
const BETWEEN_MARK_SWEEPS: Duration = Duration::from_secs(86_400);

pub struct Housekeeping {
    sweep: Option<Background>,
    next_sweep: Instant,
    next_mark_sweep: Instant,
    next_disk_check: Instant,
    wake: SyncSender<()>,
    pub low_disks: Vec<Finding>,
    pub faults: FaultLog,
}

impl Housekeeping {
    pub fn new(wake: SyncSender<()>) -> Self {
        let now = Instant::now();
        let (low_disks, faults) = Default::default();
        Self { sweep: None, next_sweep: now, next_mark_sweep: now, next_disk_check: now, wake, low_disks, faults }
    }

    /// Nothing here is urgent, so it waits for the loop's next turn.
    pub fn advance(&mut self, share: &Arc<Share>, settings: &WatchSettings) {
        let now = Instant::now();
        if self.next_disk_check <= now {
            self.next_disk_check = now + settings.poll() / 2;
            let low_disks = low_disks(share, settings.min_free);
            low_disks.iter().skip(self.low_disks.len()).for_each(|finding| log::warn!("{finding}"));
            self.low_disks = low_disks;
        }
        if let Some(outcome) = self.sweep.as_ref().and_then(Background::outcome) {
            self.sweep = None;
            self.faults.replace(outcome.err().into_iter().collect());
        }
        let (age, with_marks) = (settings.keep(), self.next_mark_sweep <= now);
        if self.sweep.is_none() && (with_marks || (age.is_some() && self.next_sweep <= now)) {
            self.next_sweep = now + settings.poll() * POLLS_BETWEEN_SWEEPS;
            if with_marks {
                self.next_mark_sweep = now + BETWEEN_MARK_SWEEPS;
            }
            let share = Arc::clone(share);
            self.sweep = Background::start(&self.wake, move || sweep(&share, age, with_marks)).ok();
        }
    }
}

fn sweep(share: &Share, age: Option<Duration>, with_marks: bool) -> Result<(), MachineFault> {
    if let (true, Ok(marks)) = (with_marks, share.work.folder(MARKS)) {
        let names = marks.names().unwrap_or_default();
        let mut old = names.iter().filter(|name| is_older(&marks, name, MARKS_KEPT));
        old.try_for_each(|name| marks.unlink(name)).doing("tidy up its work folder")?;
    }
    let Some(age) = age else { return Ok(()) };
    let trays = [Tray::Outbox, Tray::Failed].map(|tray| (tray.name(), share.tray(tray)));
    let outcomes = trays
        .into_iter()
        .chain([(CUT, share.cut().doing("open cut"))])
        .map(|(name, folder)| delete_old(&folder?, name, age).doing(&format!("delete an old result from {name}")));
    // One folder that cannot be swept does not keep the others full.
    Vec::from_iter(outcomes).into_iter().collect()
}

fn delete_old(tray: &Folder, tray_name: &str, age: Duration) -> io::Result<()> {
    let mut outcome = Ok(());
    for name in tray.names()? {
        // People's own folders stay.
        let is_result =
            |folder: Folder| (tray_name != CUT || is_done_with(&folder)) && EarlierAnswer::read(&folder).is_some();
        if name.as_encoded_bytes().starts_with(DELETING.as_bytes()) {
            outcome = outcome.and(tree::remove(tray, &name));
        } else if is_older(tray, &name, age) && tray.folder(&name).is_ok_and(is_result) {
            let hidden = format!("{DELETING}{:08x}", rand::random::<u32>());
            let deleted = tray.rename(&name, tray, &hidden).and_then(|()| tree::remove(tray, &hidden));
            outcome = outcome.and(deleted.map(|()| log::info!("{tray_name}/{}: deleted for its age", name.display())));
        }
    }
    outcome
}

/// Whether a result in `cut/` has put its offcuts on the rack, and has no parts waiting in its rest.
fn is_done_with(result: &Folder) -> bool {
    let rests = result.names_where(|name| name.to_str().is_some_and(is_rest));
    result.has(CUT_FILE).unwrap_or(false) && rests.is_ok_and(|rests| rests.is_empty())
}

fn is_older(folder: &Folder, name: &std::ffi::OsStr, age: Duration) -> bool {
    let Ok(Some(stat)) = folder.stat(name) else { return false };
    let modified = SystemTime::UNIX_EPOCH.checked_add(Duration::from_secs(stat.st_mtime.max(0) as u64));
    modified.and_then(|time| time.elapsed().ok()).is_some_and(|elapsed| elapsed > age)
}

/// One finding for each of the share's disks that has less than `megabytes` free.
fn low_disks(share: &Share, megabytes: u64) -> Vec<Finding> {
    let trays = Tray::ALL.map(|tray| (tray.name(), share.tray(tray).ok()));
    let trays = trays.iter().filter_map(|(name, folder)| Some((*name, folder.as_ref()?)));
    let (mut devices, mut findings) = (Vec::new(), Vec::new());
    for (name, folder) in [("the share", &share.root)].into_iter().chain(trays) {
        let (Ok(stat), Ok(disk)) = (folder.own_stat(), rustix::fs::fstatvfs(folder.handle())) else { continue };
        let free = disk.f_bavail.saturating_mul(disk.f_frsize) >> 20;
        // Some network file systems give no size at all.
        if free < megabytes && disk.f_blocks > 0 && !devices.contains(&stat.st_dev) {
            let message = format!("the disk of {name} is nearly full, with {free} MB left");
            findings.push(Finding::new(DISK_LOW, message).with_cure("delete old results from outbox, failed and cut"));
        }
        devices.push(stat.st_dev);
    }
    findings
}
