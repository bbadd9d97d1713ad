//! The straight paths between the ends of an integral.

use super::enclose::{Enclosures, Integrator, Known, argument};
use super::graph::{End, NodeId, enclosed_finely};
use super::waves::Wave;
use algebra::enclosure::{ComplexBall, RealBall};
use algebra::{Answer, Failure, Number, Work};

/// A point, which may depend on an outer variable.
#[derive(Clone)]
pub(super) struct Point {
    pub(super) values: Enclosures,
    /// The exact point, if it depends on no outer variable.
    exact: Option<Number>,
}

/// The points `from + t span`, for t from 0 to 1 or to infinity, and the function that is integrated along them.
#[derive(Clone)]
pub(super) struct Path {
    pub(super) from: Point,
    /// `None` for a ray.
    pub(super) to: Option<Point>,
    pub(super) span: Point,
    pub(super) level: usize,
    pub(super) body: NodeId,
}

impl Point {
    pub(super) fn of(number: Number, work: &mut Work) -> Answer<Self> {
        Ok(Self { values: enclosed_finely(&number, work)?.into(), exact: Some(number) })
    }

    /// As a number, over the outer variable's box if `is_near`.
    pub(super) fn number(&self, is_near: bool) -> Number {
        let ball = if is_near { self.values.widest() } else { &self.values.on };
        self.exact.clone().unwrap_or_else(|| argument(ball))
    }

    fn sub(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        match (&self.exact, &other.exact) {
            (Some(a), Some(b)) => Self::of(a.sub(b, work)?, work),
            _ => Ok(Self { values: self.values.zip(&other.values, ComplexBall::sub, work)?, exact: None }),
        }
    }
}

impl Path {
    pub(super) fn segment(&self, from: Point, to: Point, work: &mut Work) -> Answer<Self> {
        Ok(Self { span: to.sub(&from, work)?, from, to: Some(to), ..*self })
    }

    /// The part up to a point on it, and the part beyond.
    pub(super) fn split(&self, point: Point, work: &mut Work) -> Answer<[Self; 2]> {
        let beyond = match &self.to {
            Some(to) => self.segment(point.clone(), to.clone(), work)?,
            None => Self { from: point.clone(), ..self.clone() },
        };
        Ok([self.segment(self.from.clone(), point, work)?, beyond])
    }

    pub(super) fn point_at(&self, t: &Number, work: &mut Work) -> Answer<Number> {
        self.span.number(false).mul(t, work)?.add(&self.from.number(false), work)
    }

    pub(super) fn at(&self, t: &Enclosures, work: &mut Work) -> Answer<Enclosures> {
        t.zip(&self.span.values, ComplexBall::mul, work)?.zip(&self.from.values, ComplexBall::add, work)
    }

    /// The paths, and their signs, that make up an integral.
    fn between(ends: [End<Point>; 2], level: usize, body: NodeId, work: &mut Work) -> Answer<Vec<(Self, i64)>> {
        let origin = Point::of(Number::ZERO, work)?;
        let mut ray = |from, sign: i64| Ok(Self { from, to: None, span: Point::of(sign.into(), work)?, level, body });
        Ok(match ends {
            [End::At(from), End::At(to)] => vec![(ray(origin, 1)?.segment(from, to, work)?, 1)],
            [End::At(from), End::Infinity(sign)] => vec![(ray(from, sign)?, 1)],
            [End::Infinity(sign), End::At(to)] => vec![(ray(to, sign)?, -1)],
            [End::Infinity(low), End::Infinity(high)] if low != high => {
                vec![(ray(origin.clone(), low)?, -1), (ray(origin, high)?, 1)]
            }
            _ => return Err(Failure::undefined("both ends of an integral are the same infinity")),
        })
    }
}

fn points<T>(ends: &[End<T>; 2], mut point: impl FnMut(&T) -> Answer<Point>) -> Answer<[End<Point>; 2]> {
    let mut end = |end: &End<T>| match end {
        End::At(place) => point(place).map(End::At),
        End::Infinity(sign) => Ok(End::Infinity(*sign)),
    };
    Ok([end(&ends[0])?, end(&ends[1])?])
}

impl Integrator<'_, '_> {
    /// The outermost integral.
    pub(super) fn whole(&mut self, body: NodeId, ends: &[End<Number>; 2], waves: &[Wave]) -> Answer<ComplexBall> {
        let ends = points(ends, |end| Point::of(end.clone(), self.work()))?;
        Path::between(ends, 0, body, self.work())?.iter().try_fold(ComplexBall::default(), |sum, (path, sign)| {
            let value = match self.by_waves(path, waves)? {
                Some(value) => value,
                None => self.along(path)?,
            };
            sum.add(&value.scale(&RealBall::from(*sign), self.work())?, self.work())
        })
    }

    pub(super) fn inner(
        &mut self,
        level: usize,
        ends: &[End<NodeId>; 2],
        body: NodeId,
        known: &mut Known,
    ) -> Answer<Enclosures> {
        let ends = points(ends, |&node| {
            Ok(Point { values: self.values(node, known)?, exact: self.graph.as_constant(node).cloned() })
        })?;
        Path::between(ends, level, body, self.work())?.iter().try_fold(Enclosures::default(), |sum, (path, sign)| {
            let values = if self.is_rough { self.roughly_along(path)? } else { self.along(path)?.into() };
            sum.zip(&values, if *sign < 0 { ComplexBall::sub } else { ComplexBall::add }, self.work())
        })
    }
}
