//! Constants, each kept at a few fixed precisions so that its value depends only on the precision that is asked for.

use super::taylor::TABLE_PRECISION;
use super::{Magnitude, RealBall};
use crate::{Answer, Failure, Work, kernel};
use std::sync::OnceLock;

/// The lowest precision that is kept. Each of the others is twice the one before.
const FIRST_PRECISION: u64 = TABLE_PRECISION + 128;
/// Up to this precision a constant is found so quickly, and once only, that nothing is charged for it.
const FREE_PRECISION: u64 = 8 * FIRST_PRECISION;

struct Constant {
    find: fn(&mut Work) -> Answer<RealBall>,
    /// Finding it costs the square of the precision, divided by this.
    speed: u64,
    values: [OnceLock<Answer<RealBall>>; 18],
}

impl Constant {
    const fn new(find: fn(&mut Work) -> Answer<RealBall>, speed: u64) -> Self {
        Self { find, speed, values: [const { OnceLock::new() }; 18] }
    }

    fn get(&self, work: &mut Work) -> Answer<RealBall> {
        kernel::check_size(work.precision)?;
        let tier = work.precision.div_ceil(FIRST_PRECISION).next_power_of_two().ilog2();
        let precision = FIRST_PRECISION << tier;
        work.charge(if precision > FREE_PRECISION { precision * precision / self.speed } else { 0 })?;
        let value = self.values[tier as usize].get_or_init(|| Work::prepaid(precision + 64, self.find));
        value.as_ref().map_err(Failure::clone)?.cut(work)
    }
}

/// The sum from k = 0 of `weight(k) t(k)`, where `t(0)` is 1 and `t(k)/t(k - 1)` is the product of the fractions
/// `ratio(k)`. Each term must be at most half the one before, so that it bounds the rest.
fn fast_sum<const N: usize>(
    weight: fn(i64) -> i64,
    ratio: fn(i64) -> [(i64, i64); N],
    work: &mut Work,
) -> Answer<RealBall> {
    let (mut sum, mut factor, mut k) = (RealBall::default(), RealBall::one(), 0);
    loop {
        let term = factor.mul_i64(weight(k), work)?;
        (sum, k) = (sum.add(&term, work)?, k + 1);
        let Ok(useful) = u64::try_from(work.precision as i64 + term.log_size()) else {
            return Ok(sum.widened(term.magnitude()));
        };
        for (above, below) in ratio(k) {
            factor = work.at_precision(useful + 64, |work| factor.mul_i64(above, work)?.div_i64(below, work))?;
        }
    }
}

/// The Chudnovskys' series.
fn find_pi(work: &mut Work) -> Answer<RealBall> {
    let ratio = |k| [((5 - 6 * k) * (2 * k - 1), k * k), (6 * k - 1, k), (24, 640_320i64.pow(3))];
    let sum = fast_sum(|k| 13_591_409 + 545_140_134 * k, ratio, work)?;
    RealBall::from(10_005).sqrt(work)?.mul_i64(426_880, work)?.div(&sum, work)
}

/// Ramanujan's formula: `pi log(2 + sqrt(3))/8`, and 3/8 of the sum of `1/((2k + 1)^2 binomial(2k, k))`.
fn find_catalan(work: &mut Work) -> Answer<RealBall> {
    let sum = fast_sum(|_| 3, |k| [(k * (2 * k - 1), 2 * (2 * k + 1) * (2 * k + 1))], work)?;
    let logarithm = RealBall::from(3).sqrt(work)?.add_i64(2, work)?.log(work)?;
    Ok(RealBall::pi(work)?.mul(&logarithm, work)?.add(&sum, work)?.shifted(-3))
}

/// Brent and McMillan (1980): the mean of the harmonic numbers H(k) under the weights `(n^k/k!)^2` exceeds
/// `log(n)` and the constant by less than `pi exp(-4n)`.
fn find_euler_gamma(work: &mut Work) -> Answer<RealBall> {
    let n = work.precision as i64 * 7 / 40 + 2;
    let (mut weight, mut term) = (RealBall::one(), RealBall::default());
    let (mut weights, mut terms) = (weight.clone(), term.clone());
    for k in 1..=4 * n {
        weight = weight.mul_i64(n * n, work)?.div_i64(k * k, work)?;
        term = term.mul_i64(n * n, work)?.div_i64(k, work)?.add(&weight, work)?.div_i64(k, work)?;
        (weights, terms) = (weights.add(&weight, work)?, terms.add(&term, work)?);
    }
    // From here on each term is under an eighth of the one before.
    let mean = terms.widened(term.magnitude()).div(&weights.widened(weight.magnitude()), work)?;
    let excess = Magnitude::from_u64_down(4 * n as u64).exp_neg().shifted(2);
    Ok(mean.sub(&RealBall::from(n).log(work)?, work)?.widened(excess))
}

impl RealBall {
    pub fn pi(work: &mut Work) -> Answer<Self> {
        static PI: Constant = Constant::new(find_pi, 200);
        PI.get(work)
    }

    pub fn log_2(work: &mut Work) -> Answer<Self> {
        static LOG_2: Constant = Constant::new(|work| RealBall::from(2).log_by_roots(work), 10);
        LOG_2.get(work)
    }

    pub fn euler_gamma(work: &mut Work) -> Answer<Self> {
        static EULER_GAMMA: Constant = Constant::new(find_euler_gamma, 4);
        EULER_GAMMA.get(work)
    }

    pub fn catalan(work: &mut Work) -> Answer<Self> {
        static CATALAN: Constant = Constant::new(find_catalan, 6);
        CATALAN.get(work)
    }
}
