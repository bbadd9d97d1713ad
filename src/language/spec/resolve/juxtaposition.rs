//! Reads operands that stand side by side, now that it is known which names are functions.

use super::{Resolver, arithmetic};
use crate::builtins::{Id, Sort};
use crate::source::{Diagnostic, Span};
use crate::spec::ir::*;
use crate::syntax::ast::{self, ExprKind, Group, Piece, PieceKind};

/// The pieces of a run that are still to be read.
pub(super) struct Rest<'a> {
    pub(super) pieces: &'a [Piece],
    /// The last one taken.
    pub(super) last: Span,
}

impl<'a> Rest<'a> {
    pub(super) fn take_if<T>(&mut self, wanted: impl FnOnce(&'a PieceKind) -> Option<T>) -> Option<T> {
        let (next, later) = self.pieces.split_first()?;
        let taken = wanted(&next.kind)?;
        (self.pieces, self.last) = (later, next.span);
        Some(taken)
    }

    pub(super) fn round(&mut self) -> Option<&'a Group> {
        self.take_if(|kind| if let PieceKind::Round(group) = kind { Some(group) } else { None })
    }

    pub(super) fn square(&mut self) -> Option<&'a Group> {
        self.take_if(|kind| if let PieceKind::Square(group) = kind { Some(group) } else { None })
    }

    pub(super) fn next_kind(&self) -> Option<&'a PieceKind> {
        self.pieces.first().map(|piece| &piece.kind)
    }
}

fn is_bare_numeral(expr: &Expr) -> bool {
    matches!(expr.kind, Kind::Numeral(..)) && !expr.is_bracketed()
}

impl Resolver<'_> {
    pub(super) fn product(&mut self, operands: &[(ProductOperator, ast::Expr)]) -> Kind {
        let mut factors: Vec<(ProductOperator, Expr)> = Vec::new();
        for (operator, written) in operands {
            let operand = self.expr(written);
            let operand = if *operator == ProductOperator::Over {
                self.require(operand, Sort::Number)
            } else {
                self.summand(operand)
            };
            let mut unsigned = &operand;
            while let (Kind::Negate(inner), false) = (&unsigned.kind, unsigned.is_bracketed()) {
                unsigned = inner;
            }
            if let (Kind::Product(run), false, ProductOperator::Over) =
                (&unsigned.kind, unsigned.is_bracketed(), operator)
            {
                let above = self.quote(factors[0].1.outer.to(factors[factors.len() - 1].1.outer));
                let (first, others) =
                    (self.quote(operand.span.to(run[0].1.outer)), self.quote(run[1].1.outer.to(operand.span)));
                let readings =
                    (format!("{above}/({})", self.quote(operand.span)), format!("({above}/{first}) {others}"));
                self.report(Diagnostic::two_readings(operand.span, &readings.0, &readings.1));
            }
            match operand.kind {
                Kind::Product(mut run) if operand.outer == operand.span && matches!(written.kind, ExprKind::Run(_)) => {
                    run[0].0 = *operator;
                    factors.extend(run);
                }
                _ => factors.push((*operator, operand)),
            }
        }
        Kind::Product(factors)
    }

    pub(super) fn run(&mut self, pieces: &[Piece], span: Span) -> Expr {
        let mut rest = Rest { pieces, last: span };
        let mut factors = vec![self.power(&mut rest)];
        while let Some(next) = rest.pieces.first() {
            let before = &factors[factors.len() - 1];
            if is_bare_numeral(before) && matches!(next.kind, PieceKind::Numeral(_)) {
                let (left, right) = (self.quote(before.span), self.quote(next.span));
                let hint = format!(
                    "write `{left} * {right}` for a product, `{left} + {right}/…` for a mixed number, or \
                     `{left}{right}`"
                );
                self.report(Diagnostic::error(before.span.to(next.span), "two numerals stand side by side").hint(hint));
            }
            factors.push(self.power(&mut rest));
        }
        if factors.len() == 1 {
            return factors.remove(0);
        }
        let factors = factors.into_iter().map(|factor| (ProductOperator::Beside, self.summand(factor)));
        arithmetic(Kind::Product(factors.collect()), span)
    }

    fn power(&mut self, rest: &mut Rest) -> Expr {
        let base = self.postfixed(rest);
        if rest.take_if(|kind| matches!(kind, PieceKind::Caret).then_some(())).is_none() {
            return base;
        }
        let exponent = self.exponent(rest);
        let span = base.outer.to(rest.last);
        let digits = if let Kind::Negate(inner) = &exponent.kind { inner } else { &exponent };
        // `x^2(1 - x)` is common and plain, but `2^2(n + 1)` is as doubtful as `2^2n`.
        if let Some(next) =
            rest.pieces.first().filter(|next| !next.spaced && is_bare_numeral(digits) && !exponent.is_bracketed())
            && (matches!(next.kind, PieceKind::Name(_)) || is_bare_numeral(&base))
        {
            let [base, exponent, factor] = [base.outer, exponent.span, next.span].map(|part| self.quote(part));
            let readings = (format!("{base}^({exponent}{factor})"), format!("{base}^{exponent} {factor}"));
            self.report(Diagnostic::two_readings(span.to(next.span), &readings.0, &readings.1));
        }
        let parts = [self.summand(base), self.require(exponent, Sort::Number)];
        arithmetic(Kind::Power(Box::new(parts)), span)
    }

    fn exponent(&mut self, rest: &mut Rest) -> Expr {
        let unread = rest.pieces.len();
        let exponent = self.deeper(rest.last, |this| {
            if rest.take_if(|kind| matches!(kind, PieceKind::Minus).then_some(())).is_none() {
                return this.power(rest);
            }
            let (sign, operand) = (rest.last, this.exponent(rest));
            Expr::new(Kind::Negate(Box::new(this.require(operand, Sort::Number))), sign.to(rest.last), Sort::Number)
        });
        if rest.pieces.len() == unread {
            // It was too deep to read.
            rest.pieces = &[];
        }
        exponent
    }

    fn postfixed(&mut self, rest: &mut Rest) -> Expr {
        let outer_depth = self.depth;
        let mut expr = self.operand(rest);
        while let Some(next) = rest.next_kind() {
            let is_invalid = matches!(expr.kind, Kind::Invalid);
            let applies = match next {
                PieceKind::Round(group) => expr.sort.is_function() || is_invalid || group.elements.len() > 1,
                kind => matches!(kind, PieceKind::Square(_) | PieceKind::Factorial { .. }),
            };
            if !applies {
                break;
            }
            rest.take_if(Some);
            let span = expr.outer.to(rest.last);
            expr = self.deeper(span, |this| match next {
                PieceKind::Round(_) | PieceKind::Square(_) if is_invalid => expr,
                PieceKind::Round(group) => this.call(expr, group, false, span),
                PieceKind::Square(group) if expr.sort.is_function() => this.call(expr, group, true, span),
                PieceKind::Square(group) => this.elements_of(expr, group, span),
                kind => {
                    let is_double = matches!(kind, PieceKind::Factorial { double: true });
                    let builtin = if is_double { Id::DOUBLE_FACTORIAL } else { Id::FACTORIAL }.entry();
                    Expr::new(Kind::Builtin(builtin, vec![this.require(expr, Sort::Number)]), span, builtin.sort)
                }
            });
            self.depth += 1;
        }
        self.depth = outer_depth;
        expr
    }
}
