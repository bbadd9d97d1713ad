//! LaTeX manuscripts: their statuses, repairs, reports, importing, and bad input.

use crate::support::{Project, claims, lemmata, list, text};
use serde_json::Value;

const TYPO: &str = r"\documentclass{article} \title{Sums} \author{A. Writer \and B. Writer}
\begin{document}
\begin{equation}\label{eq:cubes}
  \sum_{k=1}^n k^3 = \frac{n^2 (n+1)^3}{4}
\end{equation}
\[ \sum_{k=1}^n k = \binom{n+1}{2} \]
\[ g(n) + g(n+1) = (n+1)^2 \]
\end{document}
";

fn statuses(results: &Value) -> Vec<&str> {
    list(&results["formulas"]).iter().map(|formula| text(&formula["status"])).collect()
}

#[test]
fn a_repair_is_an_edit_that_makes_the_formula_hold() {
    let project = Project::with(&[("paper.tex", TYPO)]);
    let results = project.run("verify paper.tex --format json").exits(1).json();
    assert_eq!(statuses(&results), ["fails", "holds", "skipped"]);
    let formula = &results["formulas"][0];
    assert_eq!(formula["label"], "eq:cubes");
    assert_eq!((text(&formula["number"]), &formula["line"], &formula["end_line"]), ("1", &3.into(), &5.into()));
    let edit = &formula["links"][0]["corrections"][0]["edit"];
    let [start, end] = ["start", "end"].map(|field| edit[field].as_u64().unwrap() as usize);
    project.write("paper.tex", [&TYPO[..start], text(&edit["replacement"]), &TYPO[end..]].concat());
    assert!(project.read("paper.tex").contains(r"\frac{n^2 (n+1)^2}{4}"));
    project.run("verify paper.tex").exits(0).prints("A. Writer and B. Writer").prints("% lemmata: let g(x) = …");
}

#[test]
fn hints_come_from_the_preamble_or_from_a_file() {
    let expected = TYPO.replace(r"\begin{equation}", "% lemmata: expect counterexampled\n\\begin{equation}");
    let definition = "let g(n) = n(n+1)/2";
    let project = Project::with(&[("a.tex", &format!("% lemmata: {definition}\n{expected}")), ("b.tex", TYPO)]);
    project.write("hints.thm", definition);
    for (arguments, status) in [("a.tex", 0), ("b.tex --use hints.thm", 1)] {
        let results = project.run(&format!("verify {arguments} --format json")).exits(status).json();
        assert_eq!(statuses(&results), ["fails", "holds", "holds"]);
    }
    for hint in ["lett g(n) = n", "let g(n) = n +"] {
        project.write("a.tex", format!("\n% lemmata: {hint}\n{TYPO}"));
        project.run("verify a.tex").exits(2).remarks("a.tex:2:1").prints("1 fails");
    }
}

#[test]
fn imported_specs_give_the_same_verdicts_and_replace_nothing() {
    let project = Project::with_copy("tests/manuscripts", ".");
    let checked = project.run("verify context.tex --format json").json();
    project.run("import context.tex").exits(0);
    let imported = project.run("verify --quick --no-report --format json").exits(1).json();
    let outcome = |claim: &Value| format!("{} {}", claim["name"], claim["verdict"]);
    // A doubt must not reach the errata, so it is imported as a comment.
    let links = list(&checked["formulas"]).iter().flat_map(|it| list(&it["links"]));
    let is_claim = |link: &&Value| link["status"] == "fails" || link["verdict"] != "counterexampled";
    let mut before: Vec<_> = links.filter(is_claim).map(outcome).collect();
    let mut after: Vec<_> = claims(&imported).into_iter().map(outcome).collect();
    before.sort();
    after.sort();
    assert_eq!(before, after);
    let names = project.names_in("theorems");
    assert!(names.iter().any(|name| project.read(&format!("theorems/{name}")).contains("skipped; `g(x)` has no")));
    project.write(&format!("theorems/{}", names[1]), "mine");
    project.run("import context.tex").exits(2).remarks("nothing was written");
    assert_eq!(project.read(&format!("theorems/{}", names[1])), "mine");
}

#[test]
fn bad_input_is_named_and_the_rest_is_checked() {
    let project = Project::with(&[("paper.pdf", "%PDF-1.5")]);
    for (fault, said, status) in [
        (r"\input{absent}", "`absent` is not read: there is no such file", 2),
        (r"\input{../../outside}", "it lies outside the project", 2),
        (r"\input{paper}", "it includes itself", 0),
        (r"\def\loop{\loop x} \[ \loop = 1 + 1 \]", "expands without end", 0),
        (r"\[ \frac{1}{2 = 1 + 1 \]", "its braces are not balanced", 0),
        ("\\begin{equation} 1 + 1 = 3\n\n", "the display is never closed", 0),
    ] {
        project.write("work/paper.tex", format!("{fault}\n\\[ 2^5 = 32 \\]"));
        let ran = project.run("verify work/paper.tex --format json").exits(status).prints(said);
        assert_eq!(statuses(&ran.json()).last(), Some(&"holds"), "{fault}");
    }
    project.run("verify paper.pdf").exits(2).remarks("it is a PDF");
    project.run("verify absent.tex").exits(2).remarks("there is no such file");
}

#[test]
fn files_are_read_as_people_save_them() {
    let project = Project::with(&[("own.sty", r"\newcommand{\five@}{5}\newcommand{\five}{\five@}")]);
    project.write("parts/one.tex", b"Caf\xe9\r\n\r\n\\begin{equation}\\label{p} 2^\\five = 32 \\end{equation}\r\n");
    project.write("paper.tex", "\u{feff}\\usepackage{amsmath,own}\\begin{document}\\include{parts/one}\\end{document}");
    project.write("paper.aux", r"\newlabel{p}{{IV}{1}}");
    let formula = &project.run("verify paper.tex --format json").exits(0).json()["formulas"][0];
    assert_eq!(["file", "number", "status"].map(|field| text(&formula[field])), ["parts/one.tex", "IV", "holds"]);
    assert_eq!(formula["line"], 3);
}

#[test]
fn a_manuscripts_text_stays_text() {
    let hostile = TYPO.replace("Sums", "<script>x</script> \u{1b}[2J \" ::error::").replace("eq:cubes", "<img src=x>");
    let project = Project::with(&[("paper.tex", &hostile.replace("{4}", "{4} % </pre><script>"))]);
    assert!(!project.run("verify paper.tex --out pages").exits(1).stdout.contains('\u{1b}'));
    for page in ["index.html", "README.md"].map(|name| project.read(&format!("pages/{name}"))) {
        assert!(page.contains("As read") && !page.contains("<img src=x"));
    }
    assert_eq!(project.read("pages/index.html").matches("<script").count(), 1);
    project.run("report pages/results.json --out copy").exits(1);
    project.assert_same_files("pages", "copy");
    let annotations =
        project.run("verify paper.tex --format github").prints("::error file=paper.tex,line=3,endLine=5,");
    assert_eq!(annotations.stdout.lines().filter(|line| line.starts_with("::")).count(), 1);
}

#[test]
fn one_formula_is_checked_from_the_command_line() {
    lemmata(r"check --latex '\sum_{k=1}^n k = \frac{n(n+1)}{2}'").exits(0).prints("holds");
    lemmata(r"check --latex '\sum_{k=1}^n k = \frac{n(n-1)}{2}'").exits(1).prints(r"\frac{n(n+1)}{2}");
    let project = Project::with(&[("paper.tex", TYPO)]);
    assert_eq!(statuses(&project.run("verify paper.tex --claim eq:cubes --format json").json()), ["fails"]);
}

#[test]
fn the_terminal_has_a_line_for_a_doubt_and_counts_what_is_not_listed() {
    let paper = TYPO.replace(r"\end{document}", r"Let $x > 0$ and $y$. \end{document}");
    let project = Project::with(&[("paper.tex", &paper)]);
    let mut results = project.run("verify paper.tex --format json").json();
    results["formulas"][0]["status"] = "doubtful".into();
    results["formulas"][1]["status"] = "partial".into();
    project.write("results.json", results.to_string());
    let ran = project.run("report results.json --out page").prints("3 formulas: 1 is partial, 1 is doubtful and");
    let ran = ran.prints("1 other inline relation was not taken as a claim.").prints("paper.tex:3 (1): doubtful: ");
    assert!(!ran.stdout.contains("read as"), "{}", ran.stdout);
    project.run("verify paper.tex --claim 7").prints("paper.tex:7: skipped").prints("why");
}

#[test]
fn a_formula_is_quoted_in_its_authors_signs() {
    let paper = r"\newcommand{\adj}[1]{#1^*} \begin{align}
        \adj{A} \supset \varepsilon \odd &\simeq {1 \over 2} \mbox{ If $x$} \nonumber \\[2pt]
        {\rm f}(x) &= \left( x \right)^2 \end{align} Recall $\ln 1 = 0$.";
    let results = Project::with(&[("paper.tex", paper)]).run("verify paper.tex --format json").json();
    let printed: Vec<_> = list(&results["formulas"]).iter().map(|it| text(&it["printed"]).replace(' ', "")).collect();
    assert_eq!(printed[0], r"A^*\supset\varepsilon\odd&\simeq{\frac{1}{2}}\text{If}x");
    assert_eq!(printed[2], r"\ln1=0");
}

#[test]
fn a_formula_of_a_notebook_names_its_cell() {
    let cell = |kind: &str| serde_json::json!({ "cell_type": kind, "source": ["$$2^5 = 32$$"] });
    let notebook = serde_json::json!({ "cells": [cell("code"), cell("markdown")] }).to_string();
    Project::with(&[("a.ipynb", &notebook)]).run("verify a.ipynb").exits(0).prints("a.ipynb:1 in cell 2: holds");
}

#[test]
fn our_own_report_is_no_manuscript() {
    let project = Project::with(&[("paper.tex", TYPO)]);
    let runs = [0, 1].map(|_| project.run("verify . --out letter --format json").exits(1).json());
    assert_eq!(runs[0]["formulas"], runs[1]["formulas"]);
}
