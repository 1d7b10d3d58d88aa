//! What every stage of the pipeline is given, and what it promises.

use std::time::Instant;

use rand::SeedableRng;
use rand::rngs::SmallRng;

use super::budget::Budget;
use super::chromosome::Population;
use super::model::{Model, Turns};
use super::no_fit_table::NoFitTable;
use super::plan::{Pattern, Plan};
use super::{NoFitKind, Problem, StageSettings};

pub trait Stage: Sync {
    fn name(&self) -> &'static str;

    /// This stage's weight when the stages share the time.
    fn share(&self, settings: &StageSettings) -> f64;

    /// Whether it will start afresh on a few copies at a time. Most pairs of parts then never meet.
    fn nests_in_batches(&self, _problem: &Problem, _budget: Budget) -> bool {
        false
    }

    /// Whether it has an aim besides stock. It then runs on any plan, and its own stands even if that is worse.
    fn may_cost_stock(&self) -> bool {
        false
    }

    /// Looks for better plans than the search's best, and offers them to it.
    fn run(&self, search: &mut Search, budget: Budget);

    /// [`Stage::run`], noted as one method. A stage of several methods notes each of them itself.
    fn run_noted(&self, search: &mut Search, budget: Budget) {
        search.run_method(self.name(), |search| self.run(search, budget));
    }

    /// The share of the stage's `seconds` to keep for [`Stage::finish`].
    fn finishing_share(&self, _search: &Search, _seconds: f64) -> f64 {
        0.0
    }

    /// Last touches that later stages could not build on.
    fn finish(&self, _search: &Search, plan: Plan, _budget: Budget) -> Plan {
        plan
    }
}

/// A method of search that a stage has run.
#[derive(Clone, Debug)]
pub struct MethodReport {
    pub name: &'static str,
    pub seconds: f64,
    /// No later method has bettered its plan.
    pub found_layout: bool,
}

/// What the stages hand on to each other.
pub struct Search<'a> {
    pub model: &'a Model<'a>,
    pub settings: &'a StageSettings,
    pub no_fit: NoFitTable<'a>,
    /// The last generation of `ga`, for `ta`.
    pub population: Option<Population>,
    /// Good sheets that are in no plan yet, for the methods that choose among patterns.
    pub patterns: Vec<Pattern>,
    /// A stage will start afresh, on a few copies at a time.
    pub is_in_batches: bool,
    /// The orientations that the running method gives to parts.
    pub turns: Turns,
    /// No method can better the best plan.
    pub is_finished: bool,
    /// Those of the running stage.
    pub methods: Vec<MethodReport>,
    /// Layouts decoded or parts moved by the running stage.
    pub evaluations: u64,
    pub random: SmallRng,
    best: Plan,
    /// The best plan, while the search works from another.
    set_aside: Option<Plan>,
    show: &'a (dyn Fn(&Plan) + Sync),
}

impl<'a> Search<'a> {
    pub fn new(model: &'a Model<'a>, settings: &'a StageSettings, seed: u64, show: &'a (dyn Fn(&Plan) + Sync)) -> Self {
        Self {
            model,
            settings,
            no_fit: NoFitTable::new(model, settings.ff.no_fit),
            population: None,
            patterns: Vec::new(),
            is_in_batches: false,
            turns: Turns::Usual,
            is_finished: false,
            methods: Vec::new(),
            evaluations: 0,
            random: SmallRng::seed_from_u64(seed),
            best: Plan::default(),
            set_aside: None,
            show,
        }
    }

    pub fn best(&self) -> &Plan {
        &self.best
    }

    /// Keeps `plan` if it is the best so far. This is why no stage returns worse than it was given.
    pub fn offer(&mut self, plan: Plan) -> bool {
        let is_better = plan.is_better_than(&self.best, self.model);
        if is_better {
            self.best = plan;
        }
        self.show_progress();
        is_better
    }

    /// Runs a method, and notes its time and whether it has bettered the plan.
    pub fn run_method(&mut self, name: &'static str, run: impl FnOnce(&mut Self)) {
        let before = self.best.score(self.model);
        let began = Instant::now();
        run(self);
        let seconds = began.elapsed().as_secs_f64();
        let has_gained = self.best.score(self.model) < before;
        log::debug!(
            "{name} took {seconds:.3} s, and {} {} sheets at a density of {:.4}",
            if has_gained { "found" } else { "kept" },
            self.best.sheets.len(),
            self.best.density(self.model)
        );
        let index = self.methods.iter().position(|method| method.name == name).unwrap_or_else(|| {
            self.methods.push(MethodReport { name, seconds: 0.0, found_layout: false });
            self.methods.len() - 1
        });
        self.methods[index].seconds += seconds;
        if has_gained {
            self.methods.iter_mut().for_each(|method| method.found_layout = method.name == name);
        }
    }

    pub fn show_progress(&self) {
        (self.show)(self.set_aside.as_ref().unwrap_or(&self.best));
    }

    /// Lets `improve` work from `start`, which may be worse than the best plan, and keeps the better of the two results.
    pub fn restart_from(&mut self, start: Plan, improve: impl FnOnce(&mut Self)) {
        self.offer(start.clone());
        self.set_aside = Some(std::mem::replace(&mut self.best, start));
        improve(self);
        let earlier = self.set_aside.take().unwrap_or_default();
        self.offer(earlier);
    }

    /// Makes `plan` the best, whether it is or not: an earlier one after a failed check, or the same in another order.
    pub fn replace_best(&mut self, plan: Plan) {
        self.best = plan;
    }

    pub fn use_no_fit(&mut self, kind: NoFitKind) {
        if self.no_fit.kind() != kind {
            self.no_fit = NoFitTable::new(self.model, kind);
        }
    }

    /// A stream of random numbers for one worker.
    pub fn fork_random(&mut self) -> SmallRng {
        SmallRng::from_rng(&mut self.random)
    }
}
