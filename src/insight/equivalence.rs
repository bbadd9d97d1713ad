//! Tells when two formulas are the same by the rules of arithmetic alone.
//!
//! Each name, call and binder is given a pseudo-random integer that depends only on what it is applied to, and the rest
//! is worked out exactly. Formulas that agree in every round are equal as rational functions of those parts, but for a
//! chance below one in a million.

use crate::algebra::{Answer, Rational, Work};
use crate::builtins::{Builtin, Id, Sort, Symmetry};
use crate::spec::ir::*;
use rustc_hash::FxHasher;
use std::hash::{Hash, Hasher};

/// A sign such as `(-1)^n` shows a difference in only half of them.
const ROUNDS: u64 = 20;

struct Round<'a> {
    number: u64,
    work: Work,
    program: &'a Program,
}

impl Round<'_> {
    fn opaque(&mut self, label: impl Hash, parts: &[Rational]) -> Answer<Rational> {
        let mut hasher = FxHasher::with_seed(self.number as usize);
        label.hash(&mut hasher);
        for part in parts {
            part.reduced(&mut self.work)?.hash_structure(&mut hasher);
        }
        let mixed = hasher.finish();
        Ok((((mixed ^ mixed >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 44) as i64 + 3).into())
    }

    fn children(&mut self, expr: &Expr) -> Answer<Vec<Rational>> {
        let mut children = Vec::new();
        expr.each_child(&mut |child| children.push(child));
        children.into_iter().map(|child| self.value(child)).collect()
    }

    fn value(&mut self, expr: &Expr) -> Answer<Rational> {
        let parts = self.children(expr)?;
        let work = &mut self.work;
        work.charge(100)?;
        match &expr.kind {
            Kind::Numeral(value, _) => Ok(value.clone()),
            Kind::Negate(_) => parts[0].neg(work),
            Kind::Sum(terms) => terms.iter().zip(&parts).try_fold(Rational::ZERO, |sum, ((operator, _), term)| {
                if *operator == SumOperator::Minus { sum.sub(term, work) } else { sum.add(term, work) }
            }),
            // Matrices do not commute.
            Kind::Product(factors) if factors.iter().filter(|factor| factor.1.sort == Sort::List).count() > 1 => {
                let divisions: Vec<bool> = factors.iter().map(|factor| factor.0 == ProductOperator::Over).collect();
                self.opaque(divisions, &parts)
            }
            Kind::Product(factors) => {
                factors.iter().zip(&parts).try_fold(Rational::ONE, |product, ((operator, _), factor)| {
                    if *operator == ProductOperator::Over {
                        product.div(factor, work)
                    } else {
                        product.mul(factor, work)
                    }
                })
            }
            Kind::Power(_) => match (parts[0].as_word(), parts[1].to_integer(work)?, parts[1].as_word()) {
                (Some(1), ..) => Ok(Rational::ONE),
                (Some(-1), Some(exponent), _) => Ok(if exponent.bit(0) { -1i64 } else { 1 }.into()),
                (_, _, Some(exponent @ 0..=32)) => parts[0].pow(exponent as u64, work),
                (_, _, Some(exponent @ -32..0)) => {
                    Rational::ONE.div(&parts[0].pow(exponent.unsigned_abs(), work)?, work)
                }
                _ => self.opaque("^", &parts),
            },
            Kind::Builtin(builtin, _) => self.builtin(builtin, parts),
            Kind::Apply(number, _) if let Some(builtin) = self.program.definitions[*number].renamed_builtin() => {
                self.builtin(builtin, parts)
            }
            Kind::Compare(comparison) => self.comparison(comparison, &parts),
            Kind::Local(local) | Kind::Assigned(local, _) => self.opaque(("local", local.slot), &parts),
            Kind::Parameter(number) | Kind::Apply(number, _) | Kind::Partial(number, _) => {
                self.opaque((std::mem::discriminant(&expr.kind), number), &parts)
            }
            Kind::BuiltinValue(builtin) => self.opaque(builtin.id, &parts),
            Kind::Binder(binder) => self.opaque(("binder", binder.reduction as u8), &parts),
            Kind::Logic(connective, _) => self.opaque(connective.word(), &parts),
            Kind::Set(set) => self.opaque(set.name(), &parts),
            kind => self.opaque(std::mem::discriminant(kind), &parts),
        }
    }

    fn builtin(&mut self, builtin: &Builtin, mut arguments: Vec<Rational>) -> Answer<Rational> {
        let is_negated = builtin.symmetry == Some(Symmetry::Odd) && arguments[0].sign().is_lt();
        match builtin.symmetry {
            Some(Symmetry::Even | Symmetry::Odd) => arguments[0] = arguments[0].abs(&mut self.work)?,
            Some(Symmetry::Commutative) => arguments.sort_by(Rational::structural_order),
            None => {}
        }
        let value = self.opaque(builtin.id, &arguments)?;
        if is_negated { value.neg(&mut self.work) } else { Ok(value) }
    }

    /// An equation is its difference, up to sign.
    fn comparison(&mut self, comparison: &Comparison, parts: &[Rational]) -> Answer<Rational> {
        let mut links = parts[comparison.sides.len()..].to_vec();
        for (pair, relation) in parts.windows(2).zip(&comparison.relations) {
            let difference = pair[0].sub(&pair[1], &mut self.work)?;
            let difference =
                if relation.mirrored() == *relation { difference.abs(&mut self.work)? } else { difference };
            links.push(self.opaque(relation.symbol(), &[difference])?);
        }
        self.opaque("comparison", &links)
    }
}

fn agree(program: &Program, test: impl Fn(&mut Round) -> Answer<bool>) -> bool {
    (0..ROUNDS).all(|number| test(&mut Round { number, work: Work::new(1_000_000, None), program }).unwrap_or(false))
}

pub(super) fn are_same_formula(a: &Expr, b: &Expr, program: &Program) -> bool {
    agree(program, |round| round.value(a)?.equals(&round.value(b)?, &mut round.work))
}

/// What a proposition compares with zero, and how, if that is all that it says.
fn against_zero(proposition: &Expr) -> Option<(&Expr, Relation)> {
    let Kind::Compare(comparison) = &proposition.kind else { return None };
    match (comparison.sides.as_slice(), comparison.relations.as_slice(), &comparison.modulus) {
        ([side, zero], [relation], None) if zero.as_word() == Some(0) => Some((side, *relation)),
        _ => None,
    }
}

fn is_plainly_positive(factor: &Expr) -> bool {
    match &factor.kind {
        Kind::Numeral(value, _) => value.sign().is_gt(),
        Kind::Power(parts) => is_plainly_positive(&parts[0]),
        Kind::Builtin(builtin, _) => matches!(builtin.id, Id::FACTORIAL | Id::DOUBLE_FACTORIAL),
        _ => false,
    }
}

/// Whether `product` is `base` with one more factor, which for an inequality must be positive.
fn is_multiple(mut product: &Expr, base: &Expr, is_equation: bool, program: &Program) -> bool {
    while let (Kind::Negate(operand), true) = (&product.kind, is_equation) {
        product = operand;
    }
    let Kind::Product(factors) = &product.kind else { return are_same_formula(product, base, program) };
    factors.iter().filter(|(_, factor)| is_equation || is_plainly_positive(factor)).any(|(operator, factor)| {
        agree(program, |round| {
            let (whole, factor) = (round.value(product)?, round.value(factor)?);
            let undo = if *operator == ProductOperator::Over { Rational::mul } else { Rational::div };
            undo(&whole, &factor, &mut round.work)?.equals(&round.value(base)?, &mut round.work)
        })
    })
}

/// Whether `edited` is true wherever `original` is and it has a value, for a reason that no case could get around: it
/// is the same formula, or it scales something that is compared with zero.
pub(super) fn follows_from(edited: &Expr, original: &Expr, program: &Program) -> bool {
    match (&edited.kind, &original.kind, against_zero(edited).zip(against_zero(original))) {
        _ if are_same_formula(edited, original, program) => true,
        (Kind::Logic(Connective::And, new), Kind::Logic(Connective::And, old), _) => {
            new.iter().all(|new| old.iter().any(|old| follows_from(new, old, program)))
        }
        (.., Some(((product, relation), (base, same)))) if relation == same => {
            is_multiple(product, base, relation == Relation::Equal, program)
        }
        _ => false,
    }
}
