//! What is put to a person.

use super::answers::Answers;
use crate::finding::{Choice, Finding};

/// A doubt, a refusal or an answered case, with the ways to settle it.
#[derive(Clone, Debug)]
pub struct Question {
    /// As an operator is asked.
    pub title: String,
    pub finding: Finding,
    /// The reading that was taken comes first. A refusal has none.
    pub proposals: Vec<Proposal>,
}

/// One way to settle a question. It becomes a [`Choice`] once it has been tried.
#[derive(Clone, Debug, PartialEq)]
pub struct Proposal {
    pub label: String,
    pub answers: Answers,
    /// This is how the drawing or the list was read.
    pub is_taken: bool,
}

impl Proposal {
    pub fn choice(&self) -> Choice {
        Choice { label: self.label.clone(), answer: self.answers.to_toml(), chosen: self.is_taken }
    }
}

impl Question {
    /// The finding, with each proposal as a choice.
    pub fn offered(&self) -> Finding {
        self.finding.clone().with_choices(self.proposals.iter().map(Proposal::choice).collect())
    }
}
