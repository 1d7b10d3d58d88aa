//! Checks the revision of each listed drawing against its row, and against the drawings beside it.

use std::cmp::Ordering;
use std::collections::HashMap;

use super::files::{InputFile, UNUSED};
use super::folders::Folders;
use super::inquiry::{Inquiry, offer};
use super::line::ROW_DISAGREES;
use super::lists::Listing;
use super::revision::{RevisedName, Revision};
use crate::finding::Finding;

/// Of a listed drawing and its unlisted revisions, only one is cut. `listings` has one for each drawing.
pub fn settle(drawings: &[InputFile], listings: &mut [Listing], folders: &Folders, findings: &mut Vec<Finding>) {
    let listed: Vec<_> = (0..drawings.len()).filter(|&drawing| !listings[drawing].entries.is_empty()).collect();
    let names: Vec<_> =
        drawings.iter().take_while(|_| !listed.is_empty()).map(|file| RevisedName::of(&file.stem())).collect();
    let mut unlisted = HashMap::<_, Vec<_>>::new();
    for (drawing, name) in names.iter().enumerate() {
        if listings[drawing].entries.is_empty() && !listings[drawing].is_answered {
            unlisted.entry((folders.index_of(&drawings[drawing].name), name.part.as_str())).or_default().push(drawing);
        }
    }
    // A name with no revision is taken to be older than one that has one.
    let compare = |one: usize, other: usize| match (&names[one].revision, &names[other].revision) {
        (Some(one), Some(other)) => one.compare(other),
        (one, other) => Some(one.is_some().cmp(&other.is_some())),
    };
    for drawing in listed {
        let file = &drawings[drawing];
        let inquiry = &mut Inquiry::new(&folders.of(&file.name).answers, findings);
        let others = unlisted.remove(&(folders.index_of(&file.name), names[drawing].part.as_str())).unwrap_or_default();
        let mut newest = drawing;
        for other in others {
            match compare(other, drawing) {
                Some(Ordering::Greater) if compare(other, newest) == Some(Ordering::Greater) => newest = other,
                Some(Ordering::Greater) => {}
                Some(Ordering::Less) if names[other].revision.is_some() => {}
                _ => continue,
            }
            listings[other].is_answered = true;
            let message = format!("is another revision of {}, which is the one that the list names", file.name);
            inquiry.findings.push(drawings[other].finding(UNUSED, message));
        }
        let entry = &listings[drawing].entries[0];
        let list = entry.list_name().to_owned();
        if newest != drawing {
            let newer = &drawings[newest].name;
            let message = format!("was nested as {list} says, but {newer} is a newer revision");
            let doubt = file.finding(ROW_DISAGREES, message).with_cure("correct the row, or remove the newer drawing");
            let listed = offer(drawing, "listed", format!("Cut {}, as the list says", file.name));
            let other = offer(newest, "newer", format!("Cut {newer} in its place"));
            listings[drawing].is_answered = true;
            listings.swap(drawing, inquiry.about(file, |asker| asker.choose(doubt, newer, listed, [other])));
        } else if let Some((own, wanted)) = names[drawing].revision.as_ref().zip(Revision::parse(&entry.revision))
            && own.compare(&wanted).is_some_and(Ordering::is_ne)
        {
            let revision = entry.revision.clone();
            let doubt =
                file.finding(ROW_DISAGREES, format!("{list} asks for revision {revision}, and its name gives another"));
            let doubt = doubt.with_cure("send that revision, or correct the row");
            let cut = offer(true, "cut", format!("Cut {} all the same", file.name));
            let left = offer(false, "not cut", format!("Do not cut {}", file.name));
            if !inquiry.about(file, |asker| asker.choose(doubt, &format!("revision {revision}"), cut, [left])) {
                listings[drawing] = Listing { entries: Vec::new(), is_answered: true };
            }
        }
    }
}
