//! How the text puts a formula forward, as the cues of its sentence show.

use super::wording::{Cue, DISPLAY, Effect, cues_in};
use crate::layout::Phrase;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mood {
    #[default]
    Asserted,
    /// The formula stands after "for" or "where", and before the next comma.
    Quantifying,
    Supposed,
}

/// Why a formula is not put forward as true just as it stands. Each has its reason, as a clause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Hedge {
    /// It is denied or asked, so its falsehood is no news.
    Withheld(String),
    /// It is meant only roughly.
    Approximate(String),
    /// It is meant with exceptions, or in another sense.
    Qualified(String),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Stance {
    pub mood: Mood,
    pub hedge: Option<Hedge>,
    /// Whether the text says that the formula defines something.
    pub announces: bool,
    /// Whether the text says that the formula follows from what came before.
    pub concludes: bool,
    /// Whether what is supposed here holds for the rest of the passage.
    pub lasts: bool,
    /// Whether a value that is given here is only named in passing.
    pub mentions: bool,
    /// Whether a value that is given here is the point of an expansion.
    pub centres: bool,
    /// Whether the sentence goes on to say something about the formula, as in "has two solutions".
    pub runs_on: bool,
    /// Whether the sentence says "for all" or the like before it.
    pub is_universal: bool,
    /// Whether the sentence has left the special values that it named.
    pub is_general: bool,
}

impl Stance {
    pub fn is_asserted(&self) -> bool {
        self.mood != Mood::Supposed && self.hedge.is_none()
    }

    pub(super) fn hedged(mut self, hedge: Option<Hedge>) -> Self {
        self.hedge = self.hedge.or(hedge);
        self
    }
}

/// The phrases of a sentence, or of one line of a display, with their cues.
pub(super) struct Wording<'a> {
    pub(super) phrases: &'a [Phrase],
    pub(super) cues: Vec<Cue>,
}

impl<'a> Wording<'a> {
    pub(super) fn of(phrases: &'a [Phrase]) -> Self {
        Self { phrases, cues: cues_in(phrases) }
    }

    pub(super) fn find(&self, effect: Effect) -> Option<String> {
        self.cues.iter().find(|cue| cue.effect == effect).map(|cue| cue.quoted(self.phrases))
    }

    fn is_word(&self, at: usize, words: &[&str]) -> bool {
        self.phrases.get(at).and_then(Phrase::word).is_some_and(|word| words.contains(&word))
    }

    /// The stance of the formula at `place`. `lead` is that with which the sentence begins.
    pub(super) fn stance(&self, place: usize, lead: &Stance) -> Stance {
        let (mut stance, mut cues) = (lead.clone(), self.cues.iter().peekable());
        let (mut denial, mut is_conditional, mut has_new_clause, mut has_reason) = (None, false, false, false);
        for at in 0..place {
            if self.is_word(at, &[",", ";", ")", ":"]) {
                // In "if A, B" the comma does the work of "then".
                let has_then = || self.cues.iter().any(|cue| cue.phrases.start > at && cue.effect == Effect::Conclude);
                let ends_condition = is_conditional && (self.is_word(at + 1, &[DISPLAY]) || !has_then());
                if stance.mood == Mood::Quantifying || ends_condition {
                    (stance.mood, stance.mentions, is_conditional) = (Mood::Asserted, false, false);
                }
                stance.concludes |= has_reason;
                has_new_clause = true;
            }
            // These speak only of the formula that comes next.
            if self.phrases[at].word().is_none_or(|word| word == DISPLAY) {
                stance.centres = false;
                denial = denial.filter(|cue: &&Cue| {
                    cue.phrases.end != at || !self.is_word(cue.phrases.start, &["instead", "rather"])
                });
            }
            // A supposition ends with its display, unless a word ties the next one to it.
            if self.is_word(at, &[DISPLAY])
                && stance.mood == Mood::Supposed
                && !self.is_word(at + 1, &["and", "or", ",", DISPLAY])
            {
                stance.mood = Mood::Asserted;
            }
            let Some(cue) = cues.next_if(|cue| cue.phrases.start == at) else { continue };
            // A lone "is" or colon carries on what was begun, as in "suppose that the sum is".
            let is_weak = self.is_word(at, &["is", "are", "as", "by", ":", "be"]);
            let mut turn = |mood, announces| {
                (stance.mood, stance.announces, stance.mentions, stance.centres) = (mood, announces, false, false);
            };
            match cue.effect {
                Effect::Assert | Effect::Define if is_weak && !is_conditional => {
                    stance.announces |= cue.effect == Effect::Define && !stance.concludes;
                }
                Effect::Assert | Effect::Conclude | Effect::Because => {
                    turn(Mood::Asserted, false);
                    has_reason |= cue.effect == Effect::Because;
                    stance.concludes |= cue.effect == Effect::Conclude;
                    denial = denial.filter(|_| !has_new_clause);
                }
                Effect::Define => turn(Mood::Asserted, true),
                Effect::Let | Effect::Assume | Effect::Suppose | Effect::If => {
                    turn(Mood::Supposed, cue.effect == Effect::Let);
                    stance.lasts |= matches!(cue.effect, Effect::Let | Effect::Assume);
                    stance.mentions = cue.effect == Effect::If;
                }
                Effect::Quantify | Effect::Mention => {
                    let is_where = self.is_word(at, &["where", "with"]);
                    if stance.mood != Mood::Supposed {
                        (stance.mood, stance.announces, stance.mentions) = (Mood::Quantifying, is_where, !is_where);
                    }
                    stance.lasts |= self.is_word(at, &["case"]);
                    stance.is_universal |=
                        self.is_word(at, &["for"]) && self.is_word(at + 1, &["all", "every", "each", "any"]);
                }
                Effect::Centre => stance.centres = true,
                Effect::General => stance.is_general = true,
                Effect::Deny | Effect::Recant => (denial, has_new_clause) = (Some(cue), false),
                Effect::Contrast => denial = None,
                _ => {}
            }
            is_conditional = cue.effect == Effect::If || is_conditional && stance.mood == Mood::Supposed;
        }
        let is_end = |at| {
            self.is_word(at, &[".", ",", ";", "for", "where", "and", "which", "holds", DISPLAY])
                || at >= self.phrases.len()
        };
        stance.runs_on = !is_end(place + 1);
        let is_asked = self.phrases.last().and_then(Phrase::word) == Some("?");
        let withheld = (denial.or(self.denial_after(place)).map(|cue| cue.quoted(self.phrases)))
            .or_else(|| self.find(Effect::Ask).or(is_asked.then(|| "a question mark".into())));

        let because = |words| format!("its sentence has {words}");
        let stance = stance.hedged(withheld.map(because).map(Hedge::Withheld));
        let stance = stance.hedged(self.find(Effect::Qualify).map(because).map(Hedge::Qualified));
        stance.hedged(self.find(Effect::Approximate).map(because).map(Hedge::Approximate))
    }

    /// A denial that comes after a formula, and before the next display, as in ", which is absurd".
    fn denial_after(&self, place: usize) -> Option<&Cue> {
        let end = (place + 1..self.phrases.len()).find(|at| self.is_word(*at, &[DISPLAY]));
        let later = self.cues.iter().filter(|cue| cue.phrases.start > place);
        later.take_while(|cue| end.is_none_or(|end| cue.phrases.end < end)).find(|cue| cue.effect == Effect::Deny)
    }
}
