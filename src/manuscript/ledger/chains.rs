//! A chain of relations, and the equations before it from which it may follow.

use super::build::Builder;
use super::kinds::{Mark, marks_in};
use super::phrases::is_condition;
use super::stance::{Hedge, Mood, Stance};
use super::{Formula, Hint, Ledger, Moment, Scope};
use crate::layout::{Form, Node, Phrase, any_node, letters_in, place_of};
use crate::parse::{Case, Head, Usage, cases_of, is_enumeration};
use crate::problem::Drafted;
use crate::tree::Symbol;
use language::source::Span;
use std::collections::BTreeSet;
use std::sync::OnceLock;

#[derive(Clone, Copy)]
pub(crate) struct Side<'a> {
    pub(crate) nodes: &'a [Node],
    pub(crate) modulus: Option<&'a [Node]>,
}

impl<'a> Side<'a> {
    pub(crate) fn new(nodes: &'a [Node], is_congruence: bool) -> Self {
        match (nodes, nodes.iter().position(|node| node.is_word("mod")).filter(|_| is_congruence)) {
            ([nodes @ .., Node { form: Form::Modulus(modulus), .. }], _) => Self { nodes, modulus: Some(modulus) },
            (_, Some(at)) => Self { nodes: &nodes[..at], modulus: Some(&nodes[at + 1..]) },
            _ => Self { nodes, modulus: None },
        }
    }

    pub(crate) fn cases(&self) -> Option<Vec<Case>> {
        if let [only] = self.nodes { cases_of(only) } else { None }
    }
}

pub(crate) struct Chain {
    pub(crate) nodes: Vec<Node>,
    pub(crate) usage: Usage,
    pub(crate) letters: BTreeSet<String>,
    pub(super) marks: Vec<Mark>,
    pub(crate) stance: Stance,
    pub(crate) moment: Moment,
    pub(crate) place: Span,
    /// The printed number of its formula.
    pub(crate) number: Option<String>,
    pub(crate) hints: Vec<Hint>,
    /// The symbol that its first link may define.
    pub(crate) defines: Option<Symbol>,
    /// Whether its first link can only be a definition, or a part of one.
    pub(crate) only_defines: bool,
    /// Whether it only puts a number or the like for a letter, which makes a special case and no premise.
    pub(super) is_value: bool,
    pub(crate) is_in_statement: bool,
    /// The labels that its sentence refers to.
    cited: Vec<String>,
    /// The scope in which it is supposed, if it is a hypothesis.
    supposed_in: Option<Scope>,
    /// Its place among the ledger's chains, and that of the first chain with which it forms a system.
    pub(crate) index: usize,
    pub(crate) first_fellow: usize,
    pub(super) is_about_arrays: OnceLock<bool>,
    /// Its links, once they have been asked for.
    pub(crate) drafted: OnceLock<Drafted>,
}

/// What stands around a chain.
pub(super) struct Setting<'a> {
    pub(super) stance: Stance,
    /// The phrases that follow it on its line or in its sentence.
    pub(super) after: &'a [Phrase],
    pub(super) cited: &'a [String],
    pub(super) formula: &'a Formula,
}

/// Whether a chain could give a symbol its value.
pub(super) fn may_define(nodes: &[Node]) -> bool {
    let at = nodes.iter().position(Node::is_relation).unwrap_or(0);
    nodes[at].is_one_of("=≔") && !is_enumeration(nodes) && Head::of(&nodes[..at]).is_some() && !is_condition(nodes)
}

/// The sides of a chain, and the signs between them. `=:` is turned round, so that what is defined comes first.
pub(super) fn sides_of(nodes: &[Node]) -> (Vec<Side<'_>>, Vec<&Node>) {
    let is_congruence = nodes.iter().any(|node| node.is_one_of("≡≢"));
    let mut sides: Vec<Side> = nodes.split(Node::is_relation).map(|it| Side::new(it, is_congruence)).collect();
    let mut signs: Vec<&Node> = nodes.iter().filter(|node| node.is_relation()).collect();
    if signs.last().is_some_and(|sign| sign.is('≕')) {
        sides.reverse();
        signs.reverse();
    }
    (sides, signs)
}

impl Chain {
    pub(crate) fn sides(&self) -> (Vec<Side<'_>>, Vec<&Node>) {
        sides_of(&self.nodes)
    }

    pub(crate) fn has_modulus(&self) -> bool {
        let is_congruence = self.nodes.iter().any(|node| node.is_one_of("≡≢"));
        any_node(&self.nodes, &|it| {
            matches!(it.form, Form::Modulus(_)) || is_congruence && it.is_word("mod") || it.is('≡') && !it.is_bare()
        })
    }

    pub(crate) fn is_hypothesis(&self) -> bool {
        self.supposed_in.is_some()
    }

    /// Whether it is asserted, and is more than the value of a letter.
    pub(crate) fn could_claim(&self) -> bool {
        const SHORTEST: usize = 5;
        let is_value = self.defines.is_some() && self.nodes.iter().filter(|node| node.is_relation()).count() == 1;
        let is_long = self.nodes.len() >= SHORTEST || self.nodes.iter().any(|node| !node.children().is_empty());
        self.stance.is_asserted() && !is_value && is_long && self.nodes.iter().any(|node| node.is_one_of("=≈≤<≥>"))
    }

    fn is_equation(&self) -> bool {
        self.nodes.iter().filter(|node| node.is_relation()).all(|sign| sign.is_one_of("=≔≕")) && !self.has_modulus()
    }
}

impl Builder<'_> {
    pub(super) fn chain(&mut self, nodes: &[Node], Setting { stance, after, cited, formula }: Setting) {
        let (usage, mut marks, index) = (Usage::of(nodes), Vec::new(), self.ledger.chains.len());
        marks_in(nodes, &usage, &mut marks);
        let is_lasting = stance.lasts || self.is_in_statement();
        let scope = if is_lasting { self.lasting_scope() } else { self.paragraph_scope() };
        let mut chain = Chain {
            nodes: nodes.to_vec(),
            usage,
            letters: letters_in(nodes).into_iter().map(String::from).collect(),
            marks,
            supposed_in: (stance.mood != Mood::Asserted).then_some(scope),
            stance,
            moment: self.advance(),
            place: place_of(nodes),
            number: formula.number.clone(),
            hints: self.hints.clone(),
            defines: None,
            only_defines: false,
            is_value: false,
            is_in_statement: formula.is_in_statement,
            cited: cited.to_vec(),
            index,
            first_fellow: index,
            is_about_arrays: OnceLock::new(),
            drafted: OnceLock::new(),
        };
        if self.note_definition(&mut chain, after).is_none() {
            self.note_generating_function(&chain);
            self.note_unread_notation(&chain);
        }
        self.ledger.chains.push(chain);
    }
}

/// The equations from which a chain may follow.
#[derive(Default)]
pub(crate) struct Premises<'a> {
    /// Those that its sentence cites or states, and the hypotheses that are in force.
    pub(crate) named: Vec<&'a Chain>,
    /// The last few others, the latest first.
    pub(crate) recent: Vec<&'a Chain>,
}

impl Ledger {
    pub(crate) fn premises(&self, chain: &Chain) -> Premises<'_> {
        const LOOKED_AT: usize = 40;
        const MOST: usize = 4;
        let is_relevant = |other: &&Chain| {
            other.index != chain.index
                && other.is_equation()
                && !other.stance.centres
                && !other.is_value
                && !matches!(other.stance.hedge, Some(Hedge::Withheld(_)))
                && !other.letters.is_disjoint(&chain.letters)
        };
        let cited =
            chain.cited.iter().filter_map(|label| self.labels.get(label)).flat_map(|it| &self.chains[it.clone()]);
        let mut premises = Premises { named: cited.filter(is_relevant).take(MOST).collect(), recent: Vec::new() };
        let later =
            self.chains[chain.index..].iter().take_while(|other| other.moment.sentence == chain.moment.sentence);
        let later = later.take(LOOKED_AT).filter(|other| other.supposed_in.is_some() || other.defines.is_some());
        let earlier = self.chains[..chain.index].iter().rev().take(LOOKED_AT);
        for other in earlier.take_while(|other| other.moment.section == chain.moment.section).chain(later) {
            let is_in_force = other.supposed_in.is_some_and(|scope| chain.moment.tick <= self.ends[scope.0]);
            let is_in_sentence = other.moment.sentence == chain.moment.sentence;
            let is_named =
                (is_in_force || is_in_sentence) && other.defines.is_none() && other.index < chain.first_fellow;
            let list = if is_named { &mut premises.named } else { &mut premises.recent };
            // One theorem does not rest on the formulas of the one before it.
            let is_apart =
                chain.moment.passage != other.moment.passage && chain.is_in_statement && other.is_in_statement;
            let is_in_reach = is_in_force || chain.moment.is_near(other.moment) && !is_apart;
            if is_in_reach && is_relevant(&other) && list.len() < MOST && !list.iter().any(|it| it.index == other.index)
            {
                list.push(other);
            }
        }
        premises.recent.retain(|other| premises.named.iter().all(|named| named.index != other.index));
        premises
    }

    /// Whether a chain cites a premise, or follows it closely enough for "hence" to refer to it.
    pub(crate) fn is_at_hand(&self, premise: &Chain, chain: &Chain) -> bool {
        let is_cited =
            chain.cited.iter().filter_map(|label| self.labels.get(label)).any(|it| it.contains(&premise.index));
        is_cited || premise.moment.sentence + 1 >= chain.moment.sentence
    }

    /// The other chains of a chain's section, the nearest first.
    pub(crate) fn neighbours<'a>(&'a self, chain: &'a Chain) -> impl Iterator<Item = &'a Chain> {
        const REACH: usize = 150;
        let places = (1..=REACH).flat_map(|step| [chain.index.checked_sub(step), Some(chain.index + step)]);
        places.flatten().filter_map(|at| self.chains.get(at)).filter(|it| it.moment.section == chain.moment.section)
    }

    /// Adds hints to the chains of one formula.
    pub(crate) fn add_hints(&mut self, formula: &Formula, hints: &[Hint]) {
        self.chains[formula.chains.clone()].iter_mut().for_each(|chain| chain.hints.extend_from_slice(hints));
    }
}
