//! Finds the answer for a subject among thousands.

use std::collections::HashMap;

use super::answers::{Answer, Answers, UNANSWERED};
use super::subject::Subject;

/// The answers about one drawing or list.
#[derive(Debug, Default)]
pub struct AnswerIndex {
    pub answers: Vec<Answer>,
    /// For each question, sorted by the subject's name and then by its left edge.
    entries: HashMap<String, Vec<Entry>>,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    answer: usize,
    subject: usize,
}

pub enum Found<'a> {
    Nothing,
    One(&'a Answer),
    /// Two answers give different readings, and neither is the later.
    Disagreement(&'a Answer, &'a Answer),
}

impl AnswerIndex {
    pub fn new(answers: Answers) -> Self {
        let answers = Vec::from_iter(answers);
        let mut entries = HashMap::<_, Vec<_>>::new();
        for (answer, Answer { question, about, .. }) in answers.iter().enumerate() {
            entries
                .entry(question.clone())
                .or_default()
                .extend((0..about.len()).map(|subject| Entry { answer, subject }));
        }
        let subject = |entry: &Entry| &answers[entry.answer].about[entry.subject];
        for entries in entries.values_mut() {
            entries.sort_by(|one, other| {
                let [one, other] = [one, other].map(subject);
                one.name.cmp(&other.name).then(left(one).total_cmp(&left(other)))
            });
        }
        Self { answers, entries }
    }

    pub fn has(&self, question: &str) -> bool {
        self.entries.contains_key(question)
    }

    /// The answer whose subject is the nearest, and of several the latest.
    pub fn find(&self, question: &str, subject: &Subject, play: f64) -> Found<'_> {
        let Some(entries) = self.entries.get(question) else { return Found::Nothing };
        let answered = |entry: &Entry| &self.answers[entry.answer].about[entry.subject];
        let key = |entry: &Entry| (answered(entry).name.as_str(), left(answered(entry)));
        let first =
            entries.partition_point(|entry| key(entry) < (&subject.name, left(subject) - subject.slack(0, play)));
        let near = entries[first..]
            .iter()
            .take_while(|entry| key(entry) <= (&subject.name, left(subject) + subject.slack(0, play)));
        let mut matches: Vec<_> = near
            .filter_map(|entry| Some((subject.distance(answered(entry), play)?, &self.answers[entry.answer])))
            .collect();
        matches.sort_by(|(distance, answer), (other_distance, other)| {
            let by_text = || (&answer.reading, &answer.label).cmp(&(&other.reading, &other.label));
            distance.total_cmp(other_distance).then(other.saved.cmp(&answer.saved)).then_with(by_text)
        });
        let Some(&(least, best)) = matches.first() else { return Found::Nothing };
        let mut equals =
            matches.iter().take_while(|(distance, answer)| *distance == least && answer.saved == best.saved);
        match equals.find(|(_, answer)| answer.reading != best.reading) {
            Some((_, other)) => Found::Disagreement(best, other),
            None if best.reading == UNANSWERED => Found::Nothing,
            None => Found::One(best),
        }
    }
}

fn left(subject: &Subject) -> f64 {
    subject.at.first().copied().unwrap_or(0.0)
}
