//! Confirms a case before it is reported: it is printed, read back, and evaluated again on a new machine with every
//! fast path off. What the reader is shown is what that second evaluation saw.

mod cause;

use super::value::read_back;
use super::{Budget, Case, Outcome, Plan, Runner};
use crate::eval::{Explanation, Machine};
use algebra::{Answer, Marks, Number, Work};
use cause::Cause;
use language::builtins::Value;
use language::results::{Sides, Witness};
use language::source::Span;

/// Sides that agree in this many leading bits have their difference shown.
const CLOSE_BITS: i64 = 12;

pub(super) struct Examined {
    pub(super) outcome: Outcome,
    pub(super) marks: Marks,
    pub(super) witness: Witness,
    pub(super) sides: Option<Sides>,
    /// Whether the sides differ long before an extrapolated value among them becomes uncertain.
    pub(super) is_clearly_off: bool,
    /// Why it fails, where the sides do not say.
    pub(super) cause: Option<Cause>,
    pub(super) failed_at: Option<Span>,
}

/// A value too long to print exactly is shown by its leading digits.
fn shown(value: &Value, machine: &mut Machine, allowance: u64) -> String {
    machine.work.allow(allowance);
    machine.display(value).unwrap_or_else(|_| {
        machine.work.allow(allowance);
        let digits = value.number().and_then(|number| number.decimal(30, &mut machine.work));
        digits.map_or_else(|_| "(too large to print)".into(), |digits| format!("~{digits}"))
    })
}

fn difference(left: &Number, right: &Number, work: &mut Work) -> Answer<Option<String>> {
    let difference = left.sub(right, work)?;
    let ball = difference.enclose(work)?;
    let is_close =
        ball.excludes_zero() && ball.log_size() + CLOSE_BITS < left.enclose(work)?.log_size() && left.bits() > 24;
    is_close.then(|| difference.decimal(4, work)).transpose()
}

fn seem_far_apart(left: &Value, right: &Value, work: &mut Work) -> bool {
    match (left, right) {
        (Value::Number(left), Value::Number(right)) => left.seems_far_from(right, work).unwrap_or(false),
        (Value::List(left), Value::List(right)) => {
            left.iter().zip(right.iter()).any(|(a, b)| seem_far_apart(a, b, work))
        }
        _ => false,
    }
}

pub(super) fn examine(plan: &Plan, case: &Case, budget: &Budget) -> Examined {
    let mut runner = Runner::new(plan, 2 * budget.large, budget.deadline);
    let (mut witness, mut values) = (Witness::new(), case.values.clone());
    for (parameter, value) in
        values.iter_mut().enumerate().filter_map(|(parameter, value)| Some((parameter, value.as_mut()?)))
    {
        let text = shown(value, &mut runner.machine, budget.large);
        if value.reads_back()
            && let Some(read) = read_back(&text, budget.large)
        {
            *value = read;
        }
        witness.insert(plan.claim.parameter(parameter).name.to_string(), text);
    }
    let mut examined = Examined {
        outcome: case.outcome.clone(),
        marks: Marks::NONE,
        witness,
        sides: None,
        is_clearly_off: false,
        cause: None,
        failed_at: None,
    };
    match case.outcome {
        Outcome::TooLarge(_) => return examined,
        Outcome::Undecided(_) => runner.allowance = budget.large / 8,
        Outcome::Suspect => {}
        _ => runner.machine.work.plain = true,
    }
    runner.machine.trace.is_on = true;
    let Some(leaf) = runner.descend_to(&values) else { return Examined { outcome: Outcome::Vacuous, ..examined } };
    runner.machine.trace.explanation = None;
    let (outcome, marks, failure) = runner.judge_with_failure(&leaf);
    examined = Examined { outcome, marks, failed_at: failure.and_then(|failure| failure.place()), ..examined };
    let machine = &mut runner.machine;
    machine.work.plain = false;
    match machine.trace.explanation.take() {
        Some(Explanation::Sides(left, right)) if !matches!(examined.outcome, Outcome::Undefined(_)) => {
            let [left_text, right_text] = [&left, &right].map(|side| shown(side, machine, budget.large / 8));
            machine.work.allow(budget.starting);
            let difference = left.number().and_then(|left| difference(left, right.number()?, &mut machine.work));
            examined.is_clearly_off = seem_far_apart(&left, &right, &mut machine.work);
            let mut sides = Sides { left: left_text, right: right_text, difference: difference.ok().flatten() };
            if let Some(link) = machine.trace.false_link.take().filter(|_| examined.outcome == Outcome::Fails) {
                let claim = &plan.claim.proposition;
                examined.cause = Cause::of_link(&link, (&left, &mut sides), claim, machine, budget.starting);
            }
            examined.sides = Some(sides);
        }
        Some(Explanation::Test(name, arguments)) if examined.outcome == Outcome::Fails => {
            examined.cause = Cause::of_test(name, &arguments, machine, budget.starting);
        }
        _ => {}
    }
    examined
}
