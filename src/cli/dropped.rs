//! `nestd FILE...`, which is what a file manager runs when files are dropped on the program.

use std::error::Error;
use std::ffi::OsString;
use std::io::{self, ErrorKind, IsTerminal};
use std::path::{Path, PathBuf};

use super::terminal;
use crate::job::{JobError, names};

/// Whether the arguments name files and no command. Flags may come first, as they do from a shortcut.
/// A mistyped command is no file, so it still gets advice.
pub fn is_drop(arguments: &[OsString], program: &clap::Command) -> bool {
    let given = arguments.get(1..).unwrap_or_default();
    let (Some(first), Some(last)) = (given.first(), given.last()) else { return false };
    let is_command = |word: &OsString| word == "help" || program.find_subcommand(word).is_some();
    let is_flag = |word: &OsString| word.as_encoded_bytes().starts_with(b"-");
    let is_file = |word: &OsString| {
        let path = Path::new(word);
        path.exists() || path.extension().is_some() || path.components().count() > 1
    };
    if is_flag(first) { is_file(last) && !given.iter().any(is_command) } else { is_file(first) && !is_command(first) }
}

/// Makes an empty folder beside `input`. Nobody chose the place, so not even an earlier result is replaced.
pub fn new_folder_beside(input: &Path, job: &str) -> Result<PathBuf, Box<dyn Error>> {
    // "." and ".." have no name, and their text does not tell where they lie.
    let named = if input.file_name().is_some() { Ok(input.into()) } else { input.canonicalize() };
    let named = named.and_then(|named| named.symlink_metadata().map(|_| named));
    let named = named.map_err(|error| format!("{}: cannot be read: {error}", input.display()))?;
    let stem = format!("{}-nested", names::stem(job));
    let mut folder = named.with_file_name(&stem);
    for attempt in 2.. {
        match std::fs::create_dir(&folder) {
            Ok(()) => break,
            Err(error) if error.kind() == ErrorKind::AlreadyExists => folder.set_file_name(format!("{stem}-{attempt}")),
            Err(source) => return Err(JobError::Write { path: folder, source }.into()),
        }
    }
    Ok(folder)
}

/// Explorer closes the window that it opened for a drop or a double click as soon as the program ends.
pub fn keep_window_open(arguments: &[OsString], program: &clap::Command) {
    // Explorer gives whole paths, which people seldom type.
    let has_whole_path = arguments.last().is_some_and(|last| Path::new(last).is_absolute());
    let is_from_explorer = arguments.len() < 2 || (has_whole_path && is_drop(arguments, program));
    if is_from_explorer && io::stdin().is_terminal() && io::stdout().is_terminal() {
        let _ = terminal::print("Press Enter to close this window.\n");
        let _ = io::stdin().read_line(&mut String::new());
    }
}
