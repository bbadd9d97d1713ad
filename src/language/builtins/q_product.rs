//! The infinite product `(1 - a)(1 - a q)(1 - a q^2) …`, with a proven bound on its tail.

use algebra::enclosure::{ComplexBall, RealBall};
use algebra::formal::{Axis, Series};
use algebra::{Answer, Failure, Number, Work};

pub(super) fn infinite(a: &Number, q: &Number, work: &mut Work) -> Answer<Number> {
    match q {
        _ if q.is_plainly_zero() => Number::ONE.sub(a, work),
        Number::Series(series) if series.start() > 0 && a.is_plainly_zero() => Ok(Number::ONE),
        Number::Series(series) if series.start() > 0 => of_series(a, q, series, work),
        _ if !a.is_constant() || !q.is_constant() => Err(Failure::undecided(
            "an infinite `q_pochhammer` of indeterminates needs a `Formal order` parameter as its base",
        )),
        _ if q.abs(work)?.compare(&Number::ONE, work)?.decided()?.is_ge() => {
            Err(Failure::undefined("an infinite `q_pochhammer` needs a base of size less than 1"))
        }
        _ if a.is_plainly_zero() => Ok(Number::ONE),
        _ => of_numbers(a, q, work),
    }
}

fn of_series(a: &Number, q: &Number, base: &Series, work: &mut Work) -> Answer<Number> {
    let (mut product, mut term) = (Number::ONE, a.clone());
    loop {
        work.charge(50)?;
        if let Number::Series(series) = &term {
            if series.variable.id > base.variable.id {
                return Err(Failure::undecided(
                    "the base of an infinite `q_pochhammer` must be the last `Formal order` parameter",
                ));
            }
            // Every later factor differs from 1 at a higher power still.
            if series.variable.id == base.variable.id && series.start() >= base.variable.terms as i64 {
                let axis = series.axis().filter(|axis| *axis == Axis::Real && base.axis() == Some(Axis::Real));
                let rest = Number::from(Series::remainder(base.variable, series.start()).along(axis));
                return product.mul(&rest.add(&Number::ONE, work)?, work);
            }
        }
        product = product.mul(&Number::ONE.sub(&term, work)?, work)?;
        term = term.mul(q, work)?;
    }
}

fn of_numbers(a: &Number, q: &Number, work: &mut Work) -> Answer<Number> {
    let (mut exact, mut term) = (Number::ONE, a.clone());
    // A factor can vanish only while the term is large, so those are taken exactly.
    while term.enclose(work)?.log_size() >= 0 {
        exact = exact.mul(&Number::ONE.sub(&term, work)?, work)?;
        term = term.mul(q, work)?;
    }
    let (q, mut term, one) = (q.enclose(work)?, term.enclose(work)?, ComplexBall::from(RealBall::from(1)));
    let gap = one.re.sub(&q.abs(work)?, work)?;
    let mut product = one.clone();
    while term.log_size() > -(work.precision as i64) {
        if term.log_size() > 8 {
            return Err(Failure::needs_precision());
        }
        product = product.mul(&one.sub(&term, work)?, work)?;
        term = term.mul(&q, work)?;
    }
    // With s the sum of the sizes of the remaining terms, the remaining product is within exp(s) - 1 <= 2s of 1.
    let error = term.abs(work)?.div(&gap, work)?.shifted(1).symmetric_hull();
    if error.log_size() > 0 {
        return Err(Failure::needs_precision());
    }
    let im = if term.is_real() && q.is_real() { RealBall::default() } else { error.clone() };
    let rest = one.add(&ComplexBall { re: error, im, extrapolated: q.extrapolated }, work)?;
    exact.mul(&product.mul(&rest, work)?.into(), work)
}
