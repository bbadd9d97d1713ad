//! A claim that is ready to run: its proposition, the parameters that it ranges over, and its hypotheses.

use super::ir::*;
use super::names::{repeated, too_many_parameters};
use super::resolve::{Resolver, element_sort};
use super::uses::{annotate, uses};
use crate::builtins::Sort;
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{self, Clause, Verdict};
use std::sync::Arc;

/// One of the conditions that a `where` or a `needs` joins with `and`.
#[derive(Clone, Debug)]
pub struct Hypothesis {
    pub condition: Arc<Expr>,
    pub parameters: Slots,
    /// Whether it is from a `needs`: the source leaves it out.
    pub is_needed: bool,
}

/// A hypothesis of a `for` item, with the parameters that the item declares.
pub(super) type Standing = (Slots, Hypothesis);

#[derive(Clone, Debug)]
pub struct Claim {
    pub name: Option<Arc<str>>,
    pub span: Span,
    /// On one line, as `lemmata check` takes it.
    pub text: String,
    /// How much of `text` is the proposition.
    pub proposition_length: usize,
    pub proposition: Arc<Expr>,
    pub program: Program,
    /// Those that it ranges over.
    pub parameters: Slots,
    /// In the order in which they are read.
    pub hypotheses: Vec<Hypothesis>,
    pub tries: Vec<(usize, Arc<Expr>)>,
    pub samples: Option<u64>,
    /// Whether `try generic` limits it to points that are not special.
    pub is_generic: bool,
    pub expected: Verdict,
    /// The case that `expect … at` names.
    pub at: Vec<(usize, Arc<Expr>)>,
    pub corrects: Option<Arc<str>>,
    pub source: Option<String>,
    /// How many of the file's parameters are declared above it.
    pub(super) parameters_above: usize,
}

/// Splits a condition at its top-level `and`s.
pub(super) fn conjuncts(condition: Expr) -> Vec<Expr> {
    match condition.kind {
        Kind::Logic(Connective::And, operands) => operands.into_iter().flat_map(conjuncts).collect(),
        _ => vec![condition],
    }
}

/// Marks what to keep while only the parameters in `changing` change.
pub(super) fn finished(mut expr: Expr, changing: Slots, program: &Program) -> Expr {
    annotate(&mut expr, Uses::of_parameters(changing), &|definition| program.definitions[definition].parameters);
    expr
}

impl Hypothesis {
    pub(super) fn new(condition: Expr, is_needed: bool, program: &Program) -> Self {
        let parameters = uses(&condition, program).parameters;
        Self { condition: Arc::new(finished(condition, Slots::ALL, program)), parameters, is_needed }
    }
}

impl Claim {
    /// `wanted` is the sort of the proposition, which for `lemmata eval` may be any.
    pub(super) fn resolve(
        written: &ast::Claim,
        span: Span,
        wanted: Option<Sort>,
        resolver: &mut Resolver,
        (shared, standing): (&Program, &[Standing]),
    ) -> Self {
        let mut program = shared.clone();
        declare_parameters(written, resolver, &mut program);
        let proposition = match wanted {
            Some(sort) => resolver.of_sort(&written.proposition, sort),
            None => resolver.expr(&written.proposition),
        };
        let mut claim = Self {
            name: written.name.as_ref().map(|name| name.text.clone()),
            span,
            text: written.text.clone(),
            proposition_length: written.proposition_length,
            proposition: Arc::new(Expr::new(Kind::Invalid, span, Sort::Unknown)),
            parameters: uses(&proposition, &program).parameters,
            program,
            hypotheses: Vec::new(),
            tries: Vec::new(),
            samples: None,
            is_generic: false,
            expected: Verdict::Verified,
            at: Vec::new(),
            corrects: None,
            source: None,
            parameters_above: resolver.place.parameters_above,
        };
        written.clauses.iter().for_each(|clause| claim.add_clause(clause, resolver));
        claim.link_parameters(standing);
        // The last parameter is the one that changes from case to case.
        let innermost = claim.parameters.iter().last().map_or(Slots::ALL, Slots::only);
        claim.proposition = Arc::new(finished(proposition, innermost, &claim.program));
        if !resolver.failed {
            claim.faults().into_iter().for_each(|fault| resolver.report(fault));
        }
        claim
    }

    fn add_clause(&mut self, clause: &Clause, resolver: &mut Resolver) {
        match clause {
            Clause::For(..) => {}
            Clause::Where(condition) | Clause::Needs(condition) => {
                let conditions = conjuncts(resolver.of_sort(condition, Sort::Truth)).into_iter();
                let is_needed = matches!(clause, Clause::Needs(_));
                self.hypotheses
                    .extend(conditions.map(|condition| Hypothesis::new(condition, is_needed, &self.program)));
            }
            Clause::Try(name, range) => {
                let range = finished(resolver.domain(range), Slots::ALL, &self.program);
                if range.is_infinite() {
                    resolver.report(Diagnostic::error(range.span, "a `try` takes a range with an end, or a list"));
                }
                self.tries.extend(resolver.parameter(name).map(|parameter| (parameter, Arc::new(range))));
            }
            Clause::Generic => self.is_generic = true,
            Clause::Samples(count) => self.samples = Some(*count),
            Clause::Expect(verdict, at) => {
                self.expected = *verdict;
                repeated(at.iter().map(|binding| &binding.0)).into_iter().for_each(|error| resolver.report(error));
                for (name, value) in at {
                    let value = Arc::new(finished(resolver.expr(value), Slots::ALL, &self.program));
                    self.at.extend(resolver.parameter(name).map(|parameter| (parameter, value)));
                }
            }
            Clause::Corrects(name) => self.corrects = Some(name.text.clone()),
            Clause::Source(source) => self.source = Some(source.clone()),
        }
    }

    /// Adds the parameters that hypotheses and ranges link to those that are named, and the hypotheses on them.
    fn link_parameters(&mut self, standing: &[Standing]) {
        let above: Slots = (0..self.parameters_above.min(MAX_SLOTS)).collect();
        let standing = || standing.iter().filter(|(declared, _)| declared.is_within(above));
        let applies = |(declared, hypothesis): &Standing, needed: Slots| {
            needed.meets(if hypothesis.parameters.is_empty() { *declared } else { hypothesis.parameters })
        };
        let mut needed = self.hypotheses.iter().fold(self.parameters, |needed, own| needed.with(own.parameters));
        loop {
            let by_hypotheses = standing().filter(|each| applies(each, needed)).map(|each| each.1.parameters);
            let by_ranges = needed
                .iter()
                .map(|parameter| uses(&self.program.parameters[parameter].domain, &self.program).parameters);
            let linked = by_hypotheses.chain(by_ranges).fold(needed, Slots::with);
            if std::mem::replace(&mut needed, linked) == linked {
                break;
            }
        }
        self.parameters = needed;
        self.hypotheses.splice(..0, standing().filter(|each| applies(each, needed)).map(|each| each.1.clone()));
        self.tries.retain(|(parameter, _)| needed.contains(*parameter));
    }

    pub fn parameter(&self, number: usize) -> &Parameter {
        &self.program.parameters[number]
    }

    /// What is wrong with the claim as a whole.
    fn faults(&self) -> Vec<Diagnostic> {
        let mut faults = Vec::new();
        for later in self.parameters.iter() {
            let Parameter { name, span, .. } = self.parameter(later);
            if self.parameters.iter().any(|earlier| earlier < later && self.parameter(earlier).name == *name) {
                let cause = format!(
                    "this claim needs two parameters named `{name}`: one hides another that a definition or a \
                     hypothesis uses"
                );
                let hint = format!("to narrow the outer `{name}`, write `where {name} <= …`; otherwise rename one");
                faults.push(
                    Diagnostic::error(if self.span.contains(*span) { *span } else { self.span }, cause).hint(hint),
                );
            }
        }
        for (parameter, value) in self.tries.iter().chain(&self.at) {
            if self.parameter(*parameter).is_formal() {
                faults.push(Diagnostic::error(value.span, "a `Formal` parameter takes no value"));
            }
        }
        for (at, (parameter, range)) in self.tries.iter().enumerate() {
            let earlier: Slots = self.parameters.iter().filter(|other| other < parameter).collect();
            if self.tries[..at].iter().any(|other| other.0 == *parameter) {
                faults.push(Diagnostic::error(range.span, "this parameter already has a `try`"));
            } else if !uses(range, &self.program).parameters.is_within(earlier) {
                faults.push(Diagnostic::error(
                    range.span,
                    "a `try` range may use only parameters that are declared earlier",
                ));
            }
        }
        let dependent = self.at.iter().filter(|(_, value)| !uses(value, &self.program).parameters.is_empty());
        faults.extend(
            dependent
                .map(|(_, value)| Diagnostic::error(value.span, "a value after `at` cannot depend on a parameter")),
        );
        faults.extend(self.averaged_outcome());
        faults.extend(self.rational_only_warning());
        faults.extend(self.hidden_definition_warning());
        faults
    }

    /// A `with` gives a parameter another value inside definitions, but merely hides a definition.
    fn hidden_definition_warning(&self) -> Option<Diagnostic> {
        let mut warning = None;
        self.proposition.each_node(&mut |node| {
            let Kind::With(bindings, body) = &node.kind else { return };
            for (target, value) in bindings.iter().filter(|binding| matches!(binding.0, Target::Local(_))) {
                let name = self.program.name_of(target);
                if self
                    .program
                    .reachable([&**body])
                    .into_iter()
                    .any(|number| *self.program.definitions[number].name == *name)
                {
                    let cause =
                        format!("`{name}` is a definition, so the definitions that use it do not see this value");
                    warning.get_or_insert(
                        Diagnostic::warning(value.span, cause)
                            .hint(format!("to reach into them, make `{name}` a parameter")),
                    );
                }
            }
        });
        warning
    }

    /// `Real` and `Complex` are mostly tried at rationals, where these built-ins have values that they lack elsewhere.
    fn rational_only_warning(&self) -> Option<Diagnostic> {
        let is_continuous =
            |&number: &usize| matches!(self.parameter(number).domain.base_set(), Some(Set::Real | Set::Complex));
        let continuous: Slots = self.parameters.iter().filter(is_continuous).collect();
        let mut warning = None;
        for root in self.expressions().filter(|_| !continuous.is_empty()) {
            root.each_node(&mut |node| {
                if let Kind::Builtin(builtin, arguments) = &node.kind
                    && builtin.needs_rational
                    && uses(&arguments[0], &self.program).parameters.meets(continuous)
                {
                    let cause = format!(
                        "`{}` has a value at rational points, but not at every real or complex one",
                        builtin.name
                    );
                    warning.get_or_insert(
                        Diagnostic::warning(node.span, cause).hint("declare the parameter in `Rational`"),
                    );
                }
            });
        }
        warning
    }

    /// The definitions that the proposition, the hypotheses and the domains use, directly or not.
    pub fn definitions(&self) -> Vec<usize> {
        self.program.reachable(self.own_expressions())
    }

    fn own_expressions(&self) -> impl Iterator<Item = &Expr> {
        let domains = self.parameters.iter().map(|number| &self.parameter(number).domain);
        std::iter::once(&*self.proposition).chain(self.hypotheses.iter().map(|each| &*each.condition)).chain(domains)
    }

    /// Everything that is evaluated for it, the rules of its definitions included.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let rules = self.definitions().into_iter().flat_map(|number| &self.program.definitions[number].rules);
        self.own_expressions().chain(rules.flat_map(|rule| rule.expressions()))
    }
}

fn declare_parameters(written: &ast::Claim, resolver: &mut Resolver, program: &mut Program) {
    let parts = || {
        written
            .clauses
            .iter()
            .filter_map(|clause| if let Clause::For(names, domain) = clause { Some((names, domain)) } else { None })
    };
    repeated(parts().flat_map(|part| part.0)).into_iter().for_each(|error| resolver.report(error));
    for (names, domain) in parts() {
        if program.parameters.len() + names.len() > MAX_SLOTS {
            return resolver.report(too_many_parameters(&names[0]));
        }
        let domains: Vec<Expr> = names.iter().map(|_| finished(resolver.domain(domain), Slots::ALL, program)).collect();
        for (name, domain) in names.iter().zip(domains) {
            resolver.own_parameters.push((name.text.clone(), element_sort(&domain)));
            program.parameters.push(Arc::new(Parameter { name: name.text.clone(), span: name.span, domain }));
        }
    }
}
