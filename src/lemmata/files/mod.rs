//! Where the text of a run comes from, and how its output gets onto the disk.

mod archive;
mod disk;
mod drafts;

pub(crate) use archive::{Archive, is_archive};
pub(crate) use disk::{Disk, in_repository, read_named};
pub(crate) use drafts::LockedFolder;
