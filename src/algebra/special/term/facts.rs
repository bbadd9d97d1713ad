//! What can be told of a term. `false` and `None` mean "not certainly", which is also the answer for one that has
//! failed. Of a series, sizes and signs are those of its centre: its value where every variable is 0.

use super::Term;
use crate::enclosure::{ComplexBall, Magnitude};
use crate::{Answer, Failure, Number, Work};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use std::cmp::Ordering;

const ESTIMATE_PRECISION: u64 = 64;

pub(super) fn centre<'n>(number: &'n Number, work: &mut Work) -> Answer<&'n Number> {
    let Number::Series(series) = number else { return Ok(number) };
    if series.valuation_below(0, work)?.is_some() {
        return Err(Failure::undecided("a special function has no power series at infinity"));
    }
    centre(series.coefficient(0)?, work)
}

fn is_real(number: &Number, work: &mut Work) -> bool {
    match number {
        Number::Series(series) => series.coefficients().iter().all(|coefficient| is_real(coefficient, work)),
        Number::Ball(ball) => ball.is_real(),
        _ => number.is_constant() && number.is_real(work).unwrap_or(false),
    }
}

fn accuracy(number: &Number) -> i64 {
    match number {
        Number::Series(series) => series.coefficient(0).map_or(0, accuracy),
        Number::Ball(ball) if !ball.is_exact() => ball.accuracy(),
        _ => i64::MAX / 2,
    }
}

impl Term<'_> {
    fn fact<T>(self, reader: impl FnOnce(&Number, &mut Work) -> Option<T>) -> Option<T> {
        self.read(|number, work| Ok(reader(number, work))).ok().flatten()
    }

    pub fn centre(self) -> Self {
        self.map(|number, work| centre(number, work).cloned())
    }

    pub fn is_series(self) -> bool {
        self.fact(|number, _| Some(matches!(number, Number::Series(_)))) == Some(true)
    }

    pub fn is_enclosure(self) -> bool {
        self.fact(|number, _| Some(matches!(number, Number::Ball(_)))) == Some(true)
    }

    /// Whether it is a series whose centre is exactly 0.
    pub fn vanishes_at_centre(self) -> bool {
        self.is_series() && self.centre().is(0)
    }

    fn integer(self) -> Option<BigInt> {
        self.fact(|number, work| match number {
            Number::Ball(ball) => ball.to_i64().map(BigInt::from),
            _ if number.is_algebraic() => number.to_integer(work).ok()?,
            _ => None,
        })
    }

    /// The whole number that it is exactly, if that is far from the limits of a word.
    pub fn whole(self) -> Option<i64> {
        let word = match self.word_fraction() {
            Some((numerator, denominator)) => (denominator == 1).then_some(numerator),
            None => self.integer()?.to_i64(),
        };
        word.filter(|word| word.unsigned_abs() < 1 << 60)
    }

    pub fn is(self, whole: i64) -> bool {
        self.whole() == Some(whole)
    }

    pub fn is_whole(self) -> bool {
        self.integer().is_some()
    }

    /// Whether it is one of 0, -1, -2, …
    pub fn is_nonpositive_whole(self) -> bool {
        self.integer().is_some_and(|integer| !integer.is_positive())
    }

    /// Whether its centre is an enclosure that holds a whole number, and perhaps others.
    pub fn may_be_whole(self) -> bool {
        let holds = |number: &Number, work: &mut Work| match centre(number, work)? {
            Number::Ball(ball) => Ok(!ball.is_exact() && ball.contains_integer(work)?),
            _ => Ok(false),
        };
        self.read(holds).unwrap_or(true)
    }

    pub fn word_fraction(self) -> Option<(i64, i64)> {
        self.fact(|number, _| number.as_rational()?.as_word_fraction())
    }

    /// Whether it is real, or a series whose known coefficients are.
    pub fn is_real(self) -> bool {
        self.fact(|number, work| Some(is_real(number, work))) == Some(true)
    }

    /// Whether it is real, and stays so as any variables move: then it runs along a cut on the axis, and not across.
    pub fn stays_real(self) -> bool {
        self.is_real() && self.fact(|number, work| number.is_real(work).ok()) == Some(true)
    }

    pub fn is_positive(self) -> bool {
        self.is_real() && self.has_positive_re()
    }

    pub fn re_sign(self) -> Option<Ordering> {
        self.fact(|number, work| match centre(number, work).ok()? {
            Number::Rational(rational) => Some(rational.sign()),
            Number::Ball(ball) => ball.re.sign(),
            exact => exact.re(work).ok()?.sign(work).ok(),
        })
    }

    pub fn im_sign(self) -> Option<Ordering> {
        self.fact(|number, work| match centre(number, work).ok()? {
            Number::Rational(_) => Some(Ordering::Equal),
            Number::Ball(ball) => ball.im.sign(),
            exact => exact.im(work).ok()?.sign(work).ok(),
        })
    }

    pub fn has_positive_re(self) -> bool {
        self.re_sign() == Some(Ordering::Greater)
    }

    pub fn has_negative_re(self) -> bool {
        self.re_sign() == Some(Ordering::Less)
    }

    pub fn has_nonpositive_re(self) -> bool {
        self.re_sign().is_some_and(Ordering::is_le)
    }

    /// A rough enclosure of its centre.
    pub fn rough(self) -> Answer<ComplexBall> {
        self.read(|number, work| work.at_precision(ESTIMATE_PRECISION, |work| centre(number, work)?.enclose(work)))
    }

    /// Its real and imaginary parts, for choosing a method. No bound may rest on them.
    pub fn estimate(self) -> (f64, f64) {
        if let Some((numerator, denominator)) = self.word_fraction() {
            return (numerator as f64 / denominator as f64, 0.0);
        }
        self.rough().map_or((0.0, 0.0), |ball| (ball.re.to_f64(), ball.im.to_f64()))
    }

    /// At least its absolute value.
    pub fn most(self) -> Magnitude {
        self.rough().map_or(Magnitude::INFINITY, |ball| ball.magnitude())
    }

    /// At most its absolute value.
    pub fn least(self) -> Magnitude {
        self.rough().map_or(Magnitude::ZERO, |ball| ball.least_magnitude())
    }

    /// About its absolute value, for choosing a method.
    pub fn size(self) -> f64 {
        self.rough().map_or(0.0, |ball| ball.magnitude().to_f64())
    }

    /// How many of its leading bits are known.
    pub fn accuracy(self) -> i64 {
        self.fact(|number, _| Some(accuracy(number))).unwrap_or(0)
    }

    pub fn is_exact(self) -> bool {
        self.accuracy() == i64::MAX / 2
    }
}
