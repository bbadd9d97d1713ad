//! Checks the links of a formula, and says what became of it.

mod accuse;
mod attempt;
mod edits;
mod evidence;
mod repair;
mod slips;
mod suspect;
mod telling;
mod trial;
mod typing;
mod verdict;
mod weigh;

use super::Manuscript;
use super::ledger::{Chain, Formula, HintKind};
use super::problem::{Draft, drafted};
use super::tex::Fault;
use engine::search::Settings;
use language::results::{Correction, FormulaResult, FormulaStatus, LinkResult, SymbolMeaning, UnknownSymbol};
use language::source::{Span, shown};
use language::syntax::ast::Verdict;
pub use trial::Memo;
use verdict::Ruling;

const OWN_FAULT: &str = "Lemmata failed on this formula, which is a fault in Lemmata";

#[derive(Clone, Copy)]
pub struct Checker<'a> {
    pub settings: Settings,
    /// Whether to seek no slips. Fewer formulas then fail.
    pub quick: bool,
    pub memo: &'a Memo,
}

pub struct Checked {
    pub result: FormulaResult,
    /// For each of the result's links, where it stands.
    pub places: Vec<Span>,
    /// For each of them, the spec that was checked.
    pub(crate) drafts: Vec<Draft>,
    /// Hints that are no valid spec text.
    pub errors: Vec<Fault>,
    is_listed: bool,
}

impl Checked {
    /// Whether the reports list it. An inline relation that claims nothing is only counted.
    pub fn is_listed(&self) -> bool {
        self.is_listed
    }
}

fn distinct<T: std::hash::Hash + Eq>(all: impl IntoIterator<Item = T>) -> Vec<T> {
    all.into_iter().collect::<indexmap::IndexSet<_>>().into_iter().collect()
}

/// The status of a formula, from those of its links and from the parts of it that gave none.
fn overall(rulings: &[Ruling], unread: &[String], defines: bool) -> (FormulaStatus, Option<String>) {
    let worst = rulings.iter().map(|ruling| &ruling.judgement).min_by_key(|judgement| judgement.status);
    let some_hold = rulings.iter().any(|ruling| ruling.judgement.status == FormulaStatus::Holds);
    match (worst.map(|it| (it.status, it.reason.clone())), unread.first().cloned()) {
        (Some((FormulaStatus::Undecided, reason)), _) if some_hold => (FormulaStatus::Partial, reason),
        (Some((FormulaStatus::Holds, _)), reason @ Some(_)) => (FormulaStatus::Partial, reason),
        (Some(worst), _) if worst.0 <= FormulaStatus::Holds => worst,
        (_, None) if defines => (FormulaStatus::Definition, None),
        (_, reason) => (FormulaStatus::Skipped, reason.or(Some("it says nothing that needs checking".into()))),
    }
}

impl Checker<'_> {
    /// Checks one formula. This is to run on a thread with a full stack.
    pub fn check(&self, formula: &Formula, manuscript: &Manuscript) -> Checked {
        let check = std::panic::AssertUnwindSafe(|| {
            self.check_chains(formula, &manuscript.ledger.chains[formula.chains.clone()], manuscript)
        });
        // A fault of our own costs that formula only, and is an error of the run.
        std::panic::catch_unwind(check).unwrap_or_else(|_| {
            let errors = vec![Fault { place: formula.place, message: OWN_FAULT.into() }];
            Checked { errors, is_listed: true, ..self.check_chains(formula, &[], manuscript) }
        })
    }

    fn check_chains<'a>(&self, formula: &Formula, mut chains: &'a [Chain], manuscript: &'a Manuscript) -> Checked {
        let (texts, ledger) = (&manuscript.texts, &manuscript.ledger);
        let mut unread = Vec::from_iter(formula.no_claim.clone());
        if chains.iter().any(|chain| ledger.view(chain).hints().any(|hint| hint.kind == HintKind::Skip)) {
            (chains, unread) = (&[], vec!["a hint says to skip it".into()]);
        }
        let (mut rulings, mut errors) = (Vec::new(), Vec::new());
        for chain in chains {
            unread.extend_from_slice(&drafted(ledger, chain).unread);
            rulings.extend(self.rulings(ledger, chain, &mut errors));
        }
        let skipped = rulings.iter().filter(|ruling| ruling.judgement.status == FormulaStatus::Skipped);
        let unknown = skipped.clone().flat_map(|ruling| &ruling.problem.unknown).filter(|it| it.term.is_empty());
        let unknown = distinct(unknown.map(|it| UnknownSymbol { symbol: it.latex(), hint: format!("let {it} = …") }));
        unread.extend(skipped.clone().filter_map(|ruling| ruling.judgement.reason.clone()));
        let redefines =
            |it: &&Ruling| it.judgement.status == FormulaStatus::Definition && !it.problem.only_names && !it.is_true;
        if rulings.iter().any(|it| it.judgement.status == FormulaStatus::Holds) {
            unread.extend(
                rulings.iter().find(redefines).map(|_| "its first step is taken as a new definition".to_owned()),
            );
        }
        let could_claim = skipped.clone().any(|it| it.could_claim)
            || formula.is_inline && chains.iter().any(|it| it.could_claim() && !drafted(ledger, it).unread.is_empty());
        let (status, reason) = overall(&rulings, &unread, chains.iter().any(|chain| chain.defines.is_some()));
        rulings.retain(|ruling| ruling.trial.is_some() && ruling.judgement.status <= FormulaStatus::Holds);
        let (line, end_line) = texts.lines(formula.place);
        let stem = formula.name(line);
        let links = rulings.iter().zip(1..).filter_map(|(ruling, number)| {
            let corrections = ruling.slips.iter().filter_map(|slip| {
                let proposition = ruling.problem.proposition(&slip.claim).ok()?;
                Some(Correction { proposition, edit: edits::edit_of(slip, formula.place, texts) })
            });
            Some(LinkResult {
                name: if rulings.len() == 1 { stem.clone() } else { format!("{stem}_{number}") },
                status: ruling.judgement.status,
                printed: ruling.link.pair.printed(),
                proposition: ruling.problem.draft.proposition.clone(),
                spec: ruling.problem.draft.text(),
                corrections: corrections.collect(),
                finding: language::results::Finding { extent: ruling.extent, ..ruling.trial.as_ref()?.finding.clone() },
            })
        });
        let links: Vec<LinkResult> = links.collect();
        let meanings = rulings.iter().flat_map(|ruling| &ruling.problem.senses).map(|sense| SymbolMeaning {
            symbol: sense.symbol.latex(),
            meaning: sense.meaning.clone(),
            file: sense.place.map(|place| shown(texts.path(place.file))),
            line: sense.place.map(|place| texts.lines(place).0),
        });
        let worst = rulings.iter().min_by_key(|ruling| ruling.judgement.status).and_then(|it| it.trial.as_ref());
        let result = FormulaResult {
            file: shown(texts.path(formula.place.file)),
            line,
            end_line,
            label: formula.label.clone(),
            number: formula.number.clone(),
            within: formula.heading.name(),
            printed: formula.printed.clone(),
            as_expected: worst.is_none_or(|trial| match trial.expected {
                Verdict::Verified => status != FormulaStatus::Fails,
                _ => trial.finding.as_expected,
            }),
            hint: unknown.first().map(|it| it.hint.clone()).filter(|_| status > FormulaStatus::Doubtful),
            status,
            reason,
            assumed: distinct(rulings.iter().flat_map(Ruling::assumed)),
            meanings: distinct(meanings),
            unknown,
            unread: distinct(unread),
            claims: links.iter().map(|link| link.name.clone()).collect(),
            links,
            key: String::new(),
            review: None,
            corrected: None,
        };
        Checked {
            is_listed: !formula.is_inline || !result.links.is_empty() || could_claim,
            result,
            places: rulings.iter().map(|ruling| ruling.link.pair.place()).collect(),
            drafts: rulings.iter().map(|ruling| ruling.problem.draft.clone()).collect(),
            errors,
        }
    }
}
