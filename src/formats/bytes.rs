//! From a file's content to a [`Drawing`].

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};

use super::output::CUT_FILE_SIGN;
use super::reader::{ReadOptions, incomplete};
use super::{disguise, limits, registry};
use crate::finding::{Code, Finding};
use crate::parts::Drawing;

const READER_CRASHED: Code = Code::error("reader-crashed");
/// How much of a file's start is searched for the sign of nestd's own cut files.
const SIGN_BYTES: usize = 300;

thread_local!(static IS_READING: Cell<bool> = const { Cell::new(false) });

/// Reads the content of a file with the given extension.
pub fn read_bytes(extension: &str, bytes: &[u8], options: &ReadOptions) -> Result<Drawing, Finding> {
    let reader = registry::reader(extension)?;
    limits::FILE_BYTES.check(bytes.len())?;
    if bytes.is_empty() {
        return Err(incomplete("is empty"));
    }
    let is_cut_file = String::from_utf8_lossy(&bytes[..bytes.len().min(SIGN_BYTES)]).contains(CUT_FILE_SIGN);
    let drawing = without_panic(|| reader.read(bytes, options))
        .map_err(|refusal| disguise::refusal(extension, bytes).unwrap_or(refusal))?;
    Ok(Drawing { is_cut_file, ..drawing })
}

/// Whether a panic on this thread will become a refusal, so that a panic hook need not show it.
pub fn is_reading() -> bool {
    IS_READING.get()
}

/// A damaged file can make another crate's parser panic. That must cost only this file, and not the job.
fn without_panic(read: impl FnOnce() -> Result<Drawing, Finding>) -> Result<Drawing, Finding> {
    IS_READING.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(read));
    IS_READING.set(false);
    let crashed = Finding::new(READER_CRASHED, "is damaged in a way that stopped the reader");
    outcome.unwrap_or_else(|_| Err(crashed.with_cure("export it again, as DXF")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_refusal() {
        assert!(without_panic(|| panic!("index out of bounds")).unwrap_err().is(READER_CRASHED));
    }
}
