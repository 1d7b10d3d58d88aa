//! Printing that survives a closed pipe and a file name with control characters.

use std::io::{self, Write};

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
    let _ = writeln!(io::stderr(), "{kind}: {}", plain(message));
}

/// Keeps names from drawings from steering the terminal.
pub fn plain(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// "1 part", "2 parts".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
