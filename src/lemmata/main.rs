//! Lemmata checks the statements of a mathematical paper. Its interface is this program: the spec language, the command
//! line and the JSON. `docs/architecture.md` describes the crates, of which only this one touches the outside world.

mod files;

mod run;

mod lsp;

mod cli;

fn main() -> std::process::ExitCode {
    cli::main()
}
