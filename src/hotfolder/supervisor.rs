//! The daemon's loop. It sleeps until a signal, an event or a deadline, and then gives each part its turn.

use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::time::{Duration, Instant};

use sd_notify::NotifyState;

use super::config::ServiceConfig;
use super::error::{DaemonError, IoContext};
use super::housekeeping::Housekeeping;
use super::inbox::InboxScanner;
use super::queue::Queue;
use super::rack::RackIndex;
use super::service::{self, Signals};
use super::share::{Share, Tray, TrayPaths};
use super::status::{self, MaterialsOverview, RackRow, ShareOverview, StatusWriter, UncutResults};
use crate::settings::Sources;

/// A daemon that was just killed may take a moment to let go of its lock.
const LOCK_WAIT: Duration = Duration::from_millis(500);

/// Watches `root` until SIGTERM or SIGINT.
pub fn watch(root: &Path, sources: &Sources) -> Result<(), DaemonError> {
    service::start_logging();
    // One pending wake-up stands for any number.
    let (wake, woken) = sync_channel(1);
    let signals = Signals::listen(wake.clone()).map_err(DaemonError::Signals)?;
    let mut config = ServiceConfig::load(sources)?;
    let paths = TrayPaths::survey(root).map_err(|source| DaemonError::Folder { path: root.to_owned(), source })?;
    let mut run = Some(match ShareRun::begin(&paths, &wake) {
        Err(DaemonError::AlreadyWatched(_)) => {
            std::thread::sleep(LOCK_WAIT);
            ShareRun::begin(&paths, &wake)?
        }
        first_try => first_try?,
    });
    log::info!("nestd {} is watching {}", env!("CARGO_PKG_VERSION"), paths.root.display());

    let (mut ready, mut absence) = (false, String::new());
    while !signals.stop_asked() {
        if signals.take_reload() {
            service::notify_reloading();
            ready = false;
            if config.reload(sources)
                && let Some(run) = &mut run
            {
                run.settings_are_new = true;
            }
        }
        run.take_if(|run| run.is_over());
        if run.is_none() {
            run = reattach(&paths, &wake, &mut absence);
        }
        let due =
            run.as_mut().map(|run| run.advance(&mut config)).unwrap_or_else(|| Instant::now() + config.main.poll());
        // Only now are the inboxes there, and watched.
        if !std::mem::replace(&mut ready, true) {
            service::notify(NotifyState::Ready);
        }
        let due = service::feed_watchdog().map_or(due, |feeding| feeding.min(due));
        let _ = woken.recv_timeout(due.saturating_duration_since(Instant::now()));
    }

    service::notify(NotifyState::Stopping);
    if let Some(run) = run {
        run.end(&config);
    }
    log::info!("stopped");
    Ok(())
}

/// Tries to take up the folder again. `absence` is the reason that was logged last.
fn reattach(paths: &TrayPaths, wake: &SyncSender<()>, absence: &mut String) -> Option<ShareRun> {
    match ShareRun::begin(paths, wake) {
        Ok(run) => {
            log::info!("watching {} again", paths.root.display());
            absence.clear();
            Some(run)
        }
        Err(error) => {
            if error.to_string() != *absence {
                *absence = error.to_string();
                log::warn!("{absence}. Waiting for the folder to come back");
                service::notify(NotifyState::Status("Waiting for the folder to come back"));
            }
            None
        }
    }
}

/// All that lasts for as long as the folder is there. Dropping it kills the running jobs, which resume later.
struct ShareRun {
    duties: ShareDuties,
    status: StatusWriter,
    settings_are_new: bool,
    /// Last, so that its lock is held until the jobs are dead.
    share: Arc<Share>,
}

struct ShareDuties {
    scanners: [InboxScanner; 2],
    queue: Queue,
    rack: RackIndex,
    housekeeping: Housekeeping,
    uncut: UncutResults,
}

impl ShareRun {
    fn begin(paths: &TrayPaths, wake: &SyncSender<()>) -> Result<Self, DaemonError> {
        let share = Arc::new(Share::attach(paths)?);
        let unreadable = |source| DaemonError::Folder { path: paths.root.clone(), source };
        let duties = ShareDuties {
            scanners: [Tray::Inbox, Tray::Quote].map(|tray| InboxScanner::new(tray, wake.clone())),
            queue: Queue::load(&share, wake.clone()).map_err(unreadable)?,
            rack: RackIndex::new(&share).doing("read the book of stock").map_err(unreadable)?,
            housekeeping: Housekeeping::new(wake.clone()),
            uncut: UncutResults::default(),
        };
        Ok(Self { duties, status: StatusWriter::new(), settings_are_new: true, share })
    }

    fn is_over(&self) -> bool {
        !self.share.is_there() || (self.duties.queue.is_empty() && !self.share.work_is_in_place())
    }

    /// Returns when it has work next.
    fn advance(&mut self, config: &mut ServiceConfig) -> Instant {
        let (share, ShareDuties { scanners, queue, rack, housekeeping, .. }) = (&self.share, &mut self.duties);
        if std::mem::take(&mut self.settings_are_new) {
            config.recall_removed(share, |profile| queue.uses_profile(profile));
            scanners.iter_mut().for_each(InboxScanner::start_afresh);
            rack.read_again();
        }
        let mut due = Instant::now() + config.main.poll();
        // A work folder that was moved is only drained: a restart would not find what we put there.
        if share.work_is_in_place() {
            for scanner in scanners {
                scanner.advance(share, config, queue);
                due = due.min(scanner.next_due());
            }
        }
        rack.advance(share, config);
        queue.advance(share, config, rack);
        housekeeping.advance(share, &config.main);
        due = due.min(queue.next_due()).min(rack.next_due());
        due.min(self.status.refresh(share, || self.duties.overview(share, config)))
    }

    fn end(mut self, config: &ServiceConfig) {
        self.duties.queue.interrupt();
        let overview = || ShareOverview { stopped: true, ..self.duties.overview(&self.share, config) };
        StatusWriter::new().refresh(&self.share, overview);
    }
}

impl ShareDuties {
    fn overview(&mut self, share: &Share, config: &ServiceConfig) -> ShareOverview {
        let Self { scanners, queue, rack, housekeeping, uncut } = self;
        let faults = [&scanners[0].faults, &scanners[1].faults, &queue.faults, &rack.faults, &housekeeping.faults];
        let mut notices: Vec<_> = faults.into_iter().flat_map(|faults| faults.findings()).collect();
        notices.extend(config.findings(share));
        notices.extend(housekeeping.low_disks.iter().chain(queue.findings()).chain(rack.findings()).cloned());
        let (running, mut waiting) = queue.rows();
        waiting.extend(scanners.iter().flat_map(|scanner| scanner.rows(config)));
        let done = status::done_rows(share, queue.history.recent());
        let materials = MaterialsOverview::new(rack, config.unit);
        let rack = rack.remnants().map(RackRow::new).collect();
        let to_cut = status::cutting_list(uncut.survey(share));
        ShareOverview { stopped: false, notices, running, waiting, to_cut, done, rack, materials }
    }
}
