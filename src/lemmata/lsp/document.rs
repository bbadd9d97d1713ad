//! The texts that an editor has open, and the protocol's ways of naming files and places in them.

use language::source::Files;
use lsp_types::{Position, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

const ESCAPED_IN_PATHS: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b':');

pub(super) struct Document {
    pub(super) uri: Uri,
    pub(super) path: PathBuf,
    pub(super) version: i32,
    pub(super) is_manuscript: bool,
    /// As the engine reads it: its lines end in `\n` alone, and it has no byte order mark.
    pub(super) text: String,
    line_starts: Vec<usize>,
    /// The marks that the editor counts at the start of the first line.
    byte_order_marks: usize,
    line_end: &'static str,
}

/// A text that has no file gets a name that no file has.
fn path_of(uri: &Uri) -> PathBuf {
    let decoded = percent_decode_str(uri.path().as_str()).decode_utf8_lossy();
    match uri.scheme() {
        Some(scheme) if !scheme.eq_lowercase("file") => format!("<{}>", decoded.replace('/', " ")).into(),
        // On Windows the path is `/C:/…`.
        _ if cfg!(windows) && decoded.get(2..3) == Some(":") => decoded[1..].into(),
        _ => decoded.into_owned().into(),
    }
}

pub(super) fn uri_of(path: &Path) -> Option<Uri> {
    let shown = language::source::shown(&std::path::absolute(path).ok()?);
    format!("file:///{}", utf8_percent_encode(shown.trim_start_matches('/'), ESCAPED_IN_PATHS)).parse().ok()
}

impl Document {
    pub(super) fn new(uri: Uri, version: i32, written: &str, is_manuscript: bool) -> Self {
        let (path, text) = (path_of(&uri), language::source::plain_lines(written));
        Self {
            is_manuscript: is_manuscript || manuscript::is_manuscript(&path),
            line_starts: std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect(),
            byte_order_marks: written.chars().take_while(|&character| character == '\u{feff}').count(),
            line_end: if written.contains("\r\n") { "\r\n" } else { "\n" },
            uri,
            path,
            version,
            text,
        }
    }

    /// The bytes of a line without its end, counting lines from 0. One past the last is empty.
    pub(super) fn line(&self, number: usize) -> Range<usize> {
        let start = self.line_starts.get(number).copied().unwrap_or(self.text.len());
        start..self.line_starts.get(number + 1).map_or(self.text.len(), |next| next - 1)
    }

    fn hidden_units(&self, line: usize) -> usize {
        if line == 0 { self.byte_order_marks } else { 0 }
    }

    /// The protocol counts UTF-16 units.
    pub(super) fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let units = self.text[self.line_starts[line]..offset].encode_utf16().count() + self.hidden_units(line);
        Position::new(line as u32, units as u32)
    }

    pub(super) fn range(&self, bytes: &Range<usize>) -> lsp_types::Range {
        lsp_types::Range::new(self.position(bytes.start), self.position(bytes.end))
    }

    /// A position past the end of its line is that end.
    pub(super) fn offset(&self, position: Position) -> usize {
        let (line, mut units) = (self.line(position.line as usize), self.hidden_units(position.line as usize));
        let reached = self.text[line.clone()].char_indices().find(|(_, character)| {
            units += character.len_utf16();
            units > position.character as usize
        });
        reached.map_or(line.end, |(at, _)| line.start + at)
    }

    pub(super) fn with_own_line_ends(&self, text: &str) -> String {
        text.replace('\n', self.line_end)
    }
}

/// The open documents, the last changed first.
#[derive(Clone, Default)]
pub(super) struct Workspace(Vec<Arc<Document>>);

impl Workspace {
    pub(super) fn documents(&self) -> &[Arc<Document>] {
        &self.0
    }

    pub(super) fn get(&self, uri: &Uri) -> Option<&Document> {
        self.0.iter().find(|document| document.uri == *uri).map(|document| &**document)
    }

    pub(super) fn put(&mut self, document: Arc<Document>) {
        self.close(&document.uri);
        self.0.insert(0, document);
    }

    pub(super) fn close(&mut self, uri: &Uri) {
        self.0.retain(|document| document.uri != *uri);
    }

    /// The disk, as it would be if everything were saved.
    pub(super) fn files(&self) -> Files {
        self.0.iter().fold(Files::on_disk(), |files, document| files.with_unsaved(&document.path, &document.text))
    }
}
