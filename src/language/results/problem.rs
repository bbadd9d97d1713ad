//! Errors and warnings.

use crate::source::{Diagnostic, Sources, Unreadable};
use serde::{Deserialize, Serialize};

/// An error or a warning. One in the call itself has no place.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Problem {
    pub file: Option<String>,
    pub line: Option<usize>,
    pub column: Option<usize>,
    /// The cause and, on a second line, what to write instead.
    pub message: String,
    pub excerpt: Option<Excerpt>,
}

/// The source line, cut if it is long, and the bytes of it that are at fault.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Excerpt {
    pub text: String,
    pub start: usize,
    pub end: usize,
}

impl Problem {
    pub fn of_call(message: impl Into<String>) -> Self {
        Self { message: message.into(), ..Self::default() }
    }

    pub fn unreadable(file: String, why: &Unreadable) -> Self {
        Self { file: Some(file), ..Self::of_call(format!("cannot read this file: {}", why.cause)) }
    }

    pub fn new(diagnostic: &Diagnostic, sources: &Sources) -> Self {
        /// Characters of a long line that are kept on each side of the fault's start.
        const CONTEXT: usize = 120;
        let (line, column) = sources.position(diagnostic.span);
        let skipped = (column - 1).saturating_sub(CONTEXT);
        let text: String = sources.line(diagnostic.span).chars().skip(skipped).take(2 * CONTEXT).collect();
        let start = text.char_indices().nth(column - 1 - skipped).map_or(text.len(), |(at, _)| at);
        let end = text.len().min(start + diagnostic.span.range().len());
        Self {
            file: Some(sources.file(diagnostic.span.file).name.clone()),
            line: Some(line),
            column: Some(column),
            message: diagnostic.hint.iter().fold(diagnostic.cause.clone(), |cause, hint| format!("{cause}\n{hint}")),
            excerpt: Some(Excerpt { text, start, end }),
        }
    }

    /// `file:line:column`, as far as they are known.
    pub fn place(&self) -> String {
        let numbers = [self.line, self.column].into_iter().flatten().map(|number| number.to_string());
        self.file.iter().cloned().chain(numbers).collect::<Vec<_>>().join(":")
    }
}
