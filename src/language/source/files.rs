//! Reading text as people save it, from the disk or from a stored copy.

use super::spelling::{composed, decomposed};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Component, Path, PathBuf};

const MAX_FILE_BYTES: u64 = 1 << 20;

/// Why a file could not be read, with as much of its text as comes before the fault.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Unreadable {
    pub cause: String,
    pub readable_start: Option<String>,
}

impl Unreadable {
    fn because(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), readable_start: None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum Entry {
    Text(String),
    /// Another path to a file that was read before.
    SameAs(String),
    Unreadable(Unreadable),
}

/// Everything that a run read, by path, so that it can be read again without the disk.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Snapshot(BTreeMap<String, Entry>);

impl Snapshot {
    pub fn text(&self, name: &str) -> Option<&str> {
        if let Some(Entry::Text(text)) = self.0.get(name) { Some(text) } else { None }
    }
}

#[derive(Debug, Default)]
pub struct Files {
    snapshot: Snapshot,
    /// The path by which each real file was first reached. `None` if the disk is not to be read.
    first_paths: Option<BTreeMap<PathBuf, String>>,
    /// What an editor holds, by real path. It is read in place of what is on the disk.
    unsaved: BTreeMap<PathBuf, String>,
}

impl Files {
    pub fn on_disk() -> Self {
        Self { first_paths: Some(BTreeMap::new()), ..Self::default() }
    }

    pub fn stored(snapshot: Snapshot) -> Self {
        Self { snapshot, ..Self::default() }
    }

    /// The file need not exist.
    pub fn with_unsaved(mut self, path: &Path, text: &str) -> Self {
        self.unsaved.insert(real_path(path), plain_lines(text));
        self
    }

    pub fn is_unsaved(&self, path: &Path) -> bool {
        !self.unsaved.is_empty() && self.unsaved.contains_key(&real_path(path))
    }

    pub fn snapshot(&self) -> &Snapshot {
        &self.snapshot
    }

    /// The name under which the file is known, which is the same by whichever path it is reached, and its text.
    pub fn read(&mut self, path: &Path) -> Result<(String, String), Unreadable> {
        let name = shown(path);
        if let Some(first_paths) = &mut self.first_paths {
            self.snapshot.0.entry(name.clone()).or_insert_with(|| {
                let real = real_path(path);
                let first = first_paths.entry(real.clone()).or_insert_with(|| name.clone());
                match self.unsaved.get(&real) {
                    _ if *first != name => Entry::SameAs(first.clone()),
                    Some(text) => Entry::Text(text.clone()),
                    None => read_text(&real).map_or_else(Entry::Unreadable, Entry::Text),
                }
            });
        }
        let name = if let Some(Entry::SameAs(first)) = self.snapshot.0.get(&name) { first.clone() } else { name };
        match self.snapshot.0.get(&name) {
            Some(Entry::Text(text)) => Ok((name, text.clone())),
            Some(Entry::Unreadable(unreadable)) => Err(unreadable.clone()),
            _ => Err(Unreadable::because("there is no such file")),
        }
    }
}

/// The one path of a file, by whichever it is reached. A name with an accent is found in either spelling of that.
fn real_path(path: &Path) -> PathBuf {
    let respelt = path.to_str().into_iter().flat_map(|name| [composed(name), decomposed(name)]).map(PathBuf::from);
    let found = std::iter::once(path.into()).chain(respelt).find_map(|each: PathBuf| each.canonicalize().ok());
    found.unwrap_or_else(|| normalized(path))
}

/// The path without `.` and, where a folder comes before it, `..`.
pub fn normalized(path: &Path) -> PathBuf {
    let mut parts = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            // After a symbolic link, `..` does not lead back to where the path came from.
            Component::ParentDir if parts.file_name().is_some() && !parts.is_symlink() => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts
}

/// A path as reports show it: the same on every system.
pub fn shown(path: &Path) -> String {
    normalized(path).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

fn read_text(path: &Path) -> Result<String, Unreadable> {
    let failed = |error: std::io::Error| match error.kind() {
        std::io::ErrorKind::NotFound => Unreadable::because("there is no such file"),
        _ => Unreadable::because(error.to_string()),
    };
    // Opening a pipe or a device could wait for ever.
    if !path.metadata().map_err(failed)?.is_file() {
        return Err(Unreadable::because("it is not a plain file"));
    }
    let mut bytes = Vec::new();
    std::fs::File::open(path).and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)).map_err(failed)?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(Unreadable::because("it is larger than the limit of 1 MiB"));
    }
    decode(&bytes)
}

/// With `\n` for every kind of line end, and no byte order mark.
pub fn plain_lines(text: &str) -> String {
    text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n")
}

/// UTF-8 or UTF-16, with any kind of line end.
pub fn decode(bytes: &[u8]) -> Result<String, Unreadable> {
    decode_characters(bytes).map(|text| plain_lines(&text))
}

fn decode_characters(bytes: &[u8]) -> Result<String, Unreadable> {
    let unit: fn([u8; 2]) -> u16 = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => u16::from_be_bytes,
        _ => {
            return String::from_utf8(bytes.to_vec()).map_err(|error| Unreadable {
                cause: "it is not UTF-8 text (Latin-1 or Windows-1252, perhaps); save it as UTF-8".into(),
                readable_start: Some(plain_lines(&String::from_utf8_lossy(&bytes[..error.utf8_error().valid_up_to()]))),
            });
        }
    };
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
    let text = String::from_utf16(&units).ok().filter(|text| odd_byte.is_empty() && !text.contains('\0'));
    text.ok_or_else(|| Unreadable::because("it is neither UTF-8 nor UTF-16 text; save it as UTF-8"))
}
