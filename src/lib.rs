//! Lemmata checks the statements of a mathematical paper. Its interface is the `lemmata` program: the spec language,
//! the command line and the JSON. `docs/architecture.md` describes the modules, each of which uses only those above it.

mod source;

mod algebra;

mod syntax;

mod builtins;

mod results;

mod spec;

mod symbolic;

mod eval;

mod search;

mod proof;

mod insight;

mod export;

mod manuscript;

mod report;

mod run;

mod lsp;

mod cli;

#[cfg(test)]
mod testing;

/// Runs the `lemmata` program on the arguments of the process.
pub fn main() -> std::process::ExitCode {
    cli::main()
}
