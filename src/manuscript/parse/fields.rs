//! Gradient, divergence, curl and Laplacian.

use super::{Nodes, Parser, Rest};
use crate::layout::Node;
use crate::tree::{Expr, POSITION, Read, call, function, name};

impl Parser<'_> {
    /// What a `∇` makes of the factor after it. A subscript names the variable, which otherwise is the place in space.
    pub(super) fn nabla(&mut self, sign: &Node, rest: Rest) -> Read<Expr> {
        let unread = || "`∇` is not read here".to_owned();
        let variable = match &sign.lower[..] {
            [] => POSITION,
            [letter] if letter.is_bare() => letter.letter().ok_or_else(unread)?,
            _ => return Err(unread()),
        };
        let operator = match super::factors::numeral_of(&sign.upper) {
            Some(2) => {
                if sign.lower.is_empty() {
                    "laplacian"
                } else {
                    "hessian"
                }
            }
            _ if !sign.upper.is_empty() => return Err(unread()),
            _ if rest.eat(|next| next.is('·')) => "divergence",
            _ if rest.eat(|next| next.is('×')) => "curl",
            _ => "gradient",
        };
        let is_bracketed = rest.first().is_some_and(|next| next.letter().is_none());
        let body = if variable == POSITION || is_bracketed && rest.len() == 1 {
            self.factor(rest)?
        } else {
            self.product(rest)?
        };
        // A gradient at another point, or of a function with its arguments, is not the field itself.
        let has_arguments = body.any(&|part| matches!(&part.op, crate::tree::Op::Symbol(it) if it.arguments > 0));
        if variable == POSITION && has_arguments {
            Err(unread())
        } else {
            Ok(call(operator, [function(variable, body), name(variable)]))
        }
    }
}
