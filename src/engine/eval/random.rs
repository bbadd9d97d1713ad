//! Probabilities and moments, as sums over the outcomes of the random parameters that their arguments use.
//!
//! At each outcome such a parameter is bound to a pair of its own value and its outcome. So a cached value that depends
//! on either is never used for another, and a statistic inside a statistic still finds the whole distribution.

use super::machine::Machine;
use algebra::{Answer, Failure, Number, Work};
use language::builtins::matrices::{arithmetic, building};
use language::builtins::{Closure, Code, ListBuilder, Sort, Statistic, Value};
use language::spec::ir::*;
use language::spec::uses;
use num_integer::Integer;
use std::sync::Arc;

/// The price of an outcome, for each random parameter.
const OUTCOME_COST: u64 = 150;

/// A random parameter, with the independent choices that its outcome depends on.
struct RandomParameter {
    number: usize,
    value: Value,
    /// For each of its components, the number of a choice, and the outcomes to choose among.
    components: Vec<(usize, Value)>,
    is_list: bool,
}

/// A product of independent choices. The first is among the equally likely outcomes that joint variables share.
struct Space {
    parameters: Vec<RandomParameter>,
    /// The probabilities of the alternatives in each choice.
    choices: Vec<Vec<Number>>,
}

/// An outcome that meets the condition: its probability, and the operands there.
type Row = (Number, Vec<Value>);

impl RandomParameter {
    /// What it is bound to when each choice has fallen on the alternative at that place of `chosen`.
    fn bound_at(&self, chosen: &[usize], work: &mut Work) -> Answer<(usize, Value)> {
        let component = |(choice, outcomes): &(usize, Value)| {
            let outcomes = outcomes.elements()?;
            Ok(outcomes[chosen[*choice] % outcomes.len()].clone())
        };
        let mut components = self.components.iter().map(component).collect::<Answer<Vec<_>>>()?;
        let outcome = if self.is_list { Value::list(components, work)? } else { components.swap_remove(0) };
        let mut pair = ListBuilder::default();
        pair.push(self.value.clone(), work)?;
        pair.push(outcome, work)?;
        Ok((self.number, Value::Function(Arc::new(Closure { code: Code::Outcome, captured: pair.into_list() }))))
    }
}

fn is_outcome(value: &Value) -> bool {
    matches!(value, Value::Function(closure) if matches!(closure.code, Code::Outcome))
}

fn not_random() -> Failure {
    Failure::misuse("a random parameter has been given a value that is not in its domain")
}

/// The weighted mean of what `term` makes of the operands.
fn mean(rows: &[Row], term: impl Fn(&[Value], &mut Work) -> Answer<Value>, work: &mut Work) -> Answer<Value> {
    let (mut total, mut mass) = (Value::from(0), Number::ZERO);
    for (probability, operands) in rows {
        work.charge(40)?;
        let weighted = arithmetic::product(&probability.clone().into(), &term(operands, work)?, work)?;
        (total, mass) = (arithmetic::sum(&total, &weighted, work)?, mass.add(probability, work)?);
    }
    arithmetic::quotient(&total, &mass.into(), work)
}

/// The product of two numbers, or the outer product of two vectors.
fn joint_moment(left: &Value, right: &Value, work: &mut Work) -> Answer<Value> {
    match (left, right) {
        (Value::List(_), Value::List(_)) => building::outer(&[left.clone(), right.clone()], work),
        _ => arithmetic::product(left, right, work),
    }
}

impl Machine<'_> {
    pub(super) fn statistic(&mut self, statistic: Statistic, arguments: &[Expr]) -> Answer<Value> {
        let (operands, condition) = arguments.split_at(statistic.operands());
        let rows = self.rows(self.space_of(arguments)?, operands, condition.first())?;
        if rows.is_empty() {
            return Err(Failure::undefined("the condition has probability 0"));
        }
        let (work, last) = (&mut self.work, operands.len() - 1);
        match statistic {
            Statistic::Probability => mean(&rows, |row, _| Ok(i64::from(row[0].truth()?.decided()?).into()), work),
            Statistic::Expectation => mean(&rows, |row, _| Ok(row[0].clone()), work),
            Statistic::Variance | Statistic::Covariance => {
                let [left, right] = [0, last].map(|place| mean(&rows, |row, _| Ok(row[place].clone()), work));
                let of_means = arithmetic::negative(&joint_moment(&left?, &right?, work)?, work)?;
                arithmetic::sum(
                    &mean(&rows, |row, work| joint_moment(&row[0], &row[last], work), work)?,
                    &of_means,
                    work,
                )
            }
        }
    }

    fn space_of(&self, arguments: &[Expr]) -> Answer<Space> {
        let used = arguments.iter().map(|argument| uses(argument, self.program)).fold(Uses::default(), Uses::with);
        let (mut space, mut shared) = (Space { parameters: Vec::new(), choices: vec![Vec::new()] }, 1usize);
        for number in used.parameters.iter() {
            let Some(random) = self.program.parameters[number].as_random() else { continue };
            let value = match &self.parameters[number] {
                bound if is_outcome(bound) => bound.function()?.captured[0].clone(),
                value => value.clone(),
            };
            let parts = value.elements().map_err(|_| not_random())?;
            let mut law = |law: &Value| match &law.elements()?[..] {
                [outcomes, probabilities] if !outcomes.elements()?.is_empty() => {
                    space.choices.push(probabilities.numbers()?);
                    Ok((space.choices.len() - 1, outcomes.clone()))
                }
                _ => Err(not_random()),
            };
            let components = match random {
                Random::Joint { .. } if parts.is_empty() => return Err(not_random()),
                Random::Joint { .. } => {
                    shared = shared.lcm(&parts.len());
                    ListBuilder::check_length(shared as u64)?;
                    vec![(0, value.clone())]
                }
                Random::IndependentList { .. } => parts.iter().map(law).collect::<Answer<_>>()?,
                Random::Independent { .. } | Random::Distributed(_) => vec![law(&value)?],
            };
            let is_list = matches!(random, Random::IndependentList { .. });
            space.parameters.push(RandomParameter { number, value, components, is_list });
        }
        space.choices[0] = vec![Number::fraction(1, shared as i64); shared];
        Ok(space)
    }

    /// The outcomes of positive probability that meet the condition.
    fn rows(&mut self, space: Space, operands: &[Expr], condition: Option<&Expr>) -> Answer<Vec<Row>> {
        let outcomes = space.choices.iter().fold(1u64, |count, choice| count.saturating_mul(choice.len() as u64));
        let cost = OUTCOME_COST * (space.parameters.len() + space.choices.len()) as u64;
        self.work.charge(outcomes.saturating_mul(cost))?;
        ListBuilder::check_length(outcomes.saturating_mul(8))?;
        // To condition on a random value is to keep the outcomes at which it is what it is now.
        let present = condition.filter(|given| given.sort != Sort::Truth).map(|given| self.eval(given)).transpose()?;
        let (mut rows, mut chosen) = (Vec::new(), vec![0; space.choices.len()]);
        for outcome in 0..outcomes as usize {
            let (mut rest, mut probability) = (outcome, Number::ONE);
            for (place, choice) in chosen.iter_mut().zip(&space.choices) {
                (rest, *place) = rest.div_rem(&choice.len());
                probability = probability.mul(&choice[*place], &mut self.work)?;
            }
            if probability.is_zero(&mut self.work)? {
                continue;
            }
            let bindings = space.parameters.iter().map(|parameter| parameter.bound_at(&chosen, &mut self.work));
            let bindings = bindings.collect::<Answer<Vec<_>>>()?;
            let row = self.rebound(bindings, |this| {
                let is_kept = match (condition, &present) {
                    (Some(given), Some(present)) => this.eval(given)?.equate(present, &mut this.work)?.decided()?,
                    (Some(event), None) => this.holds(event)?,
                    (None, _) => true,
                };
                is_kept.then(|| this.values(operands)).transpose()
            })?;
            rows.extend(row.map(|operands| (probability, operands.into_vec())));
        }
        Ok(rows)
    }
}
