//! The elementary functions of complex balls, on their principal branches. A box across a cut needs more precision.

use super::{ComplexBall, Magnitude, RealBall};
use crate::{Answer, Failure, Marks, Work};

impl ComplexBall {
    /// `exp(2 pi i numerator / denominator)`.
    pub fn root_of_unity(numerator: u64, denominator: u64, work: &mut Work) -> Answer<Self> {
        let half_turns = RealBall::point(numerator.into(), 1).div(&RealBall::point(denominator.into(), 0), work)?;
        Self::from(half_turns).exp_pi_i(work)
    }

    pub fn exp(&self, work: &mut Work) -> Answer<Self> {
        if self.is_real() {
            return Ok(self.with_real(self.re.exp(work)?));
        }
        let (size, (sine, cosine)) = (self.re.exp(work)?, self.im.sin_cos(work)?);
        self.with(cosine, sine).scale(&size, work)
    }

    /// `exp(pi i self)`.
    pub fn exp_pi_i(&self, work: &mut Work) -> Answer<Self> {
        let (sine, cosine) = self.re.sin_cos_pi(work)?;
        if self.is_real() {
            return Ok(self.with(cosine, sine));
        }
        self.with(cosine, sine).scale(&self.im.mul(&RealBall::pi(work)?, work)?.neg().exp(work)?, work)
    }

    /// `exp(self) - 1`, which loses nothing near zero.
    pub fn exp_m1(&self, work: &mut Work) -> Answer<Self> {
        match self.log_size() {
            _ if self.is_real() => Ok(self.with_real(self.re.exp_m1(work)?)),
            ..-4 => Ok(self.shifted(-1).sinh(work)?.mul(&self.shifted(-1).exp(work)?, work)?.shifted(1)),
            _ => self.exp(work)?.add_i64(-1, work),
        }
    }

    pub fn argument(&self, work: &mut Work) -> Answer<RealBall> {
        self.im.atan2(&self.re, work)
    }

    pub fn log(&self, work: &mut Work) -> Answer<Self> {
        let angle = self.argument(work)?;
        let size = if self.is_real() { self.re.abs().log(work)? } else { self.norm(work)?.log(work)?.shifted(-1) };
        Ok(self.with(size, angle))
    }

    /// `log(1 + self)`, which loses nothing near zero.
    pub fn log_1p(&self, work: &mut Work) -> Answer<Self> {
        let sum = self.add_i64(1, work)?;
        match self.log_size() {
            -2.. => sum.log(work),
            _ if self.is_real() => Ok(self.with_real(self.re.log_1p(work)?)),
            _ => {
                let size = self.norm(work)?.add(&self.re.shifted(1), work)?.log_1p(work)?.shifted(-1);
                Ok(self.with(size, sum.argument(work)?))
            }
        }
    }

    pub fn sqrt(&self, work: &mut Work) -> Answer<Self> {
        self.root(2, work)
    }

    /// The principal `index`-th root.
    pub fn root(&self, index: u64, work: &mut Work) -> Answer<Self> {
        if self.is_real() && self.re.is_nonnegative() {
            return Ok(self.with_real(self.re.root(index, work)?));
        }
        if !self.excludes_zero() {
            if !self.is_real() {
                work.marks |= Marks::NOT_ANALYTIC;
            }
            // The roots of a box around zero lie within a root of its size, in a direction that is not known.
            let size = RealBall::of_magnitude(self.magnitude()).root(index, work)?;
            return Ok(self.with_real(0.into()).widened(size.magnitude()));
        }
        if index != 2 {
            return self.log(work)?.div_real(&RealBall::point(index.into(), 0), work)?.exp(work);
        }
        if self.is_real() {
            return Ok(self.with(0.into(), self.re.neg().sqrt(work)?));
        }
        if !self.re.is_positive() && !self.im.excludes_zero() {
            return Err(Failure::needs_precision());
        }
        // The larger part of the root comes from a sum in which nothing cancels.
        let is_left = self.re.middle.sign().is_lt();
        let reach = if is_left { &self.re.neg() } else { &self.re };
        let larger = self.abs(work)?.add(reach, work)?.shifted(-1).sqrt(work)?;
        let smaller = self.im.div(&larger, work)?.shifted(-1);
        Ok(match (is_left, self.im.is_negative()) {
            (false, _) => self.with(larger, smaller),
            (true, false) => self.with(smaller, larger),
            (true, true) => self.with(smaller.neg(), larger.neg()),
        })
    }

    /// The principal power. A base that holds zero needs an exponent with a positive real part, or a natural one.
    pub fn power(&self, exponent: &Self, work: &mut Work) -> Answer<Self> {
        let power = match exponent.to_i64() {
            Some(whole) => self.pow_i64(whole, work)?,
            None if self.excludes_zero() => self.log(work)?.mul(exponent, work)?.exp(work)?,
            None if self.is_real() && exponent.is_real() && self.re.is_nonnegative() => {
                self.re.power(&exponent.re, work)?.into()
            }
            None => {
                if !self.is_real() {
                    work.marks |= Marks::NOT_ANALYTIC;
                }
                let size = self.abs(work)?.power(&exponent.re, work)?.magnitude();
                Self::default().widened(size * (exponent.im.magnitude() * Magnitude::from(4)).exp())
            }
        };
        Ok(Self { extrapolated: self.extrapolated || exponent.extrapolated, ..power })
    }

    /// The sine and the cosine, from those of the real part and the imaginary part itself.
    fn sin_cos_from(&self, (sin, cos): (RealBall, RealBall), im: &RealBall, work: &mut Work) -> Answer<(Self, Self)> {
        if self.is_real() {
            return Ok((self.with_real(sin), self.with_real(cos)));
        }
        let (sinh, cosh) = im.sinh_cosh(work)?;
        let sine = self.with(sin.mul(&cosh, work)?, cos.mul(&sinh, work)?);
        Ok((sine, self.with(cos.mul(&cosh, work)?, sin.mul(&sinh, work)?.neg())))
    }

    pub fn sin_cos(&self, work: &mut Work) -> Answer<(Self, Self)> {
        self.sin_cos_from(self.re.sin_cos(work)?, &self.im, work)
    }

    /// The sine and the cosine of `pi * self`.
    pub fn sin_cos_pi(&self, work: &mut Work) -> Answer<(Self, Self)> {
        self.sin_cos_from(self.re.sin_cos_pi(work)?, &self.im.mul(&RealBall::pi(work)?, work)?, work)
    }

    pub fn sin(&self, work: &mut Work) -> Answer<Self> {
        Ok(self.sin_cos(work)?.0)
    }

    /// `sin(self)/self`, and 1 at zero.
    pub fn sinc(&self, work: &mut Work) -> Answer<Self> {
        let (center, error) = match self.magnitude() {
            // A quotient would forget that its two sides shrink together.
            size if size <= Magnitude::ONE && self.accuracy() < 6 => {
                (self.square(work)?.div_i64(-6, work)?.add_i64(1, work)?, size.pow(4).shifted(-6))
            }
            _ if self.excludes_zero() => return self.sin(work)?.div(self, work),
            // It is the mean of cos(t self) over 0 <= t <= 1.
            _ => (self.with_real(0.into()), self.im.magnitude().exp()),
        };
        Ok(if self.is_real() { center.widened_real(error) } else { center.widened(error) })
    }

    pub fn sinh_cosh(&self, work: &mut Work) -> Answer<(Self, Self)> {
        if self.is_real() {
            let (sinh, cosh) = self.re.sinh_cosh(work)?;
            return Ok((self.with_real(sinh), self.with_real(cosh)));
        }
        let (sine, cosine) = self.times_i().sin_cos(work)?;
        Ok((sine.over_i(), cosine))
    }

    pub fn sinh(&self, work: &mut Work) -> Answer<Self> {
        Ok(self.sinh_cosh(work)?.0)
    }

    pub fn tanh(&self, work: &mut Work) -> Answer<Self> {
        if self.is_real() {
            return Ok(self.with_real(self.re.tanh(work)?));
        }
        if self.re.is_exactly_zero() {
            return Ok(self.with(0.into(), self.im.tan(work)?));
        }
        if self.re.is_negative() {
            return Ok(self.neg().tanh(work)?.neg());
        }
        if self.re.least_magnitude().log_size() > 30 {
            return Ok(self.with_real(1.into()).widened(Magnitude::power_of_two(-(1 << 30))));
        }
        let shortfall = self.shifted(1).neg().exp_m1(work)?;
        shortfall.neg().div(&shortfall.add_i64(2, work)?, work)
    }

    /// On the cuts it is continued from the right above `i`, and from the left below `-i`.
    pub fn atan(&self, work: &mut Work) -> Answer<Self> {
        if self.is_real() {
            return Ok(self.with_real(self.re.atan(work)?));
        }
        if self.im.is_negative() {
            return Ok(self.neg().atan(work)?.neg());
        }
        let (square, gap) = (self.re.square(work)?, self.im.neg().add_i64(1, work)?);
        let inside = gap.mul(&self.im.add_i64(1, work)?, work)?.sub(&square, work)?;
        let re = self.re.shifted(1).atan2(&inside, work)?.shifted(-1);
        let ratio = self.im.shifted(2).div(&square.add(&gap.square(work)?, work)?, work)?;
        Ok(self.with(re, ratio.log_1p(work)?.shifted(-2)))
    }
}
