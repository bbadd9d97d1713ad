//! What a symbol means if the manuscript does not define it: the spellings of the built-ins, and `notation.txt`.

use super::{is_among, stem};
use crate::layout::lay_out;
use crate::parse::Head;
use crate::tex::lex;
use crate::tree::Symbol;
use language::builtins::{BUILTINS, Notation};
use std::collections::{BTreeSet, HashMap};
use std::sync::LazyLock;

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
    /// Whether nobody uses the symbol for anything else.
    pub is_universal: bool,
    /// Whether it is such a common letter that the manuscript must name the meaning for it to be tried.
    is_remote: bool,
    /// Whether it is the rarer of two conventions.
    pub is_rival: bool,
}

impl Standard {
    fn new(symbol: &Symbol, meaning: Meaning, description: String) -> Self {
        let is_word = symbol.name.len() > 1
            && symbol.name.is_ascii()
            && !["bf", "sf", "cal", "binom", "Ln"].iter().any(|font| symbol.name.starts_with(font));
        let is_universal =
            is_word || ["π", "ⅈ"].contains(&&*symbol.name) && symbol.is_plain() || ["Γ", "ζ"].contains(&&*symbol.name);
        let is_small = symbol.name.len() == 1 && symbol.name.chars().all(char::is_lowercase) && symbol.name != "w";
        let is_remote = !is_universal
            && (is_small || symbol.is_plain() && symbol.name != "γ" || description.starts_with("triangular"));
        let is_rival = description.ends_with("in another convention");
        Self { meaning, description, is_universal, is_remote, is_rival }
    }

    /// Whether the manuscript has the word that names it.
    pub fn is_named(&self, stems: &BTreeSet<String>) -> bool {
        let mut words = self.description.split([' ', ',', '\'']).filter(|word| !is_among(QUALIFIERS, word));
        let name = words.clone().find(|word| word.starts_with(char::is_uppercase) && word.len() > 2).or(words.next());
        stems.contains(&stem(&name.unwrap_or_default().to_lowercase()))
    }

    pub fn is_candidate(&self, stems: &BTreeSet<String>) -> bool {
        !self.is_remote || self.is_named(stems)
    }
}

/// The symbol that a template prints, and the letters in the places of its operands.
fn head_of(template: &str) -> Option<(Symbol, Vec<String>)> {
    let nodes = lay_out(&lex(template, Default::default(), false));
    let head = Head::of(&nodes)?;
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
