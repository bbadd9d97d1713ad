//! Envelopes and the formulas of the built-ins against the values that they describe, and
//! `limit`, `diff` and `coeff` against values close by.

use super::Ray;
use super::bounds::Bounds;
use crate::search::{Plan, Runner};
use algebra::{Answer, FailureKind, Marks};
use language::builtins::{Argument, BUILTINS, Builtin, Truth, Value};
use language::symbolic::builtin_formula;
use testing::{Dice, with_expression, with_large_stack};

fn rounds() -> u64 {
    std::env::var("LEMMATA_FUZZ_ROUNDS").ok().and_then(|rounds| rounds.parse().ok()).unwrap_or(600)
}

/// Each `_` is a further form, each `#` a count that grows with k, and each `'` an underscore.
const GROWING: &[&str] = &[
    "_ + _",
    "_ - _",
    "_ + _ - _",
    "_ * _",
    "_ / _",
    "_^2",
    "_^-3",
    "_^(1/3)",
    "_^(1 + I)",
    "_^#",
    "_^(-#/2)",
    "2^(_/9)",
    "sqrt(_)",
    "exp(_/9)",
    "exp(I _)",
    "log(_)",
    "log(1 + 1/_)",
    "sin(_)",
    "cos(_)",
    "tan(_)",
    "sinh(_/9)",
    "cosh(1/_)",
    "tanh(_)",
    "coth(_)",
    "atan(_)",
    "asinh(_)",
    "asin(1/_)",
    "acoth(_)",
    "acos(_)",
    "acosh(_)",
    "atanh(_)",
    "im(_)",
    "arg(_)",
    "cot(_)",
    "sech(_)",
    "erf(_/99)",
    "hermite'h(#, _)",
    "sinc(_)",
    "abs(_)",
    "re(_)",
    "conj(_)",
    "sign(_)",
    "floor(_)",
    "ceil(_)",
    "round(_)",
    "min(_, _)",
    "max(_, _)",
    "mod(_, 3)",
    "(if _ < _ then _ else _)",
    "(if is'odd(#) or # >= 9 then _ else 0)",
    "(if _ = _ then _ else _)",
    "#!",
    "#!!",
    "binomial(#, #)",
    "binomial(_, #)",
    "rising(_, #)",
    "falling(_, #)",
    "catalan(#)",
    "gamma(# + 1/3 + I)",
    "gamma(#/2 - 1)",
    "fibonacci(#)",
    "lucas(#)",
    "harmonic(#)",
    "moebius(#)",
    "totient(#)",
    "prime(#)",
    "partition'count(#)",
    "bell(#)",
    "bernoulli(#)",
    "zeta(# + 1)",
    "digamma(#)",
    "divisor'sigma(2, #)",
    "stirling2(5, #)",
    "gcd(#, 6)",
    "chebyshev'u(#, _)",
    "legendre'p(#, _)",
    "q'pochhammer(1/_, 1/2, #)",
    "prod((2j - 1)/(j^2 + I) for j in 1..#)",
    "prod(5/(j + 1) for j in 0..#)",
];
const LEAVES: &[&str] =
    &["k", "k", "k", "k^2", "1/k", "2^k", "(-1)^k", "1", "2", "-1/2", "7", "-30", "I", "1 - 2I", "pi", "0"];

fn growing(dice: &mut Dice, depth: u32) -> String {
    if depth == 0 || dice.between(0, 4) == 0 {
        return dice.pick(LEAVES).into();
    }
    let form = dice.pick(GROWING);
    let fill = |character| match character {
        '_' => format!("({})", growing(dice, depth - 1)),
        '#' => dice.pick(&["(k)", "(k)", "(2k + 1)", "(k + 4)", "(k - 2)", "(3)"]).into(),
        '\'' => "_".into(),
        other => other.to_string(),
    };
    form.chars().map(fill).collect()
}

/// How many values were held against an envelope.
fn check_envelope(text: &str, from: i64) -> Answer<u64> {
    let checked = with_expression(&format!("k -> {text}"), |claim| {
        let plan = Plan::new(claim);
        let machine = &mut Runner::new(&plan, 20_000_000, None).machine;
        let function = machine.eval(&claim.proposition)?;
        let formula =
            machine.formula_of_function(Ray { function: &function, divisor: None, direction: 1, is_discrete: true })?;
        let mut bounds = Bounds::new(&formula, from as f64, &mut machine.work);
        let Some(envelope) = bounds.of(formula.whole)?.filter(|_| !bounds.assumes_values) else { return Ok(0) };
        let indices = [from, from + 1, from + 2, 2 * from + 3, 5 * from];
        for index in indices {
            let value = machine.call(&function, &[index.into()]).inspect_err(|failure| {
                assert_ne!(
                    failure.kind(),
                    FailureKind::Undefined,
                    "{text} has an envelope from {from}, and no value at {index}"
                );
            })?;
            let ball = value.number()?.enclose(&mut machine.work)?;
            let may_be_whole = ball.contains_integer(&mut machine.work)?;
            assert!(
                envelope.admits(&ball, index as f64) && (may_be_whole || !envelope.is_integer),
                "{text} at {index} is outside its envelope from {from}: {envelope:?}"
            );
        }
        Ok(indices.len() as u64)
    });
    checked.unwrap_or_else(|| panic!("`{text}` has an error"))
}

#[test]
fn an_envelope_holds_the_later_values() {
    with_large_stack(|| {
        let mut dice = Dice::new(1);
        let check = |_| check_envelope(&growing(&mut dice, 3), dice.pick(&[3, 4, 9, 20])).unwrap_or(0);
        let checked: u64 = (0..4 * rounds()).map(check).sum();
        assert!(checked > 8 * rounds(), "only {checked} values were checked");
    });
}

/// A function of the step t, and then the same function where t is small and not 0, in a form that is quick to
/// evaluate there. Each `_` in a pair is the same further form.
const NEARBY: &[(&str, &str)] = &[
    ("_ + t", ""),
    ("_ (1 - t)", ""),
    ("_^2 - 2", ""),
    ("1/(_ + 3)", ""),
    ("(_ - 1)/t", ""),
    ("-1 - _ t^2", ""),
    ("_ - I t^4", ""),
    ("_ + I t^9", ""),
    ("I _", ""),
    ("sqrt(_)", ""),
    ("log(_)", ""),
    ("_^(1/3)", ""),
    ("root(_, 3)", ""),
    ("acosh(_)", ""),
    ("asin(_)", ""),
    ("atan(_)", ""),
    ("atanh(_)", ""),
    ("exp(_)", ""),
    ("sin(_)", ""),
    ("abs(_)", ""),
    ("floor(_)", ""),
    ("sign(_)", ""),
    ("max(_, 1)", ""),
    ("(if _ > 0 then t else 1)", ""),
    ("sum((_ t)^k for k in 0..)", "1/(1 - _ t)"),
    ("sum(k t^(2k) _ for k in 1..)", "_ t^2/(1 - t^2)^2"),
    ("prod(1 + (_ t)^(2^k) for k in 0..)", "1/(1 - _ t)"),
    ("sum(t^abs(k - 9) for k in 0..) + _", "(1 + t - t^10)/(1 - t) + _"),
    ("sum(t^6/(1 + t^6)^k for k in 0..) + _", "1 + t^6 + _"),
    ("sum(t^8 (1 - t^6)^k for k in 0..) + _", "t^2 + _"),
    ("prod(exp(t^8/(1 + t^8)^k) for k in 0..) _", "exp(1 + t^8) _"),
    ("sum(k! t^k for k in 0..) + _", "1/0"),
    ("sum(t^7 for k in 0..) + _", "1/0"),
];

fn nearby(dice: &mut Dice, depth: u32) -> [String; 2] {
    if depth == 0 {
        let leaf = dice.pick(&["t", "t^2", "-t^2", "t - 2", "t^2 - 1", "1 + t", "2 + t^3", "2I + t", "1/2 - t"]);
        return [leaf.into(), leaf.into()];
    }
    let ([inner, inner_plain], (form, plain)) = (nearby(dice, depth - 1), dice.pick(NEARBY));
    [
        form.replace('_', &format!("({inner})")),
        if plain.is_empty() { form } else { plain }.replace('_', &format!("({inner_plain})")),
    ]
}

/// The value of an expression, unless it rests on something doubtful.
fn sure_value(text: &str) -> Answer<Option<Value>> {
    let answer = with_expression(text, |claim| {
        let (plan, mut marks) = (Plan::new(claim), Marks::NONE);
        let value =
            Runner::new(&plan, 10_000_000, None).attempt(&mut marks, |machine| machine.eval(&claim.proposition))?;
        Ok((!marks.is_doubtful()).then_some(value))
    });
    answer.unwrap_or_else(|| panic!("`{text}` has an error"))
}

#[test]
fn an_expansion_agrees_with_the_values_close_by() {
    with_large_stack(|| {
        let (mut dice, mut checked) = (Dice::new(2), 0);
        for round in 0..rounds() {
            let [form, plain] = nearby(&mut dice, 1 + round as u32 % 3);
            let (f, at) = (format!("t -> {form}"), |step: &str| format!("({plain} with t = {step})"));
            let (step, opposite) = dice.pick(&[("exp(-30)", "-exp(-30)"), ("-exp(-30)", "exp(-30)")]);
            let (exact, estimate) = match dice.between(0, 2) {
                0 => (format!("limit({f}, 0)"), at(step)),
                1 => (format!("diff({f}, 1, 0)"), format!("({} - ({form} with t = 0))/({step})", at(step))),
                _ => (
                    format!("(coeff({f}, 2) + 0 limit({f}, 0))"),
                    format!("({} + {} - 2 limit({f}, 0))/(2 exp(-60))", at(step), at(opposite)),
                ),
            };
            if !matches!(sure_value(&exact), Ok(Some(_))) {
                continue;
            }
            match sure_value(&format!("abs({exact} - {estimate}) < 10^-6 (1 + abs({exact}))")) {
                Ok(Some(Value::Truth(truth))) => {
                    assert_eq!(truth, Truth::True, "{exact} is not near {estimate}");
                    checked += 1;
                }
                Err(failure) => {
                    assert_ne!(failure.kind(), FailureKind::Undefined, "{exact} has a value, and {estimate} none")
                }
                Ok(_) => {}
            }
        }
        assert!(3 * checked > rounds(), "only {checked} expansions were checked");
    });
}

/// Points on and off the axes, and on every branch cut of an elementary function.
const POINTS: &[&str] = &["0", "1/3", "-1/3", "1", "-1", "5/2", "-5/2", "I/2", "-I/2", "3I", "-3I", "2 - I", "-3 + 2I"];

/// A call of the built-in with as many arguments as a line of one of its formulas takes, and that line at them.
fn call_and_formula(builtin: &Builtin, line: &'static str, dice: &mut Dice, points: &[&str]) -> [String; 2] {
    let arity = (1..=4).find(|&arity| builtin_formula(line, arity).is_some()).unwrap();
    let arguments = (0..arity).map(|_| dice.pick(points)).collect::<Vec<_>>().join(", ");
    [format!("{}({arguments})", builtin.name), format!("(f({arguments}) with f = ({line}))")]
}

#[test]
fn a_builtin_equals_its_definition_and_its_derivative_is_as_stated() {
    with_large_stack(|| {
        let mut dice = Dice::new(3);
        for builtin in BUILTINS.iter() {
            let lines = [builtin.definition, builtin.functional_equation, builtin.derivative];
            for line in lines.into_iter().filter(|line| !line.is_empty()) {
                let mut checked = 0;
                for _ in 0..40 {
                    let [mut call, formula] = call_and_formula(builtin, line, &mut dice, POINTS);
                    if !matches!(sure_value(&formula), Ok(Some(_))) {
                        continue;
                    }
                    if line == builtin.derivative {
                        call = format!("diff(t -> {}(t), 1, {}", builtin.name, &call[builtin.name.len() + 1..]);
                        // A real step leaves a cut along the imaginary axis, so there is no series there.
                        if sure_value(&call).is_err_and(|failure| failure.kind() == FailureKind::Undecided) {
                            continue;
                        }
                    }
                    let agrees = sure_value(&format!("abs({call} - {formula}) < 10^-30"));
                    assert!(matches!(agrees, Ok(Some(Value::Truth(Truth::True)))), "{call} is not {formula}");
                    checked += 1;
                }
                assert!(checked > 5, "`{line}` was tried at only {checked} points");
            }
        }
    });
}

#[test]
fn a_builtin_has_a_value_throughout_its_stated_domain() {
    with_large_stack(|| {
        let mut dice = Dice::new(4);
        for builtin in BUILTINS.iter().filter(|builtin| !builtin.domain.is_empty()) {
            for _ in 0..30 {
                let arity = dice.between(*builtin.arity.start() as i64, *builtin.arity.end() as i64) as usize;
                let argument = |place| match builtin.domain.get(place).unwrap_or(&Argument::Any) {
                    Argument::Any => dice.pick(POINTS),
                    Argument::NonZero => dice.pick(&POINTS[1..]),
                    Argument::NoPole => dice.pick(&["1", "4", "1/3", "-5/2", "-3 + 2I"]),
                    Argument::Integer => dice.pick(&["-4", "-1", "0", "1", "6"]),
                    Argument::Natural => dice.pick(&["0", "1", "6"]),
                    Argument::Positive => dice.pick(&["1", "2", "6"]),
                };
                let call = format!("{}({})", builtin.name, (0..arity).map(argument).collect::<Vec<_>>().join(", "));
                assert!(!sure_value(&call).is_err_and(|failure| failure.kind() == FailureKind::Undefined), "{call}");
            }
        }
    });
}

/// A factor of `n!^(1/2)` would add 0.69 to the rate from n = 20 to n = 80, and a polynomial adds far less.
#[test]
fn a_builtin_outgrows_its_stated_growth_at_most_exponentially() {
    with_large_stack(|| {
        let mut dice = Dice::new(5);
        for builtin in BUILTINS.iter() {
            for line in builtin.growth.lines() {
                let mut checked = 0;
                for _ in 0..16 {
                    let [call, formula] =
                        call_and_formula(builtin, line, &mut dice, &["n", "n", "n", "-n", "3", "3/2"]);
                    let rate = |n: i64| format!("(log(abs({call}/{formula}) + exp(-3n))/n with n = {n})");
                    let is_tame = sure_value(&format!("{} < max({}, -2) + 1/2", rate(80), rate(20)));
                    if let Ok(Some(Value::Truth(truth))) = is_tame {
                        assert_eq!(truth, Truth::True, "{call} outgrows {formula}");
                        checked += 1;
                    }
                }
                assert!(checked > 0, "`{line}` was never tried");
            }
        }
    });
}
