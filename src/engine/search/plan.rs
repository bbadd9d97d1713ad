//! The order in which a claim's parameters get their values and its hypotheses are read. Every way of making a case
//! goes through it, so that none can leave the domain.

use super::solve::{self, System};
use super::totality::Totality;
use language::spec::ir::*;
use language::spec::{Claim, uses};
use std::ops::Range;

#[derive(Clone, Copy)]
pub(super) struct Condition<'a> {
    pub(super) expr: &'a Expr,
    pub(super) parameters: Slots,
    /// The truth value that the condition must have.
    pub(super) wanted: bool,
    /// If it may have no value, the parameters that decide that. No later condition may narrow their values.
    risk: Option<Slots>,
}

pub(super) enum Source<'a> {
    /// An indeterminate, or a tuple of them.
    Formal,
    /// A formula, and the number of conditions that are read before the hypothesis that gives it.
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
    /// The equations that its value is solved from.
    pub(super) system: Option<System<'a>>,
    /// The conditions that can be read once this step is taken.
    pub(super) then_read: Range<usize>,
    /// The place among the hypotheses of the last one that narrows or computes its values.
    steered_by: Option<usize>,
}

pub struct Plan<'a> {
    pub claim: &'a Claim,
    pub steps: Vec<Step<'a>>,
    pub(super) conditions: Vec<Condition<'a>>,
    /// What is asked of each of the claim's hypotheses.
    wanted: Vec<Option<bool>>,
    /// The conditions that need no parameter.
    pub(super) first_read: Range<usize>,
    /// Whether the steps may pass over a case in which a hypothesis has no value. Then no search covers the domain.
    pub(super) may_skip_undefined: bool,
}

/// A bare parameter compared with an expression that is free of it.
struct Link<'a> {
    condition: usize,
    parameter: usize,
    relation: Relation,
    other: &'a Expr,
    other_needs: Slots,
    /// How many sides of its chain stand before these two.
    earlier_sides: usize,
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
        for (earlier_sides, (pair, &relation)) in comparison.sides.windows(2).zip(&comparison.relations).enumerate() {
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
                    links.push(Link { condition, parameter, relation, other, other_needs, earlier_sides, is_whole });
                }
            }
        }
    }
    links
}

/// Finds the conditions that may have no value in a case that meets those before them. A link is dropped if an earlier
/// side of its own chain may have none at some value of its parameter.
fn mark_risks(conditions: &mut [Condition], links: &mut Vec<Link>, program: &Program) {
    let mut totality = Totality::new(program);
    for (place, condition) in conditions.iter_mut().enumerate() {
        if !totality.has_value(condition.expr) {
            let sides = if let Kind::Compare(chain) = &condition.expr.kind { &chain.sides[..] } else { &[] };
            let mut partial = |sides: &[Expr]| {
                let partial = sides.iter().filter(|side| !totality.has_value(side));
                partial.map(|side| uses(side, program).parameters).reduce(Slots::with)
            };
            condition.risk = Some(partial(sides).unwrap_or(condition.parameters));
            links.retain(|link| {
                link.condition != place
                    || partial(&sides[..link.earlier_sides]).is_none_or(|risk| !risk.contains(link.parameter))
            });
        }
        for link in links.iter().filter(|link| link.condition == place) {
            totality.learn(link.parameter, link.relation, link.other);
        }
    }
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

/// Even with few values for an entry, matrices are too many to be asked for in full.
fn is_finite(domain: &Expr) -> bool {
    !domain.is_infinite() && domain.as_matrices().is_none()
}

/// The parameters that decide whether these conditions have values.
fn at_risk(conditions: &[Condition]) -> Slots {
    conditions.iter().filter_map(|each| each.risk).fold(Slots::NONE, Slots::with)
}

/// Whether a step is steered by a hypothesis before an earlier one, which may have no value, has been read. Once that
/// has been read and has failed, the runner no longer steers.
fn may_skip_undefined(steps: &[Step], conditions: &[Condition], program: &Program) -> bool {
    let mut bound = Slots::NONE;
    steps.iter().any(|step| {
        let earlier = &conditions[..step.steered_by.unwrap_or(0)];
        let read = earlier.iter().take_while(|condition| condition.parameters.is_within(bound)).count();
        bound = bound.with(Slots::only(step.parameter));
        let is_unsteerable = !step.is_free() && !uses(step.domain, program).parameters.is_empty();
        // Values that depend on nothing are there in each case, or in none.
        let unread = &earlier[if is_unsteerable { 0 } else { read }..];
        !step.is_independent(program) && unread.iter().any(|condition| condition.risk.is_some())
    })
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
            _ => is_finite(self.domain),
        }
    }

    /// Whether its values are the same whatever the earlier parameters are.
    pub(super) fn is_independent(&self, program: &Program) -> bool {
        let Source::Free { bounds, tried, listed } = &self.source else { return false };
        let mut parts = bounds.iter().map(|bound| bound.1).chain(*tried).chain(*listed).chain([self.domain]);
        self.system.is_none() && parts.all(|part| uses(part, program).parameters.is_empty())
    }
}

impl<'a> Plan<'a> {
    pub fn new(claim: &'a Claim) -> Self {
        Self::with_hypotheses(claim, |_| Some(true))
    }

    /// `wanted` says, for the place of each hypothesis, whether it is to hold, to fail, or (`None`) to be left out.
    pub fn with_hypotheses(claim: &'a Claim, wanted: impl Fn(usize) -> Option<bool>) -> Self {
        Self::solving_for(claim, (0..claim.hypotheses.len()).map(wanted).collect(), None)
    }

    /// The same hypotheses, with an equation solved for this parameter if no other is easier.
    pub(super) fn preferring(&self, unknown: usize) -> Self {
        Self::solving_for(self.claim, self.wanted.clone(), Some(unknown))
    }

    fn solving_for(claim: &'a Claim, wanted: Vec<Option<bool>>, preferred: Option<usize>) -> Self {
        let conditions = claim.hypotheses.iter().enumerate().filter_map(|(place, hypothesis)| {
            let (expr, parameters) = (&*hypothesis.condition, hypothesis.parameters);
            Some(Condition { expr, parameters, wanted: wanted[place]?, risk: None })
        });
        let mut conditions: Vec<Condition> = conditions.collect();
        let mut links = links(&conditions, &claim.program);
        mark_risks(&mut conditions, &mut links, &claim.program);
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
            // A finite domain can be gone through instead, which meets each case of an earlier hypothesis.
            let is_guarded = is_finite(&claim.parameter(link.parameter).domain)
                && at_risk(&conditions[..link.condition]).contains(link.parameter);
            if !is_taken && !is_guarded && !reaches(link.other_needs, link.parameter, &needs) {
                needs[link.parameter] = needs[link.parameter].with(link.other_needs);
                computing.push(link);
            }
        }
        let formulas: Vec<_> = computing.iter().map(|link| (link.parameter, link.other)).collect();
        let assumed = conditions.iter().filter(|condition| condition.wanted).map(|condition| condition.expr);
        let systems = solve::choose(claim, assumed, &formulas, preferred, &mut needs);
        let mut steps = order_steps(claim, &conditions, &links, &computing, &needs);
        for step in steps.iter_mut().filter(|step| !step.has_own_list()) {
            step.system = systems.iter().find(|system| system.parameter == step.parameter).cloned();
        }
        let may_skip_undefined = may_skip_undefined(&steps, &conditions, &claim.program);
        // What is written after a computation that may have no value is read after it, too.
        for link in &computing {
            if conditions[link.condition].risk.is_some() {
                for later in &mut conditions[link.condition + 1..] {
                    later.parameters = later.parameters.with(Slots::only(link.parameter));
                }
            }
        }
        // A hypothesis that computes its parameter holds by construction.
        let is_spent = |place: usize| computing.iter().any(|link| link.condition == place && link.is_whole);
        let conditions =
            conditions.into_iter().enumerate().filter(|(place, _)| !is_spent(*place)).map(|(_, each)| each).collect();
        Self { claim, steps, conditions, wanted, first_read: 0..0, may_skip_undefined }.with_readings()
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
    /// The lists that it must be in, with the parameters that they need and the places of their conditions.
    lists: Vec<(&'a Expr, Slots, usize)>,
}

/// By the parameter's number.
fn limits<'l, 'a>(claim: &Claim, conditions: &[Condition<'a>], links: &'l [Link<'a>]) -> Vec<Limits<'l, 'a>> {
    let program = &claim.program;
    let mut limits: Vec<Limits> = program.parameters.iter().map(|_| Limits::default()).collect();
    // A bound or a list must not hide the values at which an earlier hypothesis has none.
    let may_steer = |place: usize, parameter: usize| {
        let risky = at_risk(&conditions[..place]);
        !risky.contains(parameter) && (risky.is_empty() || !is_finite(&program.parameters[parameter].domain))
    };
    for (place, condition) in conditions.iter().enumerate() {
        if let (Kind::Member(parts), true) = (&condition.expr.kind, condition.wanted)
            && let Kind::Parameter(own) = parts[0].kind
            && !parts[1].is_infinite()
            && may_steer(place, own)
        {
            limits[own].lists.push((&parts[1], uses(&parts[1], program).parameters, place));
        }
    }
    for link in links {
        let is_order = !matches!(link.relation, Relation::Equal | Relation::Unequal | Relation::HasDigits);
        if is_order && may_steer(link.condition, link.parameter) {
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
        let list = lists.iter().find(|list| list.1.is_within(bound));
        let computed = computing.iter().find(|link| link.parameter == parameter);
        let narrowed_by = || bounds.clone().map(|link| link.condition).chain(list.map(|list| list.2)).max();
        let steered_by = computed.map(|link| link.condition).or_else(narrowed_by);
        let source = match computed {
            _ if claim.parameter(parameter).is_formal() => Source::Formal,
            Some(link) => {
                let spent = computing.iter().filter(|other| other.is_whole && other.condition < link.condition);
                Source::Computed(link.other, link.condition - spent.count())
            }
            None => Source::Free {
                listed: list.map(|list| list.0),
                bounds: bounds.map(|link| (link.relation, link.other)).collect(),
                tried: claim.tries.iter().find(|each| each.0 == parameter).map(|each| &*each.1),
            },
        };
        Step {
            parameter,
            domain: &claim.parameter(parameter).domain,
            source,
            system: None,
            then_read: 0..0,
            steered_by,
        }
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
