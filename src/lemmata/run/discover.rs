//! Finds and loads the specs of a run.

use crate::files::Disk;
use language::results::{Problem, Run};
use language::source::{Files, Project, shown};
use language::spec::{Library, ModuleId};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use walkdir::{DirEntry, WalkDir};

pub(crate) struct Specs {
    pub(crate) library: Library,
    pub(super) modules: Vec<ModuleId>,
    pub(super) root: String,
    /// Whether they are all of `theorems/`.
    pub(super) is_whole: bool,
    pub(super) errors: Vec<Problem>,
    pub(super) warnings: Vec<Problem>,
    /// For a claim that was typed on the command line, the files that it uses.
    pub(super) typed_with: Option<Vec<String>>,
}

/// Notepad adds `.txt`, and some systems write names in capitals.
fn is_spec(name: &str) -> bool {
    name.ends_with(".thm") || name.ends_with(".thm.txt")
}

/// A spec that a word processor has saved in its own format.
fn is_document(name: &str) -> bool {
    [".thm.rtf", ".thm.doc", ".thm.docx", ".thm.odt", ".thm.pages"].iter().any(|ending| name.ends_with(ending))
        && !name.starts_with('~')
}

/// Orders paths with runs of digits as numbers, so that `2.thm` comes before `10.thm`.
fn natural_key(path: &Path) -> Vec<Vec<(usize, Vec<u8>)>> {
    let key = |part: &std::ffi::OsStr| {
        let runs = part.as_encoded_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        let key = |run: &[u8]| match run.iter().position(|&byte| byte != b'0') {
            start if run[0].is_ascii_digit() => {
                (run.len() - start.unwrap_or(run.len()), run[start.unwrap_or(run.len())..].to_vec())
            }
            _ => (usize::MAX, run.to_vec()),
        };
        runs.map(key).collect()
    };
    path.iter().map(key).collect()
}

fn in_file(path: &Path, message: impl Into<String>) -> Problem {
    Problem { file: Some(shown(path)), ..Problem::of_call(message) }
}

impl Specs {
    fn new(files: Files) -> Self {
        Self {
            library: Library::new(files),
            modules: Vec::new(),
            root: String::new(),
            is_whole: false,
            errors: Vec::new(),
            warnings: Vec::new(),
            typed_with: None,
        }
    }

    /// The specs at these paths and in these folders.
    pub(crate) fn find(disk: Disk, paths: &[PathBuf]) -> Self {
        let disk = Arc::new(disk);
        let mut specs = Self::new(Files::new(disk.clone()));
        let paths: Vec<PathBuf> = paths.iter().map(|path| Path::new(".").join(disk.name(path))).collect();
        let mut found: Vec<PathBuf> =
            paths.iter().flat_map(|path| specs.walk(&disk, path)).map(|path| shown(&path).into()).collect();
        found.sort_by_cached_key(|path| (natural_key(path), path.clone()));
        let folders = paths
            .iter()
            .map(|path| PathBuf::from(shown(if path.is_dir() { path } else { path.parent().unwrap_or(path) })));
        let common =
            |a: PathBuf, b: PathBuf| a.iter().zip(&b).take_while(|(a, b)| a == b).map(|(part, _)| part).collect();
        let root = folders.reduce(common).unwrap_or_default();
        for folder in found.iter().flat_map(|path| path.ancestors().skip(1)).filter(|folder| folder.starts_with(&root))
        {
            let readme = folder.join("README.md");
            if readme.is_file()
                && let Err(unreadable) = specs.library.files.read(&readme)
            {
                specs.warnings.push(in_file(&readme, format!("cannot read this file: {}", unreadable.cause)));
            }
        }
        specs.root = shown(&root);
        specs.is_whole = matches!(&paths[..], [only] if shown(only) == "theorems");
        specs.load(found);
        specs
    }

    /// Whether a folder has anything that is meant as a spec.
    pub(crate) fn are_in(disk: &Disk, folder: &Path) -> bool {
        let mut specs = Self::new(Files::stored(Default::default()));
        !specs.walk(disk, folder).is_empty() || !specs.errors.is_empty()
    }

    /// One spec alone, as an editor checks it.
    pub(crate) fn of_file(files: Files, path: &Path) -> Self {
        let mut specs = Self::new(files);
        specs.load([path.into()]);
        specs
    }

    /// The specs of an earlier run, from the copy that its results hold.
    pub(super) fn stored(run: &Run) -> Self {
        let mut specs =
            Self { root: run.root.clone(), is_whole: run.whole, ..Self::new(Files::stored(run.files.clone())) };
        specs.load(run.specs.iter().map(PathBuf::from));
        specs
    }

    pub(crate) fn typed(disk: Disk, claim: &str, uses: &[PathBuf]) -> Self {
        let typed_with = Some(uses.iter().map(|path| disk.name(path)).collect());
        let mut specs = Self { typed_with, ..Self::new(Files::new(Arc::new(disk))) };
        specs.modules.push(specs.library.typed_claim(claim, uses));
        specs
    }

    pub(crate) fn modules(&self) -> &[ModuleId] {
        &self.modules
    }

    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        self.library.files.snapshot() == other.library.files.snapshot()
            && self.modules == other.modules
            && self.errors == other.errors
    }

    fn load(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        let mut seen = BTreeSet::new();
        let modules = paths.into_iter().map(|path| self.library.load(&path));
        self.modules = modules.filter(|module| seen.insert(*module)).collect();
    }

    fn walk(&mut self, disk: &Disk, path: &Path) -> Vec<PathBuf> {
        if !path.exists() {
            let hint = if shown(path) == "theorems" { "\n`lemmata init` makes one, with an example" } else { "" };
            self.errors.push(in_file(path, format!("there is no such file or folder{hint}")));
            return Vec::new();
        }
        let name_of = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let is_hidden = |path: &Path| name_of(path).starts_with(['.', '#']);
        let order = |entry: &DirEntry| (natural_key(entry.file_name().as_ref()), entry.file_name().to_owned());
        let entries = WalkDir::new(path).follow_links(true).sort_by_key(order).into_iter();
        // Links can lead to one folder by very many paths. The first in our order names its files.
        let mut entered = BTreeSet::new();
        let mut refused = Vec::new();
        let mut is_new = |entry: &DirEntry| {
            !entry.file_type().is_dir()
                || disk
                    .admit(entry.path())
                    .map_err(|why| refused.push(in_file(entry.path(), format!("cannot read this: {}", why.cause))))
                    .is_ok_and(|real| entered.insert(real))
        };
        let mut found = Vec::new();
        for entry in entries.filter_entry(|entry| (entry.depth() == 0 || !is_hidden(entry.path())) && is_new(entry)) {
            match entry {
                Ok(entry) if entry.file_type().is_dir() => {}
                Ok(entry) if entry.depth() == 0 || is_spec(&name_of(entry.path())) => found.push(entry.into_path()),
                Ok(entry) if is_document(&name_of(entry.path())) => {
                    self.errors.push(in_file(
                        entry.path(),
                        "this is a word processor's file\nsave it as plain text, with a name that ends in `.thm`",
                    ));
                }
                Ok(_) => {}
                Err(error) => {
                    // A link that leads nowhere or in a circle hides no spec, unless it is named as one.
                    let (at, cause) = (error.path().unwrap_or(path), error.io_error());
                    if let Some(cause) = cause.filter(|_| !is_hidden(at) && (is_spec(&name_of(at)) || !at.is_symlink()))
                    {
                        self.errors.push(in_file(at, format!("cannot read this: {cause}")));
                    }
                }
            }
        }
        self.errors.extend(refused);
        found
    }
}
