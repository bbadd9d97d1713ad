//! The manuscript's own definitions, and how separate equations add up to one recurrence.
//!
//! Every equation with one symbol on its left is taken down here. Whether it also claims something is settled later,
//! by whether that symbol had a meaning before it.

use super::build::Builder;
use super::descriptions::{Property, Said, is_among};
use super::phrases::is_condition;
use super::{Chain, Moment, Mood, Scope, Side, View, standard_meanings};
use crate::layout::{Form, Node, Phrase, any_node, has_letter, letters_in, place_of};
use crate::parse::{Choices, FENCED, Head, Lexicon, Parser, cases_of};
use crate::tree::{Expr, Op, Symbol, coefficient_in, simplified};
use language::source::Span;

/// One equation of a definition. Its right side is read where it is used, so that it may rely on later definitions.
#[derive(Clone, Debug)]
pub(crate) struct Clause {
    /// Each is an integer, a name, or a name plus an integer.
    pub(crate) patterns: Vec<Expr>,
    /// The sides that it is equal to, of which any that can be read will do.
    pub(crate) bodies: Vec<Vec<Node>>,
    /// The power series that is equal to those sides, if the symbol is defined as its coefficient.
    pub(crate) series: Option<Vec<Node>>,
    pub(crate) condition: Vec<Node>,
    /// For a recurrence, how many steps it reaches back.
    order: Option<usize>,
}

impl Clause {
    fn is_general(&self) -> bool {
        self.patterns.iter().all(|pattern| pattern.integer().is_none())
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Definition {
    /// There are none if the text restricts the equation in a way that was not understood.
    pub(crate) clauses: Vec<Clause>,
    pub(crate) place: Span,
    /// Whether the text says that it defines.
    pub(crate) is_announced: bool,
    /// Whether it only gives a letter a plain number, or another letter, as for an example.
    pub(crate) is_value: bool,
    pub(crate) moment: Moment,
    scope: Scope,
}

impl Definition {
    fn order(&self) -> Option<usize> {
        self.clauses.iter().filter_map(|clause| clause.order).max()
    }

    /// How many first values it has. One with a condition, such as "for n < 0", may give any number.
    fn starts(&self) -> usize {
        let starts = self.clauses.iter().filter(|clause| clause.order.is_none());
        starts.map(|clause| if clause.condition.is_empty() { 1 } else { 2 }).sum()
    }

    pub(crate) fn is_general(&self) -> bool {
        self.clauses.iter().any(Clause::is_general)
    }

    /// Whether it can give a value at these operands.
    pub(crate) fn covers(&self, operands: &[Expr]) -> bool {
        let fits = |clause: &Clause| {
            clause.patterns.iter().zip(operands).all(|(own, operand)| own.integer().is_none() || own == operand)
        };
        self.starts() >= self.order().unwrap_or(1).min(2) && self.clauses.iter().any(fits)
    }

    /// Whether a clause that comes at this moment belongs to it.
    fn takes(&self, clause: &Clause, now: Moment) -> bool {
        let distance = now.sentence - self.moment.sentence;
        let is_new = |old: &Clause| old.patterns != clause.patterns || old.condition != clause.condition;
        let lacks_starts = self.order().is_some_and(|order| distance == 0 || distance <= 2 && self.starts() < order);
        !self.clauses.is_empty()
            && self.clauses.iter().all(is_new)
            && match (self.is_general(), clause.is_general()) {
                (false, _) => distance <= 4 && (clause.order.is_some() || !clause.is_general() || distance == 0),
                (true, false) => lacks_starts && self.starts() < self.order().unwrap_or(0) + 1,
                (true, true) if clause.condition.is_empty() => {
                    distance <= 1
                        && clause.order.is_some()
                        && self.clauses.iter().all(|it| !it.condition.is_empty() && it.order.is_none())
                }
                (true, true) => distance == 0 || lacks_starts,
            }
    }
}

/// A symbol whose subscripts, numerals or letters, are only a part of its name, as those of `x_0` and `v_y` are.
pub(crate) fn labelled(symbol: &Symbol, operands: &[Expr]) -> Option<Symbol> {
    let is_label = |index: &Expr| index.name().is_some() || index.integer().is_some_and(|it| it >= 0);
    let labels = &operands[..symbol.indices()];
    let name = labels.iter().fold(symbol.name.clone(), |name, label| format!("{name}_{label}"));
    (!labels.is_empty() && labels.iter().all(is_label)).then(|| Symbol { name, lower: 0, upper: 0, ..symbol.clone() })
}

/// A lexicon to which the symbol that is being defined is already known.
struct Including<'a>(View<'a>, &'a Symbol);

impl Lexicon for Including<'_> {
    fn has_meaning(&self, symbol: &Symbol) -> bool {
        symbol == self.1 || self.0.has_meaning(symbol)
    }

    fn is_applied(&self, letter: &str) -> bool {
        self.0.is_applied(letter)
    }

    fn is_vector(&self, _: &str, _: bool) -> bool {
        false
    }

    fn brackets_are_floors(&self) -> bool {
        self.0.brackets_are_floors()
    }
}

/// Whether it is a short rational number or one letter.
fn is_simple_value(nodes: &[Node]) -> bool {
    let is_irrational = any_node(nodes, &|it| matches!(it.form, Form::Root(..) | Form::Word(_) | Form::Letter(_)));
    nodes.len() <= 2 && !is_irrational || matches!(nodes, [only] if only.is_bare() && only.letter().is_some())
}

fn is_pattern(operand: &Expr) -> bool {
    let terms = operand.parts(&Op::Add);
    let is_shifted = terms.len() == 2 && terms[0].name().is_some() && terms[1].integer().is_some_and(|it| it > 0);
    operand.integer().is_some() || operand.name().is_some_and(|name| !["π", "ⅈ"].contains(&name)) || is_shifted
}

/// The condition on `variables` that the words after an equation give. `None` if they give one that is not understood.
fn restriction(after: &[Phrase], variables: &[&str], place: Span) -> Option<Vec<Node>> {
    let node = |form| Node::new(form, place);
    let mut phrases = after.iter().skip_while(|phrase| matches!(phrase.word(), Some("," | "("))).peekable();
    let cue = phrases.next_if(|phrase| phrase.word().is_some_and(|it| is_among("for if when whenever on", it)));
    let is_own = |nodes: &[Node]| letters_in(nodes).iter().any(|letter| variables.contains(letter));
    let mut condition = Vec::new();
    for phrase in phrases {
        match phrase {
            Phrase::Math(set) if let ([variable], Some("on")) = (variables, cue.and_then(Phrase::word)) => {
                return Some([&[node(Form::Letter((*variable).into())), node(Form::Sign('∈'))], &set[..]].concat());
            }
            Phrase::Math(nodes) if is_own(nodes) && (is_condition(nodes) || nodes.len() == 1) => {
                condition.extend([node(Form::Gap)].into_iter().chain(nodes.iter().cloned()));
            }
            Phrase::Word(word) if is_among("odd even prime", word) => {
                condition.push(node(Form::Text(vec![phrase.clone()])));
            }
            Phrase::Word(word) if is_among("all every each any is", word) => {}
            Phrase::Word(word) if is_among("otherwise elsewhere", word) && !variables.is_empty() => return None,
            _ => break,
        }
    }
    let is_open = cue.and_then(Phrase::word).is_some_and(|cue| cue != "for") && !variables.is_empty();
    (!condition.is_empty() || !is_open).then_some(condition)
}

impl Builder<'_> {
    /// Takes down the definition that a chain may be, and notes that in the chain.
    pub(super) fn note_definition(&mut self, chain: &mut Chain, after: &[Phrase]) -> Option<()> {
        let nodes = chain.nodes.clone();
        let (sides, signs) = super::chains::sides_of(&nodes);
        let equalities = signs.iter().take_while(|sign| sign.is_one_of("=≔≕≡")).count();
        let Head { symbol, operands } = Head::of(sides[0].nodes).filter(|_| equalities > 0 && !chain.has_modulus())?;
        let has_defining_sign = signs[0].is_one_of("≔≕");
        let is_announced = chain.stance.announces || has_defining_sign;
        // "Where" and "with" announce a condition as often as a definition.
        let is_deliberate = has_defining_sign || is_announced && chain.stance.mood != Mood::Quantifying;
        if symbol.name.starts_with(FENCED) && !is_deliberate {
            return None;
        }
        let (view, mut choices, right) = (self.view(), Choices::default(), sides[1].nodes);
        let lexicon = Including(view, &symbol);
        let mut parser = Parser::new(&lexicon, &chain.usage, &mut choices);
        let patterns: Vec<Expr> =
            operands.iter().map(|operand| parser.value(operand).ok().filter(is_pattern)).collect::<Option<_>>()?;
        let arguments: Vec<&str> = patterns[symbol.indices()..].iter().flat_map(Expr::free_names).collect();
        if arguments.iter().enumerate().any(|(at, it)| arguments[..at].contains(it)) {
            return None;
        }
        let base = Symbol { upper: 0, ..symbol.clone() };
        let is_power = symbol.upper > 0 && view.has_meaning(&base) && !view.has_meaning(&symbol) && !has_defining_sign;
        let is_circular = symbol.is_plain()
            && symbol.is_letter()
            && any_node(right, &|node| {
                node.letter() == Some(&symbol.name) && node.lower.is_empty() && node.primes == 0
            });
        let is_fixed_point = symbol.arguments == 1 && operands == [right] && !is_deliberate;
        // "Put x = -x" is a substitution, and no equation.
        chain.is_value = is_circular && right.len() <= 3 && right.iter().all(Node::is_bare);
        if is_power || is_circular || is_fixed_point {
            return None;
        }
        let mut steps = Vec::new();
        parser.value(right).iter().for_each(|value| {
            value.visit(&mut |part, _| {
                if part.op == Op::Symbol(symbol.clone()) {
                    let pairs = patterns.iter().zip(&part.operands);
                    let back = pairs.filter_map(|(own, it)| simplified(&own.clone().minus(it.clone()), 1).integer());
                    steps.push(back.max().unwrap_or(1).max(1) as usize);
                }
            })
        });
        let variables: Vec<&str> = patterns.iter().flat_map(Expr::free_names).collect();
        let condition = restriction(after, &variables, place_of(right));
        let condition = condition.filter(|it| it.is_empty() || parser.condition(it).is_ok() || it.len() == 2);
        let is_restricted = condition.as_ref().is_some_and(|it| parser.condition(it).is_ok());
        // A bound on the index of a recurrence only says where it starts, which its first values show too.
        let has_words = |nodes: &Vec<Node>| nodes.iter().any(|it| matches!(it.form, Form::Text(_)));
        let condition =
            condition.map(|it| if is_restricted && (steps.is_empty() || has_words(&it)) { it } else { Vec::new() });
        // A definition by cases has its first values among them.
        let order = steps.into_iter().max().filter(|_| !matches!(right, [only] if cases_of(only).is_some()));
        let is_used = |pattern: &Expr| pattern.free_names().iter().any(|it| has_letter(right, it));
        let (indices, arguments) = patterns.split_at(symbol.indices());
        let is_label = |index: &Expr| {
            !is_used(index) || arguments.contains(index) || matches!(index.name(), Some("x" | "y" | "z"))
        };
        let label = labelled(&symbol, &patterns).filter(|_| indices.iter().all(is_label));
        let is_constant = !variables.is_empty() && !patterns.iter().any(is_used) && !is_restricted;
        let has_letter_label = label.is_some() && indices.iter().any(|it| it.name().is_some());
        let is_index_restricted = is_restricted
            && indices.iter().filter_map(Expr::name).any(|index| condition.iter().any(|it| has_letter(it, index)));
        let bodies: Vec<Vec<Node>> = sides[1..=equalities].iter().take(4).map(|side| side.nodes.to_vec()).collect();
        let clause = |patterns: &[Expr]| {
            let condition = condition.clone()?;
            Some(Clause { patterns: patterns.to_vec(), bodies: bodies.clone(), series: None, condition, order })
        };
        let is_value = is_simple_value(right);
        let is_standard = symbol.arguments > 0 && !standard_meanings(&symbol).is_empty();
        let (own, named) = (clause(&patterns), label.map(|label| (label, clause(arguments))));
        let scope = match () {
            () if chain.stance.centres => self.sentence,
            () if !symbol.is_plain() || is_announced => self.definition_scope(),
            () if self.is_in_statement() && chain.stance.mood != Mood::Asserted => self.lasting_scope(),
            () if is_value && (chain.stance.mentions || chain.stance.mood == Mood::Quantifying) => self.sentence,
            () if chain.stance.mood != Mood::Asserted && !chain.stance.lasts => self.paragraph_scope(),
            () => self.definition_scope(),
        };
        let (place, moment) = (chain.place, chain.moment);
        let definition = |clause: Option<Clause>, symbol: &Symbol| {
            let (clauses, is_value) = (Vec::from_iter(clause), is_value && symbol.is_plain());
            Definition { clauses, place, is_announced, is_value, moment, scope }
        };
        (chain.defines, chain.only_defines) = (Some(symbol.clone()), has_defining_sign || chain.stance.centres);
        chain.is_value =
            is_value && symbol.is_plain() && symbol.is_letter() && right.iter().all(|it| it.letter().is_none());
        if let Some((label, clause)) = named {
            self.define(definition(clause, &label), label);
        }
        if (!is_constant || is_deliberate && variables.iter().all(|it| "xtzn".contains(it)))
            && (!has_letter_label || is_index_restricted)
            && !chain.stance.centres
        {
            chain.only_defines |= self.define(definition(own, &symbol), symbol) && !is_standard;
        }
        Some(())
    }

    /// Takes down the definition of a sequence by its generating function, if that is what a chain is.
    pub(super) fn note_generating_function(&mut self, chain: &Chain) -> Option<()> {
        let (sides, signs) = chain.sides();
        let (view, mut choices) = (self.view(), Choices::default());
        let mut parser = Parser::new(&view, &chain.usage, &mut choices);
        let is_series = |side: &&Side| side.nodes.iter().any(|node| node.is('∑') && !node.lower.is_empty());
        let equal = &sides[..=signs.iter().take_while(|sign| sign.is_one_of("=≔≕")).count()];
        let read: Vec<(&Side, Expr)> =
            equal.iter().filter_map(|side| Some((side, parser.value(side.nodes).ok()?))).collect();
        let has_meaning = |symbol: &Symbol| view.definitions(symbol).next().is_some() || view.is_named(symbol);
        let is_new = |part: &Expr| matches!(&part.op, Op::Symbol(it) if !has_meaning(it));
        let (series, coefficient) = read
            .iter()
            .filter(|it| is_series(&it.0))
            .find_map(|(side, value)| Some((side, coefficient_in(value, &is_new)?.0.clone())))?;
        let (function, _) = read.iter().find(|(_, value)| !value.any(&is_new) && value.size() > 2)?;
        let Op::Symbol(symbol) = coefficient.op else { return None };
        let (bodies, series) = (vec![function.nodes.to_vec()], Some(series.nodes.to_vec()));
        let clause = Clause { patterns: coefficient.operands, bodies, series, condition: Vec::new(), order: None };
        let (place, moment, scope, is_announced) =
            (chain.place, chain.moment, self.definition_scope(), chain.stance.announces);
        self.ledger.definitions.entry(symbol).or_default().push(Definition {
            clauses: vec![clause],
            place,
            is_announced,
            is_value: false,
            moment,
            scope,
        });
        Some(())
    }

    /// Where `:=` has a letter with unusual scripts on its left, that letter cannot be trusted afterwards.
    pub(super) fn note_unread_notation(&mut self, chain: &Chain) {
        let (sides, signs) = chain.sides();
        if let ([head], true) = (sides[0].nodes, signs[0].is_one_of("≔≕"))
            && let Some(letter) = head.letter()
        {
            let property = Property::Tied("a notation of its own".into());
            self.learn(Said { property, letters: vec![letter.into()], at: 0, is_description: false }, self.sentence);
        }
    }

    /// Says whether the new definition was only a further clause of the last one.
    fn define(&mut self, new: Definition, symbol: Symbol) -> bool {
        let (ends, is_plain) = (&self.ledger.ends, symbol.is_plain());
        let all = self.ledger.definitions.entry(symbol).or_default();
        let is_continued = |old: &&mut Definition| {
            let is_in_force = new.moment.tick <= ends[old.scope.0];
            !is_plain && is_in_force && new.clauses.first().is_some_and(|clause| old.takes(clause, new.moment))
        };
        let Some(old) = all.last_mut().filter(is_continued) else {
            all.push(new);
            return false;
        };
        let was_partial = old.is_general() || new.is_general();
        old.place = if new.is_general() && !old.is_general() { new.place } else { old.place };
        old.clauses.extend(new.clauses);
        old.clauses.sort_by_key(|clause| (clause.is_general(), clause.condition.is_empty()));
        (old.moment.sentence, old.is_announced) = (new.moment.sentence, old.is_announced || new.is_announced);
        was_partial
    }
}

impl<'a> View<'a> {
    /// The definitions of a symbol that hold here, the latest first. Words that introduce its letter anew end them.
    pub(crate) fn definitions(self, symbol: &Symbol) -> impl Iterator<Item = &'a Definition> + use<'a> {
        let all = self.ledger.definitions.get(symbol).map_or(&[][..], Vec::as_slice);
        let facts = if all.is_empty() || !symbol.is_letter() { Vec::new() } else { self.facts(&symbol.name) };
        let anew = facts.iter().find(|fact| fact.introduces && fact.letters.len() == 1).map(|fact| fact.moment);
        let (is_plain, now) = (symbol.is_plain(), self.now);
        // These letters are given a new meaning in nearly every section.
        let is_common = symbol.indices() == 0
            && is_among(if is_plain { "x y z t u v w n k m i j a b c" } else { "f g h x y u v" }, &symbol.name);
        let in_force = self.ledger.in_force(all, now.tick, |it| (it.moment, it.scope));
        let current = in_force.take_while(move |it| {
            anew.is_none_or(|anew| anew.tick < it.moment.tick || anew.passage == it.moment.passage)
        });
        current.filter(move |it| {
            let is_close = it.moment.section == now.section || !is_common && (!is_plain || it.is_announced);
            is_close && (!it.is_value || it.is_announced && it.moment.section == now.section || now.is_near(it.moment))
        })
    }

    /// Whether a letter was given a value close by, even if that no longer seems to hold.
    pub(crate) fn was_just_defined(self, letter: &str) -> bool {
        let all = self.ledger.definitions.get(&Symbol::plain(letter)).map_or(&[][..], Vec::as_slice);
        let own = self.chain.map_or(self.now.tick, |chain| chain.moment.tick);
        all[..all.partition_point(|it| it.moment.tick < own)].last().is_some_and(|it| self.now.is_near(it.moment))
    }

    /// Whether the text defines a symbol more than once. Further equations for an announced sequence do not count.
    pub(crate) fn has_rivals(self, symbol: &Symbol, definition: &Definition) -> bool {
        let all = self.ledger.definitions.get(symbol).map_or(&[][..], Vec::as_slice);
        let at = all.partition_point(|it| it.moment.tick < definition.moment.tick);
        let own_tick = self.chain.map(|chain| chain.moment.tick);
        let is_rival = |it: &Definition| {
            it.moment.tick != definition.moment.tick
                && Some(it.moment.tick) != own_tick
                && (it.is_announced || !definition.is_announced || symbol.indices() == 0)
        };
        all[at.saturating_sub(4)..all.len().min(at + 5)].iter().any(is_rival)
    }

    /// A definition that comes just after its use, as after "Here".
    pub(crate) fn next_definition(self, symbol: &Symbol) -> Option<&'a Definition> {
        let is_being_defined =
            self.chain.is_some_and(|chain| chain.defines.as_ref().is_some_and(|it| it.name == symbol.name));
        let all = self.ledger.definitions.get(symbol).filter(|_| !is_being_defined)?;
        let next = all.get(all.partition_point(|it| it.moment.tick <= self.now.tick))?;
        let is_close = next.moment.sentence <= self.now.sentence + 1 && next.moment.passage == self.now.passage;
        (is_close && !next.is_value && (next.is_announced || !symbol.is_plain())).then_some(next)
    }
}
