//! The ratio of the term at `k + 1` to that at `k`, where its form shows that to be a rational function of k.

use super::formula::{Formula, Linear};
use algebra::{Answer, Number, Work};
use language::builtins::{Id, Reduction};
use language::symbolic::{Head, Term};

const MAX_SLOPE: i64 = 64;

pub(super) struct RatioFinder<'a> {
    pub(super) formula: &'a Formula,
    /// The ratio is right wherever none of these rational functions of `k` has a zero or a pole.
    pub(super) guards: Vec<Number>,
    pub(super) work: &'a mut Work,
}

impl RatioFinder<'_> {
    /// The value at a polynomial in `k` of a term that is a rational function of its index.
    fn rational_at(&mut self, term: Term, index: &Number) -> Answer<Option<Number>> {
        let Some(value) = self.formula.rational_at(term, index, self.work)? else { return Ok(None) };
        for divisor in self.formula.divisors(term) {
            self.guards.extend(self.formula.rational_at(divisor, index, self.work)?);
        }
        self.guards.push(value.clone());
        Ok(Some(value))
    }

    /// The ratio for `Gamma(z)^power`.
    fn gamma(&mut self, z: &Linear, power: i64) -> Answer<Option<Number>> {
        let Some(slope) = z.slope.as_word().filter(|slope| slope.abs() <= 2 * MAX_SLOPE) else { return Ok(None) };
        let mut product = Number::ONE;
        for shift in slope.min(0)..slope.max(0) {
            self.guards.push(z.plus(shift, self.work)?);
            product = product.mul(&self.guards[self.guards.len() - 1], self.work)?;
        }
        product.pow(&(power * slope.signum()).into(), self.work).map(Some)
    }

    fn product(&mut self, factors: Option<Vec<Number>>) -> Answer<Option<Number>> {
        let product =
            |factors: Vec<Number>| factors.iter().try_fold(Number::ONE, |all, factor| all.mul(factor, self.work));
        factors.map(product).transpose()
    }

    pub(super) fn ratio(&mut self, term: Term) -> Answer<Option<Number>> {
        let (formula, k) = (self.formula, Number::indeterminate(0));
        let (head, operands) = (formula.terms.head(term), formula.terms.operands(term));
        // A power or a product is taken apart first, which keeps the degrees low.
        if !matches!(head, Head::Product | Head::Power)
            && let Some(value) = self.rational_at(term, &k)?
        {
            if value.is_constant() {
                return Ok(Some(Number::ONE));
            }
            let next = k.add(&Number::ONE, self.work)?;
            return formula.rational_at(term, &next, self.work)?.map(|next| next.div(&value, self.work)).transpose();
        }
        self.work.charge(200)?;
        match (head, &*operands) {
            (Head::Product, factors) => {
                let ratios = factors.iter().map(|&factor| self.ratio(factor)).collect::<Answer<_>>()?;
                self.product(ratios)
            }
            (Head::Power, &[base, exponent]) if let Some(exponent @ -256..=256) = formula.terms.word(exponent) => {
                self.ratio(base)?.map(|ratio| ratio.pow(&exponent.into(), self.work)).transpose()
            }
            (Head::Power, &[base, exponent]) if let Some(base) = formula.number(base) => {
                let Some(exponent) = formula.linear(exponent, self.work)? else { return Ok(None) };
                self.guards.extend(base.is_zero(self.work)?.then_some(exponent.plus(0, self.work)?));
                base.pow(&exponent.slope, self.work).map(Some)
            }
            (Head::Fold(Reduction::Product), &[low, high, function]) => self.ratio_of_factors(low, high, function),
            (Head::Call(id), arguments) => {
                let arguments = arguments.iter().map(|&argument| formula.linear(argument, self.work));
                arguments
                    .collect::<Answer<Option<Vec<_>>>>()?
                    .map_or(Ok(None), |arguments| self.ratio_of_call(id, &arguments))
            }
            _ => Ok(None),
        }
    }

    fn ratio_of_factors(&mut self, low: Term, high: Term, function: Term) -> Answer<Option<Number>> {
        let Formula { terms, index, .. } = self.formula;
        let (Some(low), Some(high), false) =
            (terms.word(low), self.formula.linear(high, self.work)?, terms.mentions(function, *index))
        else {
            return Ok(None);
        };
        let Some(slope @ 1..=MAX_SLOPE) = high.slope.as_word() else { return Ok(None) };
        self.guards.push(high.plus(0, self.work)?.sub(&low.into(), self.work)?);
        let factor = terms.open(function, *index, self.work)?;
        let further = (1..=slope).map(|step| high.plus(step, self.work).and_then(|at| self.rational_at(factor, &at)));
        let further = further.collect::<Answer<_>>()?;
        self.product(further)
    }

    fn ratio_of_call(&mut self, id: Id, arguments: &[Linear]) -> Answer<Option<Number>> {
        match (id, arguments) {
            (Id::EXP, [exponent]) => return exponent.slope.exp(self.work).map(Some),
            // Once its lower index has fallen below zero it stays 0, which any ratio describes.
            (Id::BINOMIAL, [_, lower]) if lower.slope.as_word().is_some_and(i64::is_negative) => {
                self.guards.push(lower.plus(0, self.work)?);
                return Ok(Some(Number::ONE));
            }
            _ => {}
        }
        // The last argument counts factors, so it must not fall, and must have passed zero.
        let Some((count, slope @ 0..=MAX_SLOPE)) =
            arguments.last().and_then(|count| Some((count, count.slope.as_word()?)))
        else {
            return Ok(None);
        };
        self.guards.push(count.plus(0, self.work)?);
        let factors = match id {
            Id::DOUBLE_FACTORIAL if slope % 2 == 0 => {
                (1..=slope / 2).map(|j| count.plus(2 * j, self.work).map(Some)).collect::<Answer<_>>()?
            }
            _ if id.entry().gammas.is_empty() => None,
            _ => {
                let ratios = id.entry().gammas.iter().map(|factor| {
                    let argument = Linear::combined(factor.constant, factor.multiples, arguments, self.work)?;
                    self.gamma(&argument, factor.power)
                });
                ratios.collect::<Answer<_>>()?
            }
        };
        self.product(factors)
    }
}
