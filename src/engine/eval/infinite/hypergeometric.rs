//! Sums of terms whose ratio is a rational function of the index, and of sums of such terms. Beyond every root of the
//! polynomials involved that ratio bounds the tail, so the result is a true enclosure.

use super::bounds::{Bounds, least_index};
use super::formula::{Formula, if_known};
use super::parts::{Part, Splitter};
use super::ratio::RatioFinder;
use super::ratio_sum::{Enclosed, Ratio};
use super::{Summands, diverges};
use crate::eval::Machine;
use algebra::enclosure::ComplexBall;
use algebra::formal::RationalFunction;
use algebra::growth::Horizon;
use algebra::{Answer, Number, Work};
use language::symbolic::Term;

/// How many terms are worked out one by one before the ratio takes over.
const LONGEST_HEAD: i64 = 1 << 12;
/// A ratio that tends to z takes about `1/|1 - z|` times the work of one that tends to 1.
const LEAST_GAP: f64 = 1.0 / 128.0;

/// How the sum of one part behaves, unless its terms are 0.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Convergence {
    Fast,
    Slow { tends_to_one: bool },
    Diverges,
    Unknown,
}

struct Recurrent {
    part: Part,
    /// The product of the part's factors.
    term: Term,
    /// The ratio of its terms, without that of its wave.
    function: Number,
    ratio: Ratio,
    convergence: Convergence,
    /// The index from which the ratio holds.
    from: i64,
}

impl Recurrent {
    fn new(formula: &Formula, part: Part, work: &mut Work) -> Answer<Option<Self>> {
        let (term, mut finder) =
            (formula.terms.product(&part.factors), RatioFinder { formula, guards: Vec::new(), work });
        let Some(exact) = finder.ratio(term)? else { return Ok(None) };
        let mut from = 1;
        for guard in finder.guards.iter().map(Number::to_rational_function) {
            for polynomial in [guard.numerator(), guard.denominator()] {
                let polynomial = work.at_precision(64, |work| Enclosed::new(polynomial, work))?;
                if !polynomial.is_one_signed() {
                    from = from.max(polynomial.clear_of_roots().unwrap_or(i64::MAX));
                }
            }
        }
        let (function, turn) = (exact.to_rational_function(), wave(&part, 1, work)?);
        let above = Enclosed::new(function.numerator(), work)?.scaled(&turn.enclose(work)?, work)?;
        let ratio = Ratio { above, below: Enclosed::new(function.denominator(), work)? };
        let convergence = match ratio.above.degree().cmp(&ratio.below.degree()) {
            std::cmp::Ordering::Equal => convergence(&function, ratio.below.degree() as u32, &turn, work)?,
            order => {
                if order.is_lt() {
                    Convergence::Fast
                } else {
                    Convergence::Diverges
                }
            }
        };
        // A fast sum is better bounded in another way than by running past a far root.
        if convergence == Convergence::Fast
            && ratio.below.clear_of_roots().is_none_or(|clear| clear > 16 * LONGEST_HEAD)
        {
            return Ok(None);
        }
        Ok(Some(Self { part, term, function: exact, ratio, convergence, from }))
    }
}

/// The value of a part's wave at an index.
fn wave(part: &Part, index: i64, work: &mut Work) -> Answer<Number> {
    part.angle.mul(&index.into(), work)?.mul(&Number::imaginary_unit(), work)?.exp(work)
}

/// For the ratio `turn` times `function`, whose two polynomials have the same degree.
fn convergence(function: &RationalFunction, degree: u32, turn: &Number, work: &mut Work) -> Answer<Convergence> {
    let [[p, p_next], [q, q_next]] = [function.numerator(), function.denominator()].map(|polynomial| {
        [0, 1].map(|drop| {
            let term = polynomial.terms().iter().find(|term| term.0.exponent(0) + drop == degree);
            term.map_or(Number::ZERO, |term| term.1.clone())
        })
    });
    let limit = p.div(&q, work)?;
    let excess = limit.mul(&limit.conj(work)?, work)?.sub(&Number::ONE, work)?;
    if !(excess.is_algebraic() && excess.is_zero(work)?) {
        let sign = excess.enclose(work)?.re.sign().filter(|sign| sign.is_ne());
        return Ok(sign.map_or(Convergence::Unknown, |sign| {
            if sign.is_lt() { Convergence::Fast } else { Convergence::Diverges }
        }));
    }
    let gap = limit.mul(turn, work)?.sub(&Number::ONE, work)?;
    let tends_to_one = gap.is_algebraic() && gap.is_zero(work)?;
    if !tends_to_one && gap.enclose(work)?.least_magnitude().to_f64() < LEAST_GAP {
        return Ok(Convergence::Unknown);
    }
    // The terms go as k^-s. By Gauss's test they need s > 1, and by Dirichlet's only s > 0 if they turn.
    let power = q_next.div(&q, work)?.sub(&p_next.div(&p, work)?, work)?.re(work)?;
    Ok(match power.sub(&i64::from(tends_to_one).into(), work)?.enclose(work)?.re.sign() {
        Some(sign) if sign.is_gt() => Convergence::Slow { tends_to_one },
        Some(_) => Convergence::Diverges,
        None => Convergence::Unknown,
    })
}

impl Machine<'_> {
    /// `None` if the terms are not seen to be of this kind.
    pub(super) fn hypergeometric_sum(&mut self, terms: &Summands, formula: &Formula) -> Answer<Option<Number>> {
        let Some(first) = terms.next_index() else { return Ok(None) };
        let Some(Some((parts, from))) = if_known(self.recurrent_parts(formula, first))? else { return Ok(None) };
        if from.saturating_sub(first) > LONGEST_HEAD {
            return Ok(None);
        }
        let head = self.exact_total(&mut terms.clone(), from)?;
        let mut live: Vec<(&Recurrent, Number)> = Vec::new();
        for each in &parts {
            let Some(value) = if_known(self.number_at(formula, each.term, from))? else { return Ok(None) };
            let value = value.mul(&each.part.coefficient, &mut self.work)?;
            // Parts with one ratio are multiples of each other, and may diverge only apart.
            let work = &mut self.work;
            let mut is_alike = |other: &Recurrent| {
                other.part.angle.is_identical(&each.part.angle)
                    && other.function.sub(&each.function, work).is_ok_and(|gap| gap.is_plainly_zero())
            };
            match live.iter_mut().find(|(other, _)| is_alike(other)) {
                Some((_, sum)) => *sum = sum.add(&value, &mut self.work)?,
                None => live.push((each, value)),
            }
        }
        // Every later term is a multiple of this one.
        live.retain(|(_, value)| !value.is_plainly_zero());
        let mut doubtful =
            live.iter().filter(|(each, _)| matches!(each.convergence, Convergence::Diverges | Convergence::Unknown));
        match (doubtful.next(), doubtful.next()) {
            (Some((each, value)), None)
                if each.convergence == Convergence::Diverges && value.enclose(&mut self.work)?.excludes_zero() =>
            {
                return Err(diverges());
            }
            (Some(_), _) => return Ok(None),
            _ => {}
        }
        let (work, mut tail) = (&mut self.work, ComplexBall::default());
        for (each, value) in live {
            let sum = match each.convergence {
                Convergence::Slow { tends_to_one } => each.ratio.slow_sum(from, tends_to_one, work)?,
                _ => each.ratio.fast_sum(from, work)?,
            };
            let value = value.enclose(work)?.mul(&wave(&each.part, from, work)?.enclose(work)?, work)?;
            tail = tail.add(&sum.mul(&value, work)?, work)?;
        }
        if !tail.is_real() {
            let mut bounds = Bounds::new(formula, from as f64, work);
            if bounds.of(formula.whole)?.is_some_and(|terms| terms.is_real) {
                tail = tail.real_part();
            }
        }
        head.add(&tail.into(), work).map(Some)
    }

    /// The parts of the term, and the index from which they and their ratios hold.
    fn recurrent_parts(&mut self, formula: &Formula, first: i64) -> Answer<Option<(Vec<Recurrent>, i64)>> {
        let mut settled = |from| {
            let mut bounds = Bounds::new(formula, from, &mut self.work);
            bounds.settled(formula.whole).map(|term| (!bounds.assumes_values).then_some(term))
        };
        let Some(term) = settled(Horizon::FARTHEST)? else { return Ok(None) };
        let Some(from) =
            least_index(first, first.saturating_add(LONGEST_HEAD), |from| Ok(settled(from)? == Some(term)))?
        else {
            return Ok(None);
        };
        let Some(parts) = (Splitter { machine: self, formula, from }).parts(term)? else { return Ok(None) };
        let parts = parts.into_iter().map(|part| Recurrent::new(formula, part, &mut self.work));
        Ok(parts.collect::<Answer<Option<Vec<_>>>>()?.map(|parts| {
            let from = parts.iter().map(|part| part.from).fold(from, i64::max);
            (parts, from)
        }))
    }
}
