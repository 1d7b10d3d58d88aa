//! Doubts and refusals, their choices, and what an answer changes.

mod browser;
mod choices;
#[expect(dead_code, reason = "each test target uses a part of it")]
#[path = "../common/mod.rs"]
mod common;
mod cures;
mod drawings;
mod files;
mod labels;
mod list_page;
mod page;
mod properties;
mod strict;

use common::Shop;
use serde_json::Value;

/// What `inspect --json` printed.
#[derive(Debug)]
struct Seen(Value);

impl Shop {
    /// Inspects a drawing with these answers, whether or not it is refused.
    fn seen(&self, file: &str, answers: &[&str]) -> Seen {
        self.put("given.toml", answers.join("\n"));
        Seen(serde_json::from_str(&self.run(&format!("inspect --json {file} --answers given.toml")).stdout).unwrap())
    }

    fn reported(&self) -> Seen {
        Seen(self.report())
    }
}

impl Seen {
    /// The errors and the doubts.
    fn questions(&self) -> Vec<&Value> {
        self.0["warnings"].as_array().unwrap().iter().filter(|finding| finding["level"] != "note").collect()
    }

    fn codes(&self) -> Vec<&str> {
        self.questions().iter().map(|finding| finding["code"].as_str().unwrap()).collect()
    }

    fn choices(&self, code: &str) -> &[Value] {
        let finding = self.questions().into_iter().find(|finding| finding["code"] == code);
        finding.unwrap_or_else(|| panic!("no {code} in {self:#?}"))["choices"].as_array().map_or(&[], Vec::as_slice)
    }

    /// The answer of the choice whose label starts like this.
    #[track_caller]
    fn answer(&self, code: &str, label: &str) -> &str {
        let choice = self.choices(code).iter().find(|choice| choice["label"].as_str().unwrap().starts_with(label));
        choice.unwrap_or_else(|| panic!("no {label:?} in {:#?}", self.choices(code)))["answer"].as_str().unwrap()
    }

    /// Each copy as "100x50 2h 1s": its size, holes and slits. They are sorted.
    fn parts(&self) -> Vec<String> {
        let copies = |part: &Value| {
            let [width, height] = [0, 1].map(|side| (part["size"][side].as_f64().unwrap() * 10.0).round() / 10.0);
            let words = format!("{width}x{height} {}h {}s", part["holes"], part["slits"]);
            vec![words; part["quantity"].as_u64().unwrap() as usize]
        };
        let mut parts: Vec<_> = self.0["parts"].as_array().unwrap().iter().flat_map(copies).collect();
        parts.sort();
        parts
    }
}
