//! The project on the disk. Whatever is read here may end up in a published report, so nothing outside it is read.

use language::source::{Project, Unreadable, composed, decode, decomposed, is_hidden, normalized, shown};
use std::io::{ErrorKind, Read};
use std::path::{Component, Path, PathBuf};
use walkdir::WalkDir;

/// A search for documents stops here, since the project may be a whole home directory.
const MAX_LISTED_ENTRIES: usize = 200_000;

#[derive(Debug)]
pub(crate) struct Disk {
    /// The real path of the project of each path that the user gave.
    roots: Vec<PathBuf>,
    /// Real paths that may be read because the user named them: hidden folders of a project, and files of hints.
    named: Vec<PathBuf>,
    /// The folder from which files are named. With `None`, a name is absolute if the path was.
    names_from: Option<PathBuf>,
}

/// The absolute path without `.` and `..`. A link is resolved only where a `..` follows it.
fn absolute(path: &Path) -> PathBuf {
    let mut parts = PathBuf::new();
    for part in std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.into()).components() {
        if part == Component::ParentDir && parts.is_symlink() {
            parts = parts.canonicalize().unwrap_or(parts);
        }
        parts = normalized(&parts.join(part));
    }
    parts
}

/// The absolute path with its links resolved, as far as it exists. A name with an accent is found in either spelling.
fn real(path: &Path) -> PathBuf {
    let path = absolute(path);
    let respelt = path.to_str().into_iter().flat_map(|name| [composed(name), decomposed(name)]).map(PathBuf::from);
    let whole = std::iter::once(path.clone()).chain(respelt).find_map(|each| each.canonicalize().ok());
    let in_part = |folder: &Path| Some(folder.canonicalize().ok()?.join(path.strip_prefix(folder).ok()?));
    whole.or_else(|| path.ancestors().skip(1).find_map(in_part)).unwrap_or_else(|| path.clone())
}

fn repository_of(folder: &Path) -> Option<&Path> {
    folder.ancestors().find(|folder| folder.join(".git").exists())
}

/// The way to the top of the git repository that holds a folder, and the way from there to the folder.
pub(crate) fn in_repository(folder: &Path) -> Option<(PathBuf, PathBuf)> {
    let folder = absolute(folder);
    let top = repository_of(&folder)?;
    Some((relative(top, &absolute(Path::new("."))).unwrap_or(top.into()), relative(&folder, top)?))
}

/// The nearest folder with a `.git`; or else the working directory, if it holds the path; or else the path's own
/// folder.
fn project_of(path: &Path, working_directory: &Path) -> PathBuf {
    let path = absolute(path);
    let folder = if path.is_dir() { &path } else { path.parent().unwrap_or(&path) };
    match repository_of(folder) {
        Some(repository) => real(repository),
        None => Some(real(working_directory)).filter(|own| real(folder).starts_with(own)).unwrap_or(real(folder)),
    }
}

/// The last hidden file or folder that a path spells out. A link to one spells out none.
fn hidden_part(path: &Path) -> Option<PathBuf> {
    let path = absolute(path);
    let part = path.ancestors().find(|part| part.file_name().is_some_and(|name| is_hidden(name.as_ref())))?;
    Some(real(part.parent()?).join(part.file_name()?))
}

impl Disk {
    /// The projects of the paths that the user gave, or else the one that `--root` names.
    pub(crate) fn around(given: &[PathBuf], root: Option<&Path>) -> Self {
        let here = absolute(Path::new("."));
        let roots = match root {
            Some(root) => vec![real(root)],
            None => given.iter().map(|path| project_of(path, &here)).collect(),
        };
        Self::new(roots, given, Some(here))
    }

    /// The project of a document in an editor, for which the open folder stands as the working directory.
    pub(crate) fn in_editor(document: &Path, folder: &Path) -> Self {
        Self::new(vec![project_of(document, folder)], &[document.into()], None)
    }

    fn new(roots: Vec<PathBuf>, given: &[PathBuf], names_from: Option<PathBuf>) -> Self {
        let hidden = given.iter().filter_map(|path| hidden_part(path));
        let named = hidden.filter(|part| roots.iter().any(|root| part.starts_with(root))).collect();
        Self { roots, named, names_from }
    }

    /// Lets these files be read wherever they are, but nothing beside them.
    pub(crate) fn with_files(mut self, files: &[PathBuf]) -> Self {
        let own_place = |path: PathBuf| Some(real(path.parent()?).join(path.file_name()?));
        self.named.extend(files.iter().filter(|path| !path.is_dir()).filter_map(|path| own_place(absolute(path))));
        self
    }

    /// Gives the real path, if it may be read.
    pub(crate) fn admit(&self, path: &Path) -> Result<PathBuf, Unreadable> {
        let real = real(path);
        let inner = || self.roots.iter().chain(&self.named).filter_map(|base| real.strip_prefix(base).ok());
        if inner().any(|inner| !is_hidden(inner)) {
            Ok(real)
        } else if inner().next().is_some() {
            Err(Unreadable::hidden())
        } else {
            Err(Unreadable::because("it lies outside the project\n`--root DIR` names a folder that holds it too"))
        }
    }
}

/// Reads a file that the user named, such as stored results, whatever project it is in.
pub(crate) fn read_named(path: &Path) -> Result<String, Unreadable> {
    decode(&std::fs::read(path).map_err(unreadable)?)
}

pub(super) fn open(path: &Path) -> Result<std::fs::File, Unreadable> {
    match path.metadata().map_err(unreadable)? {
        kind if kind.is_dir() => Err(Unreadable { is_absent: true, ..Unreadable::because("it is a folder") }),
        // Opening a pipe or a device could wait for ever.
        kind if !kind.is_file() => Err(Unreadable::because("it is not a plain file")),
        _ => std::fs::File::open(path).map_err(unreadable),
    }
}

fn unreadable(error: std::io::Error) -> Unreadable {
    match error.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => Unreadable::absent(),
        _ => Unreadable::because(error.to_string()),
    }
}

impl Project for Disk {
    fn text(&self, path: &Path, most_bytes: u64) -> Result<String, Unreadable> {
        let mut bytes = Vec::new();
        open(&self.admit(path)?)?.take(most_bytes + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        if bytes.len() as u64 > most_bytes { Err(Unreadable::too_large(most_bytes)) } else { decode(&bytes) }
    }

    fn files_below(&self, folder: &Path) -> Vec<PathBuf> {
        let name = PathBuf::from(self.name(folder));
        let Ok(folder) = self.admit(folder) else { return Vec::new() };
        // A link to a folder is not followed: its files are listed under their own names, or are outside the project.
        let entries = WalkDir::new(&folder).sort_by_file_name().into_iter();
        let entries = entries.filter_entry(|entry| entry.depth() == 0 || !is_hidden(entry.file_name().as_ref()));
        let files = entries
            .take(MAX_LISTED_ENTRIES)
            .flatten()
            .filter(|entry| entry.file_type().is_file() || entry.path_is_symlink() && entry.path().is_file());
        let is_below_here = self.names_from.as_ref().is_some_and(|here| here.starts_with(&folder));
        let named = |inner: &Path| if is_below_here { self.name(&name.join(inner)).into() } else { name.join(inner) };
        files.filter_map(|entry| entry.path().strip_prefix(&folder).ok().map(named)).collect()
    }

    fn root(&self) -> PathBuf {
        let root = self.roots.first().cloned().unwrap_or_default();
        self.names_from.as_ref().and_then(|here| relative(&root, here)).unwrap_or(root)
    }

    fn name(&self, path: &Path) -> String {
        let whole = absolute(path);
        let here = self.names_from.as_ref().filter(|here| path.is_relative() || whole.starts_with(here));
        match here.and_then(|here| relative(&whole, here)) {
            Some(name) => shown(&name),
            None if path.is_relative() => shown(path),
            None => shown(&whole),
        }
    }

    fn identity(&self, path: &Path) -> PathBuf {
        real(path)
    }
}

/// The way from one absolute path to another. `None` if they are on different drives.
fn relative(path: &Path, from: &Path) -> Option<PathBuf> {
    let (steps_up, common) = from.ancestors().enumerate().find(|(_, folder)| path.starts_with(folder))?;
    Some(std::iter::repeat_n(Path::new(".."), steps_up).chain(path.strip_prefix(common)).collect())
}
