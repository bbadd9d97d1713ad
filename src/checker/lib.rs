//! The checker: it takes a claim and a certificate, and its word alone makes a claim proved. It follows the steps that
//! it is given, tries no others, and knows nothing of the prover. `docs/proofs.md` has each rule that it trusts.

mod assumptions;
mod calculus;
mod certificate;
mod context;
mod decide;
mod defined;
mod enclose;
mod formula;
mod normal;
mod periodic;
mod positivity;
mod powers;
mod ranges;
mod rules;
mod sequences;
mod signs;
mod sorts;
mod statement;
mod step;

pub use assumptions::Context;
pub use certificate::{Certificate, Place};
pub use context::Rewrite;
pub use decide::divisibility;
pub use formula::{Caching, Formula, Theory};
pub use normal::is_integer;
pub use periodic::Orbit;
pub use ranges::{Inequality, Range};
pub use rules::{Goal, instance, is_rational_identity};
pub use signs::Signs;
pub use sorts::Sort;
pub use step::Rule;

use algebra::{Answer, Failure, Work};
use language::results::{Finding, Proof, Strength};
use language::spec::Claim;

/// The checker's word that a claim is defined and true on its whole domain. Nothing else can make one.
pub struct Accepted(());

impl Accepted {
    pub fn raise(self, finding: &mut Finding, proof: Proof) {
        (finding.strength, finding.proof, finding.thin) = (Some(Strength::Proved), Some(proof), None);
    }
}

/// `lemmas` are the claims that the certificate lists, each of which must have been accepted before. `watch` sees each
/// step with its goal and the goals that it leaves. It does so after the check, so that it can neither spend the
/// checker's budget nor touch its caches.
pub fn check(
    claim: &Claim,
    lemmas: &[&Claim],
    certificate: &Certificate,
    (work, caching): (Work, Caching),
    mut watch: impl for<'t> FnMut(&Goal<'t>, &Rule<Formula<'t>>, &[Goal<'t>]),
) -> Answer<Accepted> {
    let theory = Theory::with_caching(&claim.program, work, caching);
    let lemmas = lemmas.iter().map(|lemma| theory.lemma(lemma)).collect::<Answer<Vec<_>>>()?;
    let mut open = vec![Goal::of(theory.statement(claim)?)];
    let mut taken = Vec::new();
    for (number, step) in (1..).zip(certificate.read(&theory)?) {
        let goal = open.pop().ok_or_else(|| Failure::misuse("there are steps after the end of the proof"))?;
        let at_step = |failure: Failure| Failure::new(failure.kind(), format!("at step {number}, {}", failure.why()));
        let goals = goal.apply(&step, &lemmas).map_err(at_step)?;
        goals.iter().try_for_each(|goal| theory.terms.shallow(goal.claim.term).map(drop))?;
        open.extend(goals.iter().rev().cloned());
        taken.push((goal, step, goals));
    }
    rules::require(open.is_empty(), "the steps end before the proof does")?;
    taken.iter().for_each(|(goal, step, goals)| watch(goal, step, goals));
    Ok(Accepted(()))
}
