//! Nests a job's groups, one after the other.

use std::sync::Arc;
use std::time::Instant;

use indexmap::IndexSet;
use itertools::izip;
use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::Offset;

use super::{Batch, Request, budget, full_sheets};
use crate::cutting::share_edges;
use crate::finding::{Code, Finding};
use crate::nest::{self, KeepOut, Layout, NestError, Options, Outcome, PartOrder, Problem, Progress, SetMember};
use crate::order::{Group, OrderedPart, Supply};

const SEARCH_FAILED: Code = Code::error("search-failed");
const STOCK_SHARED: Code = Code::doubt("stock-shared");

pub fn search_failed(error: NestError) -> Finding {
    Finding::new(SEARCH_FAILED, error.to_string())
}

pub fn search(
    request: &Request,
    mut groups: Vec<Group>,
    findings: &mut Vec<Finding>,
    progress: &(dyn Fn(Progress) + Sync),
) -> Result<Vec<Batch>, NestError> {
    let mut nested = Vec::new();
    let mut offered = Vec::new();
    let (mut spent_before, mut sheets_before) = (0.0, 0);
    for index in 0..groups.len() {
        let (group, share) = (&groups[index], budget::share(&groups, index));
        let nest = &group.settings.nest;
        let supplies: Vec<_> = group.supplies.iter().filter(|supply| !supply.is_used_up()).cloned().collect();
        let saw = group.settings.saw.rule(nest);
        let mut problem = Problem {
            parts: group.demands.clone(),
            stocks: supplies.iter().map(|supply| supply.stock.clone()).collect(),
            spacing: saw.and(group.settings.saw.kerf).unwrap_or(group.settings.cut.spacing(nest.spacing)),
            margin: saw.map_or(nest.margin.0, |saw| saw.trim).least(),
            keep_out: if saw.is_some() { KeepOut::default() } else { nest.keep_out() },
            direction: nest.direction,
            parts_in_holes: nest.parts_in_holes,
            saw,
            laying: group.laying(),
        };
        let options = Options {
            pipeline: nest.pipeline.clone(),
            stages: group.settings.stages(),
            limit: budget::limit(request, &groups, index, Instant::now()),
            seed: nest.seed,
            threads: budget::threads(request, nest),
            stop: Arc::clone(&request.stop),
        };
        let of_whole_job = |now: Progress| {
            if let Some(rack) = &request.rack {
                let last = supplies.iter().rev().zip(0..u64::BITS);
                let used = last.filter(|(_, place)| now.last_stocks_used >> place & 1 == 1);
                rack.foresee(&Vec::from_iter(used.map(|(supply, _)| supply)));
            }
            progress(Progress { spent: spent_before + now.spent * share, sheets: sheets_before + now.sheets, ..now });
        };
        let orders = part_orders(&group.parts);
        let mut outcome = nest::solve_pooled(&mut problem, &orders, &set_members(group), &options, &of_whole_job)?;
        if let Some(shared) = share_edges(&problem, &outcome.layout, &group.settings.cut, nest.units) {
            (problem, outcome.layout) = shared;
        }
        spent_before += share;
        sheets_before += outcome.layout.layout().sheets.len();

        let (done, later) = groups.split_at_mut(index + 1);
        let group = &mut done[index];
        take_stock(outcome.layout.layout(), &supplies, &group.label, later, findings);
        nested.push((problem, outcome));
        offered.push(supplies);
    }
    let batch = |(group, (problem, outcome), supplies): (Group, (Problem, Outcome), &Vec<Supply>)| Batch {
        material: group.material,
        parts: group.parts,
        stocks: supplies.iter().map(|supply| supply.details.clone()).collect(),
        used_up: group.supplies.into_iter().filter(Supply::is_used_up).collect(),
        problem,
        outcome,
        output: group.settings.output,
        cut: group.settings.cut,
    };
    let is_named = full_sheets::name_asks_for_full_sheets(&request.name);
    let wants_full_sheets = Vec::from_iter(groups.iter().map(|group| group.settings.nest.full_sheets || is_named));
    let mut batches = Vec::from_iter(izip!(groups, nested, &offered).map(batch));
    let today = Offset::UTC.to_datetime(Timestamp::now()).date();
    full_sheets::hold_thin_sheets(&mut batches, &wants_full_sheets, today, findings)?;
    // A sheet that is held back stays in stock, so nothing is taken before this.
    if let Some(rack) = &request.rack {
        for (batch, supplies) in batches.iter().zip(&offered) {
            let used = batch.outcome.layout.layout().sheets.iter().map(|sheet| &supplies[sheet.stock]);
            findings.extend(used.flat_map(|supply| rack.take(supply)));
        }
    }
    Ok(batches)
}

/// Each part's order and due date, as the search takes them.
fn part_orders(parts: &[OrderedPart]) -> Vec<PartOrder> {
    let mut names = IndexSet::new();
    let day = |date: Date| i64::from(date.year()) * 366 + i64::from(date.day_of_year());
    parts.iter().map(|part| PartOrder { order: names.insert_full(&part.order).0, due: part.due.map(day) }).collect()
}

/// The parts of the drawings that fill the stock and have several parts, which are cut in whole sets.
fn set_members(group: &Group) -> Vec<SetMember> {
    let filling = || group.parts.iter().enumerate().filter(|(_, ordered)| ordered.fills);
    let members =
        filling().filter(|(part, ordered)| filling().any(|other| other.0 != *part && other.1.source == ordered.source));
    members.map(|(part, ordered)| SetMember { part, copies: ordered.part.quantity }).collect()
}

/// A counted sheet or a remnant that one material has used is gone for the others.
fn take_stock(layout: &Layout, supplies: &[Supply], label: &str, later: &mut [Group], findings: &mut Vec<Finding>) {
    for (index, supply) in supplies.iter().enumerate() {
        let used = layout.sheets.iter().filter(|sheet| sheet.stock == index).count();
        let shared = later.iter_mut().flat_map(|group| &mut group.supplies).filter(|other| other.is_same_pile(supply));
        for left in shared.filter_map(|other| other.stock.quantity.as_mut()).filter(|_| used > 0) {
            *left = left.saturating_sub(used);
            let name = supply.details.name.as_deref().unwrap_or("with a quantity");
            let taker = if label.is_empty() { "the parts with no material" } else { label };
            let message = format!("the stock {name} is offered to several materials, and went to {taker} first");
            findings.push(Finding::new(STOCK_SHARED, message).with_cure("give each material a profile"));
        }
    }
}
