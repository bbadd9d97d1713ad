//! The sorts in arithmetic, whose operands may be matrices and vectors as well as numbers.
//!
//! The sort of a definition's operand is unknown, and arithmetic on it is taken to give a number. So that sort is no
//! proof that a value is not a list.

use super::{Resolver, element_sort};
use crate::builtins::{Id, Reduction, Sort};
use crate::source::Span;
use crate::spec::ir::*;
use crate::syntax::ast;

impl Expr {
    pub fn may_be_list(&self) -> bool {
        match &self.kind {
            _ if self.sort != Sort::Number => matches!(self.sort, Sort::List | Sort::Unknown),
            Kind::Sum(terms) => terms.iter().all(|term| term.1.may_be_list()),
            Kind::Product(factors) => factors.iter().any(|factor| factor.1.may_be_list()),
            Kind::Negate(operand) | Kind::With(_, operand) => operand.may_be_list(),
            Kind::Power(parts) => parts[0].may_be_list(),
            Kind::If(parts) => parts[1..].iter().any(Self::may_be_list),
            Kind::Binder(binder) => {
                matches!(binder.reduction, Reduction::Sum | Reduction::Product | Reduction::First)
                    && binder.body.may_be_list()
            }
            Kind::Builtin(builtin, arguments) => match builtin.id {
                Id::EXPECTATION | Id::VARIANCE | Id::COVARIANCE => arguments.first().is_some_and(Self::may_be_list),
                id => matches!(id, Id::SUM | Id::PROD | Id::MEAN | Id::DIFF | Id::PARTIAL | Id::LAPLACIAN),
            },
            Kind::Apply(..) | Kind::Local(_) | Kind::Block(_) | Kind::Element(_) => true,
            _ => false,
        }
    }
}

/// A node of arithmetic, which gives a list if an operand is one.
pub(super) fn arithmetic(kind: Kind, span: Span) -> Expr {
    let expr = Expr::new(kind, span, Sort::Number);
    let mut has_list = false;
    expr.each_child(&mut |operand| has_list |= operand.sort == Sort::List);
    if has_list { Expr { sort: Sort::List, ..expr } } else { expr }
}

impl Resolver<'_> {
    /// Reports what is neither a number nor a matrix. One number in square brackets was meant to be in round ones.
    pub(super) fn summand(&mut self, expr: Expr) -> Expr {
        let is_bracketed_number =
            matches!(&expr.kind, Kind::List(elements) if elements.len() == 1) && element_sort(&expr) == Sort::Number;
        if expr.sort == Sort::List && !is_bracketed_number { expr } else { self.require(expr, Sort::Number) }
    }

    /// A list may only be added to lists.
    pub(super) fn sum(&mut self, terms: &[(SumOperator, ast::Expr)]) -> Kind {
        let mut resolved = Vec::new();
        for (operator, written) in terms {
            let term = self.expr(written);
            resolved.push((*operator, self.summand(term)));
        }
        if !resolved.iter().any(|term| term.1.sort == Sort::List) {
            return Kind::Sum(resolved);
        }
        Kind::Sum(resolved.into_iter().map(|(operator, term)| (operator, self.require(term, Sort::List))).collect())
    }
}
