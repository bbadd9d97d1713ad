//! A chain of relations: which of its links define and which claim.

use super::reading::{Pair, Reading, obstacle, readings};
use super::{Drafter, Formula, Link, Stance};
use crate::context::{Definition, Reach, Rule, Standard, standard_meanings};
use crate::layout::{Form, Node, any_node, has_letter, letters_in, place_of};
use crate::parse::{Case, Choices, Head, Lexicon, Parser, Usage, cases_of};
use crate::tree::{Expr, Op, Symbol, simplified};

/// What the words around a chain say about it.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub(super) stance: &'a Stance,
    pub(super) is_announced: bool,
    /// The conditions that are printed with it.
    pub(super) conditions: &'a [Node],
    /// Whether its claims are wanted, and not only its definition.
    pub(super) is_checked: bool,
}

struct Side<'a> {
    nodes: &'a [Node],
    modulus: Option<&'a [Node]>,
}

impl<'a> Side<'a> {
    fn new(nodes: &'a [Node], is_congruence: bool) -> Self {
        match (nodes, nodes.iter().position(|node| node.is_word("mod")).filter(|_| is_congruence)) {
            ([nodes @ .., Node { form: Form::Modulus(modulus), .. }], _) => Self { nodes, modulus: Some(modulus) },
            (_, Some(at)) => Self { nodes: &nodes[..at], modulus: Some(&nodes[at + 1..]) },
            _ => Self { nodes, modulus: None },
        }
    }

    fn cases(&self) -> Option<Vec<Case>> {
        if let [only] = self.nodes { cases_of(only) } else { None }
    }
}

/// A lexicon to which the symbol that is being defined is already known.
struct Including<'a>(&'a dyn Lexicon, &'a Symbol);

impl Lexicon for Including<'_> {
    fn has_meaning(&self, symbol: &Symbol) -> bool {
        symbol == self.1 || self.0.has_meaning(symbol)
    }

    fn is_applied(&self, letter: &str) -> bool {
        self.0.is_applied(letter)
    }
}

/// Whether it is a rational number or one letter.
fn is_simple_value(nodes: &[Node]) -> bool {
    let is_irrational = any_node(nodes, &|it| matches!(it.form, Form::Root(..) | Form::Word(_) | Form::Letter(_)));
    nodes.len() <= 2 && !is_irrational || matches!(nodes, [only] if only.is_bare() && only.letter().is_some())
}

fn is_pattern(operand: &Expr) -> bool {
    let terms = operand.parts(&Op::Add);
    let is_shifted = terms.len() == 2 && terms[0].name().is_some() && terms[1].integer().is_some_and(|it| it > 0);
    operand.integer().is_some() || operand.name().is_some_and(|name| !["π", "ⅈ"].contains(&name)) || is_shifted
}

impl Drafter<'_> {
    /// The rule that an equation would be, if it has the form of a definition.
    fn rule(&self, left: &[Node], right: &[Node], setting: Setting) -> Option<(Symbol, Rule)> {
        let Head { symbol, operands } = Head::of(left)?;
        let (usage, mut choices, lexicon) = (Usage::of(right), Choices::default(), Including(&self.context, &symbol));
        let mut parser = Parser::new(&lexicon, &usage, &mut choices);
        let patterns: Vec<Expr> =
            operands.iter().map(|operand| parser.value(operand).ok().filter(is_pattern)).collect::<Option<_>>()?;
        let is_power = symbol.upper > 0
            && left[0].letter().is_some()
            && left[0].upper[0].in_parentheses().is_none()
            && self.context.has_meaning(&Symbol { upper: 0, ..symbol.clone() });
        let is_derivative = symbol.upper == 1
            && symbol.arguments > 0
            && self.context.has_meaning(&Symbol { upper: 0, ..symbol.clone() })
            && !self.context.has_meaning(&symbol);
        let mut steps = Vec::new();
        parser.value(right).iter().for_each(|value| {
            value.visit(&mut |part, _| {
                if part.op == Op::Symbol(symbol.clone()) {
                    let back = patterns
                        .iter()
                        .zip(&part.operands)
                        .map(|(own, other)| simplified(&own.clone().minus(other.clone()), 1).integer());
                    steps.push(back.flatten().max().unwrap_or(1).max(1) as usize);
                }
            })
        });
        let variables: Vec<&str> = patterns.iter().flat_map(Expr::free_names).collect();
        let is_constant = !variables.is_empty()
            && variables.len() == patterns.len()
            && !variables.iter().any(|it| has_letter(right, it));
        let is_circular =
            symbol.is_plain() && any_node(right, &|node| node.letter() == Some(&symbol.name) && node.lower.is_empty());
        if is_power
            || is_derivative
            || is_circular
            || is_constant && !setting.is_announced && setting.conditions.is_empty()
        {
            return None;
        }
        let is_own = |letter: &&str| variables.contains(letter);
        let has_condition =
            !letters_in(setting.conditions).is_empty() && letters_in(setting.conditions).iter().all(is_own);
        // A bound on the index of a recurrence only says where it starts, which its first values show too.
        let condition = if has_condition
            && (steps.is_empty() || setting.conditions.iter().any(|it| matches!(it.form, Form::Text(_))))
        {
            setting.conditions.to_vec()
        } else {
            Vec::new()
        };
        let condition = if parser.condition(&condition).is_ok() { condition } else { Vec::new() };
        // A definition by cases has its first values among them.
        let order = steps.into_iter().max().filter(|_| !matches!(right, [only] if cases_of(only).is_some()));
        let sentence = self.context.now.sentence;
        Some((symbol.clone(), Rule { patterns, body: right.to_vec(), condition, order, sentence }))
    }

    pub(super) fn chain(&mut self, nodes: &[Node], setting: Setting, formula: &mut Formula) {
        let is_congruence = nodes.iter().any(|node| node.is_one_of("≡≢"));
        let mut sides: Vec<Side> = nodes.split(Node::is_relation).map(|side| Side::new(side, is_congruence)).collect();
        let mut signs: Vec<&Node> = nodes.iter().filter(|node| node.is_relation()).collect();
        if signs.last().is_some_and(|sign| sign.is('≕')) {
            sides.reverse();
            signs.reverse();
        }
        let has_modulus = sides
            .iter()
            .any(|side| side.modulus.is_some() || any_node(side.nodes, &|it| matches!(it.form, Form::Modulus(_))));
        let equalities = signs.iter().take_while(|sign| sign.is_one_of("=≔≕≡") && !has_modulus).count();
        if !setting.is_checked && Head::of(sides[0].nodes).is_none() {
            return;
        }
        let unread =
            |side: &Side| side.cases().map_or_else(|| obstacle(side.nodes, nodes, &self.context, self.texts), |_| None);
        let obstacles: Vec<Option<String>> = sides.iter().map(unread).collect();
        let is_announced = setting.is_announced || signs.first().is_some_and(|sign| sign.is_one_of("≔≕"));
        let body = (1..=equalities).find(|at| obstacles[*at].is_none()).or((equalities > 0).then_some(1));
        let rule = body.and_then(|at| self.rule(sides[0].nodes, sides[at].nodes, Setting { is_announced, ..setting }));
        let mut from = None;
        for to in 0..sides.len() {
            if let Some(reason) = &obstacles[to] {
                let is_defining =
                    rule.as_ref().is_some_and(|(_, rule)| to == 0 || Some(to) == body && rule.order.is_some());
                formula.unread.extend((!is_defining).then(|| reason.clone()));
                continue;
            }
            let Some(start) = from.replace(to) else { continue };
            // A side that is not read is passed over, if equalities join it to its neighbours.
            let mut between = signs[start..to].iter().filter(|sign| !sign.is_one_of("=≔≕"));
            let sign = between.next().unwrap_or(&signs[start]);
            let defined = rule.as_ref().filter(|_| start == 0 && Some(to) == body);
            if between.next().is_some() || !setting.is_checked {
                continue;
            }
            let modulus = sides[to..].iter().chain(sides[..to].iter().rev()).find_map(|side| side.modulus);
            let pair = Pair {
                left: sides[start].nodes,
                sign,
                right: sides[to].nodes,
                modulus,
                case: &[],
                earlier_cases: &[],
                chain: nodes,
            };
            let stance = match defined {
                Some((symbol, rule)) if self.is_no_claim(symbol, rule, signs[0].is_one_of("≔≕")) => continue,
                Some((symbol, _)) => {
                    Stance::Restates { symbol: symbol.to_string(), is_announced, is_plain: symbol.is_plain() }
                }
                None if sign.is_one_of("≡≢") && !has_modulus => Stance::Supposed("its modulus is not given".into()),
                None if sign.is('≈') => Stance::Hedged("it is an approximation".into()),
                None => setting.stance.clone(),
            };
            self.links(pair, &sides[to], stance, formula);
        }
        if let Some((symbol, rule)) = rule {
            let is_restatement = !is_announced
                && !self.context.completes(&symbol, &rule)
                && !symbol.is_plain()
                && self.has_firm_meaning(&symbol, &rule);
            // "When n = 2m" sets n for one case only.
            let is_one_case = *setting.stance == Stance::Posed && !is_announced;
            let is_setting = symbol.is_plain() && (is_simple_value(&rule.body) || is_one_case);
            let reach = if is_setting && !self.context.is_in_statement() && !is_announced {
                Reach::Paragraph
            } else {
                Reach::Scope
            };
            formula.defines.push(symbol.to_string());
            let (place, moment) = (place_of(nodes), self.context.now);
            let definition =
                Definition { rules: vec![rule], place, is_restatement, is_announced, is_setting, reach, moment };
            self.context.define(symbol, definition);
        }
    }

    /// Whether an equation in the form of a definition can only be one.
    fn is_no_claim(&self, symbol: &Symbol, rule: &Rule, has_defining_sign: bool) -> bool {
        let earlier = self.context.definitions_of(symbol);
        let is_repeated = earlier
            .iter()
            .filter(|it| !it.is_restatement)
            .flat_map(|it| &it.rules)
            .any(|it| it.body == rule.body && it.patterns == rule.patterns);
        let is_standard_function = symbol.arguments > 0 && !standard_meanings(symbol).is_empty();
        let is_part = !is_standard_function && self.context.completes(symbol, rule);
        let is_reassigned = symbol.is_plain()
            && earlier.first().is_some_and(|it| it.is_setting || it.moment.section != self.context.now.section);
        has_defining_sign && !earlier.is_empty() || is_repeated || is_reassigned || is_part
    }

    /// Whether the manuscript has itself given the symbol a meaning that a new equation should not replace.
    fn has_firm_meaning(&self, symbol: &Symbol, rule: &Rule) -> bool {
        let is_named = |it: &Standard| it.is_universal || symbol.arguments > 2 || it.is_named(&self.context.stems);
        self.context
            .definitions_of(symbol)
            .iter()
            .any(|it| it.covers(&rule.patterns) && it.rules.iter().any(Rule::is_general))
            || standard_meanings(symbol).iter().any(is_named)
    }

    /// Adds a link for each case of the right side, and for each sign of a `±`.
    fn links(&self, pair: Pair, right: &Side, stance: Stance, formula: &mut Formula) {
        let cases = right.cases().unwrap_or_default();
        let conditions: Vec<&[Node]> = cases.iter().map(|case| &case.condition[..]).collect();
        let of_cases = cases.iter().enumerate().map(|(at, case)| {
            let side = Side::new(&case.value, pair.sign.is_one_of("≡≢"));
            Pair {
                right: side.nodes,
                modulus: side.modulus.or(pair.modulus),
                case: &case.condition,
                earlier_cases: &conditions[..at],
                ..pair
            }
        });
        for pair in of_cases.chain(cases.is_empty().then_some(pair)) {
            let has_signs = [pair.left, pair.right].iter().all(|side| any_node(side, &|node| node.is_one_of("±∓")));
            let is_numeral =
                |side: &[Node]| matches!(side, [only] if only.is_bare() && matches!(only.form, Form::Digits(_)));
            if pair.left == pair.right
                || pair.sign.is('=') && pair.modulus.is_none() && is_numeral(pair.left) && is_numeral(pair.right)
            {
                formula.unread.push("it says nothing that needs checking".into());
                continue;
            }
            for is_lower_sign in [false, true].into_iter().take(1 + usize::from(has_signs)) {
                match readings(pair, is_lower_sign, &self.context, self.texts) {
                    Ok(mut readings) => {
                        let restates = matches!(stance, Stance::Restates { .. });
                        readings.retain(|reading: &Reading| !(restates && reading.only_names));
                        let place = place_of(pair.left).join(place_of(pair.right));
                        formula.links.extend((!readings.is_empty()).then(|| Link {
                            readings,
                            stance: stance.clone(),
                            place,
                            printed: pair.printed(),
                        }));
                    }
                    Err(reason) => formula.unread.push(reason),
                }
            }
        }
    }
}
