//! Has PARI/GP check the script that `lemmata export` gives for each claim, and for each example of a built-in.

use crate::{project_root, release_build};
use serde_json::Value;
use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Mutex;

/// After this GP gives up on a case, which the script then calls undecided.
const SECONDS: u32 = 20;
/// The share of the counterexamples, and of the verified claims, on which GP must agree.
const LEAST_PERCENT: usize = 90;

struct Claim {
    file: String,
    line: String,
    verdict: String,
}

fn output(command: &mut Command) -> Result<String, String> {
    let output =
        command.current_dir(project_root()).output().map_err(|error| format!("cannot run lemmata: {error}"))?;
    Ok(String::from_utf8_lossy(&output.stdout).into())
}

/// A spec which claims that each example in the manual has its value.
fn examples(program: &Path) -> Result<PathBuf, String> {
    let page = output(Command::new(program).args(["help", "builtins"]))?;
    let claims = page.lines().filter(|line| line.starts_with("| `")).filter_map(|row| {
        let cells: Vec<&str> = row.trim_matches([' ', '|']).split(" | ").map(|cell| cell.trim_matches('`')).collect();
        match cells[..] {
            [_, _, example, "true"] => Some(format!("claim {example}\n")),
            [_, _, example, value] => Some(format!("claim ({example}) = {value}\n")),
            _ => None,
        }
    });
    let path = project_root().join("target/examples.thm");
    std::fs::write(&path, claims.collect::<String>()).map_err(|error| format!("{}: {error}", path.display()))?;
    Ok(path)
}

fn claims(program: &Path, paths: &[PathBuf]) -> Result<Vec<Claim>, String> {
    let json = output(Command::new(program).args(["verify", "--quick", "--no-report", "--format=json"]).args(paths))?;
    let results: Value = serde_json::from_str(&json).map_err(|error| format!("cannot read the results: {error}"))?;
    let each = |list: &Value| list.as_array().cloned().unwrap_or_default();
    if let Some(error) = each(&results["errors"]).first() {
        return Err(format!("a spec has an error: {error}"));
    }
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let of_statement = |statement: Value| {
        each(&statement["claims"]).into_iter().map(move |claim| Claim {
            file: text(&statement["file"]),
            line: claim["line"].to_string(),
            verdict: text(&claim["verdict"]),
        })
    };
    Ok(each(&results["statements"]).into_iter().flat_map(of_statement).collect())
}

/// The last line that the script prints, or `refused` if there is none to run.
fn answer(program: &Path, claim: &Claim) -> Result<String, String> {
    let script = output(Command::new(program).args(["export", &claim.file, "--claim", &claim.line]))?;
    if script.is_empty() {
        return Ok("refused".into());
    }
    let script = script.replace("\nexamine([", &format!("\nalarm({SECONDS}); examine(["));
    let fault = |error: std::io::Error| format!("cannot run gp: {error}");
    let mut gp = Command::new("gp");
    let mut gp = gp.args(["-q", "-f"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().map_err(fault)?;
    gp.stdin.take().map_or(Ok(()), |mut input| input.write_all(script.as_bytes())).map_err(fault)?;
    let printed = gp.wait_with_output().map_err(fault)?.stdout;
    Ok(String::from_utf8_lossy(&printed).lines().last().unwrap_or("nothing").into())
}

/// `LEMMATA` in the environment names a program to use in place of a new release build.
pub(crate) fn run(paths: Vec<PathBuf>) -> Result<(), String> {
    let program = std::env::var_os("LEMMATA").map_or_else(release_build, |program| Ok(program.into()))?;
    let paths = if paths.is_empty() { vec!["theorems".into(), examples(&program)?] } else { paths };
    let claims = claims(&program, &paths)?;
    let (pending, tally) = (Mutex::new(claims.iter()), Mutex::new(BTreeMap::<(&str, String), usize>::new()));
    let work = || -> Result<(), String> {
        while let Some(claim) = { pending.lock().unwrap().next() } {
            let answer = answer(&program, claim)?;
            if !AGREEMENTS.contains(&(&claim.verdict, &answer)) {
                println!("{}:{}: {}, and GP: {answer}", claim.file, claim.line, claim.verdict);
            }
            *tally.lock().unwrap().entry((&claim.verdict, answer)).or_default() += 1;
        }
        Ok(())
    };
    std::thread::scope(|scope| {
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        let workers: Vec<_> = (0..threads).map(|_| scope.spawn(work)).collect();
        workers.into_iter().try_for_each(|worker| worker.join().unwrap())
    })?;
    judge(&tally.into_inner().unwrap())
}

/// Each verdict, and the last line that confirms it.
const AGREEMENTS: [(&str, &str); 3] =
    [("verified", "holds"), ("counterexampled", "refuted"), ("undefined", "undefined")];

fn judge(tally: &BTreeMap<(&str, String), usize>) -> Result<(), String> {
    let mut faults = Vec::new();
    for (verdict, agreement) in AGREEMENTS {
        let count = |is_wanted: &dyn Fn(&str) -> bool| -> usize {
            tally.iter().filter(|((own, answer), _)| *own == verdict && is_wanted(answer)).map(|(_, count)| count).sum()
        };
        let (all, confirmed) = (count(&|_| true), count(&|answer| answer == agreement));
        let contradicted = all - confirmed - count(&|answer| matches!(answer, "undecided" | "refused"));
        println!("{verdict}: GP confirms {confirmed} of {all}, and contradicts {contradicted}");
        if contradicted > 0 || 100 * confirmed < LEAST_PERCENT * all {
            faults.push(verdict);
        }
    }
    if faults.is_empty() { Ok(()) } else { Err(format!("GP does not bear out these verdicts: {}", faults.join(", "))) }
}
