//! Analytic functions of expansions: powers, logarithms, exponentials, and whatever has a power series.

use super::enclose::analytic;
use super::near_end::Expander;
use crate::eval::machine::Machine;
use algebra::enclosure::{ComplexBall, Magnitude, RealBall};
use algebra::formal::{self, Series, SeriesVariable};
use algebra::growth::{AsymptoticSeries, GrowthOrder, GrowthScale, TERMS, exp, not_bounded, up_to};
use algebra::{Answer, Number};
use num_rational::Rational32;
use std::sync::Arc;

const MAX_MULTIPLIED_POWER: i64 = 4;

type Function<'f> = &'f dyn Fn(&mut Machine, Number) -> Answer<Number>;

impl Expander<'_, '_, '_> {
    /// The power series of a function at a point.
    pub(super) fn series(&mut self, function: Function, center: &Number) -> Answer<Arc<Series>> {
        let machine = &mut *self.integrator.machine;
        let variable =
            SeriesVariable { id: machine.unused_variable(), expansion: formal::Expansion::Step, terms: TERMS + 2 };
        let near = center.add(&Series::monomial(variable, 1).into(), &mut machine.work)?;
        match machine.with_variable(|machine| function(machine, near).map(Into::into))? {
            Number::Series(series) if series.valuation_below(0, &mut machine.work)?.is_none() => Ok(series),
            _ => Err(not_bounded()),
        }
    }

    /// `function(center + h)` for a small `h`. Cauchy's estimate over a box around the center bounds the remainder.
    pub(super) fn taylor(
        &mut self,
        function: Function,
        center: &Number,
        h: &AsymptoticSeries,
    ) -> Answer<AsymptoticSeries> {
        let (region, machine) = (self.region, &mut *self.integrator.machine);
        if h.is_zero() {
            return analytic(machine, |machine| function(machine, center.clone())).map(AsymptoticSeries::from);
        }
        let ((order, factor), range) = (h.hull(region, &mut machine.work)?, h.range(region, &mut machine.work)?);
        let (middle, mut radius) = (center.enclose(&mut machine.work)?, Magnitude::power_of_two(-1));
        let most = loop {
            if radius < range.magnitude().shifted(1) || radius.log_size() < -2 * region.depth - 8 {
                return Err(not_bounded());
            }
            let precision = std::mem::replace(&mut machine.work.precision, 64 + radius.log_size().unsigned_abs());
            let over = analytic(machine, |machine| function(machine, middle.widened(radius).into()));
            machine.work.precision = precision;
            match over {
                Ok(Number::Ball(over)) if !over.is_real() => break over.magnitude(),
                _ => radius = radius.pow(2).shifted(-1),
            }
        };
        let is_real = range.is_real() && middle.is_real() && {
            let values = middle.add(&range, &mut machine.work)?;
            function(machine, values.into())?.enclose(&mut machine.work)?.is_real()
        };
        let series = self.series(function, center)?;
        let sum = (0..TERMS as i64).rev().try_fold(AsymptoticSeries::default(), |sum, power| {
            self.mul(&sum, h)?.add(&series.coefficient(power)?.clone().into(), region, self.work())
        })?;
        let error = most.shifted(1) * (factor.magnitude() / radius).pow(TERMS as u64);
        let error = if is_real { RealBall::around_zero(error).into() } else { up_to(error, false) };
        let rest = AsymptoticSeries::remainder(order.pow(&(TERMS as i64).into(), self.work())?, error);
        self.add(&sum, &rest)
    }

    /// Refuses a number that may be on both sides of the cut of the logarithm.
    fn check_cut(&mut self, order: &GrowthOrder, factor: &ComplexBall) -> Answer<()> {
        let (is_sector, work) = (self.region.is_sector, self.work());
        let angle = factor.argument(work)?.magnitude();
        let wraps = is_sector && angle + order.turning(false, work)?.shifted(-1) > Magnitude::from(3);
        if wraps || !order.is_real(work)? { Err(not_bounded()) } else { Ok(()) }
    }

    pub(super) fn power(&mut self, base: AsymptoticSeries, exponent: &Number) -> Answer<AsymptoticSeries> {
        let (region, whole) = (self.region, exponent.as_word());
        if let Some(count @ 0..=MAX_MULTIPLIED_POWER) = whole {
            return (0..count).try_fold(Number::ONE.into(), |power, _| self.mul(&power, &base));
        }
        let base = base.trimmed(region, self.work())?;
        let (order, factor) = base.hull(region, self.work())?;
        let raised = order.pow(exponent, self.work())?;
        if whole.is_none() && (region.is_strict || factor.excludes_zero() || !order.is_real(self.work())?) {
            self.check_cut(&order, &factor)?;
        }
        let in_terms = |this: &mut Self| {
            let ((order, coefficient), h) = base.factored(region, this.work())?;
            let is_plain =
                coefficient.as_word() == Some(1) || exponent.mul(&2.into(), this.work())?.as_word().is_some();
            let coefficient = if is_plain { coefficient } else { coefficient.enclose(this.work())?.into() };
            let first =
                AsymptoticSeries::term(order.pow(exponent, this.work())?, coefficient.pow(exponent, this.work())?);
            this.taylor(&|machine, x| x.pow(exponent, &mut machine.work), &Number::ONE, &h)?.mul(
                &first,
                region,
                this.work(),
            )
        };
        if factor.excludes_zero()
            && let Ok(power) = in_terms(self)
        {
            return Ok(power);
        }
        Ok(AsymptoticSeries::remainder(raised, factor.power(&exponent.enclose(self.work())?, self.work())?))
    }

    pub(super) fn log(&mut self, x: AsymptoticSeries) -> Answer<AsymptoticSeries> {
        let region = self.region;
        let x = x.trimmed(region, self.work())?;
        let (order, factor) = x.hull(region, self.work())?;
        self.check_cut(&order, &factor)?;
        let in_terms = |this: &mut Self| {
            let ((_, coefficient), h) = x.factored(region, this.work())?;
            let first = coefficient.log(this.work())?.into();
            this.taylor(&|machine, x| x.log(&mut machine.work), &Number::ONE, &h)?.add(&first, region, this.work())
        };
        let log = in_terms(self).or_else(|_| factor.log(self.work()).map(AsymptoticSeries::bounded))?;
        order.0.iter().try_fold(log, |sum, (scale, multiple)| {
            let part = match scale {
                // log(L) lies between 0 and L for L >= 1, and in size below L + 1 in the sector.
                GrowthScale::LogLog => {
                    let share = up_to(Magnitude::from(2), !region.is_sector);
                    AsymptoticSeries::remainder(
                        scale.as_order(),
                        share.mul(&multiple.enclose(self.work())?, self.work())?,
                    )
                }
                _ => AsymptoticSeries::term(scale.as_order(), multiple.clone()),
            };
            self.add(&sum, &part)
        })
    }

    pub(super) fn exp(&mut self, x: &AsymptoticSeries) -> Answer<AsymptoticSeries> {
        let (region, mut order, mut others) = (self.region, GrowthOrder::default(), x.clone());
        while let Some((first, multiple)) = others.terms.first()
            && let Some(scale) = first.as_scale(self.work())?
        {
            order = order.mul(&GrowthOrder::of(scale, multiple.clone()), false, region, self.work())?;
            others.terms.remove(0);
        }
        let Ok(range) = others.range(region, self.work()) else {
            return self.exp_of_unbounded(x);
        };
        let (center, h) = others.without_constant();
        let factor = self
            .taylor(&|machine, x| x.exp(&mut machine.work), &center, &h)
            .or_else(|_| exp(&range, self.work()).map(AsymptoticSeries::bounded))?;
        self.mul(&factor, &AsymptoticSeries::term(order, Number::ONE))
    }

    /// A bound, for an exponent that is imaginary or whose real part falls at least as fast as some scale.
    fn exp_of_unbounded(&mut self, x: &AsymptoticSeries) -> Answer<AsymptoticSeries> {
        let (region, work) = (self.region, self.work());
        let (order, factor) = x.hull(region, work)?;
        let unit = up_to(Magnitude::ONE, factor.is_real());
        if region.is_sector || !order.is_real(work)? {
            return Err(not_bounded());
        }
        if factor.re.is_exactly_zero() {
            return Ok(AsymptoticSeries::bounded(unit));
        }
        let powers = [(2, 1), (1, 1), (1, 2), (1, 8)].map(|parts| GrowthScale::Power(Rational32::from(parts), false));
        for scale in powers.into_iter().chain([GrowthScale::Log]).filter(|_| factor.re.is_negative()) {
            if let Ok(ratio) = scale.as_order().mul(&order, true, region, work)?.range(region, work) {
                let rate = RealBall::of_magnitude(factor.re.least_magnitude().div_down(ratio.magnitude()));
                return Ok(AsymptoticSeries::remainder(
                    GrowthOrder::of(scale, ComplexBall::from(rate.neg()).into()),
                    unit,
                ));
            }
        }
        Err(not_bounded())
    }
}
