//! TeX's registers and LaTeX's counters. A value that may be wrong is not known, and no number is printed from it.

use super::meanings::{Action, Meaning};
use super::{Expander, Lexeme, Token};
use language::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// The command that stands for the digits of a number that is not known.
pub(super) const UNKNOWN: &str = "unknown@number";
/// A space of this width, in hundredths of a point, may part two formulas.
const WIDE_SPACE: i32 = 500;

#[derive(Default)]
pub(super) struct Registers {
    /// A register that has no entry has no known value.
    counts: FxHashMap<Arc<str>, i32>,
    tokens: FxHashMap<Arc<str>, Vec<Token>>,
    /// For each counter, those that are set to zero when it is stepped.
    resets: FxHashMap<Arc<str>, Vec<Arc<str>>>,
}

impl Registers {
    pub(super) fn value(&self, key: &str) -> Option<i32> {
        self.counts.get(key).copied()
    }

    /// Text that is not read may step any counter.
    pub(super) fn forget_counters(&mut self) {
        self.counts.retain(|key, _| !key.starts_with("c@") || key.ends_with("depth"));
    }
}

pub(super) const EXPANDABLE: &[(&str, Action)] = &[
    ("number", |tex, place| tex.print_integer(place, |value| Some(value.to_string()))),
    ("romannumeral", |tex, place| tex.print_integer(place, |value| roman(value).map(|it| it.to_lowercase()))),
    ("@Roman", |tex, place| tex.print_integer(place, roman)),
    ("@alph", |tex, place| tex.print_integer(place, |value| letter('a', value))),
    ("@Alph", |tex, place| tex.print_integer(place, |value| letter('A', value))),
    ("the", |tex, place| {
        let Some(token) = tex.next_expanded() else { return };
        if let Some(Meaning::Tokens(key)) = token.command().and_then(|name| tex.meanings.get(name)) {
            let held = tex.registers.tokens.get(key).cloned().unwrap_or_default();
            return tex.input.push([vec![Token::named("unexpanded", place)], Token::braced(held, place)].concat());
        }
        tex.input.put_back(token);
        tex.print_integer(place, |value| Some(value.to_string()));
    }),
];

pub(super) const COMMANDS: &[(&str, Action)] = &[
    ("newcount", |tex, _| {
        let Some(name) = tex.defined_argument() else { return };
        tex.registers.counts.insert(name.clone(), 0);
        tex.meanings.set(name.clone(), Meaning::Count(name), true);
    }),
    ("newtoks", |tex, _| {
        tex.defined_argument().into_iter().for_each(|name| tex.meanings.set(name.clone(), Meaning::Tokens(name), true));
    }),
    ("newdimen", |tex, _| {
        tex.defined_argument().into_iter().for_each(|name| tex.meanings.set(name, Meaning::Length, true));
    }),
    ("advance", |tex, _| tex.update(i32::checked_add)),
    ("multiply", |tex, _| tex.update(i32::checked_mul)),
    ("divide", |tex, _| tex.update(i32::checked_div)),
    ("setcounter", |tex, _| {
        let (name, value) = (tex.name(), tex.integer_argument());
        tex.counter_key(&name).into_iter().for_each(|key| tex.set_count(key, value));
    }),
    ("stepcounter", |tex, _| {
        let name = tex.name();
        tex.step(&name);
    }),
    ("@addtoreset", |tex, _| tex.set_reset(true)),
    ("@removefromreset", |tex, _| tex.set_reset(false)),
    ("@forgetcounters", |tex, _| tex.registers.forget_counters()),
    ("@integer", |tex, _| _ = tex.integer()),
    ("vskip", |tex, _| _ = tex.glue()),
    ("hskip", |tex, place| {
        let is_wide = tex.glue().is_none_or(|width| width >= WIDE_SPACE);
        tex.input.push(vec![if is_wide { Token::named("quad", place) } else { Token::new(Lexeme::Space, place) }]);
    }),
];

fn letter(first: char, value: i32) -> Option<String> {
    (first..).take(26).nth(usize::try_from(value).ok()?.checked_sub(1)?).map(String::from)
}

fn roman(value: i32) -> Option<String> {
    const DIGITS: [&str; 13] = ["M", "CM", "D", "CD", "C", "XC", "L", "XL", "X", "IX", "V", "IV", "I"];
    const VALUES: [usize; 13] = [1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1];
    let mut left = Some(value.max(0) as usize).filter(|value| *value < 10_000)?;
    let digits = DIGITS.iter().zip(VALUES).map(|(digit, worth)| {
        let count = left / worth;
        left %= worth;
        digit.repeat(count)
    });
    Some(digits.collect())
}

impl Expander<'_> {
    fn print_integer(&mut self, place: Span, print: fn(i32) -> Option<String>) {
        let text = self.integer().and_then(print);
        self.input.push(text.map_or_else(|| vec![Token::named(UNKNOWN, place)], |text| Token::spelling(&text, place)));
    }

    fn set_count(&mut self, key: Arc<str>, value: Option<i32>) {
        self.prefixes = Default::default();
        let is_sure = !self.conditionals.is_undecided() || value == self.registers.value(&key);
        match value.filter(|_| is_sure) {
            Some(value) => self.registers.counts.insert(key, value),
            None => self.registers.counts.remove(&key),
        };
    }

    /// Reads the value that follows a register. One that is only named, as in an unknown command's argument, has none.
    pub(super) fn assign(&mut self, register: &Meaning) {
        self.input.eat('=');
        match register {
            Meaning::Count(key) => {
                let value = self.integer();
                self.set_count(key.clone(), value);
            }
            Meaning::Tokens(key) => {
                let tokens = self.expanded_opening_group();
                self.registers.tokens.insert(key.clone(), tokens);
            }
            _ => _ = self.glue(),
        }
        self.prefixes = Default::default();
    }

    fn update(&mut self, operation: fn(i32, i32) -> Option<i32>) {
        let register = self.next_expanded().and_then(|token| self.meaning_of(&token));
        self.take_keyword("by");
        if let Some(Meaning::Count(key)) = register {
            let value = self.integer().zip(self.registers.value(&key)).and_then(|(by, old)| operation(old, by));
            self.set_count(key, value);
        } else {
            self.glue();
        }
    }

    /// The register of a counter. Two counters may share one.
    pub(super) fn counter_key(&self, name: &str) -> Option<Arc<str>> {
        if let Meaning::Count(key) = self.meanings.get(&format!("c@{name}"))? { Some(key.clone()) } else { None }
    }

    pub fn has_counter(&self, name: &str) -> bool {
        self.counter_key(name).is_some()
    }

    pub fn counter(&self, name: &str) -> Option<i32> {
        self.registers.value(&self.counter_key(name)?)
    }

    fn set_reset(&mut self, resets: bool) {
        let (inner, outer) = (self.name(), self.name());
        let Some((inner, outer)) = self.counter_key(&inner).zip(self.counter_key(&outer)) else { return };
        let list = self.registers.resets.entry(outer).or_default();
        self.input.charge(list.len());
        list.retain(|known| *known != inner);
        list.extend(resets.then_some(inner));
    }

    /// Adds one to a counter, and resets those within it. A manuscript can make a cycle of them.
    pub fn step(&mut self, name: &str) {
        let Some(key) = self.counter_key(name) else { return };
        self.set_count(key.clone(), self.registers.value(&key).and_then(|value| value.checked_add(1)));
        let (mut seen, mut outers) = (FxHashSet::from_iter([key.clone()]), vec![key]);
        while let Some(outer) = outers.pop() {
            for inner in self.registers.resets.get(&outer).cloned().unwrap_or_default() {
                self.input.charge(1);
                if seen.insert(inner.clone()) {
                    self.set_count(inner.clone(), Some(0));
                    outers.push(inner);
                }
            }
        }
    }
}
