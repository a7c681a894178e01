//! `sem test`.

use std::path::{Path, PathBuf};

use clap::Args;
use sem_core::diagnostic::count;
use sem_trial::compiler::Compiler;
use sem_trial::results::{Problem, Results};
use sem_trial::test::Suite;

use super::reading::Reading;
use super::testing::Testing;
use super::{Status, terminal};
use crate::files::Finder;
use crate::{Backend, Error};

const EXAMPLES: &str = "\
Examples:
  sem test --dialect uns2023 resources/
  sem test suite --against 'python3 checker.py {}' --format junit > results.xml";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Test {
    /// Folders of programs that state what they expect
    #[arg(required = true, value_name = "DIR")]
    paths: Vec<PathBuf>,
    /// What runs the programs
    #[arg(long, value_enum, default_value_t, conflicts_with = "against")]
    backend: Backend,
    #[command(flatten)]
    testing: Testing,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn main(Test { paths, backend, testing, reading }: Test) -> Result<Status, Error> {
    let mut options = reading.options()?;
    options.backend = backend;
    let (mut finder, mut suite) = (Finder::new(options), Suite::default());
    (suite.compiler, suite.skipped) = (testing.prepare()?, testing.skip.clone());
    for path in &paths {
        suite.files.extend(finder.tests(path)?);
    }
    suite.new_tests =
        new_folder(paths.iter().find(|path| path.is_dir()).map_or(Path::new(""), |path| path));

    let progress = terminal::progress("tests".into(), Some(suite.files.len() as u64));
    let results = suite.run(&|| progress.inc(1));
    progress.finish_and_clear();
    let results = results?;
    let status = testing.report(&results, Results::to_human, &|_| None)?;
    if results.interrupted && suite.compiler.as_ref().is_some_and(Compiler::is_spent) {
        let left = count(suite.files.len() - results.tests.len(), "test");
        terminal::remark(&format!("the calls ran out, with {left} still to try\n"));
    }

    if results.tested == 0 && !results.interrupted {
        let help = "label a test with a comment such as `//~ accepted` or `//~ error CODE`, or as its course does";
        return Err(Error::Usage("no file is a test that counts".into(), help.into()));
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
