//! The texts that an editor has open, and the protocol's ways of naming files and places in them.

use crate::files::Disk;
use language::source::{Files, SourceFile, Unsaved, normalized, plain_lines, shown};
use lsp_types::{Position, Url};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Language {
    Spec,
    /// LaTeX, or whatever format the name of the file says.
    Manuscript,
    Markdown,
    /// Manuscripts read its unsaved text, and it has no formula of its own.
    Package,
}

impl Language {
    /// The file's name decides where it can, since each editor has its own ids for languages.
    pub(super) fn of(uri: &Url, id: &str) -> Self {
        let path = path_of(uri);
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match (&*extension, &*id.to_lowercase()) {
            ("thm", _) => Self::Spec,
            ("sty" | "cls" | "bib" | "aux", _) => Self::Package,
            (_, "latex" | "tex" | "plaintex" | "plain-tex") => Self::Manuscript,
            ("md" | "qmd" | "rmd", _) | (_, "markdown" | "quarto" | "rmd") => Self::Markdown,
            _ if manuscript::is_manuscript(&path) => Self::Manuscript,
            _ => Self::Spec,
        }
    }
}

pub(super) struct Document {
    pub(super) uri: Url,
    pub(super) path: PathBuf,
    pub(super) version: i32,
    pub(super) language: Language,
    source: SourceFile,
    /// The marks that the editor counts at the start of the first line.
    byte_order_marks: usize,
    line_end: &'static str,
}

/// A text that has no file gets a name that no file has.
fn path_of(uri: &Url) -> PathBuf {
    let path = uri.to_file_path().ok().filter(|_| uri.scheme() == "file");
    path.unwrap_or_else(|| format!("<{}>", uri.path().replace('/', " ")).into())
}

pub(super) fn uri_of(path: &Path) -> Option<Url> {
    Url::from_file_path(normalized(&std::path::absolute(path).ok()?)).ok()
}

impl Document {
    pub(super) fn new(uri: Url, version: i32, written: &str, language: Language) -> Self {
        let mut path = path_of(&uri);
        // The reader tells the format by the name, and a text that has never been saved has none.
        if language == Language::Markdown && !manuscript::is_manuscript(&path) {
            path.add_extension("md");
        }
        Self {
            language,
            source: SourceFile::new(shown(&path), plain_lines(written)),
            byte_order_marks: written.chars().take_while(|&character| character == '\u{feff}').count(),
            line_end: if written.contains("\r\n") { "\r\n" } else { "\n" },
            uri,
            path,
            version,
        }
    }

    /// As the engine reads it: its lines end in `\n` alone, and it has no byte order mark.
    pub(super) fn text(&self) -> &str {
        &self.source.text
    }

    /// The bytes of a line without its end, counting lines from 0. One past the last is empty.
    pub(super) fn line(&self, number: usize) -> Range<usize> {
        self.source.line(number)
    }

    fn hidden_units(&self, line: usize) -> usize {
        if line == 0 { self.byte_order_marks } else { 0 }
    }

    /// The protocol counts UTF-16 units.
    pub(super) fn position(&self, offset: usize) -> Position {
        let (line, units) = self.source.utf16_position(offset);
        Position::new(line as u32, (units + self.hidden_units(line)) as u32)
    }

    pub(super) fn range(&self, bytes: &Range<usize>) -> lsp_types::Range {
        lsp_types::Range::new(self.position(bytes.start), self.position(bytes.end))
    }

    /// A position past the end of its line is that end.
    pub(super) fn offset(&self, position: Position) -> usize {
        let (line, mut units) = (self.line(position.line as usize), self.hidden_units(position.line as usize));
        let reached = self.text()[line.clone()].char_indices().find(|(_, character)| {
            units += character.len_utf16();
            units > position.character as usize
        });
        reached.map_or(line.end, |(at, _)| line.start + at)
    }

    pub(super) fn with_own_line_ends(&self, text: &str) -> String {
        text.replace('\n', self.line_end)
    }
}

#[derive(Clone)]
pub(super) struct Workspace {
    /// The last changed comes first.
    open: Vec<Arc<Document>>,
    folders: Vec<PathBuf>,
}

impl Workspace {
    /// Takes the folders that the editor has open from its `initialize` request.
    pub(super) fn new(request: &serde_json::Value) -> Self {
        let folders = request["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
        let uris = folders.chain([&request["rootUrl"]]).filter_map(|uri| uri.as_str()?.parse().ok());
        Self { open: Vec::new(), folders: uris.map(|uri| path_of(&uri)).collect() }
    }

    pub(super) fn documents(&self) -> &[Arc<Document>] {
        &self.open
    }

    pub(super) fn get(&self, uri: &Url) -> Option<&Document> {
        self.open.iter().find(|document| document.uri == *uri).map(|document| &**document)
    }

    pub(super) fn put(&mut self, document: Arc<Document>) {
        self.close(&document.uri);
        self.open.insert(0, document);
    }

    pub(super) fn close(&mut self, uri: &Url) {
        self.open.retain(|document| document.uri != *uri);
    }

    /// The project of a document, as it would be if everything were saved.
    pub(super) fn project(&self, document: &Document) -> Unsaved {
        let mut holding = self.folders.iter().filter(|folder| document.path.starts_with(folder));
        let disk = Disk::in_editor(&document.path, holding.next().map_or(Path::new("."), PathBuf::as_path));
        Unsaved::over(Arc::new(disk), self.open.iter().map(|open| (open.path.as_path(), open.text())))
    }

    pub(super) fn files(&self, document: &Document) -> Files {
        Files::new(Arc::new(self.project(document)))
    }
}
