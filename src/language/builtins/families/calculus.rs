//! The built-ins that take a function, whose code is in the evaluator.

use crate::builtins::Sort;
use crate::builtins::entry::*;
use algebra::Failure;

pub(super) static FAMILY: Family = Family {
    title: "Calculus",
    introduction: "But for `integral`, the first argument is a function of one argument:\n\
        a definition's name such as `g` or `T[3]`, or `t -> 1/(1 - t)`.\n\
        It is expanded in a small real step from the point, even if that point is complex.",
    entries: ENTRIES,
};

const fn asymptotic(name: &'static str, usage: &'static str, relation: Asymptotic) -> Builtin {
    entry(name, usage, Sort::Truth, Action::Asymptotic(relation)).at_infinity(Action::AsymptoticAtInfinity(relation))
}

entries! {
    DIFF = entry("diff", "f, p, t", Sort::Number, Action::Calculus(Calculus::Derivative))
        .row("The p-th derivative of f at t, for an integer p >= 0. Undefined where f itself is.",
             "diff(t -> 1/t, 2, 3)", "2/27")
        .gp_exact("(f, p, t) -> f(t); p! * coefficient(f, t, p)");
    COEFF = entry("coeff", "f, m", Sort::Number, Action::Calculus(Calculus::Coefficient))
        .row("The coefficient of t^m in the expansion of f at 0, for any integer m. f need not have a value at 0.",
             "coeff(t -> t/(1 - t - t^2), 10)", "55")
        .gp_exact("(f, m) -> coefficient(f, 0, m)");
    DEGREE = entry("degree", "f", Sort::Number, Action::Calculus(Calculus::Degree))
        .row("The degree of a polynomial other than 0. A quotient counts if it cancels to a polynomial.",
             "degree(t -> (t^5 - 1)/(t - 1))", "4")
        .gp_exact("degree_of");
    CONVERGENCE_ORDER =
        entry("convergence_order", "step, a", Sort::Number, Action::Calculus(Calculus::ConvergenceOrder))
        .row("The exact order with which iterating step converges near a. Undefined if a is not a fixed point or \
              repels on either side, or if step is constant.",
             "convergence_order(t -> (t + 2/t)/2, sqrt(2))", "2")
        .gp_exact("order_of_convergence");
    INTEGRAL = number("integral", "e for x in a..b", |_, _| Err(Failure::undecided("an integral is not expanded")))
        .row("The integral along the straight line from a to b, either of which may be `infinity` or `-infinity`. \
              Further `for` parts nest. It is exact for a polynomial; see [Integrals](integrals.md).",
             "[integral(x^2 for x in 0..1), integral(exp(-x^2) for x in 0..) ~ 0.886227]", "[1/3, true]")
        .gp("quadrature");
    INFINITY = number("infinity", "", |_, _| Err(Failure::misuse("`infinity` is no number")))
        .row("The end of an infinite range, and an argument of the built-ins whose rows say so. It is no number.",
             "sum(1/2^k for k in 1..infinity) ~ 1.000", "true")
        .plain(&[r"\infty"]).spellings(&[r"\infty"]).gp("oo");
    LIMIT = entry("limit", "f, a | f", Sort::Number, Action::Calculus(Calculus::Limit))
        .at_infinity(Action::Calculus(Calculus::LimitAtInfinity))
        .row("The limit of f at a from both sides, where it has a series and no pole. If a is `infinity` or \
              `-infinity`, the limit along the real line: exact if f has a series there, and else extrapolated. With \
              no a, the extrapolated limit of f(n) as the integer n grows. An extrapolated limit never refutes a \
              claim.",
             "[limit(t -> sin(t)/t, 0), limit(n -> (1 + 1/n)^n) ~ 2.71828]", "[1, true]")
        .gp("sequence_limit\n\
             (f, a) -> if(a === oo || a === -oo, sequence_limit(n -> f(sign(a) * n * sqrt(2))), finite_limit(f, a))");
    BIG_O = asymptotic("big_o", "f, g, a | f, g", Asymptotic::BigO)
        .row("Whether f/g is bounded, tends to 0, or tends to 1. The argument falls to a, which may be `infinity` or \
              `-infinity`; with no a it grows through the integers. See [Asymptotics](asymptotics.md).",
             "[big_o(x -> sin(x) - x, x -> x^3, 0), little_o(log, sqrt, infinity), asymptotic(n -> n + 1, n -> 2n)]",
             "[true, true, false]")
        .confusable(&[Id::LITTLE_O]);
    LITTLE_O = asymptotic("little_o", "f, g, a | f, g", Asymptotic::LittleO);
    ASYMPTOTIC = asymptotic("asymptotic", "f, g, a | f, g", Asymptotic::Equivalent);
    TENDS_TO_INFINITY = asymptotic("tends_to_infinity", "f, a | f", Asymptotic::TendsToInfinity)
        .row("Whether f is real in the end and passes every bound upward, as its argument moves in the same way.",
             "[tends_to_infinity(harmonic), tends_to_infinity(log, 0)]", "[true, false]");
}
