//! Has Lean check the file that `lemmata export --to lean` gives for each claim, and refuse false statements.

use crate::{project_root, release_build};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;

/// What is checked by default.
const PATHS: [&str; 2] = ["theorems", "src/lean/tests/exported.thm"];
/// Lean's own axioms, which every classical proof has.
const AXIOMS: [&str; 3] = ["propext", "Classical.choice", "Quot.sound"];
/// One statement in so many also gets a typo.
const TYPO_SPACING: usize = 4;

struct Claim {
    file: String,
    line: String,
    is_proved: bool,
}

enum Outcome {
    Refused,
    Accepted { has_typo: bool },
    Fault(String),
}

fn output(command: &mut Command) -> Result<(bool, String), String> {
    let name = command.get_program().to_string_lossy().into_owned();
    let output = command.current_dir(project_root()).output().map_err(|error| format!("cannot run {name}: {error}"))?;
    Ok((output.status.success(), String::from_utf8_lossy(&output.stdout).into()))
}

/// The claims that are proved or counterexampled.
fn claims(program: &Path, paths: &[PathBuf]) -> Result<Vec<Claim>, String> {
    let (_, json) = output(Command::new(program).args(["verify", "--no-report", "--format=json"]).args(paths))?;
    let results: Value = serde_json::from_str(&json).map_err(|error| format!("cannot read the results: {error}"))?;
    let each = |list: &Value| list.as_array().cloned().unwrap_or_default();
    if let Some(error) = each(&results["errors"]).first() {
        return Err(format!("a spec has an error: {error}"));
    }
    let of_statement = |statement: Value| {
        each(&statement["claims"]).into_iter().filter_map(move |claim| {
            let (file, is_proved) = (statement["file"].as_str()?.into(), claim["strength"] == "proved");
            (is_proved || claim["verdict"] == "counterexampled").then(|| Claim {
                file,
                line: claim["line"].to_string(),
                is_proved,
            })
        })
    };
    Ok(each(&results["statements"]).into_iter().flat_map(of_statement).collect())
}

/// Lean's complaint, if it has one or if the theorem rests on an axiom that is not Lean's own.
fn complaint(text: &str, number: usize) -> Result<Option<String>, String> {
    let path = project_root().join(format!("target/lean-exports/{number}.lean"));
    let written = path.parent().map_or(Ok(()), std::fs::create_dir_all).and_then(|()| std::fs::write(&path, text));
    written.map_err(|error| format!("{}: {error}", path.display()))?;
    let (is_accepted, said) = output(Command::new("lean").arg("-j1").arg(&path))?;
    let axioms = said.split_once("depends on axioms: [").and_then(|(_, rest)| rest.split_once(']'));
    let is_plain = axioms.is_some_and(|(list, _)| list.split(',').all(|axiom| AXIOMS.contains(&axiom.trim())));
    Ok((!is_accepted || !is_plain).then_some(said))
}

/// With 1 added to the last side of the statement, if that ends in an equation. The result is false wherever the claim
/// has a case.
fn with_typo(text: &str) -> Option<String> {
    let end = text.find("\n\nend Claim")?;
    let last = text[..end].lines().last()?;
    let is_equation = last.matches(" = ").count() == 1 && !last.contains(['→', '∨', '↔', '¬']);
    is_equation.then(|| format!("{} + 1{}", &text[..end], &text[end..]))
}

fn check(program: &Path, claim: &Claim, number: usize) -> Result<Outcome, String> {
    let (is_exported, text) =
        output(Command::new(program).args(["export", &claim.file, "--claim", &claim.line, "--to", "lean"]))?;
    if !is_exported {
        return Ok(Outcome::Refused);
    }
    if let Some(said) = complaint(&text, number)? {
        return Ok(Outcome::Fault(format!("Lean rejects target/lean-exports/{number}.lean:\n{said}")));
    }
    match with_typo(&text).filter(|_| claim.is_proved && number.is_multiple_of(TYPO_SPACING)) {
        Some(false_text) if complaint(&false_text, number)?.is_none() => {
            Ok(Outcome::Fault("Lean accepts a typo".into()))
        }
        typo => Ok(Outcome::Accepted { has_typo: typo.is_some() }),
    }
}

pub fn run(mut paths: Vec<PathBuf>) -> Result<(), String> {
    if paths.is_empty() {
        paths = PATHS.map(PathBuf::from).into();
    }
    let program = release_build()?;
    let claims = claims(&program, &paths)?;
    let pending = Mutex::new(claims.iter().enumerate());
    let next = || pending.lock().ok()?.next();
    let work =
        || Vec::from_iter(std::iter::from_fn(next).map(|(number, claim)| (claim, check(&program, claim, number))));
    let outcomes: Vec<_> = std::thread::scope(|scope| {
        let count = std::thread::available_parallelism().map_or(1, usize::from);
        let threads: Vec<_> = (0..count).map(|_| scope.spawn(work)).collect();
        threads.into_iter().flat_map(|thread| thread.join().unwrap_or_default()).collect()
    });
    let (mut accepted, mut typos, mut faults) = ([0; 2], 0, Vec::new());
    for (claim, outcome) in outcomes {
        match outcome? {
            Outcome::Refused => {}
            Outcome::Accepted { has_typo } => {
                accepted[usize::from(claim.is_proved)] += 1;
                typos += usize::from(has_typo);
            }
            Outcome::Fault(why) => faults.push(format!("{}:{}: {why}", claim.file, claim.line)),
        }
    }
    let (proved, [refutations, proofs]) = (claims.iter().filter(|claim| claim.is_proved).count(), accepted);
    println!("Lean accepts proofs of {proofs} of the {proved} proved claims.");
    println!("It accepts refutations of {refutations} of the {} false ones.", claims.len() - proved);
    println!("It rejects the {typos} statements with a typo.");
    match &faults[..] {
        [] if proofs + refutations > 0 => Ok(()),
        [] => Err("nothing was exported".into()),
        _ => Err(faults.join("\n")),
    }
}
