//! The book of stock: every remnant's short name, where the piece is, and how many new sheets are left.
//!
//! The files on the share can be copied, zipped and renamed, so they do not say how many pieces there are. The book
//! does. It knows an offcut by the [`OffcutId`] inside its file, and a remnant that a person made by its place.

use std::io::{self, ErrorKind};

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::piece::{Loss, Piece, PieceUser};
use super::sheets::Sheets;
use super::transfer::ResultMarks;
use crate::finding::Finding;
use crate::hotfolder::folder::Folder;
use crate::hotfolder::remnant::RackPath;
use crate::hotfolder::share::Share;
use crate::hotfolder::task::SheetUse;
use crate::order::{MaterialTable, OffcutId};

const FILE: &str = "book.json";

/// Starts every short name.
const LABEL_START: char = 'R';

/// In seconds. For so long, a remnant whose file has gone gets its name again if the file comes back.
const MISSING_KEPT: i64 = 30 * 86_400;
/// In seconds. For so long, a copy of a used offcut's file is known for what it is.
const USED_KEPT: i64 = 400 * 86_400;
/// The whole book is written for each job, so the pieces that have left the rack are limited.
const MOST_OFF_RACK: usize = 5000;

#[derive(Default, Serialize, Deserialize)]
pub struct Book {
    last_number: u32,
    pub(super) pieces: Vec<Piece>,
    #[serde(default)]
    sheets: Sheets,
    /// Every change can be made twice, so a step whose save failed is simply tried again.
    #[serde(skip)]
    pub(super) is_changed: bool,
}

impl Book {
    /// A share of an earlier release has none. Its remnants are entered as they are found on the rack.
    pub fn load(share: &Share) -> io::Result<Self> {
        match share.work.read_json(FILE) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(Self::default()),
            Err(error) if matches!(error.kind(), ErrorKind::InvalidData | ErrorKind::UnexpectedEof) => {
                log::error!("the book of stock is damaged, and is begun afresh from the rack: {error}");
                Ok(Self::default())
            }
            loaded => loaded,
        }
    }

    pub(super) fn save(&mut self, share: &Share) -> io::Result<()> {
        if !self.is_changed {
            return Ok(());
        }
        let now = Timestamp::now().as_second();
        self.pieces.sort_by_key(|piece| (!piece.is_on_rack, std::cmp::Reverse(piece.since)));
        self.pieces.truncate(self.pieces.partition_point(|piece| piece.is_on_rack) + MOST_OFF_RACK);
        self.pieces.retain(|piece| {
            let is_used = piece.loss.is_some() || !piece.users.is_empty();
            piece.is_on_rack || now - piece.since < if is_used { USED_KEPT } else { MISSING_KEPT }
        });
        share.work.store_json(FILE, self)?;
        self.is_changed = false;
        Ok(())
    }

    pub fn sheets(&self) -> &Sheets {
        &self.sheets
    }

    /// Puts a table of materials in force, or none.
    pub(super) fn adopt_table(&mut self, share: &Share, table: Option<MaterialTable>) -> io::Result<()> {
        let before = self.sheets.clone();
        self.sheets.adopt(table);
        self.is_changed |= self.sheets != before;
        self.save(share)
    }

    /// Enters the new sheets that a job has taken. [`Self::release`] gives them back.
    pub fn take_sheets(&mut self, share: &Share, job: &str, uses: &[SheetUse]) -> io::Result<()> {
        self.is_changed |= self.sheets.take(job, uses);
        self.save(share)
    }

    /// The short name for a job's offcut. No other piece will get it.
    pub fn reserve_label(&mut self, share: &Share) -> io::Result<String> {
        let label = self.new_label();
        self.save(share).map(|()| label)
    }

    pub(super) fn new_label(&mut self) -> String {
        self.last_number = self.last_number.wrapping_add(1);
        self.is_changed = true;
        format!("{LABEL_START}{}", self.last_number)
    }

    /// The index of an offcut's entry, which is made if need be.
    pub(super) fn enter_offcut(&mut self, share: &Share, id: &OffcutId) -> io::Result<usize> {
        if let Some(index) = self.pieces.iter().position(|piece| piece.is(id)) {
            return Ok(index);
        }
        // It may come from another share, or from before the book was lost.
        let number = id.label.strip_prefix(LABEL_START).and_then(|rest| rest.split('-').next()?.parse().ok());
        self.last_number = self.last_number.max(number.filter(|number| *number < 1_000_000).unwrap_or(0));
        let loss = ResultMarks::of(share, &id.job)?.has(ResultMarks::RETURNED)?.then_some(Loss::NeverCut);
        self.pieces.push(Piece { maker: Some(id.job.clone()), loss, ..Piece::new(id.label.clone()) });
        self.is_changed = true;
        Ok(self.pieces.len() - 1)
    }

    /// Why no further job may be nested on this offcut, if so.
    pub fn objection(&mut self, share: &Share, id: &OffcutId) -> io::Result<Option<String>> {
        let index = self.enter_offcut(share, id)?;
        self.is_changed |= self.pieces[index].notice_returns(share)?;
        Ok(self.pieces[index].objection())
    }

    pub fn is_on_rack(&self, id: &OffcutId) -> bool {
        self.pieces.iter().any(|piece| piece.is(id) && piece.is_on_rack)
    }

    /// Enters what a job has taken from the rack, and the offcuts that came with its order and are in its layout.
    pub fn take(
        &mut self,
        share: &Share,
        user: &PieceUser,
        from_rack: &[RackPath],
        with_order: &[OffcutId],
    ) -> io::Result<()> {
        for piece in &mut self.pieces {
            let path = piece.rack_path().filter(|path| from_rack.contains(path)).cloned();
            if path.is_some() || with_order.iter().any(|id| piece.is(id)) {
                let kept_as = path.as_ref().map(|path| path.name_among(from_rack));
                piece.users.push(PieceUser { from: path, kept_as, ..user.clone() });
                piece.leave_rack();
                self.is_changed = true;
            }
        }
        self.save(share)
    }

    /// Where the remnants of a job lay on the rack.
    pub fn taken_by(&self, job: &str) -> impl Iterator<Item = &RackPath> {
        let users = self.pieces.iter().flat_map(|piece| &piece.users);
        users.filter(move |user| user.job == job).filter_map(|user| user.from.as_ref())
    }

    /// The job's layout is given up, so its remnants and its sheets are free.
    pub fn release(&mut self, share: &Share, job: &str) -> io::Result<()> {
        self.is_changed |= self.sheets.give_back(job);
        for piece in &mut self.pieces {
            self.is_changed |= piece.remove_user(job).is_some();
        }
        self.save(share)
    }

    /// The job's result will not be cut, so its offcuts will never exist either.
    pub fn withdraw(&mut self, share: &Share, job: &str) -> io::Result<()> {
        for piece in self.pieces.iter_mut().filter(|piece| piece.maker.as_deref() == Some(job)) {
            piece.loss.get_or_insert(Loss::NeverCut);
            self.is_changed = true;
        }
        self.release(share, job)
    }

    /// The job's `result` is cut, and its remnants with it.
    pub fn cut(&mut self, share: &Share, job: &str, result: &Folder) -> io::Result<()> {
        self.pieces.retain_mut(|piece| {
            let Some(user) = piece.remove_user(job) else { return true };
            self.is_changed = true;
            if piece.maker.is_some() || (user.gave_back && !user.is_kept_in(result)) {
                piece.loss = Some(Loss::CutBy(user.name));
                return true;
            }
            // Nothing can tell a person's file from the next one like it, so its entry ends here. If the result has
            // kept its file after all, what was taken for its return is another piece.
            user.gave_back
        });
        self.save(share)
    }

    /// A doubt for each result that waits to be cut from a piece that is gone.
    pub(super) fn clashes(&mut self, share: &Share) -> io::Result<Vec<Finding>> {
        let mut findings = Vec::new();
        for piece in self.pieces.iter_mut().filter(|piece| piece.loss.is_some()) {
            self.is_changed |= piece.notice_returns(share)?;
            findings.extend(piece.clashes());
        }
        Ok(findings)
    }
}
