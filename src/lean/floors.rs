//! Quotients of integers by a fixed modulus, on which remainders and congruences rest.

use super::quotients::{Value, whole};
use super::scope::{Split, Writer, stuck};
use super::signs::Sign;
use super::syntax::{Lean, Shape, Type};
use algebra::{Answer, Rational};
use language::symbolic::Polynomial;
use num_integer::Integer;

/// How many combinations of known equations are tried.
const MOST_COMBINATIONS: i64 = 20_000;

impl Writer {
    /// `formula` is `above / modulus`, rounded down.
    pub(super) fn floor(&mut self, formula: &Lean, above: &Lean, modulus: &Lean) -> Answer<Value> {
        let (polynomial, m) = (self.index(above)?, self.index(modulus)?.constant_term().as_word().ok_or_else(stuck)?);
        if let Some(multiple) = self.constant_modulo(&polynomial, m)? {
            let rest = multiple.constant_term().modulo(&m.into(), &mut self.work)?.reduced(&mut self.work)?;
            let quotient = multiple.sub(&Polynomial::constant(rest.clone()), &mut self.work)?;
            let quotient = quotient.scale(&Rational::fraction(1, m), &mut self.work)?;
            let (quotient, rest) =
                (self.written(&quotient, Type::Integer)?, Lean::integer(whole(&rest).ok_or_else(stuck)?));
            return self.rewrite("cast_div", &[above, modulus, &quotient, &rest]);
        }
        for (monomial, coefficient) in polynomial.terms() {
            let needed = whole(coefficient).map_or(1.into(), |own| m / own.gcd(&m.into()));
            let variables = monomial.powers().iter().filter_map(|power| self.atom(power.0).integer.clone());
            let variable = { variables }.find(|own| matches!(own.shape, Shape::Variable(..)));
            if let (Some(variable), Ok(needed @ 2..)) = (variable, i64::try_from(needed)) {
                let prime = (2..=needed.min(1 << 10)).find(|divisor| needed % divisor == 0).unwrap_or(needed);
                self.scope.splits.push(Split::Residues(variable, prime));
            }
        }
        let value = self.unknown(formula, Some(formula.parts[0].clone()));
        self.scope.values.insert(formula.clone(), value.clone());
        self.note("div_bounds", &[above, modulus]);
        Ok(value)
    }

    /// An equal polynomial in which the modulus divides each coefficient but the constant one. It may differ from the
    /// given one by multiples of the last two equations between integers.
    fn constant_modulo(&mut self, polynomial: &Polynomial, modulus: i64) -> Answer<Option<Polynomial>> {
        let is_whole = |own: &Polynomial| own.atoms().into_iter().all(|atom| self.atom(atom).integer.is_some());
        let equations =
            self.scope.facts.iter().rev().filter(|fact| fact.sign == Sign::Zero && is_whole(&fact.polynomial));
        let equations: Vec<_> = equations.map(|fact| fact.polynomial.clone()).take(2).collect();
        for mut number in 0..modulus.saturating_pow(equations.len() as u32).min(MOST_COMBINATIONS) {
            let mut sum = polynomial.clone();
            for equation in &equations {
                sum = sum.add(&equation.scale(&(number % modulus).into(), &mut self.work)?, &mut self.work)?;
                number /= modulus;
            }
            let is_multiple = |own: &Rational| whole(own).is_some_and(|own| own.is_multiple_of(&modulus.into()));
            if sum.terms().iter().all(|term| term.0.degree() == 0 || is_multiple(&term.1)) {
                return Ok(Some(sum));
            }
        }
        Ok(None)
    }
}
