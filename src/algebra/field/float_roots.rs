//! Approximate roots of a polynomial in machine floats, as a starting point. Only the four operations are used, which
//! IEEE 754 makes the same on every machine, and no bound rests on the result.

use crate::enclosure::{ComplexBall, RealBall};
use crate::{Answer, Work};

/// The squares of three relative sizes. A step below the first has converged, roots further apart than the second are
/// simple, and an imaginary part below the third is then rounding.
const SETTLED: f64 = 1e-16;
const APART: f64 = 1e-10;
const NEGLIGIBLE: f64 = 1e-18;

#[derive(Clone, Copy)]
struct Point(f64, f64);

impl Point {
    fn of(ball: &ComplexBall) -> Self {
        Self(ball.re.to_f64(), ball.im.to_f64())
    }

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }

    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0 - self.1 * other.1, self.0 * other.1 + self.1 * other.0)
    }

    fn norm(self) -> f64 {
        self.0 * self.0 + self.1 * self.1
    }

    fn div(self, other: Self) -> Self {
        self.mul(Self(other.0 / other.norm(), -other.1 / other.norm()))
    }
}

/// Durand and Kerner's iteration on a monic polynomial. Gives `None` unless it settles on roots that are well apart.
pub(super) fn float_roots(
    coefficients: &[ComplexBall],
    start: &[ComplexBall],
    work: &mut Work,
) -> Answer<Option<Vec<ComplexBall>>> {
    let is_real = coefficients.iter().all(ComplexBall::is_real);
    let coefficients: Vec<Point> = coefficients.iter().map(Point::of).collect();
    let mut points: Vec<Point> = start.iter().map(Point::of).collect();
    for _ in 0..40 + 4 * points.len() {
        work.charge(8 * (points.len() as u64 + 1).pow(2))?;
        let (mut has_settled, mut are_apart) = (true, true);
        for at in 0..points.len() {
            let point = points[at];
            let value = coefficients.iter().rev().fold(Point(0.0, 0.0), |sum, next| {
                let Point(re, im) = sum.mul(point);
                Point(re + next.0, im + next.1)
            });
            let gaps = points.iter().enumerate().filter(|other| other.0 != at).map(|other| point.sub(*other.1));
            let product = gaps.inspect(|gap| are_apart &= gap.norm() > APART * point.norm()).reduce(Point::mul);
            let step = value.div(product.unwrap_or(Point(1.0, 0.0)));
            points[at] = point.sub(step);
            if !points[at].norm().is_finite() || product.is_some_and(|product| !product.norm().is_finite()) {
                return Ok(None);
            }
            has_settled &= step.norm() <= SETTLED * point.norm();
        }
        if has_settled {
            let ball = |point: &Point| {
                let im = if is_real && point.1 * point.1 < NEGLIGIBLE * point.norm() { 0.0 } else { point.1 };
                ComplexBall::new(RealBall::from_f64(point.0), RealBall::from_f64(im))
            };
            return Ok(are_apart.then(|| points.iter().map(ball).collect()));
        }
    }
    Ok(None)
}
