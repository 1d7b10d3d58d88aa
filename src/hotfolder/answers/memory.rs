//! `answers/`: a file for each drawing or kind of list that has been answered. Its name ends in the content's id.

use std::collections::HashMap;
use std::ffi::OsString;
use std::io;
use std::path::Path;

use super::dropped;
use crate::decision::{Answers, ContentId, ContentKind};
use crate::finding::Finding;
use crate::formats::FileKind;
use crate::hotfolder::folder::Folder;
use crate::hotfolder::names;
use crate::hotfolder::share::ANSWERS;
use crate::order::stored_name;

pub struct Memory {
    folder: Folder,
    /// By the digits in their names. There may be thousands, so each is read only when its drawing turns up.
    files: HashMap<String, Vec<OsString>>,
    /// Files that people have renamed, or have saved here straight from the browser.
    others: Vec<OsString>,
}

impl Memory {
    pub fn open(folder: Folder) -> io::Result<Self> {
        let (mut files, mut others) = (HashMap::<_, Vec<_>>::new(), Vec::new());
        for name in folder.names_where(|name| !names::is_junk(name))? {
            let stem = Path::new(&name).file_stem().unwrap_or_default().to_string_lossy();
            let digits = stem.rsplit(' ').next().and_then(|digits| ContentId::parse(ContentKind::Drawing, digits));
            match digits.filter(|_| FileKind::of(&name) == FileKind::Settings) {
                Some(digits) => files.entry(digits.to_string()).or_default().push(name),
                None => others.push(name),
            }
        }
        Ok(Self { folder, files, others })
    }

    /// What the files with other names hold. A damaged one is about no drawing, so it stops no job.
    pub fn read_others(&self) -> Answers {
        let files = self.others.iter().filter(|name| dropped::is_answer_file(&self.folder, name));
        files.filter_map(|name| dropped::read(&self.folder, name).ok()).flatten().collect()
    }

    pub fn recall(&self, content: ContentId) -> Result<Answers, Finding> {
        let mut answers = Vec::new();
        // Whoever deletes a file while the job runs means to forget it.
        for name in self.files_of(content).iter().filter(|name| self.folder.has(name).unwrap_or(true)) {
            let damaged = |fault: Finding| {
                fault
                    .reworded(|fault| format!("has answers in {ANSWERS}/{}, but {fault}", name.display()))
                    .on_line(None)
                    .with_cure("delete that file, and drop the job again")
            };
            answers.extend(dropped::read(&self.folder, name).map_err(damaged)?.about(content));
        }
        Ok(answers.into_iter().collect())
    }

    /// Each takes the place of an earlier answer to its question. It can be run again, wherever it was cut off.
    pub fn remember(&self, answers: &Answers) -> io::Result<()> {
        for content in answers.contents() {
            let (mut known, mut sound) = (Vec::new(), Vec::new());
            for name in self.files_of(content) {
                if let Ok(stored) = dropped::read(&self.folder, name) {
                    known.extend(stored);
                    sound.push(name);
                } else if self.folder.has(name)? {
                    // Somebody may want to mend it. Under its own name it would go on refusing the drawing.
                    let aside = names::free_in(&self.folder, &format!("{}.set-aside", names::of_folder(name)))?;
                    self.folder.rename(name, &self.folder, aside)?;
                }
            }
            let new = answers.about(content);
            let own_name = stored_name(content, new.iter().next().map_or("", |answer| &answer.name));
            let name = sound.first().and_then(|name| name.to_str()).unwrap_or(&own_name);
            let all = Answers::from_iter(known).replaced_by(new);
            let text = format!("{}. Delete this file, and nestd forgets them.\n\n{}", Answers::SIGN, all.to_toml());
            self.folder.store_shared(name, text.as_bytes())?;
            sound.iter().filter(|other| **other != name).try_for_each(|other| self.folder.unlink(other))?;
        }
        Ok(())
    }

    fn files_of(&self, content: ContentId) -> &[OsString] {
        self.files.get(&content.to_string()).map_or(&[], Vec::as_slice)
    }
}
