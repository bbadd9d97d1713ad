//! The command line.

use crate::files::Disk;
use crate::run::{Share, System};
use algebra::Timeout;
use clap::{Args, Parser, Subcommand, ValueEnum};
use engine::search::Settings;
use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

const EXAMPLES: &str = "\
Examples:
  lemmata verify paper.tex      check the formulas of a LaTeX manuscript
  lemmata init                  start a theorems/ folder with an example
  lemmata verify                check it, and write reports/index.html
  lemmata verify --watch        check again whenever a spec is saved
  lemmata check 'is_prime(n^2 + n + 41) for n in 0..'
  lemmata eval 'sum(1/k^2 for k in 1..10)'
  lemmata help binomial         show a built-in's manual entry

Exit status: 0 if every claim has its expected verdict, 1 if one does not, 2 for an error.";

/// Checks the statements of a mathematical paper in exact arithmetic, and reports what to fix.
#[derive(Parser)]
#[command(name = "lemmata", bin_name = "lemmata", version, disable_help_subcommand = true, after_help = EXAMPLES)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub(super) command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Check a manuscript, or spec files and folders, and write the report
    #[command(after_help = "Examples:\n  \
        lemmata verify paper.tex\n  \
        lemmata verify paper.zip --review notes.txt --out letter\n  \
        lemmata verify\n  \
        lemmata verify theorems/pell.thm --claim identity\n  \
        lemmata verify --shard 2/4 --out shard-2")]
    Verify(Verify),
    /// Check one claim, and write no file
    #[command(after_help = "Examples:\n  \
        lemmata check '2^n > n^2 for n in 5..'\n  \
        lemmata check 'u[2] > 0' --use theorems/definitions.thm")]
    Check {
        /// A claim, without the word `claim`
        #[arg(allow_hyphen_values = true)]
        claim: String,
        /// Read the claim as a formula in LaTeX
        #[arg(long)]
        latex: bool,
        /// Take in a spec's parameters and definitions
        #[arg(long = "use", value_name = "FILE")]
        uses: Vec<PathBuf>,
        #[command(flatten)]
        search: Search,
        #[command(flatten)]
        output: Output,
    },
    /// Write the formulas of a manuscript as specs, to finish by hand
    Import {
        /// A manuscript, or its folder or archive
        #[arg(value_name = "PAPER")]
        manuscript: PathBuf,
        /// Where to write the specs. No file is replaced
        #[arg(long, value_name = "DIR", default_value = "theorems")]
        out: PathBuf,
        /// Take a spec's parameters and definitions as hints
        #[arg(long = "use", value_name = "FILE")]
        uses: Vec<PathBuf>,
        #[command(flatten)]
        search: Search,
    },
    /// Print the exact value of an expression
    #[command(after_help = "Examples:\n  \
        lemmata eval '(1 + sqrt(2))^5'\n  \
        lemmata eval 'u[3] with x = 51 and r = 7' --use theorems/definitions.thm")]
    Eval {
        #[arg(allow_hyphen_values = true)]
        expression: String,
        /// Take in a spec's parameters and definitions
        #[arg(long = "use", value_name = "FILE")]
        uses: Vec<PathBuf>,
        /// Multiply the work budget
        #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..))]
        effort: u64,
        #[command(flatten)]
        scope: Scope,
    },
    /// Print a claim for another system to check: a PARI/GP script, or a proof for Lean
    #[command(after_help = "Examples:\n  \
        lemmata export theorems/pell.thm --claim identity | gp -q\n  \
        lemmata export theorems/pell.thm --claim identity --to lean > pell.lean")]
    Export {
        /// A spec file, or a folder
        path: PathBuf,
        /// The claim's name, or its line
        #[arg(long, value_name = "NAME")]
        claim: String,
        #[arg(long, value_name = "SYSTEM", default_value = "gp")]
        to: System,
        #[command(flatten)]
        search: Search,
    },
    /// Write the report from stored results, or from all the shards of one run
    #[command(after_help = "Examples:\n  \
        lemmata report reports/results.json --out copy\n  \
        lemmata report shard-*/results.json")]
    Report {
        #[arg(required = true, value_name = "RESULTS.json")]
        files: Vec<PathBuf>,
        #[command(flatten)]
        output: Output,
    },
    /// Check again each claim that stored results show as proved
    #[command(after_help = "Example:\n  lemmata recheck reports/results.json")]
    Recheck {
        #[arg(value_name = "RESULTS.json")]
        file: PathBuf,
        /// Multiply the work budget, as for the run that made them
        #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..))]
        effort: u64,
    },
    /// Write a theorems/ folder with an example, and a CI workflow
    Init {
        #[arg(default_value = ".", value_name = "DIR")]
        folder: PathBuf,
    },
    /// Write theorems/NAME.thm, a conjecture to fill in
    New { name: String },
    /// Serve an editor as a language server, on standard input and output
    Lsp {
        /// Some editors pass this to every server
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Show the manual entry of a built-in, or the help of a command
    Help { name: Option<String> },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub(super) struct Verify {
    /// Manuscripts, their folders or archives, or spec files and folders [default: theorems]
    #[arg(value_name = "PATH")]
    pub(super) paths: Vec<PathBuf>,
    /// Take a spec's parameters and definitions as hints for a manuscript
    #[arg(long = "use", value_name = "FILE")]
    pub(super) uses: Vec<PathBuf>,
    /// Take a referee's hints, dismissals and confirmations for a manuscript from this file
    #[arg(long, value_name = "FILE")]
    pub(super) review: Option<PathBuf>,
    /// Check only the claim with this name, or on this line
    #[arg(long, value_name = "NAME")]
    pub(super) claim: Option<String>,
    /// Check again what a saved file affects, until Ctrl-C
    #[arg(long)]
    pub(super) watch: bool,
    /// Check the K-th of N fixed shares of the work, for `lemmata report` to merge
    #[arg(long, value_name = "K/N", conflicts_with_all = ["claim", "watch"])]
    pub(super) shard: Option<Share>,
    #[command(flatten)]
    pub(super) search: Search,
    #[command(flatten)]
    pub(super) output: Output,
}

#[derive(Args)]
pub(super) struct Search {
    /// The seed of the random cases
    #[arg(long, value_name = "N", default_value_t = Settings::DEFAULT_SEED)]
    seed: u64,
    /// Multiply the work budget
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..))]
    effort: u64,
    /// Give up on a claim after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Give verdicts only: no repairs, missing hypotheses, planted typos or identities
    #[arg(long)]
    pub(super) quick: bool,
    #[command(flatten)]
    pub(super) scope: Scope,
}

#[derive(Args)]
pub(super) struct Scope {
    /// The folder outside which no file is read [default: the git repository, or the working directory]
    #[arg(long, value_name = "DIR", value_parser = folder)]
    root: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Output {
    /// Where to write the report [default: reports, if all of theorems/ is checked]
    #[arg(long, value_name = "DIR")]
    pub(super) out: Option<PathBuf>,
    /// Write no file
    #[arg(long)]
    pub(super) no_report: bool,
    /// What to print
    #[arg(long, value_enum, default_value_t = Format::Text)]
    pub(super) format: Format,
    /// Exit with 1 if a claim is verified on thin evidence
    #[arg(long)]
    pub(super) strict: bool,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(super) jobs: Option<u16>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
    /// Annotations and a job summary for GitHub Actions
    Github,
    /// JUnit XML, with a test case for each claim
    Junit,
}

impl Search {
    pub(super) fn settings(&self) -> Settings {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        Settings::new(self.seed, self.effort, self.timeout.map(|limit| Timeout { limit, clock: || START.elapsed() }))
    }
}

impl Scope {
    pub(super) fn around(&self, given: &[PathBuf]) -> Disk {
        Disk::around(given, self.root.as_deref())
    }
}

fn folder(text: &str) -> Result<PathBuf, &'static str> {
    Some(PathBuf::from(text)).filter(|path| path.is_dir()).ok_or("there is no such folder")
}

fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("it must be a positive number of seconds".into())
}
