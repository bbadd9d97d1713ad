//! The readings of one link of a chain, each as a draft with what is known about its reliability.

use super::domains::Domain;
use super::doubts::{in_scientific_form, is_concerned, is_decimal, other_meaning};
use super::kinds::{counters, is_plain};
use super::resolve::{Resolver, Trust};
use super::rewrite::{differentiated, has_sign, has_stray_infinity, take_remainders, with_sign, without_constant};
use super::write::Draft;
use crate::context::Context;
use crate::layout::{Form, Node, latex, letters_in};
use crate::parse::{Choices, Parser};
use crate::tex::Texts;
use crate::tree::{Expr, Op, Read, Relation, Symbol};
use language::source::Span;

const MOST_READINGS: usize = 8;

/// Two sides and the sign between them.
#[derive(Clone, Copy)]
pub(super) struct Pair<'a> {
    pub(super) left: &'a [Node],
    pub(super) sign: &'a Node,
    pub(super) right: &'a [Node],
    pub(super) modulus: Option<&'a [Node]>,
    /// The condition of its case, and those of the cases before it, which do not apply.
    pub(super) case: &'a [Node],
    pub(super) earlier_cases: &'a [&'a [Node]],
    /// The whole chain, whose usage settles how letters are read.
    pub(super) chain: &'a [Node],
}

impl Pair<'_> {
    pub(super) fn printed(&self) -> String {
        let modulus = self.modulus.map(|modulus| format!(r" \pmod{{{}}}", latex(modulus))).unwrap_or_default();
        format!("{}{modulus}", latex(&[self.left, std::slice::from_ref(self.sign), self.right].concat()))
    }
}

#[derive(Clone, Debug)]
pub struct Reading {
    pub draft: Draft,
    pub assumed: Vec<String>,
    pub trust: Trust,
    /// The variables that only one side has, and that nothing shows to range freely.
    pub loose: Vec<String>,
    /// How many variables only one side has.
    pub imbalance: usize,
    /// Whether it has only arithmetic and elementary functions.
    pub is_plain: bool,
    pub is_equation: bool,
    pub is_closed: bool,
    pub has_constant_side: bool,
    /// Whether the text gives the whole domain, and all that it says about the variables was understood.
    pub is_stated: bool,
    pub has_unread_condition: bool,
    /// Whether some variable is continuous or has a guessed domain, so that a case with no value is no fault.
    pub may_be_partial: bool,
    /// Why it may be false although the formula is true.
    pub doubt: Option<String>,
    pub size: usize,
    /// Where the hints that it uses stand.
    pub hints: Vec<Span>,
    /// Whether the left side is a variable that the right side does not have.
    pub(super) only_names: bool,
    /// How many letters stand for an expression.
    pub abbreviations: usize,
    /// Whether it has no variable, or only that of a series.
    pub is_one_case: bool,
    pub has_functions: bool,
    /// Whether the manuscript gave its symbols their meanings only in passing.
    pub is_casual: bool,
}

fn resolver<'a>(
    context: &'a Context,
    texts: &'a Texts,
    choices: &'a mut Choices,
    letters: &'a [&'a str],
) -> Resolver<'a> {
    Resolver {
        context,
        texts,
        choices,
        lets: Vec::new(),
        trust: Trust::Universal,
        letters,
        excluded: &[],
        open: Vec::new(),
        counting: Vec::new(),
    }
}

/// Why a side has no reading at all, if it has none.
pub(super) fn obstacle(side: &[Node], chain: &[Node], context: &Context, texts: &Texts) -> Option<String> {
    let letters = letters_in(chain);
    let mut is_read = false;
    let attempts = Choices::explore(|choices| {
        if !is_read {
            let mut resolver = resolver(context, texts, choices, &letters);
            let value = resolver.parse(chain, |parser| parser.value(side))?;
            resolver.resolve(&value, &[])?;
            is_read = true;
        }
        Ok(())
    });
    attempts.err()
}

/// The likeliest first. A `±` that both sides have gives two claims, of which `is_lower_sign` picks one.
pub(super) fn readings(pair: Pair, is_lower_sign: bool, context: &Context, texts: &Texts) -> Read<Vec<Reading>> {
    let letters = letters_in(pair.chain);
    let mut all = Choices::explore(|choices| {
        Resolver { excluded: pair.right, ..resolver(context, texts, choices, &letters) }.reading(pair, is_lower_sign)
    })?;
    all.sort_by_key(|reading| (reading.imbalance, reading.trust == Trust::Stale, reading.abbreviations > 0));
    let mut texts = Vec::new();
    all.retain(|reading| {
        let text = reading.draft.text();
        !texts.contains(&text) && {
            texts.push(text);
            true
        }
    });
    all.truncate(MOST_READINGS);
    Ok(all)
}

impl Resolver<'_> {
    fn sides(&mut self, pair: Pair) -> Read<[Expr; 2]> {
        let mut sides = self.parse(pair.chain, |parser| Ok([parser.value(pair.left)?, parser.value(pair.right)?]))?;
        let mut variable = None;
        for side in &sides {
            side.visit(&mut |part, _| {
                if let Op::Antiderivative(own) = &part.op {
                    variable = Some(own.clone());
                }
            });
        }
        if let Some(variable) = variable {
            self.choices.assume(format!("the sides are compared by their derivatives in {variable}"));
            let [left, right] = sides.map(|side| differentiated(&without_constant(side), &variable));
            sides = [left?, right?];
        }
        let whole = Op::List.of(sides);
        // `i` is no imaginary unit where it counts.
        self.counting = ["i", "e"].into_iter().filter(|letter| counts_in(&whole, letter)).collect();
        Ok([self.resolve(&whole.operands[0], &[])?, self.resolve(&whole.operands[1], &[])?])
    }

    fn relation(&mut self, pair: Pair, [left, right]: [Expr; 2]) -> Read<Expr> {
        // In `n! = 9.33 \cdot 10^{157}` it is the factor before the power that is rounded.
        let [left, mut right] = match in_scientific_form(&right) {
            Some([digits, power]) if pair.sign.is_one_of("=≈") && !is_decimal(&left) => {
                [Op::Divide.of([left, power.clone()]), digits.clone()]
            }
            _ => [left, right],
        };
        let is_cut = |nodes: &[Node]| nodes.last().is_some_and(|last| last.form == Form::Dots);
        if pair.sign.is_one_of("=≈") && (is_decimal(&left) != is_decimal(&right)) {
            let is_rounded = pair.sign.is('≈') || is_cut(pair.right) || is_cut(pair.left);
            if is_rounded || self.choices.departs("the decimal is rounded") {
                return Ok(if is_decimal(&right) {
                    left.is(Relation::Rounds, right)
                } else {
                    right.is(Relation::Rounds, left)
                });
            }
        }
        let modulus = match pair.modulus {
            Some(modulus)
                if !pair.sign.is('=')
                    || self.choices.decide("= is a congruence", !pair.chain.iter().any(|it| it.is('≡'))) =>
            {
                let modulus = self.parse(pair.chain, |parser| parser.value(modulus))?;
                Some(self.resolve(&modulus, &[])?)
            }
            None if let Some(at) = pair.chain.iter().rposition(|node| node.is_word("mod"))
                && pair.sign.is('=')
                && !pair.chain[at..].iter().any(Node::is_relation)
                && self.choices.concedes("= is a congruence") =>
            {
                let modulus = self.parse(pair.chain, |parser| parser.value(&pair.chain[at + 1..]))?;
                if pair.right.iter().any(|node| node.is_word("mod")) && right.op == Op::Call("mod") {
                    right = right.operands.swap_remove(0);
                }
                Some(self.resolve(&modulus, &[])?)
            }
            _ => None,
        };
        Parser::related(left, pair.sign, right, modulus)
    }

    fn case_conditions(&mut self, pair: Pair) -> Read<Vec<Expr>> {
        let mut read = |nodes: &[Node]| {
            let condition = self.parse(nodes, |parser| parser.condition(nodes))?;
            self.resolve(&condition, &[])
                .and_then(|it| if has_sign(&it) { Err("a condition has `±`".into()) } else { Ok(it) })
        };
        match pair.case {
            [] => pair.earlier_cases.iter().map(|case| Ok(Op::Not.of([read(case)?]))).collect(),
            case => Ok(read(case)?.parts(&Op::And).to_vec()),
        }
    }

    fn reading(mut self, pair: Pair, is_lower_sign: bool) -> Read<Reading> {
        let sides = self.sides(pair)?;
        if sides.iter().any(has_stray_infinity) {
            return Err("it is about infinity".into());
        }
        let [left, right] = [&sides[0], &sides[1]].map(|side| self.variables_in(side));
        let signed = |is_lower| [&sides[0], &sides[1]].map(|side| with_sign(side, is_lower));
        let mut claim = self.relation(pair, signed(is_lower_sign))?;
        if has_sign(&sides[0]) != has_sign(&sides[1]) {
            self.choices.assume("± means one sign or the other");
            claim = Op::Or.of([claim, self.relation(pair, signed(!is_lower_sign))?]);
        }
        let cut = take_remainders(&mut claim)?;
        let own = self.case_conditions(pair)?;
        let domains = self.domains(&claim, own, cut)?;
        let one_sided = domains.variables.iter().filter(|it| left.contains(&it.name) != right.contains(&it.name));
        let loose = one_sided.clone().filter(|it| {
            let is_index = it.counts() && (it.name == "N" || !it.name.starts_with(char::is_uppercase));
            !is_index && (!it.is_stated || matches!(it.domain, Domain::Series { .. }))
        });

        let (variables, relation) = (&domains.variables, &claim.parts(&Op::Or)[0].op);
        let own = || self.lets.iter().filter_map(|it| Some((&it.symbol, it.definition()?)));
        let is_restated = |symbol: &Symbol| !symbol.is_plain() || sides[0].op == Op::Symbol(symbol.clone());
        let mut reading = Reading {
            loose: loose.map(|it| it.name.clone()).collect(),
            imbalance: one_sided.count(),
            is_plain: sides.iter().all(is_plain),
            is_equation: matches!(
                relation,
                Op::Compare(Relation::Equal | Relation::Rounds) | Op::Congruent(Relation::Equal)
            ),
            is_closed: variables.is_empty(),
            has_constant_side: left.is_empty() != right.is_empty(),
            is_stated: !domains.has_unread && variables.iter().all(|it| it.is_bounded || it.is_stated && !it.counts()),
            has_unread_condition: domains.has_unread,
            may_be_partial: variables.iter().any(|it| !it.counts() || !it.is_bounded),
            only_names: sides[0].name().is_some_and(|name| !right.iter().any(|other| other == name)),
            is_one_case: variables.iter().all(|it| matches!(it.domain, Domain::Series { .. })),
            has_functions: claim.any(&|part| matches!(part.op, Op::Call(_))),
            is_casual: own().any(|(symbol, it)| !it.is_announced && it.rules.len() == 1 && is_restated(symbol)),
            abbreviations: own().filter(|(symbol, _)| symbol.is_plain()).count(),
            size: claim.size(),
            doubt: other_meaning(&sides, variables)
                .or_else(|| self.context.caveat(|about| is_concerned(about, &claim, variables, self.letters))),
            draft: self.write(&claim, domains),
            assumed: self.choices.assumed.clone(),
            trust: if self.choices.has_conceded { Trust::Stale } else { self.trust },
            hints: Vec::new(),
        };
        let used = self.context.hints.iter().filter(|hint| reading.draft.text().contains(&hint.text));
        reading.hints = used.map(|hint| hint.place).collect();
        Ok(reading)
    }
}

/// Whether a free letter stands where only an integer can, or in a subscript.
fn counts_in(expr: &Expr, letter: &str) -> bool {
    let is_index = |part: &Expr| match &part.op {
        Op::Symbol(symbol) => part.operands[..symbol.lower].iter().any(|index| index.mentions(letter)),
        _ => false,
    };
    let is_in_binomial = |part: &Expr| part.op == Op::Call("binomial") && part.mentions(letter);
    expr.mentions(letter) && (counters(expr).contains(&letter) || expr.any(&is_index) || expr.any(&is_in_binomial))
}
