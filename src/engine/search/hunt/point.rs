//! The numbers that a case is made of, and how to move them.

use crate::search::{Plan, Point};
use algebra::{Answer, Number, Work};
use language::builtins::Value;
use language::spec::ir::{Expr, Kind, Set, Slots};
use language::spec::uses;

/// Of a long list, only the first entries are moved one by one.
const MOST_ENTRIES: usize = 16;

/// One number of a case: a parameter, or an entry of one that is a tuple.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Coordinate {
    pub(super) parameter: usize,
    /// The indices of the entry, from 0.
    pub(super) path: Vec<usize>,
    /// `Integer` for a range.
    pub(super) set: Set,
}

/// Coordinates that move together, each as `origin + slope t`.
#[derive(Clone)]
pub(super) struct Line(pub(super) Vec<(Coordinate, Number, Number)>);

/// The set that the numbers of a domain lie in. `None` for a list, whose members cannot be moved.
pub(super) fn set_of(domain: &Expr) -> Option<Set> {
    match &domain.kind {
        Kind::Range(..) => Some(Set::Integer),
        Kind::Set(set) => Some(*set).filter(|set| !set.is_formal()),
        Kind::Tuples(parts) => set_of(&parts[0]),
        _ => domain.is_continuum().then_some(Set::Real),
    }
}

/// The paths of the first `most` entries of a value that are not lists.
pub(super) fn paths(value: &Value, most: usize) -> Vec<Vec<usize>> {
    let Value::List(entries) = value else { return vec![Vec::new()] };
    let inner = |(place, entry)| paths(entry, most).into_iter().map(move |path| [vec![place], path].concat());
    entries.iter().enumerate().flat_map(inner).take(most).collect()
}

pub(super) fn entry<'v>(value: &'v Value, path: &[usize]) -> Option<&'v Value> {
    path.iter().try_fold(value, |value, &place| value.elements().ok()?.get(place))
}

/// A copy with one entry changed, if it has that entry.
pub(super) fn with_entry(value: &Value, path: &[usize], new: Value, work: &mut Work) -> Answer<Value> {
    let Some((&place, rest)) = path.split_first() else { return Ok(new) };
    let mut entries = value.elements()?.to_vec();
    if let Some(entry) = entries.get_mut(place) {
        *entry = with_entry(entry, rest, new, work)?;
    }
    Value::list(entries, work)
}

/// The parameters that the shapes of tuples depend on.
pub(super) fn sizes(plan: &Plan) -> Slots {
    let lists = plan.free_steps().filter(|step| matches!(step.domain.kind, Kind::Tuples(_)));
    lists.fold(Slots::NONE, |sizes, step| sizes.with(uses(step.domain, &plan.claim.program).parameters))
}

/// The coordinates of a point, in the order of the plan's steps. The size of a tuple is not among
/// them, since it cannot move on its own.
pub(super) fn coordinates(plan: &Plan, point: &Point) -> Vec<Coordinate> {
    let sizes = sizes(plan);
    let movable = plan
        .free_steps()
        .filter(|step| !sizes.contains(step.parameter))
        .filter_map(|step| Some((step.parameter, set_of(step.domain)?, point[step.parameter].as_ref()?)));
    let each = |(parameter, set, value)| {
        paths(value, MOST_ENTRIES).into_iter().map(move |path| Coordinate { parameter, path, set })
    };
    movable.flat_map(each).collect()
}

impl Coordinate {
    pub(super) fn is_whole(&self) -> bool {
        matches!(self.set, Set::Integer | Set::Prime)
    }

    pub(super) fn of<'p>(&self, point: &'p Point) -> Option<&'p Number> {
        entry(point[self.parameter].as_ref()?, &self.path)?.number().ok()
    }

    pub(super) fn put(&self, point: &mut Point, number: Number, work: &mut Work) -> Answer<()> {
        if let Some(value) = &mut point[self.parameter] {
            *value = with_entry(value, &self.path, number.into(), work)?;
        }
        Ok(())
    }
}

impl Line {
    /// The line on which each of these coordinates is `t` itself.
    pub(super) fn along<'c>(coordinates: impl IntoIterator<Item = &'c Coordinate>) -> Self {
        Self(coordinates.into_iter().map(|each| (each.clone(), Number::ZERO, Number::ONE)).collect())
    }

    pub(super) fn coordinates(&self) -> Vec<Coordinate> {
        self.0.iter().map(|each| each.0.clone()).collect()
    }

    /// The narrowest set that one of its coordinates is held to.
    pub(super) fn set(&self) -> Set {
        let by_width = [Set::Prime, Set::Integer, Set::Rational, Set::Real];
        by_width.into_iter().find(|set| self.0.iter().any(|each| each.0.set == *set)).unwrap_or(Set::Complex)
    }

    /// `base`, with the line's coordinates at `t`.
    pub(super) fn at(&self, t: &Number, base: &Point, work: &mut Work) -> Answer<Point> {
        work.charge(40 + 10 * base.len() as u64)?;
        let mut point = base.clone();
        for (coordinate, origin, slope) in &self.0 {
            coordinate.put(&mut point, slope.mul(t, work)?.add(origin, work)?, work)?;
        }
        Ok(point)
    }
}
