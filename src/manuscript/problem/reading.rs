//! The readings of one link, each worked out from its printed sides to a problem.

use super::domains::{Domain, Variable};
use super::doubts::{in_scientific_form, is_decimal, is_long_decimal, other_meaning};
use super::estimates::{self, is_error_term, is_infinite_limit};
use super::forms::{counters, is_costly, is_plain};
use super::ladder::{Rung, rungs};
use super::lets::written_out;
use super::resolve::Resolver;
use super::rewrite::{differentiated, has_sign, has_stray_infinity, take_remainders, with_sign, without_constant};
use super::write::Names;
use super::{Abbreviation, Declared, Goal, Ground, Pair, Problem};
use crate::layout::Node;
use crate::ledger::{Chain, View};
use crate::parse::{Choices, Parser};
use crate::tree::{Derivative, Expr, Op, Read, Relation, integer};
use std::collections::BTreeSet;

const MOST_READINGS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SideReading {
    Known,
    WithUnknowns,
}

/// How one side is read in the first way that succeeds.
pub(super) fn side_reading(side: &[Node], view: View) -> Read<SideReading> {
    let (nothing, mut found) = (BTreeSet::new(), None);
    let attempts = Choices::explore(|choices| {
        if found.is_none() {
            let mut resolver = Resolver::new(view, choices, &nothing)?;
            let value = resolver.parse(&resolver.chain.usage, |parser| parser.value(side))?;
            let value = resolver.resolve(&value, &[])?;
            found = Some(if resolver.has_unknown(&value) { SideReading::WithUnknowns } else { SideReading::Known });
        }
        found.ok_or_else(String::new)
    });
    attempts.map(|all| all[0])
}

/// The readings of a link under some premises, the likeliest first.
pub(crate) fn problems(pair: &Pair, premises: &[(&Chain, Pair)], view: View) -> Read<Vec<Problem>> {
    // The rungs of the first reading that has any serve for all, since finding them reads the link many times.
    let mut ladder = Vec::new();
    let mut all = Choices::explore(|choices| {
        if ladder.is_empty() {
            ladder = rungs(pair, premises, view, choices)?;
        }
        let Rung { expanded, frozen } =
            ladder.get(choices.pick("abbreviations", ladder.len())).cloned().unwrap_or_default();
        choices.narrowing = frozen.map(|letter| format!("{letter} has the value that the text mentions"));
        Resolver::new(view, choices, &expanded)?.problem(pair, premises)
    })?;
    all.sort_by_key(|it| (it.narrowing.is_some(), it.ground >= Ground::Unnamed, it.imbalance()));
    let mut texts = BTreeSet::new();
    all.retain(|problem| texts.insert(problem.draft.text()));
    // The readings that can excuse a formula are the last, and must not be cut off.
    let excuses = all.iter().filter(|it| it.narrowing.is_some() || it.ground >= Ground::Unnamed).count();
    let likely = all.len() - excuses;
    all.drain(likely.min(MOST_READINGS)..likely);
    all.truncate(2 * MOST_READINGS);
    // After the likeliest, another meaning of a symbol is likelier than another way to read the notation.
    all[1..].sort_by_key(|it| (it.narrowing.is_some(), it.has_departed && it.is_costly));
    Ok(all)
}

impl Resolver<'_> {
    pub(super) fn sides(&mut self, pair: &Pair) -> Read<[Expr; 2]> {
        let usage = &self.chain.usage;
        let mut sides = self.parse(usage, |parser| Ok([parser.value(&pair.left)?, parser.value(&pair.right)?]))?;
        let mut variables = BTreeSet::new();
        for side in &sides {
            side.visit(&mut |part, _| match &part.op {
                Op::Antiderivative(own) => variables.extend([own.clone()]),
                Op::Symbol(it) if it.derivative == Derivative::Differential => self.differentials.push(it.name.clone()),
                _ => {}
            });
        }
        if let Some(variable) = variables.first() {
            self.choices.assume(format!("the sides are compared by their derivatives in {variable}"));
            let [left, right] = sides.map(|side| differentiated(&without_constant(side), variable));
            sides = [left?, right?];
        }
        let whole = Op::List.of(sides);
        // `i` is no imaginary unit where it counts.
        self.counting = ["i", "j", "e"]
            .into_iter()
            .filter(|letter| {
                counts_in(&whole, letter)
                    || whole.operands[0].name() == Some(letter)
                        && (*letter != "e" || whole.operands[1].integer().is_some())
            })
            .collect();
        Ok([self.resolve(&whole.operands[0], &[])?, self.resolve(&whole.operands[1], &[])?])
    }

    pub(super) fn premises(&mut self, premises: &[(&Chain, Pair)]) -> Read<Vec<Expr>> {
        let each = premises.iter().map(|(chain, pair)| {
            let [left, right] =
                self.parse(&chain.usage, |parser| Ok([parser.value(&pair.left)?, parser.value(&pair.right)?]))?;
            let premise = left.is(Relation::Equal, right);
            let is_vague =
                |part: &Expr| matches!(part.op, Op::EitherSign(_) | Op::Antiderivative(_) | Op::Remainder { .. });
            if premise.any(&is_vague) || premise.any(&is_error_term) || has_stray_infinity(&premise) {
                return Err("a premise has no single meaning".into());
            }
            self.resolve(&premise, &[])
        });
        each.collect()
    }

    fn relation(&mut self, pair: &Pair, [left, right]: [Expr; 2]) -> Read<Expr> {
        if pair.sign.is_one_of("→∼") {
            let [left, right] = self.limit([left, right], pair.sign.is('∼'))?;
            return Ok(left.is(Relation::Equal, right));
        }
        // In `n! = 9.33 \cdot 10^{157}` it is the factor before the power that is rounded.
        let [left, mut right] = match in_scientific_form(&right) {
            Some([digits, power]) if pair.sign.is_one_of("=≈") && !is_decimal(&left) => {
                [Op::Divide.of([left, power.clone()]), digits.clone()]
            }
            _ => [left, right],
        };
        if pair.sign.is_one_of("=≈") && (is_decimal(&left) != is_decimal(&right)) {
            let is_rounded = pair.sign.is('≈') || pair.is_cut();
            let is_long = is_long_decimal(&left.parts(&Op::Negate)[0]) || is_long_decimal(&right.parts(&Op::Negate)[0]);
            if is_rounded || self.choices.decide("the decimal is rounded", is_long) {
                let [value, decimal] = if is_decimal(&right) { [left, right] } else { [right, left] };
                return Ok(value.is(Relation::Rounds, decimal));
            }
        }
        if pair.sign.is('≈') {
            return self.approximation([left, right]);
        }
        let (chain, usage) = (&self.chain.nodes, &self.chain.usage);
        let modulus = match &pair.modulus {
            Some(modulus)
                if !pair.sign.is('=')
                    || self.choices.decide("= is a congruence", !chain.iter().any(|it| it.is('≡'))) =>
            {
                Some(self.parse(usage, |parser| parser.value(modulus))?)
            }
            None if let Some(at) = chain.iter().rposition(|node| node.is_word("mod"))
                && pair.sign.is('=')
                && !chain[at..].iter().any(Node::is_relation)
                && self.choices.concedes("= is a congruence") =>
            {
                if pair.right.iter().any(|node| node.is_word("mod")) && right.op == Op::Call("mod") {
                    right = right.operands.swap_remove(0);
                }
                Some(self.parse(usage, |parser| parser.value(&chain[at + 1..]))?)
            }
            _ => None,
        };
        let modulus = modulus.map(|modulus| self.resolve(&modulus, &[])).transpose()?;
        Parser::related(left, &pair.sign, right, modulus)
    }

    fn case_conditions(&mut self, pair: &Pair) -> Read<Vec<Expr>> {
        let mut read = |nodes: &[Node]| {
            let condition = self.parse(&self.chain.usage, |parser| parser.condition(nodes))?;
            self.resolve(&condition, &[])
                .and_then(|it| if has_sign(&it) { Err("a condition has `±`".into()) } else { Ok(it) })
        };
        match &pair.case[..] {
            [] => pair.earlier_cases.iter().map(|case| Ok(Op::Not.of([read(case)?]))).collect(),
            case => Ok(read(case)?.parts(&Op::And).to_vec()),
        }
    }

    /// The claim, with `±` settled and the remainders of series dropped, and the variable of those.
    fn claim(&mut self, pair: &Pair) -> Read<(Expr, Option<(String, Domain)>)> {
        let sides = self.sides(pair)?;
        if sides.iter().any(has_stray_infinity) && !(is_infinite_limit(&sides) && pair.sign.is('=')) {
            return Err("it is about infinity".into());
        }
        let signed = |is_lower| sides.each_ref().map(|side| with_sign(side, is_lower));
        let mut claim = self.relation(pair, signed(pair.is_lower_sign))?;
        if has_sign(&sides[0]) != has_sign(&sides[1]) {
            self.choices.assume("± means one sign or the other");
            claim = Op::Or.of([claim, self.relation(pair, signed(!pair.is_lower_sign))?]);
        }
        let cut = take_remainders(&mut claim)?;
        Ok((claim, cut))
    }

    fn problem(mut self, pair: &Pair, given: &[(&Chain, Pair)]) -> Read<Problem> {
        let (claim, cut) = self.claim(pair)?;
        let is_order = matches!(claim.op, Op::Compare(relation) if relation.is_order());
        let has_zero_side = !is_order && claim.operands.iter().any(|side| side.integer() == Some(0));
        let premises = self.premises(given)?;
        let approach = self.approach_of_estimate(&claim)?;
        let moving = approach.as_ref().map(|it| &*it.variable);
        let (count, is_cut) = (premises.len(), cut.is_some());
        // The claim, its premises and the conditions of its case go through each step together.
        let all = [vec![claim], premises, self.case_conditions(pair)?].concat();
        self.change_lets(|this, body, own| this.uncaptured(body, own))?;
        let mut all = all.iter().map(|expr| self.uncaptured(expr, moving.as_slice())).collect::<Read<Vec<_>>>()?;
        let is_about_arrays = self.view.is_about_arrays()
            || self.lets.iter().flat_map(|it| it.equations()).any(|it| it.value.op == Op::List);
        if is_about_arrays {
            let abbreviations = self.abbreviations();
            all = all.iter().map(|expr| written_out(expr, &abbreviations)).collect();
        }
        self.drop_unused_lets(&all);
        let abbreviations = self.abbreviations();
        if all[1..=count].iter().any(|premise| written_out(premise, &abbreviations).is_tautology(true)) {
            return Err("a premise only repeats a definition".into());
        }
        let unknowns = self.unknowns(&mut all, cut.as_ref().map(|(variable, _)| &**variable))?;
        if let Some((_, unknown)) = unknowns.stand_ins.first().filter(|_| moving.is_some()) {
            return Err(format!(
                "`{}` has no definition",
                unknown.symbol().map(ToString::to_string).unwrap_or_default()
            ));
        }
        let shapes = self.shapes(&Op::List.of(all.clone()), &unknowns)?;
        let is_array = |variable: &String| shapes.kinds.contains_key(variable) || shapes.is_identity(variable);
        if self.lets.iter().any(|it| self.variables_in(&Op::Symbol(it.symbol.clone()).of([])).iter().any(is_array)) {
            return Err("a definition with vectors or matrices is not read".into());
        }
        let is_idle = |at: usize| {
            let others = Op::List.of([&all[..at], &all[at + 1..]].concat());
            let (own, others) = (self.variables_in(&all[at]), self.variables_in(&others));
            let head = &all[at].operands[0];
            // A second number for one expression belongs to another example.
            let has_number = all[0].operands.iter().any(|side| self.variables_in(side).is_empty());
            let is_other_example = has_number
                && all[at]
                    .operands
                    .iter()
                    .any(|side| all[0].operands.contains(side) && !self.variables_in(side).is_empty());
            is_other_example
                || !own.iter().any(|it| others.contains(it))
                || head.name().is_some_and(|head| !others.iter().any(|it| it == head))
        };
        if (1..=count).any(is_idle) || count > 0 && self.variables_in(&all[0]).is_empty() {
            return Err("a premise only names a value".into());
        }
        let claim = all.remove(0);
        let relation = claim.parts(&Op::Or)[0].parts(&Op::Not)[0].clone();
        let goal = match relation.op {
            _ if moving.is_some() => Goal::Estimate,
            _ if claim.any(&is_error_term) => Goal::Other,
            Op::Compare(Relation::Equal) => Goal::Equation,
            Op::Compare(Relation::Rounds) => Goal::Rounding,
            _ => Goal::Other,
        };
        let sides = [relation.operands[0].clone(), relation.operands[1].clone()];
        let [left, right] = sides.each_ref().map(|side| self.variables_in(side));
        let in_premises = self.variables_in(&Op::List.of(&all[..count]));
        let is_alone = |variable: &String, other: &[String]| {
            !other.contains(variable) && !in_premises.contains(variable) && !shapes.is_identity(variable)
        };
        let one_sided = [(&left, &right), (&right, &left)]
            .map(|(own, other)| own.iter().filter(|it| is_alone(it, other)).cloned().collect::<Vec<_>>());
        let mut domains = self.domains(&claim, goal, all.clone(), cut, (&unknowns, &shapes))?;
        domains.variables.retain(|it| moving != Some(&it.name));
        domains.conditions.retain(|it| moving.is_none_or(|variable| !it.mentions(variable)));
        // A letter that is only on one side may itself depend on the variable.
        if moving.is_some() && domains.variables.iter().any(|it| !it.is_stated) {
            return Err("it is an estimate of something that is not known".into());
        }
        let variables = &domains.variables;
        let names = Names::new(&self.lets, &[std::slice::from_ref(&claim), &domains.conditions[..]].concat());
        let proposition = estimates::lowered(shapes.lowered(&names.apply(&claim))?, approach.as_ref())?.to_string();
        let draft = self.write(&names, (proposition, goal, count > 0), &shapes, &domains)?;
        let equations = self.lets.iter().flat_map(|it| it.equations().iter().map(|own| (&it.symbol, own)));
        let equations = equations.map(|(symbol, it)| {
            Op::Symbol(symbol.clone()).of(it.patterns.clone()).is(Relation::Equal, it.value.clone())
        });
        let named = |Abbreviation { op, parameters, value }| Abbreviation {
            op: names.apply(&op.of([])).op,
            parameters,
            value: names.apply(&value),
        };
        let unknown = unknowns.stand_ins.iter().filter(|(_, it)| !it.is_plain_variable());
        let head = sides[0].name().map(String::from).or_else(|| match &sides[0].op {
            Op::Defined(name, _) => Some(name.clone()),
            _ => None,
        });
        let ignores_definition = one_sided.iter().flatten().any(|letter| self.view.was_just_defined(letter));
        let text = draft.text();
        let is_whole = |it: &Variable| it.is_bounded || it.is_stated && !it.counts();
        let is_quantified = |it: &Variable| {
            self.view
                .facts(&it.name)
                .iter()
                .any(|fact| fact.declares() && fact.moment.sentence + 1 >= self.view.now.sentence)
        };
        Ok(Problem {
            goal,
            givens: equations.chain(all[..count].iter().cloned()).map(|given| names.apply(&given)).collect(),
            abbreviations: self.abbreviations().into_iter().map(named).collect(),
            assumed: self.choices.assumed.clone(),
            ground: self
                .senses
                .iter()
                .map(|it| it.ground)
                .chain(self.choices.has_conceded.then_some(Ground::Conceded))
                .max()
                .unwrap_or_default(),
            unknown: unknown.clone().filter_map(|(_, it)| it.symbol().cloned()).collect(),
            stand_ins: unknown.map(|(name, _)| name.clone()).collect(),
            variables: variables.iter().map(|it| it.name.clone()).collect(),
            only_names: head.is_some_and(|head| one_sided[0].contains(&head)),
            one_sided,
            declared: match variables.iter().all(is_whole) {
                true if variables.iter().all(|it| it.domain == Domain::Dimension || is_quantified(it)) => {
                    Declared::Here
                }
                true => Declared::Wholly,
                false if variables.iter().all(|it| it.is_stated) => Declared::Loosely,
                false => Declared::Partly,
            },
            unread: domains.unread.clone(),
            doubt: other_meaning(&sides, variables, self.view),
            narrowing: self.choices.narrowing.clone(),
            is_plain: sides.iter().all(is_plain),
            may_be_partial: variables.iter().any(|it| !it.counts() || !it.is_bounded),
            is_cut,
            has_premises_at_hand: given.iter().all(|(premise, _)| self.view.ledger.is_at_hand(premise, self.chain)),
            ignores_definition,
            has_constant_side: left.is_empty() != right.is_empty() && count == 0,
            has_zero_side,
            has_departed: self.choices.has_departed,
            has_dense_variable: variables.iter().any(|it| !it.counts()),
            is_costly: is_costly(&text),
            is_one_case: variables.iter().all(|it| matches!(it.domain, Domain::Series { .. })),
            given: (given.iter().zip(&all))
                .map(|((chain, _), premise)| {
                    chain.number.as_ref().map_or(names.apply(premise).to_string(), |it| format!("({it})"))
                })
                .collect(),
            hints: self.view.hints().filter(|hint| text.contains(&hint.text)).map(|hint| hint.place).collect(),
            claim: names.apply(&claim),
            senses: self.senses,
            shapes,
            approach,
            draft,
        })
    }
}

/// Whether a free letter stands where only an integer can, or in a subscript.
fn counts_in(expr: &Expr, letter: &str) -> bool {
    let is_index = |part: &Expr| match &part.op {
        Op::Symbol(symbol) if !symbol.term.is_empty() => part.mentions(letter),
        Op::Symbol(symbol) => part.operands[..symbol.lower].iter().any(|index| index.mentions(letter)),
        Op::Call("binomial") => part.mentions(letter),
        Op::Power => {
            part.operands[1].name() == Some(letter) && part.operands[0].name() != Some("e")
                || part.operands[0] == integer(-1) && part.mentions(letter)
        }
        _ => false,
    };
    expr.mentions(letter) && (counters(expr).contains(&letter) || letter != "e" && expr.any(&is_index))
}
