//! Hands results over: the report's files, the printed form, and the exit status.

use super::Status;
use super::args::Format;
use super::console::{print, print_aside, print_verbatim};
use crate::report::{ci, documents, terminal};
use crate::results::{Problem, Results};
use crate::run::Stored;
use crate::source::shown;
use std::io::Write;
use std::path::Path;

/// GitHub drops a job summary that is larger.
const MAX_SUMMARY_BYTES: usize = 1 << 20;
/// Tells a report's README.md from a person's.
const SIGNATURE: &str = "\n<!-- Written by Lemmata. The next run replaces this file. -->\n";

/// A failure to write is added to the errors.
pub(super) fn deliver(stored: &mut Stored, format: Format, folder: Option<&Path>) -> Status {
    let written = folder.map(|folder| write_report(stored, folder).map_err(|cause| (folder, cause)));
    if let Some(Err((folder, cause))) = &written {
        stored.results.errors.push(Problem {
            file: Some(shown(folder)),
            ..Problem::of_call(format!("cannot write the report: {cause}"))
        });
    }
    let printed = print_as(format, stored);
    stored
        .results
        .errors
        .extend(printed.err().map(Problem::of_call).inspect(|error| print_aside(&terminal::error(error))));
    if let Some(Ok(path)) = written {
        print_aside(&format!("Wrote {path}\n"));
    }
    match stored.results.claims().all(|(_, claim)| claim.finding.as_expected) {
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
            let is_worth_listing =
                results.errors.is_empty() || results.claims().any(|(_, claim)| claim.finding.strength.is_some());
            print(&if is_worth_listing { terminal::statements(results) } else { String::new() });
            print_aside(&terminal::problems(results));
            print(&format!("{}\n", terminal::summary(results)));
        }
        Format::Json => print_verbatim(&stored.to_json()),
        Format::Junit => print_verbatim(&ci::junit(results)?),
        Format::Github => {
            print_verbatim(&ci::github(results));
            if let Some(path) = std::env::var_os("GITHUB_STEP_SUMMARY").filter(|path| !path.is_empty()) {
                let summary = if stored.shard.is_some() { terminal::summary(results) } else { job_summary(results)? };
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

fn job_summary(results: &Results) -> Result<String, String> {
    let markdown =
        documents::render(results)?.into_iter().find(|(name, _)| name.ends_with(".md")).map(|(_, text)| text);
    Ok(markdown.filter(|text| text.len() < MAX_SUMMARY_BYTES).unwrap_or_else(|| terminal::summary(results)))
}

/// Gives the path of the file to open.
fn write_report(stored: &Stored, folder: &Path) -> Result<String, String> {
    // A shard's documents would show a part as if it were the whole.
    let mut files = if stored.shard.is_some() { Vec::new() } else { documents::render(&stored.results)? };
    files.push(("results.json", stored.to_json()));
    if let Some((name, text)) = files.iter_mut().find(|(name, _)| name.ends_with(".md")) {
        text.push_str(SIGNATURE);
        let earlier = std::fs::read(folder.join(*name)).unwrap_or_default();
        if !earlier.is_empty() && !String::from_utf8_lossy(&earlier).contains(SIGNATURE.trim()) {
            return Err(format!(
                "it would replace a {name} that is not a report's\nmove that file, or give `--out` a folder of its own"
            ));
        }
    }
    replace_all(folder, &files).map_err(|error| error.to_string())?;
    Ok(shown(&folder.join(files[0].0)))
}

/// Writes every file beside its place before moving any, so that an interruption leaves each one whole.
fn replace_all(folder: &Path, files: &[(&str, String)]) -> std::io::Result<()> {
    std::fs::create_dir_all(folder)?;
    let mut builder = tempfile::Builder::new();
    // A temporary file is private by default. The umask narrows this as for any other file.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let drafts = files.iter().map(|(name, text)| {
        let mut draft = builder.tempfile_in(folder)?;
        draft.write_all(text.as_bytes()).map(|()| (draft, folder.join(name)))
    });
    drafts
        .collect::<Result<Vec<_>, _>>()?
        .into_iter()
        .try_for_each(|(draft, path)| draft.persist(path).map(drop).map_err(|failure| failure.error))
}
