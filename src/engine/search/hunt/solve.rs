//! Solves for the zeros of quantities exactly: a coordinate becomes an indeterminate, and the quantity a rational
//! function.

use super::point::{Coordinate, Line};
use super::quantities::Quantity;
use crate::eval::Machine;
use crate::search::plan::Source;
use crate::search::solve::roots;
use crate::search::{Plan, Point};
use algebra::formal::{Polynomial, RationalFunction};
use algebra::{Answer, Failure, Number};
use language::spec::ir::Set;

/// An equation among the hypotheses, with the coordinate that it is solved for.
pub(super) type Constraint<'g> = (&'g Quantity<'g>, Coordinate);

/// A quantity along a line.
pub(super) struct Section {
    value: Number,
    variable: usize,
    complex_wanted: bool,
}

/// Gives the parameters a point's values, whether or not it is in the domain.
pub(super) fn bind(plan: &Plan, point: &Point, machine: &mut Machine) -> Answer<()> {
    for step in &plan.steps {
        machine.work.charge(20)?;
        let value = match step.source {
            // The quantity may do without it.
            Source::Computed(value, _) => machine.eval(value).ok(),
            _ => point[step.parameter].clone(),
        };
        value.into_iter().for_each(|value| machine.parameters[step.parameter] = value);
    }
    Ok(())
}

/// The points that differ from this one only in the constraints' own coordinates, and meet the constraints.
pub(super) fn complete(
    plan: &Plan,
    constraints: &[Constraint],
    point: &Point,
    machine: &mut Machine,
) -> Answer<Vec<Point>> {
    let Some(((quantity, unknown), earlier)) = constraints.split_last() else { return Ok(vec![point.clone()]) };
    let (line, mut found) = (Line::along([unknown]), Vec::new());
    for root in Section::of(plan, quantity, &line, (earlier, point), machine)?.where_it_is(&Number::ZERO, machine)? {
        let moved = line.at(&root, point, &mut machine.work)?;
        found.extend(complete(plan, earlier, &moved, machine).unwrap_or_default());
    }
    Ok(found)
}

impl Section {
    /// The constraints hold all along the line, which takes them to be linear in their own coordinates.
    pub(super) fn of(
        plan: &Plan,
        quantity: &Quantity,
        line: &Line,
        (constraints, base): (&[Constraint], &Point),
        machine: &mut Machine,
    ) -> Answer<Self> {
        let t = machine.indeterminate(&format!("#{}", constraints.len())).into_number()?;
        let variable = t.to_rational_function().numerator().degrees().exponents().len() - 1;
        let moving = line.at(&t, base, &mut machine.work)?;
        let point = complete(plan, constraints, &moving, machine)?.pop();
        bind(plan, &point.ok_or_else(|| Failure::undecided("the hypotheses have no solution"))?, machine)?;
        let [left, right] = quantity.sides(machine)?;
        match left.sub(&right, &mut machine.work)? {
            Number::Series(_) => Err(Failure::undecided("a series has no roots to find")),
            value => Ok(Self { value, variable, complex_wanted: line.set() == Set::Complex }),
        }
    }

    pub(super) fn is_constant(&self) -> bool {
        self.value.is_constant()
    }

    pub(super) fn where_it_is(&self, level: &Number, machine: &mut Machine) -> Answer<Vec<Number>> {
        let difference = self.value.sub(level, &mut machine.work)?;
        self.roots_of(difference.to_rational_function().simplified(&mut machine.work)?.numerator(), machine)
    }

    pub(super) fn poles(&self, machine: &mut Machine) -> Answer<Vec<Number>> {
        self.roots_of(self.value.to_rational_function().denominator(), machine)
    }

    fn roots_of(&self, polynomial: &Polynomial, machine: &mut Machine) -> Answer<Vec<Number>> {
        let work = &mut machine.work;
        let coefficients = polynomial.trimmed(work)?.coefficients_in(self.variable).into_iter();
        let terms = coefficients.map(|(power, each)| (power.into(), RationalFunction::from(each).into_number()));
        roots(&terms.collect::<Vec<_>>(), self.complex_wanted, work)
    }
}
