//! Times the workloads under `xtask/bench`, beside their twins in PARI/GP and python-flint where those are installed.

use crate::{project_root, release_build};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const TUNED: [&str; 10] = [
    "vandermonde",
    "sum_form",
    "sum_form_deep",
    "pell_polynomial",
    "cosine_product",
    "wolstenholme",
    "running_floor",
    "elementary",
    "zeta_reflection",
    "bessel_wronskian",
];
/// One workload from each of twelve further families. Their mean is given apart.
const WIDER: [&str; 12] = [
    "stern",
    "durfee",
    "denesting",
    "log_moments",
    "landen",
    "cauchy_inverse",
    "perron",
    "squarefree_divisors",
    "jensen",
    "lah",
    "two_squares",
    "jacobsthal",
];
/// Twelve more from other corners of the manual, likewise.
const FURTHER: [&str; 12] = [
    "binomial_skew",
    "rodrigues",
    "collatz",
    "diaconis_graham",
    "odd_parts",
    "goldbach",
    "lucas_binet",
    "partial_fractions",
    "incomplete_gamma",
    "triple_product",
    "kummer",
    "leading_term",
];
/// The workloads that have cases enough to share between threads.
const SHARED: [&str; 2] = ["vandermonde", "sum_form"];
const PAPER: &str = "theorems/1-dijoux";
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

/// The number of cases, if the one claim held in all those of its domain.
fn checked_cases(run: &Measured) -> Result<u64, String> {
    let results: serde_json::Value = serde_json::from_str(&run.output).map_err(|error| error.to_string())?;
    let claim = &results["statements"][0]["claims"][0];
    let is_whole = claim["verdict"] == "verified" && claim["coverage"]["whole_domain"] == true;
    claim["cases"]["exhaustive"].as_u64().filter(|_| is_whole).ok_or(format!("a workload was not finished: {claim}"))
}

fn quick<'a>(path: &'a str, jobs: &'a str) -> [&'a str; 10] {
    ["verify", path, "--jobs", jobs, "--quick", "--effort", "100", "--no-report", "--format", "json"]
}

struct Peer {
    name: &'static str,
    program: &'static str,
    /// Arguments with which the program succeeds if the peer is installed.
    probe: &'static [&'static str],
    arguments: fn(workload: &str) -> Vec<String>,
}

const PEERS: [Peer; 2] = [
    Peer {
        name: "PARI/GP",
        program: "gp",
        probe: &["--version-short"],
        arguments: |name| vec!["-q".into(), "-f".into(), format!("xtask/bench/{name}.gp")],
    },
    Peer {
        name: "python-flint",
        program: "python3",
        probe: &["-c", "import flint"],
        arguments: |name| vec!["xtask/bench/twins.py".into(), name.into()],
    },
];

/// Prints a workload's row, and gives its CPU time over that of the faster peer.
fn compare(lemmata: &Path, name: &str, peers: &[&Peer]) -> Result<Option<f64>, String> {
    let (mut ours, mut theirs) = (Vec::new(), peers.iter().map(|_| Vec::new()).collect::<Vec<_>>());
    for _ in 0..ROUNDS {
        let own = measure(lemmata, &quick(&format!("xtask/bench/{name}.thm"), "1"))?;
        for (peer, runs) in peers.iter().zip(&mut theirs) {
            let arguments = (peer.arguments)(name);
            let run = measure(Path::new(peer.program), &arguments.iter().map(String::as_str).collect::<Vec<_>>())?;
            if run.output.trim() != checked_cases(&own)?.to_string() {
                return Err(format!("{name}: {} tried {} cases, and Lemmata did not", peer.name, run.output.trim()));
            }
            runs.push(run);
        }
        ours.push(own);
    }
    let seconds = |runs: &[Measured]| median(runs, |run| run.cpu_seconds);
    let faster = theirs.iter().min_by(|a, b| seconds(a).total_cmp(&seconds(b)));
    // GNU time counts hundredths of a second.
    let ratios =
        |runs: &Vec<Measured>| ours.iter().zip(runs).map(|(a, b)| a.cpu_seconds.max(0.01) / b.cpu_seconds).collect();
    let ratio = faster.map(|runs| middle(ratios(runs)));
    let (cases, memory) = (checked_cases(&ours[0])?, median(&ours, |run| run.peak_mebibytes));
    let figures = theirs.iter().map(|runs| seconds(runs)).chain(ratio).map(|figure| format!("{figure:>14.2}"));
    println!("{name:<20}{cases:>9}{memory:>6.0}{:>9.2}{}", seconds(&ours), figures.collect::<String>());
    Ok(ratio)
}

fn against_peers(lemmata: &Path, names: &[&str]) -> Result<(), String> {
    let is_installed =
        |peer: &&Peer| Command::new(peer.program).args(peer.probe).output().is_ok_and(|ran| ran.status.success());
    let (peers, absent): (Vec<&Peer>, Vec<&Peer>) = PEERS.iter().partition(is_installed);
    absent.iter().for_each(|peer| println!("{} is not installed, and is left out.", peer.name));
    let headings = peers.iter().map(|peer| peer.name).chain(peers.first().map(|_| "ratio"));
    let headings: String = headings.map(|heading| format!("{heading:>14}")).collect();
    println!("{:<20}{:>9}{:>6}{:>9}{headings}", "CPU seconds", "cases", "MiB", "Lemmata");
    let ratios = names.iter().filter_map(|name| compare(lemmata, name, &peers).transpose());
    let ratios: Vec<f64> = ratios.collect::<Result<_, _>>()?;
    if !ratios.is_empty() {
        println!("geometric mean of the ratios: {:.2}", ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64));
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
        (lemmata, &["verify", PAPER, "--jobs", "2", "--out", scratch]),
        (lemmata, &["verify", PAPER, "--jobs", "2", "--quick", "--out", scratch]),
        (lemmata, &["check", "is_prime(n^2 + n + 41) for n in 0.."]),
    ])?;
    [("the paper in full", full), ("the paper with --quick", quick), ("Euler's polynomial", euler)]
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
    let known = [&TUNED[..], &WIDER, &FURTHER].concat();
    if let Some(unknown) = names.iter().find(|name| !known.contains(&name.as_str())) {
        return Err(format!("there is no workload `{unknown}`; there are {}", known.join(", ")));
    }
    let lemmata = release_build()?;
    for group in [&TUNED[..], &WIDER, &FURTHER] {
        let is_chosen = |workload: &&str| names.is_empty() || names.iter().any(|name| name == workload);
        let chosen: Vec<&str> = group.iter().copied().filter(is_chosen).collect();
        if !chosen.is_empty() {
            against_peers(&lemmata, &chosen)?;
        }
    }
    if names.is_empty() {
        println!();
        on_two_threads(&lemmata)?;
        whole_runs(&lemmata, "target/bench")?;
        scaling(&lemmata, "target/bench")?;
    }
    Ok(())
}
