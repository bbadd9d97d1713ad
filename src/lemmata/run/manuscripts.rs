//! Checks the formulas of manuscripts, in parallel, and puts the results in the order of the text.

use super::Progress;
use language::results::{FORMAT, Problem, Results, Run, Work};
use language::source::{FileId, shown};
use manuscript::{self, Checked, Checker, Formula, Manuscript};
use rayon::prelude::*;

pub(crate) struct ManuscriptJob<'a> {
    pub(crate) checker: Checker<'a>,
    /// The label, the number, a line or a claim's name of the only formulas to check.
    pub(crate) only: Option<&'a str>,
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

    fn check<'m>(&self, manuscript: &'m Manuscript, progress: &impl Progress) -> Vec<(&'m Formula, Checked<'m>)> {
        let chosen = manuscript.formulas.iter().filter(|formula| self.is_chosen(formula, manuscript));
        let check = |(number, formula)| {
            let checked = self.checker.check(formula, manuscript);
            progress.advance();
            (number, (formula, checked))
        };
        let checked: std::collections::BTreeMap<usize, _> = chosen.enumerate().par_bridge().map(check).collect();
        // An inline formula is listed only if it was checked.
        checked
            .into_values()
            .filter(|(formula, checked)| !formula.is_inline || !checked.result.links.is_empty())
            .collect()
    }

    /// `manuscripts` has a problem in the place of each that could not be read.
    pub(crate) fn run(&self, manuscripts: &[Result<Manuscript, Problem>], progress: &impl Progress) -> Results {
        let Checker { settings, quick, .. } = self.checker;
        let version = env!("CARGO_PKG_VERSION").into();
        let run = Run { version, seed: settings.seed, effort: settings.effort, quick, ..Run::default() };
        let (statements, formulas, errors, warnings) = Default::default();
        let mut results = Results { format: FORMAT, statements, formulas, errors, warnings, run };
        results.errors.extend(manuscripts.iter().filter_map(|read| read.as_ref().err().cloned()));
        progress.start(manuscripts.iter().flatten().map(|manuscript| manuscript.formulas.len()).sum());
        for manuscript in manuscripts.iter().flatten() {
            let path = shown(manuscript.texts.path(FileId(0)));
            let title = manuscript.title.clone().unwrap_or_else(|| path.clone());
            results.run.works.push(Work { path, title, authors: manuscript.authors.clone() });
            results.warnings.extend(manuscript.warnings.iter().map(|fault| manuscript.problem(fault)));
            results.errors.extend(manuscript.errors.iter().map(|fault| manuscript.problem(fault)));
            for (_, checked) in self.check(manuscript, progress) {
                results.errors.extend(checked.errors.iter().map(|fault| manuscript.problem(fault)));
                results.formulas.push(checked.result);
            }
        }
        if results.formulas.is_empty() && results.errors.is_empty() {
            results.errors.push(Problem::of_call(match self.only {
                Some(only) => {
                    format!("there is no formula `{only}`\n`--claim` takes a label, a line, or a number such as `(7)`")
                }
                None => {
                    "there is no formula to check\nLemmata reads displayed formulas, and inline ones in theorems".into()
                }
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
