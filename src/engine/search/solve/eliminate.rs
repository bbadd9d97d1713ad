//! Solves polynomial equations by substitution: an unknown that one of them has linearly is put into the rest, and an
//! equation in one unknown gives its roots. Solutions at which a pivot vanishes are missed.

use super::roots::roots;
use algebra::formal::{Polynomial, RationalFunction};
use algebra::{Answer, Failure, FailureKind, Number, Work};

const MOST_SOLUTIONS: usize = 8;
/// The price of looking through one term for one unknown.
const TERM_COST: u64 = 10;

pub(super) struct Unknown {
    /// The number of its indeterminate.
    pub(super) variable: usize,
    /// The value that it keeps if the equations leave it free.
    pub(super) default: Number,
    pub(super) is_complex: bool,
}

pub(super) struct Elimination<'u> {
    /// The earlier ones are solved for first.
    pub(super) unknowns: &'u [Unknown],
    /// Whether the last unknown is to be left free for as long as the others are enough.
    pub(super) spares_last: bool,
}

fn as_number(polynomial: Polynomial) -> Number {
    RationalFunction::from(polynomial).into_number()
}

/// A polynomial that vanishes where the value does. A coefficient that an enclosure cannot tell from 0 is dropped.
fn numerator_of(value: &Number, work: &mut Work) -> Answer<Polynomial> {
    if matches!(value, Number::Series(_)) {
        return Err(Failure::undecided("an equation between series is not solved"));
    }
    let fraction = value.to_rational_function().simplified(work)?;
    let mut terms = Vec::new();
    for (monomial, coefficient) in fraction.numerator().terms() {
        let vanishes =
            if let Number::Ball(ball) = coefficient { !ball.excludes_zero() } else { coefficient.is_zero(work)? };
        terms.extend((!vanishes).then(|| (monomial.clone(), coefficient.clone())));
    }
    Ok(Polynomial::of_ascending(terms))
}

fn substituted(polynomial: &Polynomial, variable: usize, value: &Number, work: &mut Work) -> Answer<Number> {
    polynomial.coefficients_in(variable).into_iter().try_fold(Number::ZERO, |sum, (power, coefficient)| {
        let raised = value.pow(&i64::from(power).into(), work)?;
        sum.add(&as_number(coefficient).mul(&raised, work)?, work)
    })
}

impl Elimination<'_> {
    /// Lists of values for the unknowns, at each of which all the residuals vanish.
    pub(super) fn solve(&self, residuals: &[Number], work: &mut Work) -> Answer<Vec<Vec<Number>>> {
        let mut equations =
            residuals.iter().map(|residual| numerator_of(residual, work)).collect::<Answer<Vec<_>>>()?;
        equations.retain(|equation| !equation.terms().is_empty());
        if equations.is_empty() {
            return Ok(vec![self.unknowns.iter().map(|unknown| unknown.default.clone()).collect()]);
        }
        if equations.iter().any(|equation| equation.as_constant().is_some()) {
            return Ok(Vec::new());
        }
        let (place, used, values) = self.next_step(&equations, work)?;
        if let Some(used) = used {
            equations.remove(used);
        }
        let mut solutions = Vec::new();
        for value in values {
            let rest =
                equations.iter().map(|equation| substituted(equation, self.unknowns[place].variable, &value, work));
            for mut solution in self.solve(&rest.collect::<Answer<Vec<_>>>()?, work)? {
                match self.value_at(&value, &solution, work) {
                    Ok(own) if self.unknowns[place].is_complex || own.is_real(work)? => solution[place] = own,
                    Err(failure) if failure.kind() != FailureKind::Undefined => return Err(failure),
                    _ => continue,
                }
                solutions.push(solution);
            }
            if solutions.len() >= MOST_SOLUTIONS {
                break;
            }
        }
        Ok(solutions)
    }

    /// The place of an unknown, that of the equation which it is solved from, and its values in terms of the others.
    fn next_step(&self, equations: &[Polynomial], work: &mut Work) -> Answer<(usize, Option<usize>, Vec<Number>)> {
        let terms: usize = equations.iter().map(|equation| equation.terms().len()).sum();
        work.charge(TERM_COST * (terms * self.unknowns.len()) as u64)?;
        let degrees: Vec<_> = equations.iter().map(Polynomial::degrees).collect();
        let degree = |equation: usize, place: usize| degrees[equation].exponent(self.unknowns[place].variable);
        let present: Vec<usize> =
            (0..self.unknowns.len()).filter(|&place| (0..equations.len()).any(|at| degree(at, place) > 0)).collect();
        let is_spared = |place: usize| self.spares_last && place + 1 == self.unknowns.len();
        let has_spare = present.len() > equations.len();
        let pairs = || present.iter().flat_map(|&place| (0..equations.len()).map(move |at| (at, place)));
        // A pivot that is a factor of its whole equation gives the solution 0, which shows the least.
        let is_factor = |at: usize, place: usize| {
            equations[at].terms().iter().all(|term| term.0.exponent(self.unknowns[place].variable) > 0)
        };
        let linear = |as_factor: bool| {
            let is_pivot = |&(at, place): &(usize, usize)| {
                degree(at, place) == 1 && is_factor(at, place) == as_factor && !(has_spare && is_spared(place))
            };
            pairs().find(is_pivot)
        };
        let is_alone = |&(at, place): &(usize, usize)| {
            degree(at, place) > 0 && degrees[at].exponents().iter().filter(|&&exponent| exponent > 0).count() == 1
        };
        let pivot = linear(false).or_else(|| pairs().find(is_alone)).or_else(|| linear(true));
        let Some((at, place)) = pivot else {
            let &place = present.last().ok_or_else(|| Failure::undecided("an equation has no unknown to solve for"))?;
            return Ok((place, None, vec![self.unknowns[place].default.clone()]));
        };
        let Unknown { variable, is_complex, .. } = self.unknowns[place];
        let terms = equations[at].coefficients_in(variable).into_iter();
        let terms: Vec<_> = terms.map(|(power, coefficient)| (power.into(), as_number(coefficient))).collect();
        Ok((place, Some(at), roots(&terms, is_complex, work)?))
    }

    fn value_at(&self, formula: &Number, solution: &[Number], work: &mut Work) -> Answer<Number> {
        let Number::Formal(fraction) = formula else { return Ok(formula.clone()) };
        let [above, below] = [fraction.numerator(), fraction.denominator()].map(|polynomial| {
            polynomial.terms().iter().try_fold(Number::ZERO, |sum, (monomial, coefficient)| {
                let mut term = coefficient.clone();
                for (variable, &power) in monomial.exponents().iter().enumerate().filter(|each| *each.1 > 0) {
                    let place = self.unknowns.iter().position(|unknown| unknown.variable == variable);
                    let place = place.ok_or_else(|| Failure::undecided("an equation has a `Formal` parameter"))?;
                    term = term.mul(&solution[place].pow(&i64::from(power).into(), work)?, work)?;
                }
                sum.add(&term, work)
            })
        });
        above?.div(&below?, work)
    }
}
