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

use super::check::{Certificate, Formula, Goal, Place, Rule, Theory};
use super::typeset::Notation;
use crate::algebra::{Answer, Failure, FailureKind, Work};
use crate::builtins::{Id, Reduction};
use crate::spec::Claim;
use crate::symbolic::Head;
use search::{Effort, Prover};

/// Why there is no proof.
#[derive(Clone)]
pub(crate) struct Unproved {
    pub(crate) why: String,
    /// Whether a lemma could make a difference.
    pub(crate) is_open: bool,
    /// Values, as spec text, that a parameter may take in a failing case.
    pub(crate) suspects: Vec<String>,
}

impl Unproved {
    pub(crate) fn for_good(why: String) -> Self {
        Self { why, is_open: false, suspects: Vec::new() }
    }
}

fn names(claim: &Claim) -> Vec<String> {
    claim.parameters.iter().map(|number| claim.parameter(number).name.to_string()).collect()
}

/// Each lemma comes with whether it is new since the last attempt.
pub(super) fn prove(claim: &Claim, lemmas: &[(Place, &Claim, bool)], work: Work) -> Result<Certificate, Unproved> {
    let (allowance, theory) = (work.left(), Theory::new(&claim.program, work));
    let refused = |failure: Failure| Unproved::for_good(format!("No proof was sought, since {}.", failure.why()));
    let goal = Goal::of(theory.statement(claim).map_err(refused)?);
    let parts = survey::parts_with_rules(&goal.context, goal.claim).map_err(refused)?;
    if let Some(what) = parts.iter().rev().find_map(|&part| unmodelled(&goal, part)) {
        return Err(Unproved::for_good(format!("The prover has no rules for {what}.")));
    }
    let usable = lemmas
        .iter()
        .filter_map(|(place, lemma, is_new)| Some((place, names(lemma), theory.lemma(lemma).ok()?, *is_new)));
    let usable: Vec<_> = usable.filter(|lemma| is_relevant(lemma.2, &parts)).collect();
    if usable.iter().all(|lemma| !lemma.3) && !lemmas.is_empty() {
        return Err(Unproved { why: String::new(), is_open: true, suspects: Vec::new() });
    }
    let mut prover = Prover {
        theory: &theory,
        lemmas: usable.iter().map(|lemma| lemma.2).collect(),
        lemma_parameters: usable.iter().map(|lemma| lemma.1.clone()).collect(),
        uses_lemmas: !usable.is_empty(),
        refused: Vec::new(),
        parameters: names(claim).into_iter().rev().collect(),
        examined: Vec::new(),
        obstacles: Default::default(),
        path: 0,
    };
    if let Ok(mut steps) = prover.prove(&goal, Effort::FULL) {
        let mut cited = Vec::new();
        for step in &mut steps {
            if let Rule::Lemma { number } = step {
                let place = usable[*number].0;
                cited.extend((!cited.contains(place)).then(|| place.clone()));
                *number = cited.iter().position(|own| own == place).unwrap_or_default();
            }
        }
        theory.with(|work| work.allow(allowance));
        return Certificate::new(&steps, cited).map_err(refused);
    }
    let is_spent = theory.with(|work| work.spent()) > allowance / 2;
    let obstacles = std::mem::take(&mut prover.obstacles);
    theory.with(|work| work.allow(allowance / 4));
    prover.parameters = names(claim).into_iter().rev().collect();
    let why = match obstacles.condition.filter(|_| lemmas.is_empty()) {
        Some(condition)
            if wherever_defined(goal.claim)
                .and_then(|weaker| prover.prove(&goal.aiming(weaker), Effort::FULL))
                .is_ok() =>
        {
            format!(
                "It is true wherever it is defined, but the prover could not show that {}.",
                Notation::PLAIN.sentence(condition)
            )
        }
        _ if is_spent => "The prover ran out of work; a lemma below `proof` or a higher `--effort` may help.".into(),
        Some(condition) => format!("The prover could not show that {}.", Notation::PLAIN.sentence(condition)),
        None => "None of the prover's methods reaches it; a lemma below `proof` may help.".into(),
    };
    theory.with(|work| work.allow(allowance / 8));
    Err(Unproved { why, is_open: true, suspects: obstacles.suspects() })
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
        Head::Endless(_) => Some("an endless range".into()),
        Head::Fold(_) => Some("binders other than `sum`, `prod` and `all`".into()),
        Head::List | Head::Opaque(_) => Some("lists, printed digits, or loops that can end early".into()),
        Head::Member(set) if super::check::Sort::of(set).is_none() => Some(format!("membership of `{}`", set.name())),
        _ => None,
    }
}
