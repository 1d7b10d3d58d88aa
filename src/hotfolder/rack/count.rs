//! Counts the rack: tells which piece of the book each file stands for, whatever people have done to the files.

use std::collections::{HashMap, HashSet};
use std::io::{self, Read};

use super::book::Book;
use super::piece::{FilePrint, Piece};
use crate::finding::Finding;
use crate::hotfolder::folder::Folder;
use crate::hotfolder::remnant::{REMNANT_TWICE, REMNANT_USED_BEFORE, RackPath};
use crate::hotfolder::share::Share;
use crate::order::{OffcutId, OffcutTag};

/// What the daemon sees of a file on the rack without reading its drawing.
#[derive(Clone)]
pub struct Sighting {
    print: FilePrint,
    offcut: Option<OffcutId>,
}

/// What the book says of a file on the rack.
#[derive(Clone)]
pub struct Standing {
    pub label: String,
    pub offcut: Option<OffcutId>,
    /// Why no job is offered it.
    pub objection: Option<Finding>,
}

impl Sighting {
    pub fn of(shelf: &Folder, path: RackPath) -> Self {
        let stat = shelf.stat(&path.name).ok().flatten();
        let mut head = Vec::new();
        // The reader says what is wrong with a file that cannot be read.
        let _ = shelf.file(&path.name).and_then(|file| file.take(OffcutTag::HEAD_BYTES).read_to_end(&mut head));
        let modified = stat.map(|stat| [stat.st_mtime, stat.st_mtime_nsec as i64]).unwrap_or_default();
        let print = FilePrint { path, size: stat.map_or(0, |stat| stat.st_size as u64), modified };
        Self { print, offcut: OffcutTag::read(&head).and_then(|tag| tag.id) }
    }

    /// Whether it is the file of a `piece` that lay in this place last time. It may have been saved again since.
    fn is_still(&self, piece: &Piece) -> bool {
        match &self.offcut {
            Some(id) => piece.is(id),
            // A new file in the place of a used piece's says that there is a new piece.
            None => piece.loss.is_none() || piece.file.as_ref() == Some(&self.print),
        }
    }
}

/// Brings the book up to date with all `files` of the rack, and gives the standing of each.
pub fn count(share: &Share, book: &mut Book, files: &[&Sighting]) -> io::Result<Vec<Standing>> {
    let places: HashMap<_, _> =
        book.pieces.iter().enumerate().filter_map(|(index, piece)| Some((piece.rack_path()?, index))).collect();
    let in_place =
        |file: &&Sighting| places.get(&file.print.path).copied().filter(|&index| file.is_still(&book.pieces[index]));
    let in_place: Vec<_> = files.iter().map(in_place).collect();
    let mut seen: HashSet<_> = in_place.iter().flatten().copied().collect();

    let mut standings = Vec::new();
    for (file, known) in files.iter().zip(in_place) {
        let index = match (known, &file.offcut) {
            (Some(index), _) => index,
            (None, Some(id)) => book.enter_offcut(share, id)?,
            (None, None) => enter_arrival(share, book, &file.print, &seen)?,
        };
        let is_copy = known.is_none() && !seen.insert(index);
        let piece = &mut book.pieces[index];
        if !is_copy && (!piece.is_on_rack || piece.file.as_ref() != Some(&file.print)) {
            piece.file = Some(file.print.clone());
            piece.is_on_rack = true;
            book.is_changed = true;
        }
        book.is_changed |= piece.notice_returns(share)?;
        let objection = if is_copy { Some(copy_of(piece)) } else { piece.objection().map(not_free) };
        let objection = objection.map(|finding| finding.in_file(file.print.path.to_string()));
        standings.push(Standing { label: piece.label.clone(), offcut: piece.offcut_id(), objection });
    }
    for (index, piece) in book.pieces.iter_mut().enumerate() {
        if piece.is_on_rack && !seen.contains(&index) {
            piece.leave_rack();
            book.is_changed = true;
        }
    }
    Ok(standings)
}

/// A file with no name inside is a piece that was moved or given back, or else a new one.
fn enter_arrival(share: &Share, book: &mut Book, file: &FilePrint, seen: &HashSet<usize>) -> io::Result<usize> {
    let is_alike = |index: &usize| {
        let piece = &book.pieces[*index];
        piece.loss.is_none() && piece.file.as_ref().is_some_and(|earlier| earlier.may_have_become(file))
    };
    let mut alike: Vec<_> = (0..book.pieces.len()).filter(|index| !seen.contains(index)).filter(is_alike).collect();
    alike.sort_by_key(|&index| {
        let piece = &book.pieces[index];
        let likeness = piece.file.as_ref().map(|own| (own.path.name == file.path.name, own.modified == file.modified));
        std::cmp::Reverse((likeness, piece.since))
    });
    for index in alike {
        book.is_changed |= book.pieces[index].notice_returns(share)?;
        if book.pieces[index].holder().is_none() {
            return Ok(index);
        }
    }
    let label = book.new_label();
    book.pieces.push(Piece::new(label));
    Ok(book.pieces.len() - 1)
}

fn copy_of(piece: &Piece) -> Finding {
    let original = piece.rack_path().map(RackPath::to_string).unwrap_or_default();
    Finding::new(REMNANT_TWICE, format!("is a second file of the remnant {}, beside {original}", piece.label))
        .with_cure("delete one of the two")
}

fn not_free(reason: String) -> Finding {
    Finding::new(REMNANT_USED_BEFORE, format!("{reason}, so no job is offered it"))
        .with_cure("delete it; if there is such a piece and it is free, add it as a new remnant")
}
