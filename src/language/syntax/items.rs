//! Items, and the clauses of a claim:
//!
//! ```text
//! item    = kind [number] [text] | ("source" | "use" | "cites") text | "proof" | for_parts
//!         | "erratum" [name] text {text} | "work" text {text} ["by" text {"," text}]
//!         | "let" name ["[" patterns "]"] ["(" patterns ")"] "=" ("do" block | whole) ["where" logic]
//!         | "claim" [name ":"] whole {clause}
//! clause  = "for" names "in" range | ("where" | "needs") logic | "try" (name "in" range | "generic")
//!         | "samples" count | "expect" verdict ["at" bindings] | "corrects" name | "source" text
//!         | "ours" | "shows" name
//! pattern = ["-"] count | name ["+" count]
//! ```
//!
//! `ours` and `shows` are not reserved. They are clauses only where no expression can go on, as at the start of a line.

use super::ast::*;
use super::lexer::{TokenKind, is_blank};
use super::parser::{Parsed, Parser};
use crate::source::{Diagnostic, Span, nearest};

pub(super) const ITEM_WORDS: [&str; 9] = ["claim", "let", "for", "use", "cites", "source", "proof", "erratum", "work"];
pub(super) const CLAUSE_WORDS: [&str; 8] = ["where", "needs", "try", "samples", "expect", "corrects", "ours", "shows"];

pub fn parse_item(text: &str, span: Span) -> Parsed<ItemKind> {
    let written = &text[span.range()];
    let word = written.split(|character: char| !character.is_alphanumeric()).next().unwrap_or_default();
    match HEADER_KINDS.into_iter().find(|kind| *kind == word) {
        Some(kind) => header(kind, text, span),
        None if word.is_empty() || ITEM_WORDS.contains(&word) => entirely(text, span, Parser::item),
        None => Err(no_such_item(word, Span { end: span.start + word.len() as u32, ..span })),
    }
}

/// A claim without the word `claim`.
pub fn parse_bare_claim(text: &str, span: Span) -> Parsed<Claim> {
    entirely(text, span, |parser| {
        if parser.sees("claim") && parser.ahead(1).spaced && matches!(parser.ahead(1).kind, TokenKind::Name(_)) {
            parser.advance();
        }
        parser.claim()
    })
}

pub fn parse_expression(text: &str, span: Span) -> Parsed<Expr> {
    entirely(text, span, Parser::whole)
}

fn entirely<'a, T>(text: &'a str, span: Span, parse: impl FnOnce(&mut Parser<'a>) -> Parsed<T>) -> Parsed<T> {
    let mut parser = Parser::new(text, span)?;
    let parsed = parse(&mut parser)?;
    if parser.is_at_end() { Ok(parsed) } else { Err(parser.unexpected("an operator or the end of the item")) }
}

/// A number such as `A.1` is not made of tokens, so it is cut from the text.
fn header(kind: &'static str, text: &str, span: Span) -> Parsed<ItemKind> {
    let rest = text[span.range()][kind.len()..].trim_start_matches(is_blank);
    let length = rest.find(|c: char| !c.is_alphanumeric() && !matches!(c, '.' | '-')).unwrap_or(rest.len());
    let has_number = rest[..length].contains(|c: char| c.is_ascii_digit() || c.is_uppercase());
    let number = has_number.then(|| rest[..length].to_owned());
    let title_start = span.end as usize - rest.len() + number.as_ref().map_or(0, String::len);
    let title = entirely(text, Span::new(span.file, title_start..span.end as usize), |parser| {
        let example = format!("a header is written `{kind} 1 \"Title\"`");
        if parser.is_at_end() { Ok(None) } else { parser.quoted().map(Some).map_err(|error| error.hint(example)) }
    })?;
    Ok(ItemKind::Header { kind, number, title })
}

impl Parser<'_> {
    fn item(&mut self) -> Parsed<ItemKind> {
        if self.sees("for") {
            return self.for_parts().map(ItemKind::For);
        }
        let span = self.advance();
        Ok(match &self.text[span.range()] {
            "source" => ItemKind::Source(self.quoted()?),
            "use" => ItemKind::Use(self.quoted()?),
            "cites" => ItemKind::Cites(self.quoted()?),
            "erratum" if matches!(self.ahead(1).kind, TokenKind::Text(_)) && !self.sees_text() => {
                ItemKind::NamedErratum(self.name()?, self.long_text()?)
            }
            "erratum" => ItemKind::Erratum(self.long_text()?),
            "work" => ItemKind::Work(self.work()?),
            "proof" if self.is_at_end() => ItemKind::Proof,
            "proof" => {
                return Err(Diagnostic::error(self.peek().span, "`proof` stands alone on its line")
                    .hint("the claims below it start in the first column"));
            }
            "let" => ItemKind::Let(Box::new(self.rule()?)),
            "claim" => ItemKind::Claim(Box::new(self.claim()?)),
            word => return Err(no_such_item(word, span)),
        })
    }

    fn sees_text(&self) -> bool {
        matches!(self.peek().kind, TokenKind::Text(_))
    }

    /// Texts in a row are one, so that it can run over several lines.
    fn long_text(&mut self) -> Parsed<String> {
        let mut text = self.quoted()?;
        while self.sees_text() {
            text = text + " " + &self.quoted()?;
        }
        Ok(text)
    }

    fn work(&mut self) -> Parsed<Work> {
        let example =
            |error: Diagnostic| error.hint("a work is written `work \"Title\" by \"One Author\", \"Another\"`");
        let title = self.long_text().map_err(example)?;
        let authors = if self.eat("by") { self.separated(",", Self::quoted).map_err(example)? } else { Vec::new() };
        if self.is_at_end() {
            Ok(Work { title, authors })
        } else {
            Err(example(self.unexpected("the end of the item")))
        }
    }

    fn rule(&mut self) -> Parsed<LetItem> {
        let name = self.name()?;
        let (indices, arguments) = (self.patterns("[", "]")?, self.patterns("(", ")")?);
        self.expect("=")?;
        let start = self.peek().span;
        let body = if self.eat("do") {
            let statements = self.block("")?;
            self.node(start, ExprKind::Block(statements))
        } else {
            self.whole()?
        };
        let guard = if self.eat("where") { Some(self.logic()?) } else { None };
        Ok(LetItem { name, indices, arguments, body, guard })
    }

    fn patterns(&mut self, opener: &str, closer: &str) -> Parsed<Vec<Pattern>> {
        if !self.eat(opener) {
            return Ok(Vec::new());
        }
        let patterns = self.separated(",", Self::pattern).and_then(|patterns| self.expect(closer).map(|()| patterns));
        patterns.map_err(|error| {
            error.hint("on the left of a `let`, an index is an integer, a name, or a name plus a number")
        })
    }

    fn pattern(&mut self) -> Parsed<Pattern> {
        if self.eat("-") {
            return Ok(Pattern::Integer(-self.count()?));
        }
        if matches!(self.peek().kind, TokenKind::Numeral(_)) {
            return self.count().map(Pattern::Integer);
        }
        Ok(Pattern::Name(self.name()?, if self.eat("+") { self.count()? } else { 0 }))
    }

    fn claim(&mut self) -> Parsed<Claim> {
        let name = if self.sees_at(1, ":") { Some(self.name()?) } else { None };
        self.at += usize::from(name.is_some());
        let start = self.at;
        let proposition = self.whole()?;
        let mut text = self.one_line(start..self.at);
        let proposition_length = text.len();
        let mut clauses: Vec<Clause> = Vec::new();
        let mut attribution = Attribution::default();
        while !self.is_at_end() {
            let (start, keyword) = (self.at, self.peek().span);
            if self.eat("ours") {
                attribution.is_ours = true;
                continue;
            }
            if self.eat("shows") {
                if attribution.shows.replace(self.name()?).is_some() {
                    return Err(Diagnostic::error(keyword, "this claim already has a `shows`"));
                }
                continue;
            }
            let clause = self.clause()?;
            let repeats = matches!(clause, Clause::For(..) | Clause::Where(_) | Clause::Needs(_) | Clause::Try(..));
            if !repeats
                && clauses.iter().any(|earlier| std::mem::discriminant(earlier) == std::mem::discriminant(&clause))
            {
                return Err(Diagnostic::error(
                    keyword,
                    format!("this claim already has a `{}`", &self.text[keyword.range()]),
                ));
            }
            if repeats || matches!(clause, Clause::Samples(_) | Clause::Generic) {
                text = text + " " + &self.one_line(start..self.at);
            }
            clauses.push(clause);
        }
        Ok(Claim { name, proposition, clauses, text, proposition_length, attribution })
    }

    fn clause(&mut self) -> Parsed<Clause> {
        let TokenKind::Fixed(keyword) = self.peek().kind else { return Err(self.no_such_clause()) };
        if !CLAUSE_WORDS.contains(&keyword) && !matches!(keyword, "for" | "source") {
            return Err(self.no_such_clause());
        }
        self.advance();
        Ok(match keyword {
            "for" => self.names_in_domain().map(|(names, domain)| Clause::For(names, domain))?,
            "where" => Clause::Where(self.logic()?),
            "needs" => Clause::Needs(self.logic()?),
            "try" if !self.sees_at(1, "in") && self.eat("generic") => Clause::Generic,
            "try" => {
                let name = self.name()?;
                self.expect("in")?;
                Clause::Try(name, self.range()?)
            }
            "samples" => Clause::Samples(self.count()? as u64),
            "expect" => {
                let Some(verdict) = Verdict::ALL.into_iter().find(|verdict| self.eat(verdict.name())) else {
                    let hint = "the verdicts are `verified`, `counterexampled`, `undefined` and `inconclusive`";
                    return Err(self.unexpected("a verdict").hint(hint));
                };
                Clause::Expect(verdict, if self.eat("at") { self.bindings()? } else { Vec::new() })
            }
            "corrects" => Clause::Corrects(self.name()?),
            _ => Clause::Source(self.quoted()?),
        })
    }

    fn no_such_clause(&self) -> Diagnostic {
        let error = self.unexpected("an operator, or a clause such as `for` or `where`");
        let word = &self.text[self.peek().span.range()];
        match nearest(word, CLAUSE_WORDS.into_iter().chain(["for", "source"])) {
            Some(clause) => error.hint(format!("did you mean `{clause}`?")),
            None => error,
        }
    }
}

fn no_such_item(word: &str, span: Span) -> Diagnostic {
    let shown: String = word.chars().take(40).collect();
    let error = Diagnostic::error(span, format!("`{shown}` does not start an item"));
    error.hint(match nearest(word, ITEM_WORDS.into_iter().chain(HEADER_KINDS)) {
        _ if CLAUSE_WORDS.contains(&word) => {
            "it is a clause: indent this line, so that it continues the item above".into()
        }
        Some(known) => format!("did you mean `{known}`?"),
        None => "an item starts with a word such as `claim`, `let` or `for`, prose with `>`, and a comment with `#`; \
                 to continue the item above, indent this line"
            .into(),
    })
}
