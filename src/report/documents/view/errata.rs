//! What was found in one work: its slips in its own order, then the hypotheses that it leaves out, then the rest.

use super::failure::Failure;
use super::hypotheses::{MissingHypothesis, missing_hypotheses};
use super::writer::Writer;
use crate::documents::markup::{Escaped, Markup};
use crate::documents::paper::{Anchor, Anchors, Paper, Slip, Statement, Work};
use indexmap::IndexMap;
use serde::Serialize;

#[derive(Serialize)]
pub(super) struct Errata {
    /// Whether anything here is for the source's author.
    pub(super) concern_source: bool,
    groups: Vec<Group>,
    #[serde(skip)]
    pub(super) tally: Tally,
}

/// What the summary says of the lists, so that the two cannot disagree.
pub(super) struct Tally {
    pub(super) slips: usize,
    /// The slips in which each printed claim has a correction that holds.
    pub(super) corrected: usize,
    /// Each missing condition, with the number of claims that need it.
    pub(super) conditions: Vec<(Escaped, usize)>,
    pub(super) refuted: usize,
    pub(super) suspect: usize,
}

#[derive(Serialize)]
struct Group {
    kind: &'static str,
    anchor: Anchor,
    title: &'static str,
    explanation: &'static str,
    entries: Vec<Entry>,
}

#[derive(Default, Serialize)]
struct Entry {
    /// Its number, after a letter for any group but the slips.
    label: String,
    anchor: Option<Anchor>,
    heading: Escaped,
    /// The statement's title, where the heading does not give it.
    context: Option<Escaped>,
    /// Its line in the list at the top: where it is, and what to do.
    place: Escaped,
    gist: Escaped,
    /// The spec's own words on it.
    explanation: Option<Escaped>,
    failures: Vec<Failure>,
    hypothesis: Option<MissingHypothesis>,
}

impl Errata {
    pub(super) fn new(paper: &Paper, work: &Work, markup: &dyn Markup) -> Self {
        let writers = || Writer::all_in(paper, work, markup);
        let writers_of = |slip: &Slip| -> Vec<Writer> {
            let writer = |&(place, at): &(usize, usize)| {
                let statement = &paper.statements[place];
                Writer { statement, claim: &statement.claims[at], markup }
            };
            slip.claims.iter().map(writer).collect()
        };
        let is_corrected = |slip: &&Slip| {
            let printed: Vec<Writer> = writers_of(slip).into_iter().filter(|each| each.claim.is_printed()).collect();
            !printed.is_empty() && printed.iter().all(|each| each.has_sound_correction())
        };
        let alone = |writer: Writer| failure(writer.claim.anchor.part("erratum"), &[writer]);
        let slips: Vec<Entry> = work.slips.iter().map(|slip| failure(slip.anchor.clone(), &writers_of(slip))).collect();
        let suspect: Vec<Entry> = writers().filter(|each| each.is_listed_as_suspect()).map(alone).collect();
        let refuted: Vec<Entry> = writers().filter(|each| each.is_refuted_conjecture()).map(alone).collect();
        let hypotheses = missing_hypotheses(writers());
        let tally = Tally {
            slips: slips.len(),
            corrected: work.slips.iter().filter(is_corrected).count(),
            conditions: hypotheses.iter().map(|each| (each.condition.clone(), each.claims)).collect(),
            refuted: refuted.len(),
            suspect: suspect.len(),
        };
        let hypotheses = hypotheses.into_iter().map(|each| hypothesis(each, markup)).collect();
        let group = |kind, letter, title, explanation, mut entries: Vec<Entry>| {
            entries.iter_mut().zip(1..).for_each(|(entry, number)| entry.label = format!("{letter}{number}"));
            Group { kind, anchor: work.anchor.part(kind), title, explanation, entries }
        };
        let mut groups = vec![
            group(
                "slips",
                "",
                if tally.corrected == tally.slips { "Slips" } else { "Faults" },
                "Each fails in a case that is shown. One in a proof says nothing, by itself, against the statement.",
                slips,
            ),
            group(
                "suspect",
                "S",
                "Numerically false, not certified",
                "The computed sides differ, but no bound on the error of one of them is known.",
                suspect,
            ),
            group("hypotheses", "H", "Missing hypotheses", "The source leaves these conditions out.", hypotheses),
            group("noted", "N", "Noted, not checked", "No computation shows these.", notes(paper, work, markup)),
            group("refuted", "R", "Refuted conjectures", "Each of these is a result, and no erratum.", refuted),
        ];
        groups.retain(|group| !group.entries.is_empty());
        Self { concern_source: groups.iter().any(|group| group.kind != "refuted"), groups, tally }
    }
}

/// `writers` are the claims that show one cause. There is at least one.
fn failure(anchor: Anchor, writers: &[Writer]) -> Entry {
    let (first, markup) = (writers[0], writers[0].markup);
    let failures: Vec<Failure> = writers.iter().map(|writer| Failure::new(*writer)).collect();
    let explanation = first.explanation();
    let mut places: Vec<Writer> = writers.iter().copied().filter(|each| each.claim.is_printed()).collect();
    places.dedup_by_key(|each| each.place());
    places.extend(places.is_empty().then_some(first));
    let is_single = writers.iter().filter(|each| each.claim.is_printed()).count() <= 1;
    let gist = match (&failures[0].fix, &first.claim.result.shows) {
        (Some(fix), _) if is_single && first.has_sound_correction() => fix.clone(),
        (_, Some(cause)) => markup.line(first_sentence(&cause.text)),
        _ => failures[0].gist(first),
    };
    Entry {
        anchor: Some(anchor),
        heading: Escaped::joined(places.iter().map(|each| each.linked_place()), "; "),
        context: first.context(),
        place: Escaped::joined(places.iter().map(|each| each.place()), "; "),
        gist,
        explanation,
        failures,
        ..Entry::default()
    }
}

/// Up to a full stop that follows a word or a formula, and that a capital follows. An initial ends no sentence.
fn first_sentence(text: &str) -> &str {
    let is_end = |&at: &usize| {
        let (before, after) = (&text[..at], &text[at + 2..]);
        before.matches('$').count() % 2 == 0
            && !before.ends_with(char::is_uppercase)
            && after.starts_with(char::is_uppercase)
    };
    text.match_indices(". ").map(|(at, _)| at).find(is_end).map_or(text, |at| &text[..=at])
}

fn hypothesis(hypothesis: MissingHypothesis, markup: &dyn Markup) -> Entry {
    let condition = || hypothesis.condition.clone();
    Entry {
        anchor: Some(hypothesis.anchor.clone()),
        heading: markup.fill("Assume {}", [condition()]),
        place: hypothesis.extent.clone(),
        gist: markup.fill("Assume {}.", [condition()]),
        explanation: hypothesis.explanation.clone(),
        hypothesis: Some(hypothesis),
        ..Entry::default()
    }
}

/// The `erratum` items that no claim bears out. Those with the same text are one.
fn notes(paper: &Paper, work: &Work, markup: &dyn Markup) -> Vec<Entry> {
    let borne_out = Writer::all_in(paper, work, markup)
        .filter(|each| each.claim.fails() || each.claim.lacks_hypothesis() || each.is_listed_as_suspect());
    let borne_out: std::collections::BTreeSet<&str> =
        borne_out.filter_map(|each| Some(&*each.claim.result.shows.as_ref()?.text)).collect();
    let mut by_text: IndexMap<&str, Vec<&Statement>> = IndexMap::new();
    for statement in work.statements.iter().map(|&at| &paper.statements[at]) {
        let shown = statement.claims.iter().filter_map(|claim| Some(&claim.result.shows.as_ref()?.text));
        for text in statement.result.errata.iter().chain(shown.filter(|text| !borne_out.contains(text.as_str()))) {
            by_text.entry(text).or_default().push(statement);
        }
    }
    let mut anchors = Anchors::default();
    let entry = |(text, mut statements): (&str, Vec<&Statement>)| {
        statements.dedup_by_key(|statement| statement.location());
        let place = |statement: &&Statement| markup.line(&statement.location());
        let links = statements.iter().map(|statement| markup.link(place(statement), &statement.anchor));
        Entry {
            anchor: Some(anchors.named("note", statements[0].anchor.as_str())),
            heading: Escaped::listed(links.collect()),
            place: Escaped::listed(statements.iter().map(place).collect()),
            gist: markup.line(text),
            ..Entry::default()
        }
    };
    by_text.into_iter().map(entry).collect()
}
