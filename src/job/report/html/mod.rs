//! report.html: one file with no scripts and no outside resources, which prints a sheet to a page.

pub(super) mod banding;
mod caption;
mod findings;
mod fragments;
mod lays;
mod legend;
mod overview;
mod packing;
mod patterns;
mod quote;
mod saw_picture;
mod saw_sheet;
mod sheet;
mod table;

pub(super) use fragments::material;
pub(super) use patterns::repeats;

use std::io::{self, Write};

use super::Report;
use crate::formats::output::SIGNATURE;
use crate::html::escape;
use crate::job::numbering::NumberedPlan;

/// `papers` are the names of the result's other tables and pages, to which it links.
pub fn write_html(report: &Report, plans: &[NumberedPlan], papers: &[&str], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<!DOCTYPE html>\n<!-- {SIGNATURE} -->\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">")?;
    writeln!(out, r#"<meta name="viewport" content="width=device-width, initial-scale=1">"#)?;
    writeln!(out, "<title>{}</title>", escape(&report.job))?;
    writeln!(out, "<style>\n{}</style>\n</head>\n<body>", include_str!("style.css"))?;
    let repeats = repeats(report);
    overview::write(report, plans, papers, &repeats, out)?;
    for plan in plans {
        sheet::write_all(report, plan, &repeats, out)?;
    }
    if !report.orders.is_empty() && !report.is_quote {
        packing::write(report, out)?;
    }
    writeln!(out, "</body>\n</html>")
}
