//! Holding a fixture to what `sem` makes of it.

use sem_core::Stage;
use sem_core::diagnostic::Diagnostic;
use sem_driver::codes::{is_listed, own_part};
use sem_driver::{Error, Report};

use super::{Claim, ExpectedRun, Finding, Fixture, Mismatch, Output};
use crate::results::Problem;

/// How many of a program's errors a message lists.
const MOST_LISTED: usize = 5;

impl Fixture {
    /// Checks the program, makes each of its runs, and returns all that was not as expected.
    pub fn test(&self) -> Result<Vec<Mismatch>, Error> {
        self.audit(&sem_driver::check(self.source(), &self.options)?, &[])
    }

    /// The rest of [`Fixture::test`]. A course's label is not held to the codes in `skipped`.
    pub(crate) fn audit(
        &self,
        report: &Report,
        skipped: &[String],
    ) -> Result<Vec<Mismatch>, Error> {
        let is_asked_for =
            |found: &&Diagnostic| found.is_error() && !is_listed(found.code, skipped);
        let mut mismatches = if self.labels.is_empty() {
            self.audit_comments(report)
        } else {
            let errors: Vec<_> = report.diagnostics().iter().filter(is_asked_for).collect();
            self.audit_labels(report, &errors)
        };
        let can_run =
            self.options.stage == Stage::Types && (self.is_annotated || report.is_accepted());
        for run in self.runs.iter().filter(|_| can_run) {
            mismatches.extend(self.audit_run(run)?);
        }
        Ok(mismatches)
    }

    fn audit_comments(&self, report: &Report) -> Vec<Mismatch> {
        let found = report.diagnostics().iter().map(|found| (found.severity.name(), found));
        let is_judged = |expected: &&Finding| {
            let mut failures = report.language.failures();
            let failure = failures.find(|failure| own_part(failure.code) == expected.code);
            failure.is_none_or(|failure| Stage::of(failure) <= self.options.stage)
                || report.diagnostics().iter().any(|found| own_part(found.code) == expected.code)
        };
        let expected: Vec<_> = self.diagnostics.iter().filter(is_judged).cloned().collect();
        let mut mismatches = compare(report, &expected, found);
        let has_other_type = self.options.stage == Stage::Types && self.ty != report.program_type();
        if let Some(expected) = self.ty.as_ref().filter(|_| has_other_type) {
            let found = report.program_type().unwrap_or("none".into());
            let message = format!("expected the type {expected}, found {found}");
            mismatches.push(Mismatch::new(Problem::WrongLabel, message));
        }
        mismatches
    }

    fn audit_labels(&self, report: &Report, errors: &[&Diagnostic]) -> Vec<Mismatch> {
        let line_of = |offset| report.source.position(offset).line;
        let describe = |error: &&Diagnostic| {
            format!("\n  line {} has {}: {}", line_of(error.span.start), error.code, error.message)
        };
        let found = errors.iter().take(MOST_LISTED).map(describe).collect::<String>();
        if let Some(label) = self.labels.iter().find(|label| label.is_valid() != errors.is_empty())
        {
            let message = match label.is_valid() {
                true => format!("{} says that it is valid, but:{found}", label.origin),
                false => format!("{} says that it is invalid, but it breaks no rule", label.origin),
            };
            return vec![Mismatch::new(Problem::WrongLabel, message)];
        }
        let is_on = |line: u32, error: &Diagnostic| {
            line_of(error.blame) == line || line_of(error.span.start) == line
        };
        let elsewhere = self.header_line().filter(|&line| !errors.iter().any(|e| is_on(line, e)));
        let elsewhere = elsewhere.map(|line| {
            Mismatch::new(Problem::OtherPlace, format!("its header says line {line}, but:{found}"))
        });
        let promises_one = self.labels.iter().any(|label| label.claim == Claim::OneError);
        let several = (promises_one && errors.len() > 1).then(|| {
            let message = format!("it fails for {} reasons:{found}", errors.len());
            Mismatch::new(Problem::SeveralReasons, message)
        });
        elsewhere.into_iter().chain(several).collect()
    }

    fn audit_run(&self, expected: &ExpectedRun) -> Result<Vec<Mismatch>, Error> {
        let mut options = self.options.clone();
        options.call = expected.call.clone();
        let (run, output) = sem_driver::capture(self.source(), &options, &expected.input)?;
        let errors = run.report.diagnostics().iter().filter(|found| found.is_error());
        let stop = run.error.as_ref().map(|error| &error.diagnostic);
        // An endless loop is no run-time error.
        let is_foreseen = |stop: &&Diagnostic| expected.must_stop && stop.code != "limit::steps";
        let stops = errors.chain(stop.filter(|it| !is_foreseen(it))).map(|found| ("stops", found));
        let warnings = run.findings.iter().filter(|_| self.is_annotated);
        let found = stops.chain(warnings.map(|found| ("ends-with", found)));
        let mut mismatches = compare(&run.report, &expected.findings, found);
        if expected.must_stop && stop.is_none() {
            let message =
                "its folder says that its run stops with an error, but it runs to its end";
            mismatches.push(Mismatch::new(Problem::WrongLabel, message));
        }
        let compare_output = if self.is_exact { Output::compare_exactly } else { Output::compare };
        mismatches.extend(compare_output(&expected.output, &output));
        if let Some(call) = &expected.call {
            for mismatch in &mut mismatches {
                mismatch.message = format!("{call}: {}", mismatch.message);
            }
        }
        Ok(mismatches)
    }
}

fn compare<'a>(
    report: &Report,
    expected: &[Finding],
    found: impl Iterator<Item = (&'a str, &'a Diagnostic)>,
) -> Vec<Mismatch> {
    let (mut missing, mut unexpected) = (expected.to_vec(), Vec::new());
    for (what, diagnostic) in found {
        let line = report.source.position(diagnostic.span.start).line;
        // A call is written in a comment, so what is found in it may be expected on any line.
        let in_call = report.source.call().is_some_and(|call| diagnostic.span.start >= call.start);
        let matches = |e: &Finding| {
            (e.line == line || in_call) && e.what == what && e.code == own_part(diagnostic.code)
        };
        match missing.iter().position(matches) {
            Some(position) => _ = missing.remove(position),
            None => unexpected.push((line, what, diagnostic)),
        }
    }
    let has_moved = |e: &Finding| unexpected.iter().any(|found| e.code == own_part(found.2.code));
    let problem = match &missing[..] {
        [] if !report.is_accepted() && expected.iter().any(|e| e.what == "error") => {
            Problem::SeveralReasons
        }
        [_, ..] if missing.iter().all(has_moved) => Problem::OtherPlace,
        _ => Problem::WrongLabel,
    };
    let unexpected = unexpected.iter().map(|(line, what, found)| {
        format!("line {line}: unexpected {what} {}: {}", found.code, found.message)
    });
    let missing = missing
        .iter()
        .map(|Finding { line, what, code }| format!("line {line}: missing {what} {code}"));
    unexpected.chain(missing).map(|message| Mismatch::new(problem, message)).collect()
}
