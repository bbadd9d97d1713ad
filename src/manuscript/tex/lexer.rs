//! From characters to tokens, one at a time, since what has been read can change how the rest is read. Comments and
//! `\verb` are dropped here, and hints are kept.

use super::{Lexeme, Token};
use language::source::{FileId, Span};
use std::rc::Rc;

/// Those of TeX's category codes that change how a text is divided into tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Category {
    Escape,
    Open,
    Close,
    Ignored,
    Space,
    Letter,
    Other,
    Comment,
}

impl Category {
    pub(super) fn of_code(code: i32) -> Self {
        match code {
            0 => Self::Escape,
            1 => Self::Open,
            2 => Self::Close,
            9 => Self::Ignored,
            10 => Self::Space,
            11 => Self::Letter,
            14 => Self::Comment,
            _ => Self::Other,
        }
    }
}

/// The category of each ASCII character.
#[derive(Clone)]
pub(super) struct Categories([Category; 128]);

impl Categories {
    pub(super) fn standard(at_is_letter: bool) -> Self {
        Self(std::array::from_fn(|code| match code as u8 {
            b'\\' => Category::Escape,
            b'{' => Category::Open,
            b'}' => Category::Close,
            b'%' => Category::Comment,
            b'@' if at_is_letter => Category::Letter,
            other if other.is_ascii_alphabetic() => Category::Letter,
            other if other.is_ascii_whitespace() => Category::Space,
            _ => Category::Other,
        }))
    }

    pub(super) fn set(&mut self, character: char, category: Category) {
        if character.is_ascii_graphic() {
            self.0[character as usize] = category;
        }
    }

    fn of(&self, character: char) -> Category {
        match self.0.get(character as usize) {
            Some(category) => *category,
            None if character.is_whitespace() => Category::Space,
            None if matches!(character, '\u{feff}' | '\u{200b}' | '\u{ad}') => Category::Ignored,
            None => Category::Other,
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    NewLine,
    MidLine,
    SkippingBlanks,
}

#[derive(Default)]
pub(super) struct Lexer {
    text: Rc<str>,
    /// `None` for built-in text, whose tokens have no place.
    file: Option<FileId>,
    at: usize,
    end: usize,
    state: State,
    /// Up to here stands a web address, in which `%` and `$` are plain characters.
    address: std::ops::Range<usize>,
}

/// The tokens of a whole text, with no macro expanded.
pub fn lex(text: &str, file: FileId, at_is_letter: bool) -> Vec<Token> {
    let (mut lexer, categories) = (Lexer::new(text.into(), Some(file)), Categories::standard(at_is_letter));
    lexer.state = State::MidLine;
    std::iter::from_fn(|| lexer.next(&categories)).collect()
}

impl Lexer {
    pub(super) fn new(text: Rc<str>, file: Option<FileId>) -> Self {
        Self { end: text.len(), text, file, ..Self::default() }
    }

    pub(super) fn file(&self) -> Option<FileId> {
        self.file
    }

    fn rest(&self) -> &str {
        &self.text[self.at..self.end]
    }

    /// How far the line goes on, with its end.
    fn rest_of_line(&self) -> usize {
        self.rest().find('\n').map_or(self.rest().len(), |length| length + 1)
    }

    pub(super) fn stop_after_this_line(&mut self) {
        self.end = self.at + self.rest_of_line();
    }

    pub(super) fn stop(&mut self) {
        self.end = self.at;
    }

    /// Passes over verbatim text, up to `closer`. Says whether that was found.
    pub(super) fn skip_to(&mut self, closer: &str) -> bool {
        let length = self.rest().find(closer);
        self.at += length.unwrap_or(self.rest().len());
        length.is_some()
    }

    pub(super) fn next(&mut self, categories: &Categories) -> Option<Token> {
        loop {
            let (start, first) = (self.at, self.rest().chars().next()?);
            self.at += first.len_utf8();
            let category = if self.address.contains(&start) { Category::Other } else { categories.of(first) };
            let (lexeme, state) = match category {
                Category::Escape => self.command(categories),
                Category::Open => (Lexeme::Open, State::MidLine),
                Category::Close => (Lexeme::Close, State::MidLine),
                Category::Letter | Category::Other => (Lexeme::Char(first), State::MidLine),
                Category::Ignored => continue,
                Category::Comment => {
                    let comment = &self.rest()[..self.rest_of_line()];
                    let hint = comment.trim_start_matches(['%', ' ', '\t']).strip_prefix("lemmata:");
                    let hint = hint.map(|hint| Lexeme::Hint(hint.trim().into()));
                    let end = self.at + comment.trim_end().len();
                    (self.at, self.state) = (self.at + comment.len(), State::NewLine);
                    let Some(hint) = hint else { continue };
                    return Some(self.token(hint, start..end));
                }
                Category::Space => match (first == '\n', self.state) {
                    (true, State::NewLine) => (Lexeme::Paragraph, State::NewLine),
                    (true, State::MidLine) => (Lexeme::Space, State::NewLine),
                    (true, State::SkippingBlanks) => {
                        self.state = State::NewLine;
                        continue;
                    }
                    (false, State::MidLine) => (Lexeme::Space, State::SkippingBlanks),
                    (false, _) => continue,
                },
            };
            self.state = state;
            return Some(self.token(lexeme, start..self.at));
        }
    }

    fn token(&self, lexeme: Lexeme, range: std::ops::Range<usize>) -> Token {
        Token::new(lexeme, self.file.map(|file| Span::new(file, range)).unwrap_or_default())
    }

    fn command(&mut self, categories: &Categories) -> (Lexeme, State) {
        let rest = &self.text[self.at..self.end];
        let letters = rest.find(|next| categories.of(next) != Category::Letter).unwrap_or(rest.len());
        let (name, after) = rest.split_at(if letters > 0 { letters } else { rest.ceil_char_boundary(1) });
        self.at += name.len();
        match name {
            "par" => return (Lexeme::Paragraph, State::SkippingBlanks),
            "\n" => return (Lexeme::Command(" ".into()), State::NewLine),
            _ if name.trim().is_empty() => return (Lexeme::Command(" ".into()), State::SkippingBlanks),
            "verb" | "Verb" | "lstinline" | "mintinline" => {
                if let Some(length) = verbatim_length(name, after) {
                    self.at += length;
                    return (Lexeme::Space, State::MidLine);
                }
            }
            "url" | "href" | "nolinkurl" | "path" => {
                let address = after.strip_prefix('{').and_then(|inner| Some(&inner[..inner.find(['{', '}', '\n'])?]));
                if let Some(address) = address.filter(|it| after[it.len() + 1..].starts_with('}') && !it.contains('\\'))
                {
                    self.address = self.at + 1..self.at + 1 + address.len();
                }
            }
            _ => {}
        }
        (Lexeme::Command(name.into()), if letters > 0 { State::SkippingBlanks } else { State::MidLine })
    }
}

/// Verbatim text in a line is sought only this far, so that many unclosed ones cost no more than a few.
const LONGEST_VERBATIM: usize = 2000;

/// How much of what follows `\verb` or its like is not TeX. `None` if the command is only named, as in a definition.
fn verbatim_length(command: &str, rest: &str) -> Option<usize> {
    let line = rest[..rest.floor_char_boundary(LONGEST_VERBATIM)].lines().next()?;
    let mut code = line.trim_start_matches('*');
    if command != "verb" && code.starts_with('[') {
        code = code.split_once(']')?.1;
    }
    if command == "mintinline" {
        code = code.strip_prefix('{')?.split_once('}')?.1;
    }
    let opener = code.chars().next().filter(|opener| !matches!(opener, '}' | '\\' | ' '))?;
    let closer = if opener == '{' && command != "verb" { '}' } else { opener };
    Some(line.len() - code[opener.len_utf8()..].split_once(closer)?.1.len())
}
