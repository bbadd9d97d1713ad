//! Limits of slowly converging sequences, by Richardson's method, Levin's u-transform, and an elimination that allows
//! for logarithms.
//!
//! The first two are applied to every twelfth value, so that signs and short periods do not disturb them, and the
//! twelve subsequences must then agree.

use algebra::enclosure::{ComplexBall, Magnitude, RealBall};
use algebra::{Answer, FailureKind, Work, kernel};
use num_bigint::BigInt;

const STRIDE: usize = 12;
/// The orders that are tried, each as soon as there are values enough.
const ORDERS: [usize; 4] = [36, 48, 64, 84];
pub(super) const MOST_VALUES: usize = STRIDE * (ORDERS[3] + 2);
/// How closely the estimates must agree: 56 digits.
const AGREEMENT_BITS: i64 = 186;

/// How many powers of 1/n are removed where there are logarithms.
const LOGARITHMIC_ORDER: i64 = 40;
pub(super) const LOGARITHMIC_VALUES: usize = 1400;
/// Each of the eliminations loses about six bits.
pub(super) const LOGARITHMIC_PRECISION: u64 = 1344;

/// What the distance from the limit is taken to be proportional to, up to a power series in 1/n.
#[derive(Clone, Copy)]
enum Model {
    /// 1/n.
    Richardson,
    /// n times the next step.
    Levin,
}

/// Values, and the index of the first.
type Samples<'a> = (&'a [ComplexBall], u64);

/// `center`, give or take `2^log_radius`, as an extrapolated value.
pub(super) fn around(center: &ComplexBall, log_radius: i64) -> ComplexBall {
    let error = Magnitude::power_of_two(log_radius);
    ComplexBall {
        extrapolated: true,
        ..if center.is_real() { center.widened_real(error) } else { center.widened(error) }
    }
}

/// About the index of the j-th value that is used.
fn position(j: usize, start: u64) -> BigInt {
    BigInt::from(j * STRIDE) + start
}

/// `(-1)^j C(order - 1, j - 1) n^(order - 2)` at each position n: the difference that kills a polynomial in 1/n.
fn weights(order: usize, start: u64, work: &mut Work) -> Answer<Vec<RealBall>> {
    let mut choose = BigInt::from(1);
    let weight = |j: usize| {
        let weight = &choose * kernel::pow(&position(j, start), order as u64 - 2, work)?;
        choose = -&choose * (order - j) / j;
        Ok(RealBall::point(weight, 0))
    };
    (1..=order).map(weight).collect()
}

fn estimate(
    (values, start): Samples,
    offset: usize,
    weights: &[RealBall],
    model: Model,
    work: &mut Work,
) -> Answer<ComplexBall> {
    let (mut above, mut below) = (ComplexBall::default(), ComplexBall::default());
    for (j, weight) in (1..).zip(weights) {
        let (value, index) = (&values[j * STRIDE + offset - 1], RealBall::point(position(j, start), 0));
        let weight = match model {
            Model::Richardson => ComplexBall::from(weight.mul(&index, work)?),
            Model::Levin => ComplexBall::from(weight.clone())
                .div(&values[(j + 1) * STRIDE + offset - 1].sub(value, work)?.scale(&index, work)?, work)?,
        };
        (above, below) = (above.add(&weight.mul(value, work)?, work)?, below.add(&weight, work)?);
    }
    above.div(&below, work)
}

fn attempt(
    (values, start): Samples,
    order: usize,
    largest: i64,
    model: Model,
    work: &mut Work,
) -> Answer<Option<ComplexBall>> {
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
            .try_fold(RealBall::default(), |sum, value| sum.add(&value.sub(&best, work)?.abs(work)?, work))
    };
    let (early, late) = (farthest(values.len() / 8)?, farthest(values.len())?);
    let closes_in = early.sub(&late.add(&late.shifted(-3), work)?, work)?.sign().is_some_and(|sign| sign.is_gt());
    Ok(closes_in.then(|| around(&best, tolerance + 4)))
}

/// `largest` is the logarithm of the largest value, and `still` the number of steps of zero at the end.
pub(super) fn limit(
    (values, start): Samples,
    largest: i64,
    still: usize,
    work: &mut Work,
) -> Answer<Option<ComplexBall>> {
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

/// The last two estimates from every second value up to `last`. The powers of 1/n go from `1 - halves/2` on, and have
/// up to `logarithms` factors of `log n`.
///
/// Adding `n f'(n)/s` to f removes its term in `n^-s`, and lowers the power of each logarithm that goes with that. Here
/// it is done with central differences, which lose far less to the later terms than one-sided ones.
fn eliminated(
    (values, start): Samples,
    last: usize,
    (logarithms, halves): (i64, i64),
    work: &mut Work,
) -> Answer<[ComplexBall; 2]> {
    let count = (LOGARITHMIC_ORDER * (logarithms + 1)) as usize + 1;
    let mut column: Vec<ComplexBall> = values[..=last].iter().rev().step_by(2).take(count).cloned().collect();
    let (mut top, mut earlier) = (start as i64 + last as i64, ComplexBall::default());
    for order in 1..=LOGARITHMIC_ORDER {
        earlier = column[0].clone();
        for _ in 0..=logarithms {
            top -= 1;
            let eliminate = |(below, pair): (i64, &[ComplexBall])| {
                let change = pair[0].sub(&pair[1], work)?.mul_i64(top - 2 * below, work)?;
                change.div_i64(2 * order - halves, work)?.add(&pair[0].add(&pair[1], work)?.shifted(-1), work)
            };
            column = (0..).zip(column.windows(2)).map(eliminate).collect::<Answer<_>>()?;
        }
    }
    Ok([column.swap_remove(0), earlier])
}

/// For a distance from the limit that is a series in 1/n, or `sqrt(n)` times one, with powers of `log n` in each term.
pub(super) fn limit_with_logarithms(sequence: Samples, work: &mut Work) -> Answer<Option<ComplexBall>> {
    let (last, largest) = (sequence.0.len() - 1, sequence.0.iter().map(ComplexBall::log_size).max().unwrap_or(0));
    for model in [(2, 0), (2, 1), (3, 0)] {
        let [best, earlier] = eliminated(sequence, last, model, work)?;
        let is_zero = best.log_size() <= largest - AGREEMENT_BITS;
        let tolerance = if is_zero { largest + 1 } else { best.log_size().min(largest + 8) } - AGREEMENT_BITS;
        if earlier.sub(&best, work)?.log_size() <= tolerance
            && eliminated(sequence, last - 1, model, work)?[0].sub(&best, work)?.log_size() <= tolerance
        {
            return Ok(Some(around(&best, tolerance + 4)));
        }
    }
    Ok(None)
}
