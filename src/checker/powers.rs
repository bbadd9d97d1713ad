//! Powers, roots, exponentials and logarithms, all of them principal.

use super::normal::is_integer;
use super::signs::Signs;
use super::sorts::Sort;
use super::{Context, Formula, Rewrite};
use algebra::{Answer, Rational, kernel};
use language::builtins::Id;
use language::spec::ir::Set;
use language::symbolic::{Fraction, Head, Monomial, Polynomial, rational_root};
use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// Numbers are split into the primes below this, and what is left.
const TRIAL_DIVISORS: u32 = 200;
const HIGHEST_ROOT: i64 = 64;

/// A numerator and a denominator, if both are words.
pub(super) fn words(value: &Rational) -> Option<(i64, i64)> {
    let (numerator, denominator) = value.raw_parts();
    Some((numerator.to_i32()?.into(), denominator.to_i32()?.into()))
}

impl<'t> Context<'t> {
    /// Bases and integer exponents whose product is the form. No base is known to be negative, but for -1.
    pub fn bases(&self, form: &Fraction) -> Answer<Vec<(Formula<'t>, i64)>> {
        let (theory, form) = (self.theory, self.theory.factored(form)?);
        let (mut bases, mut is_negative) = (Vec::new(), form.scale().sign().is_lt());
        let (numerator, denominator) = form.scale().raw_parts();
        for (mut rest, sign) in [(numerator.abs(), 1), (denominator.into_owned(), -1)] {
            for divisor in 2..TRIAL_DIVISORS {
                let mut count = 0;
                while !rest.is_one()
                    && theory.charge(kernel::linear_cost(rest.bits())).map(|()| (&rest % divisor).is_zero())?
                {
                    (rest, count) = (rest / divisor, count + sign);
                }
                bases.extend((count != 0).then(|| (theory.integer(divisor.into()), count)));
            }
            if rest > BigInt::one() {
                let root = theory.with(|work| rational_root(&rest.clone().into(), work))?;
                bases.push(root.map_or((theory.number(rest.into()), sign), |root| (theory.number(root), 2 * sign)));
            }
        }
        for (factor, exponent) in form.factors() {
            let is_turned = self.signs_of_factor(factor)?.within(Signs::AT_MOST_ZERO);
            is_negative ^= is_turned && exponent % 2 != 0;
            let base = theory.with(|work| factor.scale(&(if is_turned { -1i64 } else { 1 }).into(), work))?;
            bases.push((theory.polynomial(&base)?, exponent.into()));
        }
        bases.extend(is_negative.then(|| (theory.integer(-1), 1)));
        Ok(bases)
    }

    pub(super) fn power(&self, base: Formula<'t>, exponent: Formula<'t>) -> Answer<Fraction> {
        let (theory, form, constant) = (self.theory, self.normal(base)?, self.normal(exponent)?.as_constant());
        match constant.as_ref().and_then(words) {
            _ if form.as_word() == Some(1) => return Ok(form),
            _ if form.is_zero() => return self.normal(exponent.equals(0).choose(1, 0)),
            Some((power, 1)) if power < 0 => {
                let form = theory.factored(&form)?;
                return theory.with(|work| form.pow(power, work));
            }
            Some((power, 1)) => return theory.with(|work| form.pow(power, work)),
            Some((power, 2)) => return self.normal(base.apply(Id::SQRT).pow(power)),
            Some((1, _)) => return self.unsettled(base.pow(exponent)),
            Some((power, index)) => return self.normal(base.pow(theory.integer(1) / index).pow(power)),
            None => {}
        }
        let Some(polynomial) = self.polynomial(exponent)?.filter(|_| constant.is_none()) else {
            return self.unsettled(base.pow(exponent));
        };
        let signs = self.signs_until(base, |signs| signs.within(Signs::NONZERO))?;
        if self.is_whole(&polynomial)? {
            let has_natural_terms = |all: bool, (monomial, coefficient): &(Monomial, Rational)| -> Answer<bool> {
                let term = Polynomial::term(monomial.clone(), Rational::ONE);
                Ok(all && coefficient.sign().is_gt() && self.signs_of_polynomial(&term)?.within(Signs::AT_LEAST_ZERO))
            };
            if signs.within(Signs::NONZERO) || polynomial.terms().iter().try_fold(true, has_natural_terms)? {
                return self.split_power(base, &polynomial);
            }
        } else if self.holds(base.is_in(Set::Real).and(base.above(0)))?
            && self.sort_of_atoms(&polynomial)? <= Sort::Real
        {
            let is_positive = |all: bool, &(part, _): &(Formula<'t>, i64)| -> Answer<bool> {
                Ok(all && self.signs(part)?.within(Signs::POSITIVE))
            };
            if self.bases(&form)?.iter().try_fold(true, is_positive)? {
                return self.split_power(base, &polynomial);
            }
        }
        self.unsettled(base.pow(exponent))
    }

    /// A power as a product over the factors of its base and the terms of its exponent. The exponent must be whole and
    /// the base not zero, or each term a natural number, or each factor positive and the exponent real.
    pub(super) fn split_power(&self, base: Formula<'t>, exponent: &Polynomial) -> Answer<Fraction> {
        let (theory, bases) = (self.theory, self.bases(&self.normal(base)?)?);
        let mut product = self.normal(base.pow(theory.number(exponent.constant_term())))?;
        for (monomial, coefficient) in exponent.terms().iter().filter(|term| term.0.degree() > 0) {
            let Some((times, index)) = words(coefficient) else {
                return self.unsettled(base.pow(theory.polynomial(exponent)?));
            };
            for &(factor, multiplicity) in &bases {
                let mut power = self.simple_power(factor, monomial)?;
                if index > 1 {
                    power = self.normal(theory.fraction(&power)?.pow(theory.integer(1) / index))?;
                }
                product =
                    theory.with(|work| product.mul(&power.pow(times.saturating_mul(multiplicity), work)?, work))?;
            }
        }
        Ok(product)
    }

    fn simple_power(&self, base: Formula<'t>, monomial: &Monomial) -> Answer<Fraction> {
        let theory = self.theory;
        let exponent = theory.polynomial(&Polynomial::term(monomial.clone(), Rational::ONE))?;
        let is_whole = self.sort(exponent)? == Sort::Integer;
        match (base.head(), &base.parts()[..]) {
            (Head::Call(Id::EXP), &[x]) if is_whole || self.sort(x)? <= Sort::Real => {
                self.normal((x * exponent).apply(Id::EXP))
            }
            (Head::Power, &[inner, own])
                if own.rational().is_none()
                    && (is_whole || self.sort(own)? <= Sort::Real && self.signs(inner)?.within(Signs::POSITIVE)) =>
            {
                self.normal(inner.pow(own * exponent))
            }
            _ if base.word() == Some(-1) => self.sign_power(monomial),
            _ => self.atom(base.pow(exponent)),
        }
    }

    /// -1 to a product of integers, of which only the parities matter.
    fn sign_power(&self, monomial: &Monomial) -> Answer<Fraction> {
        let (theory, mut kept) = (self.theory, Vec::new());
        for &(atom, _) in monomial.powers() {
            let parts = theory.at(atom).parts();
            match (theory.at(atom).head(), &parts[..]) {
                (Head::Power, &[base, exponent])
                    if let Some(base) = base.word()
                        && self.is_integer(exponent)? =>
                {
                    match base % 2 {
                        0 if self.holds(exponent.at_least(1))? => return Ok(Fraction::word(1)),
                        1 if self.holds(exponent.at_least(0))? => {}
                        _ => kept.push((atom, 1)),
                    }
                }
                _ => kept.push((atom, 1)),
            }
        }
        let exponent = theory.polynomial(&Polynomial::term(Monomial::new(kept), Rational::ONE))?;
        if exponent.word() == Some(1) { Ok(Fraction::word(-1)) } else { self.atom(theory.integer(-1).pow(exponent)) }
    }

    /// The root of each factor that is not negative comes out by itself.
    pub(super) fn square_root(&self, radicand: Formula<'t>) -> Answer<Formula<'t>> {
        let (theory, form) = (self.theory, self.normal(radicand)?);
        if form.is_zero() {
            return Ok(theory.integer(0));
        }
        let (mut outside, mut inside) = (theory.integer(1), theory.integer(1));
        for (base, exponent) in self.bases(&form)? {
            let (signs, half) = (self.signs(base)?, exponent.div_euclid(2));
            let root = if half == 0 { theory.integer(1) } else { base.apply(Id::ABS).pow(half) };
            match exponent % 2 {
                0 if signs.within(Signs::REAL) => outside = outside * root,
                _ if signs.within(Signs::AT_LEAST_ZERO) => outside = outside * root * base.apply(Id::SQRT),
                _ => inside = inside * base.pow(exponent),
            }
        }
        Ok(match inside.word() {
            Some(1) => outside,
            Some(-1) => outside * theory.constant(Id::I),
            _ => outside * inside.apply(Id::SQRT),
        })
    }

    /// A product over the terms of the exponent.
    pub(super) fn exponential(&self, x: Formula<'t>) -> Answer<Option<Formula<'t>>> {
        let (theory, form) = (self.theory, self.normal(x)?);
        let (numerator, divisor) = (theory.with(|work| form.numerator(work))?, form.part(|_, exponent| exponent < 0));
        let (pi, i) = (theory.constant(Id::PI), theory.constant(Id::I));
        let mut product = theory.integer(1);
        for (monomial, coefficient) in numerator.terms() {
            let Some((times, index)) = words(coefficient) else { return Ok(None) };
            let over_divisor = |monomial: Monomial| {
                theory.fraction(&theory.with(|work| {
                    let term = Polynomial::term(monomial, Rational::ONE.div(form.scale(), work)?.reduced(work)?);
                    Fraction::of(&term, work)?.mul(&divisor, work)
                })?)
            };
            let unit = over_divisor(monomial.clone())?;
            let has_turn = monomial.exponent(pi.term) == 1 && monomial.exponent(i.term) == 1;
            let logarithm = monomial.powers().iter().map(|&(atom, power)| (theory.at(atom), power));
            let logarithm = { logarithm }.find(|(atom, power)| atom.head() == Head::Call(Id::LOG) && *power == 1);
            let factor = if has_turn && 12 % index == 0 && self.whole(unit / (pi * i))?.is_some() {
                let [two, six] = [2, 6].map(|radicand| theory.integer(radicand).apply(Id::SQRT));
                let twelfth = (six + two + i * (six - two)) / 4;
                twelfth.pow((12 / index * times).rem_euclid(24)).pow(self.canonical(unit / (pi * i))?)
            } else if let Some((logarithm, _)) = logarithm {
                // The logarithm is left out, since it may be zero and cannot be divided by.
                let exponent = over_divisor(monomial.without(logarithm.term))? * times / index;
                logarithm.parts()[0].pow(self.canonical(exponent)?)
            } else {
                (unit / index).apply(Id::EXP).pow(times)
            };
            product = product * factor;
        }
        Ok(Some(product))
    }

    /// A sum over the factors, if each is positive.
    pub(super) fn logarithm(&self, x: Formula<'t>) -> Answer<Option<Formula<'t>>> {
        let (mut sum, form) = (self.theory.integer(0), self.normal(x)?);
        if form.is_zero() {
            return Ok(None);
        }
        for (base, times) in self.bases(&form)? {
            if !self.signs(base)?.within(Signs::POSITIVE) {
                return Ok(None);
            }
            let own = match (base.head(), &base.parts()[..]) {
                (Head::Call(Id::EXP), &[y]) if self.sort(y)? <= Sort::Real => y,
                (Head::Call(Id::SQRT), &[y]) => y.apply(Id::LOG) / 2,
                (Head::Power, &[y, e]) if self.sort(e)? <= Sort::Real && self.signs(y)?.within(Signs::POSITIVE) => {
                    e * y.apply(Id::LOG)
                }
                _ => base.apply(Id::LOG),
            };
            sum = sum + own * times;
        }
        Ok(Some(sum))
    }

    pub(super) fn relation_of_power(&self, atom: Formula<'t>) -> Answer<Option<Rewrite<'t>>> {
        let relation = |degree: i64, value| Some(Rewrite { atom, degree: degree as u32, value });
        Ok(match (atom.head(), &atom.parts()[..]) {
            (Head::Power, &[base, exponent]) => match (exponent.rational().as_ref().and_then(words), base.head()) {
                (Some((1, index @ ..=HIGHEST_ROOT)), _) => relation(index, base),
                _ if self.sort(exponent)? != Sort::Integer => None,
                (_, Head::Call(Id::SQRT)) => relation(2, base.parts()[0].pow(exponent)),
                (_, Head::Call(Id::I)) => relation(2, self.theory.integer(-1).pow(exponent)),
                _ if base.word() == Some(-1) => relation(2, self.theory.integer(1)),
                _ => None,
            },
            (Head::Call(Id::EXP), &[x]) => {
                let scale = self.normal(x)?.scale().clone();
                let index = words(&scale).filter(|&(times, _)| times == 1 && !is_integer(&scale)).map(|words| words.1);
                let prime = index.and_then(|index| (2..=HIGHEST_ROOT).find(|divisor| index % divisor == 0));
                prime.and_then(|prime| relation(prime, (x * prime).apply(Id::EXP)))
            }
            _ => None,
        })
    }
}
