//! Where the search was stuck: what to tell the user, and which cases may be the reason.

use super::search::stuck;
use super::survey::subject;
use algebra::{Answer, Failure, Rational, Work};
use checker::{Formula, Goal, Orbit, Sort};
use language::builtins::Id;
use language::symbolic::{Head, Polynomial};

const MOST_LEAVES: usize = 6;
const MOST_VALUES: usize = 24;
/// The search has tried integers and fractions up to about this size.
const TRIED_BITS: u64 = 6;

#[derive(Default)]
pub(super) struct Obstacles<'t> {
    /// How many questions of definedness are open.
    pub(super) in_definedness: u32,
    /// The first condition for a value to exist that could not be shown.
    pub(super) condition: Option<Formula<'t>>,
    leaves: Vec<Goal<'t>>,
    numbers: Vec<String>,
}

fn text(value: &Rational) -> String {
    let (numerator, denominator) = value.raw_parts();
    format!("({numerator}/{denominator})")
}

impl<'t> Obstacles<'t> {
    pub(super) fn at_call(&mut self, call: Formula<'t>) -> Failure {
        self.condition.get_or_insert(call.defined());
        stuck()
    }

    pub(super) fn at_leaf(&mut self, goal: &Goal<'t>) {
        self.condition = self.condition.or((self.in_definedness > 0).then_some(goal.claim));
        self.leaves.extend((self.leaves.len() < MOST_LEAVES).then(|| goal.clone()));
    }

    pub(super) fn at_number(&mut self, number: &Rational) {
        self.numbers.push(text(number));
    }

    pub(super) fn among_remainders(&mut self, goal: &Goal<'t>, orbits: &[Orbit<Formula<'t>>]) {
        let cases = goal.combinations(orbits).map(|combinations| combinations.cases).unwrap_or_default();
        if let Some((_, places)) =
            cases.into_iter().find(|case| goal.context.decide(case.0).is_ok_and(|truth| truth == Some(false)))
        {
            let starts = orbits.iter().map(|orbit| orbit.start).chain(std::iter::repeat(0));
            self.numbers
                .extend(places.into_iter().zip(starts).map(|(place, start)| (place as i64 + start).to_string()));
        }
    }

    /// Values, as spec text, at or near which a goal that could not be shown changes its truth.
    pub(super) fn suspects(mut self) -> Vec<String> {
        for goal in std::mem::take(&mut self.leaves) {
            // Whatever has been found by then is worth trying.
            if self.roots_in(&goal).is_err() {
                break;
            }
        }
        let mut distinct = Vec::new();
        for number in self.numbers {
            distinct.extend((!distinct.contains(&number) && distinct.len() < MOST_VALUES).then_some(number));
        }
        distinct
    }

    fn roots_in(&mut self, goal: &Goal<'t>) -> Answer<()> {
        let (context, theory) = (&goal.context, goal.context.theory);
        let comparisons = context.facts().iter().rev().filter(|fact| matches!(fact.head(), Head::Compare(_))).take(3);
        for difference in [&goal.claim].into_iter().chain(comparisons).filter_map(|&each| subject(each)) {
            for (factor, _) in theory.factored(&context.normal(difference)?)?.factors() {
                let [atom] = factor.atoms().into_iter().map(|atom| theory.at(atom)).collect::<Vec<_>>()[..] else {
                    continue;
                };
                match atom.head() {
                    Head::Symbol => {
                        let is_integer = context.sort(atom)? == Sort::Integer;
                        self.numbers.extend(theory.with(|work| roots(factor, is_integer, work))?);
                    }
                    Head::Call(Id::EXP) if factor.terms().len() > 1 => {
                        self.numbers.extend(["pi/2", "pi", "-pi/2", "pi/4", "pi I/2", "pi I"].map(String::from));
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }
}

/// The roots of a polynomial in one atom that can be written down, and rationals near the others.
fn roots(polynomial: &Polynomial, is_integer: bool, work: &mut Work) -> Answer<Vec<String>> {
    let (univariate, mut found) = (polynomial.univariate(work)?, Vec::new());
    let (degree, [c, b]) = (polynomial.total_degree(), [0, 1].map(|power| text(&univariate.coefficient(power))));
    let a = text(&univariate.coefficient(degree.into()));
    match degree {
        _ if is_integer || degree == 1 => {}
        2 => found.extend(["+", "-"].map(|sign| format!("(-{b} {sign} sqrt({b}^2 - 4 * {a} * {c}))/(2 * {a})"))),
        _ if polynomial.terms().len() == 2 => {
            found.extend(["", "-"].map(|sign| format!("{sign}root(-{c}/{a}, {degree})")))
        }
        _ => {}
    }
    let mut isolated = univariate.real_roots(work)?;
    for place in 0..isolated.len() {
        isolated[place].narrow(&Rational::ONE, work)?;
        let root =
            isolated[place].rational(work)?.filter(|_| !is_integer).unwrap_or(isolated[place].high().floor(work)?);
        let mut near =
            [0i64, 1, -1, 2].map(|offset| root.add(&offset.into(), work)).into_iter().collect::<Answer<Vec<_>>>()?;
        if let Some(next) = isolated.get(place + 1).filter(|_| !is_integer) {
            near.push(isolated[place].high().add(next.low(), work)?.mul(&Rational::fraction(1, 2), work)?);
        }
        found.extend(near.iter().filter(|value| value.bits() > TRIED_BITS).map(text));
    }
    Ok(found)
}
