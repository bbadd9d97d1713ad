//! Comparisons and connectives. A proposition that is only supported may be asserted, but decides nothing.

use super::expr::NODE_COST;
use super::machine::{Explanation, FalseLink, Machine};
use algebra::{Answer, Order};
use language::builtins::{Truth, Value};
use language::spec::ir::*;
use language::spec::uses;

/// Without its sign.
fn numeral_in(written: &Expr) -> Option<&Numeral> {
    let unsigned = if let Kind::Negate(inner) = &written.kind { inner } else { written };
    if let Kind::Numeral(_, numeral) = &unsigned.kind { Some(numeral) } else { None }
}

impl Machine<'_> {
    /// The truth of a proposition that is asserted, which may be only supported.
    #[inline]
    pub fn truth(&mut self, expr: &Expr) -> Answer<Truth> {
        self.eval(expr)?.truth()
    }

    /// The truth of a proposition that something depends on, which must be certain.
    #[inline]
    pub fn holds(&mut self, expr: &Expr) -> Answer<bool> {
        self.truth(expr)?.decided()
    }

    pub(super) fn logic(&mut self, connective: Connective, operands: &[Expr]) -> Answer<Truth> {
        let (earlier, last) = (&operands[..operands.len() - 1], &operands[operands.len() - 1]);
        match connective {
            Connective::Iff => Ok((self.holds(&earlier[0])? == self.holds(last)?).into()),
            Connective::Implies => {
                for premise in earlier {
                    if !self.holds(premise)? {
                        return Ok(Truth::True);
                    }
                }
                self.trace.explanation = None;
                self.truth(last)
            }
            Connective::Or => operands
                .iter()
                .map(|operand| self.truth(operand))
                .find(|truth| !matches!(truth, Ok(Truth::False)))
                .unwrap_or(Ok(Truth::False)),
            Connective::And => {
                let mut so_far = Truth::True;
                for operand in operands {
                    self.trace.explanation = None;
                    match self.truth(operand).map_err(|failure| so_far.doubting(failure))? {
                        Truth::False => return Ok(Truth::False),
                        truth => so_far = so_far.weaker(truth),
                    }
                }
                Ok(so_far)
            }
        }
    }

    #[inline(never)]
    pub(super) fn comparison(&mut self, comparison: &Comparison) -> Answer<Truth> {
        if let Some(modulus) = &comparison.modulus {
            let truth = self.congruence(comparison, modulus);
            self.note_false_link(matches!(truth, Ok(Truth::False)).then_some(&comparison.sides), None);
            return truth;
        }
        self.work.charge(2 * NODE_COST * (comparison.relations.len() as u64 - 1))?;
        let mut left = self.eval(&comparison.sides[0]).inspect_err(|_| self.trace.explanation = None)?;
        let mut so_far = Truth::True;
        // A chain is an `and` of its links, and stops at the first that is false.
        for (relation, pair) in comparison.relations.iter().zip(comparison.sides.windows(2)) {
            let written = &pair[1];
            let right = self
                .eval(written)
                .inspect_err(|_| self.trace.explanation = None)
                .map_err(|failure| so_far.doubting(failure))?;
            if self.trace.is_on {
                self.trace.explanation = Some(Explanation::Sides(left.clone(), right.clone()));
                self.trace.false_link = None;
            }
            match self.link(&left, *relation, &right, written).map_err(|failure| so_far.doubting(failure))? {
                Truth::False => {
                    self.note_false_link(Some(pair), (*relation == Relation::HasDigits).then_some(written));
                    return Ok(Truth::False);
                }
                truth => (so_far, left) = (so_far.weaker(truth), right),
            }
        }
        Ok(so_far)
    }

    /// `sides` are those of a comparison that has just been found false.
    #[inline]
    fn note_false_link(&mut self, sides: Option<&[Expr]>, digits: Option<&Expr>) {
        if self.trace.is_on {
            self.trace.false_link = sides.and_then(|sides| self.false_link(sides, digits));
        }
    }

    #[cold]
    fn false_link(&self, sides: &[Expr], digits: Option<&Expr>) -> Option<FalseLink> {
        let mut locals = std::collections::BTreeMap::new();
        for side in sides {
            let free = uses(side, self.program).locals;
            side.each_node(&mut |node| match &node.kind {
                Kind::Local(local) | Kind::Assigned(local, _) if free.contains(local.slot) => {
                    locals
                        .extend(self.local(local.slot).map(|value| (local.slot, (local.name.clone(), value.clone()))));
                }
                _ => {}
            });
        }
        let span = sides.first()?.outer.to(sides.last()?.outer);
        Some(FalseLink { span, locals: locals.into_values().collect(), numeral: digits.and_then(numeral_in).cloned() })
    }

    #[inline]
    fn link(&mut self, left: &Value, relation: Relation, right: &Value, written_right: &Expr) -> Answer<Truth> {
        let work = &mut self.work;
        let order = match relation {
            Relation::Equal => return left.equate(right, work).map(Truth::from),
            Relation::Unequal => return Ok((!left.equate(right, work)?.decided()?).into()),
            Relation::HasDigits => {
                let Some(numeral) = numeral_in(written_right) else {
                    unreachable!("the resolver admits only a numeral")
                };
                return Ok(left.number()?.has_digits(&right.rational(work)?, &(&numeral.unit).into(), work)?.into());
            }
            _ => left.number()?.compare(right.number()?, work)?,
        };
        Ok(match (relation, order) {
            (Relation::AtMost | Relation::AtLeast, Order::Agrees) => Truth::Supported,
            (Relation::AtMost, _) => order.decided()?.is_le().into(),
            (Relation::AtLeast, _) => order.decided()?.is_ge().into(),
            (Relation::Less, _) => order.decided()?.is_lt().into(),
            _ => order.decided()?.is_gt().into(),
        })
    }
}
