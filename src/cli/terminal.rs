//! Printing that survives a closed pipe and a file name with control characters.

use std::io::{self, Write};
use std::process::ExitCode;

use crate::finding::{self, Finding, Level};
use crate::words::printable;

/// A command's exit code, or the reason for exit code 1.
pub type CommandResult = Result<ExitCode, Box<dyn std::error::Error>>;

pub const WRONG_USAGE: u8 = 2;
/// The exit code where a part was left out or a file was refused, and the rest was done.
pub const PARTIAL: u8 = 3;

/// For a command that has done its work, whatever else it found.
pub fn exit_code(findings: &[Finding]) -> ExitCode {
    if finding::count(findings, Level::Error) == 0 { ExitCode::SUCCESS } else { ExitCode::from(PARTIAL) }
}

/// Data, on stdout. A reader that has left, as `head` does, is no error.
pub fn print(text: &str) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

/// One message, on stderr.
pub fn tell(kind: &str, message: &str) {
    // There is nowhere left to report a failure of stderr.
    let _ = writeln!(io::stderr(), "{kind}: {}", printable(message));
}

/// A finding behind its level, and before its code.
pub fn show(finding: &Finding) {
    tell(&finding.level().to_string(), &format!("{finding} [{}]", finding.code()));
}
