//! The costly operations on big integers, with their prices. Values are num-bigint's; large operands are handed to
//! dashu, which has the faster algorithms.

use super::word_modulus::WordModulus;
use super::{Answer, Failure, Work};
use dashu_base::{DivRem, Gcd};
use dashu_int::{IBig, UBig};
use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// The largest numerator or denominator: about twenty million digits.
pub const MAX_BITS: u64 = 1 << 26;

/// From this size of the smaller operand, dashu repays the copying.
const DASHU_BITS: u64 = 1 << 12;

/// From either of these sizes a modular power is made in steps, so that a time limit can end it.
const STEPWISE_MODULUS_BITS: u64 = 1 << 13;
const STEPWISE_EXPONENT_BITS: u64 = 1 << 14;

/// The price of making any big integer.
pub(crate) const ALLOCATION: u64 = 30;

pub fn check_size(bits: u64) -> Answer<()> {
    if bits > MAX_BITS { Err(Failure::too_large("a number would have over twenty million digits")) } else { Ok(()) }
}

fn words(bits: u64) -> u64 {
    bits / 64 + 1
}

/// The price of one pass over a number.
pub fn linear_cost(bits: u64) -> u64 {
    ALLOCATION + words(bits)
}

pub fn product_cost(a_bits: u64, b_bits: u64) -> u64 {
    let (short, long) = (words(a_bits.min(b_bits)), words(a_bits.max(b_bits)));
    let per_word = if short <= 32 { short } else { (5 * short.isqrt()).min(3 * u64::from(short.ilog2().pow(2)) / 2) };
    long.saturating_mul(per_word).saturating_add(ALLOCATION)
}

pub fn quotient_cost(dividend_bits: u64, divisor_bits: u64) -> u64 {
    let quotient_bits = dividend_bits.saturating_sub(divisor_bits);
    product_cost(quotient_bits, divisor_bits).saturating_mul(3).saturating_add(linear_cost(dividend_bits))
}

pub fn gcd_cost(a_bits: u64, b_bits: u64) -> u64 {
    let (short, long) = (a_bits.min(b_bits), a_bits.max(b_bits));
    quotient_cost(long, short) + words(short).saturating_mul(words(short) + 160)
}

/// The price of a power modulo a word.
pub(crate) fn word_power_cost(exponent: u64) -> u64 {
    20 + 6 * u64::from(u64::BITS - exponent.leading_zeros())
}

fn magnitude_to_dashu(value: &BigUint) -> UBig {
    #[cfg(target_pointer_width = "64")]
    return UBig::from_words(&value.to_u64_digits());
    #[cfg(not(target_pointer_width = "64"))]
    return UBig::from_le_bytes(&value.to_bytes_le());
}

fn magnitude_from_dashu(value: &UBig) -> BigUint {
    #[cfg(target_pointer_width = "64")]
    return super::limbs::to_big(value.as_words());
    #[cfg(not(target_pointer_width = "64"))]
    return BigUint::from_bytes_le(&value.to_le_bytes());
}

pub fn to_dashu(value: &BigInt) -> IBig {
    let magnitude = IBig::from(magnitude_to_dashu(value.magnitude()));
    if value.is_negative() { -magnitude } else { magnitude }
}

pub fn from_dashu(value: IBig) -> BigInt {
    let (sign, magnitude) = value.into_parts();
    let sign = if sign == dashu_base::Sign::Negative { Sign::Minus } else { Sign::Plus };
    BigInt::from_biguint(sign, magnitude_from_dashu(&magnitude))
}

pub fn add(a: &BigInt, b: &BigInt, work: &mut Work) -> Answer<BigInt> {
    work.charge(linear_cost(a.bits().max(b.bits())))?;
    Ok(a + b)
}

pub fn mul(a: &BigInt, b: &BigInt, work: &mut Work) -> Answer<BigInt> {
    check_size(a.bits() + b.bits())?;
    mul_any_size(a, b, work)
}

/// Multiplies beyond `MAX_BITS`. This is for packed polynomials, which have a size limit of their own.
pub fn mul_any_size(a: &BigInt, b: &BigInt, work: &mut Work) -> Answer<BigInt> {
    work.charge(product_cost(a.bits(), b.bits()))?;
    if a.bits().min(b.bits()) < DASHU_BITS {
        return Ok(a * b);
    }
    let left = magnitude_to_dashu(a.magnitude());
    let product = if a.magnitude() == b.magnitude() { left.sqr() } else { left * magnitude_to_dashu(b.magnitude()) };
    Ok(BigInt::from_biguint(a.sign() * b.sign(), magnitude_from_dashu(&product)))
}

/// The quotient rounded toward zero, and the remainder.
fn div_rem(a: &BigInt, b: &BigInt, work: &mut Work) -> Answer<(BigInt, BigInt)> {
    if b.is_zero() {
        return Err(Failure::division_by_zero());
    }
    work.charge(quotient_cost(a.bits(), b.bits()))?;
    if b.bits().min(a.bits().saturating_sub(b.bits())) < DASHU_BITS {
        return Ok(a.div_rem(b));
    }
    let (quotient, remainder) = to_dashu(a).div_rem(to_dashu(b));
    Ok((from_dashu(quotient), from_dashu(remainder)))
}

/// The quotient rounded down, and the remainder, which has the sign of `b`.
pub fn div_mod(a: &BigInt, b: &BigInt, work: &mut Work) -> Answer<(BigInt, BigInt)> {
    let (quotient, remainder) = div_rem(a, b, work)?;
    if !remainder.is_zero() && remainder.sign() != b.sign() {
        return Ok((quotient - 1, remainder + b));
    }
    Ok((quotient, remainder))
}

/// The exponent, if it is a positive power of two.
fn exact_log2(value: &BigInt) -> Option<u64> {
    value.trailing_zeros().filter(|twos| twos + 1 == value.bits() && value.is_positive())
}

pub fn div_floor(a: &BigInt, b: &BigInt, work: &mut Work) -> Answer<BigInt> {
    if let Some(twos) = exact_log2(b) {
        work.charge(linear_cost(twos / 4 + a.bits().saturating_sub(twos) / 2))?;
        return Ok(a >> twos);
    }
    Ok(div_mod(a, b, work)?.0)
}

pub fn modulo(a: &BigInt, b: &BigInt, work: &mut Work) -> Answer<BigInt> {
    Ok(div_mod(a, b, work)?.1)
}

/// `a / b`, if that is an integer.
pub fn exact_quotient(a: &BigInt, b: &BigInt, work: &mut Work) -> Answer<Option<BigInt>> {
    let (quotient, remainder) = div_rem(a, b, work)?;
    Ok(remainder.is_zero().then_some(quotient))
}

pub fn gcd(a: &BigInt, b: &BigInt, work: &mut Work) -> Answer<BigInt> {
    if a.is_zero() || b.is_zero() {
        return add(&a.abs(), &b.abs(), work);
    }
    if a.magnitude().is_one() || b.magnitude().is_one() {
        return Ok(BigInt::one());
    }
    work.charge(gcd_cost(a.bits(), b.bits()))?;
    let (short, long) = if a.bits() < b.bits() { (a, b) } else { (b, a) };
    if let Some(word) = short.magnitude().to_u64() {
        let remainder = (long.magnitude() % word).to_u64().unwrap_or_default();
        return Ok(word_gcd(word, remainder).into());
    }
    let divisor = magnitude_to_dashu(a.magnitude()).gcd(magnitude_to_dashu(b.magnitude()));
    Ok(magnitude_from_dashu(&divisor).into())
}

/// This divides once first, since the binary algorithm is slow on operands of very different sizes.
#[inline]
pub fn word_gcd(a: u64, b: u64) -> u64 {
    let (short, long) = (a.min(b), a.max(b));
    if short & short.wrapping_sub(1) == 0 {
        // A power of two, or zero.
        return if short == 0 { long } else { 1 << (short | long).trailing_zeros() };
    }
    let rest = long % short;
    if rest == 0 {
        return short;
    }
    // Stein's algorithm, in a form whose only branch is the one that ends it.
    let twos = (short | rest).trailing_zeros();
    let (mut a, mut b) = (short >> short.trailing_zeros(), rest >> rest.trailing_zeros());
    while a != b {
        let gap = a.abs_diff(b);
        (a, b) = (a.min(b), gap >> gap.trailing_zeros());
    }
    a << twos
}

pub fn lcm(a: &BigInt, b: &BigInt, work: &mut Work) -> Answer<BigInt> {
    if a.is_zero() || b.is_zero() {
        return Ok(BigInt::zero());
    }
    let cofactor = div_floor(b, &gcd(a, b, work)?, work)?;
    Ok(mul(a, &cofactor, work)?.abs())
}

pub fn pow(base: &BigInt, exponent: u64, work: &mut Work) -> Answer<BigInt> {
    if exponent == 0 {
        return Ok(BigInt::one());
    }
    let Some(twos) = base.trailing_zeros() else { return Ok(BigInt::zero()) };
    let odd = base >> twos;
    let odd_bits = if odd.magnitude().is_one() { 0 } else { odd.bits().saturating_mul(exponent) };
    let shift = twos.saturating_mul(exponent);
    check_size(odd_bits.saturating_add(shift))?;
    work.require(product_cost(odd_bits / 3, odd_bits / 3))?;
    let mut power = odd.clone();
    for bit in (0..exponent.ilog2()).rev() {
        power = mul(&power, &power, work)?;
        if exponent >> bit & 1 == 1 {
            power = mul(&power, &odd, work)?;
        }
    }
    work.charge(linear_cost(odd_bits + shift))?;
    Ok(power << shift)
}

/// `base^exponent`, given `lower`, which is `base^(exponent - steps)`.
pub fn pow_from(base: &BigInt, exponent: u64, lower: &BigInt, steps: u64, work: &mut Work) -> Answer<BigInt> {
    match exact_log2(base).map(|twos| twos.saturating_mul(exponent)) {
        // Zeros are written far faster than they are multiplied.
        Some(twos) => {
            check_size(twos).and_then(|()| work.charge(linear_cost(twos / 8))).map(|()| BigInt::one() << twos)
        }
        None if steps == 1 => mul(lower, base, work),
        None => mul(lower, &pow(base, steps, work)?, work),
    }
}

/// `base^exponent` modulo a positive `modulus`, for a natural exponent.
pub fn pow_mod(base: &BigInt, exponent: &BigInt, modulus: &BigInt, work: &mut Work) -> Answer<BigInt> {
    let base = modulo(base, modulus, work)?;
    if let (Some(modulus), Some(exponent)) = (modulus.to_i64().and_then(WordModulus::new), exponent.to_u64()) {
        work.charge(word_power_cost(exponent))?;
        return Ok(modulus.pow(modulus.of_integer(&base), exponent).into());
    }
    let bits = modulus.bits();
    if bits < STEPWISE_MODULUS_BITS && exponent.bits() < STEPWISE_EXPONENT_BITS {
        work.charge((words(bits).pow(2) * 2 + 60).saturating_mul(exponent.bits() + 16))?;
        return Ok(base.modpow(exponent, modulus));
    }
    work.require((product_cost(bits, bits) + quotient_cost(2 * bits, bits)).saturating_mul(exponent.bits()))?;
    let times = |a: &BigInt, b: &BigInt, work: &mut Work| modulo(&mul_any_size(a, b, work)?, modulus, work);
    // The exponent is read four bits at a time.
    let mut powers = vec![BigInt::one()];
    for lower in 0..15 {
        powers.push(times(&powers[lower], &base, work)?);
    }
    exponent.to_radix_be(16).1.iter().try_fold(BigInt::one(), |power, &digit| {
        let raised = (0..4).try_fold(power, |power, _| times(&power, &power, work))?;
        times(&raised, &powers[usize::from(digit)], work)
    })
}

/// The modulus must be positive. Gives `None` if the two share a factor.
pub fn inverse_mod(value: &BigInt, modulus: &BigInt, work: &mut Work) -> Answer<Option<BigInt>> {
    let value = modulo(value, modulus, work)?;
    work.charge(modulus.bits().saturating_mul(3 * linear_cost(modulus.bits())))?;
    Ok(value.modinv(modulus))
}

/// The `index`-th root of a natural number, rounded down.
pub fn floor_root(value: &BigInt, index: u64, work: &mut Work) -> Answer<BigInt> {
    if index >= value.bits() {
        return Ok(value.signum());
    }
    let steps = if index == 2 { 2 } else { 30 + index };
    work.charge(product_cost(value.bits(), value.bits()).saturating_mul(steps))?;
    Ok(magnitude_from_dashu(&magnitude_to_dashu(value.magnitude()).nth_root(index as usize)).into())
}

/// The `index`-th root of a natural number, if that is an integer.
pub fn exact_root(value: &BigInt, index: u64, work: &mut Work) -> Answer<Option<BigInt>> {
    let root = floor_root(value, index, work)?;
    Ok((pow(&root, index, work)? == *value).then_some(root))
}

/// Divides `factor`, which is at least 2, out of a non-zero `value`, and says how often it went.
pub fn remove_factor(value: &BigInt, factor: &BigInt, work: &mut Work) -> Answer<(BigInt, u64)> {
    let Some(once) = exact_quotient(value, factor, work)? else { return Ok((value.clone(), 0)) };
    if once.bits() < factor.bits() {
        return Ok((once, 1));
    }
    let (rest, pairs) = remove_factor(&once, &mul(factor, factor, work)?, work)?;
    Ok(match exact_quotient(&rest, factor, work)? {
        Some(rest) => (rest, 2 * pairs + 2),
        None => (rest, 2 * pairs + 1),
    })
}

/// The product of `factor(k)` for k in `from..to`, by binary splitting.
pub fn product(from: u64, to: u64, factor: &impl Fn(u64) -> BigInt, work: &mut Work) -> Answer<BigInt> {
    if to.saturating_sub(from) <= 8 {
        return (from..to).try_fold(BigInt::one(), |so_far, k| mul(&so_far, &factor(k), work));
    }
    let middle = from + (to - from) / 2;
    mul(&product(from, middle, factor, work)?, &product(middle, to, factor, work)?, work)
}

pub fn decimal(value: &BigInt, work: &mut Work) -> Answer<String> {
    work.charge(4 * product_cost(value.bits(), value.bits()))?;
    Ok(to_dashu(value).to_string())
}

/// Reads a run of decimal digits.
pub fn parse_digits(digits: &str) -> Option<BigInt> {
    digits.parse::<IBig>().ok().map(from_dashu)
}
