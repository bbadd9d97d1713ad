//! The Bessel and Airy functions.

use crate::builtins::entry::*;
use algebra::special::code;

pub(super) static FAMILY: Family = Family { title: "Bessel functions", introduction: "", entries: ENTRIES };

entries! {
    BESSEL_J = numeric("bessel_j", "nu, z", code!(bessel_j(nu, z)))
        .row("The Bessel functions of the first and second kind, of any order nu.",
             "[bessel_j(0, 0), bessel_j(1, 2) ~ 0.576725, bessel_y(0, 1) ~ 0.088257]", "[1, true, true]")
        .symbol(&[r"\mathrm{J}_{#1}"], "Bessel function, 1st kind").spellings(&["J_{#1}(#2)"]).gp("besselj")
        .confusable(&[Id::BESSEL_Y, Id::BESSEL_I, Id::BESSEL_K])
        .domain(&[Argument::Any, Argument::NonZero])
        .growth("(nu, z) -> cos(z) (1 + abs(nu)/(1 + abs(z)))^(if is_integer(nu) then -abs(nu) else -nu)");
    BESSEL_Y = numeric("bessel_y", "nu, z", code!(bessel_y(nu, z)))
        .symbol(&[r"\mathrm{Y}_{#1}"], "Bessel function, 2nd kind").spellings(&["Y_{#1}(#2)", "N_{#1}(#2)"])
        .gp("bessely")
        .domain(&[Argument::Any, Argument::NonZero]).growth("(nu, z) -> cos(z) (1 + abs(nu)/abs(z))^abs(nu)");
    BESSEL_I = numeric("bessel_i", "nu, z", code!(bessel_i(nu, z)))
        .row("The modified Bessel functions, of any order nu.",
             "bessel_i(0, 1) ~ 1.26607 and bessel_k(0, 1) ~ 0.421024", "true")
        .symbol(&[r"\mathrm{I}_{#1}"], "modified Bessel function, 1st kind").spellings(&["I_{#1}(#2)"]).gp("besseli")
        .domain(&[Argument::Any, Argument::NonZero])
        .growth("(nu, z) -> cosh(z) (1 + abs(nu)/(1 + abs(z)))^(if is_integer(nu) then -abs(nu) else -nu)");
    BESSEL_K = numeric("bessel_k", "nu, z", code!(bessel_k(nu, z)))
        .symbol(&[r"\mathrm{K}_{#1}"], "modified Bessel function, 2nd kind").spellings(&["K_{#1}(#2)"]).gp("besselk")
        .symmetry(Symmetry::Even)
        .domain(&[Argument::Any, Argument::NonZero]).growth("(nu, z) -> exp(-z) (1 + abs(nu)/abs(z))^abs(nu)");
    AIRY_AI = numeric("airy_ai", "z", code!(airy_ai(z)))
        .row("The Airy functions. For a derivative, write diff(airy_ai, 1, z).",
             "airy_ai(1) ~ 0.135292 and airy_bi(1) ~ 1.20742", "true")
        .symbol(&[r"\mathrm{Ai}"], "Airy function").spellings(&[r"\operatorname{Ai}(#1)"]).gp("(z) -> airy(z)[1]")
        .confusable(&[Id::AIRY_BI])
        .domain(&[Argument::Any]).growth("z -> exp(-(2/3) z^(3/2))");
    AIRY_BI = numeric("airy_bi", "z", code!(airy_bi(z)))
        .symbol(&[r"\mathrm{Bi}"], "Airy function, 2nd kind").spellings(&[r"\operatorname{Bi}(#1)"])
        .gp("(z) -> airy(z)[2]")
        .domain(&[Argument::Any]).growth("z -> cosh(z^(3/2))");
}
