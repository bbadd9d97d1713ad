//! Confirms each claim that stored results show as proved, from the copy of the specs that they hold.

use super::Specs;
use super::proofs::place;
use checker::Place;
use engine::proof;
use engine::search::{self, Plan, Settings};
use language::results::{ClaimResult, Finding, LinkResult, Problem, Results, StatementResult, Strength};
use language::source::Files;
use language::spec::{Claim, Entry, Library, Unit};
use language::syntax::ast::Verdict;
use rayon::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The results say how much effort their run had. They are not trusted, so they may ask for no more than this.
const MOST_STORED_EFFORT: u64 = 16;
/// The name under which results hold a claim from the command line.
const TYPED: &str = "<claim>";

#[derive(Default)]
pub(crate) struct Rechecked {
    pub(crate) certificates: usize,
    /// Claims on a finite domain, each case of which was tried again.
    pub(crate) by_cases: usize,
    pub(crate) refusals: Vec<Problem>,
}

enum Confirmed {
    Certificate,
    ByCases,
}

type Outcome = Result<Confirmed, String>;

pub(crate) fn recheck(results: &Results, effort: u64) -> Rechecked {
    let (run, mut rechecked) = (&results.run, Rechecked::default());
    let settings = Settings::new(run.seed, effort.max(run.effort.min(MOST_STORED_EFFORT)), None);
    let mut specs = Specs::stored(run);
    if let Some((_, typed)) = results.claims().find(|(statement, _)| statement.file == TYPED) {
        let uses: Vec<_> = run.files.names().filter(|name| name.ends_with(".thm")).map(Into::into).collect();
        specs.modules = vec![specs.library.typed_claim(&typed.text, &uses)];
    }
    let units: Vec<Unit> = specs.modules.iter().map(|module| Unit::new(&specs.library, *module)).collect();

    let claims: Vec<_> = results.claims().filter(|(_, claim)| is_shown_proved(&claim.finding)).collect();
    let claims = claims.into_par_iter().map(|(statement, claim)| {
        (&statement.file, claim.line, guarded(|| of_claim(&units, &statement.file, claim, &settings)))
    });
    let links = results.formulas.iter().flat_map(|formula| formula.links.iter().map(move |link| (formula, link)));
    let links: Vec<_> = links.filter(|(_, link)| is_shown_proved(&link.finding)).collect();
    let links = links
        .into_par_iter()
        .map(|(formula, link)| (&formula.file, formula.line, guarded(|| of_link(link, &settings))));
    let refusal = |file: &String, cause: String| Problem { file: Some(file.clone()), ..Problem::of_call(cause) };
    for (file, line, outcome) in claims.chain(links).collect::<Vec<_>>() {
        match outcome {
            Ok(Confirmed::Certificate) => rechecked.certificates += 1,
            Ok(Confirmed::ByCases) => rechecked.by_cases += 1,
            Err(why) => {
                let cause = format!("the proof of the claim on line {line} is refused: {why}");
                rechecked.refusals.push(refusal(file, cause));
            }
        }
    }
    for statement in results.statements.iter().filter(|statement| statement.is_proved()) {
        let unit = units.iter().find(|unit| unit.file() == statement.file);
        if !unit.is_some_and(|unit| is_complete(statement, unit)) {
            let cause = "the statement is shown as proved, and that is refused: not all its claims are";
            rechecked.refusals.push(refusal(&statement.file, cause.into()));
        }
    }
    rechecked
}

fn is_shown_proved(finding: &Finding) -> bool {
    finding.strength == Some(Strength::Proved) || finding.proof.is_some()
}

/// An arithmetic overflow stops the checker, and is then a refusal like any other.
fn guarded(check: impl FnOnce() -> Outcome) -> Outcome {
    catch_unwind(AssertUnwindSafe(check)).unwrap_or_else(|_| Err("the checker failed on it".into()))
}

fn find<'a>(units: &'a [Unit], wanted: &Place) -> Option<(&'a Unit<'a>, &'a Claim)> {
    let unit = units.iter().find(|unit| unit.file() == wanted.file)?;
    Some((unit, unit.claims().find(|claim| place(unit, claim) == *wanted)?))
}

fn proposition(claim: &Claim) -> &str {
    &claim.text[..claim.proposition_length]
}

fn of_claim(units: &[Unit], file: &str, shown: &ClaimResult, settings: &Settings) -> Outcome {
    let place = Place { file: file.into(), line: shown.line };
    let (unit, claim) = find(units, &place).ok_or("the stored spec has no claim there")?;
    let is_same = claim.text == shown.text
        && claim.name.as_deref() == shown.name.as_deref()
        && (shown.proposition.is_empty() || shown.proposition == proposition(claim));
    if !is_same {
        return Err("the stored spec has another claim there".into());
    }
    confirm(units, unit, claim, &shown.finding, settings)
}

/// A relation of a manuscript carries the whole spec that was checked for it.
fn of_link(link: &LinkResult, settings: &Settings) -> Outcome {
    let path = "formula.thm".as_ref();
    let mut library = Library::new(Files::of_text(path, &link.spec));
    let module = library.load(path);
    let units = [Unit::new(&library, module)];
    let words = |text: &str| text.split_whitespace().collect::<String>();
    let claim = units[0].claims().find(|claim| words(proposition(claim)) == words(&link.proposition));
    confirm(&units, &units[0], claim.ok_or("its spec has another claim")?, &link.finding, settings)
}

fn confirm(units: &[Unit], unit: &Unit, claim: &Claim, shown: &Finding, settings: &Settings) -> Outcome {
    if shown.verdict != Verdict::Verified {
        return Err(format!("it is also shown as {}", shown.verdict.name()));
    }
    if let Some(proof) = &shown.proof {
        let lemma = |place: &Place| Some(find(units, place)?.1);
        return proof::recheck(proof, &place(unit, claim), lemma, settings.effort).map(|_| Confirmed::Certificate);
    }
    if !Plan::new(claim).is_finite() {
        return Err("it has no certificate, and its domain is infinite".into());
    }
    let (found, _) = search::check(claim, settings, &unit.library.sources, None).map_err(|fault| fault.cause)?;
    match found.verdict {
        _ if found.is_proved() && found.coverage.tested_indeterminate <= shown.coverage.tested_indeterminate => {
            Ok(Confirmed::ByCases)
        }
        Verdict::Verified => Err("it has no certificate, and its cases do not prove it".into()),
        Verdict::Inconclusive => Err("its cases were not all decided again; a higher `--effort` may help".into()),
        verdict => Err(format!("its cases were tried again, and it is {}", verdict.name())),
    }
}

/// Whether each claim of the spec that counts for the statement's verdict is shown as proved.
fn is_complete(statement: &StatementResult, unit: &Unit) -> bool {
    let stated = unit.entries.iter().take_while(|entry| !matches!(entry, Entry::Proof));
    let spans = stated.filter_map(|entry| match entry {
        Entry::Claim(claim) => Some(claim.span),
        Entry::Unchecked { span, .. } => Some(*span),
        _ => None,
    });
    let is_ours = |span| unit.library.attribution(unit.module, span).is_some_and(|attribution| attribution.is_ours);
    let (ours, theirs): (Vec<_>, Vec<_>) = spans.partition(|&span| is_ours(span));
    let counted = if theirs.is_empty() { ours } else { theirs };
    !counted.is_empty()
        && counted.into_iter().all(|span| {
            let line = unit.library.sources.position(span).0;
            statement.claims.iter().any(|claim| claim.line == line && claim.finding.is_proved())
        })
}
