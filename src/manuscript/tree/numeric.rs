//! Rough values of expressions. They choose a reading, such as the pattern of a row of dots, and never decide a case.

use super::{Binder, Expr, Op};

/// A value for every name: those given, and for any other an integer that depends on the name and the trial.
#[derive(Clone)]
pub struct Point {
    trial: u32,
    given: Vec<(String, f64)>,
}

fn scatter(text: &str, trial: u32) -> u32 {
    text.chars().fold(trial, |hash, letter| (hash ^ letter as u32).wrapping_mul(16_777_619).rotate_left(13))
}

/// A product of `count` factors, where that is a modest whole number.
fn product(count: f64, factor: impl Fn(f64) -> f64) -> f64 {
    if count.fract() == 0.0 && (0.0..=170.0).contains(&count) {
        (0..count as u32).map(|step| factor(step.into())).product()
    } else {
        f64::NAN
    }
}

impl Point {
    pub fn trials() -> [Self; 3] {
        [1, 2, 3].map(|trial| Self { trial, given: Vec::new() })
    }

    pub fn with(&self, variable: &str, value: f64) -> Self {
        let mut point = self.clone();
        point.given.push((variable.into(), value));
        point
    }

    pub fn are_close(first: f64, second: f64) -> bool {
        first.is_finite() && (first - second).abs() <= 1e-9 * first.abs()
    }

    /// Whether two expressions have one value at every trial where they have any, and there is such a trial.
    pub fn agree(first: &Expr, second: &Expr) -> bool {
        let values = Self::trials().map(|point| (point.value(first), point.value(second)));
        let mut telling = values.into_iter().filter(|&(a, b)| (a.is_finite() || b.is_finite()) && (a, b) != (0.0, 0.0));
        telling.clone().next().is_some() && telling.all(|(first, second)| Self::are_close(first, second))
    }

    pub fn value(&self, expr: &Expr) -> f64 {
        if let (Op::Bind(Binder::Over(kind @ ("sum" | "prod")), index), [body, range]) = (&expr.op, &expr.operands[..])
            && let (Op::Range, [from, to], ..3) = (&range.op, &range.operands[..], self.given.len())
        {
            let (from, to) = (self.value(from), self.value(to));
            let terms = (0..60).map(|step| from + f64::from(step)).take_while(|at| *at <= to);
            let terms = terms.map(|at| self.with(index, at).value(body));
            return if *kind == "sum" { terms.sum() } else { terms.product() };
        }
        let operands: Vec<f64> = expr.operands.iter().map(|operand| self.value(operand)).collect();
        match (&expr.op, &operands[..]) {
            (Op::Number(digits), _) => digits.parse().unwrap_or(f64::NAN),
            (Op::Name(name), _) => match self.given.iter().rfind(|(given, _)| given == name) {
                Some((_, value)) => *value,
                None => f64::from(6 + scatter(name, self.trial) % 17),
            },
            (Op::Constant("pi"), _) => std::f64::consts::PI,
            (Op::Add, _) => operands.iter().sum(),
            (Op::Multiply, _) => operands.iter().product(),
            (Op::Negate, [value]) => -value,
            (Op::Divide, [above, below]) => above / below,
            (Op::Power, [base, exponent]) => base.powf(*exponent),
            (Op::Postfix("!"), &[n]) => product(n, |step| n - step),
            (Op::Call("binomial"), &[n, k]) => product(k, |step| (n - step) / (step + 1.0)),
            (Op::Call("rising"), &[x, n]) => product(n, |step| x + step),
            // Any other function is given values that tell it from the rest.
            (op, _) => {
                let start = f64::from(scatter(&format!("{op:?}"), 0) % 1000);
                2.0 + operands.iter().fold(start.sin(), |mixed, operand| (3.0 * mixed + operand).sin())
            }
        }
    }
}
