//! Takes down a sentence: its conditions, its descriptions and its inline relations, around its displays.

use super::build::Builder;
use super::chains::{Setting, may_define};
use super::descriptions::{Property, Said, is_among, said_in};
use super::phrases::{is_approach, is_condition, phrases_of, relations};
use super::stance::{Hedge, Mood, Stance, Wording};
use super::wording::{DISPLAY, Effect, REFERENCE};
use super::{Formula, Scope};
use crate::document::{Display, Part};
use crate::layout::{Form, Node, Phrase, any_node, latex, letters_in, place_of};
use crate::parse::{Choices, Parser, Usage};
use std::ops::Range;

/// A sentence is read in pieces of this many parts, so that one with no end costs no more than many short ones.
const LONGEST_SENTENCE: usize = 300;

pub(super) struct Sentence<'a> {
    pub(super) wording: Wording<'a>,
    /// The stance with which it begins.
    lead: Stance,
    /// The labels that it refers to.
    pub(super) cited: Vec<String>,
}

impl Sentence<'_> {
    pub(super) fn stance(&self, place: usize) -> Stance {
        self.wording.stance(place, &self.lead)
    }

    /// A formula with no modulus of its own may be a congruence, if the sentence speaks of a modulus.
    pub(super) fn congruence(&self, nodes: &[Node]) -> Option<Hedge> {
        let has_modulus =
            |nodes: &[Node]| any_node(nodes, &|it| matches!(it.form, Form::Modulus(_)) || it.is_word("mod"));
        let is_modular = self.wording.phrases.iter().any(|phrase| match phrase {
            Phrase::Word(word) => word == "modulo" || word == "mod",
            Phrase::Math(other) => has_modulus(other),
        });
        (is_modular && !has_modulus(nodes)).then(|| Hedge::Qualified("it may be a congruence".into()))
    }
}

/// How many of the phrases after a display still speak of it. `is_last` says that no display follows them.
fn afterthought(phrases: &[Phrase], is_last: bool) -> usize {
    let mut words = phrases.iter().map_while(Phrase::word).filter(|word| ![",", "(", ";"].contains(word));
    let opens = "for where if when whenever with provided valid holds in which as since because is and here";
    let is_turn = |(at, phrase): (usize, &Phrase)| {
        let is_before_cue = matches!(phrases.get(at + 1).and_then(Phrase::word), Some("for" | "if" | "when"));
        phrase.word().is_some_and(|word| {
            is_among("then so hence thus therefore we while whereas but", word)
                || !is_last && word == "and" && (at < 2 || is_before_cue)
        })
    };
    match words.next() {
        Some(first) if !is_last && !is_among(opens, first) => 0,
        _ => phrases.iter().enumerate().position(is_turn).unwrap_or(phrases.len()),
    }
}

/// Whether a formula names a ring in which arithmetic has other laws.
fn is_other_ring(nodes: &[Node]) -> bool {
    let is_quotient = nodes.windows(2).any(|pair| pair[0].letter() == Some("bbZ") && pair[1].is('/'));
    is_quotient
        || any_node(nodes, &|node| {
            let is_modulus = node.lower.iter().any(|it| matches!(it.letter(), Some("p" | "n" | "m" | "q")))
                || matches!(&node.lower[..], [Node { form: Form::Digits(size), .. }] if size != "0");
            matches!(node.letter(), Some("bbF" | "bbZ")) && is_modulus || node.is_word("GF") || node.is_word("char")
        })
}

impl Builder<'_> {
    pub(super) fn sentence(&mut self, parts: &[Part]) {
        for parts in parts.chunks(LONGEST_SENTENCE) {
            (self.sentence, self.now.sentence) = (self.open(), self.now.sentence + 1);
            let (mut phrases, mut displays, mut cited) = (Vec::new(), Vec::<(usize, &Display)>::new(), Vec::new());
            let (mut hints, mut is_uncertain) = (Vec::new(), false);
            for part in parts {
                match part {
                    Part::Word(word) => phrases.push(Phrase::Word(word.clone())),
                    Part::Inline(inline) => {
                        self.note_use(&inline.nodes);
                        is_uncertain |= inline.in_undecided_branch;
                        phrases.extend(phrases_of(&inline.nodes));
                    }
                    Part::Display(display) => {
                        self.note_use(&display.nodes);
                        is_uncertain |= display.in_undecided_branch;
                        displays.push((phrases.len(), display));
                        phrases.push(Phrase::Word(DISPLAY.into()));
                    }
                    Part::Reference(label) => {
                        cited.push(label.clone());
                        phrases.push(Phrase::Word(REFERENCE.into()));
                    }
                    Part::Hint(text, place) => hints.push((phrases.len(), text, *place)),
                }
            }
            let wording = Wording::of(&phrases);
            self.note_wording(&wording, &displays);
            let quiz = self.quiz.as_ref().filter(|(passage, _)| *passage == self.now.passage).map(|it| it.1.clone());
            let unprinted = is_uncertain.then(|| Hedge::Withheld("it may not be printed at all".into()));
            let sentence = Sentence { wording, lead: self.innermost().lead.clone().hedged(quiz.or(unprinted)), cited };
            let (first_formula, mut start) = (self.formulas.len(), 0);
            self.last_chains = self.ledger.chains.len();
            for (number, &(at, display)) in displays.iter().enumerate() {
                hints.extract_if(.., |hint| hint.0 <= at).for_each(|(_, text, place)| self.hint(text, place));
                self.prose(&sentence, start..at, self.sentence);
                let next = displays.get(number + 1).map(|next| next.0);
                start = at + 1 + afterthought(&phrases[at + 1..next.unwrap_or(phrases.len())], next.is_none());
                // What follows the last display of a statement's sentence holds for its proof too.
                let is_lasting = self.is_in_statement() && next.is_none();
                let (own, waiting, explained) = (self.open(), std::mem::take(&mut self.hints), self.formulas.len());
                self.prose(&sentence, at + 1..start, if is_lasting { self.lasting_scope() } else { own });
                let explaining = self.formulas.split_off(explained);
                self.hints = waiting;
                if let Some(Phrase::Math(lead)) = phrases[..at].last() {
                    self.last_side = lead.rsplit(Node::is_relation).next().unwrap_or_default().to_vec();
                }
                self.display(display, &sentence, at);
                self.formulas.extend(explaining);
                self.close(own);
            }
            let (before, after): (Vec<_>, Vec<_>) = hints.into_iter().partition(|hint| hint.0 < phrases.len());
            before.into_iter().for_each(|(_, text, place)| self.hint(text, place));
            self.prose(&sentence, start..phrases.len(), self.sentence);
            after.into_iter().for_each(|(_, text, place)| self.hint(text, place));
            if self.formulas.len() == first_formula || !displays.is_empty() {
                let last = sentence.stance(phrases.len());
                let hedge = last.hedge.filter(|hedge| matches!(hedge, Hedge::Withheld(_)));
                let is_posed = last.mood == Mood::Supposed && !last.lasts;
                let mood = if is_posed { Mood::Supposed } else { Mood::Asserted };
                self.last_stance = Stance { mood, hedge, ..Stance::default() };
            }
            self.close(self.sentence);
        }
    }

    /// Takes down what the words say beyond their own sentence.
    fn note_wording(&mut self, wording: &Wording, displays: &[(usize, &Display)]) {
        let formulas = wording.phrases.iter().filter_map(|phrase| match phrase {
            Phrase::Math(nodes) => Some(&nodes[..]),
            Phrase::Word(_) => None,
        });
        let formulas = formulas.chain(displays.iter().map(|(_, display)| &display.nodes[..]));
        self.ledger.names.note_sentence(wording, formulas.clone().flat_map(letters_in), self.now.section);
        let ring = wording.find(Effect::Ring).or(formulas.clone().any(is_other_ring).then(|| "a finite ring".into()));
        if let Some(words) = ring {
            self.ledger.rings.entry(self.now.section).or_insert((self.now.tick, words));
        }
        self.ledger.independence.extend(wording.find(Effect::Independent).map(|_| self.now));
        if let Some(words) = wording.find(Effect::Quiz) {
            self.quiz = Some((self.now.passage, Hedge::Withheld(format!("its passage has {words}"))));
        }
        if let Some(words) = wording.find(Effect::Recant) {
            for chain in &mut self.ledger.chains[self.last_chains..] {
                chain.stance.hedge = Some(Hedge::Withheld(format!("the next sentence has {words}")));
            }
        }
    }

    pub(super) fn said(&self, phrases: &[Phrase]) -> Vec<Said> {
        let nodes: Vec<Node> = relations(phrases).flat_map(|(_, nodes)| nodes.iter().cloned()).collect();
        said_in(phrases, &mut Parser::new(&self.view(), &Usage::of(&nodes), &mut Choices::default()))
    }

    /// Takes down a stretch of a sentence. Its conditions hold in `scope`, unless the words make them last.
    fn prose(&mut self, sentence: &Sentence, range: Range<usize>, scope: Scope) {
        let (own, in_statement) = (&sentence.wording.phrases[range.clone()], self.is_in_statement());
        let is_bound = |nodes: &[Node], stance: &Stance| {
            let is_equation = nodes.iter().any(|node| node.is_one_of("=≔≕≈∼→"));
            is_condition(nodes)
                || is_approach(nodes)
                || stance.mood != Mood::Asserted && !is_equation && !may_define(nodes)
        };
        for said in self.said(own) {
            let (Phrase::Math(nodes), stance) = (&own[said.at], sentence.stance(range.start + said.at)) else {
                continue;
            };
            let is_denied = matches!(stance.hedge, Some(Hedge::Withheld(_)));
            let is_lasting = stance.lasts || in_statement && stance.mood != Mood::Asserted && !is_denied;
            if said.is_description || matches!(said.property, Property::Kind(_)) || is_bound(nodes, &stance) {
                // To speak of "the sequence u" is not to introduce a new one.
                let said = Said { is_description: said.is_description && stance.mood != Mood::Asserted, ..said };
                self.learn(said, if is_lasting { self.lasting_scope() } else { scope });
            }
        }
        // A condition that is all in words may bear on any letter.
        for cue in sentence.wording.cues.iter().filter(|cue| range.contains(&cue.phrases.start)) {
            let clause = sentence.wording.phrases[cue.phrases.end..].iter();
            let clause: Vec<_> = clause.take_while(|it| !matches!(it.word(), Some("," | "." | "then"))).collect();
            let is_in_words = clause.iter().all(|it| it.word().is_some_and(|word| word != DISPLAY));
            if is_in_words && matches!(cue.effect, Effect::If | Effect::Assume | Effect::Suppose) {
                let said =
                    Said { property: Property::Unread, letters: vec![String::new()], at: 0, is_description: false };
                self.learn(
                    said,
                    if in_statement || cue.effect == Effect::Assume { self.lasting_scope() } else { scope },
                );
            }
        }
        for (at, nodes) in relations(own) {
            let stance = sentence.stance(range.start + at);
            let mut formula = Formula { is_inline: true, ..self.formula(place_of(nodes), latex(nodes)) };
            if is_bound(nodes, &stance) {
                formula.no_claim = Some("it is a condition".into());
            } else {
                let stance = stance.hedged(sentence.congruence(nodes)).hedged(super::displays::remark_on(
                    nodes,
                    &own[at + 1..],
                    false,
                ));
                self.chain(nodes, Setting { stance, after: &own[at + 1..], cited: &sentence.cited, formula: &formula });
                formula.chains.end = self.ledger.chains.len();
                // A hint is for the next formula that claims something, and an inline definition does not.
                if !may_define(nodes) && in_statement {
                    self.hints.clear();
                }
            }
            self.formulas.push(formula);
        }
    }
}
