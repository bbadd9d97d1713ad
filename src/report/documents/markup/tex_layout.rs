//! Reads a manuscript's formula into a layout, so that it can break into lines and be compared with its correction.
//!
//! Only sums, products, fractions, scripts and brackets are taken apart. The rest is an atom of the grammar in `tex`.

use super::tex::{MAX_DEPTH, Reader};
use super::tex_commands::Role;
use crate::documents::formula::{FRACTION, Math, POWER};

/// A longer formula is shown as its LaTeX.
const MAX_LENGTH: usize = 100_000;

#[rustfmt::skip]
const RELATIONS: [&str; 20] = [
    "=", "<", ">", r"\le", r"\leq", r"\ge", r"\geq", r"\leqslant", r"\geqslant", r"\ne", r"\neq", r"\equiv", r"\approx",
    r"\sim", r"\simeq", r"\ll", r"\gg", r"\implies", r"\iff", r"\Rightarrow",
];
const SIGNS: [&str; 4] = ["+", "-", r"\pm", r"\mp"];
const TIMES: [&str; 2] = [r"\cdot", r"\times"];
/// A bracket grows around these.
const LARGE_OPERATORS: [&str; 3] = [r"\sum", r"\prod", r"\int"];
#[rustfmt::skip]
const BRACKETS: [(&str, &str); 8] = [
    ("(", ")"), ("[", "]"), (r"\{", r"\}"), ("|", "|"), (r"\|", r"\|"), (r"\langle", r"\rangle"),
    (r"\lfloor", r"\rfloor"), (r"\lceil", r"\rceil"),
];
/// Environments that only part a display into lines.
const ALIGNMENTS: [&str; 2] = ["aligned", "gathered"];

/// The lines of a formula. `None` if it is not one of the grammar.
pub fn laid_out(latex: &str) -> Option<Vec<Math>> {
    let latex = Some(latex.trim()).filter(|latex| latex.len() <= MAX_LENGTH)?;
    let inside = |name| latex.strip_prefix(&format!(r"\begin{{{name}}}"))?.strip_suffix(&format!(r"\end{{{name}}}"));
    let read = |rest| {
        let (mut reader, mut lines) = (Reader { rest, depth: 0, is_lenient: true }, Vec::new());
        loop {
            lines.extend(Some(reader.row()?).filter(|line| *line != Math::Row(Vec::new())));
            match reader.next() {
                Some(r"\\") => {}
                end => return end.is_none().then_some(lines),
            }
        }
    };
    ALIGNMENTS.into_iter().find_map(inside).and_then(read).or_else(|| read(latex))
}

impl Reader<'_> {
    /// Up to whatever ends a group, a line or a fence.
    fn row(&mut self) -> Option<Math> {
        let mut parts: Vec<Math> = Vec::new();
        while let Some(token) = self.peek().filter(|token| !["}", r"\\", r"\end", r"\right"].contains(token)) {
            let follows_operand = parts.last().is_some_and(|last| !opens(last));
            let operator = RELATIONS.iter().chain(SIGNS.iter().chain(&TIMES).filter(|_| follows_operand));
            let bracket = BRACKETS[..3].iter().find(|(_, close)| *close == token);
            let opening = bracket.and_then(|(open, _)| parts.iter().rposition(|part| *part == Math::token(*open)));
            let atom = match (operator.copied().find(|known| *known == token), bracket.zip(opening)) {
                _ if ["^", "_", "'"].contains(&token) => Math::token("{}"),
                _ if ["&", r"\displaystyle", r"\limits", r"\nolimits"].contains(&token) => {
                    self.next();
                    continue;
                }
                (Some(operator), _) => self.next().map(|_| Math::Operator(operator))?,
                (_, Some((&(open, close), at))) => {
                    self.next();
                    let inner = grouped(parts.split_off(at + 1));
                    parts.pop();
                    Some(fenced(open, inner, close)).filter(|fence| height(fence) <= 4 * MAX_DEPTH)?
                }
                _ if token.starts_with(|first: char| first.is_ascii_digit()) => self.numeral(),
                _ => self.part()?,
            };
            let atom = self.with_scripts(atom)?;
            let is_large = |part: &Math| part.width() > 3.0;
            let is_pause = |last: &Math| [",", ";", r"\quad", r"\qquad"].map(Math::token).contains(last);
            let is_word = matches!(&atom, Math::Token(latex) if latex.starts_with(r"\text"));
            let may_break = |last: &Math| is_word || is_pause(last) || is_large(last) && is_large(&atom);
            parts.extend(parts.last().is_some_and(may_break).then_some(Math::Gap));
            parts.push(atom);
        }
        Some(grouped(parts))
    }

    fn numeral(&mut self) -> Math {
        let (digits, rest) = self.rest.split_at(self.rest.bytes().take_while(u8::is_ascii_digit).count());
        self.rest = rest;
        Math::token(digits)
    }

    fn with_scripts(&mut self, base: Math) -> Option<Math> {
        let (mut below, mut above) = (None, Vec::new());
        loop {
            match self.peek() {
                Some("_") if below.is_none() => below = self.next().and_then(|_| self.operand()).map(Some)?,
                Some("'") => above.push(self.next().map(|_| Math::token(r"\prime"))?),
                Some("^") => above.push(self.next().and_then(|_| self.operand())?),
                _ => break,
            }
        }
        Some(match (below, (!above.is_empty()).then(|| Math::row(above))) {
            (None, None) => base,
            (Some(below), None) => Math::Form("@_{@}", vec![base, below]),
            (None, Some(above)) => Math::Form(POWER, vec![base, above]),
            (Some(below), Some(above)) => Math::Form("@_{@}^{@}", vec![base, below, above]),
        })
    }

    /// A command's argument, without its braces.
    fn operand(&mut self) -> Option<Math> {
        Some(match self.part()? {
            Math::Form("{@}", mut inside) => inside.pop()?,
            other => other,
        })
    }

    fn part(&mut self) -> Option<Math> {
        self.depth += 1;
        let token = self.peek().filter(|_| self.depth < MAX_DEPTH)?;
        let form = match token {
            r"\frac" | r"\dfrac" | r"\tfrac" | r"\cfrac" => Some(FRACTION),
            r"\binom" | r"\dbinom" | r"\tbinom" => Some(r"\binom{@}{@}"),
            r"\sqrt" if !self.rest[token.len()..].trim_start().starts_with('[') => Some(r"\sqrt{@}"),
            _ => LARGE_OPERATORS.into_iter().find(|known| *known == token),
        };
        let part = if let Some(form) = form {
            self.next();
            Math::Form(form, form.matches('@').map(|_| self.operand()).collect::<Option<_>>()?)
        } else if self.eat("{").is_some() {
            // TeX drops the braces around a lone accent, so that a script outside them would be a second one.
            let guard = (self.role_ahead() == Some(Role::Accent)).then(|| Math::token("{}"));
            let inside = self.row().filter(|_| self.eat("}").is_some())?;
            Math::Form("{@}", vec![Math::row(guard.into_iter().chain([inside]))])
        } else if self.eat(r"\left").is_some() {
            let (open, inner) = (self.delimiter()?, self.row()?);
            self.eat(r"\right")?;
            fenced(&open, inner, &self.delimiter()?)
        } else if self.eat(r"\middle").is_some() {
            Math::Token(self.delimiter()?)
        } else {
            Math::Token(self.atom()?)
        };
        self.depth -= 1;
        Some(part)
    }
}

/// Whether a sign after this part belongs to what follows it.
fn opens(part: &Math) -> bool {
    matches!(part, Math::Operator(_) | Math::Gap)
        || ["(", "[", ",", r"\quad", r"\qquad"].map(Math::token).contains(part)
}

fn height(math: &Math) -> usize {
    1 + math.parts().iter().map(height).max().unwrap_or(0)
}

/// A table, or what stands between an unusual pair of brackets, stays in one piece.
fn fenced(open: &str, inner: Math, close: &str) -> Math {
    let latex = inner.latex();
    match BRACKETS.into_iter().find(|pair| *pair == (open, close) && !latex.contains(r"\begin")) {
        Some((open, close)) => Math::Fenced(open, Box::new(inner), close),
        None => Math::Token(format!(r"\left{open} {latex} \right{close}")),
    }
}

/// Nests the parts by precedence, with each operator leading the row of its operand, as the printer of specs does.
fn grouped(parts: Vec<Math>) -> Math {
    fn split(parts: &[Math], levels: &[&[&str]]) -> Math {
        let Some((operators, tighter)) = levels.split_first() else { return Math::row(parts.to_vec()) };
        let is_own = |part: &Math| matches!(part, Math::Operator(sign) if operators.contains(sign));
        let operand = |run: &[Math]| match run {
            [operator, rest @ ..] if is_own(operator) => Math::Row(vec![operator.clone(), split(rest, tighter)]),
            _ => split(run, tighter),
        };
        Math::row(parts.chunk_by(|_, next| !is_own(next)).map(operand))
    }
    split(&parts, &[&RELATIONS, &SIGNS, &TIMES])
}

#[cfg(test)]
mod tests {
    use super::laid_out;
    use crate::documents::formula::{compared, pieces};

    #[test]
    fn only_the_part_that_differs_is_marked() {
        for (old, new, marked) in [
            (r"\frac{n^2 (n+1)^3}{4}", r"\frac{n^2 (n+1)^2}{4}", r"\frac{n^{2}(n + 1)^{<3>}}{4}"),
            (r"a = \left( b - 12 \right) c", r"a = \left( b - 13 \right) c", "a = (b - <12>)c"),
            (r"\sum_{k=0}^n -k", r"\sum_{k=1}^n -k", r"\sum_{k = <0>}^{n} - k"),
        ] {
            let [old, new] = [old, new].map(|latex| laid_out(latex).unwrap().remove(0));
            assert_eq!(compared(&old, &new).0.marked_latex("<@>"), marked);
        }
    }

    #[test]
    fn a_long_formula_breaks_and_an_alignment_keeps_its_lines() {
        let long = format!(r"f(x) = \left( 1 {} \right)", r"+ \frac{x^2}{2} ".repeat(40));
        assert!(pieces(&laid_out(&long).unwrap()[0]).iter().all(|piece| piece.width() < 16.0));
        assert_eq!(laid_out(r"\begin{aligned} a &= b \\ &= c \\ \end{aligned}").unwrap().len(), 2);
    }

    #[test]
    fn no_command_outside_the_grammar_is_passed_on() {
        assert_eq!(laid_out(r"\input{a}").unwrap()[0].latex(), r"\operatorname{input}{a}");
        for refused in ["a }", r"\left( a", "a $ b", &"{".repeat(50), &("(".repeat(5000) + &")".repeat(5000))] {
            assert_eq!(laid_out(refused), None);
        }
    }
}
