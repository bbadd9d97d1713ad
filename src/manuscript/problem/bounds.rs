//! The bounds on variables that an author leaves unsaid: their signs, and that each part of a formula has a value.

use super::domains::{Domain, Domains, Variable, ordered};
use super::forms::{guards, has_branches, is_costly, real_guards};
use super::resolve::Resolver;
use crate::tree::{Expr, Op, Point, Relation, integer, name};

impl Resolver<'_> {
    /// What the text leaves unsaid about the size of a variable.
    pub(super) fn natural_bounds(
        &mut self,
        variable: &Variable,
        stated: &[Expr],
        whole: &Expr,
        is_in_series: bool,
    ) -> Vec<Expr> {
        let (Domain::Set(set), letter) = (&variable.domain, variable.name.as_str()) else { return Vec::new() };
        let is_alone = |condition: &&Expr| condition.free_names() == [letter];
        let orders = || stated.iter().filter(is_alone).filter_map(ordered);
        let has_lower = orders().any(|(_, large, _)| large.mentions(letter));
        let has_upper = orders().any(|(small, _, _)| small.mentions(letter));
        let is_signed = orders().any(|(small, large, _)| {
            small.mentions(letter) && (small.name().is_none() || Point::trials()[0].value(large) <= 0.0)
        });
        let is_fixed = stated.iter().any(|it| {
            let is_listed = matches!(it.op, Op::Compare(Relation::In) | Op::Or) && it.op != Op::Call("is_integer");
            it.mentions(letter) && (is_listed || it.op == Op::Compare(Relation::Equal) && !variable.counts())
        });
        let is_whole_line = variable.is_stated && !variable.counts() || *set == "Complex";
        let is_from_zero = stated.iter().any(|it| {
            it.op == Op::Compare(Relation::Equal) && it.mentions(letter) && it.operands[1].integer() == Some(0)
        });
        let mut bounds = Vec::new();
        if *set != "Prime" && !has_lower && !is_signed && !is_fixed && !is_whole_line {
            let is_any_integer = variable.is_stated && !variable.is_bounded && !has_upper;
            let noun = if variable.counts() { "integer" } else { "real" };
            if !is_any_integer {
                bounds.push(
                    name(letter).is(if is_from_zero { Relation::AtLeast } else { Relation::Greater }, integer(0)),
                );
                self.choices
                    .assume(format!("{letter} is a {} {noun}", if is_from_zero { "non-negative" } else { "positive" }));
            }
        } else if *set == "Prime" && !variable.is_stated {
            let is_odd = self.choices.narrows("the primes 2 and 3 are left out");
            bounds.extend(is_odd.then(|| name(letter).is(Relation::Greater, integer(3))));
            self.choices.assume(format!("{letter} is a prime"));
        }
        if *set == "Real"
            && !variable.is_stated
            && !has_upper
            && !is_fixed
            && has_branches(whole)
            && (is_in_series || self.choices.narrows("its variables are small"))
        {
            let top = if is_in_series { Op::Divide.of([integer(1), integer(4)]) } else { integer(1) };
            self.choices.assume(format!("{letter} < {top}"));
            bounds.push(name(letter).is(Relation::Less, top));
        }
        bounds
    }

    /// Leaves out the cases where a part has no sense, unless the text itself has said which cases there are.
    pub(super) fn guard(&mut self, claim: &Expr, domains: &mut Domains) {
        let is_open = |it: &Variable| it.counts() && !it.is_stated;
        let has_binomials = claim.any(&|part| part.op == Op::Call("binomial"));
        let is_within_triangle = has_binomials
            && domains.variables.iter().filter(|it| is_open(it)).count() > 1
            && self.choices.narrows("its binomial coefficients are within Pascal's triangle");
        for guard in guards(claim, is_within_triangle) {
            let names = self.variables_in(&guard);
            let involved: Vec<&Variable> = domains.variables.iter().filter(|it| names.contains(&it.name)).collect();
            let is_positive =
                |it: &&Variable| domains.conditions.contains(&name(&it.name).is(Relation::Greater, integer(0)));
            let may_vanish = guard.any(&|part| matches!(part.op, Op::Negate | Op::Call(_) | Op::Symbol(_)))
                || guard.operands[1].integer().is_none();
            let is_order = ordered(&guard).is_some();
            let is_needed = involved.iter().any(|it| is_open(it) || !it.counts() && !is_order)
                && involved.iter().all(|it| matches!(it.domain, Domain::Set(_)) && (it.counts() || !is_order))
                && (may_vanish || !involved.iter().all(is_positive))
                && !is_costly(&guard.to_string())
                && !guard.any(&|part| matches!(&part.op, Op::Symbol(symbol) if !symbol.is_plain()));
            let holds_from_one = || {
                let at =
                    |value| involved.iter().fold(Point::trials()[0].clone(), |point, it| point.with(&it.name, value));
                let margin = |value| at(value).value(&guard.operands[0]) - at(value).value(&guard.operands[1]);
                is_order
                    && involved.len() == 1
                    && involved.iter().all(is_positive)
                    && margin(1.0) >= 0.0
                    && margin(2.0) >= margin(1.0)
            };
            if is_needed && !holds_from_one() && !domains.conditions.contains(&guard) {
                self.choices.assume(guard.to_string());
                domains.conditions.push(guard);
            }
        }
        // Among real numbers a root or a logarithm of a negative one has no value.
        let is_real = |name: &String| {
            domains
                .variables
                .iter()
                .any(|it| it.name == *name && matches!(it.domain, Domain::Set(set) if set != "Complex"))
        };
        let is_positive =
            |letter: &String| domains.conditions.contains(&name(letter).is(Relation::Greater, integer(0)));
        let mut guards = if claim.any(&|part| part.op == Op::Constant("I")) { Vec::new() } else { real_guards(claim) };
        guards.retain(|guard| {
            let names = self.variables_in(guard);
            let may_fail = guard.any(&|it| matches!(it.op, Op::Negate | Op::Call(_) | Op::Symbol(_)))
                || !names.iter().all(is_positive);
            !names.is_empty() && names.iter().all(is_real) && may_fail && !is_costly(&guard.to_string())
        });
        if !guards.is_empty() && !self.choices.departs("its roots and logarithms may be complex") {
            for guard in guards {
                if !domains.conditions.contains(&guard) {
                    self.choices.assume(guard.to_string());
                    domains.conditions.push(guard);
                }
            }
        }
    }
}
