//! A failing claim beside what should stand in its place, with the difference marked.

use super::writer::{Layout, Writer};
use crate::documents::formula::{Math, Step, compared, excerpts, name};
use crate::documents::markup::{Escaped, Markup};
use crate::documents::paper::Checked;
use crate::sentences::counted;
use language::results::{Repair, Strength};
use language::syntax::ast::Verdict;
use serde::Serialize;

/// One form of a claim.
#[derive(Serialize)]
pub(super) struct Version {
    pub(super) label: &'static str,
    pub(super) formula: Escaped,
    /// What it ranges over, and the definitions that are its own.
    pub(super) scope: Option<Escaped>,
    pub(super) definitions: Option<Escaped>,
    /// How far it can be trusted.
    pub(super) standing: Option<Escaped>,
}

#[derive(Serialize)]
pub(super) struct Misprint {
    printed: Version,
    pub(super) replacements: Vec<Version>,
    /// The definitions that all the versions use, and the well-known functions that any does.
    shared: Option<Escaped>,
    /// "For this read that", if the difference is small and the replacement holds.
    #[serde(skip)]
    pub(super) gist: Option<Escaped>,
}

/// A correction from the spec, or a repair that the search suggests.
struct Replacement {
    label: &'static str,
    layout: Option<Layout>,
    text: String,
    standing: Escaped,
    gist: Option<&'static str>,
}

/// How far a claim that holds can be trusted. Its first words are a link to it.
fn assurance(claim: &Checked, markup: &dyn Markup) -> Escaped {
    let finding = &claim.result.finding;
    let link = |words| markup.link(markup.text(words), &claim.anchor);
    let names =
        |names: Vec<&String>| Escaped::listed(names.into_iter().map(|each| markup.inline(&name(each))).collect());
    let formal: Vec<&String> =
        finding.coverage.formal.iter().filter(|each| each.1.is_none()).map(|each| each.0).collect();
    let count = finding.cases.exhaustive.saturating_add(finding.cases.aimed).saturating_add(finding.cases.random);
    let cases =
        markup.text(&if count == 1 { "the one case".into() } else { format!("all {}", counted(count, "case")) });
    match &finding.identity {
        _ if finding.strength == Some(Strength::Proved) && !finding.coverage.tested_indeterminate => {
            markup.fill("The correction is {}", [link("proved")])
        }
        Some(identity) if identity.ranges.is_empty() => markup.fill(
            "The correction {} identically in {}, wherever both sides are defined",
            [link("holds"), names(identity.indeterminates.iter().collect())],
        ),
        _ if formal.is_empty() => markup.fill("The correction {} in {} tried", [link("held"), cases]),
        _ => markup.fill("The correction {}, as an identity in {}, in {} tried", [link("held"), names(formal), cases]),
    }
}

fn corrected(writer: Writer, correction: &Checked) -> Replacement {
    let (finding, markup) = (&correction.result.finding, writer.markup);
    let link = |words| markup.link(markup.text(words), &correction.anchor);
    let needs = finding
        .needs
        .iter()
        .map(|omission| Writer { claim: correction, ..writer }.typesetter().condition(&omission.condition));
    let proviso = if finding.needs.is_empty() {
        Escaped::default()
    } else {
        markup.fill(", given {}", [Escaped::joined(needs, " and ")])
    };
    let holds = finding.verdict == Verdict::Verified;
    let standing = match holds {
        true => markup.fill("{}{}.", [assurance(correction, markup), proviso]),
        false => markup.fill("This correction is itself {}.", [link(finding.verdict.name())]),
    };
    let (layout, text) = (correction.tree.map(Layout::new), correction.result.text.clone());
    Replacement { label: "Corrected", layout, text, standing, gist: holds.then_some("For {} read {}.") }
}

fn suggested(writer: Writer, repair: &Repair) -> Replacement {
    let markup = writer.markup;
    let (layout, text, standing) = match &repair.definition {
        None => (
            writer.typesetter().variant(&repair.text),
            repair.text.clone(),
            markup.text("A small edit with which it held in every case tried."),
        ),
        Some(name) => {
            let cost = if repair.breaks == 0 {
                "no verified claim".into()
            } else {
                counted(repair.breaks as u64, "verified claim")
            };
            let parts =
                [markup.code(name), markup.code(&format!("{}:{}", repair.file, repair.line)), markup.text(&cost)];
            let standing =
                markup.fill("With this edit to {} in {}, it held in every case tried. The edit breaks {}.", parts);
            (None, format!("- {}\n+ {}", repair.original, repair.text), standing)
        }
    };
    Replacement {
        label: "Suggested",
        layout: layout.as_ref().map(Layout::new),
        text,
        standing,
        gist: Some("For {} perhaps read {}."),
    }
}

impl Misprint {
    /// The spec's own corrections take the place of the suggested ones.
    pub(super) fn new(writer: Writer) -> Self {
        let markup = writer.markup;
        let mut replacements: Vec<Replacement> =
            writer.statement.corrections_of(writer.claim).map(|claim| corrected(writer, claim)).collect();
        if replacements.is_empty() {
            replacements.extend(writer.finding().edits.iter().map(|repair| suggested(writer, repair)));
        }
        let printed = writer.claim.tree.map(Layout::new);
        let others = || replacements.iter().filter_map(|replacement| replacement.layout.as_ref());
        let mut shared = printed.as_ref().map(|layout| layout.definitions.clone()).unwrap_or_default();
        shared.retain(|definition| others().all(|other| other.definitions.contains(definition)));
        for definition in printed.iter().chain(others()).flat_map(|layout| &layout.definitions) {
            if definition.iter().all(Step::is_gloss) && !shared.contains(definition) {
                shared.push(definition.clone());
            }
        }
        let own = |layout: &Layout| {
            let definitions = layout.definitions.iter().filter(|definition| !shared.contains(definition));
            Layout { definitions: definitions.cloned().collect(), ..layout.clone() }
        };
        let printed = printed.as_ref().map(own);

        let replacement = |replacement: &Replacement| {
            let mut layout = replacement.layout.as_ref().map(|new| marked_against(&own(new), printed.as_ref()));
            // Said once, where it is the same.
            if let (Some(new), Some(old)) = (&mut layout, &printed)
                && new.scope == old.scope
            {
                new.scope = None;
            }
            Version {
                standing: Some(replacement.standing.clone()),
                ..Version::new(replacement.label, layout, &replacement.text, markup)
            }
        };
        let best = replacements.first().and_then(|best| Some((best.gist, own(best.layout.as_ref()?))));
        let marked = printed.as_ref().map(|old| marked_against(old, best.as_ref().map(|(_, new)| new)));

        Self {
            printed: Version::new(
                if writer.claim.is_printed() { "As printed" } else { "Our claim" },
                marked,
                &writer.claim.result.text,
                markup,
            ),
            replacements: replacements.iter().map(replacement).collect(),
            shared: (!shared.is_empty()).then(|| markup.definitions(&shared)),
            gist: printed.zip(best).and_then(|(old, (words, new))| gist(words?, &old, &new, markup)),
        }
    }
}

impl Version {
    pub(super) fn new(label: &'static str, layout: Option<Layout>, text: &str, markup: &dyn Markup) -> Self {
        let Some(Layout { proposition, scope, definitions }) = layout else {
            return Self { label, formula: markup.listing(text), scope: None, definitions: None, standing: None };
        };

        Self {
            label,
            formula: markup.display(&proposition),
            scope: scope.map(|scope| markup.inline(&scope)),
            definitions: (!definitions.is_empty()).then(|| markup.definitions(&definitions)),
            standing: None,
        }
    }
}

/// The layout with what `other` lacks marked. Definitions are compared line by line where they have the same shape.
fn marked_against(layout: &Layout, other: Option<&Layout>) -> Layout {
    let mut marked = layout.clone();
    let Some(other) = other else { return marked };
    let mark = |own: &mut Math, other: &Math| *own = compared(own, other).0;
    mark(&mut marked.proposition, &other.proposition);
    // Where the formula changes, a range that changes with it is not the point.
    let ranges = marked.scope.iter_mut().zip(&other.scope).filter(|_| layout.proposition == other.proposition);
    ranges.for_each(|(own, other)| mark(own, other));
    if marked.definitions.len() == other.definitions.len() {
        let pairs =
            marked.definitions.iter_mut().zip(&other.definitions).filter(|(own, other)| own.len() == other.len());
        pairs
            .flat_map(|(own, other)| own.iter_mut().zip(other))
            .for_each(|(own, other)| mark(&mut own.math, &other.math));
    }
    marked
}

/// Only where the excerpts are the whole of the change.
fn gist(words: &'static str, old: &Layout, new: &Layout, markup: &dyn Markup) -> Option<Escaped> {
    let changes = match (&old.scope, &new.scope) {
        (Some(before), Some(after)) if old.proposition == new.proposition => excerpts(before, after),
        (before, after) if before == after => excerpts(&old.proposition, &new.proposition),
        _ => return None,
    };
    let sentences =
        changes.iter().map(|(before, after)| markup.fill(words, [markup.inline(before), markup.inline(after)]));
    (!changes.is_empty()).then(|| Escaped::joined(sentences, " "))
}
