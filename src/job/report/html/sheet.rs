//! A sheet's page: what to load, the layout with numbered parts, and the parts to pick.

use std::collections::BTreeMap;
use std::io::{self, Write};

use rayon::prelude::*;
use svg::node::Blob;

use super::fragments::{chip, material, stock, write_facts};
use super::patterns::Repeats;
use super::saw_picture::SawnSheet;
use super::{banding, lays, saw_sheet};
use crate::cutting::label_spot::{self, LabelRequest, LabelSpot};
use crate::cutting::{SheetPlan, sawn_offcuts};
use crate::formats::preview;
use crate::geometry::{Point, Rect, Shape};
use crate::html::{escape, link};
use crate::job::numbering::NumberedPlan;
use crate::job::report::{Report, SheetEntry};
use crate::nest::Saw;
use crate::words::{self, Decimal};

/// As shares of the picture's width: a line, and the box of a part's number (its digits print about 3 mm high).
const LINE_WIDTH: f64 = 0.0007;
const NUMBER_BOX: f64 = 0.02;
/// Likewise, the line of an edge band.
const BAND_WIDTH: f64 = 0.0028;

/// The picture's width over its height on a printed page that lies, and on one that stands.
const PICTURE_ASPECTS: [f64; 2] = [2.1, 1.0];

/// Distances worked out to place the numbers of all parts, and of one. The first bounds the time of a large order.
const NUMBER_EFFORT: [usize; 2] = [20_000_000, 100_000];

/// With more kinds of part than the first, a page lists them without names; with more than the second, only the
/// screen lists them. Either way the picture keeps most of the page.
const LEGEND_ROOM: [usize; 2] = [36, 140];

/// More arrows than this would hide the layout. The first ones still show where cutting starts.
const MOST_ARROWS: usize = 1000;

/// Writes the pages of a batch. Each part is drawn once and shown by reference, so that the file stays small.
pub fn write_all(report: &Report, plan: &NumberedPlan, repeats: &Repeats, out: &mut dyn Write) -> io::Result<()> {
    let widest = plan.cut.sheets.iter().map(picture_width).fold(0.0, f64::max);
    let parts = &plan.batch.parts;
    writeln!(out, r#"<svg class="shapes" aria-hidden="true"><defs>"#)?;
    for ((part, figure), ordered) in (plan.first_part..).zip(&plan.cut.figures).zip(parts) {
        let mut group = preview::filled(figure, preview::part_colour(part)).set("id", format!("part-{part}"));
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
    let numbers: Vec<_> =
        parts.par_iter().map(|ordered| number_spot(&ordered.part.shape, NUMBER_BOX * widest, effort)).collect();
    for (number, sheet) in plan.sheets() {
        let (entry, Some(all)) = (&report.sheets[number - 1], repeats.get(&number)) else { continue };
        write_heading(report, entry, all, if is_tall(entry.size) { "sheet tall" } else { "sheet" }, out)?;
        write_figures(report, entry, out)?;
        write_picture(plan, number, sheet, &numbers, out)?;
        write_legend(report, entry, out)?;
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
    writeln!(out, r#"<p class="files">{} · {}</p></header>"#, link(&sheet.dxf, &sheet.dxf), link(&sheet.svg, "SVG"))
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
    let gaps = [sheet.spacing, sheet.margin].map(|gap| words::exact_length(gap, unit));
    let mut facts = vec![
        ("Parts", sheet.placements.len().to_string()),
        ("Use of stock", words::percent(sheet.use_of_stock)),
        ("Used length", words::length(sheet.used_length, unit)),
    ];
    facts.extend(sheet.offcut.as_ref().map(|offcut| ("Offcut", words::size(offcut.size, unit))));
    facts.extend(sheet.offcut.as_ref().and_then(|offcut| Some(("Write on the offcut", offcut.label.clone()?))));
    facts.push(("Spacing, margin", gaps.join(", ")));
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

/// A square, so that the number fits however the part is turned. On a thin part it overhangs, to stay legible.
fn number_spot(shape: &Shape, height: f64, effort: usize) -> LabelSpot {
    let spot = label_spot::find(shape, LabelRequest { height, aspect: 1.0, rotation: 0.0, effort });
    let least = (0.6 * height).min(0.9 * shape.bounds().size().min_side());
    LabelSpot { height: spot.height.max(least), ..spot }
}

fn write_picture(
    plan: &NumberedPlan,
    number: usize,
    sheet: &SheetPlan,
    numbers: &[LabelSpot],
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
    for placement in &sheet.placements {
        writeln!(out, "{}", preview::copy(&format!("part-{}", plan.first_part + placement.part), placement.pose))?;
    }
    write_order(sheet, numbers, line, out)?;
    writeln!(out, r#"<g class="numbers">"#)?;
    for placement in &sheet.placements {
        let (number, spot) = ((plan.first_part + placement.part + 1).to_string(), numbers[placement.part]);
        // The digits' diagonal is the diameter of the circle within the square.
        let height = 0.9 * spot.height / (0.8 * number.len() as f64).hypot(1.0);
        writeln!(out, "{}", preview::centred(&number, placement.pose.apply(spot.centre), height))?;
    }
    writeln!(out, "</g></svg></div>")
}

/// An arrow from each part to the next in cut order, starting at the sheet's corner.
fn write_order(sheet: &SheetPlan, numbers: &[LabelSpot], line: f64, out: &mut dyn Write) -> io::Result<()> {
    let (mut data, mut from, mut clearance) = (String::new(), Point::ZERO, 0.0);
    for placement in sheet.placements.iter().take(MOST_ARROWS) {
        let spot = numbers[placement.part];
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

fn write_legend(report: &Report, sheet: &SheetEntry, out: &mut dyn Write) -> io::Result<()> {
    let mut counts = BTreeMap::new();
    for placement in &sheet.placements {
        *counts.entry(placement.part).or_insert(0_usize) += 1;
    }
    let crowding = ["", " crowded", " overfull"][LEGEND_ROOM.iter().filter(|room| counts.len() > **room).count()];
    writeln!(out, r#"<ul class="legend{crowding}">"#)?;
    for (part, count) in counts {
        writeln!(out, "<li>{}<span>{}</span><b>×{count}</b></li>", chip(part), escape(&report.parts[part].name))?;
    }
    for kind in banding::kinds_on(report, sheet) {
        writeln!(out, "<li>{}</li>", banding::key(report, kind))?;
    }
    writeln!(out, r#"<li class="key">→ Order of cutting</li></ul>"#)
}
