//! The source keeps to the rules that `docs/architecture.md` gives for it.

use crate::support::{files_below, repository};
use std::collections::BTreeSet;

fn sources() -> impl Iterator<Item = (String, String)> {
    files_below(&repository("src")).into_iter().map(|(path, bytes)| (path, String::from_utf8(bytes).unwrap()))
}

/// The first column of the manual's table of modules.
fn documented_order() -> Vec<String> {
    let page = std::fs::read_to_string(repository("docs/architecture.md")).unwrap();
    let section = page.split("\n## ").find(|section| section.starts_with("Modules")).unwrap();
    section.lines().filter_map(|line| Some(line.strip_prefix("| `")?.split_once('`')?.0.to_owned())).collect()
}

#[test]
fn each_module_uses_only_those_above_it_in_the_manual() {
    let order = documented_order();
    let mut found = BTreeSet::new();
    for (path, text) in sources() {
        let Some((module, inner)) = path.split_once('/') else { continue };
        found.insert(module.to_owned());
        let rank = order.iter().position(|known| known == module).unwrap_or_else(|| panic!("`{module}` has no row"));
        if inner.contains("tests") {
            continue;
        }
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        assert!(!code.contains("crate::{"), "{path} must name one module in each `use`");
        assert!(!code.contains(&"super::".repeat(inner.split('/').count() + 1)), "{path} must reach out by `crate::`");
        for higher in &order[rank + 1..] {
            assert!(!code.contains(&format!("crate::{higher}")), "{path} uses `{higher}`, which comes after it");
        }
    }
    assert_eq!(found, order.into_iter().collect());
}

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
