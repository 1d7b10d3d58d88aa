//! Writes the page: one file that needs no server and names nothing outside itself.

use std::io::{self, Write};

use serde::Serialize;

use super::section::{Review, Section};
use crate::decision::{Answer, Answers, ContentKind};
use crate::finding::{Choice, Finding, Level};
use crate::formats::output::SIGNATURE;
use crate::html::{escape, json_in_script};

/// They share one scope, and the last starts the page.
const SCRIPTS: [&str; 10] = [
    include_str!("script/elements.js"),
    include_str!("script/answers.js"),
    include_str!("script/picture.js"),
    include_str!("script/viewer.js"),
    include_str!("script/question.js"),
    include_str!("script/roles.js"),
    include_str!("script/scale.js"),
    include_str!("script/drawing.js"),
    include_str!("script/list.js"),
    include_str!("script/page.js"),
];

/// What the page is about.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Heading<'a> {
    pub job: &'a str,
    /// What a hot folder knows the job by.
    pub id: Option<&'a str>,
}

#[derive(Serialize)]
pub(super) struct ChoiceEntry<'a> {
    pub label: &'a str,
    pub chosen: bool,
    pub answers: Vec<Answer>,
}

/// An error or a doubt that no section asks about.
#[derive(Serialize)]
struct OtherFinding<'a> {
    file: &'a str,
    level: Level,
    message: &'a str,
    cure: Option<&'a str>,
    choices: Vec<ChoiceEntry<'a>>,
}

#[derive(Serialize)]
struct SectionHead<'a> {
    file: &'a str,
    /// The key of an `[[answer]]` table that names the content, and its value.
    content: [String; 2],
    answers: Vec<Answer>,
    asked: usize,
}

/// `findings` are all of the job's.
pub fn write_page(review: &Review, heading: Heading, findings: &[Finding], out: &mut dyn Write) -> io::Result<()> {
    let sections = review.sections();
    writeln!(out, "<!DOCTYPE html>\n<!-- {SIGNATURE} -->")?;
    let head =
        include_str!("head.html").replace("/* style */", concat!(include_str!("style.css"), include_str!("list.css")));
    writeln!(out, "{}", head.replace("<!-- title -->", &escape(heading.job)))?;
    let is_asked = |finding: &Finding| {
        let mut asked =
            sections.iter().filter(|section| section.file == finding.file()).flat_map(|section| &section.asked);
        asked.any(|own| (own.code(), own.message()) == (finding.code(), finding.message()))
    };
    let others = findings.iter().filter(|finding| finding.level() != Level::Note && !is_asked(finding));
    let job = serde_json::json!({ "heading": heading, "sign": Answers::SIGN, "findings": Vec::from_iter(others.map(other_finding)) });
    write_data("job", &job.to_string(), out)?;
    for section in &sections {
        write_data("head", &serde_json::to_string(&section_head(section))?, out)?;
        write_data("section", &section.json, out)?;
    }
    writeln!(out, "<script>\n\"use strict\";\n{}</script>\n</body>\n</html>", SCRIPTS.concat())
}

fn write_data(class: &str, json: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, r#"<script type="application/json" class="{class}">{}</script>"#, json_in_script(json))
}

fn section_head(section: &Section) -> SectionHead<'_> {
    let content = section.ledger.content();
    let key = if content.kind == ContentKind::Drawing { "drawing" } else { "list" };
    SectionHead {
        file: &section.file,
        content: [key.into(), content.to_string()],
        answers: section.ledger.answers().into_iter().collect(),
        asked: section.asked.len(),
    }
}

fn other_finding<'a>(finding: &'a Finding) -> OtherFinding<'a> {
    let choice = |choice: &'a Choice| ChoiceEntry {
        label: &choice.label,
        chosen: choice.chosen,
        answers: Answers::parse(&choice.answer).unwrap_or_default().into_iter().collect(),
    };
    OtherFinding {
        file: finding.file(),
        level: finding.level(),
        message: finding.message(),
        cure: finding.cure().filter(|_| finding.setting().is_none()),
        choices: finding.choices().iter().map(choice).collect(),
    }
}
