//! The growth, near an end, of a part that has no expansion: a special function at its singularity, or an inner
//! integral. It is read from enclosures and taken to go on, so the integral becomes an extrapolated value.

use super::graph::NodeId;
use super::near_end::Expander;
use super::path::Path;
use super::piece::{Piece, Side};
use algebra::enclosure::{ComplexBall, Magnitude, RealBall};
use algebra::growth::{AsymptoticSeries, GrowthOrder, not_bounded, up_to};
use algebra::{Answer, Marks, Number};

/// A built-in hides no spike, so it is read at one point in each of so many doublings of s.
const POINTS: i64 = 10;
/// Anything else is enclosed over every s up to 2 to this power, or to twice the depth.
const FINITE_REACH: i64 = 128;
const INFINITE_REACH: i64 = 400;
/// Powers of s are in units of one over this.
const STEPS: f64 = 64.0;
const STEEPEST: f64 = -64.0;
/// Readings that fall by a steeper power are taken to fall exponentially.
const EXPONENTIAL: f64 = -16.0;
/// The most that the far reading of a built-in may cost.
const FAR_ALLOWANCE: u64 = 5_000_000;
/// Readings that are below 2 to this power no longer fall, since they are too small to enclose closely.
const UNDERFLOWED: f64 = -1e8;
const SLACK: f64 = 1.0 / 16.0;

impl Expander<'_, '_, '_> {
    /// The values of a node for the values of `log2(s)` between two integers, which may be the same.
    fn reading(&mut self, node: NodeId, from: i64, to: i64) -> Answer<ComplexBall> {
        let (path, side) = (self.path, self.side);
        self.integrator.at_precision(64 + 2 * to as u64, |this| {
            let work = this.work();
            let step = |depth: i64| RealBall::one().shifted(if side == Side::Tail { depth } else { -depth });
            let distance = step(from).union(&step(to), work)?;
            let t = if side == Side::Finish { distance.neg().add_i64(1, work)? } else { distance };
            let x = path.at(&ComplexBall::from(t).into(), work)?;
            Ok(this.values_at(node, path.level, x, true)?.on)
        })
    }

    /// Bounds the distance of a node from `limit` by the power of s that it seems to follow.
    pub(super) fn by_growth(&mut self, node: NodeId, limit: Number, is_builtin: bool) -> Answer<AsymptoticSeries> {
        if !self.region.may_sample {
            return Err(not_bounded());
        }
        let (start, center) = (self.region.depth, limit.enclose(self.work())?);
        let far = if self.side == Side::Tail { INFINITE_REACH } else { FINITE_REACH };
        let reach = if is_builtin { start + POINTS } else { far.max(2 * start) };
        let (mut readings, mut is_real, mut depth) = (Vec::new(), true, start);
        while depth < reach {
            let next = depth + if is_builtin { 1 } else { (depth / 12).clamp(1, 16) };
            let values = self.reading(node, depth, if is_builtin { depth } else { next })?.sub(&center, self.work())?;
            readings.push((depth as f64, values.magnitude()));
            (is_real, depth) = (is_real && values.is_real(), next);
        }
        // Slopes are from the larger of the first two readings, since the other may be near a zero of an oscillation.
        let (origin, first) = if readings[0].1 < readings[1].1 { readings[1] } else { readings[0] };
        let slope =
            |&(depth, size): &(f64, Magnitude)| (size.log2() - first.log2().max(UNDERFLOWED)) / (depth - origin);
        let steepest = |part: &[(f64, Magnitude)]| part.iter().map(slope).fold(STEEPEST, f64::max);
        let (early, late) = readings[readings.len() / 3..].split_at(readings.len() / 3);
        let (early, late) = (steepest(early), steepest(late));
        if late > early.max(0.0) + 1.0 || late > -STEEPEST {
            return Err(not_bounded());
        }
        // A logarithm bends the early slopes, as in `log_integral(x)/x^2`, whose integral diverges. A far reading shows
        // the power itself. Without one, a whole power is added for safety.
        let late = match is_builtin && late > EXPONENTIAL {
            false => late,
            true => {
                let (depth, limit) = (start + FINITE_REACH, self.work().narrow(FAR_ALLOWANCE));
                let far = self.reading(node, depth, depth).and_then(|far| far.sub(&center, self.work()));
                self.work().widen(limit);
                far.map_or(late + 1.0, |far| late.max(slope(&(depth as f64, far.magnitude()))))
            }
        };
        let steps = ((late + SLACK) * STEPS).ceil();
        let factor =
            readings.iter().map(|(depth, size)| size.shifted((2.0 - depth * steps / STEPS).ceil() as i64)).max();
        let factor = factor.unwrap_or_default();
        self.work().marks |= Marks::EXTRAPOLATED;
        let factor = if is_real { RealBall::around_zero(factor).into() } else { up_to(factor, false) };
        self.add(
            &limit.into(),
            &AsymptoticSeries::remainder(GrowthOrder::power(Number::fraction(steps as i64, STEPS as i64)), factor),
        )
    }

    /// Bounds an inner integral by its range if that is finite, and else by its growth.
    pub(super) fn by_range_or_growth(&mut self, node: NodeId) -> Answer<AsymptoticSeries> {
        if self.side != Side::Tail {
            let piece = Piece::end(self.side, self.region.depth, self.work())?;
            let path = Path { body: node, ..self.path.clone() };
            if let Ok(range) = self.integrator.over(&path, &piece, None) {
                return Ok(AsymptoticSeries::bounded(range.on));
            }
        }
        self.by_growth(node, Number::ZERO, false)
    }
}
