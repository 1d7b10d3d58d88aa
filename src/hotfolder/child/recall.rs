//! The share's answers as one job sees them. Notes which drawings the job has, and which answers came with it.

use std::collections::BTreeSet;
use std::fmt;
use std::io::{self, ErrorKind};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use crate::decision::{Answers, ContentId};
use crate::finding::Finding;
use crate::hotfolder::answers::memory::Memory;
use crate::hotfolder::folder::Folder;
use crate::hotfolder::share::ANSWERS;
use crate::hotfolder::task::AnswerAccount;
use crate::order::AnswerMemory;

pub struct Recall {
    /// `None` if the share has no such folder.
    memory: Option<Memory>,
    others: Answers,
    /// The ids of files that came with an earlier run of this job. The share has learnt them, and may know better by now.
    learnt: Vec<String>,
    contents: Mutex<BTreeSet<ContentId>>,
    own_files: Mutex<Vec<Answers>>,
}

impl Recall {
    pub fn open(share: &Path, learnt: Vec<String>) -> io::Result<Self> {
        let memory = match Folder::at(share)?.folder(ANSWERS) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            folder => Some(Memory::open(folder?)?),
        };
        let others = memory.as_ref().map(Memory::read_others).unwrap_or_default();
        Ok(Self { memory, others, learnt, contents: Mutex::default(), own_files: Mutex::default() })
    }

    pub fn account(&self) -> AnswerAccount {
        let contents = self.contents.lock().unwrap_or_else(PoisonError::into_inner);
        let own_files = self.own_files.lock().unwrap_or_else(PoisonError::into_inner);
        let matching = own_files.iter().filter(|file| !file.contents().is_disjoint(&contents));
        AnswerAccount {
            contents: contents.iter().map(ContentId::to_string).collect(),
            files: matching.clone().map(file_id).collect(),
            answers: matching
                .flat_map(Answers::iter)
                .filter(|answer| contents.contains(&answer.content))
                .cloned()
                .collect(),
        }
    }
}

impl AnswerMemory for Recall {
    fn recall(&self, content: ContentId) -> Result<Answers, Finding> {
        self.contents.lock().unwrap_or_else(PoisonError::into_inner).insert(content);
        let stored = self.memory.as_ref().map(|memory| memory.recall(content)).transpose()?;
        Ok(self.others.about(content).into_iter().chain(stored.into_iter().flatten()).collect())
    }

    fn admit(&self, own: &Answers) -> bool {
        let is_new = !self.learnt.contains(&file_id(own));
        self.own_files.lock().unwrap_or_else(PoisonError::into_inner).extend(is_new.then(|| own.clone()));
        is_new
    }
}

impl fmt::Debug for Recall {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Recall").finish_non_exhaustive()
    }
}

fn file_id(file: &Answers) -> String {
    ContentId::of_drawing(file.to_toml().as_bytes()).to_string()
}
