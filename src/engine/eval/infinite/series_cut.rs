//! Infinite sums and products of series, which are cut where their terms no longer touch the powers that are kept.
//!
//! That is right only if the terms move to ever higher powers. If they stand for a function, as in `diff`, their sum
//! must also converge on a disc. Where either cannot be shown, but seems to be so, the cut is marked.

use super::bounds::Bounds;
use super::formula::{Formula, if_known};
use super::valuation::{LaterTerms, Tail};
use super::{Summands, may_be_undefined};
use crate::eval::Machine;
use crate::eval::binders::Total;
use algebra::formal::{Axis, Expansion, Series, SeriesVariable};
use algebra::growth::Horizon;
use algebra::{Answer, Failure, FailureKind, Marks, Number};
use language::spec::ir::{Expr, Kind};
use language::symbolic::Head;

/// How many terms may come before the first that is a series.
const LONGEST_PLAIN_START: usize = 64;
/// After this many vanishing terms, one that is too large to work out ends the run.
const SHORTEST_RUN: usize = 6;
/// What holds of the terms from here on is taken to be what they do in the end.
const FAR_INDEX: i64 = 1 << 36;
const MOST_TERMS: usize = 6000;
const FEWEST_SEEN: usize = 24;
const MOST_GUESSED_TERMS: usize = 1000;

/// The lowest power of `variable` that may occur in a number. That of zero is the greatest word.
fn lowest_power(number: &Number, variable: usize) -> i64 {
    match number {
        Number::Series(series) if series.variable.id == variable => series.start(),
        Number::Series(series) if series.variable.id > variable => series
            .coefficients()
            .iter()
            .map(|coefficient| lowest_power(coefficient, variable))
            .min()
            .unwrap_or(i64::MAX),
        _ if number.is_plainly_zero() => i64::MAX,
        _ => 0,
    }
}

/// The record of how the leading powers of the terms move, in one series variable.
struct Watch {
    variable: SeriesVariable,
    in_the_end: LaterTerms,
    /// The leading powers of the present run of terms that vanish as far as the variable is kept.
    run: Vec<i64>,
    /// The lowest of all such powers so far.
    least_skipped: i64,
    /// Whether some term has touched the kept powers, and whether the last was lost beyond them by cancellation.
    has_touched: bool,
    is_lost: bool,
    /// Whether the terms that were skipped were all real.
    is_real: bool,
}

impl Watch {
    /// `parts` add up to the change that a term makes, or its powers are no lower than theirs.
    fn note(&mut self, change: &Number, parts: &[Number]) {
        let (power, kept) = (lowest_power(change, self.variable.id), self.variable.terms as i64);
        if power < kept {
            self.has_touched = true;
            return self.run.clear();
        }
        self.least_skipped = self.least_skipped.min(power);
        self.is_real &=
            change.is_plainly_zero() || matches!(change, Number::Series(series) if series.axis() == Some(Axis::Real));
        // What is left of a difference starts where the series were cut, which says nothing of where it really starts.
        let is_lost = matches!(change, Number::Series(series) if series.coefficients().is_empty() && power == kept);
        let of_parts =
            parts.iter().map(|part| lowest_power(part, self.variable.id)).min().filter(|power| *power >= kept);
        self.is_lost = is_lost && of_parts.is_none();
        self.run.push(of_parts.unwrap_or(if is_lost { i64::MAX } else { power }));
    }

    /// Whether a run of this length has come whose later half lies beyond where the earlier half began.
    fn has_risen_for(&self, length: usize) -> bool {
        let (earlier, later) = self.run.split_at(self.run.len() / 2);
        let [earlier, later] = [earlier, later].map(|half| half.iter().copied().min().unwrap_or(0));
        self.in_the_end == LaterTerms::Unknown && self.run.len() >= length && (later > earlier || later == i64::MAX)
    }
}

/// The addends beside the 1 in each factor of a product such as `(1 + a)(1 - b)^2`.
fn small_addends<'e>(factor: &'e Expr, found: &mut Vec<&'e Expr>) {
    match &factor.kind {
        Kind::Sum(addends) => {
            found.extend(addends.iter().map(|addend| &addend.1).filter(|addend| addend.as_word() != Some(1)))
        }
        Kind::Product(factors) => factors.iter().for_each(|factor| small_addends(&factor.1, found)),
        Kind::Power(parts) => small_addends(&parts[0], found),
        _ => {}
    }
}

fn not_moving() -> Failure {
    Failure::undecided("the terms of an infinite sum or product of series are not seen to move to ever higher powers")
}

impl Machine<'_> {
    /// `None` if the terms turn out to be plain numbers. `formulas` has one for each direction of the index, or none.
    pub(super) fn series_total(
        &mut self,
        terms: &mut Summands,
        formulas: &[Formula],
        variables: &[SeriesVariable],
    ) -> Answer<Option<Number>> {
        let (mut total, started, mut has_series) = (Total::new(terms.binder.reduction), self.work.spent(), false);
        let far = FAR_INDEX.max(terms.least_index());
        let watch = |&variable| {
            let in_the_end = self.rest(terms, formulas, far, variable)?;
            Ok(Watch {
                variable,
                in_the_end,
                run: Vec::new(),
                least_skipped: i64::MAX,
                has_touched: false,
                is_lost: false,
                is_real: true,
            })
        };
        let mut watches = variables.iter().map(watch).collect::<Answer<Vec<_>>>()?;
        if watches.iter().any(|watch| watch.in_the_end == LaterTerms::MayBeUndefined) {
            // If an early term is undefined, that is a better answer than that a later one may be.
            (0..LONGEST_PLAIN_START).try_for_each(|_| terms.next(self).map(|_| ()))?;
            return Err(may_be_undefined());
        }
        let must_guess = match watches.iter().map(|watch| watch.in_the_end).max() {
            Some(LaterTerms::Stays) | None => return Err(not_moving()),
            best => best == Some(LaterTerms::Unknown),
        };
        let (last_named_index, mut addends) =
            (formulas.iter().map(|formula| formula.last_named_index).max().unwrap_or(i64::MIN), Vec::new());
        if must_guess && !terms.is_sum() && !formulas.is_empty() {
            small_addends(&terms.binder.body, &mut addends);
        }
        let kept = variables.iter().map(|variable| variable.terms).max().unwrap_or(0);
        for count in 0..40 * kept + if must_guess { MOST_GUESSED_TERMS } else { MOST_TERMS } {
            let from = terms.least_index();
            let may_guess = must_guess && from > last_named_index;
            // Terms that are lost are taken to go on rising only if they were seen to rise for a good way.
            let is_blind = |watch: &Watch| watch.is_lost && !(watch.has_touched && watch.variable.terms >= FEWEST_SEEN);
            if may_guess && watches.iter().any(|watch| watch.has_risen_for(SHORTEST_RUN) && is_blind(watch)) {
                return Err(Failure::needs_terms());
            }
            let is_ending = may_guess && has_series && watches.iter().any(|watch| watch.has_risen_for(SHORTEST_RUN));
            let allowance = if is_ending { 1_000_000 + self.work.spent() - started } else { u64::MAX };
            let next = |this: &mut Self| {
                Ok((terms.next(this)?, addends.iter().map(|addend| this.number(addend)).collect::<Answer<Vec<_>>>()?))
            };
            let (term, parts) = match self.within(allowance, next) {
                // Powers that double at each term soon pass every limit.
                Err::<_, Failure>(failure) if failure.kind() == FailureKind::TooLarge && is_ending => {
                    self.work.marks |= Marks::CUT;
                    return self.with_remainder(total, terms.is_sum(), &watches, None).map(Some);
                }
                next => next?,
            };
            let change = if terms.is_sum() { term.clone() } else { term.sub(&Number::ONE, &mut self.work)? };
            has_series |= matches!(change, Number::Series(_));
            self.work
                .charge(50 + change.bits() / 64 + watches.iter().map(|watch| watch.run.len() as u64).sum::<u64>())?;
            watches.iter_mut().for_each(|watch| watch.note(&change, &parts));
            for watch in &watches {
                let (variable, length) = (watch.variable, watch.run.len());
                let is_due = watch.in_the_end > LaterTerms::Unknown && (length.is_power_of_two() || length % 64 == 63);
                let shown = match is_due.then(|| self.rest(terms, formulas, from, variable)).transpose()? {
                    Some(LaterTerms::LiesBeyond(power)) => Some(power),
                    _ if may_guess && watch.has_risen_for(64 + 2 * variable.terms) => None,
                    _ => continue,
                };
                let axis = self.judge_cut(terms, formulas, variable, shown.map(|_| from), started)?;
                let beyond = shown.map(|power| (variable.id, power));
                return self
                    .with_remainder(total, terms.is_sum(), &watches, beyond.map(|beyond| (beyond, axis)))
                    .map(Some);
            }
            if watches.iter().all(|watch| watch.run.is_empty()) {
                if !has_series && count > LONGEST_PLAIN_START && must_guess {
                    return Ok(None);
                }
                total.push(&term, &mut self.work)?;
            }
        }
        Err(not_moving())
    }

    /// Marks a cut that is not shown to be right, and gives the axis of what is left out. `shown_from` is the index
    /// from which the terms are shown to lie beyond it.
    fn judge_cut(
        &mut self,
        terms: &Summands,
        formulas: &[Formula],
        variable: SeriesVariable,
        shown_from: Option<i64>,
        started: u64,
    ) -> Answer<Option<Axis>> {
        let is_formal = matches!(variable.expansion, Expansion::Parameter { .. });
        let converges = is_formal || self.converges_on_a_disc(formulas, terms.is_sum())?;
        self.work.marks |= if converges && shown_from.is_some() { Marks::NONE } else { Marks::CUT };
        let Some(from) = shown_from else { return self.probe_powers(terms, variable, started).map(|()| None) };
        for formula in formulas {
            if !Tail::new(formula, from, variable.id, &mut self.work).is_real(formula.whole)? {
                return Ok(None);
            }
        }
        Ok(Some(Axis::Real))
    }

    fn rest(
        &mut self,
        terms: &Summands,
        formulas: &[Formula],
        from: i64,
        variable: SeriesVariable,
    ) -> Answer<LaterTerms> {
        let along = |formula| {
            let rest =
                Tail::new(formula, from, variable.id, &mut self.work).rest(terms.is_sum(), variable.terms as i64);
            Ok(if_known(rest)?.unwrap_or(LaterTerms::Unknown))
        };
        let rests = formulas.iter().filter(|_| (Horizon::NEAREST..1 << 53).contains(&from)).map(along);
        Ok(rests.collect::<Answer<Vec<_>>>()?.into_iter().min().unwrap_or(LaterTerms::Unknown))
    }

    /// Whether the sum is shown to converge near the point. It fails if the terms outgrow every power.
    fn converges_on_a_disc(&mut self, formulas: &[Formula], is_sum: bool) -> Answer<bool> {
        let mut is_shown = !formulas.is_empty();
        for formula in formulas {
            let (terms, mut bounds) = (&formula.terms, Bounds::new(formula, Horizon::FARTHEST, &mut self.work));
            let change = match terms.head(formula.whole) {
                // A constant factor may have a pole, and does not bear on convergence.
                Head::Product if is_sum => {
                    let mut factors = terms.operands(formula.whole).to_vec();
                    factors.retain(|&factor| formula.constant(factor).is_none());
                    bounds.of(terms.product(&factors))?
                }
                _ => bounds.change(is_sum)?,
            };
            if change.is_some_and(|change| change.is_sharp() && change.swells()) {
                return Err(Failure::undecided(
                    "an infinite sum or product converges at no point nearby, so it is no function",
                ));
            }
            is_shown &=
                !bounds.assumes_values && change.is_some_and(|change| change.log_tail(&bounds.horizon) < f64::INFINITY);
        }
        Ok(is_shown)
    }

    /// Fails if one of a few far terms has come back to the powers that are kept.
    fn probe_powers(&mut self, terms: &Summands, variable: SeriesVariable, started: u64) -> Answer<()> {
        let neutral = i64::from(!terms.is_sum()).into();
        self.probe(terms.least_index(), started, |this, index| {
            let Some(term) = terms.at(index.into(), this)? else { return Ok(true) };
            Ok(lowest_power(&term.sub(&neutral, &mut this.work)?, variable.id) >= variable.terms as i64)
        })?
        .then_some(())
        .ok_or_else(not_moving)
    }

    /// Takes in the terms that were left out, as something unknown beyond the kept powers of each variable. `shown` has
    /// the variable and the power from which the terms to come are known to start, and their axis.
    fn with_remainder(
        &mut self,
        mut total: Total,
        is_sum: bool,
        watches: &[Watch],
        shown: Option<((usize, i64), Option<Axis>)>,
    ) -> Answer<Number> {
        let (work, variables) = (&mut self.work, watches.iter().map(|watch| watch.variable));
        let mut unknown = Number::ZERO;
        for &Watch { variable, least_skipped, is_real, .. } in watches {
            let (order, axis) = match shown {
                Some(((id, power), axis)) if id == variable.id => (power.min(least_skipped), axis.filter(|_| is_real)),
                _ => (variable.terms as i64, None),
            };
            let mut remainder = Number::from(Series::remainder(variable, order).along(axis));
            // It may go with any power of an outer variable.
            for outer in variables.clone().filter(|outer| outer.id > variable.id) {
                remainder = remainder.div(&Number::ONE.sub(&Series::monomial(outer, 1).into(), work)?, work)?;
            }
            unknown = unknown.add(&remainder, work)?;
        }
        total.push(&unknown.add(&i64::from(!is_sum).into(), work)?, work)?;
        total.finish(work)
    }
}
