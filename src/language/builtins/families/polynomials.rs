//! The named families of polynomials.

use crate::builtins::chebyshev::{Kind, chebyshev};
use crate::builtins::entry::*;
use crate::builtins::{orthogonal, polynomials};

pub(super) static FAMILY: Family = Family {
    title: "Polynomials",
    introduction: "A Chebyshev polynomial's order may be any integer, or half of one. At a half-integer order the\n\
        value is that of the trigonometric formula with t the principal `acos(x)`, continued to x = 1.",
    entries: ENTRIES,
};

entries! {
    CHEBYSHEV_T = numeric("chebyshev_t", "n, x", |both, work| chebyshev(Kind::T, both, work))
        .row("The first kind: cos(n t) where x = cos(t). For any x, and n an integer or half of one.",
             "chebyshev_t(3, 2)", "26")
        .symbol(&[r"\mathrm{T}_{#1}"], "Chebyshev polynomial, 1st kind").spellings(&["T_{#1}(#2)"])
        .symmetry(Symmetry::Even).confusable(&[Id::CHEBYSHEV_U, Id::CHEBYSHEV_V, Id::CHEBYSHEV_W])
        .gp("(n, x) -> if(denominator(n) == 1, polchebyshev(n, 1, x), cos(n*acos(x)))")
        .growth("(n, x) -> (2 + abs(x))^abs(n)");
    CHEBYSHEV_U = numeric("chebyshev_u", "n, x", |both, work| chebyshev(Kind::U, both, work))
        .row("The second kind: sin((n + 1) t)/sin(t) where x = cos(t). For any x, and n an integer or half of one.",
             "chebyshev_u(3, 2)", "56")
        .symbol(&[r"\mathrm{U}_{#1}"], "Chebyshev polynomial, 2nd kind").spellings(&["U_{#1}(#2)"])
        .gp("(n, x) -> if(denominator(n) == 1, polchebyshev(n, 2, x), \
             if(x == 1, n + 1, sin((n + 1)*acos(x))/sin(acos(x))))")
        .growth("(n, x) -> (2 + abs(x))^abs(n)");
    CHEBYSHEV_V = numeric("chebyshev_v", "n, x", |both, work| chebyshev(Kind::V, both, work))
        .row("The third kind: cos((n + 1/2) t)/cos(t/2) where x = cos(t), so 2x - 1 at order 1. For any x, and n an \
              integer or half of one.",
             "chebyshev_v(1, 5)", "9")
        .symbol(&[r"\mathrm{V}_{#1}"], "Chebyshev polynomial, 3rd kind").spellings(&["V_{#1}(#2)"])
        .gp("(n, x) -> if(denominator(n) == 1, polchebyshev(n, 2, x) - polchebyshev(n - 1, 2, x), \
             cos((n + 1/2)*acos(x))/cos(acos(x)/2))")
        .growth("(n, x) -> (2 + abs(x))^abs(n)");
    CHEBYSHEV_W = numeric("chebyshev_w", "n, x", |both, work| chebyshev(Kind::W, both, work))
        .row("The fourth kind: sin((n + 1/2) t)/sin(t/2) where x = cos(t), so 2x + 1 at order 1. For any x, and n an \
              integer or half of one.",
             "chebyshev_w(1, 5)", "11")
        .symbol(&[r"\mathrm{W}_{#1}"], "Chebyshev polynomial, 4th kind").spellings(&["W_{#1}(#2)"])
        .gp("(n, x) -> if(denominator(n) == 1, polchebyshev(n, 2, x) + polchebyshev(n - 1, 2, x), \
             if(x == 1, 2*n + 1, sin((n + 1/2)*acos(x))/sin(acos(x)/2)))")
        .growth("(n, x) -> (2 + abs(x))^abs(n)");
    LEGENDRE_P = number("legendre_p", "n, x", polynomials::legendre)
        .row("The Legendre polynomial at any x, for an integer n. Orders n and -n - 1 give the same polynomial.",
             "legendre_p(2, 1/2)", "-1/8")
        .symbol(&[r"\mathrm{P}_{#1}"], "Legendre polynomial").spellings(&["P_{#1}(#2)"])
        .gp_exact("(n, x) -> pollegendre(n, x)")
        .domain(&[Argument::Integer]).growth("(n, x) -> (2 + abs(x))^abs(n)");
    HERMITE_H = number("hermite_h", "n, x", orthogonal::hermite)
        .row("The physicists' Hermite polynomial, which leads with (2x)^n, at any x, for an integer n >= 0.",
             "hermite_h(3, 2)", "40")
        .symbol(&[r"\mathrm{H}_{#1}"], "Hermite polynomial").spellings(&["H_{#1}(#2)"])
        .gp_exact("(n, x) -> polhermite(n, x)")
        .domain(&[Argument::Natural]).growth("(n, x) -> (1 + sqrt(n) + abs(x))^n");
    LAGUERRE_L = number("laguerre_l", "n, x | n, a, x", orthogonal::laguerre)
        .row("The Laguerre polynomial, and the generalised one, for any a and x and an integer n >= 0.",
             "[laguerre_l(2, 1), laguerre_l(2, 3, 1)]", "[-1/2, 11/2]")
        .symbol(&[r"\mathrm{L}_{#1}", r"\mathrm{L}_{#1}^{(#2)}"], "Laguerre polynomial")
        .spellings(&["L_{#1}(#2)", "L_{#1}^{(#2)}(#3)"])
        .gp_exact("(n, v[..]) -> sum(k = 0, n, binomial(n + if(#v > 1, v[1], 0), n - k) * (-v[#v])^k/k!)")
        .domain(&[Argument::Natural])
        .growth("(n, x) -> (2 + abs(x)/(1 + n))^n\n(n, a, x) -> (2 + (abs(a) + abs(x))/(1 + n))^n");
    GEGENBAUER_C = number("gegenbauer_c", "n, a, x", orthogonal::gegenbauer)
        .row("The Gegenbauer polynomial: the coefficient of t^n in (1 - 2 x t + t^2)^-a, for any a and x and an \
              integer n >= 0.",
             "gegenbauer_c(2, 3, 1)", "21")
        .symbol(&[r"\mathrm{C}_{#1}^{(#2)}"], "Gegenbauer polynomial").spellings(&["C_{#1}^{(#2)}(#3)"])
        .gp_exact(r"(n, a, x) -> sum(k = 0, n\2, binomial(-a, n - k) * binomial(n - k, k) * (-2*x)^(n - 2*k))")
        .domain(&[Argument::Natural]).growth("(n, a, x) -> ((2 + abs(x)) (1 + abs(a)/(1 + n)))^n");
    JACOBI_P = number("jacobi_p", "n, a, b, x", orthogonal::jacobi)
        .row("The Jacobi polynomial, which is binomial(n + a, n) at x = 1, for any a, b and x and an integer n >= 0.",
             "jacobi_p(2, 1, 3, 1/2)", "-1/2")
        .symbol(&[r"\mathrm{P}_{#1}^{(#2,#3)}"], "Jacobi polynomial").spellings(&["P_{#1}^{(#2,#3)}(#4)"])
        .gp_exact("(n, a, b, x) -> \
             sum(k = 0, n, binomial(n + a, n - k) * binomial(n + b, k) * (x - 1)^k * (x + 1)^(n - k))/2^n")
        .domain(&[Argument::Natural]).growth("(n, a, b, x) -> ((2 + abs(x)) (1 + (abs(a) + abs(b))/(1 + n)))^n");
    CYCLOTOMIC = number("cyclotomic", "n, x", polynomials::cyclotomic)
        .row("The n-th cyclotomic polynomial at any x, for an integer n >= 1.", "cyclotomic(12, 2)", "13")
        .symbol(&[r"\Phi_{#1}"], "cyclotomic polynomial").spellings(&[r"\Phi_{#1}(#2)"])
        .gp_exact("(n, x) -> subst(polcyclo(n), 'x, x)")
        .domain(&[Argument::Positive]);
}
