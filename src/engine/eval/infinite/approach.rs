//! Watches the values of a sequence for the limit that they appear to reach.

use super::extrapolate::{self, around};
use algebra::enclosure::ComplexBall;
use algebra::{Answer, BASE_PRECISION, Failure, Work};

/// The relative width given to a limit that the values themselves reach: 60 digits.
pub(super) const WIDTH_BITS: i64 = 200;
/// The estimated tail must be this many bits smaller still.
const MARGIN_BITS: i64 = 12;
const MOST_VALUES: usize = 40_000;
/// A sequence that keeps one value for this long, and at the far probes too, appears to be constant.
const CONSTANT_RUN: usize = 128;
/// From this many steps on, three doublings show how their rate of fall is changing.
const TELLING_STEPS: usize = 32;

/// The values so far, and how they moved.
#[derive(Default)]
pub(super) struct Approach {
    pub(super) values: Vec<ComplexBall>,
    /// The index of the first value, if that is far from 0.
    start: u64,
    /// Whether the values follow a smooth law, so that slow ones may be extrapolated.
    is_smooth: bool,
    /// The binary logarithms of the sizes of the steps that are not zero.
    steps: Vec<f64>,
    largest: Option<i64>,
    /// How many of the last steps were zero, as far as is known.
    still: usize,
}

#[expect(clippy::large_enum_variant, reason = "it is returned and matched at once, and never stored")]
pub(super) enum Progress {
    Reached(ComplexBall),
    /// It has kept its last value for long.
    Still,
    Going,
    /// It still moves, ever more slowly, in a way that no simple model fits.
    Creeps,
    Lost,
}

impl Approach {
    pub(super) fn starting_at(start: i64, is_smooth: bool) -> Self {
        Self { start: start.max(0) as u64, is_smooth, ..Self::default() }
    }

    pub(super) fn push(&mut self, value: ComplexBall, step: &ComplexBall, work: &mut Work) -> Answer<Progress> {
        work.charge(400)?;
        if work.precision < BASE_PRECISION {
            return Err(Failure::needs_precision());
        }
        self.largest = self.largest.max(value.excludes_zero().then(|| value.log_size()));
        self.values.push(value);
        self.still = if step.excludes_zero() { 0 } else { self.still + 1 };
        if step.excludes_zero() {
            self.steps.push(step.magnitude().log2());
        }
        let is_slackening = self.is_slackening();
        if !step.is_exactly_zero()
            && self.still <= 1
            && !is_slackening
            && let Some(limit) = self.reached(step)?
        {
            return Ok(Progress::Reached(limit));
        }
        if is_slackening && self.steps.len() >= TELLING_STEPS {
            let is_lost = self.still >= TELLING_STEPS || self.values.len() > extrapolate::MOST_VALUES;
            return Ok(if is_lost { Progress::Lost } else { Progress::Going });
        }
        if self.is_smooth
            && let Some(limit) =
                extrapolate::limit((&self.values, self.start), self.largest.unwrap_or(0), self.still, work)?
        {
            return Ok(Progress::Reached(limit));
        }
        Ok(match self.values.len() {
            _ if self.still >= CONSTANT_RUN => Progress::Still,
            MOST_VALUES.. => Progress::Lost,
            count if count > extrapolate::MOST_VALUES && !self.is_within_reach() => Progress::Creeps,
            _ => Progress::Going,
        })
    }

    /// The place and the size of the largest of the few steps up to the `count`-th.
    fn peak(&self, count: usize) -> (f64, f64) {
        let window = self.steps[..count].iter().enumerate().rev().take((count / 8).clamp(1, 64));
        window.max_by(|a, b| a.1.total_cmp(b.1)).map_or((0.0, 0.0), |(place, size)| (place as f64, *size))
    }

    /// Whether the steps fall at a rate that loses as much at each doubling of the index, as those of `n!/1000^n` do.
    /// They will then grow in the end. A rate that tends to a limit loses half as much each time.
    fn is_slackening(&self) -> bool {
        let count = self.steps.len();
        let rate = |end: usize| {
            let (later, earlier) = (self.peak(end), self.peak(end / 2));
            (later.1 - earlier.1) / (later.0 - earlier.0)
        };
        if count < TELLING_STEPS / 4 {
            // So few steps are trusted only if they fall ever faster, as those of Newton's method do.
            return matches!(self.steps[..], [.., a, b, c] if c - b > 1.3 * (b - a));
        }
        let loss = rate(count) - rate(count / 2);
        loss > 0.08 && (count < TELLING_STEPS || loss > 0.7 * (rate(count / 2) - rate(count / 4)))
    }

    /// The largest step in each of the last three windows, the latest first, and the length of a window.
    fn windows(&self) -> Option<([f64; 3], usize)> {
        let length = (self.steps.len() / 8).clamp(1, 64);
        let mut peaks = self.steps.rchunks_exact(length).map(|window| window.iter().copied().fold(f64::MIN, f64::max));
        Some(([peaks.next()?, peaks.next()?, peaks.next()?], length))
    }

    /// The limit, if the steps fall so fast that the last value has all the digits needed.
    fn reached(&self, step: &ComplexBall) -> Answer<Option<ComplexBall>> {
        let (Some(([last, before, earlier], length)), Some(value), Some(largest)) =
            (self.windows(), self.values.last(), self.largest)
        else {
            return Ok(None);
        };
        // Steps that at least halve from window to window add up to at most twice the last window.
        let latest = if step.excludes_zero() || length > 1 { last as i64 + 1 } else { step.log_size() };
        let tail = latest + i64::from(length.ilog2()) + 2;
        let is_near_zero = value.log_size() <= largest - 2 * WIDTH_BITS;
        let log_radius = if is_near_zero { largest - 2 * WIDTH_BITS + 1 } else { value.log_size() - WIDTH_BITS };
        if last + 0.5 < before && before + 0.5 < earlier && tail <= log_radius - MARGIN_BITS {
            if value.log_radius() > log_radius {
                return Err(Failure::needs_precision());
            }
            return Ok(Some(around(value, log_radius)));
        }
        Ok(None)
    }

    /// Whether the steps, falling as they now do, would become small enough in time.
    fn is_within_reach(&self) -> bool {
        self.windows().zip(self.largest).is_some_and(|(([last, _, earlier], length), largest)| {
            (earlier - last) * (MOST_VALUES / length) as f64 > 2.0 * (last + (2 * WIDTH_BITS - largest) as f64)
                && last + 1.0 < earlier
        })
    }
}
