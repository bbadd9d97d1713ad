//! The signs that a formula may take, from its form and from the factors of its normal form.

use super::sorts::Sort;
use super::{Context, Formula};
use algebra::Answer;
use language::builtins::{Id, Reduction};
use language::spec::ir::Relation;
use language::symbolic::{Fraction, Head, Polynomial};
use std::cmp::Ordering;

/// A product of factors with more terms than this is not multiplied out to be looked up.
const MOST_EXPANDED: usize = 24;

bitflags::bitflags! {
    /// Where a number may lie. None at all shows that there is no such number.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Signs: u8 {
        const NEGATIVE = 1;
        const ZERO = 2;
        const POSITIVE = 4;
        const NOT_REAL = 8;
        const AT_MOST_ZERO = 3;
        const AT_LEAST_ZERO = 6;
        const REAL = 7;
        const NONZERO = 13;
    }
}

impl Signs {
    pub fn of_order(order: Ordering) -> Self {
        Self::from_bits_truncate(1 << (order as i8 + 1))
    }

    /// Those of a difference for which the relation holds.
    pub fn of_relation(relation: Relation) -> Self {
        match relation {
            Relation::Equal => Self::ZERO,
            Relation::Unequal => Self::NONZERO,
            Relation::Less => Self::NEGATIVE,
            Relation::AtMost => Self::AT_MOST_ZERO,
            Relation::Greater => Self::POSITIVE,
            Relation::AtLeast => Self::AT_LEAST_ZERO,
            Relation::HasDigits => Self::all(),
        }
    }

    pub fn within(self, other: Self) -> bool {
        other.contains(self)
    }

    /// Whether it is exactly one of negative, zero and positive, or none.
    pub fn is_settled(self) -> bool {
        [Self::NEGATIVE, Self::ZERO, Self::POSITIVE].into_iter().any(|one| self.within(one))
    }

    pub(super) fn decides(self, wanted: Self) -> Option<bool> {
        // Sides that are ordered are real.
        let own = if wanted.within(Self::REAL) && wanted != Self::ZERO { self & Self::REAL } else { self };
        if own.within(wanted) { Some(true) } else { (!own.intersects(wanted)).then_some(false) }
    }

    fn pairwise(self, other: Self, combine: impl Fn(Self, Self) -> Self) -> Self {
        let singles =
            |signs: Self| (0..4).map(|bit| Self::from_bits_truncate(1 << bit)).filter(move |s| signs.contains(*s));
        singles(self).flat_map(|a| singles(other).map(move |b| (a, b))).map(|(a, b)| combine(a, b)).collect()
    }

    pub fn times(self, other: Self) -> Self {
        self.pairwise(other, |a, b| match a | b {
            both if both.contains(Self::ZERO) => Self::ZERO,
            Self::NOT_REAL => Self::NONZERO,
            both if both.contains(Self::NOT_REAL) => Self::NOT_REAL,
            _ if a == b => Self::POSITIVE,
            _ => Self::NEGATIVE,
        })
    }

    pub fn plus(self, other: Self) -> Self {
        self.pairwise(other, |a, b| match a | b {
            Self::NOT_REAL => Self::all(),
            both if both.contains(Self::NOT_REAL) => Self::NOT_REAL,
            both if both.contains(Self::NEGATIVE | Self::POSITIVE) => Self::REAL,
            Self::ZERO => Self::ZERO,
            both => both - Self::ZERO,
        })
    }

    /// A number that has a negative power is not zero.
    pub fn to_the(self, exponent: i64) -> Self {
        let base = if exponent < 0 { self - Self::ZERO } else { self };
        let power = base.pairwise(Self::POSITIVE, |a, _| match a {
            Self::NOT_REAL if exponent.unsigned_abs() > 1 => Self::NONZERO,
            Self::NEGATIVE if exponent % 2 == 0 => Self::POSITIVE,
            _ => a,
        });
        if exponent == 0 { Self::POSITIVE } else { power }
    }
}

impl<'t> Context<'t> {
    pub fn signs(&self, formula: Formula<'t>) -> Answer<Signs> {
        self.remembered(|cache| &cache.signs, &formula.term, || self.signs_until(formula, Signs::is_settled))
    }

    /// Looks no further once `is_enough` is content.
    pub(super) fn signs_until(&self, formula: Formula<'t>, is_enough: impl Fn(Signs) -> bool) -> Answer<Signs> {
        // The parts of a product are far cheaper to judge than the whole, and those of a sum seldom say more.
        let mut signs = if formula.head() == Head::Sum { Signs::all() } else { self.own_signs(formula)? };
        if !is_enough(signs) {
            signs &= self.signs_of_form(&self.normal(formula)?)?;
        }
        Ok(if is_enough(signs) { signs } else { signs & self.own_signs(formula)? })
    }

    /// From its outermost operation and the signs of the operands.
    pub(super) fn own_signs(&self, formula: Formula<'t>) -> Answer<Signs> {
        if let Some(value) = formula.rational() {
            return Ok(Signs::of_order(value.sign()));
        }
        self.guarded(
            |cache| &cache.own_signs,
            &formula.term,
            Signs::all(),
            || {
                let signs = self.signs_by_operation(formula)?;
                Ok(if signs.contains(Signs::NOT_REAL) && self.sort(formula)? <= Sort::Real {
                    signs & Signs::REAL
                } else {
                    signs
                })
            },
        )
    }

    fn signs_by_operation(&self, formula: Formula<'t>) -> Answer<Signs> {
        let parts = formula.parts();
        let is = |part: Formula<'t>, signs: Signs| -> Answer<bool> {
            Ok(signs == Signs::REAL && self.sort(part)? <= Sort::Real || self.signs(part)?.within(signs))
        };
        Ok(match (formula.head(), &parts[..]) {
            (Head::Sum, _) => {
                let add = |sum: Signs, &part| {
                    if sum.contains(Signs::REAL) { Ok(Signs::all()) } else { self.signs(part).map(|s| sum.plus(s)) }
                };
                parts.iter().try_fold(Signs::ZERO, add)?
            }
            (Head::Product, _) => {
                parts.iter().try_fold(Signs::POSITIVE, |product, &part| self.signs(part).map(|s| product.times(s)))?
            }
            (Head::Power, &[base, exponent]) => match (self.signs(base)?, exponent.word()) {
                (signs, Some(word)) => signs.to_the(word),
                (Signs::POSITIVE, _) if is(exponent, Signs::REAL)? => Signs::POSITIVE,
                (Signs::AT_LEAST_ZERO, _) if is(exponent, Signs::REAL)? => Signs::AT_LEAST_ZERO,
                (signs, _) => signs & Signs::ZERO | Signs::NONZERO,
            },
            (Head::Given, &[value, ..]) => self.signs(value)?,
            (Head::If, &[condition, yes, no]) => match self.decide(condition)? {
                Some(branch) => self.signs(if branch { yes } else { no })?,
                None => {
                    let aside = self.aside()?;
                    aside.assuming(condition)?.signs(yes)? | aside.assuming(!condition)?.signs(no)?
                }
            },
            (Head::Fold(reduction @ (Reduction::Sum | Reduction::Product)), &[low, high, _]) => {
                let (inside, body) = self.within(formula)?;
                let (term, has_terms) = (inside.signs(body)?, self.holds(high.at_least(low))?);
                let (combine, empty): (fn(Signs, Signs) -> Signs, _) = if reduction == Reduction::Sum {
                    (Signs::plus, Signs::ZERO)
                } else {
                    (Signs::times, Signs::POSITIVE)
                };
                // Four rounds reach whatever any number of terms can.
                let some = (0..4).fold(term, |some, _| some | combine(some, term));
                if has_terms { some } else { some | empty }
            }
            (Head::Call(id), _) => match (id, &parts[..]) {
                (Id::PI | Id::FACTORIAL | Id::DOUBLE_FACTORIAL | Id::CATALAN, _) => Signs::POSITIVE,
                (Id::I, _) => Signs::NOT_REAL,
                (Id::EXP | Id::COSH, &[x]) if is(x, Signs::REAL)? => Signs::POSITIVE,
                (Id::EXP, _) => Signs::NONZERO,
                (Id::SINH | Id::TANH | Id::ATAN | Id::ASINH, &[x]) if is(x, Signs::REAL)? => self.signs(x)?,
                (Id::LOG, &[x]) if is(x, Signs::AT_LEAST_ZERO)? => self.signs(x - 1)?,
                (Id::SQRT, &[x]) if is(x, Signs::AT_LEAST_ZERO)? => self.signs(x)?,
                (Id::SQRT, &[x]) => self.signs(x)? & Signs::ZERO | Signs::POSITIVE | Signs::NOT_REAL,
                (Id::ABS, &[x]) => self.signs(x)? & Signs::ZERO | Signs::POSITIVE,
                (Id::GCD, _) => Signs::AT_LEAST_ZERO,
                (Id::HARMONIC | Id::FIBONACCI, &[n]) if is(n, Signs::AT_LEAST_ZERO)? => self.signs(n)?,
                (Id::FIBONACCI, &[n]) if is(n, Signs::NONZERO)? => Signs::NONZERO,
                (Id::LUCAS, &[n]) if is(n, Signs::AT_LEAST_ZERO)? => Signs::POSITIVE,
                (Id::RISING, &[x, n]) if is(x, Signs::POSITIVE)? && is(x + n, Signs::POSITIVE)? => Signs::POSITIVE,
                (Id::RISING, &[x, n]) if is(n, Signs::AT_LEAST_ZERO)? && is(x + n - 1, Signs::NEGATIVE)? => {
                    Signs::NONZERO
                }
                (Id::RISING, &[x, _]) if self.is_fractional(x)? => Signs::NONZERO,
                _ => Signs::all(),
            },
            _ => Signs::all(),
        })
    }

    pub fn signs_of_polynomial(&self, polynomial: &Polynomial) -> Answer<Signs> {
        self.signs_of_form(&self.theory.with(|work| Fraction::of(polynomial, work))?)
    }

    pub fn signs_of_form(&self, form: &Fraction) -> Answer<Signs> {
        let signs = self.signs_of_factors(form)?;
        if signs.is_settled()
            || form.factors().all(|(factor, _)| factor.terms().len() == 1 || factor.total_degree() < 2)
                && form.factors().count() < 2
        {
            return Ok(signs);
        }
        let split = self.theory.factored(form)?;
        let (settled, open) = self.by_settled_factors(&split)?;
        let as_a_whole = if open.factors().count() > 1 && open.size() <= MOST_EXPANDED {
            self.stated(&self.cleared(&open)?)?
        } else {
            Signs::all()
        };
        Ok(signs & self.signs_of_factors(&split)? & settled.times(as_a_whole))
    }

    fn signs_of_factors(&self, form: &Fraction) -> Answer<Signs> {
        form.factors().try_fold(Signs::of_order(form.scale().sign()), |product, (factor, exponent)| {
            Ok(product.times(self.signs_of_factor(factor)?.to_the(exponent.into())))
        })
    }

    /// The sign of the constant and of the factors that are strictly signed, and the product of the others.
    fn by_settled_factors(&self, form: &Fraction) -> Answer<(Signs, Fraction)> {
        let (mut settled, mut open) = (Signs::of_order(form.scale().sign()), Fraction::word(1));
        for (factor, exponent) in form.factors() {
            match self.signs_of_factor(factor)?.to_the(exponent.into()) {
                signs @ (Signs::POSITIVE | Signs::NEGATIVE) => settled = settled.times(signs),
                _ => {
                    open = self
                        .theory
                        .with(|work| open.mul(&Fraction::of(factor, work)?.pow(exponent.into(), work)?, work))?
                }
            }
        }
        Ok((settled, open))
    }

    /// A polynomial with the same signs, or `None`.
    fn cleared(&self, form: &Fraction) -> Answer<Option<Polynomial>> {
        let (above, below) =
            self.theory.with(|work| -> Answer<_> { Ok((form.numerator(work)?, form.denominator(work)?)) })?;
        if self.sort_of_atoms(&below)? > Sort::Real {
            return Ok(None);
        }
        self.theory.with(|work| above.mul(&below, work)).map(Some)
    }

    fn stated(&self, polynomial: &Option<Polynomial>) -> Answer<Signs> {
        polynomial.as_ref().map_or(Ok(Signs::all()), |polynomial| self.signs_of_factor(polynomial))
    }

    /// The product of the factors of the numerator that may be zero, each once.
    pub fn vanishing_part(&self, form: &Fraction) -> Answer<Polynomial> {
        let mut product = Polynomial::constant(i64::from(!form.is_zero()));
        for (factor, exponent) in self.theory.factored(form)?.factors() {
            if exponent > 0 && self.signs_of_factor(factor)?.contains(Signs::ZERO) {
                product = self.theory.with(|work| product.mul(factor, work))?;
            }
        }
        Ok(product)
    }

    /// What is new about polynomials if a formula has only these signs. `None` if it cannot have them.
    pub(super) fn learn(&self, formula: Formula<'t>, signs: Signs) -> Answer<Option<Vec<(Polynomial, Signs)>>> {
        let form = self.theory.factored(&self.normal(formula)?)?;
        let before = self.signs_of_form(&form)?;
        if before.within(signs) || !before.intersects(signs) {
            return Ok(before.intersects(signs).then(Vec::new));
        }
        let (signs, (settled, open)) = (signs & before, self.by_settled_factors(&form)?);
        let mut learnt = Vec::from_iter(self.cleared(&open)?.map(|polynomial| (polynomial, signs.times(settled))));
        if signs.within(Signs::NONZERO) {
            learnt.extend(form.factors().map(|(factor, _)| (factor.clone(), Signs::NONZERO)));
        } else if signs == Signs::ZERO {
            learnt.push((self.vanishing_part(&form)?, signs));
        }
        Ok(Some(learnt))
    }
}
