//! Writes a job's cut files, offcuts, pictures and report.

use std::path::Path;

use rayon::prelude::*;

use super::DeliverError;
use super::folder::ResultFolder;
use super::markers::write_markers;
use super::papers::{earlier_papers, write_papers};
use super::rest;
use crate::cutting::output::{OutputSettings, Plot};
use crate::finding::{Code, Finding};
use crate::formats::{self, DXF, SVG};
use crate::job::numbering::{self, NumberedPlan};
use crate::job::report::{self, Report};
use crate::job::{Delivery, names};
use crate::review::{Heading, write_page};

pub(super) const STALE_RESULT: Code = Code::note("stale-result");

/// Writes the result folder, which is made if need be, in place of what an earlier run wrote there.
pub fn deliver(delivery: &Delivery, root: &Path) -> Result<Report, DeliverError> {
    let folder = ResultFolder::open(root, &delivery.inputs)?;
    let plans = numbering::plans(delivery, |name| folder.is_free(name))?;
    let mut written = Vec::new();
    for plan in plans.iter().filter(|_| !delivery.is_quote) {
        written.extend(write_cut_files(&folder, plan)?);
        written.extend(write_markers(&folder, &delivery.job, plan)?);
        written.extend(write_offcuts(&folder, plan)?);
    }
    let mut findings = write_pictures(&folder, &delivery.findings, &mut written)?;
    let mut stale = folder.leftovers(&delivery.job, &written, &mut findings);
    let rest = rest::write(&folder, delivery, &mut findings)?;
    stale.extend(rest.stale);
    written.extend(rest.written.clone());
    let mut report = Report { rest: rest.written, ..report::compile(delivery, &plans, findings) };
    let is_refused = !delivery.on_doubt.gate(&mut report.findings).is_empty();
    written.push(write_review(&folder, delivery, &report.findings)?);
    if is_refused {
        report.findings.extend(stale_result(root));
        folder.publish(&[], &[names::REVIEW_HTML.into()])?;
        return Err(DeliverError::Doubted(report.findings));
    }
    if report.doubts > 0 {
        folder.write(names::CHECK_FIRST, |out| out.write_all(report::check_first(&report).as_bytes()))?;
        // Whoever sees a cut file sees this too.
        written.insert(0, names::CHECK_FIRST.into());
    } else if folder.has_own(names::CHECK_FIRST) {
        stale.push(names::CHECK_FIRST.into());
    }
    let papers = write_papers(&folder, &report, &plans, delivery.csv_form())?;
    stale.extend(earlier_papers(&folder, &papers));
    written.extend(papers.iter().copied().map(String::from));
    folder.write(names::REPORT_HTML, |out| report::write_html(&report, &plans, &papers, out))?;
    folder
        .write(names::REPORT_JSON, |out| serde_json::to_writer_pretty(&mut *out, &report).map(|()| writeln!(out))?)?;
    // Whoever waits for report.json finds the rest complete.
    written.extend([names::REPORT_HTML, names::REPORT_JSON].map(String::from));
    folder.publish(&stale, &written)?;
    Ok(report)
}

/// For a job in which nothing was placed: writes only the review and the pictures of its findings, and reports what went
/// wrong.
pub fn deliver_failure(delivery: &Delivery, root: &Path) -> Result<Report, DeliverError> {
    let plans = numbering::plans(delivery, |_| true)?;
    let compile = |findings: Vec<Finding>| {
        report::compile(delivery, &plans, [findings, Vec::from_iter(stale_result(root))].concat())
    };
    let is_shown = |finding: &Finding| finding.svg().is_some() || !finding.choices().is_empty();
    if delivery.review.is_empty() && !delivery.findings.iter().any(is_shown) {
        return Ok(compile(delivery.findings.clone()));
    }
    let folder = ResultFolder::open(root, &delivery.inputs)?;
    let mut written = Vec::new();
    let report = compile(write_pictures(&folder, &delivery.findings, &mut written)?);
    written.push(write_review(&folder, delivery, &report.findings)?);
    folder.publish(&[], &written)?;
    Ok(report)
}

fn stale_result(root: &Path) -> Option<Finding> {
    let message = format!("the result in {} is that of an earlier run, not of this one", root.display());
    root.join(names::REPORT_JSON).exists().then(|| Finding::new(STALE_RESULT, message))
}

fn write_review(folder: &ResultFolder, delivery: &Delivery, findings: &[Finding]) -> Result<String, DeliverError> {
    let heading = Heading { job: &delivery.job, id: delivery.id.as_deref() };
    folder.write(names::REVIEW_HTML, |out| write_page(&delivery.review, heading, findings, out))?;
    Ok(names::REVIEW_HTML.into())
}

fn write_cut_files(folder: &ResultFolder, plan: &NumberedPlan) -> Result<Vec<String>, DeliverError> {
    let firsts =
        (0..plan.stems.len()).into_par_iter().filter(|&sheet| sheet == 0 || plan.stems[sheet] != plan.stems[sheet - 1]);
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
