//! The first page: findings, totals, the parts and the sheets.

use std::io::{self, Write};

use super::fragments::{chip, material, stock, write_facts};
use super::patterns::Repeats;
use super::{banding, findings, lays};
use crate::formats::preview;
use crate::geometry::Rect;
use crate::html::{escape, link};
use crate::job::report::{PartEntry, Report, SheetEntry, Status};
use crate::words;

/// A heading, whether it holds numbers, and how to get a row's cell as HTML.
pub type TableColumn<'a, Row> = (&'a str, bool, &'a dyn Fn(usize, &Row) -> String);

/// `extents` has the box of each part where it was drawn.
pub fn write(report: &Report, extents: &[Rect], repeats: &Repeats, out: &mut dyn Write) -> io::Result<()> {
    let (class, status) = match report.status {
        Status::Complete if report.doubts > 0 => ("warn", "Complete, but check first"),
        Status::Complete => ("good", "Complete"),
        Status::Partial => ("bad", "Partial: something is missing"),
    };
    let job = escape(&report.job);
    writeln!(out, r#"<section class="page"><header><h1>{job}</h1><p class="badge {class}">{status}</p></header>"#)?;
    findings::write(&report.findings, out)?;

    let sum = |count: fn(&PartEntry) -> usize| report.parts.iter().map(count).sum::<usize>();
    let mut facts = vec![
        ("Parts placed", format!("{} of {}", sum(|part| part.placed - part.filler), sum(|part| part.quantity))),
        ("Sheets", report.sheets.len().to_string()),
        ("Use of stock", words::percent(report.density)),
    ];
    if report.sheets.iter().all(|sheet| sheet.lay.is_some()) {
        facts.splice(1..2, lays::facts(report));
    } else if repeats.len() < report.sheets.len() {
        facts.insert(2, ("Different layouts", repeats.len().to_string()));
    }
    write_facts(&facts, report.totals, report.units, out)?;
    lays::write_plan(report, out)?;
    write_parts(report, extents, out)?;
    banding::write_totals(report, out)?;
    write_sheets(report, repeats, out)?;
    writeln!(out, "</section>")
}

fn write_parts(report: &Report, extents: &[Rect], out: &mut dyn Write) -> io::Result<()> {
    let unit = report.units;
    let mut sheets = vec![Vec::new(); report.parts.len()];
    for sheet in report.sheets.iter().filter(|sheet| sheet.lay.is_none()) {
        for placement in &sheet.placements {
            if sheets[placement.part].last() != Some(&sheet.number) {
                sheets[placement.part].push(sheet.number);
            }
        }
    }
    let placed = |part: &PartEntry| match (part.placed < part.quantity, part.filler) {
        (true, _) => format!(r#"<b class="short">{}</b>"#, part.placed),
        (false, 0) => part.placed.to_string(),
        (false, filler) => format!("{} + {filler} filler", part.quantity),
    };
    let columns: [TableColumn<PartEntry>; _] = [
        (" ", false, &|index, _| thumbnail(index, extents[index])),
        ("Part", false, &|index, part| {
            with_origin(&format!("{} <b>{}</b>", chip(index), escape(&part.name)), &part.source)
        }),
        ("Ordered", false, &|_, part| with_origin(&format!("<b>{}</b>", part.quantity), &part.quantity_from)),
        ("Material", false, &|_, part| with_origin(&escape(&material(&part.material, unit)), &part.material_from)),
        ("Size", true, &|_, part| words::size(part.size, unit)),
        ("With banding", true, &|_, part| {
            let subtracted = part.banding.as_ref().filter(|banding| banding.is_subtracted);
            subtracted.map(|banding| words::size(banding.listed_size, unit)).unwrap_or_default()
        }),
        ("Weight of one", true, &|_, part| part.weight.map(|weight| words::weight(weight, unit)).unwrap_or_default()),
        ("Placed", true, &|_, part| placed(part)),
        ("On sheets", false, &|index, _| words::ranges(&sheets[index])),
    ];
    write_table("The order, as nestd understood it", &columns, &report.parts, out)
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
        Vec::from_iter(offcuts.map(|offcut| link(&offcut.file, &words::size(offcut.size, unit)))).join("<br>")
    };
    let columns: [TableColumn<(&SheetEntry, &[usize])>; _] = [
        ("Sheets", false, &|_, (first, all)| {
            format!(r##"<a href="#sheet-{}"><b>{}</b></a>"##, first.number, words::ranges(all))
        }),
        ("Times", true, &|_, (_, all)| {
            if repeats.len() < report.sheets.len() { all.len().to_string() } else { String::new() }
        }),
        ("Cut file", false, &|_, (sheet, _)| link(&sheet.dxf, &sheet.dxf)),
        ("Material", false, &|_, (sheet, _)| escape(&material(&sheet.material, unit))),
        ("Stock", false, &|_, (sheet, _)| escape(&stock(sheet, unit))),
        ("Parts", true, &|_, (sheet, _)| sheet.placements.len().to_string()),
        ("Use of stock", true, &|_, (sheet, _)| words::percent(sheet.use_of_stock)),
        ("Offcut", true, &|_, (_, all)| offcuts(all)),
    ];
    let rows = repeats.iter().map(|(first, all)| (&report.sheets[first - 1], all.as_slice()));
    let rows = Vec::from_iter(rows.filter(|(sheet, _)| sheet.lay.is_none()));
    if rows.is_empty() { Ok(()) } else { write_table("Sheets", &columns, &rows, out) }
}

/// Columns that are empty in every row are left out.
pub fn write_table<Row>(
    title: &str,
    columns: &[TableColumn<Row>],
    rows: &[Row],
    out: &mut dyn Write,
) -> io::Result<()> {
    let is_used =
        |(.., cell): &&TableColumn<Row>| rows.iter().enumerate().any(|(index, row)| !cell(index, row).is_empty());
    let columns: Vec<_> = columns.iter().filter(is_used).collect();
    let class = |is_number: bool| if is_number { r#" class="number""# } else { "" };
    write!(out, r#"<h2>{title}</h2><div class="table"><table><thead><tr>"#)?;
    for (heading, is_number, _) in &columns {
        write!(out, "<th{}>{heading}</th>", class(*is_number))?;
    }
    writeln!(out, "</tr></thead><tbody>")?;
    for (index, row) in rows.iter().enumerate() {
        write!(out, "<tr>")?;
        for (_, is_number, cell) in &columns {
            write!(out, "<td{}>{}</td>", class(*is_number), cell(index, row))?;
        }
        writeln!(out, "</tr>")?;
    }
    writeln!(out, "</tbody></table></div>")
}
