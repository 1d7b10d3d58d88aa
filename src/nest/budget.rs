//! Time, real or counted.
//!
//! Under a work limit no clock is read. Code reports what its steps would cost on a typical core, and those
//! estimates stand in for the time, so that a run can be repeated exactly.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Instant;

#[derive(Clone, Copy, Debug)]
pub enum Limit {
    /// Return by then, with the final check done.
    Deadline(Instant),
    /// Units of work, each roughly a second of one core. The same seed and threads give the same layout.
    Work(f64),
}

pub struct Clock {
    limit: Limit,
    started: Instant,
    threads: usize,
    /// Whole numbers add up to the same sum in any order.
    worked_nanoseconds: AtomicU64,
    stop: Arc<AtomicBool>,
}

/// A stretch of a clock's seconds. Read it between parallel rounds; within them, use an [`Allowance`].
#[derive(Clone, Copy)]
pub struct Budget<'a> {
    clock: &'a Clock,
    start: f64,
    end: f64,
}

/// One thread's turn. Its work goes on the clock when it is dropped.
pub struct Allowance<'a> {
    budget: Budget<'a>,
    worked: f64,
}

impl Clock {
    pub fn new(limit: Limit, threads: usize, stop: Arc<AtomicBool>) -> Self {
        Self { limit, started: Instant::now(), threads, worked_nanoseconds: AtomicU64::new(0), stop }
    }

    pub fn budget(&self) -> Budget<'_> {
        let end = match self.limit {
            Limit::Deadline(deadline) => deadline.saturating_duration_since(self.started).as_secs_f64(),
            Limit::Work(units) => units / self.threads as f64,
        };
        Budget { clock: self, start: 0.0, end }
    }

    /// Once a stop is asked for, no time is left of anything.
    fn unless_stopped(&self, seconds: f64) -> f64 {
        if self.stop.load(Relaxed) { 0.0 } else { seconds.max(0.0) }
    }

    fn now(&self) -> f64 {
        match self.limit {
            Limit::Deadline(_) => self.started.elapsed().as_secs_f64(),
            Limit::Work(_) => self.worked_nanoseconds.load(Relaxed) as f64 / 1e9 / self.threads as f64,
        }
    }
}

impl<'a> Budget<'a> {
    pub fn seconds(&self) -> f64 {
        self.end - self.start
    }

    /// Of all threads together.
    pub fn core_seconds(&self) -> f64 {
        self.seconds() * self.clock.threads as f64
    }

    /// From the start of the whole search to this stretch.
    pub fn seconds_before(&self) -> f64 {
        self.start
    }

    pub fn elapsed(&self) -> f64 {
        self.clock.now() - self.start
    }

    pub fn seconds_left(&self) -> f64 {
        self.clock.unless_stopped(self.end - self.clock.now())
    }

    /// From 0 to 1.
    pub fn spent(&self) -> f64 {
        1.0 - self.seconds_left() / self.seconds().max(f64::MIN_POSITIVE)
    }

    pub fn is_spent(&self) -> bool {
        self.seconds_left() == 0.0
    }

    /// The next `seconds`, or as many as are left.
    pub fn next(&self, seconds: f64) -> Self {
        let start = self.clock.now().min(self.end);
        Self { clock: self.clock, start, end: self.end.min(start + seconds.max(0.0)) }
    }

    /// The next `share` of what is left.
    pub fn portion(&self, share: f64) -> Self {
        self.next(share * self.seconds_left())
    }

    /// From now to the end of the whole job, for a short step that is worth finishing.
    pub fn overtime(&self) -> Self {
        self.clock.budget().portion(1.0)
    }

    pub fn allowance(self) -> Allowance<'a> {
        Allowance { budget: self, worked: 0.0 }
    }
}

impl Allowance<'_> {
    /// An allowance of its own, for `share` of what this one has left. This one does not count its work.
    pub fn part(&self, share: f64) -> Self {
        let seconds = share * self.seconds_left();
        let Budget { clock, start, .. } = self.budget;
        // Under a work limit the clock moves with the other threads, so it must not be read here.
        let start = if matches!(clock.limit, Limit::Work(_)) { start } else { clock.now() };
        Budget { clock, start, end: start + seconds }.allowance()
    }

    /// Runs `task` on `share` of what is left, and counts its work.
    pub fn spend<R>(&mut self, share: f64, task: impl FnOnce(&mut Allowance) -> R) -> R {
        let mut part = self.part(share);
        let result = task(&mut part);
        self.worked += std::mem::take(&mut part.worked);
        result
    }

    pub fn charge(&mut self, seconds: f64) {
        self.worked += seconds;
    }

    pub fn seconds_left(&self) -> f64 {
        match self.budget.clock.limit {
            Limit::Work(_) => self.budget.clock.unless_stopped(self.budget.seconds() - self.worked),
            Limit::Deadline(_) => self.budget.seconds_left(),
        }
    }

    pub fn is_over(&self) -> bool {
        self.seconds_left() == 0.0
    }
}

impl Drop for Allowance<'_> {
    fn drop(&mut self) {
        self.budget.clock.worked_nanoseconds.fetch_add((self.worked * 1e9) as u64, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_is_shared_among_the_threads_and_ends_on_request() {
        let stop = Arc::new(AtomicBool::new(false));
        let clock = Clock::new(Limit::Work(8.0), 2, stop.clone());
        let (whole, round) = (clock.budget(), clock.budget().portion(0.25));
        for mut allowance in [round.allowance(), round.allowance()] {
            allowance.charge(0.5);
            assert!(!allowance.is_over());
            allowance.charge(0.5);
            assert!(allowance.is_over());
        }
        assert!(round.is_spent());
        assert_eq!(whole.spent(), 0.25);
        stop.store(true, Relaxed);
        assert!(whole.is_spent() && whole.allowance().is_over());
    }
}
