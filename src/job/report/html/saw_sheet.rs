//! A sawyer's page: what to load, the picture, and the cuts in order with their fence settings.

use std::collections::BTreeSet;
use std::io::{self, Write};

use super::fragments::chip;
use super::saw_picture::{self, SawnSheet, figure, size};
use super::{banding, legend};
use crate::cutting::cut_list::{ListedCut, Run, Yield};
use crate::html::escape;
use crate::job::report::{Report, SheetEntry};
use crate::nest::Saw;
use crate::words;

/// All of a page below its heading.
pub fn write(report: &Report, sawn: &SawnSheet, saw: &Saw, out: &mut dyn Write) -> io::Result<()> {
    let sheet = &report.sheets[sawn.plan.first_sheet + sawn.index - 1];
    write_facts(report, sheet, sawn, saw, out)?;
    saw_picture::write(report, sawn, out)?;
    legend::write_orders(report, sheet, out)?;
    write_key(report, sheet, sawn, out)?;
    if report.is_quote {
        return Ok(());
    }
    writeln!(out, r#"<div class="runs">"#)?;
    for run in &sawn.runs {
        write_run(report, sheet, sawn, run, out)?;
    }
    writeln!(out, "</div>")
}

fn write_facts(
    report: &Report,
    sheet: &SheetEntry,
    sawn: &SawnSheet,
    saw: &Saw,
    out: &mut dyn Write,
) -> io::Result<()> {
    let unit = report.units;
    let with_unit = |figures: String| format!("{figures} {}", unit.symbol());
    let trims = saw.trim.edges().map(|trim| figure(trim, unit));
    let mut facts = vec![
        ("Parts", sheet.placements.len().to_string()),
        ("Cuts", format!("{}, {}", sawn.sawing.steps.len(), words::distance(sheet.totals.cut_length, unit))),
        ("Density", words::percent(sheet.use_of_stock)),
        ("Kerf", with_unit(figure(sheet.spacing, unit))),
    ];
    facts.push(match trims.iter().all(|trim| *trim == trims[0]) {
        true => ("Trim", with_unit(trims[0].clone())),
        false => ("Trim left, right, bottom, top", with_unit(trims.join(", "))),
    });
    if !sawn.offcuts.is_empty() {
        let sizes = Vec::from_iter(sawn.offcuts.iter().map(|offcut| size(offcut.bounds(), unit)));
        facts.push(("Offcuts to keep", with_unit(sizes.join(", "))));
    }
    // Only the batch's last sheet has a named offcut, and it may share this page.
    let last = &report.sheets[sawn.plan.first_sheet + sawn.plan.cut.sheets.len() - 2];
    let named = last.offcut.as_ref().filter(|_| last.same_as.unwrap_or(last.number) == sheet.number);
    facts.extend(named.and_then(|offcut| Some(("Write on the largest offcut", offcut.label.clone()?))));
    write!(out, r#"<dl class="facts">"#)?;
    for (name, value) in facts {
        write!(out, "<div><dt>{name}</dt><dd>{}</dd></div>", escape(&value))?;
    }
    writeln!(out, "</dl>")
}

fn write_key(report: &Report, sheet: &SheetEntry, sawn: &SawnSheet, out: &mut dyn Write) -> io::Result<()> {
    let parts = BTreeSet::from_iter(sheet.placements.iter().map(|placement| placement.part));
    let bandings = parts.iter().filter_map(|&part| report.parts[part].banding.as_ref());
    write!(out, r#"<p class="saw-key">"#)?;
    if parts.iter().any(|part| sawn.has_grain(part - sawn.plan.first_part)) {
        write!(out, "<span>An arrow marks the grain, which runs along the sheet's length.</span>")?;
    }
    for kind in banding::kinds_on(report, sheet) {
        write!(out, "<span>{}</span>", banding::key(report, kind))?;
    }
    write!(out, "<span>{}</span>", banding::sizes_note(bandings))?;
    if report.is_quote {
        return writeln!(out, "</p>");
    }
    write!(out, "<span>Each piece is cut from the picture's left or bottom. A row gives the cut, its fence setting ")?;
    writeln!(out, "in {}, and what comes off. A trim includes the kerf.</span></p>", report.units.symbol())
}

fn write_run(report: &Report, sheet: &SheetEntry, sawn: &SawnSheet, run: &Run, out: &mut dyn Write) -> io::Result<()> {
    let unit = report.units;
    let step = run.cuts[0].step;
    let way = if step.is_rip(sheet.direction) { "Rip" } else { "Crosscut" };
    let piece = if run.piece.is_empty() { "the sheet" } else { &run.piece };
    writeln!(out, "<table><caption><b>{way} {piece}</b> {}</caption>", size(run.bounds, unit))?;
    let name = |what: &Yield, count: usize| match what {
        &Yield::Part(part) => {
            let part = sawn.plan.first_part + part;
            let times = if count > 1 { format!(" <b>×{count}</b>") } else { String::new() };
            format!("{}{}{times}", chip(report, part), escape(&report.parts[part].name))
        }
        Yield::Piece(piece) => format!("piece <b>{piece}</b>"),
        Yield::Waste(bounds) => match sawn.offcuts.iter().find(|offcut| bounds.contains(offcut.bounds().center())) {
            Some(offcut) => format!("<b>keep</b> {}", size(offcut.bounds(), unit)),
            None => "trim".into(),
        },
    };
    let is_same = |a: &ListedCut, b: &ListedCut| a.gives == b.gives && figure(a.fence, unit) == figure(b.fence, unit);
    for cuts in run.cuts.chunk_by(is_same) {
        let numbers = words::ranges(&Vec::from_iter(cuts.iter().map(|cut| cut.number)));
        let fence = figure(cuts[0].fence, unit);
        let gives = name(&cuts[0].gives, cuts.len());
        writeln!(out, r#"<tr><td class="cut">{numbers}</td><td class="fence">{fence}</td><td>{gives}</td></tr>"#)?;
    }
    if let Some(rest) = run.rest.as_ref().map(|rest| name(rest, 1)).filter(|rest| rest != "trim") {
        writeln!(out, r#"<tr><td></td><td class="fence rest">rest</td><td>{rest}</td></tr>"#)?;
    }
    writeln!(out, "</table>")
}
