//! Finds the job that a file of answers is meant for.

use std::cmp::Reverse;
use std::io;

use crate::decision::Answers;
use crate::hotfolder::card::{self, JobCard};
use crate::hotfolder::share::Share;
use crate::hotfolder::ticket;
use crate::hotfolder::whereabouts::{self, FoundResult};

/// Answers that name no job are tried on this many of those that have their drawings.
const MOST_TRIED: usize = 8;

/// How often a job is followed into the one that it became. Only damaged records lead further.
const MOST_SUCCESSORS: usize = 1000;

pub enum Match {
    /// The newest folder of the job.
    Found {
        card: JobCard,
        result: FoundResult,
    },
    /// A job that is not yet published may be the one.
    NotYet,
    /// With the job's name. It had these drawings, but its folder has gone, or holds others by now.
    Gone(String),
    Unknown,
}

/// `own` is the ticket of the answers.
pub fn job_for(share: &Share, answers: &Answers, own: &str) -> io::Result<Match> {
    let contents: Vec<_> = answers.contents().iter().map(ToString::to_string).collect();
    let overlap = |card: &JobCard| contents.iter().filter(|content| card.contents.contains(content)).count();
    let named = answers.iter().filter(|answer| !answer.job.is_empty()).max_by_key(|answer| &answer.saved);
    let mut cards =
        Vec::from_iter(named.and_then(|answer| JobCard::read(share, &answer.job)).filter(|card| overlap(card) > 0));
    if cards.is_empty() {
        cards.extend(JobCard::all(share).filter(|card| overlap(card) > 0));
        cards.sort_by_cached_key(|card| Reverse((overlap(card), card.time)));
        // A job that has only the kind of list in common with the best is another order.
        let best = cards.first().map(overlap);
        cards.retain(|card| Some(overlap(card)) == best);
    }
    let mut fallback = match cards.first() {
        Some(card) => Match::Gone(card.name.clone()),
        None if has_earlier_ticket(share, own)? => Match::NotYet,
        None => Match::Unknown,
    };
    for card in cards.into_iter().take(MOST_TRIED) {
        match newest_folder(share, card, own)? {
            // A job that ended before it had read its drawings still has them.
            Some(Match::Found { card, .. }) if overlap(&card) == 0 && !card.contents.is_empty() => {}
            Some(Match::Found { card, result }) if result.is_cut(share, &card.id) => {
                if matches!(fallback, Match::Gone(_)) {
                    fallback = Match::Found { card, result };
                }
            }
            Some(open) => return Ok(open),
            None => {}
        }
    }
    Ok(fallback)
}

/// Follows a job into those that it became, up to one that waits to be cut or mended. Else gives the last that was cut.
fn newest_folder(share: &Share, mut card: JobCard, own: &str) -> io::Result<Option<Match>> {
    let mut last_cut = None;
    for _ in 0..MOST_SUCCESSORS {
        if share.work.has(&card.id)? {
            return Ok(Some(Match::NotYet));
        }
        let next = card::successor(share, &card.id).filter(|next| next != own);
        let mut folders = whereabouts::all(share, &card.id, card.status.tray())?;
        folders.retain(|found| !found.is_replaced());
        match folders.into_iter().next() {
            Some(result) if !result.is_cut(share, &card.id) => return Ok(Some(Match::Found { card, result })),
            Some(result) => last_cut = Some(Match::Found { card, result }),
            None => {}
        }
        let Some(next) = next else { break };
        if share.work.has(&next)? {
            return Ok(Some(Match::NotYet));
        }
        let Some(later) = JobCard::read(share, &next) else { break };
        card = later;
    }
    Ok(last_cut)
}

fn has_earlier_ticket(share: &Share, own: &str) -> io::Result<bool> {
    let is_earlier = |id: &str| ticket::number(id).is_some() && id < own;
    Ok(share.work.names()?.iter().any(|name| name.to_str().is_some_and(is_earlier)))
}
