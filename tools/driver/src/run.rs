//! Checking one program and running it.

use std::io::{Read, Write};

use sem_core::Goal;
use sem_core::diagnostic::Diagnostic;
use sem_core::ir::{FuncId, Program};
use sem_core::source::Source;
use sem_runtime::bytecode::Bytecode;
use sem_runtime::{Limits, Runtime, RuntimeError, Stop};

use crate::check::{Report, check_for};
use crate::error::Error;
use crate::options::{Options, Resolved};

/// What came of running a program.
#[non_exhaustive]
pub struct Run {
    /// The check that came first. If that rejected the program, nothing was run.
    pub report: Report,
    /// Why the program stopped, if it did not reach its end.
    pub error: Option<RuntimeError>,
    /// What was found at its end, such as leaks.
    pub findings: Vec<Diagnostic>,
}

/// Checks a program and, if it is accepted, runs it. `output` should be buffered.
pub fn run(
    source: Source,
    options: &Options,
    input: &mut dyn Read,
    output: &mut dyn Write,
) -> Result<Run, Error> {
    Run::prepare(source, options)?.start(options, input, output)
}

/// Runs a program on some input, and keeps the start of what it prints.
pub fn capture(source: Source, options: &Options, input: &str) -> Result<(Run, String), Error> {
    let mut output = Captured::default();
    let run = run(source, options, &mut input.as_bytes(), &mut output)?;
    Ok((run, output.into_text()))
}

/// Output that cannot fill the memory.
#[derive(Default)]
pub struct Captured(Vec<u8>);

impl Captured {
    /// What was written, or its first 64 MiB.
    pub fn into_text(self) -> String {
        String::from_utf8_lossy(&self.0).into()
    }
}

impl Write for Captured {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        const MOST_BYTES: usize = 64 << 20;
        if self.0.len() < MOST_BYTES {
            self.0.extend_from_slice(bytes);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

impl Run {
    /// The first half of [`run`], for a caller that shows warnings before the program starts.
    #[doc(hidden)]
    pub fn prepare(source: Source, options: &Options) -> Result<Run, Error> {
        let resolved = options.resolve(&source)?;
        Ok(Run::checked(with_call(source, options, &resolved)?, options, resolved))
    }

    /// A program that has been checked, and not yet started.
    pub(crate) fn checked(source: Source, options: &Options, resolved: Resolved) -> Run {
        let report = check_for(Goal::Run, source, options, resolved);
        Run { report, error: None, findings: Vec::new() }
    }

    /// The second half of [`run`].
    #[doc(hidden)]
    pub fn start(
        mut self,
        options: &Options,
        input: &mut dyn Read,
        output: &mut dyn Write,
    ) -> Result<Run, Error> {
        if self.report.is_accepted() {
            self.execute(options, sem_runtime::lower, (input, output), |runtime| {
                options.backend.run(runtime)
            })?;
        }
        Ok(self)
    }

    /// Lowers an accepted program, has a back end run it, and notes how that ends.
    #[doc(hidden)]
    pub fn execute(
        &mut self,
        options: &Options,
        lower: fn(&Program, FuncId, &Limits) -> Result<Bytecode, Box<RuntimeError>>,
        (input, output): (&mut dyn Read, &mut dyn Write),
        backend: impl FnOnce(&mut Runtime<'_>) -> Result<(), Stop>,
    ) -> Result<(), Error> {
        let (source, checked) = (&self.report.source, &self.report.checked);
        let Some(entry) = checked.start() else {
            let message = match source.call() {
                Some(_) => format!("{} needs more than that call to run", source.name()),
                None => format!("{} has no `main`, so say what to run", source.name()),
            };
            return Err(Error::Usage(
                message,
                checked.no_entry.as_deref().unwrap_or_default().into(),
            ));
        };
        let bytecode = match lower(checked.runnable(), entry, &options.limits) {
            Ok(bytecode) => bytecode,
            Err(error) => {
                self.error = Some(*error);
                return Ok(());
            }
        };
        let mut runtime =
            Runtime::new(source, checked.runnable(), &bytecode, options.limits, input, output);
        self.error = match backend(&mut runtime) {
            Ok(()) => None,
            Err(Stop::Error(error)) => Some(*error),
            Err(Stop::Backend(why)) => {
                return Err(Error::Usage(
                    format!("cannot make native code: {why}"),
                    "leave out `--backend native`".into(),
                ));
            }
            Err(Stop::Output(kind)) => return Err(Error::Output(kind)),
        };
        self.findings = runtime.warnings;
        options.apply_levels(&mut self.findings);
        Ok(())
    }

    /// Whether the program was accepted, and then stopped early or earned a denied warning.
    pub fn has_failed(&self) -> bool {
        self.error.is_some() || self.findings.iter().any(Diagnostic::is_error)
    }
}

pub(crate) fn with_call(
    source: Source,
    options: &Options,
    resolved: &Resolved,
) -> Result<Source, Error> {
    let language = resolved.language.description();
    match &options.call {
        None => Ok(source),
        Some(call) if language.takes_call => source
            .with_call(call)
            .map_err(|why| Error::Unreadable("the call".into(), why.to_string())),
        Some(_) => {
            let message = format!("a {} program says itself where it starts", language.title);
            Err(Error::Usage(message, "leave out `--call`".into()))
        }
    }
}
