//! An integral to many digits: the piece with the widest enclosure gets Gauss's rule, or else is cut in two.

use super::enclose::Integrator;
use super::gauss::{self, DEGREES};
use super::path::{Path, Point};
use super::piece::{MAX_DEPTH, Piece, Side, doubted};
use algebra::enclosure::{ComplexBall, Magnitude, RealBall};
use algebra::{Answer, Failure, FailureKind, Number, Work};
use std::collections::BTreeMap;

/// Bits of the working precision beyond the goal.
const GUARD_BITS: u64 = 40;
/// A piece so fine that still has no enclosure is taken to hold a singular point.
const SINGULAR_FINENESS: i64 = 56;
/// How often a path is split at such points, and the largest denominator that one is looked for with.
const MAX_SPLITS: u32 = 40;
const MAX_DENOMINATOR: i64 = 1 << 20;
/// The ellipses that are tried, by the logarithm of their reach, after the first has served.
const REACHES: [i64; 5] = [2, 3, 5, 9, 17];

#[expect(clippy::large_enum_variant, reason = "it is returned and matched at once, and never stored")]
enum Outcome {
    Sum(ComplexBall),
    /// There seems to be a singularity here, which can be dealt with as an end.
    Split(Number),
}

#[derive(Clone, Copy)]
struct Choice {
    /// The place of the rule in `DEGREES`. It is past their end if no rule is good enough.
    place: usize,
    error: Magnitude,
    /// The integral's size is below twice this.
    most: Magnitude,
    /// Whether the integrand is real on the piece.
    is_real: bool,
}

/// The pieces that are left, by the radii of their enclosures. Among equals the latest comes first.
#[derive(Default)]
struct Pending {
    pieces: BTreeMap<(Magnitude, u64), (Piece, Answer<ComplexBall>)>,
    count: u64,
}

impl Pending {
    fn push(&mut self, piece: Piece, estimate: Answer<ComplexBall>) {
        self.count += 1;
        let radius = estimate.as_ref().map_or(Magnitude::INFINITY, ComplexBall::radius);
        self.pieces.insert((radius, self.count), (piece, estimate));
    }
}

/// Replaces the reason of an undecided failure. One of the budget or of the spec is left as it is.
fn obstacle(failure: Failure, why: &'static str) -> Failure {
    if failure.kind() == FailureKind::Undecided { Failure::undecided(why) } else { failure }
}

/// The fraction with a small denominator that lies in a narrow ball, by continued fractions.
fn simple_fraction(x: &RealBall, work: &mut Work) -> Answer<Option<Number>> {
    let (mut rest, mut last, mut before) = (x.to_f64(), (1i64, 0i64), (0, 1));
    while rest.abs() < MAX_DENOMINATOR as f64 && last.0.abs().max(last.1.abs()) < MAX_DENOMINATOR {
        let whole = rest.round() as i64;
        (before, last) = (last, (whole * last.0 + before.0, whole * last.1 + before.1));
        if last.1.abs() < MAX_DENOMINATOR && x.overlaps(&RealBall::fraction(last.0, last.1, work)?, work)? {
            return Ok(Some(Number::fraction(last.0 * last.1.signum(), last.1.abs())));
        }
        rest = 1.0 / (rest - whole as f64);
    }
    Ok(None)
}

/// A point inside the path that lies in a fine piece: a fraction, a fraction of pi, or a fraction of the way.
fn simple_point(path: &Path, piece: &Piece, work: &mut Work) -> Answer<Option<Number>> {
    let t = piece.range(work)?;
    let x = path.at(&ComplexBall::from(t.clone()).into(), work)?.on;
    for unit in [Number::ONE, Number::pi()].iter().filter(|_| x.is_real()) {
        if let Some(fraction) = simple_fraction(&x.re.div(&unit.enclose(work)?.re, work)?, work)? {
            return fraction.mul(unit, work).map(Some);
        }
    }
    simple_fraction(&t, work)?.map(|share| path.point_at(&share, work)).transpose()
}

impl Integrator<'_, '_> {
    pub(super) fn along(&mut self, path: &Path) -> Answer<ComplexBall> {
        let (mut paths, mut sum, mut splits) = (vec![path.clone()], ComplexBall::default(), 0);
        while let Some(path) = paths.pop() {
            if path.span.values.on.is_exactly_zero() {
                continue;
            }
            let may_split = path.level == 0 && splits < MAX_SPLITS;
            let outcome = self.at_precision(self.goal + GUARD_BITS, |this| this.refine(&path, may_split))?;
            let work = self.work();
            match outcome {
                Outcome::Sum(value) => sum = sum.add(&value.mul(&path.span.values.on, work)?, work)?,
                Outcome::Split(point) => {
                    splits += 1;
                    paths.extend(path.split(Point::of(point, work)?, work)?);
                }
            }
        }
        Ok(sum)
    }

    /// The better of the enclosures by the range and by an expansion. It is undefined only if the integral diverges.
    fn estimate(&mut self, path: &Path, piece: &Piece) -> Answer<ComplexBall> {
        let range = self.by_range(path, piece).map(|values| values.on);
        let Some(side) = piece.side.filter(|_| piece.is_expanded()) else { return range };
        match (range, self.by_expansion(path, side, piece.depth())) {
            (Ok(range), Ok(expanded)) if expanded.on.radius() < range.radius() => Ok(expanded.on),
            (Ok(range), _) => Ok(range),
            (Err(_), expanded) => Ok(expanded?.on),
        }
    }

    /// The integral with respect to the parameter of the path. The caller multiplies it by the span.
    fn refine(&mut self, path: &Path, may_split: bool) -> Answer<Outcome> {
        let (mut pending, mut sum, mut scale) = (Pending::default(), ComplexBall::default(), Magnitude::ZERO);
        for piece in Piece::first_two(path, self.work())? {
            pending.push(piece.clone(), self.estimate(path, &piece));
        }
        while let Some(((radius, _), (piece, estimate))) = pending.pieces.pop_last() {
            self.work().charge(500)?;
            let mut tolerance = scale.shifted(-(self.goal as i64));
            if radius > tolerance
                && piece.side != Some(Side::Tail)
                && let Some(sample) = self.sample(path, &piece)?
            {
                scale = scale.max(sample.least_magnitude().shifted(-2));
                // Nothing is gained by an error below that of rounding.
                tolerance = scale.shifted(-(self.goal as i64)).max(sample.radius().shifted(2));
            }
            let value = match estimate {
                Ok(value) if radius <= tolerance => Some(value),
                estimate => match self.by_gauss(path, &piece, estimate.is_ok(), tolerance)? {
                    Some(value) => Some(value),
                    None if may_split
                        && estimate.is_err()
                        && piece.side.is_none()
                        && piece.fineness() == SINGULAR_FINENESS
                        && let Some(point) = simple_point(path, &piece, self.work())? =>
                    {
                        return Ok(Outcome::Split(point));
                    }
                    None => self.divide(path, piece, estimate, &mut pending)?,
                },
            };
            if let Some(value) = value {
                scale = scale.max(value.least_magnitude());
                sum = sum.add(&value, self.work())?;
            }
        }
        Ok(Outcome::Sum(sum))
    }

    /// Leaves the parts of a piece to be dealt with, or gives back its enclosure if it cannot be divided further.
    fn divide(
        &mut self,
        path: &Path,
        piece: Piece,
        estimate: Answer<ComplexBall>,
        pending: &mut Pending,
    ) -> Answer<Option<ComplexBall>> {
        let parts = match piece.side {
            None if piece.fineness() > (2 * self.goal as i64).max(SINGULAR_FINENESS) + 8 => {
                let why = "the integrand seems to have a singularity inside the range";
                return estimate.map(Some).map_err(|failure| obstacle(failure, why));
            }
            None => piece.halves(self.work())?.to_vec(),
            Some(side) => {
                let (mut deeper, mut last) = (piece.deeper(side, self.work())?, estimate.clone());
                loop {
                    if deeper.depth() > MAX_DEPTH {
                        let why = "the integral could not be bounded near one of its ends, and may diverge";
                        // A guess at the growth is withdrawn if the same guess fails closer to the end.
                        let estimate = if estimate.as_ref().is_ok_and(|it| !it.extrapolated) { estimate } else { last };
                        return estimate.map(Some).map_err(|failure| obstacle(failure, why));
                    }
                    last = self.estimate(path, &deeper);
                    match &last {
                        Err(failure) if failure.kind() == FailureKind::Undefined => return Err(failure.clone()),
                        Err(_) if deeper.is_expanded() => deeper = deeper.deeper(side, self.work())?,
                        _ => break,
                    }
                }
                let shells = piece.shells_to(&deeper, side, self.work())?;
                pending.push(deeper, last);
                shells
            }
        };
        for part in parts {
            pending.push(part.clone(), self.estimate(path, &part));
        }
        Ok(None)
    }

    /// The integrand at the point that lies `share` of the way along a piece.
    fn value_at(&mut self, path: &Path, piece: &Piece, share: &RealBall) -> Answer<ComplexBall> {
        self.at_precision(self.goal + GUARD_BITS + piece.extra_bits(), |this| {
            let t = ComplexBall::from(piece.at(share, this.work())?).into();
            let x = path.at(&t, this.work())?;
            Ok(this.values_at(path.body, path.level, x, false).map_err(doubted)?.on)
        })
    }

    /// The length of a piece times the integrand at an unremarkable point of it.
    fn sample(&mut self, path: &Path, piece: &Piece) -> Answer<Option<ComplexBall>> {
        match self.value_at(path, piece, &RealBall::from_f64(0.381_966_011_250_105)) {
            Err(failure) if failure.kind() != FailureKind::Undecided => Err(failure),
            value => Ok(value.ok().map(|value| value.shifted(piece.log_length))),
        }
    }

    /// The first rule that an ellipse shows to be good enough. `None` if the integrand is not seen to be analytic
    /// there.
    fn rule_for(&mut self, path: &Path, piece: &Piece, log_reach: i64, tolerance: Magnitude) -> Option<Choice> {
        let (reach, log_half) = (Magnitude::power_of_two(log_reach), piece.log_length - 1);
        let [long, short] = [1.0, -1.0].map(|sign| Magnitude::from_f64(reach.to_f64() + sign / reach.to_f64()));
        let middle = piece.range(self.work()).ok()?.midpoint();
        let near = ComplexBall::new(
            middle.widened(long.shifted(log_half - 1)),
            RealBall::around_zero(short.shifted(log_half - 1)),
        );
        let values = self.over(path, piece, Some(near)).ok()?;
        let most = values.near.as_ref().map(|near| near.magnitude())?.shifted(log_half);
        let errors = DEGREES.iter().map(|&degree| gauss::error(most, log_reach, degree));
        let (place, error) = errors.enumerate().find(|(_, error)| *error <= tolerance).unwrap_or((DEGREES.len(), most));
        Some(Choice { place, error, most, is_real: values.on.is_real() })
    }

    /// `None` unless a rule of a fair degree is within the tolerance.
    fn by_gauss(
        &mut self,
        path: &Path,
        piece: &Piece,
        is_bounded: bool,
        tolerance: Magnitude,
    ) -> Answer<Option<ComplexBall>> {
        if !is_bounded || piece.side == Some(Side::Tail) {
            return Ok(None);
        }
        let mut best: Option<Choice> = None;
        for log_reach in REACHES {
            match self.rule_for(path, piece, log_reach, tolerance) {
                Some(choice) if best.is_none_or(|best| choice.place < best.place) => best = Some(choice),
                _ => break,
            }
        }
        let is_fair =
            |goal: u64, choice: &Choice| DEGREES.get(choice.place).is_some_and(|&degree| degree <= goal / 2 + 8);
        let goal = self.goal;
        let best = best.filter(|best| is_fair(goal, best)).or_else(|| self.rule_for(path, piece, 1, tolerance));
        let Some(Choice { place, error, most, is_real }) = best.filter(|best| is_fair(goal, best)) else {
            return Ok(None);
        };
        // A piece that adds little needs few bits, which spares an inner integral or a special function most of its
        // work.
        self.goal = (most.log_size() - tolerance.log_size() + 2).clamp(8, goal as i64) as u64;
        let sum = self.weighted_sum(path, piece, place);
        self.goal = goal;
        Ok(Some(if is_real { sum?.real_part().widened_real(error) } else { sum?.widened(error) }))
    }

    fn weighted_sum(&mut self, path: &Path, piece: &Piece, place: usize) -> Answer<ComplexBall> {
        let mut sum = ComplexBall::default();
        for (node, weight) in gauss::rule(place, self.goal + GUARD_BITS, self.work())? {
            for node in [node, &node.neg()] {
                let share = node.add_i64(1, self.work())?.shifted(-1);
                let value = self.value_at(path, piece, &share)?;
                sum = sum.add(&value.scale(weight, self.work())?, self.work())?;
            }
        }
        Ok(sum.shifted(piece.log_length - 1))
    }
}
