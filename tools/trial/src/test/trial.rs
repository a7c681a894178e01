//! Running a suite on another compiler.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use rayon::prelude::*;
use sem_core::generate::Cases;
use sem_driver::Error;

use super::audit::Test;
use super::{Progress, Suite};
use crate::compiler::{Compiler, OtherDialect};
use crate::expectations::ExpectedRun;
use crate::infer::best_built_in;
use crate::results::{Entry, Problem, Results};

/// A suite that has been audited, ready for any number of compilers.
pub(super) struct Trial<'a> {
    suite: &'a Suite,
    tests: &'a [Test<'a>],
    /// The runs of each, once some compiler has needed them.
    runs: Vec<OnceLock<Vec<ExpectedRun>>>,
    dialects: Vec<Cases>,
}

impl<'a> Trial<'a> {
    pub(super) fn new(suite: &'a Suite, tests: &'a [Test<'a>]) -> Trial<'a> {
        let dialects = suite.dialects(tests).into_values().map(|it| it.cases).collect();
        Trial { suite, tests, runs: vec![OnceLock::new(); tests.len()], dialects }
    }

    /// An interruption leaves out the tests that had not ended.
    pub(super) fn run(
        &self,
        compiler: &Compiler,
        progress: Progress<'_>,
    ) -> Result<Results, Error> {
        if let [first, more @ ..] = &self.dialects[..] {
            compiler.set_up(first, &Vec::from_iter(more), OtherDialect::Refuse(best_built_in))?;
        }
        let all = self.tests.par_iter().zip(&self.runs).with_max_len(1);
        let tried = all.map(|(test, runs)| Ok((&*test.file.path, try_one(test, runs, compiler)?)));
        let ended =
            tried.inspect(|_| progress()).filter(|it| !matches!(it, Err(Error::Interrupted)));
        let entries = discount_twins(ended.collect::<Result<_, _>>()?);
        Ok(Results {
            learned: compiler.learned(),
            interrupted: entries.len() < self.tests.len(),
            compiler_runs: Some(compiler.runs()),
            ..self.suite.results(self.tests, entries)
        })
    }
}

/// Puts what a compiler does in place of the audit.
fn try_one(
    test: &Test<'_>,
    runs: &OnceLock<Vec<ExpectedRun>>,
    compiler: &Compiler,
) -> Result<Entry, Error> {
    let Some(fixture) = &test.fixture else { return Ok(test.entry.clone()) };
    let path = &test.file.path;
    let compiled =
        compiler.compile(path.file_name().unwrap_or_default(), &(test.file.read)(path)?)?;
    let is_valid = fixture.is_valid() == Some(true);
    let mut problem = compiled.judge(is_valid).or_else(|| compiled.judge_blame(fixture.header()?));
    if compiler.run_with.is_some() {
        for run in runs.get_or_init(|| fixture.whole_runs()) {
            problem = problem.map_or_else(|| compiled.run(run), |first| Ok(Some(first)))?;
        }
    }
    let doubt = test.entry.problems.first().filter(|_| problem.is_some());
    let note = doubt.map(|doubt| format!("the test may be at fault: {doubt}"));
    let entry = Entry { note, fits: None, ..test.entry.clone() };
    Ok(entry.with(problem.into_iter().collect()))
}

/// A compiler that rejects `valid/NAME` earns nothing by rejecting `invalid/NAME` too.
fn discount_twins(tests: Vec<(&Path, Entry)>) -> Vec<Entry> {
    let is_refused =
        |entry: &Entry| entry.problems.iter().any(|it| it.problem != Problem::WrongOutput);
    let refused: BTreeSet<_> = tests.iter().filter(|it| is_refused(&it.1)).map(|it| it.0).collect();
    let discount = |(path, entry): (_, Entry)| match original_of(path) {
        Some(original) if refused.contains(&*original) => {
            entry.skipped(format!("its original, {}, failed", original.display()))
        }
        _ => entry,
    };
    tests.into_iter().map(discount).collect()
}

fn original_of(twin: &Path) -> Option<PathBuf> {
    let folder = twin.parent().filter(|folder| folder.ends_with("invalid"))?;
    Some(folder.with_file_name("valid").join(twin.file_name()?))
}
