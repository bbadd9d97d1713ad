//! Power series whose coefficients are a symbol, as in a generating function.

use super::{Binder, Expr, Op, call, function, integer};

/// The coefficient of a series such as `sum(a[n] t^n/n!)`, with the variable of the series. `is_wanted` tells which
/// symbols may be the coefficient.
pub(crate) fn coefficient_in<'a>(series: &'a Expr, is_wanted: &impl Fn(&Expr) -> bool) -> Option<(&'a Expr, &'a str)> {
    let (Op::Bind(Binder::Over("sum"), index), [term, range]) = (&series.op, &series.operands[..]) else { return None };
    let factors = term.parts(&Op::Multiply).iter().flat_map(|it| it.parts(&Op::Divide)[0].parts(&Op::Multiply));
    let (mut wanted, mut powers) =
        (factors.clone().filter(|it| is_wanted(it)), factors.filter(|it| it.op == Op::Power));
    let variable = powers.find_map(|it| it.operands[0].name().filter(|_| it.operands[1].name() == Some(index)))?;
    let coefficient =
        wanted.next().filter(|it| it.mentions(index) && it.operands.iter().all(|it| it.name().is_some()))?;
    let (mut uses, mut others) = (0, 0);
    term.visit(&mut |part, _| {
        uses += usize::from(part.name() == Some(variable));
        others += usize::from(is_wanted(part));
    });
    let starts_at_zero = matches!(&range.operands[..], [from] if from.integer() == Some(0));
    (starts_at_zero && uses == 1 && others == 1).then_some((coefficient, variable))
}

/// The value of `coefficient` if its series equals `sum`.
pub(crate) fn coefficient_of(series: &Expr, symbol: &Op, sum: Expr) -> Option<Expr> {
    let (coefficient, variable) = coefficient_in(series, &|part| part.op == *symbol)?;
    let index = super::name(series.binds_in(0)?);
    let is_taken_out =
        |part: &Expr| part == coefficient || part.op == Op::Power && part.operands[0].name() == Some(variable);
    let scale = series.operands[0].rewritten(&mut |part| is_taken_out(part).then(|| integer(1))).canonical(true);
    let value = call("coeff", [function(variable, sum), index]);
    Some(if scale.integer() == Some(1) { value } else { Op::Divide.of([value, scale]) })
}
