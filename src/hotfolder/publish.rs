//! Takes a job from its answer to one whole folder in `outbox/` or `failed/`.

use std::io::{self, ErrorKind};
use std::sync::{Mutex, PoisonError};

use jiff::Timestamp;

use super::claim::fetch_originals;
use super::error::{IoContext, MachineFault};
use super::folder::Folder;
use super::rack::transfer;
use super::result::INPUT;
use super::share::{Share, Tray};
use super::status::History;
use super::strip::strip_results;
use super::ticket::{Answer, HistoryEntry, JobStatus, RESULT, Ticket, TicketStage};
use super::{names, tree};
use crate::job::csv_form::CsvForm;

/// Runs the stages from [`TicketStage::Answered`] on.
pub fn publish(share: &Share, mut ticket: Ticket, history: &History, form: CsvForm) -> Result<(), MachineFault> {
    let Some(answer) = ticket.record.stage.answer().cloned() else { return Ok(()) };
    let (tray, staging_dir) = (share.tray(answer.status.tray())?, ticket.staging_dir());
    let action = &format!("put the result into {}", answer.status.tray().name());
    // Whether this call, and not an earlier one, has moved the result into the tray.
    let mut moved_now = false;
    loop {
        let next = match ticket.record.stage {
            TicketStage::Claiming { .. } | TicketStage::Queued => return Ok(()),
            TicketStage::Answered(_) => {
                fetch_originals(share, &mut ticket)?;
                pack(share, &ticket, &answer).doing("put the dropped files with the result")?;
                TicketStage::Packed
            }
            TicketStage::Packed(_) if !ticket.folder.has(RESULT).doing(action)? => break,
            TicketStage::Packed(_) => {
                let work = ticket.folder.folder_or_self("").doing(action)?;
                match move_into_tray(share, &mut ticket, &work, answer.status.tray())? {
                    Err(error) if error.kind() == ErrorKind::CrossesDevices => {
                        tree::remove(&tray, &staging_dir).doing(action)?;
                        let parent = tray.ensure_private(&staging_dir).doing(action)?;
                        tree::copy(&ticket.folder, RESULT.as_ref(), &parent, RESULT.as_ref()).doing(action)?;
                        TicketStage::Copied
                    }
                    moved => {
                        moved_now = moved.map(|()| true).doing(action)?;
                        break;
                    }
                }
            }
            // Only a staging folder that is there and empty proves that the copy was published.
            TicketStage::Copied(_) if !tray.has(&staging_dir).doing(action)? => TicketStage::Packed,
            TicketStage::Copied(_) => {
                let parent = tray.ensure_private(&staging_dir).doing(action)?;
                if parent.has(RESULT).doing(action)? {
                    move_into_tray(share, &mut ticket, &parent, answer.status.tray())?.doing(action)?;
                    moved_now = true;
                }
                TicketStage::Published
            }
            TicketStage::Published(_) => {
                tray.remove_empty(&staging_dir).doing(action)?;
                break;
            }
        };
        ticket.enter(next(answer.clone()))?;
    }

    let (id, record, time) = (ticket.id.clone(), &ticket.record, Timestamp::now().as_second());
    let (folder, profile) =
        (record.folder.as_ref().unwrap_or(&record.name).clone(), record.profile().map(String::from));
    history
        .add(share, HistoryEntry { id, folder, profile, is_quote: record.is_quote, time, answer }, form, !moved_now)
        .doing("add to history.csv")?;
    ticket.close(share)
}

/// Moves `result/` out of `parent`, after noting its name. The inner error is that of the move itself.
fn move_into_tray(
    share: &Share,
    ticket: &mut Ticket,
    parent: &Folder,
    tray: Tray,
) -> Result<io::Result<()>, MachineFault> {
    /// Keeps two threads from choosing one name.
    static NAMING: Mutex<()> = Mutex::new(());

    let target = share.tray(tray)?;
    if let Err(error) = target.own_stat().and_then(|stat| tree::finish(parent, RESULT.as_ref(), stat.st_gid)) {
        return Ok(Err(error));
    }
    let _naming = NAMING.lock().unwrap_or_else(PoisonError::into_inner);
    let mut name = ticket.record.folder.as_ref().unwrap_or(&ticket.record.name).clone();
    if share.free_result_name(tray, &name, [])? != name {
        name = share.free_result_name(tray, &ticket.record.name, [])?;
        ticket.update(|record| record.folder = Some(name.clone()))?;
    }
    // Should somebody take the name this instant, the rename fails: a folder can only replace an empty folder.
    Ok(parent.rename(RESULT, &target, name))
}

/// Moves the remnants and the dropped files into `result/`. The files go under `input/` beside a layout, and as they
/// came beside an `error.txt`.
fn pack(share: &Share, ticket: &Ticket, answer: &Answer) -> io::Result<()> {
    let job = &ticket.folder;
    transfer::pack(share, &ticket.id, &answer.remnants, &job.folder(RESULT)?)?;
    if !job.has(INPUT)? {
        return Ok(());
    }
    strip_results(job)?;
    let (input, result) = (job.folder(INPUT)?, job.folder(RESULT)?);
    let dropped = input.names()?;
    if answer.status == JobStatus::Failed {
        for name in &dropped {
            let mut new_name = name.clone();
            if result.has(name)? {
                new_name = names::free_in(&result, &format!("dropped-{}", names::of_folder(name)))?.into();
            }
            input.rename_unsynced(name, &result, new_name)?;
        }
        return result.sync().and_then(|()| input.sync());
    }
    match &dropped[..] {
        [] => Ok(()),
        [only] if input.is_folder(only)? => input.rename(only, &result, INPUT),
        _ => job.rename(INPUT, &result, INPUT),
    }
}
