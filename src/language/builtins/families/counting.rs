//! Factorials, binomial coefficients and the classical sequences.

use crate::builtins::entry::*;
use crate::builtins::{Value, counting, polynomials, sequences};

pub(super) static FAMILY: Family = Family { title: "Counting", introduction: "", entries: ENTRIES };

entries! {
    BINOMIAL = number("binomial", "x, k", counting::binomial)
        .row("x (x - 1) … (x - k + 1) / k!, for any x and an integer k. It is 0 if k is negative.",
             "[binomial(10, 3), binomial(1/2, 2), binomial(-1, 3)]", "[120, -1/8, -1]")
        .plain(&[r"\binom{#1}{#2}"]).spellings(&[r"\binom{#1}{#2}"])
        .on_words(counting::tabled_binomial)
        .gammas(&[gamma_above(1, &[1, 0]), gamma_below(1, &[0, 1]), gamma_below(1, &[1, -1])])
        .gp_exact("(x, k) -> if(k < 0, 0, binomial(x, k))")
        .domain(&[Argument::Any, Argument::Integer]).growth("(x, k) -> (2 + abs(x)/(1 + abs(k)))^abs(k)");
    MULTINOMIAL = number("multinomial", "list", counting::multinomial)
        .row("The factorial of the sum of some integers, over the product of their factorials. It is 0 if one is \
              negative.",
             "multinomial([1, 4, 4, 2])", "34650")
        .gp_exact("(v) -> if(#v && vecmin(v) < 0, 0, vecsum(v)!/vecprod([k! | k <- v]))");
    FACTORIAL = number("factorial", "n", |n, work| counting::factorial(&n[0], work).map(Value::from))
        .row("The same as n!, for an integer n >= 0.", "factorial(10)", "3628800")
        .notation(Notation::Plain(&["#1!"], Binding::Factorial)).spellings(&["#1!"])
        .gammas(&[gamma_above(1, &[1])]).gp_exact("(n) -> n!")
        .domain(&[Argument::Natural]).growth("n -> (1 + n)^n");
    DOUBLE_FACTORIAL = number("double_factorial", "n", counting::double_factorial)
        .row("The same as n!!: n (n - 2) (n - 4) …, for an integer n >= -1. It is 1 at -1 and at 0.",
             "double_factorial(7)", "105")
        .notation(Notation::Plain(&["#1!!"], Binding::Factorial)).spellings(&["#1!!"])
        .gp_exact(r"(n) -> prod(k = 0, (n - 1)\2, n - 2*k)");
    RISING = number("rising", "x, n", counting::rising)
        .row("The Pochhammer symbol x (x + 1) … (x + n - 1), for any x and an integer n. For a negative n it is \
              1/rising(x + n, -n).",
             "rising(1/2, 3)", "15/8")
        .notation(Notation::Plain(&[r"#1^{\overline{#2}}"], Binding::Power))
        .spellings(&["(#1)_{#2}", r"#1^{\overline{#2}}"]).confusable(&[Id::FALLING])
        .gammas(&[gamma_above(0, &[1, 1]), gamma_below(0, &[1, 0])])
        .gp_exact("(x, n) -> prod(k = 0, n - 1, x + k) / prod(k = 1, -n, x - k)")
        .growth("(x, n) -> (1 + abs(x) + abs(n))^n");
    FALLING = number("falling", "x, n", counting::falling)
        .row("x (x - 1) … (x - n + 1), for any x and an integer n. For a negative n it is 1/falling(x - n, -n).",
             "falling(7, 3)", "210")
        .notation(Notation::Plain(&[r"#1^{\underline{#2}}"], Binding::Power)).spellings(&[r"#1^{\underline{#2}}"])
        .gammas(&[gamma_above(1, &[1, 0]), gamma_below(1, &[1, -1])])
        .gp_exact("(x, n) -> prod(k = 0, n - 1, x - k) / prod(k = 1, -n, x + k)")
        .growth("(x, n) -> (1 + abs(x) + abs(n))^n");
    CATALAN = number("catalan", "n", counting::catalan)
        .row("The Catalan number binomial(2n, n)/(n + 1), for an integer n >= 0.",
             "[catalan(n) for n in 0..5]", "[1, 1, 2, 5, 14, 42]")
        .symbol(&[r"\mathrm{C}_{#1}"], "Catalan number").spellings(&["C_{#1}"])
        .gammas(&[gamma_above(1, &[2]), gamma_below(1, &[1]), gamma_below(2, &[1])])
        .gp_exact("(n) -> binomial(2*n, n)/(n + 1)")
        .domain(&[Argument::Natural]).growth("n -> 4^n");
    FIBONACCI = number("fibonacci", "n", sequences::fibonacci)
        .row("The Fibonacci number at any integer index: 0 at 0, and 1 at 1.",
             "[fibonacci(10), fibonacci(-2)]", "[55, -1]")
        .symbol(&[r"\mathrm{F}_{#1}"], "Fibonacci number").spellings(&["F_{#1}"]).confusable(&[Id::LUCAS])
        .gp_exact("fibonacci")
        .domain(&[Argument::Integer]).growth("n -> 2^abs(n)");
    LUCAS = number("lucas", "n", sequences::lucas)
        .row("The Lucas number at any integer index: 2 at 0, and 1 at 1.", "[lucas(10), lucas(-1)]", "[123, -1]")
        .symbol(&[r"\mathrm{L}_{#1}"], "Lucas number").spellings(&["L_{#1}"])
        .gp_exact("(n) -> fibonacci(n - 1) + fibonacci(n + 1)")
        .domain(&[Argument::Integer]).growth("n -> 2^abs(n)");
    HARMONIC = number("harmonic", "n | x, r", sequences::harmonic)
        .row("1 + 1/2 + … + 1/n, for an integer n >= 0. With r it is 1 + 1/2^r + … + 1/x^r, continued to complex x and \
              r as zeta(r) - zeta(r, x + 1).",
             "[harmonic(4), harmonic(3, 2), harmonic(1/2, 1) ~ 0.613706]", "[25/12, 49/36, true]")
        .symbol(&[r"\mathrm{H}_{#1}", r"\mathrm{H}_{#1}^{(#2)}"], "harmonic number")
        .spellings(&["H_{#1}", "H_{#1}^{(#2)}"])
        .gp("(x, r = 1) -> if(type(x) == \"t_INT\" && x >= 0, sum(k = 1, x, k^-r), r == 1, psi(x + 1) + Euler, \
             zeta(r) - zetahurwitz(r, x + 1))")
        .domain(&[Argument::Natural]).growth("(x, r) -> 1 + (1 + abs(x))^-r");
    BERNOULLI = number("bernoulli", "n | n, x", sequences::bernoulli)
        .row("The Bernoulli number, and the Bernoulli polynomial at any x, for an integer n >= 0. bernoulli(1) is \
              -1/2.",
             "[bernoulli(12), bernoulli(2, 1/2)]", "[-691/2730, -1/12]")
        .symbol(&[r"\mathrm{B}_{#1}"], "Bernoulli number or polynomial").spellings(&["B_{#1}", "B_{#1}(#2)"])
        .gp_exact("(n, x = 0) -> if(x === 0, bernfrac(n), subst(bernpol(n), 'x, x))")
        .domain(&[Argument::Natural]).growth("(n, x) -> (1 + n + abs(x))^n");
    EULER = number("euler", "n | n, x", sequences::euler)
        .row("The Euler number, and the Euler polynomial at any x, for an integer n >= 0. euler(2) is -1.",
             "[euler(6), euler(2, 3)]", "[-61, 6]")
        .symbol(&[r"\mathrm{E}_{#1}"], "Euler number or polynomial").spellings(&["E_{#1}", "E_{#1}(#2)"])
        .confusable(&[Id::BERNOULLI])
        .gp_exact("(n, x[..]) -> if(#x, subst(eulerpol(n), 'x, x[1]), eulerfrac(n))")
        .domain(&[Argument::Natural]).growth("n -> (1 + n)^n\n(n, x) -> (1 + n + abs(x))^n");
    EULERIAN = number("eulerian", "n, k", sequences::eulerian)
        .row("The number of orderings of 1..n with k ascents. For integers, with n >= 0.", "eulerian(4, 1)", "11")
        .plain(&[r"\genfrac{\langle}{\rangle}{0pt}{}{#1}{#2}"])
        .spellings(&[r"\genfrac{\langle}{\rangle}{0pt}{}{#1}{#2}"])
        .gp_exact("(n, k) -> sum(j = 0, k, (-1)^j * binomial(n + 1, j) * (k + 1 - j)^n)")
        .domain(&[Argument::Natural, Argument::Integer]).growth("(n, k) -> (2 + abs(k))^n");
    STIRLING1 = number("stirling1", "n, k", sequences::stirling1)
        .row("The signed Stirling number of the first kind: the coefficient of x^k in falling(x, n). For integers, \
              with n >= 0.",
             "stirling1(5, 2)", "-50")
        .symbol(&[r"\mathrm{s}"], "signed Stirling number, 1st kind").spellings(&["s(#1,#2)"])
        .confusable(&[Id::STIRLING2])
        .gp_exact("(n, k) -> if(k < 0, 0, stirling(n, k, 1))")
        .domain(&[Argument::Natural, Argument::Integer]).growth("(n, k) -> (1 + n)^n");
    STIRLING2 = number("stirling2", "n, k", sequences::stirling2)
        .row("The number of ways to split a set of n things into k blocks. For integers, with n >= 0.",
             "stirling2(5, 2)", "15")
        .symbol(&[r"\mathrm{S}"], "Stirling number, 2nd kind")
        .spellings(&["S(#1,#2)", r"\genfrac{\{}{\}}{0pt}{}{#1}{#2}"])
        .gp_exact("(n, k) -> if(k < 0, 0, stirling(n, k, 2))")
        .domain(&[Argument::Natural, Argument::Integer]).growth("(n, k) -> (1 + abs(k))^n");
    BELL = number("bell", "n", sequences::bell)
        .row("The number of partitions of a set of n things, for an integer n >= 0.", "bell(5)", "52")
        .symbol(&[r"\mathrm{Bell}_{#1}"], "Bell number").gp_exact("(n) -> sum(k = 0, n, stirling(n, k, 2))")
        .domain(&[Argument::Natural]);
    PARTITION_COUNT = number("partition_count", "n", sequences::partition_count)
        .row("The number of partitions of the integer n. It is 0 if n is negative.",
             "partition_count(100)", "190569292")
        .symbol(&[r"\mathrm{p}"], "number of partitions").spellings(&["p(#1)"]).gp_exact("numbpart")
        .domain(&[Argument::Integer]);
    Q_POCHHAMMER = number("q_pochhammer", "a, q, n | a, q", polynomials::q_pochhammer)
        .row("(1 - a)(1 - a q) … (1 - a q^(n-1)), for an integer n; for a negative n it is 1/q_pochhammer(a q^n, q, \
              -n). With no n the product is infinite, and needs abs(q) < 1 or a `Formal order` base.",
             "[q_pochhammer(2, 3, 2), q_pochhammer(1/2, 1/2) ~ 0.288788]", "[5, true]")
        .plain(&[r"(#1;#2)_{\infty}", "(#1;#2)_{#3}"]).spellings(&["(#1;#2)_{#3}", r"(#1;#2)_{\infty}"])
        .gp("(a, q) -> infinite_product(k -> 1 - a*q^k, 0)\n\
             (a, q, n) -> prod(k = 0, n - 1, 1 - a*q^k)/prod(k = 1, -n, 1 - a/q^k)");
    Q_BINOMIAL = number("q_binomial", "n, k, q", polynomials::q_binomial)
        .row("The Gaussian binomial coefficient at any q, roots of unity included. For integers n >= 0 and k; it is 0 \
              if k is outside 0..n.",
             "q_binomial(4, 2, 2)", "35")
        .plain(&[r"\genfrac{[}{]}{0pt}{}{#1}{#2}_{#3}"])
        .spellings(&[r"\genfrac{[}{]}{0pt}{}{#1}{#2}_{#3}", r"\binom{#1}{#2}_{#3}"])
        .gp_exact("(n, k, q) -> if(k < 0 || k > n, 0, subst(prod(j = 1, k, (1 - 'x^(n - k + j))/(1 - 'x^j)), 'x, q))")
        .domain(&[Argument::Natural, Argument::Integer]).growth("(n, k, q) -> 1 + abs(q)^(k * (n - k))");
}
