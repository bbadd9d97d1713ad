//! Checks the formulas of manuscripts, in parallel, and puts the results in the order of the text.

use super::passages::{Quoter, passages};
use super::review::keys;
use super::{Opened, Progress, ReviewFile};
use language::results::{FORMAT, FormulaResult, FormulaStatus, LatexEdit, Passage, Problem, Results, Run, Work};
use language::source::{FileId, shown};
use manuscript::{self, Checked, Checker, Fault, Formula, Manuscript};
use rayon::prelude::*;
use report::sentences::counted;
use std::collections::BTreeMap;

pub(crate) struct ManuscriptJob<'a> {
    pub(crate) checker: Checker<'a>,
    /// The label, the number, a line or a claim's name of the only formulas to check.
    pub(crate) only: Option<&'a str>,
    pub(crate) review: Option<&'a ReviewFile>,
}

/// A formula that the results list.
struct Listed<'a> {
    /// Its place among all of the manuscript's formulas.
    number: usize,
    formula: &'a Formula,
    result: FormulaResult,
}

/// A warning for each hint that no manuscript uses. A file of hints may serve several.
fn idle_hints(manuscripts: &[Result<Opened, Problem>]) -> impl Iterator<Item = Problem> {
    const IDLE: &str = "this hint applies to nothing\na hint in the text is for the next formula, and must name a \
        symbol as its reading does";
    let mut usage = BTreeMap::<Problem, bool>::new();
    for Opened { manuscript, .. } in manuscripts.iter().flatten() {
        for (place, is_used) in manuscript.hint_usage() {
            *usage.entry(manuscript.problem(&Fault { place, message: IDLE.into() })).or_default() |= is_used;
        }
    }
    usage.into_iter().filter_map(|(warning, is_used)| (!is_used).then_some(warning))
}

impl ManuscriptJob<'_> {
    fn is_chosen(&self, formula: &Formula, manuscript: &Manuscript) -> bool {
        let (first, last) = manuscript.texts.lines(formula.place);
        self.only.is_none_or(|only| {
            let is_numbered = formula.number.as_ref().is_some_and(|number| only == format!("({number})"));
            let is_named = formula.label.as_deref() == Some(only) || only == formula.name(first);
            // Given a root document, a line may be one of any file. Given a chapter, it is one of that file.
            let has_lines = manuscript.given == FileId(0) || formula.place.file == manuscript.given;
            is_numbered || is_named || has_lines && only.parse().is_ok_and(|line| (first..=last).contains(&line))
        })
    }

    fn check<'m>(&self, manuscript: &'m Manuscript, progress: &impl Progress) -> Vec<(&'m Formula, Checked)> {
        let chosen = manuscript.formulas.iter().filter(|formula| self.is_chosen(formula, manuscript));
        let check = |(number, formula)| {
            let checked = self.checker.check(formula, manuscript);
            progress.advance();
            (number, (formula, checked))
        };
        let checked: BTreeMap<usize, _> = chosen.enumerate().par_bridge().map(check).collect();
        // An inline formula is listed only if it was checked.
        checked.into_values().filter(|(_, checked)| checked.is_listed()).collect()
    }

    /// Reads the manuscript again with the best repair of each finding made. A formula that then holds is kept as its
    /// correction, in the author's own notation.
    fn add_corrections(&self, opened: &Opened, listed: &mut [Listed]) {
        let manuscript = &opened.manuscript;
        let edits = |Listed { formula, result, .. }: &Listed| -> Vec<LatexEdit> {
            let best = result.deciding_links().filter_map(|link| link.corrections.first()?.edit.clone());
            let place = formula.place.range();
            let is_own =
                |edit: &LatexEdit| edit.file == result.file && place.start <= edit.start && edit.end <= place.end;
            best.filter(|edit| result.is_open_finding() && is_own(edit)).collect()
        };
        let mut repaired: Vec<&mut Listed> = listed.iter_mut().filter(|each| !edits(each).is_empty()).collect();
        let all: Vec<LatexEdit> = repaired.iter().flat_map(|each| edits(each)).collect();
        let edited = Some(all).filter(|all| !all.is_empty()).and_then(|all| opened.edited(all));
        let Some(edited) = edited.filter(|edited| edited.formulas.len() == manuscript.formulas.len()) else { return };
        let quoter = Quoter::new(&edited.printed);
        repaired.par_iter_mut().for_each(|Listed { number, result, .. }| {
            let formula = &edited.formulas[*number];
            let again = Checker { quick: true, ..self.checker }.check(formula, &edited).result;
            let holds = matches!(again.status, FormulaStatus::Holds | FormulaStatus::Partial)
                && again.links.iter().filter(|link| link.status == FormulaStatus::Holds).count()
                    >= result.links.iter().filter(|link| link.status != FormulaStatus::Undecided).count();
            result.corrected = holds.then(|| quoter.quote(formula.place).unwrap_or(again.printed));
        });
    }

    fn add(&self, opened: &Opened, results: &mut Results, progress: &impl Progress) {
        let (manuscript, keys) = (&opened.manuscript, keys(&opened.manuscript));
        results.warnings.extend(manuscript.warnings.iter().map(|fault| manuscript.problem(fault)));
        results.errors.extend(manuscript.errors.iter().map(|fault| manuscript.problem(fault)));
        let (mut listed, mut number, quoter) = (Vec::new(), 0, Quoter::new(&manuscript.printed));
        for (formula, Checked { result, errors, .. }) in self.check(manuscript, progress) {
            results.errors.extend(errors.iter().map(|fault| manuscript.problem(fault)));
            number += manuscript.formulas[number..].iter().take_while(|each| !std::ptr::eq(*each, formula)).count();
            let cell = manuscript.cell(formula.place).map(|cell| format!("cell {cell}"));
            let result = FormulaResult {
                key: keys[number].clone(),
                printed: quoter.quote(formula.place).unwrap_or(result.printed),
                within: result.within.into_iter().chain(cell).reduce(|section, cell| format!("{section}, {cell}")),
                ..result
            };
            listed.push(Listed { number, formula, result });
        }
        // A folder often has a README with no mathematics, which is no work of its own.
        if listed.is_empty() && (self.only.is_some() || manuscript.formulas.is_empty()) {
            return;
        }
        self.add_corrections(opened, &mut listed);
        let path = shown(manuscript.texts.path(manuscript.given));
        let title = manuscript.title.clone().unwrap_or_else(|| path.clone());
        results.run.passages.push(Passage::Work { number: results.run.works.len() });
        results.run.works.push(Work { path, title, authors: manuscript.authors.clone() });
        let places = (results.formulas.len()..).zip(&listed).map(|(at, it)| (at, it.formula.place, it.result.latex()));
        results.run.passages.extend(passages(if self.only.is_some() { &[] } else { &manuscript.printed }, places));
        results.formulas.extend(listed.into_iter().map(|each| each.result));
    }

    /// `manuscripts` has a problem in the place of each that could not be read.
    pub(crate) fn run(&self, manuscripts: &[Result<Opened, Problem>], progress: &impl Progress) -> Results {
        let Checker { settings, quick, .. } = self.checker;
        let version = env!("CARGO_PKG_VERSION").into();
        let run = Run { version, seed: settings.seed, effort: settings.effort, quick, ..Run::default() };
        let (statements, formulas, errors, warnings) = Default::default();
        let mut results = Results { format: FORMAT, statements, formulas, errors, warnings, run };
        results.errors.extend(manuscripts.iter().filter_map(|read| read.as_ref().err().cloned()));
        let count = manuscripts.iter().flatten().map(|opened| opened.manuscript.formulas.len()).sum();
        progress.start(count);
        manuscripts.iter().flatten().for_each(|opened| self.add(opened, &mut results, progress));
        let idle_remarks = self.review.map(|review| review.apply(&mut results.formulas)).unwrap_or_default();
        if self.only.is_none() {
            results.warnings.extend(idle_remarks.into_iter().chain(idle_hints(manuscripts)));
        }
        if results.formulas.is_empty() && results.errors.is_empty() {
            results.errors.push(Problem::of_call(match self.only {
                Some(only) => {
                    format!("there is no formula `{only}`\n`--claim` takes a label, a line, or a number such as `(7)`")
                }
                None if count == 0 => "there is no formula to check\nthere is no display and no inline relation".into(),
                None => format!(
                    "there is no formula to check\nthere is no display, and of {} none can be a claim",
                    counted(count as u64, "inline relation")
                ),
            }));
        }
        results.sort_problems();
        results
    }

    /// The name and the text of each spec that the manuscript gives.
    pub(crate) fn import(&self, manuscript: &Manuscript, progress: &impl Progress) -> Vec<(String, String)> {
        progress.start(manuscript.formulas.len());
        manuscript::specs(manuscript, &self.check(manuscript, progress))
    }
}
