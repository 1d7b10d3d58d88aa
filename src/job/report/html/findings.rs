//! The findings at the top of the first page. Routine notes fold away, and all else is printed.

use std::io::{self, Write};

use crate::finding::{Finding, Level};
use crate::html::{escape, link};
use crate::job::names;
use crate::words::counted;

/// Pictures are shown in the page up to this many bytes in all. Further ones are only linked.
const PICTURE_BYTES: usize = 2 << 20;

/// The notes that say that something is not cut, or is counted or cut otherwise than it was drawn or listed.
const PRINTED_NOTES: [&str; 12] = [
    "answered",
    "frame-left-out",
    "view-left-out",
    "off-page-left-out",
    "pockets-kept",
    "countersink",
    "island-freed",
    "edge-shared",
    "quantity-zero",
    "quantity-overridden",
    "offcut-as-stock",
    "time-capped",
];

pub fn write(findings: &[Finding], out: &mut dyn Write) -> io::Result<()> {
    let mut room = PICTURE_BYTES;
    let review = link(names::REVIEW_HTML, names::REVIEW_HTML);
    for (level, class, heading) in
        [(Level::Error, "bad", "Not in the cut files"), (Level::Doubt, "warn", "Check before you cut")]
    {
        let own = || findings.iter().filter(move |finding| finding.level() == level);
        let items: String = own().map(|finding| item(finding, &mut room)).collect();
        let lead = match own().any(|finding| !finding.choices().is_empty()) {
            true => format!("<p>Open {review} to see each reading, and to pick the one that is meant.</p>"),
            false => String::new(),
        };
        if !items.is_empty() {
            writeln!(out, r#"<div class="notice {class}"><h2>{heading}</h2>{lead}<ul>{items}</ul></div>"#)?;
        }
    }
    let notes = findings.iter().filter(|finding| finding.level() == Level::Note);
    let (printed, routine): (Vec<_>, Vec<_>) = notes.partition(|note| PRINTED_NOTES.contains(&note.code()));
    let mut items = |notes: &[&Finding]| notes.iter().map(|note| item(note, &mut room)).collect::<String>();
    if !printed.is_empty() {
        writeln!(out, r#"<div class="notice"><h2>Good to know</h2><ul>{}</ul></div>"#, items(&printed))?;
    }
    if !routine.is_empty() {
        let summary = counted(routine.len(), "routine note");
        writeln!(out, r#"<details class="notes"><summary>{summary}</summary><ul>{}</ul></details>"#, items(&routine))?;
    }
    Ok(())
}

fn item(finding: &Finding, room: &mut usize) -> String {
    let mut item = String::from("<li><div>");
    if !finding.file().is_empty() {
        item += &format!("<b>{}</b>: ", escape(finding.file()));
    }
    item += &escape(finding.message());
    item.extend(finding.advice().map(|advice| format!("; {}", escape(&advice))));
    item.extend(finding.picture().map(|picture| format!("<br>{}", link(picture, picture))));
    item += "</div>";
    if let Some(svg) = finding.svg().filter(|svg| svg.len() <= *room) {
        // The pictures share one page, so each needs an id of its own. The room that is left differs for each.
        let id = format!("drawing-{room}");
        *room -= svg.len();
        let svg = svg.replace(r#" id="drawing""#, &format!(r#" id="{id}""#));
        let svg = svg.replace(r##" href="#drawing""##, &format!(r##" href="#{id}""##));
        // In HTML an SVG element needs no namespace, and the page is to name nothing outside itself.
        item += &svg.replace(r#" xmlns="http://www.w3.org/2000/svg""#, "");
    }
    item + "</li>\n"
}
