//! `nestd inspect` on a folder or a zip: the order as nestd understands it, without nesting it.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use serde_json::json;

use super::inspect_json::listing;
use super::saving::{point_to_review, save_review};
use super::terminal::{self, CommandResult};
use crate::finding::{self, Finding};
use crate::formats::FileKind;
use crate::geometry::Unit;
use crate::job::JobError;
use crate::order::{Group, Intake, Order, ZipLimits};
use crate::settings::Sources;
use crate::words::{self, counted, printable};

pub fn is_order(path: &Path) -> bool {
    use FileKind::*;
    path.is_dir() || matches!(FileKind::of(path), Zip | Settings | TextList | PlainText | Workbook)
}

pub fn run(path: PathBuf, sources: &Sources, json: bool, page: Option<&Path>) -> CommandResult {
    // A run of `nest` from here would have written to this folder, and would pass it over.
    let output = Path::new("out");
    let intake = Intake { paths: std::slice::from_ref(&path), output, sources, root: None, zip: ZipLimits::default() };
    let mut findings = Vec::new();
    let order = Order::read(intake, &mut findings).map_err(JobError::from)?;
    let groups = order.groups(&mut findings)?;
    let (findings, unit) = (finding::ranked(findings), order.settings.nest.units);
    save_review(page, &order.review, &path, &findings)?;
    if json {
        terminal::print(&as_json(&groups, &findings, unit))?;
    }
    if groups.is_empty() {
        point_to_review(page, &findings);
        return Err(JobError::nothing_placed(findings).into());
    }
    if !json {
        terminal::print(&as_table(&groups, unit)?)?;
        findings.iter().for_each(terminal::show);
        point_to_review(page, &findings);
    }
    Ok(terminal::exit_code(&findings))
}

fn as_json(groups: &[Group], findings: &[Finding], unit: Unit) -> String {
    let lines = groups.iter().flat_map(|group| group.parts.iter().zip(&group.demands).map(move |line| (group, line)));
    let parts = lines.map(|(group, (ordered, demand))| {
        let fields = json!({
            "name": ordered.part.name,
            "source": ordered.source,
            "order": ordered.order,
            "due": ordered.due.map(|due| due.to_string()),
            "quantity": demand.quantity,
            "quantity_from": ordered.quantity_from,
            "material": group.material.name,
            "thickness": group.material.thickness,
            "material_from": ordered.material_from,
        });
        (&ordered.part, fields)
    });
    listing(parts, findings, unit)
}

fn as_table(groups: &[Group], unit: Unit) -> Result<String, std::fmt::Error> {
    let mut table = String::new();
    for group in groups {
        let material = if group.label.is_empty() { "No material stated" } else { &group.label };
        writeln!(table, "{}: {}", printable(material), counted(group.copies(), "part"))?;
        for (ordered, demand) in group.parts.iter().zip(&group.demands) {
            let bounds = ordered.part.shape.bounds();
            let size = words::size([bounds.width(), bounds.height()], unit);
            let (name, source) = (printable(&ordered.part.name), printable(&ordered.source));
            writeln!(table, "{:8} × {name}, {size}, from {source}", demand.quantity)?;
            let order = ordered.order.clone().unwrap_or_default();
            let due = ordered.due.map(|due| due.to_string()).unwrap_or_default();
            let facts = [
                ("order", &order),
                ("due", &due),
                ("count", &ordered.quantity_from),
                ("material", &ordered.material_from),
            ];
            for (what, origin) in facts {
                if !origin.is_empty() {
                    writeln!(table, "{:13}{what}: {}", "", printable(origin))?;
                }
            }
        }
    }
    Ok(table)
}
