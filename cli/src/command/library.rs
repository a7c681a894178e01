//! `sem library show` and `sem library test`.

use std::io;
use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum};
use sem_core::Unknown;
use sem_trial::exercise::{self, Outcome, Results};

use super::reading::Reading;
use super::{Status, terminal};
use crate::Error;

const EXAMPLES: &str = "\
Examples:
  sem library show Stack          Read the model answer
  sem library test my_stack.dd    Compare your own with it";

#[derive(Args)]
#[command(after_help = EXAMPLES, arg_required_else_help = true)]
pub(super) struct Library {
    #[command(subcommand)]
    job: Job,
}

#[derive(Subcommand)]
enum Job {
    /// Print the specification and the implementation of a type, or list the types
    Show {
        /// The name of the type, such as `List`
        name: Option<String>,
    },
    /// Call random operations on your implementation and on the library's, and compare them
    Test(Test),
}

#[derive(Args)]
struct Test {
    /// A file that implements one of the library's types
    file: PathBuf,
    /// How many sequences of operations to try
    #[arg(long, value_name = "N", default_value_t = 300, value_parser = clap::value_parser!(u64).range(1..))]
    cases: u64,
    /// Another seed gives other sequences
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// How to write the results
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum Format {
    /// For people
    #[default]
    Human,
    /// One object for each type, one a line
    Json,
}

pub(super) fn main(arguments: Library) -> Result<Status, Error> {
    match arguments.job {
        Job::Show { name } => show(name.as_deref()),
        Job::Test(arguments) => test(arguments),
    }
}

fn show(name: Option<&str>) -> Result<Status, Error> {
    let types = exercise::library().map(|(_, library)| library.types()).unwrap_or_default();
    let names = types.iter().map(|&(name, _)| name);
    let Some(name) = name else {
        return terminal::conclude(
            &String::from_iter(names.map(|it| format!("{it}\n"))),
            Status::Fine,
        );
    };
    let found = types.iter().find(|(own, _)| own.eq_ignore_ascii_case(name));
    terminal::conclude(
        found.ok_or_else(|| Unknown::new("library type", name, names))?.1,
        Status::Fine,
    )
}

fn test(Test { file, cases, seed, format, reading }: Test) -> Result<Status, Error> {
    let (source, options) = reading.read(&file)?;
    let all = match exercise::test(source, &options, seed, cases)? {
        Results::Tested(all) => all,
        Results::Rejected(report) if format == Format::Json => {
            return terminal::conclude(&report.to_json(), Status::Rejected);
        }
        Results::Rejected(report) => {
            return terminal::conclude(
                &report.to_human(terminal::style_for(&io::stdout())),
                Status::Rejected,
            );
        }
    };
    let status = all.iter().map(|tested| match tested.outcome {
        Outcome::Agrees(_) => Status::Fine,
        Outcome::Fails(..) => Status::Rejected,
        Outcome::TooFewOperations => Status::Usage,
    });
    let texts = all.iter().map(|tested| match format {
        Format::Human => tested.to_human(terminal::screen()),
        Format::Json => tested.to_json(),
    });
    let text = Vec::from_iter(texts).join(if format == Format::Human { "\n" } else { "" });
    terminal::conclude(&text, status.max().unwrap_or(Status::Fine))
}
