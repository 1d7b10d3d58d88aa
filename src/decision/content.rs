//! What an answer belongs to, whatever the file is called.

use std::fmt;

use xxhash_rust::xxh3::Xxh3;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ContentKind {
    #[default]
    Drawing,
    /// Every parts list that has the same header row.
    List,
}

/// A drawing by its bytes, or a kind of list by its header row. It displays as 32 hexadecimal digits.
///
/// Stored answers are found by it, so the way in which it is worked out must never change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ContentId {
    pub kind: ContentKind,
    hash: u128,
}

impl ContentId {
    const DIGITS: usize = 32;

    /// Carriage returns do not count, since mail and version control add and remove them.
    pub fn of_drawing(bytes: &[u8]) -> Self {
        let mut hasher = Xxh3::new();
        bytes.split(|byte| *byte == b'\r').for_each(|run| hasher.update(run));
        Self { kind: ContentKind::Drawing, hash: hasher.digest128() }
    }

    /// The letter case of the headings does not count, nor do the spaces round them.
    pub fn of_list<'a>(headings: impl IntoIterator<Item = &'a str>) -> Self {
        let mut hasher = Xxh3::new();
        for heading in headings {
            hasher.update(heading.trim().to_lowercase().as_bytes());
            hasher.update(&[0]);
        }
        Self { kind: ContentKind::List, hash: hasher.digest128() }
    }

    pub fn parse(kind: ContentKind, digits: &str) -> Option<Self> {
        let is_whole = digits.len() == Self::DIGITS && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        u128::from_str_radix(digits, 16).ok().filter(|_| is_whole).map(|hash| Self { kind, hash })
    }
}

impl fmt::Display for ContentId {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:01$x}", self.hash, Self::DIGITS)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_id_is_the_published_xxh3_and_ignores_line_ends() {
        assert_eq!(ContentId::of_drawing(b"").to_string(), "99aa06d3014798d86001c324468d497f");
        assert_eq!(ContentId::of_drawing(b"0\r\nEOF\r\n"), ContentId::of_drawing(b"0\nEOF\n"));
        assert_ne!(ContentId::of_drawing(b"10\n1.5\n"), ContentId::of_drawing(b"10\n1.6\n"));
        assert_eq!(ContentId::of_list(["Part ", "QTY"]), ContentId::of_list(["part", "Qty"]));
        assert_ne!(ContentId::of_list(["ab", "c"]), ContentId::of_list(["a", "bc"]));
    }
}
