//! report.html: one file with no scripts and no outside resources, which prints a sheet to a page.

mod banding;
mod findings;
mod fragments;
mod lays;
mod overview;
mod patterns;
mod saw_picture;
mod saw_sheet;
mod sheet;

pub(super) use patterns::repeats;

use std::io::{self, Write};

use super::Report;
use crate::formats::output::SIGNATURE;
use crate::html::escape;
use crate::job::numbering::NumberedPlan;

pub fn write_html(report: &Report, plans: &[NumberedPlan], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<!DOCTYPE html>\n<!-- {SIGNATURE} -->\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">")?;
    writeln!(out, r#"<meta name="viewport" content="width=device-width, initial-scale=1">"#)?;
    writeln!(out, "<title>{}</title>", escape(&report.job))?;
    writeln!(out, "<style>\n{}</style>\n</head>\n<body>", include_str!("style.css"))?;
    let parts = plans.iter().flat_map(|plan| &plan.batch.parts);
    let (extents, repeats) = (Vec::from_iter(parts.map(|ordered| ordered.part.shape.bounds())), repeats(report));
    overview::write(report, &extents, &repeats, out)?;
    for plan in plans {
        sheet::write_all(report, plan, &repeats, out)?;
    }
    writeln!(out, "</body>\n</html>")
}
