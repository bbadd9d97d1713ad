//! Cases at the numbers that a claim names, with parameters equal, and at other scales.

use super::Hunt;
use super::point::{Coordinate, Line, coordinates};
use super::quantities::Purpose;
use super::solve::{Section, bind};
use crate::search::Point;
use crate::search::solve::root_of_unity;
use algebra::{Answer, Number, Work};
use language::spec::ir::Set;

const MOST_LANDMARKS: usize = 24;
const MOST_COORDINATES: usize = 8;
const SCALES: [i64; 6] = [2, 7, 10, 100, 1000, 1_000_000];

/// Numbers of a set that no rational case comes upon.
fn irrationals(set: Set, with_angles: bool, work: &mut Work) -> Answer<Vec<Number>> {
    let mut found = Vec::new();
    if matches!(set, Set::Real | Set::Complex) {
        let root = Number::from(2).sqrt(work)?;
        found.extend([root.reciprocal(work)?, root.neg(work)?, root]);
        let angles = [(1, 1), (1, 2), (-1, 1), (-1, 2), (2, 1), (1, 4), (1, 3), (3, 2), (1, 6)];
        for (top, bottom) in angles.into_iter().filter(|_| with_angles) {
            found.push(Number::pi().mul(&Number::fraction(top, bottom), work)?);
        }
    }
    if set == Set::Complex {
        for order in [3, 5, 6, 8] {
            found.push(root_of_unity(1, order, work)?);
        }
        for quarters in [1, 2, 4].into_iter().filter(|_| with_angles) {
            found.push(Number::pi().mul(&Number::fraction(quarters, 2), work)?.mul(&Number::imaginary_unit(), work)?);
        }
    }
    Ok(found)
}

impl Hunt<'_, '_> {
    /// The largest first, since small cases come nearer to the others.
    fn landmarks(&mut self, base: &Point) -> Vec<Number> {
        let (plan, mut found) = (self.plan, Vec::<Number>::new());
        self.consult(|machine| bind(plan, base, machine));
        for landmark in &self.targets.landmarks {
            let value = self.consult(|machine| {
                machine.work.charge(20 * found.len() as u64)?;
                machine.eval(landmark)?.into_number()
            });
            found.extend(value.filter(|new| new.is_constant() && !found.iter().any(|known| known.is_identical(new))));
        }
        found.sort_by_key(|number| std::cmp::Reverse(number.as_word().map_or(u64::MAX, i64::unsigned_abs)));
        found.truncate(MOST_LANDMARKS);
        found
    }

    pub(super) fn try_landmarks(&mut self) {
        let is_enclosed = self.evidence.rests_on_enclosures();
        for base in self.bases.clone().iter().take(2) {
            let all: Vec<Coordinate> = coordinates(self.plan, base).into_iter().take(MOST_COORDINATES).collect();
            let mut lines: Vec<Line> = all.iter().map(|each| Line::along([each])).collect();
            for line in &lines {
                for value in self.compute(|work| irrationals(line.set(), is_enclosed, work)).iter().flatten() {
                    self.try_at(value, line, base);
                }
            }
            lines.extend((all.len() > 1).then(|| Line::along(&all)));
            for landmark in self.landmarks(base) {
                let negative = self.compute(|work| landmark.neg(work));
                for line in &lines {
                    self.try_around(&landmark, line, base);
                    negative.iter().for_each(|negative| drop(self.try_at(negative, line, base)));
                }
            }
        }
    }

    pub(super) fn try_equal_and_scaled(&mut self) {
        for base in self.bases.clone() {
            let all = coordinates(self.plan, &base);
            let few = &all[..all.len().min(MOST_COORDINATES)];
            for (place, (first, value)) in few.iter().filter_map(|each| Some((each, each.of(&base)?))).enumerate() {
                for second in &few[place + 1..] {
                    for sign in [1, -1] {
                        let slopes = [(first, 1), (second, sign)];
                        let line = Line(slopes.map(|(each, slope)| (each.clone(), Number::ZERO, slope.into())).into());
                        self.try_at(value, &line, &base);
                    }
                }
                self.try_at(value, &Line::along(all.iter().filter(|each| each.set == first.set)), &base);
            }
            self.try_diagonal(&all, &base);
            self.try_scaled(&all, &base);
        }
    }

    /// A symmetric claim is mostly tightest where its variables are equal, and a hypothesis fixes their value.
    fn try_diagonal(&mut self, all: &[Coordinate], base: &Point) {
        let plan = self.plan;
        for quantity in self.quantities(&[Purpose::Constraint, Purpose::Boundary, Purpose::Margin]) {
            let line = Line::along(all.iter().filter(|each| quantity.parameters.contains(each.parameter)));
            if line.0.len() > 1 {
                let zeros = self.consult(|machine| {
                    Section::of(plan, quantity, &line, (&[], base), machine)?.where_it_is(&Number::ZERO, machine)
                });
                zeros.iter().flatten().for_each(|zero| drop(self.try_at(zero, &line, base)));
            }
        }
    }

    /// An integer beside a continuous parameter is mostly an index, and is left alone.
    fn try_scaled(&mut self, all: &[Coordinate], base: &Point) {
        let is_whole = all.iter().all(Coordinate::is_whole);
        let scaled = all.iter().filter(|each| is_whole || !each.is_whole());
        let ray = Line(scaled.filter_map(|each| Some((each.clone(), Number::ZERO, each.of(base)?.clone()))).collect());
        for scale in SCALES {
            let before = self.evidence.aimed.too_large;
            self.try_at(&scale.into(), &ray, base);
            if !is_whole {
                self.try_at(&Number::fraction(1, scale), &ray, base);
            }
            if self.evidence.aimed.too_large > before {
                return;
            }
        }
    }
}
