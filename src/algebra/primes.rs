//! Primality and factoring, with no unseeded randomness in any answer or price.

use super::{Answer, Failure, Marks, Work, kernel};
use num_bigint::{BigInt, BigUint};
use num_prime::nt_funcs::{factorize64, is_prime64, primes};
use num_prime::{PrimalityUtils, factor::pollard_rho};
use num_traits::{One, Signed, ToPrimitive, Zero};
use quickcheck::{Arbitrary, Gen};
use smallvec::SmallVec;
use std::collections::BTreeMap;
use std::sync::{LazyLock, OnceLock};

/// Strong tests to pseudo-random bases after Baillie-PSW. A composite passes them all with chance at most 4^-20.
pub const RANDOM_BASES: u64 = 20;

/// No composite below this passes strong tests to the first 13 primes (Sorenson and Webster, 2015).
const THIRTEEN_BASES_SUFFICE_BELOW: u128 = 3_317_044_064_679_887_385_961_981;

const SIEVE_LIMITS: [usize; 4] = [1 << 13, 1 << 17, 1 << 20, 1 << 23];

const RHO_ROUND: u64 = 1 << 12;

/// The primes below 1024.
pub static SMALL_PRIMES: LazyLock<Vec<u64>> = LazyLock::new(|| primes(1024));

pub fn is_word_prime(n: u64, work: &mut Work) -> Answer<bool> {
    work.charge(if n >> 32 == 0 { 60 } else { 400 })?;
    Ok(is_prime64(n))
}

/// "No" is always certain. A "yes" that is only probable marks the work.
pub fn is_prime(n: &BigInt, work: &mut Work) -> Answer<bool> {
    if !n.is_positive() {
        return Ok(false);
    }
    if let Some(word) = n.to_u64() {
        return is_word_prime(word, work);
    }
    let (signed, n) = (n, n.magnitude());
    for &prime in SMALL_PRIMES.iter() {
        work.charge(kernel::linear_cost(3 * n.bits()))?;
        if (n % prime).is_zero() {
            return Ok(false);
        }
    }
    let mut passes = |base: BigUint| is_strong_probable_prime(signed, &base.into(), work);
    let certain = n.to_u128().is_some_and(|n| n < THIRTEEN_BASES_SUFFICE_BELOW);
    for &base in &SMALL_PRIMES[..if certain { 13 } else { 1 }] {
        if !passes(base.into())? {
            return Ok(false);
        }
    }
    if certain {
        return Ok(true);
    }
    let mut random = Gen::from_size_and_seed(1, n.iter_u64_digits().fold(0, |seed, word| seed.rotate_left(7) ^ word));
    for _ in 0..RANDOM_BASES {
        let bytes: Vec<u8> = (0..n.bits() / 8 + 16).map(|_| uniform_byte(&mut random)).collect();
        if !passes(BigUint::from_bytes_le(&bytes) % (n - 3u32) + 2u32)? {
            return Ok(false);
        }
    }
    // The Lucas test takes several products and quotients for each bit.
    work.charge(((n.bits() / 64 + 1).pow(2) * 16 + 800).saturating_mul(n.bits()))?;
    let probable = n.is_slprp(None, None);
    if probable {
        work.marks |= Marks::PROBABLE;
    }
    Ok(probable)
}

/// Miller's test of an odd number to one base.
fn is_strong_probable_prime(n: &BigInt, base: &BigInt, work: &mut Work) -> Answer<bool> {
    let minus_one: BigInt = n - 1;
    let twos = minus_one.trailing_zeros().unwrap_or(0);
    let mut power = kernel::pow_mod(base, &(&minus_one >> twos), n, work)?;
    if power.is_one() {
        return Ok(true);
    }
    for _ in 1..twos {
        if power == minus_one {
            break;
        }
        power = kernel::modulo(&kernel::mul_any_size(&power, &power, work)?, n, work)?;
    }
    Ok(power == minus_one)
}

/// quickcheck's integers favour edge values, but its booleans are fair.
fn uniform_byte(random: &mut Gen) -> u8 {
    (0..8).fold(0, |byte, _| byte << 1 | u8::from(bool::arbitrary(random)))
}

/// The least prime factor of each odd number below a limit, or 0 if it is prime.
fn sieve(limit: usize) -> Vec<u16> {
    let mut least = vec![0; limit / 2];
    // The smaller primes come later, and overwrite the larger.
    for &prime in primes(limit.isqrt() as u64 + 1)[1..].iter().rev() {
        least.iter_mut().skip((prime * prime / 2) as usize).step_by(prime as usize).for_each(|own| *own = prime as u16);
    }
    least
}

/// The smallest sieve that reaches a number, so that one small question does not wait for the largest.
fn sieve_for(n: u64) -> Option<&'static [u16]> {
    static SIEVES: [OnceLock<Vec<u16>>; SIEVE_LIMITS.len()] = [const { OnceLock::new() }; SIEVE_LIMITS.len()];
    let place = SIEVE_LIMITS.iter().position(|&limit| n < limit as u64)?;
    Some(SIEVES[place].get_or_init(|| sieve(SIEVE_LIMITS[place])))
}

/// Primes with their exponents, ascending.
pub type WordFactors = SmallVec<[(u64, u64); 5]>;

/// Factors a positive word.
pub fn factor_word(n: u64, work: &mut Work) -> Answer<WordFactors> {
    let twos = n.trailing_zeros();
    let Some(sieve) = (n > 0 && !work.plain).then(|| sieve_for(n >> twos)).flatten() else {
        work.charge(300 + 12 * n.isqrt().isqrt())?;
        return Ok(factorize64(n).into_iter().map(|(prime, exponent)| (prime, exponent as u64)).collect());
    };
    work.charge(40)?;
    let (mut factors, mut rest) = (WordFactors::new(), (n >> twos) as u32);
    if twos > 0 {
        factors.push((2, twos.into()));
    }
    while rest > 1 {
        let prime = Some(sieve[rest as usize / 2]).filter(|&least| least > 0).map_or(rest, u32::from);
        match factors.last_mut() {
            Some(last) if last.0 == prime.into() => last.1 += 1,
            _ => factors.push((prime.into(), 1)),
        }
        rest /= prime;
    }
    Ok(factors)
}

/// The small primes of a positive integer with their exponents, and what is left of it.
pub fn split_small_primes(n: &BigInt, work: &mut Work) -> Answer<(WordFactors, BigInt)> {
    if let Some(word) = n.to_u64().filter(|word| word >> 40 == 0) {
        return Ok((factor_word(word, work)?, BigInt::one()));
    }
    let (mut found, mut rest) = (WordFactors::new(), n.clone());
    for &prime in SMALL_PRIMES.iter() {
        work.charge(kernel::linear_cost(3 * rest.bits()))?;
        if (rest.magnitude() % prime).is_zero() {
            let exponent;
            (rest, exponent) = kernel::remove_factor(&rest, &prime.into(), work)?;
            found.push((prime, exponent));
        }
    }
    Ok((found, rest))
}

/// The primes of a positive integer with their exponents, ascending.
pub fn factor(n: &BigInt, work: &mut Work) -> Answer<Vec<(BigInt, u64)>> {
    let (small, rest) = split_small_primes(n, work)?;
    let mut found: BTreeMap<BigInt, u64> =
        small.into_iter().map(|(prime, exponent)| (prime.into(), exponent)).collect();
    let mut pending = vec![rest];
    while let Some(part) = pending.pop() {
        if let Some(word) = part.to_u64() {
            for (prime, exponent) in factor_word(word, work)? {
                *found.entry(prime.into()).or_default() += exponent;
            }
        } else if is_prime(&part, work)? {
            *found.entry(part).or_default() += 1;
        } else {
            let divisor = find_divisor(&part, work)?;
            pending.extend([kernel::div_floor(&part, &divisor, work)?, divisor]);
        }
    }
    Ok(found.into_iter().collect())
}

/// A proper divisor of a composite, by Pollard's rho in ever longer rounds.
fn find_divisor(composite: &BigInt, work: &mut Work) -> Answer<BigInt> {
    for index in [2, 3, 5, 7] {
        if let Some(root) = kernel::exact_root(composite, index, work)? {
            return Ok(root);
        }
    }
    let step_cost = 12 * kernel::product_cost(composite.bits(), composite.bits()) + 600;
    for round in 0..32u32 {
        let steps = RHO_ROUND << round;
        work.charge(steps.saturating_mul(step_cost))?;
        if let (Some(divisor), _) = pollard_rho(composite.magnitude(), 2u32.into(), (round + 1).into(), steps as usize)
        {
            return Ok(divisor.into());
        }
    }
    Err(Failure::too_large("a number could not be factored"))
}
