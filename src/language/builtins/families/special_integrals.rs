//! The error functions, the exponential integrals, and Lambert's function.

use crate::builtins::entry::*;
use algebra::special::code;

pub(super) static FAMILY: Family =
    Family { title: "Error functions, exponential integrals and Lambert's W", introduction: "", entries: ENTRIES };

entries! {
    ERF = numeric("erf", "z", code!(erf(z)))
        .row("The error function, 1 - erf(z), and -I erf(I z).",
             "erf(1) ~ 0.842701 and erfc(1) ~ 0.157299 and erfi(1) ~ 1.65043", "true")
        .plain(&[r"\mathrm{erf}"]).spellings(&[r"\operatorname{erf}(#1)"]).gp("(z) -> 1 - erfc(z)")
        .symmetry(Symmetry::Odd).confusable(&[Id::ERFC, Id::ERFI])
        .domain(&[Argument::Any]).growth("z -> 1 + abs(exp(-z^2))");
    ERFC = numeric("erfc", "z", code!(erfc(z)))
        .plain(&[r"\mathrm{erfc}"]).spellings(&[r"\operatorname{erfc}(#1)"]).gp("erfc")
        .domain(&[Argument::Any]).growth("z -> if re(z) > 0 then exp(-z^2) else 1 + abs(exp(-z^2))");
    ERFI = numeric("erfi", "z", code!(erfi(z)))
        .plain(&[r"\mathrm{erfi}"]).spellings(&[r"\operatorname{erfi}(#1)"])
        .gp("(z) -> 2*z/sqrt(Pi)*hypergeom([1/2], [3/2], z^2)").symmetry(Symmetry::Odd)
        .domain(&[Argument::Any]).growth("z -> 1 + abs(exp(z^2))");
    FRESNEL_S = numeric("fresnel_s", "z", code!(fresnel_s(z)))
        .row("Fresnel's integrals: those of sin(pi t^2/2) and cos(pi t^2/2) from 0 to z.",
             "fresnel_s(1) ~ 0.438259 and fresnel_c(1) ~ 0.779893", "true")
        .symbol(&[r"\mathrm{S}"], "Fresnel sine integral").spellings(&["S(#1)"])
        .gp("(z) -> Pi*z^3/6*hypergeom([3/4], [3/2, 7/4], -Pi^2*z^4/16)").symmetry(Symmetry::Odd)
        .confusable(&[Id::FRESNEL_C])
        .domain(&[Argument::Any]).growth("z -> cos(z^2)");
    FRESNEL_C = numeric("fresnel_c", "z", code!(fresnel_c(z)))
        .symbol(&[r"\mathrm{C}"], "Fresnel cosine integral").spellings(&["C(#1)"])
        .gp("(z) -> z*hypergeom([1/4], [1/2, 5/4], -Pi^2*z^4/16)").symmetry(Symmetry::Odd)
        .domain(&[Argument::Any]).growth("z -> cos(z^2)");
    EXP_INTEGRAL_EI = numeric("exp_integral_ei", "z", code!(exp_integral_ei(z)))
        .row("The exponential integral Ei, which is real at every real z other than 0.",
             "exp_integral_ei(1) ~ 1.89512", "true")
        .symbol(&[r"\mathrm{Ei}"], "exponential integral").spellings(&[r"\operatorname{Ei}(#1)"])
        .gp("(z) -> if(imag(z), sign(imag(z))*Pi*I - eint1(-z), -real(eint1(-real(z))))")
        .domain(&[Argument::NonZero]).growth("z -> 1 + abs(exp(z))");
    EXP_INTEGRAL_E = numeric("exp_integral_e", "n, z", code!(exp_integral_e(n, z)))
        .row("The integral of exp(-z t)/t^n from 1 to infinity, for any n.", "exp_integral_e(1, 1) ~ 0.219384", "true")
        .symbol(&[r"\mathrm{E}_{#1}"], "generalised exponential integral").spellings(&["E_{#1}(#2)"])
        .gp("(n, z) -> if(z == 0, 1/(n - 1), z^(n - 1)*incgam(1 - n, z))")
        .domain(&[Argument::Any, Argument::NonZero]).growth("(n, z) -> exp(-z) (1 + (1 + abs(n))^-n)");
    LOG_INTEGRAL = numeric("log_integral", "z", code!(log_integral(z)))
        .row("The logarithmic integral from 0: exp_integral_ei(log(z)).", "log_integral(2) ~ 1.04516", "true")
        .symbol(&[r"\mathrm{li}"], "logarithmic integral").spellings(&[r"\operatorname{li}(#1)"])
        .gp("(z) -> if(z == 0, 0, my(w = log(z)); \
             if(imag(w), sign(imag(w))*Pi*I - eint1(-w), -real(eint1(-real(w)))))")
        .growth("z -> z");
    SIN_INTEGRAL = numeric("sin_integral", "z", code!(sin_integral(z)))
        .row("The integral of sin(t)/t from 0 to z, and minus that of cos(t)/t from z to infinity.",
             "sin_integral(1) ~ 0.946083 and cos_integral(1) ~ 0.337404", "true")
        .symbol(&[r"\mathrm{Si}"], "sine integral").spellings(&[r"\operatorname{Si}(#1)"])
        .gp("(z) -> z*hypergeom([1/2], [3/2, 3/2], -z^2/4)").symmetry(Symmetry::Odd).confusable(&[Id::COS_INTEGRAL])
        .domain(&[Argument::Any]).growth("z -> cos(z)");
    COS_INTEGRAL = numeric("cos_integral", "z", code!(cos_integral(z)))
        .symbol(&[r"\mathrm{Ci}"], "cosine integral").spellings(&[r"\operatorname{Ci}(#1)"])
        .gp("(z) -> Euler + log(z) - z^2/4*hypergeom([1, 1], [2, 2, 3/2], -z^2/4)")
        .domain(&[Argument::NonZero]).growth("z -> cos(z)");
    LAMBERT_W = numeric("lambert_w", "z | z, branch", code!(principal_lambert_w(z), lambert_w(z, branch)))
        .row("The w with w exp(w) = z, on the principal branch or on that of a whole number.",
             "lambert_w(1) ~ 0.567143 and lambert_w(-1/5, -1) ~ -2.54264", "true")
        .symbol(&[r"\mathrm{W}", r"\mathrm{W}_{#2}"], "Lambert's W function").spellings(&["W(#1)", "W_{#2}(#1)"])
        .gp("lambertw")
        .growth("z -> 1\n(z, branch) -> branch");
}
