//! Writes a job's cut files, offcuts, pictures and report.

use std::path::Path;

use rayon::prelude::*;

use super::DeliverError;
use super::folder::ResultFolder;
use crate::finding::{Code, Finding};
use crate::formats::output::Plot;
use crate::formats::{self, DXF, OutputSettings, SVG};
use crate::job::numbering::{self, NumberedPlan};
use crate::job::report::{self, Report};
use crate::job::{Delivery, names};

const STALE_RESULT: Code = Code::note("stale-result");

/// Writes the result folder, which is made if need be, in place of what an earlier run wrote there.
pub fn deliver(delivery: &Delivery, folder: &Path) -> Result<Report, DeliverError> {
    let folder = ResultFolder::open(folder, &delivery.inputs)?;
    let plans = numbering::plans(delivery, |name| folder.is_free(name))?;
    let mut written = Vec::new();
    for plan in &plans {
        written.extend(write_cut_files(&folder, plan)?);
        written.extend(write_offcuts(&folder, plan)?);
    }
    let mut findings = write_pictures(&folder, &delivery.findings, &mut written)?;
    let mut stale = folder.leftovers(&delivery.job, &written, &mut findings);
    let report = report::compile(delivery, &plans, findings);
    if report.doubts > 0 {
        folder.write(names::CHECK_FIRST, |out| out.write_all(report::check_first(&report).as_bytes()))?;
        // Whoever sees a cut file sees this too.
        written.insert(0, names::CHECK_FIRST.into());
    } else if folder.has_own(names::CHECK_FIRST) {
        stale.push(names::CHECK_FIRST.into());
    }
    folder.write(names::REPORT_HTML, |out| report::write_html(&report, &plans, out))?;
    folder
        .write(names::REPORT_JSON, |out| serde_json::to_writer_pretty(&mut *out, &report).map(|()| writeln!(out))?)?;
    // Whoever waits for report.json finds the rest complete.
    written.extend([names::REPORT_HTML, names::REPORT_JSON].map(String::from));
    folder.publish(&stale, &written)?;
    Ok(report)
}

/// For a job in which nothing was placed: writes only the pictures of its findings, and reports what went wrong.
pub fn deliver_failure(delivery: &Delivery, folder: &Path) -> Result<Report, DeliverError> {
    let mut findings = delivery.findings.clone();
    if findings.iter().any(|finding| finding.svg().is_some()) {
        let (folder, mut written) = (ResultFolder::open(folder, &delivery.inputs)?, Vec::new());
        findings = write_pictures(&folder, &findings, &mut written)?;
        folder.publish(&[], &written)?;
    }
    if folder.join(names::REPORT_JSON).exists() {
        let message = format!("the result in {} is that of an earlier run, not of this one", folder.display());
        findings.push(Finding::new(STALE_RESULT, message));
    }
    Ok(report::compile(delivery, &numbering::plans(delivery, |_| true)?, findings))
}

fn write_cut_files(folder: &ResultFolder, plan: &NumberedPlan) -> Result<Vec<String>, DeliverError> {
    let firsts = (0..plan.stems.len()).into_par_iter().filter(|&sheet| *plan.cut.file_of(sheet).start() == sheet);
    let write = |(sheet, extension): (usize, &str)| {
        write_plot(folder, format!("{}.{extension}", plan.stems[sheet]), &plan.cut.plot(sheet), &plan.batch.output)
    };
    firsts.flat_map(|sheet| [(sheet, DXF), (sheet, SVG)]).map(write).collect()
}

fn write_offcuts(folder: &ResultFolder, plan: &NumberedPlan) -> Result<Vec<String>, DeliverError> {
    let offcuts =
        (0..).zip(&plan.offcut_files).filter_map(|(sheet, file)| file.clone().zip(plan.cut.offcut_plot(sheet)));
    let write = |(file, plot): (String, Plot)| {
        folder.write(&file, |out| {
            let mut dxf = Vec::new();
            formats::writer(Path::new(&file))?.write(&plot, &plan.batch.output, &mut dxf)?;
            plan.offcut_tag.write_into(&mut dxf);
            out.write_all(&dxf)
        })?;
        Ok(file)
    };
    offcuts.map(write).collect()
}

fn write_plot(
    folder: &ResultFolder,
    name: String,
    plot: &Plot,
    settings: &OutputSettings,
) -> Result<String, DeliverError> {
    folder.write(&name, |out| formats::writer(Path::new(&name))?.write(plot, settings, out))?;
    Ok(name)
}

/// Gives back the findings, each with the name of its picture's file.
fn write_pictures(
    folder: &ResultFolder,
    findings: &[Finding],
    written: &mut Vec<String>,
) -> Result<Vec<Finding>, DeliverError> {
    let write = |(number, finding): (usize, &Finding)| {
        let Some(svg) = finding.svg() else { return Ok(finding.clone()) };
        let name = names::picture(number, finding);
        folder.write(&name, |out| out.write_all(svg.as_bytes()))?;
        written.push(name.clone());
        Ok(finding.clone().with_picture(name))
    };
    (1..).zip(findings).map(write).collect()
}
