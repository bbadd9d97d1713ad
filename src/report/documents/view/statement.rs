//! One statement, with its prose, definitions, claims and proof in the order of its file.

use super::claim::ClaimView;
use super::writer::Writer;
use crate::report::documents::formula::{Step, notation};
use crate::report::documents::markup::{Escaped, Markup, PageMarkup};
use crate::report::documents::paper::{Anchor, Checked, Paper, Statement};
use crate::spec::Entry;
use crate::syntax::ast::Verdict;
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
    /// What the verdict alone would hide.
    caveats: Vec<&'static str>,
    relies_on: Option<Escaped>,
    warning: Option<Escaped>,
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
            caveats: caveats(statement),
            relies_on: (!statement.cites.is_empty())
                .then(|| markup.fill("Relies on {}.", [Escaped::joined(cited, ", ")])),
            warning: statement
                .undermined_by
                .map(|at| markup.fill("It relies on {}, where a claim fails as printed.", [link(at)])),
            entries: entries(statement, page, level),
        }
    }
}

fn caveats(statement: &Statement) -> Vec<&'static str> {
    let has = |in_proof, is_it: fn(&Checked) -> bool| {
        statement.claims.iter().any(|claim| claim.result.in_proof == in_proof && is_it(claim))
    };
    let all = [
        (has(false, |claim| claim.lacks_hypothesis()), "needs a hypothesis"),
        (has(true, |claim| claim.fails()), "slip in the proof"),
        (has(true, |claim| claim.result.finding.verdict == Verdict::Inconclusive), "undecided step in the proof"),
    ];
    all.into_iter().filter_map(|(applies, caveat)| applies.then_some(caveat)).collect()
}

fn entries(statement: &Statement, page: &dyn PageMarkup, level: usize) -> Vec<EntryView> {
    let markup: &dyn Markup = page;
    let claim_view =
        |claim, text| EntryView::Claim { claim: Box::new(ClaimView::new(Writer { statement, claim, markup }, text)) };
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
