//! Parts, stock and a budget, nested in memory.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use super::error::require;
use super::{Error, Layout, Part, Saw, Stock};
use crate::geometry::Unit;
use crate::nest::ranges::{GAPS, MOST_SECONDS, MOST_THREADS, threads_or_cores};
use crate::nest::{self, Direction, KeepOut, Limit, MOST_COPIES, Options, Problem, Progress, Rotations, StockForm};

/// What is to be nested, on what, and for how long. Every length is in one unit of the caller's choice.
#[derive(Clone, Debug)]
#[must_use]
pub struct Job {
    parts: Vec<Part>,
    stocks: Vec<Stock>,
    unit: Unit,
    spacing: f64,
    margin: f64,
    saw: Option<Saw>,
    time: Duration,
    work: Option<f64>,
    seed: u64,
    threads: usize,
    stages: Vec<String>,
    stop: Arc<AtomicBool>,
}

impl Job {
    /// A job in millimetres with no spacing and no margin, which searches for up to 10 s on every core.
    pub fn new(parts: impl IntoIterator<Item = Part>, stocks: impl IntoIterator<Item = Stock>) -> Self {
        Self {
            parts: parts.into_iter().collect(),
            stocks: stocks.into_iter().collect(),
            unit: Unit::Mm,
            spacing: 0.0,
            margin: 0.0,
            saw: None,
            time: Duration::from_secs(10),
            work: None,
            seed: 1,
            threads: 0,
            stages: vec!["ff".into(), "squeeze".into()],
            stop: Arc::default(),
        }
    }

    /// Names the unit of the job's lengths, which the cut files state. Nothing is converted.
    pub fn with_unit(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }

    /// Sets the least gap between two parts.
    pub fn with_spacing(self, spacing: f64) -> Self {
        Self { spacing, ..self }
    }

    /// Sets the least gap between a part and the stock's edge.
    pub fn with_margin(self, margin: f64) -> Self {
        Self { margin, ..self }
    }

    /// Binds the layout to what a panel saw can cut, and gives each sheet its cuts. The stock must be sheets or remnants.
    pub fn with_saw(self, saw: Saw) -> Self {
        Self { saw: Some(saw), ..self }
    }

    /// Searches for this long at most. The first layout is always finished, even if that takes longer.
    pub fn with_time(self, time: Duration) -> Self {
        Self { time, work: None, ..self }
    }

    /// Counts work in place of time: 1 is about a second of one core. With the same release, seed and threads, on the
    /// same kind of processor, the layout is then the same on every run.
    pub fn with_work(self, work: f64) -> Self {
        Self { work: Some(work), ..self }
    }

    /// Sets the start of the random search.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the number of threads; 0 is one for each core.
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Chooses the stages of the search, out of `ff`, `ga`, `ta` and `squeeze`. The default is `["ff", "squeeze"]`, and
    /// `["ff"]` gives a quick estimate.
    pub fn with_stages(self, stages: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { stages: stages.into_iter().map(Into::into).collect(), ..self }
    }

    /// Once `flag` is set, from any thread, the search ends and returns its best layout so far.
    pub fn with_cancellation(self, flag: Arc<AtomicBool>) -> Self {
        Self { stop: flag, ..self }
    }

    /// Searches for the layout that uses the least stock. Parts that do not fit are no error: see
    /// [`Layout::left_out`].
    ///
    /// # Errors
    /// [`Error::InvalidValue`] or [`Error::UnknownStage`] before the search starts, or [`Error::Search`].
    pub fn nest(&self) -> Result<Layout, Error> {
        self.nest_with_progress(|_| {})
    }

    /// As [`nest`](Self::nest), and calls `progress` often, from the search's threads. It should return quickly.
    ///
    /// # Errors
    /// As for [`nest`](Self::nest).
    pub fn nest_with_progress(&self, progress: impl Fn(Progress) + Sync) -> Result<Layout, Error> {
        let started = Instant::now();
        let saw = self.saw.map(|saw| saw.rule(self.margin));
        let problem = Problem {
            parts: self.parts.iter().map(Part::demand).collect(),
            stocks: self.stocks.iter().map(|stock| stock.0.clone()).collect(),
            spacing: self.spacing,
            margin: saw.map_or(self.margin, |saw| saw.trim.least()),
            keep_out: KeepOut::default(),
            direction: Direction::Right,
            parts_in_holes: true,
            saw,
            laying: Default::default(),
        };
        self.validate(&problem)?;
        let options = Options {
            pipeline: self.stages.clone(),
            stages: Default::default(),
            limit: self
                .work
                .map_or(Limit::Deadline(started + self.time.min(Duration::from_secs_f64(MOST_SECONDS))), Limit::Work),
            seed: self.seed,
            threads: threads_or_cores(self.threads),
            stop: Arc::clone(&self.stop),
        };
        let outcome = nest::solve(&problem, &options, &progress).map_err(Error::from_search)?;
        Ok(Layout::new(problem, outcome, self.parts.clone(), self.unit))
    }

    fn validate(&self, problem: &Problem) -> Result<(), Error> {
        let is_gap = |gap: f64| GAPS.contains(&gap);
        require(is_gap(self.spacing) && is_gap(self.margin), "the spacing and the margin must be 0 to 100000")?;
        require(
            self.work.is_none_or(|work| work > 0.0 && work <= MOST_SECONDS),
            "the work must be above 0, up to 604800",
        )?;
        require(self.threads <= MOST_THREADS, "there may be up to 1024 threads")?;
        let copies = self.parts.iter().map(Part::quantity).fold(0, usize::saturating_add);
        require((1..=MOST_COPIES).contains(&copies), format!("a job must have 1 to {MOST_COPIES} copies of parts"))?;
        let has_sound_angles = |rotations: &Rotations| match rotations {
            Rotations::Only(angles) => angles.len() <= 360 && angles.iter().all(|angle| angle.is_finite()),
            Rotations::Free => true,
        };
        require(
            problem.parts.iter().all(|part| has_sound_angles(&part.rotations)),
            "a part may have up to 360 finite angles",
        )?;
        require(!self.stocks.is_empty(), "a job needs stock")?;
        self.stocks.iter().try_for_each(|stock| stock.validate(problem.margin))?;
        let count = |is: fn(&StockForm) -> bool| problem.stocks.iter().filter(|stock| is(&stock.form)).count();
        let (strips, sheets) = (
            count(|form| matches!(form, StockForm::Strip { .. })),
            count(|form| matches!(form, StockForm::Sheet { .. })),
        );
        if let Some(saw) = problem.saw {
            require(saw.trim.edges().into_iter().all(is_gap), "a trim must be 0 to 100000")?;
            require(strips == 0, "a saw needs sheets or remnants, not strips")?;
        }
        require(strips == 0 || sheets == 0, "strips and sheets cannot be mixed")
    }
}
