//! A program whose fate is known, and how well a dialect fits it.

use sem_core::diagnostic::Diagnostic;
use sem_core::rules::Kind;
use sem_core::{Dialect, Set};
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
        self.fit_given(&self.program.first_errors_in(dialect), dialect)
    }

    fn fit_given(&self, found: &[Diagnostic], dialect: &'static Dialect) -> Fit {
        match found.last() {
            last if last.is_none() != self.is_valid => Fit::OtherVerdict,
            None if self.wrong_output(dialect).is_some() => Fit::OtherOutput,
            None => Fit::Exact,
            Some(_) if self.are_as_stated(found) => Fit::Exact,
            // The repair of a syntax error may show that the mistake is before where the parser stopped.
            Some(last)
                if self.may_follow_a_stated_error(last)
                    && self.are_as_stated(&self.program.errors_in(dialect)) =>
            {
                Fit::Exact
            }
            Some(_) => Fit::OtherError,
        }
    }

    fn line_of(&self, offset: u32) -> u32 {
        self.program.source().position(offset).line
    }

    fn may_follow_a_stated_error(&self, error: &Diagnostic) -> bool {
        is_syntax(error)
            && self.errors.iter().any(|&(line, _)| line <= self.line_of(error.span.end))
    }

    fn are_as_stated(&self, found: &[Diagnostic]) -> bool {
        self.errors.iter().all(|(line, code)| {
            found.iter().any(|error| {
                [error.span.start, error.blame].map(|at| self.line_of(at)).contains(line)
                    && code.as_ref().is_none_or(|code| code == own_part(error.code))
            })
        })
    }

    /// What is wrong with the first of its runs that does not go as stated.
    pub(super) fn wrong_output(&self, dialect: &'static Dialect) -> Option<String> {
        self.runs.iter().find_map(|(program, expected)| {
            let Some(run) = program.run_in(dialect, expected.input.as_bytes()) else {
                // A call may be meant to be rejected.
                return (!expected.stops()).then(|| "it cannot be run".into());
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
        let found = self.program.first_errors_in(dialect);
        match self.fit_given(&found, dialect) {
            Fit::Exact => 0,
            Fit::OtherError => 300,
            Fit::OtherOutput => 600,
            Fit::OtherVerdict => 1000 + self.remoteness(&found),
        }
    }

    /// A number below 500 that grows with the kinds of error. One that names its switch counts less,
    /// and one that stops the parser counts for all the text that is left unread.
    fn remoteness(&self, errors: &[Diagnostic]) -> u32 {
        let kinds: Set<_> = errors.iter().map(|error| (error.code, error.lifted_by)).collect();
        let weights = kinds.iter().map(|(_, change)| if change.is_some() { 4 } else { 12 });
        let length = self.program.source().text().len().max(1);
        let stop = errors.last().filter(|last| is_syntax(last) && last.lifted_by.is_none());
        let unread =
            stop.map_or(0, |it| 60 + 60 * length.saturating_sub(it.span.start as usize) / length);
        let weight = weights.sum::<usize>() + errors.len().min(20) + unread;
        (500 * weight / (weight + 60)) as u32
    }
}

pub(super) fn is_syntax(error: &Diagnostic) -> bool {
    error.failure.is_some_and(|failure| failure.kind == Kind::Syntax)
}
