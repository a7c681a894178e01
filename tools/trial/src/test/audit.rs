//! What the rules say of one file of a suite.

use sem_core::diagnostic::Diagnostic;
use sem_core::{Dialect, Stage};
use sem_driver::codes::is_listed;
use sem_driver::{Error, Options, Report};

use crate::expectations::{Fixture, TestFile, is_text};
use crate::results::{Entry, Mismatch, Problem, Status};

/// A file that has been read, and what the rules say of it.
pub(super) struct Test<'a> {
    pub(super) file: &'a TestFile,
    pub(super) entry: Entry,
    /// Only if it is to be counted.
    pub(super) fixture: Option<Fixture>,
    /// Its dialect, with the switches that it sets.
    pub(super) dialect: Option<&'static Dialect>,
    /// The codes of its errors.
    pub(super) codes: Vec<&'static str>,
}

impl<'a> Test<'a> {
    /// Audits a file under some options. The codes in `skipped` are not asked for.
    pub(super) fn of(file: &'a TestFile, options: &Options, skipped: &[String]) -> Test<'a> {
        let entry = Entry::new(file.path.display().to_string());
        let mut test = Test { file, entry, fixture: None, dialect: None, codes: Vec::new() };
        if let Err(error) = test.audit(options, skipped) {
            test.entry =
                test.entry.with(vec![Mismatch::new(Problem::Unreadable, error.to_string())]);
        }
        test
    }

    /// What its label says, if it counts.
    pub(super) fn is_valid(&self) -> Option<bool> {
        self.fixture.as_ref()?.is_valid()
    }

    /// Whether it counts, and the rules give another verdict than its label.
    pub(super) fn has_wrong_verdict(&self) -> bool {
        self.is_valid().is_some_and(|is_valid| is_valid != self.codes.is_empty())
    }

    fn audit(&mut self, options: &Options, skipped: &[String]) -> Result<(), Error> {
        let (file, source) = (self.file, self.file.text_at(&self.file.path)?);
        self.entry.status = Status::Unlabelled;
        if is_text(&file.path) && options.resolve(&source).is_err() {
            self.entry.note = Some("if it is a program, name its language with `--lang`".into());
            return Ok(());
        }
        let fixture = Fixture::at(file, &source, options)?;
        let Some(is_valid) = fixture.is_valid() else { return Ok(()) };
        self.entry.label = Some(fixture.convention().into());
        let report = sem_driver::check(source, fixture.options())?;
        let errors = report.diagnostics().iter().filter(|found| found.is_error());
        let (left_out, errors): (Vec<_>, Vec<_>) =
            errors.partition(|it| is_listed(it.code, skipped));
        let entry = self.entry.clone();
        if !is_valid
            && errors.is_empty()
            && let Some(why) = excuse(&fixture, &left_out)?
        {
            self.entry = entry.skipped(why);
            return Ok(());
        }
        let problems = fixture.audit(&report, skipped)?;
        self.entry = describe(entry, &report, errors.first().copied()).with(problems);
        self.entry.is_valid = Some(is_valid);
        self.codes = errors.iter().map(|error| error.code).collect();
        (self.dialect, self.fixture) = (Some(report.rules), Some(fixture));
        Ok(())
    }
}

/// Why an invalid test does not count, if it has no error that is asked for.
fn excuse(fixture: &Fixture, left_out: &[&Diagnostic]) -> Result<Option<String>, Error> {
    let mut options = fixture.options().clone();
    if let Some(first) = left_out.first() {
        return Ok(Some(format!("{} is skipped", first.code)));
    } else if std::mem::take(&mut options.stage) == Stage::Types {
        return Ok(None);
    }
    let whole = sem_driver::check(fixture.source(), &options)?;
    let later = whole.diagnostics().iter().find(|found| found.is_error());
    Ok(later.map(|error| format!("its error, {}, is of a later stage", error.code)))
}

/// Files an entry under the rule of its first error.
fn describe(mut entry: Entry, report: &Report, error: Option<&Diagnostic>) -> Entry {
    let Some(error) = error else { return entry };
    let failure = report.language.failures().find(|failure| failure.code == error.code);
    entry = entry.about(failure.map(|failure| failure.rule), failure);
    entry.code = Some(error.code);
    entry.line = Some(report.source.position(error.span.start).line);
    let mut help = error.help.iter().flat_map(|help| help.lines());
    entry.note = help.find(|line| line.contains("--dialect")).map(String::from);
    entry
}
