//! Integrals of polynomials.

use crate::eval::machine::Machine;
use algebra::formal::{Monomial, Polynomial, RationalFunction};
use algebra::{Answer, FailureKind, Marks, Number, Work};
use language::builtins::Value;
use std::collections::BTreeMap;

/// The coefficients of the powers of a variable, if `value` is a polynomial in it.
pub(super) fn coefficients(value: &Number, variable: usize, work: &mut Work) -> Answer<Option<BTreeMap<u32, Number>>> {
    if matches!(value, Number::Series(_)) {
        return Ok(None);
    }
    let fraction = value.to_rational_function().in_lowest_terms(work)?;
    if fraction.denominator().degrees().exponent(variable) > 0 {
        return Ok(None);
    }
    let number = |polynomial: Polynomial| RationalFunction::from(polynomial).into_number();
    let (mut found, divisor) = (BTreeMap::new(), number(fraction.denominator().clone()));
    for (monomial, coefficient) in fraction.numerator().terms() {
        let others = monomial.exponents().iter().enumerate().map(|(at, &power)| if at == variable { 0 } else { power });
        let term = number(Polynomial::term(Monomial::new(others), coefficient.clone())).div(&divisor, work)?;
        let sum = found.entry(monomial.exponent(variable)).or_insert(Number::ZERO);
        *sum = sum.add(&term, work)?;
    }
    Ok(Some(found))
}

impl Machine<'_> {
    /// `None` if the integrand is not seen to be a polynomial within a share of the budget.
    pub(super) fn polynomial_integral(
        &mut self,
        integrand: &Value,
        low: &Number,
        high: &Number,
    ) -> Answer<Option<Number>> {
        let (variable, outer) = (self.unused_variable(), std::mem::take(&mut self.work.marks));
        let attempt = self.within(self.work.left() / 4, |this| {
            let value = this.with_variable(|this| this.call(integrand, &[Number::indeterminate(variable).into()]))?;
            coefficients(&value, variable, &mut this.work)
        });
        let marks = std::mem::replace(&mut self.work.marks, outer);
        let coefficients = match attempt {
            Ok(Some(coefficients)) if !marks.has(Marks::TESTED) => coefficients,
            Err(failure) if failure.kind() == FailureKind::Misuse => return Err(failure),
            _ => return Ok(None),
        };
        self.work.marks |= marks;
        let work = &mut self.work;
        let sum = coefficients.into_iter().try_fold(Number::ZERO, |sum, (power, coefficient)| {
            let raised = Number::from(i64::from(power) + 1);
            let change = high.pow(&raised, work)?.sub(&low.pow(&raised, work)?, work)?;
            sum.add(&change.mul(&coefficient, work)?.div(&raised, work)?, work)
        });
        sum.map(Some)
    }
}
