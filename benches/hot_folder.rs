//! Measures `nestd watch`: how soon a settled drop is taken, what the idle daemon costs, and whether it grows.
//!
//! Run with `cargo bench --bench hot_folder`. The folder is made in `TMPDIR`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

const SETTLE: Duration = Duration::from_millis(500);
const TIMED_DROPS: usize = 20;
const IDLE: Duration = Duration::from_secs(30);
const JOBS: usize = 1000;

/// Jobs come in bursts of this many, as on a busy day.
const BURST: usize = 50;

struct Daemon {
    process: Child,
    folder: PathBuf,
    jobs: usize,
}

fn main() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let mut daemon = Daemon::start(folder.path());
    daemon.report_idle("idle at the start");

    let mut delays: Vec<_> = (0..TIMED_DROPS).map(|_| daemon.time_one_drop()).collect();
    delays.sort();
    println!("taken after settling: median {:.0?}, longest {:.0?}", delays[TIMED_DROPS / 2], delays[TIMED_DROPS - 1]);

    while daemon.jobs < JOBS {
        for _ in 0..BURST - daemon.jobs % BURST {
            daemon.drop_job();
        }
        daemon.finish_jobs();
        if daemon.jobs == 2 * BURST || daemon.jobs.is_multiple_of(JOBS / 4) {
            println!("after {} jobs: {}", daemon.jobs, daemon.footprint());
        }
    }
    daemon.report_idle("idle at the end");
}

impl Daemon {
    fn start(folder: &Path) -> Self {
        let process = Command::new(env!("CARGO_BIN_EXE_nestd"))
            .arg("watch")
            .arg(folder)
            .args(["--pipeline", "ff", "--set", &format!("watch.settle={}", SETTLE.as_secs_f64())])
            // As under the unit, so that feeding the watchdog wakes the daemon.
            .env("WATCHDOG_USEC", "60000000")
            .env_remove("NOTIFY_SOCKET")
            .stderr(Stdio::null())
            .spawn()
            .expect("nestd starts");
        let daemon = Self { process, folder: folder.to_owned(), jobs: 0 };
        wait_until(|| folder.join("status.html").exists());
        daemon
    }

    fn drop_job(&mut self) -> PathBuf {
        self.jobs += 1;
        let job = self.folder.join(format!("inbox/job{}", self.jobs));
        fs::create_dir(&job)
            .and_then(|()| fs::write(job.join("bar.lp"), "bar 4 0 0 30 0 30 20 0 20\n"))
            .expect("a drop");
        job
    }

    fn finish_jobs(&self) {
        wait_until(|| self.folder.join(format!("outbox/job{}", self.jobs)).exists());
        wait_until(|| count(&self.folder.join("outbox")) == self.jobs);
        // Its last tidying up.
        sleep(Duration::from_millis(300));
    }

    /// From the end of the settling time until the drop has left the inbox.
    fn time_one_drop(&mut self) -> Duration {
        let job = self.drop_job();
        let written = Instant::now();
        wait_until(|| !job.exists());
        let delay = written.elapsed().saturating_sub(SETTLE);
        self.finish_jobs();
        delay
    }

    fn report_idle(&self, title: &str) {
        sleep(Duration::from_secs(1));
        let (start, before) = (Instant::now(), self.processor_time());
        sleep(IDLE);
        let share = (self.processor_time() - before).div_duration_f64(start.elapsed());
        println!("{title}: {:.4}% of a core, {}", share * 100.0, self.footprint());
    }

    fn in_proc(&self, name: &str) -> PathBuf {
        PathBuf::from(format!("/proc/{}/{name}", self.process.id()))
    }

    /// Of all threads, in the scheduler's nanoseconds. Clock ticks are too coarse.
    fn processor_time(&self) -> Duration {
        let threads = fs::read_dir(self.in_proc("task")).expect("the daemon runs").flatten();
        threads.map(|thread| Duration::from_nanos(number_after(&thread.path().join("schedstat"), ""))).sum()
    }

    fn footprint(&self) -> String {
        let [resident, own] = ["VmRSS:", "RssAnon:"].map(|key| number_after(&self.in_proc("status"), key));
        let [files, threads] = ["fd", "task"].map(|name| count(&self.in_proc(name)));
        format!("{resident} kB resident, {own} kB of it heap and stack, {files} open files, {threads} threads")
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

fn number_after(file: &Path, key: &str) -> u64 {
    let text = fs::read_to_string(file).expect("a file in /proc");
    text.split_once(key).and_then(|(_, rest)| rest.split_whitespace().next()?.parse().ok()).expect("a number")
}

fn count(folder: &Path) -> usize {
    fs::read_dir(folder).map_or(0, Iterator::count)
}

fn wait_until(condition: impl Fn() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < Duration::from_secs(300), "the daemon is stuck");
        sleep(Duration::from_millis(2));
    }
}
