//! Whether an edit has made a claim true by making it say nothing.

use super::subject::{Subject, Values, outcome_at};
use crate::builtins::Value;
use crate::eval::Explanation;
use crate::search::{Outcome, Plan};
use crate::spec::ir::*;
use crate::spec::{Claim, print, uses};

/// What a claim has that a trivial one lacks.
#[derive(Clone, Copy)]
pub(super) struct Substance {
    /// Pairs that cancel as they are written: equal sides, `a - a` and `a/a`.
    cancellations: usize,
    /// Binders whose range was empty in every case.
    idle_binders: usize,
    has_zero_side: bool,
    /// Whether a side was something other than 0 in some case.
    has_values: bool,
    /// How many parameters it names, with `x` and `X` as one.
    parameters: usize,
}

/// Whether two formulas differ only in the order of their terms and factors.
pub(super) fn are_written_alike(a: &Expr, b: &Expr, program: &Program) -> bool {
    let letters = |expr| {
        let mut letters: Vec<char> = print(expr, program).chars().filter(|letter| !" ()*".contains(*letter)).collect();
        letters.sort_unstable();
        letters
    };
    letters(a) == letters(b) && super::equivalence::are_same_formula(a, b, program)
}

fn cancellations(expr: &Expr, program: &Program) -> usize {
    let count = |parts: Vec<(bool, &Expr)>| {
        let printed: Vec<(bool, String)> =
            parts.into_iter().map(|(is_inverse, part)| (is_inverse, print(part, program))).collect();
        printed.iter().filter(|a| a.0 && printed.iter().any(|b| !b.0 && a.1 == b.1)).count()
    };
    match &expr.kind {
        Kind::Sum(terms) => {
            let signed = terms.iter().map(|(operator, term)| match &term.kind {
                Kind::Negate(operand) => (*operator == SumOperator::Plus, &**operand),
                _ => (*operator == SumOperator::Minus, term),
            });
            count(signed.collect())
        }
        Kind::Product(factors) => {
            count(factors.iter().map(|(operator, factor)| (*operator == ProductOperator::Over, factor)).collect())
        }
        Kind::Compare(comparison) => {
            comparison.sides.windows(2).filter(|pair| are_written_alike(&pair[0], &pair[1], program)).count()
        }
        _ => 0,
    }
}

impl Substance {
    pub(super) fn of(subject: &Subject, claim: &Claim, cases: &[&Values], allowance: u64) -> Self {
        let (mut binders, mut cancelling, mut has_zero_side) = (0, 0, false);
        for root in claim.expressions() {
            root.each_node(&mut |node| {
                binders += usize::from(matches!(node.kind, Kind::Binder(_)));
                cancelling += cancellations(node, &claim.program);
            });
        }
        claim.proposition.each_node(&mut |node| {
            has_zero_side |= matches!(&node.kind, Kind::Compare(comparison) if comparison.sides.iter().any(|side| side.as_word() == Some(0)));
        });
        let (has_values, busy_binders) = subject.with_runner(&Plan::new(claim), allowance, |runner| {
            runner.machine.trace.is_on = true;
            let mut has_values = false;
            for case in cases {
                runner.machine.trace.explanation = None;
                let is_judged = outcome_at(runner, case).is_some_and(|outcome| outcome != Outcome::Vacuous);
                let is_zero = |side: &Value| side.as_word() == Some(0);
                has_values |= is_judged && !matches!(&runner.machine.trace.explanation, Some(Explanation::Sides(left, right)) if is_zero(left) && is_zero(right));
            }
            (has_values, runner.machine.trace.binders_with_terms.len())
        });
        let names = uses(&claim.proposition, &claim.program)
            .parameters
            .iter()
            .map(|number| claim.parameter(number).name.to_lowercase());
        let parameters = names.collect::<std::collections::BTreeSet<_>>().len();
        Self {
            cancellations: cancelling,
            idle_binders: binders.saturating_sub(busy_binders),
            has_zero_side,
            has_values,
            parameters,
        }
    }

    pub(super) fn keeps(self, original: Self) -> bool {
        self.cancellations <= original.cancellations
            && self.idle_binders <= original.idle_binders
            && (self.has_values || original.has_zero_side)
            && self.parameters >= original.parameters
    }
}
