//! A cutting room's pages: the lay plan and the garments on the first, and then each lay with its marker.

use std::io::{self, Write};

use itertools::Itertools;

use super::fragments::{cut_file, files_or_warning, material, order_tag, write_facts, write_keep_out};
use super::legend;
use super::table::{TableColumn, write_table};
use crate::cutting::SheetPlan;
use crate::cutting::output::Form;
use crate::formats::preview;
use crate::geometry::Rect;
use crate::html::{escape, link};
use crate::job::numbering::NumberedPlan;
use crate::job::report::lays::{GarmentEntry, LayEntry, fabric_length, plies};
use crate::job::report::{Report, SheetEntry, Totals};
use crate::words::{self, Decimal};

/// As a share of the marker's length, or of four times its width if that is less.
const LINE_WIDTH: f64 = 0.0007;
/// The height of a capital, as a share of the size of a usual font.
const CAPITAL: f64 = 0.72;

fn first_ply<'a>(report: &'a Report, lay: &LayEntry) -> &'a SheetEntry {
    &report.sheets[lay.first_sheet - 1]
}

fn marker_link(report: &Report, ply: &SheetEntry) -> String {
    ply.hpgl.iter().map(|file| cut_file(report, file, file)).collect()
}

fn sizes(report: &Report, lay: &LayEntry) -> String {
    lay.sizes(&report.garments).iter().map(|line| escape(line)).join("<br>")
}

/// For the row of figures on the first page.
pub fn facts(report: &Report) -> Vec<(&'static str, String)> {
    let fabric = report.lays.iter().map(|lay| lay.length * lay.plies as f64).sum();
    vec![("Lays", report.lays.len().to_string()), ("Fabric", fabric_length(fabric, report.units))]
}

pub fn write_plan(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    if report.lays.is_empty() {
        return Ok(());
    }
    let unit = report.units;
    let columns: [TableColumn<LayEntry>; _] = [
        ("Lay", false, &|_, lay| format!(r##"<a href="#lay-{0}"><b>{0}</b></a>"##, lay.number)),
        ("Plies", true, &|_, lay| format!("<b>{}</b>", lay.plies)),
        ("Fabric", false, &|_, lay| escape(&material(&first_ply(report, lay).material, unit))),
        ("Sizes in each ply, and their bundles", false, &|_, lay| sizes(report, lay)),
        ("Width", true, &|_, lay| words::length(lay.width, unit)),
        ("Length", true, &|_, lay| words::length(lay.length, unit)),
        ("Efficiency", true, &|_, lay| words::percent(lay.efficiency)),
        ("All plies", true, &|_, lay| fabric_length(lay.length * lay.plies as f64, unit)),
        ("Marker", false, &|_, lay| marker_link(report, first_ply(report, lay))),
    ];
    write_table("Lay plan", &columns, &report.lays, out)?;
    let cut = |garment: &GarmentEntry| match garment.cut.checked_sub(garment.ordered) {
        None => format!(r#"<b class="short">{}</b>"#, garment.cut),
        Some(0) => garment.cut.to_string(),
        Some(overcut) => format!("{} + {overcut} overcut", garment.ordered),
    };
    let columns: [TableColumn<GarmentEntry>; _] = [
        ("Order", false, &|_, garment| {
            garment.order.iter().map(|_| order_tag(&report.parts[garment.parts[0]])).collect()
        }),
        ("Style", false, &|_, garment| escape(&garment.style)),
        ("Size", false, &|_, garment| garment.size.iter().map(|size| format!("<b>{}</b>", escape(size))).collect()),
        ("Fabric", false, &|_, garment| escape(&material(&garment.material, unit))),
        ("Ordered", true, &|_, garment| garment.ordered.to_string()),
        ("Cut", true, &|_, garment| cut(garment)),
        ("Consumption for each garment", true, &|_, garment| {
            garment.consumption.map(|length| fabric_length(length, unit)).unwrap_or_default()
        }),
    ];
    if report.garments.is_empty() { Ok(()) } else { write_table("Garments", &columns, &report.garments, out) }
}

/// The shapes of the batch's parts must have been defined.
pub fn write_pages(report: &Report, plan: &NumberedPlan, out: &mut dyn Write) -> io::Result<()> {
    let (unit, tagger) = (report.units, plan.tagger());
    let entries = report.lays.iter().skip_while(|entry| entry.first_sheet < plan.first_sheet);
    for (lay, entry) in plan.lays.iter().zip(entries) {
        let (ply, sheet) = (first_ply(report, entry), &plan.cut.sheets[lay.sheets.start]);
        let class = if ply.size[1] > ply.size[0] { "sheet tall" } else { "sheet" };
        write!(out, r#"<section class="page {class}" id="lay-{0}"><header><h2>Lay {0}</h2>"#, entry.number)?;
        let fabric = [material(&ply.material, unit)].into_iter().chain(ply.stock.name.clone());
        write!(out, r#"<p class="load">{}</p>"#, escape(&fabric.filter(|name| !name.is_empty()).join(" · ")))?;
        write!(out, r#"<p class="badge repeat">spread {}, cut once</p>"#, plies(entry.plies))?;
        let files = [marker_link(report, ply), link(&ply.dxf, "DXF"), link(&ply.svg, "SVG")];
        writeln!(out, "{}", files_or_warning(report, &files))?;
        writeln!(out, "<p><b>{}</b></p>", sizes(report, entry))?;
        let mut facts = vec![
            ("Plies", entry.plies.to_string()),
            ("Width", words::length(entry.width, unit)),
            ("Length", words::length(entry.length, unit)),
            ("Efficiency", words::percent(entry.efficiency)),
        ];
        if let garments @ 1.. = entry.bundles.len() {
            facts.push(("Garments", (garments * entry.plies).to_string()));
            facts.push(("Consumption", fabric_length(entry.length / garments as f64, unit)));
        }
        // Weights and costs would be those of one ply.
        let cutting = Totals { part_weight: None, stock_weight: None, cost: None, ..ply.totals };
        write_facts(&facts, cutting, unit, out)?;
        write_picture(plan, sheet, &tagger.tags(sheet, &lay.bundles), out)?;
        legend::write_orders(report, ply, out)?;
        writeln!(out, "</section>")?;
    }
    Ok(())
}

fn write_picture(plan: &NumberedPlan, sheet: &SheetPlan, tags: &[Form], out: &mut dyn Write) -> io::Result<()> {
    let page = Rect::from_origin_size((0.0, 0.0), sheet.measures.size.to_size());
    let line = LINE_WIDTH * page.size().max_side().min(4.0 * page.size().min_side());
    let (view, width) = (preview::view_box(page.inflate(2.0 * line, 2.0 * line)), Decimal::rounded(line, 6));
    write!(out, r#"<div class="layout"><svg role="img" aria-label="Marker" viewBox="{view}" "#)?;
    writeln!(out, r#"stroke="{}" stroke-width="{width}" stroke-linejoin="round">"#, preview::INK)?;
    writeln!(out, "{}", preview::filled(&sheet.stock_figure, "#eef1f4"))?;
    write_keep_out(sheet, out)?;
    for placement in &sheet.placements {
        writeln!(out, "{}", preview::copy(&format!("part-{}", plan.first_part + placement.part), placement.pose))?;
    }
    for tag in tags {
        match tag {
            Form::Path(path) => {
                let points = path.vertices.iter().flat_map(|vertex| [vertex.point.x, -vertex.point.y]);
                let points = points.map(|number| Decimal::rounded(number, 3)).join(" ");
                writeln!(out, r#"<polyline points="{points}" fill="none"/>"#)?;
            }
            Form::Lettering(text) => {
                let [x, y, turn, size] = [text.position.x, -text.position.y, -text.rotation, text.height / CAPITAL]
                    .map(|number| Decimal::rounded(number, 3));
                write!(out, r#"<text transform="translate({x} {y}) rotate({turn})" font-size="{size}" "#)?;
                writeln!(out, r#"text-anchor="middle" stroke="none">{}</text>"#, escape(&text.content))?;
            }
            Form::Circle { .. } => {}
        }
    }
    writeln!(out, "</svg></div>")
}
