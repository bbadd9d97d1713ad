//! `lemmata init` and `lemmata new`. Neither ever replaces a file.

use super::console::print;
use crate::results::Problem;
use crate::source::{composed, shown};
use std::io::{ErrorKind, Write};
use std::path::Path;

const STARTER_FILES: [(&str, &str); 3] = [
    ("theorems/README.md", include_str!("../../templates/starter/introduction.md")),
    ("theorems/example.thm", include_str!("../../templates/starter/example.thm")),
    (".github/workflows/lemmata.yml", include_str!("../../templates/starter/workflow.yml")),
];
const CONJECTURE: &str = include_str!("../../templates/starter/conjecture.thm");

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

pub(super) fn init(folder: &Path) -> Result<(), Problem> {
    for (name, text) in STARTER_FILES {
        let path = folder.join(name);
        print(&if create(&path, text)? {
            format!("Wrote {}\n", shown(&path))
        } else {
            format!("Kept {}, which exists\n", shown(&path))
        });
    }
    let place =
        Some(shown(folder)).filter(|folder| !folder.is_empty()).map_or(String::new(), |folder| format!(" in {folder}"));
    print(&format!(
        "\nNext, run `lemmata verify`{place} and open reports/index.html. `lemmata new NAME` starts a conjecture.\n"
    ));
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
