//! From text to a tree. Knows nothing of files, values, or what a name means.

pub(crate) mod ast;
mod blocks;
mod expr;
mod items;
mod layout;
mod lexer;
mod parser;

pub(crate) use items::{parse_bare_claim, parse_expression, parse_item};
pub(crate) use layout::parse_file;
