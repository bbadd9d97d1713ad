//! Congruences to a fixed modulus: finds, for each index, integers whose next values are polynomials in them.

use super::search::{Effort, Prover, Steps, stuck};
use super::survey::{is_recurrent, subject};
use algebra::Answer;
use checker::{Formula, Goal, Orbit, Rule, Sort};
use language::symbolic::{Head, Polynomial};

const LARGEST_STATE: usize = 12;

impl<'t> Prover<'t> {
    pub(super) fn by_remainders(&mut self, goal: &Goal<'t>) -> Answer<Steps<'t>> {
        let (context, theory, mut steps) = (&goal.context, self.theory, Vec::new());
        let mut integers = Vec::new();
        for &proposition in context.facts().iter().filter(|fact| subject(**fact).is_some()).chain([&goal.claim]) {
            integers.extend(context.remainders(proposition)?.into_iter().flat_map(|each| each.integer.atoms()));
        }
        integers.sort();
        integers.dedup();
        let atoms: Vec<_> = integers.into_iter().map(|atom| theory.at(atom)).collect();
        if let Some(steps) = self.attempt(80, |this| this.by(goal, Rule::Periodic { orbits: Vec::new() }, Effort::SIDE))
        {
            return Ok(steps);
        }
        let (mut orbits, mut goal) = (Vec::new(), goal.clone());
        for index in context.symbols() {
            let is_index = |atom: &Formula<'t>| match atom.head() {
                Head::Symbol => false,
                Head::Power => atom.parts()[1].mentions(index),
                Head::Apply(_) => atom.parts()[0].mentions(index),
                _ => atom.mentions(index),
            };
            if !atoms.iter().any(is_index) || context.sort(index)? != Sort::Integer {
                continue;
            }
            let range = context.range(&Polynomial::atom(index.term))?;
            let Some(start) = range.low.and_then(|end| end.value.as_word()) else {
                let rule = match range.high {
                    Some(end) => self.recount(&goal, index, theory.number(end.value), -1)?,
                    None => Rule::Cases { condition: index.at_least(0) },
                };
                return self.by(&goal, rule, Effort::SIDE).map(|rest| [steps, rest].concat());
            };
            let own: Vec<_> = atoms.iter().copied().filter(|atom| atom.mentions(index)).collect();
            let orbit;
            (goal, orbit) = self.orbit(&mut steps, &goal, index, start, own)?;
            orbits.push(orbit);
        }
        if orbits.is_empty() {
            self.obstacles.among_remainders(&goal, &orbits);
            return Err(stuck());
        }
        let found = self.by(&goal, Rule::Periodic { orbits: orbits.clone() }, Effort { unfoldings: 1, ..Effort::SIDE });
        found.map(|rest| [steps, rest].concat()).inspect_err(|_| self.obstacles.among_remainders(&goal, &orbits))
    }

    /// Adds to the atoms until their next values need no others.
    fn orbit(
        &mut self,
        steps: &mut Steps<'t>,
        goal: &Goal<'t>,
        index: Formula<'t>,
        start: i64,
        mut state: Vec<Formula<'t>>,
    ) -> Answer<(Goal<'t>, Orbit<Formula<'t>>)> {
        let (theory, mut goal, mut next) = (self.theory, goal.clone(), Vec::new());
        while let Some(&entry) = state.get(next.len()) {
            let later = entry.replace(&[(index, index + 1)])?;
            let context = goal.context.assuming(later.defined())?;
            let mut value = context.normal(later)?;
            // A value that is not yet in the state is worked out from earlier ones, if those are no earlier than it.
            if is_recurrent(later) && value.as_atom().is_some_and(|atom| !state.contains(&theory.at(atom))) {
                let all = theory.node(Head::Sum, (1..).zip(&state).map(|(place, &entry)| entry * (1 << place)));
                let scratch = Goal { context, claim: (all + later).equals(0) };
                value = self.with_unfoldings(&mut Vec::new(), &scratch)?.context.normal(later)?;
            }
            for atom in value.atoms().into_iter().map(|atom| theory.at(atom)) {
                state.extend((!state.contains(&atom)).then_some(atom));
            }
            next.push(theory.fraction(&value)?);
            if state.len() > LARGEST_STATE {
                return Err(stuck());
            }
        }
        let aside = self.with_instances(steps, &goal.aiming(theory.node(Head::Sum, state.clone()).defined()))?;
        goal = aside.aiming(goal.claim);
        Ok((goal, Orbit { index, start, state, next }))
    }
}
