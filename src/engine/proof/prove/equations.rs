//! Using equations among the facts: as a linear combination that gives the claim, or one at a time to remove an atom.

use super::linear::combination;
use super::search::{Effort, Prover, Steps, stuck};
use super::survey::{atoms, equations, is_recurrent, subject};
use algebra::Answer;
use checker::{Formula, Goal, Rule, Sort};
use language::spec::ir::Relation;
use language::symbolic::{Head, Term};

/// The formula as one term of a sum or factor of a product, into which it is not flattened.
pub(super) fn bracketed(formula: Formula) -> Formula {
    if formula.head() == Head::Sum {
        formula.theory.node(Head::Given, [formula, formula.theory.integer(1)])
    } else {
        formula
    }
}

impl<'t> Prover<'t> {
    pub(super) fn by_combination(&mut self, goal: &Goal<'t>) -> Answer<Steps<'t>> {
        let (context, theory, mut known) = (&goal.context, self.theory, equations(&goal.context)?);
        let (Head::Compare(Relation::Equal), Some(difference), false) =
            (goal.claim.head(), subject(goal.claim), known.is_empty())
        else {
            return Err(stuck());
        };
        known.reverse();
        let columns: Vec<_> =
            known.iter().map(|equation| equation.1.clone()).chain([context.normal(difference)?]).collect();
        let integers = context.symbols().filter(|&symbol| context.sort(symbol).is_ok_and(|sort| sort == Sort::Integer));
        let integers: Vec<_> = integers.collect();
        let varies = |atom: Term| integers.iter().any(|&integer| theory.at(atom).mentions(integer));
        // Constant weights need no side conditions.
        for has_constant_weights in [true, false] {
            let is_unknown =
                |atom: Term| varies(atom) && (has_constant_weights || theory.at(atom).head() != Head::Symbol);
            let Some(weights) = theory.with(|work| combination(&theory.terms, &columns, is_unknown, work))? else {
                continue;
            };
            let mut sum = theory.integer(0);
            for (weight, (fact, _)) in weights.iter().zip(&known).filter(|pair| !pair.0.is_zero()) {
                sum = sum + theory.fraction(weight)? * bracketed(fact.parts()[0] - fact.parts()[1]);
            }
            let (mut steps, fact) = (Vec::new(), sum.equals(0));
            let found = self.attempt(90, |this| {
                let defined = this.advance(&mut steps, goal, Rule::Have { fact: fact.defined() }, Effort::SIDE)?;
                let goals = defined.apply(&Rule::Have { fact }, &[])?;
                goals.iter().try_for_each(|each| each.apply(&Rule::Evident, &[]).map(drop))
            });
            if found.is_some() {
                return Ok([steps, vec![Rule::Have { fact }, Rule::Evident, Rule::Evident]].concat());
            }
        }
        Err(stuck())
    }

    /// With one equation solved for an atom of the claim, or of another equation.
    pub(super) fn with_elimination(&mut self, steps: &mut Steps<'t>, goal: &Goal<'t>) -> Answer<Goal<'t>> {
        let (context, theory, mut candidates) = (&goal.context, self.theory, Vec::new());
        let wanted = atoms(context, subject(goal.claim).ok_or_else(stuck)?)?;
        for (fact, form) in equations(context)? {
            let equation = context.vanishing_part(&form)?;
            let own: Vec<_> = equation.atoms().into_iter().map(|atom| theory.at(atom)).collect();
            let has_recurrent = own.iter().any(|&atom| is_recurrent(atom));
            for &atom in own.iter().filter(|&&atom| !own.iter().any(|other| *other != atom && other.mentions(atom))) {
                let degree = equation.degree(atom.term);
                let is_lower = context.relation(atom)?.is_none_or(|relation| degree < relation.degree);
                if !is_lower || !theory.terms.has_symbols(atom.term) || has_recurrent && !is_recurrent(atom) {
                    continue;
                }
                let leading = theory.with(|work| equation.coefficients(atom.term, work))?.swap_remove(degree as usize);
                let is_entangled = leading.atoms().into_iter().any(|other| is_recurrent(theory.at(other)));
                let kind = match atom.head() {
                    Head::Apply(_) => 0,
                    Head::Symbol => 2,
                    _ => 1,
                };
                let rank =
                    (!own.iter().any(|atom| wanted.contains(atom)), degree, is_entangled, kind, leading.terms().len());
                candidates.push((rank, fact, atom));
            }
        }
        candidates.sort_by_key(|candidate| candidate.0);
        let found = candidates
            .into_iter()
            .take(4)
            .find_map(|(_, fact, atom)| self.attempt(80, |this| this.with_solved(steps, goal, fact, atom)));
        found.ok_or_else(stuck)
    }

    pub(super) fn with_solved(
        &mut self,
        steps: &mut Steps<'t>,
        goal: &Goal<'t>,
        fact: Formula<'t>,
        atom: Formula<'t>,
    ) -> Answer<Goal<'t>> {
        let rule = Rule::Eliminate { fact, atom };
        let [side, main] = <[Goal<'t>; 2]>::try_from(goal.apply(&rule, &[])?).map_err(|_| stuck())?;
        // The side condition could otherwise be tried by this same step.
        let proof = if self.is_evident(&side) { vec![Rule::Evident] } else { self.by_estimates(&side, Effort::SIDE)? };
        steps.extend([rule].into_iter().chain(proof));
        Ok(main)
    }
}
