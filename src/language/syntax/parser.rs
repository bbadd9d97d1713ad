//! A cursor over the tokens of one item, and the errors that any part of the grammar may need.

use super::ast::Name;
use super::lexer::{Token, TokenKind, tokenize};
use crate::source::{Diagnostic, Span, composed};
use num_traits::ToPrimitive;

/// How deeply brackets, operators and blocks may nest.
const MAX_NESTING: usize = 100;

pub(super) type Parsed<T> = Result<T, Diagnostic>;

pub(super) struct Parser<'a> {
    pub(super) text: &'a str,
    pub(super) tokens: Vec<Token<'a>>,
    pub(super) at: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str, span: Span) -> Parsed<Self> {
        Ok(Self { text, tokens: tokenize(text, span)?, at: 0, depth: 0 })
    }

    pub(super) fn peek(&self) -> &Token<'a> {
        self.ahead(0)
    }

    pub(super) fn ahead(&self, distance: usize) -> &Token<'a> {
        &self.tokens[(self.at + distance).min(self.tokens.len() - 1)]
    }

    pub(super) fn advance(&mut self) -> Span {
        let span = self.peek().span;
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        span
    }

    /// From `start` to the end of the last token taken.
    pub(super) fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.at.saturating_sub(1)].span)
    }

    pub(super) fn is_at_end(&self) -> bool {
        matches!(self.peek().kind, TokenKind::End)
    }

    /// Whether the token at `distance` is this keyword, symbol or name.
    pub(super) fn sees_at(&self, distance: usize, word: &str) -> bool {
        match self.ahead(distance).kind {
            TokenKind::Fixed(own) => own == word,
            TokenKind::Name(own) => own == word,
            _ => false,
        }
    }

    pub(super) fn sees(&self, word: &str) -> bool {
        self.sees_at(0, word)
    }

    pub(super) fn eat(&mut self, word: &str) -> bool {
        let found = self.sees(word);
        if found {
            self.advance();
        }
        found
    }

    pub(super) fn expect(&mut self, word: &str) -> Parsed<()> {
        if self.eat(word) { Ok(()) } else { Err(self.unexpected(&format!("`{word}`"))) }
    }

    pub(super) fn name(&mut self) -> Parsed<Name> {
        match self.peek().kind {
            TokenKind::Name(text) => Ok(Name { text: composed(text).into(), span: self.advance() }),
            TokenKind::Fixed(word) if word.starts_with(char::is_alphabetic) => {
                Err(self.unexpected("a name").hint(format!("`{word}` is a keyword, and cannot be a name")))
            }
            _ => Err(self.unexpected("a name")),
        }
    }

    pub(super) fn quoted(&mut self) -> Parsed<String> {
        let TokenKind::Text(text) = self.peek().kind else { return Err(self.unexpected("text in double quotes")) };
        self.advance();
        Ok(text.into())
    }

    /// A whole number of at most nine digits.
    pub(super) fn count(&mut self) -> Parsed<i64> {
        let value = match &self.peek().kind {
            TokenKind::Numeral(numeral) if numeral.value.is_integer() => numeral.value.numer().to_i64(),
            _ => None,
        };
        let value = value.filter(|&value| value < 1_000_000_000);
        let value = value.ok_or_else(|| self.unexpected("a whole number of at most nine digits"))?;
        self.advance();
        Ok(value)
    }

    pub(super) fn separated<T>(&mut self, separator: &str, one: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut all = vec![one(self)?];
        while self.eat(separator) {
            all.push(one(self)?);
        }
        Ok(all)
    }

    pub(super) fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_NESTING {
            let cause = format!("this is nested more than {MAX_NESTING} levels deep");
            return Err(Diagnostic::error(self.peek().span, cause).hint("name a part of it with `let`"));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// The tokens of a range on one line, without comments.
    pub(super) fn one_line(&self, range: std::ops::Range<usize>) -> String {
        let mut line = String::new();
        for token in &self.tokens[range] {
            if token.spaced && !line.is_empty() {
                line.push(' ');
            }
            line.push_str(&self.text[token.span.range()]);
        }
        line
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Diagnostic {
        let token = self.peek();
        let found: String = self.text[token.span.range()].chars().take(40).collect();
        let found = if self.is_at_end() { "the item ends here".into() } else { format!("found `{found}`") };
        let error = Diagnostic::error(token.span, format!("expected {wanted}, but {found}"));
        let is_numeral = |token: &Token| matches!(token.kind, TokenKind::Numeral(_));
        let after_numeral = self.at > 0 && is_numeral(&self.tokens[self.at - 1]);
        match &token.kind {
            TokenKind::Fixed(",") if after_numeral && is_numeral(self.ahead(1)) && !self.ahead(1).spaced => {
                error.hint("a decimal is written with a point, as in `1.5`, and thousands with no separator")
            }
            TokenKind::Fixed(",") if self.sees_at(2, "in") => {
                error.hint("each range has its own `for`: `for m in 0.. for n in 0..`")
            }
            TokenKind::Fixed("=") if wanted == "`in`" => error.hint("a range is written `for n in 1..5`"),
            TokenKind::Fixed(":") => error.hint("a range is written `1..5`, and a claim's name is one word before `:`"),
            TokenKind::Fixed("!") => error.hint("negation is written `not`"),
            TokenKind::Name(_) | TokenKind::Numeral(_) | TokenKind::Fixed("(") if token.indent.is_some() => error.hint(
                "a line end never multiplies: to continue a product, end the line above with `*`; a new item starts \
                 in the first column",
            ),
            TokenKind::End if wanted.contains([')', ']']) => {
                error.hint("to continue an item on the next line, indent that line")
            }
            _ => error,
        }
    }
}
