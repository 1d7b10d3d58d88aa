//! The section of a parts list: its questions, and its table with what nestd made of each column and row.

use serde::Serialize;

use super::page::ChoiceEntry;
use super::section::Section;
use crate::decision::{ANSWERED, Ledger, Proposal, Question};
use crate::finding::Level;

/// One table of a list, as it was read. Readings are given by the names that answers use.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct ListTable {
    pub columns: Vec<ListColumn>,
    pub rows: Vec<ListTableRow>,
    pub rows_left_out: usize,
    /// That of the bare lengths, if the list has any lengths.
    pub unit: Option<&'static str>,
    /// What a column, the unit and a row can be answered with. A row with a size can also be a rectangle.
    pub meanings: Vec<ListOption>,
    pub units: Vec<ListOption>,
    pub row_readings: Vec<ListOption>,
    pub rectangle: ListOption,
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct ListOption {
    pub reading: String,
    pub label: String,
    /// No two columns can have this meaning.
    pub is_single: bool,
}

#[derive(Clone, Debug, Serialize)]
pub struct ListColumn {
    pub heading: String,
    /// As findings call it.
    pub name: String,
    pub subject: String,
    pub meaning: &'static str,
}

#[derive(Clone, Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct ListTableRow {
    pub number: usize,
    pub cells: Vec<String>,
    /// The rows of a list that was not read have none.
    pub subject: Option<String>,
    /// A row that found no drawing has none.
    pub reading: Option<String>,
    pub has_size: bool,
    /// With its assemblies multiplied in.
    pub quantity: Option<usize>,
}

#[derive(Serialize)]
struct ListEntry<'a> {
    kind: &'static str,
    #[serde(flatten)]
    table: &'a ListTable,
    questions: Vec<QuestionEntry<'a>>,
}

#[derive(Serialize)]
struct QuestionEntry<'a> {
    title: &'a str,
    level: Level,
    message: &'a str,
    cure: Option<&'a str>,
    choices: Vec<ChoiceEntry<'a>>,
}

/// `file` is what the findings call the list. An open question about one of its drawings is shown under that name.
pub fn list_section(table: &ListTable, file: &str, ledger: Ledger, questions: &[Question]) -> Section {
    let own = || questions.iter().filter(|question| question.finding.file() == file || question.finding.is(ANSWERED));
    let entry = ListEntry { kind: "list", table, questions: own().map(question_entry).collect() };
    Section {
        file: file.into(),
        ledger,
        asked: own().map(|question| question.finding.clone()).filter(|finding| !finding.is(ANSWERED)).collect(),
        json: serde_json::to_string(&entry).unwrap_or_default(),
    }
}

fn question_entry(Question { title, finding, proposals }: &Question) -> QuestionEntry<'_> {
    fn choice(proposal: &Proposal) -> ChoiceEntry<'_> {
        ChoiceEntry {
            label: &proposal.label,
            chosen: proposal.is_taken,
            answers: proposal.answers.iter().cloned().collect(),
        }
    }
    QuestionEntry {
        title,
        level: finding.level(),
        message: finding.message(),
        cure: finding.cure().filter(|_| finding.setting().is_none()),
        choices: proposals.iter().map(choice).collect(),
    }
}
