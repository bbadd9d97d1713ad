//! Edits to one operand: a factor or a sign gained, a shift, another numeral or variable.

use super::{Edit, Editor, GUESS, LARGE, Position, SLIGHT, SMALL, Size, Variable};
use language::spec::Precedence;
use language::spec::ir::*;

impl<'a> Editor<'a> {
    /// A dropped sign or factor.
    pub(super) fn scale(&mut self, expr: &Expr, position: Position) {
        if expr.as_word() == Some(0) {
            return;
        }
        let product = self.at_least(expr, Precedence::Product);
        let (sign, unsigned) = product.strip_prefix(['-', '−']).map_or(("", &*product), |rest| ("-", rest));
        if sign.is_empty() && position != Position::Term {
            self.replace(expr, position, format!("-{product}"), Precedence::Product, SLIGHT);
        }
        let mut factors = vec![("2".to_owned(), SMALL, true)];
        for Variable { name, counts } in &self.variables {
            factors.push((
                name.clone(),
                if position == Position::Whole || position == Position::Term { SMALL } else { LARGE },
                true,
            ));
            if *counts && matches!(position, Position::Whole | Position::Term) {
                factors.push((format!("(-1)^{name}"), SMALL, false));
                factors.extend(
                    [format!("({name} + 1)"), format!("2^{name}"), format!("{name}!")]
                        .map(|factor| (factor, LARGE, true)),
                );
            }
        }
        for (factor, size, may_divide) in factors {
            let times = match (expr.as_word(), unsigned.starts_with(|first: char| first.is_ascii_digit())) {
                (Some(_), _) if factor == "2" => continue,
                (Some(1), _) => Some(factor.clone()),
                (Some(_), _) if !factor.starts_with('2') => Some(format!("{unsigned} {factor}")),
                (_, true) => (factor != "2").then(|| format!("{sign}{factor} * {unsigned}")),
                (_, false) => Some(format!("{sign}{factor} {unsigned}")),
            };
            times.into_iter().for_each(|times| self.replace(expr, position, times, Precedence::Product, size));
            if may_divide {
                self.replace(expr, position, format!("{product}/{factor}"), Precedence::Product, size);
            }
        }
    }

    /// An index off by a little. One that ends in a numeral has that changed instead.
    pub(super) fn shift(&mut self, expr: &Expr, position: Position) {
        let last = if let Kind::Sum(terms) = &expr.kind { &terms[terms.len() - 1].1 } else { expr };
        let unsigned = if let Kind::Negate(operand) = &last.kind { operand } else { last };
        if matches!(unsigned.kind, Kind::Numeral(..)) {
            return;
        }
        let is_index = matches!(position, Position::Index | Position::Exponent)
            || position == Position::Base && expr.is_bracketed();
        let shifts = [("+ 1", SLIGHT), ("- 1", SLIGHT), ("+ 2", LARGE), ("- 2", LARGE)];
        for (shift, size) in shifts.into_iter().take(if is_index { 4 } else { 2 }) {
            let position = if position == Position::Term { Position::Factor } else { position };
            self.replace(
                expr,
                position,
                format!("{} {shift}", self.written(expr.span)),
                Precedence::Sum,
                if is_index { size } else { LARGE },
            );
        }
    }

    pub(super) fn numeral(&mut self, expr: &Expr, position: Position) {
        let written = self.written(expr.span);
        let mut others: Vec<(String, Size)> = Vec::new();
        if let Some(value) =
            expr.as_word().filter(|value| *value < 1 << 56 && written.bytes().all(|byte| byte.is_ascii_digit()))
        {
            let near =
                [(value + 1, SLIGHT), (value - 1, SLIGHT), (value + 2, SMALL), (value - 2, SMALL), (value * 2, SMALL)];
            let halved = (value % 2 == 0).then_some((value / 2, SMALL));
            let guesses = (0..=if position == Position::Exponent { 16 } else { 9 }).map(|guess| (guess, GUESS));
            // A factor, an exponent or a term that does nothing is dropped by an edit of its own.
            let least = [(Position::Factor, 2), (Position::Exponent, 2), (Position::Term, 1), (Position::Base, 1)]
                .iter()
                .find(|each| each.0 == position)
                .map_or(0, |each| each.1);
            others.extend(
                near.into_iter()
                    .chain(halved)
                    .chain(guesses)
                    .filter(|other| other.0 >= least)
                    .map(|(other, size)| (other.to_string(), size)),
            );
        }
        if (2..=24).contains(&written.len()) && written.is_ascii() {
            for at in 0..written.len() {
                let (before, digit, after) = (&written[..at], &written[at..=at], &written[at + 1..]);
                others.extend([(format!("{before}{after}"), SMALL), (format!("{before}{digit}{digit}{after}"), SMALL)]);
                others.extend(after.get(..1).map(|next| (format!("{before}{next}{digit}{}", &after[1..]), SMALL)));
            }
        }
        for (other, size) in others.into_iter().filter(|(other, _)| {
            !other.starts_with("00") && (other.len() == 1 || !other.starts_with('0') || other.starts_with("0."))
        }) {
            self.edits.push(Edit { changes: vec![(self.range(expr.span), other)], size, is_to_numeral: true });
        }
        for Variable { name, .. } in
            self.variables.clone().into_iter().filter(|variable| variable.counts && written.len() == 1)
        {
            self.add(self.range(expr.span), name, LARGE);
        }
    }

    pub(super) fn variable(&mut self, expr: &'a Expr, position: Position) {
        let (name, range) = (self.written(expr.span), self.range(expr.span));
        self.mentions.push((range.clone(), name, (0, 0)));
        for other in self.variables.clone() {
            self.add(range.clone(), other.name.clone(), SLIGHT);
            if other.name == name && other.counts {
                ["1", "2"].into_iter().for_each(|numeral| self.add(range.clone(), numeral, LARGE));
                self.replace(expr, position, format!("{name}!"), Precedence::Factorial, LARGE);
            }
        }
        if position != Position::Base {
            self.replace(expr, position, format!("{name}^2"), Precedence::Power, SMALL);
        }
    }
}
