//! From a manuscript's files to one list of tokens, with its macros expanded. Every token keeps its place.

mod expand;
mod files;
mod lexer;
mod macros;

pub(super) use expand::{Expanded, RUNAWAY, expand};
pub use files::{Fault, Texts};
pub(super) use lexer::{Cursor, Lexeme, Token, lex, plain_text};
