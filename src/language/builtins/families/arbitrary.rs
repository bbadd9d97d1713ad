//! The domains of arbitrary numbers, sequences and functions, and what data are summed over.

use crate::builtins::entry::*;
use crate::builtins::{Sort, Value, data, functions};
use algebra::{Answer, Failure, Work};

pub(super) static FAMILY: Family = Family {
    title: "Data, sequences and arbitrary functions",
    introduction: "[Arbitrary objects](kinds.md) has examples, and says which members of each domain are tried.",
    entries: ENTRIES,
};

/// The entry of a set that can only follow `in`.
pub(super) const fn domain(name: &'static str, usage: &'static str) -> Builtin {
    fn no_value(_: &[Value], _: &mut Work) -> Answer<Value> {
        Err(Failure::misuse("a domain stands where a value is needed"))
    }
    list(name, usage, no_value)
}

entries! {
    POSITIVE = domain("Positive", "")
        .row("The real numbers above 0. Only as a domain.", "sqrt(2) in Positive", "true")
        .plain(&[r"\mathbb{R}_{>0}"]);
    INTERVAL = domain("interval", "a, b")
        .row("The real numbers strictly between a and b. Only as a domain.", "pi in interval(3, 4)", "true")
        .plain(&["(#1,#2)"]);
    MEAN = number("mean", "list", data::mean)
        .row("The arithmetic mean of one or more numbers, vectors or matrices.", "mean([1, 2, 6])", "3")
        .plain(&[r"\overline{#1}"]).confusable(&[Id::SUM]).gp_exact("(v) -> vecsum(v)/#v");
    INDICATOR = number("indicator", "c", |all, _| Ok(i64::from(all[0].truth()?.decided()?).into()))
        .row("1 if a proposition is true, and 0 if it is false.", "indicator(2 < 3)", "1")
        .symbol(&[r"\mathbf{1}_{#1}"], "indicator").gp_exact("(c) -> c");
    COMPOSITIONS = list("compositions", "n | n, k", data::compositions)
        .row("Every list of positive integers that add up to n, or every such list of length k, in dictionary order.",
             "compositions(3)", "[[1, 1, 1], [1, 2], [2, 1], [3]]")
        .gp_exact("compositions_of\n(n, k) -> [c | c <- compositions_of(n), #c == k]");
    COMBINATIONS = list("combinations", "list, k", data::combinations)
        .row("Every sublist of length k, in dictionary order.", "combinations(1..3, 2)", "[[1, 2], [1, 3], [2, 3]]")
        .gp_exact("(v, k) -> my(all = List()); forsubset([#v, k], s, listput(~all, vecextract(v, s))); Vec(all)");
    PERIODIC = entry("periodic", "list | list, k", Sort::Function, Action::Plain(functions::periodic))
        .row("The sequence that repeats a list, whose first element is at index 0. With k it has k indices, and the \
              list has k levels.",
             "[periodic([5, 6, 7])[n] for n in -1..3]", "[7, 5, 6, 7, 5]")
        .gp_exact("(v, k = 1) -> (at[..]) -> fold((list, i) -> list[i % #list + 1], concat([v], at))");
    SEQUENCES = domain("sequences", "D | D, k")
        .row("The sequences with an entry from the domain D at every integer, or with k indices. Only as a domain.",
             "periodic([1, 2]) in sequences(Positive)", "true")
        .symbol(&[r"\mathrm{Seq}"], "set of sequences");
    SMOOTH_FUNCTIONS = domain("smooth_functions", "A, …, V")
        .row("The smooth functions with arguments in the domains A and values in V, and the even and the odd ones \
              among them. Only as domains. Only a polynomial is seen to be a member.",
             "[(t -> t^2) in smooth_functions(Real, Real), (t -> t^2) in even_functions(Real, Real), \
              (t -> t^2) in odd_functions(Real, Real)]",
             "[true, true, false]")
        .symbol(&[r"\mathrm{C}^{\infty}"], "set of smooth functions");
    EVEN_FUNCTIONS = domain("even_functions", "A, …, V")
        .symbol(&[r"\mathrm{C}^{\infty}_{\mathrm{even}}"], "set of even smooth functions");
    ODD_FUNCTIONS = domain("odd_functions", "A, …, V")
        .symbol(&[r"\mathrm{C}^{\infty}_{\mathrm{odd}}"], "set of odd smooth functions");
    POLYNOMIALS = domain("polynomials", "n")
        .row("The real polynomials in one variable of degree at most n, as functions. Only as a domain.",
             "(t -> 1 + t^3) in polynomials(2)", "false")
        .symbol(&[r"\mathcal{P}_{#1}"], "set of polynomials of at most this degree");
}
