//! `lemmata init` and `lemmata new`. Neither ever replaces a file.

use super::console::print;
use crate::files::{Disk, in_repository};
use language::results::Problem;
use language::source::{Project, composed, shown};
use serde_json::Value;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

const STARTER_SPECS: [(&str, &str); 2] = [
    ("theorems/README.md", include_str!("../../../templates/starter/introduction.md")),
    ("theorems/example.thm", include_str!("../../../templates/starter/example.thm")),
];
const WORKFLOW: &str = include_str!("../../../templates/starter/workflow.yml");
/// The workflow's step for specs, which is written anew for the folder.
const SPECS_STEP: &str = "      - run: lemmata verify --format github\n";
const CONJECTURE: &str = include_str!("../../../templates/starter/conjecture.thm");

/// Says whether it wrote the file, which it does only if there is none.
fn create(path: &Path, text: &str) -> Result<bool, Problem> {
    let failed = |error: std::io::Error| Problem {
        file: Some(shown(path)),
        ..Problem::of_call(format!("cannot write this file: {error}"))
    };
    path.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(failed)?;
    match std::fs::File::create_new(path) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => Ok(false),
        file => file.and_then(|mut file| file.write_all(text.as_bytes())).map(|()| true).map_err(failed),
    }
}

/// The folder's whole LaTeX documents or, if it has only parts of one, those.
fn manuscripts_in(folder: &Path) -> Vec<String> {
    let disk = Disk::around(&[folder.into()], None);
    let (documents, top) = (manuscript::documents(&disk, folder), PathBuf::from(disk.name(folder)));
    let own = documents.iter().filter(|path| path.parent() == Some(&top));
    let names = own.filter_map(|path| Some(path.file_name()?.to_str()?.to_owned()));
    names.filter(|name| name.to_lowercase().ends_with(".tex")).collect()
}

/// A path as a word of a shell. The quoting stops after each `$`, so that GitHub finds no `${{` to fill in.
fn word(path: &Path) -> String {
    let path = if shown(path).starts_with('-') { format!("./{}", shown(path)) } else { shown(path) };
    path.split_inclusive('$').filter_map(|part| shlex::try_quote(part).ok()).collect()
}

fn command_for(folder: &Path, manuscripts: &[String]) -> String {
    format!("lemmata verify {}", manuscripts.iter().map(|name| word(&folder.join(name))).collect::<Vec<_>>().join(" "))
}

/// The steps run at the top of the repository, from where GitHub takes the paths of annotations.
fn workflow(folder: &Path, manuscripts: &[String]) -> String {
    // A JSON string is a YAML string too, whatever it holds.
    let step = |command: String| format!("      - run: {}\n", Value::from(command));
    let theorems = word(&folder.join("theorems"));
    let of_specs = match folder.as_os_str().is_empty() {
        true => "lemmata verify --format github".into(),
        false => format!("lemmata verify {theorems} --format github --out reports"),
    };
    let steps = match manuscripts {
        [] => step(of_specs),
        // The specs are checked even if the manuscript fails, and beside a manuscript there need be none.
        _ => [
            step(format!("{} --format github --out reports/manuscript", command_for(folder, manuscripts))),
            step(format!("test -z \"$(find -L {theorems} -iname '*.thm' -o -iname '*.thm.txt')\" || {of_specs}")),
            "        if: ${{ !cancelled() && steps.install.outcome == 'success' }}\n".into(),
        ]
        .concat(),
    };
    WORKFLOW.replace("\r\n", "\n").replace(SPECS_STEP, &steps)
}

pub(super) fn init(folder: &Path) -> Result<(), Problem> {
    let manuscripts = manuscripts_in(folder);
    let command = (!manuscripts.is_empty()).then(|| command_for(Path::new(""), &manuscripts));
    // GitHub reads workflows only at the top of a repository, so each folder in one gets a workflow of its own there.
    let (top, inner) = in_repository(folder).unwrap_or_else(|| (folder.into(), PathBuf::new()));
    let parts: String = inner.iter().map(|part| format!("-{}", part.to_string_lossy())).collect();
    let workflow = (top.join(format!(".github/workflows/lemmata{parts}.yml")), &*workflow(&inner, &manuscripts));
    for (path, text) in STARTER_SPECS.map(|(name, text)| (folder.join(name), text)).into_iter().chain([workflow]) {
        print(&if create(&path, text)? {
            format!("Wrote {}\n", shown(&path))
        } else {
            format!("Kept {}, which exists\n", shown(&path))
        });
    }
    let place =
        Some(shown(folder)).filter(|folder| !folder.is_empty()).map_or(String::new(), |folder| format!(" in {folder}"));
    print(&match command {
        Some(command) => format!("\nNext, run `{command}`{place}. Specs for what it cannot read go in theorems/.\n"),
        None => format!(
            "\nNext, run `lemmata verify`{place} and open reports/index.html. `lemmata new NAME` starts a conjecture.\n"
        ),
    });
    Ok(())
}

pub(super) fn new(name: &str) -> Result<(), Problem> {
    let name = &composed(name.trim_start_matches("theorems/").trim_end_matches(".thm"));
    let is_plain = |part: &str| {
        part.starts_with(char::is_alphanumeric) && part.chars().all(|c| c.is_alphanumeric() || " _-.'".contains(c))
    };
    if !name.split('/').all(is_plain) {
        return Err(Problem::of_call(format!(
            "`{name}` cannot name a spec\nuse letters, digits, `-` and `_`, with `/` for a subfolder of theorems/"
        )));
    }
    let path = Path::new("theorems").join(format!("{name}.thm"));
    let title = name.rsplit('/').next().unwrap_or(name).replace(['_', '-'], " ");
    if !create(&path, &CONJECTURE.replace("TITLE", &title))? {
        return Err(Problem {
            file: Some(shown(&path)),
            ..Problem::of_call("this file exists already, and was left as it is")
        });
    }
    print(&format!("Wrote {}\nFill it in, and run `lemmata verify`.\n", shown(&path)));
    Ok(())
}
