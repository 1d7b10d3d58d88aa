//! The status page's HTML.

use jiff::Timestamp;

use super::cutting_list_html;
use super::overview::{DoneRow, JobRow, RackRow, ShareOverview};
use crate::finding::Finding;
use crate::geometry::Contour;
use crate::hotfolder::remnant::shelf_path;
use crate::hotfolder::result::ERROR_FILE;
use crate::hotfolder::share::{CUT, Tray};
use crate::hotfolder::ticket::JobStatus;
use crate::html::{address, escape, link};
use crate::job::names::{REPORT_HTML, REVIEW_HTML};
use crate::words::{counted, percent, size};

/// Further waiting jobs are only counted, and so are notices past the tenth.
const MOST_ROWS: usize = 50;
const MOST_NOTICES: usize = 10;

/// The longer side of a remnant's picture, in the whole numbers that its path is written in.
const PICTURE_STEPS: f64 = 200.0;

/// `now` is in seconds since 1970.
pub fn page(overview: &ShareOverview, now: i64) -> String {
    let state = if overview.stopped { "stopped" } else { "running" };
    let alive = format!("<span id=\"alive\" data-state=\"{state}\">{}</span>", time(now));
    include_str!("page.html").replacen("<!-- alive -->", &alive, 1).replacen("<!-- body -->", &body(overview), 1)
}

fn body(overview: &ShareOverview) -> String {
    let notice = |text: String| format!("<p class=\"notice\">{text}</p>\n");
    let stopped =
        overview.stopped.then(|| "nestd is stopped. Drops are safe, and will be nested when it starts again.".into());
    let notices = overview.notices.iter().map(|finding| notice(escape(&finding.to_string())));
    let notices = stopped.map(notice).unwrap_or_default() + &at_most(MOST_NOTICES, notices, notice);

    let to_check = |job: &&DoneRow| job.entry.answer.doubts > 0 && job.now_in == Some(Tray::Outbox.name());
    let doubted: String = overview.done.iter().filter(to_check).map(|job| finished(job, true)).collect();
    let mut waiting: Vec<_> = overview.waiting.iter().collect();
    waiting.sort_by_key(|row| !row.held_up);
    let more = |text| format!("<tr><td colspan=\"3\">{text}</td></tr>\n");
    let done = overview
        .done
        .iter()
        .take(MOST_ROWS)
        .map(|job| finished(job, job.entry.answer.status != JobStatus::Complete && !to_check(&job)));
    [
        notices,
        if doubted.is_empty() { doubted } else { section("doubts", "Check before you cut", &table(doubted)) },
        section("running", "Running", &table(overview.running.iter().map(unfinished).collect())),
        section("waiting", "Waiting", &table(at_most(MOST_ROWS, waiting.into_iter().map(unfinished), more))),
        section("to-cut", "To cut", &cutting_list_html::materials(&overview.to_cut)),
        section("done", "Done", &table(done.collect())),
        overview.materials.html().map(|content| section("materials", "Materials", &content)).unwrap_or_default(),
        section(
            "rack",
            "Rack",
            &overview.rack.chunk_by(|a, b| a.path.shelf == b.path.shelf).map(shelf).collect::<String>(),
        ),
    ]
    .concat()
}

fn at_most(most: usize, items: impl ExactSizeIterator<Item = String>, wrap: impl Fn(String) -> String) -> String {
    let rest = items.len().checked_sub(most).filter(|rest| *rest > 0).map(|rest| wrap(format!("and {rest} more")));
    items.take(most).chain(rest).collect()
}

fn section(id: &str, title: &str, content: &str) -> String {
    let content = if content.is_empty() { "<p class=\"quiet\">Nothing.</p>" } else { content };
    format!("<section id=\"{id}\"><h2>{title}</h2>\n{content}</section>\n")
}

fn table(rows: String) -> String {
    if rows.is_empty() { rows } else { format!("<table>\n{rows}</table>") }
}

fn badge(class: &str, word: &str) -> String {
    format!("<b class=\"{class}\">{word}</b> ")
}

fn unfinished(row: &JobRow) -> String {
    let badges = [(row.held_up, "Held up"), (row.urgent, "First")];
    let mut state: String = badges.iter().filter(|(shown, _)| *shown).map(|(_, word)| badge("partial", word)).collect();
    state += &escape(&row.state);
    if let (Some(density), Some(sheets)) = (row.progress.density, row.progress.sheets) {
        state += &format!(": {} so far, density {}", counted(sheets, "sheet"), percent(density));
    }
    if let (Some(elapsed), Some(limit)) = (row.elapsed, row.progress.seconds) {
        state += &format!(
            "<p class=\"quiet\"><progress value=\"{elapsed}\" max=\"{limit}\"></progress> {elapsed} of {limit} s</p>"
        );
    }
    cells(&escape(&row.name), &escape(&Tray::for_drop(row.is_quote).inbox_path(row.profile.as_deref())), &state)
}

fn finished(DoneRow { now_in, replaced, entry }: &DoneRow, with_findings: bool) -> String {
    let (answer, doubts) = (&entry.answer, counted(entry.answer.doubts, "doubt"));
    let (badge, file) = match answer.status {
        _ if *replaced => (badge("gone", "Replaced"), REPORT_HTML),
        JobStatus::Failed => (badge("failed", "Failed"), ERROR_FILE),
        _ if *now_in == Some(CUT) => (badge("gone", "Cut"), REPORT_HTML),
        _ if now_in.is_none() => (badge("gone", "Moved or deleted"), REPORT_HTML),
        JobStatus::Partial => (badge("partial", "Not complete"), REPORT_HTML),
        JobStatus::Complete if answer.doubts > 0 => (badge("partial", &doubts), REPORT_HTML),
        JobStatus::Complete if entry.is_quote => (badge("gone", "Quote"), REPORT_HTML),
        JobStatus::Complete => (badge("complete", "Ready"), REPORT_HTML),
    };
    let folder = now_in.map(|tray| format!("{tray}/{}", entry.folder));
    let mut state = badge + &escape(&answer.summary);
    if *now_in == Some(Tray::Outbox.name()) {
        state.extend(answer.remnants.iter().map(|path| format!("<p>On the remnant {}</p>", escape(&path.to_string()))));
    }
    if with_findings && !replaced {
        state.extend(answer.findings.iter().map(|one| finding(one, folder.as_deref())));
        let review = folder.as_ref().filter(|_| answer.has_review);
        state.extend(
            review.map(|folder| format!("<p>{}</p>", link(&format!("{folder}/{REVIEW_HTML}"), "Look and answer"))),
        );
    }
    cells(
        &folder.map_or_else(|| escape(&entry.folder), |folder| link(&format!("{folder}/{file}"), &entry.folder)),
        &format!(
            "{}<br>{}",
            escape(&Tray::for_drop(entry.is_quote).inbox_path(entry.profile.as_deref())),
            time(entry.time)
        ),
        &state,
    )
}

/// Its picture's file lies in `folder`.
fn finding(finding: &Finding, folder: Option<&str>) -> String {
    let file = if finding.file().is_empty() { String::new() } else { format!("{}: ", finding.file()) };
    let picture = folder.zip(finding.picture()).map(|(folder, file)| link(&format!("{folder}/{file}"), "Picture"));
    format!("<p>{} {}</p>", escape(&(file + &for_operator(finding))), picture.unwrap_or_default())
}

/// With no line of settings: an operator answers on the review page.
fn for_operator(finding: &Finding) -> String {
    finding.advice().map_or_else(|| finding.message().into(), |advice| format!("{}; {advice}", finding.message()))
}

fn cells(name: &str, origin: &str, state: &str) -> String {
    format!("<tr><th><bdi>{name}</bdi></th><td class=\"quiet\">{origin}</td><td>{state}</td></tr>\n")
}

fn shelf(remnants: &[RackRow]) -> String {
    let title = format!("{}: {}", escape(&shelf_path(&remnants[0].path.shelf)), counted(remnants.len(), "remnant"));
    let mut remnants: Vec<_> = remnants.iter().collect();
    remnants.sort_by(|a, b| b.area.total_cmp(&a.area));
    let longest = remnants.iter().flat_map(|remnant| remnant.size).fold(0.0, f64::max);
    let figures: String = remnants.into_iter().map(|remnant| figure(remnant, longest)).collect();
    format!("<h3>{title}</h3>\n<div class=\"shelf\">\n{figures}</div>\n")
}

/// A shelf's remnants share a scale, but none is drawn so small that its shape is lost.
fn figure(remnant: &RackRow, longest: f64) -> String {
    let [length, width] = remnant.size;
    let scale = PICTURE_STEPS / longest.min(4.0 * length.max(width));
    let outline = |contour: &Contour| {
        let mut corners: Vec<_> = contour
            .flatten(0.5 / scale)
            .iter()
            .map(|point| format!("{:.0},{:.0}", point.x * scale, (width - point.y) * scale))
            .collect();
        corners.dedup();
        format!("M{}Z", corners.join(" "))
    };
    let path: String = remnant.shape.contours().map(outline).collect();
    let view = format!("-2 -2 {} {:.0}", PICTURE_STEPS + 4.0, width * scale + 4.0);
    let doubts: String = remnant
        .doubts
        .iter()
        .map(|doubt| format!("<p class=\"partial\">{}</p>", escape(&for_operator(doubt))))
        .collect();
    format!(
        "<figure><svg preserveAspectRatio=\"xMinYMax\" viewBox=\"{view}\"><path d=\"{path}\"/></svg><figcaption><b class=\"gone\">{}</b> {}<br><a href=\"{}\"><bdi>{}</bdi></a>{doubts}</figcaption></figure>\n",
        escape(&remnant.label),
        size(remnant.size, remnant.units),
        address(&remnant.path.to_string()),
        escape(&remnant.path.name),
    )
}

/// In UTC. The page's script turns it into the reader's own time.
fn time(second: i64) -> String {
    let time = Timestamp::from_second(second).unwrap_or_default();
    format!("<time datetime=\"{time}\">{time}</time>")
}
