//! `sem test`.

use std::path::{Path, PathBuf};

use clap::Args;
use sem_core::diagnostic::count;
use sem_trial::compiler::Compiler;
use sem_trial::results::{Problem, Results};
use sem_trial::test::Suite;

use super::reading::{Labelling, Reading};
use super::testing::{ResultsFormat, Testing};
use super::{Status, terminal};
use crate::files::{self, Finder};
use crate::{Backend, Error};

const EXAMPLES: &str = "\
Examples:
  sem test --dialect uns2023 resources/
  sem test week1 --stage lexer --valid 'ok_*' --invalid 'no_*'
  sem test suite --against 'python3 checker.py {}' --format junit > results.xml
  sem test suite --submissions handed-in --against './run.sh {}' --format csv > marks.csv";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Test {
    /// Folders of tests, or single tests
    #[arg(required = true, value_name = "DIR")]
    paths: Vec<PathBuf>,
    /// What runs the programs
    #[arg(long, value_enum, default_value_t, conflicts_with = "against")]
    backend: Backend,
    /// A folder with a folder for each student; the `--against` command runs in a copy of each
    #[arg(long, value_name = "DIR", requires = "against")]
    submissions: Option<PathBuf>,
    #[command(flatten)]
    labelling: Labelling,
    #[command(flatten)]
    testing: Testing,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn main(arguments: Test) -> Result<Status, Error> {
    let Test { paths, backend, submissions, labelling, testing, reading } = arguments;
    let mut options = reading.options_for(&testing.staging)?;
    options.backend = backend;
    testing.prepare()?;
    let compilers = match &submissions {
        Some(folder) => handed_in(folder, testing.compiler.compiler()?)?,
        None => testing.compiler.compilers()?,
    };
    let typed = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into());
    let suite = Suite {
        files: Finder::new(options).tests(&paths, labelling.labels())?,
        skipped: testing.skip.clone(),
        new_tests: new_folder(
            paths.iter().find(|path| path.is_dir()).map_or(Path::new(""), |it| it),
        ),
        command: ["sem".into()].into_iter().chain(typed).collect(),
    };
    match (&compilers[..], testing.format == ResultsFormat::Csv) {
        ([], true) => {
            let message = "`--format csv` is a table of compilers, and none is named";
            Err(Error::Usage(message.into(), "add `--against`, or try `--format json`".into()))
        }
        ([], false) => test(&suite, None, &testing),
        ([(_, only)], false) if submissions.is_none() => test(&suite, Some(only), &testing),
        (all, _) => test_class(&suite, all, testing.format),
    }
}

/// A compiler for each folder in a folder, by name.
fn handed_in(folder: &Path, model: Option<Compiler>) -> Result<Vec<(String, Compiler)>, Error> {
    let entries = folder
        .read_dir()
        .map_err(|why| Error::Unreadable(files::name_of(folder), files::reason(&why)))?;
    let submission = |entry: std::fs::DirEntry| {
        let name = entry.file_name().to_string_lossy().into_owned();
        let is_one = entry.path().is_dir() && !name.starts_with('.') && name != "__MACOSX";
        is_one.then_some((name, model.as_ref()?.in_folder(&entry.path())))
    };
    let mut all: Vec<_> = entries.flatten().filter_map(submission).collect();
    all.sort_by(|one, other| one.0.cmp(&other.0));
    if all.is_empty() {
        let message = format!("there is no submission in {}", folder.display());
        return Err(Error::Usage(
            message,
            "give each student's work a folder of its own there".into(),
        ));
    }
    Ok(all)
}

/// Audits a suite, or runs it on one compiler.
fn test(suite: &Suite, compiler: Option<&Compiler>, testing: &Testing) -> Result<Status, Error> {
    let progress = terminal::progress("tests".into(), Some(suite.files.len() as u64));
    let step = || progress.inc(1);
    let results = compiler.map_or_else(|| Ok(suite.audit(&step)), |it| suite.try_on(it, &step));
    progress.finish_and_clear();
    let results = results?;
    let status = testing.report(&results, Results::to_human, &|_| None)?;
    if results.interrupted && compiler.is_some_and(Compiler::is_spent) {
        let left = count(suite.files.len() - results.tests.len(), "test");
        terminal::remark(&format!("the calls ran out, with {left} still to try\n"));
    }
    unless_unusable(&results, status)
}

fn test_class(
    suite: &Suite,
    compilers: &[(String, Compiler)],
    format: ResultsFormat,
) -> Result<Status, Error> {
    let progress =
        terminal::progress("tests".into(), Some((suite.files.len() * compilers.len()) as u64));
    let class = suite.try_on_all(compilers, &|| progress.inc(1));
    progress.finish_and_clear();
    let text = match format {
        ResultsFormat::Human => class.to_human(),
        ResultsFormat::Json => class.to_json(),
        ResultsFormat::Junit => class.to_junit(),
        ResultsFormat::Html => class.to_html(sem_teach::THEME),
        ResultsFormat::Csv => class.to_csv(),
    };
    let status = if class.is_clean() { Status::Fine } else { Status::Rejected };
    unless_unusable(&class.suite, terminal::conclude(&text, status)?)
}

/// A suite with no test, or with one that cannot be read, is wrong usage.
fn unless_unusable(results: &Results, status: Status) -> Result<Status, Error> {
    if results.tested == 0 && !results.interrupted {
        let comments = "label a test with a comment such as `//~ accepted` or `//~ error CODE`";
        let help = match &results.label_command {
            Some(command) => {
                format!("say which are valid and which are not, as in\n{command}\nor {comments}")
            }
            None if !results.labels.is_empty() => {
                "`--skip` or `--stage` leaves out every one".into()
            }
            None => format!("{comments}, or with `--valid` and `--invalid`"),
        };
        return Err(Error::Usage("no file is a test that counts".into(), help));
    }
    let mut problems = results.tests.iter().flat_map(|test| &test.problems);
    Ok(if problems.any(|found| found.problem == Problem::Unreadable) {
        Status::Usage
    } else {
        status
    })
}

/// A place in a suite where new tests overwrite nothing.
fn new_folder(suite: &Path) -> PathBuf {
    let names = (2..).map(|number| format!("generated-{number}"));
    let mut folders = std::iter::once("generated".into()).chain(names).map(|name| suite.join(name));
    folders.find(|folder| !folder.exists()).unwrap_or_default()
}
