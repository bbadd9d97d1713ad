//! Conditions in the usual English phrases: "for every odd prime $p > 3$", "where $m$ and $n$ are coprime".

use super::{is_condition, phrases_of};
use crate::layout::{Node, Phrase, letters_in};
use crate::parse::Parser;
use crate::tree::{Expr, Op, Read, Relation, call, constant, integer};

/// The domain of a letter that stands for something other than a number.
pub const OPAQUE: &str = "no number";

const FILLERS: &str = "a an the any all every each both two three four five also fixed given arbitrary number numbers \
    constant constants parameter parameters variable variables value values strictly and pairwise relatively index";
const LEADS: &str = "for of if let with when where that to be is are , ( : on over in by consider fix take choose case";
/// After a description, one of these begins a further condition, as in "a prime of the form".
const RESTRICTING: &str = "of in with having whose which that between near close congruent satisfying as summing lying";
/// Before a letter, one of these says that not every value is meant.
const SELECTING: &str = "acute obtuse suitable appropriate certain small large";
const NOT_NUMBERS: &str = "matrix matrices vector vectors set sets subset subsets function functions operator \
    operators group groups graph graphs ring field ideal space random permutation permutations event events map maps \
    polynomial polynomials tree trees word words quaternion quaternions";

/// One condition. `at` is the number of the phrase that it is about.
#[derive(Clone, Debug)]
pub struct Said {
    /// `None` if it is not understood.
    pub proposition: Option<Expr>,
    pub letters: Vec<String>,
    pub at: usize,
    /// Whether it was said in words.
    pub is_description: bool,
}

pub fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// Whether a proposition says what kind of thing a letter is.
pub(super) fn is_kind(proposition: &Expr) -> bool {
    proposition.op == Op::Compare(Relation::In) && matches!(proposition.operands[1].op, Op::Constant(_))
}

fn adjective(word: &str, subject: &Expr) -> Option<Vec<Expr>> {
    let within = |domain| subject.clone().is(Relation::In, constant(domain));
    let sign = |relation| subject.clone().is(relation, integer(0));
    Some(match word.replace('-', "").as_str() {
        "positive" => vec![sign(Relation::Greater)],
        "negative" => vec![sign(Relation::Less)],
        "nonnegative" => vec![sign(Relation::AtLeast)],
        "nonpositive" => vec![sign(Relation::AtMost)],
        "nonzero" => vec![sign(Relation::Unequal)],
        "integer" | "integers" | "whole" => vec![within("Integer")],
        "natural" | "naturals" => vec![within("Integer"), sign(Relation::Greater)],
        "real" | "reals" => vec![within("Real")],
        "complex" => vec![within("Complex")],
        "rational" | "rationals" => vec![within("Rational")],
        "prime" | "primes" => vec![within("Prime")],
        "composite" => {
            let is_large = subject.clone().is(Relation::AtLeast, integer(4));
            vec![within("Integer"), is_large, subject.clone().is(Relation::NotIn, constant("Prime"))]
        }
        "odd" => vec![call("is_odd", [subject.clone()])],
        "even" => vec![call("is_even", [subject.clone()])],
        "squarefree" => vec![call("is_squarefree", [subject.clone()])],
        "halfinteger" => vec![call("is_integer", [subject.clone().minus(Op::Divide.of([integer(1), integer(2)]))])],
        _ if is_among(NOT_NUMBERS, word) => vec![within(OPAQUE)],
        _ => return None,
    })
}

/// The properties that a run of words gives. `None` stands for one that is not understood.
fn properties(words: &[&str], subject: &Expr) -> Vec<Option<Expr>> {
    let known = words.iter().filter(|word| !(**word == "prime" && words.contains(&"relatively")));
    let all: Vec<Expr> = known.filter_map(|word| adjective(word, subject)).flatten().collect();
    let opaque = all.iter().find(|it| it.operands.last().is_some_and(|domain| domain.op == Op::Constant(OPAQUE)));
    match opaque {
        Some(opaque) => vec![Some(opaque.clone())],
        None if words.contains(&"not") && !all.is_empty() => vec![Some(Op::Not.of([Op::And.joining(all)]))],
        None => all.into_iter().map(Some).collect(),
    }
}

fn is_descriptive(word: &str) -> bool {
    is_among(FILLERS, word) || word == "not" || adjective(word, &integer(0)).is_some()
}

fn words_from(phrases: &[Phrase]) -> Vec<&str> {
    phrases.iter().map_while(Phrase::word).collect()
}

/// A comparison in words with what follows them, such as "at least 2" or "divisible by $p$".
fn comparison(subject: &Expr, phrases: &[Phrase], parser: &mut Parser) -> Option<Expr> {
    let words = words_from(phrases);
    let length = words.iter().position(|word| word.parse::<i32>().is_ok() || *word == "zero").unwrap_or(words.len());
    let other = match phrases.get(length)? {
        Phrase::Word(numeral) => integer(numeral.parse().unwrap_or(0)),
        Phrase::Math(nodes) => parser.value(nodes).ok()?,
    };
    let (subject, wording) = (subject.clone(), words[..length].join(" "));
    let wording =
        wording.replace("larger", "greater").replace("smaller", "less").replace(" than", "").replace(" to", "");
    Some(match wording.as_str() {
        "greater" => subject.is(Relation::Greater, other),
        "less" => subject.is(Relation::Less, other),
        "greater or equal" | "at least" => subject.is(Relation::AtLeast, other),
        "less or equal" | "at most" => subject.is(Relation::AtMost, other),
        "other" | "different from" => subject.is(Relation::Unequal, other),
        "divides" | "dividing" | "divisor of" => call("divides", [subject, other]),
        "divisible by" | "multiple of" => call("divides", [other, subject]),
        _ => return None,
    })
}

struct Reading<'a, 'p> {
    phrases: &'a [Phrase],
    parser: &'a mut Parser<'p>,
}

impl Reading<'_, '_> {
    /// What a phrase is about: the members of a list, or the letters at the start or in the middle of a relation.
    fn subjects(&mut self, at: usize) -> Vec<Expr> {
        let Some(Phrase::Math(nodes)) = self.phrases.get(at) else { return Vec::new() };
        let mut sides = nodes.split(Node::is_relation).filter_map(|side| self.parser.subjects(side).ok());
        let is_relation = nodes.iter().any(Node::is_relation);
        sides.find(|side| !is_relation || side.iter().all(|it| it.name().is_some())).unwrap_or_default()
    }

    /// The first and the last phrase of the list "$a$, $b$ and $c$" that a phrase is in.
    fn list_around(&self, at: usize) -> (usize, usize) {
        let is_member =
            |at: usize| matches!(self.phrases.get(at), Some(Phrase::Math(it)) if !it.iter().any(Node::is_relation));
        let is_joint = |at: usize| matches!(self.phrases.get(at).and_then(Phrase::word), Some("and" | ","));
        let step = |from: usize, by: isize| {
            let next = |count: isize| from.checked_add_signed(by * count);
            let joints = (1..3).take_while(|count| next(*count).is_some_and(is_joint)).count() as isize;
            next(joints + 1).filter(|next| joints > 0 && is_member(*next) && is_member(from))
        };
        let end = |by| std::iter::successors(Some(at), |from| step(*from, by)).take(12).last().unwrap_or(at);
        (end(-1), end(1))
    }

    fn before(&self, first: usize, subject: &Expr) -> Vec<Option<Expr>> {
        let earlier: Vec<&str> = self.phrases[..first].iter().rev().map_while(Phrase::word).collect();
        let length = earlier.iter().take_while(|word| is_descriptive(word) && **word != "and").count();
        let mut found = properties(&earlier[..length], subject);
        let is_qualified = earlier.get(length).is_some_and(|word| !is_among(LEADS, word) && *word != "and")
            && earlier[..length].last().is_some_and(|word| !is_among(FILLERS, word));
        let is_selected = earlier.iter().skip(length).take(2).any(|word| is_among(SELECTING, word));
        found.extend((is_qualified || is_selected).then_some(None));
        found
    }

    /// `is_introduced` says that the subject has been described or bounded, so that more of that may follow.
    fn after(&mut self, last: usize, at: usize, subject: &Expr, is_introduced: bool) -> Vec<Option<Expr>> {
        let words = words_from(&self.phrases[last + 1..]);
        let verbs = words.iter().take_while(|word| is_among("be is are being denote denotes", word)).count();
        let mut length = verbs
            + words[verbs..]
                .iter()
                .take_while(|word| is_descriptive(word) || is_among("coprime distinct", word))
                .count();
        // In "$x$ is real and a positive integer $n$ is given", the words after "and" describe the next letter.
        if length == words.len() && last + 1 + length < self.phrases.len() {
            length = words.iter().position(|word| *word == "and").unwrap_or(if verbs == 0 { 0 } else { length });
        }
        let (run, next) = (&words[verbs.min(length)..length], words.get(length).copied());
        let is_aside = verbs == 0 && (run.iter().any(|word| word.ends_with('s')) || run.first() == Some(&"and"));
        if is_aside || matches!(next, Some("part" | "though")) {
            return Vec::new();
        }
        let mut found = properties(run, subject);
        let mutual = run.iter().find(|word| is_among("coprime relatively distinct", word));
        let has_object = mutual.is_some() && next == Some("to");
        let others: Vec<Expr> = match has_object {
            true => self.subjects(last + 2 + length),
            false => {
                (at..=last).flat_map(|at| self.subjects(at)).skip_while(|other| other != subject).skip(1).collect()
            }
        };
        found.extend(others.into_iter().filter(|_| mutual.is_some()).map(|other| match mutual {
            Some(&"distinct") => Some(subject.clone().is(Relation::Unequal, other)),
            _ => Some(call("gcd", [subject.clone(), other]).is(Relation::Equal, integer(1))),
        }));
        match comparison(subject, &self.phrases[last + 1 + length..], self.parser) {
            Some(compared) if run.last() == Some(&"not") => found.push(Some(Op::Not.of([compared]))),
            Some(compared) => found.push(Some(compared)),
            // A verb with nothing after it leads to a display, as in "the number of trees of degree $r$ is".
            None if verbs > 0 && found.is_empty() && mutual.is_none() && last + 1 + verbs < self.phrases.len() => {
                let noun = words[length..].iter().take(3).find(|word| is_among(NOT_NUMBERS, word));
                found.push(noun.map(|_| subject.clone().is(Relation::In, constant(OPAQUE))));
            }
            None if is_introduced || !found.is_empty() => {
                // A formula after "with" is read as a condition of its own.
                let leads_to_formula =
                    matches!(words[length..], ["with" | "satisfying"]) && last + length + 2 < self.phrases.len();
                found.extend(
                    (next.is_some_and(|word| is_among(RESTRICTING, word)) && !leads_to_formula).then_some(None),
                );
            }
            None => {}
        }
        found
    }
}

/// Every relation among the phrases, and every description of a letter.
pub fn said_in(phrases: &[Phrase], parser: &mut Parser) -> Vec<Said> {
    let (mut reading, mut said) = (Reading { phrases, parser }, Vec::<Said>::new());
    for (at, phrase) in phrases.iter().enumerate() {
        let Phrase::Math(nodes) = phrase else { continue };
        let about = |proposition: Option<Expr>, is_description| {
            let letters = proposition.as_ref().map_or_else(|| letters_in(nodes), Expr::free_names);
            Said { letters: letters.into_iter().map(String::from).collect(), proposition, at, is_description }
        };
        if nodes.iter().any(Node::is_relation) {
            let is_alternative =
                at >= 2 && phrases[at - 1].word() == Some("or") && said.last().is_some_and(|it| it.at == at - 2);
            match reading.parser.chain_of_conditions(nodes) {
                Ok(all) if is_alternative => {
                    let earlier =
                        said.extract_if(.., |it| it.at == at - 2).map(|it| it.proposition).collect::<Option<Vec<_>>>();
                    said.push(about(
                        earlier.map(|earlier| Op::Or.of([Op::And.joining(earlier), Op::And.joining(all)])),
                        false,
                    ));
                }
                Ok(all) => said.extend(all.into_iter().map(|proposition| about(Some(proposition), false))),
                Err(_) => said.push(about(None, false)),
            }
        }
        let list = reading.list_around(at);
        for subject in reading.subjects(at).iter().filter(|subject| !subject.free_names().is_empty()) {
            let before = if subject.name().is_some() { reading.before(list.0, subject) } else { Vec::new() };
            let after = reading.after(list.1, at, subject, !before.is_empty() || is_condition(nodes));
            let is_telling = |it: &Option<Expr>| {
                subject.name().is_some() || it.as_ref().is_some_and(|it| !it.any(&|it| it.op == Op::Constant(OPAQUE)))
            };
            said.extend(before.into_iter().chain(after).filter(is_telling).map(|proposition| about(proposition, true)));
        }
    }
    said
}

/// The conditions of a case or of a sum, every part of which must be understood.
pub fn propositions_in(nodes: &[Node], parser: &mut Parser) -> Read<Vec<Expr>> {
    let phrases = phrases_of(nodes);
    let said = said_in(&phrases, parser);
    let is_known = |word: &str| is_descriptive(word) || is_among("if for when or is are , ( ) with where", word);
    let is_read = |(at, phrase): (usize, &Phrase)| match phrase {
        Phrase::Word(word) => is_known(word) || said.iter().any(|it| it.is_description && it.at < at),
        Phrase::Math(_) => said.iter().any(|it| it.at + 3 >= at),
    };
    let is_whole = !said.is_empty() && phrases.iter().enumerate().all(is_read);
    let propositions = said.iter().map(|it| it.proposition.clone()).collect::<Option<Vec<_>>>();
    propositions.filter(|_| is_whole).ok_or_else(|| "a condition is not understood".into())
}
