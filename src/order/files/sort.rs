//! Splits a job's files into drawings and parts lists, and answers every other one.

use std::collections::{BTreeMap, HashSet};

use itertools::Itertools;

use super::file::{InputFile, Origin, fold};
use super::junk::is_junk;
use super::own_tables::is_own_table_at;
use super::place::folder_of;
use super::walk;
use crate::finding::{Code, Finding};
use crate::formats::FileKind::*;
use crate::formats::{self, Converters, PRINTOUT, ReadOptions, is_drawing};
use crate::geometry::Unit;
use crate::order::file_name;
use crate::parts::InputSettings;

pub const UNUSED: Code = Code::note("file-unused");
pub const IGNORED_TEXT: Code = Code::doubt("text-ignored");
const SETTINGS_UNUSED: Code = Code::doubt("settings-unused");
const UNSUPPORTED: Code = Code::error("file-unsupported");

/// Whether two files may belong to one order.
pub type AreRelated<'a> = &'a dyn Fn(&InputFile, &InputFile) -> bool;

/// The drawings, and the files that may be parts lists.
pub fn sort(
    files: Vec<InputFile>,
    converters: &Converters,
    are_related: AreRelated,
    findings: &mut Vec<Finding>,
) -> [Vec<InputFile>; 2] {
    let (drawings, rest): (Vec<_>, _) = files.into_iter().partition(|file| is_drawing(&file.path, converters));
    let (lists, others): (Vec<_>, Vec<_>) =
        rest.into_iter().partition(|file| matches!(file.kind(), TextList | PlainText | Workbook));
    let (results, lists): (Vec<_>, Vec<_>) = lists.into_iter().partition(|file| is_own_table_at(&file.path));
    findings.extend(results.iter().map(|file| {
        file.finding(IGNORED_TEXT, "is a table from a result of nestd, so it was not read as a parts list")
            .with_cure("to order from it, copy the names and the quantities into a new list")
    }));
    let drawings = without_printouts(drawings, &lists, converters, are_related, findings);
    let stems: HashSet<_> = drawings.iter().map(|drawing| fold(&drawing.stem())).collect();
    for file in others {
        let refusal = |message: &str, cure: String| file.finding(UNSUPPORTED, message).with_cure(cure);
        findings.push(match file.kind() {
            OtherArchive => refusal("is an archive that nestd cannot open", format!("pack it as {}", Zip.endings())),
            OtherWorkbook => {
                refusal("is a spreadsheet that nestd cannot open", format!("save it as {}", Workbook.endings()))
            }
            Settings => file.finding(SETTINGS_UNUSED, "was not used").with_cure("name a job's settings job.toml"),
            kind if file.origin == Origin::Named || (kind == OtherDesign && !stems.contains(&fold(&file.stem()))) => {
                refusal(&unknown_kind(), "export it as DXF".into())
            }
            _ => unused(&file),
        });
    }
    [drawings, lists]
}

/// Orders come with PDF files that are not to be cut: a print of each drawing, a drawing sheet, the order form.
fn without_printouts(
    mut drawings: Vec<InputFile>,
    lists: &[InputFile],
    converters: &Converters,
    are_related: AreRelated,
    findings: &mut Vec<Finding>,
) -> Vec<InputFile> {
    let part_name = |file: &InputFile| match file_name::quantity(&file.stem()) {
        Ok(Some(counted)) => counted.rest,
        _ => file_name::plain(&file.stem()),
    };
    // Of the files of one part, the lowest rank is cut.
    let rank = |file: &InputFile| formats::print_rank(&file.path, converters);
    let namesakes = drawings.iter().map(|file| (part_name(file), (rank(file), file.clone()))).into_group_map();
    let mut set_aside = Vec::new();
    drawings.retain(|file| {
        let own = rank(file);
        let better = namesakes[&part_name(file)].iter().take_while(|_| own > 0);
        let better = better.filter(|(other_rank, other)| *other_rank < own && are_related(file, other));
        if let Some((_, twin)) = better.map(|(rank, other)| (rank, &other.name)).min() {
            findings.push(file.finding(UNUSED, format!("has the name of {twin}, so it was not used")));
            return false;
        }
        let may_be_paper = file.kind() == Printout && rank(file) > 0 && file.origin != Origin::Named;
        let reason = may_be_paper.then(|| why_paperwork(file)).flatten();
        set_aside.extend(reason.as_ref().map(|reason| (file.clone(), reason.clone())));
        reason.is_none()
    });
    // With nothing else to go by, the files were meant to be cut, and get their own doubts and refusals.
    if drawings.is_empty() && lists.is_empty() {
        return set_aside.into_iter().map(|(file, _)| file).collect();
    }
    let note = |(file, reason): (InputFile, String)| file.finding(UNUSED, format!("{reason}, so it was not used"));
    findings.extend(set_aside.into_iter().map(note));
    drawings
}

/// `None` for a PDF file that was made to be cut.
fn why_paperwork(file: &InputFile) -> Option<String> {
    match formats::read(&file.path, &ReadOptions::new(Unit::Mm, &InputSettings::default())) {
        Ok(drawing) => (drawing.findings.iter().any(|finding| finding.is(PRINTOUT)))
            .then(|| "looks like a drawing sheet or a form, and such a file is cut only if it is sent alone".into()),
        Err(refusal) => Some(refusal.message().into()),
    }
}

pub fn unused(file: &InputFile) -> Finding {
    file.finding(UNUSED, format!("{}, so it was not used", unknown_kind()))
}

fn unknown_kind() -> String {
    format!(
        "is neither a drawing ({}) nor a parts list ({} {})",
        Drawing.endings(),
        TextList.endings(),
        Workbook.endings()
    )
}

/// The drawings in the folders of `lists`.
pub fn beside(lists: &[InputFile], converters: &Converters) -> Vec<InputFile> {
    let named = lists.iter().filter(|list| list.origin == Origin::Named);
    let folders: BTreeMap<_, _> = named.filter_map(|list| Some((list.path.parent()?, folder_of(&list.name)))).collect();
    let mut drawings = Vec::new();
    for (folder, prefix) in folders {
        let entries = walk::list(folder).unwrap_or_default().into_iter();
        let own = entries.filter(|(name, path)| !is_junk(name) && is_drawing(path, converters));
        drawings.extend(own.map(|(name, path)| InputFile::new(path, format!("{prefix}{name}"), Origin::BesideList)));
    }
    without_printouts(
        drawings,
        lists,
        converters,
        &|one, other| one.path.parent() == other.path.parent(),
        &mut Vec::new(),
    )
}
