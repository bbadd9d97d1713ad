//! Shows that all the terms of an infinite sum or product of series, from some index on, lie beyond a given power, and
//! move to ever higher ones.
//!
//! The index is written as `from + j`, and the leading power of each part as a polynomial in j. One whose coefficients
//! are not negative is not negative for any j >= 0.

use super::bounds::{Bound, Bounds, Holds};
use super::formula::Formula;
use super::holds_series;
use algebra::formal::Axis;
use algebra::growth::{Envelope, Range};
use algebra::{Answer, Number, Work};
use language::builtins::{Id, Reduction, Value};
use language::symbolic::{Head, Term};

/// Stands for the leading power of 0, and bounds the rates that are read from envelopes.
const HUGE: i64 = 1 << 40;

/// Whether a leading power is the true one, or only a bound from below. The most exact comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Exactness {
    Exact,
    ExactUnlessZero,
    AtLeast,
}

#[derive(Clone)]
struct Leading {
    power: Number,
    exactness: Exactness,
}

type Found = Answer<Option<Leading>>;

/// What is known of the terms from some index on. The worst comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum LaterTerms {
    /// One of them may have no value.
    MayBeUndefined,
    /// Their leading power is known, and does not go past every bound.
    Stays,
    Unknown,
    /// They have no power below this one.
    LiesBeyond(i64),
}

pub(super) struct Tail<'a> {
    bounds: Bounds<'a>,
    from: i64,
    /// The number of the series' variable.
    variable: usize,
    /// The constants that may depend on it.
    series: Vec<Term>,
    /// Whether some leading power may be far above its bound, as after cancellation.
    is_loose: bool,
}

fn constant_term(exactness: Exactness) -> Option<Leading> {
    Some(Leading { power: Number::ZERO, exactness })
}

fn at_least(leading: Option<Leading>) -> Option<Leading> {
    leading.map(|leading| Leading { exactness: Exactness::AtLeast, ..leading })
}

/// Whether it is a polynomial in j with no negative coefficient.
fn is_natural(power: &Number) -> bool {
    let power = power.to_rational_function();
    let is_natural = |coefficient: &Number| coefficient.as_rational().is_some_and(|value| value.sign().is_ge());
    power.denominator().is_one() && power.numerator().terms().iter().all(|term| is_natural(&term.1))
}

impl<'a> Tail<'a> {
    /// For `from >= Horizon::NEAREST`.
    pub(super) fn new(formula: &'a Formula, from: i64, variable: usize, work: &'a mut Work) -> Self {
        let series = formula.symbols_where(|value| holds_series(value, variable));
        Self { bounds: Bounds::new(formula, from as f64, work), from, variable, series, is_loose: false }
    }

    /// Whether the terms of a sum, or those of a product less 1, have no power below `bound`.
    pub(super) fn rest(&mut self, is_sum: bool, bound: i64) -> Answer<LaterTerms> {
        let whole = self.bounds.formula.whole;
        let leading = if is_sum { self.leading(whole)? } else { self.excess(whole)? };
        // Only the parts that are free of the series have been enclosed so far. A series is a divisor like any other.
        if self.bounds.may_meet_pole {
            return Ok(LaterTerms::MayBeUndefined);
        }
        self.bounds.of(whole)?;
        let is_blocked = self.bounds.may_meet_pole && self.bounds.horizon.is_early;
        let Some(leading) = leading else { return Ok(LaterTerms::Unknown) };
        Ok(match self.reaches(&leading.power, &bound.into())? && !leading.power.is_constant() {
            true if !is_blocked => {
                let power = leading.power.to_rational_function();
                let first = power.numerator().terms().first().filter(|term| term.0.is_one());
                LaterTerms::LiesBeyond(first.and_then(|term| term.1.as_word()).map_or(bound, |least| least.min(HUGE)))
            }
            false if leading.exactness != Exactness::AtLeast || leading.power.is_constant() && !self.is_loose => {
                LaterTerms::Stays
            }
            _ => LaterTerms::Unknown,
        })
    }

    /// Whether a series is real by the way that it is made.
    pub(super) fn is_real(&mut self, term: Term) -> Answer<bool> {
        let formula = self.bounds.formula;
        let mut all =
            |parts: &[Term]| parts.iter().try_fold(true, |so_far, &part| Answer::Ok(so_far && self.is_real(part)?));
        match (formula.terms.head(term), &*formula.terms.operands(term)) {
            _ if let Some(Value::Number(Number::Series(series))) = formula.constant(term) => {
                Ok(series.axis() == Some(Axis::Real))
            }
            (Head::Sum | Head::Product | Head::Call(Id::EXP | Id::SIN | Id::COS | Id::Q_POCHHAMMER), parts) => {
                all(parts)
            }
            (Head::If, [_, branches @ ..]) => all(branches),
            (Head::Power, &[base, exponent]) => {
                Ok(all(&[base])? && self.bounds.of_whole(exponent)?.is_some_and(|n| n.is_integer))
            }
            _ => Ok(self.bounds.of(term)?.is_some_and(|envelope| envelope.is_real)),
        }
    }

    fn reaches(&mut self, power: &Number, bound: &Number) -> Answer<bool> {
        Ok(is_natural(&power.sub(bound, self.bounds.work)?))
    }

    fn has_series(&self, term: Term) -> bool {
        self.series.iter().any(|&series| self.bounds.formula.terms.mentions(term, series))
    }

    /// The envelope of a part that is free of the variable. A series in another variable is no pole, however small.
    fn coefficient_bound(&mut self, term: Term) -> Bound {
        let (formula, may_meet_pole) = (self.bounds.formula, self.bounds.may_meet_pole);
        let bound = self.bounds.of(term);
        if self.bounds.may_meet_pole && !may_meet_pole {
            let series = formula.symbols_where(|value| holds_series(value, 0));
            self.bounds.may_meet_pole = !series.into_iter().any(|series| formula.terms.mentions(term, series));
        }
        bound
    }

    fn line(&mut self, slope: &Number, at_start: &Number) -> Answer<Number> {
        Number::indeterminate(0).mul(slope, self.bounds.work)?.add(at_start, self.bounds.work)
    }

    fn polynomial(&mut self, term: Term) -> Answer<Option<Number>> {
        let index = self.line(&Number::ONE, &self.from.into())?;
        let value = self.bounds.formula.rational_at(term, &index, self.bounds.work)?;
        Ok(value.filter(|value| value.to_rational_function().denominator().is_one()))
    }

    /// A polynomial that is never above an exponent such as `2^k + abs(k - 9)`.
    fn least_value(&mut self, term: Term) -> Answer<Option<Number>> {
        let Some(exponent) = self.bounds.of(term)?.filter(|exponent| exponent.is_nonnegative()) else {
            return Ok(None);
        };
        self.is_loose |= !exponent.real_parts(&self.bounds.horizon).high.is_finite();
        let least = |part: Envelope| {
            let least = part.real_parts(&self.bounds.horizon).low;
            Number::fraction((least.min(HUGE as f64) * 1024.0) as i64, 1024)
        };
        match (least(exponent * Envelope::index(true).power(-Range::ONE, true)), least(exponent)) {
            (slope, constant) if slope.is_plainly_zero() => Ok(Some(constant)),
            (slope, _) => slope
                .mul(&self.from.into(), self.bounds.work)
                .and_then(|at_start| self.line(&slope, &at_start))
                .map(Some),
        }
    }

    /// Its leading power, if that is at least `bound`.
    fn starting_at(&mut self, term: Term, bound: i64) -> Found {
        let Some(leading) = self.leading(term)? else { return Ok(None) };
        Ok(self.reaches(&leading.power, &bound.into())?.then_some(leading))
    }

    /// The leading power of the term less 1, if that is positive.
    fn excess(&mut self, term: Term) -> Found {
        let terms = &self.bounds.formula.terms;
        self.bounds.work.charge(300)?;
        match (terms.head(term), &*terms.operands(term)) {
            (Head::Product, factors) => self.lowest(factors, Self::excess),
            (Head::Power, &[base, exponent]) if !self.has_series(exponent) => self.excess(base).map(at_least),
            (Head::Call(Id::EXP | Id::COS | Id::COSH), &[x]) => self.starting_at(x, 1).map(at_least),
            (Head::If, &[condition, yes, no]) => self.choice(condition, [yes, no], Self::excess),
            (Head::Given, [value, ..]) => self.excess(*value),
            _ => self.starting_at(terms.plus(term, -1), 1),
        }
    }

    /// For `f - 1` and `1 - f`, where the form of f shows that it starts at 1.
    fn excess_over(&mut self, part: Term, one: Term) -> Found {
        let terms = &self.bounds.formula.terms;
        let Some(sign @ (-1 | 1)) = terms.word(one) else { return Ok(None) };
        let function = terms.product(&[terms.integer(-sign), part]);
        let is_compound = match terms.head(function) {
            Head::Power => !self.has_series(terms.operands(function)[1]),
            head => matches!(head, Head::Product | Head::Call(Id::EXP | Id::COS | Id::COSH)),
        };
        if is_compound { self.excess(function) } else { Ok(None) }
    }

    fn choice(&mut self, condition: Term, branches: [Term; 2], find: fn(&mut Self, Term) -> Found) -> Found {
        match self.bounds.holds(condition)? {
            Holds::Always => find(self, branches[0]),
            Holds::Never => find(self, branches[1]),
            Holds::Sometimes => {
                // The condition may be there to step round a pole.
                let (may_meet_pole, lowest) = (self.bounds.may_meet_pole, self.lowest(&branches, find));
                self.bounds.may_meet_pole = may_meet_pole;
                lowest.map(at_least)
            }
        }
    }

    fn leading(&mut self, term: Term) -> Found {
        self.bounds.work.charge(500)?;
        let formula = self.bounds.formula;
        let (terms, operands) = (&formula.terms, formula.terms.operands(term));
        Ok(match (terms.head(term), &*operands) {
            _ if !self.has_series(term) => match self.coefficient_bound(term)? {
                Some(envelope) if envelope.is_zero => {
                    Some(Leading { power: self.line(&HUGE.into(), &HUGE.into())?, exactness: Exactness::AtLeast })
                }
                Some(envelope) if !envelope.may_vanish() => constant_term(Exactness::Exact),
                _ => constant_term(Exactness::ExactUnlessZero),
            },
            _ if let Some(Value::Number(Number::Series(series))) = formula.constant(term) => {
                let is_exact =
                    matches!(series.coefficients().first(), Some(Number::Rational(_) | Number::Quadratic(_)));
                let exactness = if is_exact { Exactness::Exact } else { Exactness::AtLeast };
                (series.variable.id == self.variable).then(|| Leading { power: series.start().into(), exactness })
            }
            (Head::Sum, &[part, one]) if let Some(excess) = self.excess_over(part, one)? => Some(excess),
            (Head::Sum, addends) => {
                let (with, without): (Vec<_>, Vec<_>) = addends.iter().partition(|&&addend| self.has_series(addend));
                let plain = (!without.is_empty()).then(|| terms.sum(&without));
                self.lowest(&with.into_iter().chain(plain).collect::<Vec<_>>(), Self::leading)?
            }
            (Head::Product, factors) => {
                let Some(factors) =
                    factors.iter().map(|&factor| self.leading(factor)).collect::<Answer<Option<Vec<_>>>>()?
                else {
                    return Ok(None);
                };
                let power =
                    factors.iter().try_fold(Number::ZERO, |sum, factor| sum.add(&factor.power, self.bounds.work))?;
                factors.iter().map(|factor| factor.exactness).max().map(|exactness| Leading { power, exactness })
            }
            (Head::Power, &[base, exponent]) if !self.has_series(exponent) => self.leading_of_power(base, exponent)?,
            (Head::If, &[condition, yes, no]) => self.choice(condition, [yes, no], Self::leading)?,
            (Head::Given, [value, ..]) => self.leading(*value)?,
            (Head::Call(id), _) => self.leading_of_call(id, &operands)?,
            (Head::Fold(reduction @ (Reduction::Sum | Reduction::Product)), &[_, _, function]) => {
                // Nothing is known of the inner index, so it cannot stand in an exponent of the variable.
                let inner = terms.symbol(&format!("#inner {term:?}"));
                let part = terms.open(function, inner, self.bounds.work)?;
                let part = self.leading(part)?;
                if reduction == Reduction::Sum {
                    at_least(part)
                } else {
                    part.filter(|part| part.power.is_plainly_zero())
                }
            }
            _ => None,
        })
    }

    fn leading_of_power(&mut self, base: Term, exponent: Term) -> Found {
        let Some(base) = self.leading(base)? else { return Ok(None) };
        let terms = &self.bounds.formula.terms;
        if let Some(exponent) = self.polynomial(exponent)? {
            let is_bounded = base.exactness != Exactness::AtLeast || is_natural(&exponent);
            return Ok(is_bounded.then_some(Leading { power: base.power.mul(&exponent, self.bounds.work)?, ..base }));
        }
        if base.power.is_plainly_zero() && base.exactness == Exactness::Exact {
            return Ok(Some(base));
        }
        let (power, exponent) = match is_natural(&base.power) && self.least_value(exponent)?.is_some() {
            true => (base.power, exponent),
            false if base.exactness == Exactness::Exact => {
                (base.power.neg(self.bounds.work)?, terms.negative(exponent))
            }
            false => return Ok(None),
        };
        let least =
            self.least_value(exponent)?.filter(|_| is_natural(&power)).map(|least| power.mul(&least, self.bounds.work));
        Ok(least.transpose()?.map(|power| Leading { power, exactness: Exactness::AtLeast }))
    }

    fn leading_of_call(&mut self, id: Id, operands: &[Term]) -> Found {
        self.is_loose |= matches!(id, Id::BINOMIAL | Id::BERNOULLI | Id::Q_BINOMIAL | Id::Q_POCHHAMMER);
        Ok(match (id, operands) {
            (Id::SIN | Id::TAN | Id::ATAN | Id::ASIN | Id::SINH | Id::TANH | Id::ASINH, &[x])
                if let Some(x) = self.starting_at(x, 1)? =>
            {
                Some(x)
            }
            (Id::LOG, &[x]) => self.excess(x)?,
            (Id::EXP, &[x]) => self.starting_at(x, 0)?.and(constant_term(Exactness::Exact)),
            (Id::SIN | Id::COS | Id::SINH | Id::COSH, &[x])
            | (Id::BINOMIAL | Id::BERNOULLI, &[x, _] | &[_, x])
            | (Id::Q_BINOMIAL, &[_, _, x])
                if self.has_series(x) =>
            {
                self.starting_at(x, 0)?.and(constant_term(Exactness::AtLeast))
            }
            (Id::Q_POCHHAMMER, &[a, q, ref count @ ..]) => {
                let counts_up = count.first().map_or(Ok(Some(Envelope::ONE)), |&count| self.bounds.of(count))?;
                let is_plain = counts_up.is_some_and(Envelope::is_nonnegative) && self.starting_at(q, 0)?.is_some();
                let exactness = if self.starting_at(a, 1)?.is_some() { Exactness::Exact } else { Exactness::AtLeast };
                self.starting_at(a, 0)?.filter(|_| is_plain).and(constant_term(exactness))
            }
            _ => None,
        })
    }

    /// The leading power of a sum of the parts.
    fn lowest(&mut self, parts: &[Term], find: fn(&mut Self, Term) -> Found) -> Found {
        let Some(parts) = parts.iter().map(|&part| find(self, part)).collect::<Answer<Option<Vec<_>>>>()? else {
            return Ok(None);
        };
        let mut parts = parts.into_iter();
        let Some(mut lowest) = parts.next() else { return Ok(None) };
        for part in parts {
            let gap = part.power.sub(&lowest.power, self.bounds.work)?;
            let (ahead, behind) = (
                gap.sub(&Number::ONE, self.bounds.work)?,
                gap.add(&Number::ONE, self.bounds.work)?.neg(self.bounds.work)?,
            );
            lowest = match if is_natural(&ahead) { Some(&lowest) } else { is_natural(&behind).then_some(&part) } {
                Some(alone) if alone.exactness == Exactness::Exact => alone.clone(),
                alone => {
                    self.is_loose |= alone.is_none();
                    let Some(shortfall) = negative_part(&gap, self.bounds.work)? else { return Ok(None) };
                    Leading { power: lowest.power.add(&shortfall, self.bounds.work)?, exactness: Exactness::AtLeast }
                }
            };
        }
        Ok(Some(lowest))
    }
}

/// The terms of a polynomial in j whose coefficients are negative. `None` if one is not rational.
fn negative_part(polynomial: &Number, work: &mut Work) -> Answer<Option<Number>> {
    let mut part = Number::ZERO;
    for (power, coefficient) in polynomial.to_rational_function().numerator().terms() {
        let Some(value) = coefficient.as_rational() else { return Ok(None) };
        if value.sign().is_lt() {
            let monomial = Number::indeterminate(0).pow(&i64::from(power.exponent(0)).into(), work)?;
            part = part.add(&monomial.mul(coefficient, work)?, work)?;
        }
    }
    Ok(Some(part))
}
