//! Equality, order, and the questions that rest on them. Enclosures can part two numbers, but never show them equal.

use super::Number;
use crate::algebraic::refine;
use crate::enclosure::{ComplexBall, RealBall};
use crate::formal::{Expansion, Series};
use crate::{Answer, BASE_PRECISION, Failure, FailureKind, Marks, Rational, Work};
use num_bigint::BigInt;
use std::cmp::Ordering;

/// 100 digits, and 50, with a bit or two for the rounding of logarithms.
const ENCLOSURE_AGREEMENT_BITS: i64 = 335;
const EXTRAPOLATED_AGREEMENT_BITS: i64 = 169;
const SUSPECT_MARGIN_BITS: i64 = 33;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Equality {
    Equal,
    /// The sides are equal as far as enclosures or truncated series show. That supports an asserted equation, and
    /// decides nothing else.
    Agrees,
    Unequal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Less,
    Equal,
    Greater,
    /// This means the same as `Equality::Agrees`.
    Agrees,
}

impl From<Ordering> for Order {
    fn from(ordering: Ordering) -> Self {
        match ordering {
            Ordering::Less => Self::Less,
            Ordering::Equal => Self::Equal,
            Ordering::Greater => Self::Greater,
        }
    }
}

fn only_agrees() -> Failure {
    Failure::undecided("two values agree as far as they are known, which does not show whether they are equal")
}

impl Equality {
    fn of(equal: bool) -> Self {
        if equal { Self::Equal } else { Self::Unequal }
    }

    pub fn decided(self) -> Answer<bool> {
        if self == Self::Agrees { Err(only_agrees()) } else { Ok(self == Self::Equal) }
    }

    /// Whether all the pairs are equal. One unequal pair settles it, even beside one that cannot be decided.
    pub fn of_all(parts: impl IntoIterator<Item = Answer<Self>>) -> Answer<Self> {
        let mut so_far = Ok(Self::Equal);
        for part in parts {
            match part {
                Ok(Self::Unequal) => return part,
                Err(ref failure) if matches!(failure.kind(), FailureKind::TooLarge | FailureKind::Misuse) => {
                    return part;
                }
                Ok(Self::Equal) => {}
                _ if so_far.is_ok() => so_far = part,
                _ => {}
            }
        }
        so_far
    }
}

impl Order {
    pub fn decided(self) -> Answer<Ordering> {
        match self {
            Self::Less => Ok(Ordering::Less),
            Self::Equal => Ok(Ordering::Equal),
            Self::Greater => Ok(Ordering::Greater),
            Self::Agrees => Err(only_agrees()),
        }
    }
}

fn equate_balls(a: &ComplexBall, b: &ComplexBall, work: &mut Work) -> Answer<Equality> {
    work.marks |= Marks::ENCLOSED;
    let difference = a.sub(b, work)?;
    if difference.excludes_zero() {
        return Ok(Equality::Unequal);
    }
    let size = [a, b].into_iter().filter(|side| side.excludes_zero()).map(ComplexBall::log_size).max();
    if let Some(digits) = work.marks.integral_digits() {
        return equate_with_integral(&difference, size, digits, work);
    }
    if difference.extrapolated {
        let agrees = difference.log_size() <= size.unwrap_or(0) - EXTRAPOLATED_AGREEMENT_BITS;
        if !agrees && work.precision < BASE_PRECISION {
            return Err(Failure::needs_precision());
        }
        return if agrees {
            Ok(Equality::Agrees)
        } else {
            Err(Failure::undecided("an extrapolated limit is not known to 50 digits"))
        };
    }
    // Rounding errors scale with the largest term. Against zero, which gives no scale, doubling the precision puts
    // them over 100 digits below that term even after a square root.
    let has_scale = size.is_some() || work.precision >= 2 * BASE_PRECISION;
    if has_scale && difference.log_size() <= size.unwrap_or(0).min(0) - ENCLOSURE_AGREEMENT_BITS {
        return Ok(Equality::Agrees);
    }
    Err(Failure::needs_precision())
}

/// The digits are significant ones, and against zero they are decimal places at twice the precision.
fn equate_with_integral(difference: &ComplexBall, size: Option<i64>, digits: u32, work: &Work) -> Answer<Equality> {
    let bits = i64::from(digits) * 10 / 3 + 2;
    let least_precision = if size.is_some() { BASE_PRECISION } else { 2 * BASE_PRECISION };
    match work.precision {
        precision if precision >= least_precision && difference.log_size() <= size.unwrap_or(0) - bits => {
            Ok(Equality::Agrees)
        }
        precision if difference.extrapolated && precision >= 4 * BASE_PRECISION => {
            Err(Failure::undecided("an extrapolated value is not known to enough digits"))
        }
        _ => Err(Failure::needs_precision()),
    }
}

fn unequal_as_indeterminates(work: &mut Work) -> Equality {
    work.marks |= Marks::TESTED;
    Equality::Unequal
}

/// Compares a difference of series with zero.
fn equate_series(difference: &Series, work: &mut Work) -> Answer<Equality> {
    let Expansion::Parameter { through, .. } = difference.variable.expansion else {
        return difference.mark_choice(difference.valuation(work)?, work).map(|()| Equality::Unequal);
    };
    work.marks |= Marks::TRUNCATED;
    let stated = (difference.start()..=through).zip(difference.coefficients());
    match Equality::of_all(stated.map(|(_, coefficient)| coefficient.equate(&Number::ZERO, work)))? {
        Equality::Unequal => Ok(unequal_as_indeterminates(work)),
        _ if difference.order() <= through => Err(Failure::needs_terms()),
        _ => Ok(Equality::Agrees),
    }
}

impl Number {
    #[inline]
    pub fn equate(&self, other: &Self, work: &mut Work) -> Answer<Equality> {
        match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => a.equals(b, work).map(Equality::of),
            _ => self.equate_promoted(other, work),
        }
    }

    fn equate_promoted(&self, other: &Self, work: &mut Work) -> Answer<Equality> {
        if self.outer_series(other).is_some() {
            work.marks |= Marks::GENERIC;
            return match &self.sub(other, work)? {
                Self::Series(difference) => equate_series(difference, work),
                difference => difference.equate(&Self::ZERO, work),
            };
        }
        if !self.is_constant() || !other.is_constant() {
            work.marks |= Marks::GENERIC;
            let [left, right, _] =
                self.to_rational_function().over_common_denominator(&other.to_rational_function(), work)?;
            let difference = left.add(&right.neg(work)?, work)?;
            return match Equality::of_all(difference.terms().iter().map(|term| term.1.equate(&Self::ZERO, work)))? {
                // Sides that differ by a constant differ at every point.
                Equality::Unequal if difference.terms().iter().any(|term| !term.0.is_one()) => {
                    Ok(unequal_as_indeterminates(work))
                }
                equality => Ok(equality),
            };
        }
        match (self.as_pi_multiple(), other.as_pi_multiple()) {
            (Some((a, i)), Some((b, j))) if i == j => a.sub(b, work)?.is_zero(work).map(Equality::of),
            (Some((a, _)), Some((b, _))) if a.is_zero(work)? || b.is_zero(work)? => {
                Ok(Equality::of(a.is_zero(work)? && b.is_zero(work)?))
            }
            // Pi is transcendental, so the enclosures part in the end.
            (Some(_), Some(_)) => match equate_balls(&self.enclose(work)?, &other.enclose(work)?, work)? {
                Equality::Agrees => Err(Failure::needs_precision()),
                parted => Ok(parted),
            },
            _ => equate_balls(&self.enclose(work)?, &other.enclose(work)?, work),
        }
    }

    /// A rational function or a series is zero only if it vanishes identically.
    pub fn is_zero(&self, work: &mut Work) -> Answer<bool> {
        match self {
            Self::Rational(value) => Ok(value.is_zero()),
            Self::Quadratic(_) => Ok(false),
            Self::Cyclotomic(value) => value.is_zero(work),
            Self::Radical(_) => self.to_tower(work)?.is_zero(work),
            Self::Pi(value) => value.coefficient.is_zero(work),
            Self::Ball(value) if value.excludes_zero() => Ok(false),
            Self::Ball(_) => self.equate(&Self::ZERO, work)?.decided(),
            Self::Formal(value) => {
                let coefficients = value.numerator().terms().iter().rev();
                Equality::of_all(coefficients.map(|term| term.1.is_zero(work).map(Equality::of)))?.decided()
            }
            Self::Series(value) => value.valuation(work).map(|_| false),
        }
    }

    pub fn is_real(&self, work: &mut Work) -> Answer<bool> {
        match self {
            Self::Rational(_) => Ok(true),
            Self::Quadratic(value) => Ok(value.is_real()),
            Self::Cyclotomic(_) => self.sub(&self.conj(work)?, work)?.is_zero(work),
            Self::Radical(_) => self.to_tower(work)?.is_real(work),
            Self::Pi(value) => value.coefficient.is_real(work),
            Self::Ball(value) => Ok(value.is_real() || Self::from(value.imaginary_part()).is_zero(work)?),
            Self::Formal(_) => self.constant_value(work)?.map_or(Ok(false), |constant| constant.is_real(work)),
            Self::Series(value) => value.is_real(work),
        }
    }

    /// The same number without its indeterminates, if it does not depend on them.
    pub fn constant_value(&self, work: &mut Work) -> Answer<Option<Self>> {
        match self {
            Self::Formal(value) => {
                work.marks |= Marks::GENERIC;
                value.to_constant(work)
            }
            Self::Series(_) => Err(Failure::undecided("a series stands where a plain number is needed")),
            _ => Ok(Some(self.clone())),
        }
    }

    #[inline]
    pub fn compare(&self, other: &Self, work: &mut Work) -> Answer<Order> {
        match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => a.compare(b, work).map(Order::from),
            _ => self.compare_promoted(other, work),
        }
    }

    fn compare_promoted(&self, other: &Self, work: &mut Work) -> Answer<Order> {
        if !self.is_real(work)? || !other.is_real(work)? {
            return Err(Failure::undefined("only real numbers have an order"));
        }
        match self.sub(other, work)? {
            Self::Rational(difference) => Ok(difference.sign().into()),
            Self::Quadratic(difference) => difference.sign(work).map(Order::from),
            Self::Pi(difference) => difference.coefficient.compare(&Self::ZERO, work),
            Self::Series(difference) => difference.sign(work),
            difference @ Self::Formal(_) => {
                difference.constant_value(work)?.ok_or_else(only_agrees)?.compare(&Self::ZERO, work)
            }
            Self::Ball(difference) => match difference.re.sign() {
                Some(sign) if sign.is_ne() => {
                    work.marks |= Marks::ENCLOSED;
                    Ok(sign.into())
                }
                _ => match self.equate(other, work)? {
                    Equality::Equal => Ok(Order::Equal),
                    Equality::Agrees => Ok(Order::Agrees),
                    Equality::Unequal => Err(Failure::needs_precision()),
                },
            },
            difference if difference.is_zero(work)? => Ok(Order::Equal),
            difference => refine(work, |work| Ok(difference.enclose_as_written(work)?.re.sign().map(Order::from))),
        }
    }

    /// Whether the two differ by an extrapolated value, whose estimated error is ten digits below its size.
    pub fn seems_far_from(&self, other: &Self, work: &mut Work) -> Answer<bool> {
        let Self::Ball(gap) = self.sub(other, work)? else { return Ok(false) };
        Ok(gap.extrapolated && gap.excludes_zero() && gap.log_size() - gap.log_radius() >= SUSPECT_MARGIN_BITS)
    }

    /// An enclosure that holds both of two real numbers.
    pub fn either(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        let gap = self.sub(other, work)?.enclose(work)?;
        self.add(&ComplexBall { re: gap.re.symmetric_hull(), ..gap }.into(), work)
    }

    pub fn sign(&self, work: &mut Work) -> Answer<Ordering> {
        self.compare(&Self::ZERO, work)?.decided()
    }

    pub fn to_rational(&self, work: &mut Work) -> Answer<Option<Rational>> {
        match self {
            Self::Rational(value) => Ok(Some(value.clone())),
            Self::Quadratic(_) => Ok(None),
            Self::Cyclotomic(value) => value.to_rational(work),
            Self::Radical(_) => self.to_tower(work)?.to_rational(work),
            Self::Pi(_) => Ok(self.is_zero(work)?.then_some(Rational::ZERO)),
            Self::Ball(_) => Err(Failure::undecided("an enclosure does not show whether a number is rational")),
            Self::Formal(_) | Self::Series(_) => {
                self.constant_value(work)?.map_or(Ok(None), |value| value.to_rational(work))
            }
        }
    }

    pub fn to_integer(&self, work: &mut Work) -> Answer<Option<BigInt>> {
        match self {
            Self::Rational(value) => value.to_integer(work),
            Self::Ball(_) | Self::Radical(_) => {
                let nearest = self.nearest_integer(work)?;
                Ok(self.equate(&nearest.clone().into(), work)?.decided()?.then_some(nearest))
            }
            _ => self.to_rational(work)?.map_or(Ok(None), |value| value.to_integer(work)),
        }
    }

    /// An integer that is less than 1 away from the real part.
    pub fn nearest_integer(&self, work: &mut Work) -> Answer<BigInt> {
        let attempt = |work: &mut Work| {
            let shifted = self.enclose_as_written(work)?.re.add(&RealBall::from(1).shifted(-1), work)?;
            if shifted.log_radius() > -4 { Ok(None) } else { shifted.floor_of_middle(work).map(Some) }
        };
        if let Self::Ball(_) = self {
            attempt(work)?.ok_or_else(Failure::needs_precision)
        } else {
            refine(work, attempt)
        }
    }

    pub fn floor(&self, work: &mut Work) -> Answer<Self> {
        let not_real = || Failure::undefined("only a real number has a floor");
        let nearest = match self {
            Self::Rational(value) => return value.floor(work).map(Self::Rational),
            _ if !self.is_real(work)? => return Err(not_real()),
            Self::Formal(_) => return self.constant_value(work)?.ok_or_else(not_real)?.floor(work),
            Self::Series(series) => match series.valuation_below(0, work)? {
                Some(_) => return Err(Failure::undecided("a floor has no series at a pole")),
                None => series.coefficient(0)?.floor(work)?,
            },
            _ => self.nearest_integer(work)?.into(),
        };
        if self.compare(&nearest, work)?.decided()?.is_lt() { nearest.sub(&Self::ONE, work) } else { Ok(nearest) }
    }

    pub fn abs(&self, work: &mut Work) -> Answer<Self> {
        match self.not_analytic(work) {
            Self::Rational(value) => value.abs(work).map(Self::Rational),
            Self::Ball(value) => Ok(value.with_real(value.abs(work)?).into()),
            Self::Pi(value) => Ok(Self::pi_multiple(value.coefficient.abs(work)?, value.power)),
            _ if !self.is_real(work)? => self.mul(&self.conj(work)?, work)?.sqrt(work),
            _ if self.sign(work)?.is_lt() => self.neg(work),
            _ => Ok(self.clone()),
        }
    }
}
