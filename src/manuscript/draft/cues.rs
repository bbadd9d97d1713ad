//! What the words before a formula say about it: that it is supposed, defined, or asserted.

use super::Stance;
use crate::context::{Reach, is_among, wording_in};
use crate::layout::{Form, Node, Phrase};

const SUPPOSING: &str = "if suppose supposing assume assuming let such satisfy satisfies satisfying provided whenever \
    when unless solve solving solution solutions find require iff ⇔ subject";
const QUANTIFYING: &str = "for where with given ( case";
const CONCLUDING: &str = "then we us have has holds prove show hence so thus therefore get gives obtain yields follows \
    becomes implies ⇒ since because verify identity";
const DEFINING: &str = "let define defined defines defining denote denotes denoted set put setting putting introduce \
    introduced definition";
const LASTING: &str = "let suppose assume fix case throughout consider";
/// Wordings that deny a formula, make exceptions to it, or give `=` another sense.
const DOUBTING: &str = "contradiction, contradicts, absurd, false, wrong, incorrect, impossible, mistake, erroneous, \
    misprint, misprinted, typo, disprove, whether, ?, for no, is no, are no, never, cannot, not hold, not true, \
    not have, fails, exists, exist, look for, except, exception, exceptions, unless, either, almost all, all but, \
    sufficiently, eventually, base case, by hypothesis, by the hypothesis, by assumption, equation becomes, meet, \
    intersect, approximately, roughly, asymptotically, neglecting, rounded, to first order, to second order, \
    to leading order, to lowest order, up to sign, up to a, up to terms, in binary, in base, integer division, \
    floating-point, umbral, symbolically";
const NAMING_AN_EQUATION: &str = "equation equations congruence congruences system condition conditions constraint";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mood {
    Asserting,
    /// After "for" or "where", up to a comma.
    Quantifying,
    Supposing,
}

/// The mood at the end of these phrases.
pub(super) fn mood(before: &[Phrase]) -> Mood {
    before.iter().filter_map(Phrase::word).fold(Mood::Asserting, |mood, word| match word {
        _ if is_among(SUPPOSING, word) => Mood::Supposing,
        _ if is_among(CONCLUDING, word) => Mood::Asserting,
        _ if is_among(QUANTIFYING, word) && mood == Mood::Asserting => Mood::Quantifying,
        "," | ")" | ":" if mood == Mood::Quantifying => Mood::Asserting,
        _ => mood,
    })
}

fn has_any(phrases: &[Phrase], words: &str) -> bool {
    phrases.iter().filter_map(Phrase::word).any(|word| is_among(words, word))
}

/// Whether the last cue before a formula is one that defines.
pub(super) fn announces(before: &[Phrase]) -> bool {
    let mut words = before.iter().rev().filter_map(Phrase::word);
    let is_cue = |word: &&str| is_among(DEFINING, word) || is_among(CONCLUDING, word) || *word == "be";
    before.last().and_then(Phrase::word) == Some("where")
        || words.find(is_cue).is_some_and(|word| is_among(DEFINING, word))
}

pub(super) fn reach(before: &[Phrase]) -> Reach {
    if has_any(before, LASTING) { Reach::Scope } else { Reach::Sentence }
}

/// `sentence` has all the words around the formula.
pub(super) fn stance(before: &[Phrase], sentence: &[Phrase]) -> Stance {
    let last_word = before.iter().rev().map_while(Phrase::word).find(|word| ![":", ","].contains(word));
    let is_described = last_word.is_some_and(|word| is_among("is are be as by", word));
    match wording_in(sentence, DOUBTING) {
        _ if mood(before) == Mood::Supposing && !is_described => Stance::Posed,
        _ if last_word.is_some_and(|word| is_among(NAMING_AN_EQUATION, word))
            && !has_any(before, "identity prove show following") =>
        {
            Stance::Posed
        }
        Some(word) => Stance::Hedged(format!("its sentence has “{word}”")),
        None => Stance::Asserted,
    }
}

/// Why the words that a display has after a chain may qualify it.
pub(super) fn remark_on(chain: &[Node], after: &[Phrase]) -> Option<String> {
    let ends_in_numeral = chain.last().is_some_and(|last| last.is_bare() && matches!(last.form, Form::Digits(_)));
    let is_unit = |word: &str| {
        word.starts_with(char::is_alphabetic)
            && [SUPPOSING, QUANTIFYING, CONCLUDING, "and by as from using"].iter().all(|cues| !is_among(cues, word))
    };
    let next = after.first().and_then(Phrase::word);
    let next = next.filter(|word| is_among("plus minus times at over", word) || ends_in_numeral && is_unit(word));
    next.or(wording_in(after, DOUBTING)).map(|word| format!("it is followed by “{word}”"))
}
