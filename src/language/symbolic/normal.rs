//! Normal forms by the rules of arithmetic alone. One equals its term wherever that has a value, and may have a value
//! elsewhere too.

use super::rewrite::NODE_COST;
use super::{Fraction, Head, Polynomial, Term, Terms};
use crate::builtins::Symmetry;
use crate::spec::ir::Relation;
use algebra::{Answer, Rational, Work};
use rustc_hash::FxHashMap;

/// A higher power is an atom.
const MAX_EXPONENT: u64 = 256;

type Known = FxHashMap<Term, Fraction>;

impl Terms {
    /// Higher degrees come first, and symbols go by name.
    pub fn of_polynomial(&self, polynomial: &Polynomial, work: &mut Work) -> Answer<Term> {
        let mut summands = Vec::new();
        for (monomial, coefficient) in polynomial.terms() {
            work.charge(2 * NODE_COST * (1 + monomial.powers().len() as u64))?;
            let mut powers: Vec<_> =
                monomial.powers().iter().map(|&(a, e)| (self.reading_order(a), -i64::from(e))).collect();
            powers.sort();
            let factors = powers.iter().map(|((.., atom), exponent)| self.power(*atom, self.integer(-exponent)));
            let factors: Vec<_> = [self.reduced_number(coefficient.clone())].into_iter().chain(factors).collect();
            summands.push((std::cmp::Reverse(monomial.degree()), powers, self.product(&factors)));
        }
        summands.sort();
        self.shallow(self.sum(&summands.into_iter().map(|summand| summand.2).collect::<Vec<_>>()))
    }

    fn reading_order(&self, atom: Term) -> (u32, Option<std::rc::Rc<str>>, Term) {
        (self.summary(atom).depth, self.name(atom), atom)
    }

    pub fn of_fraction(&self, fraction: &Fraction, work: &mut Work) -> Answer<Term> {
        let mut factors = vec![self.reduced_number(fraction.scale().clone())];
        for (factor, exponent) in fraction.factors() {
            factors.push(self.power(self.of_polynomial(factor, work)?, self.integer(exponent.into())));
        }
        self.shallow(self.product(&factors))
    }

    /// The same term for all fractions that are equal: a quotient of expanded polynomials in lowest terms.
    pub fn in_lowest_terms(&self, fraction: &Fraction, work: &mut Work) -> Answer<Term> {
        let (mut numerator, mut denominator) = (fraction.numerator(work)?, fraction.denominator(work)?);
        if denominator.terms().len() > 1 && numerator.terms().len() > 1 {
            let common = numerator.gcd(&denominator, work)?.primitive(work)?.2;
            if let Some(above) = numerator.exact_quotient(&common, work)?
                && let Some(below) = denominator.exact_quotient(&common, work)?
            {
                (numerator, denominator) = (above, below);
            }
        }
        Ok(self.quotient(self.of_polynomial(&numerator, work)?, self.of_polynomial(&denominator, work)?))
    }

    /// A rational function of atoms, whose own operands are in lowest terms. It reaches into propositions and
    /// functions, and uses the symmetries of built-ins.
    pub fn normal_form(&self, term: Term, work: &mut Work) -> Answer<Fraction> {
        self.normal(term, &mut Known::default(), work)
    }

    fn normal(&self, term: Term, known: &mut Known, work: &mut Work) -> Answer<Fraction> {
        work.charge(NODE_COST)?;
        if let Some(fraction) = self.rational(term).map(Fraction::constant).or_else(|| known.get(&term).cloned()) {
            return Ok(fraction);
        }
        // A normal form may have a value where its term has none, so it must not stand under `Defined`.
        if self.head(term) == Head::Defined {
            return Ok(Fraction::atom(term));
        }
        let parts = self
            .operands(self.shallow(term)?)
            .iter()
            .map(|&part| self.normal(part, known, work))
            .collect::<Answer<Vec<_>>>()?;
        let fraction = match (self.head(term), &parts[..]) {
            (_, []) => Fraction::atom(term),
            (Head::Sum, _) => Fraction::sum(&parts, work)?,
            (Head::Product, _) => parts.iter().try_fold(Fraction::word(1), |product, part| product.mul(part, work))?,
            (Head::Given, [value, ..]) => value.clone(),
            (Head::Power, [base, exponent]) => self.normal_power(base, exponent, work)?,
            (head, _) => self.normal_atom(head, parts, work)?,
        };
        known.insert(term, fraction.clone());
        Ok(fraction)
    }

    fn normal_power(&self, base: &Fraction, exponent: &Fraction, work: &mut Work) -> Answer<Fraction> {
        let mut exponent = exponent.clone();
        match (base.as_word(), exponent.as_word()) {
            (_, Some(word)) if word.unsigned_abs() <= MAX_EXPONENT => return base.pow(word, work),
            (Some(1), _) => return Ok(base.clone()),
            // An integer term of the exponent only changes the sign.
            (Some(-1), _) if let Some(polynomial) = exponent.as_polynomial(work)? => {
                if let Some(whole) = polynomial.constant_term().as_word().filter(|whole| *whole != 0) {
                    exponent = exponent.plus(-whole, work)?;
                    return self.normal_power(base, &exponent, work)?.mul(&base.pow(whole % 2, work)?, work);
                }
            }
            _ => {}
        }
        self.normal_atom(Head::Power, vec![base.clone(), exponent], work)
    }

    fn normal_atom(&self, mut head: Head, mut parts: Vec<Fraction>, work: &mut Work) -> Answer<Fraction> {
        let symmetry = if let Head::Call(id) = head { id.entry().symmetry } else { None };
        if let Head::Compare(_) | Head::Congruent = head {
            (parts[0], parts[1]) = (parts[0].sub(&parts[1], work)?, Fraction::word(0));
        }
        let mut sign = Rational::ONE;
        if parts[0].scale().sign().is_lt() {
            let is_turned = matches!(head, Head::Compare(_) | Head::Congruent);
            if is_turned || matches!(symmetry, Some(Symmetry::Even | Symmetry::Odd)) {
                parts[0] = parts[0].neg(work)?;
            }
            match head {
                Head::Compare(relation) if relation != Relation::HasDigits => head = Head::Compare(relation.mirrored()),
                _ if symmetry == Some(Symmetry::Odd) => sign = (-1i64).into(),
                _ => {}
            }
        }
        let mut operands = parts.iter().map(|part| self.in_lowest_terms(part, work)).collect::<Answer<Vec<_>>>()?;
        if symmetry == Some(Symmetry::Commutative) {
            operands.sort();
        }
        Fraction::atom(self.shallow(self.node(head, &operands))?).times(&sign, work)
    }
}
