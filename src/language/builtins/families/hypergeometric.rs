//! The hypergeometric functions.

use crate::builtins::Value;
use crate::builtins::entry::*;
use algebra::special::{self, code};
use algebra::{Answer, Number, Work};

pub(super) static FAMILY: Family = Family { title: "Hypergeometric functions", introduction: "", entries: ENTRIES };

/// The numbers of two lists and of the arguments after them, with the lengths of the lists.
fn flattened(arguments: &[Value]) -> Answer<(Vec<Number>, usize, usize)> {
    let (upper, lower) = (arguments[0].numbers()?, arguments[1].numbers()?);
    let (p, q) = (upper.len(), lower.len());
    let rest = arguments[2..].iter().map(|argument| argument.number().cloned()).collect::<Answer<_>>()?;
    Ok(([upper, lower, rest].concat(), p, q))
}

fn hypergeometric(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let (numbers, p, q) = flattened(arguments)?;
    special::evaluate(&numbers, work, &|x| special::hypergeometric(&x[..p], &x[p..p + q], x[p + q])).map(Value::from)
}

fn q_hypergeometric(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let (numbers, r, s) = flattened(arguments)?;
    special::evaluate(&numbers, work, &|x| special::q_hypergeometric(&x[..r], &x[r..r + s], x[r + s], x[r + s + 1]))
        .map(Value::from)
}

entries! {
    HYPERGEOMETRIC = number("hypergeometric", "[a, …], [b, …], z", hypergeometric)
        .row("The function pFq: the sum over k >= 0 of z^k/k!, times rising(a, k) for each a, over rising(b, k) for \
              each b. If an a is one of 0, -1, -2, … the sum ends there, and is exact for any z.",
             "[hypergeometric([-2, 1], [3], 1/2), hypergeometric([1, 1], [2], -1) = log(2)]", "[17/24, true]")
        .symbol(&[r"\mathrm{F}"], "hypergeometric function").gp("hypergeom");
    HYPERGEOMETRIC_U = numeric("hypergeometric_u", "a, b, z", code!(hypergeometric_u(a, b, z)))
        .row("Tricomi's confluent hypergeometric function.", "hypergeometric_u(1, 1, 1) ~ 0.596347", "true")
        .symbol(&[r"\mathrm{U}"], "Tricomi's confluent hypergeometric function").spellings(&["U(#1,#2,#3)"])
        .gp("hyperu");
    Q_HYPERGEOMETRIC = number("q_hypergeometric", "[a, …], [b, …], q, z", q_hypergeometric)
        .row("The basic hypergeometric series with r upper and s lower parameters, whose terms have the factor \
              ((-1)^k q^binomial(k, 2))^(1 + s - r). It needs abs(q) < 1 or a `Formal order` base, unless it ends.",
             "q_hypergeometric([4, 3], [5], 1/2, 1/2)", "-1/6")
        .symbol(&[r"\phi"], "basic hypergeometric series")
        .gp("(a, b, q, z) -> my(s = 0, t = 1, k = 0); \
             until(t == 0 || (k > 20 && type(t) != \"t_RFRAC\" && type(t) != \"t_POL\" \
             && exponent(t) < -getlocalbitprec()), \
             s += t; my(u = vecprod([1 - x*q^k | x <- a])); \
             t = if(u == 0, 0, t*u*z*(-q^k)^(1 + #b - #a)/(1 - q^(k + 1))/vecprod([1 - x*q^k | x <- b])); k++); s");
}
