//! Paths by their spelling alone. Only a `Project` knows what is really there.

use std::path::{Component, Path, PathBuf};

/// The path without `.`, and without `..` where a folder comes before it.
pub fn normalized(path: &Path) -> PathBuf {
    let mut parts = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if parts.file_name().is_some() => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts
}

/// A path as reports show it: the same on every system.
pub fn shown(path: &Path) -> String {
    with_slashes(&normalized(path))
}

pub(super) fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// Whether the name of the file, or of any folder on the way to it, starts with a dot.
pub fn is_hidden(path: &Path) -> bool {
    path.components().any(|part| matches!(part, Component::Normal(name) if name.as_encoded_bytes().starts_with(b".")))
}
