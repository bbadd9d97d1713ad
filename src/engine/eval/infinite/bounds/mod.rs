//! Encloses a formula at every index from some point on. An envelope also shows that there is a value at each of them.

mod calls;
mod conditions;
mod counting;

pub(super) use conditions::Holds;

use super::formula::Formula;
use algebra::formal::Polynomial;
use algebra::growth::{Envelope, Horizon, Range};
use algebra::{Answer, Number, Work};
use language::builtins::{Id, Value};
use language::symbolic::{Head, Term};
use rustc_hash::FxHashMap;

const NODE_COST: u64 = 600;
/// The logarithm of the radius of the disc on which a series is bounded. Some such disc exists for any size.
const DISC: f64 = -1e6;
/// An exponent is multiplied out into at most so many addends.
const MOST_ADDENDS: usize = 16;

/// `None` if nothing is known of a function, not even that it has values.
pub(super) type Bound = Answer<Option<Envelope>>;

pub(super) struct Bounds<'a> {
    pub(super) formula: &'a Formula,
    pub(super) work: &'a mut Work,
    pub(super) horizon: Horizon,
    known: FxHashMap<Term, Option<Envelope>>,
    /// Whether a divisor that is understood was not kept from 0.
    pub(super) may_meet_pole: bool,
    /// Whether an answer holds only if some part that is not understood has values.
    pub(super) assumes_values: bool,
}

/// About the least index from `first` to `last` that passes a test, which later ones should pass too.
pub(super) fn least_index(first: i64, last: i64, mut passes: impl FnMut(f64) -> Answer<bool>) -> Answer<Option<i64>> {
    let first = first.max(Horizon::NEAREST);
    // Beyond this an index is no longer exact as a float.
    let last = last.min(1 << 53);
    let (mut failed, mut next) = (first - 1, first);
    while next > last || !passes(next as f64)? {
        if next >= last {
            return Ok(None);
        }
        (failed, next) = (next, (next + 2 * (next - failed)).min(last));
    }
    while next - failed > 1 + (next - first) / 16 {
        let middle = failed.midpoint(next);
        if passes(middle as f64)? { next = middle } else { failed = middle }
    }
    Ok(Some(next))
}

impl<'a> Bounds<'a> {
    pub(super) fn new(formula: &'a Formula, from: f64, work: &'a mut Work) -> Self {
        let (horizon, known) = (Horizon::new(from), FxHashMap::default());
        Self { formula, work, horizon, known, may_meet_pole: false, assumes_values: false }
    }

    /// How many of the parts so far have no fair bound.
    pub(super) fn vague_parts(&self) -> usize {
        self.known.values().filter(|bound| bound.is_none_or(|envelope| envelope.is_vague)).count()
    }

    /// Whether some part so far has a factor of `log n`.
    pub(super) fn has_logarithm(&self) -> bool {
        self.known.values().flatten().any(|envelope| envelope.has_logarithm())
    }

    /// How far the whole is from what changes nothing: 0 in a sum, and 1 in a product.
    pub(super) fn change(&mut self, is_sum: bool) -> Bound {
        if is_sum { self.of(self.formula.whole) } else { self.excess(self.formula.whole) }
    }

    pub(super) fn of(&mut self, term: Term) -> Bound {
        if let Some(&known) = self.known.get(&term) {
            return Ok(known);
        }
        let Formula { terms, index, is_discrete, .. } = self.formula;
        let operands = terms.operands(term);
        self.work.charge(NODE_COST * (1 + operands.len() as u64))?;
        let bound = match (terms.head(term), &*operands) {
            _ if term == *index => Some(Envelope::index(*is_discrete)),
            _ if let Some(Value::Number(number)) = self.formula.constant(term) => Some(self.of_number(&number)?),
            (Head::Sum, _) => self.of_sum(term, &operands)?,
            (Head::Product, _) => {
                let factors = operands.iter().map(|&factor| self.of(factor)).collect::<Answer<Vec<_>>>()?;
                let is_zero = factors.iter().flatten().any(|factor| factor.is_zero);
                let product = factors.into_iter().try_fold(Envelope::ONE, |product, factor| Some(product * factor?));
                self.assumes_values |= is_zero && product.is_none();
                product.or(is_zero.then_some(Envelope::ZERO))
            }
            (Head::Power, &[base, exponent]) => self.of_power(base, exponent)?,
            (Head::Call(id), _) => self.of_call(id, &operands)?,
            (Head::If, &[condition, yes, no]) => self.of_choice(condition, [yes, no], Self::of)?,
            (Head::Given, [value, others @ ..]) => {
                self.assumes_values |= self.all(others)?.is_none();
                self.of(*value)?
            }
            (Head::Fold(reduction), &[low, high, function]) => self.of_fold(reduction, low, high, function)?,
            (Head::Apply(number), [at, parameters @ ..])
                if let Some((_, first, _)) =
                    self.formula.total_sequences.iter().find(|known| known.0 == number && known.2 == parameters) =>
            {
                let place = self.of_whole(terms.plus(*at, -first))?;
                place.filter(|place| place.is_integer && place.is_nonnegative()).map(|_| Envelope::ANY)
            }
            // Its operands and its rules may still show that it is early, or that a value may be missing.
            (Head::Apply(_) | Head::Opaque(_) | Head::List, _) => {
                self.known.insert(term, None);
                self.all(self.formula.hidden.get(&term).map_or(&[], |hidden| &hidden.parts))?;
                self.all(&operands).map(|_| None)?
            }
            (Head::Undefined, _) => {
                self.may_meet_pole = true;
                None
            }
            _ => None,
        };
        self.known.insert(term, bound);
        Ok(bound)
    }

    fn all(&mut self, parts: &[Term]) -> Answer<Option<Vec<Envelope>>> {
        Ok(parts.iter().map(|&part| self.of(part)).collect::<Answer<Vec<_>>>()?.into_iter().collect())
    }

    /// Like `of`, but it also sees that a polynomial such as `n (n + 1)/2` is an integer.
    pub(super) fn of_whole(&mut self, term: Term) -> Bound {
        let Some(mut envelope) = self.of(term)? else { return Ok(None) };
        if !envelope.is_integer
            && self.formula.is_discrete
            && let Some(coefficients) = self.formula.polynomial(term, self.work)?
        {
            // A polynomial of degree d that is whole at d + 1 neighbouring integers is whole at all integers.
            envelope.is_integer = true;
            for at in 0..coefficients.len() as i64 {
                let horner = |value: Number, next: &Number| value.mul(&at.into(), self.work)?.add(next, self.work);
                let value = coefficients.iter().rev().try_fold(Number::ZERO, horner)?;
                envelope.is_integer &= self.of_number(&value)?.is_integer;
            }
        }
        Ok(Some(envelope))
    }

    /// A series is bounded on a small disc around the point of expansion.
    fn of_number(&mut self, number: &Number) -> Answer<Envelope> {
        Ok(match number {
            _ if let Some(word @ -1_000_000..=1_000_000) = number.as_word() => (word as f64).into(),
            Number::Formal(_) => Envelope::ANY,
            Number::Series(series) => {
                let small = Envelope::of_size(Range::from(DISC)).or_zero();
                match (series.start(), series.coefficients().first().map(|first| self.of_number(first)).transpose()?) {
                    (1.., _) => small,
                    (0, Some(first)) => Envelope::sum([first, small], &mut self.horizon),
                    (_, Some(first)) if !first.may_vanish() => Envelope::of_size(Range::new(-DISC, f64::INFINITY)),
                    _ => Envelope::ANY,
                }
            }
            _ => {
                let mut envelope = Envelope::from(&self.work.at_precision(96, |work| number.enclose(work))?);
                envelope.is_integer = number.as_rational().is_some() && number.to_integer(self.work)?.is_some();
                envelope
            }
        })
    }

    /// The range of a constant that is real.
    fn range_of(&mut self, number: &Number) -> Answer<Option<Range>> {
        let ball = self.work.at_precision(96, |work| number.enclose(work))?;
        Ok(ball.is_real().then(|| Range::of_ball(&ball.re)))
    }

    fn of_sum(&mut self, sum: Term, addends: &[Term]) -> Bound {
        let addends = addends.iter().map(|&addend| self.of(addend)).collect::<Answer<Vec<_>>>()?;
        // The addends that are understood are compared even beside one that is not.
        let total = Envelope::sum(addends.iter().flatten().copied(), &mut self.horizon);
        if addends.iter().any(Option::is_none) {
            return Ok(None);
        }
        // Where the leading terms of a rational function cancel, exact algebra finds the next ones.
        if total.is_vague
            && let Some(function) = self.formula.rational(sum, self.work)?
        {
            let function = function.to_rational_function();
            let (above, below) =
                (self.of_polynomial(function.numerator())?, self.of_polynomial(function.denominator())?);
            if !below.may_vanish() {
                return Ok(Some(above * below.power(-Range::ONE, true)));
            }
        }
        Ok(Some(total))
    }

    fn of_polynomial(&mut self, polynomial: &Polynomial) -> Answer<Envelope> {
        self.work.charge(2 * NODE_COST * polynomial.terms().len() as u64)?;
        let index = Envelope::index(self.formula.is_discrete);
        let terms = polynomial.terms().iter().map(|(power, coefficient)| {
            Ok(self.of_number(coefficient)? * index.power(f64::from(power.exponent(0)).into(), true))
        });
        Ok(Envelope::sum(terms.collect::<Answer<Vec<_>>>()?, &mut self.horizon))
    }

    /// Notes a function that is needed to stay away from 0, and may not.
    fn nonzero(&mut self, envelope: Envelope) -> Option<Envelope> {
        self.may_meet_pole |= envelope.may_vanish() && !envelope.is_vague;
        (!envelope.may_vanish()).then_some(envelope)
    }

    /// An exponent as a sum. Each addend has a rate of its own, where the sum would only have a range of them.
    fn addends(&mut self, exponent: Term) -> Answer<Vec<Envelope>> {
        self.work.charge(NODE_COST)?;
        let (head, whole) = (self.formula.terms.head(exponent), Vec::from_iter(self.of(exponent)?));
        if !matches!(head, Head::Sum | Head::Product) || whole.is_empty() {
            return Ok(whole);
        }
        let mut addends = Vec::from_iter((head == Head::Product).then_some(Envelope::ONE));
        for &operand in self.formula.terms.operands(exponent).iter() {
            let own = if self.of(operand)?.is_some() { self.addends(operand)? } else { return Ok(whole) };
            addends = match head {
                Head::Sum => [addends, own].concat(),
                _ => addends.iter().flat_map(|&a| own.iter().map(move |&b| a * b)).collect(),
            };
            if addends.len() > MOST_ADDENDS {
                return Ok(whole);
            }
        }
        Ok(addends)
    }

    /// For a base that does not vanish, and an exponent that has an envelope.
    fn raised(&mut self, base: Envelope, exponent: Term) -> Answer<Envelope> {
        let addends = self.addends(exponent)?;
        self.work.charge(3 * NODE_COST * addends.len() as u64)?;
        Ok(addends.into_iter().fold(Envelope::ONE, |power, addend| power * base.raised(addend, &self.horizon)))
    }

    fn of_power(&mut self, base_term: Term, exponent_term: Term) -> Bound {
        let (Some(base), Some(exponent)) = (self.of(base_term)?, self.of(exponent_term)?) else { return Ok(None) };
        if exponent.is_zero {
            return Ok(Some(Envelope::ONE));
        }
        if !exponent.is_positive() && self.nonzero(base).is_none() {
            return Ok(None);
        }
        if let Some(constant) = self.formula.number(exponent_term)
            && let Some(range) = self.range_of(&constant)?
        {
            return Ok(Some(base.power(range, exponent.is_integer)));
        }
        let mut power = match base.may_vanish() {
            _ if base.is_zero => return Ok(Some(base)),
            true => base.raised_from_above(exponent, &self.horizon),
            false if let Some(log) = self.log_near_one(base_term)? => (exponent * log).exp(&self.horizon),
            false => self.raised(base, exponent_term)?,
        };
        if base.is_real && self.of_whole(exponent_term)?.is_some_and(|exponent| exponent.is_integer) {
            (power.is_real, power.is_integer) = (true, base.is_integer && exponent.is_positive());
        }
        Ok(Some(power))
    }

    /// The logarithm of something that tends to 1.
    fn log_near_one(&mut self, term: Term) -> Bound {
        let is_level = self.of(term)?.and_then(Envelope::power_of_index) == Some(Range::ZERO);
        let excess = if is_level && self.formula.constant(term).is_none() { self.excess(term)? } else { None };
        Ok(excess.filter(|excess| excess.tends_to_zero()).and_then(|excess| excess.near_zero(&self.horizon)))
    }

    /// The term less 1, without the cancellation where its form allows that.
    fn excess(&mut self, term: Term) -> Bound {
        self.work.charge(2 * NODE_COST)?;
        let terms = &self.formula.terms;
        let plain = self.of(terms.plus(term, -1))?;
        if plain.is_none_or(|plain| !plain.is_vague) {
            return Ok(plain);
        }
        let finer = match (terms.head(term), &*terms.operands(term)) {
            (Head::Product, factors) => {
                let factors = factors.iter().map(|&factor| self.excess(factor)).collect::<Answer<Option<Vec<_>>>>()?;
                let product = |a: Envelope, b: Envelope| Envelope::sum([a, b, a * b], &mut self.horizon);
                factors.and_then(|factors| factors.into_iter().reduce(product))
            }
            (Head::Power, &[base, exponent]) => {
                let log = self.excess(base)?.and_then(|excess| excess.near_zero(&self.horizon));
                log.zip(self.of(exponent)?).and_then(|(log, exponent)| (log * exponent).near_zero(&self.horizon))
            }
            (Head::Call(Id::EXP), &[x]) => self.of(x)?.and_then(|x| x.near_zero(&self.horizon)),
            // It is 2 sinh(x/2)^2, or -2 sin(x/2)^2.
            (Head::Call(id @ (Id::COS | Id::COSH)), &[x]) => {
                let half = self.of(x)?.and_then(|x| (x * 0.5.into()).near_zero(&self.horizon));
                half.map(|half| half * half * if id == Id::COS { -2.0 } else { 2.0 }.into())
            }
            (Head::If, &[condition, yes, no]) => self.of_choice(condition, [yes, no], Self::excess)?,
            _ => None,
        };
        Ok(finer.filter(|finer| finer.tends_to_zero()).or(plain))
    }
}
