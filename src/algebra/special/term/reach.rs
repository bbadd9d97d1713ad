//! How a bound on a remainder at points becomes a bound on its Taylor coefficients, so that each algorithm serves
//! numbers and series alike.
//!
//! Let every series variable range over the complex disc of radius `r`. Each argument, as far as it is known, then
//! stays in a small box, its *range*. If a remainder is analytic and at most `M` for all arguments in their ranges, its
//! coefficients of total degree `d` are at most `M / r^d`, by Cauchy's estimate.
//!
//! The size of a range also bounds the norm `sum |c| r^d` of the coefficients, which is submultiplicative. So a bound
//! that is derived from the triangle inequality alone holds for that norm, and gives the same estimate.

use super::{Sheet, Term};
use crate::enclosure::{ComplexBall, Magnitude, RealBall};
use crate::formal::{Axis, Series, SeriesVariable};
use crate::{Answer, Failure, Number, Work};

/// The radius is chosen so that no argument moves by more than `2^-SPREAD_BITS`.
const SPREAD_BITS: i64 = 8;
const PRECISION: u64 = 64;

pub struct Reach<'s> {
    sheet: &'s Sheet<'s>,
    /// From the innermost, each with the order to which all the arguments are known in it.
    variables: Vec<(SeriesVariable, i64)>,
    /// `r` is `2^-halvings`.
    halvings: i64,
    /// Whether the remainder is real. It is taken to be so if the arguments are.
    is_real: bool,
}

/// Calls `visit` with each coefficient of a number other than its centre, by size, and its total degree.
fn each_coefficient(
    number: &Number,
    degree: i64,
    visit: &mut impl FnMut(Magnitude, i64),
    work: &mut Work,
) -> Answer<()> {
    match number {
        Number::Series(series) if series.start() < 0 => Err(Failure::undecided("a parameter has a pole")),
        Number::Series(series) => (series.start()..)
            .zip(series.coefficients())
            .try_for_each(|(power, coefficient)| each_coefficient(coefficient, degree + power, visit, work)),
        _ if degree == 0 => Ok(()),
        _ => work.at_precision(PRECISION, |work| number.enclose(work)).map(|ball| visit(ball.magnitude(), degree)),
    }
}

fn note_variables(number: &Number, variables: &mut Vec<(SeriesVariable, i64)>) {
    let Number::Series(series) = number else { return };
    match variables.binary_search_by_key(&series.variable.id, |(variable, _)| variable.id) {
        Ok(place) => variables[place].1 = variables[place].1.min(series.order()),
        Err(place) => variables.insert(place, (series.variable, series.order().min(series.variable.terms as i64))),
    }
    series.coefficients().iter().for_each(|coefficient| note_variables(coefficient, variables));
}

impl<'s> Reach<'s> {
    /// For a remainder that depends on these arguments alone, of which there is at least one.
    pub fn of(arguments: &[Term<'s>]) -> Answer<Self> {
        let mut variables = Vec::new();
        for argument in arguments {
            argument.read(|number, _| {
                note_variables(number, &mut variables);
                Ok(())
            })?;
        }
        // Then a coefficient of degree d moves its series by 2^-(wanted + d) at most, and all of them by twice that for
        // each variable.
        let (wanted, mut halvings) = (SPREAD_BITS + variables.len() as i64, 0);
        let mut shrink = |size: Magnitude, degree: i64| {
            halvings = halvings.max((size.log_size() + wanted + degree - 1).div_euclid(degree) + 1);
        };
        for argument in arguments {
            argument.read(|number, work| each_coefficient(number, 0, &mut shrink, work))?;
        }
        let is_real = arguments.iter().all(|argument| argument.is_real());
        Ok(Self { sheet: arguments[0].sheet, variables, halvings, is_real })
    }

    /// For a remainder that may be complex at real arguments.
    pub fn complex_if(self, is_complex: bool) -> Self {
        Self { is_real: self.is_real && !is_complex, ..self }
    }

    /// The highest total degree that is known.
    pub fn degree(&self) -> i64 {
        self.variables.iter().map(|(_, order)| (order - 1).max(0)).sum()
    }

    /// To how many bits a remainder must be small for the last coefficient to have the working precision.
    pub fn bits(&self) -> i64 {
        self.halvings.saturating_mul(self.degree()).clamp(0, 1 << 30) + self.sheet.precision() as i64
    }

    pub fn range(&self, term: Term) -> Answer<ComplexBall> {
        let mut spread = Magnitude::ZERO;
        let mut add = |size: Magnitude, degree: i64| spread += size.shifted(-self.halvings * degree);
        term.read(|number, work| each_coefficient(number, 0, &mut add, work))?;
        Ok(if spread.is_zero() { term.rough()? } else { term.rough()?.widened(spread) })
    }

    pub fn most(&self, term: Term) -> Answer<Magnitude> {
        Ok(self.range(term)?.magnitude())
    }

    /// An enclosure of any remainder that is at most `bound`.
    pub fn remainder(&self, bound: Magnitude) -> Term<'s> {
        match bound.is_finite() {
            true => self.sheet.write(self.sheet.with_work(|work| self.error(&self.variables, bound, work))),
            false => self.sheet.too_wide(),
        }
    }

    fn error(&self, variables: &[(SeriesVariable, i64)], bound: Magnitude, work: &mut Work) -> Answer<Number> {
        work.charge(60)?;
        let Some((&(variable, order), inner)) = variables.split_last() else {
            let part = RealBall::around_zero(bound);
            return Ok(ComplexBall::new(part.clone(), if self.is_real { RealBall::default() } else { part }).into());
        };
        let coefficients = (0..order).map(|power| self.error(inner, bound.shifted(self.halvings * power), work));
        Ok(Series::new(variable, 0, coefficients.collect::<Answer<_>>()?, order)?
            .along(self.is_real.then_some(Axis::Real))
            .into())
    }
}
