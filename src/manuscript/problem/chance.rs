//! Which variables of a reading are random, and which are events.

use super::resolve::Resolver;
use crate::tree::{Expr, Op, Read};
use std::collections::{BTreeMap, BTreeSet};

fn is_statistic(part: &Expr) -> bool {
    matches!(part.op, Op::Call("expectation" | "variance" | "covariance" | "probability"))
}

fn add_events<'a>(event: &'a Expr, found: &mut BTreeSet<&'a str>) {
    match &event.op {
        Op::And | Op::Or | Op::Not => event.operands.iter().for_each(|part| add_events(part, found)),
        _ => found.extend(event.name()),
    }
}

impl Resolver<'_> {
    /// The set of the spec language for each variable of `whole` that depends on chance.
    pub(super) fn random_variables(&mut self, whole: &Expr) -> Read<BTreeMap<String, &'static str>> {
        if self.lets.iter().flat_map(|it| it.equations()).any(|it| it.value.any(&is_statistic))
            || whole.operands[1..].iter().any(|it| it.any(&is_statistic))
        {
            return Err("a definition or a premise about chance is not worked out".into());
        }
        if !whole.any(&is_statistic) {
            return Ok(BTreeMap::new());
        }
        let outside = self.variables_in(&whole.rewritten(&mut |part| is_statistic(part).then(|| Op::List.of([]))));
        let (mut events, mut insides) = (BTreeSet::new(), Vec::new());
        whole.visit(&mut |part, _| {
            if part.op == Op::Call("probability") {
                part.operands.iter().for_each(|event| add_events(event, &mut events));
            }
            insides.extend(is_statistic(part).then(|| self.variables_in(part)));
        });
        let is_capital = |variable: &String| variable.starts_with(char::is_uppercase);
        let has_capitals = insides.iter().flatten().any(is_capital);
        let is_random = |it: &String| {
            !outside.contains(it)
                && if has_capitals {
                    is_capital(it) || it.starts_with(['ε', 'ξ'])
                } else {
                    it.starts_with(['x', 'y', 'z', 'ε', 'ξ'])
                }
        };
        let has_family = whole.any(&|part| matches!(part.op, Op::Defined(..)));
        if has_family || insides.iter().any(|inside| !inside.iter().any(is_random)) {
            return Err("it is not said what is random in it".into());
        }
        let is_independent = match self.view.speaks_of_independence() {
            true => self.choices.departs("its random variables are independent"),
            false => self.choices.narrows("its random variables are independent"),
        };
        let set = |variable: &str| match (events.contains(variable), is_independent) {
            (true, true) => "independent_events",
            (true, false) => "events",
            (false, true) => "independent_variables(Real)",
            (false, false) => "random_variables(Real)",
        };
        Ok(insides.iter().flatten().filter(|it| is_random(it)).map(|it| (it.clone(), set(it))).collect())
    }
}
