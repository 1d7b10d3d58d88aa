//! A watched folder with its config file, and the daemon that runs on it.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{Cursor, Write};
use std::os::unix::fs::{MetadataExt, symlink};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;
use tempfile::TempDir;

/// Only a test that fails waits this long.
const TIME_OUT: Duration = Duration::from_secs(180);

pub struct Shop {
    /// Holds the share, and beside it what the share must not reach.
    pub home: TempDir,
    other_disk: Option<TempDir>,
}

pub struct Daemon(Child);

impl Shop {
    /// `settings` follow the `[watch]` heading, and may begin further tables.
    pub fn new(settings: &str) -> Self {
        // In memory, because the tests wait for thousands of syncs.
        let shop = Self { home: tempfile::tempdir_in("/dev/shm").unwrap(), other_disk: None };
        fs::create_dir_all(shop.path("inbox")).unwrap();
        fs::create_dir(shop.outside("tmp")).unwrap();
        shop.configure(settings);
        shop
    }

    /// With these folders on another file system, linked as an admin would.
    pub fn with_other_disk(mut self, trays: &[&str]) -> Self {
        let disk = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        assert_ne!(disk.path().metadata().unwrap().dev(), self.home.path().metadata().unwrap().dev());
        for tray in trays {
            fs::create_dir(disk.path().join(tray)).unwrap();
            let _ = fs::remove_dir(self.path(tray));
            symlink(disk.path().join(tray), self.path(tray)).unwrap();
        }
        self.other_disk = Some(disk);
        self
    }

    pub fn configure(&self, settings: &str) {
        let defaults = [("settle", 0.05), ("poll", 0.1), ("patience", 3600.0)];
        let defaults = defaults.iter().filter(|(key, _)| !settings.contains(key));
        let defaults: String = defaults.map(|(key, value)| format!("{key} = {value}\n")).collect();
        fs::write(self.outside("nestd.toml"), format!("[watch]\n{defaults}{settings}\n")).unwrap();
    }

    pub fn path(&self, inside: impl AsRef<Path>) -> PathBuf {
        self.outside("share").join(inside)
    }

    pub fn outside(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    /// With the quickest pipeline.
    pub fn command(&self) -> Command {
        let mut command = self.plain_command();
        command.args(["--pipeline", "ff"]);
        command
    }

    pub fn plain_command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_nestd"));
        command.arg("watch").arg(self.path("")).arg("-c").arg(self.outside("nestd.toml"));
        command.env("TMPDIR", self.outside("tmp")).env_remove("RUST_LOG").env_remove("NOTIFY_SOCKET");
        command.stderr(File::options().create(true).append(true).open(self.outside("log")).unwrap());
        command
    }

    pub fn start(&self) -> Daemon {
        Daemon::from(&mut self.command())
    }

    /// With a fault, such as `job:1:kill`, that lasts until [`Self::heal`].
    pub fn start_with_fault(&self, fault: &str) -> Daemon {
        Daemon::from(&mut self.command_with_fault(fault))
    }

    pub fn command_with_fault(&self, fault: &str) -> Command {
        fs::write(self.outside("fault"), "").unwrap();
        let mut command = self.command();
        command.env("NESTD_FAULT", format!("{fault}:{}", self.outside("fault").display()));
        command
    }

    /// The process of each time that the fault has struck.
    pub fn strikes(&self) -> Vec<i32> {
        fs::read_to_string(self.outside("fault")).unwrap().lines().map(|line| line.parse().unwrap()).collect()
    }

    pub fn wait_for_strike(&self) -> i32 {
        self.wait("the fault", || !self.strikes().is_empty());
        self.strikes()[0]
    }

    pub fn heal(&self) {
        fs::remove_file(self.outside("fault")).unwrap();
    }

    /// Makes a file appear in the inbox at a stroke.
    pub fn drop_file(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        fs::write(self.path("inbox/.draft"), content).unwrap();
        fs::rename(self.path("inbox/.draft"), self.path("inbox").join(name)).unwrap();
    }

    /// The same anywhere in the share.
    pub fn put(&self, inside: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(inside).parent().unwrap()).unwrap();
        fs::write(self.outside("draft"), content).unwrap();
        fs::rename(self.outside("draft"), self.path(inside)).unwrap();
    }

    /// Moves an entry into a folder, once both are there.
    #[track_caller]
    pub fn drag(&self, entry: &str, folder: &str) {
        let target = self.path(folder).join(Path::new(entry).file_name().unwrap());
        self.wait(entry, || fs::rename(self.path(entry), &target).is_ok());
    }

    /// Drags a result, once the daemon is done with it and its name is free for the next.
    #[track_caller]
    pub fn drag_back(&self, result: &str, inbox: &str) {
        self.wait("the queue's end", || self.is_idle());
        self.drag(result, inbox);
    }

    /// Makes a copy of a folder appear whole.
    pub fn copy_in(&self, source: &Path, inside: &str) {
        let draft = self.outside("copy");
        for file in files_below(source) {
            let target = draft.join(file.strip_prefix(source).unwrap());
            fs::create_dir_all(target.parent().unwrap()).unwrap();
            fs::copy(file, target).unwrap();
        }
        fs::create_dir_all(self.path(inside).parent().unwrap()).unwrap();
        fs::rename(draft, self.path(inside)).unwrap();
    }

    /// The settings of a converter that holds a job with a `.slow` file until [`Self::open_gate`], at no cost in CPU.
    pub fn gated_converter(&self) -> String {
        let (home, gate) = (self.home.path().display(), self.outside("gate"));
        let script = format!(
            "echo $$ >> {home}/converters; while [ -d {home} -a ! -e {} ]; do sleep 0.2; done; cat \"$0\"",
            gate.display()
        );
        format!("[converter.slow]\ncommand = ['sh', '-c', '{script}', '{{input}}']\ntime = 600")
    }

    /// Waits until this many of them have started, and returns their processes.
    #[track_caller]
    pub fn wait_for_converters(&self, count: usize) -> Vec<i32> {
        self.wait("the converters", || self.read("../converters").lines().count() >= count);
        self.read("../converters").lines().map(|line| line.parse().unwrap()).collect()
    }

    pub fn open_gate(&self) {
        fs::write(self.outside("gate"), "").unwrap();
    }

    /// Spares a test of every step the steps that make these.
    pub fn with_own_folders(self) -> Self {
        for folder in [
            ".nestd/marks",
            "answers",
            "quote",
            "outbox",
            "failed",
            "stock",
            "cut",
            "queue/first",
            "queue/good-enough",
            "queue/cancel",
        ] {
            fs::create_dir_all(self.path(folder)).unwrap();
        }
        self
    }

    pub fn drop_folder(&self, name: &str, files: &[(&str, &str)]) {
        self.drop_folder_with(name, |folder| {
            for (file, content) in files {
                fs::create_dir_all(folder.join(file).parent().unwrap()).unwrap();
                fs::write(folder.join(file), content).unwrap();
            }
        });
    }

    pub fn drop_folder_with(&self, name: &str, fill: impl FnOnce(&Path)) {
        let draft = self.path("inbox/.draft");
        fs::create_dir(&draft).unwrap();
        fill(&draft);
        fs::rename(draft, self.path("inbox").join(name)).unwrap();
    }

    pub fn read(&self, inside: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.path(inside)).unwrap_or_default()).into_owned()
    }

    pub fn log(&self) -> String {
        fs::read_to_string(self.outside("log")).unwrap_or_default()
    }

    /// Sorted, hidden ones too.
    pub fn list(&self, inside: impl AsRef<Path>) -> Vec<String> {
        let entries = fs::read_dir(self.path(inside)).into_iter().flatten().flatten();
        let mut names: Vec<_> = entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
        names.sort();
        names
    }

    #[track_caller]
    pub fn wait(&self, what: &str, mut condition: impl FnMut() -> bool) {
        let start = Instant::now();
        while !condition() {
            assert!(start.elapsed() < TIME_OUT, "gave up waiting for {what}. The log:\n{}", self.log());
            std::thread::sleep((start.elapsed() / 10).clamp(Duration::from_millis(5), Duration::from_millis(200)));
        }
    }

    #[track_caller]
    pub fn wait_for_log(&self, text: &str) {
        self.wait(text, || self.log().contains(text));
    }

    #[track_caller]
    pub fn wait_for_status(&self, section: &str, text: &str) {
        self.wait(text, || {
            let page = self.read("status.html");
            let part = page.split("<section").find(|part| part.starts_with(&format!(" id=\"{section}\"")));
            part.is_some_and(|part| part.contains(text))
        });
    }

    pub fn status(&self) -> Value {
        serde_json::from_str(&self.read("status.json")).unwrap_or_default()
    }

    /// Waits until a list in `status.json` has an entry with this text in a field, and returns the entry.
    #[track_caller]
    pub fn wait_for_entry(&self, list: &str, field: &str, text: &str) -> Value {
        let mut found = None;
        self.wait(text, || {
            found =
                self.status()[list].as_array().and_then(|list| list.iter().find(|entry| entry[field] == text).cloned());
            found.is_some()
        });
        found.unwrap()
    }

    /// The rows of `history.csv`, by column.
    pub fn history(&self) -> Vec<BTreeMap<String, String>> {
        csv::Reader::from_reader(self.read("history.csv").as_bytes()).deserialize().map(Result::unwrap).collect()
    }

    /// Waits for a job's answer, and checks that it is in `tray`.
    #[track_caller]
    fn answer(&self, tray: &str, job: &str) {
        self.wait(job, || ["outbox", "failed"].iter().any(|tray| self.path(tray).join(job).exists()));
        assert!(self.path(tray).join(job).exists(), "{job} is not in {tray}. The log:\n{}", self.log());
    }

    /// Waits for a result, checks that it is whole, and returns its report.
    #[track_caller]
    pub fn result(&self, job: &str) -> Value {
        self.answer("outbox", job);
        let report: Value = serde_json::from_str(&self.read(&format!("outbox/{job}/report.json"))).unwrap();
        for sheet in report["sheets"].as_array().unwrap() {
            let cut_file = |kind: &str| self.read(&format!("outbox/{job}/{}", sheet[kind].as_str().unwrap()));
            assert!(cut_file("dxf").trim_end().ends_with("EOF") && cut_file("svg").trim_end().ends_with("</svg>"));
        }
        assert!(!self.list(format!("outbox/{job}/input")).is_empty());
        report
    }

    /// Waits for the quote of a job, and returns its report.
    #[track_caller]
    pub fn quote(&self, job: &str) -> Value {
        self.answer("outbox", &format!("{job} (quote)"));
        serde_json::from_str(&self.read(&format!("outbox/{job} (quote)/report.json"))).unwrap()
    }

    /// Waits for a failure, and returns its `error.txt`.
    #[track_caller]
    pub fn failure(&self, job: &str) -> String {
        self.answer("failed", job);
        self.read(&format!("failed/{job}/error.txt"))
    }

    /// Whether no job is claimed.
    pub fn is_idle(&self) -> bool {
        !self.list(".nestd").iter().any(|name| name.starts_with(|letter: char| letter.is_ascii_digit()))
    }

    /// Waits until the daemon has settled, nested and published one more job, and so has seen all that came before.
    pub fn let_a_job_pass(&self, name: &str) {
        self.drop_folder(name, &[("passing.dxf", &plate(7))]);
        self.result(name);
    }

    /// Drops a folder, and returns its report.
    #[track_caller]
    pub fn nest(&self, job: &str, files: &[(&str, &str)]) -> Value {
        self.drop_folder(job, files);
        self.result(job.rsplit('/').next().unwrap())
    }

    /// Drags a result into `cut/`, and returns its `cut.txt`.
    #[track_caller]
    pub fn cut(&self, job: &str) -> String {
        self.drag_back(&format!("outbox/{job}"), "cut");
        self.wait("cut.txt", || self.path(format!("cut/{job}/cut.txt")).exists());
        self.read(&format!("cut/{job}/cut.txt"))
    }

    /// The plain files below a folder, by their sorted paths from there.
    pub fn tree(&self, inside: &str) -> Vec<String> {
        let top = self.path(inside);
        let name = |file: PathBuf| file.strip_prefix(&top).unwrap().display().to_string();
        let mut names: Vec<_> = files_below(&top).into_iter().map(name).collect();
        names.sort();
        names
    }

    /// How many files on any of the shop's disks hold exactly this.
    pub fn copies_of(&self, content: &str) -> usize {
        let disks = std::iter::once(&self.home).chain(&self.other_disk);
        let files = disks.flat_map(|disk| files_below(disk.path()));
        files.filter(|file| fs::read(file).is_ok_and(|bytes| bytes == content.as_bytes())).count()
    }
}

/// The plain files, without following links.
pub fn files_below(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let below = entries.flat_map(|entry| match entry.file_type() {
        Ok(kind) if kind.is_dir() => files_below(&entry.path()),
        Ok(kind) if kind.is_file() => vec![entry.path()],
        _ => Vec::new(),
    });
    below.collect()
}

impl From<&mut Command> for Daemon {
    fn from(command: &mut Command) -> Self {
        Self(command.spawn().unwrap())
    }
}

impl Daemon {
    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.0), signal).unwrap();
    }

    pub fn has_ended(&mut self) -> bool {
        self.0.try_wait().unwrap().is_some()
    }

    pub fn exit(mut self, shop: &Shop) -> ExitStatus {
        shop.wait("the daemon's end", || self.has_ended());
        self.0.wait().unwrap()
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub fn is_running(process: i32) -> bool {
    fs::read_to_string(format!("/proc/{process}/stat")).is_ok_and(|stat| !stat.contains(") Z "))
}

/// A DXF of one rectangle, 20 high. Each length gives another file.
pub fn plate(length: usize) -> String {
    let corners = [(0, 0), (length, 0), (length, 20), (0, 20)].map(|(x, y)| format!("10\n{x}\n20\n{y}\n")).concat();
    format!("0\nSECTION\n2\nENTITIES\n0\nLWPOLYLINE\n8\n0\n90\n4\n70\n1\n{corners}0\nENDSEC\n0\nEOF\n")
}

/// One record of a part list. A list has no end mark, so half of one looks whole.
pub fn record(length: usize) -> String {
    format!("bar{length} 4 0 0 {length} 0 {length} 20 0 20\n")
}

/// A part list of seven unlike triangles. No layout of them is perfect, so a search uses all its time.
pub fn wedges() -> String {
    (0..7).map(|n| format!("wedge{n} 3 0 0 {} 0 {} {}\n", 30 + 5 * n, 3 * n, 45 - 4 * n)).collect()
}

pub fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        writer.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(content).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// A folder of the share, as a file manager zips it.
pub fn zip_of(shop: &Shop, folder: &str) -> Vec<u8> {
    let top = folder.rsplit('/').next().unwrap();
    let entry = |file: String| (format!("{top}/{file}"), fs::read(shop.path(folder).join(&file)).unwrap());
    let files: Vec<_> = shop.tree(folder).into_iter().map(entry).collect();
    zip(&Vec::from_iter(files.iter().map(|(name, content)| (name.as_str(), content.as_slice()))))
}

/// The codes of a report's findings of one level.
pub fn codes<'a>(report: &'a Value, level: &str) -> Vec<&'a str> {
    let findings = report["warnings"].as_array().unwrap().iter().filter(|finding| finding["level"] == level);
    findings.map(|finding| finding["code"].as_str().unwrap()).collect()
}

/// The name of each sheet's stock, or "new" if it has none.
pub fn stock(report: &Value) -> Vec<&str> {
    report["sheets"].as_array().unwrap().iter().map(|sheet| sheet["stock"]["name"].as_str().unwrap_or("new")).collect()
}

/// The copies placed of each part.
pub fn placed(report: &Value) -> Vec<u64> {
    report["parts"].as_array().unwrap().iter().map(|part| part["placed"].as_u64().unwrap()).collect()
}
