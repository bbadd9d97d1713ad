//! What the words of a sentence do to its formulas. The rules are data, in `wording.txt`.

use crate::layout::Phrase;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::LazyLock;

/// The words that stand for a display and for a reference among the phrases of a sentence.
pub(super) const DISPLAY: &str = "@";
pub(super) const REFERENCE: &str = "§";
const LONGEST_GAP: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Effect {
    Assert,
    /// Asserts, and says that the formula follows from what came before.
    Conclude,
    /// Asserts, and says that the next clause follows.
    Because,
    /// Supposes and defines, for the rest of the passage.
    Let,
    /// Supposes, for the rest of the passage.
    Assume,
    Suppose,
    /// Supposes, up to the end of its clause.
    If,
    Quantify,
    /// Names a value for the moment, as "in the case" does.
    Mention,
    /// Names the point of an expansion, which is no value of the variable.
    Centre,
    /// Leaves the special values that the sentence has named.
    General,
    Define,
    Deny,
    Contrast,
    Approximate,
    Qualify,
    Ask,
    Recant,
    Quiz,
    Ring,
    Variant,
    Independent,
}

struct WordingRule {
    effect: Effect,
    /// Each slot lists the words that may fill it.
    slots: Vec<Vec<&'static str>>,
}

/// A wording that a sentence has.
#[derive(Clone, Debug)]
pub(super) struct Cue {
    pub(super) effect: Effect,
    pub(super) phrases: Range<usize>,
}

fn rows() -> impl Iterator<Item = (WordingRule, [&'static str; 2])> {
    use Effect::*;
    const EFFECTS: [Effect; 22] = [
        Independent,
        Because,
        Assert,
        Conclude,
        Let,
        Assume,
        Suppose,
        If,
        Quantify,
        Mention,
        Centre,
        General,
        Define,
        Deny,
        Contrast,
        Approximate,
        Qualify,
        Ask,
        Recant,
        Quiz,
        Ring,
        Variant,
    ];
    include_str!("wording.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(|line| {
        let [name, wording, with, without] = line.split(" | ").collect::<Vec<_>>()[..] else {
            panic!("`{line}` does not have four columns")
        };
        let effect = EFFECTS.into_iter().find(|effect| format!("{effect:?}").to_lowercase() == name);
        let slots = wording.split(' ').map(|slot| slot.split('/').collect()).collect();
        (WordingRule { effect: effect.expect("each row names an effect"), slots }, [with, without])
    })
}

/// The rules, under each word that can begin them.
static RULES: LazyLock<HashMap<&str, Vec<&WordingRule>>> = LazyLock::new(|| {
    let mut rules = HashMap::<_, Vec<_>>::new();
    for (rule, _) in rows() {
        let rule: &WordingRule = Box::leak(Box::new(rule));
        let first = &rule.slots[usize::from(rule.slots[0] == ["^"])];
        first.iter().for_each(|word| rules.entry(*word).or_default().push(rule));
    }
    rules
});

/// Where the words end that fill the slots from `at` on. A formula at the end of a wording is no part of it.
fn fill(slots: &[Vec<&str>], phrases: &[Phrase], at: usize) -> Option<usize> {
    let Some((slot, later)) = slots.split_first() else { return Some(at) };
    match (slot[0], phrases.get(at).map(Phrase::word)) {
        ("^", _) => fill(later, phrases, at).filter(|_| at == 0),
        ("…", _) => {
            let is_passed = |phrase: &&Phrase| phrase.word().is_some_and(|word| ![",", ";", DISPLAY].contains(&word));
            let gap = phrases[at..].iter().take(LONGEST_GAP).take_while(is_passed).count();
            (at..=at + gap).find_map(|next| fill(later, phrases, next))
        }
        ("$" | "@", Some(None)) | ("@", Some(Some(DISPLAY))) => Some(at),
        (_, Some(Some(word))) if slot.contains(&word) => fill(later, phrases, at + 1),
        _ => None,
    }
}

pub(super) fn cues_in(phrases: &[Phrase]) -> Vec<Cue> {
    let (mut cues, mut at) = (Vec::new(), 0);
    while let Some(phrase) = phrases.get(at) {
        let rules = phrase.word().and_then(|word| RULES.get(word)).into_iter().flatten();
        let found = rules.filter_map(|rule| Some((fill(&rule.slots, phrases, at)?, rule.effect)));
        let Some((end, effect)) = found.max_by_key(|(end, _)| *end) else {
            at += 1;
            continue;
        };
        cues.push(Cue { effect, phrases: at..end });
        at = end.max(at + 1);
    }
    cues
}

impl Cue {
    /// Its words, in quotation marks.
    pub(super) fn quoted(&self, phrases: &[Phrase]) -> String {
        format!("“{}”", phrases[self.phrases.clone()].iter().filter_map(Phrase::word).collect::<Vec<_>>().join(" "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_rule_matches_its_first_sentence_and_not_its_second() {
        for (rule, sentences) in rows() {
            let has_it = sentences.map(|sentence| {
                let phrase =
                    |word: &str| if word == "$" { Phrase::Math(Vec::new()) } else { Phrase::Word(word.into()) };
                let phrases: Vec<Phrase> = sentence.split(' ').map(phrase).collect();
                (0..phrases.len()).any(|at| fill(&rule.slots, &phrases, at).is_some())
            });
            assert_eq!(has_it, [true, false], "{sentences:?}");
        }
    }
}
