//! Tells the pieces of a text apart for an editor, however faulty the text is.

use super::ast::{HEADER_KINDS, Verdict};
use super::items::{CLAUSE_WORDS, ITEM_WORDS};
use super::lexer::{KEYWORDS, TokenKind, is_blank, next_token};
use crate::source::Span;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Keyword,
    Name,
    Numeral,
    Symbol,
    Text,
    /// Prose too.
    Comment,
}

/// Every word that has a meaning of its own somewhere.
pub fn words_of_the_language() -> impl Iterator<Item = &'static str> {
    let verdicts = Verdict::ALL.map(Verdict::name);
    KEYWORDS.into_iter().chain(ITEM_WORDS).chain(CLAUSE_WORDS).chain(HEADER_KINDS).chain(verdicts)
}

/// In order. None spans two lines, and a character that starts no token is in none.
pub fn pieces(text: &str) -> Vec<(Range<usize>, Class)> {
    let (mut pieces, mut line_start) = (Vec::new(), 0);
    for line in text.split('\n') {
        let (mut rest, mut before) = (line.trim_start_matches(is_blank), None);
        while let Some(first) = rest.chars().next() {
            let column = line.len() - rest.len();
            let (class, length) = match next_token(rest, |_| Span::default()) {
                _ if first == '#' || (first == '>' && column == 0) => (Some(Class::Comment), rest.len()),
                Ok((kind, length)) => (Some(class_of(&kind, column, before)), length),
                Err(_) => (None, first.len_utf8()),
            };
            pieces.extend(class.map(|class| (line_start + column..line_start + column + length, class)));
            (before, rest) = (Some(&rest[..length]), rest[length..].trim_start_matches(is_blank));
        }
        line_start += line.len() + 1;
    }
    pieces
}

/// `before` is the piece before it on its line. Most of the language's words are names anywhere else.
fn class_of(kind: &TokenKind, column: usize, before: Option<&str>) -> Class {
    let is_verdict = |word: &str| Verdict::ALL.map(Verdict::name).contains(&word);
    match *kind {
        TokenKind::Name(word) => {
            let is_keyword = match before {
                None if column == 0 => ITEM_WORDS.contains(&word) || HEADER_KINDS.contains(&word),
                None => CLAUSE_WORDS.contains(&word),
                Some(before) => before == "expect" || (word == "at" && is_verdict(before)),
            };
            if is_keyword { Class::Keyword } else { Class::Name }
        }
        TokenKind::Fixed(word) if word.starts_with(char::is_alphabetic) => Class::Keyword,
        TokenKind::Fixed(_) | TokenKind::End => Class::Symbol,
        TokenKind::Numeral(_) => Class::Numeral,
        TokenKind::Text(_) => Class::Text,
    }
}
