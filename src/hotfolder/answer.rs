//! What the operator is told about a finished job: its row on the status page, and `error.txt` if a part is missing.

use super::result::{ERROR_OPENING, ID_LINE, INBOX_LINE};
use super::task::NestedJob;
use super::ticket::{Answer, JobStatus, Ticket};
use crate::finding::{self, Choice, Finding, Level};
use crate::job::Summary;
use crate::job::names::REVIEW_HTML;
use crate::words::{counted, percent, printable};

/// The status page shows this many errors of a job, and as many doubts. All of them are in its folder.
const SHOWN_FINDINGS: usize = 3;

/// It says that there is no review page.
pub fn answer(outcome: &Result<NestedJob, Vec<Finding>>) -> Answer {
    let status = match outcome {
        Ok(nested) if nested.summary.is_complete() => JobStatus::Complete,
        Ok(_) => JobStatus::Partial,
        Err(_) => JobStatus::Failed,
    };
    let findings = findings_of(outcome);
    let first = |level| findings.iter().filter(move |finding| finding.level() == level).take(SHOWN_FINDINGS);
    let nested = outcome.as_ref().ok();
    Answer {
        status,
        summary: nested.map(|nested| figures(&nested.summary)).unwrap_or_default(),
        findings: first(Level::Error).chain(first(Level::Doubt)).map(abridged).collect(),
        doubts: finding::count(findings, Level::Doubt),
        has_review: false,
        figures: nested.map(|nested| nested.figures.clone()),
        remnants: nested.map(|nested| nested.remnants.from_rack.clone()).unwrap_or_default(),
    }
}

/// The text of a choice's answer may name thousands of lines, and the status is written again and again.
fn abridged(finding: &Finding) -> Finding {
    let choices = finding.choices().iter().map(|choice| Choice { answer: String::new(), ..choice.clone() });
    finding.clone().with_choices(choices.collect())
}

fn findings_of(outcome: &Result<NestedJob, Vec<Finding>>) -> &[Finding] {
    outcome.as_ref().map_or_else(Vec::as_slice, |nested| &nested.summary.findings)
}

fn figures(summary: &Summary) -> String {
    let some_of = if summary.placed < summary.ordered { format!("{} of ", summary.placed) } else { String::new() };
    let parts = counted(summary.ordered, "part");
    format!("{some_of}{parts} on {}, density {}", summary.stock_used, percent(summary.density))
}

/// `None` if none is due. It has Windows line ends, which every editor shows rightly.
pub fn error_text(job: &Ticket, answer: &Answer, outcome: &Result<NestedJob, Vec<Finding>>) -> Option<String> {
    let (status, findings) = (answer.status, findings_of(outcome));
    let (name, inbox) = (&job.record.name, job.record.tray().inbox_path(job.record.profile()));
    let missing = match outcome.as_ref().ok().and_then(|nested| nested.rest.as_ref()) {
        Some(rest) => format!("its folder \"{rest}\", and any drawing that was refused,"),
        None => "the missing parts".into(),
    };
    let (headline, cure) = match status {
        JobStatus::Complete => return None,
        JobStatus::Partial if job.record.is_quote => (
            "is NOT COMPLETE. Something is left out of its price.",
            format!(
                "Your files are in the folder \"input\". Mend what is named above.\n\
                 Then drag this whole folder into {inbox}."
            ),
        ),
        JobStatus::Partial => (
            "is NOT COMPLETE. The cut files here are good, but something is left out.",
            format!(
                "Your files are in the folder \"input\". Mend what is named above.\n\
                 Then either drag this whole folder into {inbox} to nest it all again,\n\
                 or cut it, and drop {missing} there as a new job."
            ),
        ),
        JobStatus::Failed => (
            "could not be nested. There is nothing to cut.",
            format!(
                "Your files are in this folder, unchanged. Mend any that are named above.\n\
                 Then drag this whole folder into {inbox}."
            ),
        ),
    };
    let review = format!(
        "Open {REVIEW_HTML} in this folder, to see what nestd saw. If it offers the right reading, pick that,\n\
         save the answers, and drop the saved file into inbox. Otherwise:\n"
    );
    let cure = if answer.has_review { review + &cure } else { cure };
    // In a failed job a note often has the cause, such as the likely unit of a drawing.
    let listed = findings.iter().filter(|finding| status == JobStatus::Failed || finding.level() == Level::Error);
    let list: String =
        listed.map(|finding| format!("- {} [{}]\n", printable(&finding.to_string()), finding.code())).collect();
    let text = format!(
        "{ERROR_OPENING}{name}\" {headline}\n\nWhat is wrong:\n{list}\nWhat to do:\n{cure}\n\n{ID_LINE}{}\n{INBOX_LINE}{inbox}\n",
        job.id
    );
    Some(text.replace('\n', "\r\n"))
}
