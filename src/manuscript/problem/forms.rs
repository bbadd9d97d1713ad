//! What the form of a formula shows about its variables, and about the cost of checking it.

use crate::ledger::{is_among, names_in};
use crate::tree::{Binder, Expr, Op, Relation, call, integer, simplified};

const OF_INTEGERS: &str = "gcd lcm divides totient moebius divisors fibonacci lucas catalan bell stirling1 stirling2 \
    eulerian kronecker is_odd is_even is_squarefree valuation partition_count prime choose";
const OF_AN_ORDER: &str = "bernoulli euler harmonic chebyshev_t chebyshev_u chebyshev_v chebyshev_w legendre_p \
    hermite_h laguerre_l gegenbauer_c jacobi_p cyclotomic polygamma q_binomial";
const OF_A_COUNT: &str = "binomial rising falling diff coeff root q_binomial divisor_sigma";
const ELEMENTARY: &str = "exp log sqrt root abs sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan \
    acot asinh acosh atanh acoth floor ceil re im conj arg min max mod gcd divides";
const SPECIAL: [&str; 19] = [
    "big_o",
    "little_o",
    "tends_to",
    "gamma",
    "beta",
    "zeta",
    "polylog",
    "erf",
    "integral",
    "fresnel",
    "bessel",
    "airy",
    "hypergeometric",
    "elliptic",
    "agm",
    "dedekind",
    "theta",
    "lambert",
    "limit",
];

/// The free variables that stand where only an integer can.
pub(super) fn counters(expr: &Expr) -> Vec<&str> {
    let mut found = Vec::new();
    expr.visit(&mut |part, bound| {
        let all = &part.operands[..];
        let counted = match &part.op {
            Op::Postfix(_) | Op::Congruent(_) => all,
            Op::Defined(_, indices) => &all[..*indices],
            Op::Entry => &all[1..],
            Op::Bind(Binder::Over(kind), _) if *kind != "integral" => &all[1..2],
            Op::Power if all[0].integer() == Some(-1) => &all[1..],
            Op::Call("q_pochhammer") => &all[2..],
            Op::Call("q_binomial") => &all[..2],
            Op::Call(name) if is_among(OF_INTEGERS, name) => all,
            Op::Call(name) if is_among(OF_AN_ORDER, name) => &all[..1],
            Op::Call(name) if is_among(OF_A_COUNT, name) => &all[1..2],
            _ => &[],
        };
        found.extend(counted.iter().flat_map(unrounded).filter(|name| !bound.contains(name)));
    });
    found
}

/// The free variables that an author would as a rule mean to be integers: subscripts, and the tops of binomials.
pub(super) fn likely_counters<'a>(expr: &'a Expr, is_own: &impl Fn(&Expr) -> bool) -> Vec<&'a str> {
    let mut found = Vec::new();
    expr.visit(&mut |part, bound| {
        let counted = match &part.op {
            Op::Call("binomial") => &part.operands[..1],
            Op::Call("floor" | "ceil") if part.operands[0].op == Op::Divide => &part.operands[..],
            Op::Symbol(symbol) if is_own(part) => {
                &part.operands[..symbol.indices() + if symbol.name.len() > 3 { symbol.arguments } else { 0 }]
            }
            _ => &[],
        };
        let names = counted.iter().flat_map(Expr::free_names);
        found.extend(names.filter(|name| !bound.contains(name) && name.is_ascii() && !"xyzt".contains(name)));
    });
    found
}

fn unrounded(expr: &Expr) -> Vec<&str> {
    match &expr.op {
        Op::Call("floor" | "ceil") => Vec::new(),
        Op::Bind(..) => expr.free_names(),
        _ => expr.name().into_iter().chain(expr.operands.iter().flat_map(unrounded)).collect(),
    }
}

/// The variables whose real part, imaginary part, phase or conjugate is taken.
pub(super) fn complex_names(expr: &Expr) -> Vec<&str> {
    let mut found = Vec::new();
    expr.visit(&mut |part, _| {
        if matches!(part.op, Op::Call("re" | "im" | "arg" | "conj"))
            || matches!(&part.op, Op::Symbol(it) if it.name == "ph")
        {
            found.extend(part.operands[0].free_names());
        }
    });
    found
}

/// Whether a letter that often counts stands in an exponent.
pub(super) fn is_exponent(expr: &Expr, variable: &str) -> bool {
    "abcdpqrs".contains(variable) && expr.any(&|part| part.op == Op::Power && part.operands[1].mentions(variable))
}

pub(super) fn is_modulus(expr: &Expr, variable: &str) -> bool {
    expr.any(&|part| match part.op {
        Op::Congruent(_) => part.operands[2].mentions(variable),
        Op::Call("kronecker" | "valuation") => part.operands[1].mentions(variable),
        _ => false,
    })
}

/// The variables whose powers an infinite sum or product runs through.
pub(super) fn series_variables(expr: &Expr) -> Vec<&str> {
    let mut found = Vec::new();
    expr.visit(&mut |part, bound| match &part.op {
        Op::Bind(_, index) if part.is_infinite_series() => part.operands[0].visit(&mut |inner, inner_bound| {
            if inner.op == Op::Power && inner.operands[1].mentions(index) && inner.operands[0].op != Op::Add {
                found.extend(
                    inner.operands[0]
                        .free_names()
                        .into_iter()
                        .filter(|it| it != index && !bound.contains(it) && !inner_bound.contains(it)),
                );
            }
        }),
        Op::Call("q_pochhammer") if part.operands.len() == 2 => found.extend(part.operands[1].free_names()),
        _ => {}
    });
    found.sort_by_key(|variable| "qxztuy".find(variable).unwrap_or(usize::MAX));
    found.dedup();
    found
}

/// Whether a case takes milliseconds, so that few can be tried.
pub(super) fn is_costly(spec_text: &str) -> bool {
    let has_no_end = ["..)", ".. where", "in Integer)", "in Prime)"].iter().any(|end| spec_text.contains(end));
    has_no_end || names_in(spec_text).any(|name| SPECIAL.iter().any(|special| name.contains(special)))
}

/// Whether it has only arithmetic and elementary functions, as an equation to be solved would.
pub(super) fn is_plain(expr: &Expr) -> bool {
    !expr.any(&|part| match &part.op {
        Op::Call(name) => !is_among(ELEMENTARY, name),
        Op::Symbol(symbol) => !symbol.is_plain(),
        Op::Defined(..) => true,
        op => matches!(op, Op::Bind(..) | Op::Postfix(_) | Op::Remainder { .. }),
    })
}

/// Whether its truth may depend on the size of its variables, through a branch or through convergence.
pub(super) fn has_branches(expr: &Expr) -> bool {
    expr.any(&|part| match &part.op {
        Op::Call(name) => name.starts_with('a') && *name != "abs" || matches!(*name, "sqrt" | "log" | "hypergeometric"),
        Op::Power => {
            part.operands[1].op != Op::Negate
                && part.operands[1].integer().is_none()
                && part.operands[0].any(&|it| it.op == Op::Negate || matches!(it.op, Op::Call(_)))
                && part.operands[0].integer().is_none()
        }
        Op::Bind(Binder::Over("integral"), _) | Op::Symbol(_) => true,
        _ => part.is_infinite_series(),
    })
}

/// The conditions under which the parts of a formula have their usual sense, the innermost first.
pub(super) fn guards(expr: &Expr, is_within_triangle: bool) -> Vec<Expr> {
    let mut found = Vec::new();
    expr.visit(&mut |part, bound| {
        let (all, at_least) =
            (&part.operands[..], |large: &Expr, small: &Expr| large.clone().is(Relation::AtLeast, small.clone()));
        let nonzero = |factor: &Expr| {
            (if factor.op == Op::Power { &factor.operands[0] } else { factor })
                .clone()
                .is(Relation::Unequal, integer(0))
        };
        let wanted = match &part.op {
            Op::Divide => {
                all[1].parts(&Op::Multiply).iter().filter(|it| !matches!(it.op, Op::Postfix(_))).map(nonzero).collect()
            }
            Op::Call("kronecker") => {
                let both = Op::Multiply.of([integer(2), all[0].clone()]);
                vec![call("gcd", [both, all[1].clone()]).is(Relation::Equal, integer(1))]
            }
            Op::Postfix("!") => vec![at_least(&all[0], &integer(0))],
            Op::Call("binomial") if is_within_triangle => {
                vec![at_least(&all[1], &integer(0)), at_least(&all[0], &all[1])]
            }
            Op::Call("binomial") if !all[0].any(&|it| it.op == Op::Divide) && all[0].op != Op::Negate => {
                vec![at_least(&all[0], &integer(0))]
            }
            Op::Bind(Binder::Over("sum" | "prod"), _) if all[1].op == Op::Range && all[1].operands.len() == 2 => {
                let [from, to] = [&all[1].operands[0], &all[1].operands[1]];
                let is_evident = from.integer().is_some_and(|from| from <= 2) && !to.any(&|it| it.op == Op::Negate);
                let end = simplified(&to.clone().plus(integer(1)), 1);
                if is_evident { Vec::new() } else { vec![at_least(&end, from)] }
            }
            _ => Vec::new(),
        };
        let is_free = |guard: &Expr| {
            !bound.iter().any(|variable| guard.mentions(variable))
                && !guard.any(&|it| matches!(it.op, Op::Bind(..) | Op::Remainder { .. } | Op::List))
        };
        found.extend(wanted.into_iter().filter(is_free));
    });
    found.reverse();
    found
}

/// The conditions under which the roots, logarithms and inverse functions of a formula are real, the innermost first.
pub(super) fn real_guards(expr: &Expr) -> Vec<Expr> {
    let mut found = Vec::new();
    expr.visit(&mut |part, bound| {
        let is_fraction = |exponent: &Expr| exponent.parts(&Op::Negate)[0].op == Op::Divide;
        let guard = match (&part.op, &part.operands[..]) {
            (Op::Call("sqrt"), [size]) => size.clone().is(Relation::AtLeast, integer(0)),
            (Op::Call("log"), [size, ..]) => size.clone().is(Relation::Greater, integer(0)),
            (Op::Power, [size, exponent]) if is_fraction(exponent) => size.clone().is(Relation::Greater, integer(0)),
            (Op::Call("asin" | "acos" | "atanh"), [size]) => {
                call("abs", [size.clone()]).is(Relation::AtMost, integer(1))
            }
            (Op::Call("acosh"), [size]) => size.clone().is(Relation::AtLeast, integer(1)),
            _ => return,
        };
        if !bound.iter().any(|variable| guard.mentions(variable))
            && !guard.any(&|it| matches!(it.op, Op::Bind(..) | Op::List))
        {
            found.push(guard);
        }
    });
    found.reverse();
    found
}
