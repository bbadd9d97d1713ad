//! The comparisons that a proposition asserts outright.

use language::spec::ir::*;

pub(super) fn asserted(proposition: &Expr) -> Vec<&Comparison> {
    match &proposition.kind {
        Kind::Compare(comparison) if comparison.modulus.is_none() => vec![comparison],
        Kind::Logic(Connective::And, operands) => operands.iter().flat_map(asserted).collect(),
        Kind::Logic(Connective::Implies, operands) => asserted(&operands[operands.len() - 1]),
        _ => Vec::new(),
    }
}

/// Each two neighbouring sides, with their relation.
pub(super) fn links(proposition: &Expr) -> impl Iterator<Item = (&[Expr], Relation)> {
    asserted(proposition).into_iter().flat_map(|each| each.sides.windows(2).zip(each.relations.iter().copied()))
}

/// The sides of its inequalities.
pub(super) fn inequalities(proposition: &Expr) -> impl Iterator<Item = &[Expr]> {
    links(proposition).filter(|(_, relation)| relation.mirrored() != *relation).map(|link| link.0)
}
