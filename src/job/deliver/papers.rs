//! Writes the tables and the stickers that go with the printout.

use super::DeliverError;
use super::folder::ResultFolder;
use crate::job::csv_form::CsvForm;
use crate::job::names::{CUTS_CSV, LABELS_HTML, PARTS_CSV};
use crate::job::numbering::NumberedPlan;
use crate::job::report::{self, Report};

/// Gives the names of the files. A quote gets nothing that a saw or a packer would work from.
pub fn write_papers(
    folder: &ResultFolder,
    report: &Report,
    plans: &[NumberedPlan],
    form: CsvForm,
) -> Result<Vec<&'static str>, DeliverError> {
    let free = |[usual, spare]: [&'static str; 2]| if folder.is_free(usual) { usual } else { spare };
    let parts = free(PARTS_CSV);
    folder.write(parts, |out| report::write_parts_csv(report, form, out))?;
    if report.is_quote {
        return Ok(vec![parts]);
    }
    let labels = free(LABELS_HTML);
    folder.write(labels, |out| report::write_labels(report, plans, out))?;
    if plans.iter().all(|plan| plan.batch.problem.saw.is_none()) {
        return Ok(vec![labels, parts]);
    }
    folder.write(CUTS_CSV, |out| report::write_cuts_csv(report, plans, form, out))?;
    Ok(vec![labels, parts, CUTS_CSV])
}

/// Those that an earlier run left, and that the `current` ones do not replace.
pub fn earlier_papers(folder: &ResultFolder, current: &[&str]) -> Vec<String> {
    let all = PARTS_CSV.into_iter().chain(LABELS_HTML).chain([CUTS_CSV]);
    all.filter(|name| !current.contains(name) && folder.has_own(name)).map(String::from).collect()
}
