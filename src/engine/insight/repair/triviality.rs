//! Whether an edit has made a claim true by making it say nothing.

use super::asserted::inequalities;
use crate::eval::Explanation;
use crate::insight::equivalence::are_same_formula;
use crate::insight::subject::{Subject, outcome_at};
use crate::search::{Outcome, Plan, Point};
use language::builtins::{Sort, Value};
use language::spec::ir::*;
use language::spec::{Claim, print, uses};

/// The price of looking a node over.
const NODE_COST: u64 = 200;

/// What a claim has that a trivial one lacks.
#[derive(Clone, Copy)]
pub(super) struct Substance {
    /// Pairs that cancel as they are written: equal sides, `a - a` and `a/a`. Also `1^a`, `a^0`, `0 a` and
    /// a test of a constant.
    cancellations: usize,
    /// Binders whose range was empty in every case.
    idle_binders: usize,
    has_zero_side: bool,
    /// Whether a side was something other than 0 in some case.
    has_values: bool,
    /// Whether what its test or its inequality turned on was not the same in every case.
    varies: bool,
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
    letters(a) == letters(b) && are_same_formula(a, b, program)
}

fn are_same_call(a: &Expr, b: &Expr, program: &Program) -> bool {
    let (these, those) = match (&a.kind, &b.kind) {
        (Kind::Builtin(first, these), Kind::Builtin(second, those)) if first.id == second.id => (these, those),
        (Kind::Apply(first, these), Kind::Apply(second, those)) if first == second => (these, those),
        _ => return false,
    };
    these.len() == those.len() && these.iter().zip(those).all(|(a, b)| are_same_formula(a, b, program))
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
        Kind::Builtin(builtin, _) if builtin.sort == Sort::Truth => {
            let own = uses(expr, program);
            usize::from(own.locals.is_empty() && own.parameters.is_empty())
        }
        Kind::Power(parts) => usize::from(matches!(parts[0].as_word(), Some(0 | 1)) || parts[1].as_word() == Some(0)),
        Kind::Product(factors) if factors.iter().any(|factor| factor.1.as_word() == Some(0)) => 1,
        Kind::Product(factors) => {
            count(factors.iter().map(|(operator, factor)| (*operator == ProductOperator::Over, factor)).collect())
        }
        Kind::Compare(comparison) => {
            let is_idle = |pair: &&[Expr]| {
                are_written_alike(&pair[0], &pair[1], program) || are_same_call(&pair[0], &pair[1], program)
            };
            comparison.sides.windows(2).filter(is_idle).count()
        }
        _ => 0,
    }
}

impl Substance {
    pub(super) fn of(subject: &Subject, claim: &Claim, cases: &[Point], allowance: u64) -> Self {
        let (mut binders, mut cancelling, mut has_zero_side) = (0, 0, false);
        for root in claim.expressions() {
            root.each_node(&mut |node| {
                subject.charge(NODE_COST);
                binders += usize::from(matches!(node.kind, Kind::Binder(_)));
                cancelling += cancellations(node, &claim.program);
            });
        }
        claim.proposition.each_node(&mut |node| {
            if let Kind::Compare(comparison) = &node.kind {
                has_zero_side |= comparison.sides.iter().any(|side| side.as_word() == Some(0));
            }
        });
        let (explanations, busy_binders) = subject.with_runner(&Plan::new(claim), allowance, |runner| {
            runner.machine.trace.is_on = true;
            let mut explanations = Vec::new();
            for case in cases {
                runner.machine.trace.explanation = None;
                if outcome_at(runner, case).is_some_and(|outcome| outcome != Outcome::Vacuous) {
                    explanations.push(runner.machine.trace.explanation.take());
                }
            }
            (explanations, runner.machine.trace.binders_with_terms.len())
        });
        let is_zero = |side: &Value| side.as_word() == Some(0);
        let has_values =
            explanations.iter().any(|each| !matches!(each, Some(Explanation::Sides(a, b)) if is_zero(a) && is_zero(b)));
        // Both sides of a good equation may be constant.
        let is_inequality = inequalities(&claim.proposition).next().is_some();
        let varies = explanations.windows(2).any(|pair| match pair {
            [Some(Explanation::Test(_, a)), Some(Explanation::Test(_, b))] => {
                a.iter().zip(b).any(|(a, b)| !a.is_identical(b))
            }
            [Some(Explanation::Sides(a, b)), Some(Explanation::Sides(c, d))] if is_inequality => {
                !a.is_identical(c) || !b.is_identical(d)
            }
            _ => true,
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
            varies,
            parameters,
        }
    }

    pub(super) fn keeps(self, original: Self) -> bool {
        self.cancellations <= original.cancellations
            && self.idle_binders <= original.idle_binders
            && (self.has_values || original.has_zero_side)
            && (self.varies || !original.varies)
            && self.parameters >= original.parameters
    }
}
