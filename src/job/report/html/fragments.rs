//! What the overview and the sheets' pages both show.

use std::io::{self, Write};

use crate::cutting::SheetPlan;
use crate::formats::preview::region;
use crate::geometry::{Contour, Unit};
use crate::html::{escape, link};
use crate::job::report::{PartEntry, Report, SheetEntry, StockKind, Totals};
use crate::order::Material;
use crate::words;

/// A part's number on its colour.
pub fn chip(report: &Report, part: usize) -> String {
    format!(r#"<b class="chip" style="background:{}">{}</b>"#, report.parts[part].colour, part + 1)
}

/// The name of a part's order on its colour.
pub fn order_tag(part: &PartEntry) -> String {
    let name = part.order.as_deref().map_or("<i>No order</i>".into(), escape);
    format!(r#"<b class="tag" style="background:{}">{name}</b>"#, part.colour)
}

/// Ends the header of a page with the links to its files, or in a quote with a warning.
pub fn files_or_warning(report: &Report, links: &[String]) -> String {
    match report.is_quote {
        true => r#"<p class="badge warn files">Quote: do not cut</p></header>"#.into(),
        false => format!(r#"<p class="files">{}</p></header>"#, links.join(" · ")),
    }
}

/// Empty in a quote, which has no cut files.
pub fn cut_file(report: &Report, file: &str, text: &str) -> String {
    if report.is_quote { String::new() } else { link(file, text) }
}

/// Empty when the order names none.
pub fn material(material: &Material, unit: Unit) -> String {
    let name = material.name.as_ref().or(material.profile.as_ref()).cloned();
    let thickness = material.thickness.map(|thickness| words::exact_length(thickness, unit));
    name.into_iter().chain(thickness).collect::<Vec<_>>().join(", ")
}

/// What to load.
pub fn stock(sheet: &SheetEntry, unit: Unit) -> String {
    let size = words::size(sheet.size, unit);
    match (sheet.stock.kind, &sheet.stock.name) {
        (StockKind::Remnant, name) => {
            let names = Vec::from_iter(sheet.stock.label.iter().chain(name).map(String::as_str)).join(", ");
            format!("Fetch the remnant {names} ({size})")
        }
        (kind, name) => {
            let kind = if kind == StockKind::Strip { "strip" } else { "sheet" };
            format!("{size} {kind}{}", name.as_ref().map(|name| format!(" ({name})")).unwrap_or_default())
        }
    }
}

/// The sheet's keep-out zones, within its picture.
pub fn write_keep_out(sheet: &SheetPlan, out: &mut dyn Write) -> io::Result<()> {
    let draw = |&zone| region(&Contour::rectangle(zone).into()).set("class", "keep-out");
    sheet.keep_out.iter().map(draw).try_for_each(|zone| writeln!(out, "{zone}"))
}

/// A row of figures: the given ones, then those of `totals` that are known.
pub fn write_facts(given: &[(&str, String)], totals: Totals, unit: Unit, out: &mut dyn Write) -> io::Result<()> {
    let weight = |kilograms| words::weight(kilograms, unit);
    // A saw neither pierces nor travels.
    let has_beam = totals.pierces > 0;
    let known = [
        ("Cut length", Some(words::distance(totals.cut_length, unit))),
        ("Pierces", has_beam.then(|| totals.pierces.to_string())),
        ("Crowded starts", totals.crowded_starts.filter(|&count| count > 0).map(|count| count.to_string())),
        ("Travel", has_beam.then(|| words::distance(totals.travel, unit))),
        ("Saved by common lines", totals.saved_length.map(|length| words::distance(length, unit))),
        ("Machine time", totals.machine_seconds.map(words::duration)),
        ("Part weight", totals.part_weight.map(weight)),
        ("Stock weight", totals.stock_weight.map(weight)),
        ("Stock cost", totals.cost.map(|cost| format!("{cost:.2}"))),
    ];
    write!(out, r#"<dl class="facts">"#)?;
    for (name, value) in given.iter().cloned().chain(known.into_iter().filter_map(|(name, value)| Some((name, value?))))
    {
        write!(out, "<div><dt>{name}</dt><dd>{}</dd></div>", escape(&value))?;
    }
    writeln!(out, "</dl>")
}
