//! Reads a slice of tokens whose macros have been expanded.

use super::{Lexeme, Token, plain_text};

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
