//! labels.html: a sticker for each copy, in cut order.
//!
//! The page holds each part and each pattern once. Its script makes the stickers, for the paper that is chosen there.

mod sticker;

use std::collections::HashMap;
use std::io::{self, Write};

use serde::Serialize;

use self::sticker::Sticker;
use super::Report;
use crate::cutting::cut_list::Yield;
use crate::cutting::marker::{bundle_letter, bundle_of_each};
use crate::formats::output::SIGNATURE;
use crate::geometry::Unit;
use crate::html::{escape, json_in_script};
use crate::job::lays::Lay;
use crate::job::numbering::NumberedPlan;

/// `Job` in labels.js.
#[derive(Serialize)]
struct Job<'a> {
    name: &'a str,
    unit: Unit,
    parts: Vec<Sticker<'a>>,
    /// The copies of each, as indices into `parts`.
    patterns: Vec<Vec<usize>>,
    loads: Vec<Load>,
}

/// What is cut at once: a sheet, or a lay with all its plies.
#[derive(Serialize)]
struct Load {
    /// As in the printout.
    number: usize,
    /// An index into the job's patterns.
    pattern: usize,
    lay: Option<LayFacts>,
}

#[derive(Serialize)]
struct LayFacts {
    plies: usize,
    /// The letter for each copy of the pattern.
    bundles: Vec<Option<String>>,
}

impl LayFacts {
    fn new(plan: &NumberedPlan, lay: &Lay) -> Self {
        let bundles = bundle_of_each(&plan.cut.sheets[lay.sheets.start], &lay.bundles);
        Self { plies: lay.sheets.len(), bundles: bundles.into_iter().map(|index| index.map(bundle_letter)).collect() }
    }
}

pub fn write_labels(report: &Report, plans: &[NumberedPlan], out: &mut dyn Write) -> io::Result<()> {
    let shapes = plans.iter().flat_map(|plan| &plan.batch.parts).map(|ordered| &ordered.part.shape);
    let parts = report.parts.iter().zip(shapes).map(|(part, shape)| Sticker::new(report, part, shape)).collect();
    let mut job = Job { name: &report.job, unit: report.units, parts, patterns: Vec::new(), loads: Vec::new() };
    let mut pattern_of_sheet = HashMap::new();
    for plan in plans {
        for (index, (number, _)) in plan.sheets().enumerate() {
            let lay = plan.lay_of(index);
            if lay.is_some_and(|lay| lay.sheets.start != index) {
                continue;
            }
            let first = report.sheets[number - 1].same_as.filter(|_| lay.is_none()).unwrap_or(number);
            let pattern = *pattern_of_sheet.entry(first).or_insert_with(|| {
                job.patterns.push(in_cut_order(plan, index).into_iter().map(|part| plan.first_part + part).collect());
                job.patterns.len() - 1
            });
            let number = lay.map_or(number, |lay| lay.number);
            job.loads.push(Load { number, pattern, lay: lay.map(|lay| LayFacts::new(plan, lay)) });
        }
    }
    writeln!(out, "<!DOCTYPE html>\n<!-- {SIGNATURE} -->")?;
    let page = include_str!("page.html").replace("/* style */", include_str!("style.css"));
    write!(out, "{}", page.replace("<!-- title -->", &escape(&report.job)))?;
    let data = json_in_script(&serde_json::to_string(&job)?);
    writeln!(out, r#"<script type="application/json" id="job">{data}</script>"#)?;
    let scripts = concat!(include_str!("papers.js"), include_str!("sticker.js"), include_str!("labels.js"));
    writeln!(out, "<script>\n\"use strict\";\n{scripts}</script>\n</body>\n</html>")
}

/// The parts of a sheet's copies, as indices into the batch. A saw's come as its list of cuts gives them.
fn in_cut_order(plan: &NumberedPlan, sheet: usize) -> Vec<usize> {
    let runs = plan.runs(sheet);
    if runs.is_empty() {
        return plan.cut.sheets[sheet].placements.iter().map(|placement| placement.part).collect();
    }
    let mut freed = Vec::new();
    for run in &runs {
        freed.extend(run.cuts.iter().map(|cut| (cut.number, &cut.gives)));
        freed.extend(run.cuts.last().map(|cut| cut.number).zip(run.rest.as_ref()));
    }
    freed.sort_by_key(|(cut, _)| *cut);
    freed.into_iter().filter_map(|(_, what)| if let Yield::Part(part) = what { Some(*part) } else { None }).collect()
}
