//! `lemmata help`. The entries are the rows of the manual's own tables, so the two cannot differ.

use super::args::Cli;
use crate::builtins::BUILTINS;
use crate::results::Problem;
use crate::spec::nearest;
use clap::CommandFactory;

const MANUAL: &str = include_str!("../../docs/builtins.md");

/// The row that has this built-in in its first cell: its usage, its meaning and domain, an example, and the value.
fn entry(name: &str) -> Option<[&'static str; 4]> {
    let rows = MANUAL.lines().filter_map(|line| {
        line.strip_prefix("| ")?.strip_suffix(" |")?.split(" | ").collect::<Vec<_>>().try_into().ok()
    });
    let is_usage_of = |usage: &str| usage.split('(').next() == Some(name);
    rows.into_iter().find(|row: &[&str; 4]| row[0].split('`').skip(1).step_by(2).any(is_usage_of))
}

pub(super) fn help(name: Option<&str>) -> Result<String, Problem> {
    let names = || BUILTINS.iter().map(|builtin| builtin.name);
    let mut command = Cli::command();
    command.build();
    let Some(name) = name else {
        let lines: Vec<String> =
            names().collect::<Vec<_>>().chunks(8).map(|line| format!("  {}\n", line.join(" "))).collect();
        return Ok(format!("{}\nBuilt-ins:\n{}", command.render_help().ansi(), lines.concat()));
    };
    if let Some(row) = entry(name) {
        let [usage, meaning, example, value] = row.map(|cell| cell.replace('`', ""));
        return Ok(format!("{usage}\n\n  {meaning}\n\n  $ lemmata eval '{example}'\n  {value}\n"));
    }
    command.find_subcommand_mut(name).map(|command| command.render_help().ansi().to_string()).ok_or_else(|| {
        let hint = nearest(name, names()).or(names().find(|known| known.starts_with(name)));
        let hint = hint.map_or("`lemmata help` lists them".into(), |known| format!("did you mean `{known}`?"));
        Problem::of_call(format!("there is no built-in or command `{name}`\n{hint}"))
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_builtin_has_an_entry_whose_example_uses_it() {
        for builtin in crate::builtins::BUILTINS {
            let entry = super::entry(builtin.name).unwrap_or_else(|| panic!("`{}` is not in the manual", builtin.name));
            assert!(entry[2].contains(builtin.name), "the example for `{}` does not use it", builtin.name);
        }
    }
}
