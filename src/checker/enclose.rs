//! Inequalities in one real symbol on a bounded interval, by enclosures on each piece of a subdivision.

use super::rules::require;
use super::signs::Signs;
use super::{Formula, Goal};
use algebra::enclosure::{ComplexBall, RealBall};
use algebra::{Answer, Failure, FailureKind, Number, Rational, Work};
use language::spec::ir::Set;
use language::symbolic::Head;

const PRECISION: u64 = 96;

impl<'t> Goal<'t> {
    /// Whether enclosures show the claim for each value of the symbol between two numbers.
    pub fn is_enclosed(&self, symbol: Formula<'t>, low: &Rational, high: &Rational) -> Answer<bool> {
        let (Head::Compare(relation), theory) = (self.claim.head(), self.context.theory) else { return Ok(false) };
        let difference = self.claim.parts()[0] - self.claim.parts()[1];
        let sign = |work: &mut Work| {
            let ends = [RealBall::of_rational(low, work)?, RealBall::of_rational(high, work)?];
            let piece = Number::from(ComplexBall::from(ends[0].union(&ends[1], work)?));
            let mut leaf = |part, _: &mut Work| Ok((part == symbol.term).then(|| piece.clone()));
            let value = theory.terms.value(difference.term, &mut leaf, work)?.enclose(work)?;
            Ok(value.re.sign().filter(|sign| sign.is_ne() && value.is_real() && !work.marks.is_doubtful()))
        };
        let sign: Answer<_> = theory.with(|work| work.at_precision(PRECISION, sign));
        match sign {
            Err(failure) if failure.kind() == FailureKind::TooLarge => Err(failure),
            sign => Ok(sign.ok().flatten().and_then(|s| Signs::of_order(s).decides(Signs::of_relation(relation)))
                == Some(true)),
        }
    }

    pub(super) fn enclose(&self, symbol: Formula<'t>, cuts: &[Formula<'t>]) -> Answer<Vec<Self>> {
        self.require_defined(&[self.claim])?;
        let points: Option<Vec<Rational>> = cuts.iter().map(|cut| cut.rational()).collect();
        let points =
            points.filter(|points| points.len() > 1).ok_or_else(|| Failure::misuse("the cuts are not numbers"))?;
        require(symbol.head() == Head::Symbol, "only a symbol has an interval")?;
        // In whatever order the cuts come, the pieces cover all from the first to the last.
        for piece in points.windows(2) {
            require(self.is_enclosed(symbol, &piece[0], &piece[1])?, "an enclosure does not show the inequality")?;
        }
        let is_covered =
            symbol.is_in(Set::Real).and(symbol.at_least(cuts[0])).and(symbol.at_most(cuts[cuts.len() - 1]));
        Ok(vec![self.aiming(is_covered)])
    }
}
