//! A statement and its claims, each with its tree, and what the report may say of their source.

use super::Anchor;
use super::reliance::Reliance;
use language::results::{ClaimResult, Omission, StatementResult};
use language::spec::{Claim, Entry, Unit};
use language::syntax::ast::Verdict;
use std::collections::BTreeMap;

pub struct Statement<'a> {
    pub result: &'a StatementResult,
    pub unit: &'a Unit<'a>,
    pub anchor: Anchor,
    pub claims: Vec<Checked<'a>>,
    /// For each name that a `corrects` gives, the places of the claims that give it.
    pub(super) corrections: BTreeMap<&'a str, Vec<usize>>,
    /// The statements that it cites, by their place in the paper.
    pub cites: Vec<usize>,
    /// The cited files that could not be read, or that have no statement in this run.
    pub lost_cites: Vec<&'a str>,
    pub(super) has_error: bool,
    pub rests_on: Reliance,
}

pub struct Checked<'a> {
    pub result: &'a ClaimResult,
    /// `None` if an error kept it from being read.
    pub tree: Option<&'a Claim>,
    pub anchor: Anchor,
    /// The number and the place of the slip that it shows.
    pub erratum: Option<(usize, Anchor)>,
}

pub fn is_failure(verdict: Verdict) -> bool {
    matches!(verdict, Verdict::Counterexampled | Verdict::Undefined)
}

impl<'a> Statement<'a> {
    /// What a reference to it says: `Theorem 1`, or its title if it has no number.
    pub fn name(&self) -> String {
        self.result.title.clone().filter(|_| self.result.number.is_none()).unwrap_or_else(|| self.result.label())
    }

    /// Where its author would look for it. Only its number is theirs: a title may be the transcriber's.
    pub fn location(&self) -> String {
        self.result.source.clone().filter(|_| self.result.number.is_none()).unwrap_or_else(|| self.name())
    }

    pub fn fails(&self) -> bool {
        self.result.verdict.is_some_and(is_failure)
    }

    /// Whether something that it states or cites was left undecided or unread.
    pub(super) fn is_unchecked(&self) -> bool {
        self.result.verdict == Some(Verdict::Inconclusive) || self.has_error || !self.lost_cites.is_empty()
    }

    pub fn has_slip_in_proof(&self) -> bool {
        self.claims.iter().any(|claim| claim.result.in_proof && claim.erratum.is_some())
    }

    /// The claims above `proof` that lack a hypothesis.
    pub fn lacking(&self) -> impl Iterator<Item = &Checked<'a>> {
        self.claims.iter().filter(|claim| !claim.result.in_proof && claim.lacks_hypothesis())
    }

    /// Whether the claim fails by a fault of its source. A conjecture may be false without one.
    pub(super) fn is_slip(&self, claim: &Checked<'a>) -> bool {
        let is_asserted = self.result.kind.as_deref() != Some("conjecture") || self.is_corrected(claim);
        let is_blamed = claim.result.shows.is_some() || claim.is_printed() && is_asserted;
        claim.fails() && is_blamed && self.found_condition(claim).is_none()
    }

    /// The condition that the search found for an undefined claim, which is then all that its erratum has to say.
    pub fn found_condition(&self, claim: &Checked<'a>) -> Option<&'a String> {
        let finding = &claim.result.finding;
        finding.hypotheses.first().filter(|_| finding.verdict == Verdict::Undefined && !self.is_corrected(claim))
    }

    pub fn is_corrected(&self, claim: &Checked) -> bool {
        self.corrections_of(claim).next().is_some()
    }

    /// The claims that say that they correct this one.
    pub fn corrections_of(&self, claim: &Checked) -> impl Iterator<Item = &Checked<'a>> {
        let places = claim.result.name.as_deref().and_then(|name| self.corrections.get(name));
        places.into_iter().flatten().map(|&at| &self.claims[at])
    }

    /// The line and the text of the claim that an entry is, if it is one.
    pub fn written(&self, entry: &Entry) -> Option<(usize, &'a str)> {
        let span = match entry {
            Entry::Claim(claim) => claim.span,
            Entry::Unchecked { span, .. } => *span,
            Entry::Prose(_) | Entry::Proof | Entry::Erratum(_) => return None,
        };
        let sources = &self.unit.library.sources;
        Some((sources.position(span).0, sources.text(span)?))
    }
}

impl<'a> Checked<'a> {
    pub fn fails(&self) -> bool {
        is_failure(self.result.finding.verdict)
    }

    /// Whether the source has it: it is neither ours nor a correction.
    pub fn is_printed(&self) -> bool {
        !self.result.ours && self.result.corrects.is_none()
    }

    /// Whether what goes wrong in it may be laid at the source's door.
    pub fn speaks_for_source(&self) -> bool {
        !self.result.ours || self.result.shows.is_some()
    }

    /// The conditions that the source leaves out, and without which something was seen to go wrong.
    pub fn omissions(&self) -> impl Iterator<Item = &'a Omission> {
        let all = self.result.finding.needs.iter();
        all.filter(|omission| self.speaks_for_source() && is_failure(omission.verdict))
    }

    pub fn lacks_hypothesis(&self) -> bool {
        self.omissions().next().is_some()
    }
}
