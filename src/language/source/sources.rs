//! The texts that have been read, and the lines and columns of places in them.

use super::{FileId, Span};
use line_index::{LineCol, LineIndex, TextSize, WideEncoding};
use std::ops::Range;

#[derive(Debug)]
pub struct SourceFile {
    /// The path as it is shown, or what stands in for one.
    pub name: String,
    pub text: String,
    index: LineIndex,
}

impl SourceFile {
    pub fn new(name: String, text: String) -> Self {
        Self { index: LineIndex::new(&text), name, text }
    }

    fn line_and_byte(&self, offset: usize) -> LineCol {
        self.index.line_col(TextSize::new(self.text.floor_char_boundary(offset) as u32))
    }

    /// The line of a byte, from 0.
    pub fn line_of(&self, offset: usize) -> usize {
        self.line_and_byte(offset).line as usize
    }

    /// The bytes of a line without its end, counting lines from 0. A line past the last is empty.
    pub fn line(&self, number: usize) -> Range<usize> {
        let whole = u32::try_from(number).ok().and_then(|number| self.index.line(number));
        let whole = whole.map_or(self.text.len()..self.text.len(), Range::from);
        whole.start..whole.start + self.text[whole].trim_end_matches(['\r', '\n']).len()
    }

    fn line_and_column(&self, offset: usize, unit: WideEncoding) -> (usize, usize) {
        let place = self.line_and_byte(offset);
        (place.line as usize, self.index.to_wide(unit, place).map_or(place.col, |wide| wide.col) as usize)
    }

    /// The line and the column in UTF-16 units, both from 0, as editors count them.
    pub fn utf16_position(&self, offset: usize) -> (usize, usize) {
        self.line_and_column(offset, WideEncoding::Utf16)
    }
}

#[derive(Debug, Default)]
pub struct Sources(Vec<SourceFile>);

impl Sources {
    pub fn add(&mut self, name: String, text: String) -> FileId {
        self.0.push(SourceFile::new(name, text));
        FileId(self.0.len() as u32 - 1)
    }

    pub fn file(&self, id: FileId) -> &SourceFile {
        &self.0[id.0 as usize]
    }

    /// In the order in which they were added.
    pub fn files(&self) -> impl Iterator<Item = (FileId, &SourceFile)> {
        (0..).map(FileId).zip(&self.0)
    }

    /// `None` for a span of scratch text.
    pub fn text(&self, span: Span) -> Option<&str> {
        self.0.get(span.file.0 as usize)?.text.get(span.range())
    }

    /// The line and the column, in characters, both from 1.
    pub fn position(&self, span: Span) -> (usize, usize) {
        let (line, column) = self.file(span.file).line_and_column(span.start as usize, WideEncoding::Utf32);
        (line + 1, column + 1)
    }

    /// The first and the last line of a span, from 1.
    pub fn lines(&self, span: Span) -> (usize, usize) {
        let line = |offset: u32| self.file(span.file).line_of(offset as usize) + 1;
        (line(span.start), line(span.end.saturating_sub(1).max(span.start)))
    }

    /// The whole lines that a span lies on, without the last line end.
    pub fn whole_lines(&self, span: Span) -> Span {
        let (file, (first, last)) = (self.file(span.file), self.lines(span));
        Span::new(span.file, file.line(first - 1).start..file.line(last - 1).end.max(span.end as usize))
    }

    /// The line on which a span starts.
    pub fn line(&self, span: Span) -> &str {
        let file = self.file(span.file);
        &file.text[file.line(file.line_of(span.start as usize))]
    }
}
