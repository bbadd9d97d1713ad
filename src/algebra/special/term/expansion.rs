//! Series in a variable of our own, for derivatives and for the limits that stand in for a formula at whole parameters.

use super::{Sheet, Term};
use crate::formal::{Expansion, Series, SeriesVariable};
use crate::{Answer, FailureKind, Number, Work};

/// Above the id of any variable in a spec, so that ours are the outermost.
const FIRST_VARIABLE: usize = usize::MAX / 2;
/// How many terms a formula may lose to the poles inside it.
const MOST_LOST_TERMS: usize = 4;

fn with_centre(number: &Number, centre: &Number, work: &mut Work) -> Answer<Number> {
    let Number::Series(series) = number else { return Ok(centre.clone()) };
    work.charge(20 * series.order().max(0) as u64)?;
    let coefficients = (0..series.order()).map(|power| match series.coefficient(power)? {
        constant if power == 0 => with_centre(constant, centre, work),
        other => Ok(other.clone()),
    });
    Ok(Series::new(series.variable, 0, coefficients.collect::<Answer<_>>()?, series.order())?
        .along(series.axis())
        .into())
}

impl<'s> Sheet<'s> {
    /// Calls `read` with a small real step, known to `terms` terms or to as many more as it needs.
    fn expand(&'s self, terms: usize, read: impl Fn(Term<'s>, usize) -> Term<'s>) -> Term<'s> {
        let id = FIRST_VARIABLE + self.variables.replace(self.variables.get() + 1);
        let attempt = |terms| {
            read(self.number(Series::monomial(SeriesVariable { id, expansion: Expansion::Step, terms }, 1)), id)
        };
        let is_short = |value: Term| value.value().is_err_and(|failure| failure.kind() == FailureKind::NeedsTerms);
        let mut attempts = (terms..terms + MOST_LOST_TERMS).map(attempt);
        let value = attempts.find(|&value| !is_short(value)).unwrap_or_else(|| attempt(terms + MOST_LOST_TERMS));
        self.variables.set(self.variables.get() - 1);
        value
    }

    /// The coefficient of `step^power` in `function(step)`.
    pub fn coefficient(&'s self, power: i64, function: impl Fn(Term<'s>) -> Term<'s>) -> Term<'s> {
        self.expand(power as usize + 1, |step, id| function(step).coefficient(id, power))
    }

    /// `first f(0) + second f'(0)`.
    pub fn value_and_slope(
        &'s self,
        [first, second]: [Term<'s>; 2],
        function: impl Fn(Term<'s>) -> Term<'s>,
    ) -> Term<'s> {
        self.expand(2, |step, id| {
            let near = function(step);
            first * near.coefficient(id, 0) + second * near.coefficient(id, 1)
        })
    }

    /// `formula(0)`, for an analytic function whose formula has simple poles that cancel where `gap` is whole.
    pub fn limit_if_whole(&'s self, gap: Term<'s>, formula: impl Fn(Term<'s>) -> Term<'s>) -> Term<'s> {
        if gap.is_whole() {
            self.expand(3, |step, id| formula(step).coefficient(id, 0))
        } else {
            formula(self.number(0))
        }
    }
}

impl Term<'_> {
    fn coefficient(self, variable: usize, power: i64) -> Self {
        self.map(|number, _| match number {
            Number::Series(series) if series.variable.id == variable => series.coefficient(power).cloned(),
            _ => Ok(if power == 0 { number.clone() } else { Number::ZERO }),
        })
    }

    /// With another centre. It must have no pole.
    pub fn with_centre(self, centre: Self) -> Self {
        self.combine(centre, with_centre)
    }
}
