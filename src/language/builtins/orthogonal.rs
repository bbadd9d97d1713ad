//! The orthogonal polynomials of Hermite, Laguerre, Gegenbauer and Jacobi. Each divides by integers alone, so it is a
//! polynomial in its parameters too, and has a value at every one of them.

use super::Value;
use algebra::{Answer, Number, Work};

/// Runs a recurrence from `P(-1) = 0` and `P(0) = 1`. `step(k)` gives a, b and c with `c P(k + 1) = a P(k) - b P(k -
/// 1)`.
fn by_recurrence(
    degree: &Value,
    work: &mut Work,
    step: impl Fn(i64, &mut Work) -> Answer<(Number, Number, i64)>,
) -> Answer<Value> {
    let n = degree.natural(work)?;
    work.require(100 * n)?;
    let (mut earlier, mut later) = (Number::ZERO, Number::ONE);
    for k in 0..n as i64 {
        work.charge(60)?;
        let (a, b, c) = step(k, work)?;
        let next = a.mul(&later, work)?.sub(&b.mul(&earlier, work)?, work)?.div(&c.into(), work)?;
        earlier = std::mem::replace(&mut later, next);
    }
    Ok(later.into())
}

pub(super) fn hermite(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let twice = arguments[1].number()?.mul(&2.into(), work)?;
    by_recurrence(&arguments[0], work, |k, _| Ok((twice.clone(), (2 * k).into(), 1)))
}

pub(super) fn laguerre(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let a = if let [_, a, _] = arguments { a.number()? } else { &Number::ZERO };
    let gap = a.sub(arguments[arguments.len() - 1].number()?, work)?;
    by_recurrence(&arguments[0], work, |k, work| {
        Ok((gap.add(&(2 * k + 1).into(), work)?, a.add(&k.into(), work)?, k + 1))
    })
}

pub(super) fn gegenbauer(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let (twice, x) = (arguments[1].number()?.mul(&2.into(), work)?, arguments[2].number()?);
    by_recurrence(&arguments[0], work, |k, work| {
        Ok((twice.add(&(2 * k).into(), work)?.mul(x, work)?, twice.add(&(k - 1).into(), work)?, k + 1))
    })
}

/// The sum of `C(n + a, n - k) C(n + b, k) ((x - 1)/2)^k ((x + 1)/2)^(n - k)`. Its recurrence divides by the
/// parameters.
pub(super) fn jacobi(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let (n, x) = (arguments[0].natural(work)?, arguments[3].number()?);
    work.require(200 * n)?;
    super::ListBuilder::check_length(n.saturating_mul(1 + n / 16))?;
    let mut powers = |parameter: &Value, shift: i64| {
        let (parameter, base) = (parameter.number()?, x.add(&shift.into(), work)?.div(&2.into(), work)?);
        let mut terms = vec![Number::ONE];
        for k in 0..n as i64 {
            work.charge(60)?;
            let ratio = parameter.add(&(n as i64 - k).into(), work)?.div(&(k + 1).into(), work)?.mul(&base, work)?;
            terms.push(terms[k as usize].mul(&ratio, work)?);
        }
        Answer::Ok(terms)
    };
    let (above, below) = (powers(&arguments[1], 1)?, powers(&arguments[2], -1)?);
    let mut pairs = above.iter().rev().zip(&below);
    pairs.try_fold(Number::ZERO, |sum, (a, b)| sum.add(&a.mul(b, work)?, work)).map(Value::from)
}
