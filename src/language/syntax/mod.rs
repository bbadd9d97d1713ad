//! From text to a tree. Knows nothing of files, values, or what a name means.

pub mod ast;
mod blocks;
mod expr;
mod items;
mod layout;
mod lexer;
mod parser;
mod pieces;

pub use items::{parse_bare_claim, parse_expression, parse_item};
pub use layout::parse_file;
pub use pieces::{Class, pieces, words_of_the_language};
