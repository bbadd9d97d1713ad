//! Encloses all the complex roots of a polynomial whose coefficients are enclosures.
//!
//! Any distinct points z give Weierstrass's corrections `W(i) = p(z(i)) / prod(z(i) - z(j), j != i)`. The roots of a
//! monic p of degree n are the eigenvalues of `diagonal(z) - W transpose([1, …, 1])`, so by Gershgorin's theorem they
//! lie in the discs of radius `n |W(i)|` around the points, and k discs that meet no other hold k of them. The search
//! for good points, which is Durand and Kerner's iteration, therefore needs no proof.

use super::float_roots::float_roots;
use crate::enclosure::{ComplexBall, Magnitude};
use crate::{Answer, FailureKind, Work};

/// A box that holds so many roots, counted with multiplicity.
pub(super) struct Cluster {
    pub(super) hull: ComplexBall,
    pub(super) count: usize,
}

/// Points on the circles that the Newton polygon of the coefficients' sizes gives for the roots.
fn first_points(coefficients: &[ComplexBall], work: &mut Work) -> Answer<Vec<ComplexBall>> {
    let degree = coefficients.len() - 1;
    let known = coefficients.iter().filter(|coefficient| !coefficient.is_exactly_zero());
    let least = known.map(ComplexBall::log_size).min().unwrap_or(0) - work.precision as i64;
    let size = |power: usize| coefficients[power].log_size().max(least);
    // A turn by no rational part of a circle keeps the points apart, and off every line of symmetry.
    let turn = ComplexBall::from(-3).add(&ComplexBall::i().shifted(2), work)?.div_i64(5, work)?;
    let (mut points, mut direction) = (Vec::new(), ComplexBall::one());
    while let from = points.len()
        && let Some(to) = (from + 1..=degree).max_by_key(|&to| (size(to) - size(from)) * 64 / (to - from) as i64)
    {
        for _ in from..to {
            direction = direction.mul(&turn, work)?.midpoint();
            points.push(direction.shifted((size(from) - size(to)) / (to - from) as i64));
        }
    }
    Ok(points)
}

fn correction(coefficients: &[ComplexBall], points: &[ComplexBall], at: usize, work: &mut Work) -> Answer<ComplexBall> {
    let point = &points[at];
    let value = coefficients
        .iter()
        .rev()
        .try_fold(ComplexBall::default(), |sum, next| sum.mul(point, work)?.add(next, work))?;
    let mut others = points.iter().enumerate().filter(|(other, _)| *other != at);
    let gaps =
        others.try_fold(ComplexBall::one(), |product, (_, other)| product.mul(&point.sub(other, work)?, work))?;
    value.div(&gaps, work)
}

/// Goes on until no correction reaches the first `bits` of its point. Near a multiple root a round gains less than a
/// bit.
fn improve(coefficients: &[ComplexBall], points: &mut [ComplexBall], bits: u64, work: &mut Work) -> Answer<()> {
    for _ in 0..work.precision + 20 * points.len() as u64 {
        let mut has_moved = false;
        for at in 0..points.len() {
            match correction(coefficients, points, at, work) {
                Ok(step) if step.excludes_zero() => {
                    has_moved |= step.log_size() > points[at].log_size() - bits as i64;
                    points[at] = points[at].sub(&step, work)?.midpoint();
                }
                Err(failure) if failure.kind() != FailureKind::NeedsPrecision => return Err(failure),
                _ => {}
            }
        }
        if !has_moved {
            break;
        }
    }
    Ok(())
}

/// Joins the clusters that overlap, until none do.
pub(super) fn merged(clusters: impl IntoIterator<Item = Cluster>, work: &mut Work) -> Answer<Vec<Cluster>> {
    let mut apart: Vec<Cluster> = Vec::new();
    for mut cluster in clusters {
        let mut at = 0;
        while let Some(other) = apart.get(at) {
            if other.hull.overlaps(&cluster.hull, work)? {
                cluster = Cluster { hull: cluster.hull.union(&other.hull, work)?, count: cluster.count + other.count };
                apart.remove(std::mem::take(&mut at));
            } else {
                at += 1;
            }
        }
        apart.push(cluster);
    }
    Ok(apart)
}

/// Encloses the roots of a monic polynomial, given from its constant term upwards. No two of the boxes meet.
pub(super) fn clusters(coefficients: &[ComplexBall], work: &mut Work) -> Answer<Vec<Cluster>> {
    if let Some(simple) = simple_roots(coefficients, work)? {
        return Ok(simple);
    }
    let mut points = first_points(coefficients, work)?;
    for precision in [(work.precision / 4).max(48), work.precision] {
        work.at_precision(precision, |work| improve(coefficients, &mut points, precision - 4, work))?;
    }
    boxes_around(coefficients, &points, work)
}

/// A box for each root, if floats are enough to part them all. That shows that the roots are simple.
pub(super) fn simple_roots(coefficients: &[ComplexBall], work: &mut Work) -> Answer<Option<Vec<Cluster>>> {
    if work.plain {
        return Ok(None);
    }
    // An iteration would approach a root at 0 for ever, with no step small beside its point.
    let zeros = coefficients.iter().take_while(|coefficient| coefficient.is_exactly_zero()).count();
    if zeros > 1 {
        return Ok(None);
    }
    let start = work.at_precision(64, |work| first_points(&coefficients[zeros..], work))?;
    let Some(mut points) = float_roots(&coefficients[zeros..], &start, work)? else { return Ok(None) };
    points.extend(std::iter::repeat_n(ComplexBall::default(), zeros));
    // Each round now doubles the correct bits, so the last need only reach a little over half of them.
    improve(coefficients, &mut points, work.precision / 2 + 12, work)?;
    Ok(Some(boxes_around(coefficients, &points, work)?).filter(|boxes| boxes.len() == points.len()))
}

fn boxes_around(coefficients: &[ComplexBall], points: &[ComplexBall], work: &mut Work) -> Answer<Vec<Cluster>> {
    let is_extrapolated = coefficients.iter().any(|coefficient| coefficient.extrapolated);
    let boxes = (0..points.len()).map(|at| {
        let radius = correction(coefficients, points, at, work)?.magnitude() * Magnitude::from(points.len() as u64);
        Ok(Cluster { hull: ComplexBall { extrapolated: is_extrapolated, ..points[at].widened(radius) }, count: 1 })
    });
    merged(boxes.collect::<Answer<Vec<_>>>()?, work)
}
