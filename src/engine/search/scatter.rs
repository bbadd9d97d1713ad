//! Values of moderate size with no relation between them. Most false claims about matrices, functions or several
//! equations are true at the zeros and ones that ordered cases begin with, and huge random values cost too much.

use super::axis::{Axis, Pick, Values, tuple};
use super::plan::Plan;
use super::rationals::Interval;
use super::runner::{Leaf, Opened, Runner};
use super::{Point, random};
use algebra::{Answer, Number, Rational, Work};
use language::builtins::{Id, Value};
use language::spec::ir::{Definition, Expr, Kind, Set, Slots, Uses};
use language::spec::{Claim, uses};

/// The degree of a generic function, if the claim names no higher order of derivative or of series.
const LEAST_DEGREE: u64 = 6;
const MOST_DEGREE: u64 = 60;
/// The primes that are the denominators of generic values, and of fine ones.
const GENERIC_DENOMINATOR: i64 = 257;
const FINE_DENOMINATOR: i64 = 65_537;
/// The one for a claim with a real exponent. A root of so high an index is enclosed, which costs far less than an
/// exact one of a middling index.
const EXPONENT_DENOMINATOR: i64 = (1 << 31) - 1;
/// How many first values a size of a list is drawn from, and how often one that another size has is drawn again.
const SIZES: u64 = 4;
const REDRAWS: usize = 3;
/// After so many draws the hypotheses are evidently hard to meet, and every second draw is of positive numbers.
const SIGNED_TURNS: u64 = 40;
const VALUE_COST: u64 = 150;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Grain {
    /// Small integers and short objects, the more so the lower the level.
    Small(u64),
    Generic,
    /// Generic values with so many digits that a coincidence among them is out of the question.
    Fine,
}

pub(super) struct Scatter {
    state: u64,
    pub(super) grain: Grain,
    /// The degree of a generic function.
    pub(super) degree: u64,
    /// Whether to draw costlier objects, with long periods, high degrees or many outcomes. Some false claims hold
    /// for all the smaller ones.
    pub(super) is_wide: bool,
    /// Generic values are about this power of 10 in size.
    scale: i32,
    has_real_exponents: bool,
    /// Whether to draw only positive numbers. Many values of one sign are rare, and hypotheses often ask for them.
    is_positive: bool,
}

/// The finaliser of SplitMix64.
pub(super) fn scattered(seed: u64) -> u64 {
    let mixed = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mixed = (mixed ^ mixed >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    mixed ^ mixed >> 31
}

/// The orders of the derivatives and coefficients that are nested in one another, added up along the deepest path.
fn nested_order(expr: &Expr) -> u64 {
    let mut deepest = 0;
    expr.each_child(&mut |child| deepest = deepest.max(nested_order(child)));
    let mut own = 0;
    match &expr.kind {
        Kind::Builtin(builtin, arguments) if matches!(builtin.id, Id::DIFF | Id::COEFF | Id::PARTIAL) => {
            arguments[1].each_node(&mut |node| own += node.as_word().unwrap_or(0).unsigned_abs().min(MOST_DEGREE));
        }
        Kind::Builtin(builtin, _) if matches!(builtin.id, Id::HESSIAN | Id::LAPLACIAN) => own = 2,
        _ => {}
    }
    deepest + own
}

/// A degree at which no derivative that the claim names vanishes, nor the first term beyond its series.
pub(super) fn telling_degree(claim: &Claim) -> u64 {
    let series = claim.parameters.iter().map(|number| match claim.parameter(number).domain.kind {
        Kind::Set(Set::Series { through, .. }) => through.unsigned_abs(),
        _ => 0,
    });
    let derivatives = claim.expressions().map(nested_order).max().unwrap_or(0);
    (series.max().unwrap_or(0) + derivatives + 2).clamp(LEAST_DEGREE, MOST_DEGREE)
}

/// Whether an exponent depends on a real parameter, or on the argument of a definition.
fn has_real_exponents(claim: &Claim) -> bool {
    let is_real =
        |number: &usize| matches!(claim.parameter(*number).domain.base_set(), Some(Set::Rational | Set::Real));
    let (program, mut found) = (&claim.program, false);
    let real: Slots = claim.parameters.iter().filter(is_real).collect();
    let rules = claim.definitions().into_iter().flat_map(|number| {
        let Definition { indices, arguments, rules, .. } = &*program.definitions[number];
        rules.iter().map(move |rule| (&rule.body, (*indices..indices + arguments).collect()))
    });
    for (root, arguments) in claim.expressions().map(|root| (root, Slots::NONE)).chain(rules) {
        let varying = Uses { locals: arguments, parameters: real };
        root.each_node(&mut |node| {
            found |= matches!(&node.kind, Kind::Power(parts) if uses(&parts[1], program).meets(varying));
        });
    }
    found
}

impl Scatter {
    pub(super) fn new(seed: u64, grain: Grain, degree: u64) -> Self {
        Self {
            state: scattered(seed),
            grain,
            degree,
            is_wide: false,
            scale: 0,
            has_real_exponents: false,
            is_positive: false,
        }
    }

    /// For the member at a place of an ordered search.
    pub(super) fn at_place(place: u64) -> Self {
        Self::new(place + 1, Grain::Small(place.min(2 + u64::from((place + 1).ilog2()))), MOST_DEGREE)
    }

    pub(super) fn below(&mut self, bound: u64) -> u64 {
        self.state = self.state.wrapping_add(1);
        scattered(self.state) % bound.max(1)
    }

    /// For a list that is not empty.
    pub(super) fn choose<T: Clone>(&mut self, among: &[T]) -> T {
        among[self.below(among.len() as u64) as usize].clone()
    }

    fn signed(&mut self, size: i64) -> i64 {
        if self.is_positive || self.below(2) == 0 { size } else { -size }
    }

    /// An integer, which keeps the value of a polynomial cheap.
    pub(super) fn coefficient(&mut self) -> Number {
        let size = match self.grain {
            Grain::Small(level) => self.below(3 + level),
            Grain::Generic => 1 + self.below(99),
            Grain::Fine => 1 + self.below(99_999),
        };
        self.signed(size as i64).into()
    }

    fn rational(&mut self, interval: &Interval, work: &mut Work) -> Answer<Rational> {
        let (numerator, denominator) = match self.grain {
            Grain::Small(level) => {
                (self.below(4 + 2 * level) as i64, if level > 2 && self.below(4) == 0 { 2 } else { 1 })
            }
            grain => {
                let denominator = match grain {
                    _ if self.has_real_exponents => EXPONENT_DENOMINATOR,
                    Grain::Fine => FINE_DENOMINATOR,
                    _ => GENERIC_DENOMINATOR,
                };
                // Sizes run from a tenth to 3, and half of them are below 1.
                let reach = if self.below(4) == 0 { denominator } else { 3 * denominator };
                let numerator = denominator / 10 + self.below(reach as u64) as i64;
                let [above, below] = [self.scale, -self.scale].map(|power| 10i64.pow(power.max(0) as u32));
                ((numerator + i64::from(numerator % denominator == 0)) * above, denominator * below)
            }
        };
        let plain = Rational::fraction(self.signed(numerator), denominator);
        if interval.contains(&plain, work)? {
            return Ok(plain);
        }
        interval.place(&Rational::fraction(numerator.max(1), denominator), work)?.reduced(work)
    }

    pub(super) fn several(&mut self, count: u64, axis: &Axis, work: &mut Work) -> Answer<Option<Vec<Value>>> {
        (0..count).map(|_| self.value(axis, work)).collect()
    }

    /// `None` if the axis has no values.
    pub(super) fn value(&mut self, axis: &Axis, work: &mut Work) -> Answer<Option<Value>> {
        work.charge(VALUE_COST)?;
        Ok(match &axis.0 {
            Values::Empty => None,
            Values::Single(value) => Some(value.clone()),
            Values::List(list) => (!list.is_empty()).then(|| self.choose(list)),
            Values::Integers(integers) => {
                let spread = if let Grain::Small(level) = self.grain { 3 + 2 * level } else { 20 };
                let mut place = self.below(spread.min(axis.len().unwrap_or(spread)));
                loop {
                    match integers.get(place, work)? {
                        _ if axis.len().is_some_and(|length| place >= length) => break None,
                        Pick::Value(value) => break Some(value),
                        _ => place += 1,
                    }
                }
            }
            Values::Rationals(rationals) => Some(self.rational(&rationals.interval, work)?.into()),
            Values::Matrices(matrices) if matrices.len() == Some(0) => None,
            Values::Matrices(matrices) => {
                let coordinates = self.several(matrices.domain.places().count() as u64, &matrices.entries, work)?;
                coordinates.map(|coordinates| matrices.domain.member(&coordinates, work)).transpose()?
            }
            Values::Tuples { entries, length, is_complex, .. } => {
                let entries = self.several(*length as u64, entries, work)?;
                entries.map(|entries| tuple(entries, *is_complex, work)).transpose()?
            }
            Values::Objects(objects) => objects.member(self, work)?,
            Values::Solved(solved) => self.value(&solved.others, work)?,
        })
    }
}

/// Makes whole cases of scattered values.
pub(super) struct GenericCases {
    scatter: Scatter,
    /// The parameters that other domains depend on.
    sizes: Slots,
    least_degree: u64,
    /// How many cases have been asked for.
    turns: u64,
}

impl GenericCases {
    pub(super) fn new(plan: &Plan, seed: u64) -> Self {
        let (claim, least_degree) = (plan.claim, telling_degree(plan.claim));
        let shaped = plan.steps.iter().map(|step| step.domain).filter(|domain| !matches!(domain.kind, Kind::Range(..)));
        let sizes = shaped.fold(Slots::NONE, |sizes, domain| sizes.with(uses(domain, &claim.program).parameters));
        // An edit of the proposition meets the same values, so that what is caught does not turn on its spelling.
        let seed = random::seed_of(seed, &claim.text[claim.proposition_length..]);
        let has_real_exponents = has_real_exponents(claim);
        let scatter = Scatter { has_real_exponents, ..Scatter::new(seed, Grain::Generic, least_degree) };
        Self { scatter, sizes, least_degree, turns: 0 }
    }

    /// The next case, or `None` if it is not in the domain. Integers and members of lists keep any `pinned` values.
    pub(super) fn next(&mut self, runner: &mut Runner, grain: Grain, pinned: Option<&Point>) -> Option<Leaf> {
        self.scatter.grain = grain;
        if pinned.is_none() {
            self.turns += 1;
            self.scatter.is_positive = self.turns % 5 == 2 || self.turns > SIGNED_TURNS && self.turns % 2 == 1;
            self.scatter.scale = if self.turns.is_multiple_of(3) { self.scatter.choose(&[1, -1, 1, 2]) } else { 0 };
            self.scatter.is_wide = self.turns % 8 == 6;
            self.scatter.degree = self.least_degree * if self.turns % 8 == 4 { 2 } else { 1 } + self.turns % 2;
        }
        let mut taken: Vec<Value> = Vec::new();
        runner.descend(|runner, leaf| {
            let step = &runner.plan.steps[leaf.steps];
            if let Some(value) = pinned.filter(|_| !step.is_generic()).and_then(|point| point[step.parameter].clone()) {
                return runner.take_if_member(leaf, value);
            }
            let (axis, leaf) = match runner.open(leaf, true) {
                Opened::Axis(axis, leaf) => (axis, leaf),
                Opened::Broken(leaf) => return Some(leaf),
                Opened::Excluded => return None,
            };
            let is_size = self.sizes.contains(step.parameter);
            let is_special = |value: &Value| {
                (is_size || step.domain.is_continuum())
                    && (!is_size && value.as_word() == Some(0) || taken.iter().any(|other| other.is_identical(value)))
            };
            let redraws = if is_size && self.turns.is_multiple_of(4) { 0 } else { REDRAWS };
            let mut value = self.value(&axis, is_size, &mut runner.machine.work)?;
            for _ in 0..redraws {
                if is_special(&value) {
                    value = self.value(&axis, is_size, &mut runner.machine.work)?;
                }
            }
            taken.push(value.clone());
            runner.take_drawn(&leaf, &axis, value, self.scatter.below(u64::MAX))
        })
    }

    /// An integer is drawn from more of its first values as the turns go by. Its very first one shows the least.
    fn value(&mut self, axis: &Axis, is_size: bool, work: &mut Work) -> Option<Value> {
        let Values::Integers(integers) = &axis.0 else { return self.scatter.value(axis, work).ok()? };
        let (start, spread) = match self.scatter.grain {
            Grain::Small(level) => (0, 2 + level / 2),
            _ if self.turns.is_multiple_of(4) => (0, 2),
            _ if is_size => (1, SIZES - 1 + self.turns / 100),
            _ => (1, 3 + self.turns / 2),
        };
        let place = (start + self.scatter.below(spread)) % axis.len().unwrap_or(u64::MAX);
        if let Pick::Value(value) = integers.get(place, work).ok()? { Some(value) } else { None }
    }
}
