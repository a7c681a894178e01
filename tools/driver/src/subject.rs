//! One program under many dialects. The options are resolved once, and each check names its dialect.

use sem_core::diagnostic::Diagnostic;
use sem_core::dialect::OpenPoint;
use sem_core::source::Source;
use sem_core::{Checked, Dialect, Language, Settings};
use sem_runtime::Limits;

use crate::error::Error;
use crate::options::{Options, Resolved};
use crate::run::{Captured, Run, with_call};

/// A program that can be checked and run in any dialect of its language.
pub struct Subject {
    source: Source,
    options: Options,
    resolved: Resolved,
}

/// What a run printed, and how it ended.
#[derive(Debug)]
pub struct Execution {
    /// What it printed.
    pub output: String,
    /// The error or the limit that stopped it.
    pub stop: Option<Diagnostic>,
}

impl Subject {
    /// A program with its options. Its runs are bounded, whatever the options allow.
    pub fn new(source: Source, options: &Options) -> Result<Subject, Error> {
        let (mut options, bounded) = (options.clone(), Limits::bounded());
        options.limits.steps = options.limits.steps.min(bounded.steps);
        options.limits.memory_bytes = options.limits.memory_bytes.min(bounded.memory_bytes);
        options.record = false;
        let resolved = options.resolve(&source)?;
        Ok(Subject { source: with_call(source, &options, &resolved)?, options, resolved })
    }

    /// Another program, with the same language and options.
    pub fn sibling(&self, text: &str) -> Subject {
        let source = Source::new(self.source.name(), text).unwrap_or_default();
        Subject { source, options: self.options.clone(), resolved: self.resolved.clone() }
    }

    /// The program.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// Its front end.
    pub fn language(&self) -> &'static dyn Language {
        self.resolved.language
    }

    /// The dialect that its options give it.
    pub fn dialect(&self) -> &'static Dialect {
        self.resolved.dialect()
    }

    /// Whether a dialect accepts it.
    pub fn is_valid_in(&self, dialect: &'static Dialect) -> bool {
        self.first_errors_in(dialect).is_empty()
    }

    /// Its errors as far as the first at which the parser stops. Going on from there takes a search
    /// for a repair, which is slow in a dialect that is far from the program's own.
    pub fn first_errors_in(&self, dialect: &'static Dialect) -> Vec<Diagnostic> {
        self.errors_among(self.check(dialect, |settings| settings.verdict_only = true).diagnostics)
    }

    /// Its errors in a dialect, the denied warnings among them.
    pub fn errors_in(&self, dialect: &'static Dialect) -> Vec<Diagnostic> {
        self.errors_among(self.check(dialect, |_| ()).diagnostics)
    }

    /// Runs it, unless the dialect rejects it or it has nowhere to start.
    pub fn run_in(&self, dialect: &'static Dialect, input: &[u8]) -> Option<Execution> {
        self.run_watching(None, dialect, input)
    }

    pub(crate) fn run_watching(
        &self,
        point: Option<&'static OpenPoint>,
        dialect: &'static Dialect,
        mut input: &[u8],
    ) -> Option<Execution> {
        let (mut resolved, mut output) = (self.resolved.clone(), Captured::default());
        let settings = &mut resolved.settings;
        (settings.dialect, settings.watched, settings.verdict_only) = (Some(dialect), point, true);
        resolved.dialect_was_named = true;
        let run = Run::checked(self.source.clone(), &self.options, resolved);
        let run = Some(run).filter(|run| run.report.is_accepted())?;
        let run = run.start(&self.options, &mut input, &mut output).ok()?;
        Some(Execution { output: output.into_text(), stop: run.error.map(|it| it.diagnostic) })
    }

    /// A check whose warnings are neither denied nor allowed yet.
    pub(crate) fn check(
        &self,
        dialect: &'static Dialect,
        adjust: impl FnOnce(&mut Settings),
    ) -> Checked {
        let mut settings = self.resolved.settings.clone();
        settings.dialect = Some(dialect);
        adjust(&mut settings);
        sem_core::check(self.language(), &self.source, &settings)
    }

    pub(crate) fn errors_among(&self, mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        self.options.apply_levels(&mut diagnostics);
        diagnostics.retain(Diagnostic::is_error);
        diagnostics
    }
}

impl Execution {
    /// Whether a limit stopped it, so that the rest of its output is unknown.
    pub fn is_cut_short(&self) -> bool {
        self.stop.as_ref().is_some_and(|stop| stop.code.starts_with("limit::"))
    }

    /// Whether two runs are known to print or to end differently.
    pub fn differs_from(&self, other: &Execution) -> bool {
        if self.is_cut_short() || other.is_cut_short() {
            return self.output.bytes().zip(other.output.bytes()).any(|(own, other)| own != other);
        }
        let code = |run: &Execution| run.stop.as_ref().map(|stop| stop.code);
        self.output != other.output || code(self) != code(other)
    }
}
