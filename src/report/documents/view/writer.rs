//! Typesets the texts in one claim's result (values, conditions, repairs) by reading them where the claim stands.

use crate::documents::figures::MapFigure;
use crate::documents::formula::{Math, Step, name, notation, scope, typeset};
use crate::documents::markup::{Escaped, Markup};
use crate::documents::paper::{Checked, Paper, Statement, Work};
use crate::sentences::abbreviated;
use language::results::{Finding, Sides, Witness};
use language::spec::Claim;
use language::spec::ir::Kind;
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

/// An enclosure is printed to all its certain digits, of which a reader wants only the first.
fn with_few_places(decimal: &str) -> String {
    const LONG: usize = 32;
    const KEPT: usize = 10;
    let cut = |(at, part): (usize, &str)| match part.bytes().take_while(u8::is_ascii_digit).count() {
        places if at > 0 && places > LONG => {
            let zeros = part.len() - part.trim_start_matches('0').len();
            [&part[..places.min(zeros + KEPT)], &part[places..]].concat()
        }
        _ => part.into(),
    };
    decimal.split('.').enumerate().map(cut).collect::<Vec<_>>().join(".")
}

impl<'a> Writer<'a> {
    pub(super) fn finding(self) -> &'a Finding {
        &self.claim.result.finding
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

    /// Whether "left side" and "right side" need no explaining.
    pub(super) fn has_two_sides(self) -> bool {
        self.claim
            .tree
            .is_none_or(|tree| matches!(&tree.proposition.kind, Kind::Compare(chain) if chain.sides.len() == 2))
    }

    pub(super) fn is_congruence(self) -> bool {
        self.claim
            .tree
            .is_some_and(|tree| matches!(&tree.proposition.kind, Kind::Compare(chain) if chain.modulus.is_some()))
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

    pub(super) fn variant(self, text: &str) -> Option<Claim> {
        self.statement.unit.variant(self.claim.tree?, text)
    }

    /// A proposition, read with the claim's own clauses so that it sees the same parameters.
    fn in_scope(self, proposition: &str) -> Option<Claim> {
        let tree = self.claim.tree?;
        self.variant(&format!("{proposition}{}", tree.text.get(tree.proposition_length..)?))
    }

    pub(super) fn proposition(self, text: &str) -> Option<Math> {
        self.in_scope(text).map(|claim| typeset(&claim.proposition, &claim.program))
    }

    pub(super) fn condition(self, text: &str) -> Escaped {
        self.proposition(text).map_or_else(|| self.markup.code(text), |math| self.markup.inline(&math))
    }

    /// `None` for a value that is too long to show whole.
    fn value_layout(self, text: &str) -> Option<Math> {
        const MAX_LENGTH: usize = 200;
        const MAX_DIGITS: usize = 40;
        if let Some(digits) = text.strip_prefix('~') {
            return Some(Math::token("").infix(r"\approx", self.value_layout(&with_few_places(digits))?));
        }
        let has_long_numeral =
            text.split(|character: char| !character.is_ascii_digit()).any(|run| run.len() > MAX_DIGITS);
        if text.len() > MAX_LENGTH || has_long_numeral || (text.contains('.') && abbreviated(text) != text) {
            return None;
        }
        // In a list, a value of any sort makes a proposition.
        let claim = self.in_scope(&format!("[{text}] = []"))?;
        let Kind::Compare(comparison) = &claim.proposition.kind else { return None };
        let Kind::List(values) = &comparison.sides.first()?.kind else { return None };
        let [value] = &values[..] else { return None };
        Some(typeset(value, &claim.program))
    }

    fn abbreviated(self, value: &str) -> Escaped {
        self.markup.text(&abbreviated(value).replace('~', "≈ ").replace('-', "−"))
    }

    pub(super) fn value(self, text: &str) -> Escaped {
        self.value_layout(text).map_or_else(|| self.abbreviated(text), |math| self.markup.inline(&math.full_size()))
    }

    /// `b = 3/2`, for a part of the claim and its value.
    pub(super) fn equation_of(self, part: &str, value: &str) -> Escaped {
        match (self.value_layout(part), self.value_layout(value)) {
            (Some(part), Some(math)) if !value.starts_with('~') => self.markup.inline(&part.infix("=", math)),
            _ => self
                .markup
                .fill(if value.starts_with('~') { "{} {}" } else { "{} = {}" }, [self.value(part), self.value(value)]),
        }
    }

    /// A reason quotes expressions, or opens with a number that "is not" something. Each is typeset if it can be read
    /// on its own.
    pub(super) fn reason(self, reason: &str) -> Escaped {
        let (reason, markup) = (reason.trim_end_matches('.'), self.markup);
        let set = |expression| self.value_layout(expression).map(|math| markup.inline(&math));
        if let Some((subject, rest)) = reason.split_once(" is not ")
            && let Some(subject) = set(subject)
        {
            return markup.fill("{} is not {}", [subject, markup.line(rest)]);
        }
        let part = |(at, part)| match at % 2 {
            0 => markup.text(&abbreviated(part)),
            _ => set(part).unwrap_or_else(|| markup.code(part)),
        };
        Escaped::joined(reason.split('`').enumerate().map(part), "")
    }

    /// `x = 1, r = 2`. `None` if the claim has no parameters.
    pub(super) fn case(self, witness: Option<&Witness>) -> Option<Escaped> {
        let assignment = |(parameter, value): (&String, &String)| match self.value_layout(value) {
            Some(math) if !value.starts_with('~') => self.markup.inline(&name(parameter).infix("=", math)),
            _ => self.markup.fill("{} = {}", [self.markup.inline(&name(parameter)), self.abbreviated(value)]),
        };
        witness
            .filter(|witness| !witness.is_empty())
            .map(|witness| Escaped::joined(witness.iter().map(assignment), ", "))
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
