//! Edited copies of a file's claims and rules, read as if they stood in the place of the originals.

use super::Unit;
use super::definitions::finished_rule;
use crate::builtins::Sort;
use crate::source::Span;
use crate::spec::ir::{Definition, Slots};
use crate::spec::names::Place;
use crate::spec::resolve::Resolver;
use crate::spec::{Claim, uses};
use crate::syntax::ast::ItemKind;
use crate::syntax::{parse_bare_claim, parse_item};
use std::sync::Arc;

impl Unit<'_> {
    /// Another claim, read from scratch text in the place of `beside`.
    pub fn variant(&self, beside: &Claim, text: &str) -> Option<Claim> {
        let span = Span::of_scratch(text);
        let written = parse_bare_claim(text, span).ok()?;
        let place = Place { module: self.module, parameters_above: beside.parameters_above };
        let mut resolver = Resolver::new(self.library, &self.names, place, text);
        let claim = Claim::resolve(&written, span, Some(Sort::Truth), &mut resolver, (&self.program, &self.standing));
        (!resolver.failed).then_some(claim)
    }

    /// The definitions, with one rule read from scratch text instead. The new rule must need no further parameter.
    pub fn with_rule(&self, (definition, rule): (usize, usize), text: &str) -> Option<Arc<[Arc<Definition>]>> {
        let span = Span::of_scratch(text);
        let ItemKind::Let(written) = parse_item(text, span).ok()? else { return None };
        let mut resolver = Resolver::new(self.library, &self.names, self.rule_places[definition][rule], text);
        let resolved = resolver.rule(definition, &written, span);
        let mut definitions = self.program.definitions.to_vec();
        let changed = Arc::make_mut(&mut definitions[definition]);
        let needed =
            resolved.expressions().map(|root| uses(root, &self.program).parameters).fold(Slots::NONE, Slots::with);
        if resolver.failed || !needed.is_within(changed.parameters) {
            return None;
        }
        changed.rules[rule] = finished_rule(resolved, &|callee| self.program.definitions[callee].parameters);
        Some(definitions.into())
    }
}
