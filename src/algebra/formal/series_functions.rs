//! Elementary functions of series, from the differential equations that they satisfy.

use super::convolution::{STEP_COST, Sequence};
use super::{Axis, Expansion, Series};
use crate::memory::Room;
use crate::rational::over_common_denominator;
use crate::{Answer, Failure, Marks, Number, Order, Rational, Work, kernel};
use num_bigint::BigInt;

/// A series of up to so many terms is raised to a higher power than this by a recurrence, and not by squaring.
const FEW_TERMS: usize = 6;

fn no_series(what: &str) -> Failure {
    Failure::undecided(format!("{what} has no power series there"))
}

fn word(n: usize) -> Number {
    Number::from(n as i64)
}

/// The coefficients of `t f'(t)`, from those of f.
fn times_power(coefficients: &[Number], work: &mut Work) -> Answer<Sequence> {
    work.charge(STEP_COST * coefficients.len() as u64)?;
    let scaled = coefficients.iter().enumerate().map(|(power, coefficient)| coefficient.mul(&word(power), work));
    Sequence::given(&scaled.collect::<Answer<Vec<_>>>()?, work)
}

impl Series {
    /// The coefficients from the constant one on, as far as they are known and kept.
    fn taylor(&self, what: &str, work: &mut Work) -> Answer<Vec<Number>> {
        if self.valuation_below(0, work)?.is_some() {
            return Err(no_series(what));
        }
        let known = self.order().clamp(1, self.variable.terms as i64);
        work.charge(10 * known as u64)?;
        (0..known).map(|power| self.coefficient(power).cloned()).collect()
    }

    fn of_taylor(&self, coefficients: Vec<Number>) -> Answer<Self> {
        let order = coefficients.len() as i64;
        Self::new(self.variable, 0, coefficients, order)
    }

    /// Whether the variable is positive, so that its fractional powers are plain.
    fn variable_is_positive(&self) -> bool {
        matches!(self.variable.expansion, Expansion::Parameter { at_infinity: true, .. } | Expansion::PositiveStep)
    }

    /// Real known coefficients do not make a series real: a later one may be the first that is not.
    pub fn is_real(&self, work: &mut Work) -> Answer<bool> {
        if self.axis() == Some(Axis::Real) {
            return Ok(true);
        }
        for coefficient in self.coefficients() {
            if !coefficient.is_real(work)? {
                return Ok(false);
            }
        }
        Err(Failure::undecided("a series is real as far as it is known, which does not show that it is real"))
    }

    /// The axis of a function of this series that takes real numbers to real ones.
    fn axis_if_real(&self) -> Option<Axis> {
        self.axis().filter(|axis| *axis == Axis::Real)
    }

    /// The first coefficient that is not zero, and within it the same for each inner variable.
    fn innermost_leading(&self, work: &mut Work) -> Answer<Option<Number>> {
        match self.coefficient(self.valuation(work)?)? {
            Number::Series(inner) => inner.innermost_leading(work),
            leading => leading.constant_value(work),
        }
    }

    /// Refuses a series that starts on the negative real axis and may leave it: a principal value jumps there.
    fn check_branch_cut(&self, what: &str, work: &mut Work) -> Answer<()> {
        let Some(leading) = self.innermost_leading(work)? else { return Ok(()) };
        let is_clear = matches!(&leading, Number::Ball(ball) if ball.re.sign().is_some_and(|sign| sign.is_gt()));
        let on_cut = !is_clear && leading.is_real(work)? && leading.compare(&Number::ZERO, work)? == Order::Less;
        if on_cut && self.axis() != Some(Axis::Real) { Err(no_series(what)) } else { Ok(()) }
    }

    /// Notes that a choice was made by the leading term, which need not be the choice at any given point.
    pub fn mark_choice(&self, valuation: i64, work: &mut Work) -> Answer<()> {
        let is_parameter = matches!(self.variable.expansion, Expansion::Parameter { .. });
        work.marks |= Marks::GENERIC;
        if is_parameter || !self.coefficient(valuation)?.is_constant() {
            work.marks |= Marks::TESTED;
        }
        Ok(())
    }

    /// The sign that a real series keeps near the point of expansion.
    pub fn sign(&self, work: &mut Work) -> Answer<Order> {
        let valuation = self.valuation(work)?;
        if valuation % 2 != 0 && !self.variable_is_positive() {
            return Err(Failure::undecided("a sign changes at the point of expansion"));
        }
        self.mark_choice(valuation, work)?;
        self.coefficient(valuation)?.compare(&Number::ZERO, work)
    }

    pub fn exp(&self, work: &mut Work) -> Answer<Self> {
        let given = self.taylor("an exponential", work)?;
        let slope = times_power(&given, work)?;
        let mut found = slope.partner(&[given[0].exp(work)?], work)?;
        for n in 1..given.len() {
            found.push(slope.convolve(&found, n, None, work)?.div(&word(n), work)?, work)?;
        }
        Ok(self.of_taylor(found.into_terms())?.along(self.axis_if_real()))
    }

    pub fn sin_cos(&self, work: &mut Work) -> Answer<(Self, Self)> {
        let given = self.taylor("a sine or cosine", work)?;
        let slope = times_power(&given, work)?;
        let mut sine = slope.partner(&[given[0].sin(work)?], work)?;
        let mut cosine = slope.partner(&[given[0].cos(work)?], work)?;
        for n in 1..given.len() {
            let next_sine = slope.convolve(&cosine, n, None, work)?.div(&word(n), work)?;
            cosine.push(slope.convolve(&sine, n, None, work)?.div(&word(n), work)?.neg(work)?, work)?;
            sine.push(next_sine, work)?;
        }
        let (sine, cosine) = (sine.into_terms(), cosine.into_terms());
        Ok((self.of_taylor(sine)?.along(self.axis()), self.of_taylor(cosine)?.along(self.axis().map(|_| Axis::Real))))
    }

    /// `constant` plus the integral of `given' / divisor`, for a divisor with a constant term.
    fn integral_of_slope(&self, constant: Number, given: &[Number], divisor: &Self, work: &mut Work) -> Answer<Self> {
        let slope = (1..given.len()).map(|n| given[n].mul(&word(n), work)).collect::<Answer<_>>()?;
        let integrand = self.of_taylor(slope)?.div(divisor, work)?;
        let mut found = vec![constant];
        for power in 0..integrand.order() {
            found.push(integrand.coefficient(power)?.div(&(power + 1).into(), work)?);
        }
        self.of_taylor(found)
    }

    pub fn log(&self, work: &mut Work) -> Answer<Self> {
        if self.valuation(work)? != 0 {
            return Err(no_series("a logarithm"));
        }
        let given = self.taylor("a logarithm", work)?;
        self.check_branch_cut("a logarithm", work)?;
        let constant = given[0].log(work)?;
        let axis = Axis::of_sum(self.axis_if_real(), self.axis_of_partner(&constant, work)?);
        Ok(self.integral_of_slope(constant, &given, self, work)?.along(axis))
    }

    pub fn atan(&self, work: &mut Work) -> Answer<Self> {
        let given = self.taylor("an arctangent", work)?;
        let square = self.mul(self, work)?;
        let divisor = square.add(&square.constant_beside(&Number::ONE, work)?, work)?;
        // Its cuts are where `1 + z^2` is real and not positive.
        if divisor.valuation(work)? != 0 {
            return Err(no_series("an arctangent"));
        }
        divisor.check_branch_cut("an arctangent", work)?;
        Ok(self.integral_of_slope(given[0].atan(work)?, &given, &divisor, work)?.along(self.axis_if_real()))
    }

    /// A whole power of a short series of rationals, by Miller's recurrence on the numerators over one denominator.
    /// `None` where squaring is better. That includes a power far above the terms kept, whose numerators would be long.
    pub(crate) fn power_of_few_terms(&self, exponent: i64, work: &mut Work) -> Answer<Option<Self>> {
        let (given, known) = self.known_from(self.start());
        let is_worthwhile = (2..=FEW_TERMS).contains(&given.len())
            && (FEW_TERMS as i64..=4 * known as i64).contains(&exponent)
            && given.iter().all(|term| term.as_rational().is_some());
        let Some(start) =
            self.start().checked_mul(exponent).filter(|start| is_worthwhile && start.unsigned_abs() < 1 << 60)
        else {
            return Ok(None);
        };
        let mut room = Room::POLYNOMIAL;
        let (given, denominator) =
            over_common_denominator(given.iter().filter_map(Number::as_rational), &mut room, work)?;
        let denominator = kernel::pow(&denominator, exponent as u64, work)?;
        let mut found = vec![kernel::pow(&given[0], exponent as u64, work)?];
        for n in 1..known.min((given.len() - 1) * exponent as usize + 1) {
            work.charge(STEP_COST * given.len() as u64)?;
            let mut sum = BigInt::ZERO;
            for k in 1..given.len().min(n + 1) {
                sum += kernel::mul(&(&given[k] * (k as i64 * (exponent + 1) - n as i64)), &found[n - k], work)?;
            }
            room.take(sum.bits() + denominator.bits())?;
            found.push(kernel::div_floor(&sum, &(&given[0] * n), work)?);
        }
        let terms = found.into_iter().map(|above| Rational::ratio(above, denominator.clone(), work).map(Number::from));
        let power = Self::new(self.variable, start, terms.collect::<Answer<_>>()?, start + known as i64)?;
        Ok(Some(power.along(self.axis_if_real())))
    }

    /// The principal `index`-th root, by J. C. P. Miller's recurrence.
    pub fn root(&self, index: i64, work: &mut Work) -> Answer<Self> {
        let valuation = self.valuation(work)?;
        // The root of t^2 is t only if t is positive, where that of t^4 is t^2 in any case.
        if valuation % index != 0 || (valuation / index % 2 != 0 && !self.variable_is_positive()) {
            return Err(no_series("a root"));
        }
        let (given, known) = self.known_from(valuation);
        self.check_branch_cut("a root", work)?;
        let sequence = Sequence::given(given, work)?;
        let mut found = sequence.partner(&[given[0].principal_root(index as u64, work)?], work)?;
        for n in 1..known {
            // An index is below 2^32 and a series has far fewer terms than that, so this fits.
            let weight = |k: usize| k as i64 * (index + 1) - n as i64 * index;
            let divisor = given[0].mul(&word(n), work)?.mul(&index.into(), work)?;
            found.push(sequence.convolve(&found, n, Some(&weight), work)?.div(&divisor, work)?, work)?;
        }
        let found = found.into_terms();
        // It is the root of the leading term times a real series.
        let axis = self.axis_of_partner(&found[0], work)?;
        Ok(Self::new(self.variable, valuation / index, found, valuation / index + known as i64)?.along(axis))
    }
}
