//! Outside programs that turn other formats into one that nestd reads.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Read;
#[cfg(unix)]
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{io, thread};

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{limits, registry, text};
use crate::finding::{Code, Finding};

const CONVERTER_FAILED: Code = Code::error("converter-failed");

/// How often a running converter is looked at: short beside any conversion, long enough to cost nothing.
const POLL: Duration = Duration::from_millis(10);
/// How much of a converter's complaint reaches the operator.
const COMPLAINT_BYTES: u64 = 400;

/// Waits for the end of its input, then removes the converter's folder and kills its own process group.
#[cfg(unix)]
const WATCHDOG: &str = r#"read -r _; rm -rf -- "$1"; kill -s KILL 0"#;

/// The converter for each extension.
pub type Converters = BTreeMap<String, Converter>;

/// A program that converts files with one extension.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Converter {
    /// The program and its arguments, run without a shell. `{input}` and `{output}` stand for the two files.
    /// Without `{output}`, the drawing is taken from the program's standard output.
    pub command: Vec<String>,
    /// The extension of the format that the program writes. Default: "dxf".
    #[serde(default = "default_output")]
    pub output: String,
    /// Seconds after which the program is stopped. Default: 30.
    #[serde(default = "default_time")]
    pub time: f64,
}

fn default_output() -> String {
    registry::DXF.into()
}

fn default_time() -> f64 {
    30.0
}

impl Converter {
    /// What is wrong with these settings, if anything.
    pub fn validate(&self) -> Result<(), String> {
        if !self.command.iter().skip(1).any(|argument| argument.contains("{input}")) {
            Err(r#"command must list a program and its arguments, as in ["program", "{input}", "{output}"]"#.into())
        } else if registry::reader(&self.output).is_err() {
            Err(format!("output must be a format that nestd reads, such as \"dxf\", not {:?}", self.output))
        } else if !(self.time > 0.0 && self.time.is_finite()) {
            Err("time must be a number of seconds above 0".into())
        } else {
            Ok(())
        }
    }

    /// The converted content of a file with this extension.
    pub(super) fn run(&self, extension: &str, content: &[u8]) -> Result<Vec<u8>, Finding> {
        self.validate()
            .map_err(|fault| Finding::new(CONVERTER_FAILED, format!("its converter is set up wrongly: {fault}")))?;
        self.convert(extension, content).map_err(|fault| {
            Finding::new(CONVERTER_FAILED, format!("the converter {} {fault}", self.command[0]))
                .with_cure("send a DXF instead")
        })
    }

    fn convert(&self, extension: &str, content: &[u8]) -> io::Result<Vec<u8>> {
        // The program sees a copy under a fixed name, so a dropped file's name never reaches a command line.
        let folder = tempfile::tempdir()?;
        let input = folder.path().join("input").with_extension(extension.to_ascii_lowercase());
        let output = folder.path().join("output").with_extension(&self.output);
        let log = folder.path().join("log");
        fs::write(&input, content)?;

        let names_output = self.command.iter().any(|argument| argument.contains("{output}"));
        let fill = |argument: &String| {
            argument.replace("{input}", &input.to_string_lossy()).replace("{output}", &output.to_string_lossy())
        };
        let failed = io::Error::other::<String>;
        let mut command = Command::new(&self.command[0]);
        #[cfg(unix)]
        let _group = ProcessGroup::around(&mut command, folder.path())?;
        let mut child = command
            .args(self.command[1..].iter().map(fill))
            .current_dir(folder.path())
            .stdin(Stdio::null())
            .stdout(if names_output { Stdio::null() } else { File::create(&output)?.into() })
            .stderr(File::create(&log)?)
            .spawn()
            .map_err(|error| failed(format!("could not be started: {error}")))?;
        match self.wait(&mut child, [&output, &log])? {
            None => Err(failed(format!("was stopped: it ran for more than {} s or wrote too much", self.time))),
            Some(status) if !status.success() => Err(failed(format!("failed ({status}){}", complaint(&log)))),
            Some(_) if size(&output) == 0 => Err(failed(format!("wrote no drawing{}", complaint(&log)))),
            Some(_) if size(&output) > limits::FILE_BYTES.most as u64 => Err(failed("wrote too much".into())),
            Some(_) => fs::read(&output),
        }
    }

    /// How the program ended, or `None` if it had to be stopped.
    fn wait(&self, child: &mut Child, written: [&Path; 2]) -> io::Result<Option<ExitStatus>> {
        let start = Instant::now();
        while start.elapsed().as_secs_f64() < self.time
            && written.iter().all(|file| size(file) <= limits::FILE_BYTES.most as u64)
        {
            if let Some(status) = child.try_wait()? {
                return Ok(Some(status));
            }
            thread::sleep(POLL);
        }
        child.kill()?;
        child.wait().map(|_| None)
    }
}

/// A process group that ends when it is dropped, and also when nestd is killed. Converters are often scripts, and what
/// they start must end with them. The group's leader reads from a pipe, which closes in either case.
#[cfg(unix)]
struct ProcessGroup(Child);

#[cfg(unix)]
impl ProcessGroup {
    fn around(member: &mut Command, folder: &Path) -> io::Result<Self> {
        let mut leader = Command::new("/bin/sh");
        leader
            .args(["-c", WATCHDOG, "sh"])
            .arg(folder)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let leader = leader.process_group(0).spawn()?;
        member.process_group(leader.id().cast_signed());
        Ok(Self(leader))
    }
}

#[cfg(unix)]
impl Drop for ProcessGroup {
    fn drop(&mut self) {
        // Waiting closes the pipe first.
        let _ = self.0.wait();
    }
}

fn size(file: &Path) -> u64 {
    file.metadata().map_or(0, |metadata| metadata.len())
}

/// The start of what a program wrote to its standard error, ready to follow a sentence.
fn complaint(log: &Path) -> String {
    let mut bytes = Vec::new();
    match File::open(log).and_then(|file| file.take(COMPLAINT_BYTES).read_to_end(&mut bytes)) {
        Ok(1..) => format!(": {}", text::decode(&bytes).split_whitespace().join(" ")),
        _ => String::new(),
    }
}
