//! Integrals. That of a polynomial is exact. Any other integrand is turned into a `Graph`, and its path is cut into
//! pieces until each has an enclosure: by its range, by Gauss's rule with a bound from the complex plane, or, at a
//! singular or infinite end, from an asymptotic series with a remainder (after Johansson, "Numerical integration in
//! arbitrary-precision ball arithmetic", 2018). No stretch of the path is passed over.

mod adaptive;
mod compile;
mod composition;
mod enclose;
mod exact;
mod formulas;
mod gauss;
mod graph;
mod growth;
mod inline;
mod kinks;
mod near_end;
mod path;
mod piece;
mod stirling;
mod waves;

use super::machine::Machine;
use algebra::enclosure::ComplexBall;
use algebra::growth::{AsymptoticSeries, Region};
use algebra::{Answer, BASE_PRECISION, Failure, FailureKind, Marks, Number};
use enclose::Integrator;
use graph::{End, Graph, Operand};
use language::builtins::Value;
use language::spec::ir::Expr;
use path::{Path, Point};
use piece::Side;

/// The bits that are sought at the base precision, which leave room above the 30 digits that equality takes. A
/// multiple integral gets half as many.
const BASE_GOAL: u64 = 128;
const LEAST_GOAL: u64 = 24;

impl Machine<'_> {
    /// The arguments are the integrand as a function, and the two ends.
    pub(super) fn integral(&mut self, arguments: &[Expr]) -> Answer<Number> {
        let integrand = self.eval(&arguments[0])?;
        let mut end = |end: &Expr| match end.as_infinity() {
            Some(sign) => Ok(End::Infinity(sign)),
            None => self.number(end).map(End::At),
        };
        let ends = [end(&arguments[1])?, end(&arguments[2])?];
        if let [End::At(low), End::At(high)] = &ends
            && let Some(exact) = self.polynomial_integral(&integrand, low, high)?
        {
            return Ok(exact);
        }
        self.enclosed_integral(&integrand, &ends).map_err(|failure| match failure.kind() {
            // The first attempt has too few bits to tell a singularity from something near one.
            FailureKind::Undecided if self.work.precision < BASE_PRECISION => Failure::needs_precision(),
            _ => failure,
        })
    }

    /// The expansion of a function in an s that grows: at `point + 1/s`, or with no point at `direction` times s.
    pub(super) fn asymptotic_series(
        &mut self,
        function: &Value,
        (point, direction): (Option<&Number>, i64),
        region: Region,
    ) -> Answer<AsymptoticSeries> {
        let mut graph = Graph::default();
        let variable = graph.variable(0, &mut self.work)?;
        let body = self.compile_call(&mut graph, function, &[Operand::Varying(variable)])?;
        let from = Point::of(point.cloned().unwrap_or(Number::ZERO), &mut self.work)?;
        let path = Path { from, to: None, span: Point::of(direction.into(), &mut self.work)?, level: 0, body };
        let side = if point.is_some() { Side::Start } else { Side::Tail };
        Integrator::new(self, &graph, BASE_GOAL).expansion(&path, side, region)
    }

    fn enclosed_integral(&mut self, integrand: &Value, ends: &[End<Number>; 2]) -> Answer<Number> {
        let (value, marks) = self.with_own_marks(|this| {
            let mut graph = Graph::default();
            let variable = graph.variable(0, &mut this.work)?;
            let body = this.compile_call(&mut graph, integrand, &[Operand::Varying(variable)])?;
            let is_infinite = ends.iter().any(|end| matches!(end, End::Infinity(_)));
            let waves = if is_infinite { graph.waves(body, &mut this.work)? } else { Vec::new() };
            let is_multiple = graph.is_multiple();
            this.work.marks |= if is_multiple { Marks::INTEGRAL | Marks::MULTIPLE_INTEGRAL } else { Marks::INTEGRAL };
            let goal = ((this.work.precision * BASE_GOAL / BASE_PRECISION) >> u8::from(is_multiple)).max(LEAST_GOAL);
            Integrator::new(this, &graph, goal).whole(body, ends, &waves)
        })?;
        // Its pieces take no care of how they depend on an enclosure among its constants.
        self.work.marks |= Marks::NOT_ANALYTIC;
        let extrapolated = value.extrapolated || marks.has(Marks::EXTRAPOLATED);
        self.work.marks |= if extrapolated { Marks::EXTRAPOLATED } else { Marks::NONE };
        Ok(ComplexBall { extrapolated, ..value }.into())
    }
}
