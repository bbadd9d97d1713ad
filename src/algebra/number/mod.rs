//! The one number type, and how its kinds are promoted to meet in an operation.

mod arithmetic;
mod compare;
mod decimal;
mod display;
mod elementary;
mod inverses;
mod powers;

pub use compare::{Equality, Order};

use super::algebraic::{Cyclotomic, CyclotomicFraction, Extension, Quadratic, Tower};
use super::enclosure::{ComplexBall, RealBall};
use super::formal::{Monomial, Polynomial, RationalFunction, Series};
use super::{Answer, Failure, Marks, Rational, Work};
use num_bigint::BigInt;
use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// A number of any kind. There is no `PartialEq`, since a comparison costs work and may have no answer.
#[derive(Clone, Debug)]
pub enum Number {
    Rational(Rational),
    /// This is never rational.
    Quadratic(Arc<Quadratic>),
    Cyclotomic(Arc<CyclotomicFraction>),
    Radical(Arc<Extension>),
    /// Multiples of pi are a kind of their own, so that `cos(k pi/n)` stays exact.
    Pi(Arc<PiMultiple>),
    Ball(Arc<ComplexBall>),
    Formal(Arc<RationalFunction>),
    Series(Arc<Series>),
}

/// `coefficient * pi^power`, with an algebraic coefficient and a power that is not 0.
#[derive(Debug)]
pub struct PiMultiple {
    coefficient: Number,
    power: i32,
}

/// Two numbers in one form. Multiples of pi and series are dealt with before this.
#[expect(clippy::large_enum_variant, reason = "a box would allocate in every operation on enclosures")]
enum Promoted<'a> {
    Quadratic(Cow<'a, Quadratic>, Cow<'a, Quadratic>),
    Cyclotomic(Cow<'a, CyclotomicFraction>, Cow<'a, CyclotomicFraction>),
    Tower(Tower, Tower),
    Ball(ComplexBall, ComplexBall),
    Formal(Cow<'a, RationalFunction>, Cow<'a, RationalFunction>),
}

impl From<Rational> for Number {
    #[inline]
    fn from(value: Rational) -> Self {
        Self::Rational(value)
    }
}

impl From<i64> for Number {
    #[inline]
    fn from(value: i64) -> Self {
        Self::Rational(value.into())
    }
}

impl From<BigInt> for Number {
    fn from(value: BigInt) -> Self {
        Self::Rational(value.into())
    }
}

impl From<Quadratic> for Number {
    fn from(value: Quadratic) -> Self {
        if value.surd.is_zero() { Self::Rational(value.rational) } else { Self::Quadratic(Arc::new(value)) }
    }
}

impl From<Tower> for Number {
    fn from(value: Tower) -> Self {
        match value {
            Tower::Rational(value) => Self::Rational(value),
            Tower::Cyclotomic(value) => Self::Cyclotomic(Arc::new(Arc::unwrap_or_clone(value).into())),
            Tower::Extension(value) => Self::Radical(value),
        }
    }
}

impl From<ComplexBall> for Number {
    fn from(value: ComplexBall) -> Self {
        if value.is_exactly_zero() && !value.extrapolated { Self::ZERO } else { Self::Ball(Arc::new(value)) }
    }
}

impl Number {
    pub const ZERO: Self = Self::Rational(Rational::ZERO);
    pub const ONE: Self = Self::Rational(Rational::ONE);

    pub fn fraction(numerator: i64, denominator: i64) -> Self {
        Rational::fraction(numerator, denominator).into()
    }

    pub fn imaginary_unit() -> Self {
        Quadratic::imaginary_unit().into()
    }

    pub fn complex(re: Rational, im: Rational) -> Self {
        Quadratic::imaginary_unit().sibling(re, im).into()
    }

    pub fn pi() -> Self {
        Self::pi_multiple(Self::ONE, 1)
    }

    fn pi_multiple(coefficient: Self, power: i32) -> Self {
        if power == 0 || coefficient.is_plainly_zero() {
            return coefficient;
        }
        Self::Pi(Arc::new(PiMultiple { coefficient, power }))
    }

    pub fn indeterminate(variable: usize) -> Self {
        RationalFunction::from(Polynomial::term(Monomial::power_of(variable, 1), Self::ONE)).into_number()
    }

    fn of_cyclotomic(value: CyclotomicFraction, work: &mut Work) -> Answer<Self> {
        Ok(value.plainly_rational(work)?.map_or_else(|| Self::Cyclotomic(Arc::new(value)), Self::Rational))
    }

    #[inline(always)]
    pub fn as_rational(&self) -> Option<&Rational> {
        if let Self::Rational(value) = self { Some(value) } else { None }
    }

    #[inline(always)]
    pub fn as_word(&self) -> Option<i64> {
        self.as_rational()?.as_word()
    }

    /// Whether the number is written as 0. `is_zero` also finds a zero that is written otherwise.
    #[inline]
    pub fn is_plainly_zero(&self) -> bool {
        self.as_word() == Some(0)
    }

    pub fn is_algebraic(&self) -> bool {
        matches!(self, Self::Rational(_) | Self::Quadratic(_) | Self::Cyclotomic(_) | Self::Radical(_))
    }

    /// Whether the number is written with no indeterminate.
    pub fn is_constant(&self) -> bool {
        !matches!(self, Self::Formal(_) | Self::Series(_))
    }

    /// The memory that the number takes, roughly.
    pub fn bits(&self) -> u64 {
        match self {
            Self::Rational(value) => value.bits(),
            Self::Quadratic(value) => 512 + value.rational.bits() + value.surd.bits(),
            Self::Cyclotomic(value) => value.bits(),
            Self::Radical(value) => value.bits,
            Self::Pi(value) => 256 + value.coefficient.bits(),
            Self::Ball(value) => 2048 + value.re.heap_bits() + value.im.heap_bits(),
            Self::Formal(value) => value.numerator().bits() + value.denominator().bits(),
            Self::Series(value) => value.bits(),
        }
    }

    /// Counts a new value against the limit on memory.
    pub fn held(self, work: &mut Work) -> Answer<Self> {
        match self {
            Self::Rational(value) => return value.held(work).map(Self::Rational),
            Self::Cyclotomic(ref value) => work.hold(value, self.bits())?,
            Self::Radical(ref value) => work.hold(value, self.bits())?,
            Self::Formal(ref value) => work.hold(value, self.bits())?,
            Self::Series(ref value) => work.hold(value, self.bits())?,
            Self::Ball(ref value) => work.hold(value, self.bits())?,
            // The parts of these are counted on their own.
            Self::Quadratic(_) | Self::Pi(_) => {}
        }
        Ok(self)
    }

    /// Whether the two are so plainly the same that one may stand for the other in a cache.
    #[inline]
    pub fn is_identical(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => a.structural_order(b).is_eq(),
            (Self::Quadratic(a), Self::Quadratic(b)) => {
                a.radicand == b.radicand
                    && a.rational.structural_order(&b.rational).then(a.surd.structural_order(&b.surd)).is_eq()
            }
            (Self::Cyclotomic(a), Self::Cyclotomic(b)) => Arc::ptr_eq(a, b),
            (Self::Radical(a), Self::Radical(b)) => Arc::ptr_eq(a, b),
            (Self::Pi(a), Self::Pi(b)) => a.power == b.power && a.coefficient.is_identical(&b.coefficient),
            (Self::Ball(a), Self::Ball(b)) => Arc::ptr_eq(a, b),
            (Self::Formal(a), Self::Formal(b)) => Arc::ptr_eq(a, b),
            (Self::Series(a), Self::Series(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }

    /// A hash that identical numbers share.
    #[inline]
    pub fn hash_identity(&self, hasher: &mut impl Hasher) {
        match self {
            Self::Rational(value) => value.hash_structure(hasher),
            Self::Quadratic(value) => {
                [&value.rational, &value.surd].iter().for_each(|part| part.hash_structure(hasher))
            }
            Self::Cyclotomic(value) => Arc::as_ptr(value).hash(hasher),
            Self::Radical(value) => Arc::as_ptr(value).hash(hasher),
            Self::Pi(value) => value.coefficient.hash_identity(hasher),
            Self::Ball(value) => Arc::as_ptr(value).hash(hasher),
            Self::Formal(value) => Arc::as_ptr(value).hash(hasher),
            Self::Series(value) => Arc::as_ptr(value).hash(hasher),
        }
    }

    /// An enclosure at the working precision. That of a real algebraic number is exactly real.
    pub fn enclose(&self, work: &mut Work) -> Answer<ComplexBall> {
        let ball = self.enclose_as_written(work)?;
        let may_be_real = self.is_algebraic() && !ball.is_real() && !ball.im.excludes_zero();
        Ok(if may_be_real && self.is_real(work)? { ball.real_part() } else { ball })
    }

    /// Returns the number, and marks the work if it is a complex enclosure. This is for operations that are not
    /// analytic.
    fn not_analytic(&self, work: &mut Work) -> &Self {
        if matches!(self, Self::Ball(ball) if !ball.is_real()) {
            work.marks |= Marks::TOOK_PART;
        }
        self
    }

    fn enclose_as_written(&self, work: &mut Work) -> Answer<ComplexBall> {
        match self {
            Self::Rational(value) => Ok(RealBall::of_rational(value, work)?.into()),
            Self::Quadratic(value) => value.enclose(work),
            Self::Cyclotomic(value) => value.enclose(work),
            Self::Radical(value) => Tower::Extension(value.clone()).enclose(work),
            Self::Pi(value) => {
                let power = ComplexBall::from(RealBall::pi(work)?).pow(value.power.unsigned_abs().into(), work)?;
                let coefficient = value.coefficient.enclose(work)?;
                if value.power < 0 { coefficient.div(&power, work) } else { coefficient.mul(&power, work) }
            }
            Self::Ball(value) => Ok((**value).clone()),
            Self::Formal(_) | Self::Series(_) => Err(Failure::undecided("an indeterminate has no numerical value")),
        }
    }

    fn as_quadratic_beside<'a>(&'a self, other: &'a Self) -> Option<Cow<'a, Quadratic>> {
        match (self, other) {
            (Self::Quadratic(a), Self::Quadratic(b)) if a.radicand != b.radicand => None,
            (Self::Quadratic(a), _) => Some(Cow::Borrowed(a)),
            (Self::Rational(a), Self::Quadratic(b)) => Some(Cow::Owned(b.sibling(a.clone(), Rational::ZERO))),
            _ => None,
        }
    }

    fn to_cyclotomic(&self, work: &mut Work) -> Answer<Option<Cow<'_, CyclotomicFraction>>> {
        Ok(match self {
            Self::Rational(value) => Some(Cow::Owned(Cyclotomic::of_rational(value).into())),
            Self::Quadratic(value) if *value.radicand == BigInt::from(-1) => {
                let imaginary = Cyclotomic::root_of_unity(1, 4).mul(&Cyclotomic::of_rational(&value.surd), work)?;
                Some(Cow::Owned(imaginary.add(&Cyclotomic::of_rational(&value.rational), work)?.into()))
            }
            Self::Cyclotomic(value) => Some(Cow::Borrowed(value)),
            _ => None,
        })
    }

    fn to_tower(&self, work: &mut Work) -> Answer<Tower> {
        match self {
            Self::Rational(value) => Ok(Tower::Rational(value.clone())),
            Self::Quadratic(value) => Tower::of_quadratic(value, work),
            Self::Cyclotomic(value) => value.divided_out(work).map(Tower::Cyclotomic),
            Self::Radical(value) => Ok(Tower::Extension(value.clone())),
            _ => Err(Failure::undecided("a number is not known to be algebraic")),
        }
    }

    /// The number must not be a series.
    pub fn to_rational_function(&self) -> Cow<'_, RationalFunction> {
        match self {
            Self::Formal(value) => Cow::Borrowed(value),
            _ => Cow::Owned(Polynomial::constant(self.clone()).into()),
        }
    }

    /// The series of the two that is in the outermost variable, and the other as a series in it or as a constant.
    fn outer_series<'a>(&'a self, other: &'a Self) -> Option<(&'a Series, Result<&'a Series, &'a Self>)> {
        match (self, other) {
            (Self::Series(a), Self::Series(b)) if a.variable.id == b.variable.id => Some((a, Ok(b))),
            (Self::Series(a), Self::Series(b)) if a.variable.id < b.variable.id => Some((b, Err(self))),
            (Self::Series(a), _) => Some((a, Err(other))),
            (_, Self::Series(b)) => Some((b, Err(self))),
            _ => None,
        }
    }

    fn promote<'a>(&'a self, other: &'a Self, work: &mut Work) -> Answer<Promoted<'a>> {
        work.charge(40)?;
        if let (Some(a), Some(b)) = (self.as_quadratic_beside(other), other.as_quadratic_beside(self)) {
            return Ok(Promoted::Quadratic(a, b));
        }
        if !self.is_constant() || !other.is_constant() {
            work.charge(200)?;
            return Ok(Promoted::Formal(self.to_rational_function(), other.to_rational_function()));
        }
        if !self.is_algebraic() || !other.is_algebraic() {
            return Ok(Promoted::Ball(self.enclose(work)?, other.enclose(work)?));
        }
        if let (Some(a), Some(b)) = (self.to_cyclotomic(work)?, other.to_cyclotomic(work)?) {
            return Ok(Promoted::Cyclotomic(a, b));
        }
        Ok(Promoted::Tower(self.to_tower(work)?, other.to_tower(work)?))
    }
}
