//! Elliptic integrals and modular functions.

use crate::builtins::entry::*;
use algebra::special::code;

pub(super) static FAMILY: Family =
    Family { title: "Elliptic integrals and theta functions", introduction: "", entries: ENTRIES };

entries! {
    AGM = numeric("agm", "a, b", code!(agm(a, b)))
        .row("The arithmetic-geometric mean. Each root is the one nearer to the arithmetic mean.",
             "agm(1, 2) ~ 1.45679", "true")
        .symbol(&[r"\mathrm{agm}"], "arithmetic-geometric mean")
        .spellings(&[r"\operatorname{agm}(#1,#2)", r"\operatorname{AGM}(#1,#2)"]).gp("mean_of_gauss")
        .symmetry(Symmetry::Commutative)
        .growth("(a, b) -> abs(a) + abs(b)");
    ELLIPTIC_K = numeric("elliptic_k", "m", code!(elliptic_k(m)))
        .row("The integral of 1/sqrt(1 - m sin(t)^2) from 0 to pi/2, and from 0 to phi. The parameter m is the square \
              of the modulus k.",
             "elliptic_k(1/2) ~ 1.85407 and elliptic_f(1, 1/2) ~ 1.08322", "true")
        .symbol(&[r"\mathrm{K}"], "complete elliptic integral, 1st kind, of the squared modulus").spellings(&["K(#1)"])
        .gp("(m) -> Pi/2/agm(1, sqrt(1 - m))").confusable(&[Id::ELLIPTIC_E, Id::ELLIPTIC_F])
        .growth("m -> 1");
    ELLIPTIC_F = numeric("elliptic_f", "phi, m", code!(elliptic_f(phi, m)))
        .symbol(&[r"\mathrm{F}"], "elliptic integral, 1st kind, of the squared modulus")
        .spellings(&["F(#1,#2)", "F(#1|#2)"]).gp("(phi, m) -> elliptic_integral(phi, m, -1/2)");
    ELLIPTIC_E = numeric("elliptic_e", "m | phi, m", code!(elliptic_e(m), incomplete_elliptic_e(phi, m)))
        .row("The integral of sqrt(1 - m sin(t)^2) from 0 to pi/2, and from 0 to phi.",
             "elliptic_e(1/2) ~ 1.35064 and elliptic_e(1, 1/2) ~ 0.92733", "true")
        .symbol(&[r"\mathrm{E}"], "elliptic integral, 2nd kind, of the squared modulus")
        .spellings(&["E(#1)", "E(#1,#2)", "E(#1|#2)"])
        .gp("(x, m = []) -> if(m === [], complete_elliptic_e(x), elliptic_integral(x, m, 1/2))")
        .growth("m -> m");
    DEDEKIND_ETA = numeric("dedekind_eta", "tau", code!(dedekind_eta(tau)))
        .row("exp(pi I tau/12) times the product of 1 - exp(2 pi I n tau) over n >= 1, for im(tau) > 0.",
             "dedekind_eta(I) ~ 0.768225", "true")
        .symbol(&[r"\eta"], "Dedekind's eta function").spellings(&[r"\eta(#1)"]).gp("(tau) -> eta(tau, 1)");
    JACOBI_THETA = numeric("jacobi_theta", "j, z, tau", code!(jacobi_theta(j, z, tau)))
        .row("The theta function number j, from 1 to 4, for im(tau) > 0. The third is the sum of \
              exp(pi I (n^2 tau + 2 n z)) over all integers n, so z has the period 1, and q^(1/4) means \
              exp(pi I tau/4).",
             "jacobi_theta(3, 0, I) ~ 1.08643", "true")
        .symbol(&[r"\theta_{#1}"], "Jacobi's theta function")
        .spellings(&[r"\theta_{#1}(#2,#3)", r"\theta_{#1}(#2|#3)", r"\vartheta_{#1}(#2,#3)"])
        .gp("(j, z, tau) -> my(a = (j < 3)/2, w = z + (j == 1 || j == 4)/2, c = round(-imag(z)/imag(tau)), \
             r = 2 + ceil(sqrt(getlocalbitprec()/imag(tau)/4))); \
             if(j == 1, -1, 1)*sum(n = c - r, c + r, exp(Pi*I*(n + a)*((n + a)*tau + 2*w)))");
}
