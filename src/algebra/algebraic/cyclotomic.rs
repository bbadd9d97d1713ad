//! Sparse sums of roots of unity. They are never reduced by the cyclotomic polynomial, so one number has many forms.

use crate::enclosure::{ComplexBall, RealBall};
use crate::formal::kronecker;
use crate::{Answer, Failure, Rational, Work, kernel, primes};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use std::cmp::Ordering;

const MAX_ORDER: u64 = 1 << 60;
const MAX_TERMS: u64 = 1 << 20;

/// The sum of `c * z^e` over the terms `(e, c)`, over `denominator`, where `z = exp(2 pi i / order)`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cyclotomic {
    /// The order is odd or a multiple of 4, since a root of twice an odd order is minus a root of that order.
    order: u64,
    /// Exponents ascend and stay below `period`. No coefficient is zero.
    terms: Vec<(u64, BigInt)>,
    denominator: BigInt,
}

/// The least power of `z` that is 1 or -1.
fn period(order: u64) -> u64 {
    if order.is_multiple_of(2) { order / 2 } else { order }
}

/// Refuses a sum of so many terms, with coefficients of this size, before it is made.
fn check_size(terms: u64, coefficient_bits: u64) -> Answer<()> {
    if terms > MAX_TERMS || terms.saturating_mul(coefficient_bits) > 4 * kernel::MAX_BITS {
        return Err(Failure::too_large("a sum of roots of unity has too many terms"));
    }
    Ok(())
}

impl Cyclotomic {
    pub fn of_rational(value: &Rational) -> Self {
        let (numerator, denominator) = value.raw_parts();
        let terms = if numerator.is_zero() { Vec::new() } else { vec![(0, numerator.into_owned())] };
        Self { order: 1, terms, denominator: denominator.into_owned() }
    }

    /// `exp(2 pi i exponent / order)`.
    pub fn root_of_unity(exponent: u64, order: u64) -> Self {
        let common = exponent.gcd(&order);
        let (exponent, order) = (exponent % order / common, order / common);
        let (order, term) = if order % 4 == 2 {
            (order / 2, ((exponent + order / 2) / 2 % (order / 2), -BigInt::one()))
        } else {
            (order, (exponent, BigInt::one()))
        };
        Self::collect(order, vec![term], BigInt::one())
    }

    /// Folds exponents below `2 * order` into one period and adds up like terms.
    fn collect(order: u64, mut terms: Vec<(u64, BigInt)>, denominator: BigInt) -> Self {
        for (exponent, coefficient) in &mut terms {
            *exponent = exponent.checked_sub(order).unwrap_or(*exponent);
            if *exponent >= period(order) {
                *exponent -= period(order);
                *coefficient = -std::mem::take(coefficient);
            }
        }
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|later, kept| {
            let alike = later.0 == kept.0;
            if alike {
                kept.1 += &later.1;
            }
            alike
        });
        terms.retain(|term| !term.1.is_zero());
        Self { order, terms, denominator }
    }

    pub fn order(&self) -> u64 {
        self.order
    }

    /// Each term as its coefficient and the exponent of `z`.
    pub fn terms(&self, work: &mut Work) -> Answer<Vec<(Rational, u64)>> {
        self.terms.iter().map(|(e, c)| Ok((Rational::ratio(c.clone(), self.denominator.clone(), work)?, *e))).collect()
    }

    pub fn denominator(&self) -> &BigInt {
        &self.denominator
    }

    pub(crate) fn len(&self) -> u64 {
        self.terms.len() as u64
    }

    fn coefficient_bits(&self) -> u64 {
        self.terms.iter().map(|term| term.1.bits()).max().unwrap_or(0).max(self.denominator.bits())
    }

    pub fn bits(&self) -> u64 {
        self.len() * (self.coefficient_bits() + 320)
    }

    /// A bound in bits on the sizes of its conjugates.
    pub(super) fn conjugate_bits(&self) -> u64 {
        (self.terms.iter().map(|term| term.1.abs()).sum::<BigInt>().bits() + 1).saturating_sub(self.denominator.bits())
    }

    fn pass_cost(&self) -> u64 {
        (self.len() + 4) * 2 * kernel::linear_cost(self.coefficient_bits())
    }

    /// The value, if it is written with no root of unity.
    pub fn plainly_rational(&self, work: &mut Work) -> Answer<Option<Rational>> {
        match self.terms.as_slice() {
            [] => Ok(Some(Rational::ZERO)),
            [(0, constant)] => Rational::ratio(constant.clone(), self.denominator.clone(), work).map(Some),
            _ => Ok(None),
        }
    }

    fn common_order(&self, other: &Self) -> Answer<u64> {
        let order = (self.order / self.order.gcd(&other.order)).checked_mul(other.order);
        order
            .filter(|&order| order <= MAX_ORDER)
            .ok_or_else(|| Failure::too_large("a root of unity has too high an order"))
    }

    /// The terms in a field of a higher `order`, each multiplied by `factor`.
    fn lifted<'a>(&'a self, order: u64, factor: &'a BigInt) -> impl Iterator<Item = (u64, BigInt)> + 'a {
        let step = order / self.order;
        self.terms.iter().map(move |(exponent, c)| (exponent * step, c * factor))
    }

    pub fn add(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        let order = self.common_order(other)?;
        let denominator = kernel::lcm(&self.denominator, &other.denominator, work)?;
        let mine = kernel::div_floor(&denominator, &self.denominator, work)?;
        let theirs = kernel::div_floor(&denominator, &other.denominator, work)?;
        check_size((self.len() + other.len()).min(order), self.coefficient_bits().max(other.coefficient_bits()))?;
        check_size(self.len(), mine.bits()).and(check_size(other.len(), theirs.bits()))?;
        work.charge(100 + self.len() * kernel::product_cost(self.coefficient_bits(), mine.bits()))?;
        work.charge(100 + other.len() * kernel::product_cost(other.coefficient_bits(), theirs.bits()))?;
        Ok(Self::collect(order, self.lifted(order, &mine).chain(other.lifted(order, &theirs)).collect(), denominator))
    }

    pub fn mul(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        let order = self.common_order(other)?;
        let (my_bits, their_bits) = (self.coefficient_bits(), other.coefficient_bits());
        let pairs = self.len() * other.len();
        check_size(pairs.min(order), my_bits + their_bits)?;
        let (my_step, their_step) = (order / self.order, order / other.order);
        let terms = if self.len().min(other.len()) > 16 && pairs > 8 * order && !work.plain {
            let mine: Vec<_> = self.terms.iter().map(|(exponent, c)| (exponent * my_step, c)).collect();
            let theirs: Vec<_> = other.terms.iter().map(|(exponent, c)| (exponent * their_step, c)).collect();
            kronecker::Product::of(&mine, &theirs).terms(work)?
        } else {
            work.charge(pairs.saturating_mul(kernel::product_cost(my_bits, their_bits) + 20).saturating_add(400))?;
            let products = other.terms.iter().flat_map(|(theirs, d)| {
                self.terms.iter().map(move |(mine, c)| (mine * my_step + theirs * their_step, c * d))
            });
            gathered(order, pairs, products)
        };
        let mut product = Self::collect(order, terms, kernel::mul(&self.denominator, &other.denominator, work)?);
        if self.len().min(other.len()) == 1 || self.len().min(other.len()) > 3 {
            product.cancel_content(work)?;
        }
        Ok(product)
    }

    /// Divides out what the denominator shares with every coefficient.
    fn cancel_content(&mut self, work: &mut Work) -> Answer<()> {
        let mut common = self.denominator.clone();
        for (_, coefficient) in &self.terms {
            if common.is_one() {
                return Ok(());
            }
            common = kernel::gcd(&common, coefficient, work)?;
        }
        for part in self.terms.iter_mut().map(|term| &mut term.1).chain([&mut self.denominator]) {
            *part = kernel::div_floor(part, &common, work)?;
        }
        Ok(())
    }

    /// The image under `z -> z^power`, for a power prime to the order.
    fn galois(&self, power: u64, work: &mut Work) -> Answer<Self> {
        work.charge(2 * self.pass_cost())?;
        let image = |exponent: u64| (u128::from(exponent) * u128::from(power) % u128::from(self.order)) as u64;
        let terms = self.terms.iter().map(|(exponent, coefficient)| (image(*exponent), coefficient.clone())).collect();
        Ok(Self::collect(self.order, terms, self.denominator.clone()))
    }

    pub fn conj(&self, work: &mut Work) -> Answer<Self> {
        self.galois(self.order - 1, work)
    }

    /// The terms of the numerator times the product of `1 - z^(order/p)` over the odd primes p of `order`.
    ///
    /// That product vanishes at each root of `z^period = ±1` but the primitive ones, so equal numerators, and only
    /// those, give equal terms.
    fn fingerprint(&self, order: u64, work: &mut Work) -> Answer<Vec<(u64, BigInt)>> {
        work.charge(self.pass_cost())?;
        let mut image = Self::collect(order, self.lifted(order, &BigInt::one()).collect(), BigInt::one());
        for (prime, _) in primes::factor_word(order, work)?.into_iter().filter(|factor| factor.0 != 2) {
            check_size(image.len(), image.coefficient_bits() / 2)?;
            work.charge(3 * image.pass_cost())?;
            let shifted: Vec<_> = image.terms.iter().map(|(exponent, c)| (exponent + order / prime, -c)).collect();
            image.terms.extend(shifted);
            image = Self::collect(order, image.terms, image.denominator);
        }
        Ok(image.terms)
    }

    pub fn is_zero(&self, work: &mut Work) -> Answer<bool> {
        if self.len() <= 1 {
            return Ok(self.terms.is_empty());
        }
        // Roots of unity have size 1, so one coefficient that outweighs the others settles it.
        work.charge(self.pass_cost())?;
        let total: BigInt = self.terms.iter().map(|term| term.1.abs()).sum();
        if self.terms.iter().any(|term| term.1.abs() * 2 > total) {
            return Ok(false);
        }
        Ok(self.fingerprint(self.order, work)?.is_empty())
    }

    /// `self / other`, if that is rational. `other` is not zero.
    pub fn rational_quotient(&self, other: &Self, work: &mut Work) -> Answer<Option<Rational>> {
        let order = self.common_order(other)?;
        let (mine, theirs) = (self.fingerprint(order, work)?, other.fingerprint(order, work)?);
        let (Some((_, my_first)), Some((_, their_first))) = (mine.first(), theirs.first()) else {
            return Ok(Some(Rational::ZERO));
        };
        if !mine.iter().map(|term| term.0).eq(theirs.iter().map(|term| term.0)) {
            return Ok(None);
        }
        let (top, bottom) =
            Rational::ratio(my_first.clone(), their_first.clone(), work)?.lowest_terms(work)?.into_raw();
        for ((_, a), (_, b)) in mine.iter().zip(&theirs) {
            if kernel::mul(a, &bottom, work)? != kernel::mul(b, &top, work)? {
                return Ok(None);
            }
        }
        let top = kernel::mul(&top, &other.denominator, work)?;
        Rational::ratio(top, kernel::mul(&bottom, &self.denominator, work)?, work).map(Some)
    }

    pub fn to_rational(&self, work: &mut Work) -> Answer<Option<Rational>> {
        self.rational_quotient(&Self::of_rational(&Rational::ONE), work)
    }

    /// The product of the other conjugates, over the norm.
    pub fn reciprocal(&self, work: &mut Work) -> Answer<Self> {
        if let [(exponent, coefficient)] = self.terms.as_slice() {
            let term = (self.order - exponent, &self.denominator * coefficient.signum());
            return Ok(Self::collect(self.order, vec![term], coefficient.abs()));
        }
        work.require(self.order.saturating_mul(self.order).saturating_mul(10))?;
        let mut others = Self::of_rational(&Rational::ONE);
        for power in (2..self.order).filter(|power| power.gcd(&self.order) == 1) {
            others = others.mul(&self.galois(power, work)?, work)?;
        }
        let norm = self.mul(&others, work)?.to_rational(work)?.unwrap_or(Rational::ZERO);
        others.mul(&Self::of_rational(&Rational::ONE.div(&norm, work)?), work)
    }

    /// The mean of its conjugates. That of a root of order n is `moebius(n) / totient(n)`.
    pub fn mean_of_conjugates(&self, work: &mut Work) -> Answer<Rational> {
        let mut mean = Rational::ZERO;
        for (coefficient, exponent) in self.terms(work)? {
            let factors = primes::factor_word(self.order / exponent.gcd(&self.order), work)?;
            if factors.iter().all(|factor| factor.1 == 1) {
                let signed_totient: i64 = factors.iter().map(|factor| 1 - factor.0 as i64).product();
                mean = mean.add(&coefficient.div(&signed_totient.into(), work)?, work)?;
            }
        }
        Ok(mean)
    }

    /// Whether the sum equals its conjugate term by term. A real number may also be written otherwise.
    pub fn is_plainly_real(&self, work: &mut Work) -> Answer<bool> {
        Ok(self.conj(work)?.cmp(self) == Ordering::Equal)
    }

    pub fn enclose(&self, work: &mut Work) -> Answer<ComplexBall> {
        let precision = work.precision + 4 * u64::from(self.order.ilog2());
        let sum = work.at_precision(precision, |work| {
            let root = if self.order == 4 {
                ComplexBall::from(RealBall::from(1)).times_i()
            } else {
                ComplexBall::root_of_unity(1, self.order, work)?
            };
            self.terms.iter().try_fold(ComplexBall::default(), |sum, (exponent, coefficient)| {
                let coefficient = RealBall::of_rational(&coefficient.clone().into(), work)?;
                sum.add(&root.pow(*exponent, work)?.scale(&coefficient, work)?, work)
            })
        })?;
        let value = sum.div(&RealBall::of_rational(&self.denominator.clone().into(), work)?.into(), work)?;
        Ok(if self.is_plainly_real(work)? { value.real_part() } else { value })
    }
}

/// Lists so many terms. If they outnumber the exponents, like ones are added up at once, which spares sorting.
fn gathered(order: u64, count: u64, terms: impl Iterator<Item = (u64, BigInt)>) -> Vec<(u64, BigInt)> {
    let mut gathered = Vec::with_capacity(count.min(order) as usize);
    if count <= order {
        terms.for_each(|term| gathered.push(term));
        return gathered;
    }
    gathered.extend((0..order).map(|exponent| (exponent, BigInt::zero())));
    terms.for_each(|(exponent, coefficient)| {
        let sum = &mut gathered[exponent.checked_sub(order).unwrap_or(exponent) as usize].1;
        *sum = std::mem::take(sum) + coefficient;
    });
    gathered
}
