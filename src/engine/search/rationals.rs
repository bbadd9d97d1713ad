//! The rationals of an interval, from small to large.

use algebra::{Answer, Failure, Number, Rational, Work, kernel};

/// An interval whose ends are beyond this height, or whose width is below its inverse, has no small members to list.
const SMALL_HEIGHT: i64 = 8;

/// A closed interval. Strict bounds are enforced by the hypotheses that they come from.
#[derive(Clone, Default)]
pub(super) struct Interval {
    pub(super) low: Option<Rational>,
    pub(super) high: Option<Rational>,
    /// Ends that are known to be left out, so that no place in the order is spent on them.
    pub(super) excluded: Vec<Rational>,
}

impl Interval {
    /// An interval with rational ends that lies strictly between two numbers, and nearly fills the gap. `None` if there
    /// is no gap.
    pub(super) fn inside(low: &Number, high: Option<&Number>, work: &mut Work) -> Answer<Option<Self>> {
        let mut scale = Number::from(1 << 10);
        if let Some(high) = high {
            if low.compare(high, work)?.decided()?.is_ge() {
                return Ok(None);
            }
            scale = scale.mul(&high.sub(low, work)?.reciprocal(work)?.add(&Number::ONE, work)?.floor(work)?, work)?;
        }
        let mut inward = |end: &Number, step: i64| match end.as_rational() {
            Some(end) => end.reduced(work),
            None => {
                let moved = end.mul(&scale, work)?.floor(work)?.add(&step.into(), work)?.div(&scale, work)?;
                moved.to_rational(work)?.ok_or_else(|| Failure::undecided("an end is not rounded"))?.reduced(work)
            }
        };
        let (low, high) = (Some(inward(low, 2)?), high.map(|high| inward(high, -2)).transpose()?);
        Ok(Some(Self { excluded: low.iter().chain(&high).cloned().collect(), low, high }))
    }

    pub(super) fn contains(&self, value: &Rational, work: &mut Work) -> Answer<bool> {
        let is_below =
            self.low.as_ref().map_or(Ok(false), |low| value.compare(low, work).map(|order| order.is_lt()))?;
        let is_above =
            self.high.as_ref().map_or(Ok(false), |high| value.compare(high, work).map(|order| order.is_gt()))?;
        Ok(!is_below && !is_above && !self.excluded.iter().any(|end| end.structural_order(value).is_eq()))
    }

    pub(super) fn width(&self, work: &mut Work) -> Answer<Option<Rational>> {
        self.low.as_ref().zip(self.high.as_ref()).map(|(low, high)| high.sub(low, work)).transpose()
    }

    /// Carries a number that is not negative into the interval: 0 to an end, and larger ones away from it.
    pub(super) fn place(&self, value: &Rational, work: &mut Work) -> Answer<Rational> {
        match (&self.low, &self.high, self.width(work)?) {
            (Some(low), _, Some(width)) => {
                value.div(&value.add(&Rational::ONE, work)?, work)?.mul(&width, work)?.add(low, work)
            }
            (Some(low), ..) => low.add(value, work),
            (None, Some(high), _) => high.sub(value, work),
            (None, None, _) => Ok(value.clone()),
        }
    }

    fn has_small_members(&self, work: &mut Work) -> Answer<bool> {
        let window = |end: &Option<Rational>, sign: i64, work: &mut Work| match end {
            Some(end) if end.mul(&sign.into(), work)?.compare(&SMALL_HEIGHT.into(), work)?.is_lt() => Ok(end.clone()),
            _ => Ok::<_, algebra::Failure>(Rational::from(sign * SMALL_HEIGHT)),
        };
        let width = window(&self.high, 1, work)?.sub(&window(&self.low, -1, work)?, work)?;
        Ok(width.compare(&Rational::fraction(1, SMALL_HEIGHT), work)?.is_ge())
    }
}

/// Lists 0, 1, -1, 2, -2, 1/2, -1/2, 3, -3, 1/3, …, as far as they are in the interval.
pub(super) struct ByHeight {
    pub(super) interval: Interval,
    /// Whether the interval's members are listed as images of the positive rationals instead.
    is_remote: bool,
    height: i64,
    found: Vec<Rational>,
}

impl ByHeight {
    /// The interval must have a positive width.
    pub(super) fn new(interval: Interval, work: &mut Work) -> Answer<Self> {
        Ok(Self { is_remote: !interval.has_small_members(work)?, interval, height: 0, found: Vec::new() })
    }

    pub(super) fn get(&mut self, position: usize, work: &mut Work) -> Answer<Rational> {
        while self.found.len() <= position {
            work.charge(80 * (self.height as u64 + 1))?;
            let height = self.height;
            let coprime = (1..height).filter(|&other| kernel::word_gcd(other as u64, height as u64) == 1);
            let pairs =
                coprime.flat_map(|other| [(height, other), (other, height)]).chain((height < 2).then_some((height, 1)));
            let signed = pairs.flat_map(|(top, bottom)| {
                [(top, bottom), (-top, bottom)].into_iter().take(if top == 0 || self.is_remote { 1 } else { 2 })
            });
            let mut candidates: Vec<Rational> = signed.map(|(top, bottom)| Rational::fraction(top, bottom)).collect();
            if self.is_remote {
                candidates = candidates.iter().map(|value| self.interval.place(value, work)).collect::<Answer<_>>()?;
                candidates.extend(self.interval.high.clone().filter(|_| height == 0 && self.interval.low.is_some()));
            }
            for candidate in candidates {
                if self.interval.contains(&candidate, work)? {
                    self.found.push(candidate);
                }
            }
            self.height += 1;
        }
        Ok(self.found[position].clone())
    }
}
