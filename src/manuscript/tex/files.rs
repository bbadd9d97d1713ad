//! The files of a manuscript, and places in them.

use language::source::{FileId, Span};
use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Component, Path, PathBuf};

const MAX_FILE_BYTES: u64 = 16 << 20;

/// Something wrong with a manuscript that does not keep the rest from being read.
#[derive(Clone, Debug)]
pub struct Fault {
    pub place: Span,
    pub message: String,
}

#[derive(Debug)]
struct Text {
    path: PathBuf,
    /// With its own line ends, so that a place is a place in the editor's text.
    content: String,
    line_starts: Vec<usize>,
}

/// The texts that have been read. The first is the manuscript's main file.
#[derive(Debug, Default)]
pub struct Texts {
    read: Vec<Text>,
    /// What an editor holds in place of the files at these paths.
    unsaved: BTreeMap<PathBuf, String>,
}

impl Texts {
    pub fn with_unsaved(unsaved: BTreeMap<PathBuf, String>) -> Self {
        Self { read: Vec::new(), unsaved }
    }

    pub fn path(&self, file: FileId) -> &Path {
        &self.read[file.0 as usize].path
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.read.iter().map(|text| text.path.as_path())
    }

    pub fn content(&self, file: FileId) -> &str {
        &self.read[file.0 as usize].content
    }

    pub fn at(&self, place: Span) -> &str {
        self.content(place.file).get(place.range()).unwrap_or_default()
    }

    /// The first and the last line of a place, from 1.
    pub fn lines(&self, place: Span) -> (usize, usize) {
        let line =
            |at: u32| self.read[place.file.0 as usize].line_starts.partition_point(|&start| start <= at as usize);
        (line(place.start), line(place.end.saturating_sub(1).max(place.start)))
    }

    /// The whole lines that a place lies on, without the last line end.
    pub fn whole_lines(&self, place: Span) -> Span {
        let (text, (first, last)) = (&self.read[place.file.0 as usize], self.lines(place));
        let end = text.line_starts.get(last).copied().unwrap_or(text.content.len());
        let end = text.content[..end].trim_end_matches(['\r', '\n']).len().max(place.end as usize);
        Span { start: text.line_starts[first - 1] as u32, end: end as u32, ..place }
    }

    pub fn add(&mut self, path: PathBuf, content: String) -> FileId {
        let line_end = if content.contains('\n') { '\n' } else { '\r' };
        let line_starts = std::iter::once(0).chain(content.match_indices(line_end).map(|(at, _)| at + 1)).collect();
        self.read.push(Text { path, content, line_starts });
        FileId(self.read.len() as u32 - 1)
    }

    /// Reads a file, unless it has been read. The error is the cause.
    pub fn open(&mut self, path: &Path) -> Result<FileId, String> {
        if let Some(known) = self.paths().position(|known| known == path) {
            return Ok(FileId(known as u32));
        }
        let content = self.unsaved.get(path).cloned().map_or_else(|| read_text(path), Ok)?;
        Ok(self.add(path.to_owned(), content))
    }

    /// Reads a file that the manuscript names, from its own folder or that of the file `from`. `None` if it is absent.
    pub(super) fn open_named(&mut self, name: &str, extension: &str, from: FileId) -> Result<Option<FileId>, String> {
        let folder = |file| self.path(file).parent().unwrap_or(Path::new("")).to_owned();
        let (root, outside) = (folder(FileId(0)), || "it lies outside the manuscript's folder".to_owned());
        let mut leaves_folder = false;
        for base in [root.clone(), folder(from)] {
            for name in [format!("{name}.{extension}"), name.to_owned()] {
                let Some(path) = below(&root, &base.join(name)) else {
                    leaves_folder = true;
                    continue;
                };
                if self.unsaved.contains_key(&path) {
                    return self.open(&path).map(Some);
                }
                if let (Ok(real), Ok(real_root)) = (path.canonicalize(), root.join(".").canonicalize())
                    && !real.is_dir()
                {
                    return if real.starts_with(real_root) { self.open(&path).map(Some) } else { Err(outside()) };
                }
            }
        }
        if leaves_folder { Err(outside()) } else { Ok(None) }
    }
}

/// The path without `.` and `..`, if by its spelling it stays under `root`.
fn below(root: &Path, path: &Path) -> Option<PathBuf> {
    let mut inner = PathBuf::new();
    for part in path.strip_prefix(root).ok()?.components() {
        match part {
            Component::Normal(name) => inner.push(name),
            Component::CurDir => {}
            Component::ParentDir if inner.pop() => {}
            _ => return None,
        }
    }
    Some(root.join(inner))
}

fn read_text(path: &Path) -> Result<String, String> {
    let failed = |error: std::io::Error| match error.kind() {
        std::io::ErrorKind::NotFound => "there is no such file".to_owned(),
        _ => error.to_string(),
    };
    // Opening a pipe or a device could wait for ever.
    if !path.metadata().map_err(failed)?.is_file() {
        return Err("it is not a plain file".into());
    }
    let mut bytes = Vec::new();
    std::fs::File::open(path).and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)).map_err(failed)?;
    match bytes.as_slice() {
        [b'%', b'P', b'D', b'F', b'-', ..] => Err("it is a PDF\ngive the .tex file that it was made from".into()),
        _ if bytes.len() as u64 > MAX_FILE_BYTES => Err("it is larger than the limit of 16 MiB".into()),
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => language::source::decode(&bytes).map_err(|unreadable| unreadable.cause),
        _ if bytes.contains(&0) => Err("it is not a text file".into()),
        _ => Ok(String::from_utf8(bytes).unwrap_or_else(|error| latin_1(error.as_bytes()))),
    }
}

fn latin_1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}
