//! The `squeeze` stage: take space away, let the pieces overlap, and move them apart again.

mod arena;
mod climber;
mod cost_map;
mod crew;
mod disturb;
mod field;
mod fill;
mod global_move;
mod lines;
mod local_move;
mod mover;
mod odds;
mod polish;
mod restock;
mod separation;
mod sheet_by_sheet;
mod shorten;
mod terrain;
mod tuning;
mod weights;

pub use self::cost_map::{Column, CostMap};
use self::crew::Crew;
pub use self::field::Field;
use self::fill::fill;
use self::restock::restock;
use self::sheet_by_sheet::sheet_by_sheet;
use self::shorten::shorten;
use self::tuning::has_few_pieces;
use super::budget::Budget;
use super::plan::Plan;
use super::site::Site;
use super::stage::{Search, Stage};
use super::{NoFitKind, StageSettings};

/// Up to this many pieces, all sheets are searched as one. Past it, filling them one at a time gains faster.
const MOST_TOGETHER: usize = 400;
/// The share of the time for a fresh start, on jobs with few pieces to a sheet.
const SHEET_BY_SHEET_SHARE: f64 = 0.25;
/// The share of the time for filling, where that is used. The rest shortens the last sheet.
const FILL_SHARE: f64 = 0.85;
/// The share of what is then left for trying cheaper stock, where there is a choice.
const RESTOCK_SHARE: f64 = 0.4;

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
        let (model, mut crew) = (search.model, Crew::new(search, budget));
        let (sheets, pieces) = (search.best().loads.len(), search.best().pieces().count());
        if has_few_pieces(sheets, pieces) && search.best().is_complete(model) {
            sheet_by_sheet(search, budget.portion(SHEET_BY_SHEET_SHARE));
        }
        let is_large = pieces > MOST_TOGETHER;
        if !search.best().is_complete(model) || (is_large && search.best().loads.len() > 1) {
            fill(search, &mut crew, budget.portion(FILL_SHARE));
        }
        if model.bins.len() > 1 {
            restock(search, &mut crew, budget.portion(RESTOCK_SHARE));
        }
        let loads = search.best().loads.clone();
        let (settled, active) = loads.split_at(if is_large { loads.len().saturating_sub(1) } else { 0 });
        let sites = active.iter().map(|load| Site::new(model, load)).collect();
        shorten(search, &mut crew, sites, 0.0, budget.portion(1.0), |search, sites| {
            search.offer(Plan {
                loads: settled.iter().cloned().chain(sites.iter().map(|site| site.to_load(model))).collect(),
            });
        });
    }

    fn finishing_share(&self, search: &Search, seconds: f64) -> f64 {
        let pieces = search.best().loads.last().map_or(0, |last| last.pieces.len());
        if search.settings.squeeze.polish { polish::share(search.model, pieces, seconds) } else { 0.0 }
    }

    fn finish(&self, search: &Search, mut plan: Plan, budget: Budget) -> Plan {
        if let Some(last) = plan.loads.last_mut().filter(|_| search.settings.squeeze.polish) {
            *last = polish::polish(search.model, last, budget);
        }
        plan
    }
}
