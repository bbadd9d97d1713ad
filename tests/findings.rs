//! What the reader finds in whole manuscripts, and that the findings do not depend on how the text is worded.
//! After changing a reason, run with `INSTA_UPDATE=always` and read the difference.

mod support;

use serde_json::Value;
use support::{Project, entries, list, repository, text};

fn formulas(project: &Project, name: &str) -> Vec<Value> {
    list(&project.run(&format!("verify {name} --format json")).json()["formulas"]).to_vec()
}

/// One line for each formula, with its reason, its guesses and its first repair below it.
fn findings(formulas: &[Value]) -> String {
    let of_formula = |formula: &Value| {
        let reason = formula["reason"].as_str().map(|reason| format!(": {reason}")).unwrap_or_default();
        let guesses =
            formula["assumed"].as_array().into_iter().flatten().map(|it| format!("    assumed: {}\n", text(it)));
        let repairs = list(&formula["links"]).iter().filter_map(|link| link["corrections"][0]["proposition"].as_str());
        let details: String = guesses.chain(repairs.map(|repair| format!("    repair: {repair}\n"))).collect();
        format!("{} {}{reason}\n{details}", formula["line"], text(&formula["status"]))
    };
    formulas.iter().map(of_formula).collect()
}

/// A comment `%= status` or `%= status: reading` says what the last formula that starts on its line comes to.
#[test]
fn formulas_have_the_statuses_in_their_comments() {
    let (project, mut faults) = (Project::with_copy("tests/manuscripts", "."), Vec::new());
    let paths = entries(&repository("tests/manuscripts"));
    for path in paths.iter().filter(|path| path.extension().is_some_and(|it| it == "tex")) {
        let name = path.file_name().unwrap().to_string_lossy();
        let (found, source) = (formulas(&project, &name), project.read(&name));
        for (line, wanted) in (1..).zip(source.lines()).filter_map(|(line, it)| Some((line, it.split_once("%= ")?.1))) {
            let formula = found.iter().rfind(|it| it["line"] == line).unwrap_or(&Value::Null);
            let [status, reading] =
                [&formula["status"], &formula["links"][0]["proposition"]].map(|it| it.as_str().unwrap_or(""));
            if wanted != status && wanted != format!("{status}: {reading}") {
                faults.push(format!("{name}:{line}: {status} as {reading}: {}", formula["reason"]));
            }
        }
        assert!(faults.is_empty(), "{}", faults.join("\n"));
        insta::with_settings!({
            snapshot_path => "manuscripts", prepend_module_to_snapshot => false, omit_expression => true
        }, {
            insta::assert_snapshot!(name.trim_end_matches(".tex"), findings(&found));
        });
    }
}

/// Passages with the status of their last formula. `LEAD` stands for words that assert, and `@` for a variable.
const PASSAGES: [(&str, &str); 14] = [
    (r"LEAD \[ \sum_{k=1}^n k @^{k} = @ \frac{1 - (n+1) @^n + n @^{n+1}}{(1-@)^2}. \]", "holds"),
    (r"LEAD \[ \sum_{k=1}^n k @^{k} = @ \frac{1 - (n+1) @^n - n @^{n+1}}{(1-@)^2}. \]", "fails"),
    (r"The case $@ = 1$ is clear. LEAD \[ (@+1)^3 = @^3 + 3@^2 + 2@ + 1. \]", "fails"),
    (r"Let $g(@) = @^2 e^{@}$. LEAD \[ g'(@) = (@^2 + 2@) e^{@}. \]", "holds"),
    (r"Let $g(@) = @^2 e^{@}$. LEAD \[ g'(@) = (@^2 - 2@) e^{@}. \]", "fails"),
    (r"Let $A$ and $B$ be square matrices. LEAD \[ (AB)^T = B^T A^T. \]", "holds"),
    (r"Let $A$ and $B$ be square matrices. LEAD \[ (AB)^T = A^T B^T. \]", "fails"),
    (r"Let $p(n)$ be the chance of $n$ jobs. LEAD \[ p(n+1) = @ p(n). \]", "definition"),
    (r"Solve \[ @^2 - 3@ + 2 = 0. \]", "skipped"),
    (r"It is tempting to write \[ (@+1)^3 = @^3 + 3@^2 + 2@ + 1. \]", "skipped"),
    (r"Suppose that \[ b = \frac{2@+1}{@-3}. \] Hence \[ @ = \frac{3b+1}{b-2}. \]", "holds"),
    (r"Suppose that \[ b = \frac{2@+1}{@-3}. \] Hence \[ @ = \frac{3b-1}{b-2}. \]", "fails"),
    (r"LEAD \[ \int_0^{@} w \cos w \, dw = @ \sin @ + \cos @ - 1. \]", "holds"),
    (r"LEAD \[ \int_0^{@} w \cos w \, dw = @ \sin @ - \cos @ - 1. \]", "fails"),
];

#[test]
fn a_status_survives_rewording_renaming_and_unrelated_text() {
    const LEADS: [&str; 4] = [
        "We have",
        "A short calculation, which the reader may skip, gives",
        "Recall that",
        "It is not hard to see that",
    ];
    const UNRELATED: [&str; 3] = [
        "",
        "Suppose that $m$ is odd, and let $h(m) = m!$. Nothing more is said of it.\n\n",
        "\\subsection{An aside} Let $M$ be a matrix and $y < 0$. This is false.\n\\subsection{Back to work}\n",
    ];
    let project = Project::empty();
    for (number, variable) in ["x", "t", r"\theta ", "s"].into_iter().enumerate() {
        let mut source = String::new();
        let ends = PASSAGES.map(|(passage, _)| {
            let passage = passage.replace("LEAD", LEADS[number]).replace('@', variable);
            source += &format!("\\section{{Part}}\n{}{passage}\n", UNRELATED[number % UNRELATED.len()]);
            source.lines().count()
        });
        project.write("paper.tex", &source);
        let found = formulas(&project, "paper.tex");
        for (line, (_, status)) in ends.into_iter().zip(PASSAGES) {
            let formula = found.iter().rfind(|it| it["line"] == line).unwrap_or(&Value::Null);
            assert_eq!(formula["status"], status, "{:?}: {}", source.lines().nth(line - 1), formula["reason"]);
        }
    }
}
