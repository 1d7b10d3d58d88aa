//! Files that systems, editors, browsers and sync tools leave beside a user's own.

use crate::formats::FileKind;

const NAMES: [&str; 13] = [
    "thumbs.db",
    "ehthumbs.db",
    "desktop.ini",
    "__macosx",
    // File systems and file servers put these folders at the top of a disk or a share.
    "lost+found",
    "$recycle.bin",
    "system volume information",
    "@eadir",
    "@recycle",
    "@recently-snapshot",
    "#recycle",
    "#snapshot",
    "~snapshot",
];
const ENDINGS: [&str; 8] = [".bak", ".dwl", ".dwl2", ".tmp", ".sv$", ".swp", "~", ":zone.identifier"];
/// What browsers, FTP clients and sync tools add to the name of a file that they are still fetching.
const UNFINISHED: [&str; 9] =
    [".part", ".partial", ".filepart", ".crdownload", ".download", ".opdownload", ".!sync", ".aria2", ".icloud"];
/// Resource forks of macOS, and the lock files of office programs.
const COMPANIONS: [&str; 3] = ["._", ".~", "~$"];

/// Whether a file or folder of this name is never read.
pub fn is_junk(name: &str) -> bool {
    let name = name.to_lowercase();
    is_hidden(&name)
        || name.starts_with("~$")
        || NAMES.contains(&name.as_str())
        || ENDINGS.iter().any(|ending| name.ends_with(ending))
        || is_unfinished(&name)
}

/// Whether this is a download or a sync tool's copy that has not got its final name yet.
pub fn is_unfinished(name: &str) -> bool {
    let name = name.to_lowercase();
    let Some((inner, last)) = name.rsplit_once('.').filter(|_| !is_companion(&name)) else { return false };
    // rsync hides the file and adds six random characters. Nextcloud adds `~` and a number.
    let has_random_ending = name.starts_with('.')
        && FileKind::of(&name) == FileKind::Unknown
        && ((last.len() == 6 && last.bytes().all(|byte| byte.is_ascii_alphanumeric())) || last.starts_with('~'));
    let is_temporary = last == "tmp" || has_random_ending;
    UNFINISHED.iter().any(|ending| name.ends_with(ending))
        || (is_temporary && (is_read(inner) || name.contains("syncthing")))
}

/// Junk that its sender must hear of, because a drawing or a list may be missing.
pub fn may_be_missed(name: &str) -> bool {
    is_unfinished(name) || (is_hidden(name) && !is_companion(name) && is_read(name))
}

/// A dot before a digit is a decimal point: inch shops name things `.125 plate`.
fn is_hidden(name: &str) -> bool {
    name.strip_prefix('.').is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()))
}

fn is_companion(name: &str) -> bool {
    COMPANIONS.iter().any(|start| name.starts_with(start))
}

fn is_read(name: &str) -> bool {
    matches!(FileKind::of(name), FileKind::Drawing | FileKind::TextList | FileKind::Workbook | FileKind::Zip)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_the_users_or_junk_or_unfinished() {
        for (names, expected) in [
            (".125 plate.dxf|.250|.063.dxf|.125.bracket|part.dxf|spare part", (false, false)),
            (
                ".git|.nestd-1|.draft|._a.dxf|._a.dxf.part|~$a.xlsx|.~lock.a.csv#|a.bak|A1B2.tmp|.env.backup",
                (true, false),
            ),
            ("a.dxf.part|Unconfirmed 7.crdownload|.syncthing.a.dxf.tmp|~syncthing~a.dxf.tmp|a.DXF.tmp", (true, true)),
            (".a.dxf.Ab12Cd|.125 a.dxf.Ab12Cd|.a.dxf.~1f2e|.a.dxf.icloud|a.zip.download", (true, true)),
        ] {
            for name in names.split('|') {
                assert_eq!((is_junk(name), is_unfinished(name)), expected, "{name}");
            }
        }
    }
}
