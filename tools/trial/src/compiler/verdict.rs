//! Reading a compiler's verdict from how it ended and what it printed.

use super::process::{Ending, Execution, MOST_OUTPUT};
use crate::results::{Evidence, Problem};

/// How a compiler says what it thinks of a program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Protocol {
    /// Exit status 0 accepts
    #[default]
    Exit,
    /// `[SinErrores]` or `[Error:LEXEME|LINE]` on standard output, whatever the exit status
    Uns,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Accepted,
    Rejected,
    Crashed,
    TimedOut,
}

/// What the run-time systems of compilers' usual languages print when nothing catches an exception:
/// how a line starts, and what else it has.
const TRACES: [(&str, &str); 17] = [
    ("Exception in thread ", ""),
    ("java.lang.", "Exception"),
    ("java.lang.", "Error"),
    ("An exception has occurred in the compiler", ""),
    ("Traceback (most recent call last):", ""),
    ("thread '", " panicked at "),
    ("goroutine ", "[running]"),
    ("terminate called ", ""),
    ("==", "Sanitizer"),
    ("Segmentation fault", ""),
    ("Unhandled exception", ""),
    ("Unhandled Exception", ""),
    ("Fatal error: exception ", ""),
    ("uncaught exception ", ""),
    ("CallStack (from HasCallStack):", ""),
    ("Node.js v", ""),
    ("from ", ".rb:"),
];

impl Verdict {
    /// What is wrong with this verdict on a valid, or on an invalid, program.
    pub(crate) fn problem(self, is_valid: bool) -> Option<Problem> {
        match self {
            Verdict::Accepted => (!is_valid).then_some(Problem::WronglyAccepted),
            Verdict::Rejected => is_valid.then_some(Problem::WronglyRejected),
            Verdict::Crashed => Some(Problem::Crashed),
            Verdict::TimedOut => Some(Problem::TimedOut),
        }
    }
}

impl Execution {
    pub(crate) fn verdict(&self, protocol: Protocol) -> Verdict {
        let code = match &self.ending {
            Ending::TimedOut(_) => return Verdict::TimedOut,
            Ending::Exited(status) if !self.has_trace() => status.code(),
            _ => None,
        };
        match (code.filter(|&code| !is_fatal(code)), protocol) {
            (Some(0), Protocol::Exit) => Verdict::Accepted,
            (Some(_), Protocol::Exit) => Verdict::Rejected,
            (Some(_), Protocol::Uns) if self.stdout.contains("[Error:") => Verdict::Rejected,
            (Some(_), Protocol::Uns) if self.stdout.contains("[SinErrores]") => Verdict::Accepted,
            _ => Verdict::Crashed,
        }
    }

    fn has_trace(&self) -> bool {
        let mut lines = self.stderr.lines().chain(self.stdout.lines()).map(str::trim_start);
        lines.any(|line| {
            TRACES.iter().any(|(start, rest)| line.starts_with(start) && line.contains(rest))
        })
    }

    /// The run as a report shows it.
    pub(crate) fn evidence(&self, protocol: Protocol) -> Evidence {
        let ending = match &self.ending {
            Ending::TimedOut(limit) => format!("still running after {} s", limit.as_secs_f64()),
            Ending::Flooded => format!("printed more than {} MiB", MOST_OUTPUT >> 20),
            Ending::NotStarted(why) => format!("cannot start: {why}"),
            Ending::Exited(status) => match status.code() {
                None => format!("ended by {}", status.to_string().replace(':', "")),
                Some(code) if self.has_trace() => format!("uncaught exception, exit status {code}"),
                Some(code) if self.verdict(protocol) == Verdict::Crashed && !is_fatal(code) => {
                    format!("printed neither [SinErrores] nor [Error:…], exit status {code}")
                }
                Some(code) => format!("exit status {code}"),
            },
        };
        Evidence::new(&self.command, ending, [&self.stdout, &self.stderr])
    }
}

/// The statuses by which a wrapping script says that its command could not start or met a signal,
/// and those by which Windows reports a fault.
fn is_fatal(code: i32) -> bool {
    (126..160).contains(&code) || code.cast_unsigned() >> 28 == 0xC
}
