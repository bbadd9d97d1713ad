//! Limits of slowly converging sequences, by Richardson's method and Levin's u-transform.
//!
//! Both are applied to every twelfth value, so that signs and short periods do not disturb them, and the twelve
//! subsequences must then agree.

use super::apparent::around;
use crate::algebra::enclosure::{Ball, Interval};
use crate::algebra::{Answer, FailureKind, Work, kernel};
use num_bigint::BigInt;

const STRIDE: usize = 12;
/// The orders that are tried, each as soon as there are values enough.
const ORDERS: [usize; 4] = [36, 48, 64, 84];
pub(super) const MOST_VALUES: usize = STRIDE * (ORDERS[3] + 2);
/// How closely the estimates must agree: 56 digits.
const AGREEMENT_BITS: i64 = 186;

/// What the distance from the limit is taken to be proportional to, up to a power series in 1/n.
#[derive(Clone, Copy)]
enum Model {
    /// 1/n.
    Richardson,
    /// n times the next step.
    Levin,
}

/// Values, and the index of the first.
type Sequence<'a> = (&'a [Ball], u64);

/// About the index of the j-th value that is used.
fn position(j: usize, start: u64) -> BigInt {
    BigInt::from(j * STRIDE) + start
}

/// `(-1)^j C(order - 1, j - 1) n^(order - 2)` at each position n: the difference that kills a polynomial in 1/n.
fn weights(order: usize, start: u64, work: &mut Work) -> Answer<Vec<Interval>> {
    let mut choose = BigInt::from(1);
    let weight = |j: usize| {
        let weight = &choose * kernel::pow(&position(j, start), order as u64 - 2, work)?;
        choose = -&choose * (order - j) / j;
        Ok(Interval::point(weight, 0))
    };
    (1..=order).map(weight).collect()
}

fn estimate(
    (values, start): Sequence,
    offset: usize,
    weights: &[Interval],
    model: Model,
    work: &mut Work,
) -> Answer<Ball> {
    let (mut above, mut below) = (Ball::default(), Ball::default());
    for (j, weight) in (1..).zip(weights) {
        let (value, index) = (&values[j * STRIDE + offset - 1], Interval::point(position(j, start), 0));
        let weight = match model {
            Model::Richardson => Ball::from(weight.mul(&index, work)?),
            Model::Levin => Ball::from(weight.clone())
                .div(&values[(j + 1) * STRIDE + offset - 1].sub(value, work)?.scale(&index, work)?, work)?,
        };
        (above, below) = (above.add(&weight.mul(value, work)?, work)?, below.add(&weight, work)?);
    }
    above.div(&below, work)
}

fn attempt(
    (values, start): Sequence,
    order: usize,
    largest: i64,
    model: Model,
    work: &mut Work,
) -> Answer<Option<Ball>> {
    let full = weights(order, start, work)?;
    let best = estimate((values, start), 0, &full, model, work)?;
    let is_zero = best.log_size() <= largest - AGREEMENT_BITS;
    let tolerance = if is_zero { largest + 1 } else { best.log_size() } - AGREEMENT_BITS;
    let lower = weights(order - 2, start, work)?;
    for (offset, weights) in [(0, &lower)].into_iter().chain((1..STRIDE).map(|offset| (offset, &full))) {
        if estimate((values, start), offset, weights, model, work)?.sub(&best, work)?.log_size() > tolerance {
            return Ok(None);
        }
    }
    // A divergent sequence can have a consistent antilimit, so the values must also be seen to come closer.
    let mut farthest = |end: usize| {
        values[end - STRIDE..end]
            .iter()
            .try_fold(Interval::default(), |sum, value| sum.add(&value.sub(&best, work)?.abs(work)?, work))
    };
    let (early, late) = (farthest(values.len() / 8)?, farthest(values.len())?);
    let closes_in = early.sub(&late.add(&late.shifted(-3), work)?, work)?.sign().is_some_and(|sign| sign.is_gt());
    closes_in.then(|| around(&best, tolerance + 4, work)).transpose()
}

/// `largest` is the logarithm of the largest value, and `still` the number of steps of zero at the end.
pub(super) fn limit((values, start): Sequence, largest: i64, still: usize, work: &mut Work) -> Answer<Option<Ball>> {
    let Some(&order) = ORDERS.iter().find(|order| STRIDE * (**order + 2) == values.len() && still < STRIDE) else {
        return Ok(None);
    };
    for model in [Model::Richardson, Model::Levin] {
        match attempt((values, start), order, largest, model, work) {
            Ok(None) => {}
            // A step was zero, or the sums cancelled entirely: the model does not fit.
            Err(failure) if failure.kind() == FailureKind::NeedsPrecision => {}
            answer => return answer,
        }
    }
    Ok(None)
}
