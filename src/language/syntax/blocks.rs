//! The statements of a `do` block, nested by indentation:
//!
//! ```text
//! statement = name "<-" whole | "return" whole | for_parts block | "if" logic block ["else" (statement | block)]
//! ```

use super::ast::Statement;
use super::parser::{Parsed, Parser};
use crate::source::Diagnostic;
use std::cmp::Ordering;

impl Parser<'_> {
    /// How the next line's indentation compares with `indent`, if the next token starts a line.
    fn depth_against(&self, indent: &str) -> Parsed<Option<Ordering>> {
        let Some(own) = self.peek().indent else { return Ok(None) };
        if own.chars().zip(indent.chars()).any(|(a, b)| (a == '\t') != (b == '\t')) {
            let cause = "tabs and spaces are mixed, so the depth of this line is not clear";
            return Err(Diagnostic::error(self.peek().span, cause).hint("indent the whole block with one or the other"));
        }
        Ok(Some(own.chars().count().cmp(&indent.chars().count())))
    }

    /// The lines that are indented further than `outer`.
    pub(super) fn block(&mut self, outer: &str) -> Parsed<Vec<Statement>> {
        let (Some(Ordering::Greater), Some(indent)) = (self.depth_against(outer)?, self.peek().indent) else {
            let error = self.unexpected("a statement on a further indented line");
            return Err(if self.sees("then") || self.sees(":") {
                error.hint("in a block, `if` and `for` end with their line")
            } else {
                error
            });
        };
        let mut statements = Vec::new();
        while !self.is_at_end() && !self.sees("where") {
            match self.depth_against(indent)? {
                Some(Ordering::Equal) => statements.push(self.nested(|parser| parser.statement(indent))?),
                Some(Ordering::Less) => break,
                Some(Ordering::Greater) => {
                    return Err(Diagnostic::error(
                        self.peek().span,
                        "this line's indentation matches no block above it",
                    ));
                }
                None => return Err(self.unexpected("the end of the line")),
            }
        }
        Ok(statements)
    }

    fn statement(&mut self, indent: &str) -> Parsed<Statement> {
        if self.eat("return") {
            return Ok(Statement::Return(self.whole()?));
        }
        if self.sees("for") {
            let parts = self.for_parts_while(|parser| parser.peek().indent.is_none())?;
            return Ok(Statement::For(parts, self.block(indent)?));
        }
        if self.eat("if") {
            let (condition, yes) = (self.logic()?, self.block(indent)?);
            let mut no = Vec::new();
            if self.depth_against(indent)? == Some(Ordering::Equal) && self.eat("else") {
                let is_chained = self.sees("if") && self.peek().indent.is_none();
                no = if is_chained {
                    vec![self.nested(|parser| parser.statement(indent))?]
                } else {
                    self.block(indent)?
                };
            }
            return Ok(Statement::If(condition, yes, no));
        }
        let name = self.name()?;
        // `<` and `-` are two tokens, since elsewhere `x<-1` is a comparison.
        if self.sees("<") && self.sees_at(1, "-") && !self.ahead(1).spaced {
            self.at += 2;
        } else if !self.eat("<-") {
            return Err(self.unexpected("`<-`").hint(match &*name.text {
                "while" => "there is no `while`: loop with `for i in 1..`, and leave it with `return`",
                _ => "an assignment is written `name <- value`",
            }));
        }
        Ok(Statement::Assign(name, self.whole()?))
    }
}
