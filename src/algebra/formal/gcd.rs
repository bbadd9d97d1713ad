//! The greatest common divisor of polynomials in several variables with exact coefficients. Two short cuts settle most
//! rational pairs, and a remainder sequence settles any.

use super::cancel::common_factor;
use super::{Monomial, Polynomial};
use crate::field::{Field, Modular, Univariate};
use crate::{Answer, Failure, Number, Work};
use std::collections::BTreeMap;

/// The size of integers beyond which reading a factor off them is slower than the remainder sequence.
const EVALUATION_BITS: u64 = 1 << 20;

impl Polynomial {
    /// The gcd has the leading coefficient 1, unless both polynomials are zero.
    pub fn gcd(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        let common = some_gcd(&self.trimmed(work)?, &other.trimmed(work)?, work)?;
        common.monic(work)
    }

    /// Divides a trimmed polynomial by its leading coefficient.
    fn monic(&self, work: &mut Work) -> Answer<Self> {
        let Some(((top, leading), lower)) = self.terms().split_last() else { return Ok(Self::default()) };
        let lower = Self::of_ascending(lower.iter().cloned()).scale(&leading.reciprocal(work)?, work)?;
        lower.add(&Self::term(top.clone(), Number::ONE), work)
    }

    /// Divides by a polynomial that is known to be a factor.
    pub fn over_factor(&self, factor: &Self, work: &mut Work) -> Answer<Self> {
        self.exact_quotient(factor, work)?
            .ok_or_else(|| Failure::undecided("a factor of a polynomial does not divide it"))
    }

    /// Gives the coefficient of each power of one variable, as a polynomial in the others.
    pub fn coefficients_in(&self, variable: usize) -> BTreeMap<u32, Self> {
        let mut groups: BTreeMap<u32, Vec<(Monomial, Number)>> = BTreeMap::new();
        self.terms().iter().for_each(|term| groups.entry(term.0.exponent(variable)).or_default().push(term.clone()));
        let lowered = |(power, terms)| (power, Self::of_ascending(terms).without(&Monomial::power_of(variable, power)));
        groups.into_iter().map(lowered).collect()
    }
}

/// A gcd of trimmed polynomials, up to a constant factor.
fn some_gcd(a: &Polynomial, b: &Polynomial, work: &mut Work) -> Answer<Polynomial> {
    if a.terms().is_empty() || b.terms().is_empty() {
        return a.add(b, work);
    }
    work.charge(40 * (a.terms().len() + b.terms().len()) as u64)?;
    let (lowest_a, lowest_b) = (a.common_monomial(), b.common_monomial());
    let monomial = Polynomial::term(lowest_a.gcd(&lowest_b), Number::ONE);
    let (a, b) = (a.without(&lowest_a), b.without(&lowest_b));
    let Some(variable) = variable_of_common_factor(&a, &b, work)? else { return Ok(monomial) };
    let rest = match common_factor(&a, &b, EVALUATION_BITS, work)? {
        Some([factor, a, b]) => factor.mul(&some_gcd(&a, &b, work)?, work)?,
        None => by_remainders(&a, &b, variable, work)?,
    };
    rest.mul(&monomial, work)
}

/// The variable of lowest degree that a common factor may have. `None` shows that there is no such factor.
fn variable_of_common_factor(a: &Polynomial, b: &Polynomial, work: &mut Work) -> Answer<Option<usize>> {
    let shared = a.degrees().gcd(&b.degrees());
    let mut variables: Vec<usize> = (0..shared.exponents().len()).filter(|&each| shared.exponent(each) > 0).collect();
    variables.sort_by_key(|&variable| shared.exponent(variable));
    for variable in variables {
        // A factor of both keeps its degree in images that keep theirs.
        match (image(a, variable, work)?, image(b, variable, work)?) {
            (Some(a), Some(b)) if a.gcd(&b, work)?.degree() == Some(0) => {}
            _ => return Ok(Some(variable)),
        }
    }
    Ok(None)
}

/// The polynomial modulo a prime, with fixed values for its other variables. `None` if it has no such image of its own
/// degree.
fn image(polynomial: &Polynomial, variable: usize, work: &mut Work) -> Answer<Option<Univariate<Modular>>> {
    let mut terms = Vec::with_capacity(polynomial.terms().len());
    for (monomial, coefficient) in polynomial.terms() {
        let Some(rational) = coefficient.as_rational() else { return Ok(None) };
        let Some(mut value) = Modular::of_rational(rational, work)? else { return Ok(None) };
        for (other, &exponent) in monomial.exponents().iter().enumerate().filter(|each| each.0 != variable) {
            let point = Modular::of_word(0x2545_F491_4F6C_DD1D_i64.wrapping_pow(other as u32 + 1));
            value = value.mul(&point.pow(exponent.into(), work)?, work)?;
        }
        terms.push((monomial.exponent(variable).into(), value));
    }
    let degree = polynomial.degrees().exponent(variable).into();
    Ok(Some(Univariate::of_terms(terms, work)?).filter(|image| image.degree() == Some(degree)))
}

/// The gcd of the coefficients in one variable, and the polynomial without it.
fn split_content(polynomial: &Polynomial, variable: usize, work: &mut Work) -> Answer<(Polynomial, Polynomial)> {
    let mut content = Polynomial::default();
    for coefficient in polynomial.coefficients_in(variable).values() {
        content = content.gcd(coefficient, work)?;
    }
    let rest = polynomial.over_factor(&content, work)?.monic(work)?;
    Ok((content, rest))
}

/// The primitive remainder sequence in one variable (Knuth, TAOCP 4.6.1, Algorithm E).
fn by_remainders(a: &Polynomial, b: &Polynomial, variable: usize, work: &mut Work) -> Answer<Polynomial> {
    let (content_a, mut earlier) = split_content(a, variable, work)?;
    let (content_b, mut later) = split_content(b, variable, work)?;
    loop {
        let remainder = earlier.pseudo_remainder(&later, variable, work)?;
        if remainder.terms().is_empty() {
            return later.mul(&content_a.gcd(&content_b, work)?, work);
        }
        earlier = std::mem::replace(&mut later, split_content(&remainder, variable, work)?.1);
    }
}

impl Polynomial {
    /// The remainder in one variable, times a power of the divisor's leading coefficient, so that no inverse of that is
    /// needed. For trimmed polynomials.
    pub(super) fn pseudo_remainder(&self, divisor: &Self, variable: usize, work: &mut Work) -> Answer<Self> {
        let (degree, leading) = divisor.coefficients_in(variable).pop_last().ok_or_else(Failure::division_by_zero)?;
        let mut rest = self.clone();
        while let Some((power, top)) = rest.coefficients_in(variable).pop_last().filter(|top| top.0 >= degree) {
            let step = top.mul(&Self::term(Monomial::power_of(variable, power - degree), (-1).into()), work)?;
            rest = rest.mul(&leading, work)?.add(&divisor.mul(&step, work)?, work)?.trimmed(work)?;
        }
        Ok(rest)
    }
}
