//! The sequences, functions and random variables that stand for arbitrary ones.

use super::{Axis, Values};
use crate::eval::Machine;
use crate::search::scatter::{Grain, Scatter};
use algebra::{Answer, Number, Work};
use language::builtins::{FunctionSpace, ListBuilder, PolynomialFunction, Symmetry, Value, periodic_sequence};
use language::spec::ir::{Arbitrary, Expr, Random};
use std::sync::Arc;

/// The periods of a generic sequence with one index, and with more. None divides a small shift of an index.
const LONG_PERIODS: [u64; 4] = [7, 11, 13, 17];
const SHORT_PERIODS: [u64; 4] = [3, 4, 5, 7];
/// The periods of a wide sequence, likewise.
const WIDE_PERIODS: [[u64; 4]; 2] = [[67, 71, 73, 79], [11, 13, 17, 19]];
/// The numbers of outcomes of small joint variables, of generic ones and of wide ones. Each divides the last, which
/// therefore bounds their space.
const FEW_OUTCOMES: [u64; 5] = [2, 2, 3, 4, 6];
const MANY_OUTCOMES: u64 = 12;
const WIDE_OUTCOMES: u64 = 60;
/// The degree of a wide function.
const WIDE_DEGREE: u64 = 32;
/// The terms of high degree that a generic function of several variables has, beside all those of the lowest degrees.
const HIGH_TERMS: usize = 4;

pub(in crate::search) enum Objects {
    Sequences { entries: Axis, indices: usize },
    Functions(Arc<FunctionSpace>),
    Joint { values: Axis },
    Laws { values: Axis, list: Option<LawList> },
}

#[derive(Clone, Copy)]
pub(in crate::search) struct LawList {
    length: u64,
    are_alike: bool,
}

/// The values of a random variable, or with no domain the two of an event.
fn outcomes(values: Option<&Expr>, machine: &mut Machine) -> Answer<Axis> {
    match values {
        Some(values) => Axis::open(values, &[], machine),
        None => {
            let both = Value::list([true, false].map(Value::of_bool), &mut machine.work)?;
            Ok(Axis(Values::List(both.elements()?.clone())))
        }
    }
}

impl Objects {
    /// For any such domain but an interval.
    pub(super) fn open(domain: Arbitrary, machine: &mut Machine) -> Answer<Axis> {
        let objects = match domain {
            Arbitrary::Sequences { entries, indices } => {
                Self::Sequences { entries: Axis::open(entries, &[], machine)?, indices: machine.index_count(indices)? }
            }
            Arbitrary::Random(Random::Joint { values }) => Self::Joint { values: outcomes(values, machine)? },
            Arbitrary::Random(Random::Independent { values }) => {
                Self::Laws { values: outcomes(values, machine)?, list: None }
            }
            Arbitrary::Random(Random::IndependentList { values, length, are_alike }) => {
                let length = machine.eval(length)?.natural(&mut machine.work)?;
                ListBuilder::check_length(length.saturating_mul(1024))?;
                Self::Laws { values: outcomes(Some(values), machine)?, list: Some(LawList { length, are_alike }) }
            }
            Arbitrary::Random(Random::Distributed(law)) => return machine.stated_law(law).map(Axis::single),
            _ => match machine.function_space(domain)? {
                Some(space) => Self::Functions(Arc::new(space)),
                None => return Ok(Axis::EMPTY),
            },
        };
        Ok(match &objects {
            Self::Sequences { entries: values, .. } | Self::Joint { values } | Self::Laws { values, .. }
                if values.len() == Some(0) =>
            {
                Axis::EMPTY
            }
            _ => Axis(Values::Objects(Box::new(objects))),
        })
    }

    pub(in crate::search) fn member(&self, scatter: &mut Scatter, work: &mut Work) -> Answer<Option<Value>> {
        let level = if let Grain::Small(level) = scatter.grain { Some(level) } else { None };
        match self {
            Self::Sequences { entries, indices } => {
                let periods: Vec<u64> = match level {
                    Some(level) => (0..*indices).map(|_| 2 + scatter.below(1 + level.min(4))).collect(),
                    None if scatter.is_wide && *indices <= 2 => {
                        (0..*indices).map(|_| scatter.choose(&WIDE_PERIODS[*indices - 1])).collect()
                    }
                    None if *indices == 1 => vec![scatter.choose(&LONG_PERIODS)],
                    None => (0..*indices).map(|_| scatter.choose(&SHORT_PERIODS)).collect(),
                };
                table(&periods, entries, scatter, work)?
                    .map(|table| periodic_sequence(table, *indices, work))
                    .transpose()
            }
            Self::Functions(space) => polynomial(space, level, scatter, work).map(Some),
            Self::Joint { values } if level.is_none() && scatter.is_wide => with_rare_value(values, scatter, work),
            // Values repeat, or else each would determine the outcome, and conditioning on it would change nothing.
            Self::Joint { values } => {
                let count =
                    level.map_or(MANY_OUTCOMES, |level| scatter.choose(&FEW_OUTCOMES[..(level as usize + 2).min(5)]));
                let distinct = 3 + scatter.below(3);
                let pool = match &values.0 {
                    Values::List(all) if all.len() <= 3 => Some(all.to_vec()),
                    _ => scatter.several(distinct, values, work)?,
                };
                let Some(pool) = pool else { return Ok(None) };
                let outcomes: Vec<Value> = (0..count).map(|_| scatter.choose(&pool)).collect();
                Value::list(outcomes, work).map(Some)
            }
            Self::Laws { values, list: None } => law(values, scatter, work),
            &Self::Laws { ref values, list: Some(LawList { length, are_alike }) } => {
                let mut laws: Vec<Value> = Vec::new();
                for _ in 0..length {
                    let first = laws.first().filter(|_| are_alike).cloned();
                    let Some(next) = first.map_or_else(|| law(values, scatter, work), |law| Ok(Some(law)))? else {
                        return Ok(None);
                    };
                    laws.push(next);
                }
                Value::list(laws, work).map(Some)
            }
        }
    }
}

/// Lists in lists, of these lengths from the outermost on.
fn table(lengths: &[u64], entries: &Axis, scatter: &mut Scatter, work: &mut Work) -> Answer<Option<Value>> {
    let Some((&length, inner)) = lengths.split_first() else { return scatter.value(entries, work) };
    let parts = (0..length).map(|_| table(inner, entries, scatter, work)).collect::<Answer<Option<Vec<_>>>>()?;
    parts.map(|parts| Value::list(parts, work)).transpose()
}

/// A joint variable with many outcomes. One of them has a value of its own, as an outlier or a rare event does.
fn with_rare_value(values: &Axis, scatter: &mut Scatter, work: &mut Work) -> Answer<Option<Value>> {
    let distinct = scatter.choose(&[2, 2, 9]);
    let Some(pool) = scatter.several(distinct, values, work)? else { return Ok(None) };
    let rare = scatter.below(WIDE_OUTCOMES);
    let outcome = |place| if place == rare { pool[0].clone() } else { scatter.choose(&pool[1..]) };
    Value::list((0..WIDE_OUTCOMES).map(outcome).collect::<Vec<_>>(), work).map(Some)
}

/// A few values, beside their probabilities.
fn law(values: &Axis, scatter: &mut Scatter, work: &mut Work) -> Answer<Option<Value>> {
    let (count, heaviest) = match scatter.grain {
        Grain::Small(level) => (2 + level / 3 % 2, 2 + level),
        _ if scatter.is_wide => (5, 999),
        _ => (3, 30),
    };
    let outcomes = match &values.0 {
        Values::List(all) if all.len() <= 3 => Some(all.to_vec()),
        _ => scatter.several(count, values, work)?,
    };
    let Some(outcomes) = outcomes else { return Ok(None) };
    let weights: Vec<i64> = outcomes.iter().map(|_| 1 + scatter.below(heaviest) as i64).collect();
    let probabilities = weights.iter().map(|&weight| Number::fraction(weight, weights.iter().sum()).into());
    let probabilities = Value::list(probabilities.collect::<Vec<_>>(), work)?;
    Value::list([Value::list(outcomes, work)?, probabilities], work).map(Some)
}

/// The exponents of the terms of a member. At a generic point a few terms of high degree give it derivatives of every
/// order up to that degree, and unrelated ones. The terms of low degree do the same at the origin.
fn monomials(space: &FunctionSpace, degree: u64, high_terms: usize, scatter: &mut Scatter) -> Vec<Vec<u32>> {
    let variables = space.variables();
    let term = |places: &[usize]| {
        (0..variables).map(|own| places.iter().filter(|&&place| place == own).count() as u32).collect::<Vec<_>>()
    };
    let mut all = vec![term(&[])];
    if variables == 1 {
        all.extend((1..=degree as u32).map(|power| vec![power]));
    } else {
        all.extend((0..variables).map(|place| term(&[place])));
        let pairs = (0..variables).flat_map(|i| (i..variables).map(move |j| [i, j]));
        all.extend(pairs.filter(|_| variables <= 3 && high_terms == HIGH_TERMS).map(|pair| term(&pair)));
        for _ in 0..if variables == 0 { 0 } else { high_terms } {
            // Of many variables each term has about three, which keeps its value short.
            let exponent = |_| if scatter.below(variables as u64) < 3 { scatter.below(degree + 1) as u32 } else { 0 };
            let mut exponents: Vec<u32> = (0..variables).map(exponent).collect();
            exponents[0] += u32::from(!space.admits(exponents.iter().sum::<u32>().into()));
            all.extend((!all.contains(&exponents)).then_some(exponents));
        }
    }
    all.retain(|exponents| space.admits(exponents.iter().sum::<u32>().into()));
    all
}

fn polynomial(space: &Arc<FunctionSpace>, level: Option<u64>, scatter: &mut Scatter, work: &mut Work) -> Answer<Value> {
    let degree = match (space.greatest_degree, level) {
        (Some(greatest), Some(level)) => greatest.min(2 + level),
        (Some(greatest), None) => greatest,
        (None, Some(level)) => (2 + level).min(scatter.degree) + u64::from(space.parity == Some(Symmetry::Odd)),
        (None, None) if scatter.is_wide => scatter.degree.max(WIDE_DEGREE),
        (None, None) => scatter.degree,
    };
    work.charge(degree.saturating_mul(200 * (space.variables() * space.value.count()).max(1) as u64))?;
    ListBuilder::check_length(degree.saturating_mul(64))?;
    // Squaring doubles the degree of a positive function.
    let degree = if space.is_positive { degree.div_ceil(2) } else { degree };
    let high_terms = level.map_or(HIGH_TERMS, |level| (1 + level as usize / 2).min(HIGH_TERMS - 1));
    let monomials: Arc<[Vec<u32>]> = monomials(space, degree, high_terms, scatter).into();
    let mut coefficients: Vec<Number> =
        (0..monomials.len() * space.value.count()).map(|_| scatter.coefficient()).collect();
    if space.is_positive {
        let fineness = if level.is_some() { 3 } else { 100 };
        coefficients.push(Number::fraction(1 + scatter.below(4) as i64, 1 + scatter.below(fineness) as i64));
    }
    Ok(PolynomialFunction { space: space.clone(), monomials, coefficients }.into_value())
}
