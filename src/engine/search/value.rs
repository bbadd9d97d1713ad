//! The value of a lone expression, as `lemmata eval` prints it.

use super::{Plan, Runner};
use algebra::{BASE_PRECISION, Failure, FailureKind, Marks, Number};
use language::builtins::{Truth, Value};
use language::source::{Diagnostic, Files, Snapshot};
use language::spec::{Claim, Library, Unit};

/// An enclosure is narrowed until it has this many bits, if it can be.
const WANTED_BITS: i64 = 170;

/// Whether more precision could give an enclosure more digits worth having.
fn is_vague(value: &Value, precision: u64) -> bool {
    match value {
        Value::Number(Number::Ball(ball)) if ball.extrapolated => false,
        Value::Number(Number::Ball(ball)) if ball.excludes_zero() => ball.log_size() - ball.log_radius() < WANTED_BITS,
        Value::Number(Number::Ball(ball)) => precision < 4 * BASE_PRECISION || ball.log_size() > -WANTED_BITS,
        Value::List(list) => list.iter().any(|element| is_vague(element, precision)),
        _ => false,
    }
}

fn is_only_supported(value: &Value) -> bool {
    match value {
        Value::List(list) => list.iter().any(is_only_supported),
        _ => matches!(value, Value::Truth(Truth::Supported)),
    }
}

/// The printed value, and a warning if it is not certain.
pub fn value_of(claim: &Claim, allowance: u64) -> Result<(String, Option<&'static str>), Diagnostic> {
    let plan = Plan::new(claim);
    if let Some(step) = plan.free_steps().next() {
        let name = plan.name(step);
        let error =
            Diagnostic::error(claim.span, format!("this has no single value: it depends on the parameter `{name}`"));
        return Err(error.hint(format!("give it one: `… with {name} = 1`")));
    }
    let mut runner = Runner::new(&plan, allowance, None);
    if runner.descend(|_, _| None).is_none_or(|leaf| leaf.has_failed()) {
        return Err(Diagnostic::error(claim.span, "its parameters have no values that meet their hypotheses"));
    }
    let mut marks = Marks::NONE;
    let answer = runner.attempt(&mut marks, |machine| match machine.eval(&claim.proposition)? {
        value if is_vague(&value, machine.work.precision) => Err(Failure::needs_precision()),
        Value::Function(_) => Err(Failure::misuse("a function cannot be printed; call it")),
        value => Ok((machine.display(&value)?, value)),
    });
    let (text, value) = answer.map_err(|failure| {
        let lead = match failure.kind() {
            FailureKind::Undefined => "undefined: ",
            FailureKind::TooLarge => "too large: ",
            FailureKind::Misuse => "",
            _ => "undecided: ",
        };
        Diagnostic::error(failure.place().unwrap_or(claim.span), format!("{lead}{}", failure.why()))
    })?;
    if marks.is_doubtful() && matches!(value, Value::Truth(Truth::False)) {
        let doubt = super::runner::doubted(marks);
        return Err(Diagnostic::error(claim.span, format!("undecided: {}", doubt.reason().unwrap_or_default())));
    }
    let caveat = [
        (Marks::EXTRAPOLATED, "this rests on the limit that a sequence appears to reach"),
        (Marks::PROBABLE, "this rests on a probable prime"),
        (Marks::CUT, "this rests on an infinite sum or product that was cut with no bound on its tail"),
    ];
    let caveat = caveat.into_iter().find(|(mark, _)| marks.has(*mark)).map(|(_, caveat)| caveat);
    Ok((
        text,
        caveat.or(is_only_supported(&value).then_some("the sides agree as far as they are known, which is no proof")),
    ))
}

/// The value of a printed one, with only the built-in names in scope.
pub fn read_back(text: &str, allowance: u64) -> Option<Value> {
    let mut library = Library::new(Files::stored(Snapshot::default()));
    let (module, span) = library.typed("", text, &[]);
    let unit = Unit::of_expression(&library, module, span).ok()?;
    let claim = unit.claims().next()?;
    let plan = Plan::new(claim);
    Runner::new(&plan, allowance, None).attempt(&mut Marks::default(), |machine| machine.eval(&claim.proposition)).ok()
}
