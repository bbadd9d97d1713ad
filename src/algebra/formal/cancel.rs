//! Common factors of rational polynomials, by the heuristic of Char, Geddes and Gonnet: read a gcd off the integer gcd
//! of their values at a large point. A factor is used only once it is seen to divide, so a miss costs nothing but size.

use super::{Monomial, Polynomial};
use crate::sparse::PowerProduct;
use crate::{Answer, Number, Rational, Work, kernel};
use num_bigint::BigInt;
use num_traits::{One, Zero};

/// A common factor and the two without it, if one is found with integers of at most `max_bits`.
pub(super) fn common_factor(
    a: &Polynomial,
    b: &Polynomial,
    max_bits: u64,
    work: &mut Work,
) -> Answer<Option<[Polynomial; 3]>> {
    let (Some(whole_a), Some(whole_b)) = (integral(a, work)?, integral(b, work)?) else { return Ok(None) };
    let dense_size = |p: &IntegerTerms| {
        let slots = degrees(p).fold(1u64, |slots, degree| slots.saturating_mul(degree + 1));
        slots.saturating_mul(height(&whole_a).max(height(&whole_b)) + 16)
    };
    if dense_size(&whole_a).max(dense_size(&whole_b)) > max_bits {
        return Ok(None);
    }
    // A wider point leaves more room for the stray factor that the two values may share.
    for margin in [8, 40] {
        let terms = guess_gcd(&whole_a, &whole_b, margin, work)?;
        let content = content(&terms, work)?;
        let terms = terms.into_iter().map(|(m, c)| (m, Number::from(Rational::from(c / &content)))).collect();
        let common = Polynomial::collect(terms, work)?;
        if common.as_constant().is_some() {
            return Ok(None);
        }
        if let Some(a) = a.short_quotient(&common, work)?
            && let Some(b) = b.short_quotient(&common, work)?
        {
            return Ok(Some([common, a, b]));
        }
    }
    Ok(None)
}

type IntegerTerms = Vec<(Monomial, BigInt)>;

fn integral(polynomial: &Polynomial, work: &mut Work) -> Answer<Option<IntegerTerms>> {
    let monomials = polynomial.terms().iter().map(|term| term.0.clone());
    Ok(polynomial.cleared(work)?.map(|(integers, _)| monomials.zip(integers).collect()))
}

fn variables(terms: &IntegerTerms) -> usize {
    terms.iter().map(|term| term.0.exponents().len()).max().unwrap_or(0)
}

fn degrees(terms: &IntegerTerms) -> impl Iterator<Item = u64> {
    (0..variables(terms)).map(|i| terms.iter().map(|term| term.0.exponent(i)).max().unwrap_or(0).into())
}

fn height(terms: &IntegerTerms) -> u64 {
    terms.iter().map(|term| term.1.bits()).max().unwrap_or(0)
}

fn content(terms: &IntegerTerms, work: &mut Work) -> Answer<BigInt> {
    let common = terms.iter().try_fold(BigInt::zero(), |common, term| kernel::gcd(&common, &term.1, work))?;
    Ok(common.max(BigInt::one()))
}

/// A likely gcd, content included.
fn guess_gcd(a: &IntegerTerms, b: &IntegerTerms, margin: u64, work: &mut Work) -> Answer<IntegerTerms> {
    let (content_a, content_b) = (content(a, work)?, content(b, work)?);
    let shared_content = kernel::gcd(&content_a, &content_b, work)?;
    let Some(variable) = variables(a).max(variables(b)).checked_sub(1) else {
        return Ok(vec![(Monomial::default(), shared_content)]);
    };
    let point = (BigInt::one() << (height(a).min(height(b)) + margin)) + 29;
    let image = guess_gcd(&evaluate(a, variable, &point, work)?, &evaluate(b, variable, &point, work)?, margin, work)?;
    let mut terms = IntegerTerms::new();
    for (monomial, mut rest) in image {
        for exponent in 0.. {
            if rest.is_zero() {
                break;
            }
            let half: BigInt = &point / 2;
            let (quotient, digit) = kernel::div_mod(&(rest + &half), &point, work)?;
            terms.push((monomial.times(&Monomial::power_of(variable, exponent))?, digit - half));
            rest = quotient;
        }
    }
    terms.retain(|term| !term.1.is_zero());
    let stray = content(&terms, work)?;
    Ok(terms.into_iter().map(|(monomial, coefficient)| (monomial, coefficient / &stray * &shared_content)).collect())
}

/// Puts `point` for the last variable, whose powers are adjacent in ascending terms.
fn evaluate(terms: &IntegerTerms, variable: usize, point: &BigInt, work: &mut Work) -> Answer<IntegerTerms> {
    let rest = |monomial: &Monomial| Monomial::new(monomial.exponents().iter().copied().take(variable));
    let mut values = IntegerTerms::new();
    for run in terms.chunk_by(|a, b| rest(&a.0) == rest(&b.0)) {
        let mut value = BigInt::zero();
        for (index, (monomial, coefficient)) in run.iter().enumerate().rev() {
            let below = index.checked_sub(1).map_or(0, |lower| run[lower].0.exponent(variable));
            let step = kernel::pow(point, u64::from(monomial.exponent(variable) - below), work)?;
            value = kernel::mul(&(value + coefficient), &step, work)?;
        }
        values.push((rest(&run[0].0), value));
    }
    Ok(values)
}
