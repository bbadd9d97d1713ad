//! Tests of the lower crates that need values, and so an evaluator.

mod algebraic;
mod printing;
mod symbolic;

use crate::search::{Plan, Runner};
use algebra::{Answer, Marks};
use language::builtins::Value;
use language::spec::Claim;
use testing::with_expression;

fn evaluate(claim: &Claim, is_plain: bool, allowance: u64) -> Answer<Value> {
    let plan = Plan::new(claim);
    let mut runner = Runner::new(&plan, allowance, None);
    runner.machine.work.plain = is_plain;
    runner.attempt(&mut Marks::default(), |machine| machine.eval(&claim.proposition))
}

fn value(text: &str) -> Value {
    let answer = with_expression(text, |claim| evaluate(claim, false, 2_000_000_000))
        .unwrap_or_else(|| panic!("`{text}` has an error"));
    answer.unwrap_or_else(|failure| panic!("`{text}` has no value: {}", failure.why()))
}
