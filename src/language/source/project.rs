//! The one way in for all text. The disk, an archive, an editor and stored results differ only in their `Project`.

use super::{decode, is_hidden, normalized, shown};
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The files that a run may read. Paths are from the working directory, or absolute.
pub trait Project: Debug + Send + Sync {
    /// The text of a file, as `decode` gives it. A file outside the project or hidden in it is refused, and so is one
    /// of more than `most_bytes`.
    fn text(&self, path: &Path, most_bytes: u64) -> Result<String, Unreadable>;

    /// The names of the files in a folder at every depth, sorted, and without the hidden ones.
    fn files_below(&self, folder: &Path) -> Vec<PathBuf>;

    /// The folder that holds the whole project.
    fn root(&self) -> PathBuf {
        PathBuf::new()
    }

    /// The normalised path by which results and messages name a file.
    fn name(&self, path: &Path) -> String {
        shown(path)
    }

    /// A path that is the same by whichever way the file is reached. The file need not exist.
    fn identity(&self, path: &Path) -> PathBuf {
        self.name(path).into()
    }
}

/// Why a file could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unreadable {
    pub cause: String,
    /// Nothing has this name, or only a folder, so a caller that has other names to try may go on.
    pub is_absent: bool,
}

impl Unreadable {
    pub fn because(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), is_absent: false }
    }

    pub fn absent() -> Self {
        Self { cause: "there is no such file".into(), is_absent: true }
    }

    pub fn hidden() -> Self {
        Self::because("it is hidden, or in a hidden folder, and those are never read")
    }

    pub fn too_large(most_bytes: u64) -> Self {
        Self::because(format!("it is larger than the limit of {} MiB", most_bytes >> 20))
    }
}

/// Files that are held as bytes, such as those of an archive.
#[derive(Debug, Default)]
pub struct InMemory {
    root: PathBuf,
    files: BTreeMap<PathBuf, Result<Vec<u8>, Unreadable>>,
}

impl InMemory {
    /// An empty project, whose files will be named as if they lay in the folder `root`.
    pub fn at(root: &Path) -> Self {
        Self { root: normalized(root), files: BTreeMap::new() }
    }

    /// A project in the working directory, from the path and the text of each file.
    pub fn of(files: &[(&str, &str)]) -> Self {
        let mut project = Self::default();
        files.iter().for_each(|(path, text)| project.insert(path.as_ref(), Ok(text.as_bytes().into())));
        project
    }

    /// `path` is from the root.
    pub fn insert(&mut self, path: &Path, content: Result<Vec<u8>, Unreadable>) {
        self.files.insert(normalized(&self.root.join(path)), content);
    }

    fn is_hidden(&self, path: &Path) -> bool {
        path.strip_prefix(&self.root).is_ok_and(is_hidden)
    }
}

impl Project for InMemory {
    fn text(&self, path: &Path, most_bytes: u64) -> Result<String, Unreadable> {
        let path = normalized(path);
        if !path.strip_prefix(&self.root).is_ok_and(|inner| inner.is_relative() && !inner.starts_with("..")) {
            return Err(Unreadable::because("it lies outside the project"));
        }
        match self.files.get(&path) {
            _ if self.is_hidden(&path) => Err(Unreadable::hidden()),
            None => Err(Unreadable::absent()),
            Some(Err(unreadable)) => Err(unreadable.clone()),
            Some(Ok(bytes)) if bytes.len() as u64 > most_bytes => Err(Unreadable::too_large(most_bytes)),
            Some(Ok(bytes)) => decode(bytes),
        }
    }

    fn files_below(&self, folder: &Path) -> Vec<PathBuf> {
        let folder = normalized(folder);
        self.files.keys().filter(|path| path.starts_with(&folder) && !self.is_hidden(path)).cloned().collect()
    }

    fn root(&self) -> PathBuf {
        self.root.clone()
    }
}

/// A project as it would be if an editor saved its texts.
#[derive(Debug)]
pub struct Unsaved {
    saved: Arc<dyn Project>,
    /// The name and the text of each, by its identity.
    texts: BTreeMap<PathBuf, (PathBuf, String)>,
}

impl Unsaved {
    pub fn over<'a>(saved: Arc<dyn Project>, texts: impl IntoIterator<Item = (&'a Path, &'a str)>) -> Self {
        let entry = |(path, text): (&Path, &str)| (saved.identity(path), (saved.name(path).into(), text.to_owned()));
        let texts = texts.into_iter().map(entry).collect();
        Self { saved, texts }
    }
}

impl Project for Unsaved {
    fn text(&self, path: &Path, most_bytes: u64) -> Result<String, Unreadable> {
        match self.texts.get(&self.identity(path)) {
            Some((_, text)) if text.len() as u64 > most_bytes => Err(Unreadable::too_large(most_bytes)),
            Some((_, text)) => Ok(text.clone()),
            None => self.saved.text(path, most_bytes),
        }
    }

    fn files_below(&self, folder: &Path) -> Vec<PathBuf> {
        let mut files = self.saved.files_below(folder);
        let folder = self.identity(folder);
        files.extend(self.texts.iter().filter(|(real, _)| real.starts_with(&folder)).map(|(_, text)| text.0.clone()));
        files.sort();
        files.dedup();
        files
    }

    fn root(&self) -> PathBuf {
        self.saved.root()
    }

    fn name(&self, path: &Path) -> String {
        self.saved.name(path)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.saved.identity(path)
    }
}
