//! Hands results over: the report's files, the printed form, and the exit status.

use super::Status;
use super::args::{Format, Output};
use super::console::{print, print_aside, print_verbatim};
use crate::run::Stored;
use language::results::Problem;
use language::source::shown;
use report::{ci, documents, terminal};
use std::io::Write;
use std::path::Path;

/// A failure to write is added to the errors.
pub(super) fn deliver(stored: &mut Stored, output: &Output, folder: Option<&Path>) -> Status {
    let written = folder.map(|folder| write_report(stored, folder).map_err(|cause| (folder, cause)));
    if let Some(Err((folder, cause))) = &written {
        stored.results.errors.push(Problem {
            file: Some(shown(folder)),
            ..Problem::of_call(format!("cannot write the report: {cause}"))
        });
    }
    let printed = print_as(output.format, stored);
    stored
        .results
        .errors
        .extend(printed.err().map(Problem::of_call).inspect(|error| print_aside(&terminal::error(error))));
    if let Some(Ok(path)) = written {
        print_aside(&format!("Wrote {path}\n"));
    }
    let is_too_thin = output.strict && stored.results.claims().any(|(_, claim)| claim.finding.thin.is_some());
    if is_too_thin {
        print_aside("`--strict` does not accept a claim that is verified on thin evidence.\n");
    }
    let are_formulas_expected = stored.results.formulas.iter().all(|formula| formula.as_expected);
    match !is_too_thin && are_formulas_expected && stored.results.claims().all(|(_, claim)| claim.finding.as_expected) {
        _ if !stored.results.errors.is_empty() => Status::Error,
        true => Status::AsExpected,
        false => Status::NotAsExpected,
    }
}

fn print_as(format: Format, stored: &Stored) -> Result<(), String> {
    let results = &stored.results;
    match format {
        Format::Text => {
            // What must be fixed comes last, where it is seen.
            let is_worth_listing = results.errors.is_empty()
                || !results.formulas.is_empty()
                || results.claims().any(|(_, claim)| claim.finding.strength.is_some());
            print(&if is_worth_listing { terminal::statements(results) } else { String::new() });
            print_aside(&terminal::problems(results));
            print(&format!("{}\n", terminal::summary(results)));
        }
        Format::Json => print_verbatim(&stored.to_json()),
        Format::Junit => print_verbatim(&ci::junit(results)?),
        Format::Github => {
            print_verbatim(&ci::github(results));
            if let Some(path) = std::env::var_os("GITHUB_STEP_SUMMARY").filter(|path| !path.is_empty()) {
                let summary =
                    if stored.shard.is_some() { terminal::summary(results) } else { documents::job_summary(results)? };
                let appended = std::fs::File::options()
                    .create(true)
                    .append(true)
                    .open(path)
                    .and_then(|mut file| writeln!(file, "{summary}"));
                appended.map_err(|error| format!("cannot write the job summary: {error}"))?;
            }
        }
    }
    Ok(())
}

/// Gives the path of the file to open.
fn write_report(stored: &Stored, folder: &Path) -> Result<String, String> {
    // A shard's documents would show a part as if it were the whole.
    let mut files = if stored.shard.is_some() { Vec::new() } else { documents::render(&stored.results)? };
    files.push(("results.json".into(), stored.to_json()));
    let first = shown(&folder.join(&files[0].0));
    super::folder::write_report(folder, files).map(|()| first)
}
