//! The results in the paper's order, each with its tree and its anchor. Knows nothing of any kind of document.

use crate::results::{ClaimResult, Results, StatementResult};
use crate::source::Files;
use crate::spec::{Claim, Entry, Unit};
use crate::syntax::ast::Verdict;
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use serde::Serialize;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::Path;

/// The name of a place in a document. It has only `a-z`, `0-9` and `-`, so it needs no escaping.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Anchor(String);

impl Anchor {
    pub(super) fn as_str(&self) -> &str {
        &self.0
    }

    /// Another place that belongs to this one. No anchor that `Anchors` hands out has two hyphens in a row.
    pub(super) fn part(&self, suffix: &'static str) -> Self {
        Self(format!("{}--{suffix}", self.0))
    }
}

/// Hands out anchors that follow from names, so that they last from one run to the next.
#[derive(Default)]
pub(super) struct Anchors(BTreeMap<String, usize>);

impl Anchors {
    pub(super) fn named(&mut self, kind: &'static str, name: &str) -> Anchor {
        let words = name.split(|character: char| !character.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        let stem = [kind].into_iter().chain(words).collect::<Vec<_>>().join("-").to_ascii_lowercase();
        let uses = self.0.entry(stem.clone()).or_default();
        *uses += 1;
        Anchor(if *uses == 1 { stem } else { format!("{stem}--{uses}") })
    }
}

pub(super) struct Paper<'a> {
    pub(super) results: &'a Results,
    pub(super) readme: Readme,
    pub(super) sections: Vec<Section>,
    pub(super) statements: Vec<Statement<'a>>,
}

#[derive(Default)]
pub(super) struct Readme {
    pub(super) title: Option<String>,
    pub(super) body: String,
}

/// A heading, and the statements up to the next.
pub(super) struct Section {
    pub(super) anchor: Anchor,
    /// 0 for the specs' own folder.
    pub(super) depth: usize,
    pub(super) readme: Readme,
    pub(super) statements: Vec<usize>,
}

pub(super) struct Statement<'a> {
    pub(super) result: &'a StatementResult,
    pub(super) unit: &'a Unit<'a>,
    pub(super) anchor: Anchor,
    pub(super) claims: Vec<Checked<'a>>,
    /// For each name that a `corrects` gives, the places of the claims that give it.
    corrections: BTreeMap<&'a str, Vec<usize>>,
    /// The statements that it cites, by their place in the paper.
    pub(super) cites: Vec<usize>,
    /// A failing statement that it relies on, directly or not.
    pub(super) undermined_by: Option<usize>,
}

pub(super) struct Checked<'a> {
    pub(super) result: &'a ClaimResult,
    /// `None` if an error kept it from being read.
    pub(super) tree: Option<&'a Claim>,
    pub(super) anchor: Anchor,
}

pub(super) fn is_failure(verdict: Verdict) -> bool {
    matches!(verdict, Verdict::Counterexampled | Verdict::Undefined)
}

impl<'a> Paper<'a> {
    pub(super) fn new(results: &'a Results, units: &'a [Unit<'a>]) -> Self {
        let mut anchors = Anchors::default();
        let root = results.run.root.trim_end_matches('/');
        let below_root =
            |file: &'a str| file.strip_prefix(root).and_then(|rest| rest.strip_prefix('/')).unwrap_or(file);
        let places: BTreeMap<&str, usize> = results.statements.iter().map(|each| each.file.as_str()).zip(0..).collect();
        let statement = |(result, unit): (&'a StatementResult, &'a Unit)| {
            let path = below_root(&result.file).trim_end_matches(".thm");
            let line_of = |claim: &Claim| unit.library.sources.position(claim.span).0;
            let trees: BTreeMap<usize, &Claim> = unit.claims().map(|claim| (line_of(claim), claim)).collect();
            let claims = result.claims.iter().map(|claim| Checked {
                result: claim,
                tree: trees.get(&claim.line).copied().filter(|tree| tree.text == claim.text),
                anchor: anchors.named("claim", &format!("{path} {}", claim.label())),
            });
            let claims = claims.collect();
            let cites: BTreeSet<usize> =
                result.cites.iter().filter_map(|file| places.get(file.as_str()).copied()).collect();
            let (anchor, cites) = (anchors.named("statement", path), cites.into_iter().collect());
            let mut corrections: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
            for (at, claim) in result.claims.iter().enumerate() {
                claim.corrects.iter().for_each(|name| corrections.entry(name).or_default().push(at));
            }
            Statement { result, unit, anchor, claims, corrections, cites, undermined_by: None }
        };
        let mut statements: Vec<Statement> = results.statements.iter().zip(units).map(statement).collect();
        trace_failures(&mut statements);

        let mut files = Files::stored(results.run.files.clone());
        let mut readme = |folders: &[&str]| {
            let path = folders.iter().fold(Path::new(root).to_owned(), |path, folder| path.join(folder));
            files.read(&path.join("README.md")).map(|(_, text)| Readme::new(&text)).unwrap_or_default()
        };
        let paths = results.statements.iter().map(|statement| below_root(&statement.file));
        let sections = sections(paths, &mut readme, &mut anchors);
        Self { results, readme: readme(&[]), sections, statements }
    }

    pub(super) fn claims(&self) -> impl Iterator<Item = (&Statement<'a>, &Checked<'a>)> {
        self.statements.iter().flat_map(|statement| statement.claims.iter().map(move |claim| (statement, claim)))
    }
}

/// Spreads outwards from the failing statements, so that each of the others learns of the nearest.
fn trace_failures(statements: &mut [Statement]) {
    let mut cited_by = vec![Vec::new(); statements.len()];
    for (citing, statement) in statements.iter().enumerate() {
        statement.cites.iter().for_each(|&cited| cited_by[cited].push(citing));
    }
    let failing = (0..statements.len()).filter(|&at| statements[at].fails());
    let mut pending: VecDeque<(usize, usize)> = failing.map(|at| (at, at)).collect();
    while let Some((reached, origin)) = pending.pop_front() {
        for &citing in &cited_by[reached] {
            if citing != origin && statements[citing].undermined_by.is_none() {
                statements[citing].undermined_by = Some(origin);
                pending.push_back((citing, origin));
            }
        }
    }
}

fn sections<'a>(
    paths: impl Iterator<Item = &'a str>,
    readme: &mut impl FnMut(&[&str]) -> Readme,
    anchors: &mut Anchors,
) -> Vec<Section> {
    let mut section = |folders: &[&str], readme| Section {
        anchor: anchors.named("section", &folders.join("/")),
        depth: folders.len(),
        readme,
        statements: Vec::new(),
    };
    let mut sections = vec![section(&[], Readme::default())];
    let mut open: Vec<&str> = Vec::new();
    for (at, path) in paths.enumerate() {
        let folders: Vec<&str> = path.split('/').filter(|part| !part.is_empty()).collect();
        let folders = &folders[..folders.len().saturating_sub(1)];
        let shared = open.iter().zip(folders).take_while(|(one, other)| one == other).count();
        if shared == folders.len() && shared < open.len() {
            // Back in an outer folder: without a heading, this would seem to belong to the subfolder above.
            let further = Readme { title: Some("Further statements".into()), body: String::new() };
            sections.push(Section { depth: shared + 1, ..section(folders, further) });
        }
        for depth in shared + 1..=folders.len() {
            let mut readme = readme(&folders[..depth]);
            readme.title.get_or_insert_with(|| folders[depth - 1].replace(['-', '_'], " "));
            sections.push(section(&folders[..depth], readme));
        }
        open = folders.to_vec();
        sections.last_mut().into_iter().for_each(|section| section.statements.push(at));
    }
    sections
}

impl Readme {
    /// The first heading is the title.
    fn new(text: &str) -> Self {
        let mut events = Parser::new_ext(text, Options::ENABLE_MATH).into_offset_iter();
        let Some((_, heading)) = events.find(|(event, _)| matches!(event, Event::Start(Tag::Heading { .. }))) else {
            return Self { title: None, body: text.into() };
        };
        // A title is a line like any other in the report: text, with maths and code.
        let inside = events.take_while(|(event, _)| !matches!(event, Event::End(TagEnd::Heading(_))));
        let words = inside.map(|(event, place)| match event {
            Event::Text(words) => words.into_string(),
            Event::Start(_) | Event::End(_) => String::new(),
            _ => text[place].into(),
        });
        let title: String = words.collect();
        let body = format!("{}\n{}", &text[..heading.start], &text[heading.end..]);
        Self { title: (!title.is_empty()).then_some(title), body }
    }
}

impl<'a> Statement<'a> {
    /// What a reference to it says: `Theorem 1`, or its title if it has no number.
    pub(super) fn name(&self) -> String {
        self.result.title.clone().filter(|_| self.result.number.is_none()).unwrap_or_else(|| self.result.label())
    }

    /// Where its author would look for it. Only its number is theirs: a title may be the transcriber's.
    pub(super) fn location(&self) -> String {
        self.result.source.clone().filter(|_| self.result.number.is_none()).unwrap_or_else(|| self.name())
    }

    pub(super) fn fails(&self) -> bool {
        self.result.verdict.is_some_and(is_failure)
    }

    /// The claims that say that they correct this one.
    pub(super) fn corrections_of(&self, claim: &Checked) -> impl Iterator<Item = &Checked<'a>> {
        let places = claim.result.name.as_deref().and_then(|name| self.corrections.get(name));
        places.into_iter().flatten().map(|&at| &self.claims[at])
    }

    /// The line and the text of the claim that an entry is, if it is one.
    pub(super) fn written(&self, entry: &Entry) -> Option<(usize, &'a str)> {
        let span = match entry {
            Entry::Claim(claim) => claim.span,
            Entry::Unchecked { span, .. } => *span,
            Entry::Prose(_) | Entry::Proof | Entry::Erratum(_) => return None,
        };
        let sources = &self.unit.library.sources;
        Some((sources.position(span).0, sources.text(span)?))
    }
}

impl Checked<'_> {
    pub(super) fn fails(&self) -> bool {
        is_failure(self.result.finding.verdict)
    }

    /// Whether something was seen to go wrong without a condition of its `needs`.
    pub(super) fn lacks_hypothesis(&self) -> bool {
        self.result.finding.needs.iter().any(|omission| is_failure(omission.verdict))
    }
}
