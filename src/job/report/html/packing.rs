//! The packing page: for each order, which sheets hold which of its parts, and what is missing.

use std::io::{self, Write};

use itertools::Itertools;

use super::fragments::{chip, material, order_tag};
use crate::html::escape;
use crate::job::report::orders::{CopiesOnSheet, PartsOfOrder};
use crate::job::report::{PartEntry, Report};
use crate::words;

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    write!(out, r#"<section class="page packing" id="packing"><header><h2>Packing</h2>"#)?;
    writeln!(out, r#"<p class="load">{}</p></header>"#, escape(&report.job))?;
    if !report.refused.is_empty() {
        let refused = words::counted(report.refused.len(), "file");
        write!(out, r#"<p class="notice bad">nestd refused {refused} or parts of them, which this page "#)?;
        writeln!(out, "does not count. The first page names them.</p>")?;
    }
    writeln!(out, r#"<div class="orders">"#)?;
    let whereabouts = report.whereabouts();
    for order in report.parts_by_order() {
        write_caption(report, &order, out)?;
        for &index in &order.parts {
            write_row(report, index, &whereabouts[index], out)?;
        }
        writeln!(out, "</table>")?;
    }
    writeln!(out, "</div></section>")
}

fn write_caption(report: &Report, order: &PartsOfOrder, out: &mut dyn Write) -> io::Result<()> {
    let sum = |count: fn(&PartEntry) -> usize| order.parts.iter().map(|&part| count(&report.parts[part])).sum();
    write!(out, "<table><caption>{}", order_tag(&report.parts[order.parts[0]]))?;
    write!(out, "<span>{}</span>", words::counted(sum(|part| part.quantity), "part"))?;
    if let Some(due) = order.order.and_then(|order| order.due.as_ref()) {
        write!(out, "<span>due <b>{due}</b></span>")?;
    }
    writeln!(out, "{}</caption>", missing(sum(PartEntry::missing)))
}

fn write_row(report: &Report, index: usize, places: &[CopiesOnSheet], out: &mut dyn Write) -> io::Result<()> {
    let part = &report.parts[index];
    let facts = [words::size(part.size, report.units), material(&part.material, report.units)];
    let facts = escape(&facts.iter().filter(|fact| !fact.is_empty()).join(" · "));
    let filler = if part.filler > 0 { format!("<small>+ {} filler</small>", part.filler) } else { String::new() };
    write!(out, r#"<tr><td class="tick">{}</td>"#, chip(report, index))?;
    write!(out, "<td><b>{}</b><small>{facts}</small></td>", escape(&part.name))?;
    write!(out, r#"<td class="number"><b>×{}</b>{filler}</td>"#, part.quantity)?;
    writeln!(out, "<td>{} {}</td></tr>", on_sheets(report, places), missing(part.missing()))
}

/// Such as `4 on sheet 1; 6 each on sheets 2–5, 7`, or `40 in lay 2`.
fn on_sheets(report: &Report, places: &[CopiesOnSheet]) -> String {
    let lay = |place: &CopiesOnSheet| report.sheets[place.sheet - 1].lay;
    let run = |places: &[CopiesOnSheet]| {
        if let Some(lay) = lay(&places[0]) {
            return format!("{} in lay <b>{lay}</b>", places.len() * places[0].count);
        }
        let sheets = words::ranges(&Vec::from_iter(places.iter().map(|place| place.sheet)));
        let on = if places.len() > 1 { "each on sheets" } else { "on sheet" };
        format!("{} {on} <b>{sheets}</b>", places[0].count)
    };
    places.chunk_by(|a, b| a.count == b.count && lay(a) == lay(b)).map(run).join("; ")
}

fn missing(count: usize) -> String {
    if count > 0 { format!(r#"<b class="short">{count} missing</b>"#) } else { String::new() }
}
