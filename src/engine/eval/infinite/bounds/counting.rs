//! Envelopes of factorials, of the classical sequences, and of finite products.

use super::{Bound, Bounds};
use crate::eval::infinite::formula::{Linear, if_known};
use algebra::growth::{Envelope, Horizon, Range};
use algebra::{Answer, Number};
use language::builtins::{Id, Reduction};
use language::symbolic::Term;

/// The factors of a finite product are bounded from this index on, and those before it are worked out.
const FIRST_BOUNDED_FACTOR: i64 = 16;

impl Bounds<'_> {
    pub(super) fn of_counting(&mut self, id: Id, operands: &[Term], arguments: &[Envelope]) -> Bound {
        self.note_order(arguments);
        let whole = self.integers(if id == Id::Q_BINOMIAL { &operands[..2] } else { operands })?;
        if let Some(whole) = &whole
            && self.has_ended(id, operands, whole)?
        {
            return Ok(Some(Envelope::ZERO));
        }
        let bound = match (id, whole.as_deref()) {
            (Id::BINOMIAL | Id::FACTORIAL | Id::RISING | Id::FALLING | Id::CATALAN | Id::DOUBLE_FACTORIAL, _) => {
                self.of_factorials(id, operands)?
            }
            (Id::GAMMA | Id::BETA, _) => self.of_gamma_call(id, operands, arguments)?,
            (Id::ZETA | Id::DIGAMMA, _)
                if let [x] = *arguments
                    && x.is_real
                    && x.real_parts(&self.horizon).low >= 2.0 =>
            {
                Some(match id {
                    // zeta(x) - 1 is at most 3/2^x.
                    Id::ZETA => {
                        let excess = self.raised(0.5.into(), operands[0])? * Range::new(1.0, 3.0).into();
                        Envelope::sum([Envelope::ONE, excess], &mut self.horizon)
                    }
                    _ => x.log(&mut self.horizon) * Envelope::at_most(Range::new(0.6, 1.0)),
                })
            }
            (Id::KRONECKER, Some(_)) => Some(Envelope::integer_in(-1.0, 1.0)),
            (Id::GCD, Some(&[a, b])) if a.is_positive() && b.is_positive() => {
                Some(if a.tends_to_infinity() { b } else { a }.at_least_one())
            }
            (Id::STIRLING1 | Id::STIRLING2, Some(&[n, _])) if n.is_nonnegative() => Some(Envelope::ANY_INTEGER),
            (_, Some(&[n])) if n.is_positive() => self.of_sequence(id, operands[0], n)?,
            (Id::DIVISOR_SIGMA, _) if let Some(n) = self.count(operands[1])? => {
                // There are at most n divisors.
                let power = arguments[0].real_parts(&self.horizon).high.max(0.0) + 1.0;
                let unit = if arguments[0].is_real { Envelope::ONE } else { Envelope::UNIT };
                power
                    .is_finite()
                    .then(|| n.power(Range::near(power), false) * unit * Envelope::at_most(Range::new(0.0, 1.0)))
            }
            (Id::CHEBYSHEV_T | Id::CHEBYSHEV_U | Id::LEGENDRE_P, _) if let Some(n) = self.count(operands[0])? => {
                self.of_orthogonal(n, arguments[1])
            }
            (Id::Q_POCHHAMMER, _) if operands.len() == 2 || self.count(operands[2])?.is_some() => {
                self.of_q_product(arguments[0], arguments[1])
            }
            _ => None,
        };
        Ok(bound)
    }

    /// The envelope of a positive integer.
    fn count(&mut self, term: Term) -> Bound {
        Ok(self.of_whole(term)?.filter(|count| count.is_integer && count.is_positive()))
    }

    /// Whether a table of integers has been left behind, so that its entries are 0.
    fn has_ended(&mut self, id: Id, operands: &[Term], whole: &[Envelope]) -> Answer<bool> {
        let (&[n, k, ..], &[row, place, ..]) = (operands, whole) else { return Ok(false) };
        let (terms, is_in_table) = (&self.formula.terms, row.is_nonnegative());
        let mut is_positive = |term| Ok(self.of(term)?.is_some_and(Envelope::is_positive));
        Ok(match id {
            Id::BINOMIAL if (-place).is_positive() => true,
            Id::BINOMIAL | Id::FALLING => is_in_table && is_positive(terms.difference(k, n))?,
            Id::STIRLING1 | Id::STIRLING2 | Id::Q_BINOMIAL => {
                is_in_table && ((-place).is_positive() || is_positive(terms.difference(k, n))?)
            }
            Id::RISING => (-row).is_nonnegative() && is_positive(terms.sum(&[n, k]))?,
            _ => false,
        })
    }

    /// For an integer n >= 1.
    fn of_sequence(&mut self, id: Id, term: Term, n: Envelope) -> Bound {
        let share = |low: f64| Envelope::at_most(Range::new(low, 1.0));
        let mut bound = match id {
            // Binet's formula, whose second term is at its largest at 1 and 2.
            Id::FIBONACCI | Id::LUCAS => {
                let factor = if id == Id::LUCAS { Range::new(0.618, 1.146) } else { Range::new(0.381, 0.619) };
                self.raised(Range::near(5f64.sqrt() / 2.0 + 0.5).into(), term)? * factor.into()
            }
            Id::HARMONIC => Envelope::sum([n.log(&mut self.horizon), Range::new(0.577, 1.0).into()], &mut self.horizon),
            Id::MOEBIUS => share(-1.0),
            Id::TOTIENT => n.at_least_one(),
            Id::PRIME_PI => n * share(0.0),
            Id::PRIME => n * (n * 2.0.into()).at_least_one(),
            // It is below exp(pi sqrt(2n/3)).
            Id::PARTITION_COUNT => (n.power(0.5.into(), false) * 2.57.into()).exp(&self.horizon).at_least_one(),
            Id::BELL if let Some(factorial) = self.of_factorials(Id::FACTORIAL, &[term])? => factorial.at_least_one(),
            // It is 2 zeta(n) n!/(2 pi)^n at an even n.
            Id::BERNOULLI if let Some(factorial) = self.of_factorials(Id::FACTORIAL, &[term])? => {
                factorial
                    * self.raised((Range::PI * 2.0.into()).reciprocal().into(), term)?
                    * Range::new(-4.0, 4.0).into()
            }
            _ => return Ok(None),
        };
        bound.is_integer = !matches!(id, Id::HARMONIC | Id::BERNOULLI);
        Ok(Some(bound))
    }

    /// At most `(n + 1) r^n`, with r = 1 on the interval from -1 to 1, and else `|x| + sqrt(|x|^2 + 1)`.
    fn of_orthogonal(&mut self, n: Envelope, x: Envelope) -> Option<Envelope> {
        let size = x.log_sizes(&self.horizon).exp().high;
        let rate =
            if x.is_real && size <= 1.0 { Range::ZERO } else { Range::new(0.0, size).rising(libm::asinh, (0.0, 0.0)) };
        let unit = if x.is_real { Envelope::ONE } else { Envelope::UNIT };
        let power = rate.high.is_finite().then(|| (n * Range::from(rate.high).into()).exp(&self.horizon))?;
        Some(power * n * unit * Envelope::at_most(Range::new(-2.0, 2.0)))
    }

    /// With s the sum of `|a q^k|`, the logarithm of its size is at most s, and at least `-s/(1 - |a|)`.
    fn of_q_product(&mut self, a: Envelope, q: Envelope) -> Option<Envelope> {
        let [most_a, most_q] = [a, q].map(|part| Range::new(0.0, part.log_sizes(&self.horizon).exp().high));
        let over_gap = |most: Range| Some(Range::ONE - most).filter(|gap| gap.low > 0.0).map(Range::reciprocal);
        let sum = most_a * over_gap(most_q)?;
        let least = over_gap(most_a).map_or(f64::NEG_INFINITY, |factor| -(sum * factor).high);
        let mut product = Envelope::of_size(Range::new(least, sum.high));
        (product.is_real, product.is_vague) = (a.is_real && q.is_real, product.may_vanish());
        Some(product)
    }

    fn of_factorials(&mut self, id: Id, operands: &[Term]) -> Bound {
        let last = operands[operands.len() - 1];
        let Some(count) = self.of_whole(last)?.filter(|count| count.is_integer) else { return Ok(None) };
        if !count.is_nonnegative() {
            self.may_meet_pole |= operands.len() == 1 && !count.is_vague;
            return Ok((id == Id::BINOMIAL).then_some(Envelope::ANY));
        }
        let first = self.of_whole(operands[0])?.unwrap_or(Envelope::ANY);
        let linear = operands.iter().map(|&operand| self.formula.linear(operand, self.work));
        let sharp = match linear.collect::<Answer<Option<Vec<_>>>>()? {
            // By Wallis's product n!! is between 0.85 and 1.2 times `sqrt(n!) n^(1/4)`.
            Some(linear) if id == Id::DOUBLE_FACTORIAL && count.is_positive() => {
                let factor = count.power(0.25.into(), false) * Range::new(0.85, 1.2).into();
                self.of_gammas(Id::FACTORIAL, &linear)?.map(|factorial| factorial.power(0.5.into(), false) * factor)
            }
            Some(linear) => self.of_gammas(id, &linear)?,
            None => None,
        };
        let mut bound = match (sharp, operands.len()) {
            (Some(sharp), _) => sharp,
            // n! >= n!! >= 2^(n/2 - 1).
            (None, 1) if id != Id::CATALAN => {
                let least = (count * Range::near(0.34).into()).exp(&self.horizon) * 0.5.into();
                least * Envelope::at_most(Range::new(1.0, f64::INFINITY))
            }
            (None, _) => Envelope::ANY,
        };
        (bound.is_real, bound.is_integer) = (first.is_real, first.is_integer);
        Ok(Some(bound))
    }

    /// For a built-in that is a quotient of gamma functions, none of whose arguments falls.
    fn of_gammas(&mut self, id: Id, arguments: &[Linear]) -> Bound {
        if let (Id::BINOMIAL | Id::FALLING, [x, k]) = (id, arguments)
            && x.slope.is_plainly_zero()
        {
            // falling(x, k) is (-1)^k rising(-x, k).
            let reflected = [Linear::combined(0, &[-1], arguments, self.work)?, k.clone()];
            let below =
                if id == Id::BINOMIAL { self.of_gammas(Id::FACTORIAL, &reflected[1..])? } else { Some(Envelope::ONE) };
            let parts = self.of_gammas(Id::RISING, &reflected)?.zip(below);
            return Ok(parts.map(|(above, below)| above * below.power(-Range::ONE, true) * Envelope::UNIT));
        }
        let mut product = (!id.entry().gammas.is_empty()).then_some(Envelope::ONE);
        for factor in id.entry().gammas {
            let argument = Linear::combined(factor.constant, factor.multiples, arguments, self.work)?;
            let gamma = self.of_gamma(&argument)?;
            product =
                product.zip(gamma).map(|(product, gamma)| product * gamma.power((factor.power as f64).into(), true));
        }
        Ok(product)
    }

    fn of_gamma(&mut self, argument: &Linear) -> Bound {
        let offset = self.of_number(&argument.offset)?;
        Ok(match self.range_of(&argument.slope)? {
            Some(Range::ZERO) => {
                let (terms, at) =
                    (&self.formula.terms, self.formula.constant_term(&argument.offset.clone().into(), self.work)?);
                let mut leaf = |part, _: &mut _| Ok(self.formula.number(part));
                let gamma =
                    self.work.at_precision(96, |work| terms.value(terms.call(Id::GAMMA, &[at]), &mut leaf, work));
                if_known(gamma)?.map(|gamma| self.of_number(&gamma)).transpose()?.filter(|gamma| !gamma.may_vanish())
            }
            Some(slope) if slope.low > 0.0 => Envelope::gamma(slope, offset, &mut self.horizon),
            _ => None,
        })
    }

    /// For `gamma` and its like, which take any number.
    fn of_gamma_call(&mut self, id: Id, operands: &[Term], arguments: &[Envelope]) -> Bound {
        let linear = operands.iter().map(|&operand| self.formula.linear(operand, self.work));
        let Some(linear) = linear.collect::<Answer<Option<Vec<_>>>>()? else { return Ok(None) };
        let mut bound = self.of_gammas(id, &linear)?;
        bound.iter_mut().for_each(|bound| bound.is_real = arguments.iter().all(|argument| argument.is_real));
        Ok(bound)
    }

    /// Only a product of factors that go as a power of their index has a bound. Any other is looked at for earliness.
    pub(super) fn of_fold(&mut self, reduction: Reduction, low: Term, high: Term, function: Term) -> Bound {
        let (terms, index) = (&self.formula.terms, self.formula.index);
        let count = self.all(&[low, high])?.and(self.count(high)?);
        if terms.mentions(function, index) || !count.is_some_and(Envelope::tends_to_infinity) {
            return Ok(None);
        }
        let factor = terms.open(function, index, self.work)?;
        // A sum that starts far out has passed the poles near the horizon.
        let may_meet_pole = self.may_meet_pole;
        self.of(factor)?;
        self.may_meet_pole &= may_meet_pole || terms.word(low).is_some_and(|low| low <= Horizon::NEAREST);
        let (Reduction::Product, Some(low @ -256..=256), Some(count)) = (reduction, terms.word(low), count) else {
            return Ok(None);
        };
        let split = low.max(FIRST_BOUNDED_FACTOR);
        let mut inner = Bounds::new(self.formula, split as f64, self.work);
        let each = inner.of(factor)?.filter(|_| !inner.assumes_values);
        let Some((each, power)) =
            each.and_then(|each| Some((each, each.power_of_index().filter(|power| power.is_point())?)))
        else {
            return Ok(None);
        };
        if count.real_parts(&self.horizon).low < split as f64 {
            self.horizon.is_early = true;
            return Ok(None);
        }
        // Those from `split` on are c^(n - split + 1) (n!/(split - 1)!)^power, for some c of the size of their factors.
        let mut product = Envelope::ONE;
        for at in low.min(1)..split {
            let mut leaf =
                |part, _: &mut _| Ok(if part == index { Some(at.into()) } else { self.formula.number(part) });
            let value = if at < low { Some(Number::ONE) } else { if_known(terms.value(factor, &mut leaf, self.work))? };
            let Some(value) = value else { return Ok(None) };
            product = product * self.of_number(&value)? * Envelope::from(at.max(1) as f64).power(-power, false);
        }
        let factor = each * Envelope::index(true).power(-power, false);
        let steps = Envelope::sum([count, (1.0 - split as f64).into()], &mut self.horizon);
        let factorial =
            self.of_factorials(Id::FACTORIAL, &[high])?.filter(|_| !factor.may_vanish() && steps.is_positive());
        Ok(factorial.map(|factorial| {
            let mut all = product * factor.raised(steps, &self.horizon) * factorial.power(power, false);
            all.is_real = product.is_real && factor.is_real;
            all
        }))
    }
}
