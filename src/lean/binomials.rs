//! Binomial coefficients whose operands differ by constants, as multiples of the one that lies lowest in Pascal's
//! triangle. The factors have no pole in the lower index, so they hold at the ends of a row and beyond them too.

use super::quotients::Value;
use super::scope::Writer;
use super::syntax::{Lean, Operator, Type};
use algebra::Answer;
use language::symbolic::Polynomial;

/// The most steps to the coefficient by which the others are written.
const FARTHEST: i64 = 12;

impl Writer {
    pub(super) fn binomial(&mut self, call: &Lean) -> Answer<Option<Value>> {
        let (x, k) = (&call.parts[0], &call.parts[1]);
        let (index, top) = (self.index(k)?, self.value(x)?);
        if index.as_constant().is_some() {
            return self.unfolded(call, &self.function("binomial")?).map(Some);
        }
        if let Some(zero) = self.by_law(call, "binomial_negative", &[x, k])? {
            return Ok(Some(zero));
        }
        if top.below != Polynomial::constant(1i64) {
            return Ok(None);
        }
        let excess = index.sub(&top.above, &mut self.work)?;
        if let Some(n) = self.as_integer(x) {
            for (law, applies) in [("binomial_above", true), ("binomial_symmetric", excess.as_constant().is_some())] {
                if applies && let Some(value) = self.by_law(call, law, &[&n, k])? {
                    return Ok(Some(value));
                }
            }
        }
        let stem = top.above.sub(&Polynomial::constant(top.above.constant_term()), &mut self.work)?;
        let (stem, opposite) = (self.written(&stem, Type::Field)?, self.opposite(&index)?);
        let mut next = None;
        for (law, index) in [("binomial_left", opposite), ("binomial_right", excess)] {
            let height = self.height(Lean::call(law, [stem.clone()]), &index)?;
            next = next.or((1..=FARTHEST).contains(&height).then_some(law));
        }
        next.map_or(Ok(None), |law| self.by_law(call, law, &[x, k]))
    }

    /// A number of the field as an integer, if it is one by its form.
    pub(super) fn as_integer(&mut self, number: &Lean) -> Option<Lean> {
        let value = self.value(number).ok().filter(|value| value.below == Polynomial::constant(1i64))?;
        self.written(&value.above, Type::Integer).ok()
    }

    pub(super) fn note_binomial(&mut self, call: &Lean) {
        if let Some(n) = self.as_integer(&call.parts[0])
            && self
                .briefly(|this| this.prove(&Lean::integer(0).at_most(&n.with(Operator::Subtract, &call.parts[1]))))
                .is_ok()
        {
            self.note("binomial_positive", &[&n, &call.parts[1]]);
        }
    }
}
