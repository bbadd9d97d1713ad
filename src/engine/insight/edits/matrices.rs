//! Edits to a matrix or a vector: a transpose or an inverse gained or lost, and factors that change places.

use super::{Editor, LARGE, Position, SLIGHT, SMALL};
use language::builtins::{Id, Sort};
use language::spec::Precedence;
use language::spec::ir::*;

impl<'a> Editor<'a> {
    /// Any other list, such as the domain of a binder, has no use for these edits.
    pub(super) fn is_matrix(&self, expr: &Expr, position: Position) -> bool {
        expr.sort == Sort::List
            && match &expr.kind {
                Kind::Parameter(number) if self.program.parameters[*number].domain.as_matrices().is_some() => true,
                Kind::Sum(_) | Kind::Product(_) | Kind::Power(_) | Kind::Negate(_) => true,
                Kind::Builtin(builtin, _) if matches!(builtin.id, Id::TRANSPOSE | Id::INVERSE) => true,
                _ => matches!(position, Position::Factor | Position::Term),
            }
    }

    pub(super) fn matrix(&mut self, expr: &'a Expr, position: Position) {
        let written = self.written(expr.span);
        match expr.as_call(Id::TRANSPOSE).or(expr.as_call(Id::INVERSE)) {
            Some([inner]) => {
                self.replace(expr, position, self.written(inner.span).into(), Precedence::of(inner), SLIGHT)
            }
            _ => {
                let size = if Precedence::of(expr) == Precedence::Atom { SLIGHT } else { SMALL };
                self.replace(
                    expr,
                    position,
                    format!("{}({written})", Id::TRANSPOSE.entry().name),
                    Precedence::Atom,
                    size,
                );
                self.replace(
                    expr,
                    position,
                    format!("{}^-1", self.at_least(expr, Precedence::Atom)),
                    Precedence::Power,
                    LARGE,
                );
            }
        }
        match &expr.kind {
            Kind::Product(factors) => {
                let matrices: Vec<&Expr> =
                    factors.iter().map(|factor| &factor.1).filter(|factor| factor.sort == Sort::List).collect();
                matrices.windows(2).for_each(|pair| self.swap(pair[0], pair[1], SLIGHT));
            }
            Kind::Parameter(_) => {
                self.mentions.push((self.range(expr.span), written, MATRIX));
                let others = self.program.parameters.iter().filter(|other| other.domain.as_matrices().is_some());
                others.for_each(|other| self.add(self.range(expr.span), &*other.name, SMALL));
            }
            _ => {}
        }
    }
}

/// A shape for `mentions` that no number and no definition has.
const MATRIX: (usize, usize) = (usize::MAX, 0);
