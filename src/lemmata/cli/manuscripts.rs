//! `lemmata verify`, `lemmata check --latex` and `lemmata import`, for LaTeX.

use super::Status;
use super::args::{Format, Output, Search, Verify};
use super::console::{Bar, print, print_aside};
use super::deliver::deliver;
use crate::run::{ManuscriptJob, Threads};
use language::results::{Problem, Results};
use language::source::shown;
use manuscript::{Checker, Manuscript, Memo, is_manuscript};
use report::sentences::counted;
use report::terminal;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

const PAUSE: Duration = Duration::from_millis(250);

impl Search {
    fn job<'a>(&self, memo: &'a Memo, only: Option<&'a str>) -> ManuscriptJob<'a> {
        ManuscriptJob { checker: Checker { settings: self.settings(), quick: self.quick, memo }, only }
    }
}

impl Verify {
    pub(super) fn has_manuscript(&self) -> bool {
        self.paths.iter().any(|path| is_manuscript(path)) || !self.uses.is_empty()
    }

    fn objection(&self) -> Option<&'static str> {
        match self.paths.iter().filter(|path| is_manuscript(path)).count() {
            0 => Some(
                "`--use` gives hints for a manuscript\nname a .tex file; a spec takes in another with a `use` item",
            ),
            count if count < self.paths.len() => {
                Some("manuscripts and specs have reports of their own\ncheck them in two runs")
            }
            _ => self
                .shard
                .map(|_| "`--shard` shares out specs only\nmake specs of the manuscript with `lemmata import`"),
        }
    }
}

fn read(path: &Path, uses: &[PathBuf], search: &Search) -> Result<Manuscript, Problem> {
    let project = search.scope.around(&[path.into()]).with_files(uses);
    Manuscript::read(&project, path, uses)
}

/// Gives the files that were read too.
fn verify_once(arguments: &Verify, memo: &Memo) -> (Status, Vec<PathBuf>) {
    let Verify { paths, uses, claim, search, output, .. } = arguments;
    let manuscripts: Vec<_> = paths.iter().map(|path| read(path, uses, search)).collect();
    let results = search.job(memo, claim.as_deref()).run(&manuscripts, &Bar::counting("formulas"));
    let has_formulas = !results.formulas.is_empty();
    let status = deliver(&mut results.into(), output, output.folder(true).filter(|_| has_formulas));
    if output.out.is_none() && !output.no_report && has_formulas && output.format == Format::Text {
        print_aside("`--out DIR` writes a page with every formula as printed and as read.\n");
    }
    let read = manuscripts.iter().flatten().flat_map(|manuscript| manuscript.texts.paths().map(Path::to_owned));
    (status, read.chain(paths.iter().chain(uses).cloned()).collect())
}

pub(super) fn verify(arguments: &Verify, threads: &Threads) -> Result<Status, Problem> {
    if let Some(objection) = arguments.objection() {
        return Ok(deliver(&mut Results::of_error(Problem::of_call(objection)).into(), &arguments.output, None));
    }
    let memo = Memo::default();
    let saved_at = |path: &PathBuf| path.metadata().and_then(|metadata| metadata.modified()).ok();
    loop {
        let started = SystemTime::now();
        let (status, files) = threads.run(|| verify_once(arguments, &memo))?;
        if !arguments.watch {
            return Ok(status);
        }
        memo.forget_unused();
        print_aside("Watching for changes; Ctrl-C stops.\n\n");
        let seen: Vec<_> = files.iter().map(saved_at).collect();
        let was_saved_meanwhile = seen.iter().flatten().any(|time| (started..SystemTime::now()).contains(time));
        while !was_saved_meanwhile && files.iter().map(saved_at).eq(seen.iter().copied()) {
            std::thread::sleep(PAUSE);
        }
        // Some editors empty a file before they fill it.
        std::thread::sleep(PAUSE);
    }
}

pub(super) fn check(latex: &str, uses: &[PathBuf], search: &Search, output: &Output) -> Status {
    let manuscript = Manuscript::of_formula(&search.scope.around(uses).with_files(uses), latex, uses);
    let results = search.job(&Memo::default(), None).run(&[manuscript], &Bar::hidden());
    deliver(&mut results.into(), output, None)
}

pub(super) fn import(path: &Path, uses: &[PathBuf], search: &Search, folder: &Path) -> Result<Status, Problem> {
    let manuscript = read(path, uses, search)?;
    let problems = |faults: &[_]| faults.iter().map(|fault| manuscript.problem(fault)).collect::<Vec<_>>();
    let mut found = Results::of_error(Problem::default());
    (found.warnings, found.errors) = (problems(&manuscript.warnings), problems(&manuscript.errors));
    print_aside(&terminal::problems(&found));
    if !found.errors.is_empty() {
        return Ok(Status::Error);
    }
    let specs = search.job(&Memo::default(), None).import(&manuscript, &Bar::counting("formulas"));
    let at = |path: &Path, message: String| Problem { file: Some(shown(path)), ..Problem::of_call(message) };
    if specs.is_empty() {
        return Err(at(path, "there is no formula to import".into()));
    }
    let count = counted(specs.len() as u64, "spec");
    super::folder::write_specs(folder, specs).map_err(|cause| at(folder, cause))?;
    print(&format!("Wrote {count} in {}\n", shown(folder)));
    Ok(Status::AsExpected)
}
