//! Reads a sentence: first its conditions and definitions, and then the formulas that they bear on.

use super::chains::Setting;
use super::cues::{Mood, announces, mood, reach, remark_on, stance};
use super::{Drafter, Formula, Stance, rows};
use crate::context::{HintKind, Reach, Said, is_among, is_condition, phrases_of, said_in};
use crate::document::{Display, Part};
use crate::layout::{Form, Node, Phrase, any_node, place_of};
use crate::parse::{Choices, Head, Parser, Usage, is_enumeration};
use language::source::Span;

/// A sentence is read in pieces of this many parts, so that one with no end costs no more than many short ones.
const LONGEST_SENTENCE: usize = 300;

fn phrases_in(parts: &[Part]) -> Vec<Phrase> {
    let phrases = parts.iter().flat_map(|part| match part {
        Part::Word(word) => vec![Phrase::Word(word.clone())],
        Part::Inline(inline) => phrases_of(&inline.nodes),
        Part::Display(_) | Part::Reference(_) | Part::Hint(..) => Vec::new(),
    });
    phrases.collect()
}

fn relations(phrases: &[Phrase]) -> impl Iterator<Item = (usize, &[Node])> {
    phrases.iter().enumerate().filter_map(|(at, phrase)| match phrase {
        Phrase::Math(nodes) if nodes.iter().any(Node::is_relation) => Some((at, &nodes[..])),
        _ => None,
    })
}

/// Whether it could give a symbol its value.
fn may_define(nodes: &[Node]) -> bool {
    let at = nodes.iter().position(Node::is_relation).unwrap_or(0);
    nodes[at].is_one_of("=≔") && !is_enumeration(nodes) && Head::of(&nodes[..at]).is_some() && !is_condition(nodes)
}

/// How many of the phrases after a display still speak of it.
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

impl Drafter<'_> {
    pub(super) fn sentence(&mut self, parts: &[Part]) {
        for parts in parts.chunks(LONGEST_SENTENCE) {
            let (words, mut before, mut taken) = (phrases_in(parts), Vec::new(), 0);
            self.context.note_caveats(&words);
            let stretches: Vec<&[Part]> = parts.split_inclusive(|part| matches!(part, Part::Display(_))).collect();
            for (number, stretch) in stretches.iter().enumerate() {
                for part in *stretch {
                    match part {
                        Part::Hint(text, place) => self.hint(text, *place),
                        Part::Inline(inline) => self.context.note_applied(Usage::of(&inline.nodes).applied),
                        _ => {}
                    }
                }
                let start = before.len() + taken;
                before.extend(phrases_in(stretch));
                self.prose(&before, start..before.len(), &words);
                let Some(Part::Display(display)) = stretch.last() else { continue };
                let next = stretches.get(number + 1).copied().unwrap_or_default();
                let after = phrases_in(next);
                taken = afterthought(&after, !matches!(next.last(), Some(Part::Display(_))));
                let carried = self.context.facts.clone();
                self.prose(&after[..taken], 0..taken, &words);
                let supposed = self.display(display, &before, &words);
                // What follows the last display of a statement's sentence holds for its proof too.
                if !self.context.is_in_statement() || matches!(next.last(), Some(Part::Display(_))) {
                    self.context.facts = carried;
                }
                self.context.facts.iter_mut().for_each(|fact| fact.is_spent = true);
                self.context.learn(supposed);
            }
        }
    }

    fn said(&self, phrases: &[Phrase]) -> Vec<Said> {
        let nodes: Vec<Node> = relations(phrases).flat_map(|(_, nodes)| nodes.iter().cloned()).collect();
        said_in(phrases, &mut Parser::new(&self.context, &Usage::of(&nodes), &mut Choices::default()))
    }

    fn formula(&self, place: Span) -> Formula {
        let heading = self.headings.last().cloned().unwrap_or_default();
        Formula {
            place,
            heading,
            is_in_statement: self.context.is_in_statement(),
            is_in_definition: self.context.is_in_definition(),
            ..Formula::default()
        }
    }

    /// Takes in the conditions and definitions in a range of phrases, and checks its claims if this is a statement.
    fn prose(&mut self, phrases: &[Phrase], range: std::ops::Range<usize>, sentence: &[Phrase]) {
        let in_statement = self.context.is_in_statement();
        let is_premise = |at: usize, nodes: &[Node]| {
            !may_define(nodes) && (mood(&phrases[..at]) != Mood::Asserting || is_condition(nodes))
        };
        let own = &phrases[range.clone()];
        let facts = self.said(own).into_iter().filter_map(|said| {
            let at = range.start + said.at;
            let Phrase::Math(nodes) = &phrases[at] else { return None };
            let is_lasting = in_statement && mood(&phrases[..at]) != Mood::Asserting;
            let reach = if is_lasting { Reach::Scope } else { reach(&phrases[..at]) };
            (said.is_description || is_premise(at, nodes) && !nodes.iter().any(|it| it.is('→')))
                .then_some((said, reach))
        });
        self.context.learn(facts.collect::<Vec<_>>());
        for (at, nodes) in relations(own).map(|(at, nodes)| (range.start + at, nodes)) {
            let before = &phrases[..at];
            if !is_premise(at, nodes) {
                let is_checked = in_statement && mood(before) == Mood::Asserting;
                if !is_checked && !may_define(nodes) {
                    let said = self.said(&phrases[at..=at]);
                    said.iter().flat_map(|it| &it.proposition).for_each(|it| self.context.note_premise(it));
                }
                let setting = Setting {
                    stance: &stance(before, sentence),
                    is_announced: announces(before),
                    conditions: &[],
                    is_checked,
                };
                let mut formula = Formula { is_inline: true, ..self.formula(place_of(nodes)) };
                self.chain(nodes, setting, &mut formula);
                if !formula.links.is_empty() {
                    self.finish(formula);
                    self.context.hints.truncate(self.lasting_hints);
                }
            }
        }
    }

    fn finish(&mut self, mut formula: Formula) {
        if self.context.hints.iter().any(|hint| hint.kind == HintKind::Skip) {
            (formula.links, formula.defines, formula.unread) =
                (Vec::new(), Vec::new(), vec!["a hint says to skip it".into()]);
        }
        self.formulas.push(formula);
    }

    /// Gives the conditions that the display lays down for what follows.
    fn display(&mut self, display: &Display, before: &[Phrase], sentence: &[Phrase]) -> Vec<(Said, Reach)> {
        self.context.note_applied(Usage::of(&display.nodes).applied);
        display.hints.iter().for_each(|(text, place)| self.hint(text, *place));
        let groups = rows::groups(&display.nodes);
        let lines: Vec<Vec<Phrase>> = groups.iter().map(|group| self.continued(group)).collect();
        let is_modular = sentence.iter().any(|word| matches!(word.word(), Some("modulo" | "mod")));
        let has_modulus = any_node(&display.nodes, &|it| matches!(it.form, Form::Modulus(_)) || it.is_word("mod"));
        let stance = match stance(before, sentence) {
            Stance::Asserted if is_modular && !has_modulus => Stance::Hedged("it may be meant as a congruence".into()),
            stance => stance,
        };
        let mut supposed = Vec::new();
        for (at, (group, phrases)) in groups.iter().zip(&lines).enumerate() {
            let place = if groups.len() == 1 { display.place } else { place_of(group) };
            let rows = || display.rows.iter().filter(|row| display.rows.len() == 1 || row.place.overlaps(place));
            let row = rows().find(|row| row.label.is_some()).or(rows().rfind(|row| row.number.is_some()));
            let (label, number) = row.map(|row| (row.label.clone(), row.number.clone())).unwrap_or_default();
            let mut formula = Formula { label, number, ..self.formula(place) };
            let outer = self.context.facts.clone();
            // Conditions at the end of the last row are often meant for all the rows.
            if let Some(last) = lines.last().filter(|_| at + 1 < lines.len() && premises(phrases).is_empty()) {
                self.learn_premises(last, false);
            }
            self.learn_premises(phrases, true);
            self.context.note_caveats(phrases);
            self.line(
                phrases,
                Setting { stance: &stance, is_announced: announces(before), conditions: &[], is_checked: true },
                &mut formula,
            );
            self.context.facts = outer;
            if formula.defines.is_empty()
                && (stance == Stance::Posed || formula.links.is_empty())
                && mood(before) != Mood::Asserting
            {
                supposed.extend(self.said(phrases).into_iter().map(|said| (said, reach(before))));
            }
            self.finish(formula);
        }
        self.context.hints.truncate(self.lasting_hints);
        supposed
    }

    /// The phrases of a group of rows, with the side that it lacks if it goes on from the display before.
    fn continued(&mut self, group: &[Node]) -> Vec<Phrase> {
        let earlier = std::mem::take(&mut self.last_side);
        let is_open = earlier.last().is_some_and(Node::is_relation);
        let goes_on = !earlier.is_empty() && is_open != group.first().is_some_and(Node::is_relation);
        let mut phrases = phrases_of(&[if goes_on { &earlier } else { &[][..] }, group].concat());
        if let Some((at, nodes)) = relations(&phrases).filter(|(_, nodes)| !is_condition(nodes)).last() {
            let start = nodes[..nodes.len() - 1].iter().rposition(Node::is_relation).map_or(0, |at| at + 1);
            self.last_side = nodes[start..].to_vec();
            if let Phrase::Math(nodes) = &mut phrases[at] {
                nodes.pop_if(|last| last.is_relation());
            }
        }
        if let [Phrase::Math(nodes)] = &phrases[..]
            && self.last_side.is_empty()
        {
            self.last_side.clone_from(nodes);
        }
        phrases
    }

    fn learn_premises(&mut self, phrases: &[Phrase], is_stated: bool) {
        let (premises, known) = (premises(phrases), self.context.facts.len());
        let is_arrow = |at: usize| matches!(&phrases[at], Phrase::Math(nodes) if nodes.iter().any(|it| it.is('→')));
        let facts = self
            .said(phrases)
            .into_iter()
            .filter(|it| it.is_description || premises.contains(&it.at) && !is_arrow(it.at));
        self.context.learn(facts.map(|said| (said, Reach::Sentence)).collect::<Vec<_>>());
        self.context.facts.iter_mut().skip(known).for_each(|fact| fact.is_stated &= is_stated);
    }

    /// Drafts the chains of one group of rows.
    fn line(&mut self, phrases: &[Phrase], setting: Setting, formula: &mut Formula) {
        let premises = premises(phrases);
        let mut chains: Vec<(usize, &[Node])> = relations(phrases).filter(|(at, _)| !premises.contains(at)).collect();
        let has = |word| phrases.iter().skip(1).any(|phrase| phrase.word() == Some(word));
        if chains.is_empty() || has("⇔") {
            let unread = phrases.iter().find_map(|phrase| match phrase {
                Phrase::Math(nodes) => {
                    nodes.iter().find_map(|it| if let Form::Unread(why) = &it.form { Some(why.clone()) } else { None })
                }
                Phrase::Word(_) => None,
            });
            let usual = if has("⇔") {
                "it is an equivalence"
            } else if premises.is_empty() {
                "it states no relation"
            } else {
                "it is a condition"
            };
            return formula.unread.push(unread.unwrap_or(usual.into()));
        }
        let conditions: Vec<Node> = conditions_in(phrases, &premises, chains.len());
        // What follows "where" is needed first.
        chains.sort_by_key(|(at, nodes)| !(may_define(nodes) && mood(&phrases[..*at]) == Mood::Quantifying));
        for (at, nodes) in chains {
            // Words in the middle of a formula may stand for a part of it.
            let is_cut = matches!(phrases.get(at + 1), Some(Phrase::Math(next)) if !next.iter().any(Node::is_relation))
                || at > 0 && matches!(&phrases[at - 1], Phrase::Math(before) if !before.iter().any(Node::is_relation));
            let is_remarked = phrases[at + 1..]
                .iter()
                .filter_map(Phrase::word)
                .any(|word| is_among("some exists or constant in mod modulo base", word));
            let stance = match () {
                () if is_cut => Stance::Supposed("a part of it stands apart from the rest".into()),
                () if has("⇒") || has("or") || is_remarked => {
                    Stance::Supposed("it holds under a premise that is not read".into())
                }
                () if *setting.stance == Stance::Asserted
                    && let Some(remark) = remark_on(nodes, &phrases[at + 1..]) =>
                {
                    Stance::Hedged(remark)
                }
                () => setting.stance.clone(),
            };
            let is_announced = setting.is_announced || announces(&phrases[..at]);
            self.chain(nodes, Setting { stance: &stance, is_announced, conditions: &conditions, ..setting }, formula);
        }
    }
}

/// The numbers of those phrases of a display that are conditions.
fn premises(phrases: &[Phrase]) -> Vec<usize> {
    let has_claim = relations(phrases).any(|(_, nodes)| !is_condition(nodes));
    let first = relations(phrases).next().map(|(at, _)| at);
    let is_premise = |(at, nodes): &(usize, &[Node])| {
        let is_cued = mood(&phrases[..*at]) != Mood::Asserting && Some(*at) != first;
        let is_number =
            nodes.len() <= 4 && nodes[0].is_bare() && nodes.last().is_some_and(|it| matches!(it.form, Form::Digits(_)));
        let is_light = nodes.len() <= 7 && nodes.iter().all(|it| it.children().is_empty())
            || nodes.iter().any(|it| it.is_one_of("∈∉"))
            || is_enumeration(nodes);
        match is_condition(nodes) || nodes.iter().any(|node| node.is('→')) {
            true => has_claim || Some(*at) != first || is_light,
            false => is_cued && (!may_define(nodes) || is_number),
        }
    };
    relations(phrases).filter(is_premise).map(|(at, _)| at).collect()
}

/// The conditions of a line that has one chain, for the case that it is a rule of a definition.
fn conditions_in(phrases: &[Phrase], premises: &[usize], chains: usize) -> Vec<Node> {
    let chain = relations(phrases).find(|(at, _)| !premises.contains(at)).filter(|_| chains == 1);
    let Some((at, nodes)) = chain else { return Vec::new() };
    let rest = phrases[at + 1..].iter().filter(|phrase| phrase.word() != Some(",")).flat_map(|phrase| match phrase {
        Phrase::Math(math) => [vec![Node::new(Form::Gap, place_of(nodes))], math.clone()].concat(),
        Phrase::Word(word) if is_among("odd even", word) => {
            vec![Node::new(Form::Text(vec![phrase.clone()]), place_of(nodes))]
        }
        Phrase::Word(_) => Vec::new(),
    });
    rest.collect()
}
