//! The results in the paper's order, each with its tree and its anchor. Knows nothing of any kind of document.

mod anchors;
mod outline;
mod reliance;
mod statement;
mod works;

pub(super) use anchors::{Anchor, Anchors};
pub(super) use statement::{Checked, Statement, is_failure};
pub(super) use works::{Slip, Work};

use language::results::{Results, StatementResult};
use language::source::Files;
use language::spec::{Claim, Unit};
use outline::{Readme, Section, sections};
use reliance::Reliance;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

pub(super) struct Paper<'a> {
    pub(super) results: &'a Results,
    pub(super) readme: Readme,
    pub(super) sections: Vec<Section>,
    pub(super) statements: Vec<Statement<'a>>,
    pub(super) works: Vec<Work<'a>>,
}

impl<'a> Paper<'a> {
    pub(super) fn new(results: &'a Results, units: &'a [Unit<'a>]) -> Self {
        let mut anchors = Anchors::default();
        let root = results.run.root.trim_end_matches('/');
        let below_root =
            |file: &'a str| file.strip_prefix(root).and_then(|rest| rest.strip_prefix('/')).unwrap_or(file);
        let places: BTreeMap<&str, usize> = results.statements.iter().map(|each| each.file.as_str()).zip(0..).collect();
        let faulty: BTreeSet<&str> = results.errors.iter().filter_map(|error| error.file.as_deref()).collect();
        let statement = |(result, unit): (&'a StatementResult, &'a Unit)| {
            let path = below_root(&result.file).trim_end_matches(".thm");
            let line_of = |claim: &Claim| unit.library.sources.position(claim.span).0;
            let trees: BTreeMap<usize, &Claim> = unit.claims().map(|claim| (line_of(claim), claim)).collect();
            let claims = result.claims.iter().map(|claim| Checked {
                result: claim,
                tree: trees.get(&claim.line).copied().filter(|tree| tree.text == claim.text),
                anchor: anchors.named("claim", &format!("{path} {}", claim.label())),
                erratum: None,
            });
            let claims = claims.collect();
            let cites: BTreeSet<usize> =
                result.cites.iter().filter_map(|file| places.get(file.as_str()).copied()).collect();
            let (anchor, cites) = (anchors.named("statement", path), cites.into_iter().collect());
            let mut corrections: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
            for (at, claim) in result.claims.iter().enumerate() {
                claim.corrects.iter().for_each(|name| corrections.entry(name).or_default().push(at));
            }
            let absent = result.cites.iter().map(String::as_str).filter(|file| !places.contains_key(file));
            let lost_cites = absent.chain(unit.library.unreadable_cites(unit.module)).collect();
            let (has_error, rests_on) = (faulty.contains(&*result.file), Reliance::default());
            Statement { result, unit, anchor, claims, corrections, cites, lost_cites, has_error, rests_on }
        };
        let mut statements: Vec<Statement> = results.statements.iter().zip(units).map(statement).collect();
        reliance::trace(&mut statements);
        let works = works::works(results, &mut statements, &mut anchors);

        let mut files = Files::stored(results.run.files.clone());
        let mut readme = |folders: &[&str]| {
            let path = folders.iter().fold(Path::new(root).to_owned(), |path, folder| path.join(folder));
            files.read(&path.join("README.md")).map(|(_, text)| Readme::new(&text)).unwrap_or_default()
        };
        let paths = results.statements.iter().map(|statement| below_root(&statement.file));
        let sections = sections(paths, &mut readme, &mut anchors);
        Self { results, readme: readme(&[]), sections, statements, works }
    }

    pub(super) fn claims(&self) -> impl Iterator<Item = (&Statement<'a>, &Checked<'a>)> {
        self.statements.iter().flat_map(|statement| statement.claims.iter().map(move |claim| (statement, claim)))
    }
}
