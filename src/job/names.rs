//! The names of the files in a result folder.

use std::ops::RangeInclusive;

use crate::finding::{Finding, Level};
use crate::formats::{DXF, HPGL, SVG};
use crate::order::OFFCUT_PREFIX;
pub use crate::order::PARTS_CSV;
use crate::words::printable;

pub const REPORT_JSON: &str = "report.json";
pub const REPORT_HTML: &str = "report.html";
/// The page on which doubts are answered.
pub const REVIEW_HTML: &str = "review.html";
/// The stickers. As with [`PARTS_CSV`], the second name is for a folder in which a user's own file has the first.
pub const LABELS_HTML: [&str; 2] = ["labels.html", "nestd-labels.html"];
/// Lists the cuts of a saw.
pub const CUTS_CSV: &str = "cuts.csv";
/// Lists the doubts, where there are any.
pub const CHECK_FIRST: &str = "check-first.txt";
/// The subfolders for pictures of refused drawings, and of doubts.
pub const REFUSED: &str = "refused";
pub const DOUBTS: &str = "doubts";
const OFFCUT: &str = "offcut";
/// Holds what was not placed, as an order.
pub const REST: &str = "rest";
pub const FOLDERS: [&str; 3] = [OFFCUT, REFUSED, DOUBTS];

/// In bytes. Leaves room within a file system's 255 for what is added to a name.
const LONGEST_STEM: usize = 180;

/// The files of these sheets, without the extension.
pub fn sheets(job: &str, numbers: RangeInclusive<usize>) -> String {
    match numbers.into_inner() {
        (first, last) if first == last => format!("{}-{first:02}", stem(job)),
        (first, last) => format!("{}-{first:02}-to-{last:02}", stem(job)),
    }
}

/// Whether [`sheets`] could have named this file.
pub fn is_sheet_of(job: &str, name: &str) -> bool {
    let is_number = |digits: &str| digits.len() >= 2 && digits.bytes().all(|digit| digit.is_ascii_digit());
    let numbers = name.strip_prefix(&stem(job)).and_then(|rest| rest.strip_prefix('-'));
    let numbers =
        numbers.and_then(|rest| [DXF, SVG, HPGL].iter().find_map(|end| rest.strip_suffix(end))?.strip_suffix('.'));
    numbers.is_some_and(|numbers| numbers.splitn(2, "-to-").all(is_number))
}

/// Apart from the cut files, and not starting as they do. `attempt` counts from 1, for when a name is taken.
pub fn offcut(job: &str, sheet: usize, attempt: usize) -> String {
    let again = if attempt > 1 { format!("_{attempt}") } else { String::new() };
    format!("{OFFCUT}/{OFFCUT_PREFIX}{}_sheet{sheet}{again}.{DXF}", stem(job))
}

/// `attempt` counts from 1, for when a name is taken.
pub fn rest(attempt: usize) -> String {
    if attempt > 1 { format!("{REST}-{attempt}") } else { REST.into() }
}

/// Whether [`rest`] could have given this name.
pub fn is_rest(name: &str) -> bool {
    let number = name.strip_prefix(REST).and_then(|number| number.strip_prefix('-')?.parse().ok());
    name == rest(number.unwrap_or(1))
}

/// Numbered, because files in different folders of a job may share a name.
pub fn picture(number: usize, finding: &Finding) -> String {
    let folder = if finding.level() == Level::Error { REFUSED } else { DOUBTS };
    format!("{folder}/{number}-{}.{SVG}", stem(finding.file()))
}

/// A name that Linux and a Windows share can both hold, and that is not hidden.
pub(crate) fn stem(name: &str) -> String {
    let name = printable(name).replace(|character| "/\\:*?\"<>|".contains(character), "_");
    match name[..name.floor_char_boundary(LONGEST_STEM)].trim_matches([' ', '.']) {
        "" => "job".into(),
        name => name.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_job_name_cannot_leave_the_folder() {
        assert_eq!(sheets("../a/b\n", 7..=7), "_a_b-07");
        assert_eq!(sheets("..", 1..=120), "job-01-to-120");
        assert_eq!(sheets("注文", 1..=1), "注文-01");
    }

    #[test]
    fn only_sheets_of_this_job_are_recognised() {
        for name in ["order-01.dxf", "order-120.svg", "order-02.plt", "order-01-to-03.dxf"] {
            assert!(is_sheet_of("order", name), "{name}");
        }
        for name in ["order-1.dxf", "order-17-01.dxf", "order-01.dxf.bak", "order.dxf", "order-01.pdf"] {
            assert!(!is_sheet_of("order", name), "{name}");
        }
    }
}
