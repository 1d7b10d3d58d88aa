//! Decides when to scan the inboxes, and turns what has settled into tickets.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::Path;
use std::sync::mpsc::SyncSender;
use std::time::{Duration, Instant};

use super::arrivals::{Arrival, Inbox};
use super::events::Events;
use crate::hotfolder::claim::claim;
use crate::hotfolder::config::ServiceConfig;
use crate::hotfolder::error::{FaultLog, IoContext, MachineFault};
use crate::hotfolder::names;
use crate::hotfolder::queue::Queue;
use crate::hotfolder::share::{Share, Tray};
use crate::hotfolder::status::JobRow;
use crate::hotfolder::ticket::Ticket;

/// The least pause between scans, however many events come. It adds to the time until a drop is taken.
const SCAN_PAUSE: Duration = Duration::from_millis(40);

/// A flood of drops is claimed in slices of this length, with the loop's other duties in between.
const CLAIM_SLICE: Duration = Duration::from_millis(250);

const FORBIDDEN: &str = "nestd may not move this. Give the share's group the right to change it";

/// There is one for the inbox, and one for the folder of quotes.
pub struct InboxScanner {
    tray: Tray,
    inboxes: BTreeMap<Option<String>, Inbox>,
    events: Option<Events>,
    wake: SyncSender<()>,
    next_scan: Instant,
    /// The end of the pause after the last scan.
    pause_end: Instant,
    pub faults: FaultLog,
}

impl InboxScanner {
    pub fn new(tray: Tray, wake: SyncSender<()>) -> Self {
        let now = Instant::now();
        Self {
            tray,
            inboxes: BTreeMap::new(),
            events: None,
            wake,
            next_scan: now,
            pause_end: now,
            faults: FaultLog::default(),
        }
    }

    /// For when the settings have changed, which may make another drop of the same files.
    pub fn start_afresh(&mut self) {
        self.inboxes.clear();
        self.scan_soon();
    }

    fn scan_soon(&mut self) {
        self.next_scan = Instant::now();
    }

    pub fn next_due(&self) -> Instant {
        self.next_scan.max(self.pause_end)
    }

    /// Scans and claims, if that is due.
    pub fn advance(&mut self, share: &Share, config: &ServiceConfig, queue: &mut Queue) {
        if self.events.as_ref().is_some_and(Events::take_change) {
            self.scan_soon();
        }
        let start = Instant::now();
        if start < self.next_due() {
            return;
        }
        self.next_scan = start + config.main.poll();
        self.inboxes.retain(|profile, _| profile.as_deref().is_none_or(|name| config.is_inbox(name)));
        let mut faults: Vec<_> =
            config.inboxes().filter_map(|profile| self.scan(share, config, profile).err()).collect();
        // A large inbox that keeps changing gets half of the loop's time at most.
        self.pause_end = Instant::now() + SCAN_PAUSE.max(start.elapsed());

        faults.extend(config.inboxes().filter_map(|profile| self.take(share, config, queue, profile, start).err()));
        if self.tray == Tray::Inbox {
            faults.extend([Tray::Outbox, Tray::Failed].into_iter().filter_map(|tray| share.tray(tray).err()));
            faults.extend(share.answers().doing("open answers").err());
        }
        self.faults.replace(faults);
    }

    fn scan(&mut self, share: &Share, config: &ServiceConfig, profile: Option<&str>) -> Result<(), MachineFault> {
        let key = profile.map(str::to_owned);
        // An inbox that cannot be read is forgotten, so that nothing in it counts as settled.
        let mut inbox = self.inboxes.remove(&key).unwrap_or_default();
        if let Some(removed) = profile.filter(|name| config.removal_of(name).is_some()) {
            if self.tray == Tray::Quote {
                // The admin is asked only to delete the profile's inbox. This fails while a drop waits here.
                let _ = share.tray(self.tray)?.remove_empty(removed);
            }
            if !share.has_inbox(self.tray, removed)? {
                return Ok(());
            }
        }
        let folder = share.inbox(self.tray, profile)?;
        if profile.is_none() {
            self.events.take_if(|events| !config.main.events || !events.is_watching(&folder));
            if config.main.events && self.events.is_none() {
                let path = share.paths.path(self.tray);
                self.events = Some(Events::watch(share.tray(self.tray)?, path, self.wake.clone()));
            }
        }
        let open_files = self.events.as_ref().map(Events::being_written).unwrap_or_default();
        let base = Path::new(profile.unwrap_or_default());
        let being_written = |name: &OsStr| open_files.iter().any(|file| file.starts_with(base.join(name)));
        let reserved = |name: &OsStr| profile.is_none() && name.to_str().is_some_and(|name| config.is_inbox(name));
        inbox.scan(&folder, config.watch_for(profile), reserved, being_written).doing("read the inbox")?;
        self.inboxes.insert(key, inbox);
        Ok(())
    }

    fn take(
        &mut self,
        share: &Share,
        config: &ServiceConfig,
        queue: &mut Queue,
        profile: Option<&str>,
        scanned: Instant,
    ) -> Result<(), MachineFault> {
        let Some(inbox) = self.inboxes.get_mut(&profile.map(str::to_owned)) else { return Ok(()) };
        let settings = config.watch_for(profile);
        self.next_scan = self.next_scan.min(inbox.next_due(settings, scanned).unwrap_or(self.next_scan));
        let slice_end = Instant::now() + CLAIM_SLICE;
        for arrival in inbox.ready(settings, scanned) {
            if queue.is_claiming_from(profile) {
                break;
            }
            take_one(share, queue, inbox, self.tray, profile, arrival, self.next_scan)?;
            if Instant::now() > slice_end {
                self.next_scan = scanned;
                break;
            }
        }
        Ok(())
    }

    pub fn rows(&self, config: &ServiceConfig) -> impl Iterator<Item = JobRow> {
        self.inboxes.iter().flat_map(|(profile, inbox)| {
            inbox.waiting(config.watch_for(profile.as_deref())).map(|(name, state)| JobRow {
                held_up: state == FORBIDDEN,
                is_quote: self.tray == Tray::Quote,
                ..JobRow::new(&name.to_string_lossy(), profile.as_deref(), &state)
            })
        })
    }
}

fn take_one(
    share: &Share,
    queue: &mut Queue,
    inbox: &mut Inbox,
    tray: Tray,
    profile: Option<&str>,
    arrival: Arrival,
    retry: Instant,
) -> Result<(), MachineFault> {
    let entries: Vec<_> = arrival.entries.iter().map(|(name, stamp)| (name.clone().into(), *stamp)).collect();
    let job = if tray == Tray::Quote { arrival.name + names::QUOTE } else { arrival.name };
    let id = queue.reserve(&job, profile);
    let ticket = Ticket::create(share, &id, &job, tray, profile, entries.clone(), arrival.findings);
    let ticket = ticket.doing("take a drop from the inbox")?;
    let claimed = claim(share, ticket, &entries)?;
    match &claimed.ticket {
        Some(ticket) => {
            log::info!("{job}: taken from {}", tray.inbox_path(profile));
            queue.add(ticket);
        }
        None => queue.forget(&id),
    }
    for (name, _) in &arrival.entries {
        if !claimed.forbidden.contains(name) {
            inbox.forget(name);
        } else if inbox.mark_stuck(name, FORBIDDEN, retry) {
            log::warn!("{}: {FORBIDDEN}", name.display());
        }
    }
    Ok(())
}
