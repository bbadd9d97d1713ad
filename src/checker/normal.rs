//! Normal forms: each formula as a rational function of atoms.
//!
//! Wherever a formula is defined, so are the atoms of its normal form, no factor of the denominator is zero, and the
//! two have the same value. Atoms need not be independent: that a form is not zero shows nothing.

use super::signs::Signs;
use super::{Context, Formula, Rewrite};
use algebra::{Answer, Rational};
use language::builtins::{Id, Reduction};
use language::spec::ir::Set;
use language::symbolic::{Fraction, Head, Polynomial};
use num_traits::One;

/// For a value in lowest terms.
pub fn is_integer(value: &Rational) -> bool {
    value.as_word().is_some() || value.raw_parts().1.is_one()
}

impl<'t> Context<'t> {
    pub fn normal(&self, formula: Formula<'t>) -> Answer<Fraction> {
        if let Some(value) = formula.rational() {
            return Ok(Fraction::constant(value));
        }
        self.remembered(|cache| &cache.forms, &formula.term, || self.reduced(self.expanded(formula)?))
    }

    pub fn polynomial(&self, formula: Formula<'t>) -> Answer<Option<Polynomial>> {
        let form = self.normal(formula)?;
        self.theory.with(|work| form.as_polynomial(work))
    }

    /// The normal form, written out in one way.
    pub fn canonical(&self, formula: Formula<'t>) -> Answer<Formula<'t>> {
        match self.polynomial(formula)? {
            Some(polynomial) => self.theory.polynomial(&polynomial),
            None => self.theory.fraction(&self.normal(formula)?),
        }
    }

    /// An atom, or the value that a rewrite gives it.
    pub(super) fn atom(&self, atom: Formula<'t>) -> Answer<Fraction> {
        match self.rewrites.iter().find(|rewrite| rewrite.atom == atom && rewrite.degree == 1) {
            Some(rewrite) => self.normal(rewrite.value),
            None => Ok(Fraction::atom(self.theory.terms.shallow(atom.term)?)),
        }
    }

    /// The formula with each operand that is a number in its canonical form.
    pub fn tidied(&self, formula: Formula<'t>) -> Answer<Formula<'t>> {
        let tidy = |part: Formula<'t>| if part.head() == Head::Lambda { Ok(part) } else { self.canonical(part) };
        Ok(self.theory.node(formula.head(), formula.parts().into_iter().map(tidy).collect::<Answer<Vec<_>>>()?))
    }

    /// A formula to which no law applies.
    pub(super) fn unsettled(&self, formula: Formula<'t>) -> Answer<Fraction> {
        let tidy = self.tidied(formula)?;
        if tidy.head() == formula.head() { self.atom(tidy) } else { self.normal(tidy) }
    }

    fn expanded(&self, formula: Formula<'t>) -> Answer<Fraction> {
        let (theory, parts) = (self.theory, formula.parts());
        let forms = || parts.iter().map(|&part| self.normal(part)).collect::<Answer<Vec<_>>>();
        match (formula.head(), &parts[..]) {
            (Head::Sum, _) => forms().and_then(|forms| theory.with(|work| Fraction::sum(&forms, work))),
            (Head::Product, _) => {
                let forms = forms()?;
                theory.with(|work| forms.iter().try_fold(Fraction::word(1), |product, form| product.mul(form, work)))
            }
            (Head::Power, &[base, exponent]) => self.power(base, exponent),
            (Head::Given, &[value, ..]) => self.normal(value),
            (Head::If, &[condition, yes, no]) => match self.decide(condition)? {
                Some(branch) => self.normal(if branch { yes } else { no }),
                None if no.head() == Head::Undefined => self.normal(yes),
                None => self.atom(formula),
            },
            (Head::Fold(reduction @ (Reduction::Sum | Reduction::Product)), &[low, high, body]) => {
                let (head, neutral) = if reduction == Reduction::Sum { (Head::Sum, 0) } else { (Head::Product, 1) };
                let last = match self.normal(high - low)?.as_word() {
                    Some(last) if self.is_concrete(formula)? => last,
                    _ if self.holds(high.below(low))? => -1,
                    _ if self.within(formula).and_then(|(inside, term)| inside.normal(term))?.as_word()
                        == Some(neutral) =>
                    {
                        -1
                    }
                    _ => return self.unsettled(formula),
                };
                let terms = (0..=last).map(|offset| body.open(low + offset)).collect::<Answer<Vec<_>>>()?;
                self.normal(theory.node(head, terms))
            }
            (
                Head::Apply(_) | Head::Iterate(_) | Head::Call(Id::HARMONIC | Id::DOUBLE_FACTORIAL | Id::LEGENDRE_P),
                _,
            ) => match self.is_concrete(formula)? {
                true => self.normal(self.unfolded(self.tidied(formula)?)?),
                false => self.unsettled(formula),
            },
            (Head::Call(id), _) => match self.law(id, &parts)? {
                Some(equal) if equal == formula => self.atom(formula),
                Some(equal) => self.normal(equal),
                None => self.unsettled(formula),
            },
            _ => self.atom(formula),
        }
    }

    /// A formula that equals a call wherever that is defined.
    fn law(&self, id: Id, arguments: &[Formula<'t>]) -> Answer<Option<Formula<'t>>> {
        let (theory, i) = (self.theory, self.theory.constant(Id::I));
        let exp = |x: Formula<'t>| x.apply(Id::EXP);
        let half = theory.integer(1) / 2;
        Ok(Some(match (id, arguments) {
            (Id::EXP, &[x]) => return self.exponential(x),
            (Id::LOG, &[x]) => return self.logarithm(x),
            (Id::SQRT, &[x]) => self.square_root(x)?,
            (Id::COS, &[x]) => (exp(i * x) + exp(-i * x)) / 2,
            (Id::SIN, &[x]) => (exp(-i * x) - exp(i * x)) * i / 2,
            (Id::TAN, &[x]) => x.apply(Id::SIN) / x.apply(Id::COS),
            (Id::COSH, &[x]) => (exp(x) + exp(-x)) / 2,
            (Id::SINH, &[x]) => (exp(x) - exp(-x)) / 2,
            (Id::TANH, &[x]) => x.apply(Id::SINH) / x.apply(Id::COSH),
            (Id::RE, &[z]) => (z + z.apply(Id::CONJ)) / 2,
            (Id::IM, &[z]) => (z.apply(Id::CONJ) - z) * i / 2,
            (Id::CONJ, &[z]) => self.conjugate(z)?,
            (Id::ABS, &[x]) if self.signs(x)?.within(Signs::AT_MOST_ZERO) => -x,
            (Id::ABS, &[x]) if self.holds(x.is_in(Set::Real))? => x.at_least(0).choose(x, -x),
            (Id::SIGN, &[x]) => x.above(0).choose(1, x.below(0).choose(-1, 0)),
            (Id::MIN | Id::MAX, &[only]) => only,
            (Id::MIN | Id::MAX, &[first, ref others @ ..]) => {
                let other = theory.node(Head::Call(id), others.iter().copied());
                let (least, most) = if id == Id::MIN { (first, other) } else { (other, first) };
                match self.holds(other.at_most(first))? {
                    true => most,
                    false => first.at_most(other).choose(least, most),
                }
            }
            (Id::FLOOR, &[x]) => return self.floor(x),
            (Id::CEIL, &[x]) => -(-x).apply(Id::FLOOR),
            (Id::ROUND, &[x]) => x.at_least(0).choose((x + half).apply(Id::FLOOR), -(half - x).apply(Id::FLOOR)),
            (Id::MOD, &[a, m]) => a - m * (a / m).apply(Id::FLOOR),
            (Id::GCD, &[a, b]) => return self.euclid(a, b),
            (Id::DIFF | Id::COEFF | Id::CONVERGENCE_ORDER, _) => return self.law_of_calculus(id, arguments),
            _ => return self.law_of_sequences(id, arguments),
        }))
    }

    fn conjugate(&self, z: Formula<'t>) -> Answer<Formula<'t>> {
        let (theory, form) = (self.theory, self.normal(z)?);
        let mut pairs = Vec::new();
        for atom in form.atoms().into_iter().map(|atom| theory.at(atom)) {
            pairs.push((
                atom,
                match atom.head() {
                    Head::Call(Id::I) => -atom,
                    _ if self.holds(atom.is_in(Set::Real))? => atom,
                    Head::Call(Id::CONJ) => atom.parts()[0],
                    Head::Call(Id::EXP) => atom.parts()[0].apply(Id::CONJ).apply(Id::EXP),
                    _ => atom.apply(Id::CONJ),
                },
            ));
        }
        theory.fraction(&form)?.replace(&pairs)
    }

    /// An integer, and what is left: there each integer monomial has a coefficient from 0 up to 1.
    pub fn split_whole(&self, polynomial: &Polynomial) -> Answer<(Polynomial, Polynomial)> {
        let mut whole = Vec::new();
        for (monomial, coefficient) in polynomial.terms() {
            if self.is_whole(&Polynomial::term(monomial.clone(), Rational::ONE))? {
                whole.push((monomial.clone(), self.theory.with(|work| coefficient.floor(work))?));
            }
        }
        self.theory.with(|work| {
            let whole = Polynomial::collect(whole, work)?;
            polynomial.sub(&whole, work).map(|rest| (whole, rest))
        })
    }

    fn floor(&self, x: Formula<'t>) -> Answer<Option<Formula<'t>>> {
        let Some(polynomial) = self.polynomial(x)? else { return Ok(None) };
        let (whole, rest) = self.split_whole(&polynomial)?;
        let (theory, low) = (self.theory, self.range(&rest)?.low);
        let (whole, rest) = (theory.polynomial(&whole)?, theory.polynomial(&rest)?);
        if let Some(low) = low {
            let below = theory.number(theory.with(|work| low.value.floor(work))?);
            if self.holds(rest.below(below + 1))? {
                return Ok(Some(whole + below));
            }
        }
        Ok(Some(whole + rest.apply(Id::FLOOR)))
    }

    /// One step of Euclid's algorithm, on the leading terms.
    fn euclid(&self, a: Formula<'t>, b: Formula<'t>) -> Answer<Option<Formula<'t>>> {
        let (Some(first), Some(second)) = (self.whole(a)?, self.whole(b)?) else { return Ok(None) };
        for (long, short) in [(&first, &second), (&second, &first)] {
            let Some((monomial, leading)) = short.terms().last() else {
                return Ok(Some(self.theory.polynomial(long)?.apply(Id::ABS)));
            };
            let quotient = self.theory.with(|work| {
                let mut terms = Vec::new();
                for (own, coefficient) in long.terms() {
                    let Some(rest) = own.div(monomial) else { continue };
                    let ratio = coefficient.div(leading, work)?;
                    terms.push((rest, ratio.abs(work)?.floor(work)?.mul(&(ratio.sign() as i64).into(), work)?));
                }
                Polynomial::collect(terms, work)
            })?;
            if !quotient.is_zero() {
                let [long, short, quotient] = [long, short, &quotient].map(|part| self.theory.polynomial(part));
                let short = short?;
                return Ok(Some(self.canonical(long? - quotient? * short)?.apply_with(Id::GCD, short)));
            }
        }
        Ok(None)
    }

    /// The equation, if any, by which high powers of an atom are lowered.
    pub fn relation(&self, atom: Formula<'t>) -> Answer<Option<Rewrite<'t>>> {
        if let Some(rewrite) = self.rewrites.iter().rfind(|rewrite| rewrite.atom == atom) {
            return Ok(Some(*rewrite));
        }
        let (degree, value) = match (atom.head(), &atom.parts()[..]) {
            (Head::Call(Id::I), _) => (2, self.theory.integer(-1)),
            (Head::Call(Id::SQRT), &[radicand]) => (2, radicand),
            (Head::Call(Id::ABS), &[z]) => (2, z * z.apply(Id::CONJ)),
            (Head::If, &[_, yes, no]) if no == -yes && self.is_defined(yes)? => (2, yes.pow(2)),
            (Head::Call(Id::FIBONACCI), &[index])
                if self.polynomial(index)?.is_some_and(|p| p.constant_term().as_word() == Some(1)) =>
            {
                let before = (index - 1).apply(Id::FIBONACCI);
                if self.normal(before)?.as_atom().is_none() {
                    return Ok(None);
                }
                (2, atom * before + before.pow(2) + self.theory.integer(-1).pow(index - 1))
            }
            _ => return self.relation_of_power(atom),
        };
        Ok(Some(Rewrite { atom, degree, value }))
    }

    /// With each atom's degree in the numerator below that of its relation.
    fn reduced(&self, mut form: Fraction) -> Answer<Fraction> {
        let theory = self.theory;
        let mut pending = form.atoms();
        while let Some(term) = pending.pop() {
            let degrees =
                form.factors().map(|(factor, power)| i64::from(factor.degree(term)) * i64::from(power.max(0)));
            let (degree_above, own) = (degrees.sum::<i64>(), form.exponent(&Polynomial::atom(term)));
            if degree_above < 2 && own >= 0 {
                continue;
            }
            let Some(Rewrite { degree, value, .. }) = self.relation(theory.at(term))? else { continue };
            if degree < 2 || degree_above < degree.into() && (own >= 0 || value.mentions(theory.at(term))) {
                continue;
            }
            let (value, atom, degree) = (self.normal(value)?, Fraction::atom(term), i64::from(degree));
            if value.is_zero() && own < 0 {
                continue;
            }
            form = theory.with(|work| {
                if degree_above < degree {
                    // An atom below the line is not zero, so neither is its power.
                    let times = i64::from(own).div_euclid(degree);
                    return form.mul(&value.pow(times, work)?, work)?.mul(&atom.pow(-times * degree, work)?, work);
                }
                let is_touched = |factor: &Polynomial, power: i32| power > 0 && factor.degree(term) > 0;
                let touched =
                    form.part(is_touched).numerator(work)?.scale(&Rational::ONE.div(form.scale(), work)?, work)?;
                let mut parts = Vec::new();
                for (power, coefficient) in (0..).zip(touched.coefficients(term, work)?) {
                    let lowered = atom.pow(power % degree, work)?.mul(&value.pow(power / degree, work)?, work)?;
                    parts.push(Fraction::of(&coefficient, work)?.mul(&lowered, work)?);
                }
                form.part(|factor, power| !is_touched(factor, power)).mul(&Fraction::sum(&parts, work)?, work)
            })?;
            pending = form.atoms();
        }
        Ok(form)
    }
}
