//! The hints that a run offers, and those that do nothing.

use crate::support::{Project, list, text};
use testing::Dice;

/// A symbol as it is printed, its meaning in the letters of an offered hint, and an identity that it has. In both,
/// `@` is a number that is drawn, and `?` is the same number, or another where a typo is planted.
const SYMBOLS: [(&str, &str); 6] = [
    ("@ x + 1", r"g(n+1) - g(n) = ?"),
    ("@ n^2", r"W_{n+1} + W_{n-1} - 2 W_n = 2 \cdot ?"),
    ("@^n", r"\sum_{j=0}^{n-1} V_j = \frac{V_n - 1}{? - 1}"),
    ("n + @ k", r"w_{n,k+1} - w_{n,k} = ?"),
    ("x^@ y", r"h(a b, 1) = a^? h(b, 1)"),
    ("@ x^2", r"\int_0^t g(u) \, du = \frac{? t^3}{3}"),
];

#[test]
fn with_an_offered_hint_in_place_a_planted_typo_does_not_hold() {
    let mut dice = Dice::new(27);
    for (meaning, identity) in SYMBOLS.iter().chain(&SYMBOLS) {
        let number = dice.between(3, 8);
        let [right, wrong] = [number, number + dice.pick(&[-1, 1])].map(|it| identity.replace('?', &it.to_string()));
        let [right, wrong] = [right, wrong].map(|formula| format!("\\[ {formula} \\]"));
        let project = Project::with(&[("right.tex", &right), ("wrong.tex", &wrong)]);
        let formulas = |flags: &str| project.run(&format!("verify right.tex wrong.tex --format json {flags}")).json();
        for formula in list(&formulas("")["formulas"]) {
            let offered = text(&formula["hint"]);
            assert!(offered.starts_with("let ") && offered.ends_with("= …"), "{offered}");
            project.write("notes.txt", offered.replace('…', &meaning.replace('@', &number.to_string())));
            let hinted = formulas("--review notes.txt");
            let statuses: Vec<_> = list(&hinted["formulas"]).iter().map(|it| text(&it["status"])).collect();
            assert!(matches!(statuses[..], ["holds", "fails" | "doubtful"]), "{wrong}, {offered}: {statuses:?}");
        }
    }
}

#[test]
fn a_hint_that_applies_to_nothing_draws_a_warning() {
    let paper = r"% lemmata: let g(n) = n(n+1)/2
        % lemmata: let G(n) = n
        \begin{document}
        % lemmata: for m in 1..
        \[ g(n) + g(n+1) = (n+1)^2 \]
        % lemmata: where n > 2
        \end{document}";
    let project = Project::with(&[("paper.tex", paper), ("other.tex", r"\[ h(2) = 1 + 1 + 2 \] \[ h(3) + 1 = 10 \]")]);
    project.write("notes.txt", "let h(x) = x^2\nlet H(x) = x\n");
    let results = project.run("verify paper.tex other.tex --review notes.txt --format json").exits(0).json();
    let place = |warning: &serde_json::Value| format!("{}:{}", text(&warning["file"]), warning["line"]);
    let places: Vec<_> = list(&results["warnings"]).iter().map(place).collect();
    assert_eq!(places, ["notes.txt:2", "paper.tex:2", "paper.tex:4", "paper.tex:6"]);
}

#[test]
fn a_run_that_is_left_with_nothing_to_check_says_so() {
    let project = Project::with(&[("paper.tex", "% lemmata: skip\n\\[ 1 + 1 = 3 \\]\n\\[ \\unknown = 2 + x \\]")]);
    let ran = project.run("verify paper.tex --out page").exits(0).prints("Nothing was checked.");
    assert!(!(ran.stdout + &project.read("page/index.html")).contains("lemmata: skip"));
}
