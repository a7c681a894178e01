//! `sem check`: many files in parallel, reported in the order in which they were named.

use std::io::{self, ErrorKind};
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use rayon::prelude::*;
use sem_core::diagnostic::count;
use sem_core::rules::Kind;
use sem_driver::formats::Sarif;
use sem_driver::text::{Style, clean};

use super::reading::{Reading, Staging};
use super::{Status, terminal};
use crate::files::{self, Finder, Input};
use crate::{Error, Report, saving};

const EXAMPLES: &str = "\
Examples:
  sem check Shapes.java
  sem check --fix sort.dd
  sem check --deny warnings --format short src/
  sem check --lang minijava --format json - < program.txt";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Check {
    /// Files, folders to search, or `-` for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to write the report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Correct the mistakes that have one certain fix, in the files, and report the rest
    #[arg(long)]
    fix: bool,
    #[command(flatten)]
    staging: Staging,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    /// Each diagnostic drawn on its source lines
    #[default]
    Human,
    /// One line for each diagnostic
    Short,
    /// One object for each file, one a line
    Json,
    /// One SARIF 2.1.0 log, for code hosts
    Sarif,
    /// `[SinErrores]` or `[Error:LEXEME|LINE]`, for the graders of the UNS course
    Uns,
}

/// How many files are checked before their reports are printed.
const BATCH: usize = 256;

/// What is kept of a file once it is checked.
struct Outcome {
    status: Status,
    text: String,
    sarif: Sarif,
    error: Option<Error>,
    /// What was fixed.
    remark: Option<String>,
    /// The code of the first error, if the catalogue has more to say about it.
    explainable: Option<&'static str>,
}

pub(super) fn main(arguments: Check) -> Result<Status, Error> {
    let options = arguments.reading.options_for(&arguments.staging)?;
    let mut finder = Finder::new(arguments.reading.for_files(options));
    let mut inputs = Vec::new();
    for path in &arguments.paths {
        inputs.extend(finder.expand(path)?);
    }
    if arguments.fix && inputs.iter().any(|input| *input.path == *files::STANDARD_INPUT) {
        let message = "`--fix` changes a file, so it cannot take standard input";
        return Err(Error::Usage(message.into(), "save the program, and name its file".into()));
    }
    let mut statuses = Vec::new();
    match report_all(&inputs, &arguments, &mut statuses) {
        Ok(()) | Err(Error::Output(ErrorKind::BrokenPipe)) => {
            Ok(statuses.into_iter().max().unwrap_or(Status::Fine))
        }
        Err(error) => Err(error),
    }
}

fn report_all(
    inputs: &[Input],
    arguments: &Check,
    statuses: &mut Vec<Status>,
) -> Result<(), Error> {
    let format = arguments.format;
    let (style, mut sarif) = (terminal::style_for(&io::stdout()), Sarif::default());
    let check = |input| match arguments.fix.then(|| fix_one(input)).transpose() {
        Ok(remark) => Outcome {
            remark: remark.flatten(),
            ..check_one(input, format, style, inputs.len() == 1)
        },
        Err(error) => unchecked(input, format, error),
    };
    let mut explainable = None;
    for batch in inputs.chunks(BATCH) {
        // Starting threads would take longer than checking one small file.
        let outcomes: Vec<_> = if let [only] = batch {
            vec![check(only)]
        } else {
            batch.par_iter().map(check).collect()
        };
        statuses.extend(outcomes.iter().map(|outcome| outcome.status));
        for outcome in outcomes {
            outcome.remark.as_deref().into_iter().for_each(terminal::remark);
            outcome.error.iter().for_each(terminal::complain);
            terminal::print(&outcome.text)?;
            explainable = explainable.or(outcome.explainable);
            sarif.append(outcome.sarif);
        }
    }
    match format {
        Format::Sarif => terminal::print(&sarif.finish(std::env::current_dir().ok().as_deref())),
        Format::Human if statuses.len() > 1 => terminal::print(&summary(statuses)),
        Format::Human if let Some(code) = explainable => {
            terminal::print(&format!("For the rule behind this, try `sem explain {code}`.\n"))
        }
        _ => Ok(()),
    }
}

fn check_one(input: &Input, format: Format, style: Style, is_alone: bool) -> Outcome {
    match files::read(&input.path).and_then(|source| crate::check(source, &input.options)) {
        Ok(report) => {
            let outcome = Outcome {
                status: if report.is_accepted() { Status::Fine } else { Status::Rejected },
                text: text_of(&report, format, style),
                sarif: if format == Format::Sarif { report.to_sarif() } else { Sarif::default() },
                error: None,
                remark: None,
                explainable: explainable(&report),
            };
            if is_alone {
                // The process is about to end, which frees a large program faster.
                std::mem::forget(report);
            }
            outcome
        }
        Err(error) => unchecked(input, format, error),
    }
}

fn unchecked(input: &Input, format: Format, error: Error) -> Outcome {
    let name = files::name_of(&input.path);
    Outcome {
        status: Status::Usage,
        text: if format == Format::Json { error.to_json(&name) } else { String::new() },
        sarif: error.to_sarif(&name),
        error: Some(error),
        remark: None,
        explainable: None,
    }
}

/// Applies the certain fixes to a file, and says so if there are any.
fn fix_one(input: &Input) -> Result<Option<String>, Error> {
    let name = files::name_of(&input.path);
    let (bytes, applied) = sem_driver::fix(&name, files::bytes(&input.path)?, &input.options)?;
    if applied == 0 {
        return Ok(None);
    }
    saving::replace_bytes(&input.path, &bytes)?;
    Ok(Some(format!("{}: fixed {}\n", clean(&name), count(applied, "mistake"))))
}

fn explainable(report: &Report) -> Option<&'static str> {
    let first = report.diagnostics().iter().find(|found| found.is_error())?;
    first.failure.filter(|failure| failure.kind != Kind::Syntax).map(|failure| failure.code)
}

fn text_of(report: &Report, format: Format, style: Style) -> String {
    match format {
        Format::Human => report.to_human(style),
        Format::Short => report.to_short(),
        Format::Json => report.to_json(),
        Format::Uns => report.to_uns(),
        Format::Sarif => String::new(),
    }
}

fn summary(statuses: &[Status]) -> String {
    let number = |wanted| statuses.iter().filter(|&&status| status == wanted).count();
    let unchecked = match number(Status::Usage) {
        0 => String::new(),
        unchecked => format!(", {unchecked} not checked"),
    };
    let (accepted, rejected) = (number(Status::Fine), number(Status::Rejected));
    format!(
        "\n{}: {accepted} accepted, {rejected} rejected{unchecked}\n",
        count(statuses.len(), "file")
    )
}
