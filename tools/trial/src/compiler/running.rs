//! Judging the run of a compiled program, whatever its run-time system prints around it.

use super::pattern::{Fixed, Pattern};
use super::process::Execution;
use super::{exception, tone};
use crate::expectations::{ExpectedRun, Output};
use crate::results::{Mismatch, Problem};

/// The habits of the `--run-with` command.
#[derive(Clone, Debug, Default)]
pub(super) struct Running {
    /// What it prints before the program's output, and after it.
    pub(super) opening: Option<Pattern>,
    pub(super) closing: Option<Pattern>,
    /// Whether a program that ends well may have any exit status.
    pub(super) has_any_status: bool,
}

impl Running {
    /// What the program itself printed.
    pub(super) fn output<'a>(&self, run: &'a Execution) -> &'a str {
        let find = |it: &Option<Pattern>, text| Some(it.as_ref()?.0.find(text)?.range());
        let text = run.stdout.as_str();
        let text = find(&self.opening, text).map_or(text, |found| &text[found.end..]);
        find(&self.closing, text).map_or(text, |found| &text[..found.start])
    }

    pub(super) fn ends_well(&self, run: &Execution) -> bool {
        !has_trace(run) && run.code().is_some_and(|code| code == 0 || self.has_any_status)
    }

    /// A run-time system may report an error in words alone.
    fn may_have_stopped(&self, run: &Execution) -> bool {
        static BOUNDS: Fixed = Fixed::new(r"(?i)bounds|range|null|zero|abort");
        let output = self.output(run);
        self.has_any_status && run.code() != Some(0)
            || !run.stderr.trim().is_empty()
            || tone::is_complaint(output)
            || BOUNDS.is_in(output)
    }

    /// What is wrong with a run, and what it printed: if it failed, on both streams.
    pub(super) fn judge(
        &self,
        run: &Execution,
        expected: &ExpectedRun,
    ) -> Option<(Mismatch, String)> {
        let output = self.output(run);
        let compare = if expected.stops() { Output::compare_start } else { Output::compare };
        let difference = compare(&expected.output, output);
        // A status that looks like a signal's may be noise too, but not if the output is wrong.
        let has_failed = !self.ends_well(run) || run.is_fatal() && difference.is_some();
        let failure = |problem, message| {
            (Mismatch::new(problem, message), format!("{}{}", run.stdout, run.stderr))
        };
        let (mismatch, printed) = if run.is_timed_out() {
            failure(Problem::TimedOut, "the compiled program times out")
        } else if has_failed && !expected.stops() {
            failure(Problem::Crashed, "the compiled program fails")
        } else if expected.must_stop && !has_failed && !self.may_have_stopped(run) {
            failure(Problem::WrongOutput, "the compiled program does not stop with an error")
        } else {
            (difference?, output.into())
        };
        let remark = if has_trace(run) { "uncaught exception, " } else { "" };
        Some((mismatch.shown_by(run.evidence(remark, "")), printed))
    }

    /// What is overlooked, in a sentence.
    pub(super) fn describe(&self) -> Option<String> {
        let banner = match (&self.opening, &self.closing) {
            (Some(_), Some(_)) => Some("the banner before and after its output"),
            (Some(_), None) => Some("the banner before its output"),
            (None, Some(_)) => Some("the banner after its output"),
            (None, None) => None,
        };
        let parts = [banner, self.has_any_status.then_some("its exit status")];
        let parts: Vec<_> = parts.into_iter().flatten().collect();
        (!parts.is_empty())
            .then(|| format!("When a program runs, sem ignores {}.", parts.join(" and ")))
    }
}

fn has_trace(run: &Execution) -> bool {
    exception::has_trace(&run.stdout) || exception::has_trace(&run.stderr)
}
