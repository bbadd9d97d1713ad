//! The copy of all that a run of specs read, which its results keep so that it can be read again without the disk.

use super::paths::with_slashes;
use super::{Project, Unreadable, plain_lines, shown};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

const MAX_SPEC_BYTES: u64 = 1 << 20;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum StoredFile {
    Text(String),
    /// Another path to a file that was read before.
    SameAs(String),
    Unreadable {
        cause: String,
        readable_start: Option<String>,
    },
}

/// Everything that a run read, by path.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Snapshot(BTreeMap<String, StoredFile>);

impl Snapshot {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        if let Some(StoredFile::Text(text)) = self.0.get(name) { Some(text) } else { None }
    }
}

/// The path with its `..` kept, since after a symbolic link that does not lead back to where the path came from.
fn as_written(path: &Path) -> String {
    with_slashes(&path.components().filter(|part| part.as_os_str() != ".").collect::<PathBuf>())
}

impl Project for Snapshot {
    fn text(&self, path: &Path, _most_bytes: u64) -> Result<String, Unreadable> {
        match self.0.get(&self.name(path)) {
            Some(StoredFile::Text(text)) => Ok(text.clone()),
            Some(StoredFile::Unreadable { cause, .. }) => Err(Unreadable::because(cause)),
            Some(StoredFile::SameAs(_)) | None => Err(Unreadable::absent()),
        }
    }

    fn files_below(&self, folder: &Path) -> Vec<PathBuf> {
        self.0.keys().map(PathBuf::from).filter(|path| path.starts_with(folder)).collect()
    }

    fn name(&self, path: &Path) -> String {
        let name = Some(as_written(path)).filter(|name| self.0.contains_key(name)).unwrap_or_else(|| shown(path));
        if let Some(StoredFile::SameAs(first)) = self.0.get(&name) { first.clone() } else { name }
    }
}

/// Reads the files of specs from a project, each once, and keeps a snapshot of them.
#[derive(Debug)]
pub struct Files {
    project: Arc<dyn Project>,
    snapshot: Snapshot,
    /// The name by which each file was first reached, by its identity.
    first_names: BTreeMap<PathBuf, String>,
}

impl Files {
    pub fn new(project: Arc<dyn Project>) -> Self {
        Self { project, snapshot: Snapshot::default(), first_names: BTreeMap::new() }
    }

    pub fn stored(snapshot: Snapshot) -> Self {
        Self { snapshot: snapshot.clone(), ..Self::new(Arc::new(snapshot)) }
    }

    /// One text that is in no file, and can name no other.
    pub fn of_text(path: &Path, text: &str) -> Self {
        Self::stored(Snapshot([(shown(path), StoredFile::Text(plain_lines(text)))].into()))
    }

    pub fn project(&self) -> &dyn Project {
        &*self.project
    }

    pub fn snapshot(&self) -> &Snapshot {
        &self.snapshot
    }

    /// Gives the file's name, which is the same by whichever path it is reached, and its text with `\n` for line ends.
    pub fn read(&mut self, path: &Path) -> Result<(String, String), Unreadable> {
        let own_name = self.project.name(path);
        let name = self.first_names.entry(self.project.identity(path)).or_insert_with(|| own_name.clone()).clone();
        let asked_as = if own_name == shown(path) { own_name } else { as_written(path) };
        if asked_as != name {
            self.snapshot.0.insert(asked_as, StoredFile::SameAs(name.clone()));
        }
        self.snapshot.0.entry(name.clone()).or_insert_with(|| match self.project.text(path, MAX_SPEC_BYTES) {
            Ok(text) => StoredFile::Text(plain_lines(&text)),
            Err(Unreadable { cause, .. }) => StoredFile::Unreadable { cause, readable_start: None },
        });
        Project::text(&self.snapshot, name.as_ref(), MAX_SPEC_BYTES).map(|text| (name, text))
    }
}
