//! Has Lean check the file that `lemmata export --to lean` gives for each claim.

use crate::{project_root, release_build};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::Mutex;

/// What is checked by default.
const PATHS: [&str; 2] = ["theorems", "src/lean/tests/exported.thm"];
const FOLDER: &str = "target/lean-exports";
/// Lean's own axioms, which every classical proof has. Lean leaves out the namespaces that are open.
const AXIOMS: [&str; 4] = ["propext", "Classical.choice", "choice", "Quot.sound"];
const HEADER: &str = include_str!("../../src/lean/library/header.lean");
/// Each export has these lemmas. They take Lean longer than most proofs do, so they are compiled once and imported.
const CALCULUS: &str = include_str!("../../src/lean/library/calculus.lean");
/// One export in so many is checked with its own copy of them.
const WHOLE_SPACING: usize = 16;
/// The exit status with which an export is refused.
const REFUSED: i32 = 2;
const KINDS: [&str; 3] = ["claims with a certificate", "claims proved case by case", "counterexamples"];

struct Claim {
    file: String,
    line: String,
    kind: &'static str,
}

fn output(command: &mut Command) -> Result<Output, String> {
    let name = command.get_program().to_string_lossy().into_owned();
    command.current_dir(project_root()).output().map_err(|error| format!("cannot run {name}: {error}"))
}

/// The claims that are proved or counterexampled.
fn claims(program: &Path, paths: &[PathBuf]) -> Result<Vec<Claim>, String> {
    let json = output(Command::new(program).args(["verify", "--no-report", "--format=json"]).args(paths))?.stdout;
    let results: Value = serde_json::from_slice(&json).map_err(|error| format!("cannot read the results: {error}"))?;
    let each = |list: &Value| list.as_array().cloned().unwrap_or_default();
    if let Some(error) = each(&results["errors"]).first() {
        return Err(format!("a spec has an error: {error}"));
    }
    let of_statement = |statement: Value| {
        each(&statement["claims"]).into_iter().filter_map(move |claim| {
            let tests =
                [claim["proof"].is_object(), claim["strength"] == "proved", claim["verdict"] == "counterexampled"];
            let kind = KINDS[tests.iter().position(|&holds| holds)?];
            Some(Claim { file: statement["file"].as_str()?.into(), line: claim["line"].to_string(), kind })
        })
    };
    Ok(each(&results["statements"]).into_iter().flat_map(of_statement).collect())
}

/// What Lean says of a text that it accepts. The text is kept under this name.
fn lean(name: &str, text: &str, flags: &[&str]) -> Result<String, String> {
    let (folder, path) = (project_root().join(FOLDER), format!("{FOLDER}/{name}.lean"));
    let written = std::fs::create_dir_all(&folder).and_then(|()| std::fs::write(project_root().join(&path), text));
    written.map_err(|error| format!("{path}: {error}"))?;
    let Output { status, stdout, stderr } =
        output(Command::new("lean").env("LEAN_PATH", folder).arg("-j1").args(flags).arg(&path))?;
    let said = String::from_utf8_lossy(&[stdout, stderr].concat()).into_owned();
    if status.success() { Ok(said) } else { Err(format!("Lean rejects {path}:\n{said}")) }
}

/// Whether the claim has an export. One that Lean rejects is an error.
fn check(program: &Path, claim: &Claim, number: usize) -> Result<bool, String> {
    let export = output(Command::new(program).args(["export", &claim.file, "--claim", &claim.line, "--to", "lean"]))?;
    let text = String::from_utf8_lossy(&export.stdout);
    let text = match export.status.code() {
        Some(0) if number.is_multiple_of(WHOLE_SPACING) => text.into_owned(),
        Some(0) => format!("import Calculus\n{}", text.replacen(CALCULUS, "open CommRing (Expr Context)\n", 1)),
        Some(REFUSED) => return Ok(false),
        _ => return Err(String::from_utf8_lossy(&export.stderr).into()),
    };
    let said = lean(&number.to_string(), &text, &[])?;
    let axioms = said.split_once("depends on axioms: [").and_then(|(_, rest)| rest.split_once(']'));
    let is_plain = axioms.is_some_and(|(list, _)| list.split(',').all(|axiom| AXIOMS.contains(&axiom.trim())));
    if is_plain { Ok(true) } else { Err(format!("the proof rests on more than Lean's own axioms:\n{said}")) }
}

pub fn run(mut paths: Vec<PathBuf>) -> Result<(), String> {
    if paths.is_empty() {
        paths = PATHS.map(PathBuf::from).into();
    }
    let program = release_build()?;
    let claims = claims(&program, &paths)?;
    lean("Calculus", &format!("{HEADER}namespace Lemmata\n{CALCULUS}"), &["-o", &format!("{FOLDER}/Calculus.olean")])?;
    let (pending, outcomes) = (Mutex::new(claims.iter().enumerate()), Mutex::new(Vec::new()));
    let work = || {
        while let Some((number, claim)) = pending.lock().ok().and_then(|mut pending| pending.next()) {
            let outcome = check(&program, claim, number);
            outcomes.lock().into_iter().next()?.push((claim, outcome));
        }
        Some(())
    };
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(work);
        }
    });
    let outcomes = outcomes.into_inner().map_err(|error| error.to_string())?;
    for (path, kind) in paths.iter().flat_map(|path| KINDS.map(|kind| (path, kind))) {
        let own = outcomes.iter().filter(|(claim, _)| claim.kind == kind && Path::new(&claim.file).starts_with(path));
        let (accepted, all) = (own.clone().filter(|own| own.1 == Ok(true)).count(), own.count());
        println!("{}: Lean accepts {accepted} of the {all} {kind}.", path.display());
    }
    let fault = |(claim, outcome): &(&Claim, Result<bool, String>)| {
        Some(format!("{}:{}: {}", claim.file, claim.line, outcome.as_ref().err()?))
    };
    match &Vec::from_iter(outcomes.iter().filter_map(fault))[..] {
        [] if outcomes.iter().any(|own| own.1 == Ok(true)) => Ok(()),
        [] => Err("nothing was exported".into()),
        faults => Err(faults.join("\n")),
    }
}
