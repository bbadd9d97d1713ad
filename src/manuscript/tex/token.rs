//! TeX's tokens, and the text that they spell.

use super::Cursor;
use language::source::{Span, composed};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Lexeme {
    /// The name of a control sequence, without its backslash.
    Command(Arc<str>),
    Char(char),
    Open,
    Close,
    Space,
    /// An empty line, or `\par`.
    Paragraph,
    /// What follows `% lemmata:`.
    Hint(Arc<str>),
}

#[derive(Clone, Debug)]
pub struct Token {
    pub lexeme: Lexeme,
    pub place: Span,
    /// Whether the token stands in a branch of a conditional that could not be decided.
    pub in_undecided_branch: bool,
}

impl Token {
    pub fn new(lexeme: Lexeme, place: Span) -> Self {
        Self { lexeme, place, in_undecided_branch: false }
    }

    pub fn named(command: &str, place: Span) -> Self {
        Self::new(Lexeme::Command(command.into()), place)
    }

    /// One token for each character, as `\string` and `\number` give them.
    pub fn spelling(text: &str, place: Span) -> Vec<Self> {
        let lexeme = |character| if character == ' ' { Lexeme::Space } else { Lexeme::Char(character) };
        text.chars().map(|character| Self::new(lexeme(character), place)).collect()
    }

    pub fn braced(inside: Vec<Self>, place: Span) -> Vec<Self> {
        [Self::new(Lexeme::Open, place)].into_iter().chain(inside).chain([Self::new(Lexeme::Close, place)]).collect()
    }

    pub fn command(&self) -> Option<&str> {
        if let Lexeme::Command(name) = &self.lexeme { Some(name) } else { None }
    }

    pub fn is(&self, character: char) -> bool {
        self.lexeme == Lexeme::Char(character)
    }

    /// By how much the token changes the depth of braces.
    pub fn nesting(&self) -> i32 {
        i32::from(self.lexeme == Lexeme::Open) - i32::from(self.lexeme == Lexeme::Close)
    }
}

/// The combining character that an accent of the running text puts on the next letter.
pub fn accent_mark(command: &str) -> Option<char> {
    Some(match command {
        "`" => '\u{300}',
        "'" => '\u{301}',
        "^" => '\u{302}',
        "~" => '\u{303}',
        "=" => '\u{304}',
        "u" => '\u{306}',
        "\"" => '\u{308}',
        "H" => '\u{30b}',
        "v" => '\u{30c}',
        "c" => '\u{327}',
        _ => return None,
    })
}

/// The characters of some tokens, as for a name or a title.
pub fn plain_text(tokens: &[Token]) -> String {
    let (mut text, mut cursor, mut accent) = (String::new(), Cursor::new(tokens), None);
    while let Some(token) = cursor.next() {
        match &token.lexeme {
            Lexeme::Char('$') | Lexeme::Open | Lexeme::Close | Lexeme::Hint(_) => {}
            Lexeme::Char('~') | Lexeme::Space | Lexeme::Paragraph => text.push(' '),
            Lexeme::Char(character) => text.extend(std::iter::once(*character).chain(accent.take())),
            Lexeme::Command(name) => match &**name {
                "thanks" | "footnote" | "label" | "inst" | "cite" | "vspace" | "hspace" => drop(cursor.argument()),
                "\\" | " " | "," | "quad" => text.push(' '),
                "and" => text.push_str(", "),
                "&" | "_" | "%" | "#" | "$" | "LaTeX" | "TeX" => text.push_str(name),
                _ if accent_mark(name).is_some() => accent = accent_mark(name),
                _ => text.extend(crate::layout::greek(name)),
            },
        }
    }
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ").replace(" ,", ",");
    if text.is_ascii() { text } else { composed(&text) }
}

/// Text that TeX would read as these tokens.
pub fn source_text(tokens: &[Token]) -> String {
    let mut text = String::new();
    for token in tokens {
        match &token.lexeme {
            Lexeme::Command(name) if name.ends_with(char::is_alphabetic) => text.extend(["\\", name, " "]),
            Lexeme::Command(name) => text.extend(["\\", name]),
            Lexeme::Char(character) => text.push(*character),
            Lexeme::Open => text.push('{'),
            Lexeme::Close => text.push('}'),
            Lexeme::Space | Lexeme::Paragraph => text.push(' '),
            Lexeme::Hint(_) => {}
        }
    }
    text
}
