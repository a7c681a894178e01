//! Running a suite on the compilers of a whole class.

use rayon::prelude::*;
use sem_core::Map;
use sem_driver::Error;

use super::audit::Test;
use super::trial::Trial;
use super::{Progress, Suite, misfit};
use crate::compiler::Compiler;
use crate::results::{Class, Column, Row, Status, Unpassed};

impl Suite {
    /// Holds each of some named compilers to each test. One that cannot be tried is a row like any other.
    pub fn try_on_all(&self, compilers: &[(String, Compiler)], progress: Progress<'_>) -> Class {
        let mut tests = self.read(&|| ());
        let advice = misfit::explain(&mut tests, &self.skipped);
        let (trial, columns) = (Trial::new(self, &tests), columns(&tests));
        let row = |(name, compiler): &(String, Compiler)| match trial.run(compiler, progress) {
            Ok(results) => Row::of(name, results, &columns),
            Err(Error::Usage(message, help)) => Row::not_tried(name, format!("{message}\n{help}")),
            Err(error) => Row::not_tried(name, error.to_string()),
        };
        let compilers: Vec<_> = compilers.par_iter().with_max_len(1).map(row).collect();
        let passed_by_none = passed_by_none(&tests, &compilers);
        let suite = self.results(&tests, tests.iter().map(|test| test.entry.clone()).collect());
        Class { rules: columns, compilers, passed_by_none, advice, suite }
    }
}

/// The valid programs come first, and then each rule that some test breaks.
fn columns(tests: &[Test<'_>]) -> Vec<Column> {
    let mut counts = Map::<_, usize>::default();
    for test in tests.iter().filter(|test| test.fixture.is_some()) {
        *counts.entry(test.entry.column()).or_default() += 1;
    }
    counts.sort_by_key(|&name, _| (name != Column::VALID, name));
    counts.into_iter().map(|(name, tests)| Column { name, tests }).collect()
}

/// It takes two compilers for a failure to say more about the test than about them.
fn passed_by_none(tests: &[Test<'_>], rows: &[Row]) -> Vec<Unpassed> {
    let finished = rows.iter().filter_map(|row| row.results.as_ref()).filter(|it| !it.interrupted);
    let finished: Vec<_> = finished.collect();
    let unpassed = |(position, test): (usize, &Test<'_>)| {
        let is_unpassed = finished.len() > 1
            && finished.iter().all(|it| it.tests[position].status == Status::Failed);
        let audit = test.entry.problems.first().map(ToString::to_string);
        (is_unpassed && test.fixture.is_some())
            .then(|| Unpassed { name: test.entry.name.clone(), audit })
    };
    tests.iter().enumerate().filter_map(unpassed).collect()
}
