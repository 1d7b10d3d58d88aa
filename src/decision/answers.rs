//! What people have answered, and the file that holds it.

use std::collections::{BTreeSet, HashSet};

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::content::{ContentId, ContentKind};
use super::subject::Subject;
use crate::finding::{Code, Finding};

pub const BAD_ANSWERS: Code = Code::error("bad-answers");

/// The reading that takes an earlier answer back.
pub const UNANSWERED: &str = "unanswered";

/// How one question is settled for some things in one drawing, or in one kind of list.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "AnswerTable", into = "AnswerTable")]
pub struct Answer {
    pub content: ContentId,
    /// What the file was called when the answer was given. Only people and messages use it.
    pub name: String,
    pub question: String,
    /// At least one.
    pub about: Vec<Subject>,
    pub reading: String,
    /// The reading in the words that the person saw.
    pub label: String,
    /// When review.html saved it, in UTC and in the form of RFC 3339. Of two answers that differ, the later counts.
    pub saved: String,
    /// The id of the job whose review.html saved it, if that job had one.
    pub job: String,
}

impl Answer {
    /// What a finding calls it.
    pub(super) fn words(&self) -> &str {
        if self.label.is_empty() { &self.reading } else { &self.label }
    }
}

/// An `[[answer]]` table.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct AnswerTable {
    #[serde(default, skip_serializing_if = "String::is_empty")]
    name: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    label: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    drawing: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    list: Option<String>,
    question: String,
    reading: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    saved: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    job: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    about: Vec<Subject>,
}

impl TryFrom<AnswerTable> for Answer {
    type Error = &'static str;

    fn try_from(table: AnswerTable) -> Result<Self, Self::Error> {
        let AnswerTable { name, label, drawing, list, question, reading, saved, job, mut about } = table;
        let content = match (drawing, list) {
            (Some(digits), None) => ContentId::parse(ContentKind::Drawing, &digits),
            (None, Some(digits)) => ContentId::parse(ContentKind::List, &digits),
            _ => None,
        };
        let content = content.ok_or("an answer needs either a drawing or a list, of 32 hexadecimal digits")?;
        if about.iter().flat_map(|subject| &subject.at).any(|figure| !figure.is_finite()) {
            return Err("a place is no number");
        }
        about.resize_with(about.len().max(1), Subject::default);
        Ok(Self { content, name, question, about, reading, label, saved, job })
    }
}

impl From<Answer> for AnswerTable {
    fn from(Answer { content, name, question, mut about, reading, label, saved, job }: Answer) -> Self {
        let digits = |kind| (content.kind == kind).then(|| content.to_string());
        if about == [Subject::default()] {
            about.clear();
        }
        let drawing = digits(ContentKind::Drawing);
        Self { name, label, drawing, list: digits(ContentKind::List), question, reading, saved, job, about }
    }
}

/// Any number of answers, about any drawings and lists. Their order does not matter.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Answers {
    #[serde(default)]
    answer: Vec<Answer>,
}

impl Answers {
    /// Heads the files that review.html and the hot folder write, so that a damaged one is still known for what it is.
    pub const SIGN: &str = "# nestd answers";

    /// Whether a text that starts like this is meant as answers.
    pub fn are_in(head: &str) -> bool {
        head.lines().any(|line| line.starts_with(Self::SIGN) || line.trim_start().starts_with("[[answer]]"))
    }

    /// The caller adds the file's name to the refusal.
    pub fn parse(text: &str) -> Result<Self, Finding> {
        toml::from_str(text).map_err(|error| {
            let line = error.span().and_then(|span| text.get(..span.start)).map(|before| before.split('\n').count());
            let fault = error.message().lines().next().unwrap_or_default();
            Finding::new(BAD_ANSWERS, format!("the answers are damaged: {fault}"))
                .on_line(line)
                .with_cure("answer in review.html, and save the file again")
        })
    }

    /// `[[answer]]` tables with no table inside them, so that texts can be joined in any order.
    pub fn to_toml(&self) -> String {
        let table = |answer: &Answer| {
            let keys = toml::Table::try_from(answer).unwrap_or_default();
            let lines: String = keys.iter().map(|(key, value)| format!("{key} = {value}\n")).collect();
            format!("[[answer]]\n{lines}")
        };
        self.answer.iter().map(table).join("\n")
    }

    pub fn iter(&self) -> std::slice::Iter<'_, Answer> {
        self.answer.iter()
    }

    pub fn is_empty(&self) -> bool {
        self.answer.is_empty()
    }

    /// The drawings and lists that they are about.
    pub fn contents(&self) -> BTreeSet<ContentId> {
        self.iter().map(|answer| answer.content).collect()
    }

    pub fn about(&self, content: ContentId) -> Self {
        self.iter().filter(|answer| answer.content == content).cloned().collect()
    }

    /// These answers, with `newer` in the place of those that settle the same question for the same subject.
    pub fn replaced_by(mut self, newer: Self) -> Self {
        let key = |answer: &Answer, subject: &Subject| {
            let figures: Vec<_> = subject.at.iter().map(|figure| figure.to_bits()).collect();
            (answer.content, answer.question.clone(), subject.name.clone(), figures)
        };
        let replaced: HashSet<_> =
            newer.iter().flat_map(|answer| answer.about.iter().map(|subject| key(answer, subject))).collect();
        self.answer.retain_mut(|answer| {
            let mut about = std::mem::take(&mut answer.about);
            about.retain(|subject| !replaced.contains(&key(answer, subject)));
            answer.about = about;
            !answer.about.is_empty()
        });
        self.answer.extend(newer.answer);
        self
    }
}

impl FromIterator<Answer> for Answers {
    fn from_iter<T: IntoIterator<Item = Answer>>(answers: T) -> Self {
        Self { answer: answers.into_iter().collect() }
    }
}

impl IntoIterator for Answers {
    type Item = Answer;
    type IntoIter = std::vec::IntoIter<Answer>;

    fn into_iter(self) -> Self::IntoIter {
        self.answer.into_iter()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn answer(reading: &str, pens: &[&str]) -> Answer {
        Answer {
            content: ContentId::of_drawing(b"lid"),
            name: "a \"lid\"\n[[answer]].dxf".into(),
            question: "role".into(),
            about: pens.iter().map(|pen| Subject { name: (*pen).into(), at: vec![0.0, -1.5, 3.0, 1e-7] }).collect(),
            reading: reading.into(),
            ..Answer::default()
        }
    }

    #[test]
    fn joined_texts_hold_all_their_answers() {
        let whole = Answer { about: vec![Subject::default()], ..answer("25.4", &[]) };
        let answers = [answer("mark", &["red", "blue"]), whole];
        let texts = answers.clone().map(|answer| Answers::from_iter([answer]).to_toml());
        assert_eq!(Answers::parse(&texts.concat()), Ok(Answers::from_iter(answers)));
    }

    #[test]
    fn a_newer_answer_replaces_only_its_own_subjects() {
        let older = Answers::from_iter([answer("mark", &["red", "blue"]), answer("slit", &["green"])]);
        let newer = answer("cut", &["blue", "green"]);
        let expected = Answers::from_iter([answer("mark", &["red"]), newer.clone()]);
        assert_eq!(older.replaced_by(Answers::from_iter([newer])), expected);
    }

    #[test]
    fn damage_is_named_with_its_line() {
        let text = Answers::from_iter([answer("mark", &["red"])]).to_toml();
        for damaged in [&text[..text.len() / 2], &text.replace("drawing = \"", "drawing = \"x"), "[nest]\ntime = 1"] {
            let refusal = Answers::parse(damaged).unwrap_err().in_file("a.toml");
            assert!(refusal.is(BAD_ANSWERS) && refusal.to_string().starts_with("a.toml, line "), "{refusal}");
        }
    }
}
