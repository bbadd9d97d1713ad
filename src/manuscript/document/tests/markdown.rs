//! Markdown, its dialects, and notebooks.

use super::{Read, read};
use language::source::InMemory;

fn markdown(text: &str) -> Read {
    read(&[("notes.md", text)])
}

#[test]
fn formulas_are_told_from_code_and_prices() {
    for (source, wanted) in [
        ("It costs $5, or $6 with tax, and US$7. For $n$ and $ m > 1 $, \\$8.", "$n$ $m>1$"),
        ("`$a$` and\n\n    $b$\n\n```sh\n$$ c $$\n```\n<!-- $d$ --> <code>$e$</code> $f$", "$f$"),
        ("For $$n$$ with $$n>1$$\n\n$$a=b$$", "$n$ $n>1$ a=b"),
        ("$$\na\n+ b\n=\n\n- c_*d*\n$$", "a+b=-c_*d*"),
        ("> So\n> $$\n> a > b\n> $$\n\n- ```math\n  c\n  ```", "a>b c"),
        ("\\begin{align}\na \\\\\nb\n\\end{align}\n$$\\begin{equation}c\\end{equation}$$", r"a\\b c"),
        (r"\[1\] and \[a=b\], \(c\), \\[ d \\\\ e=f \\], $`g`$ and {math}`h`", r"a=b $c$ d\\e=f $g$ $h$"),
        ("| $|a|$ | b |\n| - | - |\n| $c$ | [link]($d$) |", "$|a|$ $c$ $d$"),
        ("${\\newcommand{\\m}{1}}$\n\n\\def\\n{2}\n\n$$\\m+\\n$$", "1+2"),
        ("---\nheader-includes:\n  - \\newcommand{\\m}{3}\n---\n$\\m$", "$3$"),
        ("??? note \"A\"\n    So $a$\n\n    ```py\n    $b$\n    ```\n\n    $c$", "$a$ $c$"),
    ] {
        assert_eq!(markdown(source).formulas().join(" "), wanted, "{source}");
    }
}

#[test]
fn the_dialects_have_statements_labels_and_references() {
    for (source, label) in [
        ("::: {#thm-a}\n## Abel\nBy @eq-b,\n$$ x $$ {#eq-b}\n:::", "eq-b"),
        ("````{prf:theorem} Abel\n:label: thm-a\nBy {eq}`eq-b`,\n```{math}\n:label: eq-b\nx\n```\n````", "eq-b"),
        (
            "::: {.theorem #thm-a name=\"Abel\"}\nBy \\@ref(eq-b),\n\\begin{equation} x (\\#eq-b)\\end{equation}\n:::",
            "eq-b",
        ),
    ] {
        let read = markdown(&format!("# Sums\n\n{source}\n\nNext."));
        assert_eq!(
            read.outline(),
            "#Section “Sums” | <Statement Theorem “Abel” @thm-a> | by @eq-b , $$ | </> | next ."
        );
        assert_eq!(read.formulas(), ["x"]);
        assert_eq!(read.displays().next().unwrap().rows[0].label.as_deref(), Some(label));
    }
}

#[test]
fn a_comment_is_a_hint() {
    let read = markdown("<!-- lemmata: let a = 1 -->\n# Title\nSo\n<!-- lemmata: skip -->\n$$ a $$");
    assert_eq!((read.outline().as_str(), &*read.document.hints[0].0), ("#Section “Title” | so %skip $$", "let a = 1"));
}

#[test]
fn a_notebook_has_the_lines_of_its_file() {
    let notebook = r#"{"cells": [
        {"cell_type": "code", "source": ["$$x$$"], "outputs": [{"source": "$$y$$", "cell_type": "markdown"}]},
        {"source": ["Caf\u00e9 \ud83d\ude00 \"$\\def\\m{1}$\"\n",
                    "$$\n", "\\m + \\alpha$$"], "cell_type": "markdown"},
        {"cell_type": "markdown", "source": "$$b$$"}]}"#;
    let read = read(&[("a.ipynb", notebook)]);
    assert_eq!(read.formulas(), [r"1+\alpha", "b"]);
    assert_eq!(read.places(), ["a.ipynb:4", "a.ipynb:5"]);
    assert_eq!(read.files.texts.at(read.displays().next().unwrap().nodes[2].place), r"\\alpha");
    assert_eq!(read.document.cells.iter().map(|cell| cell.1).collect::<Vec<_>>(), [2, 3]);
    let broken = crate::formats::read(&InMemory::of(&[("a.ipynb", "{\n\"cells\": [")]), "a.ipynb".as_ref());
    assert!(broken.err().unwrap().message.contains("line 2"));
}
