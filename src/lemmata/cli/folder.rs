//! Writes a report or imported specs into a folder, and never loses a file of the user's, nor a user's edits to one of
//! ours.

use crate::files::LockedFolder;
use language::source::fingerprint;
use serde::Deserialize;
use serde::de::IgnoredAny;
use std::io::ErrorKind;
use std::path::Path;

/// A page's last line, which shows that it is as we wrote it. It covers the name, so that a renamed copy is the user's,
/// and no white space, which version control and editors change unasked. `None` for a file that is not a page.
fn seal(name: &str, body: &str) -> Option<String> {
    let (open, close) = match name.rsplit_once('.')?.1 {
        "html" | "md" => ("<!--", " -->"),
        "tex" => ("%", ""),
        _ => return None,
    };
    let bytes: Vec<u8> = body.bytes().filter(|byte| !byte.is_ascii_whitespace()).collect();
    let sum = fingerprint(&[name.as_bytes(), &bytes]);
    Some(format!("{open} Written by Lemmata, which replaces this file unless it is edited. Checksum {sum:016x}{close}"))
}

fn is_sealed(name: &str, text: &str) -> bool {
    text.trim_end().rsplit_once('\n').is_some_and(|(body, last)| seal(name, body).is_some_and(|seal| seal == last))
}

fn is_stored_results(text: &str) -> bool {
    #[derive(Deserialize)]
    struct Outline {
        #[serde(rename = "format")]
        _format: u32,
        #[serde(rename = "statements")]
        _statements: Vec<IgnoredAny>,
        #[serde(rename = "run")]
        _run: language::results::Run,
    }
    serde_json::from_str::<Outline>(text).is_ok()
}

fn read(path: &Path) -> std::io::Result<String> {
    // Opening a pipe or a device could wait for ever.
    if !path.metadata()?.is_file() {
        return Err(std::io::Error::other("it is not a plain file"));
    }
    std::fs::read_to_string(path)
}

/// Why the file of this name must be left as it is.
fn objection(folder: &Path, name: &str) -> Option<String> {
    let path = folder.join(name);
    if path
        .symlink_metadata()
        .is_err_and(|error| matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory))
    {
        return None;
    }
    match read(&path) {
        Ok(text) if text.is_empty() || is_sealed(name, &text) => None,
        Ok(text) if name.ends_with(".json") && is_stored_results(&text) => None,
        Ok(_) => Some(format!("{name}, which is not a report's or has been edited")),
        Err(error) => Some(format!("{name}, which cannot be read ({error})")),
    }
}

/// Writes all of a report's files or none. Pages that an earlier report had and this one lacks are removed.
pub(super) fn write_report(folder: &Path, mut files: Vec<(String, String)>) -> Result<(), String> {
    let locked = LockedFolder::enter(folder).map_err(|error| error.to_string())?;
    let objections: Vec<String> = files.iter().filter_map(|(name, _)| objection(folder, name)).collect();
    if !objections.is_empty() {
        let cure = "move or delete what is in the way, or give `--out` a folder of its own";
        return Err(format!("it would replace {}\n{cure}", objections.join(", and ")));
    }
    let mut has_pages = false;
    for (name, text) in &mut files {
        if let Some(seal) = seal(name, text) {
            *text += &format!("\n{seal}\n");
            has_pages = true;
        }
    }
    locked.write(&files).map_err(|error| error.to_string())?;
    if has_pages { remove_stale_pages(folder, &files).map_err(|error| error.to_string()) } else { Ok(()) }
}

fn remove_stale_pages(folder: &Path, current: &[(String, String)]) -> std::io::Result<()> {
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let is_other_page = seal(&name, "").is_some() && current.iter().all(|file| file.0 != name);
        if is_other_page && read(&path).is_ok_and(|text| is_sealed(&name, &text)) {
            std::fs::remove_file(&path)?;
        }
    }
    Ok(())
}

/// This spec stands among the others while they are moved into place. It is an error, so a part of them cannot pass.
const UNFINISHED: (&str, &str) =
    ("00-unfinished-import.thm", "An import into this folder was interrupted. Run it again, or delete this file.\n");

/// Writes all of the specs or none, and replaces no file. After an interruption, it completes the same specs.
pub(super) fn write_specs(folder: &Path, specs: Vec<(String, String)>) -> Result<(), String> {
    let failed = |error: std::io::Error| format!("cannot write the specs: {error}");
    let (locked, marker) = (LockedFolder::enter(folder).map_err(failed)?, folder.join(UNFINISHED.0));
    let was_interrupted = read(&marker).is_ok_and(|text| text == UNFINISHED.1);
    let mut files = [vec![(UNFINISHED.0.into(), UNFINISHED.1.into())], specs].concat();
    files.retain(|(name, text)| !(was_interrupted && read(&folder.join(name)).is_ok_and(|own| own == *text)));
    if let Some((taken, _)) = files.iter().find(|(name, _)| folder.join(name).symlink_metadata().is_ok()) {
        return Err(format!("{taken} exists there, so nothing was written\nmove it, or give `--out` another folder"));
    }
    locked.write(&files).and_then(|()| std::fs::remove_file(marker)).map_err(|error| {
        files.iter().rev().for_each(|(name, _)| drop(std::fs::remove_file(folder.join(name))));
        failed(error)
    })
}
