//! A question with a fixed set of readings, and what the evidence says about it.

use crate::finding::{Code, Level};

/// One question about a drawing or a list.
#[derive(Debug)]
pub struct Rule<R: 'static> {
    /// Stored answers name it, so it must never change.
    pub name: &'static str,
    /// As an operator is asked.
    pub question: &'static str,
    /// One for each value that a verdict can have.
    pub readings: &'static [Reading<R>],
}

#[derive(Debug)]
pub struct Reading<R> {
    pub value: R,
    /// Stored answers name it, so it must never change.
    pub name: &'static str,
    /// As an operator is offered it. `{}` stands for the subject.
    pub label: &'static str,
    /// What a finding says that nestd did. `{}` stands for the subject.
    pub done: &'static str,
}

impl<R: Copy + PartialEq> Rule<R> {
    pub(super) fn reading(&self, value: R) -> &'static Reading<R> {
        let reading = self.readings.iter().find(|reading| reading.value == value);
        debug_assert!(reading.is_some(), "the rule {} lacks one of its readings", self.name);
        reading.unwrap_or(&self.readings[0])
    }
}

/// What the evidence says.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Verdict<R> {
    pub reading: R,
    /// A doubt where the rule is not sure. Where it is, a note, or nothing if the case is too plain to mention.
    pub code: Option<Code>,
    /// The evidence that decided, as words that follow "since". Cases with the same reason are asked about once.
    pub because: &'static str,
}

impl<R> Verdict<R> {
    pub const fn new(reading: R, code: Code, because: &'static str) -> Self {
        Self { reading, code: Some(code), because }
    }

    /// A verdict that nobody need hear of.
    pub const fn plain(reading: R) -> Self {
        Self { reading, code: None, because: "" }
    }

    pub fn is_sure(&self) -> bool {
        self.code.is_none_or(|code| code.level == Level::Note)
    }
}
