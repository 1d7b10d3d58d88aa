//! report.html: one file with no scripts and no outside resources, which prints a sheet to a page.

mod overview;
mod sheet;

use std::fmt;
use std::io::{self, Write};

use super::{Report, Totals, words};
use crate::formats::output::{SIGNATURE, printable};
use crate::formats::preview::part_colour;
use crate::geometry::Unit;
use crate::job::deliver::Material;
use crate::job::deliver::plan::Plan;

pub fn write_html(report: &Report, plans: &[Plan], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<!DOCTYPE html>\n<!-- {SIGNATURE} -->\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">")?;
    writeln!(out, r#"<meta name="viewport" content="width=device-width, initial-scale=1">"#)?;
    writeln!(out, "<title>{}</title>", Plain(&report.job))?;
    writeln!(out, "<style>\n{}</style>\n</head>\n<body>", include_str!("style.css"))?;
    overview::write(report, out)?;
    for plan in plans {
        sheet::write_all(report, plan, out)?;
    }
    writeln!(out, "</body>\n</html>")
}

/// Text that stays text, in an element or an attribute.
struct Plain<'a>(&'a str);

impl fmt::Display for Plain<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        printable(self.0).chars().try_for_each(|character| match character {
            '&' => formatter.write_str("&amp;"),
            '<' => formatter.write_str("&lt;"),
            '>' => formatter.write_str("&gt;"),
            '"' => formatter.write_str("&quot;"),
            '\'' => formatter.write_str("&#39;"),
            _ => fmt::Write::write_char(formatter, character),
        })
    }
}

/// A link to a file of the result folder.
fn link(file: &str, text: &str) -> String {
    let escape = |byte: u8| match byte {
        b'/' | b'-' | b'_' | b'.' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    format!(r#"<a href="{}">{}</a>"#, file.bytes().map(escape).collect::<String>(), Plain(text))
}

/// A part's number on its colour.
fn chip(part: usize) -> String {
    format!(r#"<b class="chip" style="background:{}">{}</b>"#, part_colour(part), part + 1)
}

/// Empty when the order names none.
fn material(material: &Material, unit: Unit) -> String {
    let name = material.name.as_ref().or(material.profile.as_ref()).cloned();
    let thickness = material.thickness.map(|thickness| words::exact_length(thickness, unit));
    name.into_iter().chain(thickness).collect::<Vec<_>>().join(", ")
}

/// A row of figures: the given ones, then those of `totals` that are known.
fn write_facts(given: &[(&str, String)], totals: Totals, unit: Unit, out: &mut dyn Write) -> io::Result<()> {
    let weight = |kilograms| words::weight(kilograms, unit);
    let known = [
        ("Cut length", Some(words::distance(totals.cut_length, unit))),
        ("Pierces", Some(totals.pierces.to_string())),
        ("Part weight", totals.part_weight.map(weight)),
        ("Stock weight", totals.stock_weight.map(weight)),
        ("Stock cost", totals.cost.map(|cost| format!("{cost:.2}"))),
    ];
    write!(out, r#"<dl class="facts">"#)?;
    for (name, value) in given.iter().cloned().chain(known.into_iter().filter_map(|(name, value)| Some((name, value?))))
    {
        write!(out, "<div><dt>{name}</dt><dd>{}</dd></div>", Plain(&value))?;
    }
    writeln!(out, "</dl>")
}
