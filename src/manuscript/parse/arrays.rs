//! The notation of vectors and matrices: transposes, norms and inner products.

use super::{Parser, Usage};
use crate::layout::{Form, Node, any_node, latex, split_at_commas};
use crate::tree::{Expr, Op, Read, call, constant, integer};

fn is_transposing(exponent: &[Node]) -> bool {
    matches!(exponent, [mark] if mark.is('⊤') || matches!(mark.letter(), Some("T" | "sfT")))
}

/// Whether the exponent of a node surely is a transpose. `e^T` and `(1 + r)^T` are powers.
pub fn is_transposed(node: &Node, next: Option<&Node>, usage: &Usage) -> bool {
    let is_array =
        |node: &Node| node.letter().is_some_and(|it| it.starts_with(char::is_uppercase) || it.starts_with("bf"));
    let is_latin = node.letter().is_some_and(|letter| letter != "e" && letter.is_ascii());
    let has_numeral = node.in_parentheses().is_some_and(|it| it.iter().any(|it| matches!(it.form, Form::Digits(_))));
    let is_followed = next.is_some_and(|next| next.letter().is_some() || next.in_parentheses().is_some());
    match &node.upper[..] {
        [mark] if mark.is('⊤') || mark.letter() == Some("sfT") => true,
        upper if is_transposing(upper) && !usage.has_free_t => {
            is_array(node)
                || is_latin && is_followed
                || node
                    .in_parentheses()
                    .is_some_and(|inside| inside.iter().any(is_array) || is_followed && !has_numeral)
        }
        _ => false,
    }
}

/// What stands in a norm, which may be typed as `||x||`.
pub fn norm_operand(node: &Node) -> Option<&[Node]> {
    match &node.form {
        Form::Fence('‖', '‖', inside) => Some(inside),
        Form::Fence('|', '|', inside) => match &inside[..] {
            [inner @ Node { form: Form::Fence('|', '|', inside), .. }] if inner.is_bare() => Some(inside),
            _ => None,
        },
        _ => None,
    }
}

/// Whether angle brackets hold two vectors, and not the components of one.
pub fn is_inner_product(inside: &[Node]) -> bool {
    let is_vector = |term: &[Node]| match term.last() {
        Some(last) => {
            last.in_parentheses().is_some() || last.letter().is_some() && last.upper.iter().all(|it| it.is('·'))
        }
        None => true,
    };
    let has_function = inside.iter().any(|node| matches!(node.form, Form::Word(_)));
    split_at_commas(inside).count() == 2
        && !has_function
        && inside.split(|it| it.is_additive() || it.is(',')).all(is_vector)
}

impl Parser<'_> {
    pub(super) fn has_vector(&self, nodes: &[Node]) -> bool {
        any_node(nodes, &|node| match &node.form {
            Form::Letter(letter) => letter == "∇" || self.lexicon.is_vector(letter, !node.lower.is_empty()),
            Form::Fence('⟨', '⟩', inside) => !is_inner_product(inside),
            Form::Fence('(', ')', inside) => nodes.len() == 1 && split_at_commas(inside).count() > 1,
            _ => false,
        })
    }

    /// The transpose or the inverse transpose that an exponent makes, if it makes one.
    pub(super) fn transposed(&mut self, base: &Expr, exponent: &[Node]) -> Option<Expr> {
        let is_power = self.usage.has_free_t && exponent.last()?.letter() == Some("T");
        let transpose = call("transpose", [base.clone()]);
        match exponent {
            _ if is_power => None,
            [sign, ..] if sign.is('-') && is_transposing(&exponent[1..]) && base.name() != Some("e") => {
                Some(Op::Power.of([transpose, integer(-1)]))
            }
            [mark] if is_transposing(exponent) || mark.is('†') => {
                let is_number = mark.letter() == Some("T") && (base.name() == Some("e") || base.integer().is_some());
                (!is_number).then_some(transpose)
            }
            _ => None,
        }
    }

    /// `None` if the subscript names a norm that is not known.
    pub(super) fn norm(&mut self, inside: &[Node], subscript: &[Node]) -> Read<Option<Expr>> {
        let operand = self.value(inside)?;
        Ok(Some(match latex(subscript).as_str() {
            "" | "2" => call("norm", [operand]),
            "1" => call("norm", [operand, integer(1)]),
            r"\infty" => call("norm", [operand, constant("infinity")]),
            "F" => call("frobenius_norm", [operand]),
            _ => return Ok(None),
        }))
    }
}
