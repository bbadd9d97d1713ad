//! The limit that a sequence appears to reach. Nothing here is a proof, so the work is marked and cannot refute.

use super::{Terms, extrapolate};
use crate::algebra::enclosure::{Ball, Interval};
use crate::algebra::{Answer, BASE_PRECISION, Failure, FailureKind, Marks, Number, Work};
use crate::builtins::Value;
use crate::eval::Machine;
use num_bigint::BigInt;

/// The relative width given to a limit that the values themselves reach: 60 digits.
const WIDTH_BITS: i64 = 200;
/// The estimated tail must be this many bits smaller still.
const MARGIN_BITS: i64 = 12;
const MOST_VALUES: usize = 40_000;
/// A sequence that keeps one value for this long, and at the far probes too, appears to be constant.
const CONSTANT_RUN: usize = 128;
/// A sequence may be undefined up to here.
const LATEST_START: i64 = 64;

/// The values so far, and how they moved.
#[derive(Default)]
struct Approach {
    values: Vec<Ball>,
    /// The index of the first value, if that is far from 0.
    start: u64,
    /// The logarithms of the sizes of the steps that are not zero.
    steps: Vec<i64>,
    largest: Option<i64>,
    /// How many of the last steps were zero, as far as is known.
    still: usize,
}

enum Progress {
    Reached(Ball),
    Going,
    Lost,
}

/// `center`, give or take `2^log_radius`.
pub(super) fn around(center: &Ball, log_radius: i64, work: &mut Work) -> Answer<Ball> {
    let error = Interval::error(log_radius);
    center.add(
        &Ball { im: if center.is_real() { Interval::default() } else { error.clone() }, re: error, apparent: true },
        work,
    )
}

impl Approach {
    fn push(&mut self, value: Ball, step: &Ball, work: &mut Work) -> Answer<Progress> {
        work.charge(200)?;
        if work.precision < BASE_PRECISION {
            return Err(Failure::needs_precision());
        }
        self.largest = self.largest.max(value.excludes_zero().then(|| value.log_size()));
        self.values.push(value);
        self.still = if step.excludes_zero() { 0 } else { self.still + 1 };
        if !step.is_exactly_zero() && self.still <= 1 {
            self.steps.push(step.log_size());
            if let Some(limit) = self.reached(work)? {
                return Ok(Progress::Reached(limit));
            }
        }
        if let Some(limit) =
            extrapolate::limit((&self.values, self.start), self.largest.unwrap_or(0), self.still, work)?
        {
            return Ok(Progress::Reached(limit));
        }
        let is_hopeless = self.values.len() > extrapolate::MOST_VALUES && !self.is_within_reach();
        Ok(if is_hopeless || self.values.len() > MOST_VALUES { Progress::Lost } else { Progress::Going })
    }

    /// The largest step in each of the last three windows, the latest first, and the length of a window.
    fn windows(&self) -> Option<([i64; 3], usize)> {
        let length = (self.steps.len() / 8).clamp(1, 64);
        let mut peaks = self.steps.rchunks_exact(length).filter_map(|window| window.iter().copied().max());
        Some(([peaks.next()?, peaks.next()?, peaks.next()?], length))
    }

    /// The limit, if the steps fall so fast that the last value has all the digits needed.
    fn reached(&self, work: &mut Work) -> Answer<Option<Ball>> {
        let (Some(([last, before, earlier], length)), Some(value), Some(largest)) =
            (self.windows(), self.values.last(), self.largest)
        else {
            return Ok(None);
        };
        // Steps that at least halve from window to window add up to at most twice the last window.
        let tail = last + i64::from(length.ilog2()) + 2;
        let is_near_zero = value.log_size() <= largest - 2 * WIDTH_BITS;
        let log_radius = if is_near_zero { largest - 2 * WIDTH_BITS + 1 } else { value.log_size() - WIDTH_BITS };
        if last < before && before < earlier && tail <= log_radius - MARGIN_BITS {
            if value.log_radius() > log_radius {
                return Err(Failure::needs_precision());
            }
            return around(value, log_radius, work).map(Some);
        }
        Ok(None)
    }

    /// Whether the steps, falling as they now do, would become small enough in time.
    fn is_within_reach(&self) -> bool {
        self.still < CONSTANT_RUN
            && self.windows().zip(self.largest).is_some_and(|(([last, _, earlier], length), largest)| {
                (earlier - last) * (MOST_VALUES / length) as i64 > 2 * (last - largest + 2 * WIDTH_BITS)
            })
    }
}

fn no_limit() -> Failure {
    Failure::undecided("the partial values of an endless sum, product or limit do not appear to settle")
}

fn enclosed(value: &Number, work: &mut Work) -> Answer<Ball> {
    if !value.is_constant() {
        return Err(Failure::undecided(
            "an endless sum, product or limit in an indeterminate needs a `Formal order` parameter",
        ));
    }
    value.enclose(work)
}

impl Machine<'_> {
    pub(super) fn apparent_total(&mut self, terms: &mut Terms) -> Answer<Number> {
        let (started, is_sum) = (self.work.spent(), terms.is_sum());
        let start = terms.next_index().map_or(0, |first| first.max(0) as u64);
        let (mut approach, mut total) =
            (Approach { start, ..Approach::default() }, Ball::from(Interval::from(i64::from(!is_sum))));
        let change = |term: &Number, work: &mut Work| enclosed(&term.sub(&i64::from(!is_sum).into(), work)?, work);
        let mut recent = std::collections::VecDeque::new();
        let limit = loop {
            let term = terms.next(self)?;
            let work = &mut self.work;
            let change = change(&term, work)?;
            let step = if is_sum { change.clone() } else { total.mul(&change, work)? };
            total = if is_sum { total.add(&step, work)? } else { total.mul(&term.enclose(work)?, work)? };
            recent.push_back(change.log_size());
            recent.drain(..recent.len().saturating_sub(1 + approach.values.len().min(100) / 4));
            match approach.push(total.clone(), &step, work)? {
                Progress::Reached(limit) => break limit,
                // A product that has become zero stays so, as long as its factors have values.
                _ if total.is_exactly_zero() && !is_sum && approach.still > CONSTANT_RUN => {
                    break Ball { apparent: true, ..total };
                }
                Progress::Going => {}
                Progress::Lost => return Err(no_limit()),
            }
        };
        let ceiling = recent.into_iter().max().unwrap_or(0).max(limit.log_radius()) + 2;
        if let Some(next) = terms.next_index() {
            self.probe(next, started, |this, index| match terms.at(index, this)? {
                Some(term) => Ok(change(&term, &mut this.work)
                    .map(|change| !change.excludes_zero() || change.log_size() <= ceiling)?),
                None => Ok(true),
            })?;
        }
        self.work.marks |= Marks::APPARENT;
        Ok(limit.into())
    }

    /// Tries enclosures for long fractions first, and exact values if those leave a step undecided.
    pub(in crate::eval) fn limit_of_sequence(&mut self, sequence: &Value) -> Answer<Number> {
        // The enclosures must not be found later by something that wants the exact values.
        let (memo, rounding) = (std::mem::take(&mut self.memo), self.accuracy.rounding.replace(false));
        let limit = self.approach(sequence);
        let has_rounded = std::mem::replace(&mut self.accuracy.rounding, rounding) == Some(true);
        self.memo = memo;
        match limit {
            Err(failure) if has_rounded && failure.kind() == FailureKind::Undecided => self.approach(sequence),
            limit => limit,
        }
    }

    fn approach(&mut self, sequence: &Value) -> Answer<Number> {
        let started = self.work.spent();
        let value_at = |this: &mut Self, index: Value| match this.call(sequence, &[index]) {
            // A few missing values do not keep a sequence from having a limit.
            Err(failure) if failure.kind() == FailureKind::Undefined => Ok(Err(failure)),
            answer => answer?.into_number().map(Ok),
        };
        let (mut approach, mut previous, mut index) = (Approach::default(), None::<Number>, 0);
        let limit = loop {
            index += 1;
            let value = match value_at(self, index.into())? {
                Ok(value) => value,
                Err(_) if index < LATEST_START => {
                    (approach, previous) = (Approach::default(), None);
                    continue;
                }
                Err(failure) => {
                    return Err(Failure::undecided(format!("the sequence has no value at {index}: {}", failure.why())));
                }
            };
            let work = &mut self.work;
            let (ball, step) =
                (enclosed(&value, work)?, previous.map_or(Ok(Number::ZERO), |previous| value.sub(&previous, work))?);
            previous = Some(value);
            match approach.push(ball.clone(), &step.enclose(work)?, work)? {
                Progress::Reached(limit) => break limit,
                _ if approach.still >= CONSTANT_RUN => {
                    break around(&ball, ball.log_size().max(-4096) - 2 * WIDTH_BITS, work)?;
                }
                Progress::Going => {}
                Progress::Lost => return Err(no_limit()),
            }
        };
        let distances =
            approach.values.iter().rev().take(12).map(|value| Ok(value.sub(&limit, &mut self.work)?.log_size()));
        let ceiling =
            distances.take(1 + approach.values.len() / 8).collect::<Answer<Vec<_>>>()?.into_iter().max().unwrap_or(0)
                + 2;
        self.probe(index + 1, started, |this, index| {
            let Ok(value) = value_at(this, index)? else { return Ok(false) };
            let distance = enclosed(&value, &mut this.work)?.sub(&limit, &mut this.work)?;
            Ok(!distance.excludes_zero() || distance.log_size() <= ceiling)
        })?;
        self.work.marks |= Marks::APPARENT;
        Ok(limit.into())
    }

    /// Looks at a few far indices, as long as that is cheap, and fails if the sequence has strayed at one of them.
    fn probe(
        &mut self,
        next: i64,
        started: u64,
        mut is_in_line: impl FnMut(&mut Self, Value) -> Answer<bool>,
    ) -> Answer<()> {
        let near = [1, 2, 3, 7, 25].map(|gap: i64| BigInt::from(next) + gap);
        let far = [2, 3, 4, 6, 9, 12, 18, 30, 60, 120]
            .into_iter()
            .flat_map(|digits| [0, 1].map(|odd| BigInt::from(10).pow(digits) + next + odd));
        let allowance = 30_000 + (self.work.spent() - started) / 2;
        let probed: Answer<bool> = self.within(allowance, |this| {
            near.into_iter().chain(far).try_fold(true, |so_far, index| Ok(so_far && is_in_line(this, index.into())?))
        });
        match probed {
            Ok(false) => Err(no_limit()),
            Err(failure) if matches!(failure.kind(), FailureKind::Undefined | FailureKind::Misuse) => Err(failure),
            _ => Ok(()),
        }
    }
}
