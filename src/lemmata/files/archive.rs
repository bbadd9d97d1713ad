//! An archive as Overleaf and arXiv give them, read into memory. Its files are named as if it were a folder.

use super::Disk;
use super::disk::open;
use flate2::read::MultiGzDecoder;
use language::source::{InMemory, Project, Unreadable, decode, normalized};
use std::io::{self, BufReader, Read, Seek};
use std::path::{Path, PathBuf};

const MAX_ENTRIES: usize = 20_000;
const MAX_UNPACKED_BYTES: u64 = 256 << 20;
/// No reader takes a larger file, so it is not kept.
const MAX_FILE_BYTES: u64 = 16 << 20;
/// So much of a file shows whether it is text. A figure is not kept.
const FIRST_BYTES: u64 = 8 << 10;

pub(crate) fn is_archive(path: &Path) -> bool {
    let has = |ending| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending));
    ["zip", "gz", "tgz", "tar"].into_iter().any(has) && !path.is_dir()
}

#[derive(Debug)]
pub(crate) struct Archive {
    inside: InMemory,
    /// It admits only the files of hints that the user named.
    outside: Disk,
}

impl Archive {
    pub(crate) fn read(path: &Path, hints: &[PathBuf]) -> Result<Self, Unreadable> {
        let outside = Disk::around(&[], None).with_files(hints);
        let mut unpacker = Unpacker { files: InMemory::at(outside.name(path).as_ref()), entries: 0 };
        unpacker.unpack(open(path)?, path).map_err(|error| Unreadable::because(error.to_string()))?;
        Ok(Self { inside: unpacker.files, outside })
    }

    fn side_of(&self, path: &Path) -> &dyn Project {
        if normalized(path).starts_with(self.root()) { &self.inside } else { &self.outside }
    }
}

impl Project for Archive {
    fn text(&self, path: &Path, most_bytes: u64) -> Result<String, Unreadable> {
        self.side_of(path).text(path, most_bytes)
    }

    fn files_below(&self, folder: &Path) -> Vec<PathBuf> {
        self.inside.files_below(folder)
    }

    fn root(&self) -> PathBuf {
        self.inside.root()
    }

    fn name(&self, path: &Path) -> String {
        self.side_of(path).name(path)
    }
}

fn too_much() -> io::Error {
    io::Error::other(format!("it unpacks to more than the limit of {} MiB", MAX_UNPACKED_BYTES >> 20))
}

/// Fails once more has been unpacked than is left, whatever sizes the archive declares.
struct Metered<'a, R> {
    stream: R,
    left: &'a mut u64,
}

impl<R: Read> Read for Metered<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer)?;
        *self.left = self.left.checked_sub(count as u64).ok_or_else(too_much)?;
        Ok(count)
    }
}

struct Unpacker {
    files: InMemory,
    entries: usize,
}

impl Unpacker {
    /// The first bytes tell the format, since arXiv names a download `.tar.gz` or `.gz` whatever it holds.
    fn unpack(&mut self, mut file: std::fs::File, path: &Path) -> io::Result<()> {
        let (start, mut left) = (first_bytes(&mut file, 2)?, MAX_UNPACKED_BYTES);
        file.rewind()?;
        let file = BufReader::new(file);
        match &start[..] {
            b"PK" => self.zip(file, &mut left),
            [0x1f, 0x8b] => self.tar_or_document(Metered { stream: MultiGzDecoder::new(file), left: &mut left }, path),
            _ if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("zip")) => {
                Err(io::Error::other("it is not a zip archive"))
            }
            // A browser may have undone the compression and kept the name.
            _ => self.tar_or_document(Metered { stream: file, left: &mut left }, path),
        }
    }

    fn zip(&mut self, file: impl Read + Seek, left: &mut u64) -> io::Result<()> {
        let mut archive = zip::ZipArchive::new(file)?;
        self.count(archive.len())?;
        for number in 0..archive.len() {
            let entry = archive.by_index(number)?;
            let name = entry.mangled_name()?;
            if entry.is_symlink() {
                self.add_link(&name);
            } else if entry.is_file() {
                self.add(&name, Metered { stream: entry, left })?;
            }
        }
        Ok(())
    }

    fn tar_or_document(&mut self, mut stream: impl Read, path: &Path) -> io::Result<()> {
        let header = first_bytes(&mut stream, 512)?;
        // A tar header pads its fields with zeros, of which a text has none.
        let (is_tar, stream) = (decode(&header).is_err() && !header.starts_with(b"%PDF"), header.chain(stream));
        if !is_tar {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            return self
                .add(format!("{}.tex", stem.trim_end_matches(".tar").trim_end_matches(".tex")).as_ref(), stream);
        }
        for entry in tar::Archive::new(stream).entries()? {
            let entry = entry?;
            self.count(1)?;
            let (name, kind) = (entry.path()?.into_owned(), entry.header().entry_type());
            if entry.size() > MAX_UNPACKED_BYTES {
                return Err(too_much());
            } else if kind.is_symlink() || kind.is_hard_link() {
                self.add_link(&name);
            } else if kind.is_file() {
                self.add(&name, entry)?;
            }
        }
        Ok(())
    }

    fn count(&mut self, entries: usize) -> io::Result<()> {
        self.entries += entries;
        let too_many = || io::Error::other(format!("it has more than the limit of {MAX_ENTRIES} entries"));
        (self.entries <= MAX_ENTRIES).then_some(()).ok_or_else(too_many)
    }

    fn add_link(&mut self, name: &Path) {
        self.files.insert(name, Err(Unreadable::because("it is a link, and those in an archive are not followed")));
    }

    fn add(&mut self, name: &Path, mut content: impl Read) -> io::Result<()> {
        let mut bytes = first_bytes(&mut content, FIRST_BYTES)?;
        let kept = match decode(&bytes) {
            Err(not_text) => Err(not_text),
            Ok(_) => {
                content.take(MAX_FILE_BYTES).read_to_end(&mut bytes)?;
                bytes.shrink_to_fit();
                Some(bytes).filter(|it| it.len() as u64 <= MAX_FILE_BYTES).ok_or(Unreadable::too_large(MAX_FILE_BYTES))
            }
        };
        self.files.insert(name, kept);
        Ok(())
    }
}

fn first_bytes(stream: impl Read, count: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.take(count).read_to_end(&mut bytes).map(|_| bytes)
}
