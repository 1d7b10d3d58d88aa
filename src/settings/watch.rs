//! The `[watch]` table.

use std::ffi::OsStr;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::nest::ranges::threads_or_cores;

/// The longest that any wait or time limit may be set to: a day.
const MOST_SECONDS: f64 = 86_400.0;

/// The most that a size may be set to: a terabyte.
const MOST_MEGABYTES: u64 = 1 << 20;

/// Each job may take `max_memory`, so more than this many at once are the admin's choice.
const MOST_USUAL_JOBS: usize = 4;

/// The hot folder. A profile may override all but `poll`, `events`, `max_jobs`, `keep_days` and `min_free`.
/// A dropped `job.toml` may override none.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct WatchSettings {
    /// Seconds of quiet before a drop is taken. Default: 2.
    pub settle: f64,
    /// Seconds between rescans of the inbox, and between tries after a full disk or a lost share. Default: 5.
    pub poll: f64,
    /// Seconds of quiet after which a drop that looks unfinished is taken as it is. Default: 60.
    pub patience: f64,
    /// Whether the kernel's file events are used besides the rescans. Default: true.
    pub events: bool,
    /// Whether loose files that arrive together are nested `"together"` or `"apart"`. Default: `"together"`.
    pub loose_files: LooseFiles,
    /// A file name. If set, a folder or loose files are taken only once that file is among them. Default: none.
    pub ready_marker: String,
    /// Days after which a result is deleted, or 0 for never. Default: 0.
    pub keep_days: f64,
    /// The free disk, in MB, below which the status page warns. Default: 500.
    pub min_free: u64,
    /// How many jobs run side by side, or 0 for one on each core, up to 4. Default: 0.
    pub max_jobs: usize,
    /// The most seconds that a job's `nest.time` may be. A job is killed at twice this plus 5. Default: 300.
    pub max_time: f64,
    /// The most threads that a job may use, or 0 for one on each core. Default: 0.
    pub max_threads: usize,
    /// The most memory that a job may use, in MB. Default: 4096.
    pub max_memory: u64,
    /// The most that a drop may hold, and the most that its zips may unpack to, in MB. Default: 1024.
    pub max_size: u64,
    /// The most files in a drop, and the most in its zips. Default: 10000.
    pub max_files: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LooseFiles {
    Together,
    Apart,
}

impl Default for WatchSettings {
    fn default() -> Self {
        Self {
            settle: 2.0,
            poll: 5.0,
            patience: 60.0,
            events: true,
            loose_files: LooseFiles::Together,
            ready_marker: String::new(),
            keep_days: 0.0,
            min_free: 500,
            max_jobs: 0,
            max_time: 300.0,
            max_threads: 0,
            max_memory: 4096,
            max_size: 1024,
            max_files: 10_000,
        }
    }
}

impl WatchSettings {
    /// Names the first value that is out of range, as `(table.key, what it must be)`.
    pub fn validate(&self) -> Result<(), (&'static str, &'static str)> {
        let rules = [
            ((0.0..=MOST_SECONDS).contains(&self.settle), "watch.settle", "from 0 to 86400 seconds"),
            ((0.01..=MOST_SECONDS).contains(&self.poll), "watch.poll", "from 0.01 to 86400 seconds"),
            ((0.0..=MOST_SECONDS).contains(&self.patience), "watch.patience", "from 0 to 86400 seconds"),
            ((0.1..=MOST_SECONDS).contains(&self.max_time), "watch.max_time", "from 0.1 to 86400 seconds"),
            ((64..=MOST_MEGABYTES).contains(&self.max_memory), "watch.max_memory", "from 64 to 1048576 MB"),
            ((1..=MOST_MEGABYTES).contains(&self.max_size), "watch.max_size", "from 1 to 1048576 MB"),
            ((0.0..=36_500.0).contains(&self.keep_days), "watch.keep_days", "from 0 to 36500 days"),
            (self.max_jobs <= 64, "watch.max_jobs", "from 0 to 64"),
            (
                !self.ready_marker.contains('/') && !self.ready_marker.starts_with('.'),
                "watch.ready_marker",
                "a file's name that does not start with a dot",
            ),
            (self.max_files > 0, "watch.max_files", "1 or more"),
        ];
        rules.into_iter().find(|(holds, ..)| !holds).map_or(Ok(()), |(_, key, rule)| Err((key, rule)))
    }

    pub fn settle(&self) -> Duration {
        Duration::from_secs_f64(self.settle)
    }

    pub fn poll(&self) -> Duration {
        Duration::from_secs_f64(self.poll)
    }

    /// An unfinished drop never waits less than a finished one.
    pub fn patience(&self) -> Duration {
        Duration::from_secs_f64(self.patience.max(self.settle))
    }

    /// When a job counts as hung. The slack is for copying its files on a busy machine.
    pub fn time_to_kill(&self) -> Duration {
        Duration::from_secs_f64(2.0 * self.max_time + 5.0)
    }

    /// How old a result may get.
    pub fn keep(&self) -> Option<Duration> {
        (self.keep_days > 0.0).then(|| Duration::from_secs_f64(self.keep_days * 86_400.0))
    }

    /// How many jobs run side by side.
    pub fn places(&self) -> usize {
        match self.max_jobs {
            0 => threads_or_cores(0).min(MOST_USUAL_JOBS),
            chosen => chosen,
        }
    }

    pub fn needs_ready_marker(&self) -> bool {
        !self.ready_marker.is_empty()
    }

    pub fn is_ready_marker(&self, name: &OsStr) -> bool {
        name.eq_ignore_ascii_case(&self.ready_marker)
    }

    pub fn max_bytes(&self) -> u64 {
        self.max_size << 20
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_that_is_no_duration_is_refused() {
        assert_eq!(WatchSettings::default().validate(), Ok(()));
        for patience in [f64::NAN, f64::INFINITY, -1.0, 1e300] {
            assert_eq!(
                WatchSettings { patience, ..WatchSettings::default() }.validate().unwrap_err().0,
                "watch.patience"
            );
        }
    }
}
