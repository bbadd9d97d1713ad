//! Cases at and beside the exact zeros and poles of quantities.

use super::point::Line;
use super::quantities::{Purpose, Quantity};
use super::solve::Section;
use super::{Hunt, spread};
use crate::search::Point;
use algebra::{Answer, Number, Work};
use language::spec::ir::Set;

const MOST_LEVERS: usize = 6;
const FOOTHOLDS: usize = 12;
/// How many integers are tried on each side of a bound, and how many of them may be outside the domain.
const WALK: i64 = 256;
const MISSES: usize = 8;
const MOST_CROSSINGS: usize = 6;

/// The arguments at which functions have their zeros, poles and branch points.
fn special_arguments(with_angles: bool, work: &mut Work) -> Answer<Vec<Number>> {
    let angles = [1, 2].into_iter().filter(|_| with_angles);
    let angles = angles.map(|quarters| Number::pi().mul(&Number::fraction(quarters, 2), work));
    [0, 1, -1].into_iter().map(|whole| Ok(whole.into())).chain(angles).collect()
}

impl Hunt<'_, '_> {
    pub(super) fn try_zeros(&mut self) {
        for base in self.bases.clone() {
            self.targets.quantities.iter().for_each(|quantity| self.try_zeros_of(quantity, &base));
        }
    }

    /// From a case on one boundary to those that lie on a second as well.
    pub(super) fn try_corners(&mut self) {
        let has_room = self.bases.first().is_some_and(|base| super::point::coordinates(self.plan, base).len() > 1);
        for foothold in spread(&self.footholds, FOOTHOLDS).iter().filter(|_| has_room) {
            let quantities = self.quantities(&[Purpose::Margin, Purpose::Apart, Purpose::Boundary, Purpose::Divisor]);
            quantities.for_each(|quantity| self.try_zeros_of(quantity, foothold));
        }
    }

    fn try_zeros_of(&mut self, quantity: &Quantity, base: &Point) {
        let (plan, is_enclosed) = (self.plan, self.evidence.rests_on_enclosures());
        for variable in self.variables(quantity, base).iter().take(MOST_LEVERS) {
            let (line, constraints) = (Line::along([variable]), self.constraints(base, std::slice::from_ref(variable)));
            let places = self.consult(|machine| {
                let section = Section::of(plan, quantity, &line, (&constraints, base), machine)?;
                let levels = match quantity.purpose {
                    Purpose::Equation => Vec::new(),
                    Purpose::Argument => special_arguments(is_enclosed && !variable.is_whole(), &mut machine.work)?,
                    _ => vec![Number::ZERO],
                };
                let mut places = section.poles(machine).unwrap_or_default();
                for level in &levels {
                    places.extend(section.where_it_is(level, machine)?);
                }
                Ok(places)
            });
            for place in places.iter().flatten().filter(|place| place.is_constant()) {
                if quantity.purpose == Purpose::Argument && !variable.is_whole() {
                    self.try_at(place, &line, base);
                } else {
                    self.try_around(place, &line, base);
                }
                let is_known = |known: &(Line, Point, Number)| known.2.is_identical(place);
                if quantity.purpose == Purpose::Boundary
                    && variable.set != Set::Complex
                    && !self.crossings.iter().any(is_known)
                {
                    self.crossings.push((line.clone(), base.clone(), place.clone()));
                }
            }
        }
    }

    /// A bound is often the last failure that its author knew of, and the next lies a little way beyond it.
    pub(super) fn walk_past_bounds(&mut self) {
        let mut walks = Vec::new();
        for (line, base, bound) in std::mem::take(&mut self.crossings).into_iter().take(MOST_CROSSINGS) {
            let start = self.compute(|work| bound.nearest_integer(work));
            walks.extend(
                start.iter().flat_map(|start| [1, -1].map(|way| (line.clone(), base.clone(), start.clone(), way, 0))),
            );
        }
        for distance in 1..=WALK {
            for (line, base, start, way, misses) in &mut walks {
                let is_inside = self.try_at(&(&*start + *way * distance).into(), line, base).is_some();
                *misses = if is_inside { 0 } else { *misses + 1 };
            }
            walks.retain(|(.., misses)| *misses < MISSES);
        }
    }
}
