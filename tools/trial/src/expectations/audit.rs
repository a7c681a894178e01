//! Holding a fixture to what `sem` makes of it.

use sem_core::diagnostic::Diagnostic;
use sem_driver::codes::{is_listed, own_part};
use sem_driver::{Error, Report};

use super::{ExpectedRun, Finding, Fixture, Mismatch};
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
        for run in self.runs.iter().filter(|_| self.is_annotated || report.is_accepted()) {
            mismatches.extend(self.audit_run(run)?);
        }
        Ok(mismatches)
    }

    fn audit_comments(&self, report: &Report) -> Vec<Mismatch> {
        let found = report.diagnostics().iter().map(|found| (found.severity.name(), found));
        let mut mismatches = compare(report, &self.diagnostics, found);
        if let Some(expected) = self.ty.as_ref().filter(|_| self.ty != report.program_type()) {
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
        if let Some(label) = self.labels.iter().find(|label| label.is_valid != errors.is_empty()) {
            let message = match label.is_valid {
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
        let several = (errors.len() > 1).then(|| {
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
        let stops = errors
            .chain(run.error.as_ref().map(|error| &error.diagnostic))
            .map(|found| ("stops", found));
        let warnings = run.findings.iter().filter(|_| self.is_annotated);
        let found = stops.chain(warnings.map(|found| ("ends-with", found)));
        let mut mismatches = compare(&run.report, &expected.findings, found);
        mismatches.extend(expected.output.compare(&output));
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
