//! The expansion of an integrand at an end of its path, in a variable s that grows as the end is neared.

use super::enclose::{Enclosures, Integrator, Known, apply, apply_to_box, argument, chosen, floor_over};
use super::graph::{Call, NodeId, Op, Unary};
use super::path::Path;
use super::piece::{Side, doubted};
use crate::eval::machine::Machine;
use algebra::enclosure::{ComplexBall, Magnitude, RealBall};
use algebra::growth::{AsymptoticSeries, GrowthOrder, Region, not_bounded, up_to};
use algebra::{Answer, Failure, Marks, Number, Work};
use language::builtins::Id;
use rustc_hash::FxHashMap;

/// The most that one expansion may cost.
const ALLOWANCE: u64 = 200_000_000;
/// An argument is near its limit within 2 to the minus this, and far out from 2 to this.
const SETTLED: i64 = 5;

pub(super) struct Expander<'i, 'm, 'a> {
    pub(super) integrator: &'i mut Integrator<'m, 'a>,
    pub(super) path: &'i Path,
    pub(super) side: Side,
    pub(super) region: Region,
    known: FxHashMap<NodeId, AsymptoticSeries>,
}

impl Integrator<'_, '_> {
    pub(super) fn expansion(&mut self, path: &Path, side: Side, region: Region) -> Answer<AsymptoticSeries> {
        let limit = self.work().narrow(ALLOWANCE);
        let expansion =
            Expander { integrator: self, path, side, region, known: FxHashMap::default() }.expand(path.body);
        self.work().widen(limit);
        expansion.map_err(doubted)
    }

    /// The integral by the parameter over an end piece. It is undefined only if the integral diverges.
    pub(super) fn by_expansion(&mut self, path: &Path, side: Side, depth: i64) -> Answer<Enclosures> {
        let region =
            Region { depth, is_sector: false, is_strict: false, is_trusting: path.level == 0, may_sample: true };
        let is_boxed = self.variables.iter().take(path.level).any(|outer| outer.near.is_some());
        let precision = if path.level == 0 { self.precision } else { self.machine.work.precision };
        self.at_precision(precision, |this| {
            let near =
                is_boxed.then(|| this.end_integral(path, side, Region { is_strict: true, ..region })).transpose();
            Ok(Enclosures { near: near.map_err(doubted)?.map(Box::new), on: this.end_integral(path, side, region)? })
        })
    }

    fn end_integral(&mut self, path: &Path, side: Side, region: Region) -> Answer<ComplexBall> {
        let outer = std::mem::take(&mut self.work().marks);
        // The parameter is s on a tail, and else moves as 1/s does.
        let step = AsymptoticSeries::term(GrowthOrder::power(if side == Side::Tail { 1 } else { -1 }), Number::ONE);
        let weighted = self.expansion(path, side, region).and_then(|body| body.mul(&step, region, self.work()));
        let work = self.work();
        let integral = weighted.map_err(doubted).and_then(|weighted| {
            weighted
                .integral(region, work)
                .or_else(|_| weighted.clone().trimmed(region, work)?.integral(region, work))
                .map_err(|failure| match weighted.diverges(region, work) {
                    Ok(true) if !work.marks.is_doubtful() => Failure::undefined("the integral diverges"),
                    _ => doubted(failure),
                })
        });
        // What was assumed on the way matters only if this enclosure is used.
        let own = std::mem::replace(&mut work.marks, outer);
        work.marks |= own - Marks::EXTRAPOLATED;
        integral.map(|value| ComplexBall { extrapolated: value.extrapolated || own.has(Marks::EXTRAPOLATED), ..value })
    }
}

impl Expander<'_, '_, '_> {
    pub(super) fn work(&mut self) -> &mut Work {
        self.integrator.work()
    }

    pub(super) fn expand(&mut self, node: NodeId) -> Answer<AsymptoticSeries> {
        self.work().charge(300)?;
        if let Some(known) = self.known.get(&node) {
            return Ok(known.clone());
        }
        self.operate(node).inspect(|expansion| drop(self.known.insert(node, expansion.clone())))
    }

    pub(super) fn add(&mut self, a: &AsymptoticSeries, b: &AsymptoticSeries) -> Answer<AsymptoticSeries> {
        a.add(b, self.region, self.work())
    }

    pub(super) fn mul(&mut self, a: &AsymptoticSeries, b: &AsymptoticSeries) -> Answer<AsymptoticSeries> {
        a.mul(b, self.region, self.work())
    }

    /// The value of a node that is free of the variable.
    fn constant(&mut self, node: NodeId) -> Answer<Number> {
        if let Some(number) = self.integrator.graph.as_constant(node) {
            return Ok(number.clone());
        }
        let values = self.integrator.values(node, &mut Known::default())?;
        Ok(argument(if self.region.is_strict { values.widest() } else { &values.on }))
    }

    fn operate(&mut self, node: NodeId) -> Answer<AsymptoticSeries> {
        let (graph, region) = (self.integrator.graph, self.region);
        if !graph.depends(node, self.path.level) {
            return self.constant(node).map(AsymptoticSeries::from);
        }
        match graph.op(node) {
            Op::Variable(_) => {
                let span = self.path.span.number(region.is_strict);
                let (point, power, slope) = match (self.side, &self.path.to) {
                    (Side::Finish, Some(to)) => (to, -1, span.neg(self.work())?),
                    (Side::Tail, _) => (&self.path.from, 1, span),
                    _ => (&self.path.from, -1, span),
                };
                self.add(
                    &point.number(region.is_strict).into(),
                    &AsymptoticSeries::term(GrowthOrder::power(power), slope),
                )
            }
            Op::Sum(terms) => terms.iter().try_fold(AsymptoticSeries::default(), |sum, term| {
                self.expand(*term).and_then(|term| self.add(&sum, &term))
            }),
            Op::Product([a, b]) => self.expand(*a)?.mul(&self.expand(*b)?, region, self.work()),
            Op::Power([base, exponent]) if graph.depends(*exponent, self.path.level) => {
                let log = self.expand(*base).and_then(|base| self.log(base))?;
                log.mul(&self.expand(*exponent)?, region, self.work()).and_then(|exponent| self.exp(&exponent))
            }
            Op::Power([base, exponent]) => {
                let (base, exponent) = (self.expand(*base)?, self.constant(*exponent)?);
                self.power(base, &exponent)
            }
            Op::Unary(Unary::Exp, x) => self.expand(*x).and_then(|x| self.exp(&x)),
            Op::Unary(Unary::Log, x) => self.expand(*x).and_then(|x| self.log(x)),
            Op::Call(call) => self.call(node, call),
            _ if region.is_strict => Err(not_bounded()),
            Op::Unary(function, x) => self.expand(*x).and_then(|x| self.part(*function, x)),
            Op::Switch(test, branches) => self.switch(*test, branches),
            _ => self.by_range_or_growth(node),
        }
    }

    /// Applies `floor`, `abs`, `re` or `conj`, none of which is analytic.
    fn part(&mut self, function: Unary, x: AsymptoticSeries) -> Answer<AsymptoticSeries> {
        let (region, work) = (self.region, self.work());
        let x = if function == Unary::Abs { x.trimmed(region, work)? } else { x };
        let (order, factor) = x.hull(region, work)?;
        let is_real = x.is_real(region, work)?;
        match function {
            Unary::Floor => match x.range(region, work) {
                Ok(range) => floor_over(&range, work).map(AsymptoticSeries::bounded),
                Err(_) if is_real => x.add(&AsymptoticSeries::bounded(up_to(Magnitude::ONE, true).neg()), region, work),
                Err(failure) => Err(failure),
            },
            Unary::Abs if is_real && let Some(sign) = factor.re.sign() => {
                x.mul(&Number::from(sign as i64).into(), region, work)
            }
            Unary::Abs => Ok(AsymptoticSeries::remainder(order.size(work)?, factor.with_real(factor.abs(work)?))),
            _ if is_real => Ok(x),
            _ => {
                let factor = if order.is_real(work)? { factor } else { up_to(factor.magnitude(), false) };
                let part = if function == Unary::Re { factor.real_part() } else { factor.conj() };
                Ok(AsymptoticSeries::remainder(order.size(work)?, part))
            }
        }
    }

    fn switch(&mut self, test: NodeId, branches: &[NodeId; 3]) -> Answer<AsymptoticSeries> {
        let region = self.region;
        let (order, factor) = self.expand(test)?.hull(region, self.work())?;
        let turn = if order.is_real(self.work())? { ComplexBall::one() } else { up_to(Magnitude::ONE, false) };
        match chosen(&factor.mul(&turn, self.work())?, branches)?[..] {
            [only] => self.expand(only),
            // At each point one branch is chosen, so each enters the sum with a weight from 0 to 1.
            ref nodes => nodes.iter().try_fold(AsymptoticSeries::default(), |sum, node| {
                let share = AsymptoticSeries::bounded(up_to(Magnitude::ONE, true));
                self.expand(*node)?.mul(&share, region, self.work()).and_then(|part| self.add(&sum, &part))
            }),
        }
    }

    /// Whether `x` is close to its limit, or far out, and moves that way only.
    fn is_settled(&mut self, x: &AsymptoticSeries) -> Answer<bool> {
        let (region, work) = (self.region, self.work());
        let (order, factor) = x.hull(region, work)?;
        if order.growth(work)?.is_gt() {
            let inverse = GrowthOrder::default().mul(&order, true, region, work)?.range(region, work)?;
            return Ok(factor.accuracy() > 2 && inverse.magnitude().shifted(SETTLED) <= factor.least_magnitude());
        }
        let h = x.without_constant().1;
        let (order, factor) = h.hull(region, work)?;
        let is_small = h.range(region, work)?.log_size() <= -SETTLED;
        Ok(h.is_zero() || is_small && factor.accuracy() > 2 && order.growth(work)?.is_lt())
    }

    fn call(&mut self, node: NodeId, call: &Call) -> Answer<AsymptoticSeries> {
        let (region, is_wave) = (self.region, matches!(call.builtin(), Some(Id::SIN | Id::COS)));
        let operands = call.nodes().map(|node| self.expand(node)).collect::<Answer<Vec<_>>>()?;
        let (centers, steps): (Vec<_>, Vec<_>) = operands.iter().map(AsymptoticSeries::without_constant).unzip();
        let (mut moving, mut is_regular) = ((0..steps.len()).filter(|&place| !steps[place].is_zero()), false);
        if let (Some(place), None) = (moving.next(), moving.next()) {
            let function = |machine: &mut Machine, x: Number| {
                apply(
                    machine,
                    call,
                    centers.iter().enumerate().map(|(at, center)| if at == place { &x } else { center }.clone()),
                )
            };
            if let Ok(expansion) = self.taylor(&function, &centers[place], &steps[place]) {
                return Ok(expansion);
            }
            let is_far = steps[place].hull(region, self.work())?.0.growth(self.work())?.is_gt();
            if is_wave && is_far && !region.is_sector && operands[0].is_real(region, self.work())? {
                return Ok(AsymptoticSeries::bounded(RealBall::error(0).into()));
            }
            is_regular = !is_far && call.formula.is_none() && self.series(&function, &centers[place]).is_ok();
        }
        if !region.is_strict
            && let Ok(series) = self.by_stirling(call, &operands)
        {
            return Ok(series);
        }
        let ranges = operands.iter().map(|x| x.range(region, self.work()).map(|range| argument(&range)));
        let range = ranges.collect::<Answer<Vec<_>>>().and_then(|ranges| match region.is_strict {
            true => apply_to_box(self.integrator.machine, call, ranges),
            false => apply(self.integrator.machine, call, ranges)?.enclose(self.work()),
        });
        let closer = match call.formula {
            Some(formula) if !is_wave || range.is_err() => self.expand(formula),
            // Where there is a series, the trouble is a singularity nearby, which a greater depth will leave behind.
            None if !is_regular
                && !region.is_strict
                && !range.as_ref().is_ok_and(ComplexBall::excludes_zero)
                && operands.iter().all(|x| self.is_settled(x).unwrap_or(false)) =>
            {
                let is_near = call.is_plain() && steps.iter().all(|step| step.range(region, self.work()).is_ok());
                let limit = is_near.then(|| apply(self.integrator.machine, call, centers).ok()).flatten();
                self.by_growth(node, limit.unwrap_or(Number::ZERO), call.is_plain())
            }
            _ => Err(not_bounded()),
        };
        closer.or_else(|_| range.map(AsymptoticSeries::bounded))
    }
}
