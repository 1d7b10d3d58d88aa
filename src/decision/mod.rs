//! Decisions about drawings and parts lists, as values.
//!
//! A [`Rule`] is one question with its possible readings. The evidence about a [`Subject`] gives a [`Verdict`], and a
//! person may have given an [`Answer`]. The [`Ledger`] chooses between the two, and keeps each [`Question`] that is worth
//! putting to a person.

mod answers;
mod content;
mod index;
mod ledger;
mod question;
mod rule;
mod subject;

pub use answers::{Answer, Answers, BAD_ANSWERS, UNANSWERED};
pub use content::{ContentId, ContentKind};
pub use ledger::{ANSWERED, Case, Ledger};
pub use question::{Proposal, Question};
pub use rule::{Reading, Rule, Verdict};
pub use subject::Subject;
