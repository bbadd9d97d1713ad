//! The domain of each variable of a reading: what the text states, and otherwise the narrow natural one.

use super::forms::{complex_names, counters, is_exponent, is_modulus, likely_counters, series_variables};
use super::lets::Body;
use super::resolve::Resolver;
use super::shapes::Shapes;
use super::unknowns::{StandIn, Unknowns};
use super::{Goal, Unread};
use crate::ledger::{Fact, HintKind, Property};
use crate::tree::{Expr, Op, Read, Relation, integer, name};

const SERIES_ORDER: i64 = 12;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Domain {
    /// `Integer`, `Prime`, `Rational`, `Real` or `Complex`.
    Set(&'static str),
    Series {
        through: i64,
        at_infinity: bool,
    },
    /// A set of vectors, matrices, sequences or functions, as spec text.
    Objects(String),
    /// The few sizes at which vectors and matrices are tried.
    Dimension,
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
        matches!(self.domain, Domain::Set("Integer" | "Prime") | Domain::Dimension)
    }
}

pub(super) struct Domains {
    pub(super) variables: Vec<Variable>,
    pub(super) conditions: Vec<Expr>,
    pub(super) unread: Unread,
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
    /// `own` are the premises and the conditions of a case. `cut` is a series of which only the first terms are given.
    pub(super) fn domains(
        &mut self,
        claim: &Expr,
        goal: Goal,
        own: Vec<Expr>,
        cut: Option<(String, Domain)>,
        (unknowns, shapes): (&Unknowns, &Shapes),
    ) -> Read<Domains> {
        let mut names: Vec<String> = Vec::new();
        extend_new(&mut names, shapes.dimensions().into_iter().map(String::from).collect());
        extend_new(&mut names, self.variables_in(&Op::And.of([vec![claim.clone()], own.clone()].concat())));
        names.retain(|name| !shapes.is_identity(name));
        let (mut conditions, unread) = self.conditions_on(&mut names, unknowns, shapes);
        conditions.extend(own.into_iter().map(|condition| (condition, true)));
        let bodies = self.lets.iter().flat_map(|it| it.equations());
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
        let variables = names.iter().map(|name| match self.objects(name, goal, unknowns, shapes) {
            Some(variable) => variable,
            None => self.variable(name, &whole, &conditions),
        });
        let mut variables: Vec<Variable> = variables.collect();
        let in_series: Vec<&str> = series_variables(&whole)
            .into_iter()
            .filter(|name| {
                variables.iter().any(|it| it.name == *name && matches!(it.domain, Domain::Set(_)) && !it.counts())
            })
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
        // That an unknown term is positive is a harmless guess only where it cannot be the very thing that is claimed.
        let is_signed = |it: &&Variable| {
            goal == Goal::Other
                && unknowns.stand_ins.iter().any(|(name, own)| *name == it.name && !own.is_plain_variable())
        };
        for variable in variables.iter().filter(|it| !is_signed(it)) {
            conditions.extend(self.natural_bounds(variable, &stated, &whole, in_series.contains(&&*variable.name)));
        }
        conditions.extend(stated);
        let mut domains = Domains { variables, conditions, unread };
        self.guard(claim, &mut domains);
        Ok(domains)
    }

    /// The domain of a variable that is no number, or that is a size.
    fn objects(&self, name: &str, goal: Goal, unknowns: &Unknowns, shapes: &Shapes) -> Option<Variable> {
        let entries = shapes.domain(name);
        let values = || entries.clone().unwrap_or(if goal == Goal::Other { "Real" } else { "Positive" }.into());
        let stand_in = unknowns.stand_ins.iter().find(|(own, _)| own == name).map(|(_, it)| it);
        let domain = match stand_in {
            Some(StandIn::Sequence(it)) => {
                Domain::Objects(format!("sequences({}, {})", values(), it.indices() + it.arguments))
            }
            Some(StandIn::Function(it)) => {
                let (arguments, values) = (
                    if unknowns.is_field(name) { "vectors(3), " } else { "Real, " }.repeat(it.indices() + it.arguments),
                    entries.as_deref().unwrap_or("Real"),
                );
                Domain::Objects(format!("smooth_functions({arguments}{values})"))
            }
            _ if shapes.dimensions().contains(&name) => Domain::Dimension,
            _ => Domain::Objects(entries.clone()?),
        };
        let is_declared = |fact: &&Fact| fact.is_stated(self.view.now) && matches!(fact.property, Property::Kind(_));
        let is_stated =
            domain == Domain::Dimension || stand_in.is_none() && self.view.facts(name).iter().any(is_declared);
        Some(Variable { name: name.into(), domain, is_stated, is_bounded: is_stated })
    }

    /// A condition of the text in the terms of this reading, unless it needs a symbol that has no meaning.
    fn usable(&mut self, condition: &Expr, unknowns: &Unknowns, shapes: &Shapes) -> Option<Expr> {
        let (lets, senses, has_conceded) = (self.lets.len(), self.senses.len(), self.choices.has_conceded);
        let resolved = self
            .resolve(condition, &[])
            .ok()
            .map(|it| it.mapped(&mut |part| unknowns.term(&part).map_or(part.clone(), name)));
        let is_vague = |part: &Expr| {
            matches!(
                part.op,
                Op::EitherSign(_) | Op::Constant("infinity") | Op::Remainder { .. } | Op::Antiderivative(_)
            )
        };
        let is_object = |it: &String| {
            shapes.domain(it).is_some()
                || !self.view.kind(it, false).is_number()
                || unknowns.stand_ins.iter().any(|(name, own)| name == it && !matches!(own, StandIn::Term(_)))
        };
        let usable = resolved
            .filter(|it| !it.any(&is_vague) && !self.has_unknown(it) && !self.variables_in(it).iter().any(is_object));
        self.senses.truncate(senses);
        self.choices.has_conceded = has_conceded;
        if usable.is_none() {
            self.lets.truncate(lets);
        }
        usable
    }

    /// The conditions that bear on these variables, each with whether it is stated in the passage. Those that are may
    /// bring in more variables.
    fn conditions_on(
        &mut self,
        names: &mut Vec<String>,
        unknowns: &Unknowns,
        shapes: &Shapes,
    ) -> (Vec<(Expr, bool)>, Unread) {
        let view = self.view;
        for hint in view.hints() {
            if hint.kind == HintKind::Clause
                || matches!(&hint.kind, HintKind::For(all) if all.iter().any(|it| names.contains(it)))
            {
                let new = self.variables_of_hint(hint);
                extend_new(names, new);
            }
        }
        let symbols =
            unknowns.stand_ins.iter().filter_map(|(_, it)| it.symbol()).chain(self.lets.iter().map(|it| &it.symbol));
        let letters: Vec<String> = names.iter().cloned().chain(symbols.map(|it| it.name.clone())).collect();
        let mut facts: Vec<&Fact> =
            letters.iter().map(String::as_str).chain([""]).flat_map(|letter| view.facts(letter)).collect();
        facts.sort_by_key(|fact| fact.moment.tick);
        facts.dedup_by_key(|fact| fact.moment.tick);
        let is_object = |letter: &String| {
            let is_family =
                |it: &StandIn| !matches!(it, StandIn::Term(_)) && it.symbol().is_some_and(|it| it.name == *letter);
            shapes.domain(letter).is_some() || unknowns.stand_ins.iter().any(|(_, it)| is_family(it))
        };
        let defined: Vec<String> = self.lets.iter().map(|it| it.symbol.name.clone()).collect();
        let (mut conditions, mut unread) = (Vec::new(), Unread::Nothing);
        for fact in facts {
            let is_stated = fact.is_stated(view.now);
            let is_used = |letter: &String| letters.contains(letter) || ["π", "e", "ⅈ"].contains(&letter.as_str());
            if !is_stated && !fact.letters.iter().all(is_used)
                || fact.letters.iter().all(|it| view.is_declared_by_hint(it))
            {
                continue;
            }
            let is_of_variable = !fact.letters.iter().all(|it| defined.contains(it));
            let missed = match (&fact.property, fact.letters.iter().find(|it| is_object(it))) {
                (Property::Kind(_) | Property::Tends(_), _) => Unread::Nothing,
                (Property::Tied(noun), _) if is_of_variable => {
                    Unread::Property(format!("the text describes {} by {noun}", fact.letters[0]))
                }
                (Property::Condition(_) | Property::Unread, Some(object)) if is_stated => {
                    Unread::Property(format!("what the text says of {object} cannot be generated"))
                }
                (Property::Condition(_), _)
                    if !is_stated && !fact.is_number_set() && self.choices.pick("earlier conditions", 2) == 1 =>
                {
                    continue;
                }
                (Property::Condition(condition), _)
                    if let Some(condition) = self.usable(condition, unknowns, shapes) =>
                {
                    if !is_stated {
                        self.choices.assume(format!("{condition}, as said earlier"));
                    }
                    extend_new(names, self.variables_in(&condition));
                    conditions.push((condition, is_stated));
                    continue;
                }
                _ if !is_of_variable => Unread::Nothing,
                (Property::Mentioned, _) => Unread::Mention,
                _ if is_stated => Unread::Condition,
                _ => Unread::Mention,
            };
            unread = unread.max(missed);
        }
        (conditions, unread)
    }

    fn variable(&mut self, name: &str, whole: &Expr, conditions: &[(Expr, bool)]) -> Variable {
        if self.view.is_declared_by_hint(name) {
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
            None if is_exponent(whole, name) && self.choices.narrows("its exponents are whole") => "Integer",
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
}

fn extend_new(names: &mut Vec<String>, new: Vec<String>) {
    for name in new {
        if !names.contains(&name) {
            names.push(name);
        }
    }
}
