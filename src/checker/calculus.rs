//! Derivatives, Taylor coefficients and orders of convergence, for functions that are analytic by their form.

use super::sorts::Sort;
use super::{Context, Formula};
use algebra::Answer;
use language::builtins::Id;
use language::spec::ir::Set;
use language::symbolic::Head;

const HIGHEST_ORDER: i64 = 12;

impl<'t> Context<'t> {
    /// That a function is defined and analytic at a point: it is made by arithmetic, entire functions, and roots and
    /// logarithms of what is positive there.
    fn analytic(&self, function: Formula<'t>, point: Formula<'t>) -> Answer<Option<Formula<'t>>> {
        if function.head() != Head::Lambda {
            return Ok(None);
        }
        let t = self.theory.symbol("?");
        let (body, mut conditions) = (function.open(t)?, function.open(point)?.is_in(Set::Complex));
        for part in body.subterms()?.into_iter().filter(|part| part.mentions(t)) {
            match (part.head(), &part.parts()[..]) {
                (Head::Symbol | Head::Sum | Head::Product | Head::Given, _) => {}
                (Head::Call(Id::EXP | Id::COS | Id::SIN | Id::COSH | Id::SINH), _) => {}
                (Head::Power, &[_, exponent]) if exponent.word().is_some() => {}
                (Head::Call(Id::SQRT | Id::LOG), &[inner]) => {
                    let value = inner.replace(&[(t, point)])?;
                    conditions = conditions.and(value.is_in(Set::Real)).and(value.above(0));
                }
                _ => return Ok(None),
            }
        }
        Ok(Some(point.defined().and(point.is_in(Set::Complex)).and(function.open(point)?.defined()).and(conditions)))
    }

    /// The laws of this file hold only for such a function. Another may still be known to have a derivative, as `t^n`
    /// is where n = 0, and the usual rule would then give a formula with no value.
    fn has_analytic_form(&self, function: Formula<'t>) -> Answer<bool> {
        Ok(self.analytic(function, self.theory.symbol("? point"))?.is_some())
    }

    pub(super) fn conditions_in_calculus(&self, id: Id, parts: &[Formula<'t>]) -> Answer<Option<Formula<'t>>> {
        let natural = |order: Formula<'t>| order.defined().and(order.is_in(Set::Integer)).and(order.at_least(0));
        Ok(match (id, parts) {
            (Id::DIFF, &[function, order, point]) => {
                self.analytic(function, point)?.map(|rest| natural(order).and(rest))
            }
            (Id::COEFF, &[function, order]) => {
                self.analytic(function, self.theory.integer(0))?.map(|rest| natural(order).and(rest))
            }
            (_, &[function, point]) if let Some(analytic) = self.analytic(function, point)? => {
                let Some((order, slope)) = self.first_slope(function, point)? else { return Ok(None) };
                let attracts = slope.is_in(Set::Real).and(slope.pow(2).below(1));
                let is_fixed = analytic.and(function.open(point)?.equals(point)).and(slope.differs(0));
                Some(if order == 1 { is_fixed.and(attracts) } else { is_fixed })
            }
            _ => None,
        })
    }

    pub(super) fn sort_in_calculus(&self, id: Id, parts: &[Formula<'t>]) -> Answer<Sort> {
        if id == Id::CONVERGENCE_ORDER || !self.has_analytic_form(parts[0])? {
            return Ok(Sort::Complex);
        }
        // A function of this form whose constants are real is real near a real point at which it is analytic.
        let t = self.theory.symbol("?");
        let body = parts[0].open(t)?;
        let varying = body.subterms()?.into_iter().filter(|part| part.mentions(t));
        let mut constants = varying.flat_map(Formula::parts).chain([body]).filter(|part| !part.mentions(t));
        let widest = constants.try_fold(Sort::Real, |widest, part| self.sort(part).map(|sort| sort.max(widest)))?;
        Ok(parts.get(2).map_or(Ok(widest), |&point| self.sort(point))?.max(widest).min(Sort::Complex))
    }

    /// The derivatives at a point, from the first on.
    fn slopes(&self, function: Formula<'t>, point: Formula<'t>) -> impl Iterator<Item = Answer<Option<Formula<'t>>>> {
        let (theory, t) = (self.theory, self.theory.symbol("?"));
        let mut body = function.open(t).map(Some);
        (1..=HIGHEST_ORDER).map(move |_| {
            let Some(earlier) = body.clone()? else { return Ok(None) };
            let later = theory.with(|work| {
                let slope = theory.terms.derivative(earlier.term, t.term, work)?;
                slope.map(|slope| theory.terms.of_fraction(&theory.terms.normal_form(slope, work)?, work)).transpose()
            })?;
            body = Ok(later.map(|later| theory.at(later)));
            later.map(|later| theory.at(later).replace(&[(t, point)])).transpose()
        })
    }

    /// The first derivative whose normal form is not zero, with its order.
    fn first_slope(&self, function: Formula<'t>, point: Formula<'t>) -> Answer<Option<(i64, Formula<'t>)>> {
        for (order, slope) in (1..).zip(self.slopes(function, point)) {
            let Some(slope) = slope? else { break };
            if !self.normal(slope)?.is_zero() {
                return Ok(Some((order, slope)));
            }
        }
        Ok(None)
    }

    pub(super) fn law_of_calculus(&self, id: Id, parts: &[Formula<'t>]) -> Answer<Option<Formula<'t>>> {
        let theory = self.theory;
        match (id, parts) {
            _ if !self.has_analytic_form(parts[0])? => Ok(None),
            (Id::COEFF, &[function, order]) => {
                let derivative = theory.node(Head::Call(Id::DIFF), [function, order, theory.integer(0)]);
                Ok(Some(derivative / order.apply(Id::FACTORIAL)))
            }
            (Id::DIFF, &[function, order, point]) => match self.normal(order)?.as_word() {
                Some(0) => function.open(point).map(Some),
                Some(order @ 1..=HIGHEST_ORDER) => {
                    self.slopes(function, point).take(order as usize).try_fold(None, |_, slope| slope)
                }
                _ => self.derivative_by_poles(function, order, point),
            },
            (Id::CONVERGENCE_ORDER, &[function, point]) => match self.first_slope(function, point)? {
                Some((order, slope)) if self.holds(slope.differs(0))? => Ok(Some(theory.integer(order))),
                _ => Ok(None),
            },
            _ => Ok(None),
        }
    }

    /// For a function that is a sum of terms c/(t - a), whose p-th derivatives are (-1)^p p! c/(t - a)^(p + 1).
    fn derivative_by_poles(
        &self,
        f: Formula<'t>,
        order: Formula<'t>,
        point: Formula<'t>,
    ) -> Answer<Option<Formula<'t>>> {
        let (theory, (inside, t)) = (self.theory, self.with_unnamed(Sort::Complex)?);
        let (body, mut poles) = (f.open(t)?, Vec::new());
        if !inside.is_rational_in(body, &[t])? {
            return Ok(None);
        }
        let form = inside.normal(body)?;
        for (factor, _) in form.factors().filter(|(factor, power)| *power < 0 && factor.degree(t.term) > 0) {
            let coefficients = theory.with(|work| factor.coefficients(t.term, work))?;
            match coefficients.iter().map(|part| theory.polynomial(part)).collect::<Answer<Vec<_>>>()?[..] {
                [b, a] => poles.push(-b / a),
                [c, b, a] => {
                    let root = self.either_root(b.pow(2) - a * c * 4)?;
                    poles.extend([root, -root].map(|root| (root - b) / (a * 2)));
                }
                _ => return Ok(None),
            }
        }
        // The poles and residues are only guesses, until the sum is seen to be the function.
        let (mut sum, mut derivative) = (theory.integer(0), theory.integer(0));
        let (numerator, denominator) = theory.with(|work| -> Answer<_> {
            Ok((form.numerator(work)?, form.denominator(work)?.derivative(t.term, work)?))
        })?;
        for pole in poles {
            let residue = (theory.polynomial(&numerator)? / theory.polynomial(&denominator)?).replace(&[(t, pole)])?;
            let (residue, pole) = (self.canonical(residue)?, self.canonical(pole)?);
            if residue.mentions(t) || !self.is_defined(residue / (point - pole))? {
                return Ok(None);
            }
            sum = sum + residue / (t - pole);
            derivative = derivative + residue / (point - pole).pow(order + 1);
        }
        let is_the_sum = inside.normal(body - sum)?.is_zero();
        Ok(is_the_sum.then(|| theory.integer(-1).pow(order) * order.apply(Id::FACTORIAL) * derivative))
    }
}
