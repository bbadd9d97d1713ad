//! GP's names for a spec's. GP has some 1,200 of its own, of which only `I` and `O` are one letter with digits after
//! it, and none ends in `_`.

use language::builtins::Id;
use language::source::greek_name;
use std::collections::BTreeMap;
use std::sync::Arc;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Named {
    Parameter(usize),
    Definition(usize),
    /// A built-in, and the number of the translation that is used for it.
    Builtin(Id, usize),
    Local(Arc<str>),
}

#[derive(Default)]
pub(super) struct Names(BTreeMap<Named, String>);

fn spelt(written: &str) -> String {
    let letter = |character: char| match character {
        '\'' => "_prime".into(),
        _ if character.is_ascii_alphanumeric() || character == '_' => character.to_string(),
        _ => greek_name(character).map_or_else(|| format!("u{:x}", character as u32), String::from),
    };
    let name: String = written.chars().map(letter).collect();
    match name.as_bytes() {
        [first, rest @ ..] if !first.is_ascii_alphabetic() => format!("v{}_", String::from_utf8_lossy(rest)),
        [first, rest @ ..] if !b"IO".contains(first) && rest.iter().all(u8::is_ascii_digit) => name,
        _ => name + "_",
    }
}

impl Names {
    /// A local may share the name of the parameter that it hides, since GP's locals are lexical too.
    pub(super) fn of(&mut self, named: Named, written: &str, hides: impl Fn(usize) -> bool) -> String {
        if let Some(known) = self.0.get(&named) {
            return known.clone();
        }
        let may_share = |other: &Named| match (&named, other) {
            (Named::Local(_), Named::Parameter(number)) => hides(*number),
            _ => false,
        };
        let mut name = spelt(written);
        while self.0.iter().any(|(other, taken)| *taken == name && !may_share(other)) {
            name.push('_');
        }
        self.0.insert(named, name.clone());
        name
    }
}
