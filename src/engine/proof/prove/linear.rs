//! Linear dependence of rational functions, over the field of those atoms that are not taken as unknowns.

use algebra::field::{Field, Matrix, Modular};
use algebra::{Answer, Work};

use language::symbolic::{Fraction, Monomial, Polynomial, Term, Terms};
use std::collections::BTreeMap;
use std::hash::BuildHasher;

/// The value at a point that is as good as random, modulo a prime.
fn sample(terms: &Terms, polynomial: &Polynomial, work: &mut Work) -> Answer<Modular> {
    work.charge(100 * polynomial.terms().len() as u64)?;
    polynomial.terms().iter().try_fold(Modular::of_word(0), |sum, (monomial, coefficient)| {
        let mut term = Modular::of_rational(coefficient, work)?.unwrap_or(Modular::of_word(1));
        for &(atom, exponent) in monomial.powers() {
            let seed = rustc_hash::FxBuildHasher.hash_one((atom, terms.head(atom))) >> 4;
            term = term.mul(&Modular::of_word(seed as i64).pow(exponent.into(), work)?, work)?;
        }
        sum.add(&term, work)
    })
}

/// Weights for the columns but the last, such that they add up to the last. Early columns are preferred.
pub fn combination(
    terms: &Terms,
    columns: &[Fraction],
    is_unknown: impl Fn(Term) -> bool,
    work: &mut Work,
) -> Answer<Option<Vec<Fraction>>> {
    let (width, present) = (columns.len(), columns.iter().filter(|column| !column.is_zero()).collect::<Vec<_>>());
    let common = Fraction::common_factor(&present, work)?;
    let mut rows = BTreeMap::<Monomial, Vec<Vec<_>>>::new();
    for (place, column) in columns.iter().enumerate().filter(|column| !column.1.is_zero()) {
        for (monomial, coefficient) in column.cofactor(&common, work)?.terms() {
            let part =
                |wanted| Monomial::new(monomial.powers().iter().copied().filter(|power| is_unknown(power.0) == wanted));
            rows.entry(part(true)).or_insert_with(|| vec![Vec::new(); width])[place]
                .push((part(false), coefficient.clone()));
        }
    }
    let entries = |row: Vec<Vec<_>>| row.into_iter().map(|terms| Polynomial::collect(terms, work)).collect();
    let mut rows: Vec<Vec<Polynomial>> = rows.into_values().map(entries).collect::<Answer<_>>()?;
    rows.sort_by_key(|row| row.iter().map(|entry| entry.terms().len()).sum::<usize>());
    let samples = rows.iter().map(|row| row.iter().map(|entry| sample(terms, entry, work)).collect());
    let samples: Vec<Vec<Modular>> = samples.collect::<Answer<_>>()?;
    // The samples tell which columns and rows matter, and most often that there is nothing to find.
    let Some(guess) = null_vector(samples.clone(), work)? else { return Ok(None) };
    let used: Vec<usize> = (0..width).filter(|&place| !guess[place].is_plainly_zero()).collect();
    let (mut independent, mut exact) = (Vec::new(), Vec::new());
    for (row, sample) in rows.iter().zip(&samples) {
        independent.push(used.iter().map(|&place| sample[place]).collect());
        if exact.len() + 1 < used.len() && Matrix::of_rows(independent.clone())?.rank(work)? == independent.len() {
            exact.push(used.iter().map(|&place| Fraction::of(&row[place], work)).collect::<Answer<Vec<_>>>()?);
        } else {
            independent.pop();
        }
    }
    let mut weights = vec![Fraction::word(0); width - 1];
    if used.len() > 1 {
        let Some(solution) = null_vector(exact, work)? else { return Ok(None) };
        for (&place, weight) in used.iter().zip(&solution).take(used.len() - 1) {
            weights[place] = weight.div(&solution[used.len() - 1], work)?.neg(work)?;
        }
    }
    Ok(Some(weights))
}

/// One whose last entry is not zero.
fn null_vector<F: Field>(rows: Vec<Vec<F>>, work: &mut Work) -> Answer<Option<Vec<F>>> {
    let basis = if rows.is_empty() { Vec::new() } else { Matrix::of_rows(rows)?.null_space(work)? };
    Ok(basis.into_iter().find(|vector| vector.last().is_some_and(|last| !last.is_plainly_zero())))
}
