//! The differences between the sides of equations, for a solver to make zero.

use super::machine::Machine;
use algebra::{Answer, Failure, Number};
use language::builtins::matrices::arithmetic;
use language::builtins::{Reduction, Value};
use language::spec::ir::*;
use std::ops::ControlFlow;

fn add_entries(value: &Value, entries: &mut Vec<Number>) -> Answer<()> {
    match value {
        Value::List(parts) => parts.iter().try_for_each(|part| add_entries(part, entries)),
        _ => value.number().map(|number| entries.push(number.clone())),
    }
}

impl Machine<'_> {
    /// Adds the entries of `left - right` to `residuals`.
    pub fn add_difference(&mut self, [left, right]: [&Expr; 2], residuals: &mut Vec<Number>) -> Answer<()> {
        let (left, right) = (self.eval(left)?, self.eval(right)?);
        let work = &mut self.work;
        add_entries(&arithmetic::sum(&left, &arithmetic::negative(&right, work)?, work)?, residuals)
    }

    /// Adds the differences of each equation that a proposition asks for under `and` and `all`.
    pub fn add_residuals(&mut self, proposition: &Expr, residuals: &mut Vec<Number>) -> Answer<()> {
        match &proposition.kind {
            Kind::Compare(comparison) => {
                comparison.equations().try_for_each(|sides| self.add_difference(sides, residuals))
            }
            Kind::Logic(Connective::And, parts) => {
                parts.iter().try_for_each(|part| self.add_residuals(part, residuals))
            }
            Kind::Binder(binder) if binder.reduction == Reduction::All => {
                if binder.loops.iter().any(Loop::is_infinite) {
                    return Err(Failure::undecided("infinitely many equations are not solved"));
                }
                let mut add = |this: &mut Self| this.add_residuals(&binder.body, residuals).map(ControlFlow::Continue);
                self.each::<()>(&binder.loops, &mut add).map(drop)
            }
            _ => Ok(()),
        }
    }
}
