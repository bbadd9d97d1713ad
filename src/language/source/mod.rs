//! Files, places in them, and what is wrong there. Knows nothing of the language.

mod diagnostic;
mod files;
mod spelling;

pub use algebra::{FileId, Span};
pub use diagnostic::Diagnostic;
pub use files::{Files, Snapshot, Unreadable, decode, normalized, plain_lines, shown};
pub use spelling::{composed, nearest};

#[derive(Debug)]
pub struct SourceFile {
    /// The path as it is shown, or what stands in for one.
    pub name: String,
    /// Lines end in `\n` alone.
    pub text: String,
    line_starts: Vec<usize>,
}

#[derive(Debug, Default)]
pub struct Sources(Vec<SourceFile>);

impl Sources {
    pub fn add(&mut self, name: String, text: String) -> FileId {
        let line_starts = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        self.0.push(SourceFile { name, text, line_starts });
        FileId(self.0.len() as u32 - 1)
    }

    pub fn file(&self, id: FileId) -> &SourceFile {
        &self.0[id.0 as usize]
    }

    /// `None` for a span of scratch text.
    pub fn text(&self, span: Span) -> Option<&str> {
        self.0.get(span.file.0 as usize)?.text.get(span.range())
    }

    /// The line and the column, in characters, both from 1.
    pub fn position(&self, span: Span) -> (usize, usize) {
        let file = self.file(span.file);
        let line = file.line_starts.partition_point(|&start| start <= span.start as usize);
        (line, file.text[file.line_starts[line - 1]..span.start as usize].chars().count() + 1)
    }

    pub fn line(&self, span: Span) -> &str {
        let file = self.file(span.file);
        file.text[file.line_starts[self.position(span).0 - 1]..].lines().next().unwrap_or_default()
    }
}
