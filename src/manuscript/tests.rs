//! The reader on damaged text, and its numbering. `tests/manuscripts` has what it makes of sound text.

use super::*;
use language::source::InMemory;
use testing::{Dice, with_large_stack};

fn read(text: &str) -> Manuscript {
    Manuscript::read(&InMemory::of(&[("paper.tex", text)]), Path::new("paper.tex"), &[]).unwrap()
}

#[test]
fn damaged_manuscripts_are_read_with_sound_places() {
    const PIECES: &str = r"{ } $ $$ \[ \] ^ _ & \\ ( ) | \left( \right. \frac \sum \int \dots = , \over \begin{cases}
        \end{align} \def\a{\a\a} \a #1 \text{ % é \pm \iffalse \else \lim ' ! \substack \pmod \item \end{proof} d .";
    let samples =
        [include_str!("../../tests/manuscripts/notation.tex"), include_str!("../../tests/manuscripts/context.tex")];
    let (lines, pieces): (Vec<&str>, Vec<&str>) =
        (samples.iter().flat_map(|it| it.lines()).collect(), PIECES.split_whitespace().collect());
    let rounds = std::env::var("LEMMATA_FUZZ_ROUNDS").ok().and_then(|rounds| rounds.parse().ok()).unwrap_or(600);
    with_large_stack(|| {
        let mut dice = Dice::new(16);
        for _ in 0..rounds {
            let start = dice.between(0, lines.len() as i64 - 5) as usize;
            let mut text: Vec<char> = lines[start..start + 5].join("\n").chars().collect();
            for _ in 0..dice.between(1, 6) {
                let at = dice.between(0, text.len() as i64) as usize;
                let end = text.len().min(at + dice.between(0, 3) as usize);
                text.splice(at..end, dice.pick(&pieces).chars());
            }
            let text: String = text.into_iter().collect();
            let drafted = || {
                let manuscript = read(&text);
                manuscript.formulas.iter().for_each(|formula| drop(manuscript.readings(formula)));
                manuscript
            };
            let manuscript = std::panic::catch_unwind(drafted).unwrap_or_else(|_| panic!("on reading:\n{text}"));
            for formula in &manuscript.formulas {
                assert!(!manuscript.texts.at(formula.place).is_empty(), "a formula has no place in:\n{text}");
            }
            manuscript.warnings.iter().for_each(|fault| assert!(manuscript.problem(fault).line.is_some()));
        }
    });
}

#[test]
fn deep_nesting_is_skipped() {
    with_large_stack(|| {
        for opener in ["{", "(", r"\frac{", r"\sin", "x^{", r"\sum_k", r"\sqrt", "1/", r"\text{$", r"x\over ", "x!"] {
            let manuscript = read(&format!(r"\[ 1 + 1 = {} x \] \[ 1 + 1 = 2 \]", opener.repeat(20_000)));
            let links: Vec<usize> =
                manuscript.formulas.iter().map(|formula| manuscript.readings(formula).len()).collect();
            assert_eq!(links, [0, 1], "{opener}");
        }
    });
}

#[test]
fn numbers_are_those_of_latex() {
    let manuscript = read(
        r"\newtheorem{thm}{Theorem}[section] \newtheorem{lem}[thm]{Lemma} \numberwithin{equation}{section}
        \section{A} \section*{Aside} \begin{equation} a \end{equation} \section{B} \begin{thm} \[ b \] \end{thm}
        \begin{lem} \begin{align} a &= b \notag \\ c &= d \\ e &= f \tag{*} \end{align} \end{lem}
        \begin{subequations} \begin{equation} a \end{equation} \begin{equation} b \end{equation} \end{subequations}
        \appendix \section{C} \begin{equation} c \end{equation}",
    );
    let numbers = manuscript
        .formulas
        .iter()
        .map(|it| format!("{} {}", it.heading.name().unwrap(), it.number.as_deref().unwrap_or("-")));
    let expected = "Section “Aside” 1.1, Theorem 2.1 -, Lemma 2.2 -, Lemma 2.2 2.1, Lemma 2.2 *, \
        Section 2 2.2a, Section 2 2.2b, Section A A.1";
    assert_eq!(numbers.collect::<Vec<_>>().join(", "), expected);
}

#[test]
fn a_draft_does_not_depend_on_its_place() {
    let text = r"Let $a_0 = 1$ and $a_{n+1} = 2a_n$. Then \[ a_n^2 = 4^n. \]";
    let [first, moved] =
        [read(text), read(&format!("Some words.\n\n{text}"))].map(|it| it.readings(&it.formulas[2])[0].text());
    assert_eq!(first, "let a[0] = 1\nlet a[n + 1] = 2 a[n]\nclaim formula: a[n]^2 = 4^n\n  for n in 1..\n");
    assert_eq!(first, moved);
}
