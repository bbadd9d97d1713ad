//! Writes a report's files into a folder, and never loses a file of the user's, nor a user's edits to one of ours.

use serde::Deserialize;
use serde::de::IgnoredAny;
use std::io::{ErrorKind, Write};
use std::path::Path;

/// A page's last line, which shows that it is as we wrote it. It covers the name, so that a renamed copy is the user's,
/// and no white space, which version control and editors change unasked. `None` for a file that is not a page.
fn seal(name: &str, body: &str) -> Option<String> {
    let (open, close) = match name.rsplit_once('.')?.1 {
        "html" | "md" => ("<!--", " -->"),
        "tex" => ("%", ""),
        _ => return None,
    };
    // FNV-1a. Later releases must read these seals, so it cannot be a hash that a library is free to change.
    let bytes = name.bytes().chain(body.bytes().filter(|byte| !byte.is_ascii_whitespace()));
    let sum = bytes.fold(0xcbf2_9ce4_8422_2325, |sum, byte| (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    Some(format!("{open} Written by Lemmata, which replaces this file unless it is edited. Checksum {sum:016x}{close}"))
}

fn is_sealed(name: &str, text: &str) -> bool {
    text.trim_end().rsplit_once('\n').is_some_and(|(body, last)| seal(name, body).is_some_and(|seal| seal == last))
}

/// Release 0.1.0 sealed nothing, so its pages are known by how they begin and end.
fn is_first_release_page(name: &str, text: &str) -> bool {
    let text = text.replace("\r\n", "\n");
    let spans = |start: &str, end: &str| text.starts_with(start) && text.trim_end().ends_with(end);
    match name {
        "README.md" => {
            let head = text.split_once("\n| Verdict | Claims | Statements | Meaning |\n").map(|parts| parts.0);
            spans("# ", "\n<!-- Written by Lemmata. The next run replaces this file. -->")
                && head.is_some_and(|head| !head.contains("\n# "))
        }
        "errata.tex" => spans("% Written by Lemmata. Compile with pdflatex.\n", "\\par}\n\\end{document}"),
        "index.html" => {
            spans("<!DOCTYPE html>\n", "</script>\n</body>\n</html>") && text.contains("<footer><p>Checked by Lemmata ")
        }
        _ => false,
    }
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
        Ok(text) if text.is_empty() || is_sealed(name, &text) || is_first_release_page(name, &text) => None,
        Ok(text) if name.ends_with(".json") && is_stored_results(&text) => None,
        Ok(_) => Some(format!("{name}, which is not a report's or has been edited")),
        Err(error) => Some(format!("{name}, which cannot be read ({error})")),
    }
}

/// Writes all of the files or none. Pages that an earlier report had and this one lacks are removed.
pub(super) fn write_all(folder: &Path, mut files: Vec<(String, String)>) -> Result<(), String> {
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
    replace_all(folder, &files).map_err(|error| error.to_string())?;
    if has_pages { remove_stale_pages(folder, &files).map_err(|error| error.to_string()) } else { Ok(()) }
}

/// Writes every file beside its place before moving any, so that an interruption leaves each one whole.
fn replace_all(folder: &Path, files: &[(String, String)]) -> std::io::Result<()> {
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
