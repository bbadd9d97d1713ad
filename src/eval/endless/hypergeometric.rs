//! Sums whose term ratio is a rational function of the index. Beyond every root of the polynomials involved, that
//! ratio bounds the tail by a geometric series, so the result is a true enclosure.

use super::Terms;
use super::shape::Shape;
use crate::algebra::enclosure::{Ball, Interval};
use crate::algebra::formal::Polynomial;
use crate::algebra::{Answer, Failure, FailureKind, Number, Work};
use crate::builtins::{Id, Reduction};
use crate::eval::Machine;
use crate::eval::binders::Total;
use std::cmp::Ordering;

const MAX_SLOPE: i64 = 64;
/// How far to go in search of a zero term, in a sum whose ratio bounds nothing.
const FARTHEST_END: i64 = 1 << 10;

/// Works out the ratio of the term at `k + 1` to that at `k`.
struct RatioFinder<'a> {
    k: Number,
    /// The ratio is right wherever none of these rational functions of `k` has a zero or a pole.
    guards: Vec<Number>,
    work: &'a mut Work,
}

/// `value + slope * j` at the index `k + j`.
struct Linear {
    value: Number,
    slope: Number,
}

impl RatioFinder<'_> {
    /// The values at `k` and `k + 1`.
    fn rational(&mut self, shape: &Shape) -> Answer<Option<(Number, Number)>> {
        let next = self.k.add(&Number::ONE, self.work)?;
        let Some(value) = shape.rational_at(&self.k, &mut self.guards, self.work)? else { return Ok(None) };
        Ok(shape.rational_at(&next, &mut self.guards, self.work)?.map(|next| (value, next)))
    }

    fn linear(&mut self, shape: &Shape) -> Answer<Option<Linear>> {
        let Some((value, _)) = self.rational(shape)? else { return Ok(None) };
        let function = value.to_rational_function();
        let terms = function.numerator().terms();
        let is_linear = function.denominator().is_one() && function.numerator().degrees().exponent(0) <= 1;
        let slope = terms.iter().find(|term| !term.0.is_one()).map_or(Number::ZERO, |term| term.1.clone());
        Ok(is_linear.then(|| Linear { value: value.clone(), slope }))
    }

    /// The ratio for `Gamma(z)^power`, where z is `constant` plus the given multiples of linear arguments.
    fn gamma(&mut self, constant: i64, multiples: &[(i64, &Linear)], power: i64) -> Answer<Option<Number>> {
        let (mut z, mut slope) = (Number::from(constant), 0);
        for (multiple, linear) in multiples {
            let Some(own) = linear.slope.as_word().filter(|own| own.abs() <= MAX_SLOPE) else { return Ok(None) };
            (z, slope) =
                (z.add(&linear.value.mul(&(*multiple).into(), self.work)?, self.work)?, slope + multiple * own);
        }
        let mut product = Number::ONE;
        for shift in slope.min(0)..slope.max(0) {
            self.guards.push(z.add(&shift.into(), self.work)?);
            product = product.mul(&self.guards[self.guards.len() - 1], self.work)?;
        }
        product.pow(&(power * slope.signum()).into(), self.work).map(Some)
    }

    fn product(&mut self, factors: Vec<Option<Number>>) -> Answer<Option<Number>> {
        let Some(factors) = factors.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
        factors.iter().try_fold(Number::ONE, |product, factor| product.mul(factor, self.work)).map(Some)
    }

    fn ratio(&mut self, shape: &Shape) -> Answer<Option<Number>> {
        if let Some((value, next)) = self.rational(shape)? {
            self.guards.push(value.clone());
            return if value.is_constant() { Ok(Some(Number::ONE)) } else { next.div(&value, self.work).map(Some) };
        }
        match shape {
            Shape::Product(factors) => {
                let ratios = factors.iter().map(|factor| self.ratio(factor)).collect::<Answer<_>>()?;
                self.product(ratios)
            }
            Shape::Power(parts) => match (&parts[0], parts[1].as_word()) {
                (base, Some(exponent @ -256..=256)) => {
                    self.ratio(base)?.map(|ratio| ratio.pow(&exponent.into(), self.work)).transpose()
                }
                (Shape::Fixed(base), _) if base.is_constant() => {
                    let Some(exponent) = self.linear(&parts[1])? else { return Ok(None) };
                    self.guards.extend(base.is_zero(self.work)?.then_some(exponent.value));
                    base.pow(&exponent.slope, self.work).map(Some)
                }
                _ => Ok(None),
            },
            Shape::Factors { low, high, factor } => {
                let Some(Linear { value: high, slope }) = self.linear(high)? else { return Ok(None) };
                let Some(slope @ 1..=MAX_SLOPE) = slope.as_word() else { return Ok(None) };
                self.guards.push(high.sub(&(*low).into(), self.work)?);
                let further = (1..=slope)
                    .map(|step| factor.rational_at(&high.add(&step.into(), self.work)?, &mut self.guards, self.work));
                let further: Vec<Option<Number>> = further.collect::<Answer<_>>()?;
                self.guards.extend(further.iter().flatten().cloned());
                self.product(further)
            }
            Shape::Call(id, arguments) => {
                let arguments =
                    arguments.iter().map(|argument| self.linear(argument)).collect::<Answer<Option<Vec<_>>>>()?;
                arguments.map_or(Ok(None), |arguments| self.ratio_of_call(*id, &arguments))
            }
            _ => Ok(None),
        }
    }

    fn ratio_of_call(&mut self, id: Id, arguments: &[Linear]) -> Answer<Option<Number>> {
        if let (Id::EXP, [exponent]) = (id, arguments) {
            return exponent.slope.exp(self.work).map(Some);
        }
        // Once its lower index has fallen below zero it stays 0, which any ratio describes.
        if let (Id::BINOMIAL, [_, lower]) = (id, arguments)
            && lower.slope.as_word().is_some_and(i64::is_negative)
        {
            self.guards.push(lower.value.clone());
            return Ok(Some(Number::ONE));
        }
        // The last argument counts factors, so it must not fall, and must have passed zero.
        let Some((count, slope @ 0..=MAX_SLOPE)) =
            arguments.last().and_then(|count| Some((count, count.slope.as_word()?)))
        else {
            return Ok(None);
        };
        self.guards.push(count.value.clone());
        let factors = match (id, arguments) {
            (Id::DOUBLE_FACTORIAL, [n]) if slope % 2 == 0 => {
                (1..=slope / 2).map(|j| n.value.add(&(2 * j).into(), self.work).map(Some)).collect::<Answer<_>>()?
            }
            _ if id.entry().gammas.is_empty() => return Ok(None),
            _ => {
                let ratios = id.entry().gammas.iter().map(|factor| {
                    let multiples: Vec<_> = factor.multiples.iter().copied().zip(arguments).collect();
                    self.gamma(factor.constant, &multiples, factor.power)
                });
                ratios.collect::<Answer<_>>()?
            }
        };
        self.product(factors)
    }
}

/// A polynomial in the index, with the sizes of its coefficients.
struct Measured {
    /// Ascending, and the last is not zero.
    terms: Vec<(u32, Number, Interval)>,
}

impl Measured {
    fn new(polynomial: &Polynomial, work: &mut Work) -> Answer<Self> {
        let polynomial = polynomial.trimmed(work)?;
        let terms =
            polynomial.terms().iter().map(|(power, c)| Ok((power.exponent(0), c.clone(), c.enclose(work)?.abs(work)?)));
        Ok(Self { terms: terms.collect::<Answer<_>>()? })
    }

    fn degree(&self) -> u32 {
        self.terms.last().map_or(0, |term| term.0)
    }

    fn leading_size(&self) -> Interval {
        self.terms.last().map(|term| term.2.clone()).unwrap_or_default()
    }

    /// A bound, for all `k >= from >= 1`, on the size of the lower terms over `k^degree`.
    fn lower_terms(&self, from: i64, work: &mut Work) -> Answer<Interval> {
        let inverse = Ball::from(Interval::from(1).div(&from.into(), work)?);
        self.terms.iter().rev().skip(1).try_fold(Interval::default(), |sum, (power, _, size)| {
            sum.add(&inverse.pow((self.degree() - power).into(), work)?.re.mul(size, work)?, work)
        })
    }

    /// A bound from below, for all `k >= from`, on its size over `k^degree`, if that is positive.
    fn least_size(&self, from: i64, work: &mut Work) -> Answer<Option<Interval>> {
        let least = self.leading_size().sub(&self.lower_terms(from, work)?, work)?;
        Ok(least.sign().is_some_and(|sign| sign.is_gt()).then_some(least))
    }

    fn at(&self, k: i64, work: &mut Work) -> Answer<Number> {
        work.charge(30 * self.terms.len() as u64)?;
        self.terms.iter().try_fold(Number::ZERO, |sum, (power, coefficient, _)| {
            sum.add(&Number::from(k).pow(&i64::from(*power).into(), work)?.mul(coefficient, work)?, work)
        })
    }
}

struct Ratio {
    above: Measured,
    below: Measured,
    /// The index from which it holds.
    from: i64,
}

impl Ratio {
    fn find(shape: &Shape, first: i64, work: &mut Work) -> Answer<Option<Self>> {
        let mut finder = RatioFinder { k: Number::indeterminate(0), guards: Vec::new(), work };
        let Some(ratio) = finder.ratio(shape)? else { return Ok(None) };
        let (RatioFinder { guards, .. }, ratio) = (finder, ratio.to_rational_function().into_owned());
        let mut from = first.max(1);
        let guards: Vec<_> = guards.iter().map(Number::to_rational_function).collect();
        for polynomial in
            guards.iter().flat_map(|guard| [guard.numerator(), guard.denominator()]).chain([ratio.denominator()])
        {
            let measured = work.at_precision(64, |work| Measured::new(polynomial, work))?;
            while measured.degree() > 0 && work.at_precision(64, |work| measured.least_size(from, work))?.is_none() {
                from = from
                    .checked_add(from / 2 + 1)
                    .ok_or_else(|| Failure::too_large("an endless sum settles too late"))?;
            }
        }
        Ok(Some(Self {
            above: Measured::new(ratio.numerator(), work)?,
            below: Measured::new(ratio.denominator(), work)?,
            from,
        }))
    }

    /// How its size compares with 1 in the limit, where enclosures can tell.
    fn limit_against_one(&self, work: &mut Work) -> Answer<Option<Ordering>> {
        Ok(match self.above.degree().cmp(&self.below.degree()) {
            Ordering::Equal => self.above.leading_size().sub(&self.below.leading_size(), work)?.sign(),
            order => Some(order),
        })
    }

    /// What the size of the term at `k` is multiplied by to bound that term and all after it, if that can be shown.
    fn tail_factor(&self, k: i64, work: &mut Work) -> Answer<Option<Interval>> {
        let Some(least) = self.below.least_size(k, work)? else { return Ok(None) };
        let most = self.above.leading_size().add(&self.above.lower_terms(k, work)?, work)?;
        let fall = Ball::from(Interval::from(k)).pow((self.below.degree() - self.above.degree()).into(), work)?.re;
        let gap = Interval::from(1).sub(&most.div(&least.mul(&fall, work)?, work)?, work)?;
        gap.sign().is_some_and(|sign| sign.is_gt()).then(|| Interval::from(1).div(&gap, work)).transpose()
    }

    fn is_real(&self, work: &mut Work) -> Answer<bool> {
        self.above
            .terms
            .iter()
            .chain(&self.below.terms)
            .try_fold(true, |so_far, term| Ok(so_far && term.1.enclose(work)?.is_real()))
    }
}

pub(super) enum Summed {
    Value(Number),
    Diverges,
    /// The terms are not seen to be of this kind, or their ratio tends to 1 in size.
    Unknown,
}

impl Machine<'_> {
    pub(super) fn hypergeometric_sum(&mut self, terms: &mut Terms) -> Answer<Summed> {
        let (Some(shape), Some(first)) = (&terms.shape, terms.next_index()) else { return Ok(Summed::Unknown) };
        let ratio = match Ratio::find(shape, first, &mut self.work) {
            Ok(Some(ratio)) => ratio,
            Err(failure) if !matches!(failure.kind(), FailureKind::Undefined | FailureKind::Undecided) => {
                return Err(failure);
            }
            _ => return Ok(Summed::Unknown),
        };
        let limit = ratio.limit_against_one(&mut self.work)?;
        let unbounded = if limit == Some(Ordering::Greater) { Summed::Diverges } else { Summed::Unknown };
        if limit != Some(Ordering::Less) && ratio.from.saturating_sub(first) > FARTHEST_END {
            return Ok(unbounded);
        }
        self.work.require(ratio.from.abs_diff(first).saturating_mul(50))?;
        let mut head = Total::new(Reduction::Sum);
        for _ in first..ratio.from {
            head.push(&terms.next(self)?, &mut self.work)?;
        }
        let (head, term) = (head.finish(&mut self.work)?, terms.next(self)?);
        Ok(match term {
            // Every later term is a multiple of this one.
            _ if term.is_plainly_zero() => Summed::Value(head),
            _ if limit != Some(Ordering::Less) || !term.is_constant() => unbounded,
            _ => Summed::Value(head.add(&tail(&term, &ratio, &mut self.work)?.into(), &mut self.work)?),
        })
    }
}

/// The sum of `first` and all the terms after it.
fn tail(first: &Number, ratio: &Ratio, work: &mut Work) -> Answer<Ball> {
    // Multiplying boxes in the complex plane widens them at each step, so the terms are built in one piece.
    let is_real = ratio.is_real(work)?;
    let (mut exact, mut term) = (Number::ONE, Ball::from(Interval::from(1)));
    let (mut sum, mut largest) = (Ball::default(), i64::MIN);
    for k in ratio.from.. {
        largest = largest.max(term.log_size());
        let negligible = largest - work.precision as i64;
        if term.log_size() < negligible
            && k % 8 == 0
            && let Some(factor) = ratio.tail_factor(k, work)?
        {
            let error = term.abs(work)?.mul(&factor, work)?.symmetric_hull();
            sum =
                sum.add(&Ball { im: if is_real { Interval::default() } else { error.clone() }, ..error.into() }, work)?;
            break;
        }
        sum = sum.add(&term, work)?;
        let step = ratio.above.at(k, work)?.div(&ratio.below.at(k, work)?, work)?;
        if is_real {
            term = term.mul(&step.enclose(work)?, work)?;
        } else {
            exact = exact.mul(&step, work)?;
            term = exact.enclose(work)?;
        }
        if term.log_radius() > largest && !term.excludes_zero() {
            return Err(Failure::needs_precision());
        }
    }
    sum.mul(&first.enclose(work)?, work)
}
