//! Which parts lie on a sheet, and whose they are.

use std::collections::BTreeMap;
use std::io::{self, Write};

use indexmap::IndexMap;

use super::banding;
use super::fragments::{chip, order_tag};
use crate::html::escape;
use crate::job::report::{Report, SheetEntry};
use crate::words;

/// With more entries than the first, a page lists the parts without names; with more than the second, only the
/// screen lists them. Either way the picture keeps most of the page.
const ROOM: [usize; 2] = [36, 140];

/// The copies of one part on a sheet.
pub struct Copies {
    /// An index into the report's parts.
    pub part: usize,
    pub count: usize,
}

/// The parts on a sheet, in a list for each order. No list is empty.
pub fn by_order(report: &Report, sheet: &SheetEntry) -> Vec<Vec<Copies>> {
    let mut counts = BTreeMap::new();
    for placement in &sheet.placements {
        *counts.entry(placement.part).or_insert(0_usize) += 1;
    }
    let mut orders = IndexMap::<_, Vec<_>>::new();
    for (part, count) in counts {
        orders.entry(&report.parts[part].order).or_default().push(Copies { part, count });
    }
    orders.into_values().collect()
}

/// A line of the orders on a sheet, each with the numbers of its parts. A job without orders gets none.
pub fn write_orders(report: &Report, sheet: &SheetEntry, out: &mut dyn Write) -> io::Result<()> {
    if report.orders.is_empty() {
        return Ok(());
    }
    write!(out, r#"<ul class="legend by-order">"#)?;
    for parts in by_order(report, sheet) {
        let numbers = words::ranges(&Vec::from_iter(parts.iter().map(|copies| copies.part + 1)));
        write!(out, "<li>{} #{numbers}</li>", order_tag(&report.parts[parts[0].part]))?;
    }
    writeln!(out, "</ul>")
}

pub fn write(report: &Report, sheet: &SheetEntry, out: &mut dyn Write) -> io::Result<()> {
    let orders = by_order(report, sheet);
    let has_orders = !report.orders.is_empty();
    let entries: usize = orders.iter().map(|parts| parts.len() + usize::from(has_orders)).sum();
    let crowding = ["", " crowded", " overfull"][ROOM.iter().filter(|room| entries > **room).count()];
    writeln!(out, r#"<ul class="legend{crowding}{}">"#, if has_orders { " by-order" } else { "" })?;
    for parts in orders {
        let items = parts.iter().map(|&Copies { part, count }| {
            format!("<li>{}<span>{}</span><b>×{count}</b></li>\n", chip(report, part), escape(&report.parts[part].name))
        });
        let items = String::from_iter(items);
        match has_orders {
            true => writeln!(out, "<li>{}<ul>{items}</ul></li>", order_tag(&report.parts[parts[0].part]))?,
            false => write!(out, "{items}")?,
        }
    }
    for kind in banding::kinds_on(report, sheet) {
        writeln!(out, "<li>{}</li>", banding::key(report, kind))?;
    }
    if !sheet.keep_out.is_empty() {
        writeln!(out, r#"<li class="key"><i class="keep-out"></i> Keep-out zone</li>"#)?;
    }
    writeln!(out, r#"<li class="key">→ Order of cutting</li></ul>"#)
}
