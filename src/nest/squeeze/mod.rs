//! The `squeeze` stage: take space away, let the pieces overlap, and move them apart again.

mod arena;
mod climber;
mod cost_map;
mod crew;
mod field;
mod fill;
mod global_move;
mod lines;
mod local_move;
mod restock;
mod separation;
mod shorten;
mod terrain;
mod tuning;
mod weights;

pub use self::cost_map::{Column, CostMap};
use self::crew::Crew;
pub use self::field::Field;
use self::fill::fill;
use self::restock::restock;
use self::shorten::shorten;
use super::budget::Budget;
use super::compaction::{Press, compact};
use super::plan::Plan;
use super::site::Site;
use super::stage::{Search, Stage};
use super::{NoFitKind, StageSettings};

tunable!(POLISH_SHARE: f64 = 0.03);
tunable!(TURN_SHARE: f64 = 0.1);
tunable!(POLISH_STRIDE: f64 = 0.015);

tunable!(FILL_SHARE: f64 = 0.35);
tunable!(MOST_TOGETHER: usize = 400);

pub struct Squeeze;

impl Stage for Squeeze {
    fn name(&self) -> &'static str {
        "squeeze"
    }

    fn share(&self, settings: &StageSettings) -> f64 {
        settings.squeeze.share
    }

    fn run(&self, search: &mut Search, budget: Budget) {
        search.use_no_fit(NoFitKind::Exact);
        let (model, mut crew) = (search.model, Crew::new(search));
        let (sheets, pieces) = (search.best().loads.len(), search.best().pieces().count());
        let is_short = |search: &Search| !search.best().is_complete(model);
        if is_short(search) {
            fill(search, &mut crew, budget.portion(0.9));
        } else if sheets > 1 {
            fill(search, &mut crew, budget.portion(if pieces <= *MOST_TOGETHER { *FILL_SHARE } else { 0.85 }));
        }
        if model.bins.len() > 1 {
            restock(search, &mut crew, budget.portion(0.4));
        }
        let loads = search.best().loads.clone();
        let (settled, active) = loads.split_at(if pieces <= *MOST_TOGETHER { 0 } else { loads.len().saturating_sub(1) });
        let sites = active.iter().map(|load| Site::new(model, load)).collect();
        shorten(search, &mut crew, sites, 0.0, budget.portion(1.0), |search, sites| {
            search.offer(Plan { loads: settled.iter().cloned().chain(sites.iter().map(|site| site.to_load(model))).collect() });
        });
    }

    fn finishing_share(&self, search: &Search) -> f64 {
        if search.model.kinds.iter().any(|kind| kind.turns_freely) { *TURN_SHARE } else { *POLISH_SHARE }
    }

    fn finish(&self, search: &Search, mut plan: Plan, budget: Budget) -> Plan {
        let model = search.model;
        if let Some(last) = plan.loads.last_mut() {
            let turns = model.kinds.iter().any(|kind| kind.turns_freely);
            let press = Press { is_fine: true, turns, stride: *POLISH_STRIDE, least_stride: *POLISH_STRIDE / 10.0, most_steps: 1000 };
            let before = last.end;
            if let Some(site) = compact(model, Site::new(model, last), &press, &mut budget.portion(1.0).allowance()) {
                *last = site.to_load(model);
            }
            log::debug!("polish {:.3}% with {:.3} s left", 100.0 * (1.0 - last.end / before), budget.seconds_left());
        }
        plan
    }
}
