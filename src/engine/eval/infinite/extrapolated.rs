//! The limit that a sequence appears to reach. Nothing here is a proof, so the work is marked and cannot refute.

use super::approach::{Approach, Progress, WIDTH_BITS};
use super::course::Course;
use super::extrapolate::{self, around};
use super::formula::{Formula, if_known};
use super::outlook::{Goal, Outlook};
use super::{Ray, Summands, may_be_undefined};
use crate::eval::Machine;
use algebra::enclosure::ComplexBall;
use algebra::{Answer, Failure, FailureKind, Marks, Number, Work};
use num_bigint::BigInt;

/// A sequence that has a limit may be undefined at up to this many of its first indices.
const LATEST_START: i64 = 64;
/// If it has settled by this index, its values are taken from the first, since a fast iteration has few to give.
const EARLY_START: i64 = 4;

/// Partial sums, partial products, or the values of a function.
trait Sequence: Clone {
    /// No later value has a lower index.
    fn index(&self) -> i64;

    /// The next value, and the step to it.
    fn advance(&mut self, machine: &mut Machine) -> Answer<(ComplexBall, ComplexBall)>;
}

#[derive(Clone)]
struct Partials<'a> {
    terms: Summands<'a>,
    total: ComplexBall,
    /// The logarithms of the sizes of the changes that the terms have made.
    changes: Vec<i64>,
}

impl Partials<'_> {
    fn change(&self, term: &Number, work: &mut Work) -> Answer<ComplexBall> {
        enclosed(&term.sub(&i64::from(!self.terms.is_sum()).into(), work)?, work)
    }
}

impl Sequence for Partials<'_> {
    fn index(&self) -> i64 {
        self.terms.least_index()
    }

    fn advance(&mut self, machine: &mut Machine) -> Answer<(ComplexBall, ComplexBall)> {
        let (term, work) = (self.terms.next(machine)?, &mut machine.work);
        let change = self.change(&term, work)?;
        self.changes.push(change.log_size());
        let step = if self.terms.is_sum() { change } else { self.total.mul(&change, work)? };
        // Adding the step widens a complex box less than multiplying by the factor would.
        self.total = if self.terms.is_sum() || !term.is_plainly_zero() {
            self.total.add(&step, work)?
        } else {
            ComplexBall::default()
        };
        Ok((self.total.clone(), step))
    }
}

#[derive(Clone)]
struct FunctionValues<'a> {
    ray: Ray<'a>,
    index: i64,
    previous: Option<Number>,
}

impl FunctionValues<'_> {
    fn at(&self, index: &Number, machine: &mut Machine) -> Answer<Number> {
        let argument = [index.mul(&self.ray.direction.into(), &mut machine.work)?.into()];
        let value = machine.call(self.ray.function, &argument)?.into_number()?;
        let Some(divisor) = self.ray.divisor else { return Ok(value) };
        value.div(machine.call(divisor, &argument)?.number()?, &mut machine.work)
    }
}

impl Sequence for FunctionValues<'_> {
    fn index(&self) -> i64 {
        self.index
    }

    fn advance(&mut self, machine: &mut Machine) -> Answer<(ComplexBall, ComplexBall)> {
        self.index += 1;
        let (value, work) = (self.at(&(self.index - 1).into(), machine)?, &mut machine.work);
        let ball = enclosed(&value, work)?;
        let step =
            self.previous.replace(value.clone()).map_or(Ok(Number::ZERO), |previous| value.sub(&previous, work))?;
        Ok((ball, step.enclose(work)?))
    }
}

fn no_limit() -> Failure {
    Failure::undecided("the partial values of an infinite sum, product or limit do not appear to settle")
}

fn enclosed(value: &Number, work: &mut Work) -> Answer<ComplexBall> {
    if !value.is_constant() {
        return Err(Failure::undecided(
            "an infinite sum, product or limit in an indeterminate needs a `Formal order` parameter",
        ));
    }
    value.enclose(work)
}

impl Machine<'_> {
    pub(super) fn extrapolated_total(&mut self, terms: Summands, formula: &Formula) -> Answer<Number> {
        let (started, is_sum) = (self.work.spent(), terms.is_sum());
        let goal = if is_sum { Goal::Sum } else { Goal::Product };
        let outlook = Outlook::of(formula, goal, terms.least_index(), &mut self.work)?;
        let mut partials = Partials { terms, total: i64::from(!is_sum).into(), changes: Vec::new() };
        let limit = match self.approach(&mut partials, &outlook)? {
            (Some(limit), _) => limit,
            // A product that has become zero stays so, as long as its factors have values.
            (None, _) if !is_sum && partials.total.is_exactly_zero() => {
                ComplexBall { extrapolated: true, ..ComplexBall::default() }
            }
            (None, _) => return Err(no_limit()),
        };
        let recent = partials.changes.iter().rev().take(1 + partials.changes.len().min(100) / 4);
        let ceiling = recent.copied().max().unwrap_or(0).max(limit.log_radius()) + 2;
        let is_in_line = partials.terms.next_index().is_none()
            || self.probe(partials.index(), started, |this, index| {
                let Some(term) = partials.terms.at(index.into(), this)? else { return Ok(true) };
                partials
                    .change(&term, &mut this.work)
                    .map(|change| !change.excludes_zero() || change.log_size() <= ceiling)
            })?;
        self.work.marks |= Marks::EXTRAPOLATED;
        if is_in_line { Ok(limit.into()) } else { Err(no_limit()) }
    }

    pub(in crate::eval) fn extrapolated_limit(&mut self, ray: Ray) -> Answer<Number> {
        let formula = self.formula_of_function(ray)?;
        let outlook = Outlook::of(&formula, Goal::Limit, 1, &mut self.work)?;
        let index = if outlook.settled_at > EARLY_START { outlook.settled_at } else { 1 };
        let values = FunctionValues { ray, index, previous: None };
        let limit = match outlook.vanishes {
            true => ComplexBall { extrapolated: true, ..ComplexBall::default() },
            false => self.with_long_fractions_enclosed(|this| this.limit_of_values(values.clone(), &outlook))?,
        };
        self.work.marks |= Marks::EXTRAPOLATED;
        Ok(limit.into())
    }

    /// Tries enclosures for long fractions first, and exact values if those leave a step undecided.
    pub(super) fn with_long_fractions_enclosed<T>(&mut self, task: impl Fn(&mut Self) -> Answer<T>) -> Answer<T> {
        // The enclosures must not be found later by something that wants the exact values.
        let (memo, rounding) = (std::mem::take(&mut self.memo), self.accuracy.rounding.replace(false));
        let answer = task(self);
        let has_rounded = std::mem::replace(&mut self.accuracy.rounding, rounding) == Some(true);
        self.memo = memo;
        match answer {
            Err(failure) if has_rounded && failure.kind() == FailureKind::Undecided => task(self),
            answer => answer,
        }
    }

    fn limit_of_values(&mut self, mut values: FunctionValues, outlook: &Outlook) -> Answer<ComplexBall> {
        let (started, latest, is_discrete) = (self.work.spent(), values.index + LATEST_START, values.ray.is_discrete);
        let (limit, seen) = loop {
            match self.approach(&mut values, outlook) {
                // A few missing values do not keep a sequence from having a limit.
                Err(failure) if failure.kind() == FailureKind::Undefined && values.index < latest => {
                    values.previous = None
                }
                Err(failure) if failure.kind() == FailureKind::Undefined => {
                    return Err(Failure::undecided(format!(
                        "the function has no value at {}: {}",
                        values.index - 1,
                        failure.why()
                    )));
                }
                answer => break answer?,
            }
        };
        let limit = match (limit, seen.last()) {
            // Values that have lost their digits to cancellation only seem to stand still.
            (None, Some(last)) if last.accuracy() < WIDTH_BITS && last.log_size() > -WIDTH_BITS => {
                return Err(Failure::needs_precision());
            }
            (None, Some(last)) => around(last, last.log_size().max(-4096) - 2 * WIDTH_BITS),
            (limit, _) => limit.ok_or_else(no_limit)?,
        };
        let recent = seen.iter().rev().take(12.min(1 + seen.len() / 8));
        let distances =
            recent.map(|value| Ok(value.sub(&limit, &mut self.work)?.log_size())).collect::<Answer<Vec<_>>>()?;
        let ceiling = distances.into_iter().max().unwrap_or(0) + 2;
        // A real argument is tried between the integers too.
        let offset = if is_discrete { Number::ZERO } else { Number::from(-1).exp(&mut self.work)? };
        let is_in_line = |this: &mut Self, index: BigInt| {
            let doublings = index.bits() as i64 - i64::from(values.index.ilog2()) - 1;
            let at = offset.add(&index.into(), &mut this.work)?;
            let value = match values.at(&at, this) {
                Err(failure) if failure.kind() == FailureKind::Undefined => return Ok(false),
                value => enclosed(&value?, &mut this.work)?,
            };
            let distance = value.sub(&limit, &mut this.work)?;
            Ok(!distance.excludes_zero() || distance.log_size() <= ceiling - doublings / 4)
        };
        let is_near = is_discrete || is_in_line(self, values.index.into())?;
        if is_near && self.probe(values.index, started, is_in_line)? { Ok(limit) } else { Err(no_limit()) }
    }

    /// The limit, or `None` if the sequence has stood still for long, and the values that were watched.
    fn approach(
        &mut self,
        sequence: &mut impl Sequence,
        outlook: &Outlook,
    ) -> Answer<(Option<ComplexBall>, Vec<ComplexBall>)> {
        let mut at_first =
            Some(sequence.clone()).filter(|_| outlook.may_have_logarithm && outlook.course == Course::Smooth);
        while sequence.index() < outlook.settled_at && outlook.settled_at > EARLY_START {
            sequence.advance(self)?;
        }
        if outlook.has_poles {
            // If an early term is undefined, that is a better answer than that a later one may be.
            (0..LATEST_START).try_for_each(|_| sequence.advance(self).map(|_| ()))?;
            return Err(may_be_undefined());
        }
        if outlook.course == Course::Unknown {
            return Err(Failure::undecided(
                "the first values of an infinite sum, product or limit do not show what the later ones do",
            ));
        }
        let mut approach = Approach::starting_at(sequence.index() - 1, outlook.course == Course::Smooth);
        loop {
            let (value, step) = sequence.advance(self)?;
            match approach.push(value, &step, &mut self.work)? {
                Progress::Reached(limit) if sequence.index() > outlook.settled_at => {
                    return Ok((Some(limit), approach.values));
                }
                Progress::Still => return Ok((None, approach.values)),
                Progress::Reached(_) | Progress::Going => {}
                Progress::Creeps if let Some(again) = at_first.take() => {
                    let limit = self.limit_with_logarithms(again, outlook.settled_at)?.ok_or_else(no_limit)?;
                    return Ok((Some(limit), approach.values));
                }
                Progress::Creeps | Progress::Lost => return Err(no_limit()),
            }
        }
    }

    /// The values are worked out afresh, to the many digits that this method uses up.
    fn limit_with_logarithms(&mut self, mut sequence: impl Sequence, settled_at: i64) -> Answer<Option<ComplexBall>> {
        let precision = self.work.precision.max(extrapolate::LOGARITHMIC_PRECISION);
        let (memo, precision) =
            (std::mem::take(&mut self.memo), std::mem::replace(&mut self.work.precision, precision));
        let mut attempt = || {
            while sequence.index() < settled_at.max(0) {
                sequence.advance(self)?;
            }
            let start = sequence.index();
            let values = (0..extrapolate::LOGARITHMIC_VALUES)
                .map(|_| Ok(sequence.advance(self)?.0))
                .collect::<Answer<Vec<_>>>()?;
            extrapolate::limit_with_logarithms((&values, start as u64), &mut self.work)
        };
        let limit = if_known(attempt()).map(Option::flatten);
        (self.memo, self.work.precision) = (memo, precision);
        limit
    }

    /// Whether a few far indices are all in line, as far as it is cheap to look. The far course has been judged from
    /// the form of the term by now, so a probe can only add a reason to refuse.
    pub(super) fn probe(
        &mut self,
        next: i64,
        started: u64,
        mut is_in_line: impl FnMut(&mut Self, BigInt) -> Answer<bool>,
    ) -> Answer<bool> {
        let near = [1, 2, 3, 7, 25].map(|gap: i64| BigInt::from(next) + gap);
        let far = [2, 3, 4, 6, 9, 12, 18, 30, 60, 120]
            .into_iter()
            .flat_map(|digits| [0, 1].map(|odd| BigInt::from(10).pow(digits) + next + odd));
        let allowance = 100_000 + (self.work.spent() - started) / 2;
        let probed: Answer<bool> = self.within(allowance, |this| {
            near.into_iter().chain(far).try_fold(true, |so_far, index| Ok(so_far && is_in_line(this, index)?))
        });
        match probed {
            Err(failure) if !matches!(failure.kind(), FailureKind::Undefined | FailureKind::Misuse) => Ok(true),
            probed => probed,
        }
    }
}
