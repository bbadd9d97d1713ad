//! Standard output and standard error. A reader that has gone away is no error.

use crate::run::Progress;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use language::results::Problem;
use std::io::{ErrorKind, Write};
use std::sync::OnceLock;

/// The first failure to write to standard output, such as a full disk.
static LOST_OUTPUT: OnceLock<std::io::Error> = OnceLock::new();

pub(super) fn note_if_lost(written: std::io::Result<()>) {
    if let Err(error) = written.and_then(|()| std::io::stdout().flush())
        && error.kind() != ErrorKind::BrokenPipe
    {
        LOST_OUTPUT.get_or_init(|| error);
    }
}

/// What to tell the user, if some of the output did not arrive.
pub(super) fn lost_output() -> Option<Problem> {
    LOST_OUTPUT.get().map(|error| Problem::of_call(format!("cannot write to standard output: {error}")))
}

/// Colour codes are dropped unless the output is a terminal that wants them.
pub(super) fn print(text: &str) {
    note_if_lost(anstream::stdout().write_all(text.as_bytes()));
}

/// For text that is data, and must arrive as it is.
pub(super) fn print_verbatim(text: &str) {
    note_if_lost(std::io::stdout().write_all(text.as_bytes()));
}

pub(super) fn print_aside(text: &str) {
    drop(anstream::stderr().write_all(text.as_bytes()));
}

pub(super) struct Bar(ProgressBar);

impl Bar {
    pub(super) fn hidden() -> Self {
        Self(ProgressBar::hidden())
    }

    /// On standard error, and only if that is a terminal.
    pub(super) fn at_terminal() -> Self {
        Self::counting("claims")
    }

    pub(super) fn counting(noun: &str) -> Self {
        let style = ProgressStyle::with_template(&format!("Checking {{bar:40}} {{pos}}/{{len}} {noun}"))
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        Self(ProgressBar::no_length().with_style(style).with_finish(ProgressFinish::AndClear))
    }
}

impl Progress for Bar {
    fn start(&self, claims: usize) {
        self.0.set_length(claims as u64);
    }

    fn advance(&self) {
        self.0.inc(1);
    }
}
