//! What `sem test` and `sem fuzz` share: threads, Ctrl-C, the compiler on trial and the report.

use std::io::ErrorKind;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use sem::Error;
use sem::results::Results;
use sem::trial::{CommandLine, Compiler, quoted};

use crate::args::{Protocol, ResultsFormat, Testing};
use crate::{Status, terminal};

/// Whether the user has asked to end. Once this is first looked at, Ctrl-C only sets it.
pub(crate) static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    // If there can be no handler, Ctrl-C ends the process as usual.
    _ = ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed));
    Arc::default()
});

impl Testing {
    /// Checks the flags and starts the threads. Returns the compiler on trial, if there is one.
    pub(crate) fn prepare(&self) -> Result<Option<Compiler>, Error> {
        sem::generate::check_codes(&self.skip)?;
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
            Protocol::Exit => sem::trial::Protocol::Exit,
            Protocol::Uns => sem::trial::Protocol::Uns,
        };
        Ok(Some(compiler))
    }

    /// The flags that decide the results, as they would be typed again.
    pub(crate) fn flags(&self) -> String {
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
    pub(crate) fn report(
        &self,
        results: &Results,
        human: fn(&Results) -> String,
    ) -> Result<Status, Error> {
        let printed = terminal::print(&match self.format {
            ResultsFormat::Human => human(results),
            ResultsFormat::Json => results.to_json(),
            ResultsFormat::Junit => results.to_junit(),
        });
        match printed {
            Ok(()) | Err(Error::Output(ErrorKind::BrokenPipe)) => {
                Ok(if results.is_clean() { Status::Fine } else { Status::Rejected })
            }
            Err(error) => Err(error),
        }
    }
}
