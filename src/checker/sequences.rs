//! Factorials and their quotients, Fibonacci numbers and Chebyshev polynomials, each by a few atoms.

use super::signs::Signs;
use super::{Context, Formula};
use algebra::{Answer, Rational};
use language::builtins::Id;
use language::symbolic::{Head, Polynomial};

/// The most factors, or steps of a recurrence, that are written out.
const LONGEST: u64 = 100;

impl<'t> Context<'t> {
    pub(super) fn law_of_sequences(&self, id: Id, arguments: &[Formula<'t>]) -> Answer<Option<Formula<'t>>> {
        let factorial = |n: Formula<'t>| n.apply(Id::FACTORIAL);
        Ok(Some(match (id, arguments) {
            (Id::FACTORIAL, &[n]) => return self.factorial(n),
            (Id::CATALAN, &[n]) => factorial(n * 2) / (factorial(n) * factorial(n + 1)),
            (Id::BINOMIAL, &[_, k]) if self.holds(k.below(0))? => self.theory.integer(0),
            (Id::BINOMIAL, &[x, k]) if self.holds(k.at_least(0))? => x.apply_with(Id::FALLING, k) / factorial(k),
            (Id::FALLING, &[x, n]) => (x - n + 1).apply_with(Id::RISING, n),
            (Id::RISING, &[x, n]) => return self.rising(x, n),
            (Id::FIBONACCI, &[n]) => return self.fibonacci(n),
            (Id::LUCAS, &[n]) => (n + 1).apply(Id::FIBONACCI) * 2 - n.apply(Id::FIBONACCI),
            (Id::CHEBYSHEV_T | Id::CHEBYSHEV_U | Id::CHEBYSHEV_V | Id::CHEBYSHEV_W, &[n, x]) => {
                return self.chebyshev(id, n, x);
            }
            _ => return Ok(None),
        }))
    }

    /// An integer without its constant term, and that term, if it is small.
    fn with_offset(&self, n: Formula<'t>) -> Answer<Option<(Formula<'t>, i64)>> {
        let Some(polynomial) = self.polynomial(n)? else { return Ok(None) };
        let offset = self.theory.with(|work| polynomial.constant_term().floor(work))?.as_word();
        let Some(offset) = offset.filter(|offset| offset.unsigned_abs() <= LONGEST) else { return Ok(None) };
        Ok(Some((self.canonical(n - offset)?, offset)))
    }

    /// `rising(x, count)`, written out.
    fn consecutive(&self, x: Formula<'t>, count: i64) -> Formula<'t> {
        let factors = (count.min(0)..count.max(0)).map(|offset| (x + offset).pow(count.signum()));
        self.theory.node(Head::Product, factors)
    }

    /// By the factorial of the same integer with no constant term, or with the least that leaves it defined.
    fn factorial(&self, n: Formula<'t>) -> Answer<Option<Formula<'t>>> {
        let Some((stem, offset)) = self.with_offset(n)? else { return Ok(None) };
        if stem.word() == Some(0) {
            return Ok((offset >= 0).then(|| self.consecutive(stem + 1, offset)));
        }
        let mut least = offset.max(0);
        while least > 0 && self.holds((stem + (least - 1)).at_least(0))? {
            least -= 1;
        }
        let anchor = self.canonical(stem + least)?;
        Ok(Some(anchor.apply(Id::FACTORIAL) * self.consecutive(anchor + 1, offset - least)))
    }

    fn rising(&self, x: Formula<'t>, n: Formula<'t>) -> Answer<Option<Formula<'t>>> {
        let (theory, end) = (self.theory, x + n);
        let factorial = |n: Formula<'t>| n.apply(Id::FACTORIAL);
        if let Some(count) = self.normal(n)?.as_word().filter(|count| count.unsigned_abs() <= LONGEST) {
            return Ok(Some(self.consecutive(x, count)));
        }
        if self.is_integer(x)? {
            let (starts_above, starts_below) = (self.holds(x.at_least(1))?, self.holds(x.at_most(0))?);
            return Ok(if starts_above && self.holds(end.at_least(1))? {
                Some(factorial(end - 1) / factorial(x - 1))
            } else if starts_below && self.holds(end.at_most(0))? {
                Some(theory.integer(-1).pow(n) * factorial(-x) / factorial(-end))
            } else {
                (starts_below && self.holds(end.at_least(1))?).then(|| theory.integer(0))
            });
        }
        let Some(polynomial) = self.polynomial(x)? else { return Ok(None) };
        if !self.is_fractional(x)? {
            return Ok(None);
        }
        // No factor is zero, so this is a quotient of two products that start from the same fraction.
        let (whole, start) = self.split_whole(&polynomial)?;
        let (whole, start) = (theory.polynomial(&whole)?, theory.polynomial(&start)?);
        let (Some(above), Some(below)) = (self.with_offset(whole + n)?, self.with_offset(whole)?) else {
            return Ok(None);
        };
        let product = |(stem, offset): (Formula<'t>, i64)| match stem.word() {
            Some(0) => self.consecutive(start, offset),
            _ => start.apply_with(Id::RISING, stem) * self.consecutive(start + stem, offset),
        };
        Ok(Some(product(above) / product(below)))
    }

    /// The power of the golden ratio g to an integer m is F(m+1) - F(m) + F(m) g, and g^2 is g + 1.
    fn fibonacci(&self, n: Formula<'t>) -> Answer<Option<Formula<'t>>> {
        let (theory, Some(index)) = (self.theory, self.whole(n)?) else { return Ok(None) };
        let canonical = self.canonical(n)?;
        let is_atom = |term: &(_, Rational)| term.1.as_word() == Some(1);
        let varying = index.terms().iter().filter(|term| term.0.degree() > 0).count();
        if varying == 1 && index.terms().iter().all(is_atom) {
            return Ok(Some(canonical.apply(Id::FIBONACCI)));
        }
        let (mut plain, mut golden) = (theory.integer(1), theory.integer(0));
        for (monomial, times) in index.terms() {
            let Some(times) = times.as_word().filter(|times| times.unsigned_abs() <= 4 * LONGEST) else {
                return Ok(None);
            };
            let m = theory.polynomial(&Polynomial::term(monomial.clone(), Rational::ONE))?;
            let [this, next] = if m.word().is_some() { [m, m] } else { [m, m + 1].map(|m| m.apply(Id::FIBONACCI)) };
            let sign = theory.integer(-1).pow(m);
            let (a, b) = if times > 0 { (next - this, this) } else { (sign * next, -sign * this) };
            for _ in 0..times.abs() {
                (plain, golden) =
                    (self.canonical(plain * a + golden * b)?, self.canonical(plain * b + golden * (a + b))?);
            }
        }
        Ok(Some(golden))
    }

    /// With x = (w + 1/w)/2, each kind is a combination of w^n and w^-n.
    fn chebyshev(&self, id: Id, n: Formula<'t>, x: Formula<'t>) -> Answer<Option<Formula<'t>>> {
        let (theory, Some(order)) = (self.theory, self.whole(n)?) else { return Ok(None) };
        let one = theory.integer(1);
        let at_order_one = match id {
            Id::CHEBYSHEV_T => x,
            Id::CHEBYSHEV_U => x * 2,
            Id::CHEBYSHEV_V => x * 2 - 1,
            _ => x * 2 + 1,
        };
        if let Some(order) = order.as_constant() {
            let Some(order) = order.as_word().filter(|order| order.unsigned_abs() <= LONGEST) else { return Ok(None) };
            // The recurrence is the same in both directions.
            let (mut earlier, mut value) = (if order < 0 { at_order_one } else { x * 2 - at_order_one }, one);
            for _ in 0..order.abs() {
                (earlier, value) = (value, x * value * 2 - earlier);
                self.normal(value)?;
            }
            return Ok(Some(value));
        }
        let [below, above] = [x - 1, x + 1].map(|gap| self.normal(gap));
        let (below, above) = (below?, above?);
        if below.is_zero() || above.is_zero() {
            return Ok(Some(x.pow(n) * (n * (at_order_one * x - 1) + 1)));
        }
        let is_apart = |gap: Formula<'t>| Ok(self.signs(gap)?.within(Signs::NONZERO));
        let apart: Answer<bool> = match id {
            Id::CHEBYSHEV_T => Ok(true),
            Id::CHEBYSHEV_U => is_apart(x - 1).and_then(|apart| Ok(apart && is_apart(x + 1)?)),
            Id::CHEBYSHEV_V => is_apart(x + 1),
            _ => is_apart(x - 1),
        };
        if !apart? {
            return Ok(None);
        }
        let w = x + self.either_root((x - 1) * (x + 1))?;
        let power = theory.fraction(&self.split_power(w, &order)?)?;
        Ok(Some(match id {
            Id::CHEBYSHEV_T => (power + power.inverse()) / 2,
            Id::CHEBYSHEV_U => (w * power - (w * power).inverse()) / (w - w.inverse()),
            Id::CHEBYSHEV_V => (w * power + power.inverse()) / (w + 1),
            _ => (w * power - power.inverse()) / (w - 1),
        }))
    }

    /// A number whose square is the radicand.
    pub fn either_root(&self, radicand: Formula<'t>) -> Answer<Formula<'t>> {
        let (mut outside, mut inside, form) = (self.theory.integer(1), self.theory.integer(1), self.normal(radicand)?);
        if form.is_zero() {
            return Ok(self.theory.integer(0));
        }
        for (base, exponent) in self.bases(&form)? {
            outside = outside * base.pow(exponent.div_euclid(2));
            inside = if exponent % 2 == 0 { inside } else { inside * base };
        }
        Ok(outside * inside.apply(Id::SQRT))
    }
}
