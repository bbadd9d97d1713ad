//! Each formula as a quotient of polynomials with integer coefficients. The polynomials are worked out exactly as the
//! lemmas of `Is` build them, so each comparison that Lean is asked to make has been made here.

use super::scope::{Split, Writer, stuck};
use super::signs::Sign;
use super::syntax::{Lean, Name, Operator, Shape, Type};
use super::translate::LARGEST;
use algebra::{Answer, Failure, Rational};
use language::spec::ir::Relation;
use language::symbolic::{Fraction, Polynomial};
use num_bigint::BigInt;

/// Lean's kernel is far slower at polynomials than this program.
const MOST_TERMS: usize = 200;
/// After this many operations a quotient is expanded, so that no later step has to do them again.
const MOST_PENDING: usize = 24;

/// A proof of `Is c formula above below`.
#[derive(Clone)]
pub(super) struct Value {
    pub(super) proof: String,
    /// The same quotient, with the factors that are known.
    pub(super) form: Fraction,
    pub(super) above: Polynomial,
    pub(super) below: Polynomial,
    pending: usize,
}

pub(super) fn whole(value: &Rational) -> Option<BigInt> {
    let (above, below) = value.raw_parts();
    (*below == BigInt::from(1)).then(|| above.into_owned())
}

impl Writer {
    pub(super) fn literal(&self, polynomial: &Polynomial) -> Answer<String> {
        if polynomial.terms().len() > MOST_TERMS {
            return Err(Failure::too_large("its polynomials are too long"));
        }
        let mut terms = Vec::new();
        for (monomial, coefficient) in polynomial.terms() {
            let mut exponents: Vec<_> = self.scope.atoms.iter().map(|atom| monomial.exponent(atom.symbol)).collect();
            while exponents.pop_if(|last| *last == 0).is_some() {}
            terms.push(format!("({}, {exponents:?})", whole(coefficient).ok_or_else(stuck)?));
        }
        Ok(format!("(poly [{}])", terms.join(", ")))
    }

    pub(super) fn value(&mut self, formula: &Lean) -> Answer<Value> {
        if formula.size > LARGEST {
            return Err(Failure::too_large("its formulas are too large"));
        }
        self.work.charge(50 * formula.size as u64)?;
        if let Some(known) = self.scope.values.get(formula) {
            return Ok(known.clone());
        }
        let value = self.deeper(|this| this.new_value(formula))?;
        Ok(self.scope.values.entry(formula.clone()).or_insert(value).clone())
    }

    pub(super) fn value_of(&mut self, formula: &Lean, of: Type) -> Answer<Value> {
        self.value(&if of == Type::Integer { formula.under(Shape::Cast) } else { formula.clone() })
    }

    /// The value of `formula`, which `equation` shows to be `other`.
    pub(super) fn via(&mut self, formula: &Lean, equation: &str, other: &Lean) -> Answer<Value> {
        let value = self.value(other)?;
        Ok(self.moved(value, formula, equation))
    }

    pub(super) fn moved(&mut self, value: Value, formula: &Lean, equation: &str) -> Value {
        // Reading formulas is most of Lean's work, so the formula is left out where the equation states it.
        let is_stated = equation != "rfl" && !equation.starts_with("(if_");
        let formula = if is_stated { "_".into() } else { formula.argument(Type::Field) };
        Value { proof: self.step(format!("{}.via {formula} {equation}", value.proof)), ..value }
    }

    pub(super) fn unknown(&mut self, formula: &Lean, integer: Option<Lean>) -> Value {
        let (symbol, proof) = self.new_atom(formula, integer);
        let (above, below) = (Polynomial::atom(symbol), Polynomial::constant(1i64));
        Value { proof, form: Fraction::atom(symbol), above, below, pending: 0 }
    }

    fn numeral(&self, lemma: &str, value: &BigInt) -> Value {
        let (proof, value) = (format!("({lemma} {} {value})", self.scope.context), Rational::from(value.clone()));
        let (above, below) = (Polynomial::constant(value.clone()), Polynomial::constant(1i64));
        Value { proof, form: Fraction::constant(value), above, below, pending: 0 }
    }

    fn new_value(&mut self, formula: &Lean) -> Answer<Value> {
        match (&formula.shape, &formula.parts[..]) {
            (Shape::Numeral(value), _) => Ok(self.numeral("Is.numeral", value)),
            (Shape::Variable(name, _), _) => Ok(self.variable(formula, name, Type::Field)),
            (Shape::Cast, [integer]) => self.cast(formula, integer),
            (Shape::Negative, [operand]) => {
                let Value { proof, form, above, below, pending } = self.value(operand)?;
                let (form, above) = (form.neg(&mut self.work)?, above.scale(&(-1i64).into(), &mut self.work)?);
                self.reduced(Value { proof: format!("{proof}.neg"), form, above, below, pending })
            }
            (&Shape::Raised(exponent), [base]) => {
                let (Value { proof, form, above, below, pending }, work) = (self.value(base)?, &mut self.work);
                let (form, above, below) =
                    (form.pow(exponent.into(), work)?, above.pow(exponent, work)?, below.pow(exponent, work)?);
                self.reduced(Value { proof: format!("{proof}.pow {exponent}"), form, above, below, pending })
            }
            (Shape::Binary(Operator::Power) | Shape::Call(_), _) => self.call(formula),
            (&Shape::Binary(operator), [first, second]) => self.arithmetic(operator, first, second),
            (Shape::If, [condition, yes, no]) => {
                if let Ok(proof) = self.briefly(|this| this.prove(condition)) {
                    return self.via(formula, &format!("(if_pos {proof})"), yes);
                }
                let proof = self.briefly(|this| this.prove(&condition.under(Shape::Not)));
                let proof = proof.inspect_err(|_| self.scope.splits.push(Split::Whether(condition.clone())))?;
                self.via(formula, &format!("(if_neg {proof})"), no)
            }
            _ => Err(stuck()),
        }
    }

    fn arithmetic(&mut self, operator: Operator, first: &Lean, second: &Lean) -> Answer<Value> {
        let (a, b) = (self.value(first)?, self.value(second)?);
        let nonzero = (operator == Operator::Divide).then(|| self.sign_of_numerator(&b, Sign::Nonzero)).transpose()?;
        let work = &mut self.work;
        let (lemma, form, above, below) = match operator {
            Operator::Multiply => ("mul", a.form.mul(&b.form, work)?, a.above.mul(&b.above, work)?, &b.below),
            Operator::Divide => ("div", a.form.div(&b.form, work)?, a.above.mul(&b.below, work)?, &b.above),
            Operator::Add | Operator::Subtract => {
                let (left, right) = (a.above.mul(&b.below, work)?, b.above.mul(&a.below, work)?);
                match operator {
                    Operator::Add => ("add", a.form.add(&b.form, work)?, left.add(&right, work)?, &b.below),
                    _ => ("sub", a.form.sub(&b.form, work)?, left.sub(&right, work)?, &b.below),
                }
            }
            _ => return Err(stuck()),
        };
        let (below, pending) = (a.below.mul(below, work)?, a.pending + b.pending);
        let divisor = nonzero.map_or(String::new(), |has| format!(" ({}.to _ _)", has.proof));
        self.reduced(Value { proof: format!("{}.{lemma} {}{divisor}", a.proof, b.proof), form, above, below, pending })
    }

    /// With the factor cancelled that its form has already lost.
    fn reduced(&mut self, raw: Value) -> Answer<Value> {
        let work = &mut self.work;
        let scale = Rational::from(raw.form.scale().raw_parts().1.into_owned());
        let (above, below) =
            (raw.form.numerator(work)?.scale(&scale, work)?, raw.form.denominator(work)?.scale(&scale, work)?);
        if raw.above.terms().len().max(raw.below.terms().len()) > 10 * MOST_TERMS {
            return Err(Failure::too_large("its polynomials are too long"));
        }
        if (&above, &below) == (&raw.above, &raw.below) && raw.pending < MOST_PENDING {
            return Ok(Value { proof: self.step(raw.proof), pending: raw.pending + 1, ..raw });
        }
        let factor = raw.below.exact_quotient(&below, work)?.ok_or_else(stuck)?;
        if factor.mul(&above, work)? != raw.above {
            return Err(stuck());
        }
        let proof = format!(
            "({}).to {} {} {}",
            raw.proof,
            self.literal(&factor)?,
            self.literal(&above)?,
            self.literal(&below)?
        );
        Ok(Value { proof: self.step(proof), form: raw.form, above, below, pending: 0 })
    }

    /// An atom, unless a hypothesis says what the variable equals.
    fn variable(&mut self, formula: &Lean, name: &Name, of: Type) -> Value {
        let variable = Lean::variable(name, of);
        let equation = self.hypotheses.iter().rfind(|own| {
            let (shape, parts) = (&own.proposition.shape, &own.proposition.parts);
            *shape == Shape::Binary(Operator::Compare(Relation::Equal, of))
                && parts[0] == variable
                && !parts[1].mentions(name)
        });
        if let Some(equation) = equation.filter(|_| !self.scope.solving.contains(name)).cloned() {
            self.scope.solving.push(name.clone());
            let value = self.value_of(&equation.proposition.parts[1], of);
            self.scope.solving.pop();
            match (value, of) {
                (Ok(value), Type::Integer) => {
                    return self.moved(
                        value,
                        formula,
                        &format!("(congrArg (fun z : Int => (z : K)) {})", equation.proof),
                    );
                }
                (Ok(value), _) => return self.moved(value, formula, &equation.proof),
                (Err(_), _) => {}
            }
        }
        let known = self.scope.values.get(formula).cloned();
        known.unwrap_or_else(|| self.unknown(formula, (of == Type::Integer).then_some(variable)))
    }

    fn cast(&mut self, formula: &Lean, integer: &Lean) -> Answer<Value> {
        let parts: Vec<&Lean> = integer.parts.iter().collect();
        let law = match &integer.shape {
            Shape::Numeral(value) => return Ok(self.numeral("Is.integer", value)),
            Shape::Variable(name, _) => return Ok(self.variable(formula, name, Type::Integer)),
            Shape::Raised(exponent) => {
                let power = parts[0].under(Shape::Cast).under(integer.shape.clone());
                return self.via(
                    formula,
                    &format!("(Ring.intCast_pow {} {exponent})", parts[0].argument(Type::Integer)),
                    &power,
                );
            }
            Shape::Binary(Operator::Divide) => return self.floor(formula, parts[0], parts[1]),
            Shape::Negative => "cast_neg",
            Shape::Binary(Operator::Add) => "cast_add",
            Shape::Binary(Operator::Subtract) => "cast_sub",
            Shape::Binary(Operator::Multiply) => "cast_mul",
            Shape::Binary(Operator::Remainder) => "cast_mod",
            Shape::Call(name) if &**name == "magnitude" => "cast_magnitude",
            _ => "cast_power",
        };
        self.rewrite(law, &parts)
    }

    /// An integer as a polynomial in atoms that are integers.
    pub(super) fn index(&mut self, integer: &Lean) -> Answer<Polynomial> {
        let value = self.value_of(integer, Type::Integer)?;
        if value.below == Polynomial::constant(1i64) {
            return Ok(value.above);
        }
        // 2^(n - 1) is half of the atom 2^n, until n is counted from 1.
        for atom in value.above.atoms() {
            let power = self.atom(atom).formula.clone();
            if let (Shape::Binary(Operator::Power), [_, n]) = (&power.shape, &power.parts[..])
                && let Some(n) = self.index(n)?.as_atom().and_then(|own| self.atom(own).integer.clone())
                && matches!(n.shape, Shape::Variable(..))
                && self.briefly(|this| this.prove(&Lean::integer(1).at_most(&n))).is_ok()
            {
                self.scope.splits.push(Split::Successor(n));
            }
        }
        Err(stuck())
    }

    /// A quotient, factor by factor.
    pub(super) fn written_product(&self, form: &Fraction) -> Answer<Lean> {
        let (above, below) = form.scale().raw_parts();
        let mut lines = [above, below].map(|part| Lean::integer(part.into_owned()));
        for (factor, exponent) in form.factors() {
            let (line, factor) = (&mut lines[usize::from(exponent < 0)], self.written(factor, Type::Field)?);
            let factor =
                if exponent.abs() == 1 { factor } else { factor.under(Shape::Raised(exponent.unsigned_abs())) };
            *line = if *line == Lean::integer(1) { factor } else { line.with(Operator::Multiply, &factor) };
        }
        let [above, below] = lines;
        Ok(if below == Lean::integer(1) { above } else { above.with(Operator::Divide, &below) })
    }

    /// A polynomial written out, in an order that does not depend on the scope.
    pub(super) fn written(&self, polynomial: &Polynomial, of: Type) -> Answer<Lean> {
        let mut terms = Vec::new();
        for (monomial, coefficient) in polynomial.terms() {
            let mut factors = Vec::new();
            for &(symbol, exponent) in monomial.powers() {
                let atom = self.atom(symbol);
                let base =
                    if of == Type::Integer { atom.integer.clone().ok_or_else(stuck)? } else { atom.formula.clone() };
                factors.push(if exponent == 1 { base } else { base.under(Shape::Raised(exponent)) });
            }
            factors.sort_by_cached_key(Lean::to_string);
            if coefficient.as_word() != Some(1) || factors.is_empty() {
                factors.insert(0, Lean::integer(whole(coefficient).ok_or_else(stuck)?));
            }
            terms.extend(factors.into_iter().reduce(|product, factor| product.with(Operator::Multiply, &factor)));
        }
        terms.sort_by_cached_key(Lean::to_string);
        Ok(terms.into_iter().rev().reduce(|sum, term| sum.with(Operator::Add, &term)).unwrap_or(Lean::integer(0)))
    }
}
