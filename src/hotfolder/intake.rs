//! Decides when to scan the inboxes, and turns what has settled into tickets.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::Path;
use std::sync::mpsc::SyncSender;
use std::time::{Duration, Instant};

use super::claim::claim;
use super::config::Config;
use super::error::{Doing, Setback};
use super::events::Events;
use super::inbox::{Arrival, Inbox};
use super::queue::Queue;
use super::site::{Site, Tray};
use super::status::{Row, inbox_path};
use super::ticket::{Stage, Ticket};

/// The least pause between scans, however many events come. It adds to the time until a drop is taken.
const SCAN_PAUSE: Duration = Duration::from_millis(40);

/// A flood of drops is claimed in slices of this length, with the loop's other duties in between.
const CLAIM_SLICE: Duration = Duration::from_millis(250);

const FORBIDDEN: &str = "nestd may not move this. Give the share's group the right to change it";

pub struct Intake {
    inboxes: BTreeMap<Option<String>, Inbox>,
    events: Option<Events>,
    wake: SyncSender<()>,
    next_scan: Instant,
    /// The end of the pause after the last scan.
    rested: Instant,
    /// What went wrong in the last scan.
    pub setbacks: Vec<Setback>,
}

impl Intake {
    pub fn new(wake: SyncSender<()>) -> Self {
        let now = Instant::now();
        Self { inboxes: BTreeMap::new(), events: None, wake, next_scan: now, rested: now, setbacks: Vec::new() }
    }

    pub fn scan_soon(&mut self) {
        self.next_scan = Instant::now();
    }

    pub fn next_due(&self) -> Instant {
        self.next_scan.max(self.rested)
    }

    /// Scans and claims, if that is due.
    pub fn advance(&mut self, site: &Site, config: &Config, queue: &mut Queue) {
        if self.events.as_ref().is_some_and(Events::take_change) {
            self.scan_soon();
        }
        let start = Instant::now();
        if start < self.next_due() {
            return;
        }
        self.next_scan = start + config.main.poll();
        self.inboxes.retain(|profile, _| profile.as_deref().is_none_or(|name| config.is_profile(name)));
        let mut setbacks: Vec<_> =
            config.inboxes().filter_map(|profile| self.scan(site, config, profile).err()).collect();
        // A large inbox that keeps changing gets half of the loop's time at most.
        self.rested = Instant::now() + SCAN_PAUSE.max(start.elapsed());

        setbacks.extend(config.inboxes().filter_map(|profile| self.take(site, config, queue, profile, start).err()));
        setbacks.extend([Tray::Outbox, Tray::Failed].into_iter().filter_map(|tray| site.tray(tray).err()));
        setbacks.dedup();
        for setback in setbacks.iter().filter(|setback| !self.setbacks.contains(setback)) {
            log::warn!("{setback}. Nothing is lost, and it will be tried again");
        }
        self.setbacks = setbacks;
    }

    fn scan(&mut self, site: &Site, config: &Config, profile: Option<&str>) -> Result<(), Setback> {
        let key = profile.map(str::to_owned);
        // An inbox that cannot be read is forgotten, so that nothing in it counts as settled.
        let mut inbox = self.inboxes.remove(&key).unwrap_or_default();
        let folder = site.inbox(profile)?;
        if profile.is_none() {
            self.events.take_if(|events| !config.main.events || !events.is_watching(&folder));
            if config.main.events && self.events.is_none() {
                let path = site.layout.path(Tray::Inbox);
                self.events = Some(Events::watch(site.inbox(None)?, path, self.wake.clone()));
            }
        }
        let open_files = self.events.as_ref().map(Events::being_written).unwrap_or_default();
        let base = Path::new(profile.unwrap_or_default());
        let being_written = |name: &OsStr| open_files.iter().any(|file| file.starts_with(base.join(name)));
        let reserved = |name: &OsStr| profile.is_none() && name.to_str().is_some_and(|name| config.is_profile(name));
        inbox.scan(&folder, reserved, being_written).doing("read the inbox")?;
        self.inboxes.insert(key, inbox);
        Ok(())
    }

    fn take(
        &mut self,
        site: &Site,
        config: &Config,
        queue: &mut Queue,
        profile: Option<&str>,
        scanned: Instant,
    ) -> Result<(), Setback> {
        let Some(inbox) = self.inboxes.get_mut(&profile.map(str::to_owned)) else { return Ok(()) };
        let settings = config.watch_for(profile);
        self.next_scan = self.next_scan.min(inbox.next_due(settings, scanned).unwrap_or(self.next_scan));
        let slice_end = Instant::now() + CLAIM_SLICE;
        for arrival in inbox.ready(settings, scanned) {
            if queue.is_claiming_from(profile) {
                break;
            }
            take_one(site, queue, inbox, profile, arrival, self.next_scan)?;
            if Instant::now() > slice_end {
                self.next_scan = scanned;
                break;
            }
        }
        Ok(())
    }

    pub fn waiting(&self) -> impl Iterator<Item = Row<'_>> {
        self.inboxes.iter().flat_map(|(profile, inbox)| {
            inbox.waiting().map(|(name, state)| Row {
                name: name.to_string_lossy(),
                profile: profile.as_deref(),
                state,
                stuck: state == FORBIDDEN,
            })
        })
    }
}

fn take_one(
    site: &Site,
    queue: &mut Queue,
    inbox: &mut Inbox,
    profile: Option<&str>,
    arrival: Arrival,
    retry: Instant,
) -> Result<(), Setback> {
    let entries: Vec<_> = arrival.entries.iter().map(|(name, stamp)| (name.clone().into(), *stamp)).collect();
    let id = queue.reserve(&arrival.name, profile);
    let stage = Stage::Claiming { entries: entries.clone() };
    let ticket = Ticket::create(site, &id, &arrival.name, profile, stage).doing("take a drop from the inbox")?;
    let claimed = claim(site, ticket, &entries)?;
    match &claimed.ticket {
        Some(ticket) => {
            log::info!("{}: taken from {}", arrival.name, inbox_path(profile));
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
