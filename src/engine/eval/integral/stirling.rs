//! Stirling's series: the expansions of the gamma function and its relatives where their arguments grow.

use super::graph::{Call, Operand};
use super::near_end::Expander;
use algebra::enclosure::{ComplexBall, Magnitude, RealBall};
use algebra::growth::{AsymptoticSeries, not_bounded, up_to};
use algebra::{Answer, Number};
use language::builtins::Id;

impl Expander<'_, '_, '_> {
    /// `varying` has the expansions of the operands that vary.
    pub(super) fn by_stirling(&mut self, call: &Call, varying: &[AsymptoticSeries]) -> Answer<AsymptoticSeries> {
        let (id, mut varying) = (call.builtin().ok_or_else(not_bounded)?, varying.iter().cloned());
        let arguments = call.operands.iter().map(|operand| match operand {
            Operand::Fixed(value) => Ok(value.number()?.clone().into()),
            Operand::Varying(_) => varying.next().ok_or_else(not_bounded),
        });
        let arguments = arguments.collect::<Answer<Vec<AsymptoticSeries>>>()?;
        match (id, &arguments[..], id.entry().gammas) {
            (Id::LOG_GAMMA, [z], _) => self.log_gamma(z),
            (Id::DIGAMMA, [z], _) => self.digamma(z),
            (Id::HARMONIC, [n], _) => {
                let euler_gamma = Number::from(ComplexBall::from(RealBall::euler_gamma(self.work())?));
                let digamma = self.add(n, &Number::ONE.into()).and_then(|z| self.digamma(&z))?;
                self.add(&digamma, &euler_gamma.into())
            }
            (_, _, []) => Err(not_bounded()),
            (_, _, gammas) => {
                let (mut log, mut constant) = (AsymptoticSeries::default(), Number::ONE);
                for factor in gammas {
                    let mut z = AsymptoticSeries::from(Number::from(factor.constant));
                    for (&multiple, argument) in factor.multiples.iter().zip(&arguments) {
                        z = self.plus_multiple(&z, argument, multiple.into())?;
                    }
                    match z.without_constant() {
                        (z, others) if others.is_zero() => {
                            let gamma = self.integrator.machine.call_builtin(Id::GAMMA.entry(), &[z.into()])?;
                            let power = gamma.number()?.pow(&factor.power.into(), self.work())?;
                            constant = constant.mul(&power, self.work())?;
                        }
                        _ => {
                            let own = self.log_gamma(&z)?;
                            log = self.plus_multiple(&log, &own, factor.power.into())?;
                        }
                    }
                }
                self.exp(&log).and_then(|power| self.mul(&power, &constant.into()))
            }
        }
    }

    fn plus_multiple(&mut self, a: &AsymptoticSeries, b: &AsymptoticSeries, times: Number) -> Answer<AsymptoticSeries> {
        self.mul(b, &times.into()).and_then(|multiple| self.add(a, &multiple))
    }

    /// `log(z)`, and the sum of `1/(divisor z^power)` over the pairs. The last of these counts with some weight from 0
    /// to 1, since for z > 0 Stirling's remainder has the sign of the first term left out, and is smaller (DLMF 5.11).
    fn log_and_terms(&mut self, z: &AsymptoticSeries, pairs: &[(i64, i64)]) -> Answer<[AsymptoticSeries; 2]> {
        let (region, work) = (self.region, self.work());
        let (order, factor) = z.hull(region, work)?;
        if !(factor.is_real() && factor.re.is_positive() && order.is_real(work)? && order.growth(work)?.is_gt()) {
            return Err(not_bounded());
        }
        let mut sum = AsymptoticSeries::default();
        for (at, &(divisor, power)) in pairs.iter().enumerate() {
            let mut term = self.power(z.clone(), &(-power).into())?;
            if at + 1 == pairs.len() {
                term = self.mul(&term, &AsymptoticSeries::bounded(up_to(Magnitude::ONE, true)))?;
            }
            sum = self.plus_multiple(&sum, &term, Number::fraction(divisor.signum(), divisor.abs()))?;
        }
        Ok([self.log(z.clone())?, sum])
    }

    /// `(z - 1/2) log(z) - z + log(2 pi)/2 + 1/(12 z) - 1/(360 z^3) + …`
    fn log_gamma(&mut self, z: &AsymptoticSeries) -> Answer<AsymptoticSeries> {
        let ([log, terms], work) = (self.log_and_terms(z, &[(12, 1), (-360, 3), (1260, 5)])?, self.work());
        let constant = Number::pi().mul(&2.into(), work)?.log(work)?.div(&2.into(), work)?;
        let lead = self.add(z, &Number::fraction(-1, 2).into()).and_then(|factor| self.mul(&factor, &log))?;
        let rest = self.add(&terms, &constant.into())?;
        self.plus_multiple(&lead, z, (-1).into()).and_then(|lead| self.add(&lead, &rest))
    }

    /// `log(z) - 1/(2z) - 1/(12 z^2) + 1/(120 z^4) - …`
    fn digamma(&mut self, z: &AsymptoticSeries) -> Answer<AsymptoticSeries> {
        let [log, terms] = self.log_and_terms(z, &[(-2, 1), (-12, 2), (120, 4), (-252, 6)])?;
        self.add(&log, &terms)
    }
}
