//! The first page: findings, totals, the parts and the sheets.

use std::io::{self, Write};

use itertools::Itertools;

use super::fragments::{chip, cut_file, material, order_tag, stock, write_facts};
use super::patterns::Repeats;
use super::table::{TableColumn, write_table};
use super::{banding, findings, lays, legend, quote};
use crate::formats::preview;
use crate::geometry::Rect;
use crate::html::{escape, link};
use crate::job::numbering::NumberedPlan;
use crate::job::report::{PartEntry, Report, SheetEntry, Status};
use crate::words;

/// The table of sheets names this many orders on each, and the sheet's own page names all.
const MOST_ORDERS_NAMED: usize = 8;

pub fn write(
    report: &Report,
    plans: &[NumberedPlan],
    papers: &[&str],
    repeats: &Repeats,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (class, status) = match report.status {
        Status::Complete if report.is_quote && report.doubts > 0 => ("warn", "Quote, but check first"),
        Status::Complete if report.is_quote => ("", "Quote"),
        Status::Complete if report.doubts > 0 => ("warn", "Complete, but check first"),
        Status::Complete => ("good", "Complete"),
        Status::Partial => ("bad", "Partial: something is missing"),
    };
    let job = escape(&report.job);
    write!(out, r#"<section class="page"><header><h1>{job}</h1><p class="badge {class}">{status}</p>"#)?;
    let packing = (!report.orders.is_empty() && !report.is_quote).then(|| r##"<a href="#packing">Packing</a>"##.into());
    let links = packing.into_iter().chain(papers.iter().map(|name| link(name, name))).join(" · ");
    writeln!(out, r#"<nav class="files">{links}</nav></header>"#)?;
    if report.is_quote {
        write!(out, r#"<p class="notice warn"><b>This is a quote.</b> No stock is booked, and there are no cut "#)?;
        writeln!(out, "files. To order it, drag its folder into the inbox.</p>")?;
    }
    findings::write(&report.findings, out)?;
    write_rest(report, out)?;

    let sum = |count: fn(&PartEntry) -> usize| report.parts.iter().map(count).sum::<usize>();
    let mut facts = vec![
        ("Parts placed", format!("{} of {}", sum(|part| part.placed - part.filler), sum(|part| part.quantity))),
        ("Sheets", report.sheets.len().to_string()),
        ("Density", words::percent(report.density)),
    ];
    if report.sheets.iter().all(|sheet| sheet.lay.is_some()) {
        facts.splice(1..2, lays::facts(report));
    } else if repeats.len() < report.sheets.len() {
        facts.insert(2, ("Different layouts", repeats.len().to_string()));
    }
    if !report.orders.is_empty() {
        facts.insert(0, ("Orders", report.orders.len().to_string()));
    }
    write_facts(&facts, report.totals, report.units, out)?;
    if report.is_quote {
        quote::write(report, plans, out)?;
    }
    lays::write_plan(report, out)?;
    write_parts(report, plans, out)?;
    banding::write_totals(report, out)?;
    write_sheets(report, repeats, out)?;
    if !report.is_quote {
        quote::write(report, plans, out)?;
    }
    writeln!(out, "</section>")
}

fn write_rest(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let Some(rest) = &report.rest else { return Ok(()) };
    let copies = words::counted(report.parts.iter().map(PartEntry::missing).sum(), "part");
    let folder = link(&format!("{rest}/"), rest);
    write!(
        out,
        r#"<p class="notice warn"><b>Still to be nested: {copies}.</b> The folder <b>{folder}</b> holds what is "#
    )?;
    writeln!(out, "not on these sheets. Drop it as a job, alone or with the next orders.</p>")
}

fn write_parts(report: &Report, plans: &[NumberedPlan], out: &mut dyn Write) -> io::Result<()> {
    let unit = report.units;
    let parts = plans.iter().flat_map(|plan| &plan.batch.parts);
    let extents = Vec::from_iter(parts.map(|ordered| ordered.part.shape.bounds()));
    let whereabouts = report.whereabouts();
    let sheets = |part: usize| {
        let numbers = whereabouts[part].iter().map(|place| place.sheet);
        words::ranges(&Vec::from_iter(numbers.filter(|number| report.sheets[number - 1].lay.is_none())))
    };
    let order = |part: &PartEntry| {
        let due = part.due.as_ref().map(|due| format!("<time>{due}</time>"));
        match report.orders.is_empty() {
            true => due.unwrap_or_default(),
            false => order_tag(part) + &due.map(|due| format!("<small>due {due}</small>")).unwrap_or_default(),
        }
    };
    let placed = |part: &PartEntry| match (part.placed < part.quantity, part.filler) {
        (true, _) => format!(r#"<b class="short">{}</b>"#, part.placed),
        (false, 0) => part.placed.to_string(),
        (false, filler) => format!("{} + {filler} filler", part.quantity),
    };
    let columns: [TableColumn<PartEntry>; _] = [
        (" ", false, &|index, _| thumbnail(index, extents[index])),
        ("Part", false, &|index, part| {
            with_origin(&format!("{} <b>{}</b>", chip(report, index), escape(&part.name)), &part.source)
        }),
        (if report.orders.is_empty() { "Due" } else { "Order" }, false, &|_, part| order(part)),
        ("Ordered", false, &|_, part| with_origin(&format!("<b>{}</b>", part.quantity), &part.quantity_from)),
        ("Material", false, &|_, part| with_origin(&escape(&material(&part.material, unit)), &part.material_from)),
        ("Size", true, &|_, part| words::size(part.size, unit)),
        ("With banding", true, &|_, part| {
            let subtracted = part.banding.as_ref().filter(|banding| banding.is_subtracted);
            subtracted.map(|banding| words::size(banding.listed_size, unit)).unwrap_or_default()
        }),
        ("Weight of one", true, &|_, part| part.weight.map(|weight| words::weight(weight, unit)).unwrap_or_default()),
        ("Placed", true, &|_, part| placed(part)),
        ("On sheets", false, &|index, _| sheets(index)),
    ];
    let title = if report.orders.len() > 1 {
        "The orders, as nestd understood them"
    } else {
        "The order, as nestd understood it"
    };
    write_table(title, &columns, &report.parts, out)
}

fn with_origin(html: &str, origin: &str) -> String {
    if origin.is_empty() { html.into() } else { format!("{html}<small>{}</small>", escape(origin)) }
}

/// Shows the shape that the sheets' pages define.
fn thumbnail(part: usize, extent: Rect) -> String {
    let line = extent.width().max(1.5 * extent.height()) / 100.0;
    let (view, width) = (preview::view_box(extent.inflate(line, line)), words::Decimal::rounded(line, 6));
    let ink = preview::INK;
    format!(
        r##"<svg class="thumbnail" viewBox="{view}" stroke="{ink}" stroke-width="{width}"><use href="#part-{part}"/></svg>"##
    )
}

fn write_sheets(report: &Report, repeats: &Repeats, out: &mut dyn Write) -> io::Result<()> {
    let unit = report.units;
    let offcuts = |sheets: &[usize]| {
        let offcuts = sheets.iter().filter_map(|number| report.sheets[number - 1].offcut.as_ref());
        offcuts.map(|offcut| link(&offcut.file, &words::size(offcut.size, unit))).join("<br>")
    };
    let columns: [TableColumn<(&SheetEntry, &[usize])>; _] = [
        ("Sheets", false, &|_, (first, all)| {
            format!(r##"<a href="#sheet-{}"><b>{}</b></a>"##, first.number, words::ranges(all))
        }),
        ("Times", true, &|_, (_, all)| {
            if repeats.len() < report.sheets.len() { all.len().to_string() } else { String::new() }
        }),
        ("Cut file", false, &|_, (sheet, _)| cut_file(report, &sheet.dxf, &sheet.dxf)),
        ("Material", false, &|_, (sheet, _)| escape(&material(&sheet.material, unit))),
        ("Stock", false, &|_, (sheet, _)| escape(&stock(sheet, unit))),
        ("Orders", false, &|_, (sheet, _)| orders_on(report, sheet)),
        ("Parts", true, &|_, (sheet, _)| sheet.placements.len().to_string()),
        ("Density", true, &|_, (sheet, _)| words::percent(sheet.use_of_stock)),
        ("Offcut", true, &|_, (_, all)| offcuts(all)),
    ];
    let rows = repeats.iter().map(|(first, all)| (&report.sheets[first - 1], all.as_slice()));
    let rows = Vec::from_iter(rows.filter(|(sheet, _)| sheet.lay.is_none()));
    if rows.is_empty() { Ok(()) } else { write_table("Sheets", &columns, &rows, out) }
}

/// Empty in a job without orders.
fn orders_on(report: &Report, sheet: &SheetEntry) -> String {
    let orders = if report.orders.is_empty() { Vec::new() } else { legend::by_order(report, sheet) };
    let tags = orders.iter().take(MOST_ORDERS_NAMED).map(|parts| order_tag(&report.parts[parts[0].part]));
    let more = orders.len().saturating_sub(MOST_ORDERS_NAMED);
    tags.chain((more > 0).then(|| format!("and {more} more"))).join(" ")
}
