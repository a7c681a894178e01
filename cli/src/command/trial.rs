//! What `sem test` and `sem fuzz` share: threads, Ctrl-C, the compiler on trial and the report.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use crate::Error;
use crate::results::Results;
use crate::trial::{CommandLine, Compiler, quoted};

use super::args::{Protocol, ResultsFormat, Testing};
use super::{Status, terminal};

/// Whether the user has asked to end. Once this is first looked at, Ctrl-C only sets it.
pub(super) static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    // If there can be no handler, Ctrl-C ends the process as usual.
    _ = ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed));
    Arc::default()
});

impl Testing {
    /// Checks the flags and starts the threads. Returns the compiler on trial, if there is one.
    pub(super) fn prepare(&self) -> Result<Option<Compiler>, Error> {
        crate::generate::check_codes(&self.skip)?;
        let threads = rayon::ThreadPoolBuilder::new().num_threads(self.jobs.map_or(0, usize::from));
        threads
            .build_global()
            .map_err(|why| Error::Usage(why.to_string(), "lower `--jobs`".into()))?;
        let Some(command) = &self.against else { return Ok(None) };
        let mut compiler = Compiler::new(CommandLine::parse(command)?)?;
        compiler.run_with = self.run_with.as_deref().map(CommandLine::parse).transpose()?;
        compiler.timeout = self.timeout.unwrap_or(compiler.timeout);
        compiler.interrupted = INTERRUPTED.clone();
        compiler.protocol = match self.protocol {
            Protocol::Exit => crate::trial::Protocol::Exit,
            Protocol::Uns => crate::trial::Protocol::Uns,
        };
        Ok(Some(compiler))
    }

    /// The flags that decide the results, as they would be typed again.
    pub(super) fn flags(&self) -> String {
        let flags = [
            ("--against", self.against.clone()),
            ("--protocol", matches!(self.protocol, Protocol::Uns).then(|| "uns".into())),
            ("--run-with", self.run_with.clone()),
            ("--timeout", self.timeout.map(|time| time.as_secs_f64().to_string())),
            ("--skip", Some(self.skip.join(",")).filter(|codes| !codes.is_empty())),
        ];
        quoted(flags.into_iter().filter_map(|(flag, value)| Some([flag.into(), value?])).flatten())
    }

    /// Prints the results. A closed pipe does not change the status.
    pub(super) fn report(
        &self,
        results: &Results,
        human: fn(&Results) -> String,
    ) -> Result<Status, Error> {
        let text = match self.format {
            ResultsFormat::Human => human(results),
            ResultsFormat::Json => results.to_json(),
            ResultsFormat::Junit => results.to_junit(),
        };
        terminal::conclude(&text, if results.is_clean() { Status::Fine } else { Status::Rejected })
    }
}
