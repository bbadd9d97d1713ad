//! `do` blocks as terms: assignments are substituted, and a loop over a range becomes a recurrence of its variables.

use super::rewrite::NODE_COST;
use super::{Head, Lowering, Scope, Term, Terms};
use crate::spec::ir::*;
use algebra::{Answer, Work};

/// The walk recurses once for each statement on a path.
const MOST_STATEMENTS: usize = 64;

/// What a run of statements is asked for.
#[derive(Clone, Copy)]
struct Run {
    /// The variable whose value at the end is wanted, in a loop. Otherwise the statements must return.
    wanted: Option<usize>,
    /// Stands for a variable that only a loop assigns, where it may or may not have a value.
    unknown: Term,
}

/// The number of statements, and the variables that they assign.
fn survey(statements: &[Statement], assigned: &mut Slots) -> usize {
    let size = |statement: &Statement| match statement {
        Statement::Assign(local, _) => {
            *assigned = assigned.with(Slots::only(local.slot));
            1
        }
        Statement::For(_, body) => 1 + survey(body, assigned),
        Statement::If(_, yes, no) => 1 + survey(yes, assigned) + survey(no, assigned),
        Statement::Return(_) => 1,
    };
    statements.iter().map(size).sum()
}

impl<'p> Lowering<'p> {
    pub(super) fn block(
        &mut self,
        terms: &Terms,
        block: &'p Expr,
        statements: &'p [Statement],
        scope: &Scope,
        work: &mut Work,
    ) -> Answer<Option<Term>> {
        if survey(statements, &mut Slots::default()) > MOST_STATEMENTS {
            return Ok(None);
        }
        let run = Run { wanted: None, unknown: self.whole(terms, block, scope, work)? };
        let value = self.run(terms, &statements.iter().collect::<Vec<_>>(), scope.clone(), run, work)?;
        Ok(value
            .filter(|&value| !terms.subterms(value).iter().any(|&part| terms.head(part) == terms.head(run.unknown))))
    }

    fn run(
        &mut self,
        terms: &Terms,
        statements: &[&'p Statement],
        mut scope: Scope,
        run: Run,
        work: &mut Work,
    ) -> Answer<Option<Term>> {
        work.charge(4 * NODE_COST)?;
        let Some((first, rest)) = statements.split_first() else {
            return Ok(run.wanted.map_or(Some(terms.node(Head::Undefined, &[])), |slot| scope.local(slot)));
        };
        let needed = match first {
            Statement::Return(_) if run.wanted.is_some() => return Ok(None),
            Statement::Return(value) => return self.lower(terms, value, &scope, work).map(Some),
            Statement::If(condition, yes, no) => {
                let mut parts = vec![Some(self.lower(terms, condition, &scope, work)?)];
                for branch in [yes, no] {
                    let path: Vec<_> = branch.iter().chain(rest.iter().copied()).collect();
                    parts.push(self.deeper(|this| this.run(terms, &path, scope.clone(), run, work))?);
                }
                return Ok(parts.into_iter().collect::<Option<Vec<_>>>().map(|parts| terms.node(Head::If, &parts)));
            }
            Statement::Assign(local, value) => {
                let value = self.lower(terms, value, &scope, work)?;
                scope.set(local.slot, value);
                Some(value)
            }
            Statement::For(loops, body) => self.iterate(terms, loops, body, &mut scope, run, work)?,
        };
        let Some(needed) = needed else { return Ok(None) };
        self.deeper(|this| this.run(terms, rest, scope, run, work))?
            .map(|value| terms.given(value, &[needed], work))
            .transpose()
    }

    /// Sets the variables to their values after the loop, and gives one of these.
    fn iterate(
        &mut self,
        terms: &Terms,
        loops: &'p [Loop],
        body: &'p [Statement],
        scope: &mut Scope,
        run: Run,
        work: &mut Work,
    ) -> Answer<Option<Term>> {
        let [Loop { variable, domain, conditions }] = loops else { return Ok(None) };
        let mut assigned = Slots::NONE;
        survey(body, &mut assigned);
        let (Kind::Range(low, Some(high)), [], false) =
            (&domain.kind, &conditions[..], assigned.contains(variable.slot))
        else {
            return Ok(None);
        };
        let mut operands = self.all(terms, [&**low, &**high], scope, work)?;
        let (state, others): (Vec<_>, Vec<_>) =
            assigned.iter().partition(|&slot| scope.local(slot).is_some_and(|value| value != run.unknown));
        others.into_iter().for_each(|slot| scope.set(slot, run.unknown));
        operands.extend(state.iter().filter_map(|&slot| scope.local(slot)));
        let (mut inner, mut symbols) = (scope.clone(), Vec::new());
        for &slot in [variable.slot].iter().chain(&state) {
            symbols.push(self.temporary(terms));
            inner.set(slot, symbols[symbols.len() - 1]);
        }
        for &slot in &state {
            let turn = Run { wanted: Some(slot), ..run };
            let Some(next) = self.run(terms, &body.iter().collect::<Vec<_>>(), inner.clone(), turn, work)? else {
                return Ok(None);
            };
            operands.push(symbols.iter().rev().try_fold(next, |body, &symbol| terms.close(symbol, body, work))?);
        }
        (0..).zip(&state).for_each(|(number, &slot)| scope.set(slot, terms.node(Head::Iterate(number), &operands)));
        Ok(state.first().and_then(|&slot| scope.local(slot)))
    }
}

/// A loop's variable by the variables before the last turn, or its first value if there is no turn.
pub(super) fn last_turn(terms: &Terms, variable: u32, operands: &[Term], work: &mut Work) -> Answer<Term> {
    let (low, high, count) = (operands[0], operands[1], (operands.len() - 2) / 2);
    let (firsts, steps) = operands[2..].split_at(count);
    let mut shorter = operands.to_vec();
    shorter[1] = terms.plus(high, -1);
    let before: Vec<_> = (0..count as u32).map(|number| terms.node(Head::Iterate(number), &shorter)).collect();
    let mut arguments = [high].into_iter().chain(before.iter().copied());
    let next = arguments.try_fold(steps[variable as usize], |step, value| terms.open(step, value, work))?;
    let (next, first) = (terms.given(next, &before, work)?, terms.given(firsts[variable as usize], firsts, work)?);
    let value = terms.node(Head::If, &[terms.compare(high, Relation::AtLeast, low), next, first]);
    let is_range = terms.node(Head::And, &[low, high].map(|end| terms.node(Head::Member(Set::Integer), &[end])));
    Ok(terms.node(Head::If, &[is_range, value, terms.node(Head::Undefined, &[])]))
}
