//! A definition's rules as equations, and a `do` block as pseudocode.

use super::notation::gloss;
use super::printer::{Printer, applied};
use super::{Math, name};
use language::spec::Claim;
use language::spec::ir::{Definition, Kind, Pattern, Program, Rule, Statement};

/// One line of a definition.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    /// 0 for a rule's own line, and more for the lines of its block.
    pub depth: usize,
    pub math: Math,
}

const GLOSS_OPENING: &str = r"\text{: ";

impl Step {
    /// Whether it names a well-known function, and so is nothing that could be misprinted.
    pub fn is_gloss(&self) -> bool {
        matches!(self.math.parts(), [_, Math::Token(words)] if words.starts_with(GLOSS_OPENING))
    }
}

/// All that a reader needs to read the claim: its definitions, and what the symbols of its built-ins stand for.
pub fn notation(claim: &Claim) -> Vec<Vec<Step>> {
    let glossed = |(symbol, meaning): (Math, &str)| {
        vec![Step { depth: 0, math: Math::Row(vec![symbol, Math::token(format!("{GLOSS_OPENING}{meaning}}}"))]) }]
    };
    let (mut entries, mut glosses, mut aliased) = (Vec::new(), Vec::new(), Vec::new());
    for own in claim.definitions().into_iter().map(|number| &claim.program.definitions[number]) {
        match alias(own) {
            Some((rule, meaning)) => {
                glosses.push(glossed((head(own, rule), meaning)));
                aliased.push(rule.body.span);
            }
            None => entries.push(definition(own, &claim.program)),
        }
    }
    let mut builtins = std::collections::BTreeMap::new();
    for root in claim.expressions().filter(|root| !aliased.contains(&root.span)) {
        root.each_node(&mut |node| {
            if let Kind::Builtin(builtin, _) = node.kind {
                builtins.insert(builtin.name, builtin);
            }
        });
    }
    entries.into_iter().chain(glosses).chain(builtins.into_values().filter_map(gloss).map(glossed)).collect()
}

/// A definition that only renames a built-in with a symbol would read `T(x) = T(x)`, so it is glossed instead.
fn alias(definition: &Definition) -> Option<(&Rule, &'static str)> {
    let (_, meaning) = gloss(definition.renamed_builtin()?)?;
    Some((&definition.rules[0], meaning))
}

fn definition(definition: &Definition, program: &Program) -> Vec<Step> {
    let printer = Printer::new(program);
    let mut steps = Vec::new();
    for (at, rule) in definition.rules.iter().enumerate() {
        let is_fallback = definition.rules[..at].iter().any(|earlier| may_overlap(earlier, rule));
        let condition = match (&rule.guard, is_fallback) {
            (Some(guard), false) => vec![Math::words("if "), printer.bare(guard)],
            (Some(guard), true) => vec![Math::words("else, if "), printer.bare(guard)],
            (None, true) => vec![Math::words("otherwise")],
            (None, false) => Vec::new(),
        };
        let space = (!condition.is_empty()).then(|| [Math::token(r"\quad"), Math::Gap]).into_iter().flatten();
        let line = |start: Math| Step { depth: 0, math: Math::row([start].into_iter().chain(space).chain(condition)) };
        if let Kind::Block(statements) = &rule.body.kind {
            steps.push(line(Math::Row(vec![keyword("procedure "), head(definition, rule)])));
            printer.block(statements, 1, &mut steps);
        } else {
            steps.push(line(head(definition, rule).infix("=", printer.bare(&rule.body))));
        }
    }
    steps
}

/// Whether the later rule would seem to cover a case that the earlier one takes from it.
fn may_overlap(earlier: &Rule, later: &Rule) -> bool {
    earlier.patterns.iter().zip(&later.patterns).all(|pair| match pair {
        (Pattern::Integer(one), Pattern::Integer(other)) => one == other,
        (Pattern::Integer(_), Pattern::Name { offset, .. }) => *offset == 0,
        (Pattern::Name { .. }, _) => true,
    })
}

fn head(definition: &Definition, rule: &Rule) -> Math {
    let operand = |pattern: &Pattern| match pattern {
        Pattern::Integer(value) => Math::token(value.to_string()),
        Pattern::Name { name: written, offset: 0, .. } => name(written),
        Pattern::Name { name: written, offset, .. } => {
            name(written).infix(if *offset < 0 { "-" } else { "+" }, Math::token(offset.unsigned_abs().to_string()))
        }
    };
    let mut indices: Vec<Math> = rule.patterns.iter().map(operand).collect();
    let arguments = indices.split_off(definition.indices.min(indices.len()));
    applied(name(&definition.name), indices, arguments)
}

fn keyword(word: &'static str) -> Math {
    Math::token(format!(r"\textbf{{{word}}}"))
}

impl Printer<'_> {
    fn block(self, statements: &[Statement], depth: usize, steps: &mut Vec<Step>) {
        let step = |parts: Vec<Math>| Step { depth, math: Math::row(parts) };
        for statement in statements {
            match statement {
                Statement::Assign(target, value) => {
                    steps.push(step(vec![name(&target.name).infix(r"\leftarrow", self.bare(value))]));
                }
                Statement::Return(value) => steps.push(step(vec![keyword("return "), self.bare(value)])),
                Statement::For(loops, body) => {
                    steps.push(step(vec![keyword("for "), self.loops(loops), keyword(" do")]));
                    self.block(body, depth + 1, steps);
                }
                Statement::If(condition, yes, no) => {
                    steps.push(step(vec![keyword("if "), self.bare(condition), keyword(" then")]));
                    self.block(yes, depth + 1, steps);
                    steps.extend((!no.is_empty()).then(|| step(vec![keyword("else")])));
                    self.block(no, depth + 1, steps);
                }
            }
        }
    }
}
