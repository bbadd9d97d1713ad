//! Runs one draft through the search, and remembers what came of it by the draft's text.

use engine::insight;
use engine::search::{self, Settings};
use language::results::Finding;
use language::source::Files;
use language::spec::{Library, Unit};
use language::syntax::ast::Verdict;
use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

/// What a claim's budgets are divided by. A manuscript has many formulas, and a misprint shows in the first few cases.
const THRIFT: u64 = 6;
const THRIFT_OF_ADVICE: u64 = 3;

#[derive(Debug)]
pub(super) struct Trial {
    pub(super) finding: Finding,
    /// How many cases held, and how many were false or undefined.
    pub(super) held: u64,
    pub(super) unheld: u64,
    /// What a hint says that the verdict is, or else `Verified`.
    pub(super) expected: Verdict,
}

/// The error is that of a draft which is no valid spec.
pub(super) type Tried = Result<Arc<Trial>, String>;

/// The trials of earlier runs with the same settings. Each is of a text, with or without the search for repairs.
#[derive(Default)]
pub struct Memo(Mutex<HashMap<(String, bool), (Tried, bool)>>);

impl Memo {
    /// Forgets what has not been asked for since the last call.
    pub fn forget_unused(&self) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).retain(|_, (_, is_used)| std::mem::take(is_used));
    }

    pub(super) fn trial(&self, spec: String, with_advice: bool, settings: Settings) -> Tried {
        let (key, known) = ((spec, with_advice), || self.0.lock().unwrap_or_else(PoisonError::into_inner));
        if let Some((tried, is_used)) = known().get_mut(&key) {
            *is_used = true;
            return tried.clone();
        }
        let tried = std::panic::catch_unwind(|| run(&key.0, with_advice, settings.starting_now()));
        let tried = tried.unwrap_or_else(|_| Err("Lemmata failed on it, which is a fault in Lemmata".into()));
        if !settings.is_cancelled() {
            known().insert(key, (tried.clone(), true));
        }
        tried
    }
}

fn run(spec: &str, with_advice: bool, settings: Settings) -> Tried {
    let path = Path::new("draft.thm");
    let mut library = Library::new(Files::of_text(path, spec));
    let module = library.load(path);
    let unit = Unit::new(&library, module);
    if let Some(error) = unit.diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
        return Err(error.cause.clone());
    }
    let claim = unit.claims().next().ok_or("it has no claim")?;
    let (mut finding, evidence) =
        search::check(claim, &settings.thrifty(THRIFT), &library.sources, None).map_err(|it| it.cause)?;
    let tallies = [evidence.exhaustive, evidence.aimed, evidence.random];
    let (held, decided) = tallies.iter().fold((0, 0), |(held, decided), it| (held + it.held, decided + it.decided));
    if with_advice {
        insight::enrich(&mut finding, evidence, claim, &unit, &[], &settings.thrifty(THRIFT_OF_ADVICE));
    }
    Ok(Arc::new(Trial { finding, held, unheld: decided - held, expected: claim.expected }))
}
