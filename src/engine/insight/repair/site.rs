//! Where an edit is made: in the claim, or in one rule of a definition.

use crate::insight::edits::{Edit, Variable, variables_of, variables_of_rule};
use crate::insight::subject::Subject;
use language::results::Repair;
use language::source::Span;
use language::spec::Claim;
use language::spec::ir::{Definition, Expr};
use std::sync::Arc;

/// The price of each definition and rule that is copied along with an edited one.
const COPYING_COST: u64 = 60;

pub(super) struct Site<'a> {
    /// The numbers of the definition and of its rule.
    pub(super) rule: Option<(usize, usize)>,
    pub(super) root: &'a Expr,
    pub(super) text: &'a str,
    pub(super) span: Span,
    pub(super) variables: Vec<Variable>,
}

pub(super) fn with_definitions(claim: &Claim, definitions: Arc<[Arc<Definition>]>) -> Claim {
    let mut changed = claim.clone();
    changed.program.definitions = definitions;
    changed
}

impl<'a> Site<'a> {
    pub(super) fn of_claim(claim: &'a Claim) -> Self {
        Self {
            rule: None,
            root: &claim.proposition,
            text: &claim.text,
            span: claim.span,
            variables: variables_of(claim),
        }
    }

    /// The rules that the proposition uses, the last defined first.
    pub(super) fn of_rules(subject: &'a Subject) -> impl Iterator<Item = Self> {
        let program = &subject.claim.program;
        program.reachable([&*subject.claim.proposition]).into_iter().rev().flat_map(move |number| {
            let definition = &program.definitions[number];
            definition.rules.iter().enumerate().filter_map(move |(place, rule)| {
                Some(Self {
                    rule: Some((number, place)),
                    root: &rule.body,
                    text: subject.unit.library.sources.text(rule.span)?,
                    span: rule.span,
                    variables: variables_of_rule(rule, definition, program),
                })
            })
        })
    }

    /// Where its text starts in the file that its spans point into.
    pub(super) fn offset(&self) -> usize {
        self.span.start as usize
    }

    /// The claim with an edit made here.
    pub(super) fn read(&self, edit: &Edit, subject: &Subject) -> Option<Claim> {
        let text = edit.apply(self.text);
        let Some(rule) = self.rule else { return subject.variant(&text) };
        let all = &subject.claim.program.definitions;
        subject.charge_reading(&text);
        subject.charge(COPYING_COST * (all.len() + all[rule.0].rules.len()) as u64);
        Some(with_definitions(&subject.claim, subject.unit.with_rule(rule, &text)?))
    }

    /// An edit to a rule of several lines is shown by the one line that it changes, if there is just one.
    pub(super) fn describe(&self, edit: &Edit, breaks: usize, subject: &Subject) -> Repair {
        let (sources, edited) = (&subject.unit.library.sources, edit.apply(self.text));
        let Some((definition, _)) = self.rule else {
            let (file, line) = (subject.unit.file().into(), sources.position(subject.original.span).0);
            return Repair { file, line, definition: None, original: self.text.into(), text: edited, breaks };
        };
        let differing: Vec<_> =
            self.text.lines().zip(edited.lines()).enumerate().filter(|(_, (old, new))| old != new).collect();
        let (skipped, (original, text)) = match differing.as_slice() {
            [only] if self.text.lines().count() == edited.lines().count() => *only,
            _ => (0, (self.text, &*edited)),
        };
        Repair {
            file: sources.file(self.span.file).name.clone(),
            line: sources.position(self.span).0 + skipped,
            definition: Some(subject.claim.program.definitions[definition].name.to_string()),
            original: original.trim().into(),
            text: text.trim().into(),
            breaks,
        }
    }
}
