//! `sem check`: many files in parallel, reported in the order in which they were named.

use std::io::{self, ErrorKind};

use rayon::prelude::*;
use sem::files::{self, Finder, Input};
use sem::report::{Sarif, Style};
use sem::{Error, Report};
use sem_core::diagnostic::count;

use crate::args::{Check, Format};

use crate::{Status, terminal};

/// How many files are checked before their reports are printed.
const BATCH: usize = 256;

/// What is kept of a file once it is checked.
struct Outcome {
    status: Status,
    text: String,
    sarif: Sarif,
    error: Option<Error>,
}

pub(crate) fn main(arguments: Check) -> Result<Status, Error> {
    let mut finder = Finder::new(arguments.reading.options()?);
    let mut inputs = Vec::new();
    for path in &arguments.paths {
        inputs.extend(finder.expand(path)?);
    }
    let mut statuses = Vec::new();
    match report_all(&inputs, arguments.format, &mut statuses) {
        Ok(()) | Err(Error::Output(ErrorKind::BrokenPipe)) => {
            Ok(statuses.into_iter().max().unwrap_or(Status::Fine))
        }
        Err(error) => Err(error),
    }
}

fn report_all(inputs: &[Input], format: Format, statuses: &mut Vec<Status>) -> Result<(), Error> {
    let (style, mut sarif) = (terminal::style_for(&io::stdout()), Sarif::default());
    let check = |input| check_one(input, format, style);
    for batch in inputs.chunks(BATCH) {
        // Starting threads would take longer than checking one small file.
        let outcomes: Vec<_> = if let [only] = batch {
            vec![check(only)]
        } else {
            batch.par_iter().map(check).collect()
        };
        statuses.extend(outcomes.iter().map(|outcome| outcome.status));
        for outcome in outcomes {
            outcome.error.iter().for_each(terminal::complain);
            terminal::print(&outcome.text)?;
            sarif.append(outcome.sarif);
        }
    }
    match format {
        Format::Sarif => terminal::print(&sarif.finish(!statuses.contains(&Status::Usage))),
        Format::Human if statuses.len() > 1 => terminal::print(&summary(statuses)),
        _ => Ok(()),
    }
}

fn check_one(input: &Input, format: Format, style: Style) -> Outcome {
    match files::read(&input.path).and_then(|source| sem::check(source, &input.options)) {
        Ok(report) => Outcome {
            status: if report.is_accepted() { Status::Fine } else { Status::Rejected },
            text: text_of(&report, format, style),
            sarif: if format == Format::Sarif { report.to_sarif() } else { Sarif::default() },
            error: None,
        },
        Err(error) => Outcome {
            status: Status::Usage,
            text: if format == Format::Json {
                error.to_json(&files::name_of(&input.path))
            } else {
                String::new()
            },
            sarif: Sarif::default(),
            error: Some(error),
        },
    }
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
