//! The nodes and weights of Gauss–Legendre rules, enclosed, and the bound on their error.

use algebra::enclosure::{Magnitude, RealBall};
use algebra::{Answer, Failure, Work};
use std::sync::OnceLock;

/// All even, so that the nodes come in pairs.
pub(super) const DEGREES: [u64; 14] = [2, 4, 6, 8, 12, 16, 20, 26, 32, 40, 52, 68, 96, 136];
/// Rules are kept at this precision, and at its doublings.
const FIRST_PRECISION: u64 = 192;
const TIERS: usize = 8;

/// The positive nodes on the range from -1 to 1, with their weights.
type GaussRule = Vec<(RealBall, RealBall)>;

/// A bound on the error over that range for a function that is analytic, and at most `most` in size, in the ellipse
/// with those foci whose half axes add up to `2^log_reach` (Trefethen, "Is Gauss quadrature better than
/// Clenshaw–Curtis?", 2008, theorem 4.5). That is at least 2, so 6 bounds the constant 64/(15 (1 - reach^-2)).
pub(super) fn error(most: Magnitude, log_reach: i64, degree: u64) -> Magnitude {
    (most * Magnitude::from(6)).shifted(-2 * log_reach * degree as i64)
}

pub(super) fn rule(place: usize, bits: u64, work: &mut Work) -> Answer<&'static GaussRule> {
    static RULES: [[OnceLock<Answer<GaussRule>>; DEGREES.len()]; TIERS] =
        [const { [const { OnceLock::new() }; DEGREES.len()] }; TIERS];
    let tier = bits.div_ceil(FIRST_PRECISION).next_power_of_two().ilog2();
    let (degree, precision) = (DEGREES[place], FIRST_PRECISION << tier);
    let kept = RULES.get(tier as usize).ok_or_else(|| Failure::too_large("an integral needs too many digits"))?;
    // The price must not depend on what is kept. The first tiers are few and quick, and go free.
    work.charge(if tier > 2 { (degree * precision).pow(2) / 200 } else { 0 })?;
    // The recurrence loses up to two bits at each step, both in the test of a node and in its weight.
    let find = || Work::prepaid(precision + 4 * degree + 64, |work| find(degree as i64, precision, work));
    kept[place].get_or_init(find).as_ref().map_err(Failure::clone)
}

/// The Legendre polynomials of this degree and the one before.
fn legendre(degree: i64, x: &RealBall, work: &mut Work) -> Answer<(RealBall, RealBall)> {
    (2..=degree).try_fold((x.clone(), RealBall::one()), |(last, before), n| {
        let next = last.mul(x, work)?.mul_i64(2 * n - 1, work)?.sub(&before.mul_i64(n - 1, work)?, work)?;
        Ok((next.div_i64(n, work)?, last))
    })
}

/// Newton's method finds each node, and a change of sign shows that it is there.
fn find(degree: i64, precision: u64, work: &mut Work) -> Answer<GaussRule> {
    let radius = Magnitude::power_of_two(-(precision as i64) - 2 * degree - 16);
    let mut rule: GaussRule = Vec::new();
    for k in 1..=degree / 2 {
        let mut x = RealBall::fraction(4 * k - 1, 4 * degree + 2, work)?.sin_cos_pi(work)?.1.midpoint();
        loop {
            let (value, before) = legendre(degree, &x, work)?;
            let slope = x.mul(&value, work)?.sub(&before, work)?.mul_i64(degree, work)?;
            let step = value.mul(&x.square(work)?.add_i64(-1, work)?, work)?.div(&slope, work)?.midpoint();
            x = x.sub(&step, work)?.midpoint();
            if step.magnitude().pow(2).shifted(24) < radius {
                break;
            }
        }
        let node = x.widened(radius);
        let signs = legendre(degree, &node.lower(), work)?.0.mul(&legendre(degree, &node.upper(), work)?.0, work)?;
        let gap = rule.last().map_or_else(RealBall::one, |last| last.0.clone()).sub(&node, work)?;
        if !(signs.is_negative() && gap.is_positive() && node.is_positive()) {
            return Err(Failure::undecided("a node of Gauss's rule was not found"));
        }
        let divisor = legendre(degree, &node, work)?.1.mul_i64(degree, work)?.square(work)?;
        let weight = node.square(work)?.neg().add_i64(1, work)?.shifted(1).div(&divisor, work)?;
        rule.push(work.at_precision(precision, |work| Answer::Ok((node.rounded(work)?, weight.rounded(work)?)))?);
    }
    Ok(rule)
}
