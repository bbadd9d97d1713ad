//! Files, places in them, and what is wrong there. Knows nothing of the language.

mod diagnostic;
mod files;
mod spelling;

pub(crate) use diagnostic::Diagnostic;
pub(crate) use files::{Files, Snapshot, Unreadable, decode, normalized, plain_lines, shown};
pub(crate) use spelling::{composed, nearest};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FileId(u32);

/// A range of bytes in a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub(crate) file: FileId,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    pub(crate) fn new(file: FileId, range: std::ops::Range<usize>) -> Self {
        Self { file, start: range.start as u32, end: range.end as u32 }
    }

    /// All of a text that is in no file, such as an edited copy of a claim.
    pub(crate) fn of_scratch(text: &str) -> Self {
        Self::new(FileId(u32::MAX), 0..text.len())
    }

    pub(crate) fn to(self, last: Self) -> Self {
        Self { end: last.end, ..self }
    }

    pub(crate) fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    pub(crate) fn contains(self, inner: Self) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }
}

#[derive(Debug)]
pub(crate) struct SourceFile {
    /// The path as it is shown, or what stands in for one.
    pub(crate) name: String,
    /// Lines end in `\n` alone.
    pub(crate) text: String,
    line_starts: Vec<usize>,
}

#[derive(Debug, Default)]
pub(crate) struct Sources(Vec<SourceFile>);

impl Sources {
    pub(crate) fn add(&mut self, name: String, text: String) -> FileId {
        let line_starts = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        self.0.push(SourceFile { name, text, line_starts });
        FileId(self.0.len() as u32 - 1)
    }

    pub(crate) fn file(&self, id: FileId) -> &SourceFile {
        &self.0[id.0 as usize]
    }

    /// `None` for a span of scratch text.
    pub(crate) fn text(&self, span: Span) -> Option<&str> {
        self.0.get(span.file.0 as usize)?.text.get(span.range())
    }

    /// The line and the column, in characters, both from 1.
    pub(crate) fn position(&self, span: Span) -> (usize, usize) {
        let file = self.file(span.file);
        let line = file.line_starts.partition_point(|&start| start <= span.start as usize);
        (line, file.text[file.line_starts[line - 1]..span.start as usize].chars().count() + 1)
    }

    pub(crate) fn line(&self, span: Span) -> &str {
        let file = self.file(span.file);
        file.text[file.line_starts[self.position(span).0 - 1]..].lines().next().unwrap_or_default()
    }
}
