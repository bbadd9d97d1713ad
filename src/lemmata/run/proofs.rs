//! Asks for the proofs of verified claims.

use checker::Place;
use engine::proof::{Candidate, Notation, Proofs};
use engine::search::{self, Budget, Evidence, Plan, Point, Settings};
use language::results::{Finding, Strength};
use language::source::{Diagnostic, Sources};
use language::spec::{Claim, Entry, Unit};
use language::syntax::ast::Verdict;
use report::documents::latex_name;

/// How many of the claims above one, and of the last steps below it, are offered as its lemmas.
const NEAREST: usize = 12;
const READING_WORK: u64 = 2_000_000;

pub(super) fn place(unit: &Unit, claim: &Claim) -> Place {
    Place { file: unit.file().into(), line: unit.library.sources.position(claim.span).0 }
}

/// A claim may use those above it, those of the files that it cites, and the steps below `proof` if it is above that.
pub(super) fn of_units<'a>(units: &'a [Unit], effort: u64) -> Proofs<'a> {
    let all: Vec<(&Unit, &Claim)> =
        units.iter().flat_map(|unit| unit.claims().map(move |claim| (unit, claim))).collect();
    let numbers =
        |file: &str| -> Vec<usize> { (0..all.len()).filter(|&number| all[number].0.file() == file).collect() };
    let mut candidates = Vec::new();
    for unit in units {
        let (own, cited) =
            (numbers(unit.file()), unit.cites().iter().flat_map(|file| numbers(file)).collect::<Vec<_>>());
        let above_proof = unit.entries.iter().take_while(|entry| !matches!(entry, Entry::Proof));
        let stated = above_proof.filter(|entry| matches!(entry, Entry::Claim(_))).count();
        for (position, claim) in unit.claims().enumerate() {
            let steps = if position < stated { &own[stated..] } else { &[] };
            let sees = own[..position]
                .iter()
                .rev()
                .take(NEAREST)
                .chain(steps.iter().rev().take(NEAREST))
                .chain(&cited)
                .copied()
                .collect();
            let place = place(unit, claim);
            let label =
                claim.name.as_ref().map_or(format!("the claim on line {}", place.line), |name| format!("`{name}`"));
            candidates.push(Candidate { claim, place, label, sees });
        }
    }
    Proofs::new(candidates, effort)
}

/// Raises a verified finding to proved, or says why not and tries the cases that may be the reason.
pub(super) fn settle(
    proofs: &Proofs,
    claim: &Claim,
    (finding, evidence): (&mut Finding, &mut Evidence),
    settings: &Settings,
    sources: &Sources,
) -> Result<(), Diagnostic> {
    let plan = Plan::new(claim);
    let prove = || proofs.of(claim, Notation { latex_name: Some(latex_name) }, Budget::new(&plan, settings).deadline);
    match finding.verdict {
        Verdict::Verified if finding.strength != Some(Strength::Proved) => match prove() {
            Ok((proof, accepted)) => accepted.raise(finding, proof),
            Err(unproved) => {
                finding.unproved = Some(unproved.why);
                let pins = pins(claim, &unproved.suspects);
                if !pins.is_empty() {
                    search::reconsider(claim, (finding, evidence), &pins, settings, sources)?;
                }
            }
        },
        // Other claims may take it for a lemma.
        Verdict::Counterexampled | Verdict::Undefined if claim.expected == Verdict::Verified && prove().is_ok() => {
            let cause = "Lemmata failed on this claim: a case refutes it, and yet the checker accepts a proof of it";
            return Err(Diagnostic::error(claim.span, cause).hint("this is a fault in Lemmata; please report it"));
        }
        _ => {}
    }
    Ok(())
}

/// Each value for each parameter in turn.
fn pins(claim: &Claim, suspects: &[String]) -> Vec<Point> {
    let values: Vec<_> = suspects.iter().filter_map(|text| search::read_back(text, READING_WORK)).collect();
    let free = claim.parameters.iter().filter(|&number| !claim.parameter(number).is_formal());
    let pin = |number: usize, value| {
        (0..claim.program.parameters.len()).map(|own| Option::clone(&value).filter(|_| own == number)).collect()
    };
    free.flat_map(|number| values.iter().map(move |value| pin(number, Some(value.clone())))).collect()
}
