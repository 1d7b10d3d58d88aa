//! The answers that a job follows: those that come with it, and those in the files and folders that it is given.

use std::collections::{BTreeSet, HashMap};
use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use itertools::Itertools;

use crate::decision::{Answers, BAD_ANSWERS, ContentId, ContentKind, Ledger};
use crate::finding::Finding;
use crate::formats::limits::FILE_BYTES;
use crate::formats::{FileKind, text};

/// Answers about every line of the largest drawing stay below this.
const MOST_BYTES: u64 = 50_000_000;
/// How much of a file's start is searched for an answer.
const HEAD_BYTES: u64 = 4096;
/// In letters. The rest of a file's 255 bytes is for the id.
const LONGEST_NAME: usize = 50;

/// What a hot folder remembers. All other answers win over it.
pub trait AnswerMemory: std::fmt::Debug + Send + Sync {
    /// Is asked about each drawing and kind of list in the job.
    fn recall(&self, content: ContentId) -> Result<Answers, Finding>;
    /// Hears of each file of answers that came with the job, and says whether it still counts.
    fn admit(&self, own: &Answers) -> bool;
}

/// The answers that hold for one folder of a job.
#[derive(Clone, Debug, Default)]
pub struct AnswerFiles {
    job: Arc<JobAnswers>,
    /// What starts the names of the folder's files.
    folder: String,
    /// Those that came in this folder, and then in each round it. They win over all others, and the later of them over
    /// the earlier: the answers to a whole drop were given after those that its orders brought along.
    own: Vec<Arc<OwnAnswers>>,
}

#[derive(Debug)]
struct OwnAnswers {
    folder: String,
    answers: Answers,
}

/// What all folders of a job have in common.
#[derive(Debug, Default)]
struct JobAnswers {
    memory: Option<Arc<dyn AnswerMemory>>,
    given: Answers,
    /// Files in folders that are [named after their content](stored_name), by its digits. A share may hold thousands,
    /// so each is read only when its drawing turns up.
    stored: HashMap<String, Vec<PathBuf>>,
    /// What each file that was not in a folder of answers is called, and holds. Each must be about something in the job.
    expected: Mutex<Vec<(String, Answers)>>,
    asked: Mutex<BTreeSet<ContentId>>,
}

impl AnswerFiles {
    /// `given` are files and folders.
    pub fn open(given: &[PathBuf], memory: Option<Arc<dyn AnswerMemory>>) -> Result<Self, Finding> {
        let mut job = JobAnswers { memory, ..JobAnswers::default() };
        let mut loose = Vec::new();
        for path in given {
            if path.is_dir() {
                loose.extend(job.open_folder(path)?);
            } else {
                let name = path.display().to_string();
                loose.extend(job.expect(&name, read_answers(path, &name)?));
            }
        }
        job.given = loose.into_iter().collect();
        Ok(Self { job: Arc::new(job), ..Self::default() })
    }

    /// The answers for a folder within this one. `own` are the paths and names of the files that came in it.
    pub fn within<'a>(
        &self,
        folder: &str,
        own: impl IntoIterator<Item = (&'a Path, &'a str)>,
    ) -> Result<Self, Finding> {
        let mut admitted = Vec::new();
        for (path, name) in own {
            let answers = read_answers(path, name)?;
            if self.job.memory.as_ref().is_none_or(|memory| memory.admit(&answers)) {
                admitted.extend(self.job.expect(name, answers));
            }
        }
        let own = OwnAnswers { folder: folder.into(), answers: admitted.into_iter().collect() };
        let own = Some(Arc::new(own)).filter(|own| !own.answers.is_empty()).into_iter().chain(self.own.clone());
        Ok(Self { job: Arc::clone(&self.job), folder: folder.into(), own: own.collect() })
    }

    /// The innermost folder that brought answers. Folders for which it is the same read a drawing in the same way.
    pub fn answered_within(&self) -> &str {
        self.own.first().map_or("", |own| &own.folder)
    }

    /// The ledger for one drawing or kind of list, which findings call `name`.
    pub fn ledger(&self, content: ContentId, name: &str) -> Result<Ledger, Finding> {
        self.job.asked.lock().unwrap_or_else(PoisonError::into_inner).insert(content);
        let recalled = self.job.memory.as_ref().map(|memory| memory.recall(content)).transpose();
        let mut stored = Vec::from_iter(recalled.map_err(|fault| fault.in_file(name))?.into_iter().flatten());
        for path in self.job.stored.get(&content.to_string()).into_iter().flatten() {
            let own_name = path.file_name().unwrap_or_default().to_string_lossy();
            let damaged = |fault: Finding| {
                Finding::new(BAD_ANSWERS, format!("its stored answers cannot be used: {own_name}: {}", fault.message()))
                    .with_cure("delete that file, and answer again")
                    .in_file(name)
            };
            // Whoever deletes the file while the job runs means to forget it.
            if path.exists() {
                stored.extend(read_answers(path, name).map_err(damaged)?);
            }
        }
        let answers: Answers = stored.into_iter().chain(self.job.given.about(content)).collect();
        let answers = self.own.iter().fold(answers, |answers, own| answers.replaced_by(own.answers.about(content)));
        Ok(Ledger::new(content, name, &answers).within(&self.folder))
    }

    /// The ledger for the drawing at `path`.
    pub fn drawing_ledger(&self, path: &Path, name: &str) -> Result<Ledger, Finding> {
        self.ledger(drawing_content(path), name)
    }

    /// An error for each file of answers that is about nothing that a ledger was made for.
    pub fn unmatched(&self) -> Vec<Finding> {
        let asked = self.job.asked.lock().unwrap_or_else(PoisonError::into_inner);
        let refusal = |(file, answers): &(String, Answers)| {
            let names: BTreeSet<_> =
                answers.iter().map(|answer| answer.name.as_str()).filter(|name| !name.is_empty()).collect();
            let names = if names.is_empty() { "a file".into() } else { names.into_iter().take(3).join(", ") };
            Finding::new(BAD_ANSWERS, format!("the answers are about {names}, which is not in the job or has changed"))
                .with_cure("take this file of answers away, and answer afresh in review.html")
                .in_file(file)
        };
        let expected = self.job.expected.lock().unwrap_or_else(PoisonError::into_inner);
        let unmatched =
            expected.iter().filter(|(_, answers)| !answers.is_empty() && answers.contents().is_disjoint(&asked));
        unmatched.map(refusal).collect()
    }
}

impl JobAnswers {
    fn expect(&self, name: &str, answers: Answers) -> Answers {
        self.expected.lock().unwrap_or_else(PoisonError::into_inner).push((name.into(), answers.clone()));
        answers
    }

    /// Gives the answers of the files whose names do not say what they are about.
    fn open_folder(&mut self, folder: &Path) -> Result<Answers, Finding> {
        let entries = folder.read_dir().map_err(|error| unreadable(&error).in_file(folder.display().to_string()))?;
        let mut answers = Vec::new();
        // A link in a shared folder could lead anywhere.
        for entry in entries.flatten().filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_file())) {
            let path = entry.path();
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let digits = stem.rsplit(' ').next().and_then(|digits| ContentId::parse(ContentKind::Drawing, digits));
            match digits {
                _ if stem.starts_with('.') => {}
                Some(digits) if FileKind::of(&path) == FileKind::Settings => {
                    self.stored.entry(digits.to_string()).or_default().push(path);
                }
                _ if holds_answers(&path) => answers.extend(read_answers(&path, &path.display().to_string())?),
                _ => {}
            }
        }
        Ok(answers.into_iter().collect())
    }
}

/// What answers know the drawing at `path` by.
pub fn drawing_content(path: &Path) -> ContentId {
    let is_within_limit = path.metadata().is_ok_and(|metadata| metadata.len() <= FILE_BYTES.most as u64);
    // A drawing that cannot be read is refused when its curves are read, whatever is answered.
    let bytes = if is_within_limit { read(path, FILE_BYTES.most as u64).unwrap_or_default() } else { Vec::new() };
    ContentId::of_drawing(&bytes)
}

/// The name of the file that holds the answers about one drawing or kind of list, in a folder of answers.
pub fn stored_name(content: ContentId, file_name: &str) -> String {
    let own = file_name.rsplit(['/', '\\']).next().unwrap_or_default().trim_start_matches(['.', ' ']);
    let is_safe = |letter: char| letter.is_alphanumeric() || " ._-".contains(letter);
    let safe: String =
        own.chars().map(|letter| if is_safe(letter) { letter } else { '_' }).take(LONGEST_NAME).collect();
    format!("{safe} {content}.toml").trim_start().into()
}

/// Whether a plain file is meant as answers. Browsers number a download, and some add `.txt` or take the ending off.
pub fn holds_answers(path: &Path) -> bool {
    is_meant_as_answers(path.file_name().unwrap_or_default(), || read(path, HEAD_BYTES).unwrap_or_default())
}

/// The same by a file's name, and if need be by its first bytes.
pub fn is_meant_as_answers(name: &OsStr, head: impl FnOnce() -> Vec<u8>) -> bool {
    let kind = FileKind::of(name);
    let name = name.to_string_lossy().to_lowercase();
    matches!(kind, FileKind::Settings | FileKind::PlainText | FileKind::Unknown)
        && ((name.contains("answers") && name.contains(".toml")) || Answers::are_in(&text::decode(&head())))
}

/// `name` is what a refusal calls the file.
pub fn read_answers(path: &Path, name: &str) -> Result<Answers, Finding> {
    let bytes = read(path, MOST_BYTES + 1).map_err(|error| unreadable(&error).in_file(name))?;
    if bytes.len() as u64 > MOST_BYTES {
        let message = format!("the answers have more than {MOST_BYTES} bytes, which is the limit");
        return Err(Finding::new(BAD_ANSWERS, message).with_cure("answer fewer drawings at a time").in_file(name));
    }
    Answers::parse(&text::decode(&bytes)).map_err(|refusal| refusal.in_file(name))
}

fn read(path: &Path, most: u64) -> io::Result<Vec<u8>> {
    // Opening a pipe would wait for ever.
    if !path.metadata()?.is_file() {
        return Err(io::Error::other("it is not a plain file"));
    }
    let mut bytes = Vec::new();
    File::open(path)?.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn unreadable(error: &io::Error) -> Finding {
    Finding::new(BAD_ANSWERS, format!("the answers cannot be read: {error}"))
}
