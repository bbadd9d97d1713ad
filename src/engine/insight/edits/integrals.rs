//! Slips in an integral: a wrong end, and whatever may be wrong with its integrand.

use super::{Edit, Editor, Position, SLIGHT, SMALL};
use language::spec::ir::{Expr, Local};

/// The ends that tables have most, for the lower place and for the upper.
const USUAL_ENDS: [&[&str]; 2] =
    [&["0", "1", "-1", "-pi", "-infinity"], &["1", "pi/4", "pi/2", "pi", "2 pi", "infinity"]];

impl<'a> Editor<'a> {
    pub(super) fn integral(&mut self, variable: &'a Local, integrand: &'a Expr, ends: &'a [Expr]) {
        for (end, usual) in ends.iter().zip(USUAL_ENDS) {
            // Far more often than by any other number, an end is wrong by being another of these.
            let is_usual = end.as_infinity().is_some() || usual.contains(&self.written(end.span));
            let (range, size) = (self.range(end.outer), if is_usual { SLIGHT } else { SMALL });
            // They count as numerals, so that a claim with no parameter is open to them.
            let edit =
                |other: &&str| Edit { changes: vec![(range.clone(), (*other).into())], size, is_to_numeral: true };
            self.edits.extend(usual.iter().map(edit));
            self.visit(end, Position::Index);
        }
        if !self.written(ends[1].span).is_empty() {
            self.swap(&ends[0], &ends[1], SMALL);
        }
        self.with_variables([variable], false, |this| match integrand.as_integral() {
            Some((variable, integrand, ends)) => this.integral(variable, integrand, ends),
            None => this.visit(integrand, Position::Whole),
        });
    }
}
