//! The domain of each variable of a reading: what the text states, and otherwise the narrow natural one.

use super::kinds::{
    complex_names, counters, guards, has_branches, is_exponent, is_modulus, likely_counters, series_variables,
};
use super::lets::Body;
use super::resolve::Resolver;
use crate::context::{HintKind, OPAQUE};
use crate::tree::{Expr, Op, Point, Read, Relation, integer, name};

const SERIES_ORDER: i64 = 12;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Domain {
    /// `Integer`, `Prime`, `Rational`, `Real` or `Complex`.
    Set(&'static str),
    Series {
        through: i64,
        at_infinity: bool,
    },
    /// A hint declares it.
    Hinted,
}

pub(super) struct Variable {
    pub(super) name: String,
    pub(super) domain: Domain,
    /// Whether the text says which values it takes.
    pub(super) is_stated: bool,
    /// Whether it also says where they begin.
    pub(super) is_bounded: bool,
}

impl Variable {
    pub(super) fn counts(&self) -> bool {
        matches!(self.domain, Domain::Set("Integer" | "Prime"))
    }
}

pub(super) struct Domains {
    pub(super) variables: Vec<Variable>,
    pub(super) conditions: Vec<Expr>,
    /// Whether the text says something about a variable that was not understood.
    pub(super) has_unread: bool,
}

/// The smaller and the larger side of an inequality, and whether it is strict.
pub(super) fn ordered(condition: &Expr) -> Option<(&Expr, &Expr, bool)> {
    let (Op::Compare(relation), [left, right]) = (&condition.op, &condition.operands[..]) else { return None };
    let is_strict = matches!(relation, Relation::Less | Relation::Greater);
    let is_rising = matches!(relation, Relation::Less | Relation::AtMost);
    relation.is_order().then_some(if is_rising { (left, right, is_strict) } else { (right, left, is_strict) })
}

fn kind_in(condition: &Expr, variable: &str) -> Option<&'static str> {
    match (&condition.op, &condition.operands[..]) {
        (Op::Compare(Relation::In), [left, Expr { op: Op::Constant(kind), .. }]) if left.name() == Some(variable) => {
            Some(kind)
        }
        _ => None,
    }
}

impl Resolver<'_> {
    /// `own` are the conditions of a case. `cut` is a series that the formula gives only the first terms of.
    pub(super) fn domains(&mut self, claim: &Expr, own: Vec<Expr>, cut: Option<(String, Domain)>) -> Read<Domains> {
        let mut names = self.variables_in(&Op::And.of([vec![claim.clone()], own.clone()].concat()));
        let (mut conditions, has_unread) = self.conditions_on(&mut names, own);
        let bodies = self.lets.iter().flat_map(|it| match &it.body {
            Body::Own(_, equations) => &equations[..],
            _ => &[],
        });
        // The operands of a rule are hidden, so that they are not taken for the variables that have their names.
        let bodies = bodies.map(|it| {
            it.patterns
                .iter()
                .flat_map(Expr::free_names)
                .fold(it.value.clone(), |value, own| value.substituted(own, &integer(1)))
        });
        let whole = Op::And.of(std::iter::once(claim.clone())
            .chain(bodies)
            .chain(conditions.iter().map(|(it, _)| it.clone()))
            .collect::<Vec<_>>());
        let mut variables: Vec<Variable> = names.iter().map(|name| self.variable(name, &whole, &conditions)).collect();
        let in_series: Vec<&str> = series_variables(&whole)
            .into_iter()
            .filter(|name| variables.iter().any(|it| it.name == *name && !it.counts() && it.domain != Domain::Hinted))
            .collect();
        let formal = cut.or_else(|| {
            let is_small = |name: &&&str| {
                conditions.iter().filter_map(|(it, _)| ordered(it)).all(|(small, large, _)| {
                    !large.mentions(name) || small.integer().is_some_and(|it| it <= 0) || small.op == Op::Negate
                })
            };
            let variable =
                in_series.first().filter(is_small).filter(|_| self.choices.decide("a formal series", true))?;
            Some(((*variable).into(), Domain::Series { through: SERIES_ORDER, at_infinity: false }))
        });
        if let Some((name, domain)) = formal {
            let variable =
                variables.iter_mut().find(|it| it.name == name).ok_or("the variable of its series has a value")?;
            (variable.domain, variable.is_stated, variable.is_bounded) = (domain, true, true);
            conditions.retain(|(condition, _)| !self.variables_in(condition).contains(&name));
            self.choices.assume(format!("the sides are compared as series in {name}"));
        }
        conditions.retain(|(condition, _)| !variables.iter().any(|it| kind_in(condition, &it.name).is_some()));
        let stated: Vec<Expr> = conditions.into_iter().map(|(condition, _)| condition).collect();
        let mut conditions = Vec::new();
        for variable in &variables {
            conditions.extend(self.natural_bounds(variable, &stated, &whole, in_series.contains(&&*variable.name)));
        }
        conditions.extend(stated);
        let mut domains = Domains { variables, conditions, has_unread };
        self.guard(claim, &mut domains);
        Ok(domains)
    }

    /// The conditions that bear on these variables, each with whether it is stated of this formula. Those that are may
    /// bring in more variables.
    fn conditions_on(&mut self, names: &mut Vec<String>, own: Vec<Expr>) -> (Vec<(Expr, bool)>, bool) {
        let context = self.context;
        let is_hinted =
            |name: &String| context.hints.iter().any(|it| matches!(&it.kind, HintKind::For(all) if all.contains(name)));
        for hint in &context.hints {
            if hint.kind == HintKind::Clause
                || matches!(&hint.kind, HintKind::For(all) if all.iter().any(|it| names.contains(it)))
            {
                let new = self.variables_of_hint(hint);
                extend_new(names, new);
            }
        }
        let (mut conditions, mut has_unread) = (Vec::new(), false);
        for fact in &context.facts {
            let is_used = |letter: &String| {
                names.contains(letter) || self.lets.iter().any(|it| it.symbol.is_plain() && it.symbol.name == *letter)
            };
            let is_needed = |letter: &&String| !["π", "e", "ⅈ"].contains(&letter.as_str());
            let is_covered = fact.is_stated || fact.letters.iter().filter(is_needed).all(is_used);
            if !fact.letters.iter().any(is_used) || !is_covered || fact.letters.iter().all(is_hinted) {
                continue;
            }
            let is_kind =
                fact.proposition.as_ref().is_some_and(|it| fact.letters.iter().any(|name| kind_in(it, name).is_some()));
            if !fact.is_stated
                && !is_kind
                && fact.proposition.is_some()
                && self.choices.pick("earlier conditions", 2) == 1
            {
                continue;
            }
            let trust = self.trust;
            let is_usable = |it: &Expr| {
                !it.any(&|part| {
                    matches!(
                        part.op,
                        Op::EitherSign(_)
                            | Op::Constant(OPAQUE | "infinity")
                            | Op::Remainder { .. }
                            | Op::Antiderivative(_)
                    )
                })
            };
            match fact.proposition.as_ref().and_then(|it| self.resolve(it, &[]).ok()).filter(is_usable) {
                Some(condition) => {
                    if !fact.is_stated {
                        self.choices.assume(format!("{condition}, as said earlier"));
                    }
                    extend_new(names, self.variables_in(&condition));
                    conditions.push((condition, fact.is_stated));
                }
                None => has_unread |= fact.is_stated,
            }
            self.trust = trust;
        }
        conditions.extend(own.into_iter().map(|condition| (condition, true)));
        (conditions, has_unread)
    }

    fn variable(&mut self, name: &str, whole: &Expr, conditions: &[(Expr, bool)]) -> Variable {
        if self.context.hints.iter().any(|it| matches!(&it.kind, HintKind::For(all) if all.iter().any(|it| it == name)))
        {
            return Variable { name: name.into(), domain: Domain::Hinted, is_stated: true, is_bounded: true };
        }
        let kinds =
            || conditions.iter().filter_map(|(condition, is_stated)| Some((kind_in(condition, name)?, *is_stated)));
        let narrowest = |only_stated: bool| {
            let is_given = |set: &&str| kinds().any(|(kind, is_stated)| kind == *set && (is_stated || !only_stated));
            ["Prime", "Integer", "Rational", "Real", "Complex"].into_iter().find(is_given)
        };
        let is_own = |part: &Expr| {
            self.lets
                .iter()
                .any(|it| part.op == Op::Symbol(it.symbol.clone()) && !matches!(it.body, Body::Standard(..)))
        };
        let is_fraction = conditions.iter().any(|(it, _)| {
            it.mentions(name)
                && (it.op == Op::Call("is_integer")
                    || it.op == Op::Compare(Relation::In) && it.operands[0].op == Op::Add)
        });
        let is_below_one = conditions
            .iter()
            .filter_map(|(it, _)| ordered(it))
            .any(|(small, large, _)| small.mentions(name) && large.integer() == Some(1));
        let is_complex = complex_names(whole).contains(&name);
        let must_count = counters(whole).contains(&name);
        let may_count = !is_below_one
            && !is_complex
            && ("ijklmnℓN".contains(name) || likely_counters(whole, &is_own).contains(&name));
        let set = match narrowest(true).or(narrowest(false).filter(|_| !must_count)) {
            _ if is_fraction => "Rational",
            Some(set @ ("Prime" | "Integer")) => set,
            _ if narrowest(false) == Some("Prime") => "Prime",
            None if name == "p" && is_modulus(whole, name) => "Prime",
            _ if must_count => "Integer",
            Some(set) => set,
            None if may_count => "Integer",
            None if is_complex => "Complex",
            None if is_exponent(whole, name) && self.choices.pick("whole exponents", 2) == 1 => "Integer",
            None => "Real",
        };
        let stated = || conditions.iter().filter(|(it, is_stated)| *is_stated && it.mentions(name)).map(|(it, _)| it);
        let is_bounded = set == "Prime" && narrowest(true).is_some()
            || stated().filter_map(ordered).any(|(_, large, _)| large.mentions(name));
        let is_stated = is_bounded
            || narrowest(true).is_some()
            || stated().any(|it| ordered(it).is_some() && it.free_names().len() == 1);
        if narrowest(false).is_none() && is_stated {
            self.choices.assume(format!("{name} is in {set}"));
        }
        Variable { name: name.into(), domain: Domain::Set(set), is_stated, is_bounded }
    }

    /// What the text leaves unsaid about the size of a variable.
    fn natural_bounds(&mut self, variable: &Variable, stated: &[Expr], whole: &Expr, is_in_series: bool) -> Vec<Expr> {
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
            let is_odd = self.choices.departs("the primes 2 and 3 are left out");
            bounds.extend(is_odd.then(|| name(letter).is(Relation::Greater, integer(3))));
            self.choices.assume(format!("{letter} is a prime"));
        }
        if *set == "Real"
            && !variable.is_stated
            && !has_upper
            && !is_fixed
            && has_branches(whole)
            && self.choices.decide("small values", is_in_series)
        {
            let top = if is_in_series { Op::Divide.of([integer(1), integer(4)]) } else { integer(1) };
            self.choices.assume(format!("{letter} < {top}"));
            bounds.push(name(letter).is(Relation::Less, top));
        }
        bounds
    }

    /// Leaves out the cases where a part has no sense, unless the text itself has said which cases there are.
    fn guard(&mut self, claim: &Expr, domains: &mut Domains) {
        let is_open = |it: &Variable| it.counts() && !it.is_stated;
        let has_binomials = claim.any(&|part| part.op == Op::Call("binomial"));
        let is_within_triangle = has_binomials
            && domains.variables.iter().filter(|it| is_open(it)).count() > 1
            && self.choices.pick("Pascal's triangle", 2) == 1;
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
                && !super::kinds::is_costly(&guard.to_string())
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
    }
}

fn extend_new(names: &mut Vec<String>, new: Vec<String>) {
    for name in new {
        if !names.contains(&name) {
            names.push(name);
        }
    }
}
