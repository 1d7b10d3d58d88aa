//! Arguments, progress and exit codes.

use std::process::ExitCode;

/// Runs the `nestd` command with this process's arguments.
pub fn run() -> ExitCode {
    ExitCode::FAILURE
}
