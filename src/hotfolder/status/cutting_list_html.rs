//! The status page's list of what is to be cut.

use itertools::Itertools;

use super::cutting_list::{JobToCut, MaterialToCut, Pooling};
use crate::hotfolder::share::Tray;
use crate::html::{escape, link};
use crate::job::names::REPORT_HTML;
use crate::words::counted;

/// A shop that never drags a result into `cut` has thousands here. Those past this many of a material are only counted.
const MOST_JOBS: usize = 20;
/// So are the names past this many in one sentence.
const MOST_NAMES: usize = 10;

pub fn materials(materials: &[MaterialToCut]) -> String {
    materials.iter().map(material).collect()
}

fn material(MaterialToCut { material, jobs, pooling }: &MaterialToCut) -> String {
    let name = if material.is_empty() { "No material named".into() } else { escape(material) };
    let sheets = counted(jobs.iter().map(|job| job.sheets).sum(), "sheet");
    let mut rows: String = jobs.iter().take(MOST_JOBS).map(row).collect();
    if jobs.len() > MOST_JOBS {
        let more = jobs.len() - MOST_JOBS;
        rows +=
            &format!("<tr><td colspan=\"3\">and {more} more. Drag each job that you have cut into cut.</td></tr>\n");
    }
    let advice = pooling.as_ref().map(advice).unwrap_or_default();
    format!("<h3><bdi>{name}</bdi>: {sheets}</h3>\n<table>\n{rows}</table>{advice}\n")
}

fn row(job: &JobToCut) -> String {
    let due = job.due.as_ref().map(|due| format!("<b data-due=\"{due}\" class=\"gone\">Due {due}</b>"));
    let parts = counted(job.parts, "part");
    let (name, mut state) = if job.sheets == 0 {
        // A rest does not know the profile of its job.
        let inbox = escape(&Tray::Inbox.inbox_path(job.profile.as_deref()));
        let advice = format!("{parts} not nested yet. Drop this folder into {inbox}, alone or with the next orders.");
        (link(&job.folder, &job.folder), advice)
    } else {
        let report = link(&format!("{}/{REPORT_HTML}", job.folder), below_tray(&job.folder));
        (report, format!("{parts} on {}", counted(job.sheets, "sheet")))
    };
    if job.doubts > 0 {
        state = format!("<b class=\"partial\">{}</b> {state}", counted(job.doubts, "doubt"));
    }
    if !job.orders.is_empty() {
        state += &format!("<p class=\"quiet\">For {}</p>", names(job.orders.iter().map(String::as_str)));
    }
    format!("<tr><th><bdi>{name}</bdi></th><td class=\"quiet\">{}</td><td>{state}</td></tr>\n", due.unwrap_or_default())
}

fn advice(Pooling { folders, sheets_saved }: &Pooling) -> String {
    format!(
        "<p class=\"advice\">{} could share sheets, and save about {}. \
         Move their folders into one new folder, and drop that into inbox.</p>",
        names(folders.iter().map(|folder| below_tray(folder))),
        counted(*sheets_saved, "sheet"),
    )
}

fn below_tray(folder: &str) -> &str {
    folder.split_once('/').map_or(folder, |(_, below)| below)
}

fn names<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> String {
    let more = (names.len() > MOST_NAMES).then(|| format!("and {} more", names.len() - MOST_NAMES));
    let shown = names.take(MOST_NAMES).map(|name| format!("<bdi>{}</bdi>", escape(name)));
    shown.chain(more).join(", ")
}
