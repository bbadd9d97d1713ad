//! The proofs of a run's claims, each of which may rest on others.
//!
//! A claim is tried first by itself, and then in each round with the lemmas that earlier rounds proved. So no argument
//! is circular, and what is found for a claim depends neither on threads nor on which other claims are checked.

use super::narrate::Narrator;
use super::prove::{Offer, Unproved, prove};
use super::typeset::Notation;
use algebra::{Answer, Deadline, Failure, Work};
use checker::{Accepted, Caching, Certificate, Place};
use language::results::Proof;
use language::spec::Claim;
use language::syntax::ast::Verdict;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

const ROUNDS: usize = 4;
const MOST_LEMMAS: usize = 32;
/// The work for one attempt, at an effort of 1.
const ALLOWANCE: u64 = 200_000_000;
/// The checker does no more than the prover did, but it shares less between steps and also writes them out.
const CHECKING_FACTOR: u64 = 4;

/// A claim, and the others that may serve as its lemmas, the likeliest first.
pub struct Candidate<'a> {
    pub claim: &'a Claim,
    pub place: Place,
    /// How a proof refers to it.
    pub label: String,
    pub sees: Vec<usize>,
}

/// The certificates of a claim's lemmas and of theirs, each after those that it uses, and last its own.
#[derive(Clone, Serialize, Deserialize)]
struct Chain(Vec<Link>);

#[derive(Clone, Serialize, Deserialize)]
struct Link {
    #[serde(flatten)]
    place: Place,
    #[serde(flatten)]
    certificate: Certificate,
}

type Attempt = Result<Chain, Unproved>;

pub struct Proofs<'a> {
    candidates: Vec<Candidate<'a>>,
    attempts: Vec<[OnceLock<Arc<Attempt>>; ROUNDS]>,
    /// The claims whose certificates the checker has accepted. Each has only one, however many others rest on it.
    accepted: Mutex<BTreeSet<Place>>,
    allowance: u64,
}

impl<'a> Proofs<'a> {
    pub fn new(candidates: Vec<Candidate<'a>>, effort: u64) -> Self {
        let attempts = candidates.iter().map(|_| Default::default()).collect();
        Self { candidates, attempts, accepted: Mutex::default(), allowance: allowance(effort) }
    }

    /// A proof that the checker has accepted, with all its lemmas.
    pub fn of(
        &self,
        claim: &Claim,
        notation: Notation,
        deadline: Option<Deadline>,
    ) -> Result<(Proof, Accepted), Unproved> {
        let number = self.candidates.iter().position(|candidate| std::ptr::eq(candidate.claim, claim));
        let attempt = self.attempt(
            number.ok_or_else(|| Unproved::for_good("It is no claim of this run.".into()))?,
            ROUNDS - 1,
            deadline,
        );
        let chain = attempt.as_ref().as_ref().map_err(Unproved::clone)?;
        let find = |place: &Place| self.candidates.iter().find(|candidate| candidate.place == *place);
        let cited = chain.0.last().into_iter().flat_map(|link| &link.certificate.lemmas);
        let mut narrator =
            Narrator::new(notation, cited.filter_map(|place| Some(find(place)?.label.clone())).collect());
        let work = || (Work::new(self.allowance.saturating_mul(CHECKING_FACTOR), deadline), Caching::On);
        let refused =
            |why: &str| Unproved::for_good(format!("The checker did not accept the prover's argument: {why}."));
        let known = || self.accepted.lock().unwrap_or_else(PoisonError::into_inner);
        let earlier = known().clone();
        let accepted = chain
            .check(|place| Some(find(place)?.claim), &earlier, work, Some(&mut narrator))
            .map_err(|failure| refused(failure.why()))?;
        known().extend(chain.0.iter().map(|link| link.place.clone()));
        let (method, steps) = narrator.finish();
        let certificate = serde_json::to_value(chain).map_err(|error| refused(&error.to_string()))?;
        Ok((Proof { method, steps, certificate }, accepted))
    }

    /// The claims on which the prover's argument rests, each after those that it uses. Nothing is checked.
    pub fn lemmas(&self, claim: &Claim) -> Vec<&'a Claim> {
        let number = self.candidates.iter().position(|candidate| candidate.claim.span == claim.span);
        let attempt = number.map(|number| self.attempt(number, ROUNDS - 1, None));
        let links = attempt.iter().filter_map(|attempt| attempt.as_ref().as_ref().ok()).flat_map(|chain| &chain.0);
        let find = |link: &Link| self.candidates.iter().find(|candidate| candidate.place == link.place);
        links.filter_map(find).map(|candidate| candidate.claim).filter(|own| own.span != claim.span).collect()
    }

    /// A later round tries again only if a lemma that the last attempt would have applied has since been proved.
    fn attempt(&self, number: usize, round: usize, deadline: Option<Deadline>) -> Arc<Attempt> {
        let Candidate { claim, place, sees, .. } = &self.candidates[number];
        let earlier = |other: usize| round.checked_sub(1).map(|earlier| self.attempt(other, earlier, deadline));
        let proof_of = |other: usize| earlier(other).filter(|attempt| attempt.is_ok());
        let first_time = || {
            let usable =
                sees.iter().copied().filter(|&other| self.candidates[other].claim.expected == Verdict::Verified);
            let usable: Vec<usize> = usable.take(MOST_LEMMAS).collect();
            let last = earlier(number);
            let has_news = |why: &Unproved| why.wanted.iter().any(|&offer| proof_of(usable[offer]).is_some());
            if let Some(settled) = last.as_ref().filter(|last| !last.as_ref().as_ref().is_err_and(has_news)) {
                return settled.clone();
            }
            let proofs: Vec<_> = usable.iter().map(|&other| proof_of(other)).collect();
            let offers = usable.iter().map(|&other| &self.candidates[other]).zip(&proofs);
            let offers: Vec<_> = offers
                .map(|(lemma, proof)| Offer { place: &lemma.place, claim: lemma.claim, is_proved: proof.is_some() })
                .collect();
            Arc::new(match (prove(claim, &offers, Work::new(self.allowance, deadline)), last.as_deref()) {
                (Ok(certificate), _) => {
                    let chains = proofs.iter().flatten().filter_map(|attempt| attempt.as_ref().as_ref().ok());
                    Ok(Chain::ending_in(Link { place: place.clone(), certificate }, chains))
                }
                // The first attempt says best what is in the way.
                (Err(Unproved { wanted, .. }), Some(Err(first))) => Err(Unproved { wanted, ..first.clone() }),
                (Err(why), _) => Err(why),
            })
        };
        self.attempts[number][round].get_or_init(first_time).clone()
    }
}

fn allowance(effort: u64) -> u64 {
    ALLOWANCE.saturating_mul(effort).min(u64::MAX / 64)
}

impl Chain {
    /// With the links of those of `lemmas` that it cites.
    fn ending_in<'a>(last: Link, lemmas: impl Iterator<Item = &'a Self>) -> Self {
        let is_cited = |chain: &&Self| chain.0.last().is_some_and(|link| last.certificate.lemmas.contains(&link.place));
        let mut links: Vec<Link> = Vec::new();
        for link in lemmas.filter(is_cited).flat_map(|chain| &chain.0) {
            links.extend(links.iter().all(|known| known.place != link.place).then(|| link.clone()));
        }
        links.push(last);
        Self(links)
    }

    /// Gives the checker's word on the last link. Each may use only those before it, of which the `known` ones have
    /// been checked already.
    fn check<'a>(
        &self,
        find: impl Fn(&Place) -> Option<&'a Claim>,
        known: &BTreeSet<Place>,
        mut work: impl FnMut() -> (Work, Caching),
        mut narrator: Option<&mut Narrator>,
    ) -> Answer<Accepted> {
        let mut accepted = Err(Failure::misuse("the certificate is empty"));
        for (number, Link { place, certificate }) in self.0.iter().enumerate() {
            if number + 1 < self.0.len() && known.contains(place) {
                continue;
            }
            let claim = |place: &Place| {
                find(place).ok_or_else(|| {
                    Failure::misuse(format!("there is no claim on line {} of {}", place.line, place.file))
                })
            };
            let lemma = |place: &Place| match self.0[..number].iter().any(|earlier| earlier.place == *place) {
                true => claim(place),
                false => Err(Failure::misuse("a lemma is used before it is proved")),
            };
            let lemmas = certificate.lemmas.iter().map(lemma).collect::<Answer<Vec<_>>>()?;
            let mut narrator = narrator.as_mut().filter(|_| number + 1 == self.0.len());
            accepted = Ok(checker::check(claim(place)?, &lemmas, certificate, work(), |goal, rule, goals| {
                narrator.iter_mut().for_each(|narrator| narrator.watch(goal, rule, goals));
            })?);
        }
        accepted
    }
}

/// Runs the checker alone on a stored proof of the claim at `place`.
pub fn recheck<'a>(
    proof: &Proof,
    place: &Place,
    find: impl Fn(&Place) -> Option<&'a Claim>,
    effort: u64,
) -> Result<Accepted, String> {
    recheck_with(proof, place, find, effort, Caching::On)
}

pub(super) fn recheck_with<'a>(
    proof: &Proof,
    place: &Place,
    find: impl Fn(&Place) -> Option<&'a Claim>,
    effort: u64,
    caching: Caching,
) -> Result<Accepted, String> {
    let chain =
        Chain::deserialize(&proof.certificate).map_err(|error| format!("the certificate is malformed: {error}"))?;
    let mut places: Vec<_> = chain.0.iter().map(|link| &link.place).collect();
    let is_own = places.last() == Some(&place);
    places.sort();
    if !is_own || places.windows(2).any(|pair| pair[0] == pair[1]) {
        return Err("the certificate is not one of this claim, or proves a claim twice".into());
    }
    let work = || (Work::new(allowance(effort).saturating_mul(CHECKING_FACTOR), None), caching);
    chain.check(find, &BTreeSet::new(), work, None).map_err(|failure| failure.why().to_owned())
}
