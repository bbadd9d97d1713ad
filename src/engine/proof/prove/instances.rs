//! Applying lemmas, and facts about all integers, to the calls and sums of a goal.

use super::search::{Effort, Prover, Steps};
use super::survey::{atoms, is_call, is_recurrent, linear_in, recurrent_atoms, subject};
use algebra::Answer;
use checker::{Context, Formula, Goal, Rule, Sort, instance};
use language::builtins::Id;
use language::symbolic::Head;
use std::collections::BTreeSet;

/// A general fact with a symbol for each of its variables.
struct Pattern<'t> {
    context: Context<'t>,
    variables: Vec<Formula<'t>>,
    conclusion: Formula<'t>,
}

/// What a lemma is sought for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    Any,
    RoundedSums,
}

/// Whether a lemma about it may be what a goal needs.
pub(super) fn is_trigger(part: Formula) -> bool {
    is_recurrent(part) || matches!(part.head(), Head::Call(Id::GCD | Id::DIFF | Id::COEFF))
}

/// Whether it is a sum or product with an end such as `floor(n/2)`.
fn has_rounded_end(part: Formula) -> bool {
    let is_rounding = |inner: &Formula| matches!(inner.head(), Head::Call(Id::FLOOR | Id::CEIL));
    let is_rounded = |end: &Formula| end.subterms().is_ok_and(|inner| inner.iter().any(is_rounding));
    matches!(part.head(), Head::Fold(_)) && part.parts()[..2].iter().any(is_rounded)
}

/// The built-ins in the term of a sum or product, in an order of their own.
fn functions(trigger: Formula) -> Answer<BTreeSet<&'static str>> {
    let (Head::Fold(_), &[_, _, term]) = (trigger.head(), &trigger.parts()[..]) else { return Ok(BTreeSet::new()) };
    let name = |part: Formula| if let Head::Call(id) = part.head() { Some(id.entry().name) } else { None };
    Ok(term.subterms()?.into_iter().filter_map(name).collect())
}

impl<'t> Pattern<'t> {
    fn of(fact: Formula<'t>, context: &Context<'t>) -> Answer<Self> {
        let mut pattern = Self { context: context.clone(), variables: Vec::new(), conclusion: fact };
        loop {
            pattern.conclusion = match pattern.conclusion.head() {
                Head::Implies => pattern.conclusion.parts()[1],
                Head::ForAll(set) => {
                    let variable;
                    (pattern.context, variable) =
                        pattern.context.with_unnamed(Sort::of(set).unwrap_or(Sort::Complex))?;
                    pattern.variables.push(variable);
                    pattern.conclusion.parts()[0].open(variable)?
                }
                _ => return Ok(pattern),
            };
        }
    }

    fn triggers(&self) -> Answer<Vec<Formula<'t>>> {
        let is_useful = |part: &Formula<'t>| is_trigger(*part) && part.is_closed();
        Ok(self.conclusion.subterms()?.into_iter().filter(is_useful).collect())
    }

    /// Values of the variables that may make a trigger the target. A variable that the trigger lacks gets `fallback`.
    fn fit(
        &self,
        trigger: Formula<'t>,
        target: Formula<'t>,
        fallback: &[Option<Formula<'t>>],
    ) -> Answer<Option<Vec<Formula<'t>>>> {
        let (mut bound, mut deferred, mut pending) = (Vec::new(), Vec::new(), vec![(trigger, target)]);
        let is_open = |part: Formula<'t>| self.variables.iter().any(|&variable| part.mentions(variable));
        while let Some((own, other)) = pending.pop() {
            own.theory.charge(500)?;
            let is_arithmetic = matches!(own.head(), Head::Sum | Head::Product);
            if self.variables.contains(&own) && other.is_closed() && bound.iter().all(|pair: &(_, _)| pair.0 != own) {
                bound.push((own, other));
            } else if is_arithmetic && own.is_closed() && other.is_closed() && is_open(own) {
                deferred.push((own, other));
            } else if own.head() == other.head()
                && own.parts().len() == other.parts().len()
                && is_open(own)
                && own.head() != Head::Sum
            {
                pending.extend(own.parts().into_iter().zip(other.parts()));
            }
        }
        // An operand such as `n - 1` is solved for its variable, and a larger one is taken apart after all.
        while let Some((own, other)) = deferred.pop() {
            let unbound = self.variables.iter().filter(|&&v| own.mentions(v) && bound.iter().all(|pair| pair.0 != v));
            let Some(&variable) = { unbound }.next() else { continue };
            let gap = self.context.polynomial(own.replace(&bound)? - other)?;
            match gap.map(|gap| linear_in(&gap, variable)).transpose()?.flatten() {
                Some((slope, rest)) if slope.rational().is_some() && !is_open(rest) => {
                    bound.push((variable, self.context.canonical(-rest / slope)?));
                }
                _ if own.head() == other.head() && own.parts().len() == other.parts().len() => {
                    deferred.extend(
                        own.parts()
                            .into_iter()
                            .zip(other.parts())
                            .filter(|pair| pair.0.is_closed() && pair.1.is_closed()),
                    );
                }
                _ => {}
            }
        }
        let value = |(place, variable): (usize, &Formula<'t>)| {
            bound.iter().find(|pair| pair.0 == *variable).map(|pair| pair.1).or(fallback.get(place).copied().flatten())
        };
        Ok(self.variables.iter().enumerate().map(value).collect())
    }

    /// Whether the trigger, at these values, is the target, or a sum with the same terms.
    fn is_match(
        &self,
        context: &Context<'t>,
        trigger: Formula<'t>,
        values: &[Formula<'t>],
        target: Formula<'t>,
    ) -> Answer<bool> {
        let own = trigger.replace(&self.variables.iter().copied().zip(values.iter().copied()).collect::<Vec<_>>())?;
        if own.head() != target.head() || context.tidied(own)? == context.tidied(target)? {
            return Ok(own.head() == target.head());
        }
        let (Head::Fold(_), ours, theirs) = (own.head(), own.parts(), target.parts()) else { return Ok(false) };
        let (inside, k) = context.with_unnamed(Sort::Integer)?;
        let inside = inside.assuming(k.at_least(theirs[0]).and(k.at_most(theirs[1])))?;
        let gaps = [ours[0] - theirs[0], ours[1] - theirs[1], ours[2].open(k)? - theirs[2].open(k)?];
        gaps.into_iter().try_fold(true, |all, gap| Ok(all && inside.normal(gap)?.is_zero()))
    }
}

fn is_stated<'t>(context: &Context<'t>, conclusion: Formula<'t>) -> Answer<bool> {
    let is_compound = matches!(conclusion.head(), Head::And | Head::Given);
    Ok(context.facts().contains(&conclusion)
        || is_compound && conclusion.parts().iter().all(|part| context.facts().contains(part))
        || context.is_defined(conclusion)? && context.holds(conclusion)?)
}

impl<'t> Prover<'t> {
    /// With what the general facts say of each call in the claim.
    pub(super) fn with_instances(&mut self, steps: &mut Steps<'t>, goal: &Goal<'t>) -> Answer<Goal<'t>> {
        let general: Vec<_> =
            goal.context.facts().iter().copied().filter(|fact| matches!(fact.head(), Head::ForAll(_))).collect();
        let mut calls = if general.is_empty() { Vec::new() } else { goal.claim.subterms()? };
        if let Some(subject) = subject(goal.claim).filter(|_| !general.is_empty()) {
            calls.extend(atoms(&goal.context, subject)?);
        }
        calls.retain(|&part| is_call(part) && part.is_closed());
        let mut goal = goal.clone();
        for fact in
            general.into_iter().filter(|fact| !calls.is_empty() && !self.lemmas.contains(fact)).collect::<Vec<_>>()
        {
            let pattern = Pattern::of(fact, &goal.context)?;
            // An induction hypothesis for all earlier indices serves only to show that values exist.
            let is_existence =
                pattern.conclusion.mentions(pattern.triggers()?.first().map_or(fact, |first| first.defined()));
            for trigger in pattern.triggers()? {
                for &call in calls.iter().filter(|call| call.head() == trigger.head()) {
                    let Some(values) = pattern.fit(trigger, call, &[])? else { continue };
                    let ((premises, conclusion), context) = (instance(fact, &values)?, &goal.context);
                    if (is_existence || !context.is_defined(call)?)
                        && context.is_defined(premises)?
                        && context.holds(premises)?
                        && pattern.is_match(context, trigger, &values, call)?
                        && !is_stated(context, conclusion)?
                    {
                        goal = self.advance(steps, &goal, Rule::Instance { fact, values }, Effort::SIDE)?;
                    }
                }
            }
        }
        Ok(goal)
    }

    /// With one more instance of a lemma: about an atom of the goal, or else at the symbols of the same names.
    pub(super) fn with_lemmas(&mut self, steps: &mut Steps<'t>, goal: &Goal<'t>, aim: Aim) -> Answer<Goal<'t>> {
        let (context, Some(subject)) = (&goal.context, subject(goal.claim).filter(|_| self.uses_lemmas)) else {
            return Ok(goal.clone());
        };
        let is_target = if aim == Aim::Any { is_trigger } else { has_rounded_end };
        let targets: Vec<_> = atoms(context, subject)?.into_iter().filter(|&atom| is_target(atom)).collect();
        if targets.is_empty() && aim != Aim::Any {
            return Ok(goal.clone());
        }
        let (present, mut candidates) = (recurrent_atoms(goal)?, Vec::new());
        for (number, &fact) in self.lemmas.iter().enumerate() {
            if self.standings[number].is_wanted {
                continue;
            }
            let pattern = Pattern::of(fact, context)?;
            let namesake = |name: &String| context.symbols().rev().find(|&symbol| self.stem(symbol) == *name);
            let (namesakes, triggers): (Vec<_>, _) =
                (self.standings[number].parameters.iter().map(namesake).collect(), pattern.triggers()?);
            for &trigger in &triggers {
                for &target in targets.iter().filter(|target| target.head() == trigger.head()) {
                    // Until a lemma is proved, a likeness is enough to ask for it.
                    if let Some(values) = pattern.fit(trigger, target, &namesakes)?
                        && match self.standings[number].is_proved {
                            true => pattern.is_match(context, trigger, &values, target)?,
                            false => functions(trigger)? == functions(target)?,
                        }
                    {
                        // A lemma that brings in other sums and sequences seldom helps.
                        let strangers =
                            triggers.iter().filter(|own| !present.iter().any(|atom| atom.head() == own.head()));
                        candidates.push((strangers.count() * 4 + triggers.len(), number, values));
                    }
                }
            }
            let is_for_any_goal = triggers.is_empty() && aim == Aim::Any;
            if let Some(values) = namesakes.into_iter().collect::<Option<Vec<_>>>().filter(|_| is_for_any_goal) {
                candidates.push((usize::MAX, number, values));
            }
        }
        candidates.sort_by_key(|candidate| candidate.0);
        for (rank, number, values) in candidates {
            let fact = self.lemmas[number];
            if !self.standings[number].is_proved {
                self.standings[number].is_wanted = true;
                continue;
            }
            let conclusion = instance(fact, &values)?.1;
            let is_redundant = rank > 1 && rank < usize::MAX && self.has_rewritable_equation(goal)?;
            if is_redundant || self.refused.contains(&conclusion) || is_stated(context, conclusion)? {
                continue;
            }
            let mut own = Vec::new();
            let informed = self.attempt(60, |this| {
                let cited = this.advance(&mut own, goal, Rule::Lemma { number }, Effort::SIDE)?;
                // Its own premises are not worth other lemmas.
                let lemmas = std::mem::replace(&mut this.uses_lemmas, false);
                let informed = this.advance(&mut own, &cited, Rule::Instance { fact, values }, Effort::SIDE);
                this.uses_lemmas = lemmas;
                informed
            });
            let Some(informed) = informed else {
                self.refused.push(conclusion);
                continue;
            };
            steps.extend(own);
            return Ok(informed);
        }
        Ok(goal.clone())
    }

    /// Whether an equation about a recurrent atom is still to be used.
    fn has_rewritable_equation(&self, goal: &Goal<'t>) -> Answer<bool> {
        let equations = super::survey::equations(&goal.context)?;
        Ok(equations.iter().any(|equation| equation.1.atoms().into_iter().any(|atom| is_trigger(self.theory.at(atom)))))
    }
}
