//! Files of answers on the share, under whatever name a browser has given them.

use std::collections::HashSet;
use std::ffi::OsStr;
use std::io::Read;

use crate::decision::{Answer, Answers, BAD_ANSWERS};
use crate::finding::Finding;
use crate::formats::text;
use crate::hotfolder::folder::Folder;
use crate::hotfolder::names;
use crate::hotfolder::result::EarlierAnswer;
use crate::order::is_meant_as_answers;

/// The daemon itself reads these files, so they get less room than a job would give them. This is 100,000 lines.
const MOST_BYTES: u64 = 10_000_000;

/// How much of a file's start is searched for an answer.
const HEAD_BYTES: u64 = 4096;

/// Also true of a damaged one.
pub fn is_answer_file(folder: &Folder, name: &OsStr) -> bool {
    let Ok(file) = folder.file(name) else { return false };
    is_meant_as_answers(name, || {
        let mut head = Vec::new();
        // What cannot be read is no file of answers.
        let _ = file.take(HEAD_BYTES).read_to_end(&mut head);
        head
    })
}

pub fn read(folder: &Folder, name: &OsStr) -> Result<Answers, Finding> {
    let unreadable = |error| {
        Finding::new(BAD_ANSWERS, format!("the answers cannot be read: {error}"))
            .with_cure("drop a copy of the file in one folder with its drawings")
    };
    let answers =
        folder.read(name, MOST_BYTES).map_err(unreadable).and_then(|bytes| Answers::parse(&text::decode(&bytes)));
    answers.map_err(|refusal| refusal.in_file(name.to_string_lossy()))
}

/// When the last of them was saved, as text that sorts by time. Empty if none says.
fn last_saved(answers: &Answers) -> &str {
    answers.iter().map(|answer| answer.saved.as_str()).max().unwrap_or_default()
}

/// What the inbox needs to know of a file of answers. A damaged one says nothing.
pub struct Glance {
    pub last_saved: String,
    names_a_job: bool,
    /// The names of its drawings and lists, in lower case and without their folders.
    files: HashSet<String>,
}

impl Glance {
    /// `None` for any other file.
    pub fn at(folder: &Folder, name: &OsStr) -> Option<Self> {
        let answers = is_answer_file(folder, name).then(|| read(folder, name).unwrap_or_default())?;
        let own_name = |answer: &Answer| answer.name.rsplit('/').next().unwrap_or_default().to_lowercase();
        Some(Self {
            last_saved: last_saved(&answers).into(),
            names_a_job: answers.iter().any(|answer| !answer.job.is_empty()),
            files: answers.iter().map(own_name).collect(),
        })
    }

    /// Whether it belongs with a loose file. Somebody else may have dropped that in the same moment.
    pub fn may_go_with(&self, file: &OsStr) -> bool {
        !self.names_a_job || self.files.contains(&file.to_string_lossy().to_lowercase())
    }
}

/// The answers in a drop that holds nothing else.
pub struct LoneAnswers {
    /// The file that messages name.
    pub file: String,
    pub answers: Result<Answers, Finding>,
}

impl LoneAnswers {
    /// They may lie in a folder, as they do when they come back from `failed/`.
    pub fn in_drop(originals: &Folder) -> Option<Self> {
        let inner = originals.only_folder();
        let folder = inner.as_ref().unwrap_or(originals);
        let earlier = inner.as_ref().and_then(EarlierAnswer::read);
        let is_dropped =
            |name: &OsStr| !names::is_junk(name) && earlier.as_ref().is_none_or(|earlier| !earlier.wrote(name));
        let files = folder.names_where(is_dropped).ok()?;
        let file = files.first().filter(|_| files.iter().all(|name| is_answer_file(folder, name)))?;
        let each: Result<Vec<_>, _> = files.iter().map(|name| read(folder, name)).collect();
        let answers = each.map(|mut each| {
            each.sort_by(|a, b| last_saved(a).cmp(last_saved(b)));
            each.into_iter().fold(Answers::default(), Answers::replaced_by)
        });
        Some(Self { file: file.to_string_lossy().into_owned(), answers })
    }
}
