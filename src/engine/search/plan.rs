//! The order in which a claim's parameters get their values and its hypotheses are read. Every way of making a case
//! goes through it, so that none can leave the domain.

use language::spec::ir::*;
use language::spec::{Claim, uses};
use std::ops::Range;

#[derive(Clone, Copy)]
pub(super) struct Condition<'a> {
    pub(super) expr: &'a Expr,
    pub(super) parameters: Slots,
    /// What it must evaluate to.
    pub(super) wanted: bool,
}

pub(super) enum Source<'a> {
    /// An indeterminate, or a tuple of them.
    Formal,
    /// With the number of conditions that are read before the hypothesis that computes it.
    Computed(&'a Expr, usize),
    Free {
        /// Each says that the parameter stands in this relation to this value.
        bounds: Vec<(Relation, &'a Expr)>,
        tried: Option<&'a Expr>,
        /// The list or range of a hypothesis `p in …`, which is gone through in place of the domain.
        listed: Option<&'a Expr>,
    },
}

pub struct Step<'a> {
    pub parameter: usize,
    pub(super) domain: &'a Expr,
    pub(super) source: Source<'a>,
    /// The conditions that can be read once this step is taken.
    pub(super) then_read: Range<usize>,
}

pub struct Plan<'a> {
    pub claim: &'a Claim,
    pub steps: Vec<Step<'a>>,
    pub(super) conditions: Vec<Condition<'a>>,
    /// Those that need no parameter.
    pub(super) first_read: Range<usize>,
}

/// A bare parameter compared with an expression that is free of it.
struct Link<'a> {
    condition: usize,
    parameter: usize,
    relation: Relation,
    other: &'a Expr,
    other_needs: Slots,
    /// Whether the condition says nothing else.
    is_whole: bool,
}

fn links<'a>(conditions: &[Condition<'a>], program: &Program) -> Vec<Link<'a>> {
    let mut links = Vec::new();
    for (condition, Condition { expr, wanted, .. }) in conditions.iter().enumerate() {
        let Kind::Compare(comparison) = &expr.kind else { continue };
        let is_whole = comparison.relations.len() == 1;
        if comparison.modulus.is_some() || !wanted && !is_whole {
            continue;
        }
        for (pair, &relation) in comparison.sides.windows(2).zip(&comparison.relations) {
            let Some(relation) = (if *wanted { Some(relation) } else { relation.negated() }) else { continue };
            let mut both = [(&pair[0], relation, &pair[1]), (&pair[1], relation.mirrored(), &pair[0])];
            // Of two bare parameters, one with an infinite domain is computed from the other, or else the later one.
            both.sort_by_key(|(side, ..)| match side.kind {
                Kind::Parameter(number) => (!program.parameters[number].domain.is_infinite(), usize::MAX - number),
                _ => (true, usize::MAX),
            });
            for (side, relation, other) in both {
                let other_needs = uses(other, program).parameters;
                if let Kind::Parameter(parameter) = side.kind
                    && !other_needs.contains(parameter)
                    && !program.parameters[parameter].is_formal()
                {
                    links.push(Link { condition, parameter, relation, other, other_needs, is_whole });
                }
            }
        }
    }
    links
}

/// The parameters that an expression divides by.
fn divisors(expr: &Expr, program: &Program) -> Slots {
    let mut found = Slots::NONE;
    expr.each_node(&mut |node| {
        if let Kind::Product(factors) = &node.kind {
            let over = factors.iter().filter(|(operator, _)| *operator == ProductOperator::Over);
            found = over.fold(found, |found, (_, factor)| found.with(uses(factor, program).parameters));
        }
    });
    found
}

/// Whether `from`, or anything that it needs first, is `target`.
fn reaches(from: Slots, target: usize, needs: &[Slots]) -> bool {
    let mut seen = from;
    loop {
        let more = seen.iter().fold(seen, |all, parameter| all.with(needs[parameter]));
        if std::mem::replace(&mut seen, more) == more {
            return seen.contains(target);
        }
    }
}

impl Step<'_> {
    pub fn is_free(&self) -> bool {
        matches!(self.source, Source::Free { .. })
    }

    pub(super) fn is_tried(&self) -> bool {
        matches!(self.source, Source::Free { tried: Some(_), .. })
    }

    /// Whether its exhaustive values come from a list of their own, and so may lie outside the domain.
    pub(super) fn has_own_list(&self) -> bool {
        self.is_tried() || matches!(self.source, Source::Free { listed: Some(_), .. })
    }

    /// Whether the domain, within its bounds, has finitely many values.
    fn is_finite(&self) -> bool {
        let Source::Free { bounds, listed: None, .. } = &self.source else { return true };
        let is_bounded =
            |below: bool| bounds.iter().any(|bound| matches!(bound.0, Relation::Greater | Relation::AtLeast) == below);
        match &self.domain.kind {
            Kind::Range(_, None) | Kind::Set(Set::Prime) => is_bounded(false),
            Kind::Set(Set::Integer) => is_bounded(false) && is_bounded(true),
            // Even with few values for an entry, matrices are too many to be asked for in full.
            _ => !self.domain.is_infinite() && self.domain.as_matrices().is_none(),
        }
    }

    /// Whether its values are the same whatever the earlier parameters are.
    pub(super) fn is_independent(&self, program: &Program) -> bool {
        let Source::Free { bounds, tried, listed } = &self.source else { return false };
        let mut parts = bounds.iter().map(|bound| bound.1).chain(*tried).chain(*listed).chain([self.domain]);
        parts.all(|part| uses(part, program).parameters.is_empty())
    }
}

impl<'a> Plan<'a> {
    pub fn new(claim: &'a Claim) -> Self {
        Self::with_hypotheses(claim, |_| Some(true))
    }

    /// `wanted` says, for the place of each hypothesis, whether it is to hold, to fail, or (`None`) to be left out.
    pub fn with_hypotheses(claim: &'a Claim, wanted: impl Fn(usize) -> Option<bool>) -> Self {
        let conditions = claim.hypotheses.iter().enumerate().filter_map(|(place, hypothesis)| {
            Some(Condition { expr: &hypothesis.condition, parameters: hypothesis.parameters, wanted: wanted(place)? })
        });
        let mut conditions: Vec<Condition> = conditions.collect();
        let links = links(&conditions, &claim.program);
        let mut needs = vec![Slots::NONE; claim.program.parameters.len()];
        for parameter in claim.parameters.iter() {
            let ranges = claim
                .tries
                .iter()
                .filter(|each| each.0 == parameter)
                .map(|each| &*each.1)
                .chain([&claim.parameter(parameter).domain]);
            needs[parameter] =
                ranges.map(|range| uses(range, &claim.program).parameters).fold(Slots::NONE, Slots::with);
        }
        let mut computing: Vec<&Link> = Vec::new();
        for link in links.iter().filter(|link| link.relation == Relation::Equal) {
            let is_taken = computing
                .iter()
                .any(|other| other.parameter == link.parameter || other.is_whole && other.condition == link.condition);
            if !is_taken && !reaches(link.other_needs, link.parameter, &needs) {
                needs[link.parameter] = needs[link.parameter].with(link.other_needs);
                computing.push(link);
            }
        }
        let steps = order_steps(claim, &conditions, &links, &computing, &needs);
        // What is written after a computation that may divide by zero is read after it, too.
        for link in computing.iter().filter(|link| link.other_needs.meets(divisors(link.other, &claim.program))) {
            for later in &mut conditions[link.condition + 1..] {
                later.parameters = later.parameters.with(Slots::only(link.parameter));
            }
        }
        // A hypothesis that computes its parameter holds by construction.
        let is_spent = |place: usize| computing.iter().any(|link| link.condition == place && link.is_whole);
        let conditions =
            conditions.into_iter().enumerate().filter(|(place, _)| !is_spent(*place)).map(|(_, each)| each).collect();
        Self { claim, steps, conditions, first_read: 0..0 }.with_readings()
    }

    /// Each condition is read as soon as it and all before it can be.
    fn with_readings(mut self) -> Self {
        let readable =
            |bound: Slots| self.conditions.iter().take_while(|condition| condition.parameters.is_within(bound)).count();
        self.first_read = 0..readable(Slots::NONE);
        let (mut bound, mut read) = (Slots::NONE, self.first_read.end);
        for step in &mut self.steps {
            bound = bound.with(Slots::only(step.parameter));
            step.then_read = std::mem::replace(&mut read, readable(bound))..read;
        }
        self
    }

    pub fn is_finite(&self) -> bool {
        self.steps.iter().all(Step::is_finite)
    }

    /// Whether the exhaustive cases come to an end, if only because of `try`.
    pub(super) fn is_exhaustible(&self) -> bool {
        self.steps.iter().all(|step| step.is_finite() || step.is_tried())
    }

    /// Each parameter in the order of the steps, with the formula that computes it if there is one.
    pub fn order(&self) -> impl Iterator<Item = (usize, Option<&'a Expr>)> {
        let formula = |step: &Step<'a>| if let Source::Computed(value, _) = step.source { Some(value) } else { None };
        self.steps.iter().map(move |step| (step.parameter, formula(step)))
    }

    pub fn free_steps(&self) -> impl Iterator<Item = &Step<'a>> {
        self.steps.iter().filter(|step| step.is_free())
    }

    /// The named sets that parameters range over, those that are computed aside.
    pub(super) fn free_sets(&self) -> impl Iterator<Item = Set> {
        self.steps
            .iter()
            .filter(|step| !matches!(step.source, Source::Computed(..)))
            .filter_map(|step| step.domain.base_set())
    }

    pub fn name(&self, step: &Step) -> String {
        self.claim.parameter(step.parameter).name.to_string()
    }
}

/// What the hypotheses say of the values that one parameter can have.
#[derive(Default)]
struct Limits<'l, 'a> {
    bounds: Vec<&'l Link<'a>>,
    /// The lists that it must be in, with the parameters that they need.
    lists: Vec<(&'a Expr, Slots)>,
}

/// By the parameter's number.
fn limits<'l, 'a>(claim: &Claim, conditions: &[Condition<'a>], links: &'l [Link<'a>]) -> Vec<Limits<'l, 'a>> {
    let program = &claim.program;
    let mut limits: Vec<Limits> = program.parameters.iter().map(|_| Limits::default()).collect();
    let mut divided_before = vec![Slots::NONE];
    for (place, condition) in conditions.iter().enumerate() {
        divided_before.push(divided_before[place].with(divisors(condition.expr, program)));
        if let (Kind::Member(parts), true) = (&condition.expr.kind, condition.wanted)
            && let Kind::Parameter(own) = parts[0].kind
            && !parts[1].is_infinite()
        {
            limits[own].lists.push((&parts[1], uses(&parts[1], program).parameters));
        }
    }
    for link in links {
        let is_order = !matches!(link.relation, Relation::Equal | Relation::Unequal | Relation::HasDigits);
        // A bound must not hide the values at which an earlier hypothesis divides by zero.
        if is_order && !divided_before[link.condition].contains(link.parameter) {
            limits[link.parameter].bounds.push(link);
        }
    }
    limits
}

/// In the order of declaration, but a parameter waits for those that it is computed from or, if that helps, bounded by.
fn order_steps<'a>(
    claim: &'a Claim,
    conditions: &[Condition<'a>],
    links: &[Link<'a>],
    computing: &[&Link<'a>],
    needs: &[Slots],
) -> Vec<Step<'a>> {
    let limits = limits(claim, conditions, links);
    let step_for = |parameter: usize, bound: Slots| {
        let Limits { bounds, lists } = &limits[parameter];
        let bounds = bounds.iter().filter(|link| link.other_needs.is_within(bound));
        let source = match computing.iter().find(|link| link.parameter == parameter) {
            _ if claim.parameter(parameter).is_formal() => Source::Formal,
            Some(link) => {
                let spent = computing.iter().filter(|other| other.is_whole && other.condition < link.condition);
                Source::Computed(link.other, link.condition - spent.count())
            }
            None => Source::Free {
                listed: lists.iter().find(|(_, needs)| needs.is_within(bound)).map(|(list, _)| *list),
                bounds: bounds.map(|link| (link.relation, link.other)).collect(),
                tried: claim.tries.iter().find(|each| each.0 == parameter).map(|each| &*each.1),
            },
        };
        Step { parameter, domain: &claim.parameter(parameter).domain, source, then_read: 0..0 }
    };
    let (mut steps, mut bound) = (Vec::new(), Slots::NONE);
    loop {
        let waiting = claim.parameters.without(bound);
        let ready: Vec<Step> = waiting.iter().map(|parameter| step_for(parameter, bound)).collect();
        let infinite: Slots = ready.iter().filter(|step| !step.is_finite()).map(|step| step.parameter).collect();
        // Computing comes last, so that a case in which it fails is as complete as it can be.
        let delay = |step: &Step| match &step.source {
            Source::Computed(..) => 1,
            Source::Free { .. } if infinite.contains(step.parameter) => {
                let is_mutual = |other: &Expr| matches!(other.kind, Kind::Parameter(other) if infinite.contains(other));
                let mut bounds = limits[step.parameter].bounds.iter();
                2 * usize::from(bounds.any(|link| !link.other_needs.is_within(bound) && !is_mutual(link.other)))
            }
            _ => 0,
        };
        let ready = ready.into_iter().filter(|step| needs[step.parameter].is_within(bound));
        let Some(step) = ready.min_by_key(delay) else { return steps };
        bound = bound.with(Slots::only(step.parameter));
        steps.push(step);
    }
}
