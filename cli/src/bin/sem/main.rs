//! The `sem` command. It reads files and flags, and leaves the rest to the library.

mod args;
mod check;

mod fuzz;
mod generate;
mod languages;
mod run;
mod terminal;
mod test;
mod trial;

use std::io::ErrorKind;
use std::process::ExitCode;

use clap::Parser;

use crate::args::{Arguments, Command};

/// The exit statuses, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Fine = 0,
    Rejected = 1,
    Usage = 2,
    RuntimeError = 3,
}

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Check(arguments) => check::main(arguments),
        Command::Run(arguments) => run::main(arguments),
        Command::Generate(arguments) => generate::main(arguments),
        Command::Fuzz(arguments) => fuzz::main(arguments),
        Command::Test(arguments) => test::main(arguments),
        Command::Languages => terminal::print(&languages::list()).map(|()| Status::Fine),
    };
    let status = match outcome {
        Ok(status) => status,
        Err(sem::Error::Output(ErrorKind::BrokenPipe)) => Status::Fine,
        Err(error) => {
            terminal::complain(&error);
            Status::Usage
        }
    };
    ExitCode::from(status as u8)
}
