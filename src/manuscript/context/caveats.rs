//! What the text has said that may make a formula true, and that no reading takes in. Such a formula is never accused.

use super::{Context, is_among, stem};
use crate::layout::{Form, Node, Phrase};
use crate::tree::{Expr, Op, Point, Relation};

/// These change the laws of algebra for the rest of a section.
const SETTINGS: &str = "of characteristic, in characteristic, has characteristic, finite field, finite fields, umbral, \
    tropical, boolean, anticommute, noncommuting, noncommutative, non-commutative, work modulo, working modulo, \
    are modulo, arithmetic modulo, taken modulo";
/// One of these before a function's name makes it another function.
const VARIANTS: &str = "monic shifted normalised normalized orthonormal scaled rescaled weierstrass dedekind";
/// A letter that is one of these obeys an equation.
const CONSTRAINED: &str = "root roots zeros solution solutions eigenvalue eigenvalues idempotent involution \
    projection nilpotent angles";
const MOST_CAVEATS: usize = 40;

#[derive(Clone, Debug, PartialEq)]
pub enum About {
    /// Formulas of plain arithmetic.
    Arithmetic,
    /// Those that have all of these variables.
    Variables(Vec<String>),
    /// Those that have this letter, and in which it is no variable.
    Symbol(String),
    /// Those that call a built-in whose name has this stem.
    Function(String),
}

#[derive(Clone, Debug)]
pub(super) struct Caveat {
    about: About,
    why: String,
    /// The number of the last sentence that it bears on, if that comes before the end of the section.
    last_sentence: usize,
}

/// The first of some runs of words, parted by commas, that stands among the phrases.
pub fn wording_in<'w>(phrases: &[Phrase], wordings: &'w str) -> Option<&'w str> {
    wordings.split(", ").find(|wording| {
        let is_it = |run: &[Phrase]| run.iter().map(Phrase::word).eq(wording.split(' ').map(Some));
        phrases.windows(wording.split(' ').count()).any(is_it)
    })
}

fn is_finite_field(nodes: &[Node]) -> bool {
    matches!(nodes, [field, ..] if field.letter() == Some("bbF") && !field.lower.is_empty() || field.is_word("GF"))
        || matches!(nodes, [g, f, order, ..]
            if g.letter() == Some("G") && f.letter() == Some("F") && matches!(order.form, Form::Fence(..)))
}

impl Context {
    fn note(&mut self, about: About, why: String, last_sentence: usize) {
        let now = self.now.sentence;
        self.caveats
            .retain(|old| old.last_sentence >= now && (old.about != about || old.last_sentence > last_sentence));
        self.caveats.drain(..self.caveats.len().saturating_sub(MOST_CAVEATS));
        self.caveats.push(Caveat { about, why, last_sentence });
    }

    pub fn note_caveats(&mut self, sentence: &[Phrase]) {
        if let Some(wording) = wording_in(sentence, SETTINGS) {
            self.note(About::Arithmetic, format!("the text has “{wording}”"), usize::MAX);
        }
        for (at, phrase) in sentence.iter().enumerate() {
            let after: Vec<&str> = sentence[at + 1..].iter().map_while(Phrase::word).take(6).collect();
            match (phrase, after.first()) {
                (Phrase::Word(word), Some(name)) if is_among(VARIANTS, word) || word.ends_with("adic") => {
                    self.note(About::Function(stem(name)), format!("the text has “{word} {name}”"), usize::MAX);
                }
                (Phrase::Math(nodes), _) => {
                    let before: Vec<&str> = sentence[..at].iter().rev().map_while(Phrase::word).take(3).collect();
                    self.note_caveats_on(nodes, &before, &after);
                }
                _ => {}
            }
        }
    }

    /// `before` has the nearest word first.
    fn note_caveats_on(&mut self, nodes: &[Node], before: &[&str], after: &[&str]) {
        if let (Some(letter), ["function" | "sequence" | "polynomial", earlier @ ..]) =
            (nodes.first().and_then(Node::letter), before)
            && earlier.iter().any(|word| is_among("any every arbitrary general", word))
        {
            self.note(About::Symbol(letter.into()), format!("{letter} may be arbitrary"), self.now.sentence + 1);
        }
        if is_finite_field(nodes) {
            self.note(About::Arithmetic, "the text has a finite field".into(), usize::MAX);
        }
        if let [variable, arrow, ..] = nodes
            && let Some(letter) = variable.letter().filter(|_| arrow.is('→'))
        {
            self.note(About::Variables(vec![letter.into()]), format!("{letter} tends to a limit"), self.now.sentence);
        }
        let ([verb, description @ ..], true) = (after, nodes.iter().all(|it| it.letter().is_some() || it.is(',')))
        else {
            return;
        };
        for letter in nodes.iter().filter_map(Node::letter).filter(|_| is_among("be is are denote denotes", verb)) {
            if is_among("π e ζ Γ", letter) && matches!(description, ["a" | "an", ..]) {
                self.note(About::Symbol(letter.into()), format!("the text gives {letter} a meaning"), usize::MAX);
            }
            if let Some(noun) = description.iter().find(|word| is_among(CONSTRAINED, word)) {
                let why = format!("the text describes {letter} by “{noun}”");
                self.note(About::Variables(vec![letter.into()]), why, usize::MAX);
            }
        }
    }

    /// For an equation that the text states in passing. If it is no identity, it may be the premise of the next one.
    pub fn note_premise(&mut self, premise: &Expr) {
        let (Op::Compare(Relation::Equal), [left, right]) = (&premise.op, &premise.operands[..]) else { return };
        let letters: Vec<String> = premise.free_names().into_iter().map(String::from).collect();
        // Whether one with functions is an identity cannot be told here, and most that are quoted are.
        let has_functions = premise.any(&|part| matches!(&part.op, Op::Symbol(symbol) if symbol.arguments > 0));
        if !has_functions && !Point::agree(left, right) && !letters.is_empty() {
            self.note(
                About::Variables(letters),
                format!("the text has just said that {premise}"),
                self.now.sentence + 1,
            );
        }
    }

    /// The reason of the latest caveat that applies, as a clause.
    pub fn caveat(&self, applies: impl Fn(&About) -> bool) -> Option<String> {
        let found = self.caveats.iter().rfind(|it| it.last_sentence >= self.now.sentence && applies(&it.about));
        found.map(|caveat| caveat.why.clone())
    }
}
