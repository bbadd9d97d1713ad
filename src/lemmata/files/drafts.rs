//! Writes several files into a folder, so that neither a failure, an interrupt nor another run leaves a wrong mix.

use same_file::Handle;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

const LOCK: &str = ".lemmata-lock";
/// A file is written under this prefix until all are whole. Being hidden, a draft is never taken for a spec.
const DRAFT: &str = ".lemmata-draft-";

/// A folder that no other run writes into while this lives.
pub(crate) struct LockedFolder {
    path: PathBuf,
    _lock: Handle,
}

impl LockedFolder {
    /// Makes the folder, waits for any other run to leave it, and clears away what an interrupted one left.
    pub(crate) fn enter(path: &Path) -> io::Result<Self> {
        std::fs::create_dir_all(path)?;
        let name = path.join(LOCK);
        if name.is_symlink() {
            std::fs::remove_file(&name)?;
        }
        loop {
            let file = File::options().create(true).append(true).read(true).open(&name)?;
            // Some network drives have no locks, and must still get their report.
            drop(file.lock());
            let lock = Handle::from_file(file)?;
            // The run that held the lock has removed that file, and a third may have made a new one.
            if Handle::from_path(&name).is_ok_and(|current| current == lock) {
                let folder = Self { path: path.into(), _lock: lock };
                return folder.remove_drafts().map(|()| folder);
            }
        }
    }

    fn remove_drafts(&self) -> io::Result<()> {
        let entries = std::fs::read_dir(&self.path)?.flatten();
        let mut drafts = entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(DRAFT));
        drafts.try_for_each(|draft| std::fs::remove_file(draft.path()))
    }

    /// Writes a draft of every file, and only then moves them into place, in their order.
    pub(crate) fn write(&self, files: &[(String, String)]) -> io::Result<()> {
        let draft = |name: &str| self.path.join(format!("{DRAFT}{name}"));
        files.iter().try_for_each(|(name, text)| std::fs::write(draft(name), text))?;
        files.iter().try_for_each(|(name, _)| std::fs::rename(draft(name), self.path.join(name)))
    }
}

impl Drop for LockedFolder {
    fn drop(&mut self) {
        drop(self.remove_drafts());
        drop(std::fs::remove_file(self.path.join(LOCK)));
    }
}
