//! Rational numbers, in four tiers: word-sized fractions, 128-bit integers, and shared fractions, short or big.

mod big;
mod short;

use super::kernel::{self, word_gcd};
use super::memory::Room;
use super::{Answer, Failure, Work};
use big::{BigFraction, Parts};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};
use short::{ShortFraction, View};
use std::borrow::Cow;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// The price of the gcds in an operation on word-sized fractions.
const FRACTION_COST: u64 = 25;
const SHORT_COST: u64 = 90;

/// A rational number. There is no `PartialEq`, since comparing big values is work that must be paid for.
#[derive(Clone, Debug)]
pub struct Rational(Tier);

/// A value that one of the first two tiers can hold, as it stands, is in it. Another fraction may be short or big.
#[derive(Clone, Debug)]
enum Tier {
    /// The fraction is in lowest terms, with a positive denominator. The numerator is never `i64::MIN`, so it can be
    /// negated.
    Small(i64, i64),
    /// An integer other than `i128::MIN`, as its high and low words: an `i128` would widen every value by alignment.
    Wide(i64, u64),
    Short(Arc<ShortFraction>),
    Big(Arc<BigFraction>),
}

impl From<i64> for Rational {
    #[inline]
    fn from(value: i64) -> Self {
        if value == i64::MIN { Self::from(i128::from(value)) } else { Self(Tier::Small(value, 1)) }
    }
}

impl From<i128> for Rational {
    #[inline]
    fn from(value: i128) -> Self {
        match i64::try_from(value) {
            Ok(small) if small != i64::MIN => Self(Tier::Small(small, 1)),
            _ if value == i128::MIN => BigInt::from(value).into(),
            _ => Self(Tier::Wide((value >> 64) as i64, value as u64)),
        }
    }
}

impl From<BigInt> for Rational {
    fn from(value: BigInt) -> Self {
        Self::from_coprime(value, BigInt::one())
    }
}

impl From<&BigRational> for Rational {
    fn from(value: &BigRational) -> Self {
        Self::from_coprime(value.numer().clone(), value.denom().clone())
    }
}

impl Rational {
    pub const ZERO: Self = Self(Tier::Small(0, 1));
    pub const ONE: Self = Self(Tier::Small(1, 1));

    /// The denominator must be positive.
    pub fn fraction(numerator: i64, denominator: i64) -> Self {
        let common = i128::from(word_gcd(numerator.unsigned_abs(), denominator.unsigned_abs()));
        Self::from_coprime_words(i128::from(numerator) / common, i128::from(denominator) / common)
    }

    pub fn ratio(numerator: BigInt, denominator: BigInt, work: &mut Work) -> Answer<Self> {
        Self::from(numerator).div(&denominator.into(), work)
    }

    /// The denominator must be positive, and share no factor with the numerator.
    pub fn from_coprime(numerator: BigInt, denominator: BigInt) -> Self {
        Self::in_words(&numerator, &denominator, true)
            .unwrap_or_else(|| Self(Tier::Big(Arc::new(BigFraction::in_lowest_terms(numerator, denominator)))))
    }

    /// The value in one of the two lower tiers, if it fits.
    fn in_words(numerator: &BigInt, denominator: &BigInt, is_reduced: bool) -> Option<Self> {
        if numerator.bits() < 128 && denominator.is_one() {
            return numerator.to_i128().map(Self::from);
        }
        if numerator.bits() < 64 {
            let (numerator, denominator) = (numerator.to_i64()?, denominator.to_i64()?);
            return Some(if is_reduced && numerator != 0 {
                Self(Tier::Small(numerator, denominator))
            } else {
                Self::fraction(numerator, denominator)
            });
        }
        None
    }

    /// The denominator must be positive, and share no factor with the numerator.
    #[inline(always)]
    pub fn from_coprime_words(numerator: i128, denominator: i128) -> Self {
        match (i64::try_from(numerator), i64::try_from(denominator)) {
            (Ok(numerator), Ok(denominator)) if numerator != i64::MIN => Self(Tier::Small(numerator, denominator)),
            _ => Self::from_coprime_wides(numerator, denominator),
        }
    }

    #[inline(never)]
    fn from_coprime_wides(numerator: i128, denominator: i128) -> Self {
        match denominator {
            1 => numerator.into(),
            _ => Self(Tier::Short(Arc::new(ShortFraction::in_lowest_terms(numerator, denominator)))),
        }
    }

    /// The value, if it is plainly a word-sized integer. `to_integer` also sees through an unreduced fraction.
    #[inline(always)]
    pub fn as_word(&self) -> Option<i64> {
        if let Tier::Small(value, 1) = self.0 { Some(value) } else { None }
    }

    /// The numerator and denominator, if they are plainly words.
    #[inline(always)]
    pub fn as_word_fraction(&self) -> Option<(i64, i64)> {
        if let Tier::Small(numerator, denominator) = self.0 { Some((numerator, denominator)) } else { None }
    }

    #[inline(always)]
    fn as_wide(&self) -> Option<i128> {
        match self.0 {
            Tier::Small(value, 1) => Some(value.into()),
            Tier::Wide(high, low) => Some(i128::from(high) << 64 | i128::from(low)),
            _ => None,
        }
    }

    /// The numerator and denominator as they stand, which may share a factor.
    pub fn raw_parts(&self) -> (Cow<'_, BigInt>, Cow<'_, BigInt>) {
        let Parts { numerator, denominator, .. } = self.parts();
        (numerator, denominator)
    }

    fn parts(&self) -> Parts<'_> {
        match &self.0 {
            Tier::Small(numerator, denominator) => Parts::owned((*numerator).into(), (*denominator).into(), true),
            Tier::Wide(..) => Parts::owned(self.as_wide().unwrap_or_default().into(), BigInt::one(), true),
            Tier::Short(short) => short.parts(),
            Tier::Big(big) => big.parts(),
        }
    }

    /// `words` lends room for the limbs of a word-sized fraction.
    #[inline(always)]
    fn view<'a>(&'a self, words: &'a mut [u64; 2]) -> Option<View<'a>> {
        match self.0 {
            Tier::Small(numerator, denominator) if numerator != 0 => {
                *words = [numerator.unsigned_abs(), denominator as u64];
                let is_negative = numerator < 0;
                Some(View { numerator: &words[..1], denominator: &words[1..], is_negative, is_reduced: true })
            }
            Tier::Short(ref short) => Some(short.view()),
            _ => None,
        }
    }

    /// Runs an operation on short fractions. Gives `None` if an operand or the result is not one.
    #[inline(always)]
    fn in_limbs<T>(&self, other: &Self, work: &mut Work, task: impl Fn(View, View) -> Option<T>) -> Option<Answer<T>> {
        let (mut own_words, mut other_words) = ([0; 2], [0; 2]);
        let (a, b) = (self.view(&mut own_words).filter(|_| !work.plain)?, other.view(&mut other_words)?);
        work.charge(SHORT_COST).map(|()| task(a, b)).transpose()
    }

    /// Counts a new value against the limit on memory.
    #[inline]
    pub fn held(self, work: &mut Work) -> Answer<Self> {
        if let Tier::Big(big) = &self.0 {
            work.hold(big, big.bits())?;
        }
        Ok(self)
    }

    pub fn reduced(&self, work: &mut Work) -> Answer<Self> {
        match &self.0 {
            Tier::Short(short) if !short.view().is_reduced => short.parts().reduce(work),
            Tier::Big(big) if !big.is_reduced() => big.parts().reduce(work),
            _ => Ok(self.clone()),
        }
    }

    /// The canonical form. Never compare or hash it: `BigRational` recurses once for each continued-fraction term.
    pub fn lowest_terms(&self, work: &mut Work) -> Answer<BigRational> {
        let reduced = self.reduced(work)?;
        work.charge(kernel::linear_cost(reduced.bits()))?;
        let (numerator, denominator) = reduced.raw_parts();
        Ok(BigRational::new_raw(numerator.into_owned(), denominator.into_owned()))
    }

    pub fn to_integer(&self, work: &mut Work) -> Answer<Option<BigInt>> {
        let Parts { numerator, denominator, reduced, .. } = self.parts();
        if denominator.is_one() {
            work.charge(kernel::linear_cost(numerator.bits()))?;
            return Ok(Some(numerator.into_owned()));
        }
        if reduced { Ok(None) } else { kernel::exact_quotient(&numerator, &denominator, work) }
    }

    /// The size of the numerator and denominator together.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Tier::Small(numerator, denominator) => {
                u64::from(127 - numerator.unsigned_abs().leading_zeros() - denominator.leading_zeros())
            }
            Tier::Wide(..) => 128,
            Tier::Short(short) => short::bits(short.view().numerator) + short::bits(short.view().denominator),
            Tier::Big(big) => big.bits(),
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.as_word() == Some(0)
    }

    #[inline]
    pub fn sign(&self) -> Ordering {
        match &self.0 {
            Tier::Small(numerator, _) => numerator.cmp(&0),
            Tier::Wide(high, _) if *high < 0 => Ordering::Less,
            Tier::Short(short) if short.view().is_negative => Ordering::Less,
            Tier::Big(big) if big.parts().numerator.is_negative() => Ordering::Less,
            _ => Ordering::Greater,
        }
    }

    pub fn neg(&self, work: &mut Work) -> Answer<Self> {
        Ok(match &self.0 {
            Tier::Small(numerator, denominator) => Self(Tier::Small(-numerator, *denominator)),
            Tier::Wide(..) => (-self.as_wide().unwrap_or_default()).into(),
            Tier::Short(_) => self.mul(&(-1i64).into(), work)?,
            Tier::Big(big) => {
                work.charge(2 * kernel::linear_cost(big.bits()))?;
                Self(Tier::Big(Arc::new(big.negated()))).held(work)?
            }
        })
    }

    pub fn abs(&self, work: &mut Work) -> Answer<Self> {
        if self.sign().is_lt() { self.neg(work) } else { Ok(self.clone()) }
    }

    #[inline]
    pub fn add(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        if let (Some(a), Some(b)) = (self.as_wide(), other.as_wide())
            && let Some(sum) = a.checked_add(b)
        {
            return Ok(sum.into());
        }
        self.add_fractions(other, false, work)
    }

    #[inline]
    pub fn sub(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        if let (Some(a), Some(b)) = (self.as_wide(), other.as_wide())
            && let Some(difference) = a.checked_sub(b)
        {
            return Ok(difference.into());
        }
        self.add_fractions(other, true, work)
    }

    fn add_fractions(&self, other: &Self, subtract: bool, work: &mut Work) -> Answer<Self> {
        let (&Tier::Small(a, b), &Tier::Small(c, d)) = (&self.0, &other.0) else {
            return match (self.is_zero(), other.is_zero()) {
                (_, true) => Ok(self.clone()),
                (true, _) if !subtract => Ok(other.clone()),
                _ => self
                    .in_limbs(other, work, |a, b| short::add(a, if subtract { b.negated() } else { b }))
                    .unwrap_or_else(|| big::add(&self.parts(), &other.parts(), subtract, work)),
            };
        };
        work.charge(FRACTION_COST)?;
        let c = if subtract { -c } else { c };
        // Only a factor that the denominators share can cancel (Knuth, TAOCP 4.5.1).
        let shared = word_gcd(b as u64, d as u64) as i64;
        let (b_rest, d_rest) = if shared == 1 { (b, d) } else { (b / shared, d / shared) };
        let numerator = i128::from(a) * i128::from(d_rest) + i128::from(c) * i128::from(b_rest);
        if shared == 1 {
            return Ok(Self::from_coprime_words(numerator, i128::from(b) * i128::from(d)));
        }
        let cancelled = word_gcd((numerator.unsigned_abs() % shared as u128) as u64, shared as u64) as i64;
        Ok(Self::from_coprime_words(numerator / i128::from(cancelled), i128::from(b_rest) * i128::from(d / cancelled)))
    }

    #[inline]
    pub fn mul(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        match (&self.0, &other.0) {
            (&Tier::Small(a, 1), &Tier::Small(c, 1)) => Ok((i128::from(a) * i128::from(c)).into()),
            (&Tier::Small(a, b), &Tier::Small(c, d)) => Self::mul_words((a, b), (c, d), work),
            _ => self.mul_long(other, work),
        }
    }

    #[inline(never)]
    fn mul_long(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        if let (Some(a), Some(b)) = (self.as_wide(), other.as_wide())
            && let Some(product) = a.checked_mul(b)
        {
            return Ok(product.into());
        }
        match (self.as_word(), other.as_word()) {
            (Some(0), _) | (_, Some(1)) => Ok(self.clone()),
            (Some(1), _) | (_, Some(0)) => Ok(other.clone()),
            _ => {
                self.in_limbs(other, work, short::mul).unwrap_or_else(|| big::mul(&self.parts(), &other.parts(), work))
            }
        }
    }

    fn mul_words((a, b): (i64, i64), (c, d): (i64, i64), work: &mut Work) -> Answer<Self> {
        work.charge(FRACTION_COST)?;
        let cancel = |top: i64, bottom: i64| match word_gcd(top.unsigned_abs(), bottom as u64) as i64 {
            1 => (i128::from(top), i128::from(bottom)),
            common => (i128::from(top / common), i128::from(bottom / common)),
        };
        let ((a, d), (c, b)) = (cancel(a, d), cancel(c, b));
        Ok(Self::from_coprime_words(a * c, b * d))
    }

    #[inline]
    pub fn div(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        match (&self.0, &other.0) {
            (_, Tier::Small(0, _)) => Err(Failure::division_by_zero()),
            (&Tier::Small(a, 1), &Tier::Small(c, 1)) if a % c == 0 => work.charge(4).map(|()| (a / c).into()),
            (&Tier::Small(a, b), &Tier::Small(c, d)) => Self::mul_words((a, b), (d * c.signum(), c.abs()), work),
            _ => self.div_long(other, work),
        }
    }

    #[inline(never)]
    fn div_long(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        self.in_limbs(other, work, |a, b| short::mul(a, b.inverted()))
            .unwrap_or_else(|| big::mul(&self.parts(), &other.parts().inverted(), work))
    }

    pub fn pow(&self, exponent: u64, work: &mut Work) -> Answer<Self> {
        if let (Tier::Small(numerator, denominator), Ok(exponent)) = (&self.0, u32::try_from(exponent))
            && let Some(numerator) = i128::from(*numerator).checked_pow(exponent)
            && let Some(denominator) = i128::from(*denominator).checked_pow(exponent)
        {
            return Ok(Self::from_coprime_words(numerator, denominator));
        }
        // A common factor would be raised to the power too.
        let cheap_to_reduce = exponent > 2 && (self.bits() < 4096 || exponent > 64);
        let base = if cheap_to_reduce { self.reduced(work)? } else { self.clone() };
        big::pow(&base.parts(), exponent, work)
    }

    /// Raises this base to `exponent`, given `power`, which is the base to the exponent `lower`. The base and `power`
    /// must be in lowest terms, and then so is the result.
    pub fn pow_from(&self, power: &Self, lower: u64, exponent: u64, work: &mut Work) -> Answer<Self> {
        let ((top, bottom), (numerator, denominator)) = (self.raw_parts(), power.raw_parts());
        let numerator = kernel::pow_from(&top, exponent, &numerator, exponent - lower, work)?;
        let denominator = kernel::pow_from(&bottom, exponent, &denominator, exponent - lower, work)?;
        Self::from_coprime(numerator, denominator).held(work)
    }

    #[inline]
    pub fn compare(&self, other: &Self, work: &mut Work) -> Answer<Ordering> {
        if let (&Tier::Small(a, b), &Tier::Small(c, d)) = (&self.0, &other.0) {
            return Ok((i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b))));
        }
        if let (Some(a), Some(b)) = (self.as_wide(), other.as_wide()) {
            return Ok(a.cmp(&b));
        }
        if self.sign() != other.sign() {
            return Ok(self.sign().cmp(&other.sign()));
        }
        self.in_limbs(other, work, |a, b| Some(short::compare(a, b)))
            .unwrap_or_else(|| big::compare(&self.parts(), &other.parts(), work))
    }

    pub fn equals(&self, other: &Self, work: &mut Work) -> Answer<bool> {
        Ok(self.compare(other, work)?.is_eq())
    }

    pub fn floor(&self, work: &mut Work) -> Answer<Self> {
        if let Tier::Small(numerator, denominator) = self.0 {
            return Ok(numerator.div_euclid(denominator).into());
        }
        let (numerator, denominator) = self.raw_parts();
        Self::from(kernel::div_floor(&numerator, &denominator, work)?).held(work)
    }

    /// The remainder with the sign of `modulus`.
    pub fn modulo(&self, modulus: &Self, work: &mut Work) -> Answer<Self> {
        if modulus.is_zero() {
            return Err(Failure::undefined("the modulus is zero"));
        }
        if let (Some(value), Some(modulus)) = (self.as_word(), modulus.as_word()) {
            return Ok(num_integer::mod_floor(value, modulus).into());
        }
        if let (Some(value), Some(modulus)) = (self.as_wide(), modulus.as_wide()) {
            return Ok(num_integer::mod_floor(value, modulus).into());
        }
        let ((a, b), (c, d)) = (self.raw_parts(), modulus.raw_parts());
        if b.is_one() && d.is_one() {
            return Self::from(kernel::modulo(&a, &c, work)?).held(work);
        }
        self.sub(&self.div(modulus, work)?.floor(work)?.mul(modulus, work)?, work)
    }

    /// An arbitrary order on representations, in which only equal values tie. Equal values need not.
    #[inline]
    pub fn structural_order(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Tier::Small(a, b), Tier::Small(c, d)) => (a, b).cmp(&(c, d)),
            (Tier::Short(a), Tier::Short(b)) => a.structural_order(b),
            (Tier::Big(a), Tier::Big(b)) if Arc::ptr_eq(a, b) => Ordering::Equal,
            _ => self.raw_parts().cmp(&other.raw_parts()),
        }
    }

    /// Hashes the representation, in constant time.
    #[inline]
    pub fn hash_structure(&self, hasher: &mut impl Hasher) {
        match &self.0 {
            Tier::Small(numerator, denominator) => (numerator, denominator).hash(hasher),
            Tier::Wide(high, low) => (high, low).hash(hasher),
            // The same fraction may be short or big.
            Tier::Short(short) => {
                for part in [short.view().numerator, short.view().denominator] {
                    (short::bits(part), part.first().copied(), part.last().copied()).hash(hasher);
                }
            }
            Tier::Big(big) => {
                let Parts { numerator, denominator, .. } = big.parts();
                for part in [numerator, denominator] {
                    (part.bits(), part.iter_u64_digits().next(), part.iter_u64_digits().next_back()).hash(hasher);
                }
            }
        }
    }

    pub fn display(&self, work: &mut Work) -> Answer<String> {
        let value = self.lowest_terms(work)?;
        let numerator = kernel::decimal(value.numer(), work)?;
        Ok(if value.is_integer() {
            numerator
        } else {
            format!("{numerator}/{}", kernel::decimal(value.denom(), work)?)
        })
    }
}

/// The numerators of some rationals over their least common denominator, and that denominator.
pub fn over_common_denominator<'a>(
    values: impl IntoIterator<Item = &'a Rational>,
    room: &mut Room,
    work: &mut Work,
) -> Answer<(Vec<BigInt>, BigInt)> {
    let fractions: Vec<_> = values.into_iter().map(Rational::raw_parts).collect();
    let mut common = BigInt::one();
    for (_, denominator) in &fractions {
        if !denominator.is_one() && **denominator != common {
            common = kernel::lcm(&common, denominator, work)?;
        }
    }
    let numerators = fractions.into_iter().map(|(numerator, denominator)| {
        work.charge(kernel::linear_cost(numerator.bits()))?;
        let numerator = match *denominator == common {
            true => numerator.into_owned(),
            false => kernel::mul(&numerator, &kernel::div_floor(&common, &denominator, work)?, work)?,
        };
        room.take(numerator.bits()).map(|()| numerator)
    });
    Ok((numerators.collect::<Answer<_>>()?, common))
}
