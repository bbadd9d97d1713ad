//! The program: arguments, threads, output and the exit status.

mod args;
mod console;
mod deliver;
mod folder;
mod manual;
mod manuscripts;
mod scaffold;
mod watch;

use crate::files::read_named;
use crate::run::{Job, Memory, Specs, Stored, Threads, evaluate, merge};
use args::{Cli, Command, Output, Scope, Verify};
use clap::{CommandFactory, Parser};
use console::{Bar, print, print_aside};
use deliver::deliver;
use language::results::{Problem, Results};
use language::source::{composed, shown};
use report::terminal;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

#[derive(Clone, Copy)]
enum Status {
    AsExpected = 0,
    NotAsExpected = 1,
    Error = 2,
}

pub(crate) fn main() -> ExitCode {
    // A claim that panics is reported in its place among the others.
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if std::env::var_os("RUST_BACKTRACE").is_some() {
            usual_hook(panic);
        }
    }));
    let outcome = match Cli::try_parse() {
        Ok(Cli { command }) => on_threads(command),
        Err(error) => Ok(refuse_call(&error)),
    };
    let status = outcome.and_then(|status| console::lost_output().map_or(Ok(status), Err)).unwrap_or_else(|problem| {
        print_aside(&terminal::error(&problem));
        Status::Error
    });
    ExitCode::from(status as u8)
}

/// Help and the version come this way too.
fn refuse_call(error: &clap::Error) -> Status {
    let arguments: Vec<String> = std::env::args_os().map(|argument| argument.to_string_lossy().into_owned()).collect();
    let wants_json = arguments.windows(2).any(|pair| pair[1] == "--format=json" || pair == ["--format", "json"]);
    if error.use_stderr() && wants_json {
        let message = error.to_string();
        let cause = message.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
        print(&Stored::from(Results::of_error(Problem::of_call(cause))).to_json());
    }
    let printed = error.print();
    if error.use_stderr() {
        return Status::Error;
    }
    console::note_if_lost(printed);
    Status::AsExpected
}

fn on_threads(command: Command) -> Result<Status, Problem> {
    let jobs = match &command {
        Command::Verify(Verify { output, .. }) | Command::Check { output, .. } | Command::Report { output, .. } => {
            output.jobs
        }
        Command::Import { .. } => None,
        _ => Some(1),
    };
    let threads = Threads::start(jobs.map(usize::from))?;
    match command {
        Command::Verify(arguments) if threads.run(|| arguments.has_manuscript())? => {
            manuscripts::verify(&arguments, &threads)
        }
        Command::Verify(arguments) if arguments.watch => watch::watch(&arguments, &threads),
        command => threads.run(|| dispatch(command))?,
    }
}

fn dispatch(command: Command) -> Result<Status, Problem> {
    match command {
        Command::Verify(arguments) => Ok(verify(&arguments, &arguments.specs(), Memory::empty()).1),
        Command::Import { manuscript, out, uses, search } => manuscripts::import(&manuscript, &uses, &search, &out),
        Command::Check { claim, latex, uses, search, output } => {
            if output.out.is_some() {
                print_aside("`lemmata check` writes no file, so `--out` has no effect.\n");
            }
            if latex {
                return Ok(manuscripts::check(&claim, &uses, &search, &output));
            }
            let specs = Specs::typed(search.scope.around(&uses), &claim, &uses);
            let job = Job { quick: search.quick, ..Job::new(&specs, search.settings()) };
            Ok(deliver(&mut job.run(&Bar::hidden()), &output, None))
        }
        Command::Eval { expression, uses, effort, scope } => Ok(eval(&scope, &expression, &uses, effort)),
        Command::Export { path, claim, to, search } => {
            let paths = [path];
            let (specs, claim) = (Specs::find(search.scope.around(&paths), &paths), composed(&claim));
            Ok(answered(Job { quick: true, only: Some(&claim), ..Job::new(&specs, search.settings()) }.export(to)))
        }
        Command::Report { files, output } => Ok(report(&files, &output)),
        Command::Recheck { file, effort } => recheck(&file, effort),
        Command::Init { folder } => scaffold::init(&folder).map(|()| Status::AsExpected),
        Command::New { name } => scaffold::new(&name).map(|()| Status::AsExpected),
        // The protocol asks for status 1 where the editor leaves without shutting the server down.
        Command::Lsp { .. } => Ok(if crate::lsp::serve()? { Status::AsExpected } else { Status::NotAsExpected }),
        Command::Help { name } => manual::help(name.as_deref()).map(|text| print(&text)).map(|()| Status::AsExpected),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "lemmata", &mut script);
            print(&String::from_utf8_lossy(&script));
            Ok(Status::AsExpected)
        }
    }
}

impl Verify {
    fn specs(&self) -> Specs {
        let paths = if self.paths.is_empty() { vec!["theorems".into()] } else { self.paths.clone() };
        Specs::find(self.search.scope.around(&paths), &paths)
    }
}

impl Output {
    /// A run of only a part must not replace the report of the whole, unless it is told where to write.
    fn folder(&self, is_partial: bool) -> Option<&Path> {
        self.out.as_deref().or((!is_partial).then_some(Path::new("reports"))).filter(|_| !self.no_report)
    }
}

fn verify(arguments: &Verify, specs: &Specs, memory: &Memory) -> (Results, Status) {
    let Verify { paths, claim, shard, search, output, .. } = arguments;
    let claim = claim.as_deref().map(composed);
    let job =
        Job { specs, settings: search.settings(), quick: search.quick, only: claim.as_deref(), share: *shard, memory };
    let mut stored = job.run(&Bar::at_terminal());
    let folder = output.folder(!paths.is_empty() || claim.is_some() || shard.is_some());
    let found_specs = !stored.results.run.specs.is_empty();
    let status = deliver(&mut stored, output, folder.filter(|_| found_specs));
    if folder.is_none() && !output.no_report && found_specs {
        print_aside(
            "No report was written: a run with a PATH, `--claim` or `--shard` writes one only with `--out DIR`.\n",
        );
    }
    (stored.results, status)
}

fn answered(answer: Result<String, Vec<Problem>>) -> Status {
    match answer {
        Ok(text) => {
            print(&text);
            Status::AsExpected
        }
        Err(errors) => {
            errors.iter().for_each(|error| print_aside(&terminal::error(error)));
            Status::Error
        }
    }
}

fn eval(scope: &Scope, expression: &str, uses: &[PathBuf], effort: u64) -> Status {
    let evaluated = evaluate(scope.around(uses), expression, uses, effort);
    let caveat = evaluated.as_ref().ok().and_then(|(_, caveat)| *caveat);
    let status = answered(evaluated.map(|(value, _)| format!("{value}\n")));
    caveat.into_iter().for_each(|caveat| print_aside(&format!("note: {caveat}\n")));
    status
}

fn read_stored(path: &Path) -> Result<Stored, Problem> {
    let in_file = |message: String| Problem { file: Some(shown(path)), ..Problem::of_call(message) };
    let text = read_named(path).map_err(|why| in_file(format!("cannot read this file: {}", why.cause)))?;
    Stored::from_json(&text)
        .map_err(|error| in_file(format!("this is not a results.json that Lemmata can read: {error}")))
}

fn recheck(file: &Path, effort: u64) -> Result<Status, Problem> {
    let rechecked = crate::run::recheck(&read_stored(file)?.results, effort);
    for refusal in &rechecked.refusals {
        print_aside(&terminal::error(refusal));
    }
    let (accepted, refused, finite) = (rechecked.certificates, rechecked.refusals.len(), rechecked.by_cases);
    print(&format!("Certificates accepted: {accepted}. Refused: {refused}.\n"));
    if finite > 0 {
        print(&format!("Proved again by trying every case: {finite}.\n"));
    }
    Ok(if refused == 0 { Status::AsExpected } else { Status::NotAsExpected })
}

fn report(files: &[PathBuf], output: &Output) -> Status {
    let read = |path: &PathBuf| Ok((shown(path), read_stored(path)?));
    match files.iter().map(read).collect::<Result<_, _>>().and_then(|parts| merge(parts, &Bar::at_terminal())) {
        Ok(results) => {
            let earlier = || read_stored(Path::new("reports/results.json")).map(|stored| stored.results);
            let folder = output.folder(!results.run.whole && earlier().is_ok_and(|earlier| !results.covers(&earlier)));
            let status = deliver(&mut results.into(), output, folder);
            if folder.is_none() && !output.no_report {
                print_aside("No report was written: the one in reports/ has more in it. Give `--out DIR`.\n");
            }
            status
        }
        Err(problem) => deliver(&mut Results::of_error(problem).into(), output, None),
    }
}
