//! A sheet's page: what to load, the layout with numbered parts, and the parts to pick.

use std::io::{self, Write};

use rayon::prelude::*;
use svg::node::Blob;

use super::caption::Caption;
use super::fragments::{files_or_warning, material, stock, write_facts, write_keep_out};
use super::patterns::Repeats;
use super::saw_picture::SawnSheet;
use super::{banding, lays, legend, saw_sheet};
use crate::cutting::label_spot::{self, LabelRequest};
use crate::cutting::{SheetPlan, sawn_offcuts};
use crate::formats::preview;
use crate::geometry::{Point, Rect};
use crate::html::{escape, link};
use crate::job::numbering::NumberedPlan;
use crate::job::report::{Report, SheetEntry};
use crate::nest::Saw;
use crate::words::{self, Decimal};

/// As a share of the picture's width.
const LINE_WIDTH: f64 = 0.0007;
/// Likewise, the line of an edge band.
const BAND_WIDTH: f64 = 0.0028;

/// The picture's width over its height on a printed page that lies, and on one that stands.
const PICTURE_ASPECTS: [f64; 2] = [2.1, 1.0];

/// Distances worked out to place the numbers of all parts, and of one. The first bounds the time of a large order.
const NUMBER_EFFORT: [usize; 2] = [20_000_000, 100_000];

/// More arrows than this would hide the layout. The first ones still show where cutting starts.
const MOST_ARROWS: usize = 1000;

/// Writes the pages of a batch. Each part is drawn once and shown by reference, so that the file stays small.
pub fn write_all(report: &Report, plan: &NumberedPlan, repeats: &Repeats, out: &mut dyn Write) -> io::Result<()> {
    let widest = plan.cut.sheets.iter().map(picture_width).fold(0.0, f64::max);
    let parts = &plan.batch.parts;
    writeln!(out, r#"<svg class="shapes" aria-hidden="true"><defs>"#)?;
    for ((part, figure), ordered) in (plan.first_part..).zip(&plan.cut.figures).zip(parts) {
        let mut group = preview::filled(figure, report.parts[part].colour).set("id", format!("part-{part}"));
        if let Some(banding) = &report.parts[part].banding {
            let lines = banding::lines(report, banding, ordered.part.shape.bounds(), BAND_WIDTH * widest);
            group = group.add(Blob::new(lines));
        }
        writeln!(out, "{group}")?;
    }
    writeln!(out, "</defs></svg>")?;

    if let Some(saw) = &plan.batch.problem.saw {
        return write_sawn(report, plan, saw, repeats, out);
    }
    if !plan.lays.is_empty() {
        return lays::write_pages(report, plan, out);
    }
    if plan.cut.sheets.is_empty() {
        return Ok(());
    }
    let effort = (NUMBER_EFFORT[0] / parts.len()).min(NUMBER_EFFORT[1]);
    let captions: Vec<_> = parts.par_iter().map(|ordered| Caption::new(ordered, widest, effort)).collect();
    for (number, sheet) in plan.sheets() {
        let (entry, Some(all)) = (&report.sheets[number - 1], repeats.get(&number)) else { continue };
        write_heading(report, entry, all, if is_tall(entry.size) { "sheet tall" } else { "sheet" }, out)?;
        write_figures(report, entry, out)?;
        write_picture(plan, number, sheet, &captions, out)?;
        legend::write(report, entry, out)?;
        writeln!(out, "</section>")?;
    }
    Ok(())
}

fn write_sawn(
    report: &Report,
    plan: &NumberedPlan,
    saw: &Saw,
    repeats: &Repeats,
    out: &mut dyn Write,
) -> io::Result<()> {
    let batch = plan.batch;
    for (index, (number, sheet)) in plan.sheets().enumerate() {
        let Some((all, sawing)) = repeats.get(&number).zip(batch.outcome.layout.sawing(index)) else { continue };
        write_heading(report, &report.sheets[number - 1], all, "sawn", out)?;
        let offcuts = sawn_offcuts(&batch.problem, sheet.stock, sawing, &batch.cut, report.units);
        saw_sheet::write(report, &SawnSheet { plan, index, sawing, runs: plan.runs(index), offcuts }, saw, out)?;
        writeln!(out, "</section>")?;
    }
    Ok(())
}

/// Opens a page of a `class`. `all` has the number of every sheet with this pattern.
fn write_heading(
    report: &Report,
    sheet: &SheetEntry,
    all: &[usize],
    class: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (unit, number, count) = (report.units, sheet.number, report.sheets.len());
    write!(out, r#"<section class="page {class}" id="sheet-{number}"><header>"#)?;
    write!(out, "<h2>{} {} of {count}</h2>", if all.len() > 1 { "Sheets" } else { "Sheet" }, words::ranges(all))?;
    let load: Vec<_> =
        [material(&sheet.material, unit), stock(sheet, unit)].into_iter().filter(|s| !s.is_empty()).collect();
    write!(out, r#"<p class="load">{}</p>"#, escape(&load.join(" · ")))?;
    if all.len() > 1 {
        write!(out, r#"<p class="badge repeat">cut {} times</p>"#, all.len())?;
    }
    writeln!(out, "{}", files_or_warning(report, &[link(&sheet.dxf, &sheet.dxf), link(&sheet.svg, "SVG")]))
}

fn write_figures(report: &Report, sheet: &SheetEntry, out: &mut dyn Write) -> io::Result<()> {
    let unit = report.units;
    if let Some(kerf) = sheet.kerf {
        let kerf = words::exact_length(kerf, unit);
        write!(
            out,
            r#"<p class="notice warn"><b>Switch the CAM program's kerf compensation off</b>, and keep the file's "#
        )?;
        writeln!(out, "order and directions. The file holds the centre line of a {kerf} beam.</p>")?;
    }
    let gap = |gap| words::exact_length(gap, unit);
    let mut facts = vec![
        ("Parts", sheet.placements.len().to_string()),
        ("Density", words::percent(sheet.use_of_stock)),
        ("Used length", words::length(sheet.used_length, unit)),
    ];
    facts.extend(sheet.offcut.as_ref().map(|offcut| ("Offcut", words::size(offcut.size, unit))));
    facts.extend(sheet.offcut.as_ref().and_then(|offcut| Some(("Write on the offcut", offcut.label.clone()?))));
    match sheet.margins {
        None => facts.push(("Spacing, margin", [sheet.spacing, sheet.margin].map(gap).join(", "))),
        Some(margins) => {
            facts.extend([
                ("Spacing", gap(sheet.spacing)),
                ("Margins: left, right, bottom, top", margins.map(gap).join(", ")),
            ]);
        }
    }
    write_facts(&facts, sheet.totals, unit, out)
}

/// The length of stock that the picture's full width stands for.
fn picture_width(sheet: &SheetPlan) -> f64 {
    let size = sheet.measures.size;
    size.x.max(PICTURE_ASPECTS[usize::from(is_tall([size.x, size.y]))] * size.y)
}

/// A tall sheet is printed on a page that stands.
fn is_tall([x, y]: [f64; 2]) -> bool {
    y > x
}

fn write_picture(
    plan: &NumberedPlan,
    number: usize,
    sheet: &SheetPlan,
    captions: &[Caption],
    out: &mut dyn Write,
) -> io::Result<()> {
    let line = LINE_WIDTH * picture_width(sheet);
    let page = Rect::from_origin_size((0.0, 0.0), sheet.measures.size.to_size());
    let (view, width) = (preview::view_box(page.inflate(2.0 * line, 2.0 * line)), Decimal::rounded(line, 6));
    write!(out, r#"<div class="layout"><svg role="img" aria-label="Layout of sheet {number}" "#)?;
    writeln!(out, r#"viewBox="{view}" stroke="{}" stroke-width="{width}" stroke-linejoin="round">"#, preview::INK)?;
    writeln!(out, "{}", preview::filled(&sheet.stock_figure, "#eef1f4"))?;
    if let Some(offcut) = &sheet.offcut {
        let dashes = Decimal::rounded(6.0 * line, 6);
        writeln!(out, "{}", preview::region(offcut).set("class", "offcut").set("stroke-dasharray", dashes))?;
        let request = LabelRequest { height: 30.0 * line, aspect: 3.0, rotation: 0.0, effort: NUMBER_EFFORT[1] };
        let spot = label_spot::find(offcut, request);
        writeln!(out, "{}", preview::centred("offcut", spot.centre, spot.height / 2.0).set("class", "aside"))?;
    }
    write_keep_out(sheet, out)?;
    for placement in &sheet.placements {
        writeln!(out, "{}", preview::copy(&format!("part-{}", plan.first_part + placement.part), placement.pose))?;
    }
    write_order(sheet, captions, line, out)?;
    writeln!(out, r#"<g class="numbers">"#)?;
    for placement in &sheet.placements {
        captions[placement.part].write(plan.first_part + placement.part + 1, placement.pose, out)?;
    }
    writeln!(out, "</g></svg></div>")
}

/// An arrow from each part to the next in cut order, starting at the sheet's corner.
fn write_order(sheet: &SheetPlan, captions: &[Caption], line: f64, out: &mut dyn Write) -> io::Result<()> {
    let (mut data, mut from, mut clearance) = (String::new(), Point::ZERO, 0.0);
    for placement in sheet.placements.iter().take(MOST_ARROWS) {
        let spot = captions[placement.part].spot;
        let (to, radius) = (placement.pose.apply(spot.centre), spot.height / 2.0);
        if from.distance(to) > clearance + radius {
            let along = (to - from).normalize();
            let (tip, back, side) = (to - along * radius, along * (8.0 * line), along.turn_90() * (3.0 * line));
            let points = [from + along * clearance, tip, tip - back + side, tip - back - side];
            let [start, tip, left, right] =
                points.map(|point| format!("{} {}", Decimal::rounded(point.x, 3), Decimal::rounded(-point.y, 3)));
            data += &format!("M{start}L{tip}M{left}L{tip}L{right}");
        }
        (from, clearance) = (to, radius);
    }
    writeln!(out, r#"<path class="order" d="{data}"/>"#)
}
