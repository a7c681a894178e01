//! A program that has been given to a compiler: its verdict, and the runs of what it made.

use std::path::PathBuf;
use std::sync::Arc;

use sem_driver::Error;
use tempfile::TempDir;

use super::answer::Answer;
use super::process::{Execution, printed_by_a_program};
use super::verdict::{Protocol, Verdict};
use super::{Compiler, Habits};
use crate::expectations::ExpectedRun;
use crate::results::{Evidence, Mismatch, Problem};

/// A program that has been given to a compiler, in its scratch folder.
pub(crate) struct Compiled<'a> {
    pub(super) compiler: &'a Compiler,
    pub(super) habits: Arc<Habits>,
    pub(super) folder: TempDir,
    /// The program's file, as the commands name it.
    pub(super) file: PathBuf,
    pub(super) answer: Answer,
}

impl Compiled<'_> {
    fn verdict(&self) -> Verdict {
        self.habits.signs.verdict(&self.answer)
    }

    /// Whether the compiler accepted the program, unless it crashed or timed out.
    pub(crate) fn is_accepted(&self) -> Option<bool> {
        let verdict = self.verdict();
        matches!(verdict, Verdict::Accepted | Verdict::Rejected)
            .then_some(verdict == Verdict::Accepted)
    }

    /// The compiler's command and what it printed.
    pub(crate) fn evidence(&self) -> Evidence {
        self.habits.signs.evidence(&self.answer)
    }

    /// All that the compiler printed or wrote as its verdict, without the names of the scratch
    /// folder and the program's file.
    pub(crate) fn said(&self) -> String {
        let written = self.habits.signs.verdict_file.as_ref().map(|it| self.answer.text_of(it));
        self.answer.printed.clone() + &written.unwrap_or_default()
    }

    /// What is wrong with the compiler's verdict, given the true one.
    pub(crate) fn judge(&self, is_valid: bool) -> Option<Mismatch> {
        let problem = self.verdict().problem(is_valid)?;
        let program = if is_valid { "a valid program" } else { "an invalid program" };
        let deed = match problem {
            Problem::WronglyAccepted => "accepts",
            Problem::WronglyRejected => "rejects",
            Problem::TimedOut => "times out on",
            _ => "crashes on",
        };
        Some(self.mismatch(problem, format!("the compiler {deed} {program}")))
    }

    /// Requires a compiler that speaks the graders' protocol to print a test's header.
    pub(crate) fn judge_blame(&self, header: &str) -> Option<Mismatch> {
        (self.habits.signs.has(Protocol::Uns) && !self.said().contains(header)).then(|| {
            self.mismatch(Problem::OtherPlace, format!("the compiler does not print {header}"))
        })
    }

    fn mismatch(&self, problem: Problem, message: String) -> Mismatch {
        Mismatch::new(problem, message).shown_by(self.evidence())
    }

    /// What the compiled program prints, if it can be run and ends well.
    pub(crate) fn output(&self) -> Result<Option<String>, Error> {
        let running = &self.habits.running;
        let run = self.execute("")?.filter(|run| running.ends_well(run));
        Ok(run.map(|run| running.output(&run).into()))
    }

    /// What is wrong with a run of the compiled program, if there is a command to run it with.
    pub(crate) fn run(&self, expected: &ExpectedRun) -> Result<Option<Mismatch>, Error> {
        Ok(self.judge_run(expected)?.map(|(mismatch, _)| mismatch))
    }

    /// Like [`Compiled::run`], with what the program printed; or, if it failed, all that was said.
    pub(crate) fn run_printing(&self, expected: &str) -> Result<Option<(Mismatch, String)>, Error> {
        self.judge_run(&ExpectedRun::printing(expected.into()))
    }

    fn judge_run(&self, expected: &ExpectedRun) -> Result<Option<(Mismatch, String)>, Error> {
        Ok(self.execute(&expected.input)?.and_then(|run| self.habits.running.judge(&run, expected)))
    }

    pub(super) fn execute(&self, input: &str) -> Result<Option<Execution>, Error> {
        let Some(command) = &self.compiler.run_with else { return Ok(None) };
        let folder = self.folder.path();
        let words = command.naming(&self.answer.files).words_for(
            &self.file,
            folder,
            &self.compiler.command.outputs(),
        );
        self.compiler.start(folder)?.run(&words, input.as_bytes(), printed_by_a_program).map(Some)
    }
}
