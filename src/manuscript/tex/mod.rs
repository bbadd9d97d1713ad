//! TeX's macro language: from the files of a manuscript to the tokens that would be typeset. Every token keeps its
//! place. Knows nothing of sentences or of what a formula means, and runs no program.

mod conditionals;
mod counters;
mod cursor;
mod defining;
mod expander;
mod inclusion;
mod input;
mod lexer;
mod macros;
mod meanings;
mod names;
mod quantities;
mod root;
mod texts;
mod token;

pub(super) use cursor::Cursor;
pub(super) use expander::{Expander, RUNAWAY};
pub(super) use inclusion::{Chapter, Expanded};
pub(super) use lexer::lex;
pub(super) use names::{is_among, is_display, is_fixed};
pub(super) use root::{Root, is_report, is_root, roots_of};
pub use texts::{Fault, Texts};
pub(super) use token::{Lexeme, Token, accent_mark, plain_text, source_text};
