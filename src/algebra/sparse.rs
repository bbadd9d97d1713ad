//! The arithmetic of sparse polynomials, as lists of terms that ascend by monomial. Each kind of polynomial supplies
//! its monomials, its coefficients, its prices and its limits.

use crate::field::Field;
use crate::{Answer, Failure, Work};
use std::collections::BTreeMap;

/// A product of powers, in an order that multiplication keeps.
pub trait PowerProduct: Ord + Clone {
    fn times(&self, other: &Self) -> Answer<Self>;
    /// Gives `None` unless the other divides this one.
    fn over(&self, other: &Self) -> Option<Self>;
}

/// The exponent of a single variable.
impl PowerProduct for u64 {
    fn times(&self, other: &Self) -> Answer<Self> {
        self.checked_add(*other).ok_or_else(|| Failure::too_large("a degree is too high"))
    }

    fn over(&self, other: &Self) -> Option<Self> {
        self.checked_sub(*other)
    }
}

/// Sorts terms, adds up like ones and drops those written as 0. It is quickest on a few ascending runs.
pub fn add_like_terms<M: Ord, C: Field>(mut terms: Vec<(M, C)>, work: &mut Work) -> Answer<Vec<(M, C)>> {
    terms.sort_by(|a, b| a.0.cmp(&b.0));
    for alike in terms.chunk_by_mut(|a, b| a.0 == b.0) {
        for later in 1..alike.len() {
            alike[0].1 = alike[0].1.add(&alike[later].1, work)?;
            alike[later].1 = C::of_word(0);
        }
    }
    terms.retain(|term| !term.1.is_plainly_zero());
    Ok(terms)
}

/// The schoolbook product. `collect` adds up like terms after every few rows, so that memory follows the size of the
/// result.
pub fn product<M: PowerProduct, C: Field>(
    rows: &[(M, C)],
    columns: &[(M, C)],
    work: &mut Work,
    collect: impl Fn(Vec<(M, C)>, &mut Work) -> Answer<Vec<(M, C)>>,
) -> Answer<Vec<(M, C)>> {
    rows.chunks(ROWS_AT_ONCE).try_fold(Vec::new(), |mut terms, rows| {
        terms.reserve(rows.len() * columns.len());
        for (monomial, coefficient) in rows {
            for (other_monomial, other_coefficient) in columns {
                terms.push((monomial.times(other_monomial)?, coefficient.mul(other_coefficient, work)?));
            }
        }
        collect(terms, work)
    })
}

pub const ROWS_AT_ONCE: usize = 8;

/// The quotient by long division, or `None` if there is a remainder.
///
/// `next_coefficient` is given the next monomial of the quotient and the leading coefficient of what is left. It
/// divides that by the divisor's, or gives up. `normalise` must write each zero as 0.
pub fn exact_quotient<M: PowerProduct, C: Field>(
    dividend: &[(M, C)],
    divisor: &[(M, C)],
    work: &mut Work,
    mut next_coefficient: impl FnMut(&M, &C, &mut Work) -> Answer<Option<C>>,
    normalise: impl Fn(C, &mut Work) -> Answer<C>,
) -> Answer<Option<Vec<(M, C)>>> {
    let Some(((lead, _), lower)) = divisor.split_last() else { return Ok(None) };
    let mut remainder: BTreeMap<M, C> = dividend.iter().cloned().collect();
    let mut quotient = Vec::new();
    while let Some((top, top_coefficient)) = remainder.pop_last() {
        let Some(monomial) = top.over(lead) else { return Ok(None) };
        let Some(coefficient) = next_coefficient(&monomial, &top_coefficient, work)? else { return Ok(None) };
        for (other_monomial, other_coefficient) in lower {
            let place = monomial.times(other_monomial)?;
            let earlier = remainder.remove(&place).unwrap_or_else(|| C::of_word(0));
            let rest = normalise(earlier.sub(&coefficient.mul(other_coefficient, work)?, work)?, work)?;
            remainder.extend((!rest.is_plainly_zero()).then_some((place, rest)));
        }
        quotient.push((monomial, coefficient));
    }
    quotient.reverse();
    Ok(Some(quotient))
}
