//! Text that has been put together from pieces of a file, and the way back to the places of those.

use language::source::{FileId, Span};
use std::ops::Range;

#[derive(Default)]
pub(super) struct Excerpt {
    pub(super) text: String,
    /// Where each piece begins in the text, and the bytes of the file that it stands for.
    pieces: Vec<(usize, Range<usize>)>,
}

impl Excerpt {
    pub(super) fn push(&mut self, text: &str, source: Range<usize>) {
        if !text.is_empty() {
            self.pieces.push((self.text.len(), source));
            self.text.push_str(text);
        }
    }

    fn piece_at(&self, byte: usize) -> usize {
        self.pieces.partition_point(|(start, _)| *start <= byte).saturating_sub(1)
    }

    fn end_of(&self, piece: usize) -> usize {
        self.pieces.get(piece + 1).map_or(self.text.len(), |(start, _)| *start)
    }

    fn source(&self, range: Range<usize>) -> Range<usize> {
        let at = |piece: usize, byte: usize| match self.pieces.get(piece) {
            Some((_, source)) if byte >= self.end_of(piece) => source.end,
            Some((start, source)) => source.end.min(source.start + byte - start),
            None => 0,
        };
        at(self.piece_at(range.start), range.start)..at(self.piece_at(range.end.saturating_sub(1)), range.end)
    }

    pub(super) fn push_from(&mut self, other: &Self, mut range: Range<usize>) {
        while !range.is_empty() {
            let end = range.end.min(other.end_of(other.piece_at(range.start)));
            self.push(&other.text[range.start..end], other.source(range.start..end));
            range.start = end;
        }
    }

    /// Adds some text in place of a part of another excerpt.
    pub(super) fn push_for(&mut self, text: &str, other: &Self, range: Range<usize>) {
        self.push(text, other.source(range));
    }

    /// The place in the manuscript's one file of a range of the text.
    pub(super) fn span(&self, range: Range<usize>) -> Span {
        Span::new(FileId(0), self.source(range))
    }
}
