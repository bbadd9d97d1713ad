//! A descent on the margin of an inequality, by Nelder and Mead's simplex. Each point that it visits is a rational case
//! in the domain, and one at which the margin is gone is judged exactly.

use super::nearby::{estimate, recognised, simplest};
use super::point::Coordinate;
use super::quantities::{Purpose, Quantity};
use super::{Hunt, spread};
use crate::search::Point;
use algebra::Number;
use language::spec::ir::Set;

const MOST_DIMENSIONS: usize = 10;
/// How many known cases are compared for a place to start.
const CANDIDATES: usize = 24;
const STEPS_PER_DIMENSION: usize = 70;
/// The descent ends when the simplex is this small.
const LEAST_SIZE: f64 = 1e-6;
/// A point is made rational to within this share of the simplex.
const ROUNDING: f64 = 1.0 / 256.0;

/// A place, and the margin there.
type Vertex = (Vec<f64>, f64);

/// One descent.
struct Slope<'s> {
    quantity: &'s Quantity<'s>,
    base: &'s Point,
    /// A complex one takes two dimensions.
    variables: Vec<Coordinate>,
    /// Whether the margin is taken as a share of the sides, which keeps a homogeneous one from shrinking to the origin.
    is_relative: bool,
}

fn dimensions(variable: &Coordinate) -> usize {
    1 + usize::from(variable.set == Set::Complex)
}

impl Hunt<'_, '_> {
    pub(super) fn descend(&mut self) {
        let mut known = self.bases.clone();
        known.extend(spread(&self.evidence.small_cases, CANDIDATES / 2));
        known.extend(spread(&self.evidence.aimed_cases, CANDIDATES / 2));
        let mut descents = Vec::new();
        for quantity in self.quantities(&[Purpose::Margin, Purpose::Apart]) {
            let margin = |base| Some((self.margin(quantity, base, quantity.is_two_sided)?, base));
            let mut starts: Vec<(f64, &Point)> = known.iter().filter_map(margin).collect();
            starts.sort_by(|a, b| a.0.total_cmp(&b.0));
            // The best, and two that may lie above other valleys.
            let chosen = [0, starts.len() / 4, starts.len() / 2].into_iter().enumerate();
            descents.extend(chosen.filter_map(|(round, place)| Some((round, quantity, starts.get(place)?.1))));
        }
        descents.sort_by_key(|descent| descent.0);
        for (round, quantity, base) in descents {
            let (mut variables, constraints) = (self.variables(quantity, base), self.constraints(base, &[]));
            let is_whole = variables.iter().all(Coordinate::is_whole);
            variables.retain(|variable| {
                variable.is_whole() == is_whole && constraints.iter().all(|constraint| constraint.1 != *variable)
            });
            variables.truncate(MOST_DIMENSIONS);
            self.descend_from(&Slope { quantity, base, variables, is_relative: quantity.is_two_sided && round != 1 });
        }
    }

    fn margin(&mut self, quantity: &Quantity, point: &Point, is_relative: bool) -> Option<f64> {
        let reading = self.read(quantity, point)?;
        let value = if quantity.purpose == Purpose::Apart { reading.value.abs() } else { reading.value };
        Some(if is_relative { value / reading.scale } else { value }).filter(|margin| margin.is_finite())
    }

    /// The base with its variables at a place, each part of which `exact` turns into a number.
    fn placed(&mut self, slope: &Slope, place: &[f64], exact: impl Fn(f64) -> Option<Number>) -> Option<Point> {
        let (mut point, mut parts) = (slope.base.clone(), place.iter());
        for variable in &slope.variables {
            let mut part = || exact(parts.next().map(|part| if variable.is_whole() { part.round() } else { *part })?);
            let (re, im) = (part()?, if dimensions(variable) == 2 { part()? } else { Number::ZERO });
            self.compute(|work| {
                let value = if im.is_plainly_zero() {
                    re.clone()
                } else {
                    im.mul(&Number::imaginary_unit(), work)?.add(&re, work)?
                };
                variable.put(&mut point, value, work)
            })?;
        }
        Some(point)
    }

    /// Infinite outside the domain, and where the margin is negative and the claim holds for another reason.
    fn vertex(&mut self, slope: &Slope, place: Vec<f64>, size: f64) -> Vertex {
        let point = self.placed(slope, &place, |part| simplest(part, size * ROUNDING));
        let mut least = f64::INFINITY;
        for case in point.map(|point| self.completions(&point, &slope.variables)).iter().flatten() {
            let margin = self.reach(case, |_| true).and_then(|_| self.margin(slope.quantity, case, slope.is_relative));
            if margin.is_some_and(|margin| margin <= 0.0) {
                self.try_point(case, |_| true);
            }
            least = margin.filter(|margin| *margin >= 0.0).map_or(least, |margin| margin.min(least));
        }
        (place, least)
    }

    fn descend_from(&mut self, slope: &Slope) {
        let mut start = Vec::new();
        for variable in &slope.variables {
            let parts = variable.of(slope.base).and_then(|value| self.compute(|work| estimate(value, work)));
            start.extend(parts.unwrap_or_default().into_iter().take(dimensions(variable)));
        }
        let is_whole = slope.variables.iter().all(Coordinate::is_whole);
        let (least_size, mut size) = if is_whole { (0.5, 2.0) } else { (LEAST_SIZE, 0.5) };
        let mut simplex = vec![self.vertex(slope, start.clone(), LEAST_SIZE)];
        for (axis, part) in start.iter().enumerate() {
            let reach = size * (part.abs() / 2.0).max(1.0);
            let mut beside = |share: f64| {
                let mut place = start.clone();
                place[axis] += share * reach;
                Some(self.vertex(slope, place, share.abs() * reach)).filter(|vertex| vertex.1.is_finite())
            };
            simplex.extend([1.0, -1.0, 0.125, -0.125, 0.001, -0.001].into_iter().find_map(&mut beside));
        }
        for _ in 0..STEPS_PER_DIMENSION * (simplex.len() - 1) {
            simplex.sort_by(|a, b| a.1.total_cmp(&b.1));
            let offsets = simplex.iter().flat_map(|vertex| vertex.0.iter().zip(&simplex[0].0));
            size = offsets.map(|(own, best)| (own - best).abs()).fold(0.0, f64::max);
            if size < least_size || self.is_over() {
                break;
            }
            self.improve(slope, &mut simplex, size);
        }
        self.try_bottom(slope, &simplex[0].0, size);
    }

    /// One step on a simplex whose best vertex is first: the worst is mirrored in the others, or all draw together.
    fn improve(&mut self, slope: &Slope, simplex: &mut [Vertex], size: f64) {
        let Some((worst, others)) = simplex.split_last_mut() else { return };
        let mean = |axis: usize| others.iter().map(|vertex| vertex.0[axis]).sum::<f64>() / others.len() as f64;
        let centre: Vec<f64> = (0..worst.0.len()).map(mean).collect();
        let towards = |from: &[f64], to: &[f64], share: f64| -> Vec<f64> {
            from.iter().zip(to).map(|(from, to)| from + share * (to - from)).collect()
        };
        let mirrored = self.vertex(slope, towards(&centre, &worst.0, -1.0), size);
        let is_poor = mirrored.1 >= others[others.len() - 1].1;
        let share = match mirrored.1 {
            margin if margin < others[0].1 => Some(-2.0),
            margin if is_poor => Some(if margin < worst.1 { -0.5 } else { 0.5 }),
            _ => None,
        };
        let second = share.map(|share| self.vertex(slope, towards(&centre, &worst.0, share), size));
        match second.filter(|second| second.1 < mirrored.1.min(worst.1)) {
            Some(second) => *worst = second,
            None if !is_poor => *worst = mirrored,
            None => {
                let best = simplex[0].0.clone();
                for vertex in &mut simplex[1..] {
                    *vertex = self.vertex(slope, towards(&best, &vertex.0, 0.5), size);
                }
            }
        }
    }

    /// A margin that only touches zero does so at a point that is likely to be a simple one.
    fn try_bottom(&mut self, slope: &Slope, place: &[f64], size: f64) {
        for tolerance in [0.1, 0.01, 1e-3, 1e-4, 10.0 * size] {
            let point = self.placed(slope, place, |part| simplest(part, tolerance));
            point.iter().for_each(|point| drop(self.try_holding(point, &slope.variables)));
        }
        let forms = place.iter().map(|&part| (part, self.compute(|work| recognised(part, 4.0 * size, work))));
        let forms: Vec<(f64, Option<Vec<Number>>)> = forms.collect();
        let form = |part: f64| forms.iter().find(|form| form.0 == part)?.1.as_ref()?.first().cloned();
        let point = self.placed(slope, place, form);
        point.iter().for_each(|point| drop(self.try_holding(point, &slope.variables)));
    }
}
