//! Products and fractions: what goes over the bar, and where a dot is needed.

use super::Math;
use super::layout::FRACTION;
use super::printer::{Phrase, Printer, negated};
use language::spec::Precedence;
use language::spec::ir::{Expr, Kind, ProductOperator};

impl Printer<'_> {
    pub(super) fn product(self, factors: &[(ProductOperator, Expr)]) -> Phrase {
        let mut operands: Vec<(ProductOperator, &Expr)> =
            factors.iter().map(|(operator, factor)| (*operator, factor)).collect();
        // A leading sign goes in front of the whole, unless the author put brackets around it.
        if let Some((_, first)) = operands.first_mut()
            && let Kind::Negate(operand) = &first.kind
            && !first.is_bracketed()
        {
            *first = operand;
            return negated(self.unsigned_product(&operands));
        }
        self.unsigned_product(&operands)
    }

    fn unsigned_product(self, operands: &[(ProductOperator, &Expr)]) -> Phrase {
        let mut factors: Vec<Phrase> = Vec::new();
        for run in operands.chunk_by(|a, b| (a.0 == ProductOperator::Over) == (b.0 == ProductOperator::Over)) {
            let phrases = run.iter().map(|(_, operand)| self.operand(operand));
            if run[0].0 != ProductOperator::Over {
                factors.extend(phrases);
                continue;
            }
            // In `(a/b) c/d`, the first fraction stays beside the second.
            let earlier = &factors[..factors.len().saturating_sub(1)];
            let start = earlier.iter().rposition(|factor| is_fraction(&factor.math)).map_or(0, |at| at + 1);
            let numerator = side_by_side(factors.split_off(start));
            factors.push(self.quotient(numerator, side_by_side(phrases.collect())));
        }
        side_by_side(factors)
    }

    fn quotient(self, numerator: Phrase, denominator: Phrase) -> Phrase {
        if !self.is_script {
            return Phrase::new(Math::form(FRACTION, [numerator.math, denominator.math]), Precedence::Product);
        }
        let math = Math::form("@/@", [closed(numerator), denominator.above(Precedence::Product)]);
        Phrase { math, level: Precedence::Product, ends_open: true }
    }
}

fn is_fraction(math: &Math) -> bool {
    matches!(math, Math::Form(FRACTION, _))
}

/// As a factor that another may follow.
fn closed(factor: Phrase) -> Math {
    if factor.ends_open { factor.math.bracketed() } else { factor.above(Precedence::Sum) }
}

fn side_by_side(mut factors: Vec<Phrase>) -> Phrase {
    let Some(last) = factors.pop() else { return Phrase::atom(Math::token("1")) };
    if factors.is_empty() {
        return last;
    }
    let ends_open = last.ends_open && last.level > Precedence::Sum;
    let mut row: Vec<Math> = Vec::new();
    for factor in factors.into_iter().map(closed).chain([last.above(Precedence::Sum)]) {
        row.extend(row.last().and_then(|previous| between(previous, &factor)));
        row.push(factor);
    }
    Phrase { math: Math::Row(row), level: Precedence::Product, ends_open }
}

/// Digits must not run together, nor read as a mixed number, and a word needs space around it.
fn between(left: &Math, right: &Math) -> Option<Math> {
    let (left_latex, right_latex) = (left.latex(), right.latex());
    let is_digit = |character: char| character.is_ascii_digit();
    let is_word = |latex: &str| latex.starts_with(r"\text") || latex.starts_with(r"\mathrm");
    if right_latex.starts_with(is_digit) || (is_fraction(right.first()) && left_latex.ends_with(is_digit)) {
        Some(Math::Operator(r"\cdot"))
    } else if matches!(left, Math::Fenced(..)) && matches!(right, Math::Fenced(..)) {
        Some(Math::Gap)
    } else {
        let needs_space = is_word(&left_latex)
            || is_word(&right_latex)
            || left_latex.ends_with(['!', ')'])
            || is_fraction(left)
            // Or it would read as a differential.
            || left_latex == "d";
        needs_space.then(|| Math::Row(vec![Math::token(r"\,"), Math::Gap]))
    }
}
