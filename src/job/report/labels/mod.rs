//! labels.html: a sticker for each copy, in cut order.
//!
//! The page holds each part and each pattern once. Its script makes the stickers, for the paper that is chosen there.

mod sticker;

use std::io::{self, Write};

use serde::Serialize;

use self::sticker::Sticker;
use super::Report;
use crate::cutting::cut_list::Yield;
use crate::formats::output::SIGNATURE;
use crate::geometry::Unit;
use crate::html::{escape, json_in_script};
use crate::job::numbering::NumberedPlan;

/// `Job` in labels.js.
#[derive(Serialize)]
struct Job<'a> {
    name: &'a str,
    unit: Unit,
    parts: Vec<Sticker<'a>>,
    /// The copies of each, as indices into `parts`.
    patterns: Vec<Vec<usize>>,
    sheets: Vec<Sheet>,
}

#[derive(Serialize)]
struct Sheet {
    /// An index into the job's patterns.
    pattern: usize,
    lay: Option<usize>,
}

pub fn write_labels(report: &Report, plans: &[NumberedPlan], out: &mut dyn Write) -> io::Result<()> {
    let shapes = plans.iter().flat_map(|plan| &plan.batch.parts).map(|ordered| &ordered.part.shape);
    let parts = report.parts.iter().zip(shapes).map(|(part, shape)| Sticker::new(report, part, shape)).collect();
    let mut job = Job { name: &report.job, unit: report.units, parts, patterns: Vec::new(), sheets: Vec::new() };
    for plan in plans {
        for (index, (number, _)) in plan.sheets().enumerate() {
            let entry = &report.sheets[number - 1];
            let known = entry.same_as.map(|first| job.sheets[first - 1].pattern);
            job.sheets.push(Sheet { pattern: known.unwrap_or(job.patterns.len()), lay: entry.lay });
            if known.is_none() {
                job.patterns.push(in_cut_order(plan, index).into_iter().map(|part| plan.first_part + part).collect());
            }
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
