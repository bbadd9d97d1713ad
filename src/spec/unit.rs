//! One file with all that it takes in, resolved.
//!
//! Whether an operand is a function follows from the calls, and how a call is read follows from that. So the file is
//! resolved again until nothing changes, and only the last round's errors count.

use super::claim::{Claim, Hypothesis, Standing, conjuncts, finished};
use super::ir::*;
use super::library::{Library, ModuleId};
use super::names::{Declarations, Names, Place};
use super::resolve::{Resolver, Vote, common_sort, element_sort};
use super::suggest::nearest;
use super::uses::{analyse_definitions, annotate};
use crate::builtins::Sort;
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{self, Clause, ItemKind};
use crate::syntax::{parse_bare_claim, parse_expression, parse_item};
use std::collections::BTreeSet;
use std::sync::Arc;

const MAX_ROUNDS: usize = 32;

/// What a report shows of a file, in its order.
#[derive(Debug)]
pub(crate) enum Entry {
    Prose(String),
    Claim(Box<Claim>),
    /// A claim that is not checked, because of an error in it or in what it may rely on.
    Unchecked {
        name: Option<Arc<str>>,
        span: Span,
    },
    Proof,
    Erratum(String),
}

#[derive(Debug)]
pub(crate) struct Unit<'a> {
    pub(crate) library: &'a Library,
    pub(crate) module: ModuleId,
    pub(crate) kind: Option<&'static str>,
    pub(crate) number: Option<String>,
    pub(crate) title: Option<String>,
    pub(crate) source: Option<String>,
    pub(crate) entries: Vec<Entry>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    names: Names,
    program: Program,
    standing: Vec<Standing>,
    /// The place of each rule of each definition.
    rule_places: Vec<Vec<Place>>,
}

/// What one round of resolution found out.
#[derive(Default)]
struct Round {
    diagnostics: Vec<Diagnostic>,
    votes: Vec<Vote>,
    definition_sorts: Vec<Sort>,
    failed: bool,
}

impl Round {
    /// Says whether the resolver succeeded.
    fn absorb(&mut self, resolver: Resolver) -> bool {
        self.diagnostics.extend(resolver.diagnostics);
        self.votes.extend(resolver.votes);
        !resolver.failed
    }
}

impl<'a> Unit<'a> {
    pub(crate) fn new(library: &'a Library, module: ModuleId) -> Self {
        Self::with_expression(library, module, None)
    }

    /// For `lemmata eval`: its only entry is the expression at `span`, as a claim that need not be a proposition.
    pub(crate) fn of_expression(library: &'a Library, module: ModuleId, span: Span) -> Result<Self, Diagnostic> {
        let text = library.sources.text(span).unwrap_or_default();
        let proposition = parse_expression(text, span)?;
        let claim = ast::Claim {
            name: None,
            proposition,
            clauses: Vec::new(),
            text: text.into(),
            proposition_length: text.len(),
            attribution: ast::Attribution::default(),
        };
        Ok(Self::with_expression(library, module, Some(&claim)))
    }

    fn with_expression(library: &'a Library, module: ModuleId, expression: Option<&ast::Claim>) -> Self {
        let mut diagnostics = Vec::new();
        let (names, declarations) = Names::declare(library, module, &mut diagnostics);
        let has_sound_names = diagnostics.is_empty();
        let is_sound = take_syntax_errors(library, module, &mut diagnostics) && has_sound_names;
        let rule_places = declarations.rules.iter().map(|rules| rules.iter().map(|rule| rule.0).collect()).collect();
        let (kind, number, title, source, entries, program, standing) = Default::default();
        let mut unit = Self {
            library,
            module,
            kind,
            number,
            title,
            source,
            entries,
            diagnostics,
            names,
            program,
            standing,
            rule_places,
        };
        unit.read_header();
        for rounds_left in (0..MAX_ROUNDS).rev() {
            let mut round = Round { failed: !is_sound, ..Round::default() };
            let parameter_sorts = unit.resolve_declarations(&declarations, &mut round);
            unit.resolve_entries(&declarations.places, expression, &mut round);
            if !unit.learn(&round, parameter_sorts) || rounds_left == 0 {
                unit.conclude(round);
                break;
            }
        }
        unit
    }

    fn resolver(&self, place: Place) -> Resolver<'_> {
        Resolver::new(
            self.library,
            &self.names,
            place,
            &self.library.sources.file(self.library.module(place.module).file).text,
        )
    }

    fn read_header(&mut self) {
        for item in &self.library.module(self.module).items {
            match &item.kind {
                ItemKind::Header { .. } if self.kind.is_some() => self.diagnostics.push(
                    Diagnostic::error(item.span, "this file already has a header")
                        .hint("each statement has a file of its own"),
                ),
                ItemKind::Header { kind, number, title } => {
                    (self.kind, self.number, self.title) = (Some(*kind), number.clone(), title.clone())
                }
                ItemKind::Source(_) if self.source.is_some() => self.diagnostics.push(
                    Diagnostic::error(item.span, "this file already has a `source`")
                        .hint("indent the line to give it to the claim above"),
                ),
                ItemKind::Source(source) => self.source = Some(source.clone()),
                _ => {}
            }
        }
    }

    /// Resolves the `let` and `for` items, and gives the sorts of the parameters.
    fn resolve_declarations(&mut self, declarations: &Declarations, round: &mut Round) -> Vec<Sort> {
        let mut all_rules = Vec::new();
        for (definition, written) in declarations.rules.iter().enumerate() {
            let rules = written.iter().map(|(place, item, rule)| {
                let mut resolver = self.resolver(*place);
                let rule = resolver.rule(definition, rule, item.span);
                round.failed |= !round.absorb(resolver);
                rule
            });
            let rules: Vec<Rule> = rules.collect();
            round.diagnostics.extend(unreachable_rule(&rules, &self.names.signatures[definition].name));
            round.definition_sorts.push(common_sort(rules.iter().map(|rule| rule.body.sort)));
            all_rules.push(rules);
        }
        let analysis = analyse_definitions(&all_rules);
        let definitions =
            all_rules.into_iter().zip(&self.names.signatures).zip(&analysis).map(|((rules, signature), found)| {
                let (name, indices, arguments) = (signature.name.clone(), signature.indices, signature.arguments);
                let rules = rules.into_iter().map(|rule| finished_rule(rule, &|callee| analysis[callee].0)).collect();
                let definition = Definition {
                    name,
                    indices,
                    arguments,
                    rules,
                    lowest: Vec::new(),
                    parameters: found.0,
                    is_recursive: found.1,
                };
                Arc::new(with_lowest(definition))
            });
        let (mut program, mut standing) =
            (Program { parameters: Vec::new(), definitions: definitions.collect() }, Vec::new());
        for (place, part) in &declarations.parts {
            let mut resolver = self.resolver(*place);
            for name in &part.names {
                let domain = finished(resolver.domain(&part.domain), Slots::ALL, &program);
                program.parameters.push(Arc::new(Parameter { name: name.text.clone(), span: name.span, domain }));
            }
            resolver.place.parameters_above += part.names.len();
            let declared: Slots = (place.parameters_above..resolver.place.parameters_above).collect();
            let conditions =
                part.conditions.iter().flat_map(|condition| conjuncts(resolver.of_sort(condition, Sort::Truth)));
            standing.extend(conditions.map(|condition| (declared, Hypothesis::new(condition, false, &program))));
            round.failed |= !round.absorb(resolver);
        }
        round.failed |= round.diagnostics.iter().any(Diagnostic::is_error);
        (self.program, self.standing) = (program, standing);
        self.program.parameters.iter().map(|parameter| element_sort(&parameter.domain)).collect()
    }

    fn resolve_entries(&mut self, places: &[Place], expression: Option<&ast::Claim>, round: &mut Round) {
        let mut resolve = |written: &ast::Claim, span, place, wanted| {
            let mut resolver = self.resolver(place);
            let claim = Claim::resolve(written, span, wanted, &mut resolver, (&self.program, &self.standing));
            if round.absorb(resolver) && !round.failed {
                Entry::Claim(Box::new(claim))
            } else {
                Entry::Unchecked { name: claim.name, span }
            }
        };
        let mut entries = Vec::new();
        for (item, place) in self.library.module(self.module).items.iter().zip(places) {
            entries.push(match &item.kind {
                ItemKind::Claim(claim) => resolve(claim, item.span, *place, Some(Sort::Truth)),
                ItemKind::Broken { is_claim: true, names } => {
                    Entry::Unchecked { name: names.first().map(|name| name.text.clone()), span: item.span }
                }
                ItemKind::Prose(prose) => Entry::Prose(prose.clone()),
                ItemKind::Proof => Entry::Proof,
                ItemKind::Erratum(text) => Entry::Erratum(text.clone()),
                _ => continue,
            });
        }
        let last_place = Place { module: self.module, parameters_above: self.program.parameters.len() };
        entries.extend(expression.map(|written| resolve(written, written.proposition.span, last_place, None)));
        self.entries = entries;
    }

    /// Takes a round's findings as given for the next, and says whether any is new.
    fn learn(&mut self, round: &Round, parameter_sorts: Vec<Sort>) -> bool {
        let mut signatures = self.names.signatures.clone();
        for (signature, sort) in signatures.iter_mut().zip(&round.definition_sorts) {
            signature.sort = *sort;
            signature.operands.fill(None);
        }
        for vote in &round.votes {
            let operand = &mut signatures[vote.definition].operands[vote.operand];
            *operand = operand.filter(|sort| sort.is_function()).or(Some(vote.sort));
        }
        let is_new = signatures != self.names.signatures || parameter_sorts != self.names.parameter_sorts;
        (self.names.signatures, self.names.parameter_sorts) = (signatures, parameter_sorts);
        is_new
    }

    fn conclude(&mut self, round: Round) {
        self.diagnostics.extend(round.diagnostics);
        for vote in round.votes {
            let signature = &self.names.signatures[vote.definition];
            if signature.operands[vote.operand].is_some_and(|sort| sort.is_function() && !vote.sort.is_function()) {
                let cause =
                    format!("another call of `{}` passes a function here, and this one does not", signature.name);
                self.diagnostics
                    .push(Diagnostic::error(vote.span, cause).hint("for a constant function, write `t -> …`"));
                for entry in &mut self.entries {
                    if let Entry::Claim(claim) = entry {
                        *entry = Entry::Unchecked { name: claim.name.clone(), span: claim.span };
                    }
                }
            }
        }
        self.check_claim_names();
    }

    fn check_claim_names(&mut self) {
        let items = &self.library.module(self.module).items;
        let names = items.iter().filter_map(|item| match &item.kind {
            ItemKind::Claim(claim) => claim.name.as_ref(),
            ItemKind::Broken { is_claim: true, names } => names.first(),
            _ => None,
        });
        let mut known = BTreeSet::new();
        for name in names.filter(|name| !known.insert(&*name.text)) {
            self.diagnostics
                .push(Diagnostic::error(name.span, format!("another claim in this file is named `{}`", name.text)));
        }
        for claim in
            items.iter().filter_map(|item| if let ItemKind::Claim(claim) = &item.kind { Some(claim) } else { None })
        {
            let others =
                || known.iter().copied().filter(|name| claim.name.as_ref().is_none_or(|own| *own.text != **name));
            for clause in &claim.clauses {
                if let Clause::Corrects(target) = clause
                    && !others().any(|name| name == &*target.text)
                {
                    let error = Diagnostic::error(
                        target.span,
                        format!("no other claim in this file is named `{}`", target.text),
                    );
                    let hint = nearest(&target.text, others()).map(|name| format!("did you mean `{name}`?"));
                    self.diagnostics.push(error.hint(hint.unwrap_or(format!("name it: `claim {}: …`", target.text))));
                }
            }
        }
    }

    pub(crate) fn file(&self) -> &'a str {
        self.library.name(self.module)
    }

    pub(crate) fn cites(&self) -> &'a [String] {
        &self.library.module(self.module).cites
    }

    pub(crate) fn claims(&self) -> impl Iterator<Item = &Claim> {
        self.entries.iter().filter_map(|entry| if let Entry::Claim(claim) = entry { Some(&**claim) } else { None })
    }

    /// Whether a claim would mean the same below the whole file, which is where `--use` puts it.
    pub(crate) fn is_below_all_parameters(&self, claim: &Claim) -> bool {
        claim.parameters_above == self.program.parameters.len()
    }

    /// Another claim, read from scratch text in the place of `beside`.
    pub(crate) fn variant(&self, beside: &Claim, text: &str) -> Option<Claim> {
        let span = Span::of_scratch(text);
        let written = parse_bare_claim(text, span).ok()?;
        let place = Place { module: self.module, parameters_above: beside.parameters_above };
        let mut resolver = Resolver::new(self.library, &self.names, place, text);
        let claim = Claim::resolve(&written, span, Some(Sort::Truth), &mut resolver, (&self.program, &self.standing));
        (!resolver.failed).then_some(claim)
    }

    /// The definitions, with one rule read from scratch text instead. The new rule must need no further parameter.
    pub(crate) fn with_rule(&self, (definition, rule): (usize, usize), text: &str) -> Option<Arc<[Arc<Definition>]>> {
        let span = Span::of_scratch(text);
        let ItemKind::Let(written) = parse_item(text, span).ok()? else { return None };
        let mut resolver = Resolver::new(self.library, &self.names, self.rule_places[definition][rule], text);
        let resolved = resolver.rule(definition, &written, span);
        let mut definitions = self.program.definitions.to_vec();
        let changed = Arc::make_mut(&mut definitions[definition]);
        let needed = resolved
            .expressions()
            .map(|root| super::uses(root, &self.program).parameters)
            .fold(Slots::NONE, Slots::with);
        if resolver.failed || !needed.is_within(changed.parameters) {
            return None;
        }
        changed.rules[rule] = finished_rule(resolved, &|callee| self.program.definitions[callee].parameters);
        Some(definitions.into())
    }
}

/// Collects the errors of loading, and says whether the claims without one can still be trusted to mean what they say.
fn take_syntax_errors(library: &Library, root: ModuleId, diagnostics: &mut Vec<Diagnostic>) -> bool {
    let mut is_sound = true;
    for id in library.closure(root) {
        let module = library.module(id);
        let broken = module.items.iter().any(|item| matches!(item.kind, ItemKind::Broken { is_claim: false, .. }));
        is_sound &= !broken && !module.lacks_import;
        diagnostics.extend(module.diagnostics.iter().cloned());
    }
    is_sound
}

fn finished_rule(mut rule: Rule, parameters_of: &impl Fn(usize) -> Slots) -> Arc<Rule> {
    let changing = Uses { locals: Slots::ALL, parameters: Slots::ALL };
    rule.guard.iter_mut().chain([&mut rule.body]).for_each(|root| annotate(root, changing, parameters_of));
    Arc::new(rule)
}

fn with_lowest(definition: Definition) -> Definition {
    let stated = |operand: usize| {
        let patterns = definition.rules.iter().map(|rule| &rule.patterns[operand]);
        patterns.filter_map(|pattern| if let Pattern::Integer(value) = pattern { Some(*value) } else { None }).min()
    };
    Definition { lowest: (0..definition.indices + definition.arguments).map(stated).collect(), ..definition }
}

/// A rule below one that matches everything.
fn unreachable_rule(rules: &[Rule], name: &str) -> Option<Diagnostic> {
    let matches_anything = |pattern: &Pattern| matches!(pattern, Pattern::Name { offset: 0, same_as: None, .. });
    let general = rules.iter().position(|rule| rule.guard.is_none() && rule.patterns.iter().all(matches_anything))?;
    let hidden = rules.get(general + 1)?;
    Some(if hidden.patterns.is_empty() {
        Diagnostic::error(hidden.span, format!("`{name}` is already defined"))
    } else {
        Diagnostic::warning(
            hidden.span,
            format!("this rule for `{name}` is never used: one above it matches everything"),
        )
        .hint("the first rule that matches wins, so put special cases first")
    })
}
