//! From findings to a letter: the review file, and the errata of a manuscript.

use crate::support::{Project, list, text};
use serde_json::Value;

const PAPER: &str = r"\documentclass{article} \title{Sums} \author{A. Writer}
\newcommand{\up}[1]{(#1+1)}
\begin{document}
Prose before the cubes.
\begin{equation}\label{eq:cubes} \sum_{k=1}^n k^3 = \frac{n^2 \up{n}^3}{4} \end{equation}
Prose after them.
\begin{equation} \sum_{k=1}^n k^2 = \frac{n(n+1)(2n-1)}{6} \end{equation}
\begin{equation} g(n) + g(n+1) = (n+1)^2 \end{equation}
\end{document}
";

fn formulas(project: &Project, flags: &str, status: i32) -> Vec<Value> {
    list(&project.run(&format!("verify paper.tex --format json {flags}")).exits(status).json()["formulas"]).into()
}

#[test]
fn the_errata_have_the_title_the_numbers_and_the_correction_in_the_authors_notation() {
    let project = Project::with(&[("paper.tex", PAPER)]);
    project.run("verify paper.tex --out letter").exits(1);
    for letter in ["errata.tex", "errata.md"].map(|name| project.read(&format!("letter/{name}"))) {
        for words in ["Sums", "A. Writer", "Equation (1)", "Equation (2)", "2 formulas do not hold", "Corrected"] {
            assert!(letter.contains(words), "`{words}` is not in:\n{letter}");
        }
        assert!(!letter.contains("Equation (3)"));
    }
    assert!(project.read("letter/errata.tex").contains(r"(n + 1)^{{\changed{2}}}"));
    let page = project.read("letter/index.html");
    let places =
        ["Findings", "Prose before", "<b>(1)</b>", "Prose after", "<b>(3)</b>"].map(|it| page.find(it).unwrap());
    assert!(places.is_sorted(), "{places:?}");
}

#[test]
fn a_review_survives_moved_lines_and_lets_only_new_findings_fail() {
    let project = Project::with(&[("paper.tex", PAPER)]);
    let key = text(&formulas(&project, "", 1)[1]["key"]).to_owned();
    project.write("notes.txt", format!("confirm eq:cubes The square is meant.\r\ndismiss {key}\r\n"));
    let moved =
        PAPER.replace("Prose before", "\n\\begin{equation} 2 + 2 = 4 \\end{equation}\n").replace("{6} ", "{6}\n");
    project.write("paper.tex", &moved);
    let reviewed = formulas(&project, "--review notes.txt --out letter", 0);
    assert_eq!([1, 2].map(|at| text(&reviewed[at]["review"]["decision"])), ["confirmed", "dismissed"]);
    let letter = project.read("letter/errata.tex");
    assert!(letter.contains("The square is meant.") && !letter.contains("Equation (3)"), "{letter}");

    project.write("paper.tex", moved.replace("2n-1", "2n+2"));
    project.run("verify paper.tex --review notes.txt").exits(1).remarks("notes.txt:2:1").remarks("there is no formula");
}

#[test]
fn hints_stand_in_the_review_file_for_the_whole_manuscript_or_for_one_formula() {
    let project = Project::with(&[("paper.tex", PAPER)]);
    for hint in ["let g(n) = n(n+1)/2", "hint (3) let g(n) = n(n+1)/2"] {
        project.write("notes.txt", format!("dismiss (1)\n{hint}\n"));
        assert_eq!(formulas(&project, "--review notes.txt", 1)[2]["status"], "holds");
    }
    for (line, status, said) in [
        ("hint (3) lett g(n) = n", 2, "notes.txt:2:1"),
        ("dissmiss (1)", 2, "notes.txt:2:1"),
        ("dismiss", 2, "not complete"),
        ("confirm (3)", 1, "neither fails nor is doubtful"),
    ] {
        project.write("notes.txt", format!("# Notes\n{line}\n"));
        project.run("verify paper.tex --review notes.txt").exits(status).remarks(said);
    }
    project.run("verify paper.tex --review absent.txt").exits(2).remarks("there is no such file");
}

#[test]
fn a_doubtful_formula_reaches_the_errata_only_when_it_is_confirmed() {
    let project = Project::with(&[("paper.tex", PAPER)]);
    let mut results = project.run("verify paper.tex --format json").json();
    results["formulas"][1]["status"] = "doubtful".into();
    for (review, is_listed) in [(Value::Null, false), (serde_json::json!({ "decision": "confirmed" }), true)] {
        results["formulas"][1]["review"] = review;
        project.write("results.json", results.to_string());
        project.run("report results.json --out letter");
        for name in ["letter/errata.tex", "letter/errata.md"] {
            assert_eq!(project.read(name).contains("Equation (2)"), is_listed);
        }
    }
}
