//! One claim of a paper as the report speaks of it: where it stands, what it shows, and how it is corrected.

use super::typesetter::Typesetter;
use crate::documents::figures::MapFigure;
use crate::documents::formula::{Math, Step, notation, scope, typeset};
use crate::documents::markup::{Escaped, Markup};
use crate::documents::paper::{Checked, Paper, Statement, Work};
use language::results::{Finding, Sides, Witness};
use language::spec::Claim;
use language::syntax::ast::Verdict;

#[derive(Clone, Copy)]
pub(super) struct Writer<'a> {
    pub(super) statement: &'a Statement<'a>,
    pub(super) claim: &'a Checked<'a>,
    pub(super) markup: &'a dyn Markup,
}

/// A claim as the report sets it.
#[derive(Clone)]
pub(super) struct Layout {
    pub(super) proposition: Math,
    pub(super) scope: Option<Math>,
    pub(super) definitions: Vec<Vec<Step>>,
}

impl Layout {
    pub(super) fn new(claim: &Claim) -> Self {
        Self {
            proposition: typeset(&claim.proposition, &claim.program),
            scope: scope(claim),
            definitions: notation(claim),
        }
    }
}

impl<'a> Writer<'a> {
    pub(super) fn finding(self) -> &'a Finding {
        &self.claim.result.finding
    }

    pub(super) fn typesetter(self) -> Typesetter<'a> {
        Typesetter { unit: self.statement.unit, tree: self.claim.tree, markup: self.markup }
    }

    pub(super) fn all_in(paper: &'a Paper, work: &'a Work, markup: &'a dyn Markup) -> impl Iterator<Item = Self> {
        let statements = work.statements.iter().map(|&at| &paper.statements[at]);
        statements
            .flat_map(move |statement| statement.claims.iter().map(move |claim| Self { statement, claim, markup }))
    }

    pub(super) fn has_sound_correction(self) -> bool {
        self.statement.corrections_of(self.claim).any(|claim| claim.result.finding.verdict == Verdict::Verified)
    }

    pub(super) fn is_refuted_conjecture(self) -> bool {
        let is_erratum = self.claim.erratum.is_some() || self.statement.found_condition(self.claim).is_some();
        self.claim.fails() && self.claim.is_printed() && !is_erratum
    }

    pub(super) fn is_listed_as_suspect(self) -> bool {
        self.finding().suspect.is_some() && (self.claim.is_printed() || self.claim.result.shows.is_some())
    }

    /// The PARI/GP script for a failing case, if the claim can be translated.
    /// At the witness of an omission, what the claim `needs` is left out.
    pub(super) fn script(self, witness: Option<&Witness>, sides: Option<&Sides>) -> Option<Escaped> {
        let mut claim = self.claim.tree?.clone();
        if self.claim.omissions().any(|omission| omission.witness.as_ref() == witness) {
            claim.hypotheses.retain(|hypothesis| !hypothesis.is_needed);
        }
        let origin = format!("{}, line {}:", self.statement.result.file, self.claim.result.line);
        let script = engine::export::script(&claim, &origin, std::slice::from_ref(witness?), sides).ok()?;
        Some(self.markup.listing(script.trim_end()))
    }

    /// The text of the erratum that it shows.
    pub(super) fn explanation(self) -> Option<Escaped> {
        self.claim.result.shows.as_ref().map(|cause| self.markup.line(&cause.text))
    }

    pub(super) fn formula(self) -> Option<Math> {
        self.claim.tree.map(|tree| typeset(&tree.proposition, &tree.program))
    }

    pub(super) fn needed_conditions(self) -> Vec<Math> {
        let Some(tree) = self.claim.tree else { return Vec::new() };
        tree.hypotheses
            .iter()
            .filter(|each| each.is_needed)
            .map(|each| typeset(&each.condition, &tree.program))
            .collect()
    }

    pub(super) fn map(self) -> Option<MapFigure> {
        let has_values =
            |tree: &Claim| tree.parameters.iter().filter(|&number| !tree.parameter(number).is_formal()).count();
        MapFigure::new(self.finding().map.as_ref()?, self.claim.tree.map_or(0, has_values), self.markup)
    }

    /// The claim's number, such as `(7)`, which needs no statement beside it.
    pub(super) fn equation(self) -> Option<Escaped> {
        let source = self.claim.result.source.as_ref();
        source.filter(|source| source.starts_with('(') && source.ends_with(')')).map(|source| self.markup.line(source))
    }

    /// What points to the claim within its statement: where it is printed, or else its name.
    pub(super) fn reference(self) -> Escaped {
        let result = self.claim.result;
        match (&result.source, &result.name) {
            (Some(source), _) => self.markup.line(source),
            (None, Some(name)) => self.markup.code(name),
            (None, None) => self.markup.text(&result.label()),
        }
    }

    /// A claim that does not say where it is printed is known by its statement's name.
    fn location(self) -> String {
        if self.claim.result.source.is_some() { self.statement.location() } else { self.statement.name() }
    }

    /// The statement's title, unless `place` has it.
    pub(super) fn context(self) -> Option<Escaped> {
        self.statement
            .result
            .title
            .as_ref()
            .filter(|title| **title != self.location())
            .map(|title| self.markup.line(title))
    }

    /// `Theorem 1`, `Theorem 1, proof` or `Section 2`.
    pub(super) fn part(self) -> Escaped {
        let name = self.markup.line(&self.location());
        if self.claim.result.in_proof { self.markup.fill("{}, proof", [name]) } else { name }
    }

    /// Whether its source only names its statement again.
    pub(super) fn is_whole_part(self) -> bool {
        self.claim.result.source == Some(self.location())
    }

    /// `Theorem 1, (10)`.
    pub(super) fn place(self) -> Escaped {
        let is_alone = self.statement.claims.len() == 1 && self.claim.result.source.is_none();
        if is_alone || self.is_whole_part() {
            self.part()
        } else {
            self.markup.fill("{}, {}", [self.part(), self.reference()])
        }
    }

    pub(super) fn linked_place(self) -> Escaped {
        self.markup.link(self.place(), &self.claim.anchor)
    }
}
