//! Integrands that oscillate all the way to infinity. One is written as a sum of amplitudes times `exp(I phase)`, and
//! the far part of each is taken along a slanted ray on which it dies away, as Cauchy's theorem allows.

use super::enclose::Integrator;
use super::exact::coefficients;
use super::graph::{Graph, NodeId, Op, Unary, unsupported};
use super::path::{Path, Point};
use super::piece::{FIRST_TAIL, Side};
use algebra::enclosure::ComplexBall;
use algebra::growth::{GrowthOrder, Region};
use algebra::{Answer, Number, Rational, Work};
use language::builtins::Id;

const MAX_WAVES: usize = 64;
const MAX_POWER: i64 = 16;
/// A phase of a higher degree would turn too far within the sector.
const MAX_DEGREE: u32 = 6;
/// The rays leave the real line no further out than 2 to this power.
const MAX_DEPTH: i64 = 14;
/// A tail that is negligible from 2 to this power on needs none of this.
const PLAIN_DEPTH: i64 = 8;
const ALLOWANCE: u64 = 5_000_000;

pub(super) struct Wave {
    amplitude: NodeId,
    /// The amplitude times `exp(I phase)`.
    whole: NodeId,
    /// The degree of the phase, and the sign of its leading coefficient.
    degree: u32,
    sign: i64,
}

/// Amplitudes, each with its phase: a real polynomial with no constant term, in the first indeterminate.
type Harmonics = Vec<(Number, NodeId)>;

impl Graph {
    /// Empty unless the integrand has a part that oscillates.
    pub(super) fn waves(&mut self, body: NodeId, work: &mut Work) -> Answer<Vec<Wave>> {
        let marks = work.marks;
        let waves =
            work.try_within(ALLOWANCE, |work| Ok(self.find_waves(body, work).ok()))?.flatten().unwrap_or_default();
        work.marks = marks;
        Ok(if waves.iter().any(|wave| wave.degree > 0) { waves } else { Vec::new() })
    }

    fn find_waves(&mut self, body: NodeId, work: &mut Work) -> Answer<Vec<Wave>> {
        let mut waves = Vec::new();
        for (phase, amplitude) in self.parts(body, work)? {
            let terms = coefficients(&phase, 0, work)?.unwrap_or_default();
            let Some((&degree, leading)) = terms.last_key_value() else {
                waves.push(Wave { amplitude, whole: amplitude, degree: 0, sign: 0 });
                continue;
            };
            let exponent = self.of_polynomial(&phase.mul(&Number::imaginary_unit(), work)?, work)?;
            let whole = self.unary(Unary::Exp, exponent, work).and_then(|turn| self.product(amplitude, turn, work))?;
            waves.push(Wave { amplitude, whole, degree, sign: leading.sign(work)? as i64 });
        }
        Ok(waves)
    }

    fn of_polynomial(&mut self, polynomial: &Number, work: &mut Work) -> Answer<NodeId> {
        let (x, mut terms) = (self.variable(0, work)?, Vec::new());
        for (power, coefficient) in coefficients(polynomial, 0, work)?.unwrap_or_default() {
            terms.push(self.raised(x, i64::from(power), work).and_then(|power| self.scaled(power, coefficient, work))?);
        }
        self.push(Op::Sum(terms), work)
    }

    fn as_polynomial(&self, node: NodeId, work: &mut Work) -> Answer<Option<Number>> {
        work.charge(100)?;
        type Combine = fn(&Number, &Number, &mut Work) -> Answer<Number>;
        let (operands, start, combine): (&[NodeId], _, Combine) = match self.op(node) {
            Op::Constant(number, _) => return Ok(Some(number.clone())),
            Op::Variable(_) => return Ok(Some(Number::indeterminate(0))),
            Op::Power([base, exponent])
                if let Some(power @ 0..=MAX_POWER) = self.as_constant(*exponent).and_then(Number::as_word) =>
            {
                return self.as_polynomial(*base, work)?.map(|base| base.pow(&power.into(), work)).transpose();
            }
            Op::Sum(terms) => (terms, Number::ZERO, Number::add),
            Op::Product(factors) => (factors, Number::ONE, Number::mul),
            _ => return Ok(None),
        };
        operands.iter().try_fold(Some(start), |so_far, operand| {
            so_far.zip(self.as_polynomial(*operand, work)?).map(|(a, b)| combine(&a, &b, work)).transpose()
        })
    }

    /// `exp(exponent)` as one part.
    fn exponential(&mut self, exponent: &Number, work: &mut Work) -> Answer<(Number, NodeId)> {
        let (mut phase, mut others) = (Number::ZERO, Number::ZERO);
        for (power, coefficient) in coefficients(exponent, 0, work)?.unwrap_or_default() {
            let monomial = Number::indeterminate(0).pow(&i64::from(power).into(), work)?;
            let is_turning = (1..=MAX_DEGREE).contains(&power);
            let rate = if is_turning { coefficient.im(work)? } else { Number::ZERO };
            let rest = if is_turning { coefficient.re(work)? } else { coefficient };
            phase = phase.add(&rate.mul(&monomial, work)?, work)?;
            others = others.add(&rest.mul(&monomial, work)?, work)?;
        }
        let others = self.of_polynomial(&others, work)?;
        Ok((phase, self.unary(Unary::Exp, others, work)?))
    }

    /// Adds up the amplitudes of equal phases.
    fn merged(&mut self, given: Harmonics, work: &mut Work) -> Answer<Harmonics> {
        let mut parts: Harmonics = Vec::new();
        'given: for (phase, amplitude) in given {
            for (known, sum) in &mut parts {
                if known.sub(&phase, work)?.is_zero(work)? {
                    *sum = self.push(Op::Sum(vec![*sum, amplitude]), work)?;
                    continue 'given;
                }
            }
            parts.push((phase, amplitude));
        }
        if parts.len() > MAX_WAVES { Err(unsupported()) } else { Ok(parts) }
    }

    fn times(&mut self, a: &Harmonics, b: &Harmonics, work: &mut Work) -> Answer<Harmonics> {
        let mut parts = Vec::new();
        for (first, x) in a {
            for (second, y) in b {
                parts.push((first.add(second, work)?, self.product(*x, *y, work)?));
            }
        }
        self.merged(parts, work)
    }

    fn parts(&mut self, node: NodeId, work: &mut Work) -> Answer<Harmonics> {
        work.charge(100)?;
        let plain = vec![(Number::ZERO, node)];
        let parts = match *self.op(node) {
            Op::Sum(ref terms) => {
                let each = terms.clone().into_iter().map(|term| self.parts(term, work)).collect::<Answer<Vec<_>>>()?;
                self.merged(each.concat(), work)?
            }
            Op::Product([a, b]) => {
                let (a, b) = (self.parts(a, work)?, self.parts(b, work)?);
                self.times(&a, &b, work)?
            }
            Op::Power([base, exponent]) => {
                match (self.as_constant(exponent).and_then(Number::as_word), self.parts(base, work)?) {
                    (Some(power @ 1..=MAX_POWER), base) => {
                        (1..power).try_fold(base.clone(), |so_far, _| self.times(&so_far, &base, work))?
                    }
                    (Some(-1), base) if base.len() == 1 => {
                        vec![(base[0].0.neg(work)?, self.raised(base[0].1, -1, work)?)]
                    }
                    _ => return Ok(plain),
                }
            }
            Op::Unary(Unary::Exp, x) if let Some(exponent) = self.as_polynomial(x, work)? => {
                vec![self.exponential(&exponent, work)?]
            }
            Op::Call(ref call)
                if let (Some(Id::SIN | Id::COS | Id::SINC), Some(formula)) = (call.builtin(), call.formula) =>
            {
                self.parts(formula, work)?
            }
            _ => return Ok(plain),
        };
        Ok(if parts.iter().all(|part| part.0.is_plainly_zero()) { plain } else { parts })
    }
}

impl Integrator<'_, '_> {
    /// Whether an amplitude is analytic over the sector, and small enough that the arcs at infinity add nothing.
    fn may_turn(&mut self, path: &Path, wave: &Wave, depth: i64) -> Answer<bool> {
        let region = Region { depth, is_sector: true, is_strict: true, is_trusting: false, may_sample: true };
        let amplitude = self.expansion(&Path { body: wave.amplitude, ..path.clone() }, Side::Tail, region)?;
        let work = self.work();
        let order =
            amplitude.hull(region, work)?.0.mul(&GrowthOrder::power(i64::from(wave.degree) - 1), true, region, work)?;
        // Only an order that has no exponential in it has a `turning`.
        Ok(amplitude.is_zero() || order.turning(true, work)?.is_finite() && order.growth(work)?.is_lt())
    }

    /// `None` if the path is better taken as it is, or cannot be turned.
    pub(super) fn by_waves(&mut self, path: &Path, waves: &[Wave]) -> Answer<Option<ComplexBall>> {
        if waves.is_empty() || path.to.is_some() || !path.from.values.on.is_real() {
            return Ok(None);
        }
        let tail = self.by_expansion(path, Side::Tail, PLAIN_DEPTH);
        let turning = waves.iter().filter(|wave| wave.degree > 0);
        let depth = (FIRST_TAIL..=MAX_DEPTH)
            .find(|&depth| turning.clone().all(|wave| self.may_turn(path, wave, depth).unwrap_or(false)));
        let is_negligible = tail.as_ref().is_ok_and(|tail| tail.on.log_radius() < -2 * self.goal as i64);
        let Some(depth) = depth.filter(|_| !is_negligible) else { return Ok(None) };
        let work = self.work();
        let corner = Point::of(path.point_at(&(1 << depth).into(), work)?, work)?;
        let [near, far] = path.split(corner, work)?;
        let (direction, mut sum) = (path.span.number(false), self.along(&near)?);
        let is_real = sum.is_real() && self.is_real_tail(path, depth);
        for wave in waves {
            let work = self.work();
            let upward = wave.sign * if wave.degree % 2 == 1 { direction.sign(work)? as i64 } else { 1 };
            let slant = Number::complex(Rational::ONE, Rational::fraction(upward, 2)).mul(&direction, work)?;
            let ray = Path { span: Point::of(slant, work)?, body: wave.whole, ..far.clone() };
            let value = self.along(&ray)?;
            sum = sum.add(&value, self.work())?;
        }
        Ok(Some(if is_real { sum.real_part() } else { sum }))
    }

    fn is_real_tail(&mut self, path: &Path, depth: i64) -> bool {
        let region = Region { depth, is_sector: false, is_strict: false, is_trusting: false, may_sample: true };
        self.expansion(path, Side::Tail, region).and_then(|tail| tail.is_real(region, self.work())).unwrap_or(false)
    }
}
