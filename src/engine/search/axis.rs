//! The values of one parameter, from small to large, once the earlier parameters have theirs.

mod matrices;
mod objects;

use super::rationals::{ByHeight, Interval};
use super::scatter::Scatter;
use crate::eval::Machine;
use algebra::{Answer, Failure, Number, Rational, Work, primes};
use language::builtins::{List, ListBuilder, Value};
use language::spec::ir::*;
use num_traits::ToPrimitive;
use std::sync::Arc;

/// Stands for "no end" in a count of values.
const INFINITE: u64 = u64::MAX / 4;

pub enum Pick {
    Value(Value),
    /// A value that solves the equations of its step. It may still be outside the domain.
    Root(Value),
    /// The place is that of a number which is not in the domain, such as a composite among the primes.
    Hole,
    End,
}

/// The integers within `below` under and `above` over `center`, which is the one nearest to zero.
pub(super) struct Integers {
    pub(super) center: Rational,
    pub(super) below: u64,
    pub(super) above: u64,
    pub(super) interval: Interval,
    pub(super) primes_only: bool,
}

pub struct Axis(pub(super) Values);

pub(super) enum Values {
    Empty,
    Single(Value),
    List(Arc<List>),
    Integers(Integers),
    Rationals(ByHeight),
    Matrices(Box<matrices::MatrixAxis>),
    Objects(Box<objects::Objects>),
    Solved(Box<Solved>),
    /// Tuples in growing shells, or pairs that stand for complex numbers.
    Tuples {
        entries: Box<Axis>,
        length: usize,
        is_complex: bool,
        next: Vec<u64>,
        found: Vec<Value>,
    },
}

/// The solutions of a step's equations, and then all its other values. The solver may have missed some.
pub(super) struct Solved {
    pub(super) roots: Vec<Value>,
    pub(super) others: Axis,
}

impl Integers {
    /// The interval must have integer ends. `None` if it is empty.
    fn new(interval: Interval, primes_only: bool, work: &mut Work) -> Answer<Option<Self>> {
        if interval.width(work)?.is_some_and(|width| width.sign().is_lt()) {
            return Ok(None);
        }
        let mut nearest = interval
            .low
            .iter()
            .filter(|low| low.sign().is_gt())
            .chain(interval.high.iter().filter(|high| high.sign().is_lt()));
        let center = nearest.next().cloned().unwrap_or(Rational::ZERO);
        let mut reach = |end: &Option<Rational>| match end {
            Some(end) => Ok::<_, Failure>(
                end.sub(&center, work)?
                    .raw_parts()
                    .0
                    .magnitude()
                    .to_u64()
                    .map_or(INFINITE, |reach| reach.min(INFINITE)),
            ),
            None => Ok(INFINITE),
        };
        Ok(Some(Self { below: reach(&interval.low)?, above: reach(&interval.high)?, center, interval, primes_only }))
    }

    /// Alternates above and below the center for as long as both sides last.
    #[inline]
    fn offset(&self, position: u64) -> i64 {
        let (both, position) = (self.below.min(self.above) as i64, position as i64);
        match position {
            _ if position > 2 * both => (position - both) * if self.above > self.below { 1 } else { -1 },
            _ if position % 2 == 1 => position / 2 + 1,
            _ => -position / 2,
        }
    }

    /// The least and the greatest of those at the places below `count`, which is not 0.
    pub(super) fn ends(&self, count: u64, work: &mut Work) -> Answer<[Rational; 2]> {
        let below = (count - 1).saturating_sub(self.above).max((count - 1) / 2).min(self.below);
        let [low, high] =
            [-(below as i64), (count - 1 - below) as i64].map(|offset| self.center.add(&offset.into(), work));
        Ok([low?, high?])
    }

    #[inline]
    pub(super) fn get(&self, position: u64, work: &mut Work) -> Answer<Pick> {
        let value = self.center.add(&self.offset(position).into(), work)?;
        Ok(if self.primes_only && !primes::is_prime(&value.raw_parts().0, work)? {
            Pick::Hole
        } else {
            Pick::Value(value.into())
        })
    }
}

impl Axis {
    pub(super) const EMPTY: Self = Self(Values::Empty);

    pub(super) fn single(value: Value) -> Self {
        Self(Values::Single(value))
    }

    pub(super) fn after_roots(roots: Vec<Value>, others: Self) -> Self {
        Self(Values::Solved(Box::new(Solved { roots, others })))
    }

    pub(super) fn open(domain: &Expr, bounds: &[(Relation, &Expr)], machine: &mut Machine) -> Answer<Self> {
        let mut interval = Interval::default();
        let set = match &domain.kind {
            Kind::Range(low, high) => {
                interval.low = Some(machine.range_end(low)?.into());
                interval.high = high.as_ref().map(|high| machine.range_end(high).map(Rational::from)).transpose()?;
                Set::Integer
            }
            Kind::Set(set) => *set,
            Kind::Tuples(parts) => {
                let length = machine.eval(&parts[1])?.natural(&mut machine.work)?;
                let entries = Self::open(&parts[0], &[], machine)?;
                ListBuilder::check_length(length.saturating_mul(entries.breadth()).saturating_mul(64))?;
                machine.work.charge(length)?;
                return Ok(Self::tuples(entries, length as usize, false));
            }
            _ if let Some(written) = domain.as_matrices() => {
                return Ok(Self(Values::Matrices(Box::new(matrices::MatrixAxis::open(&written, machine)?))));
            }
            _ if let Some(Arbitrary::Interval(ends)) = domain.as_arbitrary() => {
                let (low, high) = machine.interval_ends(ends)?;
                let Some(inside) = Interval::inside(&low, high.as_ref(), &mut machine.work)? else {
                    return Ok(Self::EMPTY);
                };
                interval = inside;
                Set::Real
            }
            _ if let Some(arbitrary) = domain.as_arbitrary() => return objects::Objects::open(arbitrary, machine),
            _ => return Ok(Self(Values::List(machine.eval(domain)?.elements()?.clone()))),
        };
        if set == Set::Complex {
            return Ok(Self::tuples(Self(Values::Rationals(ByHeight::new(interval, &mut machine.work)?)), 2, true));
        }
        let is_whole = matches!(set, Set::Integer | Set::Prime);
        if set == Set::Prime {
            interval.low = Some(2i64.into());
        }
        for (relation, bound) in bounds {
            machine.work.charge(20)?;
            let marks = machine.work.marks;
            // A bound with no sure value narrows nothing, and is then met as the hypothesis that it is.
            let _ = narrow(&mut interval, *relation, bound, is_whole, machine);
            machine.work.marks = marks;
        }
        let work = &mut machine.work;
        Ok(Self(match (interval.width(work)?.map(|width| width.sign()), &interval.low) {
            _ if is_whole => Integers::new(interval, set == Set::Prime, work)?.map_or(Values::Empty, Values::Integers),
            (Some(std::cmp::Ordering::Less), _) => Values::Empty,
            (Some(std::cmp::Ordering::Equal), Some(only))
                if domain.as_arbitrary().is_some() && !interval.contains(only, work)? =>
            {
                Values::Empty
            }
            (Some(std::cmp::Ordering::Equal), Some(only)) => Values::Single(only.clone().into()),
            _ => Values::Rationals(ByHeight::new(interval, work)?),
        }))
    }

    fn tuples(entries: Self, length: usize, is_complex: bool) -> Self {
        Self(Values::Tuples {
            entries: Box::new(entries),
            length,
            is_complex,
            next: vec![0; length],
            found: Vec::new(),
        })
    }

    /// How many numbers one of its values holds.
    fn breadth(&self) -> u64 {
        match &self.0 {
            Values::Tuples { entries, length, is_complex: false, .. } => (*length as u64 * entries.breadth()).max(1),
            Values::Matrices(matrices) => (matrices.domain.height * matrices.domain.width).max(1),
            _ => 1,
        }
    }

    /// The number of places, holes included. `None` if there is no end to them.
    #[inline]
    pub(super) fn len(&self) -> Option<u64> {
        match &self.0 {
            Values::Empty => Some(0),
            Values::Single(_) | Values::Tuples { length: 0, .. } => Some(1),
            Values::List(list) => Some(list.len() as u64),
            Values::Integers(integers) => Some(integers.below + integers.above + 1).filter(|&length| length < INFINITE),
            Values::Matrices(matrices) => matrices.len(),
            Values::Solved(solved) => solved.others.len().map(|others| others + solved.roots.len() as u64),
            Values::Tuples { entries, .. } if entries.len() == Some(0) => Some(0),
            Values::Rationals(_) | Values::Objects(_) | Values::Tuples { .. } => None,
        }
    }

    #[inline]
    pub fn get(&mut self, position: u64, work: &mut Work) -> Answer<Pick> {
        // Tuples share their entries, but whatever reads one goes through them all.
        work.charge(15 * self.breadth())?;
        if self.len().is_some_and(|length| position >= length) {
            return Ok(Pick::End);
        }
        Ok(Pick::Value(match &mut self.0 {
            Values::Empty => return Ok(Pick::End),
            Values::Single(value) => value.clone(),
            Values::List(list) => list[position as usize].clone(),
            Values::Integers(integers) => return integers.get(position, work),
            Values::Rationals(rationals) => rationals.get(position as usize, work)?.into(),
            Values::Matrices(matrices) => matrices.get(position, work)?,
            Values::Objects(objects) => {
                return Ok(objects.member(&mut Scatter::at_place(position), work)?.map_or(Pick::Hole, Pick::Value));
            }
            Values::Solved(solved) => {
                let Solved { roots, others } = &mut **solved;
                return Ok(match position.checked_sub(roots.len() as u64) {
                    None => Pick::Root(roots[position as usize].clone()),
                    Some(later) => match others.get(later, work)? {
                        Pick::Value(value) if roots.iter().any(|root| root.is_identical(&value)) => Pick::Hole,
                        pick => pick,
                    },
                });
            }
            Values::Tuples { entries, is_complex, next, found, .. } => {
                while found.len() <= position as usize {
                    let picks = next.iter().map(|&place| entries.get(place, work)).collect::<Answer<Vec<_>>>()?;
                    let values =
                        picks.into_iter().map(|pick| if let Pick::Value(value) = pick { Some(value) } else { None });
                    if let Some(values) = values.collect::<Option<Vec<_>>>() {
                        found.push(tuple(values, *is_complex, work)?);
                    }
                    advance_in_shells(next);
                }
                found[position as usize].clone()
            }
        }))
    }
}

pub(super) fn tuple(entries: Vec<Value>, is_complex: bool, work: &mut Work) -> Answer<Value> {
    if is_complex {
        Ok(Number::complex(entries[1].rational(work)?, entries[0].rational(work)?).into())
    } else {
        Value::list(entries, work)
    }
}

/// The next list of places: those with one greatest place come in dictionary order, before any with a greater.
fn advance_in_shells(places: &mut [u64]) {
    let shell = places.iter().copied().max().unwrap_or(0);
    let raised = places.iter().rposition(|&place| place < shell);
    places[raised.map_or(0, |at| at + 1)..].fill(0);
    raised.into_iter().for_each(|at| places[at] += 1);
    if let (false, Some(last)) = (raised.is_some() && places.contains(&shell), places.len().checked_sub(1)) {
        places[last] = shell + u64::from(raised.is_none());
    }
}

fn narrow(
    interval: &mut Interval,
    relation: Relation,
    bound: &Expr,
    is_whole: bool,
    machine: &mut Machine,
) -> Answer<()> {
    let value = machine.eval(bound)?;
    let work = &mut machine.work;
    // An upper bound is dealt with as a lower bound on the negatives.
    let sign = Number::from(if matches!(relation, Relation::Greater | Relation::AtLeast) { 1 } else { -1 });
    let (value, is_strict) =
        (value.number()?.mul(&sign, work)?, matches!(relation, Relation::Less | Relation::Greater));
    let least = match &value {
        _ if is_whole && is_strict => value.floor(work)?.add(&Number::ONE, work)?,
        _ if is_whole => value.neg(work)?.floor(work)?.neg(work)?,
        Number::Rational(_) => value.clone(),
        _ => value.mul(&1024.into(), work)?.floor(work)?.div(&1024.into(), work)?,
    };
    let end = Value::from(least.mul(&sign, work)?).rational(work)?.reduced(work)?;
    if work.marks.is_doubtful() {
        return Ok(());
    }
    if is_strict && !is_whole {
        interval.excluded.push(end.clone());
    }
    let (own, tighter) = if sign.as_word() == Some(1) {
        (&mut interval.low, std::cmp::Ordering::Greater)
    } else {
        (&mut interval.high, std::cmp::Ordering::Less)
    };
    if own.as_ref().map_or(Ok(tighter), |own| end.compare(own, work))? == tighter {
        *own = Some(end);
    }
    Ok(())
}
