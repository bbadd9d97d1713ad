//! Whether the first values of a sequence can show what its later ones do. This is judged from the form of the term,
//! and nothing is extrapolated unless it is so.
//!
//! Three things can hide behind values that seem to settle: a part that grows faster than exponentially, as in
//! `hermite_h(k, 1)/100^k`; a part that jumps now and then, as `gcd(n, 10007)` does; and a constant so long that its
//! effect lies below the digits that are seen, as in `(1 - 10^-70)^n`.

use super::bounds::{Bounds, Holds};
use super::formula::Formula;
use super::outlook::Goal;
use super::periodic::period;
use algebra::enclosure::{ComplexBall, RealBall};
use algebra::growth::{Envelope, Range};
use algebra::{Answer, Number, Work};
use language::builtins::{Id, Reduction};
use language::spec::ir::Set;
use language::symbolic::{Head, Term};
use rustc_hash::FxHashMap;

/// A constant of b bits in a term with a p-th power can have an effect of `2^(-b p)`. Up to so many bits, that is seen.
const VISIBLE_BITS: u64 = 200;
/// Rates come from floating-point logarithms, so those that cancel leave about this much.
const ROUNDING: f64 = 1e-9;
/// The powers of `n!` that are tried as the growth of a recurrence, in halves.
const HALF_POWERS: [i64; 6] = [0, 1, 2, 4, 6, 8];
/// The logarithm of a growth per step that outruns any exponential which is likely to be added in a recurrence.
const FAST_RATE: i64 = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Course {
    Smooth,
    /// The term is smooth but for factors such as `moebius(k)`, so only a fast fall of the terms can be trusted.
    Modulated,
    Unknown,
}

/// The multiples of `n^2` and of `n log n` in the logarithm of a smooth part's size. They are infinite if its growth
/// is not known.
type Rates = [f64; 2];
const EXPONENTIAL: Rates = [0.0; 2];
const UNBOUNDED: Rates = [f64::INFINITY; 2];

/// `None` for a part that is not seen to be smooth.
type Smooth = Answer<Option<Rates>>;

fn faster(a: Rates, b: Rates) -> Rates {
    if a < b { b } else { a }
}

fn rates_of(envelope: Option<Envelope>) -> Option<Rates> {
    Some(envelope?.superexponential_rates()?.map(|rate| if rate.abs() < ROUNDING { 0.0 } else { rate }))
}

/// The course of a formula whose envelope at the horizon is `far`. With it come the terms that stood in for inner sums
/// and for rules, which must have settled too before a value counts.
pub(super) fn of(bounds: &mut Bounds, goal: Goal, far: Option<Envelope>) -> Answer<(Course, Vec<Term>)> {
    let (formula, whole) = (bounds.formula, bounds.settled(bounds.formula.whole)?);
    let is_vague = bounds.vague_parts() > 0 || !far.is_some_and(Envelope::is_sharp);
    let mut judge = Judge { bounds, known: FxHashMap::default(), samples: Vec::new() };
    let (mut course, mut rates) = (Course::Smooth, judge.smooth(whole)?);
    let head = formula.terms.head(whole);
    if rates.is_none() && matches!((goal, head), (Goal::Sum, Head::Product) | (Goal::Limit, Head::Sum)) {
        let mut kept = Vec::new();
        for &part in formula.terms.operands(whole).iter() {
            let is_harmless = judge.bounds.of(part)?.is_some_and(|part| match goal {
                Goal::Limit => part.tends_to_zero(),
                _ => part.power_of_index().is_some() && part.superexponential_rates().is_some(),
            });
            kept.extend((!is_harmless).then_some(part));
        }
        (course, rates) = (Course::Modulated, judge.smooth(formula.terms.node(head, &kept))?);
    }
    let is_tame = rates.is_some_and(|[a, b]| a < -ROUNDING || a <= ROUNDING && b <= ROUNDING);
    let may_hide = is_vague && judge.has_long_constant()?;
    Ok((if is_tame && !may_hide { course } else { Course::Unknown }, judge.samples))
}

/// The bits of a fraction. For any other number, those of its size or of its distance from the nearest integer.
fn length(number: &Number, work: &mut Work) -> Answer<u64> {
    if let Number::Rational(value) = number {
        let value = value.lowest_terms(work)?;
        return Ok(value.numer().bits().max(value.denom().bits()));
    }
    let ball = number.enclose(work)?;
    let nearest = ComplexBall::from(RealBall::from_f64(ball.re.to_f64().clamp(-1e18, 1e18).round()));
    let gap = ball.sub(&nearest, work)?;
    Ok(gap.log_size().unsigned_abs().max(ball.log_size().unsigned_abs()))
}

struct Judge<'b, 'a> {
    bounds: &'b mut Bounds<'a>,
    known: FxHashMap<Term, Option<Rates>>,
    samples: Vec<Term>,
}

impl Judge<'_, '_> {
    fn has_long_constant(&mut self) -> Answer<bool> {
        let formula = self.bounds.formula;
        let (terms, work) = (&formula.terms, &mut *self.bounds.work);
        let (mut bits, mut power) = (2, 2.0_f64);
        let rules =
            formula.hidden.values().flat_map(|hidden| hidden.parts.iter().map(|&it| (it, hidden.is_autonomous)));
        for (root, is_autonomous) in rules.chain([(formula.whole, false)]) {
            for part in terms.subterms(root) {
                if let Some(constant) = formula.number(part) {
                    bits = bits.max(length(&constant, work)?);
                } else if let (Head::Power, &[_, exponent], false) =
                    (terms.head(part), &*terms.operands(part), is_autonomous)
                    && let Some(exponent) = formula.number(exponent)
                {
                    power = power.max(exponent.enclose(work)?.magnitude().to_f64());
                }
            }
        }
        Ok(bits as f64 * power > VISIBLE_BITS as f64 + 1.0)
    }

    fn smooth(&mut self, term: Term) -> Smooth {
        let formula = self.bounds.formula;
        if !formula.terms.mentions(term, formula.index) {
            return Ok(Some(EXPONENTIAL));
        }
        if let Some(&known) = self.known.get(&term) {
            return Ok(known);
        }
        self.bounds.work.charge(300)?;
        self.known.insert(term, None);
        let rates = match self.by_form(term)? {
            Some(rates) => Some(rates_of(self.bounds.of(term)?).unwrap_or(rates)),
            None => self.is_periodic(term)?.then_some(EXPONENTIAL),
        };
        self.known.insert(term, rates);
        Ok(rates)
    }

    fn is_periodic(&mut self, term: Term) -> Answer<bool> {
        Ok(self.bounds.formula.is_discrete && period(self.bounds.formula, term, self.bounds.work)?.is_some())
    }

    fn all(&mut self, parts: &[Term]) -> Answer<Option<Vec<Rates>>> {
        parts.iter().map(|&part| self.smooth(part)).collect()
    }

    fn fastest(&mut self, parts: &[Term]) -> Smooth {
        Ok(self.all(parts)?.and_then(|all| all.into_iter().reduce(faster)))
    }

    fn by_form(&mut self, term: Term) -> Smooth {
        let Formula { terms, index, hidden, .. } = self.bounds.formula;
        let operands = terms.operands(term);
        match (terms.head(term), &*operands) {
            (Head::Symbol, _) => Ok(Some(EXPONENTIAL)),
            (Head::Sum | Head::List, _) => self.fastest(&operands),
            (Head::Product, _) => {
                let add = |a: Rates, b: Rates| [a[0] + b[0], a[1] + b[1]];
                Ok(self.all(&operands)?.and_then(|all| all.into_iter().reduce(add)))
            }
            (Head::Power, &[base, exponent]) => self.of_power(base, exponent),
            (Head::Given, [value, ..]) => self.smooth(*value),
            (Head::If, &[condition, yes, no]) => match self.bounds.holds(condition)? {
                Holds::Always => self.smooth(yes),
                Holds::Never => self.smooth(no),
                Holds::Sometimes => {
                    let open = self.bounds.settled(condition)?;
                    if self.is_periodic(open)? { self.fastest(&[yes, no]) } else { Ok(None) }
                }
            },
            (Head::Call(id), _) => self.of_call(id, term, &operands),
            (Head::Fold(Reduction::Sum), &[low, high, function]) => self.at_ends(function, &[low, high]),
            (Head::Fold(Reduction::Product), &[low, high, function]) => self.of_product(low, high, function),
            (Head::Infinite(Reduction::Sum | Reduction::Product), &[low, function]) => self.at_ends(function, &[low]),
            (Head::Iterate(_), [low, high, rest @ ..]) => {
                let mut is_autonomous = !rest.iter().any(|&part| terms.mentions(part, *index));
                for &step in &rest[rest.len() / 2..] {
                    is_autonomous &= !terms.mentions(terms.open(step, *index, self.bounds.work)?, *index);
                }
                Ok(self.all(&[*low, *high])?.filter(|_| is_autonomous).map(|_| EXPONENTIAL))
            }
            (Head::Apply(_) | Head::Opaque(_), _) if self.all(&operands)?.is_none() => Ok(None),
            (head, _) => match hidden.get(&term).or_else(|| hidden.get(&terms.node(head, &[]))) {
                Some(hidden) if hidden.is_autonomous => Ok(Some(EXPONENTIAL)),
                Some(hidden) if let (Head::Apply(_), &[rules]) = (head, &hidden.parts[..]) => {
                    self.of_recurrence(term, rules)
                }
                Some(hidden) => self.fastest(&hidden.parts),
                None => Ok(None),
            },
        }
    }

    fn of_power(&mut self, base: Term, exponent: Term) -> Smooth {
        let Some(&[rates, _]) = self.all(&[base, exponent])?.as_deref() else { return Ok(None) };
        Ok(Some(match self.bounds.formula.number(exponent) {
            Some(exponent) => {
                let exponent = exponent.enclose(self.bounds.work)?.re.to_f64();
                // A sum of special functions may cancel to any degree, as `1 - erf(n)` does.
                let (terms, mut may_cancel) = (&self.bounds.formula.terms, false);
                let factors = if terms.head(base) == Head::Product { terms.operands(base) } else { [base].into() };
                for &sum in factors.iter().filter(|&&factor| terms.head(factor) == Head::Sum) {
                    may_cancel |= self.bounds.of(sum)?.is_some_and(|sum| sum.superexponential_rates().is_none());
                }
                if rates == UNBOUNDED || may_cancel && exponent < 0.0 {
                    UNBOUNDED
                } else {
                    rates.map(|rate| rate * exponent)
                }
            }
            // A base without an envelope, such as a convergent iteration, is taken to be bounded.
            None => match self.bounds.of(exponent)? {
                Some(size) if rates != EXPONENTIAL || size.power_of_index().is_none_or(|power| power.high > 1.0) => {
                    UNBOUNDED
                }
                _ => rates,
            },
        }))
    }

    fn of_call(&mut self, id: Id, call: Term, operands: &[Term]) -> Smooth {
        let (formula, entry) = (self.bounds.formula, id.entry());
        let Some(fastest) = self.fastest(operands)?.filter(|_| !entry.is_arithmetic() && !entry.needs_rational) else {
            return Ok(None);
        };
        let first = self.bounds.of(operands[0])?;
        match (id, operands) {
            (Id::ABS | Id::RE | Id::CONJ | Id::ROOT, _) => return Ok(Some(fastest)),
            (Id::SIGN, _) => return Ok(first.and_then(Envelope::sign).map(|_| EXPONENTIAL)),
            (Id::MIN | Id::MAX, &[a, b]) => {
                return Ok(self.bounds.of(formula.terms.difference(a, b))?.and_then(Envelope::sign).and(Some(fastest)));
            }
            (Id::MIN | Id::MAX, _) => return Ok(None),
            // Steps hide nothing if they have ended, if they repeat, or if they soon lie below the digits that count.
            (Id::FLOOR | Id::CEIL | Id::ROUND, &[x]) => {
                let values = self.bounds.of(call)?.map(|values| values.real_parts(&self.bounds.horizon));
                let is_smooth = values.is_some_and(|values| values.high - values.low < 1.0)
                    || first.is_some_and(Envelope::grows_exponentially)
                    || self.is_periodic(formula.terms.node(Head::Member(Set::Integer), &[x]))?;
                return Ok(is_smooth.then_some(fastest));
            }
            _ => {}
        }
        let mut grows = false;
        for &operand in operands {
            let is_list = formula.terms.head(operand) == Head::List;
            for &part in if is_list { formula.terms.operands(operand) } else { [operand].into() }.iter() {
                grows |= self.bounds.of(part)?.is_some_and(|part| part.swells() && !part.is_vague);
            }
        }
        let oscillates = matches!(id, Id::SIN | Id::COS | Id::TAN | Id::COT) && first.is_some_and(|x| x.is_real);
        let growth = formula.of_entry(entry.growth, operands, self.bounds.work)?;
        Ok(match growth.map(|growth| self.bounds.of(growth)).transpose()?.and_then(rates_of) {
            _ if grows && oscillates => None,
            None if grows => Some(UNBOUNDED),
            rates => rates.or(Some(faster(fastest, EXPONENTIAL))),
        })
    }

    /// The logarithm of a term's size is taken to be convex in the inner index, so the term is largest at an end.
    fn at_ends(&mut self, function: Term, ends: &[Term]) -> Smooth {
        let terms = &self.bounds.formula.terms;
        let samples = ends.iter().map(|&end| terms.open(function, end, self.bounds.work));
        let samples = samples.collect::<Answer<Vec<_>>>()?;
        self.samples.extend(&samples);
        Ok(self.all(ends)?.and(self.fastest(&samples)?))
    }

    /// A product of `c n` factors, each like `n^p`, grows as `n!^(c p)`.
    fn of_product(&mut self, low: Term, high: Term, function: Term) -> Smooth {
        let formula = self.bounds.formula;
        let Some(rates) = self.at_ends(function, &[low, high])? else { return Ok(None) };
        let last = formula.terms.open(function, high, self.bounds.work)?;
        let count = formula.terms.plus(formula.terms.difference(high, low), 1);
        let size = formula.terms.power(formula.terms.call(Id::ABS, &[last]), count);
        Ok(Some(match self.bounds.of(last)? {
            Some(_) => rates_of(self.bounds.of(size)?).unwrap_or(UNBOUNDED),
            None => rates,
        }))
    }

    /// Finds the least p for which the rules keep to `n!^p exp(FAST_RATE n)` if the earlier values do.
    fn of_recurrence(&mut self, call: Term, rules: Term) -> Smooth {
        let formula = self.bounds.formula;
        let (terms, index, at) = (&formula.terms, formula.index, formula.terms.operands(call)[0]);
        let exponential = terms.power(terms.call(Id::EXP, &[index]), terms.integer(FAST_RATE));
        let mut earlier = Vec::new();
        for part in terms.subterms(rules).into_iter().filter(|&part| matches!(terms.head(part), Head::Apply(_))) {
            let lag = formula.linear(terms.difference(at, terms.operands(part)[0]), self.bounds.work)?;
            match lag.filter(|lag| lag.slope.is_plainly_zero()).and_then(|lag| lag.offset.as_word()) {
                Some(lag @ 0..=64) if terms.head(part) == terms.head(call) || lag > 0 => earlier.push((part, lag)),
                _ => return Ok(None),
            }
        }
        let Some(slope) = formula.linear(at, self.bounds.work)?.and_then(|at| at.slope.as_word()) else {
            return Ok(None);
        };
        for halves in HALF_POWERS {
            // The factors differ, so that two earlier values do not cancel.
            let stand_in = |(&(part, lag), factor): (&(Term, i64), i64)| {
                let power = terms.power(index, terms.quotient(terms.integer(-halves * lag), terms.integer(2)));
                (part, terms.product(&[terms.integer(factor * factor + 1), power, exponential]))
            };
            let pairs: Vec<_> = earlier.iter().zip(7..).map(stand_in).collect();
            let next = terms.substitute(rules, &pairs, self.bounds.work)?;
            let ratio = self.bounds.of(terms.quotient(next, exponential))?;
            let is_kept = |ratio: Envelope| {
                let slack = Envelope::index(true).power(Range::from(-ROUNDING), false);
                (ratio * slack).tends_to_zero()
            };
            if ratio.is_some_and(is_kept) {
                return Ok(self.smooth(next)?.map(|_| [0.0, (halves * slope) as f64 / 2.0]));
            }
        }
        Ok(None)
    }
}
