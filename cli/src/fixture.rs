//! Programs that state in comments what should become of them, and the runner that holds them to it.
//!
//! An expectation is a comment that starts with `~`, such as `//~ error unknown-name`. Whatever
//! happens and is not expected is a failure too. `docs/testing.md` lists the expectations.

use std::fmt;

use sem_core::Description;

use crate::options::own_part;
use crate::{Diagnostic, Error, Options, Report, Source};

/// The steps that a fixture may take, so that one that loops still ends.
const STEPS: u64 = 100_000_000;

/// A way in which a program did not do as its comments say.
#[derive(Debug)]
pub struct Mismatch(String);

impl fmt::Display for Mismatch {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

/// A program, and all that is expected of it.
pub struct Fixture {
    name: String,
    text: String,
    options: Options,
    diagnostics: Vec<Finding>,
    ty: Option<String>,
    runs: Vec<ExpectedRun>,
}

/// A diagnostic, as far as a fixture can state it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Finding {
    line: u32,
    what: String,
    /// The code without its prefix.
    code: String,
}

#[derive(Default)]
struct ExpectedRun {
    call: Option<String>,
    input: String,
    output: String,
    findings: Vec<Finding>,
}

impl Fixture {
    /// Reads the expectations of a program. They add to `options`.
    pub fn new(source: &Source, options: &Options) -> Result<Fixture, Error> {
        let language = options.resolve(source)?.language.description();
        let (name, text, mut options) =
            (source.name().into(), source.text().into(), options.clone());
        options.limits.steps = options.limits.steps.min(STEPS);
        let mut fixture =
            Fixture { name, text, options, diagnostics: Vec::new(), ty: None, runs: Vec::new() };
        for (line, text) in (1..).zip(source.text().lines()) {
            for comment in comments(language, text) {
                fixture.expect(line, comment).ok_or_else(|| {
                    let message =
                        format!("{}:{line}: `{comment}` is not an expectation", source.name());
                    Error::Usage(message, "write one such as `error CODE` or `output TEXT`".into())
                })?;
            }
        }
        Ok(fixture)
    }

    fn expect(&mut self, line: u32, comment: &str) -> Option<()> {
        let rest = comment.trim_start_matches('^');
        let line = line.checked_sub((comment.len() - rest.len()) as u32)?;
        let (word, value) = rest.trim_start().split_once(' ').unwrap_or((rest.trim_start(), ""));
        let finding = || Finding { line, what: word.into(), code: own_part(value.trim()).into() };
        match word {
            "dialect" => self.options.dialect = Some(value.into()),
            "with" => self.options.with.push(value.into()),
            "deny" => self.options.deny.push(value.into()),
            "allow" => self.options.allow.push(value.into()),
            "error" | "warning" => self.diagnostics.push(finding()),
            "accepted" => {}
            "type" => self.ty = Some(value.into()),
            "run" => self.runs.push(ExpectedRun::default()),
            "call" => {
                self.runs.push(ExpectedRun { call: Some(value.into()), ..ExpectedRun::default() })
            }
            "input" => self.last_run().input += &(value.to_string() + "\n"),
            "output" => self.last_run().output += &(value.to_string() + "\n"),
            "prints" => self.last_run().output += &serde_json::from_str::<String>(value).ok()?,
            "stops" | "ends-with" => self.last_run().findings.push(finding()),
            _ => return None,
        }
        Some(())
    }

    fn last_run(&mut self) -> &mut ExpectedRun {
        if self.runs.is_empty() {
            self.runs.push(ExpectedRun::default());
        }
        let last = self.runs.len() - 1;
        &mut self.runs[last]
    }

    /// The options that the program is checked with.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The codes, without their prefixes, that the program expects at any stage.
    pub fn codes(&self) -> impl Iterator<Item = &str> {
        self.diagnostics
            .iter()
            .chain(self.runs.iter().flat_map(|run| &run.findings))
            .map(|finding| finding.code.as_str())
    }

    /// Checks the program, makes each of its runs, and returns all that was not as expected.
    pub fn test(&self) -> Result<Vec<Mismatch>, Error> {
        let report = crate::check(self.source()?, &self.options)?;
        let found = report.diagnostics().iter().map(|found| (found.severity.name(), found));
        let mut mismatches = compare(&report, &self.diagnostics, found);
        if self.ty.is_some() && self.ty != report.program_type() {
            mismatches.push(Mismatch(format!(
                "expected the type {:?}, found {:?}",
                self.ty,
                report.program_type()
            )));
        }
        for run in &self.runs {
            mismatches.extend(self.test_run(run)?);
        }
        Ok(mismatches)
    }

    fn source(&self) -> Result<Source, Error> {
        Source::new(&self.name, &self.text)
            .map_err(|why| Error::Unreadable(self.name.clone(), why.to_string()))
    }

    fn test_run(&self, expected: &ExpectedRun) -> Result<Vec<Mismatch>, Error> {
        let (options, mut output) =
            (Options { call: expected.call.clone(), ..self.options.clone() }, Vec::new());
        let run =
            crate::run(self.source()?, &options, &mut expected.input.as_bytes(), &mut output)?;
        let errors = run.report.diagnostics().iter().filter(|found| found.is_error());
        let stops = errors
            .chain(run.error.as_ref().map(|error| &error.diagnostic))
            .map(|found| ("stops", found));
        let found = stops.chain(run.findings.iter().map(|found| ("ends-with", found)));
        let mut mismatches = compare(&run.report, &expected.findings, found);
        let output = String::from_utf8_lossy(&output);
        if output != expected.output {
            mismatches.push(Mismatch(format!(
                "expected the output {:?}, found {output:?}",
                expected.output
            )));
        }
        if let Some(call) = &expected.call {
            mismatches
                .iter_mut()
                .for_each(|mismatch| mismatch.0 = format!("{call}: {}", mismatch.0));
        }
        Ok(mismatches)
    }
}

/// The text of each expectation on a line.
fn comments<'a>(language: &Description, line: &'a str) -> Vec<&'a str> {
    let [open, close] = language.comment;
    let inside = |comment: &'a str| {
        comment
            .split_once(close)
            .filter(|_| !close.is_empty())
            .map_or(comment, |(inside, _)| inside)
    };
    line.split(&format!("{open}~")).skip(1).map(|comment| inside(comment).trim_end()).collect()
}

fn compare<'a>(
    report: &Report,
    expected: &[Finding],
    found: impl Iterator<Item = (&'a str, &'a Diagnostic)>,
) -> Vec<Mismatch> {
    let (mut missing, mut mismatches) = (expected.to_vec(), Vec::new());
    for (what, diagnostic) in found {
        let line = report.source.position(diagnostic.span.start).line;
        // A call is written in a comment, so what is found in it may be expected on any line.
        let in_call = report.source.call().is_some_and(|call| diagnostic.span.start >= call.start);
        let matches = |e: &Finding| {
            (e.line == line || in_call) && e.what == what && e.code == own_part(diagnostic.code)
        };
        match missing.iter().position(matches) {
            Some(position) => _ = missing.remove(position),
            None => mismatches.push(Mismatch(format!(
                "line {line}: unexpected {what} {}: {}",
                diagnostic.code, diagnostic.message
            ))),
        }
    }
    let missing = missing.iter().map(|Finding { line, what, code }| {
        Mismatch(format!("line {line}: missing {what} {code}"))
    });
    mismatches.into_iter().chain(missing).collect()
}
