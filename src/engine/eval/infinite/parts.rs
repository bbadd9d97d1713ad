//! Writes a term as a sum of parts `c exp(I a k) t(k)`, in the hope that each t is hypergeometric. Sines and cosines
//! become exponentials, and a periodic factor its Fourier series.

use super::formula::Formula;
use super::periodic::period;
use crate::eval::Machine;
use algebra::{Answer, Number};
use language::builtins::Id;
use language::symbolic::{Head, Term};

const MOST_PARTS: usize = 64;
const HIGHEST_POWER: i64 = 16;

#[derive(Clone)]
pub(super) struct Part {
    pub(super) coefficient: Number,
    /// The angle is real, so that the wave is known to have size 1 even where its value is only enclosed.
    pub(super) angle: Number,
    /// The factors of t, sorted, so that equal products can be recognised.
    pub(super) factors: Vec<Term>,
}

type Parts = Answer<Option<Vec<Part>>>;

impl Part {
    fn wave(coefficient: Number, angle: Number) -> Self {
        Self { coefficient, angle, factors: Vec::new() }
    }

    fn plain(term: Term) -> Self {
        Self { factors: vec![term], ..Self::wave(Number::ONE, Number::ZERO) }
    }
}

pub(super) struct Splitter<'m, 'a> {
    pub(super) machine: &'m mut Machine<'a>,
    pub(super) formula: &'m Formula,
    /// The index from which the parts must be right.
    pub(super) from: i64,
}

impl Splitter<'_, '_> {
    pub(super) fn parts(&mut self, term: Term) -> Parts {
        let (formula, work) = (self.formula, &mut self.machine.work);
        let (terms, operands) = (&formula.terms, formula.terms.operands(term));
        work.charge(400)?;
        match (terms.head(term), &*operands) {
            _ if let Some(constant) = formula.number(term) => Ok(Some(vec![Part::wave(constant, Number::ZERO)])),
            (Head::Product, factors) => self.product(factors),
            _ if formula.rational(term, work)?.is_some() => Ok(Some(vec![Part::plain(term)])),
            (Head::Sum, addends) => self.sum(addends),
            (Head::Power, &[base, exponent])
                if formula.number(base).is_some() && formula.linear(exponent, work)?.is_some() =>
            {
                Ok(Some(vec![Part::plain(term)]))
            }
            _ if let Some(period) = period(formula, term, work)? => self.fourier_series(term, period),
            (Head::Power, &[base, exponent]) if let Some(power @ 2..=HIGHEST_POWER) = terms.word(exponent) => {
                self.product(&vec![base; power as usize])
            }
            (Head::Power, &[base, exponent]) if terms.head(base) == Head::Product && terms.word(exponent).is_some() => {
                self.product(
                    &terms.operands(base).iter().map(|&factor| terms.power(factor, exponent)).collect::<Vec<_>>(),
                )
            }
            (Head::Call(id @ (Id::SIN | Id::COS | Id::SINH | Id::COSH)), _)
                if let Some(exponentials) = formula.of_entry(id.entry().definition, &operands, work)? =>
            {
                self.parts(exponentials)
            }
            (Head::Call(Id::EXP), &[x]) => self.exponential(term, x),
            (Head::If, &[condition, yes, no]) => {
                let [zero, one] = [0, 1].map(|value| terms.integer(value));
                let [when, unless] = [[one, zero], [zero, one]].map(|[a, b]| terms.node(Head::If, &[condition, a, b]));
                match period(formula, when, work)? {
                    Some(_) => self.sum(&[terms.product(&[when, yes]), terms.product(&[unless, no])]),
                    None => Ok(None),
                }
            }
            _ => Ok(Some(vec![Part::plain(term)])),
        }
    }

    fn exponential(&mut self, term: Term, exponent: Term) -> Parts {
        let work = &mut self.machine.work;
        Ok(Some(vec![match self.formula.linear(exponent, work)? {
            Some(linear) if linear.slope.re(work)?.is_plainly_zero() => {
                Part::wave(linear.offset.exp(work)?, linear.slope.im(work)?)
            }
            _ => Part::plain(term),
        }]))
    }

    fn fourier_series(&mut self, term: Term, period: i64) -> Parts {
        let indices = self.from..self.from + period;
        let values =
            indices.clone().map(|k| self.machine.number_at(self.formula, term, k)).collect::<Answer<Vec<_>>>()?;
        let (work, mut parts) = (&mut self.machine.work, Vec::new());
        let angle = |steps: i64, work: &mut _| Number::pi().mul(&Number::fraction(2 * steps, period), work);
        let units = (0..period).map(|steps| angle(-steps, work)?.mul(&Number::imaginary_unit(), work)?.exp(work));
        let units = units.collect::<Answer<Vec<_>>>()?;
        for frequency in 0..period {
            let mut sum = Number::ZERO;
            for (k, value) in indices.clone().zip(&values) {
                sum = sum.add(&value.mul(&units[(k.rem_euclid(period) * frequency % period) as usize], work)?, work)?;
            }
            if !(sum.is_algebraic() && sum.is_zero(work)?) {
                parts.push(Part::wave(sum.div(&period.into(), work)?, angle(frequency, work)?));
            }
        }
        // A factor that is always 0 must still leave a part, so that the other factors are seen to have values.
        parts.extend(parts.is_empty().then(|| Part::wave(Number::ZERO, Number::ZERO)));
        Ok(Some(parts))
    }

    /// The rational addends stay together, since they may converge only so.
    fn sum(&mut self, addends: &[Term]) -> Parts {
        let (mut rational, mut parts) = (Vec::new(), Vec::new());
        for &addend in addends {
            if self.formula.rational(addend, &mut self.machine.work)?.is_some() {
                rational.push(addend);
            } else {
                let Some(own) = self.parts(addend)? else { return Ok(None) };
                parts.extend(own);
            }
        }
        parts.extend((!rational.is_empty()).then(|| Part::plain(self.formula.terms.sum(&rational))));
        self.collected(parts)
    }

    fn product(&mut self, factors: &[Term]) -> Parts {
        let mut parts = vec![Part::wave(Number::ONE, Number::ZERO)];
        for &factor in factors {
            let Some(own) = self.parts(factor)? else { return Ok(None) };
            let work = &mut self.machine.work;
            let pairs = parts.iter().flat_map(|a| own.iter().map(move |b| (a, b))).map(|(a, b)| {
                let mut factors = [a.factors.as_slice(), &b.factors].concat();
                work.charge(200 + 20 * factors.len() as u64)?;
                factors.sort_unstable();
                Ok(Part {
                    coefficient: a.coefficient.mul(&b.coefficient, work)?,
                    angle: a.angle.add(&b.angle, work)?,
                    factors,
                })
            });
            let pairs = pairs.collect::<Answer<_>>()?;
            let Some(collected) = self.collected(pairs)? else { return Ok(None) };
            parts = collected;
        }
        Ok(Some(parts))
    }

    fn collected(&mut self, parts: Vec<Part>) -> Parts {
        let (work, mut kept) = (&mut self.machine.work, Vec::<Part>::new());
        for part in parts {
            work.charge(20 * kept.len() as u64)?;
            match kept.iter_mut().find(|like| like.factors == part.factors && like.angle.is_identical(&part.angle)) {
                Some(like) => like.coefficient = like.coefficient.add(&part.coefficient, work)?,
                None => kept.push(part),
            }
            if kept.len() > MOST_PARTS || kept.iter().any(|part| part.factors.len() > MOST_PARTS) {
                return Ok(None);
            }
        }
        Ok(Some(kept))
    }
}
