//! `lemmata help`.

use super::args::Cli;
use clap::CommandFactory;
use language::builtins::{self, BUILTINS};
use language::results::Problem;
use language::source::nearest;

pub(super) fn help(name: Option<&str>) -> Result<String, Problem> {
    let names = || BUILTINS.iter().map(|builtin| builtin.name);
    let mut command = Cli::command();
    command.build();
    let Some(name) = name else {
        let lines: Vec<String> =
            names().collect::<Vec<_>>().chunks(8).map(|line| format!("  {}\n", line.join(" "))).collect();
        return Ok(format!("{}\nBuilt-ins:\n{}", command.render_help().ansi(), lines.concat()));
    };
    if name == "builtins" {
        return Ok(builtins::manual_page());
    }
    if let Some((usage, row)) = builtins::find(name).map(|builtin| builtin.manual()) {
        let [usage, meaning, example, value] =
            [&usage, row.meaning, row.example, row.value].map(|cell| cell.replace('`', ""));
        return Ok(format!("{usage}\n\n  {meaning}\n\n  $ lemmata eval '{example}'\n  {value}\n"));
    }
    command.find_subcommand_mut(name).map(|command| command.render_help().ansi().to_string()).ok_or_else(|| {
        let hint = nearest(name, names()).or(names().find(|known| known.starts_with(name)));
        let hint = hint.map_or("`lemmata help` lists them".into(), |known| format!("did you mean `{known}`?"));
        Problem::of_call(format!("there is no built-in or command `{name}`\n{hint}"))
    })
}
