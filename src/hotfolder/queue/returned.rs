//! A result or a failed job that comes back into an inbox: it keeps its profile, and gives back its remnants.

use std::io;

use crate::finding::{Code, Finding};
use crate::hotfolder::card::{self, JobCard};
use crate::hotfolder::error::{IoContext, MachineFault};
use crate::hotfolder::folder::Folder;
use crate::hotfolder::rack::transfer::ResultMarks;
use crate::hotfolder::rack::{Book, settings_uses};
use crate::hotfolder::remnant::{MAX_REMNANT_BYTES, RackPath};
use crate::hotfolder::result::{CUT_FILE, EarlierAnswer, STOCK_USED, StoredReport};
use crate::hotfolder::share::Share;
use crate::hotfolder::ticket::Ticket;
use crate::hotfolder::tree::{self, Descend};
use crate::hotfolder::whereabouts;
use crate::words::counted;

const OTHER_INBOX: Code = Code::doubt("other-inbox");
const REST_TAKEN_OUT: Code = Code::doubt("rest-taken-out");

/// Each is held open. A drop with more results than this is an archive, and no order.
const MOST_RESULTS: usize = 200;

/// Does nothing to any other drop. It can be run again. Returns the remnants that are the job's to use first.
pub fn take_back(share: &Share, ticket: &mut Ticket, book: &mut Book) -> Result<Vec<RackPath>, MachineFault> {
    let originals = ticket.originals(share)?;
    let mut results = Vec::new();
    for name in originals.names().doing("read the drop")? {
        tree::walk(&originals, &name, &mut |parent, own, _| {
            let Ok(folder) = parent.folder(own) else { return Descend::No };
            let Some(earlier) = EarlierAnswer::read(&folder) else { return Descend::Yes };
            // What `nestd nest` wrote into an order's folder says nothing about this job.
            if results.len() < MOST_RESULTS && (parent.is(&originals) || earlier.is_from_hot_folder(&folder)) {
                results.push((folder, earlier));
            }
            Descend::No
        });
    }
    take_back_all(share, ticket, book, &results)
}

/// The same for the records of a result that came in a zip.
pub fn take_back_unpacked(
    share: &Share,
    ticket: &mut Ticket,
    book: &mut Book,
    records: Folder,
) -> Result<Vec<RackPath>, MachineFault> {
    let result = EarlierAnswer::read(&records).map(|earlier| (records, earlier));
    let remnants = take_back_all(share, ticket, book, result.as_slice())?;
    ticket.update(|record| record.is_taken_back = true).map(|()| remnants)
}

fn take_back_all(
    share: &Share,
    ticket: &mut Ticket,
    book: &mut Book,
    results: &[(Folder, EarlierAnswer)],
) -> Result<Vec<RackPath>, MachineFault> {
    let (mut remnants, mut doubts) = (Vec::new(), Vec::new());
    for (folder, earlier) in results {
        if let Some(report) = &earlier.report {
            remnants
                .extend(give_back(share, book, report, folder).doing("put the remnants of a result back on the rack")?);
            doubts.extend(doubt_about_rest(share, report, folder).doing("read the marks of a result")?);
        }
    }
    if results.is_empty() || ticket.record.is_taken_back {
        return Ok(remnants);
    }
    let (mut profiles, mut learnt) = (Vec::new(), Vec::new());
    for (_, earlier) in results {
        // A result of another share or of an earlier release has only its own files to say what it was.
        let Some(card) = earlier.id.as_deref().and_then(|id| JobCard::read(share, id)) else {
            profiles.push(earlier.profile.clone());
            continue;
        };
        card::set_successor(share, &card.id, &ticket.id).doing("note the job's facts")?;
        profiles.push(card.profile);
        learnt.extend(card.learnt);
    }
    ticket.update(|record| {
        record.is_taken_back = true;
        record.learnt = learnt;
        record.findings.extend(doubts);
        record.earlier_profile.clone_from(&profiles[0]);
        let used = record.profile().map(String::from);
        if let Some(other) = profiles.iter().find(|profile| **profile != used) {
            let [before, now] = [other, &used].map(|profile| record.tray().inbox_path(profile.as_deref()));
            let message = format!("this job came from {before}, and was nested on the material of {now} this time");
            let cure = format!("if that is wrong, drag it into {before}");
            record.findings.push(Finding::new(OTHER_INBOX, message).with_cure(cure));
        }
    })?;
    Ok(remnants)
}

/// A result is nested again from its whole order, also if its rest has become a job meanwhile. A repeat order is meant so.
fn doubt_about_rest(share: &Share, report: &StoredReport, result: &Folder) -> io::Result<Option<Finding>> {
    let Some(rest) = report.rest_taken_out(result) else { return Ok(None) };
    let parts = counted(report.left_out.iter().map(|left_out| left_out.count).fold(0, usize::saturating_add), "part");
    let job = &report.job;
    let message = format!("the folder {rest} was taken out of {job}, and this job has its {parts} too");
    let cure = format!("if {rest} was dropped, cut those parts from only one of the two jobs");
    let is_returned = ResultMarks::of(share, &report.id)?.has(ResultMarks::RETURNED)?;
    Ok(is_returned.then(|| Finding::new(REST_TAKEN_OUT, message).with_cure(cure)))
}

fn give_back(share: &Share, book: &mut Book, report: &StoredReport, result: &Folder) -> io::Result<Vec<RackPath>> {
    let marks = ResultMarks::of(share, &report.id)?;
    if !marks.has(ResultMarks::RETURNED)? {
        // A result that was cut, or whose original still waits to be cut, is a repeat order.
        if result.has(CUT_FILE)?
            || marks.has(ResultMarks::CUT)?
            || whereabouts::uncut_or_cut(share, &report.id, &report.job)?.is_some()
        {
            return Ok(Vec::new());
        }
        marks.set(ResultMarks::RETURNED)?;
    }
    settings_uses::record(share, &report.id, &[])?;
    let mut remnants = report.remnants();
    // The report names an offcut that came with the order after that file, also where the rack had it too.
    let mut unnamed: Vec<_> = book.taken_by(&report.id).filter(|path| !remnants.contains(path)).cloned().collect();
    unnamed.sort();
    remnants.extend(unnamed);
    if let Ok(used) = result.folder(STOCK_USED) {
        for (index, path) in remnants.iter().enumerate() {
            // One that the operator has taken out of the result stays out.
            if let Ok(content) = used.read(path.name_among(&remnants), MAX_REMNANT_BYTES) {
                marks.put_on_rack(&format!("remnant{index}"), path, &content)?;
            }
        }
    }
    book.withdraw(share, &report.id)?;
    Ok(remnants)
}
