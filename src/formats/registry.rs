//! The one list of formats. A new format is one module and one line here.

use super::Reader;

pub(super) struct Format {
    /// In lower case, without the dot.
    pub extension: &'static str,
    pub reader: &'static dyn Reader,
}

pub(super) const FORMATS: &[Format] = &[];

/// The format of an extension in any letter case.
pub(super) fn format(extension: &str) -> Option<&'static Format> {
    FORMATS.iter().find(|format| format.extension.eq_ignore_ascii_case(extension))
}
