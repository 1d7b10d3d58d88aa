//! A hidden file in `rest/` that says what nestd wrote there. Its drawings bear no signature, and whoever adds to the
//! folder or changes its list must not lose that work when the folder is replaced.

use std::collections::HashSet;

use crate::formats::output::SIGNATURE;

pub const RECEIPT: &str = ".nestd-rest";

/// The checksums of the files.
#[derive(Debug, Default)]
pub struct Receipt(HashSet<u64>);

impl Receipt {
    /// It has a line for each file of the largest job.
    pub const MOST_BYTES: u64 = 2 << 20;

    pub fn parse(text: &[u8]) -> Self {
        Self(String::from_utf8_lossy(text).lines().filter_map(|line| u64::from_str_radix(line, 16).ok()).collect())
    }

    pub fn add(&mut self, content: &[u8]) {
        self.0.insert(checksum(content));
    }

    pub fn has(&self, content: &[u8]) -> bool {
        self.0.contains(&checksum(content))
    }

    pub fn text(&self) -> String {
        let mut lines: Vec<_> = self.0.iter().map(|sum| format!("{sum:016x}\n")).collect();
        lines.sort();
        format!("{SIGNATURE}\n{}", lines.concat())
    }
}

fn checksum(content: &[u8]) -> u64 {
    xxhash_rust::xxh3::xxh3_64(content)
}
