//! The `sem` command.

fn main() -> std::process::ExitCode {
    sem::main()
}
