//! Runs the chosen stages one after the other, and checks what each of them finds.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use super::bound::is_optimal;
use super::budget::{Budget, Clock, Limit};
use super::first_fit::{FirstFit, hurried_plan};
use super::genetic::{Genetic, Threshold};
use super::model::{Model, meeting_share};
use super::placement::{Placer, add_fillers};
use super::plan::{Plan, Score};
use super::saw::{SawNesting, Standing};
use super::squeeze::Squeeze;
use super::stage::{MethodReport, Search, Stage};
use super::{CheckedLayout, Layout, LeftOut, Problem, Reason, Saw, StageSettings, Violation, check};
use crate::finding::{Code, Finding};

/// A new stage is one more line here.
const STAGES: [&dyn Stage; 4] = [&FirstFit, &Genetic, &Threshold, &Squeeze];

/// The only stage of a job for a saw.
const SAW: &str = "saw";

const LAYOUT_DISCARDED: Code = Code::note("layout-discarded");

/// The share of the last stage's time that is kept for placing filler copies.
const FILLER_SHARE: f64 = 0.1;
/// A denser layout takes longer to check than the last one did, and a failure needs a second check.
const CHECK_RESERVE: f64 = 2.5;

#[derive(Clone, Debug)]
pub struct Options {
    /// Stage names, each one of [`stage_names`].
    pub pipeline: Vec<String>,
    pub stages: StageSettings,
    pub limit: Limit,
    pub seed: u64,
    pub threads: usize,
    /// Set this to get the best layout so far.
    pub stop: Arc<AtomicBool>,
}

/// The best layout so far.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The name of the stage that is running.
    pub stage: &'static str,
    /// The parts' area over the stock used, 0 to 1.
    pub density: f64,
    /// How many sheets it uses.
    pub sheets: usize,
    /// The share of the limit that is spent, 0 to 1.
    pub spent: f64,
    /// Bit `n` is set if it uses the stock that is `n` places before the last. A rack's remnants are the last stocks.
    #[doc(hidden)]
    pub last_stocks_used: u64,
}

#[derive(Clone, Debug)]
pub struct Outcome {
    /// Has no sheets when nothing fits.
    pub layout: CheckedLayout,
    pub stages: Vec<StageReport>,
    /// One for each layout that failed the final check and gave way to an earlier one.
    pub findings: Vec<Finding>,
}

#[derive(Clone, Debug)]
pub struct StageReport {
    pub name: &'static str,
    pub seconds: f64,
    pub density: f64,
    /// Layouts decoded, or for `squeeze` parts moved.
    pub evaluations: u64,
    /// In the order in which they first ran.
    pub methods: Vec<MethodReport>,
}

#[derive(Debug, thiserror::Error)]
pub enum NestError {
    #[error("`{0}` is no stage; the stages are {known}", known = stage_names().collect::<Vec<_>>().join(", "))]
    UnknownStage(String),
    #[error("no layout passed the final check: {0}")]
    NoValidLayout(Violation),
    #[error("could not start the search's threads ({0}); try fewer threads")]
    Threads(#[from] rayon::ThreadPoolBuildError),
}

pub fn stage_names() -> impl Iterator<Item = &'static str> {
    STAGES.into_iter().map(Stage::name)
}

pub fn solve(problem: &Problem, options: &Options, progress: &(dyn Fn(Progress) + Sync)) -> Result<Outcome, NestError> {
    solve_with(problem, options, &chosen_stages(options)?, progress)
}

pub(super) fn chosen_stages<'a>(options: &Options) -> Result<Vec<&'a dyn Stage>, NestError> {
    let stage = |name: &String| {
        STAGES.into_iter().find(|stage| stage.name() == name).ok_or_else(|| NestError::UnknownStage(name.clone()))
    };
    options.pipeline.iter().map(stage).collect()
}

pub(super) fn solve_with(
    problem: &Problem,
    options: &Options,
    stages: &[&dyn Stage],
    progress: &(dyn Fn(Progress) + Sync),
) -> Result<Outcome, NestError> {
    if problem.stocks.is_empty() {
        return without_stock(problem);
    }
    let threads = options.threads.max(1);
    let clock = Clock::new(options.limit, threads, options.stop.clone());
    let stages = if stages.is_empty() { &[&FirstFit as &dyn Stage] } else { stages };
    rayon::ThreadPoolBuilder::new().num_threads(threads).build()?.install(|| {
        if let Some(saw) = &problem.saw {
            let searches = stages.iter().any(|stage| stage.name() != FirstFit.name());
            return solve_for_saw(problem, saw, searches.then_some(options.seed), clock.budget(), progress);
        }
        let mut started = Instant::now();
        let (budget, running) = (clock.budget(), AtomicUsize::new(0));
        let is_in_batches = stages.iter().any(|stage| stage.nests_in_batches(problem, budget));
        let pairs_needed = if is_in_batches { meeting_share(problem) } else { 1.0 };
        let model = Model::new(problem, &options.stages.ff, pairs_needed, budget);
        let show = |plan: &Plan| {
            let stage = stages[running.load(Relaxed)].name();
            progress(Progress {
                stage,
                density: plan.density(&model),
                sheets: plan.sheets.len(),
                spent: budget.spent(),
                last_stocks_used: plan
                    .sheets
                    .iter()
                    .fold(0, |used, sheet| used | 1_u64.unbounded_shl((problem.stocks.len() - 1 - sheet.stock) as u32)),
            });
        };
        let mut search = Search::new(&model, &options.stages, options.seed, &show);
        search.is_in_batches = is_in_batches;
        let mut checked_best = CheckedBest::default();
        let mut reports: Vec<StageReport> = Vec::new();
        let mut score_before = search.best().score(&model);
        if stages[0].name() != FirstFit.name() {
            // The others improve on a layout, so they need one.
            FirstFit.run_noted(&mut search, budget.portion(0.5));
            checked_best.submit(&mut search, FirstFit.name(), None, budget);
        }
        for (index, &stage) in stages.iter().enumerate() {
            running.store(index, Relaxed);
            let shares: f64 = stages[index..].iter().map(|stage| stage.share(&options.stages)).sum();
            let usable = budget.next(budget.seconds_left() - CHECK_RESERVE * checked_best.check_seconds);
            let own = usable.portion(stage.share(&options.stages) / shares);
            let finished = run_stage(&mut search, stage, own, index + 1 == stages.len());
            if stage.may_cost_stock() {
                checked_best.give_way();
            }
            checked_best.submit(&mut search, stage.name(), finished, budget);
            // A plan that has failed the check is no longer the search's best.
            let score = search.best().score(&model);
            let outdone = if score < std::mem::replace(&mut score_before, score.clone()) {
                reports.iter_mut().flat_map(|report| &mut report.methods).collect()
            } else {
                Vec::from_iter(&mut search.methods)
            };
            outdone.into_iter().for_each(|method| method.found_layout = false);
            reports.push(StageReport {
                name: stage.name(),
                seconds: std::mem::replace(&mut started, Instant::now()).elapsed().as_secs_f64(),
                density: checked_best.best.as_ref().map_or(0.0, |(_, layout)| layout.density()),
                evaluations: std::mem::take(&mut search.evaluations),
                methods: std::mem::take(&mut search.methods),
            });
        }
        if let Some(finder) = reports.iter().flat_map(|report| &report.methods).find(|method| method.found_layout) {
            log::debug!("{} found the layout", finder.name);
        }
        checked_best.into_outcome(reports)
    })
}

/// The other stages know nothing of a saw's rule, so it has one of its own. Without a `seed`, its first plan stands.
fn solve_for_saw(
    problem: &Problem,
    saw: &Saw,
    seed: Option<u64>,
    budget: Budget,
    progress: &(dyn Fn(Progress) + Sync),
) -> Result<Outcome, NestError> {
    let show = |Standing { density, sheets, stocks }: Standing| {
        let bit = |stock: usize| 1_u64.unbounded_shl((problem.stocks.len() - 1 - stock) as u32);
        let last_stocks_used = stocks.into_iter().fold(0, |used, stock| used | bit(stock));
        progress(Progress { stage: SAW, density, sheets, spent: budget.spent(), last_stocks_used });
    };
    let started = Instant::now();
    let mut nesting = SawNesting::new(problem, saw, budget);
    let before_check = budget.elapsed();
    let mut layout = check(problem, nesting.layout(budget)).map_err(NestError::NoValidLayout)?;
    show(nesting.standing());
    let seconds = started.elapsed().as_secs_f64();
    let mut methods = vec![MethodReport { name: "first-plan", seconds, found_layout: true }];
    let mut findings = Vec::new();
    if let Some(seed) = seed {
        let reserve = CHECK_RESERVE * (budget.elapsed() - before_check);
        nesting.improve(seed, budget.next(budget.seconds_left() - reserve), &show, &mut methods);
        match check(problem, nesting.layout(budget)) {
            Ok(better) => layout = better,
            Err(violation) => findings.push(discarded(SAW, &violation)),
        }
    }
    let seconds = started.elapsed().as_secs_f64();
    let stages = vec![StageReport { name: SAW, seconds, density: layout.density(), evaluations: 0, methods }];
    Ok(Outcome { layout, stages, findings })
}

fn discarded(stage: &str, violation: &Violation) -> Finding {
    Finding::new(
        LAYOUT_DISCARDED,
        format!("a layout from {stage} failed the final check and was not used: {violation}"),
    )
}

/// Leaves every copy out.
fn without_stock(problem: &Problem) -> Result<Outcome, NestError> {
    let ordered = problem.parts.iter().enumerate().filter(|(_, demand)| demand.quantity > 0);
    let left_out = ordered.map(|(part, demand)| LeftOut { part, count: demand.quantity, reason: Reason::StockRanOut });
    let layout = check(problem, Layout { sheets: Vec::new(), left_out: left_out.collect() });
    Ok(Outcome { layout: layout.map_err(NestError::NoValidLayout)?, stages: Vec::new(), findings: Vec::new() })
}

/// Returns the search's best plan with the stage's last touches, if there are any.
fn run_stage(search: &mut Search, stage: &dyn Stage, budget: Budget, is_last: bool) -> Option<Plan> {
    let model = search.model;
    let wants_fillers = is_last && model.problem.parts.iter().any(|part| part.filler > 0);
    let (filling, finishing) =
        (if wants_fillers { FILLER_SHARE } else { 0.0 }, stage.finishing_share(search, budget.seconds()));
    if stage.name() == FirstFit.name()
        || stage.may_cost_stock()
        || !(search.is_finished || is_optimal(model, search.best()))
    {
        stage.run_noted(search, budget.portion(1.0 - filling - finishing));
    }
    let mut plan = search.best().clone();
    if wants_fillers {
        search.no_fit.trim();
        plan = add_fillers(&Placer::new(model, &search.no_fit), plan, budget.portion(filling / (filling + finishing)));
    }
    Some(stage.finish(search, plan, budget)).filter(|plan| plan != search.best())
}

/// Holds the best layout that has passed the final check.
#[derive(Default)]
struct CheckedBest {
    best: Option<(Score, CheckedLayout)>,
    /// The plan that the search goes back to after a failure.
    trusted: Option<Plan>,
    failures: Vec<(&'static str, Violation)>,
    check_seconds: f64,
}

impl CheckedBest {
    /// Lets the next plan take the best layout's place whatever its score, if it passes the check.
    fn give_way(&mut self) {
        if let Some((score, _)) = &mut self.best {
            score.missing = vec![f32::INFINITY];
        }
    }

    /// Checks the finished plan, or failing that the search's best.
    fn submit(&mut self, search: &mut Search, stage: &'static str, finished: Option<Plan>, budget: Budget) {
        let began = budget.elapsed();
        let passed = finished.is_some_and(|plan| self.keep_if_valid(search, stage, &plan));
        if !passed && self.trusted.as_ref() != Some(search.best()) {
            if self.keep_if_valid(search, stage, search.best()) {
                self.trusted = Some(search.best().clone());
            } else {
                let plan = self.trusted.clone().unwrap_or_else(|| hurried_plan(search, budget));
                if self.best.is_none() && self.keep_if_valid(search, stage, &plan) {
                    self.trusted = Some(plan.clone());
                }
                search.replace_best(plan);
                search.is_finished = false;
            }
        }
        self.check_seconds = self.check_seconds.max(budget.elapsed() - began);
    }

    fn keep_if_valid(&mut self, search: &Search, stage: &'static str, plan: &Plan) -> bool {
        let checked = match check(search.model.problem, to_layout(search, plan)) {
            Ok(checked) => checked,
            Err(violation) => {
                self.failures.push((stage, violation));
                return false;
            }
        };
        let (mut score, searched) = (plan.score(search.model), search.best().score(search.model));
        // A stage's last touches may trade a little length for a larger offcut, or for parts that stay square.
        score.used_area =
            if score.uses_same_stock(&searched) { score.used_area.min(searched.used_area) } else { score.used_area };
        // A tie goes to the later plan, which has the filler copies.
        if self.best.as_ref().is_none_or(|(best, _)| {
            score.uses_same_stock(best) && score.used_area <= best.used_area * (1.0 + 1e-7) || score < *best
        }) {
            self.best = Some((score, checked));
        }
        true
    }

    fn into_outcome(mut self, stages: Vec<StageReport>) -> Result<Outcome, NestError> {
        let finding = |(stage, violation): &(&str, Violation)| discarded(stage, violation);
        match self.best {
            Some((_, layout)) => Ok(Outcome { layout, stages, findings: self.failures.iter().map(finding).collect() }),
            // Every stage submits a plan, so without a layout there is a failure.
            None => Err(NestError::NoValidLayout(self.failures.swap_remove(0).1)),
        }
    }
}

fn to_layout(search: &Search, plan: &Plan) -> Layout {
    let (model, placer) = (search.model, Placer::new(search.model, &search.no_fit));
    let sheets = plan.sheets.iter().map(|pattern| pattern.to_sheet(model));
    let left_out = plan.missing(model).into_iter().enumerate().filter(|&(_, count)| count > 0).map(|(part, count)| {
        let is_placed = count < model.problem.parts[part].quantity;
        let reason = if is_placed || placer.fits_anywhere(part) {
            Reason::StockRanOut
        } else if model.parts[part].fits_without_margin && model.problem.has_margins() {
            Reason::TooLargeForMargin
        } else {
            Reason::TooLarge
        };
        LeftOut { part, count, reason }
    });
    Layout { sheets: sheets.collect(), left_out: left_out.collect() }
}
