use super::*;
use crate::documents::markup::{Html, Markup};
use crate::documents::tests::snapshot;
use language::builtins::BUILTINS;
use language::source::Files;
use language::spec::{Claim, Library, Unit};

const PRELUDE: &str = "for a, b, c, n, x in Integer\nlet T[k](y) = chebyshev_t(k, y)\nlet f(y) = y\nlet u[k] = k\n";

fn with_claim<T>(spec: &str, read: impl FnOnce(&Claim) -> T) -> T {
    let mut library = Library::new(Files::stored(snapshot(&[("a.thm", &format!("{PRELUDE}{spec}"))])));
    let module = library.load("a.thm".as_ref());
    let unit = Unit::new(&library, module);
    read(unit.claims().next().unwrap_or_else(|| panic!("{spec}: {:?}", unit.diagnostics)))
}

fn layout(proposition: &str) -> Math {
    with_claim(&format!("claim {proposition}"), |claim| typeset(&claim.proposition, &claim.program))
}

fn squeezed(latex: &str) -> String {
    latex.replace(r"\,", "").replace(r"\;", "").replace(' ', "")
}

fn assert_converts(math: &Math) {
    let html = serde_json::to_string(&Html::new().unwrap().display(math)).unwrap();
    assert!(!html.contains("<code>"), "the converter refuses {}", math.latex());
}

/// Each expression is set as the LaTeX beside it, which the converter takes.
fn assert_set_as(cases: &[(&str, &str)]) {
    for (expression, expected) in cases {
        let math = layout(&format!("({expression}) = 0"));
        assert_eq!(squeezed(&math.latex()), squeezed(&format!("{expected} = 0")), "{expression}");
        assert_converts(&math);
    }
}

#[test]
fn brackets_that_are_not_needed_go() {
    assert_set_as(&[
        ("(a + b)/(2c)", r"\frac{a + b}{2c}"),
        ("((a b)) + (c)", "ab + c"),
        ("x^(n + 1)", "x^{n + 1}"),
        ("x^(1/2)", "x^{1/2}"),
        ("-a/b", r"-\frac{a}{b}"),
        ("a/b/c", r"\frac{a}{bc}"),
        ("(a/b) * c/x", r"\frac{a}{b}\frac{c}{x}"),
        ("sqrt((a + b))", r"\sqrt{a + b}"),
        ("T[2^n]((a + b))^2", "T_{2^{n}}(a + b)^{2}"),
    ]);
}

#[test]
fn brackets_that_carry_meaning_stay() {
    assert_set_as(&[
        ("a - (b - c)", "a - (b - c)"),
        ("a + -b", "a + (-b)"),
        ("a * -b", "a(-b)"),
        ("(-1)^n", "(-1)^{n}"),
        ("-(a + b)", "-(a + b)"),
        ("(a^b)^c", "(a^{b})^{c}"),
        ("(a/b)^n", r"\left(\frac{a}{b}\right)^{n}"),
        ("(2n)!", "(2n)!"),
        ("(n!)!", "(n!)!"),
        ("x^(a/(b c))", "x^{a/(bc)}"),
        ("x^((a/b) c)", "x^{(a/b)c}"),
        ("mod(a, b) + 1", r"(a \bmod b) + 1"),
        ("sum(k + 1 for k in 1..n)", r"\sum_{k = 1}^{n}(k + 1)"),
        ("sum(k for k in 1..n) x", r"\left(\sum_{k = 1}^{n}k\right)x"),
        ("(a sum(k for k in 1..n)) x", r"\left(a\sum_{k = 1}^{n}k\right)x"),
    ]);
}

#[test]
fn digits_never_run_together() {
    assert_set_as(&[
        ("2 * 3", r"2 \cdot 3"),
        ("x 2^n", r"x \cdot 2^{n}"),
        ("2 (1/3)", r"2 \cdot \frac{1}{3}"),
        ("2 * 1e-6", r"2 \cdot 10^{-6}"),
    ]);
}

#[test]
fn binders_and_calculus_have_their_customary_form() {
    assert_set_as(&[
        ("prod(k for k in 1.. where k > 2)", r"\prod_{\substack{k = 1 \\ k > 2}}^{\infty}k"),
        ("sum(d for d in divisors(n))", r"\sum_{d \mid n}d"),
        ("count(is_odd(k) for k in 1..n)", r"\#\lbrace k = 1,\ldots,n : k\text{ is odd}\rbrace"),
        ("if a > 0 then a else 0", r"\begin{cases}a & \text{if }a > 0 \\ {}0 & \text{otherwise}\end{cases}"),
        ("f(x) with x = 2", r"f(x)\big\vert_{x = 2}"),
        ("integral(t + x for t in 0..)", r"\int_{0}^{\infty}(t + x)\,\mathrm{d}t"),
        ("limit(u)", r"\lim_{n \to \infty}u_{n}"),
        ("coeff(f, n)", "[t^{n}]f(t)"),
        ("diff(f, n, x)", "f^{(n)}(x)"),
        ("det([[a, b], [c, x]])", r"\begin{vmatrix}a & b \\ {}c & x\end{vmatrix}"),
    ]);
}

#[test]
fn an_order_of_growth_is_set_with_the_way_that_its_variable_moves() {
    for (claim, expected) in [
        ("big_o(t -> t^2, t -> t, 0)", r"t^{2} = O(t)\quad(t \downarrow 0)"),
        ("little_o(k -> k, k -> k!)", r"k = o(k!)\quad(k \to \infty)"),
        ("asymptotic(t -> t + 1, t -> t, -infinity)", r"t + 1 \sim t\quad(t \to -\infty)"),
    ] {
        let math = layout(claim);
        assert_eq!(squeezed(&math.latex()), squeezed(expected));
        assert_converts(&math);
    }
}

#[test]
fn every_builtin_converts() {
    for builtin in BUILTINS.iter() {
        let example = layout(&format!("[{}] = []", builtin.manual().1.example));
        assert_converts(&example);
        assert!(!example.latex().replace(r"\#", "").contains(['#', '@']), "{}", example.latex());
        super::notation::gloss(builtin).iter().for_each(|(symbol, _)| assert_converts(symbol));
    }
}

#[test]
fn names_take_their_usual_shape() {
    let cases = [
        ("alpha", r"\alpha"),
        ("θ", r"\theta"),
        ("x_0", "x_{0}"),
        ("u_hat", r"\hat{u}"),
        ("f'", "{f'}"),
        ("my_sum", r"\mathrm{my\_sum}"),
        (r"a\input", r"\mathrm{ainput}"),
    ];
    for (written, expected) in cases {
        assert_eq!(name(written).latex(), expected);
        assert_converts(&name(written).subscripted(Math::token("1")));
    }
}

#[test]
fn a_block_is_set_as_pseudocode() {
    let spec = "let g(m) = do\n  s <- 0\n  for i in 1..m\n    if i > 2\n      s <- s + i\n  return s\nclaim g(n) > 0";
    let steps = with_claim(spec, |claim| notation(claim).remove(0));
    assert_eq!(steps.iter().map(|step| step.depth).collect::<Vec<_>>(), [0, 1, 1, 2, 3, 1]);
    assert_eq!(steps[4].math.latex(), r"s \leftarrow s + i");
    steps.iter().for_each(|step| assert_converts(&step.math));
}

#[test]
fn a_symbol_or_a_mere_alias_is_glossed() {
    let entries = with_claim("claim T[n](x) = totient(u[n])", notation);
    let lines: Vec<String> = entries.iter().flatten().map(|step| step.math.latex()).collect();
    assert_eq!(
        lines,
        ["u_{k} = k", r"T_{k}(y)\text{: Chebyshev polynomial, 1st kind}", r"\varphi\text{: Euler’s totient}"]
    );
}

#[test]
fn the_scope_has_the_stated_hypotheses_only() {
    let scope = |spec| squeezed(&with_claim(spec, scope).unwrap().latex());
    assert_eq!(
        scope("claim a > k for k in 1.. where a > 3 needs k < 3"),
        r"\text{for}a\in\mathbb{Z};k=1,2,\ldots\text{with}a>3"
    );
    assert_eq!(scope("claim a > 0 where a = 51"), r"\text{for}a=51");
}

#[test]
fn only_the_difference_is_marked() {
    let cases = [
        ("a + 256 x^6 b^4 = 0", "a + 256 x^6 b^2 = 0", "a+256x^{6}<b^{4}>=0", "a+256x^{6}<b^{2}>=0"),
        ("a + b = c", "a - b = c", r"a\:<{+}>\:b=c", r"a\:<{-}>\:b=c"),
        ("a = b x", "a = 2 b x", "a=bx", "a=<2>bx"),
        ("u[n] = 1", "u[n + 1] = 1", "u_{n}=1", "u_{n<+1>}=1"),
    ];
    for (old, new, marked_old, marked_new) in cases {
        let (old, new) = compared(&layout(old), &layout(new));
        assert_eq!([old, new].map(|math| squeezed(&math.marked_latex("<@>"))), [marked_old, marked_new]);
    }
}

#[test]
fn a_mark_never_spans_the_cells_of_a_table() {
    let (old, new) =
        (layout("a = (if a > 0 then 1 else 0)"), layout("a = (if a > 0 then 1 else (if b = 0 then 2 else 0))"));
    let marked = compared(&old, &new).1;
    assert!(marked.marked_latex("<@>").contains(r"<2> & \text{if }<b = 0> \\"), "{}", marked.marked_latex("<@>"));
    assert_converts(&marked);
}

#[test]
fn an_excerpt_is_the_term_that_changed() {
    let formula = |power| layout(&format!("u[5] = 1/(128x^8 - 256x^6 b^{power} + 160x^4 b^4 - 32x^2 b^6 + b^8)"));
    let found: Vec<_> =
        excerpts(&formula(4), &formula(2)).iter().map(|(old, new)| [old.latex(), new.latex()]).collect();
    assert_eq!(found, [["256x^{6}{b^{4}}", "256x^{6}{b^{2}}"]]);
}

#[test]
fn a_long_formula_breaks_before_operators_and_loses_nothing() {
    let terms: Vec<String> = (1..=30).map(|power| format!("{power} x^{power}")).collect();
    let math = layout(&format!("a = {}", terms.join(" + ")));
    let pieces: Vec<String> = pieces(&math).iter().map(Math::latex).collect();
    assert!(pieces.len() > 4 && pieces[1..].iter().all(|piece| piece.starts_with("{} + ")), "{pieces:?}");
    assert_eq!(squeezed(&pieces.concat().replace("{}", "")), squeezed(&math.latex()));
}
