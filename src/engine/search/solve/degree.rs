//! Estimates from its form how an expression depends on one parameter. The estimate only guides the choice of what to
//! solve for, so a wrong one does no harm.

use language::builtins::{Id, Reduction};
use language::spec::ir::*;
use language::spec::uses;

/// How deep the estimate goes through definitions, and how many nodes it visits.
pub(super) const MOST_DEPTH: u32 = 200;
const MOST_NODES: u32 = 5000;
/// What stands for an exponent or a size that is not known until a case is chosen.
const SOME_DEGREE: i32 = 3;

/// A sum of the powers of the unknown from `low` to `high`, over a polynomial of degree `below`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Degree {
    pub(super) low: i32,
    pub(super) high: i32,
    pub(super) below: i32,
}

/// `None` where an expression is no rational function of the unknown.
pub(super) type Estimate = Option<Degree>;

const CONSTANT: Degree = Degree { low: 0, high: 0, below: 0 };
const LINEAR: Degree = Degree { low: 1, high: 1, below: 0 };

impl Degree {
    /// Keeps the parts small enough that no product of two can overflow.
    fn new(low: i32, high: i32, below: i32) -> Self {
        Self { low: low.clamp(-999, 999), high: high.clamp(-999, 999), below: below.min(999) }
    }

    fn plus(self, other: Self) -> Self {
        let high = (self.high + other.below).max(other.high + self.below);
        Self::new(self.low.min(other.low), high, self.below + other.below)
    }

    fn times(self, other: Self) -> Self {
        Self::new(self.low + other.low, self.high + other.high, self.below + other.below)
    }

    fn power(self, exponent: i32) -> Self {
        let base = if exponent < 0 { Self::new(-self.low, self.below - self.low, self.high - self.low) } else { self };
        Self::new(base.low * exponent.abs(), base.high * exponent.abs(), base.below * exponent.abs())
    }
}

#[derive(Clone, Copy)]
pub(super) struct Dependence<'s, 'a> {
    pub(super) unknown: usize,
    /// The computed parameters with their formulas, each after those that it needs.
    pub(super) computed: &'s [(usize, &'a Expr)],
    pub(super) program: &'a Program,
}

struct Walk<'s, 'a> {
    of: Dependence<'s, 'a>,
    varying: Slots,
    nodes: u32,
}

impl<'a> Dependence<'_, 'a> {
    /// The unknown, and the parameters that are computed from it.
    pub(super) fn varying(self) -> Slots {
        self.computed.iter().fold(Slots::only(self.unknown), |varying, (parameter, formula)| {
            let follows = uses(formula, self.program).parameters.meets(varying);
            if follows { varying.with(Slots::only(*parameter)) } else { varying }
        })
    }

    pub(super) fn formula_of(self, parameter: usize) -> Option<&'a Expr> {
        self.computed.iter().find(|each| each.0 == parameter).map(|each| each.1)
    }

    /// Of the sum of these expressions. A numeral 0 adds nothing.
    pub(super) fn degree_of_sum(self, terms: &[&Expr]) -> Estimate {
        Walk { of: self, varying: self.varying(), nodes: 0 }.sum(terms.iter().copied(), &[], 0)
    }
}

impl Walk<'_, '_> {
    fn sum<'e>(&mut self, terms: impl Iterator<Item = &'e Expr>, locals: &[Estimate], depth: u32) -> Estimate {
        let terms = terms.filter(|term| term.as_word() != Some(0)).map(|term| self.degree(term, locals, depth));
        Some(terms.collect::<Option<Vec<_>>>()?.into_iter().reduce(Degree::plus).unwrap_or(CONSTANT))
    }

    /// `locals` are the degrees of the operands of the definition that the expression stands in.
    fn degree(&mut self, expr: &Expr, locals: &[Estimate], depth: u32) -> Estimate {
        let used = uses(expr, self.of.program);
        let is_fixed = |slot| locals.get(slot).is_none_or(|local| *local == Some(CONSTANT));
        if !used.parameters.meets(self.varying) && used.locals.iter().all(is_fixed) {
            return Some(CONSTANT);
        }
        self.nodes += 1;
        if self.nodes > MOST_NODES || depth > MOST_DEPTH {
            return None;
        }
        let mut children = Vec::new();
        expr.each_child(&mut |child| children.push(child));
        let mut of = |part: &Expr| self.degree(part, locals, depth + 1);
        match &expr.kind {
            Kind::Parameter(number) => match self.of.formula_of(*number) {
                Some(formula) => self.degree(formula, &[], depth + 1),
                None => Some(LINEAR),
            },
            Kind::Local(local) => locals[local.slot],
            Kind::Product(factors) => factors.iter().try_fold(CONSTANT, |product, (operator, factor)| {
                Some(product.times(of(factor)?.power(if *operator == ProductOperator::Over { -1 } else { 1 })))
            }),
            Kind::Power(parts) if of(&parts[1])? == CONSTANT => {
                Some(of(&parts[0])?.power(whole_exponent(&parts[1], self.of.program)?))
            }
            Kind::Apply(number, operands) | Kind::Partial(number, operands) => {
                let operands: Vec<Estimate> = operands.iter().map(of).collect();
                let definition = &self.of.program.definitions[*number];
                if definition.is_recursive {
                    return Some(CONSTANT.plus(LINEAR.power(SOME_DEGREE)));
                }
                self.sum(definition.rules.iter().map(|rule| &rule.body), &operands, depth + 1)
            }
            Kind::Negate(_) | Kind::Sum(_) | Kind::List(_) | Kind::Lambda(_) | Kind::Compare(_) | Kind::Logic(..) => {
                self.sum(children.into_iter(), locals, depth + 1)
            }
            // These are linear in their first part, if the others are fixed.
            Kind::Element(_) | Kind::Call { .. } | Kind::Binder(_) | Kind::Builtin(..) => {
                let degrees = children.into_iter().map(of).collect::<Option<Vec<_>>>()?;
                let (first, others) = degrees.split_first()?;
                let exponent = match &expr.kind {
                    Kind::Builtin(builtin, _) if is_bilinear(builtin.id) => {
                        return degrees.into_iter().reduce(Degree::times);
                    }
                    Kind::Builtin(builtin, _) => degree_in_first_argument(builtin.id)?,
                    Kind::Binder(binder) => match binder.reduction {
                        Reduction::Sum | Reduction::List | Reduction::All | Reduction::Product => 1,
                        _ => return None,
                    },
                    _ => 1,
                };
                others.iter().all(|other| *other == CONSTANT).then(|| first.power(exponent))
            }
            Kind::If(parts) if of(&parts[0])? == CONSTANT => self.sum(parts[1..].iter(), locals, depth + 1),
            _ => None,
        }
    }
}

/// The value of an exponent that is plainly an integer, or a stand-in for one that depends on the case.
fn whole_exponent(exponent: &Expr, program: &Program) -> Option<i32> {
    let is_whole = |number: usize| {
        matches!(program.parameters[number].domain.kind, Kind::Range(..) | Kind::Set(Set::Integer | Set::Prime))
    };
    match &exponent.kind {
        Kind::Negate(operand) => whole_exponent(operand, program).map(|exponent| -exponent),
        Kind::Numeral(..) => exponent.as_word().map(|word| word.min(999) as i32),
        _ => (exponent.integer_nodes > 0 && uses(exponent, program).parameters.iter().all(is_whole))
            .then_some(SOME_DEGREE),
    }
}

fn is_bilinear(id: Id) -> bool {
    matches!(id, Id::DOT | Id::CROSS | Id::OUTER | Id::HADAMARD | Id::KRONECKER_PRODUCT | Id::COVARIANCE)
}

/// A product or a determinant is linear in each entry, which is what matters to a solver.
fn degree_in_first_argument(id: Id) -> Option<i32> {
    match id {
        Id::OUTCOME | Id::EXPECTATION | Id::SUM | Id::MEAN | Id::PARTIAL_SUMS | Id::REVERSE | Id::PROD => Some(1),
        Id::TRANSPOSE | Id::TRACE | Id::DIAGONAL | Id::SCALAR | Id::BLOCK | Id::COLUMN | Id::DET => Some(1),
        Id::DIFF | Id::COEFF | Id::INTEGRAL | Id::PARTIAL | Id::GRADIENT | Id::JACOBIAN | Id::HESSIAN => Some(1),
        Id::DIVERGENCE | Id::CURL | Id::LAPLACIAN => Some(1),
        Id::VARIANCE => Some(2),
        Id::INVERSE => Some(-1),
        _ => None,
    }
}
