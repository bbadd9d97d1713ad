//! The sum from some index on of terms whose ratio is `P(k)/Q(k)`, as a multiple of the first, with a bound on the
//! rest.

use algebra::enclosure::{ComplexBall, Magnitude, RealBall};
use algebra::formal::Polynomial;
use algebra::{Answer, Failure, Work};

const HIGHEST_DEGREE: u32 = 4096;
const STEP_COST: u64 = 100;

/// A polynomial in the index, from the constant term up. The last coefficient is not zero.
pub(super) struct Enclosed(Vec<ComplexBall>);

impl Enclosed {
    pub(super) fn new(polynomial: &Polynomial, work: &mut Work) -> Answer<Self> {
        let polynomial = polynomial.trimmed(work)?;
        let degree = polynomial.degrees().exponent(0);
        if degree > HIGHEST_DEGREE {
            return Err(Failure::undecided("the ratio of the terms of an infinite sum has too high a degree"));
        }
        work.charge(50 * u64::from(degree))?;
        let mut coefficients = vec![ComplexBall::default(); degree as usize + 1];
        for (power, coefficient) in polynomial.terms() {
            coefficients[power.exponent(0) as usize] = coefficient.enclose(work)?;
        }
        Ok(Self(coefficients))
    }

    pub(super) fn degree(&self) -> usize {
        self.0.len() - 1
    }

    pub(super) fn leading(&self) -> &ComplexBall {
        &self.0[self.degree()]
    }

    pub(super) fn scaled(&self, factor: &ComplexBall, work: &mut Work) -> Answer<Self> {
        self.0.iter().map(|coefficient| coefficient.mul(factor, work)).collect::<Answer<_>>().map(Self)
    }

    fn at(&self, k: i64, work: &mut Work) -> Answer<ComplexBall> {
        let mut lower = self.0.iter().rev().skip(1);
        lower.try_fold(self.leading().clone(), |value, coefficient| value.mul_i64(k, work)?.add(coefficient, work))
    }

    /// A bound, for all `k >= from >= 1`, on the size of the lower terms over `k^degree`.
    fn lower_terms(&self, from: i64) -> Magnitude {
        let from = Magnitude::from_u64_down(from as u64);
        self.0[..self.degree()].iter().fold(Magnitude::ZERO, |sum, coefficient| (sum + coefficient.magnitude()) / from)
    }

    /// A bound from below, for all `k >= from >= 1`, on its size over `k^degree`.
    fn least_size(&self, from: i64) -> Magnitude {
        self.leading().least_magnitude().sub_down(self.lower_terms(from))
    }

    /// An index beyond which it has no root, if there is one that a word can hold.
    pub(super) fn clear_of_roots(&self) -> Option<i64> {
        let mut indices = std::iter::successors(Some(1i64), |index| index.checked_add(index / 2 + 1));
        indices.find(|&from| self.degree() == 0 || !self.least_size(from).is_zero())
    }

    /// Whether its real part or its imaginary part keeps one sign at every positive index.
    pub(super) fn is_one_signed(&self) -> bool {
        let keeps_sign = |part: fn(&ComplexBall) -> RealBall| {
            let parts: Vec<RealBall> = self.0.iter().map(part).filter(|part| !part.is_exactly_zero()).collect();
            !parts.is_empty() && (parts.iter().all(RealBall::is_positive) || parts.iter().all(RealBall::is_negative))
        };
        keeps_sign(|coefficient| coefficient.re.clone()) || keeps_sign(|coefficient| coefficient.im.clone())
    }

    /// Its coefficients in the falling factorials of `k + shift`.
    fn falling(&self, shift: i64, work: &mut Work) -> Answer<Vec<ComplexBall>> {
        let mut coefficients = self.0.clone();
        for done in 0..self.degree() {
            for at in (done..self.degree()).rev() {
                coefficients[at] =
                    coefficients[at].add(&coefficients[at + 1].mul_i64(done as i64 - shift, work)?, work)?;
            }
        }
        Ok(coefficients)
    }
}

/// From the coefficients in the falling factorials of x to those in the falling factorials of x + 1.
fn shift_falling(coefficients: &mut [ComplexBall], work: &mut Work) -> Answer<()> {
    for at in (1..coefficients.len()).rev() {
        coefficients[at - 1] = coefficients[at - 1].sub(&coefficients[at].mul_i64(at as i64, work)?, work)?;
    }
    Ok(())
}

pub(super) struct Ratio {
    pub(super) above: Enclosed,
    pub(super) below: Enclosed,
}

/// The terms over a range, as multiples of the first: their sum, and the term that follows them.
struct Run {
    sum: ComplexBall,
    next: ComplexBall,
}

impl Run {
    fn then(&self, later: &Self, work: &mut Work) -> Answer<Self> {
        Ok(Self {
            sum: self.next.mul(&later.sum, work)?.add(&self.sum, work)?,
            next: self.next.mul(&later.next, work)?,
        })
    }
}

impl Ratio {
    /// Splits the range in halves, since each product of complex boxes in a row widens them.
    fn run(&self, from: i64, to: i64, work: &mut Work) -> Answer<Run> {
        work.charge(STEP_COST)?;
        Ok(match to - from {
            0 => Run { sum: ComplexBall::default(), next: ComplexBall::one() },
            1 => Run {
                sum: ComplexBall::one(),
                next: self.above.at(from, work)?.div(&self.below.at(from, work)?, work)?,
            },
            _ => self.run(from, from.midpoint(to), work)?.then(&self.run(from.midpoint(to), to, work)?, work)?,
        })
    }

    fn with_error(&self, sum: &ComplexBall, error: Magnitude) -> ComplexBall {
        let is_real = self.above.0.iter().chain(&self.below.0).all(ComplexBall::is_real);
        if is_real { sum.widened_real(error) } else { sum.widened(error) }
    }

    /// For a ratio whose limit is below 1 in size. A geometric series bounds the rest.
    pub(super) fn fast_sum(&self, from: i64, work: &mut Work) -> Answer<ComplexBall> {
        if self.above.degree() == self.below.degree() {
            // It takes about so many terms, unless they also fall as a high power.
            let limit = self.above.leading().least_magnitude().div_down(self.below.leading().magnitude());
            let count = limit.geometric().to_f64() * work.precision as f64 / 8.0;
            work.require((count as u64).saturating_mul(4 * STEP_COST))?;
        }
        let (mut run, mut at, mut largest) = (self.run(from, from, work)?, from, Magnitude::ONE);
        loop {
            let end = at + 8 + (at - from) / 8;
            (run, at) = (run.then(&self.run(at, end, work)?, work)?, end);
            let fall = Magnitude::from_u64_down(at as u64).pow_down((self.below.degree() - self.above.degree()) as u64);
            let most = (self.above.leading().magnitude() + self.above.lower_terms(at))
                / self.below.least_size(at).mul_down(fall);
            let rest = run.next.magnitude() * most.geometric();
            largest = largest.max(run.next.magnitude());
            if rest <= largest.shifted(-(work.precision as i64)) {
                return Ok(self.with_error(&run.sum, rest));
            }
        }
    }

    /// For a sum that converges although the ratio tends to some z of size 1. `is_one` says whether z is exactly 1.
    pub(super) fn slow_sum(&self, from: i64, is_one: bool, work: &mut Work) -> Answer<ComplexBall> {
        let limit = self.above.leading().div(self.below.leading(), work)?;
        let gap = if is_one { 1.0 } else { limit.add_i64(-1, work)?.least_magnitude().to_f64().min(1.0) };
        let roots = [&self.above, &self.below].map(|part| part.clear_of_roots().unwrap_or(i64::MAX)).into_iter().max();
        let far =
            (work.precision as f64 * (1.0 + self.below.degree() as f64 / 8.0) + 2.0 * roots.unwrap_or(0) as f64) / gap;
        let far = from.max(far.min(1e15) as i64);
        work.require(far.abs_diff(from).saturating_mul(4 * STEP_COST))?;
        let head = self.run(from, far, work)?;
        let tail = work.at_precision(work.precision + 64, |work| self.antidifference(far, &limit, is_one, work))?;
        head.next.mul(&tail, work)?.add(&head.sum, work)
    }

    /// Finds an R for which `Q(k) R(k) - P(k) R(k + 1) = Q(k) - E(k)` with a tiny E. Then the sum from n on of the
    /// terms t is `R(n) t(n)` plus that of `t E/Q`. R is a series in `f_j(k) = Gamma(k)/Gamma(k + j)`, for which
    /// `f_j(k + 1) = f_j - j f_(j+1)`, and `falling(k + j - 1, i) f_j = f_(j-i)`.
    fn antidifference(&self, n: i64, limit: &ComplexBall, is_one: bool, work: &mut Work) -> Answer<ComplexBall> {
        let (degree, first) = (self.below.degree(), -i64::from(is_one));
        let differences = |factor: &ComplexBall, work: &mut Work| {
            let pairs = self.below.0.iter().zip(&self.above.0).take(degree + usize::from(!is_one));
            pairs.map(|(q, p)| q.mul(factor, work)?.sub(p, work)).collect::<Answer<_>>().map(Enclosed)
        };
        // For k >= n the ratio is at most 1 + drift/k in size.
        let lower = differences(limit, work)?.0.into_iter().take(degree).chain([ComplexBall::one()]).collect();
        let drift = Enclosed(lower).lower_terms(n) * Magnitude::from(n as u64) / self.below.least_size(n);
        let least_below = self.below.least_size(n).mul_down(Magnitude::from_u64_down(n as u64).pow_down(degree as u64));
        let mut gap = differences(&ComplexBall::one(), work)?.falling(first - 1, work)?;
        let mut above = self.above.falling(first, work)?;
        // The coefficients of E, from that of the lowest f that is left.
        let mut error: Vec<ComplexBall> = self.below.falling(-1, work)?.into_iter().rev().collect();
        let (mut sum, mut basis) = (ComplexBall::default(), RealBall::from(if is_one { n - 1 } else { 1 }));
        for j in first.. {
            let mut image: Vec<ComplexBall> = gap.iter().rev().cloned().chain([ComplexBall::default()]).collect();
            for (place, coefficient) in image.iter_mut().rev().zip(&above) {
                *place = place.add(&coefficient.mul_i64(j, work)?, work)?;
            }
            error.resize(image.len(), ComplexBall::default());
            let weight = error.remove(0).div(&image[0], work)?;
            for (left, coefficient) in error.iter_mut().zip(&image[1..]) {
                *left = left.sub(&weight.mul(coefficient, work)?, work)?;
            }
            sum = sum.add(&weight.scale(&basis, work)?, work)?;
            basis = basis.div_i64(n + j, work)?;
            // The last coefficient of E goes with f_(j+1), whose value at n is now `basis`.
            let (mut rest, mut size) = (Magnitude::ZERO, basis.magnitude());
            for (m, left) in (i64::MIN..=j + 1).rev().zip(error.iter().rev()) {
                // Gauss's sum of the terms with the ratio (k + drift)/(k + m).
                let room = Magnitude::from_u64_down((m - 1).max(0) as u64).sub_down(drift);
                size *= Magnitude::from((n + m - 1).unsigned_abs());
                rest += left.magnitude() * size / room.mul_down(least_below);
            }
            work.charge(100 * degree as u64)?;
            if rest <= Magnitude::power_of_two(64 - work.precision as i64) || j > n && rest.is_finite() {
                return Ok(self.with_error(&sum, rest));
            }
            shift_falling(&mut gap, work)?;
            shift_falling(&mut above, work)?;
        }
        Err(Failure::needs_precision())
    }
}
