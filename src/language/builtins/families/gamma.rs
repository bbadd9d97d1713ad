//! The gamma and zeta functions, and their relatives.

use crate::builtins::entry::*;
use algebra::special::code;

pub(super) static FAMILY: Family = Family {
    title: "Gamma and zeta functions",
    introduction: "The special functions, in this section and the four after it, take complex numbers and series.\n\
        Each is the principal branch of its analytic continuation, and is undefined at a pole.\n\
        [Special functions](special.md) gives their values on cuts, and their limits.",
    entries: ENTRIES,
};

entries! {
    GAMMA = numeric("gamma", "z", code!(gamma(z)))
        .row("The gamma function, which is (z - 1)! at a whole z >= 1.",
             "[gamma(5), gamma(1/2) ~ 1.77245]", "[24, true]")
        .symbol(&[r"\Gamma"], "gamma function").spellings(&[r"\Gamma(#1)"]).gp("gamma")
        .confusable(&[Id::FACTORIAL]).gammas(&[gamma_above(0, &[1])])
        .domain(&[Argument::NoPole]).functional_equation("z -> gamma(z + 1)/z").growth("z -> (1 + abs(z))^z");
    GAMMA_RECIPROCAL = numeric("gamma_reciprocal", "z", code!(gamma_reciprocal(z)))
        .row("1/gamma(z), which is 0 at the poles.", "[gamma_reciprocal(4), gamma_reciprocal(-2)]", "[1/6, 0]")
        .plain(&[r"\frac{1}{\Gamma(#1)}"]).gp("(z) -> if(z == round(real(z)) && real(z) <= 0, 0, 1/gamma(z))")
        .domain(&[Argument::Any]).growth("z -> (1 + abs(z))^-z");
    LOG_GAMMA = numeric("log_gamma", "z", code!(log_gamma(z)))
        .row("The logarithm of gamma that is continuous off the negative axis. It may differ from log(gamma(z)) by a \
              multiple of 2 pi I.",
             "log_gamma(10) ~ 12.8018", "true")
        .symbol(&[r"\log\Gamma"], "logarithm of the gamma function").spellings(&[r"\log\Gamma(#1)", r"\ln\Gamma(#1)"])
        .gp("log_gamma_of")
        .domain(&[Argument::NoPole]).functional_equation("z -> log_gamma(z + 1) - log(z)").growth("z -> z");
    DIGAMMA = numeric("digamma", "z", code!(digamma(z)))
        .row("The derivative of log_gamma.", "digamma(1) ~ -0.577216", "true")
        .symbol(&[r"\psi"], "digamma function").spellings(&[r"\psi(#1)"]).gp("psi")
        .domain(&[Argument::NoPole]).functional_equation("z -> digamma(z + 1) - 1/z").growth("z -> 1");
    POLYGAMMA = numeric("polygamma", "m, z", code!(polygamma(m, z)))
        .row("The m-th derivative of digamma. For another m than 0, 1, 2, … it is Espinosa and Moll's generalisation.",
             "polygamma(1, 1) = pi^2/6", "true")
        .symbol(&[r"\psi^{(#1)}"], "polygamma function").spellings(&[r"\psi^{(#1)}(#2)"])
        .gp("(m, z) -> if(m == 0, psi(z), (-1)^(m + 1)*m!*zetahurwitz(m + 1, z))")
        .domain(&[Argument::Natural, Argument::NoPole]).growth("(m, z) -> 1 + (1 + abs(m)/(1 + abs(z)))^m");
    BETA = numeric("beta", "a, b", code!(beta(a, b)))
        .row("gamma(a) gamma(b)/gamma(a + b). Where one argument is a whole number above 0, it is a rational function \
              of the other.",
             "[beta(2, 3), beta(1/2, 2), beta(-3, 1)]", "[1/12, 4/3, -1/3]")
        .symbol(&[r"\mathrm{B}"], "beta function").spellings(&["B(#1,#2)"])
        .gp("(a, b) -> gamma(a)*gamma(b)/gamma(a + b)").symmetry(Symmetry::Commutative)
        .gammas(&[gamma_above(0, &[1, 0]), gamma_above(0, &[0, 1]), gamma_below(0, &[1, 1])])
        .domain(&[Argument::NoPole, Argument::NoPole]);
    GAMMA_UPPER = numeric("gamma_upper", "a, z", code!(gamma_upper(a, z)))
        .row("The incomplete gamma functions: the integral of t^(a - 1) exp(-t) from z to infinity, and from 0 to z.",
             "gamma_upper(1/2, 1) ~ 0.278806 and gamma_lower(1/2, 1) ~ 1.49365", "true")
        .symbol(&[r"\Gamma"], "upper incomplete gamma function").spellings(&[r"\Gamma(#1,#2)"]).gp("incgam")
        .confusable(&[Id::GAMMA_LOWER])
        .domain(&[Argument::Any, Argument::NonZero])
        .growth("(a, z) -> ((1 + abs(a) + abs(z))^a + abs(z)^a) exp(-z)");
    GAMMA_LOWER = numeric("gamma_lower", "a, z", code!(gamma_lower(a, z)))
        .symbol(&[r"\gamma"], "lower incomplete gamma function").spellings(&[r"\gamma(#1,#2)"]).gp("incgamc")
        .domain(&[Argument::NoPole, Argument::NonZero]).growth("(a, z) -> (1 + abs(z))^a (1 + abs(exp(-z)))");
    BETA_INCOMPLETE = numeric("beta_incomplete", "x, a, b", code!(beta_incomplete(x, a, b)))
        .row("The integral of t^(a - 1) (1 - t)^(b - 1) from 0 to x.", "beta_incomplete(1/2, 2, 3)", "11/192")
        .symbol(&[r"\mathrm{B}_{#1}"], "incomplete beta function").spellings(&["B_{#1}(#2,#3)", "B(#1;#2,#3)"])
        .gp("(x, a, b) -> x^a/a*hypergeom([a, 1 - b], [a + 1], x)");
    ZETA = numeric("zeta", "s | s, a", code!(zeta(s), hurwitz_zeta(s, a)))
        .row("Riemann's zeta function, and Hurwitz's: the sum of (k + a)^-s over k >= 0.",
             "[zeta(-3), zeta(2) = pi^2/6, zeta(3, 1/2) ~ 8.4144]", "[1/120, true, true]")
        .symbol(&[r"\zeta"], "zeta function").spellings(&[r"\zeta(#1)", r"\zeta(#1,#2)"])
        .gp("(s, a = 1) -> if(a == 1, zeta(s), zetahurwitz(s, a))")
        .growth("s -> 1 + (1 + abs(s))^-s\n(s, a) -> abs(a)^-s + (1 + abs(s))^-s");
    POLYLOG = numeric("polylog", "s, z", code!(polylog(s, z)))
        .row("The polylogarithm: the sum of z^k/k^s over k >= 1.",
             "[polylog(-1, 1/2), polylog(2, 1/2) ~ 0.582241]", "[2, true]")
        .symbol(&[r"\mathrm{Li}_{#1}"], "polylogarithm").spellings(&[r"\operatorname{Li}_{#1}(#2)"])
        .gp("(s, z) -> if(type(s) == \"t_INT\", polylog(s, z), z*lerchphi(z, s, 1))")
        .growth("(s, z) -> 1 + (1 + abs(s))^-s");
}
