//! Bounds on a polynomial that follow linearly from the facts, with each monomial taken as an unknown of its own:
//! Fourier–Motzkin elimination.

use super::signs::Signs;
use super::sorts::Sort;
use super::{Context, Formula};
use algebra::{Answer, Rational, Work};
use language::builtins::Id;
use language::symbolic::{Head, Monomial, Polynomial};

/// Leaving inequalities out only weakens the bounds.
const MOST_INEQUALITIES: usize = 40;
const MOST_TERMS: usize = 8;

#[derive(Clone)]
pub struct End {
    pub value: Rational,
    pub is_strict: bool,
}

#[derive(Clone, Default)]
pub struct Range {
    pub low: Option<End>,
    pub high: Option<End>,
    is_empty: bool,
}

impl Range {
    pub(super) fn signs(&self) -> Signs {
        let beyond = |end: &Option<End>, side: Signs| match end {
            Some(end) if Signs::of_order(end.value.sign()) == side || end.value.is_zero() && end.is_strict => side,
            Some(end) if end.value.is_zero() => side | Signs::ZERO,
            _ => Signs::REAL,
        };
        if self.is_empty {
            Signs::empty()
        } else {
            beyond(&self.low, Signs::POSITIVE) & beyond(&self.high, Signs::NEGATIVE)
        }
    }
}

/// That a polynomial is at least zero, or above it if the flag is set.
pub type Inequality = (Polynomial, bool);

fn coefficient(polynomial: &Polynomial, monomial: &Monomial) -> Rational {
    polynomial.terms().iter().find(|term| term.0 == *monomial).map_or(Rational::ZERO, |term| term.1.clone())
}

fn unknowns(polynomial: &Polynomial) -> impl Iterator<Item = &Monomial> {
    polynomial.terms().iter().map(|term| &term.0).filter(|monomial| monomial.degree() > 0)
}

impl<'t> Context<'t> {
    /// What signs say of a polynomial. Where it is an integer less a constant, that is rounded.
    fn inequalities(&self, polynomial: &Polynomial, signs: Signs) -> Answer<Vec<Inequality>> {
        let mut found = Vec::new();
        for (side, factor) in [(Signs::AT_LEAST_ZERO, 1i64), (Signs::AT_MOST_ZERO, -1)] {
            if !signs.within(side) || polynomial.as_constant().is_some() {
                continue;
            }
            let (is_strict, is_whole) =
                (!signs.contains(Signs::ZERO), self.sort_of_atoms(polynomial)? == Sort::Integer);
            found.push(self.theory.with(|work| -> Answer<_> {
                let oriented = polynomial.scale(&factor.into(), work)?;
                if !is_whole {
                    return Ok((oriented, is_strict));
                }
                let varying = oriented.sub(&Polynomial::constant(oriented.constant_term()), work)?;
                let unit = Rational::ONE.div(&varying.primitive(work)?.0.abs(work)?, work)?;
                let constant = oriented.constant_term().mul(&unit, work)?;
                let rounded = match is_strict {
                    true => constant.neg(work)?.floor(work)?.add(&Rational::ONE, work)?.neg(work)?,
                    false => constant.floor(work)?,
                };
                Ok((varying.scale(&unit, work)?.add(&Polynomial::constant(rounded), work)?, false))
            })?);
        }
        Ok(found)
    }

    /// The facts that order a short polynomial.
    pub fn known_inequalities(&self) -> Answer<Vec<Inequality>> {
        self.remembered(
            |cache| &cache.inequalities,
            &(),
            || {
                // Reading them raises questions that must do without them, and those poorer answers are not to be kept.
                let mut apart = self.copy()?;
                apart.edit();
                apart.note(|cache| &cache.inequalities, &(), Vec::new());
                let short = self.known.iter().filter(|known| known.0.terms().len() <= MOST_TERMS);
                Ok(short.map(|(known, signs)| apart.inequalities(known, *signs)).collect::<Answer<Vec<_>>>()?.concat())
            },
        )
    }

    /// What holds of a monomial by its own form.
    fn own_inequalities(&self, monomial: &Monomial) -> Answer<Vec<Inequality>> {
        let (theory, alone) = (self.theory, Polynomial::term(monomial.clone(), Rational::ONE));
        let Some(atom) = alone.as_atom().map(|atom| theory.at(atom)) else {
            return self.inequalities(&alone, self.signs_of_monomial(monomial)?);
        };
        let mut found = self.inequalities(&alone, self.own_signs(atom)?)?;
        let mut bound = |limit: Formula<'t>, signs: Signs| -> Answer<()> {
            let Some(limit) = self.polynomial(limit)? else { return Ok(()) };
            found.extend(self.inequalities(&theory.with(|work| alone.sub(&limit, work))?, signs)?);
            Ok(())
        };
        let one = theory.integer(1);
        match (atom.head(), &atom.parts()[..]) {
            (Head::Call(Id::PI), _) => {
                bound(one * 333 / 106, Signs::POSITIVE)?;
                bound(one * 355 / 113, Signs::NEGATIVE)?;
            }
            (Head::Call(Id::FLOOR), &[x]) => {
                bound(x, Signs::AT_MOST_ZERO)?;
                bound(x - 1, Signs::POSITIVE)?;
            }
            (Head::Call(Id::EXP), &[x]) if self.sort(x)? <= Sort::Real => bound(one, self.signs(x)?)?,
            (Head::Call(Id::SQRT), &[x]) if self.signs(x)?.within(Signs::AT_LEAST_ZERO) => {
                bound(one, self.signs(x - 1)?)?
            }
            (Head::Power, &[base, exponent]) if base.word() == Some(-1) && self.sort(exponent)? == Sort::Integer => {
                bound(one, Signs::AT_MOST_ZERO)?;
                bound(-one, Signs::AT_LEAST_ZERO)?;
            }
            (Head::Power, &[base, exponent])
                if self.signs(base)? == Signs::POSITIVE && self.sort(exponent)? <= Sort::Real =>
            {
                let growth = self.signs(base - 1)?;
                bound(one, growth.times(self.signs(exponent)?))?;
                bound(base, growth.times(self.signs(exponent - 1)?))?;
            }
            _ => {}
        }
        Ok(found)
    }

    pub fn range(&self, polynomial: &Polynomial) -> Answer<Range> {
        if let Some(value) = polynomial.as_constant() {
            let end = Some(End { value, is_strict: false });
            return Ok(Range { low: end.clone(), high: end, is_empty: false });
        }
        if polynomial.terms().len() > MOST_TERMS || self.sort_of_atoms(polynomial)? > Sort::Real {
            return Ok(Range::default());
        }
        self.guarded(
            |cache| &cache.ranges,
            polynomial,
            Range::default(),
            || {
                let mut unused = self.known_inequalities()?;
                let (mut monomials, mut system) = (Vec::from_iter(unknowns(polynomial).cloned()), Vec::new());
                let mut next = 0;
                while let Some(monomial) = monomials.get(next).cloned().filter(|_| system.len() < MOST_INEQUALITIES) {
                    let mut linked: Vec<_> =
                        unused.extract_if(.., |known| unknowns(&known.0).any(|m| *m == monomial)).collect();
                    linked.extend(self.own_inequalities(&monomial)?);
                    for unknown in linked.iter().flat_map(|inequality| unknowns(&inequality.0)) {
                        monomials.extend((!monomials.contains(unknown)).then(|| unknown.clone()));
                    }
                    system.extend(linked);
                    next += 1;
                }
                let value = Polynomial::atom(self.theory.symbol("? value").term);
                let mut range = self.theory.with(|work| project(polynomial, &value, system, &monomials, work))?;
                if self.is_whole(polynomial)? {
                    self.theory.with(|work| round_inwards(&mut range, work))?;
                }
                Ok(range)
            },
        )
    }
}

fn round_inwards(range: &mut Range, work: &mut Work) -> Answer<()> {
    for (end, direction) in [(&mut range.low, -1i64), (&mut range.high, 1)] {
        let Some(End { value, is_strict }) = end else { continue };
        let outward = value.mul(&direction.into(), work)?;
        let whole = outward.floor(work)?;
        let step = i64::from(*is_strict && whole.equals(&outward, work)?);
        (*value, *is_strict) = (whole.sub(&step.into(), work)?.mul(&direction.into(), work)?, false);
    }
    Ok(())
}

/// Eliminates the monomials from the system and `value = polynomial`.
fn project(
    polynomial: &Polynomial,
    value: &Polynomial,
    mut system: Vec<Inequality>,
    monomials: &[Monomial],
    work: &mut Work,
) -> Answer<Range> {
    system.extend([(polynomial.sub(value, work)?, false), (value.sub(polynomial, work)?, false)]);
    for monomial in monomials.iter().rev() {
        work.charge(40 * system.len() as u64)?;
        let signed = |sign| system.iter().filter(move |each| coefficient(&each.0, monomial).sign() as i8 == sign);
        let mut rest: Vec<Inequality> = signed(0).cloned().collect();
        for (above, below) in signed(1).flat_map(|above| signed(-1).map(move |below| (above, below))) {
            let weight = coefficient(&above.0, monomial).div(&coefficient(&below.0, monomial), work)?.neg(work)?;
            let sum = (above.0.add(&below.0.scale(&weight, work)?, work)?, above.1 || below.1);
            let is_idle = sum.0.as_constant().is_some_and(|c| c.sign().is_gt() || c.is_zero() && !sum.1);
            if !is_idle && !rest.contains(&sum) && rest.len() < 2 * MOST_INEQUALITIES {
                rest.push(sum);
            }
        }
        system = rest;
    }
    let (mut range, unknown) = (Range::default(), &value.terms()[0].0);
    for (inequality, is_strict) in system.into_iter().filter(|each| unknowns(&each.0).all(|m| m == unknown)) {
        let (slope, constant) = (coefficient(&inequality, unknown), inequality.constant_term());
        if slope.is_zero() {
            range.is_empty |= constant.sign().is_lt() || constant.is_zero() && is_strict;
            continue;
        }
        let value = constant.div(&slope, work)?.neg(work)?.reduced(work)?;
        let end = if slope.sign().is_gt() { &mut range.low } else { &mut range.high };
        let order = end.as_ref().map(|end| value.compare(&end.value, work)).transpose()?;
        if order.is_none_or(|order| order == slope.sign() || order.is_eq() && is_strict) {
            *end = Some(End { value, is_strict });
        }
    }
    Ok(range)
}
