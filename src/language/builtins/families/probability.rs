//! Random variables and events on finite spaces. The code that goes through their outcomes is in the evaluator.

use super::arbitrary::domain;
use crate::builtins::entry::*;
use crate::builtins::{Closure, Code, Sort, Value};
use algebra::{Answer, Failure, Work};

pub(super) static FAMILY: Family = Family {
    title: "Probability",
    introduction: "These average over the [random parameters](kinds.md#probability) in their arguments.\n\
        A condition c is a proposition, or else a random value to condition on. One of probability 0 is undefined.",
    entries: ENTRIES,
};

/// The built-ins that evaluate their arguments at each outcome.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Statistic {
    Probability,
    Expectation,
    Variance,
    Covariance,
}

impl Statistic {
    /// How many arguments come before the condition.
    pub fn operands(self) -> usize {
        if self == Self::Covariance { 2 } else { 1 }
    }
}

/// The resolver puts this call around each mention of a random parameter. No spec can name it.
pub static OUTCOME: Builtin =
    entry("outcome", "X", Sort::Unknown, Action::Plain(outcome)).id(Id::OUTCOME).plain(&["#1"]);

impl Id {
    pub const OUTCOME: Self = Self::of("OUTCOME");
}

fn outcome(arguments: &[Value], _: &mut Work) -> Answer<Value> {
    match arguments[0].function().map(|closure| &**closure) {
        Ok(Closure { code: Code::Outcome, captured }) => Ok(captured[1].clone()),
        _ => Err(Failure::misuse(
            "this is random, so it has a value only inside `expectation`, `variance`, `covariance` or `probability`",
        )),
    }
}

const fn statistic(name: &'static str, usage: &'static str, statistic: Statistic) -> Builtin {
    entry(name, usage, Sort::Number, Action::Statistic(statistic))
}

entries! {
    PROBABILITY = statistic("probability", "A | A, c", Statistic::Probability)
        .row("The probability that a proposition is true.", "probability(1 < 2)", "1")
        .plain(&[r"\mathbb{P}(#1)", r"\mathbb{P}(#1\mid #2)"]).gp_exact("average");
    EXPECTATION = statistic("expectation", "X | X, c", Statistic::Expectation)
        .row("The expected value of a number, a vector or a matrix.", "expectation(3)", "3")
        .plain(&[r"\mathbb{E}(#1)", r"\mathbb{E}(#1\mid #2)"]).confusable(&[Id::VARIANCE]).gp_exact("average");
    VARIANCE = statistic("variance", "X | X, c", Statistic::Variance)
        .row("covariance(X, X).", "variance(3)", "0")
        .plain(&[r"\mathrm{Var}(#1)", r"\mathrm{Var}(#1\mid #2)"]).gp_exact("(rows) -> spread(rows, 2)");
    COVARIANCE = statistic("covariance", "X, Y | X, Y, c", Statistic::Covariance)
        .row("The expectation of the product of their deviations, with no conjugation. For two vectors it is that of \
              the outer product.",
             "covariance(3, 4)", "0")
        .plain(&[r"\mathrm{Cov}(#1,#2)", r"\mathrm{Cov}(#1,#2\mid #3)"]).gp_exact("(rows) -> spread(rows, 3)");
    RANDOM_VARIABLES = domain("random_variables", "D")
        .row("Random variables with values in the domain D, and events, which may all depend on one another. Only as \
              domains. A member is the list of its values at equally likely outcomes.",
             "[1, 1, 5] in random_variables(Real) and [true, false] in events", "true")
        .symbol(&[r"\mathrm{RV}"], "set of random variables");
    EVENTS = domain("events", "").plain(&[r"\mathrm{Events}"]);
    INDEPENDENT_VARIABLES = domain("independent_variables", "D | D, n")
        .row("Random variables, or lists of n, and events, each independent of all others. Only as domains. A member \
              is a list of values and a list of their probabilities.",
             "[[0, 5], [1/3, 2/3]] in independent_variables(Real) and [[true], [1]] in independent_events", "true")
        .symbol(&[r"\mathrm{Indep}"], "set of independent random variables");
    INDEPENDENT_EVENTS = domain("independent_events", "")
        .symbol(&[r"\mathrm{IndepEvents}"], "set of independent events");
    IID_VARIABLES = domain("iid_variables", "D, n")
        .row("The lists of n independent variables that have one distribution. Only as a domain.",
             "[[[0], [1]], [[5], [1]]] in iid_variables(Real, 2)", "false")
        .symbol(&[r"\mathrm{IID}"], "set of lists of independent, identically distributed variables");
    DISTRIBUTED = domain("distributed", "values, probabilities")
        .row("The independent variable with this distribution. Only as a domain, which is undefined unless the \
              probabilities are at least 0 and add up to 1.",
             "[[0, 1], [1/2, 1/2]] in distributed(0..1, [1/2, 1/2])", "true")
        .symbol(&[r"\mathrm{Law}"], "variable with these values and probabilities");
}
