fn main() -> std::process::ExitCode {
    lemmata::main()
}
