//! Users' text in an HTML page, where it must stay text.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::words::printable;

/// What is escaped in a relative address.
const IN_PATH: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'_').remove(b'.');

/// For an element or a quoted attribute.
pub fn escape(text: &str) -> String {
    html_escape::encode_quoted_attribute(&printable(text)).into_owned()
}

/// The address of a file, from its path relative to the page.
pub fn address(path: &str) -> String {
    utf8_percent_encode(path, IN_PATH).to_string()
}

pub fn link(path: &str, text: &str) -> String {
    format!(r#"<a href="{}">{}</a>"#, address(path), escape(text))
}

/// In JSON a `<` stands only in strings. Escaped, it can end neither the element nor open a comment.
pub fn json_in_script(json: &str) -> String {
    json.replace('<', "\\u003c")
}
