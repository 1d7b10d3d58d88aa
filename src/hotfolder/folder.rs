//! An open folder, and what can be done in it without ever following a link.
//!
//! Anyone on the share can swap a name for a link between two of our calls. So nothing here takes a path: each call
//! names one entry of a folder that is already open.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use rustix::fs::{self, Access, AtFlags, FileType, Gid, Mode, OFlags, Stat};
use rustix::io::Errno;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::inject;

const AS_FOLDER: OFlags = OFlags::RDONLY.union(OFlags::DIRECTORY).union(OFlags::CLOEXEC);

pub struct Folder(File);

pub fn kind(stat: &Stat) -> FileType {
    FileType::from_raw_mode(stat.st_mode)
}

impl Folder {
    /// The one call that follows links. It is for paths that the admin chose.
    pub fn at(path: &Path) -> io::Result<Self> {
        Ok(fs::open(path, AS_FOLDER, Mode::empty())?.into())
    }

    pub fn handle(&self) -> &File {
        &self.0
    }

    pub fn own_stat(&self) -> io::Result<Stat> {
        Ok(fs::fstat(&self.0)?)
    }

    /// Whether both are open on the same folder.
    pub fn is(&self, other: &Folder) -> bool {
        let identity = |folder: &Folder| folder.own_stat().ok().map(|stat| (stat.st_dev, stat.st_ino));
        identity(self).is_some_and(|own| Some(own) == identity(other))
    }

    /// The entries, sorted.
    pub fn names(&self) -> io::Result<Vec<OsString>> {
        self.names_where(|_| true)
    }

    pub fn names_where(&self, wanted: impl Fn(&OsStr) -> bool) -> io::Result<Vec<OsString>> {
        let mut names = Vec::new();
        for entry in fs::Dir::read_from(&self.0)? {
            let entry = entry?;
            let name = OsStr::from_bytes(entry.file_name().to_bytes());
            if name != "." && name != ".." && wanted(name) {
                names.push(name.to_owned());
            }
        }
        names.sort();
        Ok(names)
    }

    /// `None` if there is no such entry.
    pub fn stat(&self, name: impl AsRef<OsStr>) -> io::Result<Option<Stat>> {
        match fs::statat(&self.0, entry(&name)?, AtFlags::SYMLINK_NOFOLLOW) {
            Err(Errno::NOENT) => Ok(None),
            result => Ok(Some(result?)),
        }
    }

    pub fn has(&self, name: impl AsRef<OsStr>) -> io::Result<bool> {
        Ok(self.stat(name)?.is_some())
    }

    pub fn folder(&self, name: impl AsRef<OsStr>) -> io::Result<Self> {
        Ok(fs::openat(&self.0, entry(&name)?, AS_FOLDER | OFlags::NOFOLLOW, Mode::empty())?.into())
    }

    /// An empty name stands for this folder itself.
    pub fn folder_or_self(&self, name: &str) -> io::Result<Self> {
        if name.is_empty() { Ok(Self(self.0.try_clone()?)) } else { self.folder(name) }
    }

    /// The one entry, if there is no other and it is a folder.
    pub fn only_folder(&self) -> Option<Self> {
        let [only] = &self.names().ok()?[..] else { return None };
        self.folder(only).ok()
    }

    pub fn is_folder(&self, name: impl AsRef<OsStr>) -> io::Result<bool> {
        Ok(self.stat(name)?.is_some_and(|stat| kind(&stat) == FileType::Directory))
    }

    pub fn check_writable(&self) -> io::Result<()> {
        Ok(fs::accessat(&self.0, ".", Access::WRITE_OK, AtFlags::empty())?)
    }

    /// Opens a folder, after making it if need be.
    pub fn ensure_folder(&self, name: impl AsRef<OsStr>) -> io::Result<Self> {
        self.ensure_with_mode(name.as_ref(), Mode::RWXU | Mode::RWXG | Mode::RWXO)
    }

    /// The same for a folder that only this user may enter. One that somebody else made is refused.
    pub fn ensure_private(&self, name: impl AsRef<OsStr>) -> io::Result<Self> {
        let folder = self.ensure_with_mode(name.as_ref(), Mode::RWXU)?;
        let stat = folder.own_stat()?;
        if stat.st_uid != rustix::process::geteuid().as_raw() && stat.st_uid != folder.owner_of_new_files()? {
            return Err(io::Error::other(format!("it belongs to another user (number {})", stat.st_uid)));
        }
        if Mode::from_raw_mode(stat.st_mode).intersects(Mode::WGRP | Mode::WOTH) {
            // Some network file systems have no modes to set.
            let _ = fs::fchmod(&folder.0, Mode::RWXU);
        }
        Ok(folder)
    }

    fn ensure_with_mode(&self, name: &OsStr, mode: Mode) -> io::Result<Self> {
        if !self.has(name)? {
            inject::step()?;
            match fs::mkdirat(&self.0, name, mode) {
                Ok(()) | Err(Errno::EXIST) => self.sync()?,
                Err(error) => return Err(error.into()),
            }
        }
        self.folder(name)
    }

    /// A network file system may store our files under another user.
    fn owner_of_new_files(&self) -> io::Result<u32> {
        const PROBE: &str = ".owner";
        let owner = fs::fstat(self.create(PROBE)?)?.st_uid;
        self.unlink(PROBE)?;
        Ok(owner)
    }

    /// Opens a plain file to read it. A link, pipe or device is refused, without waiting.
    pub fn file(&self, name: impl AsRef<OsStr>) -> io::Result<File> {
        let flags = OFlags::RDONLY | OFlags::NOFOLLOW | OFlags::NONBLOCK | OFlags::NOCTTY | OFlags::CLOEXEC;
        let file = File::from(fs::openat(&self.0, entry(&name)?, flags, Mode::empty())?);
        if file.metadata()?.is_file() { Ok(file) } else { Err(io::Error::other("it is not a plain file")) }
    }

    /// The content of a plain file of at most `limit` bytes. A hard link is refused.
    pub fn read(&self, name: impl AsRef<OsStr>, limit: u64) -> io::Result<Vec<u8>> {
        if self.stat(&name)?.is_some_and(|stat| kind(&stat) == FileType::Symlink || stat.st_nlink > 1) {
            return Err(io::Error::other("it is a link or a folder"));
        }
        let (file, mut content) = (self.file(name)?, Vec::new());
        if is_hard_link(&file)? || file.metadata()?.len() > limit {
            return Err(io::Error::other(format!("it is larger than {limit} bytes")));
        }
        file.take(limit).read_to_end(&mut content)?;
        Ok(content)
    }

    /// For the files in the work folder.
    pub fn read_json<T: DeserializeOwned>(&self, name: &str) -> io::Result<T> {
        Ok(serde_json::from_reader(io::BufReader::new(self.file(name)?))?)
    }

    /// Opens a plain file to read it and add to it, after making it if need be. A link of either kind is refused.
    pub fn open_to_append(&self, name: &str) -> io::Result<File> {
        inject::step()?;
        let flags =
            OFlags::RDWR | OFlags::APPEND | OFlags::CREATE | OFlags::NOFOLLOW | OFlags::NONBLOCK | OFlags::CLOEXEC;
        let file = File::from(fs::openat(&self.0, entry(&name)?, flags, Mode::from_raw_mode(0o666))?);
        let is_plain = file.metadata()?.is_file() && !is_hard_link(&file)?;
        if is_plain { Ok(file) } else { Err(io::Error::other("it is not a plain file")) }
    }

    /// Makes a new file in place of whatever has that name, and so never writes through a link of either kind.
    pub fn create(&self, name: impl AsRef<OsStr>) -> io::Result<File> {
        inject::step()?;
        self.create_unchecked(entry(&name)?)
    }

    fn create_unchecked(&self, name: &OsStr) -> io::Result<File> {
        ignore_missing(fs::unlinkat(&self.0, name, AtFlags::empty()))?;
        let flags = OFlags::WRONLY | OFlags::CREATE | OFlags::EXCL | OFlags::CLOEXEC;
        Ok(fs::openat(&self.0, name, flags, Mode::from_raw_mode(0o666))?.into())
    }

    /// Replaces a file so that a power cut leaves the old content or the new.
    pub fn store_json(&self, name: &str, content: &impl Serialize) -> io::Result<()> {
        let draft = format!("{name}.new");
        let mut file = self.create(&draft)?;
        file.write_all(&serde_json::to_vec(content)?)?;
        file.sync_all()?;
        self.rename(&draft, self, name)
    }

    /// The same for a file on the share, which its group may change.
    pub fn store_shared(&self, name: &str, content: &[u8]) -> io::Result<()> {
        const DRAFT: &str = ".nestd-draft";
        let mut file = self.create(DRAFT)?;
        open_to_group(&file, self.own_stat()?.st_gid);
        let stored =
            file.write_all(content).and_then(|()| file.sync_all()).and_then(|()| self.rename(DRAFT, self, name));
        stored.inspect_err(|_| drop(self.unlink(DRAFT)))
    }

    /// Replaces a file in `target` atomically, but without waiting for the disk. For files that can be made again.
    pub fn store_unsynced(&self, name: &str, content: &[u8], target: &Folder) -> io::Result<()> {
        let draft = format!("{name}.new");
        let mut file = self.create_unchecked(draft.as_ref())?;
        file.write_all(content)?;
        open_to_group(&file, target.own_stat()?.st_gid);
        Ok(fs::renameat(&self.0, &draft, &target.0, name)?)
    }

    /// Moves an entry, and waits until the move is on disk.
    pub fn rename(&self, name: impl AsRef<OsStr>, target: &Folder, new_name: impl AsRef<OsStr>) -> io::Result<()> {
        self.rename_unsynced(name, target, new_name)?;
        target.sync()?;
        self.sync()
    }

    /// For one of many moves, after which the caller syncs both folders.
    pub fn rename_unsynced(
        &self,
        name: impl AsRef<OsStr>,
        target: &Folder,
        new_name: impl AsRef<OsStr>,
    ) -> io::Result<()> {
        inject::step()?;
        Ok(fs::renameat(&self.0, entry(&name)?, &target.0, entry(&new_name)?)?)
    }

    /// Removes anything but a folder. It is no error if it is gone already.
    pub fn unlink(&self, name: impl AsRef<OsStr>) -> io::Result<()> {
        inject::step()?;
        ignore_missing(fs::unlinkat(&self.0, entry(&name)?, AtFlags::empty()))
    }

    pub fn remove_empty(&self, name: impl AsRef<OsStr>) -> io::Result<()> {
        inject::step()?;
        ignore_missing(fs::unlinkat(&self.0, entry(&name)?, AtFlags::REMOVEDIR))
    }

    pub fn sync(&self) -> io::Result<()> {
        match fs::fsync(&self.0) {
            // File systems that cannot sync a folder, such as SMB mounts, commit each change by itself.
            Err(Errno::INVAL | Errno::NOTSUP) => Ok(()),
            result => Ok(result?),
        }
    }
}

impl From<OwnedFd> for Folder {
    fn from(handle: OwnedFd) -> Self {
        Self(handle.into())
    }
}

pub fn is_hard_link(file: &File) -> io::Result<bool> {
    Ok(fs::fstat(file)?.st_nlink > 1)
}

/// Lets `group` read and write a file or folder, as far as its owner and its file system allow.
pub fn open_to_group(file: &File, group: u32) {
    let Ok(stat) = fs::fstat(file) else { return };
    let wanted = match kind(&stat) {
        FileType::Directory => Mode::RWXG,
        // A file with a second name also lies somewhere else, where it is not ours to change.
        _ if stat.st_nlink > 1 => return,
        _ => Mode::RGRP | Mode::WGRP,
    };
    if stat.st_gid != group {
        let _ = fs::fchown(file, None, Some(Gid::from_raw(group)));
    }
    let mode = Mode::from_raw_mode(stat.st_mode);
    if !mode.contains(wanted) && fs::fchmod(file, mode | wanted).is_err() {
        // The service's sandbox forbids any mode with the set-group bit, even one that was there before.
        let _ = fs::fchmod(file, (mode | wanted) - Mode::SGID);
    }
}

/// Refuses a name that would lead out of its folder.
fn entry(name: &impl AsRef<OsStr>) -> io::Result<&OsStr> {
    let name = name.as_ref();
    if name == "." || name == ".." || name.as_bytes().contains(&b'/') {
        return Err(io::Error::new(ErrorKind::InvalidInput, format!("{name:?} is not the name of a file")));
    }
    Ok(name)
}

fn ignore_missing(result: rustix::io::Result<()>) -> io::Result<()> {
    match result {
        Err(Errno::NOENT) => Ok(()),
        result => Ok(result?),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_leads_out_of_the_folder() {
        let outer = tempfile::tempdir().unwrap();
        std::fs::write(outer.path().join("secret"), "kept").unwrap();
        let folder = Folder::at(outer.path()).unwrap().ensure_folder("inner").unwrap();
        std::os::unix::fs::symlink("../secret", outer.path().join("inner/link")).unwrap();
        std::os::unix::fs::symlink("..", outer.path().join("inner/up")).unwrap();

        assert!(folder.file("../secret").is_err());
        assert!(folder.file("link").is_err());
        assert!(folder.folder("..").is_err());
        assert!(folder.ensure_folder("up").is_err());
        folder.create("link").unwrap().write_all(b"changed").unwrap();
        assert_eq!(std::fs::read(outer.path().join("secret")).unwrap(), b"kept");
    }
}
