//! What a job has to say about its files.

use std::collections::HashSet;

use super::deliver::{Refused, Warning};

#[derive(Debug, Default)]
pub struct Notes {
    pub warnings: Vec<Warning>,
    /// Any entry means that something which was asked for is not in the layout.
    pub refused: Vec<Refused>,
}

impl Notes {
    /// A drawing that is ordered in two materials is read twice, and says everything twice.
    pub fn without_repeats(mut self) -> Self {
        let mut seen = HashSet::new();
        self.refused.retain(|refused| seen.insert(sentence(&refused.file, &refused.message)));
        self.warnings.retain(|warning| seen.insert(sentence(&warning.file, &warning.message)));
        self
    }

    pub fn warn(&mut self, file: &str, message: impl Into<String>) {
        self.warnings.push(Warning { file: file.into(), message: message.into() });
    }

    pub fn refuse(&mut self, file: &str, message: impl Into<String>) {
        self.refused.push(Refused { file: file.into(), message: message.into(), picture: None });
    }
}

/// A message behind the name of its file, if it has one.
pub fn sentence(file: &str, message: &str) -> String {
    if file.is_empty() { message.into() } else { format!("{file}: {message}") }
}
