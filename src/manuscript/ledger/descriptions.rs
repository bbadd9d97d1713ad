//! Conditions in the usual English phrases: "for every odd prime $p > 3$", "where $m$ and $n$ are coprime".

use super::Kind;
use super::adjectives::{FILLERS, TIED, declared_kind, is_descriptive, kind_in, properties};
use super::phrases::{is_approach, is_condition, phrases_of};
use crate::layout::{Node, Phrase, letters_in};
use crate::parse::{Parser, is_enumeration};
use crate::tree::{Expr, Op, Read, Relation, call, integer};

const LEADS: &str = "for of if let with when where that to be is are , ( : on over in by consider fix take choose case";
/// After a description, one of these begins a further condition, as in "a prime of the form".
const RESTRICTING: &str = "of in with having whose which that between near close congruent satisfying as summing lying";
/// Before a letter, one of these says that not every value is meant.
const SELECTING: &str = "acute obtuse suitable appropriate certain small large";
#[derive(Clone, Debug, PartialEq)]
pub enum Property {
    Condition(Expr),
    Kind(Kind),
    /// The letter is not free, as these words show.
    Tied(String),
    /// The letter tends to this value.
    Tends(Expr),
    /// A condition or a description that was not understood.
    Unread,
    /// The prose speaks of the letter, in words that were not taken in.
    Mentioned,
}

/// One thing that is said. `at` is the number of the phrase that it is about.
#[derive(Clone, Debug)]
pub struct Said {
    pub property: Property,
    pub letters: Vec<String>,
    pub at: usize,
    /// Whether it was said in words.
    pub is_description: bool,
}

impl Said {
    fn into_condition(self) -> Option<Expr> {
        if let Property::Condition(condition) = self.property { Some(condition) } else { None }
    }
}

pub fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|known| known == word)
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

struct Describer<'a, 'p> {
    phrases: &'a [Phrase],
    parser: &'a mut Parser<'p>,
}

impl Describer<'_, '_> {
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

    /// The kind that a size such as "$m \times n$" and the words after it give.
    fn sized_matrix(&mut self, at: usize) -> Option<Property> {
        let Phrase::Math(nodes) = self.phrases.get(at)? else { return None };
        let words: Vec<&str> = words_from(&self.phrases[at + 1..]).into_iter().take(4).collect();
        let (Kind::Matrix { domain, .. }, [rows, sign, columns]) = (kind_in(&words)?, &nodes[..]) else { return None };
        let size = [rows, columns].map(|count| self.parser.value(std::slice::from_ref(count)).ok());
        let size = size[0].clone().zip(size[1].clone()).map(<[Expr; 2]>::from);
        sign.is('×').then_some(Property::Kind(Kind::Matrix { size, domain }))
    }

    fn before(&mut self, first: usize, subject: &Expr) -> Vec<Property> {
        let earlier: Vec<&str> = self.phrases[..first].iter().rev().map_while(Phrase::word).collect();
        let length = earlier.iter().take_while(|word| is_descriptive(word) && **word != "and").count();
        let sized =
            first.checked_sub(length + 1).filter(|_| length == earlier.len()).and_then(|at| self.sized_matrix(at));
        let mut found = sized.map_or_else(|| properties(&earlier[..length], subject), |matrix| vec![matrix]);
        let is_qualified = earlier.get(length).is_some_and(|word| !is_among(LEADS, word) && *word != "and")
            && earlier[..length].last().is_some_and(|word| !is_among(FILLERS, word));
        let is_selected = earlier.iter().skip(length).take(2).any(|word| is_among(SELECTING, word));
        found.extend((is_qualified || is_selected).then_some(Property::Unread));
        found.extend(
            earlier.first().filter(|word| is_among(TIED, word)).map(|noun| Property::Tied(format!("“{noun}”"))),
        );
        found
    }

    /// That `subject` is a root of the polynomial in the phrase `at`, and differs from the later members of its list.
    fn roots(&mut self, subject: &Expr, list: std::ops::RangeInclusive<usize>, at: usize) -> Option<Vec<Expr>> {
        let Phrase::Math(nodes) = self.phrases.get(at)? else { return None };
        let sides: Vec<Expr> =
            nodes.split(|node| node.is('=')).map(|side| self.parser.value(side).ok()).collect::<Option<_>>()?;
        let polynomial = sides
            .iter()
            .cloned()
            .reduce(Expr::minus)
            .filter(|it| sides.len() <= 2 && !it.any(&|part| matches!(part.op, Op::Symbol(_))))?;
        let variable = ["X", "x", "z", "t", "T", "λ"].into_iter().find(|it| polynomial.mentions(it))?;
        let others = list.flat_map(|at| self.subjects(at)).skip_while(|other| other != subject).skip(1);
        let is_root = polynomial.substituted(variable, subject).is(Relation::Equal, integer(0));
        Some(std::iter::once(is_root).chain(others.map(|other| subject.clone().is(Relation::Unequal, other))).collect())
    }

    /// `is_introduced` says that the subject has been described or bounded, so that more of that may follow.
    fn after(&mut self, last: usize, at: usize, subject: &Expr, is_introduced: bool) -> Vec<Property> {
        let words = words_from(&self.phrases[last + 1..]);
        if let Some(matrix) = self
            .sized_matrix(last + 1 + words.len())
            .filter(|_| matches!(words[..], ["be" | "is" | "are", ..]) && words.len() <= 4)
        {
            return vec![matrix];
        }
        if let ["be" | "is" | "are" | "denote", .., "root" | "roots" | "zeros", "of"] = words[..]
            && let Some(conditions) = self.roots(subject, at..=last, last + 1 + words.len())
        {
            return conditions.into_iter().map(Property::Condition).collect();
        }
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
            Some(&"distinct") => Property::Condition(subject.clone().is(Relation::Unequal, other)),
            _ => Property::Condition(call("gcd", [subject.clone(), other]).is(Relation::Equal, integer(1))),
        }));
        match comparison(subject, &self.phrases[last + 1 + length..], self.parser) {
            Some(compared) if run.last() == Some(&"not") => found.push(Property::Condition(Op::Not.of([compared]))),
            Some(compared) => found.push(Property::Condition(compared)),
            // A verb with nothing after it leads to a display, as in "the number of trees of degree $r$ is".
            None if verbs > 0 && found.is_empty() && mutual.is_none() && last + 1 + verbs < self.phrases.len() => {
                let phrase = words[length..].iter().take(4).take_while(|word| !is_among(LEADS, word));
                let phrase: Vec<&str> = phrase.copied().collect();
                let tie =
                    phrase.iter().find(|word| is_among(TIED, word)).map(|noun| Property::Tied(format!("“{noun}”")));
                found.extend(kind_in(&phrase).map(Property::Kind).into_iter().chain(tie).chain([Property::Unread]));
            }
            None if is_introduced || !found.is_empty() => {
                // A formula after "with" is read as a condition of its own.
                let leads_to_formula =
                    matches!(words[length..], ["with" | "satisfying"] | ["with", "entries" | "components"])
                        && last + length + 2 < self.phrases.len();
                found.extend(
                    (next.is_some_and(|word| is_among(RESTRICTING, word)) && !leads_to_formula)
                        .then_some(Property::Unread),
                );
            }
            None => {}
        }
        found
    }
}

/// The letter of a symbol, or the variables of anything else.
fn letters_of(subject: &Expr) -> Vec<&str> {
    if let Op::Symbol(symbol) = &subject.op { vec![&symbol.name] } else { subject.free_names() }
}

fn letters_of_condition(condition: &Expr) -> Vec<&str> {
    let mut letters = condition.free_names();
    condition.visit(&mut |part, _| match &part.op {
        Op::Symbol(symbol) if symbol.arguments == 0 && !letters.contains(&&*symbol.name) => letters.push(&symbol.name),
        _ => {}
    });
    letters
}

/// Every relation among the phrases, and every description of a letter.
pub fn said_in(phrases: &[Phrase], parser: &mut Parser) -> Vec<Said> {
    let (mut reading, mut said) = (Describer { phrases, parser }, Vec::<Said>::new());
    for (at, phrase) in phrases.iter().enumerate() {
        let Phrase::Math(nodes) = phrase else { continue };
        let about = |property: Property, subject: Option<&Expr>| {
            let letters = match (&property, subject) {
                (Property::Condition(condition), _) => letters_of_condition(condition),
                (_, Some(subject)) => letters_of(subject),
                (_, None) => letters_in(nodes),
            };
            Said {
                letters: letters.into_iter().map(String::from).collect(),
                property,
                at,
                is_description: subject.is_some(),
            }
        };
        if let Some((count, kind)) = declared_kind(nodes, reading.parser) {
            let subjects = nodes[..count].iter().filter_map(Node::letter).map(crate::tree::name);
            said.extend(subjects.map(|subject| about(Property::Kind(kind.clone()), Some(&subject))));
        } else if is_approach(nodes) {
            let (subject, target) =
                (crate::tree::name(nodes[0].letter().unwrap_or_default()), reading.parser.value(&nodes[2..]));
            said.push(about(target.map_or(Property::Unread, Property::Tends), Some(&subject)));
            continue;
        } else if nodes.iter().any(Node::is_relation) {
            let is_alternative =
                at >= 2 && phrases[at - 1].word() == Some("or") && said.last().is_some_and(|it| it.at == at - 2);
            match reading.parser.chain_of_conditions(nodes) {
                Ok(all) if is_alternative => {
                    let earlier: Option<Vec<Expr>> =
                        said.extract_if(.., |it| it.at == at - 2).map(Said::into_condition).collect();
                    let either = earlier.map(|earlier| Op::Or.of([Op::And.joining(earlier), Op::And.joining(all)]));
                    said.push(about(either.map_or(Property::Unread, Property::Condition), None));
                }
                Ok(all) => said.extend(all.into_iter().map(|condition| about(Property::Condition(condition), None))),
                Err(_) => said.push(about(Property::Unread, None)),
            }
        }
        let list = reading.list_around(at);
        for subject in reading.subjects(at).iter().filter(|subject| !letters_of(subject).is_empty()) {
            let is_symbol = matches!(subject.op, Op::Name(_) | Op::Symbol(_));
            let mut found = if is_symbol { reading.before(list.0, subject) } else { Vec::new() };
            found.extend(reading.after(list.1, at, subject, !found.is_empty() || is_condition(nodes)));
            // The words about `p(n)` or `x + y` say nothing of the kinds of the letters in it.
            let is_about_letter = |it: &Property| !matches!(it, Property::Kind(kind) if *kind != Kind::Varying);
            found.retain(|it| {
                subject.name().is_some() || is_symbol && is_about_letter(it) || matches!(it, Property::Condition(_))
            });
            // In "the case n = 1 is clear" the verb is about the equation.
            found.retain(|it| {
                *it != Property::Unread || !nodes.iter().any(|node| node.is('=')) || is_enumeration(nodes)
            });
            found.extend(
                (found.is_empty() && is_symbol && !nodes.iter().any(Node::is_relation)).then_some(Property::Mentioned),
            );
            // In "none of x and 2x is an integer" the description is denied.
            if phrases[..list.0].iter().rev().take(4).any(|it| matches!(it.word(), Some("none" | "neither" | "no"))) {
                found.iter_mut().for_each(|property| *property = Property::Unread);
            }
            said.extend(found.into_iter().map(|property| about(property, Some(subject))));
        }
    }
    said
}

/// The conditions of a case or of a sum, every part of which must be understood.
pub fn propositions_in(nodes: &[Node], parser: &mut Parser) -> Read<Vec<Expr>> {
    let phrases = phrases_of(nodes);
    let mut said = said_in(&phrases, parser);
    said.retain(|it| it.property != Property::Mentioned);
    let is_known = |word: &str| is_descriptive(word) || is_among("if for when or is are , ( ) with where", word);
    let is_read = |(at, phrase): (usize, &Phrase)| match phrase {
        Phrase::Word(word) => is_known(word) || said.iter().any(|it| it.is_description && it.at < at),
        Phrase::Math(_) => said.iter().any(|it| it.at + 3 >= at),
    };
    let is_whole = !said.is_empty() && phrases.iter().enumerate().all(is_read);
    let propositions = said.into_iter().map(Said::into_condition).collect::<Option<Vec<_>>>();
    propositions.filter(|_| is_whole).ok_or_else(|| "a condition is not understood".into())
}
