//! `sem dialect show`, `sem dialect infer` and `sem dialect depends`.

use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum};
use rayon::prelude::*;
use sem_trial::infer::{self, DEFAULT_CALLS};

use super::reading::{Labelling, Reading};
use super::testing::Against;
use super::{Status, terminal};
use crate::Error;
use crate::files::{self, Finder, Input};

const EXAMPLES: &str = "\
Examples:
  sem dialect show appel > sem.toml
  sem dialect infer tests/ > sem.toml
  sem dialect infer --lang minijava --against './mjc {}'
  sem dialect depends Shapes.java";

#[derive(Args)]
#[command(after_help = EXAMPLES, arg_required_else_help = true)]
pub(super) struct Dialect {
    #[command(subcommand)]
    job: Job,
}

#[derive(Subcommand)]
enum Job {
    /// Print a dialect as a sem.toml, with every switch and open point explained
    Show(Show),
    /// Print the sem.toml that best fits a labelled suite, or a compiler
    Infer(Box<Infer>),
    /// Say which open points a program's verdict or output depends on
    Depends(Depends),
}

#[derive(Args)]
struct Show {
    /// A built-in dialect, or one from sem.toml [default: the one that sem.toml chooses]
    #[arg(conflicts_with = "dialect")]
    name: Option<String>,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Args)]
struct Infer {
    /// Folders of tests, labelled as for `sem test`
    #[arg(value_name = "DIR", required_unless_present = "against", conflicts_with = "against")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    labelling: Labelling,
    #[command(flatten)]
    against: Against,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Args)]
struct Depends {
    /// Files, folders to search, or `-` for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to write the report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// The call to evaluate, in a language whose programs have no entry point
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    call: Option<String>,
    /// What each program reads [default: nothing]
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    /// Each point with its question and its ruling
    #[default]
    Human,
    /// One object for each file, one a line
    Json,
}

pub(super) fn main(arguments: Dialect) -> Result<Status, Error> {
    match arguments.job {
        Job::Show(arguments) => show(arguments),
        Job::Infer(arguments) => infer(*arguments),
        Job::Depends(arguments) => depends(arguments),
    }
}

fn show(Show { name, reading }: Show) -> Result<Status, Error> {
    let mut options = reading.options()?;
    options.dialect = name.or(options.dialect);
    terminal::conclude(&sem_teach::dialect::show(&files::here(options)?)?, Status::Fine)
}

fn infer(Infer { paths, labelling, against, reading }: Infer) -> Result<Status, Error> {
    let options = reading.options()?;
    let inference = if let Some(mut compiler) = against.compiler()? {
        let calls = *compiler.most_calls.get_or_insert(DEFAULT_CALLS);
        let progress = terminal::progress("calls".into(), Some(calls));
        let found =
            infer::from_compiler(&compiler, &files::here(options)?, calls, &|| progress.inc(1));
        progress.finish_and_clear();
        found?
    } else {
        infer::from_suite(&Finder::new(options).tests(&paths, labelling.labels())?)?
    };
    terminal::conclude(&inference.to_toml(), Status::Fine)
}

fn depends(Depends { paths, format, call, input, reading }: Depends) -> Result<Status, Error> {
    let mut options = reading.options()?;
    options.call = call;
    let (mut finder, mut programs) = (Finder::new(options), Vec::new());
    for path in &paths {
        programs.extend(finder.expand(path)?);
    }
    let input = input.as_deref().map(files::bytes).transpose()?.unwrap_or_default();
    let examine = |it: &Input| sem_driver::depends(files::read(&it.path)?, &it.options, &input);
    let (mut text, mut status, screen) = (String::new(), Status::Fine, terminal::screen());
    for found in programs.par_iter().map(examine).collect::<Vec<_>>() {
        match (found, format) {
            (Ok(found), Format::Human) => text += &found.to_human(screen),
            (Ok(found), Format::Json) => text += &found.to_json(),
            (Err(error), _) => {
                terminal::complain(&error);
                status = Status::Usage;
            }
        }
    }
    terminal::conclude(&text, status)
}
