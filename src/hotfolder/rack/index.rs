//! What lies on the rack. Each file is read once, and again when it changes.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::io;
use std::time::{Duration, Instant};

use super::book::Book;
use super::count::{Sighting, Standing, count};
use super::cut::{CutResults, CutScan};
use super::reader::{self, RemnantReader};
use super::table_file::TableFile;
use crate::finding::Finding;
use crate::hotfolder::config::ServiceConfig;
use crate::hotfolder::error::{FaultLog, IoContext};
use crate::hotfolder::folder::Folder;
use crate::hotfolder::names;
use crate::hotfolder::remnant::{REMNANT_UNUSABLE, RackPath, Remnant, shelf_path};
use crate::hotfolder::share::Share;
use crate::hotfolder::task::RemnantReading;
use crate::hotfolder::tree::{self, Stamp};
use crate::order::OffcutId;

/// How long jobs wait for new files on the rack, or a new table of materials, to be read. After that they start without those.
const LONGEST_WAIT: Duration = Duration::from_secs(10);

/// How often a reader's answers are collected. Its end wakes the loop at once.
const READER_POLL: Duration = Duration::from_millis(250);

const MAX_FILES: usize = 5000;

struct RackFile {
    stamp: Stamp,
    sighting: Sighting,
    /// `None` until the rack has been counted with it.
    standing: Option<Standing>,
    /// `None` until the file has been read.
    reading: Option<RemnantReading>,
}

/// A remnant that a job may take.
pub struct FreeRemnant<'a> {
    pub path: &'a RackPath,
    pub stamp: Stamp,
    pub standing: &'a Standing,
    pub remnant: &'a Remnant,
}

pub struct RackIndex {
    pub book: Book,
    pub table_file: TableFile,
    files: BTreeMap<RackPath, RackFile>,
    /// About results that are nested on a piece that is gone.
    clashes: Vec<Finding>,
    /// False after a scan that failed. A disk that has room for a job again has it for the book too.
    is_listed: bool,
    /// About entries that cannot be remnants, whatever they hold.
    misplaced: Vec<Finding>,
    cut: CutResults,
    reader: Option<RemnantReader>,
    /// Since when something has been left to read or to put on the rack.
    behind_since: Option<Instant>,
    next_scan: Instant,
    pub faults: FaultLog,
}

impl RackIndex {
    pub fn new(share: &Share) -> io::Result<Self> {
        reader::sweep(share);
        Ok(Self {
            book: Book::load(share)?,
            table_file: TableFile::default(),
            clashes: Vec::new(),
            is_listed: false,
            files: BTreeMap::new(),
            misplaced: Vec::new(),
            cut: CutResults::default(),
            reader: None,
            behind_since: None,
            next_scan: Instant::now(),
            faults: FaultLog::default(),
        })
    }

    pub fn scan_soon(&mut self) {
        self.next_scan = Instant::now();
    }

    /// For when the settings have changed, which may give a drawing another unit.
    pub fn read_again(&mut self) {
        (self.files, self.reader) = (BTreeMap::new(), None);
        self.table_file = TableFile::default();
        self.scan_soon();
    }

    pub fn next_due(&self) -> Instant {
        if self.reader.is_some() { self.next_scan.min(Instant::now() + READER_POLL) } else { self.next_scan }
    }

    /// Collects readings, and scans if that is due.
    pub fn advance(&mut self, share: &Share, config: &ServiceConfig) {
        let hear = |path: &RackPath, stamp, reading: RemnantReading| {
            if let Err(finding) = &reading {
                log::warn!("{finding} [{}]", finding.code());
            }
            if let Some(file) = self.files.get_mut(path).filter(|file| file.stamp == stamp) {
                file.reading = Some(reading);
            }
        };
        match self.reader.as_mut().map(|reader| reader.poll(hear).doing("read the rack")) {
            None | Some(Ok(false)) => {}
            Some(Ok(true)) => (self.reader, self.next_scan) = (None, Instant::now()),
            Some(Err(fault)) => {
                (self.reader, self.next_scan) = (None, Instant::now() + config.main.poll());
                self.faults.replace(vec![fault]);
            }
        }
        if self.next_scan <= Instant::now() {
            self.scan(share, config);
        }
    }

    /// Looks at the rack now, and says whether a job should start with what is known of it.
    pub fn is_ready(&mut self, share: &Share, config: &ServiceConfig) -> bool {
        if self.reader.is_none() && (self.faults.is_empty() || !self.is_listed) {
            self.scan(share, config);
        }
        let is_stuck = self.reader.is_none() && !self.faults.is_empty();
        is_stuck || self.behind_since.is_none_or(|since| since.elapsed() > LONGEST_WAIT)
    }

    fn scan(&mut self, share: &Share, config: &ServiceConfig) {
        let table_wait = self.table_file.look(share, config, &mut self.book).doing("read the table of materials");
        let saving = table_wait.as_ref().ok().copied().flatten();
        // The book must know what people have put on the rack before a result adds to it.
        let mut listed = self.list(share, config);
        let cut_done = self.cut.scan(share, config, &mut self.book).doing("put the offcuts from cut on the rack");
        if cut_done != Ok(CutScan::NothingNew) {
            listed = self.list(share, config);
        }
        self.is_listed = listed.is_ok() && table_wait.is_ok();
        let listed = listed.and(self.start_reader(share, config)).doing("read the rack");
        let more_in_cut = cut_done == Ok(CutScan::Unfinished);
        let pause = if more_in_cut { Duration::ZERO } else { saving.unwrap_or(Duration::MAX) };
        self.next_scan = Instant::now() + pause.min(config.main.poll());
        let is_behind = more_in_cut || self.reader.is_some() || saving.is_some();
        self.behind_since = is_behind.then(|| self.behind_since.unwrap_or_else(Instant::now));
        self.faults.replace([cut_done.err(), listed.err(), table_wait.err()].into_iter().flatten().collect());
    }

    fn list(&mut self, share: &Share, config: &ServiceConfig) -> io::Result<()> {
        let mut before = std::mem::take(&mut self.files);
        self.misplaced.clear();
        let rack = share.rack()?;
        config.profiles().try_for_each(|profile| share.shelf(profile).map(drop))?;
        let shelves = self.list_shelf(share, &rack, "", &mut before)?;
        for name in shelves {
            let listed = rack.folder(&name).and_then(|shelf| self.list_shelf(share, &shelf, &name, &mut before));
            match listed {
                Ok(folders) => folders.iter().for_each(|folder| {
                    self.misplace(&name, folder.as_ref(), "is a folder in a material's folder", "move its files up");
                }),
                Err(error) => self.misplace("", name.as_ref(), &format!("cannot be used: {error}"), "tell your admin"),
            }
        }
        let standings = count(share, &mut self.book, &Vec::from_iter(self.files.values().map(|file| &file.sighting)))?;
        self.files.values_mut().zip(standings).for_each(|(file, standing)| file.standing = Some(standing));
        self.clashes = self.book.clashes(share)?;
        self.book.save(share)
    }

    /// Enters the files of one shelf, and returns its folders.
    fn list_shelf(
        &mut self,
        share: &Share,
        folder: &Folder,
        shelf: &str,
        before: &mut BTreeMap<RackPath, RackFile>,
    ) -> io::Result<Vec<String>> {
        // A job takes a remnant by renaming it.
        folder.check_writable()?;
        if folder.own_stat()?.st_dev != share.work.own_stat()?.st_dev {
            return Err(io::Error::other("it is on another file system than the share"));
        }
        let mut folders = Vec::new();
        for entry in folder.names_where(|name| !names::is_junk(name))? {
            let Some(name) = entry.to_str().map(String::from) else {
                self.misplace(shelf, &entry, "has a name in an unknown encoding", "rename it");
                continue;
            };
            if folder.is_folder(&entry)? {
                folders.push(name);
            } else if self.files.len() < MAX_FILES {
                let (path, stamp) = (RackPath { shelf: shelf.into(), name }, tree::stamp(folder, &entry));
                let known = before.remove(&path).filter(|file| file.stamp == stamp);
                let new =
                    || RackFile { stamp, sighting: Sighting::of(folder, path.clone()), standing: None, reading: None };
                let file = known.unwrap_or_else(new);
                self.files.insert(path, file);
            } else {
                let message = format!("and the files after it are past the rack's limit of {MAX_FILES}");
                self.misplace(shelf, &entry, &message, "delete the remnants that are gone");
                break;
            }
        }
        Ok(folders)
    }

    fn misplace(&mut self, shelf: &str, name: &OsStr, message: &str, cure: &str) {
        let file = format!("{}/{}", shelf_path(shelf), name.display());
        self.misplaced.push(Finding::new(REMNANT_UNUSABLE, message).with_cure(cure).in_file(file));
    }

    fn start_reader(&mut self, share: &Share, config: &ServiceConfig) -> io::Result<()> {
        let unread = self.files.iter().filter(|(_, file)| file.reading.is_none());
        let unread: Vec<_> = unread.map(|(path, file)| (path.clone(), file.stamp)).collect();
        if self.reader.is_none() && !unread.is_empty() {
            self.reader = Some(RemnantReader::start(share, config, unread)?);
        }
        Ok(())
    }

    /// The free remnants, shelf by shelf.
    pub fn remnants(&self) -> impl Iterator<Item = FreeRemnant<'_>> {
        self.files.iter().filter_map(|(path, file)| {
            let standing = file.standing.as_ref().filter(|standing| standing.objection.is_none())?;
            Some(FreeRemnant { path, stamp: file.stamp, standing, remnant: file.reading.as_ref()?.as_ref().ok()? })
        })
    }

    /// The file of an offcut, if it is on the rack.
    pub fn file_of(&self, id: &OffcutId) -> Option<(RackPath, Stamp)> {
        let is_it = |standing: &Standing| standing.offcut.as_ref() == Some(id) && standing.objection.is_none();
        let (path, file) = self.files.iter().find(|(_, file)| file.standing.as_ref().is_some_and(is_it))?;
        Some((path.clone(), file.stamp))
    }

    /// What is wrong in `materials.csv`, `stock/` and `cut/`.
    pub fn findings(&self) -> impl Iterator<Item = &Finding> {
        let withheld = self.files.values().filter_map(|file| file.standing.as_ref()?.objection.as_ref());
        let unreadable = self.files.values().filter_map(|file| file.reading.as_ref()?.as_ref().err());
        let of_rack = self.cut.findings().chain(withheld).chain(&self.misplaced).chain(unreadable);
        self.clashes.iter().chain(self.table_file.faults()).chain(of_rack)
    }
}
