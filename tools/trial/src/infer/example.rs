//! A program whose fate is known, and how well a dialect fits it.

use sem_core::Dialect;
use sem_core::diagnostic::Diagnostic;
use sem_driver::codes::own_part;
use sem_driver::{Error, Options, Subject};

use crate::expectations::{ExpectedRun, Fixture};

/// The steps that a run may take. One that needs more is held only to its verdict.
pub(super) const STEPS: u64 = 2_000_000;

/// A labelled test, or a program with a compiler's answer.
pub(super) struct Example {
    pub(super) program: Subject,
    pub(super) is_valid: bool,
    /// The line of each error that it states, and perhaps the code.
    pub(super) errors: Vec<(u32, Option<String>)>,
    /// Each run that it states, with the program as that run calls it.
    pub(super) runs: Vec<(Subject, ExpectedRun)>,
}

/// How well a dialect fits an example, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    Exact,
    /// The program is rightly rejected, but not for the error that it states.
    OtherError,
    OtherOutput,
    OtherVerdict,
}

impl Example {
    /// The example that a test is, if it has a label. Its own dialect plays no part in its checks.
    pub(super) fn of(fixture: &Fixture) -> Result<Option<Example>, Error> {
        let Some(is_valid) = fixture.is_valid() else { return Ok(None) };
        let mut options = fixture.options().clone();
        options.limits.steps = STEPS;
        // The `sem.toml` that defined the test's own dialect may be the one that is being sought.
        if options.resolve(&fixture.source()).is_err() {
            (options.dialect, options.set) = (None, Vec::new());
        }
        let run = |run: &ExpectedRun| {
            let mut options: Options = options.clone();
            options.call = run.call.clone();
            Ok((Subject::new(fixture.source(), &options)?, run.clone()))
        };
        let runs = fixture.runs().iter().filter(|_| is_valid).map(run);
        let runs = runs.collect::<Result<_, Error>>()?;
        let program = Subject::new(fixture.source(), &options)?;
        Ok(Some(Example { program, is_valid, errors: fixture.stated_errors(), runs }))
    }

    pub(super) fn fit(&self, dialect: &'static Dialect) -> Fit {
        if !self.is_valid && !self.errors.is_empty() {
            return self.fit_of_errors(&self.program.errors_in(dialect));
        }
        // A run checks the program too, so the usual case takes one check.
        let prints_as_stated = self.wrong_output(dialect).is_none();
        match (prints_as_stated, self.is_valid) {
            (true, true) if !self.runs.is_empty() => Fit::Exact,
            _ if self.program.is_valid_in(dialect) != self.is_valid => Fit::OtherVerdict,
            (true, _) => Fit::Exact,
            (false, _) => Fit::OtherOutput,
        }
    }

    fn fit_of_errors(&self, found: &[Diagnostic]) -> Fit {
        let line_of = |offset| self.program.source().position(offset).line;
        let is_found = |(line, code): &(u32, Option<String>)| {
            found.iter().any(|error| {
                [error.span.start, error.blame].map(line_of).contains(line)
                    && code.as_ref().is_none_or(|code| code == own_part(error.code))
            })
        };
        match found {
            [] => Fit::OtherVerdict,
            _ if self.errors.iter().all(is_found) => Fit::Exact,
            _ => Fit::OtherError,
        }
    }

    /// What is wrong with the first of its runs that does not go as stated.
    pub(super) fn wrong_output(&self, dialect: &'static Dialect) -> Option<String> {
        self.runs.iter().find_map(|(program, expected)| {
            let Some(run) = program.run_in(dialect, expected.input.as_bytes()) else {
                // A call may be meant to be rejected.
                let is_meant = expected.stops() && self.program.is_valid_in(dialect);
                return (!is_meant).then(|| "it cannot be run".into());
            };
            match &run.stop {
                _ if run.is_cut_short() => None,
                Some(stop) if !expected.stops() => {
                    Some(format!("its run stops with {}", stop.code))
                }
                None if expected.stops() => Some("its run does not stop with an error".into()),
                _ => expected.output.compare(&run.output).map(|mismatch| mismatch.message),
            }
        })
    }

    /// How far a dialect is from fitting it. A valid program that is rejected counts by its errors,
    /// so that a search sees progress where it takes several switches to accept it.
    pub(super) fn cost(&self, dialect: &'static Dialect) -> u32 {
        match self.fit(dialect) {
            Fit::Exact => 0,
            Fit::OtherError => 300,
            Fit::OtherOutput => 600,
            Fit::OtherVerdict if self.is_valid => {
                1000 + remoteness(&self.program.errors_in(dialect))
            }
            Fit::OtherVerdict => 1000,
        }
    }
}

/// A number below 500 that grows with the kinds of error. One that names its switch counts less.
fn remoteness(errors: &[Diagnostic]) -> u32 {
    let kinds: sem_core::Set<_> =
        errors.iter().map(|error| (error.code, error.lifted_by)).collect();
    let weights = kinds.iter().map(|(_, change)| if change.is_some() { 4 } else { 12 });
    let weight = weights.sum::<usize>() + errors.len().min(20);
    (500 * weight / (weight + 40)) as u32
}
