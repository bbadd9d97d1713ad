//! Takes down a display: each group of its rows is a formula, with chains of relations and conditions on them.

use super::build::Builder;
use super::chains::{Setting, may_define};
use super::descriptions::{Property, is_among};
use super::phrases::{is_approach, is_condition, phrases_of, relations};
use super::sentences::Sentence;
use super::stance::{Hedge, Mood, Stance, Wording};
use super::{Formula, Scope, rows};
use crate::document::Display;
use crate::layout::{Form, Node, Phrase, any_node, latex, place_of};
use crate::parse::is_enumeration;

/// The places of those phrases of a line that are conditions.
fn conditions_in(wording: &Wording) -> Vec<usize> {
    let phrases = wording.phrases;
    let has_claim = relations(phrases).any(|(_, nodes)| !is_condition(nodes));
    let first = relations(phrases).next().map(|(at, _)| at);
    let is_one = |(at, nodes): &(usize, &[Node])| {
        let is_cued = wording.stance(*at, &Stance::default()).mood != Mood::Asserted && Some(*at) != first;
        let is_number =
            nodes.len() <= 4 && nodes[0].is_bare() && nodes.last().is_some_and(|it| matches!(it.form, Form::Digits(_)));
        let is_light = nodes.len() <= 7 && nodes.iter().all(|it| it.children().is_empty())
            || nodes.iter().any(|it| it.is_one_of("∈∉"))
            || is_enumeration(nodes);
        match is_condition(nodes) || is_approach(nodes) {
            true => has_claim || Some(*at) != first || is_light,
            false => is_cued && (!may_define(nodes) || is_number),
        }
    };
    relations(phrases).filter(is_one).map(|(at, _)| at).collect()
}

/// Why the words after a chain may change its sense. In a display, even a unit or a word for an operation may.
pub(super) fn remark_on(chain: &[Node], after: &[Phrase], is_displayed: bool) -> Option<Hedge> {
    let mut words = after.iter().map_while(Phrase::word).filter(|word| *word != "(");
    let next = words.next()?;
    let ends_in_numeral = chain.last().is_some_and(|last| last.is_bare() && matches!(last.form, Form::Digits(_)));
    let is_ring = next == "in" && words.next().is_none_or(|word| word == "base");
    let changes_it = is_among("plus minus times over mod modulo", next)
        || is_ring
        || is_displayed && is_among("at on", next)
        || ends_in_numeral && is_among("hundred thousand million billion trillion percent per degrees dozen", next);
    changes_it.then(|| Hedge::Qualified(format!("it is followed by “{next}”")))
}

impl Builder<'_> {
    /// `at` is the place of the display among the phrases of its sentence.
    pub(super) fn display(&mut self, display: &Display, sentence: &Sentence, at: usize) {
        display.hints.iter().for_each(|(text, place)| self.hint(text, *place));
        let groups = rows::groups(&display.nodes);
        let lines: Vec<Vec<Phrase>> = groups.iter().map(|group| self.continued(group)).collect();
        let lines: Vec<Wording> = lines.iter().map(|phrases| Wording::of(phrases)).collect();
        let stance = sentence.stance(at).hedged(sentence.congruence(&display.nodes));
        let (first_chain, mut rows) = (self.ledger.chains.len(), &display.rows[..]);
        for (number, (group, line)) in groups.iter().zip(&lines).enumerate() {
            let place = if groups.len() == 1 { display.place } else { place_of(group) };
            // The rows and the groups are in one order, so the rows that are behind need not be looked at again.
            rows = &rows[rows.iter().position(|row| row.place.overlaps(place)).unwrap_or(0)..];
            let own = || rows.iter().take_while(|row| display.rows.len() == 1 || row.place.overlaps(place));
            let row = own().find(|row| row.label.is_some()).or(own().filter(|row| row.number.is_some()).last());
            let (label, number_printed) = row.map(|row| (row.label.clone(), row.number.clone())).unwrap_or_default();
            let mut formula = Formula { label, number: number_printed, ..self.formula(place, latex(group)) };
            let scope = self.open();
            // Conditions at the end of the last row are often meant for all the rows.
            if let Some(last) = lines.last().filter(|_| number + 1 < lines.len() && conditions_in(line).is_empty()) {
                self.learn_conditions(last, scope);
            }
            self.learn_conditions(line, scope);
            self.line(line, &stance, &sentence.cited, first_chain, &mut formula);
            self.close(scope);
            if stance.mood != Mood::Asserted || formula.chains.is_empty() && self.is_in_statement() {
                let scope = if stance.lasts || self.is_in_statement() { self.lasting_scope() } else { self.sentence };
                let is_bound = |at: usize| matches!(&line.phrases[at], Phrase::Math(nodes) if !is_equation(nodes));
                self.said(line.phrases).into_iter().filter(|it| is_bound(it.at)).for_each(|it| self.learn(it, scope));
            }
            for label in own().filter_map(|row| row.label.clone()) {
                self.ledger.labels.entry(label).or_insert(formula.chains.clone()).end = formula.chains.end;
            }
            self.formulas.push(formula);
        }
        self.hints.clear();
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

    fn learn_conditions(&mut self, line: &Wording, scope: Scope) {
        let conditions = conditions_in(line);
        for said in self.said(line.phrases) {
            if said.is_description && said.property != Property::Mentioned || conditions.contains(&said.at) {
                self.learn(said, scope);
            }
        }
    }

    /// Takes down the chains of one group of rows. `first_chain` is the first of its display.
    fn line(&mut self, line: &Wording, stance: &Stance, cited: &[String], first_chain: usize, formula: &mut Formula) {
        let (phrases, conditions) = (line.phrases, conditions_in(line));
        let mut chains: Vec<(usize, &[Node])> = relations(phrases).filter(|(at, _)| !conditions.contains(at)).collect();
        if chains.is_empty() {
            let unread = phrases.iter().find_map(|phrase| match phrase {
                Phrase::Math(nodes) => {
                    nodes.iter().find_map(|it| if let Form::Unread(why) = &it.form { Some(why.clone()) } else { None })
                }
                Phrase::Word(_) => None,
            });
            let usual = if conditions.is_empty() { "it states no relation" } else { "it is a condition" };
            formula.no_claim = Some(unread.unwrap_or(usual.into()));
        }
        // A formula that explains a symbol of the one before it is needed first.
        let explains = |&(at, nodes): &(usize, &[Node])| {
            let is_used = |(earlier, other): (usize, &[Node])| {
                earlier < at && any_node(&other[1..], &|node| node.letter().is_some() && node.form == nodes[0].form)
            };
            may_define(nodes) && relations(phrases).any(is_used)
        };
        chains.sort_by_key(|chain| !explains(chain));
        let is_operand =
            |at: usize| matches!(phrases.get(at), Some(Phrase::Math(it)) if !it.iter().any(Node::is_relation));
        for (at, nodes) in chains {
            let has = |range: std::ops::Range<usize>, words| {
                phrases[range].iter().filter_map(Phrase::word).any(|word| is_among(words, word))
            };
            let mut own = line.stance(at, &Stance { mood: Mood::Asserted, ..stance.clone() });
            // Rows of a system are not said to follow from one another, unless a sign or a word stands between them.
            let follows_row = has(0..at, "⇒ ⇔ so hence thus therefore");
            (own.concludes, own.announces) = (own.concludes || follows_row, own.announces || explains(&(at, nodes)));
            let is_premise = !follows_row && has(at..phrases.len(), "⇒ ⇔");
            own.mood = if stance.mood == Mood::Supposed && !(follows_row && at <= 1) || is_premise {
                Mood::Supposed
            } else {
                Mood::Asserted
            };
            let hedge = match () {
                () if is_operand(at + 1) || at > 0 && is_operand(at - 1) => Some("a part of it stands apart"),
                () if has(0..phrases.len(), "or") => Some("it is one of several alternatives"),
                () if has(at..phrases.len(), "some exists constant") => Some("it holds for some values only"),
                () => None,
            };
            let own = own.hedged(hedge.map(|why| Hedge::Withheld(why.into())));
            let stance = own.hedged(remark_on(nodes, &phrases[at + 1..], true));
            self.chain(nodes, Setting { stance, after: &phrases[at + 1..], cited, formula });
            if let Some(chain) = self.ledger.chains.last_mut().filter(|_| !follows_row) {
                chain.first_fellow = first_chain;
            }
        }
        formula.chains.end = self.ledger.chains.len();
    }
}

fn is_equation(nodes: &[Node]) -> bool {
    nodes.iter().any(|node| node.is_one_of("=≔≕≈∼")) && !is_condition(nodes)
}
