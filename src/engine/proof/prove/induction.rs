//! Induction on an integer symbol, from as many earlier instances as the step needs.

use super::search::{Effort, Prover, Steps, stuck};
use super::survey::{is_chebyshev, is_recurrent, linear_in, subject};
use algebra::Answer;
use checker::{Formula, Goal, Rule, Sort};
use language::builtins::Id;
use language::spec::ir::{Relation, Set};
use language::symbolic::{Head, Polynomial};

const MOST_VARIABLES: usize = 2;

impl<'t> Prover<'t> {
    /// The integer symbols on which something other than a polynomial depends, the likeliest first.
    fn induction_variables(&self, goal: &Goal<'t>) -> Answer<Vec<Formula<'t>>> {
        let (parts, mut ranked) = (goal.claim.subterms()?, Vec::new());
        for symbol in goal.context.symbols().rev() {
            let weight = |part: &Formula<'t>| {
                let in_place = |place: usize| part.parts().get(place).is_some_and(|operand| operand.mentions(symbol));
                match part.head() {
                    Head::Fold(_) | Head::Iterate(_) if in_place(1) => 100,
                    Head::Fold(_) if in_place(0) || in_place(2) => 10,
                    _ if is_recurrent(*part) && in_place(0) => 100,
                    Head::Power | Head::Call(Id::BINOMIAL | Id::RISING | Id::FALLING | Id::DIFF) if in_place(1) => 1,
                    Head::Call(Id::FACTORIAL | Id::FIBONACCI | Id::LUCAS | Id::CATALAN | Id::BINOMIAL)
                        if in_place(0) =>
                    {
                        1
                    }
                    _ => i32::from(is_chebyshev(*part) && in_place(0)),
                }
            };
            let total: i32 = parts.iter().map(weight).sum();
            ranked.extend((total > 0 && goal.context.sort(symbol)? == Sort::Integer).then_some((-total, symbol)));
        }
        ranked.sort_by_key(|each| each.0);
        let is_close = |each: &&(i32, Formula<'t>)| each.0 <= -10 || ranked[0].0 > -10;
        Ok(ranked.iter().filter(is_close).take(MOST_VARIABLES).map(|each| each.1).collect())
    }

    pub(super) fn by_induction(&mut self, goal: &Goal<'t>, effort: Effort) -> Answer<Steps<'t>> {
        let variables = if effort.inductions == 0 { Vec::new() } else { self.induction_variables(goal)? };
        for (place, &symbol) in variables.iter().enumerate() {
            let share = if place + 1 == variables.len() { 100 } else { 90 };
            if let Some(steps) = self.attempt(share, |this| this.by_induction_on(goal, symbol, effort)) {
                return Ok(steps);
            }
        }
        Err(stuck())
    }

    /// The greatest of the lower bounds that the facts put on a symbol.
    fn first_value(&self, goal: &Goal<'t>, symbol: Formula<'t>) -> Answer<Option<Formula<'t>>> {
        let (context, theory) = (&goal.context, self.theory);
        let mut best = context.range(&Polynomial::atom(symbol.term))?.low.map(|end| theory.number(end.value));
        for (inequality, _) in context.known_inequalities()?.into_iter().filter(|known| known.0.total_degree() == 1) {
            let is_plain = inequality.atoms().into_iter().all(|atom| theory.at(atom).head() == Head::Symbol);
            if let Some((slope, rest)) = linear_in(&inequality, symbol)?.filter(|_| is_plain) {
                let bound = context.canonical(-rest)?;
                let is_greater = best.map_or(Ok(true), |best| context.holds(bound.at_least(best)))?;
                best = if slope.word() == Some(1) && is_greater && context.is_integer(bound)? {
                    Some(bound)
                } else {
                    best
                };
            }
        }
        Ok(best)
    }

    fn by_induction_on(&mut self, goal: &Goal<'t>, symbol: Formula<'t>, effort: Effort) -> Answer<Steps<'t>> {
        let (context, theory) = (&goal.context, self.theory);
        let Some(start) = self.first_value(goal, symbol)? else {
            let rule = match context.range(&Polynomial::atom(symbol.term))?.high {
                Some(end) => self.recount(goal, symbol, theory.number(end.value), -1)?,
                None => Rule::Cases { condition: symbol.at_least(0) },
            };
            return self.by(goal, rule, effort);
        };
        let (inside, n) = context.with_unnamed(Sort::Integer)?;
        let (inside, mut premises) = (inside.assuming(n.at_least(start))?, theory.truth(true));
        let is_condition = |fact: &&Formula<'t>| subject(**fact).is_some() && fact.mentions(symbol);
        for &fact in context.facts().iter().filter(is_condition) {
            let is_plain = fact.subterms()?.into_iter().all(|part| !is_recurrent(part));
            let general = fact.replace(&[(symbol, n)])?;
            if is_plain && inside.is_defined(general)? && !inside.holds(general)? {
                premises = premises.and(general);
            }
        }
        let property = premises.implies(goal.claim.replace(&[(symbol, n)])?);
        let fact = n.at_least(start).implies(property).for_all(n, Set::Integer)?;
        let is_equation = matches!(goal.claim.head(), Head::Compare(Relation::Equal) | Head::And);
        let base = Effort { inductions: effort.inductions - 1, ..effort };
        let (name, step) = (self.name(goal, &self.stem(symbol)), Effort { unfoldings: 2, ..effort.direct() });
        let depths: &[i64] = match (effort.inductions, is_equation) {
            (1, false) => &[1, 2],
            (_, true) => &[1, 2, 3, 4, 6, 10],
            (_, false) => &[1, 2, 3, 6],
        };
        let nested = (effort.inductions > 1).then_some((1, Effort { inductions: 1, ..step }));
        for (depth, step) in depths.iter().map(|&depth| (depth, step)).chain(nested) {
            if let Some(proof) =
                self.attempt(90, |this| this.induct(&goal.aiming(fact), &name, depth, [base, step], true))
            {
                let mut steps = [vec![Rule::Have { fact }], proof].concat();
                let informed = goal.apply(&steps[0], &[])?.swap_remove(1);
                let rule = Rule::Instance { fact, values: vec![symbol] };
                let applied = self.advance(&mut steps, &informed, rule, Effort::SIDE)?;
                return self.then(steps, &applied, Effort::SIDE);
            }
        }
        Err(stuck())
    }

    /// Proves a claim about each integer from some start on. Whichever part is likelier to fail goes first.
    pub(super) fn induct(
        &mut self,
        goal: &Goal<'t>,
        name: &str,
        depth: i64,
        [base, step]: [Effort; 2],
        is_step_first: bool,
    ) -> Answer<Steps<'t>> {
        let rule = Rule::Induction { name: name.into(), depth };
        let mut goals = goal.apply(&rule, &[])?;
        let (last, mut steps) = (goals.pop().ok_or_else(stuck)?, vec![rule]);
        let early = is_step_first.then(|| self.prove(&last, step)).transpose()?;
        for first in &goals {
            steps.extend(self.prove(first, base)?);
        }
        steps.extend(early.map_or_else(|| self.prove(&last, step), Ok)?);
        Ok(steps)
    }
}
