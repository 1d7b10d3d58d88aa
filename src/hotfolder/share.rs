//! The watched folder: its lock, its work folder, and the way to the folders in it.

use std::fs::{File, TryLockError};
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use rustix::fs::{FileType, Mode, OFlags};
use rustix::io::Errno;

use super::error::{DaemonError, IoContext, MachineFault};
use super::folder::{Folder, kind, open_to_group};
use super::{names, service};

pub const RACK: &str = "stock";
pub const CUT: &str = "cut";
pub const QUEUE: &str = "queue";
pub const ANSWERS: &str = "answers";
/// In the work folder. Holds what is known of jobs that have been published.
pub const MARKS: &str = "marks";
const WORK: &str = ".nestd";
const LOCK: &str = "lock";

/// The folders that the admin may put on another disk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tray {
    Inbox,
    /// Takes drops as the inbox does, but only to price them.
    Quote,
    Outbox,
    Failed,
}

impl Tray {
    pub const ALL: [Tray; 4] = [Tray::Inbox, Tray::Quote, Tray::Outbox, Tray::Failed];

    pub fn name(self) -> &'static str {
        match self {
            Tray::Inbox => "inbox",
            Tray::Quote => "quote",
            Tray::Outbox => "outbox",
            Tray::Failed => "failed",
        }
    }

    /// The tray that such a job is dropped into.
    pub fn for_drop(is_quote: bool) -> Self {
        if is_quote { Tray::Quote } else { Tray::Inbox }
    }

    /// The path of the tray itself, or of a profile's folder in it.
    pub fn inbox_path(self, profile: Option<&str>) -> String {
        profile.map_or_else(|| self.name().to_owned(), |profile| format!("{}/{profile}", self.name()))
    }
}

/// Where the admin had put things when the daemon started. Later changes on the share are not trusted.
#[derive(Clone)]
pub struct TrayPaths {
    pub root: PathBuf,
    trays: [TrayLocation; Tray::ALL.len()],
}

#[derive(Clone)]
enum TrayLocation {
    Plain,
    /// A file system of its own. When that is gone, what we wrote to the bare mount point would be hidden later.
    Mounted,
    Linked(PathBuf),
}

impl TrayPaths {
    pub fn survey(root: &Path) -> Result<Self, MachineFault> {
        std::fs::create_dir_all(root).doing("make the folder").map_err(|fault| service::blame_unit(root, fault))?;
        let root = std::path::absolute(root).doing("find the folder")?;
        let device = root.metadata().doing("open the folder")?.dev();
        let trays = Tray::ALL.map(|tray| {
            let path = root.join(tray.name());
            let Ok(metadata) = path.symlink_metadata() else { return TrayLocation::Plain };
            let by_admin = metadata.uid() == 0 || metadata.uid() == rustix::process::geteuid().as_raw();
            match path.read_link() {
                Ok(target) if by_admin => TrayLocation::Linked(root.join(target)),
                _ if metadata.is_dir() && metadata.dev() != device => TrayLocation::Mounted,
                _ => TrayLocation::Plain,
            }
        });
        Ok(Self { root, trays })
    }

    pub fn path(&self, tray: Tray) -> PathBuf {
        match &self.trays[tray as usize] {
            TrayLocation::Linked(target) => target.clone(),
            TrayLocation::Plain | TrayLocation::Mounted => self.root.join(tray.name()),
        }
    }
}

pub struct Share {
    pub paths: TrayPaths,
    pub root: Folder,
    /// Holds a folder for each job that is claimed and not yet published.
    pub work: Folder,
    lock: File,
}

impl Share {
    /// Takes charge of the folder. It is not made here: one that has vanished must be able to come back.
    pub fn attach(paths: &TrayPaths) -> Result<Self, DaemonError> {
        let fatal = |source| DaemonError::Folder { path: paths.root.clone(), source };
        let root = Folder::at(&paths.root).doing("open the folder").map_err(fatal)?;
        let work = set_aside_unless(&root, WORK, FileType::Directory)
            .and_then(|()| root.ensure_private(WORK))
            .doing("use its work folder .nestd")
            .map_err(fatal)?;
        let flags = OFlags::RDWR | OFlags::CREATE | OFlags::NOFOLLOW | OFlags::CLOEXEC;
        let lock = rustix::fs::openat(work.handle(), LOCK, flags, Mode::RUSR | Mode::WUSR).map_err(io::Error::from);
        let lock = File::from(lock.doing("open .nestd/lock").map_err(fatal)?);
        match lock.try_lock() {
            Ok(()) => Ok(Self { paths: paths.clone(), root, work, lock }),
            Err(error) if is_held(&error) => Err(DaemonError::AlreadyWatched(paths.root.clone())),
            Err(error) => Err(error.into()).doing("lock .nestd/lock").map_err(fatal),
        }
    }

    /// False once the share has vanished, or its path leads to another folder.
    pub fn is_there(&self) -> bool {
        Folder::at(&self.paths.root).is_ok_and(|now| now.is(&self.root))
            && self.lock.metadata().is_ok_and(|lock| lock.nlink() > 0)
    }

    /// False once somebody has moved the work folder. It is still open, so its jobs can be finished.
    pub fn work_is_in_place(&self) -> bool {
        self.root.folder(WORK).is_ok_and(|now| now.is(&self.work))
    }

    /// Opens a tray as it is now, and makes it if it is missing.
    pub fn tray(&self, tray: Tray) -> Result<Folder, MachineFault> {
        let open = || match &self.paths.trays[tray as usize] {
            TrayLocation::Plain => ensure_shared(&self.root, tray.name()),
            TrayLocation::Linked(target) => Folder::at(target),
            TrayLocation::Mounted => {
                let folder = self.root.folder(tray.name())?;
                let mounted = folder.own_stat()?.st_dev != self.root.own_stat()?.st_dev;
                if mounted { Ok(folder) } else { Err(io::Error::other("its file system is no longer mounted")) }
            }
        };
        open().doing(&format!("open {}", tray.name()))
    }

    /// A tray that takes drops, or a profile's folder in it.
    pub fn inbox(&self, tray: Tray, profile: Option<&str>) -> Result<Folder, MachineFault> {
        let inbox = self.tray(tray)?;
        match profile {
            None => Ok(inbox),
            Some(name) => ensure_shared(&inbox, name).doing(&format!("open {}", tray.inbox_path(profile))),
        }
    }

    pub fn has_inbox(&self, tray: Tray, profile: &str) -> Result<bool, MachineFault> {
        self.tray(tray)?.is_folder(profile).doing("read the inbox")
    }

    pub fn rack(&self) -> io::Result<Folder> {
        ensure_shared(&self.root, RACK)
    }

    /// The rack itself for an empty name, or else a material's folder in it.
    pub fn shelf(&self, name: &str) -> io::Result<Folder> {
        if name.is_empty() { self.rack() } else { ensure_shared(&self.rack()?, name) }
    }

    pub fn cut(&self) -> io::Result<Folder> {
        ensure_shared(&self.root, CUT)
    }

    pub fn answers(&self) -> io::Result<Folder> {
        ensure_shared(&self.root, ANSWERS)
    }

    /// A name for a result that none in the tray has, and none that is `promised`.
    pub fn free_result_name<'a>(
        &self,
        tray: Tray,
        name: &str,
        promised: impl IntoIterator<Item = &'a str>,
    ) -> Result<String, MachineFault> {
        let mut taken = names::taken_in(&self.tray(tray)?, name).doing(&format!("read {}", tray.name()))?;
        taken.extend(promised.into_iter().map(str::to_lowercase));
        // A file manager merges a folder into one of the same name, so a result's name must be free in cut/ too.
        if let (Tray::Outbox, Ok(cut)) = (tray, self.root.folder(CUT)) {
            taken.extend(names::taken_in(&cut, name).unwrap_or_default());
        }
        Ok(names::free_among(&taken, name))
    }
}

/// An SMB mount answers a lock that is held with "permission denied". The file is open for writing, so no right is missing.
fn is_held(error: &TryLockError) -> bool {
    match error {
        TryLockError::WouldBlock => true,
        TryLockError::Error(error) => error.raw_os_error() == Some(Errno::ACCESS.raw_os_error()),
    }
}

/// Opens one of our folders, after making it for the share's group if need be.
pub fn ensure_shared(parent: &Folder, name: &str) -> io::Result<Folder> {
    if let Ok(folder) = parent.folder(name) {
        return Ok(folder);
    }
    set_aside_unless(parent, name, FileType::Directory)?;
    let folder = parent.ensure_folder(name)?;
    open_to_group(folder.handle(), parent.own_stat()?.st_gid);
    Ok(folder)
}

/// Frees one of our names if a thing of another kind has taken it. That thing is kept, under a new name.
pub fn set_aside_unless(parent: &Folder, name: &str, expected: FileType) -> io::Result<()> {
    if parent.stat(name)?.is_some_and(|stat| kind(&stat) != expected) {
        let new_name = names::free_in(parent, &format!("{name}.set-aside"))?;
        parent.rename(name, parent, &new_name)?;
        log::warn!("something else had taken the place of {name}, and is now called {new_name}");
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lock_that_is_held_is_told_from_one_that_fails() {
        let refusal = |errno: Errno| TryLockError::Error(errno.into());
        assert!(is_held(&TryLockError::WouldBlock) && is_held(&refusal(Errno::ACCESS)));
        assert!(!is_held(&refusal(Errno::NOLCK)) && !is_held(&refusal(Errno::IO)));
    }
}
