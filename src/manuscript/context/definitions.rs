//! The manuscript's own definitions, and how separate equations add up to one recurrence.

use super::{Context, MOST_DEFINITIONS, Moment, Reach};
use crate::layout::{Node, has_letter};
use crate::tree::{Expr, Symbol};
use language::source::Span;

/// One equation. Its right side is read where it is used, so that it may rely on what is defined after it.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Each is an integer, a name, or a name plus an integer.
    pub patterns: Vec<Expr>,
    pub body: Vec<Node>,
    pub condition: Vec<Node>,
    /// For a recurrence, how many steps it reaches back.
    pub order: Option<usize>,
    /// The number of the sentence that it stands in.
    pub sentence: usize,
}

impl Rule {
    pub fn is_general(&self) -> bool {
        self.patterns.iter().all(|pattern| pattern.integer().is_none())
    }
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub rules: Vec<Rule>,
    pub place: Span,
    /// Whether the symbol had a meaning already, so that this was first of all a claim.
    pub is_restatement: bool,
    /// Whether the text says that it defines.
    pub is_announced: bool,
    /// Whether it only gives a variable a number, as in an example.
    pub is_setting: bool,
    pub reach: Reach,
    pub moment: Moment,
}

impl Definition {
    fn order(&self) -> Option<usize> {
        self.rules.iter().filter_map(|rule| rule.order).max()
    }

    fn starts(&self) -> usize {
        self.rules.iter().filter(|rule| rule.order.is_none()).count()
    }

    /// Whether it can give a value at these operands.
    pub fn covers(&self, operands: &[Expr]) -> bool {
        let fits = |rule: &Rule| {
            // The subscript of `K_e(x)` is a label if the value does not depend on it.
            let is_label = |pattern: &Expr| {
                rule.patterns.len() > 1
                    && rule.is_general()
                    && pattern.name().is_some_and(|it| !has_letter(&rule.body, it))
            };
            rule.patterns
                .iter()
                .zip(operands)
                .all(|(own, operand)| own.integer().is_none() && !is_label(own) || own == operand)
        };
        self.starts() >= self.order().unwrap_or(1).min(2) && self.rules.iter().any(fits)
    }

    /// Whether a rule that comes at this moment belongs to it.
    fn takes(&self, rule: &Rule, now: Moment) -> bool {
        let distance = now.sentence - self.moment.sentence;
        let is_new = |old: &Rule| old.patterns != rule.patterns || old.condition != rule.condition && distance == 0;
        let has_general = self.rules.iter().any(Rule::is_general);
        self.rules.iter().all(is_new)
            && match (has_general, rule.is_general()) {
                (false, _) => distance <= 4 && (rule.order.is_some() || !rule.is_general() || distance == 0),
                (true, false) => {
                    self.order().is_some_and(|order| distance == 0 || distance <= 2 && self.starts() < order)
                }
                (true, true) => distance == 0 && !rule.condition.is_empty(),
            }
    }
}

impl Context {
    /// Those of a symbol, the likeliest first.
    pub fn definitions_of(&self, symbol: &Symbol) -> Vec<&Definition> {
        let mut all: Vec<&Definition> = self.definitions.get(symbol).into_iter().flatten().rev().collect();
        all.sort_by_key(|definition| definition.is_restatement);
        all
    }

    /// Whether a rule would supply a missing part of the recurrence that is being defined.
    pub fn completes(&self, symbol: &Symbol, rule: &Rule) -> bool {
        let latest = self.definitions.get(symbol).and_then(|all| all.last());
        latest.is_some_and(|it| !it.is_restatement && it.takes(rule, self.now))
    }

    pub fn define(&mut self, symbol: Symbol, mut new: Definition) {
        let (now, all) = (self.now, self.definitions.entry(symbol.clone()).or_default());
        match all.last_mut().filter(|old| !symbol.is_plain() && new.rules.iter().all(|rule| old.takes(rule, now))) {
            Some(old) => {
                old.place = if new.rules.iter().any(Rule::is_general) { new.place } else { old.place };
                old.rules.extend(new.rules);
                old.rules.sort_by_key(Rule::is_general);
                (old.moment.sentence, old.is_setting, old.reach) = (now.sentence, false, Reach::Scope);
                old.is_announced |= new.is_announced;
            }
            None => {
                // First values that came in one sentence belong together, although one of them repeats an earlier.
                let fellows = all.last().filter(|old| !old.rules.iter().any(Rule::is_general)).map(|old| &old.rules);
                let is_fellow = |it: &&Rule| it.sentence == now.sentence && it.patterns != new.rules[0].patterns;
                let fellows: Vec<Rule> = fellows.into_iter().flatten().filter(is_fellow).cloned().collect();
                new.rules.splice(..0, fellows);
                let bodies =
                    |definition: &Definition| definition.rules.iter().map(|rule| rule.body.clone()).collect::<Vec<_>>();
                all.retain(|old| !symbol.is_plain() || old.moment.depth < now.depth || bodies(old) != bodies(&new));
                all.push(new);
                if all.len() > MOST_DEFINITIONS {
                    all.remove(all.iter().position(|old| old.is_restatement || old.is_setting).unwrap_or(0));
                }
            }
        }
    }
}
