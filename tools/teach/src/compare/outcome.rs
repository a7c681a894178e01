//! What comes of checking a program and running it within bounds.

use sem_core::diagnostic::Diagnostic;
use sem_core::rules::{Judgment, Rule};
use sem_core::source::Source;
use sem_driver::{Error, Options, Report, Run};
use sem_runtime::Limits;

pub(super) struct Outcome {
    pub(super) report: Report,
    pub(super) output: String,
    /// What stopped the run.
    pub(super) error: Option<Diagnostic>,
    was_run: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Ending {
    Rejected,
    /// It is valid, but has nowhere to start.
    NotRun,
    Stopped,
    Finished,
}

impl Outcome {
    pub(super) fn of(source: Source, options: &Options, input: &[u8]) -> Result<Outcome, Error> {
        let mut options = options.clone();
        (options.record, options.limits) = (true, Limits::bounded());
        let (mut run, mut output) =
            (Run::prepare(source, &options)?, sem_driver::Captured::default());
        let was_run = run.report.checked.start().is_some();
        if was_run {
            run = run.start(&options, &mut &*input, &mut output)?;
        }
        let error = run.error.map(|error| error.diagnostic);
        Ok(Outcome { report: run.report, output: output.into_text(), error, was_run })
    }

    pub(super) fn ending(&self) -> Ending {
        match self.error {
            _ if !self.report.is_accepted() => Ending::Rejected,
            _ if !self.was_run => Ending::NotRun,
            Some(_) => Ending::Stopped,
            None => Ending::Finished,
        }
    }

    /// The first error, or else what stopped the run, or else the first warning.
    pub(super) fn finding(&self) -> Option<&Diagnostic> {
        let all = self.report.diagnostics();
        all.iter().find(|found| found.is_error()).or(self.error.as_ref()).or(all.first())
    }

    /// Each application of a rule, in order.
    pub(super) fn rules(&self) -> impl Iterator<Item = &'static Rule> {
        let steps = self.report.checked.derivation.iter().flat_map(|derivation| &derivation.steps);
        steps.filter_map(|step| match step.judgment {
            Judgment::Rule { rule, .. } if !step.is_citation && !step.is_continuation => Some(rule),
            _ => None,
        })
    }
}
