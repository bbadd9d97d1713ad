//! The source keeps to the rules that `docs/architecture.md` gives for it. Cargo keeps the order of the crates.

use crate::support::{files_below, repository};

/// Rustfmt leaves long comments and strings alone.
#[test]
fn no_line_is_too_long() {
    let mut too_long = Vec::new();
    for folder in ["src", "tests", "xtask/src"] {
        for (path, bytes) in files_below(&repository(folder)).into_iter().filter(|file| file.0.ends_with(".rs")) {
            let text = String::from_utf8(bytes).unwrap();
            let long = (1..).zip(text.lines()).filter(|(_, line)| line.chars().count() > 120);
            too_long.extend(long.map(|(number, _)| format!("{folder}/{path}:{number}")));
        }
    }
    assert!(too_long.is_empty(), "{too_long:#?}");
}
