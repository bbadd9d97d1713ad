//! The prover: it looks for steps that the checker will accept. Nothing here has to be trusted.

mod equations;
mod estimates;
mod induction;
mod instances;
mod linear;
mod obstacle;
mod ordering;
mod remainders;
mod search;
mod sequences;
mod splits;
mod squares;
mod survey;
mod telescope;
mod variables;

pub use linear::combination;
pub use squares::sum_of_squares;

use super::typeset::Notation;
use algebra::{Answer, Failure, FailureKind, Work};
use checker::{Certificate, Formula, Goal, Place, Rule, Theory};
use language::builtins::{Id, Reduction};
use language::spec::Claim;
use language::symbolic::Head;
use search::{Lemma, Prover};

/// Why there is no proof.
#[derive(Clone)]
pub struct Unproved {
    pub why: String,
    /// The offers that it would have applied, had they been proved.
    pub(super) wanted: Vec<usize>,
    /// Values, as spec text, that a parameter may take in a failing case.
    pub suspects: Vec<String>,
}

impl Unproved {
    pub fn for_good(why: String) -> Self {
        Self { why, wanted: Vec::new(), suspects: Vec::new() }
    }
}

fn names(claim: &Claim) -> Vec<String> {
    claim.parameters.iter().map(|number| claim.parameter(number).name.to_string()).collect()
}

/// A claim that may serve as a lemma, once it is proved.
pub(super) struct Offer<'a> {
    pub(super) place: &'a Place,
    pub(super) claim: &'a Claim,
    pub(super) is_proved: bool,
}

pub(super) fn prove(claim: &Claim, offers: &[Offer], work: Work) -> Result<Certificate, Unproved> {
    let (allowance, theory) = (work.left(), Theory::new(&claim.program, work));
    let refused = |failure: Failure| Unproved::for_good(format!("No proof was sought, since {}.", failure.why()));
    let goal = Goal::of(theory.statement(claim).map_err(refused)?);
    let parts = survey::parts_with_rules(&goal.context, goal.claim).map_err(refused)?;
    if let Some(what) = parts.iter().rev().find_map(|&part| unmodelled(&goal, part)) {
        return Err(Unproved::for_good(format!("The prover has no rules for {what}.")));
    }
    let statements = offers.iter().enumerate().filter_map(|(at, offer)| Some((at, theory.lemma(offer.claim).ok()?)));
    let (usable, lemmas): (Vec<_>, Vec<_>) = statements.filter(|lemma| is_relevant(lemma.1, &parts)).unzip();
    let standing = |&at: &usize| Lemma::new(names(offers[at].claim), offers[at].is_proved);
    let mut prover = Prover::new(&theory, lemmas, usable.iter().map(standing).collect());
    // Such a claim is proved at once, as an instance of a law for any angle, or not at all.
    let divides_turn = parts.iter().any(|&part| is_fraction_of_turn(part));
    let share = if divides_turn { allowance / 16 } else { allowance };
    if let Ok(mut steps) = prover.search(&goal, names(claim), share) {
        let mut cited = Vec::new();
        for step in &mut steps {
            if let Rule::Lemma { number } = step {
                let place = offers[usable[*number]].place;
                cited.extend((!cited.contains(place)).then(|| place.clone()));
                *number = cited.iter().position(|own| own == place).unwrap_or_default();
            }
        }
        theory.with(|work| work.allow(allowance));
        return Certificate::new(&steps, cited).map_err(refused);
    }
    let is_spent = prover.has_given_up() || theory.with(|work| work.spent()) > allowance / 2;
    let wanted = usable.iter().zip(&prover.standings).filter(|pair| pair.1.is_wanted).map(|pair| *pair.0).collect();
    let obstacles = std::mem::take(&mut prover.obstacles);
    prover.uses_lemmas = false;
    let mut holds_where_defined = || {
        theory.with(|work| work.allow(share / 12));
        wherever_defined(goal.claim).and_then(|weaker| prover.search(&goal.aiming(weaker), names(claim), share / 12))
    };
    let why = match obstacles.condition.filter(|_| offers.iter().all(|offer| !offer.is_proved)) {
        Some(condition) if holds_where_defined().is_ok() => format!(
            "It is true wherever it is defined, but the prover could not show that {}.",
            Notation::PLAIN.sentence(condition)
        ),
        _ if divides_turn => "The prover has no rules for an angle such as `pi/n`, whose divisor varies.".into(),
        _ if is_spent => "The prover ran out of work; a lemma below `proof` or a higher `--effort` may help.".into(),
        Some(condition) => format!("The prover could not show that {}.", Notation::PLAIN.sentence(condition)),
        None => "None of the prover's methods reaches it; a lemma below `proof` may help.".into(),
    };
    theory.with(|work| work.allow(allowance / 12));
    Err(Unproved { why, wanted, suspects: obstacles.suspects() })
}

/// Whether it is a circular function of a multiple of pi over something that varies.
fn is_fraction_of_turn(part: Formula) -> bool {
    let is_divisor = |inner: &Formula| {
        let (Head::Power, &[base, exponent]) = (inner.head(), &inner.parts()[..]) else { return false };
        exponent.word().is_some_and(i64::is_negative) && (!base.is_closed() || base.theory.terms.has_symbols(base.term))
    };
    let has_both =
        |all: Vec<Formula>| all.iter().any(is_divisor) && all.iter().any(|one| one.head() == Head::Call(Id::PI));
    matches!(part.head(), Head::Call(Id::COS | Id::SIN | Id::TAN | Id::EXP)) && part.subterms().is_ok_and(has_both)
}

/// Whether a lemma speaks of a kind of sum or sequence that a claim has, or like the claim of none.
fn is_relevant(lemma: Formula, claim: &[Formula]) -> bool {
    let kinds = |parts: &[Formula]| {
        parts.iter().filter(|&&part| instances::is_trigger(part)).map(|part| part.head()).collect::<Vec<_>>()
    };
    let (own, wanted) = (kinds(&lemma.subterms().unwrap_or_default()), kinds(claim));
    own.iter().any(|kind| wanted.contains(kind)) || own.is_empty() && wanted.is_empty()
}

/// The statement with the hypothesis that its proposition has a value.
fn wherever_defined(statement: Formula) -> Answer<Formula> {
    let (theory, parts) = (statement.theory, statement.parts());
    match statement.head() {
        Head::ForAll(set) => {
            let variable = theory.symbol(&format!("? {}", statement.subterms()?.len()));
            wherever_defined(parts[0].open(variable)?)?.for_all(variable, set)
        }
        Head::Implies => Ok(parts[0].implies(wherever_defined(parts[1])?)),
        _ => Ok(statement.defined().implies(statement)),
    }
}

fn unmodelled<'t>(goal: &Goal<'t>, part: Formula<'t>) -> Option<String> {
    match part.head() {
        Head::Call(Id::DIFF | Id::COEFF | Id::CONVERGENCE_ORDER)
        | Head::Fold(Reduction::Sum | Reduction::Product | Reduction::All) => None,
        Head::Call(id) => match goal.context.definedness(part) {
            Ok(None) => Some(format!("`{}`", id.entry().name)),
            Err(failure) if failure.kind() == FailureKind::TooLarge => Some("a formula of this size".into()),
            _ => None,
        },
        Head::Infinite(_) => Some("an infinite range".into()),
        Head::Fold(_) => Some("binders other than `sum`, `prod` and `all`".into()),
        Head::List | Head::Opaque(_) => Some("lists, printed digits, or loops that can end early".into()),
        Head::Member(set) if checker::Sort::of(set).is_none() => Some(format!("membership of `{}`", set.name())),
        _ => None,
    }
}
