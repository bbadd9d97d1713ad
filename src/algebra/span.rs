//! Places in source text. They are defined here so that a `Failure` can carry one, and arithmetic never reads them.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub u32);

/// A range of bytes in a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(file: FileId, range: std::ops::Range<usize>) -> Self {
        Self { file, start: range.start as u32, end: range.end as u32 }
    }

    /// All of a text that is in no file, such as an edited copy of a claim.
    pub fn of_scratch(text: &str) -> Self {
        Self::new(FileId(u32::MAX), 0..text.len())
    }

    pub fn to(self, last: Self) -> Self {
        Self { end: last.end, ..self }
    }

    /// Whether this is the default span, which stands for no place at all.
    pub fn is_nowhere(self) -> bool {
        self.end == 0
    }

    /// The least span that holds both, or this one if they are in different files.
    pub fn join(self, other: Self) -> Self {
        match (self.is_nowhere(), other.is_nowhere() || other.file != self.file) {
            (true, _) => other,
            (false, true) => self,
            (false, false) => Self { start: self.start.min(other.start), end: self.end.max(other.end), ..self },
        }
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.file == other.file && self.start < other.end && other.start < self.end
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn contains(self, inner: Self) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }
}
