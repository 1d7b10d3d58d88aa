//! Reads vector PDF, and Illustrator files that hold it, at the size that they have on paper.
//!
//! `hayro-syntax` parses the file, and the operators of each page are followed here. A renderer's interpreter would
//! not do: it drops hidden layers, the names of spot colours and the rest of a damaged page without saying so, and it
//! cannot be stopped at a limit.

#[cfg(feature = "pdf")]
mod document;

use super::reader::{ReadOptions, Reader};
use crate::finding::{Code, Finding};
use crate::parts::Drawing;

/// The doubt about a page that was made to be read and not to be cut.
pub const PRINTOUT: Code = Code::doubt("printout");

pub struct PdfReader;

impl Reader for PdfReader {
    #[cfg(feature = "pdf")]
    fn read(&self, bytes: &[u8], options: &ReadOptions) -> Result<Drawing, Finding> {
        use super::reader::{incomplete, wrong_format};

        if !bytes[..bytes.len().min(1024)].windows(5).any(|sign| sign == b"%PDF-") {
            return Err(wrong_format("is not a PDF file"));
        }
        // The parser would read what is left of a file that is cut short, and a hole could be missing.
        if !self.looks_complete(bytes) {
            return Err(incomplete("stops before its end"));
        }
        document::read(bytes, options)
    }

    #[cfg(not(feature = "pdf"))]
    fn read(&self, _: &[u8], _: &ReadOptions) -> Result<Drawing, Finding> {
        Err(super::reader::wrong_format("cannot be read, because this build of nestd lacks the feature \"pdf\""))
    }

    /// An end mark also closes the first page of a file that is made for the web, and each earlier version of one that
    /// was edited. So no object may follow it.
    fn looks_complete(&self, tail: &[u8]) -> bool {
        let last = tail.windows(5).rev().find(|word| matches!(*word, b"%%EOF" | b"0 obj"));
        last.is_some_and(|word| word == b"%%EOF")
    }
}
