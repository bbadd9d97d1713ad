//! Resolves a file again and again, until the kinds of its definitions and their operands stop changing.
//!
//! Whether an operand is a function follows from the calls, and how a call is read follows from that. Each round
//! carries what is known one call further, and only the last round's errors count.

use super::Entry;
use super::definitions::{definitions, unreachable_rule};
use super::outline::MOST_HINTS;
use crate::builtins::Sort;
use crate::source::{Diagnostic, Span};
use crate::spec::claim::{Claim, Hypothesis, Standing, conjuncts, finished};
use crate::spec::ir::{Parameter, Program, Rule, Slots};
use crate::spec::library::{Library, ModuleId};
use crate::spec::names::{Declarations, Names, Place};
use crate::spec::resolve::{Resolver, Vote, common_sort, element_sort};
use crate::syntax::ast::{self, ItemKind};
use std::sync::Arc;

/// The text that all the rounds may read between them, and the rounds that a file gets however long it is.
const MOST_BYTES: usize = 4 << 20;
const FEWEST_ROUNDS: usize = 32;

/// What is to be resolved.
pub(super) struct Written<'a> {
    pub(super) library: &'a Library,
    pub(super) module: ModuleId,
    pub(super) declarations: &'a Declarations<'a>,
    /// For `lemmata eval`.
    pub(super) expression: Option<&'a ast::Claim>,
    /// Whether no error so far can have changed what a claim means.
    pub(super) is_sound: bool,
}

/// What one round gives.
#[derive(Default)]
pub(super) struct Round {
    pub(super) program: Program,
    pub(super) standing: Vec<Standing>,
    pub(super) entries: Vec<Entry>,
    pub(super) diagnostics: Vec<Diagnostic>,
    votes: Vec<Vote>,
    definition_sorts: Vec<Sort>,
    has_faulty_declaration: bool,
    gives_hints: bool,
}

impl Written<'_> {
    pub(super) fn resolve(&self, names: &mut Names) -> Round {
        let bytes: usize = self.library.closure(self.module).into_iter().map(|id| self.text(id).len()).sum();
        let most_rounds = FEWEST_ROUNDS.max(MOST_BYTES / bytes.max(1024));
        let mut round = self.round(names, false);
        let (mut changed, mut rounds) = (round.teach(names), 1);
        while changed.is_some() && rounds < most_rounds {
            round = self.round(names, false);
            (changed, rounds) = (round.teach(names), rounds + 1);
        }
        if round.diagnostics.iter().any(Diagnostic::is_error) {
            round = self.round(names, true);
        }
        round.refuse_mixed_operands(names);
        round.diagnostics.extend(changed.map(|span| {
            Diagnostic::warning(
                span,
                format!("after {rounds} rounds it is still not settled what kind of value this is"),
            )
            .hint("the chain of definitions is too long: shorten it, or write `*` in each product with a bracket")
        }));
        round
    }

    fn text(&self, module: ModuleId) -> &str {
        &self.library.sources.file(self.library.module(module).file).text
    }

    fn round(&self, names: &Names, gives_hints: bool) -> Round {
        let mut round = Round { has_faulty_declaration: !self.is_sound, gives_hints, ..Round::default() };
        self.resolve_definitions(names, &mut round);
        self.resolve_parameters(names, &mut round);
        round.has_faulty_declaration |= round.diagnostics.iter().any(Diagnostic::is_error);
        self.resolve_entries(names, &mut round);
        round
    }

    fn resolver<'a>(&'a self, names: &'a Names, place: Place, round: &Round) -> Resolver<'a> {
        let mut resolver = Resolver::new(self.library, names, place, self.text(place.module));
        resolver.gives_hints = round.gives_hints && round.diagnostics.len() < MOST_HINTS;
        resolver
    }

    fn resolve_definitions(&self, names: &Names, round: &mut Round) {
        let mut all_rules = Vec::new();
        for (definition, written) in self.declarations.rules.iter().enumerate() {
            let mut rules: Vec<Rule> = Vec::new();
            for (place, item, rule) in written {
                let mut resolver = self.resolver(names, *place, round);
                rules.push(resolver.rule(definition, rule, item.span));
                round.has_faulty_declaration |= !round.absorb(resolver);
            }
            round.diagnostics.extend(unreachable_rule(&rules, &names.signatures[definition].name));
            round.definition_sorts.push(common_sort(rules.iter().map(|rule| rule.body.sort)));
            all_rules.push(rules);
        }
        round.program.definitions = definitions(all_rules, &names.signatures);
    }

    fn resolve_parameters(&self, names: &Names, round: &mut Round) {
        for (place, part) in &self.declarations.parts {
            let mut resolver = self.resolver(names, *place, round);
            for name in &part.names {
                let domain = finished(resolver.domain(&part.domain), Slots::ALL, &round.program);
                round.program.parameters.push(Arc::new(Parameter { name: name.text.clone(), span: name.span, domain }));
            }
            resolver.place.parameters_above += part.names.len();
            let declared: Slots = (place.parameters_above..resolver.place.parameters_above).collect();
            for condition in part.conditions.iter().flat_map(|each| conjuncts(resolver.of_sort(each, Sort::Truth))) {
                round.standing.push((declared, Hypothesis::new(condition, false, &round.program)));
            }
            round.has_faulty_declaration |= !round.absorb(resolver);
        }
    }

    fn resolve_entries(&self, names: &Names, round: &mut Round) {
        let resolve = |written: &ast::Claim, span, place, wanted, round: &mut Round| {
            let mut resolver = self.resolver(names, place, round);
            let claim = Claim::resolve(written, span, wanted, &mut resolver, (&round.program, &round.standing));
            if round.absorb(resolver) && !round.has_faulty_declaration {
                Entry::Claim(Box::new(claim))
            } else {
                Entry::Unchecked { name: claim.name, span }
            }
        };
        for (item, place) in self.library.module(self.module).items.iter().zip(&self.declarations.places) {
            let entry = match &item.kind {
                ItemKind::Claim(claim) => resolve(claim, item.span, *place, Some(Sort::Truth), round),
                ItemKind::Broken { is_claim: true, names } => {
                    Entry::Unchecked { name: names.first().map(|name| name.text.clone()), span: item.span }
                }
                ItemKind::Prose(prose) => Entry::Prose(prose.clone()),
                ItemKind::Proof => Entry::Proof,
                ItemKind::Erratum(text) => Entry::Erratum(text.clone()),
                _ => continue,
            };
            round.entries.push(entry);
        }
        if let Some(written) = self.expression {
            let last_place = Place { module: self.module, parameters_above: round.program.parameters.len() };
            let entry = resolve(written, written.proposition.span, last_place, None, round);
            round.entries.push(entry);
        }
    }
}

impl Round {
    /// Says whether the resolver succeeded.
    fn absorb(&mut self, resolver: Resolver) -> bool {
        self.diagnostics.extend(resolver.diagnostics);
        self.votes.extend(resolver.votes);
        !resolver.failed
    }

    /// Makes its findings the givens of the next round. Gives the place of a declaration of which any is new.
    fn teach(&self, names: &mut Names) -> Option<Span> {
        let mut signatures = names.signatures.clone();
        for (signature, sort) in signatures.iter_mut().zip(&self.definition_sorts) {
            signature.sort = *sort;
            signature.operands.fill(None);
        }
        for vote in &self.votes {
            let operand = &mut signatures[vote.definition].operands[vote.operand];
            *operand = operand.filter(|sort| sort.is_function()).or(Some(vote.sort));
        }
        let Program { parameters, definitions } = &self.program;
        let sorts: Vec<Sort> = parameters.iter().map(|parameter| element_sort(&parameter.domain)).collect();
        let definition = signatures.iter().zip(&names.signatures).position(|(new, old)| new != old);
        let parameter = sorts.iter().zip(&names.parameter_sorts).position(|(new, old)| new != old);
        (names.signatures, names.parameter_sorts) = (signatures, sorts);
        definition.map(|number| definitions[number].rules[0].span).or(parameter.map(|number| parameters[number].span))
    }

    /// An operand is a function in every call or in none.
    fn refuse_mixed_operands(&mut self, names: &Names) {
        let errors_before = self.diagnostics.len();
        for vote in &self.votes {
            let signature = &names.signatures[vote.definition];
            if signature.operands[vote.operand].is_some_and(|sort| sort.is_function() && !vote.sort.is_function()) {
                let cause =
                    format!("another call of `{}` passes a function here, and this one does not", signature.name);
                self.diagnostics
                    .push(Diagnostic::error(vote.span, cause).hint("for a constant function, write `t -> …`"));
            }
        }
        if self.diagnostics.len() > errors_before {
            for entry in &mut self.entries {
                if let Entry::Claim(claim) = entry {
                    *entry = Entry::Unchecked { name: claim.name.clone(), span: claim.span };
                }
            }
        }
    }
}
