//! A polynomial as a sum of squares, from a Gram matrix that spreads each coefficient over the products that give it.

use algebra::{Answer, Rational, Work};
use language::symbolic::{Monomial, Polynomial};
use std::collections::BTreeMap;

const LARGEST_BASIS: usize = 24;

type Squares = Vec<(Rational, Polynomial)>;

/// Positive weights and polynomials, such that the weighted squares add up to it.
pub fn sum_of_squares(polynomial: &Polynomial, work: &mut Work) -> Answer<Option<Squares>> {
    let is_square = |monomial: &Monomial| monomial.powers().iter().all(|power| power.1 % 2 == 0);
    let squares = polynomial.terms().iter().filter(|term| is_square(&term.0) && term.1.sign().is_gt());
    let half =
        |monomial: &Monomial| Monomial::new(monomial.powers().iter().map(|&(atom, exponent)| (atom, exponent / 2)));
    // The constant comes last, so that what is left over is a constant.
    let basis: Vec<Polynomial> = squares.rev().map(|term| Polynomial::term(half(&term.0), Rational::ONE)).collect();
    if let Some(found) = with_basis(polynomial, &basis, None, work)? {
        return Ok(Some(found));
    }
    // The square of a monomial midway between two others can be traded against their product.
    let mut wider = basis.clone();
    for (place, first) in basis.iter().enumerate() {
        for second in &basis[..place] {
            let product = first.mul(second, work)?.terms()[0].0.clone();
            let middle = Polynomial::term(half(&product), Rational::ONE);
            wider.extend((is_square(&product) && !wider.contains(&middle)).then_some(middle));
        }
    }
    wider.sort_by(|a, b| b.cmp(a));
    for trade in [(1, 1), (1, 2), (2, 1), (1, 4), (3, 2)] {
        if let Some(found) = with_basis(polynomial, &wider, Some(Rational::fraction(trade.0, trade.1)), work)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// `trade` is what a square that is also a product gets on the diagonal, at the least.
fn with_basis(
    polynomial: &Polynomial,
    basis: &[Polynomial],
    trade: Option<Rational>,
    work: &mut Work,
) -> Answer<Option<Squares>> {
    if basis.len() > LARGEST_BASIS {
        return Ok(None);
    }
    let mut places = BTreeMap::<Monomial, Vec<(usize, usize)>>::new();
    for (row, first) in basis.iter().enumerate() {
        for (column, second) in basis.iter().enumerate() {
            places.entry(first.mul(second, work)?.terms()[0].0.clone()).or_default().push((row, column));
        }
    }
    if polynomial.terms().iter().any(|term| !places.contains_key(&term.0)) {
        return Ok(None);
    }
    let mut gram = vec![vec![Rational::ZERO; basis.len()]; basis.len()];
    for (monomial, mut pairs) in places {
        let mut rest =
            polynomial.terms().iter().find(|term| term.0 == monomial).map_or(Rational::ZERO, |term| term.1.clone());
        if let Some(place) = pairs.iter().position(|pair| pair.0 == pair.1) {
            let (own, _) = pairs.remove(place);
            let traded = trade.clone().filter(|_| !pairs.is_empty());
            gram[own][own] = match traded {
                Some(traded) if traded.compare(&rest, work)?.is_gt() => traded,
                _ => rest.clone(),
            };
            rest = rest.sub(&gram[own][own], work)?;
        }
        for &(row, column) in &pairs {
            gram[row][column] = rest.div(&(pairs.len() as i64).into(), work)?;
        }
    }
    let mut squares = Vec::new();
    for pivot in 0..basis.len() {
        let (row, weight) = (gram[pivot].clone(), gram[pivot][pivot].reduced(work)?);
        if weight.sign().is_le() {
            if row.iter().any(|entry| !entry.is_zero()) {
                return Ok(None);
            }
            continue;
        }
        let mut root = Polynomial::default();
        for (other, entry) in row.iter().enumerate() {
            let ratio = entry.div(&weight, work)?;
            root = root.add(&basis[other].scale(&ratio, work)?, work)?;
            for (own, above) in gram[other].iter_mut().zip(&row) {
                *own = own.sub(&ratio.mul(above, work)?, work)?.reduced(work)?;
            }
        }
        squares.push((weight, root));
    }
    Ok(Some(squares))
}
