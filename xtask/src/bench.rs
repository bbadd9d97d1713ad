//! Times the workloads under `xtask/bench`, beside their PARI/GP twins if `gp` is installed.

use crate::{project_root, release_build};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const WORKLOADS: [&str; 6] =
    ["vandermonde", "sum_form", "sum_form_deep", "pell_polynomial", "cosine_product", "wolstenholme"];
/// The workloads that have cases enough to share between threads.
const SHARED: [&str; 2] = ["vandermonde", "sum_form"];
const ROUNDS: usize = 5;

struct Measured {
    output: String,
    wall_seconds: f64,
    /// User and system time together.
    cpu_seconds: f64,
    peak_mebibytes: f64,
}

/// Runs a command under GNU time, which alone can tell its CPU time and peak memory without unsafe code.
fn measure(program: &Path, arguments: &[&str]) -> Result<Measured, String> {
    let mut command = Command::new("time");
    command.args(["-f", "%U %S %M"]).arg(program).args(arguments).current_dir(project_root()).stdin(Stdio::null());
    let start = Instant::now();
    let output = command.output().map_err(|error| format!("cannot run GNU time, from the package `time`: {error}"))?;
    let (wall_seconds, errors) = (start.elapsed().as_secs_f64(), String::from_utf8_lossy(&output.stderr));
    let figures: Vec<f64> =
        errors.lines().last().unwrap_or_default().split(' ').filter_map(|figure| figure.parse().ok()).collect();
    let ([user, system, kibibytes], Some(0 | 1)) = (figures.as_slice(), output.status.code()) else {
        return Err(format!("{} {} failed:\n{errors}", program.display(), arguments.join(" ")));
    };
    let output = String::from_utf8_lossy(&output.stdout).into_owned();
    Ok(Measured { output, wall_seconds, cpu_seconds: user + system, peak_mebibytes: kibibytes / 1024.0 })
}

fn median(runs: &[Measured], figure: impl Fn(&Measured) -> f64) -> f64 {
    middle(runs.iter().map(figure).collect())
}

fn middle(mut figures: Vec<f64>) -> f64 {
    figures.sort_by(f64::total_cmp);
    figures[figures.len() / 2]
}

/// Runs the commands in turn, again and again, so that a change in the machine's load falls on all alike.
fn interleaved<const N: usize>(commands: [(&Path, &[&str]); N]) -> Result<[Vec<Measured>; N], String> {
    let mut runs = [const { Vec::new() }; N];
    for _ in 0..ROUNDS {
        for (runs, (program, arguments)) in runs.iter_mut().zip(commands) {
            runs.push(measure(program, arguments)?);
        }
    }
    Ok(runs)
}

/// The number of cases, if the one claim was proved.
fn proved_cases(run: &Measured) -> Result<u64, String> {
    let results: serde_json::Value = serde_json::from_str(&run.output).map_err(|error| error.to_string())?;
    let claim = &results["statements"][0]["claims"][0];
    claim["cases"]["exhaustive"]
        .as_u64()
        .filter(|_| claim["strength"] == "proved")
        .ok_or(format!("a workload was not proved: {claim}"))
}

fn quick<'a>(path: &'a str, jobs: &'a str) -> [&'a str; 8] {
    ["verify", path, "--jobs", jobs, "--quick", "--no-report", "--format", "json"]
}

fn against_gp(lemmata: &Path, names: &[&str]) -> Result<(), String> {
    let has_gp = Command::new("gp").arg("--version-short").output().is_ok();
    println!(
        "{:<16}{:>9}{:>9}{:>7}{}",
        "workload",
        "cases",
        "CPU s",
        "MiB",
        if has_gp { "     GP s GP MiB  ratio" } else { "" }
    );
    let mut ratios = Vec::new();
    for name in names {
        let (spec, script) = (format!("xtask/bench/{name}.thm"), format!("xtask/bench/{name}.gp"));
        let ours = (lemmata, &quick(&spec, "1")[..]);
        let [ours, theirs] = if has_gp {
            interleaved([ours, (Path::new("gp"), &["-q", "-f", &script])])?
        } else {
            [interleaved([ours])?.into_iter().flatten().collect(), Vec::new()]
        };
        let cases = proved_cases(&ours[0])?;
        print!(
            "{name:<16}{cases:>9}{:>9.2}{:>7.0}",
            median(&ours, |run| run.cpu_seconds),
            median(&ours, |run| run.peak_mebibytes)
        );
        if let Some(first) = theirs.first() {
            if first.output.trim() != cases.to_string() {
                return Err(format!("\nGP tried {} cases, and Lemmata {cases}", first.output.trim()));
            }
            ratios.push(middle(
                ours.iter()
                    .zip(&theirs)
                    .map(|(ours, theirs)| ours.cpu_seconds.max(0.01) / theirs.cpu_seconds)
                    .collect(),
            ));
            print!(
                "{:>9.2}{:>7.0}{:>7.2}",
                median(&theirs, |run| run.cpu_seconds),
                median(&theirs, |run| run.peak_mebibytes),
                ratios[ratios.len() - 1]
            );
        }
        println!();
    }
    match ratios.len() {
        0 => println!("`gp` is not installed (Debian: pari-gp), so there is nothing to compare with."),
        count => {
            println!("geometric mean of the ratios: {:.2}", ratios.iter().product::<f64>().powf(1.0 / count as f64))
        }
    }
    Ok(())
}

fn on_two_threads(lemmata: &Path) -> Result<(), String> {
    for name in SHARED {
        let spec = format!("xtask/bench/{name}.thm");
        let [one, two] = interleaved([(lemmata, &quick(&spec, "1")), (lemmata, &quick(&spec, "2"))])?;
        println!(
            "{name}: --jobs 2 is {:.2} times as fast",
            median(&one, |run| run.wall_seconds) / median(&two, |run| run.wall_seconds)
        );
    }
    Ok(())
}

fn print_wall(label: &str, runs: &[Measured]) {
    println!(
        "{label}: {:.3} s, {:.0} MiB",
        median(runs, |run| run.wall_seconds),
        median(runs, |run| run.peak_mebibytes)
    );
}

fn whole_runs(lemmata: &Path, scratch: &str) -> Result<(), String> {
    let [full, quick, euler] = interleaved([
        (lemmata, &["verify", "--jobs", "2", "--out", scratch]),
        (lemmata, &["verify", "--jobs", "2", "--quick", "--out", scratch]),
        (lemmata, &["check", "is_prime(n^2 + n + 41) for n in 0.."]),
    ])?;
    [("theorems/ in full", full), ("theorems/ with --quick", quick), ("Euler's polynomial", euler)]
        .iter()
        .for_each(|(label, runs)| print_wall(label, runs));
    Ok(())
}

fn scaling(lemmata: &Path, scratch: &str) -> Result<(), String> {
    let claim = |cases: u32| format!("(m + n)^2 - (m - n)^2 = 4 m n for m in 1..{} for n in 1..1000", cases / 1000);
    let check = |claim| ["check", claim, "--jobs", "1", "--quick"];
    let (few, many) = (claim(500_000), claim(5_000_000));
    let [few, many] = interleaved([(lemmata, &check(&few)), (lemmata, &check(&many))])?;
    [("500,000 cases", few), ("5,000,000 cases", many)].iter().for_each(|(label, runs)| print_wall(label, runs));
    for count in [100, 1000] {
        let (folder, out) = (format!("{scratch}/{count}"), format!("{scratch}/report-{count}"));
        let write = |number: u32| {
            let text = format!(
                "lemma {number}\nclaim sum(k + {number} for k in 1..n) = n(n + 1)/2 + {number} n for n in 0..200\n"
            );
            std::fs::write(project_root().join(format!("{folder}/{number}.thm")), text)
        };
        std::fs::create_dir_all(project_root().join(&folder))
            .and_then(|()| (1..=count).try_for_each(write))
            .map_err(|error| error.to_string())?;
        let [runs] = interleaved([(lemmata, &["verify", &folder, "--jobs", "1", "--out", &out])])?;
        print_wall(&format!("{count} spec files, with the report"), &runs);
    }
    Ok(())
}

/// With names, runs only those workloads.
pub fn run(names: &[String]) -> Result<(), String> {
    if let Some(unknown) = names.iter().find(|name| !WORKLOADS.contains(&name.as_str())) {
        return Err(format!("there is no workload `{unknown}`; there are {}", WORKLOADS.join(", ")));
    }
    let lemmata = release_build()?;
    let chosen: Vec<&str> = WORKLOADS
        .into_iter()
        .filter(|workload| names.is_empty() || names.iter().any(|name| name == workload))
        .collect();
    against_gp(&lemmata, &chosen)?;
    if names.is_empty() {
        println!();
        on_two_threads(&lemmata)?;
        whole_runs(&lemmata, "target/bench")?;
        scaling(&lemmata, "target/bench")?;
    }
    Ok(())
}
