//! The one place that looks answers up, and that turns verdicts into findings.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::answers::{Answer, Answers};
use super::content::ContentId;
use super::index::{AnswerIndex, Found};
use super::question::{Proposal, Question};
use super::rule::{Rule, Verdict};
use super::subject::Subject;
use crate::finding::{Code, Finding, Level};
use crate::geometry::Point;

pub const ANSWERED: Code = Code::note("answered");
const ANSWER_UNUSED: Code = Code::doubt("answer-unused");
const ANSWERS_DISAGREE: Code = Code::doubt("answers-disagree");

/// Where one question covers up to this many kinds of thing, each kind can also be read otherwise on its own.
const MOST_KINDS: usize = 3;
/// The question of an answer that accepts a doubt as it stands.
const CHECKED: &str = "checked";

/// A subject, and how a finding speaks of it.
#[derive(Clone, Debug, Default)]
pub struct Case {
    pub subject: Subject,
    /// Such as "the 300 x 200 mm rectangle". Cases with the same words are alike.
    pub words: String,
    /// Such as " at (10.0, 20.0)". It follows what was done.
    pub whereabouts: String,
    pub places: Vec<Point>,
    /// The line of settings that chooses another reading for all drawings, if there is one.
    pub setting: Option<String>,
}

impl Case {
    pub fn with_setting(self, setting: Option<String>) -> Self {
        Self { setting, ..self }
    }
}

/// The answers about one drawing or list, and the decisions that were made in reading it.
///
/// A clone serves to try a step whose decisions may not be wanted.
#[derive(Clone, Debug, Default)]
pub struct Ledger {
    content: ContentId,
    name: Arc<str>,
    /// What starts the names of its order's files, where that order is one of several.
    folder: Arc<str>,
    index: Arc<AnswerIndex>,
    /// In the file's units: how far a fitted curve may lie from where it lay when an answer was given.
    play: f64,
    decisions: Vec<Decision>,
    /// The labels of the answers that were followed.
    followed: BTreeSet<String>,
    disagreements: BTreeSet<[String; 2]>,
}

/// The cases that one rule read in one way for one reason.
#[derive(Clone, Debug)]
struct Decision {
    rule: &'static str,
    title: &'static str,
    /// The name and the label of each reading.
    readings: Vec<[&'static str; 2]>,
    taken: &'static str,
    done: &'static str,
    code: Code,
    because: &'static str,
    cases: Vec<Case>,
}

impl Ledger {
    /// `name` is the file's. Answers about other content are passed over.
    pub fn new(content: ContentId, name: &str, answers: &Answers) -> Self {
        let index = Arc::new(AnswerIndex::new(answers.about(content)));
        Self { content, name: name.into(), index, ..Self::default() }
    }

    /// A ledger with no decisions yet, in which a proposal is taken.
    pub fn trying(&self, proposal: &Answers) -> Self {
        Self::new(self.content, &self.name, &self.answers().replaced_by(proposal.clone())).within(&self.folder)
    }

    /// Follows also the answers that were given when the order in this folder was a job of its own. Their subjects name
    /// its files without the folder.
    pub fn within(self, folder: &str) -> Self {
        Self { folder: folder.into(), ..self }
    }

    /// Allows for curves that were fitted with other arcs when the answers were given, as they are at another scale.
    pub fn with_play(self, play: f64) -> Self {
        Self { play, ..self }
    }

    pub fn play(&self) -> f64 {
        self.play
    }

    pub fn content(&self) -> ContentId {
        self.content
    }

    pub fn answers(&self) -> Answers {
        self.index.answers.iter().cloned().collect()
    }

    /// Whether any answer is to this question. Callers can then spare themselves the work of naming their subjects.
    pub fn has_answers(&self, question: &str) -> bool {
        self.index.has(question)
    }

    /// The reading that a person gave, for a question whose readings are not fixed: a scale, or a row's drawing.
    pub fn answer(&mut self, question: &str, subject: &Subject) -> Option<String> {
        let mut found = self.index.find(question, subject, self.play);
        if matches!(found, Found::Nothing) && !self.folder.is_empty() && subject.name.contains(&*self.folder) {
            let alone = Subject { name: subject.name.replace(&*self.folder, ""), at: subject.at.clone() };
            found = self.index.find(question, &alone, self.play);
        }
        match found {
            Found::Nothing => None,
            Found::One(answer) => {
                self.followed.insert(answer.words().into());
                Some(answer.reading.clone())
            }
            Found::Disagreement(one, other) => {
                self.disagreements.insert([one, other].map(|answer| answer.words().into()));
                None
            }
        }
    }

    /// The subjects that have an answer to this question, from the earliest that was saved.
    pub fn subjects(&self, question: &str) -> impl Iterator<Item = &Subject> {
        let mut answers: Vec<_> = self.index.answers.iter().filter(|answer| answer.question == question).collect();
        answers.sort_by_key(|answer| (&answer.saved, &answer.reading));
        answers.into_iter().flat_map(|answer| &answer.about)
    }

    /// A doubt about the answers to `question` whose `subjects` the file does not have, unless they were taken back.
    pub fn unreached(&mut self, question: &str, subjects: &[Subject]) -> Option<Question> {
        let answer = |subject: &Subject| match self.index.find(question, subject, 0.0) {
            Found::One(answer) | Found::Disagreement(answer, _) => Some(answer.words()),
            Found::Nothing => None,
        };
        let labels = Vec::from_iter(BTreeSet::from_iter(subjects.iter().filter_map(answer)));
        let labels = Some(labels.join("; ")).filter(|labels| !labels.is_empty())?;
        let message = format!("nestd no longer finds the lines of an answer, and did not follow it: {labels}");
        self.check(Finding::new(ANSWER_UNUSED, message), &format!("{}: {labels}", ANSWER_UNUSED.name))
    }

    /// The reading that a person gave for a subject of a rule.
    pub fn answered<R: Copy>(&mut self, rule: &Rule<R>, subject: &Subject) -> Option<R> {
        let name = self.answer(rule.name, subject)?;
        rule.readings.iter().find(|reading| reading.name == name).map(|reading| reading.value)
    }

    /// A person's answer if there is one, and else the verdict.
    pub fn decide<R: Copy + PartialEq>(&mut self, rule: &Rule<R>, verdict: Verdict<R>, case: Case) -> R {
        let answered = self.answered(rule, &case.subject);
        let Verdict { reading, code, because } =
            answered.map_or(verdict, |reading| Verdict::new(reading, ANSWERED, ""));
        let Some(code) = code else { return reading };
        let taken = rule.reading(reading);
        let is_like = |earlier: &&mut Decision| {
            (earlier.rule, earlier.taken, earlier.code, earlier.because) == (rule.name, taken.name, code, because)
        };
        match self.decisions.iter_mut().find(is_like) {
            Some(earlier) => earlier.cases.push(case),
            None => self.decisions.push(Decision {
                rule: rule.name,
                title: rule.question,
                readings: rule.readings.iter().map(|reading| [reading.name, reading.label]).collect(),
                taken: taken.name,
                done: taken.done,
                code,
                because,
                cases: vec![case],
            }),
        }
        reading
    }

    /// An answer about this drawing or list, for a proposal.
    pub fn answer_for(&self, question: &str, about: Vec<Subject>, reading: &str, label: &str) -> Answer {
        Answer {
            content: self.content,
            name: self.name.to_string(),
            question: question.into(),
            about,
            reading: reading.into(),
            label: label.into(),
            ..Answer::default()
        }
    }

    /// A proposal of one answer.
    pub fn propose(&self, question: &str, about: Vec<Subject>, reading: &str, label: &str) -> Proposal {
        let answers = Answers::from_iter([self.answer_for(question, about, reading, label)]);
        Proposal { label: label.into(), answers, is_taken: false }
    }

    /// For a doubt that no rule decides: the question whether it is right as it stands, or nothing once a person has
    /// said so. `what` tells the doubt from others about the same content.
    pub fn check(&mut self, doubt: Finding, what: &str) -> Option<Question> {
        let subject = Subject::named(what);
        self.answer(CHECKED, &subject).is_none().then(|| {
            let label = format!("Checked: {}", doubt.message());
            let checked = self.propose(CHECKED, vec![subject], "right", &label);
            let proposals = vec![Proposal { label: "It is right as it is".into(), is_taken: true, ..checked }];
            Question { title: "Is this right?".into(), finding: doubt, proposals }
        })
    }

    /// The doubts and the answered cases, with their proposals not yet tried.
    pub fn questions(&self) -> Vec<Question> {
        let asked =
            self.decisions.iter().filter(|decision| decision.code.level != Level::Note || decision.code == ANSWERED);
        let question = |decision: &Decision| Question {
            title: decision.title.into(),
            finding: decision.finding(),
            proposals: self.proposals(decision),
        };
        asked.map(question).collect()
    }

    /// What the rules decided, but for the answered cases.
    pub fn findings(&self) -> impl Iterator<Item = Finding> {
        self.decisions.iter().filter(|decision| decision.code != ANSWERED).map(Decision::finding)
    }

    /// One note of the answers that were followed, and a doubt for each pair that disagrees.
    pub fn account(&self) -> Vec<Finding> {
        let labels: Vec<_> = self.followed.iter().map(String::as_str).collect();
        let note =
            (!labels.is_empty()).then(|| Finding::new(ANSWERED, format!("read as answered: {}", labels.join("; "))));
        let disagreement = |[one, other]: &[String; 2]| {
            Finding::new(
                ANSWERS_DISAGREE,
                format!("two answers disagree, so neither was used: \"{one}\" and \"{other}\""),
            )
            .with_cure("keep only the file of answers that you mean")
        };
        self.disagreements.iter().map(disagreement).chain(note).collect()
    }

    fn proposals(&self, decision: &Decision) -> Vec<Proposal> {
        let mut kinds = BTreeMap::<_, Vec<_>>::new();
        decision.cases.iter().for_each(|case| kinds.entry(case.words.as_str()).or_default().push(case));
        let answer = |cases: &[&Case], [name, label]: [&str; 2]| {
            let mut about: Vec<_> = cases.iter().map(|case| case.subject.clone()).collect();
            about.dedup();
            self.answer_for(decision.rule, about, name, &label.replace("{}", &words(cases)))
        };
        let all: Vec<_> = decision.cases.iter().collect();
        let (taken, others): (Vec<_>, Vec<_>) = decision.readings.iter().partition(|[name, _]| *name == decision.taken);
        let for_all = taken.iter().chain(&others).map(|reading| vec![answer(&all, *reading)]);
        let mut answers: Vec<_> = for_all.collect();
        for (kind, cases) in kinds.iter().filter(|_| (2..=MOST_KINDS).contains(&kinds.len())) {
            let rest: Vec<_> = all.iter().copied().filter(|case| case.words != *kind).collect();
            answers.extend(others.iter().map(|reading| vec![answer(cases, *reading), answer(&rest, taken[0])]));
        }
        let proposal = |(index, answers): (usize, Vec<Answer>)| Proposal {
            label: answers[0].label.clone() + if answers.len() > 1 { ", and change nothing else" } else { "" },
            answers: answers.into_iter().collect(),
            is_taken: index == 0,
        };
        answers.into_iter().enumerate().map(proposal).collect()
    }
}

impl Decision {
    fn finding(&self) -> Finding {
        let first = &self.cases[0];
        let mut message = self.done.replace("{}", &first.words) + &first.whereabouts;
        if self.cases.len() > 1 {
            message += &format!(", and {} more like it", self.cases.len() - 1);
        }
        if !self.because.is_empty() {
            message += &format!(", since {}", self.because);
        }
        let finding =
            Finding::new(self.code, message).with_places(self.cases.iter().flat_map(|case| case.places.clone()));
        match &first.setting {
            Some(setting) => finding.with_setting(setting),
            None => finding,
        }
    }
}

fn words(cases: &[&Case]) -> String {
    match cases {
        [only] => only.words.clone(),
        [first, second] if first.words != second.words => format!("{} and {}", first.words, second.words),
        _ => format!("{} and {} more like it", cases[0].words, cases.len() - 1),
    }
}
