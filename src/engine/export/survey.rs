//! What a script has to be ready for. One that meets only rationals and no matrix can use GP's own operators.

use super::definitions::assigned;
use language::builtins::{Reduction, Sort};
use language::spec::ir::*;
use std::collections::BTreeMap;

#[derive(Clone, Copy)]
pub(super) struct Survey {
    /// Whether GP will meet no floating-point number.
    pub(super) is_exact: bool,
    pub(super) has_matrices: bool,
    /// The parameters that one expression mentions beside a local of their name.
    pub(super) shadowed: Slots,
}

/// Whether it is plainly an integer. A local is taken for one, since the claim's own comparisons allow for rounding
/// anyway.
fn is_whole(expr: &Expr, program: &Program) -> bool {
    let mut is_whole = true;
    expr.each_node(&mut |node| {
        is_whole &= match &node.kind {
            Kind::Numeral(_, numeral) => numeral.value.is_integer(),
            Kind::Parameter(number) => {
                matches!(
                    program.parameters[*number].domain.kind,
                    Kind::Range(..) | Kind::Set(Set::Integer | Set::Prime)
                )
            }
            Kind::Product(factors) => factors.iter().all(|factor| factor.0 != ProductOperator::Over),
            kind => matches!(kind, Kind::Local(_) | Kind::Sum(_) | Kind::Negate(_) | Kind::Power(_)),
        }
    });
    is_whole
}

/// Whether this node may turn rationals into floating-point numbers.
pub(super) fn is_inexact(node: &Expr, program: &Program) -> bool {
    match &node.kind {
        _ if node.as_outcome().is_some() || node.as_arbitrary().is_some() || node.as_matrices().is_some() => false,
        Kind::Builtin(builtin, _) | Kind::BuiltinValue(builtin) => !builtin.is_exact,
        Kind::Power(parts) => !is_whole(&parts[1], program),
        Kind::Binder(binder) => {
            matches!(binder.reduction, Reduction::Sum | Reduction::Product)
                && binder.loops.iter().any(Loop::is_infinite)
        }
        _ => false,
    }
}

/// Whether it gives a list that may go on to be multiplied.
fn makes_matrix(node: &Expr) -> bool {
    match &node.kind {
        Kind::Sum(_) | Kind::Product(_) | Kind::Power(_) | Kind::Negate(_) => node.sort == Sort::List,
        Kind::List(rows) => rows.iter().any(|row| row.sort == Sort::List),
        Kind::Binder(binder) => binder.body.sort == Sort::List,
        Kind::Tuples(parts) => matches!(parts[0].kind, Kind::Tuples(_)),
        Kind::Builtin(builtin, _) => {
            node.as_matrices().is_some() || builtin.gp.is_some_and(|gp| gp.contains("as_rows"))
        }
        _ => false,
    }
}

impl Survey {
    pub(super) fn of<'e>(roots: impl IntoIterator<Item = &'e Expr>, program: &Program) -> Self {
        let mut survey = Self { is_exact: true, has_matrices: false, shadowed: Slots::NONE };
        for root in roots {
            let (mut parameters, mut names, mut locals) = (Vec::new(), Vec::new(), BTreeMap::new());
            root.each_node(&mut |node| {
                match &node.kind {
                    Kind::Parameter(number) => parameters.push(*number),
                    Kind::Local(local) | Kind::Assigned(local, _) => names.push(&local.name),
                    Kind::Block(statements) => assigned(statements, &mut locals),
                    _ => {}
                }
                survey.is_exact &= !is_inexact(node, program);
                survey.has_matrices |= makes_matrix(node);
            });
            names.extend(locals.values().map(|local| &local.name));
            parameters.retain(|&number| names.contains(&&program.parameters[number].name));
            survey.shadowed = survey.shadowed.with(parameters.into_iter().collect());
        }
        survey
    }
}
