//! Takes a job from its answer to one whole folder in `outbox/` or `failed/`.

use std::io::{self, ErrorKind};

use rustix::fs::FileType;

use super::error::{Doing, Setback};
use super::folder::{Folder, kind};
use super::site::Site;
use super::ticket::{Answer, Ending, INPUT, RESULT, Stage, Ticket};
use super::{names, tree};

/// Runs the stages from [`Stage::Answered`] on. Calls `announce` with the folder's name as it appears.
pub fn publish(
    site: &Site,
    mut ticket: Ticket,
    answer: &Answer,
    mut announce: impl FnMut(String),
) -> Result<(), Setback> {
    let tray = site.tray(answer.ending.tray())?;
    let action = &format!("put the result into {}", answer.ending.tray().name());
    let group = tray.own_stat().doing(action)?.st_gid;
    let (name, outpost) = (ticket.record.name.clone(), ticket.outpost());
    // Moves `result/` into the tray, unless that was done before.
    let mut reveal = |holder: &Folder| -> io::Result<()> {
        if holder.has(RESULT)? {
            tree::finish(holder, RESULT.as_ref(), group)?;
            // Should the name be taken this instant, the rename fails: a folder can only replace an empty folder.
            let free_name = names::free_in(&tray, &name)?;
            holder.rename(RESULT, &tray, &free_name)?;
            announce(free_name);
        }
        Ok(())
    };

    loop {
        let next = match ticket.record.stage {
            Stage::Claiming { .. } | Stage::Queued => return Ok(()),
            Stage::Answered(_) => {
                fetch_originals(site, &mut ticket)?;
                pack(&ticket.folder, answer.ending).doing("put the dropped files with the result")?;
                Stage::Packed
            }
            Stage::Packed(_) => match reveal(&ticket.folder) {
                Err(error) if error.kind() == ErrorKind::CrossesDevices => {
                    tree::remove(&tray, &outpost).doing(action)?;
                    let holder = tray.ensure_private(&outpost).doing(action)?;
                    tree::copy(&ticket.folder, RESULT.as_ref(), &holder, RESULT.as_ref()).doing(action)?;
                    Stage::Copied
                }
                revealed => return revealed.doing(action).and_then(|()| ticket.close(site)),
            },
            // Only an outpost that is there and empty proves that the copy was published.
            Stage::Copied(_) if !tray.has(&outpost).doing(action)? => Stage::Packed,
            Stage::Copied(_) => {
                tray.ensure_private(&outpost).and_then(|holder| reveal(&holder)).doing(action)?;
                Stage::Published
            }
            Stage::Published(_) => {
                tray.remove_empty(&outpost).doing(action)?;
                return ticket.close(site);
            }
        };
        ticket.enter(next(answer.clone()))?;
    }
}

/// Brings files that were held on the inbox's file system into `input/`.
fn fetch_originals(site: &Site, ticket: &mut Ticket) -> Result<(), Setback> {
    const ACTION: &str = "copy the dropped files from the inbox's disk";

    let inbox = site.inbox(ticket.record.profile.as_deref())?;
    let outpost = ticket.outpost();
    if ticket.record.held_in_inbox {
        tree::remove(&ticket.folder, INPUT).doing(ACTION)?;
        tree::copy(&inbox, outpost.as_ref(), &ticket.folder, INPUT.as_ref()).doing(ACTION)?;
        ticket.update(|record| record.held_in_inbox = false)?;
    }
    match tree::remove(&inbox, &outpost) {
        // The copy is whole, and a folder that its owner has locked must not keep the result back.
        Err(error) if error.kind() == ErrorKind::PermissionDenied => {
            log::warn!("cannot remove {outpost} from the inbox: {error}. It has been copied, and can be deleted");
            Ok(())
        }
        removed => removed.doing(ACTION),
    }
}

/// Moves the dropped files into `result/`: under `input/` beside a layout, and as they came beside an `error.txt`.
fn pack(job: &Folder, ending: Ending) -> io::Result<()> {
    if !job.has(INPUT)? {
        return Ok(());
    }
    let (input, result) = (job.folder(INPUT)?, job.folder(RESULT)?);
    let dropped = input.names()?;
    if ending == Ending::Failed {
        for name in &dropped {
            let mut new_name = name.clone();
            if result.has(name)? {
                new_name = names::free_in(&result, &format!("dropped-{}", names::of_folder(name)))?.into();
            }
            input.rename(name, &result, new_name)?;
        }
        return Ok(());
    }
    match &dropped[..] {
        [] => Ok(()),
        [only] if input.stat(only)?.is_some_and(|stat| kind(&stat) == FileType::Directory) => {
            input.rename(only, &result, INPUT)
        }
        _ => job.rename(INPUT, &result, INPUT),
    }
}
