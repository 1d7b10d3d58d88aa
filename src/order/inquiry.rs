//! Puts what is unclear about a list or a name to a person, and follows what was answered.

use super::answer_files::AnswerFiles;
use super::files::InputFile;
use crate::decision::{ANSWERED, Answers, ContentId, Ledger, Proposal, Question, Subject};
use crate::finding::{Finding, Level};

/// The question that heads a finding in review.html, by the start of its code.
const TITLES: [(&str, &str); 9] = [
    ("list-without-header", "What do the columns mean?"),
    ("worksheet-unread", "What do the columns mean?"),
    ("column-", "Is this column needed?"),
    ("list-unit", "Which unit are the sizes in?"),
    ("row-without", "What is cut for these rows?"),
    ("row-ambiguous", "Which drawing is meant?"),
    ("row-as-rectangle", "Are these rows rectangles?"),
    ("two-quantity", "Which column is the quantity?"),
    ("", "Which is meant?"),
];

/// One reading that a person may choose.
pub struct Offer<T> {
    value: T,
    /// Stored answers hold it, so it must never change.
    reading: String,
    label: String,
}

pub fn offer<T>(value: T, reading: impl ToString, label: impl Into<String>) -> Offer<T> {
    Offer { value, reading: reading.to_string(), label: label.into() }
}

/// Stands in a subject for evidence that is too long to spell out, such as all the rows of a list.
pub fn digest(texts: impl IntoIterator<Item = String>) -> String {
    format!("{:016x}", xxhash_rust::xxh3::xxh3_64(Vec::from_iter(texts).join("\n").as_bytes()))
}

/// The answers that an order follows, and its findings.
pub struct Inquiry<'a> {
    answers: &'a AnswerFiles,
    pub findings: &'a mut Vec<Finding>,
}

impl<'a> Inquiry<'a> {
    pub fn new(answers: &'a AnswerFiles, findings: &'a mut Vec<Finding>) -> Self {
        Self { answers, findings }
    }

    /// The same findings, with the answers of another folder.
    pub fn following<'b>(&'b mut self, answers: &'b AnswerFiles) -> Inquiry<'b> {
        Inquiry::new(answers, self.findings)
    }

    /// `name` is what findings call the drawing or the list.
    pub fn open(&mut self, content: ContentId, name: &str) -> Asker {
        self.asker(self.answers.ledger(content, name), content, name)
    }

    /// With damaged answers, the job goes on as if there were none, and says so.
    fn asker(&mut self, ledger: Result<Ledger, Finding>, content: ContentId, name: &str) -> Asker {
        let ledger = ledger.unwrap_or_else(|refusal| {
            self.findings.push(refusal);
            Ledger::new(content, name, &Answers::default())
        });
        Asker { ledger, name: name.into(), findings: Vec::new(), questions: Vec::new() }
    }

    pub fn close(&mut self, asker: Asker) {
        let open = asker.questions.iter().filter(|question| question.finding.level() != Level::Note);
        self.findings.extend(open.map(Question::offered).chain(asker.findings));
        self.findings.extend(asker.ledger.account().into_iter().map(|finding| finding.in_file(&asker.name)));
    }

    /// Asks about a drawing, which is known by its content.
    pub fn about<T>(&mut self, file: &InputFile, ask: impl FnOnce(&mut Asker) -> T) -> T {
        let mut asker =
            self.asker(self.answers.drawing_ledger(&file.path, &file.name), ContentId::default(), &file.name);
        let outcome = ask(&mut asker);
        self.close(asker);
        outcome
    }

    pub fn about_content<T>(&mut self, content: ContentId, name: &str, ask: impl FnOnce(&mut Asker) -> T) -> T {
        let mut asker = self.open(content, name);
        let outcome = ask(&mut asker);
        self.close(asker);
        outcome
    }
}

/// Asks about one drawing or one kind of list.
///
/// Unless a caller makes its own proposals, the question is the finding's code. The subject then holds the evidence, such
/// as a row's name and the unclear cell, so that a remembered answer settles the same case and no other.
pub struct Asker {
    pub ledger: Ledger,
    name: String,
    pub findings: Vec<Finding>,
    pub questions: Vec<Question>,
}

impl Asker {
    /// An asker with nothing asked yet, for which the proposal has been answered.
    pub fn trying(&self, proposal: &Proposal) -> Self {
        let ledger = self.ledger.trying(&proposal.answers);
        Self { ledger, name: self.name.clone(), findings: Vec::new(), questions: Vec::new() }
    }

    pub fn ask(&mut self, finding: Finding, proposals: Vec<Proposal>) {
        let title = TITLES.into_iter().find(|(start, _)| finding.code().starts_with(start)).unwrap_or_default().1;
        self.questions.push(Question { title: title.into(), finding, proposals });
    }

    /// The answered reading, or else `taken` with the doubt.
    pub fn choose<T>(
        &mut self,
        doubt: Finding,
        subject: &str,
        taken: Offer<T>,
        others: impl IntoIterator<Item = Offer<T>>,
    ) -> T {
        let mut offers: Vec<_> = [taken].into_iter().chain(others).collect();
        let index = self.settle(doubt, subject, &offers, Some(0));
        offers.swap_remove(index.unwrap_or(0)).value
    }

    /// The answered reading, or else nothing and the refusal.
    pub fn refuse<T>(&mut self, refusal: Finding, subject: &str, mut offers: Vec<Offer<T>>) -> Option<T> {
        self.settle(refusal, subject, &offers, None).map(|index| offers.swap_remove(index).value)
    }

    /// For a doubt with one reading. `others` answer other questions, and so take away its cause.
    pub fn confirm_or(&mut self, doubt: Finding, subject: &str, label: impl Into<String>, others: Vec<Proposal>) {
        self.choose(doubt, subject, offer((), "right", label), []);
        if let Some(question) = self.questions.last_mut() {
            question.proposals.extend(others);
        }
    }

    fn settle<T>(
        &mut self,
        finding: Finding,
        subject: &str,
        offers: &[Offer<T>],
        guess: Option<usize>,
    ) -> Option<usize> {
        let subject = Subject::named(subject);
        let reading = self.ledger.answer(finding.code(), &subject);
        let answered = offers.iter().position(|offer| Some(&offer.reading) == reading.as_ref());
        let taken = answered.or(guess);
        let propose = |(index, offer): (usize, &Offer<T>)| Proposal {
            is_taken: taken == Some(index),
            ..self.ledger.propose(finding.code(), vec![subject.clone()], &offer.reading, &offer.label)
        };
        let mut proposals: Vec<_> = offers.iter().enumerate().map(propose).collect();
        proposals.sort_by_key(|proposal| !proposal.is_taken);
        match answered {
            Some(index) => self.ask(Finding::new(ANSWERED, &offers[index].label).in_file(finding.file()), proposals),
            None => self.ask(finding, proposals),
        }
        taken
    }
}
