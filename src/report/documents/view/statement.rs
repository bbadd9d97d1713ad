//! One statement, with its prose, definitions, claims and proof in the order of its file.

use super::claim::ClaimView;
use super::writer::Writer;
use crate::documents::formula::{Step, notation};
use crate::documents::markup::{Escaped, Markup, PageMarkup};
use crate::documents::paper::{Anchor, Checked, Paper, Statement};
use language::spec::Entry;
use language::syntax::ast::Verdict;
use serde::Serialize;
use std::collections::{BTreeMap, HashSet};

#[derive(Serialize)]
pub(super) struct StatementView {
    anchor: Anchor,
    label: Escaped,
    title: Option<Escaped>,
    /// For the table of contents.
    name: Escaped,
    source: Option<Escaped>,
    verdict: Option<Verdict>,
    is_proved: bool,
    /// What the verdict alone would hide.
    caveats: Vec<Escaped>,
    relies_on: Option<Escaped>,
    warnings: Vec<Escaped>,
    has_claims: bool,
    entries: Vec<EntryView>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum EntryView {
    Prose { text: Escaped },
    Definitions { formulas: Escaped },
    Claim { claim: Box<ClaimView> },
    Proof,
    Note { text: Escaped },
}

impl StatementView {
    pub(super) fn new(statement: &Statement, paper: &Paper, page: &dyn PageMarkup, level: usize) -> Self {
        let (result, markup): (_, &dyn Markup) = (statement.result, page);
        let link = |at: usize| markup.link(markup.line(&paper.statements[at].name()), &paper.statements[at].anchor);
        let cited = statement.cites.iter().map(|&at| link(at));
        Self {
            anchor: statement.anchor.clone(),
            label: markup.text(&result.label()),
            title: result.title.as_ref().map(|title| markup.line(title)),
            name: markup.line(&statement.name()),
            source: result.source.as_ref().map(|source| markup.line(source)),
            verdict: result.verdict,
            is_proved: result.is_proved(),
            caveats: caveats(statement, markup),
            relies_on: (!statement.cites.is_empty())
                .then(|| markup.fill("Relies on {}.", [Escaped::joined(cited, ", ")])),
            warnings: warnings(statement, markup, link),
            has_claims: !statement.claims.is_empty(),
            entries: entries(statement, paper, page, level),
        }
    }
}

fn caveats(statement: &Statement, markup: &dyn Markup) -> Vec<Escaped> {
    let mut conditions: Vec<Escaped> = Vec::new();
    for claim in statement.lacking() {
        for condition in
            claim.omissions().map(|each| Writer { statement, claim, markup }.typesetter().condition(&each.condition))
        {
            conditions.extend((!conditions.contains(&condition)).then_some(condition));
        }
    }
    let needs = (!conditions.is_empty()).then(|| markup.fill("needs {}", [Escaped::listed(conditions)]));
    let is_undecided = |claim: &Checked| claim.result.in_proof && claim.result.finding.verdict == Verdict::Inconclusive;
    let others = [
        (statement.has_slip_in_proof(), "slip in the proof"),
        (statement.claims.iter().any(is_undecided), "undecided step in the proof"),
    ];
    needs.into_iter().chain(others.into_iter().filter(|each| each.0).map(|each| markup.text(each.1))).collect()
}

/// What is wrong with the statements that it relies on.
fn warnings(statement: &Statement, markup: &dyn Markup, link: impl Fn(usize) -> Escaped) -> Vec<Escaped> {
    const MOST_NAMED: usize = 12;
    let named = |places: &[usize]| {
        let more = places.len().checked_sub(MOST_NAMED).filter(|&more| more > 0);
        let links = places.iter().take(MOST_NAMED).map(|&at| link(at));
        links.chain(more.map(|more| markup.text(&format!("{more} more")))).collect::<Vec<_>>()
    };
    let all = [
        ("It relies on {}, where a claim fails.", named(&statement.rests_on.failing)),
        ("It relies on {}, which could not be fully checked.", named(&statement.rests_on.unchecked)),
        (
            "It cites {}, where nothing was checked.",
            statement.lost_cites.iter().map(|file| markup.code(file)).collect(),
        ),
    ];
    let due = all.into_iter().filter(|(_, names)| !names.is_empty());
    due.map(|(words, names)| markup.fill(words, [Escaped::listed(names)])).collect()
}

fn entries(statement: &Statement, paper: &Paper, page: &dyn PageMarkup, level: usize) -> Vec<EntryView> {
    let markup: &dyn Markup = page;
    let claim_view = |claim, text| EntryView::Claim {
        claim: Box::new(ClaimView::new(Writer { statement, claim, markup }, paper, text)),
    };
    let mut unplaced: BTreeMap<usize, Vec<&Checked>> = BTreeMap::new();
    statement.claims.iter().for_each(|claim| unplaced.entry(claim.result.line).or_default().push(claim));
    let mut defined = HashSet::new();
    let mut views = Vec::new();
    for entry in &statement.unit.entries {
        match entry {
            Entry::Prose(prose) => views.push(EntryView::Prose { text: page.prose(prose, level) }),
            Entry::Proof => views.push(EntryView::Proof),
            Entry::Erratum(note) => views.push(EntryView::Note { text: markup.line(note) }),
            Entry::Claim(_) | Entry::Unchecked { .. } => {
                let Some((line, text)) = statement.written(entry) else { continue };
                for claim in unplaced.remove(&line).unwrap_or_default() {
                    views.extend(new_definitions(claim, &mut defined, markup));
                    views.push(claim_view(claim, text));
                }
            }
        }
    }
    // Results that the stored file has no claim for are still shown.
    views.extend(unplaced.into_values().flatten().map(|claim| claim_view(claim, &claim.result.text)));
    views
}

/// Each definition is shown once in a statement, above the first claim that uses it.
fn new_definitions(claim: &Checked, shown: &mut HashSet<Vec<Step>>, markup: &dyn Markup) -> Option<EntryView> {
    let mut definitions = notation(claim.tree?);
    definitions.retain(|definition| shown.insert(definition.clone()));
    (!definitions.is_empty()).then(|| EntryView::Definitions { formulas: markup.definitions(&definitions) })
}
