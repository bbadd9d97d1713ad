//! `lemmata verify`, `lemmata check --latex` and `lemmata import`, for manuscripts.

use super::Status;
use super::args::{Format, Output, Scope, Search, Verify};
use super::console::{Bar, print, print_aside};
use super::deliver::deliver;
use crate::files::{Archive, is_archive};
use crate::run::{ManuscriptJob, Opened, ReviewFile, Specs, Threads};
use language::results::{Problem, Results};
use language::source::{Project, shown};
use manuscript::{Checker, Manuscript, Memo, documents, is_manuscript};
use report::sentences::counted;
use report::terminal;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

const PAUSE: Duration = Duration::from_millis(250);

impl Search {
    fn job<'a>(&self, memo: &'a Memo) -> ManuscriptJob<'a> {
        let checker = Checker { settings: self.settings(), quick: self.quick, memo };
        ManuscriptJob { checker, only: None, review: None }
    }
}

impl Scope {
    /// A folder stands for its documents only if it has no spec.
    fn is_of_manuscripts(&self, path: &Path) -> bool {
        let disk = self.around(&[path.into()]);
        match path.is_dir() {
            true => !Specs::are_in(&disk, path) && !documents(&disk, path).is_empty(),
            false => is_manuscript(path) || is_archive(path),
        }
    }

    /// The manuscript at a path, or each one in the folder or the archive there.
    fn open(&self, path: &Path, uses: &[PathBuf], review: Option<&ReviewFile>) -> Vec<Result<Opened, Problem>> {
        let disk = self.around(&[path.into()]).with_files(uses);
        let name = PathBuf::from(disk.name(path));
        let project: Arc<dyn Project> = match is_archive(path) {
            true => match disk.admit(path).and_then(|_| Archive::read(&name, uses)) {
                Ok(archive) => Arc::new(archive),
                Err(why) => return vec![Err(Problem::unreadable(shown(&name), &why))],
            },
            false => Arc::new(disk),
        };
        let found = if is_archive(path) || path.is_dir() { documents(&*project, &name) } else { vec![name.clone()] };
        if found.is_empty() {
            let cause = "there is no manuscript in it\nLemmata reads LaTeX, Markdown and notebooks";
            return vec![Err(Problem { file: Some(shown(&name)), ..Problem::of_call(cause) })];
        }
        found.iter().map(|document| Opened::new(project.clone(), document, uses, review)).collect()
    }
}

impl Verify {
    fn manuscript_count(&self) -> usize {
        self.paths.iter().filter(|path| self.search.scope.is_of_manuscripts(path)).count()
    }

    pub(super) fn has_manuscript(&self) -> bool {
        !self.uses.is_empty() || self.review.is_some() || self.manuscript_count() > 0
    }

    fn objection(&self) -> Option<&'static str> {
        match self.manuscript_count() {
            0 => {
                Some("`--use` and `--review` are for a manuscript\nname one; a spec takes in another with a `use` item")
            }
            count if count < self.paths.len() => {
                Some("manuscripts and specs have reports of their own\ncheck them in two runs")
            }
            _ => self
                .shard
                .map(|_| "`--shard` shares out specs only\nmake specs of the manuscript with `lemmata import`"),
        }
    }
}

/// Gives the files that were read too.
fn verify_once(arguments: &Verify, memo: &Memo) -> (Status, Vec<PathBuf>) {
    let Verify { paths, uses, review, claim, search, output, .. } = arguments;
    let named = paths.iter().chain(uses).chain(review).cloned();
    let beside = search.scope.around(&[]).with_files(review.as_slice());
    let review = match review.as_ref().map(|path| ReviewFile::read(&beside, path)).transpose() {
        Ok(review) => review,
        Err(problem) => return (deliver(&mut Results::of_error(problem).into(), output, None), named.collect()),
    };
    let manuscripts: Vec<_> = paths.iter().flat_map(|path| search.scope.open(path, uses, review.as_ref())).collect();
    let job = ManuscriptJob { only: claim.as_deref(), review: review.as_ref(), ..search.job(memo) };
    let results = job.run(&manuscripts, &Bar::counting("formulas"));
    let has_formulas = !results.formulas.is_empty();
    let status = deliver(&mut results.into(), output, output.folder(true).filter(|_| has_formulas));
    if output.out.is_none() && !output.no_report && has_formulas && output.format == Format::Text {
        print_aside("`--out DIR` writes the manuscript as a page with every formula marked, and its errata.\n");
    }
    let read = manuscripts.iter().flatten().flat_map(|opened| opened.manuscript.texts.paths().map(Path::to_owned));
    (status, read.chain(named).collect())
}

pub(super) fn verify(arguments: &Verify, threads: &Threads) -> Result<Status, Problem> {
    if let Some(objection) = threads.run(|| arguments.objection())? {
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
    let results = search.job(&Memo::default()).run(&[manuscript.map(Opened::from)], &Bar::hidden());
    deliver(&mut results.into(), output, None)
}

pub(super) fn import(path: &Path, uses: &[PathBuf], search: &Search, folder: &Path) -> Result<Status, Problem> {
    let manuscripts = search.scope.open(path, uses, None).into_iter().map(|opened| opened.map(|it| it.manuscript));
    let manuscripts: Vec<Manuscript> = manuscripts.collect::<Result<_, _>>()?;
    let mut found = Results { errors: Vec::new(), ..Results::of_error(Problem::default()) };
    for manuscript in &manuscripts {
        found.warnings.extend(manuscript.warnings.iter().map(|fault| manuscript.problem(fault)));
        found.errors.extend(manuscript.errors.iter().map(|fault| manuscript.problem(fault)));
    }
    print_aside(&terminal::problems(&found));
    if !found.errors.is_empty() {
        return Ok(Status::Error);
    }
    let memo = Memo::default();
    let import = |manuscript| search.job(&memo).import(manuscript, &Bar::counting("formulas"));
    let each: Vec<_> = manuscripts.iter().map(import).filter(|specs| !specs.is_empty()).collect();
    // The specs of several documents are told apart by a number in front.
    let has_several = each.len() > 1;
    let numbered = each.into_iter().zip(1..).flat_map(|(specs, number)| {
        specs.into_iter().map(move |(name, text)| (if has_several { format!("{number}-{name}") } else { name }, text))
    });
    let specs: Vec<_> = numbered.collect();
    let at = |path: &Path, message: String| Problem { file: Some(shown(path)), ..Problem::of_call(message) };
    if specs.is_empty() {
        return Err(at(path, "there is no formula to import".into()));
    }
    let count = counted(specs.len() as u64, "spec");
    super::folder::write_specs(folder, specs).map_err(|cause| at(folder, cause))?;
    print(&format!("Wrote {count} in {}\n", shown(folder)));
    Ok(Status::AsExpected)
}
