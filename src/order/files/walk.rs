//! Goes through folders and zips.

use std::collections::{HashMap, HashSet};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use tempfile::TempDir;

use super::archive::{self, UnpackError, ZipLimits};
use super::boundary::OUTSIDE;
use super::copies::{Unpacked, drop_zipped_copies};
use super::file::{InputFile, Origin, UNREADABLE, identity, readable};
use super::junk::{is_junk, is_unfinished, may_be_missed};
use super::place::folder_of;
use super::results::{self, EarlierResult};
use crate::finding::{Code, Finding};
use crate::formats::FileKind;
use crate::order::answer_files::holds_answers;
use crate::order::error::OrderError;
use crate::settings::Sources;

const NOT_A_FILE: Code = Code::error("not-a-plain-file");
const TOO_MANY_FILES: Code = Code::error("too-many-files");
const GIVEN_TWICE: Code = Code::note("given-twice");
const EARLIER_RESULT: Code = Code::note("result-skipped");
const UNFINISHED: Code = Code::doubt("unfinished-file");
const HIDDEN: Code = Code::doubt("hidden-file");
const EMPTY_ZIP: Code = Code::doubt("zip-empty");

/// Files and folders in one job. Past this, somebody has named the wrong folder.
const MOST_ENTRIES: usize = 50_000;
const MOST_FOLDER_DEPTH: usize = 32;
/// A zip of zips is real; a deeper one is a mistake or a bomb.
const MOST_ZIP_DEPTH: usize = 2;

/// Where an order's files are looked for.
#[derive(Clone, Copy, Debug)]
pub struct Intake<'a> {
    /// Drawings, parts lists, folders, zips and job files.
    pub paths: &'a [PathBuf],
    /// The result folder, whose files are no inputs.
    pub output: &'a Path,
    pub sources: &'a Sources,
    /// For inputs that are not trusted: only plain files below this folder are read, and no link is followed.
    pub root: Option<&'a Path>,
    pub zip: ZipLimits,
}

/// The files of a job. Those from zips exist for as long as this does.
#[derive(Debug)]
pub struct Inputs {
    /// In the order given, and by name within a folder. Without the job files.
    pub files: Vec<InputFile>,
    pub job_files: Vec<InputFile>,
    /// What starts the names of the files of each result that came back as an order.
    pub results: Vec<String>,
    /// They are not among `files`, whatever they are called.
    pub answer_files: Vec<InputFile>,
    /// For a confined job, the folders that it may read.
    pub roots: Option<Vec<PathBuf>>,
    output: PathBuf,
    config: Option<PathBuf>,
    seen: HashSet<PathBuf>,
    zip_room: ZipLimits,
    scratch: Vec<TempDir>,
    zips: Vec<Unpacked>,
    raw_names: HashMap<PathBuf, Vec<u8>>,
}

#[derive(Clone, Copy, Default)]
struct Depth {
    folders: usize,
    zips: usize,
}

impl Inputs {
    pub fn gather(intake: Intake, findings: &mut Vec<Finding>) -> Result<Self, OrderError> {
        let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| identity(path));
        let mut inputs = Self {
            files: Vec::new(),
            job_files: Vec::new(),
            results: Vec::new(),
            answer_files: Vec::new(),
            roots: intake.root.map(|root| vec![real(root)]),
            output: real(intake.output),
            config: intake.sources.config.as_deref().map(identity),
            seen: HashSet::new(),
            zip_room: intake.zip,
            scratch: Vec::new(),
            zips: Vec::new(),
            raw_names: HashMap::new(),
        };
        let paths: Vec<_> = intake.paths.iter().map(|given| identity(given)).collect();
        let names: HashSet<_> = paths.iter().map(|path| path.file_name()).collect();
        for (given, path) in intake.paths.iter().zip(&paths) {
            // Short names, unless they would not tell the inputs apart.
            let name = path.file_name().filter(|_| names.len() == paths.len()).unwrap_or(given.as_os_str());
            let name = readable(name).replace(MAIN_SEPARATOR, "/");
            let prefix = if paths.len() == 1 { String::new() } else { format!("{name}/") };
            if inputs.roots.as_ref().is_some_and(|roots| !path.starts_with(&roots[0])) {
                findings.push(Finding::new(NOT_A_FILE, OUTSIDE).in_file(name));
            } else {
                inputs.visit(path, &name, &prefix, Depth::default(), findings)?;
            }
        }
        inputs.settle(findings);
        Ok(inputs)
    }

    /// Adds the files beside a job file that was given by itself.
    pub fn add_job_folder(&mut self, file: &InputFile, findings: &mut Vec<Finding>) -> Result<(), OrderError> {
        let folder = file.path.parent().filter(|folder| file.origin == Origin::Named && !self.seen.contains(*folder));
        let Some(folder) = folder else { return Ok(()) };
        self.visit_folder(folder, folder_of(&file.name), Depth::default(), findings)?;
        self.settle(findings);
        Ok(())
    }

    /// Leaves out what came both zipped and unpacked, and then takes the answers and the job files from the rest.
    fn settle(&mut self, findings: &mut Vec<Finding>) {
        drop_zipped_copies(&mut self.files, &std::mem::take(&mut self.zips), findings);
        self.answer_files.extend(self.files.extract_if(.., |file| holds_answers(&file.path)));
        self.job_files.extend(self.files.extract_if(.., |file| file.is_job_file()));
    }

    /// `prefix` goes before the names of what is inside a folder or a zip.
    fn visit(
        &mut self,
        path: &Path,
        name: &str,
        prefix: &str,
        depth: Depth,
        findings: &mut Vec<Finding>,
    ) -> Result<(), OrderError> {
        let origin = if depth.folders == 0 { Origin::Named } else { Origin::Found };
        let mut file = InputFile::new(path.into(), name.into(), origin);
        file.raw_name = self.raw_names.remove(path).or(file.raw_name);
        let own = readable(path.file_name().unwrap_or_default());
        if is_unfinished(&own) {
            let message = "has not arrived whole, so a drawing or a list may be missing";
            findings.push(file.finding(UNFINISHED, message).with_cure("send the order again when it has"));
            return Ok(());
        } else if origin == Origin::Found && is_junk(&own) {
            findings.push(
                file.finding(HIDDEN, "is a hidden file, and was not used").with_cure("take the dot off its name"),
            );
            return Ok(());
        }
        if self.roots.is_some() && path.is_symlink() {
            findings.push(file.finding(NOT_A_FILE, "is a link, and links are not followed").with_cure("send the file"));
            return Ok(());
        }
        let unreadable = |error| findings.push(file.finding(UNREADABLE, format!("cannot be read: {error}")));
        let Ok(metadata) = path.metadata().map_err(unreadable) else { return Ok(()) };
        let real = if metadata.is_dir() { path.canonicalize().unwrap_or(path.into()) } else { path.into() };
        if !self.seen.insert(real.clone()) {
            if !file.is_job_file() && self.job_files.iter().all(|job_file| job_file.path != real) {
                findings.push(file.finding(GIVEN_TWICE, "was given twice, and counts once"));
            }
        } else if self.seen.len() > MOST_ENTRIES {
            let message = format!("the job has more than {MOST_ENTRIES} files");
            return Err(Finding::new(TOO_MANY_FILES, message).with_cure("split it").into());
        } else if metadata.is_dir() {
            self.visit_folder(&real, prefix, depth, findings)?;
        } else if !metadata.is_file() {
            findings.push(file.finding(NOT_A_FILE, "is a pipe or a device, not a file"));
        } else if file.kind() == FileKind::Zip {
            self.visit_zip(&file, prefix, depth, findings)?;
        } else if file.is_job_file() || self.config.as_deref() != Some(path) {
            self.files.push(file);
        }
        Ok(())
    }

    fn visit_folder(
        &mut self,
        folder: &Path,
        prefix: &str,
        depth: Depth,
        findings: &mut Vec<Finding>,
    ) -> Result<(), OrderError> {
        let name = prefix
            .strip_suffix('/')
            .map_or_else(|| folder.file_name().unwrap_or_default().to_string_lossy(), Into::into);
        let is_output = folder == self.output;
        let earlier = EarlierResult::in_folder(folder);
        let is_order = !is_output && !prefix.is_empty() && earlier.as_ref().is_some_and(|earlier| earlier.has_order);
        if is_order || folder.join(results::ORDER_MARK).is_file() {
            self.results.push(prefix.into());
        }
        let finding = |code, message: &str| Finding::new(code, message).in_file(&*name);
        if earlier.is_some() && !is_output && !is_order {
            findings.push(finding(EARLIER_RESULT, "holds the result of an earlier job, which was not nested again"));
        }
        if depth.folders > 0 && (is_output || earlier.is_some()) && !is_order {
            return Ok(());
        }
        if depth.folders >= MOST_FOLDER_DEPTH {
            let message = format!("lies more than {MOST_FOLDER_DEPTH} folders deep");
            findings.push(finding(TOO_MANY_FILES, &message).with_cure("move its files up"));
            return Ok(());
        }
        let unreadable = |error| findings.push(finding(UNREADABLE, &format!("cannot be read: {error}")));
        let entries = list(folder).map_err(unreadable).unwrap_or_default();
        for (entry, path) in entries {
            let is_result = earlier.as_ref().is_some_and(|earlier| earlier.wrote(&entry, &path))
                || (is_output && results::FOLDERS.contains(&entry.as_str()))
                || results::is_own_illustration(&path);
            if !is_result {
                let name = format!("{prefix}{entry}");
                // The files of a result's order are called as they were in its own job.
                let inner = if is_order && entry == results::INPUT { prefix.into() } else { format!("{name}/") };
                self.visit(&path, &name, &inner, Depth { folders: depth.folders + 1, ..depth }, findings)?;
            }
        }
        Ok(())
    }

    fn visit_zip(
        &mut self,
        zip: &InputFile,
        prefix: &str,
        depth: Depth,
        findings: &mut Vec<Finding>,
    ) -> Result<(), OrderError> {
        if depth.zips >= MOST_ZIP_DEPTH {
            findings.push(zip.finding(archive::TOO_LARGE, "is a zip inside a zip inside a zip").with_cure("unpack it"));
            return Ok(());
        }
        let cannot_write = |source| OrderError::Write { path: std::env::temp_dir(), source };
        let scratch = tempfile::Builder::new().prefix("nestd-zip-").tempdir().map_err(cannot_write)?;
        let mut folder = scratch.path().canonicalize().map_err(cannot_write)?;
        match archive::unpack(zip, &folder, &mut self.zip_room, findings) {
            Ok(raw_names) => self.raw_names.extend(raw_names),
            Err(UnpackError::Write(source)) => return Err(cannot_write(source)),
            Err(UnpackError::Refused(refusal)) => {
                findings.push(refusal);
                return Ok(());
            }
        }
        self.roots.iter_mut().for_each(|roots| roots.push(folder.clone()));
        self.scratch.push(scratch);
        self.zips.push(Unpacked { zip: zip.clone(), folder: folder.clone() });
        // Zipping a folder wraps its files in that folder.
        match list(&folder).as_deref() {
            Ok([(_, only)]) if only.is_dir() => folder.clone_from(only),
            Ok([]) => findings.push(zip.finding(EMPTY_ZIP, "holds no files").with_cure("pack it again, or remove it")),
            _ => {}
        }
        self.visit_folder(&folder, prefix, Depth { zips: depth.zips + 1, ..depth }, findings)
    }
}

/// By name, and without the junk that nobody need hear of.
pub(super) fn list(folder: &Path) -> std::io::Result<Vec<(String, PathBuf)>> {
    let mut entries = Vec::new();
    for entry in folder.read_dir()? {
        let entry = entry?;
        let name = readable(&entry.file_name());
        if !is_junk(&name) || may_be_missed(&name) {
            entries.push((name, entry.path()));
        }
    }
    entries.sort();
    Ok(entries)
}
