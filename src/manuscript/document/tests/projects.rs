//! Documents of several files.

use super::read;
use language::source::InMemory;
use std::path::Path;

fn document(preamble: &str, body: &str) -> String {
    format!("\\documentclass{{book}}{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}")
}

#[test]
fn every_kind_of_inclusion_is_followed() {
    let body = r"\def\d{parts}\include{\d/a} \subimport{parts/}{b} \subfile{parts/d} \input{figure} \input last \[\m\]";
    let read = read(&[
        ("paper/main.tex", &document(r"\input{../macros}\usepackage[long]{own}", body)),
        ("macros.tex", r"\def\m{1}"),
        ("styles/own.sty", r"\def\n@{2}\DeclareOption{long}{\def\n@{3}}\ProcessOptions\def\n{\n@} { \[ \iffalse"),
        ("paper/parts/a.tex", "\\[\\n\\]\\endinput\n\\[x\\]"),
        ("paper/parts/b.tex", r"\input{c}"),
        ("paper/parts/c.tex", r"\[c\]"),
        ("paper/parts/d.tex", r"\documentclass[../main]{subfiles}\def\m{x}\begin{document}\[d\]\end{document}\[x\]"),
        ("paper/figure.tex", r"\documentclass{standalone}\begin{document}\[e\]\end{document}"),
        ("paper/last.tex", r"\[f\]"),
    ]);
    assert_eq!(read.formulas(), ["3", "c", "d", "e", "f", "1"]);
    assert_eq!(read.places()[..2], ["paper/parts/a.tex:1", "paper/parts/c.tex:1"]);
    assert_eq!(read.errors(), [""; 0]);
}

#[test]
fn a_chapter_that_cannot_be_read_is_an_error_but_a_figure_or_a_package_is_not() {
    let body = r"\input{lost}\input{.git/config}\input{a.pdf_tex}\begin{figure}\input{plot}\end{figure}\[a\]";
    let read = read(&[("main.tex", &document(r"\input{xy}\usepackage{tikz-cd}", body)), (".git/config", r"\[x\]")]);
    assert_eq!(read.formulas(), ["a"]);
    assert!(matches!(read.errors()[..], [lost, hidden] if lost.contains("no such file") && hidden.contains("hidden")));
    assert_eq!(read.warnings().len(), 3);
}

#[test]
fn a_chapter_has_the_macros_and_the_numbers_of_its_root() {
    let chapter = r"\chapter{B}\begin{equation}\m\end{equation}";
    let other = document(r"\def\m{x}", "");
    for (start, inclusion, numbers) in [
        ("", r"\input{all}", "2.1"),
        ("% !TeX root = ../book.tex\n", r"\def\n{wo}\input{ch/t\n}", "2.1"),
        ("", r"\def\n{wo}\input{ch/t\n}", "2.1"),
        ("", "% \\include{ch/two}\n", "-"),
        ("", r"\iffalse\include{ch/two}\fi", "-"),
    ] {
        let root = document(r"\def\m{1}", &format!(r"\chapter{{A}}{inclusion}\input{{lost}}"));
        let own = format!("{start}{chapter}");
        let read =
            read(&[("ch/two.tex", &own), ("a.tex", &other), ("book.tex", &root), ("all.tex", r"\include{ch/two}")]);
        assert_eq!(
            (read.formulas(), read.numbers(), read.errors()),
            (vec!["1".into()], numbers.into(), vec![]),
            "{root}"
        );
    }
    assert_eq!(read(&[("ch/two.tex", chapter), ("a.tex", &other)]).formulas(), [r"\m"]);
}

#[test]
fn the_aux_files_of_chapters_give_numbers() {
    let root = document("", r"\include{one}");
    let chapter = r"\begin{equation}\label{e}a\end{equation}";
    let aux = [("main.aux", r"\@input{one.aux}"), ("one.aux", r"\newlabel{e}{{IV}{1}}")];
    assert_eq!(read(&[("main.tex", &root), ("one.tex", chapter), aux[0], aux[1]]).numbers(), "IV");
}

#[test]
fn a_folder_has_its_roots_and_its_markdown() {
    let root = document("", r"\input{one}");
    let files = [("p/main.tex", &*root), ("p/one.tex", "%\\end{document}"), ("p/a.Rmd", ""), ("p/main.pdf", "")];
    assert_eq!(crate::documents(&InMemory::of(&files), Path::new("p")), ["p/a.Rmd", "p/main.tex"].map(Path::new));
}

#[test]
fn an_included_document_with_no_body_is_an_error() {
    let read = read(&[("a.tex", r"\begin{document}\input{b}\end{document}"), ("b.tex", r"\documentclass{c}\[b\]")]);
    assert_eq!(read.errors(), [r"no `\begin{document}` follows this, so the rest of this file is not read"]);
}
