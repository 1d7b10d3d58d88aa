//! Moves a job's files out of the inbox.

use std::ffi::OsString;
use std::io::ErrorKind;

use super::error::{IoContext, MachineFault};
use super::result::INPUT;
use super::share::Share;
use super::ticket::{EntryName, Ticket, TicketStage};
use super::tree::{self, Stamp};

pub struct Claimed {
    /// `None` if no entry could be taken.
    pub ticket: Option<Ticket>,
    /// Entries that we have no right to move.
    pub forbidden: Vec<OsString>,
}

/// Runs [`TicketStage::Claiming`]. An entry that has changed since it settled stays in the inbox, to settle again.
pub fn claim(share: &Share, mut ticket: Ticket, entries: &[(EntryName, Stamp)]) -> Result<Claimed, MachineFault> {
    const ACTION: &str = "take the drop from the inbox";

    let inbox = ticket.inbox(share)?;
    ticket.folder.ensure_folder(INPUT).doing(ACTION)?;
    let mut originals = ticket.originals(share)?;
    let mut forbidden = Vec::new();
    for (name, stamp) in entries {
        if originals.has(name).doing(ACTION)? || tree::stamp(&inbox, name.as_ref()) != *stamp {
            continue;
        }
        let mut moved = inbox.rename_unsynced(name, &originals, name);
        if moved.as_ref().is_err_and(|error| error.kind() == ErrorKind::CrossesDevices)
            && originals.names().doing(ACTION)?.is_empty()
        {
            originals = inbox.ensure_private(ticket.staging_dir()).doing(ACTION)?;
            ticket.update(|record| record.held_in_inbox = true)?;
            moved = inbox.rename_unsynced(name, &originals, name);
        }
        match moved.as_ref().map_err(|error| error.kind()) {
            Err(ErrorKind::NotFound) => {}
            Err(ErrorKind::PermissionDenied | ErrorKind::ResourceBusy) => forbidden.push(name.as_ref().to_owned()),
            _ => moved.doing(ACTION)?,
        }
    }

    if !originals.names().doing(ACTION)?.is_empty() {
        originals.sync().and_then(|()| inbox.sync()).doing(ACTION)?;
        ticket.enter(TicketStage::Queued)?;
        return Ok(Claimed { ticket: Some(ticket), forbidden });
    }
    if ticket.record.held_in_inbox {
        ticket.update(|record| record.held_in_inbox = false)?;
    }
    inbox.remove_empty(ticket.staging_dir()).doing(ACTION)?;
    ticket.close(share)?;
    Ok(Claimed { ticket: None, forbidden })
}

/// Brings files that were held on the inbox's file system into `input/`.
pub fn fetch_originals(share: &Share, ticket: &mut Ticket) -> Result<(), MachineFault> {
    const ACTION: &str = "copy the dropped files from the inbox's disk";

    // The inbox of a profile that was removed must not be made again.
    if let Some(profile) = ticket.record.inbox.as_deref()
        && !ticket.record.held_in_inbox
        && !share.has_inbox(ticket.record.tray(), profile)?
    {
        return Ok(());
    }
    let inbox = ticket.inbox(share)?;
    let staging_dir = ticket.staging_dir();
    if ticket.record.held_in_inbox {
        tree::remove(&ticket.folder, INPUT).doing(ACTION)?;
        tree::copy(&inbox, staging_dir.as_ref(), &ticket.folder, INPUT.as_ref()).doing(ACTION)?;
        ticket.update(|record| record.held_in_inbox = false)?;
    }
    match tree::remove(&inbox, &staging_dir) {
        // The copy is whole, and a folder that its owner has locked must not keep the result back.
        Err(error) if error.kind() == ErrorKind::PermissionDenied => {
            log::warn!("cannot remove {staging_dir} from the inbox: {error}. It has been copied, and can be deleted");
            Ok(())
        }
        removed => removed.doing(ACTION),
    }
}
