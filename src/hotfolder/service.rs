//! Being a service: signals, messages to systemd, and a log that suits the journal.

use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::SyncSender;
use std::sync::{Arc, LazyLock, Mutex};
use std::time::{Duration, Instant};

use log::Level;
use sd_notify::NotifyState;
use signal_hook::consts::{SIGCHLD, SIGHUP, SIGINT, SIGTERM};

use super::error::MachineFault;

/// How long an orderly stop may take. A call into a dead network share can block for ever, and since every step
/// survives a kill, leaving in the middle of one is safe.
const STOP_GRACE: Duration = Duration::from_secs(3);

/// What signals have asked for.
#[derive(Default)]
pub struct Signals {
    stop: AtomicBool,
    reload: AtomicBool,
}

impl Signals {
    /// Wakes the loop at each signal, and when a child ends.
    pub fn listen(wake: SyncSender<()>) -> io::Result<Arc<Self>> {
        let mut incoming = signal_hook::iterator::Signals::new([SIGTERM, SIGINT, SIGHUP, SIGCHLD])?;
        let signals = Arc::new(Self::default());
        let shared = Arc::clone(&signals);
        std::thread::Builder::new().name("signals".into()).spawn(move || {
            for signal in incoming.forever() {
                shared.reload.fetch_or(signal == SIGHUP, Ordering::SeqCst);
                shared.stop.fetch_or(signal == SIGTERM || signal == SIGINT, Ordering::SeqCst);
                let _ = wake.try_send(());
                if shared.stop_asked() {
                    std::thread::sleep(STOP_GRACE);
                    std::process::exit(0);
                }
            }
        })?;
        Ok(signals)
    }

    pub fn stop_asked(&self) -> bool {
        self.stop.load(Ordering::SeqCst)
    }

    pub fn take_reload(&self) -> bool {
        self.reload.swap(false, Ordering::SeqCst)
    }
}

/// Tells systemd, if it is listening.
pub fn notify(state: NotifyState) {
    send(&[state]);
}

pub fn notify_reloading() {
    if let Ok(now) = NotifyState::monotonic_usec_now() {
        send(&[NotifyState::Reloading, now]);
    }
}

fn send(states: &[NotifyState]) {
    if let Err(error) = sd_notify::notify(states) {
        log::debug!("cannot reach systemd: {error}");
    }
}

/// Feeds the watchdog if that is due, and says when it is due next.
///
/// Only the supervising loop and its long steps can feed it, never another thread, so a loop that hangs gets restarted.
pub fn feed_watchdog() -> Option<Instant> {
    // A third of systemd's limit, so that one late feed is not fatal.
    static INTERVAL: LazyLock<Option<Duration>> =
        LazyLock::new(|| sd_notify::watchdog_enabled().map(|limit| limit / 3));
    static DUE: Mutex<Option<Instant>> = Mutex::new(None);

    let interval = INTERVAL.filter(|_| std::thread::current().name() == Some("main"))?;
    let mut due = DUE.lock().ok()?;
    let now = Instant::now();
    if due.is_none_or(|due| due <= now) {
        notify(NotifyState::Watchdog);
        *due = Some(now + interval);
    }
    *due
}

/// Logs one line for each event. The journal adds the time itself, and takes the level from a `<N>` prefix.
pub fn start_logging() {
    let to_journal = stderr_is_journal();
    let _ = env_logger::Builder::from_env(env_logger::Env::default().default_filter_or("nestd=info"))
        .format(move |out, record| {
            // A file name must not be able to forge a line.
            let message = record.args().to_string().replace(char::is_control, " ");
            if !to_journal {
                return writeln!(out, "{} {:5} {message}", out.timestamp_seconds(), record.level());
            }
            let priority = match record.level() {
                Level::Error => 3,
                Level::Warn => 4,
                Level::Info => 6,
                Level::Debug | Level::Trace => 7,
            };
            writeln!(out, "<{priority}>{message}")
        })
        .try_init();
}

/// A terminal in a desktop session inherits the variable too, so it has to name our own stderr.
pub fn stderr_is_journal() -> bool {
    let Ok(stream) = std::env::var("JOURNAL_STREAM") else { return false };
    rustix::fs::fstat(io::stderr()).is_ok_and(|stat| stream == format!("{}:{}", stat.st_dev, stat.st_ino))
}

/// The unit hides the home folders, whoever owns them, so no change of rights would cure this `fault` of a `folder` there.
pub fn blame_unit(folder: &Path, fault: MachineFault) -> MachineFault {
    let is_hidden = ["/home", "/root", "/run/user"].iter().any(|home| folder.starts_with(home));
    if !is_hidden || !stderr_is_journal() {
        return fault;
    }
    let folder = folder.display();
    MachineFault(format!(
        "{fault}. systemd hides the home folders: give the unit ProtectHome=tmpfs and BindPaths={folder}"
    ))
}
