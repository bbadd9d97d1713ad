//! What a symbol means if the manuscript does not define it: the spellings of the built-ins, and `notation.txt`.

use super::stance::Wording;
use super::wording::Effect;
use super::{Scope, View, is_among};
use crate::layout::{Phrase, lay_out};
use crate::parse::{FENCED, Head};
use crate::tex::lex;
use crate::tree::Symbol;
use language::builtins::{BUILTINS, Notation};
use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

/// Within this many words a name introduces a symbol.
const NEAR: usize = 7;
const QUALIFIERS: &str = "upper lower complete generalised modified";

#[derive(Debug, PartialEq)]
pub enum Meaning {
    /// With the operand that is each of its arguments.
    Builtin(&'static str, Vec<usize>),
    /// The names of the operands, and spec text in them.
    Formula(Vec<String>, &'static str),
}

#[derive(Debug)]
pub struct Standard {
    pub meaning: Meaning,
    pub description: String,
    /// The word by which a manuscript names it, in lower case.
    name: String,
    /// Whether nobody uses the symbol for anything else.
    is_universal: bool,
    /// Whether it is such a common letter that the manuscript must name the meaning for it to be tried.
    is_remote: bool,
    /// Whether it is the rarer of two conventions.
    is_rival: bool,
}

impl Standard {
    fn new(symbol: &Symbol, meaning: Meaning, description: String) -> Self {
        let is_word = symbol.name.len() > 1
            && symbol.name.is_ascii()
            && !["bf", "sf", "cal", "binom", "Ln"].iter().any(|font| symbol.name.starts_with(font));
        let is_universal =
            is_word || ["π", "ⅈ"].contains(&&*symbol.name) && symbol.is_plain() || ["Γ", "ζ"].contains(&&*symbol.name);
        let is_small = (symbol.name.len() == 1 || symbol.name == "π")
            && symbol.name.chars().all(char::is_lowercase)
            && symbol.name != "w";
        let is_remote = !is_universal
            && (is_small || symbol.is_plain() && symbol.name != "γ" || description.starts_with("triangular"));
        let is_rival = description.ends_with("in another convention");
        let mut words = description.split([' ', ',', '\'', '-']).filter(|word| !is_among(QUALIFIERS, word));
        let name = words.clone().find(|word| word.starts_with(char::is_uppercase) && word.len() > 2).or(words.next());
        let name = name.unwrap_or_default().to_lowercase();
        Self { meaning, description, name, is_universal, is_remote, is_rival }
    }
}

/// What ground a manuscript gives for reading a symbol in a standard meaning, the firmest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Naming {
    Universal,
    /// The name stands in a title, or in one sentence with the symbol.
    Named,
    /// It is named, but the author gives first values of their own, which may belong to a shifted sequence.
    Shiftable,
    /// The name stands somewhere else.
    Mentioned,
    Unnamed,
    /// It is the rarer of two conventions, or the section speaks of a variant of the function.
    Rival,
}

/// The names of standard functions that a manuscript has.
#[derive(Default)]
pub(super) struct Names {
    anywhere: HashSet<&'static str>,
    /// Each name with each letter of its sentences. The letter is empty for a title.
    beside: HashSet<(&'static str, String)>,
    /// Each name with each symbol that stands alone within a few words of it.
    introduced: HashSet<(&'static str, Symbol)>,
    /// The names that a section has after a word such as "monic".
    variants: HashSet<(Scope, &'static str)>,
    pub(super) has_floor: bool,
}

fn names_among(text: &str) -> impl Iterator<Item = &'static str> {
    static NAMES: LazyLock<HashSet<&str>> = LazyLock::new(|| MEANINGS.values().flatten().map(|it| &*it.name).collect());
    text.split([' ', '-', '\'']).filter_map(|word| NAMES.get(word).or(NAMES.get(word.trim_end_matches('s'))).copied())
}

impl Names {
    pub(super) fn note_title(&mut self, title: Option<&str>) {
        for name in names_among(&title.unwrap_or_default().to_lowercase()) {
            self.anywhere.insert(name);
            self.beside.insert((name, String::new()));
        }
    }

    pub(super) fn note_sentence<'a>(
        &mut self,
        wording: &Wording,
        letters: impl Iterator<Item = &'a str>,
        section: Scope,
    ) {
        let words = || wording.phrases.iter().filter_map(Phrase::word);
        let names: HashSet<&str> = words().flat_map(names_among).collect();
        let letters: HashSet<&str> = if names.is_empty() { HashSet::new() } else { letters.collect() };
        self.beside.extend(names.iter().flat_map(|name| letters.iter().map(|letter| (*name, (*letter).into()))));
        for (at, phrase) in wording.phrases.iter().enumerate().filter(|_| !names.is_empty()) {
            if let Phrase::Math(nodes) = phrase
                && let Some(Head { symbol, .. }) = Head::of(nodes)
            {
                let around = wording.phrases.iter().take(at + NEAR + 1).skip(at.saturating_sub(NEAR));
                self.introduced
                    .extend(around.filter_map(Phrase::word).flat_map(names_among).map(|name| (name, symbol.clone())));
            }
        }
        self.anywhere.extend(names);
        for cue in wording.cues.iter().filter(|cue| cue.effect == Effect::Variant) {
            let next = wording.phrases.get(cue.phrases.end).and_then(Phrase::word);
            self.variants.extend(next.into_iter().flat_map(names_among).map(|name| (section, name)));
        }
        self.has_floor |= words().zip(words().skip(1)).any(|pair| {
            matches!(pair, ("greatest" | "largest", "integer") | ("integer" | "integral", "part") | (_, "floor"))
        });
    }
}

impl View<'_> {
    pub fn naming(self, standard: &'static Standard, symbol: &Symbol) -> Naming {
        let (names, name) = (&self.ledger.names, &*standard.name);
        let is_beside = |letter: &str| names.beside.contains(&(name, letter.into()));
        match () {
            () if standard.is_rival || names.variants.contains(&(self.now.section, name)) => Naming::Rival,
            () if standard.is_universal => Naming::Universal,
            () if names.introduced.contains(&(name, symbol.clone())) => Naming::Named,
            () if !standard.is_remote && (is_beside(&symbol.name) || is_beside("")) => Naming::Named,
            () if names.anywhere.contains(name) => Naming::Mentioned,
            () => Naming::Unnamed,
        }
    }

    /// Whether the symbol has a standard meaning that is universal, or that the text names beside it.
    pub fn is_named(self, symbol: &Symbol) -> bool {
        standard_meanings(symbol).iter().any(|standard| self.naming(standard, symbol) <= Naming::Named)
    }

    /// Whether a standard meaning is worth trying at all.
    pub fn is_candidate(self, standard: &'static Standard) -> bool {
        !standard.is_remote || self.ledger.names.anywhere.contains(&*standard.name)
    }
}

/// The symbol that a template prints, and the letters in the places of its operands.
fn head_of(template: &str) -> Option<(Symbol, Vec<String>)> {
    let nodes = lay_out(&lex(template, Default::default(), false));
    let head = Head::of(&nodes).filter(|head| !head.symbol.name.starts_with(FENCED))?;
    let letters =
        head.operands.iter().map(|operand| if let [only] = operand { only.letter().map(String::from) } else { None });
    Some((head.symbol, letters.collect::<Option<_>>()?))
}

/// The report's own templates, with the arguments that they leave to follow in brackets.
fn as_reported(templates: &[&str], arities: std::ops::RangeInclusive<usize>) -> Vec<String> {
    let whole = arities.take(4).enumerate().filter_map(|(at, arity)| {
        let template = templates.get(at).or(templates.last())?;
        let unplaced: Vec<String> =
            (1..=arity).map(|number| format!("#{number}")).filter(|it| !template.contains(it)).collect();
        Some(if unplaced.is_empty() { (*template).into() } else { format!("{template}({})", unplaced.join(",")) })
    });
    whole.collect()
}

static MEANINGS: LazyLock<HashMap<Symbol, Vec<Standard>>> = LazyLock::new(|| {
    let mut meanings = HashMap::<Symbol, Vec<Standard>>::new();
    let mut add = |symbol: Symbol, meaning: Meaning, description: String| {
        let standard = Standard::new(&symbol, meaning, description);
        let known = meanings.entry(symbol).or_default();
        if known.iter().all(|other| other.meaning != standard.meaning) {
            known.push(standard);
        }
    };
    for builtin in BUILTINS.iter() {
        let (named, spaced) = (format!(r"\operatorname{{{}}}", builtin.name), builtin.name.replace('_', " "));
        let (reported, description) = match builtin.notation {
            Notation::Symbol(templates, words) => (templates, words.into()),
            Notation::Plain(templates, _) => (templates, spaced),
            _ => (&[&*named][..], spaced),
        };
        // A set, such as that of all distributions, is no function that a formula could use.
        if description.starts_with("set of") {
            continue;
        }
        let templates =
            builtin.spellings.iter().map(|it| (*it).to_owned()).chain(as_reported(reported, builtin.arity.clone()));
        for (symbol, letters) in templates.filter_map(|template| head_of(&template)) {
            let order = (1..=letters.len()).map(|number| letters.iter().position(|it| *it == format!("#{number}")));
            if let Some(order) = order.collect::<Option<_>>() {
                add(symbol, Meaning::Builtin(builtin.name, order), String::clone(&description));
            }
        }
    }
    for row in include_str!("notation.txt").lines().filter(|line| !line.starts_with('#')) {
        if let [template, description, value] = row.split(" | ").collect::<Vec<_>>()[..]
            && let Some((symbol, letters)) = head_of(template)
        {
            add(symbol, Meaning::Formula(letters, value), description.into());
        }
    }
    meanings
});

pub fn standard_meanings(symbol: &Symbol) -> &'static [Standard] {
    MEANINGS.get(symbol).map_or(&[], Vec::as_slice)
}
