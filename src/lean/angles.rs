//! `cos`, `sin` and `exp` by their addition laws, in the values at one unit for each monomial of their operands.

use super::quotients::Value;
use super::scope::{Writer, stuck};
use super::syntax::{Lean, Operator, Type};
use algebra::{Answer, Rational};
use language::symbolic::Polynomial;
use num_integer::Integer;

/// The highest multiple of a unit that is written out.
const MOST_UNITS: u64 = 24;

impl Writer {
    pub(super) fn additive(&mut self, call: &Lean, name: &str) -> Answer<Option<Value>> {
        let x = &call.parts[0];
        let Value { above, below, .. } = self.value(x)?;
        let Some(divisor) = below.as_constant().and_then(|own| own.as_word()) else { return Ok(None) };
        let (mut first, mut units) = (None, 0);
        for (monomial, coefficient) in above.terms() {
            let times = coefficient.as_word().filter(|own| own.unsigned_abs() < 1 << 20).ok_or_else(stuck)?;
            let stem = self.written(&Polynomial::term(monomial.clone(), Rational::ONE), Type::Field)?;
            let own = divisor / divisor.gcd(&times);
            let finest = self.scope.units.entry(stem.clone()).or_insert(own);
            if own > 1 << 10 || *finest > 1 << 10 {
                return Ok(None);
            }
            self.scope.is_stale |= *finest % own != 0;
            *finest = finest.lcm(&own);
            units += (times * *finest / divisor).unsigned_abs();
            first = first.or((times > 0).then_some((stem, *finest)));
        }
        match first {
            _ if units > MOST_UNITS => Ok(None),
            None if units == 0 => self.by_law(call, &format!("{name}_zero"), &[x]),
            None => {
                let opposite = self.opposite(&above)?;
                let opposite = over(self.written(&opposite, Type::Field)?, divisor);
                self.by_law(call, &format!("{name}_neg"), &[&opposite])
            }
            Some((stem, 1)) if units == 1 && name != "exp" && stem == Lean::call("pi", []) => {
                self.by_law(call, &format!("{name}_pi"), &[x])
            }
            Some(_) if units == 1 => Ok(None),
            Some((stem, finest)) => {
                let unit = over(stem, finest);
                let rest = self.value(&x.with(Operator::Subtract, &unit))?;
                let rest = self.written_product(&rest.form)?;
                self.by_law(call, &format!("{name}_add"), &[&unit, &rest])
            }
        }
    }
}

fn over(above: Lean, below: i64) -> Lean {
    if below == 1 { above } else { above.with(Operator::Divide, &Lean::integer(below)) }
}
