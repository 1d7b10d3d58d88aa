//! A file of answers that is dropped alone: the share remembers it, and its ticket becomes its job, to be nested again.
//!
//! The old result's order and records are copied into the ticket, which is then a result that came back. The record's
//! `replaces` says that the copy is whole. Before that, every step can be repeated; after it, only the last ones are left.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::io::{self, ErrorKind};

use super::matching::{self, Match};
use crate::decision::{Answers, BAD_ANSWERS, ContentId};
use crate::finding::{Code, Finding};
use crate::formats::output::SIGNATURE;
use crate::hotfolder::answers::dropped::LoneAnswers;
use crate::hotfolder::answers::memory::Memory;
use crate::hotfolder::card::JobCard;
use crate::hotfolder::claim::fetch_originals;
use crate::hotfolder::error::{IoContext, MachineFault};
use crate::hotfolder::folder::Folder;
use crate::hotfolder::rack::transfer::ResultMarks;
use crate::hotfolder::result::{CUT_FILE, ERROR_FILE, EarlierAnswer, INPUT, REPLACED_FILE, SET_ASIDE, STOCK_USED};
use crate::hotfolder::share::Share;
use crate::hotfolder::ticket::{JobStatus, Ticket};
use crate::hotfolder::whereabouts::{self, FoundResult};
use crate::hotfolder::{names, tree};
use crate::job::names::{REPORT_JSON, is_rest};

const ANSWERED_AFTER_CUT: Code = Code::doubt("answered-after-cut");

/// In the ticket's folder, until it becomes the drop.
const COPY: &str = "copy";

pub enum Uptake {
    /// The ticket is a job to be nested, whether it began as answers or not.
    Job,
    /// The job that the answers are for may still be in the queue. They are about these.
    Later(BTreeSet<ContentId>),
    Refused(Finding),
}

/// Does nothing to any other drop. It can be run again.
///
/// Earlier answers about the `awaited` contents are not taken up yet, and must not come after these.
pub fn take_up(share: &Share, ticket: &mut Ticket, awaited: &BTreeSet<ContentId>) -> Result<Uptake, MachineFault> {
    if ticket.record.replaces.is_none() {
        let Some(LoneAnswers { file, answers }) = LoneAnswers::in_drop(&ticket.originals(share)?) else {
            return Ok(Uptake::Job);
        };
        let refuse = |message: String, cure: &str| {
            Ok(Uptake::Refused(Finding::new(BAD_ANSWERS, message).with_cure(cure).in_file(&file)))
        };
        let answers = match answers {
            Ok(answers) if answers.is_empty() => {
                return refuse("holds no answer".into(), "pick a reading in review.html, and save again");
            }
            Ok(answers) if !answers.contents().is_disjoint(awaited) => return Ok(Uptake::Later(answers.contents())),
            Ok(answers) => answers,
            Err(damage) => return Ok(Uptake::Refused(damage)),
        };
        let remember = || Memory::open(share.answers()?)?.remember(&answers);
        let (card, result) = match matching::job_for(share, &answers, &ticket.id).doing("look for the answered job")? {
            Match::Found { card, result } => (card, result),
            Match::NotYet => return Ok(Uptake::Later(answers.contents())),
            Match::Gone(job) => {
                remember().doing("store the answers")?;
                let message = format!("is for the job {job}, whose folder has gone or has other drawings by now");
                return refuse(message, "drop the drawings again: the answers are remembered");
            }
            Match::Unknown => {
                let message = format!("is about {}, which no job here has had in this form", subject_of(&answers));
                return refuse(
                    message,
                    "drop it in one folder with its drawings, or answer afresh in the job's review.html",
                );
            }
        };
        remember().doing("store the answers")?;
        fetch_originals(share, ticket)?;
        let name = names::of_folder(&result.name);
        match copy_order(&result.folder, &ticket.folder) {
            Err(error) if error.kind() == ErrorKind::PermissionDenied => {
                let message = format!("is for the job {name}, whose files nestd may not read");
                return refuse(message, "drag that job's folder into the inbox: the answers are remembered");
            }
            copied => copied.doing("copy the order of the answered job")?,
        }
        log::info!("{}: holds answers for {name}, which is nested again", ticket.record.name);
        // The job keeps its own profile, and stays a quote or an order, wherever the answers were dropped.
        ticket.update(|record| {
            (record.replaces, record.name, record.inbox) = (Some(card.id), name, None);
            record.is_quote = card.is_quote;
        })?;
    }
    if ticket.folder.has(COPY).doing("read the job's record")? {
        replace(share, ticket)?;
    }
    Ok(Uptake::Job)
}

fn subject_of(answers: &Answers) -> &str {
    answers.iter().map(|answer| answer.name.as_str()).find(|name| !name.is_empty()).unwrap_or("a drawing or a list")
}

/// Copies the dropped files, and what says whose they are and which remnants they had. The cut files stay behind.
fn copy_order(result: &Folder, job: &Folder) -> io::Result<()> {
    tree::remove(job, COPY)?;
    let copy = job.ensure_folder(COPY)?;
    let earlier = EarlierAnswer::read(result).ok_or(ErrorKind::NotFound)?;
    let is_needed = |name: &OsStr| {
        !earlier.wrote(name) || [REPORT_JSON, ERROR_FILE, CUT_FILE, STOCK_USED].iter().any(|own| name == *own)
    };
    // An empty folder is enough to say that the rest was not taken out.
    for rest in result.names_where(|name| earlier.wrote(name) && name.to_str().is_some_and(is_rest))? {
        copy.ensure_folder(rest)?;
    }
    result.names_where(is_needed)?.iter().try_for_each(|name| tree::copy(result, name, &copy, name))
}

/// Marks the old result, and makes its copy the ticket's drop.
fn replace(share: &Share, ticket: &mut Ticket) -> Result<(), MachineFault> {
    const MARKING: &str = "mark the answered result as replaced";

    let old = ticket.record.replaces.clone().unwrap_or_default();
    let status = JobCard::read(share, &old).map_or(JobStatus::Complete, |card| card.status);
    let folders = whereabouts::all(share, &old, status.tray()).doing(MARKING)?;
    let marks = ResultMarks::of(share, &old).doing(MARKING)?;
    if marks.has(ResultMarks::RETURNED).doing(MARKING)? || !folders.iter().any(|found| found.is_cut(share, &old)) {
        marks.set(ResultMarks::RETURNED).doing(MARKING)?;
        folders.iter().filter(|found| !found.is_in_cut).try_for_each(mark_replaced).doing(MARKING)?;
    } else {
        let message =
            format!("{} had been cut when its answers came, so this is a second set of its parts", ticket.record.name);
        let doubt = Finding::new(ANSWERED_AFTER_CUT, message).with_cure("cut it only if the first set is of no use");
        ticket.update(|record| record.findings = vec![doubt])?;
    }
    let swap = || {
        let (input, copy) = (ticket.folder.folder(INPUT)?, ticket.folder.folder(COPY)?);
        input.names()?.iter().try_for_each(|name| input.rename(name, &copy.ensure_folder(SET_ASIDE)?, name))?;
        ticket.folder.rename(COPY, &input, &ticket.record.name)
    };
    swap().doing("take up the order of the answered job")
}

/// Its remnants go with the copy, so that nobody can put them back on the rack from here.
fn mark_replaced(FoundResult { parent, name, folder, .. }: &FoundResult) -> io::Result<()> {
    let own = names::of_folder(name);
    if !own.contains(names::REPLACED) {
        parent.rename(name, parent, names::free_in(parent, &format!("{own}{}", names::REPLACED))?)?;
    }
    let text = format!(
        "DO NOT CUT THIS ({SIGNATURE})\r\n\r\n\
         Somebody has answered this job's questions, and it has been nested again.\r\n\
         Look for the new result in outbox, or on the page status.html.\r\n\
         Its remnants went to the new result. You can delete this folder.\r\n"
    );
    match folder.store_shared(REPLACED_FILE, text.as_bytes()).and_then(|()| tree::remove(folder, STOCK_USED)) {
        // Its name says it all the same.
        Err(error) if error.kind() == ErrorKind::PermissionDenied => Ok(()),
        marked => marked,
    }
}
