//! `check-first.txt`: the doubts, for an operator who opens the result folder and not the printout.

use super::Report;
use crate::finding::{Finding, Level};
use crate::formats::output::SIGNATURE;
use crate::job::names::REVIEW_HTML;
use crate::words::{counted, printable};

/// With Windows line ends, which every editor shows rightly.
pub fn check_first(report: &Report) -> String {
    let mut lines = vec![
        format!("CHECK BEFORE YOU CUT ({SIGNATURE})"),
        String::new(),
        format!(
            "The job \"{}\" has {}. The cut files follow the reading that is named.",
            report.job,
            counted(report.doubts, "doubt")
        ),
    ];
    let doubts = || report.findings.iter().filter(|finding| finding.level() == Level::Doubt);
    lines.extend((1..).zip(doubts()).flat_map(|(number, doubt)| paragraph(number, doubt)));
    let ending = match doubts().any(|doubt| !doubt.choices().is_empty()) {
        true => format!(
            "If that is what you meant, cut. If not, open {REVIEW_HTML}, pick what is meant and save the answers."
        ),
        false => "If that is what you meant, cut. If not, make the change and nest the job again.".into(),
    };
    lines.extend([String::new(), ending]);
    lines.iter().map(|line| printable(line) + "\r\n").collect()
}

fn paragraph(number: usize, doubt: &Finding) -> Vec<String> {
    let file = if doubt.file().is_empty() { String::new() } else { format!("{}: ", doubt.file()) };
    let advice = doubt.advice().map(|advice| format!("   - {advice}"));
    let details = advice.into_iter().chain(doubt.picture().map(|picture| format!("   - picture: {picture}")));
    [String::new(), format!("{number}. {file}{} [{}]", doubt.message(), doubt.code())]
        .into_iter()
        .chain(details)
        .collect()
}
