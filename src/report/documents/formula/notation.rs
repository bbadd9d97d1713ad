//! The customary notation of each built-in. One that has none is set as its name and its arguments.

use super::layout::POWER;
use super::printer::{Phrase, Printer, applied};
use super::{Math, name};
use crate::spec::Precedence;
use crate::spec::ir::{Expr, Kind};

/// A built-in that is written as a symbol. Latin letters are upright, so that none is taken for one of the author's.
struct Symbol {
    builtin: &'static str,
    latex: &'static str,
    /// How many of its arguments are subscripts.
    indices: usize,
    meaning: &'static str,
}

const fn symbol(builtin: &'static str, latex: &'static str, indices: usize, meaning: &'static str) -> Symbol {
    Symbol { builtin, latex, indices, meaning }
}

const SYMBOLS: [Symbol; 22] = [
    symbol("chebyshev_t", r"\mathrm{T}", 1, "Chebyshev polynomial, 1st kind"),
    symbol("chebyshev_u", r"\mathrm{U}", 1, "Chebyshev polynomial, 2nd kind"),
    symbol("chebyshev_v", r"\mathrm{V}", 1, "Chebyshev polynomial, 3rd kind"),
    symbol("chebyshev_w", r"\mathrm{W}", 1, "Chebyshev polynomial, 4th kind"),
    symbol("legendre_p", r"\mathrm{P}", 1, "Legendre polynomial"),
    symbol("cyclotomic", r"\Phi", 1, "cyclotomic polynomial"),
    symbol("fibonacci", r"\mathrm{F}", 1, "Fibonacci number"),
    symbol("lucas", r"\mathrm{L}", 1, "Lucas number"),
    symbol("catalan", r"\mathrm{C}", 1, "Catalan number"),
    symbol("harmonic", r"\mathrm{H}", 1, "harmonic number"),
    symbol("bernoulli", r"\mathrm{B}", 1, "Bernoulli number or polynomial"),
    symbol("bell", r"\mathrm{Bell}", 1, "Bell number"),
    symbol("stirling1", r"\mathrm{s}", 0, "signed Stirling number, 1st kind"),
    symbol("stirling2", r"\mathrm{S}", 0, "Stirling number, 2nd kind"),
    symbol("partition_count", r"\mathrm{p}", 0, "number of partitions"),
    symbol("prime", r"\mathrm{prime}", 1, "the primes, in their order"),
    symbol("prime_pi", r"\pi", 0, "prime-counting function"),
    symbol("totient", r"\varphi", 0, "Euler’s totient"),
    symbol("moebius", r"\mu", 0, "Möbius function"),
    symbol("divisor_sigma", r"\sigma", 1, "sum of powers of the divisors"),
    symbol("permutations", r"\mathfrak{S}", 1, "set of permutations"),
    symbol("I", r"\mathrm{i}", 0, "imaginary unit"),
];

/// The symbol of a built-in that has one, and what it stands for.
pub(super) fn gloss(builtin: &str) -> Option<(Math, &'static str)> {
    SYMBOLS.iter().find(|symbol| symbol.builtin == builtin).map(|symbol| (Math::token(symbol.latex), symbol.meaning))
}

fn function_name(builtin: &str) -> Math {
    match builtin {
        "cos" | "sin" | "tan" | "cosh" | "sinh" | "tanh" | "exp" | "log" | "min" | "max" | "gcd" | "det" | "pi" => {
            Math::token(format!(r"\{builtin}"))
        }
        "acos" | "asin" | "atan" => Math::token(format!(r"\arc{}", &builtin[1..])),
        "acosh" => name("arcosh"),
        "asinh" => name("arsinh"),
        "sign" => name("sgn"),
        "re" => name("Re"),
        "im" => name("Im"),
        _ => name(builtin),
    }
}

fn property(builtin: &str) -> Option<&'static str> {
    Some(match builtin {
        "is_prime" => " is prime",
        "is_even" => " is even",
        "is_odd" => " is odd",
        "is_integer" => " is an integer",
        "is_square" => " is a square",
        "is_squarefree" => " is squarefree",
        _ => return None,
    })
}

impl Printer<'_> {
    pub(super) fn builtin(self, builtin: &str, arguments: &[Expr]) -> Phrase {
        if let Some(symbol) = SYMBOLS.iter().find(|symbol| symbol.builtin == builtin) {
            let (indices, arguments) = arguments.split_at(symbol.indices.min(arguments.len()));
            return Phrase::atom(applied(
                Math::token(symbol.latex),
                self.in_script().each(indices),
                self.each(arguments),
            ));
        }
        let as_call = || Phrase::atom(applied(function_name(builtin), Vec::new(), self.each(arguments)));
        self.special(builtin, arguments).unwrap_or_else(as_call)
    }

    fn special(self, builtin: &str, arguments: &[Expr]) -> Option<Phrase> {
        use Precedence as P;
        let bare = |expr| self.bare(expr);
        let tight = |expr| self.above(expr, P::Factorial);
        if let (Some(words), [operand]) = (property(builtin), arguments) {
            return Some(Phrase::new(
                Math::Row(vec![self.above(operand, P::Range), Math::words(words)]),
                P::Comparison,
            ));
        }
        let (math, level) = match (builtin, arguments) {
            ("diff" | "coeff" | "degree" | "limit", _) => return self.calculus(builtin, arguments),
            ("abs", [x]) => (bare(x).fenced(r"\lvert", r"\rvert"), P::Atom),
            ("floor", [x]) => (bare(x).fenced(r"\lfloor", r"\rfloor"), P::Atom),
            ("ceil", [x]) => (bare(x).fenced(r"\lceil", r"\rceil"), P::Atom),
            ("sqrt", [x]) => (Math::form(r"\sqrt{@}", [bare(x)]), P::Power),
            ("root", [x, index]) => (Math::form(r"\sqrt[{@}]{@}", [self.script(index), bare(x)]), P::Power),
            ("conj", [z]) => (Math::form(r"\overline{@}", [bare(z)]), P::Atom),
            ("exp", [x]) if !self.is_script && !self.script(x).is_tall() => {
                (Math::form(POWER, [Math::token(r"\mathrm{e}"), self.script(x)]), P::Power)
            }
            ("factorial", [n]) => (Math::form("@!", [tight(n)]), P::Factorial),
            ("binomial", [n, k]) => (Math::form(r"\binom{@}{@}", [bare(n), bare(k)]), P::Atom),
            ("rising", [x, n]) => (Math::form(r"@^{\overline{@}}", [tight(x), self.script(n)]), P::Power),
            ("falling", [x, n]) => (Math::form(r"@^{\underline{@}}", [tight(x), self.script(n)]), P::Power),
            ("q_binomial", [n, k, q]) => {
                (Math::form(r"\genfrac{[}{]}{0pt}{}{@}{@}_{@}", [bare(n), bare(k), self.script(q)]), P::Atom)
            }
            ("q_pochhammer", [a, q, length @ ..]) => {
                let length = length.first().map_or(Math::token(r"\infty"), |length| self.script(length));
                (Math::form("@;@", [bare(a), bare(q)]).bracketed().subscripted(length), P::Atom)
            }
            ("kronecker", [a, n]) => {
                (Math::form(r"\left(\frac{@}{@}\right)_{\mathrm{K}}", [bare(a), bare(n)]), P::Atom)
            }
            ("valuation", [q, p]) => {
                (applied(Math::token(r"\mathrm{v}"), vec![self.script(p)], vec![bare(q)]), P::Atom)
            }
            ("divides", [a, b]) => (self.above(a, P::Range).infix(r"\mid", self.above(b, P::Range)), P::Comparison),
            ("mod", [a, m]) => (self.above(a, P::Sum).infix(r"\bmod", self.above(m, P::Product)), P::Range),
            ("power_mod", [a, e, m]) => {
                (Math::form(POWER, [tight(a), self.script(e)]).infix(r"\bmod", self.above(m, P::Product)), P::Range)
            }
            ("inverse_mod", [a, m]) => {
                (Math::form("@^{-1}", [tight(a)]).infix(r"\bmod", self.above(m, P::Product)), P::Range)
            }
            ("tuples", [set, n]) => {
                let set =
                    if matches!(set.kind, Kind::Range(..) | Kind::List(_)) { self.collection(set) } else { tight(set) };
                (Math::form(POWER, [set, self.script(n)]), P::Power)
            }
            ("det", [rows]) => (self.determinant(rows)?, P::Product),
            _ => return None,
        };
        Some(Phrase::new(math, level))
    }

    /// Of a matrix that is written out, or given by its general entry.
    fn determinant(self, rows: &Expr) -> Option<Math> {
        match &rows.kind {
            Kind::List(rows) if !rows.is_empty() => {
                let row = |row: &Expr| match &row.kind {
                    Kind::List(entries) => Some(Math::separated(self.each(entries), &[Math::token(" & ")])),
                    _ => None,
                };
                let rows: Vec<Math> = rows.iter().map(row).collect::<Option<_>>()?;
                Some(Math::form(r"\begin{vmatrix}@\end{vmatrix}", [Math::separated(rows, &[Math::token(r" \\ {}")])]))
            }
            Kind::Binder(outer) if outer.reduction.name().is_none() => {
                let Kind::Binder(inner) = &outer.body.kind else { return None };
                let indices = Math::clauses([outer, inner].map(|binder| self.in_script().loops(&binder.loops)));
                let matrix = self.bare(&inner.body).bracketed().subscripted(indices);
                inner.reduction.name().is_none().then(|| Math::Row(vec![function_name("det"), matrix]))
            }
            _ => None,
        }
    }
}
