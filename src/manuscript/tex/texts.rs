//! The files of a manuscript that have been read.

use language::source::{FileId, Project, Sources, Span, Unreadable};
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};

pub(super) const MOST_BYTES: u64 = 16 << 20;
/// A notebook holds its pictures too.
const MOST_BYTES_OF_A_NOTEBOOK: u64 = 128 << 20;

/// Something wrong with a manuscript that does not keep the rest from being read.
#[derive(Clone, Debug)]
pub struct Fault {
    pub place: Span,
    pub message: String,
}

/// The texts that have been read. The first is the manuscript's root document.
#[derive(Debug, Default)]
pub struct Texts {
    pub sources: Sources,
    /// The hints that stand in their comments.
    pub(crate) hints: Vec<(String, Span)>,
    by_identity: FxHashMap<PathBuf, FileId>,
}

impl Texts {
    pub fn path(&self, file: FileId) -> &Path {
        Path::new(&self.sources.file(file).name)
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.sources.files().map(|(_, file)| Path::new(&file.name))
    }

    pub fn content(&self, file: FileId) -> &str {
        &self.sources.file(file).text
    }

    pub fn at(&self, place: Span) -> &str {
        self.sources.text(place).unwrap_or_default()
    }

    /// The first and the last line of a place, from 1.
    pub fn lines(&self, place: Span) -> (usize, usize) {
        self.sources.lines(place)
    }

    /// The whole lines that a place lies on, without the last line end.
    pub fn whole_lines(&self, place: Span) -> Span {
        self.sources.whole_lines(place)
    }

    /// Reads a file, unless it has been read.
    pub fn open(&mut self, project: &dyn Project, path: &Path) -> Result<FileId, Unreadable> {
        let identity = project.identity(path);
        if let Some(known) = self.by_identity.get(&identity) {
            return Ok(*known);
        }
        let is_notebook = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("ipynb"));
        let text = project.text(path, if is_notebook { MOST_BYTES_OF_A_NOTEBOOK } else { MOST_BYTES })?;
        let file = self.sources.add(project.name(path), text);
        self.by_identity.insert(identity, file);
        Ok(file)
    }
}
