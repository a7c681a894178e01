//! The `sem` command. It reads files and flags, and leaves the rest to the library.

mod args;
mod check;
mod compare;
mod dialect;
mod fuzz;
mod generate;
mod integrate;
mod languages;
mod library;
mod output;
mod reading;
mod run;
mod teach;
mod terminal;
mod test;
mod testing;

use std::io::ErrorKind;
use std::process::ExitCode;

use clap::Parser;

use self::args::{Arguments, Command};

/// The exit statuses, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Fine = 0,
    Rejected = 1,
    Usage = 2,
    RuntimeError = 3,
}

/// Does what the arguments of the process ask for, as the `sem` command.
pub fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Check(arguments) => check::main(arguments),
        Command::Run(arguments) => run::main(arguments),
        Command::Explain(arguments) => teach::explain(arguments),
        Command::Derive(arguments) => teach::derive(arguments),
        Command::Show(arguments) => teach::show(arguments),
        Command::Compare(arguments) => compare::main(arguments),
        Command::Report(arguments) => teach::report(arguments),
        Command::Generate(arguments) => generate::main(arguments),
        Command::Fuzz(arguments) => fuzz::main(arguments),
        Command::Test(arguments) => test::main(arguments),
        Command::Dialect(arguments) => dialect::main(arguments),
        Command::Library(arguments) => library::main(arguments),
        Command::Languages => terminal::print(&languages::list()).map(|()| Status::Fine),
        Command::Lsp(arguments) => integrate::lsp(arguments),
        Command::Completions(arguments) => integrate::completions(arguments),
    };
    let status = match outcome {
        Ok(status) => status,
        Err(crate::Error::Output(ErrorKind::BrokenPipe)) => Status::Fine,
        Err(error) => {
            terminal::complain(&error);
            Status::Usage
        }
    };
    if status == Status::Fine && crate::interrupt::has_come() {
        crate::interrupt::end();
    }
    ExitCode::from(status as u8)
}
