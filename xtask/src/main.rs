//! The project's chores: `cargo xtask NAME`.

mod bench;
mod browser_test;
mod gp;
mod lean;
mod planted;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

const USAGE: &str = "\
Usage: cargo xtask TASK

  verify [ARGUMENT…]  check theorems/ and write reports/; the arguments go to `lemmata verify`
  bench [NAME…]       time the workloads, beside PARI/GP and python-flint if they are installed
  gp [PATH…]          have PARI/GP check the exported script of each claim, by default in theorems/ and the manual
  lean [PATH…]        have Lean check the exported proof or refutation of each claim, by default in theorems/
  planted             measure how many planted typos are caught and repaired
  browser-test        test the HTML report in Chromium";

fn main() -> ExitCode {
    let mut arguments = std::env::args().skip(1);
    let done = match arguments.next().as_deref() {
        Some("verify") => return verify(arguments),
        Some("bench") => bench::run(&arguments.collect::<Vec<_>>()),
        Some("gp") => gp::run(arguments.map(PathBuf::from).collect()),
        Some("lean") => lean::run(arguments.map(PathBuf::from).collect()),
        Some("planted") => planted::run(),
        Some("browser-test") => browser_test::run(),
        _ => Err(USAGE.into()),
    };
    done.map_or_else(fail, |()| ExitCode::SUCCESS)
}

fn fail(message: String) -> ExitCode {
    eprintln!("{message}");
    ExitCode::from(2)
}

fn project_root() -> PathBuf {
    let own_folder = Path::new(env!("CARGO_MANIFEST_DIR"));
    own_folder.parent().unwrap_or(own_folder).into()
}

/// Cargo, in the project's root.
fn cargo() -> Command {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.current_dir(project_root());
    cargo
}

/// Builds the program for release, and gives its path.
fn release_build() -> Result<PathBuf, String> {
    let mut build = cargo();
    build.args(["build", "--release", "--locked", "--package", "lemmata", "--message-format=json-render-diagnostics"]);
    let output =
        build.stderr(std::process::Stdio::inherit()).output().map_err(|error| format!("cannot run cargo: {error}"))?;
    let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<serde_json::Value>().flatten();
    let program = messages.filter_map(|message| message["executable"].as_str().map(PathBuf::from)).last();
    program.filter(|_| output.status.success()).ok_or("the release build failed".into())
}

/// Passes the exit status on.
fn verify(arguments: impl Iterator<Item = String>) -> ExitCode {
    let status = release_build().and_then(|program| {
        let status = Command::new(program).arg("verify").args(arguments).current_dir(project_root()).status();
        status.map_err(|error| format!("cannot run lemmata: {error}"))
    });
    status.map_or_else(fail, |status| ExitCode::from(status.code().unwrap_or(2) as u8))
}
