//! The sine, the cosine and the arctangent of real balls.

use super::RealBall;
use super::taylor::{TABLE_PRECISION, Table, Taylor, WIDE, with_halvings};
use crate::{Answer, Failure, Work, kernel};

/// A sine and a cosine.
type Rotation = (RealBall, RealBall);

static ROTATIONS: Table<Rotation, 2> = Table::new(RealBall::sin_cos_by_halving);
static ARCTANGENTS: Table<RealBall, 3> = Table::new(RealBall::atan_by_halving);

fn compose((sin_a, cos_a): &Rotation, (sin_b, cos_b): &Rotation, work: &mut Work) -> Answer<Rotation> {
    let sine = sin_a.mul(cos_b, work)?.add(&cos_a.mul(sin_b, work)?, work)?;
    Ok((sine, cos_a.mul(cos_b, work)?.sub(&sin_a.mul(sin_b, work)?, work)?))
}

/// Adds a whole number of right angles.
fn turned((sine, cosine): Rotation, right_angles: &RealBall) -> Rotation {
    let count = right_angles.middle.limb(0);
    match if right_angles.is_negative() { count.wrapping_neg() } else { count } % 4 {
        0 => (sine, cosine),
        1 => (cosine, sine.neg()),
        2 => (sine.neg(), cosine.neg()),
        _ => (cosine.neg(), sine),
    }
}

/// The values of a sine or a cosine over less than half a turn, from its values and slopes at the two ends.
fn swept(values: [&RealBall; 2], [first, last]: [&RealBall; 2], work: &mut Work) -> Answer<RealBall> {
    let top = if first.is_negative() || last.is_positive() { values[0] } else { &RealBall::one() };
    let bottom = if first.is_positive() || last.is_negative() { values[0] } else { &RealBall::from(-1) };
    RealBall::hull([values[0], values[1], top, bottom], work)
}

impl RealBall {
    /// Doubles `1 - cos` rather than the cosine, which would lose its bits near 1.
    fn sin_cos_by_halving(&self, work: &mut Work) -> Answer<Rotation> {
        with_halvings(self.log_size(), work, |halvings, work| {
            let small = if halvings == 0 { self } else { &self.shifted(-halvings) };
            let square = small.square(work)?.neg();
            let mut sine = Taylor::Sin.sum(&square, work)?.mul(small, work)?;
            let mut deficit = Taylor::Cos.sum(&square, work)?.mul(&square, work)?.shifted(-1);
            for _ in 0..halvings {
                let doubled = sine.mul(&deficit.add_i64(1, work)?, work)?.shifted(1);
                (sine, deficit) = (doubled, sine.square(work)?.shifted(1).neg());
            }
            Ok((sine, deficit.add_i64(1, work)?))
        })
    }

    /// The ball must be narrow, and below 1 in size.
    fn sin_cos_reduced(self, work: &mut Work) -> Answer<Rotation> {
        if work.precision > TABLE_PRECISION {
            return self.sin_cos_by_halving(work);
        }
        let mut state = (self, None);
        ROTATIONS.reduce(
            &mut state,
            |(rest, _)| rest.to_f64(),
            |(rest, so_far), point, value| {
                *rest = rest.sub(&point, work)?;
                *so_far =
                    Some(so_far.as_ref().map_or_else(|| Ok(value.clone()), |so_far| compose(so_far, value, work))?);
                Ok(())
            },
        )?;
        let last = state.0.sin_cos_by_halving(work)?;
        if let Some(so_far) = &state.1 { compose(so_far, &last, work) } else { Ok(last) }
    }

    pub fn sin_cos(&self, work: &mut Work) -> Answer<Rotation> {
        if self.radius.to_f64() > 1.5 {
            return Ok((Self::error(0), Self::error(0)));
        }
        if self.log_radius() > WIDE {
            let [(sin_a, cos_a), (sin_b, cos_b)] = self.at_ends(Self::sin_cos, work)?;
            let sine = swept([&sin_a, &sin_b], [&cos_a, &cos_b], work)?;
            return Ok((sine, swept([&cos_a, &cos_b], [&sin_a.neg(), &sin_b.neg()], work)?));
        }
        if self.log_size() <= 0 {
            return self.clone().sin_cos_reduced(work);
        }
        let whole_bits = self.log_size() as u64;
        kernel::check_size(whole_bits)?;
        let (rest, right_angles) = work.at_precision(work.precision + whole_bits + 8, |work| {
            let right_angle = Self::pi(work)?.shifted(-1);
            let count = work.at_precision(whole_bits + 32, |work| self.div(&right_angle, work)?.nearest_whole(work))?;
            Answer::Ok((self.sub(&right_angle.mul(&count, work)?, work)?, count))
        })?;
        Ok(turned(rest.sin_cos_reduced(work)?, &right_angles))
    }

    /// The sine and the cosine of `pi * self`.
    pub fn sin_cos_pi(&self, work: &mut Work) -> Answer<Rotation> {
        let right_angles = self.shifted(1).nearest_whole(work)?;
        let rest = self.sub(&right_angles.shifted(-1), work)?;
        Ok(turned(rest.mul(&Self::pi(work)?, work)?.sin_cos(work)?, &right_angles))
    }

    pub fn tan(&self, work: &mut Work) -> Answer<Self> {
        let (sine, cosine) = self.sin_cos(work)?;
        sine.div(&cosine, work)
    }

    /// The ball must be narrow, and not much above 1 in size.
    fn atan_by_halving(&self, work: &mut Work) -> Answer<Self> {
        with_halvings(self.log_size(), work, |halvings, work| {
            let small = (0..halvings).try_fold(self.clone(), |slope, _| {
                slope.div(&slope.square(work)?.add_i64(1, work)?.sqrt(work)?.add_i64(1, work)?, work)
            })?;
            Ok(Taylor::Atan.sum(&small.square(work)?.neg(), work)?.mul(&small, work)?.shifted(halvings))
        })
    }

    /// The angle of a narrow box within about half a right angle of the positive axis.
    fn angle_near_axis(&self, x: &Self, work: &mut Work) -> Answer<Self> {
        let mut state = (self.clone(), x.clone(), Self::default());
        let slope = |(y, x, _): &(Self, Self, Self)| {
            (y.middle.magnitude() / x.middle.magnitude()).to_f64() * f64::from(y.middle.sign() as i8)
        };
        if work.precision <= TABLE_PRECISION {
            ARCTANGENTS.reduce(&mut state, slope, |(y, x, sum), point, value| {
                (*y, *x) = (y.sub(&x.mul(&point, work)?, work)?, x.add(&y.mul(&point, work)?, work)?);
                *sum = sum.add(value, work)?;
                Ok(())
            })?;
        }
        let (y, x, sum) = state;
        y.div(&x, work)?.atan_by_halving(work)?.add(&sum, work)
    }

    /// The angle of `(x, self)`, above -pi and up to pi. A box across the negative axis holds angles near both.
    pub fn atan2(&self, x: &Self, work: &mut Work) -> Answer<Self> {
        if self.is_exactly_zero() && x.excludes_zero() {
            return if x.is_negative() { Self::pi(work) } else { Ok(Self::default()) };
        }
        if !x.is_positive() && !self.excludes_zero() {
            return Err(Failure::needs_precision());
        }
        let (height, width) = (self.middle.magnitude(), x.middle.magnitude());
        if self.radius.max(x.radius) > height.max(width).shifted(WIDE) {
            return self.by_corners(x, Self::atan2, work);
        }
        let (angle, right_angles) = if height > width {
            let across = if self.is_negative() { x } else { &x.neg() };
            (across.angle_near_axis(&self.abs(), work)?, self.middle.sign() as i64)
        } else if x.is_negative() {
            (self.neg().angle_near_axis(&x.neg(), work)?, 2 * self.middle.sign() as i64)
        } else {
            return self.angle_near_axis(x, work);
        };
        angle.add(&Self::pi(work)?.mul_i64(right_angles, work)?.shifted(-1), work)
    }

    pub fn atan(&self, work: &mut Work) -> Answer<Self> {
        self.atan2(&Self::one(), work)
    }
}
