//! Edits to how operands are put together: another operator or function, an operand dropped, two exchanged.

use super::{Edit, Editor, LARGE, Position, SLIGHT, SMALL, Variable, is_slight};
use language::builtins::Reduction;
use language::spec::Precedence;
use language::spec::ir::*;
use std::ops::Range;

/// How many other definitions, the nearest in the file, may stand in for one.
const NEIGHBOURS: usize = 6;

impl<'a> Editor<'a> {
    pub(super) fn sum(&mut self, whole: &Expr, position: Position, terms: &'a [(SumOperator, Expr)]) {
        let first = &terms[0].1;
        if !self.written(first.outer).starts_with(['-', '−']) {
            self.add(self.range(first.outer).start..self.range(first.outer).start, "-", SLIGHT);
        }
        for pair in terms.windows(2) {
            let ((_, left), (operator, right)) = (&pair[0], &pair[1]);
            let gap = self.between(left, right);
            let flipped = if *operator == SumOperator::Plus {
                self.text[gap.clone()].replacen('+', "-", 1)
            } else {
                self.text[gap.clone()].replacen(['-', '−', '–'], "+", 1)
            };
            self.add(gap.clone(), flipped, SLIGHT);
            match operator {
                SumOperator::Plus if left.as_word() == Some(1) || right.as_word() == Some(1) => {}
                SumOperator::Plus if is_slight(left) && is_slight(right) && right.as_word().is_none() => {
                    self.add(gap.clone(), " ", SMALL)
                }
                SumOperator::Plus => self.add(gap.clone(), " * ", LARGE),
                SumOperator::Minus => self.swap(left, right, SMALL),
            }
            match (left.as_word(), right.as_word()) {
                (_, Some(_)) if terms.len() == 2 => {
                    {
                        // `(2j - 1) pi` becomes `2j pi`, but a divisor keeps its brackets.
                        let is_divisor = self.text[..self.range(whole.outer).start].trim_end().ends_with('/');
                        let position =
                            if position == Position::Factor && !is_divisor && !self.written(left.span).contains('/') {
                                Position::Term
                            } else {
                                position
                            };
                        self.replace(whole, position, self.written(left.span).into(), Precedence::of(left), SLIGHT)
                    }
                }
                (_, Some(_)) => self.add(gap.start..self.range(right.outer).end, "", SLIGHT),
                (Some(_), _) if std::ptr::eq(left, first) && *operator == SumOperator::Plus => {
                    self.add(self.range(left.outer).start..gap.end, "", SMALL)
                }
                _ => {}
            }
        }
        terms.iter().for_each(|(_, term)| self.visit(term, Position::Term));
    }

    pub(super) fn product(&mut self, whole: &Expr, position: Position, factors: &'a [(ProductOperator, Expr)]) {
        for (at, pair) in factors.windows(2).enumerate() {
            let ((before, left), (operator, right)) = (&pair[0], &pair[1]);
            let (gap, is_over) = (self.between(left, right), *operator == ProductOperator::Over);
            self.add(gap.clone(), if is_over { " * " } else { "/" }, SMALL);
            if !is_over
                && *before != ProductOperator::Over
                && (whole.is_bracketed() || position.least() <= Precedence::Sum)
            {
                self.add(gap.clone(), " + ", LARGE);
            }
            let size = |factor: &Expr| if factor.as_word().is_some() { SLIGHT } else { SMALL };
            if is_slight(right) {
                self.add(gap.start..self.range(right.outer).end, "", size(right));
            }
            if at == 0 && is_slight(left) {
                let kept_sign = if matches!(left.kind, Kind::Negate(_)) && !left.is_bracketed() { "-" } else { "" };
                let (end, one) = if is_over { (gap.start, "1") } else { (gap.end, "") };
                self.add(self.range(left.outer).start..end, format!("{kept_sign}{one}"), size(left));
            }
            if is_over && left.as_word() == Some(1) && at == 0 {
                self.add(self.range(left.outer).start..gap.end, "", SMALL);
            } else if is_over {
                self.swap(left, right, SMALL);
            }
        }
        factors.iter().for_each(|(_, factor)| self.visit(factor, Position::Factor));
    }

    pub(super) fn callee(&mut self, expr: &'a Expr) {
        let start = self.range(expr.span).start;
        let (name, others): (&str, Vec<&str>) = match expr.kind {
            Kind::Builtin(builtin, _) => (builtin.name, builtin.mistaken_for().map(|other| other.name).collect()),
            Kind::Apply(number, _) | Kind::Partial(number, _) => {
                let (own, all) = (&self.program.definitions[number], self.program.definitions.iter().enumerate());
                let mut alike: Vec<_> =
                    all.filter(|(_, other)| (other.indices, other.arguments) == (own.indices, own.arguments)).collect();
                alike.sort_by_key(|(other, _)| other.abs_diff(number));
                self.mentions.push((start..start + own.name.len(), &own.name, (own.indices, own.arguments)));
                (&own.name, alike.into_iter().take(1 + NEIGHBOURS).map(|(_, other)| &*other.name).collect())
            }
            _ => return,
        };
        if self.text[start..].starts_with(name) {
            others.into_iter().for_each(|other| self.add(start..start + name.len(), other, SLIGHT));
        }
    }

    /// An inequality may be turned round, but no relation is made weaker.
    pub(super) fn comparison(&mut self, comparison: &'a Comparison) {
        for (pair, relation) in comparison.sides.windows(2).zip(&comparison.relations) {
            if relation.mirrored() != *relation {
                self.add(self.between(&pair[0], &pair[1]), format!(" {} ", relation.mirrored().symbol()), SMALL);
            }
        }
        let first_own = self.edits.len();
        comparison.sides.iter().for_each(|side| self.visit(side, Position::Whole));
        // Negating a whole side mends most false inequalities, and is seldom what was meant.
        if comparison.relations.iter().any(|relation| relation.mirrored() != *relation) {
            let sides: Vec<Range<usize>> = comparison.sides.iter().map(|side| self.range(side.outer)).collect();
            let is_negation = |edit: &&mut Edit| {
                edit.changes.iter().all(|(range, new)| sides.contains(range) && new.starts_with('-'))
            };
            self.edits[first_own..].iter_mut().filter(is_negation).for_each(|edit| edit.size = LARGE);
        }
        // A smaller modulus is a weaker claim, but a wrong exponent there is a common slip.
        if let Some(Kind::Power(parts)) = comparison.modulus.as_ref().map(|modulus| &modulus.kind)
            && parts[1].as_word().is_some()
        {
            self.numeral(&parts[1], Position::Exponent);
        }
    }

    pub(super) fn binder(&mut self, expr: &Expr, binder: &'a Binder) {
        let start = self.range(expr.span).start;
        match binder.reduction {
            Reduction::Sum => self.add(start..start + "sum".len(), "prod", SMALL),
            Reduction::Product => self.add(start..start + "prod".len(), "sum", SMALL),
            _ => {}
        }
        let outer = self.variables.len();
        for each in &binder.loops {
            self.visit(&each.domain, Position::Base);
            self.variables.push(Variable {
                name: each.variable.name.to_string(),
                counts: matches!(each.domain.kind, Kind::Range(..)),
            });
        }
        self.visit(&binder.body, Position::Whole);
        self.variables.truncate(outer);
    }

    /// Two names of one shape exchanged, everywhere or at two neighbouring places, and `x` for `X` throughout.
    pub(super) fn exchange_names(&mut self) {
        let mut mentions = std::mem::take(&mut self.mentions);
        mentions.sort_by_key(|mention| mention.0.start);
        mentions.dedup_by_key(|mention| mention.0.start);
        let mut pairs = std::collections::BTreeSet::new();
        for (at, (range, name, shape)) in mentions.iter().enumerate() {
            let Some((next_range, next, _)) =
                mentions[at + 1..].iter().find(|other| other.2 == *shape).filter(|other| other.1 != *name)
            else {
                continue;
            };
            let changes = vec![(range.clone(), (*next).to_owned()), (next_range.clone(), (*name).to_owned())];
            self.edits.push(Edit { changes, size: LARGE, is_to_numeral: false });
            pairs.insert((*name.min(next), *name.max(next)));
        }
        for Variable { name: meant, .. } in &self.variables {
            let miscased = mentions
                .iter()
                .filter(|mention| mention.1 != meant && mention.1.to_lowercase() == meant.to_lowercase());
            let changes = miscased.map(|(range, ..)| (range.clone(), meant.clone())).collect();
            self.edits.push(Edit { changes, size: SMALL, is_to_numeral: false });
        }
        for (a, b) in pairs {
            let exchanged = mentions.iter().filter(|mention| mention.1 == a || mention.1 == b);
            let changes =
                exchanged.map(|(range, name, _)| (range.clone(), if *name == a { b } else { a }.to_owned())).collect();
            self.edits.push(Edit { changes, size: SMALL, is_to_numeral: false });
        }
    }
}
