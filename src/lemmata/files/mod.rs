//! Where the text of a run comes from.

mod disk;

pub(crate) use disk::Disk;
