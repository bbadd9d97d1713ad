//! Solutions of the equations among the hypotheses, which few small cases meet and no random one.

use super::point::{Coordinate, Line};
use super::quantities::{Purpose, Quantity};
use super::solve::Section;
use super::{Hunt, spread};
use crate::search::further::fingerprint;
use crate::search::{Leaf, Plan, Point, Runner, Shells};
use algebra::{Answer, Number, Rational, Work};
use language::spec::ir::{Kind, Relation};
use num_bigint::BigInt;
use num_integer::Integer;
use rustc_hash::FxHashSet;
use std::ops::ControlFlow;

/// How many cases outside the domain are moved into it.
const OUTSIDERS: usize = 400;
const CHORDS: u64 = 120;
/// How many solutions of a linear equation are tried, and how far the integers are gone through for any other.
const STRIDES: i64 = 16;
const WALK: i64 = 5000;

impl Hunt<'_, '_> {
    /// The first cases that meet the hypotheses but for the equations or, if there are none such, that meet none.
    pub(super) fn outsiders(&mut self, count: usize) -> Vec<Point> {
        let claim = self.plan.claim;
        let is_equation = |place: usize| match &claim.hypotheses[place].condition.kind {
            Kind::Compare(comparison) => comparison.relations.contains(&Relation::Equal),
            _ => false,
        };
        let mut found = Vec::new();
        for keeps_some in [true, false] {
            let plan = Plan::with_hypotheses(claim, |place| (keeps_some && !is_equation(place)).then_some(true));
            let allowance = self.limit.saturating_sub(self.runner.spent()) / 4;
            let runner = &mut Runner::new(&plan, allowance, self.deadline);
            Shells::new(runner, allowance).run(runner, &mut |runner: &mut Runner, leaf: &Leaf, _: &mut u64| {
                found.extend((!leaf.has_failed()).then(|| runner.values(leaf)));
                if found.len() < count { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
            self.evidence.spent_aiming += runner.spent();
            if !found.is_empty() {
                break;
            }
        }
        found
    }

    /// Finds out which equations can be solved, and for which parameters.
    pub(super) fn find_equations(&mut self) {
        for quantity in self.quantities(&[Purpose::Constraint]) {
            let mut solvable: Vec<(usize, usize)> = Vec::new();
            for base in self.bases.clone().iter().take(3) {
                for unknown in self.variables(quantity, base).iter().rev() {
                    if solvable.iter().all(|known| known.1 != unknown.parameter) {
                        solvable
                            .extend(self.root_count(quantity, unknown, base).map(|count| (count, unknown.parameter)));
                    }
                }
            }
            solvable.sort_by_key(|&(count, _)| count != 1);
            if let Some(&(count, _)) = solvable.first() {
                // A linear equation can be solved while others are still unknown, so those come first.
                let place = if count == 1 { 0 } else { self.equations.len() };
                self.equations.insert(place, (quantity, solvable.into_iter().map(|each| each.1).collect()));
            }
        }
    }

    fn root_count(&mut self, quantity: &Quantity, unknown: &Coordinate, base: &Point) -> Option<usize> {
        let plan = self.plan;
        let count = self.consult(|machine| {
            let section = Section::of(plan, quantity, &Line::along([unknown]), (&[], base), machine)?;
            (!section.is_constant()).then(|| Ok(section.where_it_is(&Number::ZERO, machine)?.len())).transpose()
        });
        count.flatten()
    }

    pub(super) fn solve_equations(&mut self) {
        self.find_equations();
        if self.equations.is_empty() {
            return;
        }
        let limit = self.limit;
        self.limit -= limit.saturating_sub(self.runner.spent()) / 2;
        let mut solved = FxHashSet::default();
        for outsider in self.outsiders(OUTSIDERS) {
            // Points that differ only in the coordinates that are solved for lead to the same cases.
            let unknowns = Line::along(self.constraints(&outsider, &[]).iter().map(|constraint| &constraint.1));
            let rest = self
                .compute(|work| Ok(fingerprint(unknowns.at(&Number::ONE, &outsider, work)?.iter().flatten(), work)));
            if rest.is_some_and(|rest| solved.insert(rest)) {
                self.try_holding(&outsider, &[]);
            }
        }
        self.limit = limit;
        self.draw_chords();
        self.walk_integers();
        self.choose_bases();
    }

    /// While the evidence is thin, one integer is moved and another solved for.
    fn walk_integers(&mut self) {
        let Some(base) = self.bases.first().filter(|_| self.evidence.wants_more()).cloned() else { return };
        let constraints = self.constraints(&base, &[]);
        let Some((quantity, unknown)) = constraints.first().filter(|constraint| constraint.1.is_whole()) else {
            return;
        };
        let is_spare = |variable: &Coordinate| {
            variable.is_whole() && constraints.iter().all(|constraint| constraint.1 != *variable)
        };
        let Some(variable) = self.variables(quantity, &base).into_iter().find(is_spare) else { return };
        let (line, origin) = (Line::along([&variable]), variable.of(&base).and_then(Number::as_word).unwrap_or(0));
        let solved = [0, 1].map(|t| {
            let point = self.compute(|work| line.at(&t.into(), &base, work))?;
            let solution = self.completions(&point, &line.coordinates()).into_iter().next()?;
            unknown.of(&solution)?.as_rational().cloned()
        });
        if let [Some(at_zero), Some(at_one)] = &solved
            && let Some((first, stride)) = self.compute(|work| whole_places(at_zero, at_one, work))
        {
            for count in (0..STRIDES).chain([-1, -2]) {
                self.try_at(&(&first + &stride * count).into(), &line, &base);
            }
        }
        for t in origin..origin.saturating_add(WALK) {
            if self.is_over() || !self.evidence.wants_more() {
                return;
            }
            self.try_at(&t.into(), &line, &base);
        }
    }

    /// A line through one rational point of a quadric meets it in a second.
    fn draw_chords(&mut self) {
        let (plan, [(quantity, _)]) = (self.plan, self.equations.as_slice()) else { return };
        let quantity = *quantity;
        let mut members = spread(&self.evidence.small_cases, 8);
        members.extend(spread(&self.evidence.aimed_cases, 4));
        for round in 0..if members.is_empty() { 0 } else { CHORDS } {
            let [from, other] = [(); 2].map(|()| members[self.sampler.below(members.len() as u64) as usize].clone());
            let variables = self.variables(quantity, &from);
            if variables.len() < 2 || self.is_over() {
                return;
            }
            // The direction of another solution leads to the next of a Pell equation's.
            let reach = 2 + round * round / 4;
            let parts = variables.iter().filter_map(|variable| {
                let slope = variable.of(&other).filter(|_| round % 2 == 0).cloned();
                let slope = slope.unwrap_or_else(|| (1 + self.sampler.below(reach) as i64).into());
                Some((variable.clone(), variable.of(&from)?.clone(), slope))
            });
            let line = Line(parts.collect());
            let roots = self.consult(|machine| {
                Section::of(plan, quantity, &line, (&[], &from), machine)?.where_it_is(&Number::ZERO, machine)
            });
            for root in roots.iter().flatten().filter(|root| root.as_rational().is_some_and(|root| !root.is_zero())) {
                let met = self.compute(|work| line.at(root, &from, work));
                let tidied = met.as_ref().and_then(|met| self.compute(|work| tidied(met, &variables, work)));
                for point in met.into_iter().chain(tidied) {
                    members.extend(self.try_point(&point, |_| true).filter(|_| round % 2 == 0));
                }
            }
        }
    }
}

/// Where a linear function with these values at 0 and 1 is an integer, if it ever is: the first place, and the stride.
fn whole_places(at_zero: &Rational, at_one: &Rational, work: &mut Work) -> Answer<(BigInt, BigInt)> {
    let (rise, stride) = at_one.sub(at_zero, work)?.lowest_terms(work)?.into_raw();
    let offset = at_zero.mul(&stride.clone().into(), work)?.floor(work)?.lowest_terms(work)?.to_integer();
    work.charge((rise.bits() + stride.bits()).saturating_pow(2))?;
    Ok(((-offset * rise.extended_gcd(&stride).x).mod_floor(&stride), stride))
}

/// The point with no signs and, if its coordinates are to be whole, scaled to be so with no common factor.
fn tidied(point: &Point, moved: &[Coordinate], work: &mut Work) -> Answer<Point> {
    let (mut tidied, mut parts) = (point.clone(), Vec::new());
    for coordinate in moved {
        let Some(value) = coordinate.of(point).and_then(Number::as_rational) else { continue };
        parts.push((coordinate.clone(), value.abs(work)?, value.lowest_terms(work)?));
        work.charge(20 * value.bits() + value.bits().pow(2) / 50)?;
    }
    let whole = || parts.iter().filter(|part| part.0.is_whole()).map(|part| &part.2);
    let above = whole().fold(BigInt::from(1), |lcm, value| lcm.lcm(value.denom()));
    let below = whole().fold(BigInt::ZERO, |gcd, value| gcd.gcd(value.numer())).max(1.into());
    let scale = Rational::ratio(above, below, work)?;
    for (coordinate, size, _) in &parts {
        coordinate.put(&mut tidied, size.mul(&scale, work)?.reduced(work)?.into(), work)?;
    }
    Ok(tidied)
}
