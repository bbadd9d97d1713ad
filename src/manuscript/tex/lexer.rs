//! TeX's tokens. Comments and verbatim text are dropped here, and hints are kept.

use language::source::{FileId, Span};
use std::sync::Arc;

const VERBATIM: [&str; 9] =
    ["verbatim", "verbatim*", "Verbatim", "lstlisting", "minted", "comment", "filecontents", "filecontents*", "asy"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Lexeme {
    /// Without its backslash.
    Command(Arc<str>),
    Char(char),
    Open,
    Close,
    Space,
    /// An empty line.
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

    pub fn command(&self) -> Option<&str> {
        if let Lexeme::Command(name) = &self.lexeme { Some(name) } else { None }
    }

    pub fn is(&self, character: char) -> bool {
        self.lexeme == Lexeme::Char(character)
    }
}

pub fn lex(text: &str, file: FileId, mut at_is_letter: bool) -> Vec<Token> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at + first.len_utf8()..];
        let run = |is_part: &dyn Fn(char) -> bool| rest.find(|next| !is_part(next)).unwrap_or(rest.len());
        let (lexeme, length) = match first {
            '\\' => {
                let letters = run(&|next| next.is_ascii_alphabetic() || at_is_letter && next == '@');
                let name = &rest[..if letters > 0 { letters } else { rest.chars().next().map_or(0, char::len_utf8) }];
                at_is_letter = name == "makeatletter" || at_is_letter && name != "makeatother";
                match verbatim_length(name, &rest[name.len()..]) {
                    Some(length) => (Some(Lexeme::Space), name.len() + length),
                    None if name.trim().is_empty() => (Some(Lexeme::Command(" ".into())), name.len()),
                    None => (Some(Lexeme::Command(name.into())), name.len()),
                }
            }
            '%' => {
                let length = run(&|next| !matches!(next, '\n' | '\r'));
                let hint = rest[..length].trim_start_matches(['%', ' ', '\t']).strip_prefix("lemmata:");
                (hint.map(|hint| Lexeme::Hint(hint.trim().into())), length)
            }
            '{' => (Some(Lexeme::Open), 0),
            '}' => (Some(Lexeme::Close), 0),
            '\u{feff}' => (None, 0),
            _ if first.is_whitespace() => {
                let length = run(&char::is_whitespace);
                let blank = &text[at..at + first.len_utf8() + length];
                let is_empty_line = blank.matches(if blank.contains('\n') { '\n' } else { '\r' }).count() > 1;
                (Some(if is_empty_line { Lexeme::Paragraph } else { Lexeme::Space }), length)
            }
            _ => (Some(Lexeme::Char(first)), 0),
        };
        let end = at + first.len_utf8() + length;
        tokens.extend(lexeme.map(|lexeme| Token::new(lexeme, Span::new(file, at..end))));
        at = end;
    }
    tokens
}

/// How much of what follows a command is not TeX.
fn verbatim_length(command: &str, rest: &str) -> Option<usize> {
    match command {
        "verb" | "lstinline" | "url" => {
            let (start, opener) = rest.char_indices().find(|(_, opener)| *opener != '*')?;
            let (start, closer) = (start + opener.len_utf8(), if opener == '{' { '}' } else { opener });
            let length = rest[start..].find([closer, '\n']).unwrap_or(rest.len() - start);
            Some(start + length + if rest[start + length..].starts_with(closer) { closer.len_utf8() } else { 0 })
        }
        "begin" => {
            let inner = rest.strip_prefix('{')?;
            let name =
                VERBATIM.iter().find(|name| inner.strip_prefix(**name).is_some_and(|end| end.starts_with('}')))?;
            let end = format!("\\end{{{name}}}");
            Some(rest.find(&end).map_or(rest.len(), |at| at + end.len()))
        }
        _ => None,
    }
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
                "'" => accent = Some('\u{301}'),
                "`" => accent = Some('\u{300}'),
                "^" => accent = Some('\u{302}'),
                "\"" => accent = Some('\u{308}'),
                "~" => accent = Some('\u{303}'),
                _ => text.extend(crate::layout::greek(name)),
            },
        }
    }
    text.split_whitespace().collect::<Vec<_>>().join(" ").replace(" ,", ",")
}

/// Reads tokens, and the arguments of commands.
#[derive(Clone)]
pub struct Cursor<'a> {
    pub rest: &'a [Token],
}

impl<'a> Iterator for Cursor<'a> {
    type Item = &'a Token;

    fn next(&mut self) -> Option<&'a Token> {
        self.rest.split_off_first()
    }
}

impl<'a> Cursor<'a> {
    pub fn new(rest: &'a [Token]) -> Self {
        Self { rest }
    }

    /// The next token that is not a space, which is left in place.
    pub fn ahead(&self) -> Option<&'a Token> {
        self.rest.iter().find(|token| token.lexeme != Lexeme::Space)
    }

    pub fn skip_spaces(&mut self) {
        self.rest = &self.rest[self.rest.iter().take_while(|token| token.lexeme == Lexeme::Space).count()..];
    }

    pub fn eat(&mut self, character: char) -> bool {
        let is_there = self.ahead().is_some_and(|token| token.is(character));
        if is_there {
            self.skip_spaces();
            self.next();
        }
        is_there
    }

    /// The tokens up to the first outside braces that `ends`, which is taken too. An empty line ends the search.
    fn until(&mut self, ends: impl Fn(&Token) -> bool) -> Option<&'a [Token]> {
        let mut depth = 0usize;
        for (at, token) in self.rest.iter().enumerate().take(50_000) {
            match token.lexeme {
                _ if depth == 0 && ends(token) => {
                    let inside = &self.rest[..at];
                    self.rest = &self.rest[at + 1..];
                    return Some(inside);
                }
                Lexeme::Open => depth += 1,
                Lexeme::Close => depth = depth.checked_sub(1)?,
                Lexeme::Paragraph => return None,
                _ => {}
            }
        }
        None
    }

    /// What follows an opening brace, up to its partner.
    pub fn group(&mut self) -> Option<&'a [Token]> {
        self.until(|token| token.lexeme == Lexeme::Close)
    }

    /// One token, or what a pair of braces holds.
    pub fn argument(&mut self) -> Option<&'a [Token]> {
        self.skip_spaces();
        let token = self.next()?;
        match token.lexeme {
            Lexeme::Open => self.group(),
            Lexeme::Close => None,
            _ => Some(std::slice::from_ref(token)),
        }
    }

    /// An argument in square brackets.
    pub fn option(&mut self) -> Option<&'a [Token]> {
        let mut trial = self.clone();
        let inside = trial.eat('[').then(|| trial.until(|token| token.is(']')))??;
        *self = trial;
        Some(inside)
    }

    pub fn name(&mut self) -> String {
        self.argument().map(plain_text).unwrap_or_default()
    }
}
