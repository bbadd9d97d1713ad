//! The program, run as a user or a CI service runs it.

mod archives;
mod ci_formats;
mod editor;
mod export;
mod finding_specs;
mod hints;
mod layers;
mod lost_work;
mod manuscripts;
mod output;
mod project;
mod proofs;
mod review;
mod shards;
mod starting;
mod statuses;
mod stored_results;
#[path = "../support/mod.rs"]
mod support;
mod watch;

use support::Project;

const TRUE: &str = "claim holds: 2^n > n for n in 0..20\n";
const FALSE: &str = "claim fails: 2^n > n^2 for n in 0..20\n";
const REPORT_FILES: [&str; 4] = ["README.md", "errata.tex", "index.html", "results.json"];

/// Specs with every verdict, each of them expected.
fn paper() -> Project {
    Project::with_copy("tests/cli/paper", "theorems")
}
