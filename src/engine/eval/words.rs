//! Formulas in small integers, worked out in machine words with no value made on the way.

use super::machine::Machine;
use language::spec::ir::*;

/// A product of two words cannot overflow, which is far quicker to see than whether any product does.
#[inline(always)]
fn times(a: i128, b: i128) -> Option<i128> {
    match (i64::try_from(a), i64::try_from(b)) {
        (Ok(a), Ok(b)) => Some(i128::from(a) * i128::from(b)),
        _ => a.checked_mul(b),
    }
}

impl Machine<'_> {
    /// Gives `None` at a fraction, an overflow or a missing value, all of which are left to the general way.
    #[inline(always)]
    pub(super) fn in_words(&self, expr: &Expr) -> Option<i128> {
        match &expr.kind {
            Kind::Numeral(..) | Kind::Parameter(_) | Kind::Local(_) => self.leaf_word(expr).map(i128::from),
            _ => self.branch_in_words(expr),
        }
    }

    #[inline(always)]
    fn leaf_word(&self, expr: &Expr) -> Option<i64> {
        match &expr.kind {
            Kind::Numeral(value, _) => value.as_word(),
            Kind::Parameter(number) => self.parameters[*number].as_word(),
            Kind::Local(local) => self.local(local.slot)?.as_word(),
            _ => None,
        }
    }

    /// The commonest forms of an index, which are too slight for a call: `n`, `n - k`, `2n` and `2^n`.
    #[inline(always)]
    pub(super) fn as_index(&self, expr: &Expr) -> Option<i64> {
        match &expr.kind {
            Kind::Sum(terms) if let [(SumOperator::Plus, a), (operator, b)] = &terms[..] => {
                let (a, b) = (self.leaf_word(a)?, self.leaf_word(b)?);
                if *operator == SumOperator::Plus { a.checked_add(b) } else { a.checked_sub(b) }
            }
            Kind::Product(factors) if let [(_, a), (operator, b)] = &factors[..] => {
                self.leaf_word(a)?.checked_mul(self.leaf_word(b)?).filter(|_| *operator != ProductOperator::Over)
            }
            Kind::Power(parts) => match (self.leaf_word(&parts[0])?, self.leaf_word(&parts[1])?) {
                (2, exponent @ 0..63) => Some(1 << exponent),
                _ => None,
            },
            _ => self.leaf_word(expr),
        }
    }

    fn branch_in_words(&self, expr: &Expr) -> Option<i128> {
        match &expr.kind {
            Kind::Sum(terms) => {
                let mut sum = 0i128;
                for (operator, term) in terms {
                    let term = self.in_words(term)?;
                    sum = if *operator == SumOperator::Plus { sum.checked_add(term) } else { sum.checked_sub(term) }?;
                }
                Some(sum)
            }
            Kind::Product(factors) => {
                factors.iter().try_fold(1, |product, (_, factor)| times(product, self.in_words(factor)?))
            }
            Kind::Negate(operand) => self.in_words(operand)?.checked_neg(),
            Kind::Power(parts) => match (self.in_words(&parts[0])?, self.in_words(&parts[1])?) {
                (-1, exponent) => Some(1 - 2 * (exponent & 1)),
                (2, exponent @ 0..127) => Some(1 << exponent),
                (base, 2) => times(base, base),
                (base, exponent) => base.checked_pow(exponent.try_into().ok()?),
            },
            Kind::Builtin(builtin, arguments) => builtin.on_words?(
                self.in_words(&arguments[0])?.try_into().ok()?,
                self.in_words(&arguments[1])?.try_into().ok()?,
            ),
            // `Expr::integer_nodes` is 0 for any other kind, so none comes here.
            _ => None,
        }
    }
}
