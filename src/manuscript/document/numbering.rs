//! The numbers that LaTeX gives to sections, statements and equations.

use crate::tex::{Cursor, lex, plain_text};
use language::source::FileId;
use std::collections::HashMap;

#[derive(Default)]
struct Counter {
    value: u32,
    /// The counter that resets this one, and whose number comes before its own.
    within: Option<String>,
}

#[derive(Default)]
pub(super) struct Counters {
    counters: HashMap<String, Counter>,
    /// For each kind of theorem, its printed name in lower case and its counter.
    theorems: HashMap<String, (String, Option<String>)>,
    /// The outermost unit, once it is lettered as an appendix.
    lettered: Option<&'static str>,
    /// Inside `subequations`, how many there have been.
    subequations: Option<u32>,
    by_label: HashMap<String, String>,
}

/// The number of each label in an `.aux` file.
pub fn numbers_in_aux(text: &str) -> HashMap<String, String> {
    let (tokens, mut numbers) = (lex(text, FileId(0), true), HashMap::new());
    let mut cursor = Cursor::new(&tokens);
    while cursor.any(|token| token.command() == Some("newlabel")) {
        let label = cursor.name();
        numbers.extend(cursor.argument().map(|fields| (label, Cursor::new(fields).name())));
    }
    numbers.retain(|_, number| !number.is_empty());
    numbers
}

fn letter(first: char, value: u32) -> char {
    char::from_u32(first as u32 + value.saturating_sub(1) % 26).unwrap_or(first)
}

impl Counters {
    pub(super) fn new(by_label: HashMap<String, String>) -> Self {
        let mut counters = Self { by_label, ..Self::default() };
        counters.nest("subsection", "section");
        counters
    }

    fn counter(&mut self, name: &str) -> &mut Counter {
        self.counters.entry(name.into()).or_default()
    }

    /// This counter and those that it lies within. The length is bounded, since a manuscript can make a cycle of them.
    fn lineage<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        std::iter::successors(Some(name), |name| self.counters.get(*name)?.within.as_deref()).take(5)
    }

    fn nest(&mut self, inner: &str, outer: &str) {
        self.counter(inner).within = Some(outer.into());
    }

    fn printed(&self, name: &str) -> String {
        let part = |name| {
            let value = self.counters.get(name).map_or(0, |counter| counter.value);
            if self.lettered == Some(name) { letter('A', value).to_string() } else { value.to_string() }
        };
        let mut parts: Vec<String> = self.lineage(name).map(part).collect();
        parts.reverse();
        parts.join(".")
    }

    pub(super) fn step(&mut self, name: &str) -> String {
        if name == "chapter" && !self.counters.contains_key(name) {
            self.nest("section", name);
            self.counter("equation").within.get_or_insert(name.into());
        }
        let is_inner = |inner: &&String| self.lineage(inner).skip(1).any(|outer| outer == name);
        for inner in self.counters.keys().filter(is_inner).cloned().collect::<Vec<_>>() {
            self.counter(&inner).value = 0;
        }
        let counter = self.counter(name);
        counter.value = counter.value.saturating_add(1);
        self.printed(name)
    }

    pub(super) fn step_equation(&mut self) -> String {
        let Some(count) = self.subequations.map(|count| count + 1) else { return self.step("equation") };
        self.subequations = Some(count);
        format!("{}{}", self.printed("equation"), letter('a', count))
    }

    /// The printed name and the number of an environment that begins, if it is a kind of theorem.
    pub(super) fn enter(&mut self, environment: &str) -> (Option<String>, Option<String>) {
        if environment == "subequations" {
            self.step("equation");
            self.subequations = Some(0);
        }
        let (name, counter) = self.theorems.get(environment).cloned().unzip();
        (name, counter.flatten().map(|counter| self.step(&counter)))
    }

    pub(super) fn leave(&mut self, environment: &str) {
        self.subequations.take_if(|_| environment == "subequations");
    }

    pub(super) fn of_label(&self, label: &str) -> Option<String> {
        self.by_label.get(label).cloned()
    }

    /// Heeds a command, if it is about numbering.
    pub(super) fn declare(&mut self, command: &str, cursor: &mut Cursor) {
        match command {
            "newtheorem" => {
                let (is_starred, environment) = (cursor.eat('*'), cursor.name());
                let (shared, name) = (cursor.option().map(plain_text), cursor.name().to_lowercase());
                if let Some(outer) = cursor.option().map(plain_text).filter(|outer| !outer.is_empty()) {
                    self.nest(&environment, &outer);
                }
                let counter =
                    shared.map(|shared| self.theorems.get(&shared).and_then(|it| it.1.clone()).unwrap_or(shared));
                let counter = (!is_starred).then(|| counter.unwrap_or_else(|| environment.clone()));
                self.theorems.insert(environment, (name, counter));
            }
            "numberwithin" | "counterwithin" => {
                let (inner, outer) = (cursor.name(), cursor.name());
                self.nest(&inner, &outer);
            }
            "setcounter" => {
                if let (name, Ok(value)) = (cursor.name(), cursor.name().parse()) {
                    if name == "chapter" {
                        self.step("chapter");
                    }
                    self.counter(&name).value = value;
                }
            }
            "appendix" => {
                let unit = if self.counters.contains_key("chapter") { "chapter" } else { "section" };
                self.counter(unit).value = 0;
                self.lettered = Some(unit);
            }
            _ => {}
        }
    }
}
