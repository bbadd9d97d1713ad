//! The inverse circular and hyperbolic functions, and angles. On a cut each takes the side that Arb takes.

use super::Number;
use crate::{Answer, FailureKind, Work};
use std::cmp::Ordering;

impl Number {
    fn right_angles(count: i64, work: &mut Work) -> Answer<Self> {
        Self::pi().mul(&Self::fraction(count, 2), work)
    }

    fn over_i(&self, work: &mut Work) -> Answer<Self> {
        self.times_i(work)?.neg(work)
    }

    /// Whether the number is below 1 in size and not zero, so that no odd elementary function vanishes at it.
    fn is_small(&self, work: &mut Work) -> Answer<bool> {
        Ok(self.is_constant() && self.enclose(work).map(|ball| ball.excludes_zero() && ball.log_size() < 0)?)
    }

    pub fn atan(&self, work: &mut Work) -> Answer<Self> {
        match (self, self.as_word()) {
            (Self::Series(series), _) if series.is_real(work)? => series.atan(work).map(Self::from),
            (Self::Series(_), _) => self.times_i(work)?.atanh(work)?.over_i(work),
            (_, Some(unit @ -1..=1)) => Self::pi().mul(&Self::fraction(unit, 4), work),
            _ => match self.enclose(work)? {
                ball if ball.is_real() || ball.re.excludes_zero() => Ok(ball.atan(work)?.into()),
                _ => self.times_i(work)?.atanh(work)?.over_i(work),
            },
        }
    }

    pub fn atanh(&self, work: &mut Work) -> Answer<Self> {
        if self.is_constant() && !self.is_plainly_zero() {
            match self.enclose(work)?.times_i().atan(work) {
                // The logarithms tell a pole or a cut from a point beside it.
                Err(failure) if failure.kind() == FailureKind::NeedsPrecision => {}
                turned => return Ok(turned?.over_i().into()),
            }
        }
        let (above, below) = (Self::ONE.add(self, work)?.log(work)?, Self::ONE.sub(self, work)?.log(work)?);
        above.sub(&below, work)?.div(&2.into(), work)
    }

    pub fn acot(&self, work: &mut Work) -> Answer<Self> {
        if self.is_constant() && self.is_zero(work)? {
            return Self::right_angles(1, work);
        }
        self.reciprocal(work)?.atan(work)
    }

    pub fn acoth(&self, work: &mut Work) -> Answer<Self> {
        if self.is_constant() && self.is_zero(work)? {
            return Self::right_angles(1, work)?.times_i(work);
        }
        self.reciprocal(work)?.atanh(work)
    }

    /// This uses the half-angle formula, which keeps a real argument real and gives the principal value everywhere.
    pub fn asin(&self, work: &mut Work) -> Answer<Self> {
        let cosine = Self::ONE.sub(&self.pow(&2.into(), work)?, work)?.sqrt(work)?;
        self.div(&cosine.add(&Self::ONE, work)?, work)?.atan(work)?.mul(&2.into(), work)
    }

    pub fn acos(&self, work: &mut Work) -> Answer<Self> {
        let is_not_one = self.is_algebraic() && !self.sub(&Self::ONE, work)?.is_zero(work)?;
        Self::right_angles(1, work)?.sub(&self.asin(work)?, work)?.parted_from_zero(is_not_one)
    }

    pub fn asinh(&self, work: &mut Work) -> Answer<Self> {
        // On the left the sum would cancel.
        if self.is_constant() && self.enclose(work)?.re.is_negative() {
            return self.neg(work)?.asinh(work)?.neg(work);
        }
        let cosh = self.pow(&2.into(), work)?.add(&Self::ONE, work)?.sqrt(work)?;
        self.add(&cosh, work)?.log(work)?.parted_from_zero(self.is_small(work)?)
    }

    pub fn acosh(&self, work: &mut Work) -> Answer<Self> {
        let (above, below) = (self.add(&Self::ONE, work)?.sqrt(work)?, self.sub(&Self::ONE, work)?.sqrt(work)?);
        self.add(&above.mul(&below, work)?, work)?.log(work)
    }

    /// The angle of the point `(x, self)`, which is 0 at the origin.
    pub fn atan2(&self, x: &Self, work: &mut Work) -> Answer<Self> {
        let mut is_real = |part: &Self| match part {
            Self::Ball(ball) => Ok(ball.is_real()),
            _ => part.is_real(work),
        };
        if !is_real(self)? || !is_real(x)? {
            let length = self.mul(self, work)?.add(&x.mul(x, work)?, work)?.sqrt(work)?;
            return x.add(&self.times_i(work)?, work)?.div(&length, work)?.log(work)?.over_i(work);
        }
        // Near the vertical axis the sign of x may be unknown, and is not needed.
        match x.sign(work) {
            Ok(Ordering::Greater) => self.div(x, work)?.atan(work),
            Err(failure) if failure.kind() == FailureKind::TooLarge => Err(failure),
            side => match self.sign(work)? {
                Ordering::Equal => Self::right_angles(if side?.is_lt() { 2 } else { 0 }, work),
                sign => Self::right_angles(sign as i64, work)?.sub(&x.div(self, work)?.atan(work)?, work),
            },
        }
    }

    pub fn arg(&self, work: &mut Work) -> Answer<Self> {
        match self {
            Self::Ball(ball) if ball.excludes_zero() => {
                Ok(ball.with_real(self.not_analytic(work).enclose_off_cut(work)?.argument(work)?).into())
            }
            _ if !self.is_constant() && self.is_real(work)? => Self::ZERO.atan2(self, work),
            _ => self.im(work)?.atan2(&self.re(work)?, work),
        }
    }
}
