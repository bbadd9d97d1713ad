//! Compares what is read with what pdflatex prints. Each display in `judged` has a `\probe{N}` of its own.

use super::{Block, read};
use std::process::Command;

/// Makes TeX write each probe and each equation number to a file as its page is shipped out.
const JUDGE: &str = r"\makeatletter\newwrite\judge\immediate\openout\judge=judge.txt
    \protected\def\tell#1{\protected@write\judge{}{#1}}\protected\def\probe#1{\tell{probe #1}#1}
    \AddToHook{begindocument/end}{\def\tagform@#1{\maketag@@@{\tell{number #1}(#1)}}}\makeatother\input{paper}";

fn after<'a>(marker: &str, text: &'a str, end: char) -> Vec<&'a str> {
    text.split(marker).skip(1).map(|rest| rest.split(end).next().unwrap().trim()).collect()
}

fn compare(source: &str) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("paper.tex"), source).unwrap();
    std::fs::write(folder.path().join("judged.tex"), JUDGE).unwrap();
    let arguments = ["-interaction=nonstopmode", "-draftmode", "-no-shell-escape", "judged.tex"];
    let Ok(run) = Command::new("pdflatex").args(arguments).current_dir(&folder).output() else {
        // The harness hides what a passing test prints with `eprintln!`.
        return std::io::Write::write_all(&mut std::io::stderr(), b"skipped: there is no pdflatex\n").unwrap();
    };
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stdout));
    let [told, aux] =
        ["judge.txt", "judged.aux"].map(|name| std::fs::read_to_string(folder.path().join(name)).unwrap());
    let read = read(&[("paper.tex", source)]);
    assert_eq!(after(r"\probe{", &read.formulas().concat(), '}'), after("probe ", &told, '\n'));
    let numbers = read.numbers();
    assert_eq!(numbers.split(' ').filter(|it| *it != "-").collect::<Vec<_>>(), after("number ", &told, '\n'));
    let headings = read.document.blocks.iter().filter_map(|block| match block {
        Block::Section(heading) | Block::Begin(_, heading) => {
            Some((heading.label.as_ref()?, heading.number.as_deref()))
        }
        _ => None,
    });
    assert_eq!(headings.clone().count(), aux.matches(r"\newlabel").count() - aux.matches("{tocindent").count());
    for (label, number) in headings {
        assert_eq!(number, after(&format!(r"\newlabel{{{label}}}{{{{"), &aux, '}').pop(), "{label}");
    }
}

#[test]
fn macros_and_conditionals() {
    compare(include_str!("judged/macros.tex"));
}

#[test]
fn counters_of_an_article() {
    compare(include_str!("judged/article.tex"));
}

#[test]
fn counters_of_books() {
    for class in ["book", "amsbook"] {
        compare(&include_str!("judged/book.tex").replace("{book}", &format!("{{{class}}}")));
    }
}
