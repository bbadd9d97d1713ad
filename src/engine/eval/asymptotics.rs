//! `big_o`, `little_o`, `asymptotic` and `tends_to_infinity`. The leading terms of power series or of asymptotic series
//! decide them, or else an envelope does. Failing those, the quotient is extrapolated, which can only raise doubt.

use super::calculus::{Expanded, Near};
use super::infinite::Ray;
use super::machine::{Explanation, Machine};
use algebra::enclosure::ComplexBall;
use algebra::growth::{GrowthOrder, Region};
use algebra::{Answer, BASE_PRECISION, Equality, Failure, FailureKind, Marks, Number, Work};
use language::builtins::{Asymptotic, Truth, Value};
use std::cmp::Ordering;

/// The most that the power series may cost, and how many of its powers are searched for one that does not vanish.
const SERIES_ALLOWANCE: u64 = 20_000_000;
const MOST_POWERS: i64 = 64;
/// The most terms that the first attempt at a power series has.
const LIKELY_TERMS: i64 = 12;
/// An asymptotic series is sought from 2 to each of these powers on. The later one is for large constants.
const DEPTHS: [i64; 2] = [40, 400];
/// Where the two functions are shown, if their quotient seems to grow.
const SHOWN_AT: i64 = 1000;

/// The leading term of a function, in a variable that grows as the argument nears its limit.
struct LeadingTerm {
    order: GrowthOrder,
    /// `None` if the order only bounds the function from above.
    coefficient: Option<Number>,
    /// Whether a larger term was dropped because its coefficient is an enclosure that agrees with 0.
    has_dropped_term: bool,
    /// Whether the whole function is known to be real, its later terms included.
    is_real: bool,
}

/// `None` if one way has failed and another may be tried.
fn attempted<T>(answer: Answer<T>) -> Answer<Option<T>> {
    match answer {
        Err(failure) if !matches!(failure.kind(), FailureKind::Misuse | FailureKind::NeedsPrecision) => Ok(None),
        answer => answer.map(Some),
    }
}

fn region(depth: i64) -> Region {
    Region { depth, is_sector: false, is_strict: false, is_trusting: true, may_sample: false }
}

/// The first term of a power series that does not vanish. If there is none up to `last`, a bound beyond that power.
fn leading_power(expanded: &Expanded, last: Option<i64>, work: &mut Work) -> Answer<(i64, LeadingTerm)> {
    let first = expanded.series().map_or(0, |series| series.start());
    let (last, mut has_dropped_term) = (last.unwrap_or(first + MOST_POWERS), false);
    let is_real =
        expanded.series().map_or(Ok(false), |series| attempted(series.is_real(work)).map(|is| is == Some(true)))?;
    for power in first..=last {
        let coefficient = expanded.coefficient(power)?;
        match coefficient.equate(&Number::ZERO, work)? {
            Equality::Unequal => {
                let order = GrowthOrder::power(-power);
                return Ok((power, LeadingTerm { order, coefficient: Some(coefficient), has_dropped_term, is_real }));
            }
            equality => has_dropped_term |= equality == Equality::Agrees,
        }
    }
    Ok((last + 1, LeadingTerm { order: GrowthOrder::power(-last - 1), coefficient: None, has_dropped_term, is_real }))
}

impl Machine<'_> {
    /// With `is_at_infinity`, the last argument is the sign of the infinity.
    pub(super) fn asymptotic(
        &mut self,
        relation: Asymptotic,
        arguments: &[Value],
        is_at_infinity: bool,
    ) -> Answer<Value> {
        let (functions, place) = arguments.split_at(relation.functions());
        functions.iter().try_for_each(|function| function.function().map(|_| ()))?;
        if self.work.precision < BASE_PRECISION {
            return Err(Failure::needs_precision());
        }
        let (point, direction) = match place.first() {
            Some(sign) if is_at_infinity => (None, sign.index(&mut self.work)?),
            point => (point.map(Value::number).transpose()?, 1),
        };
        let ray = Ray { function: &functions[0], divisor: functions.get(1), direction, is_discrete: place.is_empty() };
        let marks = self.work.marks;
        // At particular values of an indeterminate, a leading term may vanish.
        for way in 0..=DEPTHS.len() {
            self.work.marks = marks | Marks::GENERIC;
            let terms = match way.checked_sub(1) {
                None => self.leading_powers(ray, point),
                Some(deeper) => self.leading_terms(ray, point, region(DEPTHS[deeper])),
            };
            if let Some(Some(truth)) = attempted(terms.and_then(|terms| self.compare_growth(relation, terms)))? {
                return Ok(Value::Truth(truth));
            }
        }
        self.work.marks = marks;
        let truth = match point {
            None if let Some(holds) = self.by_envelope(relation, ray)? => Some(holds.into()),
            None => self.by_extrapolation(relation, ray)?,
            Some(_) => None,
        };
        truth.map(Value::Truth).ok_or_else(|| Failure::undecided("no expansion or bound shows how the function grows"))
    }

    fn leading_powers(&mut self, ray: Ray, point: Option<&Number>) -> Answer<[LeadingTerm; 2]> {
        let direction = ray.direction.into();
        let near = point.map_or(Near::Infinity(&direction), Near::Point);
        let (terms, marks) = self.within((self.work.left() / 8).min(SERIES_ALLOWANCE), |this| {
            this.with_own_marks(|this| {
                let mut leading = |function: Option<&Value>, last: Option<i64>| {
                    // Terms below the divisor's power are likely to cancel, and one attempt costs less than several.
                    let wanted = last.map_or(2, |last| (last + 1).clamp(2, LIKELY_TERMS) as usize);
                    let call = |this: &mut Self, x| function.map_or(Ok(Number::ONE.into()), |f| this.call(f, &[x]));
                    this.expand_by(call, near, wanted, |expanded, work| leading_power(&expanded, last, work))
                };
                let (power, below) = leading(ray.divisor, None)?;
                Ok([leading(Some(ray.function), Some(power))?.1, below])
            })
        })?;
        // A test such as `is_integer(x)` comes out the same for a whole series, but not for its values.
        let is_tested = ray.is_discrete && marks.has(Marks::TESTED);
        if is_tested { Err(Failure::undecided("the function tests its argument")) } else { Ok(terms) }
    }

    fn leading_terms(&mut self, ray: Ray, point: Option<&Number>, region: Region) -> Answer<[LeadingTerm; 2]> {
        let mut leading = |function: Option<&Value>| {
            let series = match function {
                Some(function) => self.asymptotic_series(function, (point, ray.direction), region)?,
                None => Number::ONE.into(),
            };
            let (work, mut has_dropped_term) = (&mut self.work, false);
            let is_real = attempted(series.is_real(region, work))? == Some(true);
            for (at, (order, coefficient)) in series.terms.iter().enumerate() {
                if coefficient.equate(&Number::ZERO, work)? != Equality::Unequal {
                    has_dropped_term = true;
                    continue;
                }
                // Terms of one size, such as those of `1 + (-1)^n`, may cancel again and again.
                let is_alone = match series.terms.get(at + 1) {
                    Some((next, _)) => next.mul(order, true, region, work)?.growth(work)?.is_lt(),
                    None => true,
                };
                let coefficient = is_alone.then(|| coefficient.clone());
                return Ok(LeadingTerm { order: order.clone(), coefficient, has_dropped_term, is_real });
            }
            let (order, _) = series.rest.ok_or_else(|| Failure::undecided("the function vanishes"))?;
            Ok(LeadingTerm { order, coefficient: None, has_dropped_term, is_real })
        };
        Ok([leading(Some(ray.function))?, leading(ray.divisor)?])
    }

    /// `None` if the leading terms do not tell.
    fn compare_growth(&mut self, relation: Asymptotic, [f, g]: [LeadingTerm; 2]) -> Answer<Option<Truth>> {
        let (work, marks) = (&mut self.work, Marks::EXTRAPOLATED);
        let Some(expected) = g.coefficient else { return Ok(None) };
        let was_doubtful = work.marks.has(marks);
        let quotient = f.order.mul(&g.order, true, region(DEPTHS[0]), work)?;
        let (growth, is_steady) = (quotient.growth(work)?, quotient.is_real(work)?);
        let mut sides = None;
        let truth = match (relation, growth, f.coefficient) {
            (Asymptotic::BigO, Ordering::Less | Ordering::Equal, _) | (Asymptotic::LittleO, Ordering::Less, _) => {
                Truth::True
            }
            (Asymptotic::Equivalent, Ordering::Less, _) => Truth::False,
            (Asymptotic::TendsToInfinity, Ordering::Less | Ordering::Equal, _) => Truth::False,
            (_, _, None) => return Ok(None),
            (Asymptotic::BigO | Asymptotic::LittleO, ..) | (Asymptotic::Equivalent, Ordering::Greater, _) => {
                Truth::False
            }
            // A factor that turns, such as `exp(2 pi I n)`, may stand still at the integers.
            _ if !is_steady => return Ok(None),
            (Asymptotic::TendsToInfinity, _, Some(found)) => match found.is_real(work)? {
                true if found.sign(work)?.is_lt() => Truth::False,
                true if f.is_real => Truth::True,
                true => return Ok(None),
                false => Truth::False,
            },
            (Asymptotic::Equivalent, _, Some(found)) => {
                let equality = found.equate(&expected, work)?;
                if equality == Equality::Unequal {
                    // The quotient does not tend to 1, even if the orders only seem to be the same.
                    work.marks.set(marks, was_doubtful);
                    sides = Some(Explanation::Sides(found.div(&expected, work)?.into(), Number::ONE.into()));
                }
                equality.into()
            }
        };
        // A dropped term could only make its function larger.
        let is_upper_bound = matches!(relation, Asymptotic::BigO | Asymptotic::LittleO);
        if truth == Truth::False && (g.has_dropped_term || f.has_dropped_term && !is_upper_bound) {
            work.marks |= marks;
        }
        self.trace.explanation = sides.filter(|_| self.trace.is_on);
        let is_certain = truth == Truth::False || !f.has_dropped_term && !g.has_dropped_term;
        Ok(Some(if is_certain { truth } else { Truth::Supported }))
    }

    fn by_envelope(&mut self, relation: Asymptotic, ray: Ray) -> Answer<Option<bool>> {
        let Some((quotient, sizes)) = attempted(self.far_envelope(ray))?.flatten() else { return Ok(None) };
        self.trace.explanation = None;
        let is_bounded = quotient.tends_to_zero() || sizes.high.is_finite();
        Ok(match relation {
            Asymptotic::TendsToInfinity if is_bounded => Some(false),
            Asymptotic::TendsToInfinity => {
                quotient.sign().filter(|_| quotient.tends_to_infinity()).map(Ordering::is_gt)
            }
            _ if quotient.tends_to_zero() => Some(relation != Asymptotic::Equivalent),
            _ if quotient.tends_to_infinity() => Some(false),
            Asymptotic::BigO => is_bounded.then_some(true),
            Asymptotic::LittleO => sizes.low.is_finite().then_some(false),
            Asymptotic::Equivalent => (!sizes.contains(0.0)).then_some(false),
        })
    }

    fn by_extrapolation(&mut self, relation: Asymptotic, ray: Ray) -> Answer<Option<Truth>> {
        let Some(divisor) = ray.divisor else { return Ok(None) };
        let (truth, sides) = if let Some(limit) = attempted(self.extrapolated_limit(ray))? {
            let expected = Number::from(i64::from(relation == Asymptotic::Equivalent));
            match relation {
                Asymptotic::BigO => (Truth::Supported, None),
                _ => (limit.equate(&expected, &mut self.work)?.into(), Some((limit, expected))),
            }
        } else {
            let inverse = Ray { function: divisor, divisor: Some(ray.function), ..ray };
            let limit = attempted(self.extrapolated_limit(inverse))?;
            if limit.map(|limit| limit.enclose(&mut self.work)).transpose()?.is_none_or(|limit| limit.excludes_zero()) {
                return Ok(None);
            }
            let at = [(ray.direction * SHOWN_AT).into()];
            let left = self.call(ray.function, &at)?.number()?.enclose(&mut self.work)?;
            let right = self.call(divisor, &at)?.into_number()?;
            (Truth::False, Some((ComplexBall { extrapolated: true, ..left }.into(), right)))
        };
        let sides = sides.filter(|_| self.trace.is_on);
        self.trace.explanation = sides.map(|(left, right)| Explanation::Sides(left.into(), right.into()));
        Ok(Some(truth))
    }
}
