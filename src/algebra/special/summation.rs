//! The sum of a hypergeometric series, with a proved bound on its tail.

use super::term::{Reach, Term};
use crate::enclosure::{ComplexBall, Magnitude};
use crate::{Answer, Failure, Number, Work};

/// What it costs to foresee one term, and at least to sum it.
const FORECAST_COST: u64 = 25;
const LEAST_TERM_COST: u64 = 120;

/// The series whose term of index 0 is 1, and whose next term is `z (a + k)… / (b + k)…` times that of index k, for
/// each upper parameter a and lower parameter b. A factorial below is the lower parameter 1.
#[derive(Clone, Copy)]
pub(super) struct Hypergeometric<'p, 's> {
    pub(super) upper: &'p [Term<'s>],
    pub(super) lower: &'p [Term<'s>],
    pub(super) z: Term<'s>,
}

/// The sum of `pFq(upper; lower; z)`, where it converges or ends.
pub(super) fn pfq<'s>(upper: &[Term<'s>], lower: &[Term<'s>], z: Term<'s>) -> Term<'s> {
    Hypergeometric { upper, lower: &[lower, &[z.sheet.number(1)]].concat(), z }.sum()
}

/// The sizes of the terms, as estimates.
pub(super) struct Forecast {
    upper: Vec<(f64, f64)>,
    lower: Vec<(f64, f64)>,
    z: Magnitude,
    pub(super) index: i64,
    pub(super) size: Magnitude,
    /// The largest size so far.
    pub(super) peak: Magnitude,
}

impl Forecast {
    pub(super) fn advance(&mut self, work: &mut Work) -> Answer<()> {
        if self.index % 64 == 0 {
            work.charge(64 * FORECAST_COST)?;
            work.require(self.index as u64 * LEAST_TERM_COST)?;
        }
        // A factor that seems to vanish may be only small, or a series.
        let norm = |(re, im): &(f64, f64)| ((re + self.index as f64) * (re + self.index as f64) + im * im).max(1e-6);
        let squared = self.upper.iter().map(norm).product::<f64>() / self.lower.iter().map(norm).product::<f64>();
        if !squared.is_normal() {
            return Err(Failure::too_large("a parameter of a hypergeometric series is too large"));
        }
        self.size *= self.z * Magnitude::from_f64(squared.sqrt());
        (self.peak, self.index) = (self.peak.max(self.size), self.index + 1);
        Ok(())
    }
}

/// The ranges of a series' arguments.
struct Ranges {
    upper: Vec<ComplexBall>,
    lower: Vec<ComplexBall>,
    z: Magnitude,
}

impl Ranges {
    /// A bound on the ratio of each term to the one before, from the index n on. Once Re b + n > 0, |a + k|/|b + k| is
    /// at most (|a + n| + k - n)/(Re b + k), which moves steadily towards 1, and 1/|b + k| is at most 1/|b + n|.
    /// After Johansson, *Computing hypergeometric functions rigorously* (2019), theorem 1.
    fn ratio_from(&self, n: i64, work: &mut Work) -> Answer<Magnitude> {
        let mut ratio = self.z;
        for (place, b) in self.lower.iter().enumerate() {
            let below = b.add_i64(n, work)?;
            if !below.re.is_positive() {
                return Ok(Magnitude::INFINITY);
            }
            ratio *= match self.upper.get(place) {
                Some(a) => (a.add_i64(n, work)?.magnitude() / below.re.least_magnitude()).max(Magnitude::ONE),
                None => Magnitude::ONE / below.least_magnitude(),
            };
        }
        Ok(ratio)
    }
}

/// A product of factors `(numerator + k denominator)` and a constant, that fits a word for every k in use.
struct WordPolynomial {
    constant: i64,
    factors: Vec<(i64, i64)>,
}

impl WordPolynomial {
    /// The factors for `parameters`, times `constant` and the denominators of `others`.
    fn new(parameters: &[(i64, i64)], others: &[(i64, i64)], constant: i64, count: i64) -> Option<Self> {
        let constant = others.iter().try_fold(constant, |product, other| product.checked_mul(other.1))?;
        parameters.iter().try_fold(constant.checked_abs()?, |most, &(numerator, denominator)| {
            most.checked_mul(numerator.checked_abs()?.checked_add(denominator.checked_mul(count)?)?)
        })?;
        Some(Self { constant, factors: parameters.to_vec() })
    }

    fn at(&self, k: i64) -> i64 {
        self.factors
            .iter()
            .fold(self.constant, |product, (numerator, denominator)| product * (numerator + k * denominator))
    }
}

/// The sum of `count` terms and the term after, where `next(k, term)` gives a term from the one before.
fn sum_balls(
    count: i64,
    mut next: impl FnMut(i64, &ComplexBall, &mut Work) -> Answer<ComplexBall>,
    work: &mut Work,
) -> Answer<[ComplexBall; 2]> {
    let (mut sum, mut term) = (ComplexBall::default(), ComplexBall::one());
    // A box grows by up to sqrt(2) each time that it is turned. So the error of a complex term is moved out of it, and
    // kept as a share of its size: the term is its midpoint times 1 + e, with |e| <= share.
    let (mut share, mut error) = (Magnitude::ZERO, Magnitude::ZERO);
    for k in 0..count {
        sum = sum.add(&term, work)?;
        if !share.is_zero() {
            error += share * term.magnitude();
        }
        term = next(k, &term, work)?;
        if !term.is_real() && term.accuracy() > 8 {
            let (radius, middle) = (term.re.radius().hypot(term.im.radius()), term.midpoint());
            let own = radius / middle.least_magnitude();
            (share, term) = (share + own + share * own, middle);
        }
    }
    Ok(if share.is_zero() { [sum, term] } else { [sum.widened(error), term.widened(share * term.magnitude())] })
}

impl<'s> Hypergeometric<'_, 's> {
    fn arguments(self) -> Vec<Term<'s>> {
        [self.upper, self.lower, &[self.z]].concat()
    }

    /// The index of the last term that is not 0, if an upper parameter ends the series.
    pub(super) fn last_index(self) -> Option<i64> {
        self.upper.iter().filter_map(|a| a.whole()).filter(|&a| a <= 0).max().map(|a| -a)
    }

    /// The index from which the terms lie beyond all that is known, if z is a series with no constant term.
    pub(super) fn index_beyond_order(self) -> Option<i64> {
        let Ok(Number::Series(z)) = self.z.value() else { return None };
        let is_plain = z.start() > 0 && !self.upper.iter().chain(self.lower).any(|parameter| parameter.is_series());
        is_plain.then(|| z.variable.terms as i64 / z.start() + 1)
    }

    pub(super) fn forecast(self, z: Magnitude) -> Forecast {
        let [upper, lower] = [self.upper, self.lower].map(|list| list.iter().map(|term| term.estimate()).collect());
        Forecast { upper, lower, z, index: 0, size: Magnitude::ONE, peak: Magnitude::ONE }
    }

    /// With more upper parameters than lower, it must end.
    pub(super) fn sum(self) -> Term<'s> {
        let sheet = self.z.sheet;
        match self.last_index().into_iter().chain(self.index_beyond_order()).min() {
            _ if self.z.is(0) => sheet.number(1),
            Some(last) => {
                let is_enclosed = self.arguments().iter().any(|argument| argument.is_enclosure());
                let [sum, last] = if is_enclosed { self.partial_sum(last) } else { self.exact_partial_sum(last) };
                sum + last
            }
            None if self.upper.len() > self.lower.len() => sheet.out_of_reach(),
            None => self.converged().unwrap_or_else(|failure| sheet.write(Err(failure))),
        }
    }

    fn converged(self) -> Answer<Term<'s>> {
        let (sheet, reach) = (self.z.sheet, Reach::of(&self.arguments())?);
        let ranges = |terms: &[Term]| terms.iter().map(|&term| reach.range(term)).collect::<Answer<Vec<_>>>();
        let ranges = Ranges { upper: ranges(self.upper)?, lower: ranges(self.lower)?, z: reach.most(self.z)? };
        if self.upper.len() == self.lower.len() && ranges.z >= Magnitude::ONE {
            return Err(Failure::needs_precision());
        }
        let cancels = !ranges.upper.iter().chain(&ranges.lower).all(|range| range.re.is_positive() && range.is_real())
            || !self.z.is_positive();
        let (mut forecast, bits) = (self.forecast(ranges.z), reach.bits());
        let factor = sheet.with_work(|work| {
            loop {
                forecast.advance(work)?;
                let allowed = if cancels { Magnitude::ONE } else { forecast.peak }.shifted(-bits);
                if forecast.size <= allowed {
                    let ratio = work.at_precision(64, |work| ranges.ratio_from(forecast.index, work))?;
                    let factor = ratio.geometric();
                    if factor.is_finite() && forecast.size * factor <= allowed.shifted(2) {
                        break Ok::<_, Failure>(factor);
                    }
                }
            }
        })?;
        Ok(sheet.with_more_bits(if cancels { forecast.peak.log2() } else { 0.0 }, || {
            let [sum, next] = self.partial_sum(forecast.index);
            sum + next * reach.remainder(factor)
        }))
    }

    /// The sum of the terms before the index `count`, and the term of that index.
    pub(super) fn partial_sum(self, count: i64) -> [Term<'s>; 2] {
        let sheet = self.z.sheet;
        if !self.arguments().iter().any(|argument| argument.is_series()) {
            let sums = self.enclosed_partial_sum(count);
            return [0, 1].map(|place| sheet.write(sums.clone().map(|sums| sums[place].clone().into())));
        }
        // Room for the growth of boxes that are turned.
        let turning = if self.arguments().iter().all(|argument| argument.is_real()) { 0 } else { count / 2 };
        let mut next = self.z;
        let sum = sheet.with_more_bits(turning as f64, || {
            let sums = Self { z: self.z.enclosed(), ..self }.exact_partial_sum(count);
            next = sums[1];
            sums[0]
        });
        [sum, next]
    }

    fn exact_partial_sum(self, count: i64) -> [Term<'s>; 2] {
        let sheet = self.z.sheet;
        let product = |list: &[Term<'s>], k: i64| list.iter().fold(sheet.number(1), |product, &x| product * (x + k));
        sheet.repeat(0..count, [sheet.number(0), sheet.number(1)], |k, &[sum, term]| {
            [sum + term, term * (self.z * product(self.upper, k)) / product(self.lower, k)]
        })
    }

    /// The ratio of terms as a quotient of words, and whether that takes in z.
    fn word_ratio(self, count: i64) -> Option<(WordPolynomial, WordPolynomial, bool)> {
        let fractions = |terms: &[Term]| terms.iter().map(|term| term.word_fraction()).collect::<Option<Vec<_>>>();
        let (upper, lower) = (fractions(self.upper)?, fractions(self.lower)?);
        let with = |(numerator, denominator), has_z| {
            let above = WordPolynomial::new(&upper, &lower, numerator, count)?;
            Some((above, WordPolynomial::new(&lower, &upper, denominator, count)?, has_z))
        };
        self.z.word_fraction().and_then(|z| with(z, true)).or_else(|| with((1, 1), false))
    }

    fn enclosed_partial_sum(self, count: i64) -> Answer<[ComplexBall; 2]> {
        let (sheet, z) = (self.z.sheet, self.z.read(Number::enclose)?);
        sheet.with_work(|work| work.require((count as u64).saturating_mul(LEAST_TERM_COST)))?;
        if let Some((above, below, has_z)) = self.word_ratio(count).filter(|_| sheet.with_work(|work| !work.plain)) {
            let next = |k, term: &ComplexBall, work: &mut Work| {
                if below.at(k) == 0 {
                    return Err(Failure::too_large("a hypergeometric series has a pole"));
                }
                let scaled = term.mul_i64(above.at(k), work)?.div_i64(below.at(k), work)?;
                if has_z { Ok(scaled) } else { scaled.mul(&z, work) }
            };
            return sheet.with_work(|work| sum_balls(count, next, work));
        }
        let balls = |terms: &[Term]| terms.iter().map(|term| term.read(Number::enclose)).collect::<Answer<Vec<_>>>();
        let (upper, lower) = (balls(self.upper)?, balls(self.lower)?);
        let next = |k, term: &ComplexBall, work: &mut Work| {
            let mut times = |first: ComplexBall, list: &[ComplexBall]| {
                list.iter().try_fold(first, |product, x| product.mul(&x.add_i64(k, work)?, work))
            };
            let (above, below) = (times(z.clone(), &upper)?, times(ComplexBall::one(), &lower)?);
            term.mul(&above.div(&below, work)?, work)
        };
        sheet.with_work(|work| sum_balls(count, next, work))
    }
}
