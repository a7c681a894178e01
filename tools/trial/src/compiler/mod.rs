//! The compiler that `--against` names: starting it on a program, and reading its answer.

mod command;
mod process;
mod verdict;

use std::ffi::OsStr;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Duration;

use sem_core::generate::Cases;
use sem_driver::Error;
use tempfile::TempDir;

pub use self::command::{CommandLine, quoted};
use self::process::{Confinement, Execution};
pub use self::verdict::Protocol;
use self::verdict::Verdict;
use crate::expectations::ExpectedRun;
use crate::results::{Evidence, Mismatch, Problem};

/// Someone else's compiler, and how to talk to it.
#[derive(Debug)]
pub struct Compiler {
    /// How it gives its verdict.
    pub protocol: Protocol,
    /// What runs a program that it has accepted, in the same scratch folder.
    pub run_with: Option<CommandLine>,
    /// How long one command may take.
    pub timeout: Duration,
    /// Setting this ends every running command.
    pub interrupted: Arc<AtomicBool>,
    command: CommandLine,
    runs: AtomicU64,
}

/// A program that has been given to a compiler, in its scratch folder.
pub(crate) struct Compiled<'a> {
    compiler: &'a Compiler,
    folder: TempDir,
    file: PathBuf,
    execution: Execution,
}

impl Compiler {
    /// How long a command may take unless another limit is set.
    pub(crate) const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

    /// The compiler that a command starts. `{}` in it stands for the program's file.
    pub fn new(command: CommandLine) -> Result<Compiler, Error> {
        if !command.takes_a_file() {
            let help = "write `{}` where the program's file goes, as in './checker {}'";
            return Err(Error::Usage("the compiler's command has no `{}`".into(), help.into()));
        }
        Ok(Compiler {
            protocol: Protocol::default(),
            run_with: None,
            timeout: Self::DEFAULT_TIMEOUT,
            interrupted: Arc::default(),
            command,
            runs: AtomicU64::new(0),
        })
    }

    /// How many programs it has been given.
    pub fn runs(&self) -> u64 {
        self.runs.load(Ordering::Relaxed)
    }

    /// Requires it to cope with the simplest valid program. If it cannot, every test would fail for
    /// the same reason.
    pub(crate) fn probe(&self, cases: &Cases) -> Result<(), Error> {
        let program = cases.simplest();
        let compiled = self.compile_generated(cases, &program)?;
        let failure = match compiled.judge(true) {
            None => compiled.run(&ExpectedRun::default())?.map(|found| ("--run-with", found)),
            Some(found) => Some(("--against", found)),
        };
        let Some((flag, Mismatch { evidence: Some(evidence), .. })) = failure else {
            return Ok(());
        };
        let title = crate::generate::title(cases);
        Err(Error::Usage(
            format!("the `{flag}` command fails on the simplest valid program of {title}"),
            format!(
                "check the command, `--lang`, `--dialect` and `--protocol`\n{}{evidence}",
                crate::results::listing(&program, None)
            ),
        ))
    }

    pub(crate) fn compile_generated(
        &self,
        cases: &Cases,
        program: &str,
    ) -> Result<Compiled<'_>, Error> {
        let name = format!("program.{}", cases.language().extensions[0]);
        self.compile(name.as_ref(), program.as_bytes())
    }

    /// Gives it a copy of a program, in a new scratch folder.
    pub(crate) fn compile(&self, name: &OsStr, program: &[u8]) -> Result<Compiled<'_>, Error> {
        let unwritable = |why| Error::Unwritable("a scratch folder".into(), format!("{why}"));
        let folder = TempDir::with_prefix("sem-").map_err(unwritable)?;
        let file = folder.path().join(name);
        std::fs::write(&file, program).map_err(unwritable)?;
        self.command.copy_possible_outputs(folder.path());
        self.runs.fetch_add(1, Ordering::Relaxed);
        let execution = self.execute(&self.command, &folder, &file, "")?;
        Ok(Compiled { compiler: self, folder, file, execution })
    }

    fn execute(
        &self,
        command: &CommandLine,
        folder: &TempDir,
        file: &std::path::Path,
        input: &str,
    ) -> Result<Execution, Error> {
        let (folder, timeout) = (folder.path(), self.timeout);
        Confinement { folder, timeout, interrupted: &self.interrupted }
            .run(&command.words_for(file, folder), input)
    }
}

impl Compiled<'_> {
    /// Whether the compiler accepted the program, unless it crashed or timed out.
    pub(crate) fn is_accepted(&self) -> Option<bool> {
        let verdict = self.execution.verdict(self.compiler.protocol);
        matches!(verdict, Verdict::Accepted | Verdict::Rejected)
            .then_some(verdict == Verdict::Accepted)
    }

    /// The compiler's command and what it printed.
    pub(crate) fn evidence(&self) -> Evidence {
        self.execution.evidence(self.compiler.protocol)
    }

    /// What the compiled program prints, if it can be run and ends well.
    pub(crate) fn output(&self) -> Result<Option<String>, Error> {
        let Some(command) = &self.compiler.run_with else { return Ok(None) };
        let run = self.compiler.execute(command, &self.folder, &self.file, "")?;
        Ok((run.verdict(Protocol::Exit) == Verdict::Accepted).then_some(run.stdout))
    }

    /// What is wrong with the compiler's verdict, given the true one.
    pub(crate) fn judge(&self, is_valid: bool) -> Option<Mismatch> {
        let problem = self.execution.verdict(self.compiler.protocol).problem(is_valid)?;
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
        (self.compiler.protocol == Protocol::Uns && !self.execution.stdout.contains(header)).then(
            || self.mismatch(Problem::OtherPlace, format!("the compiler does not print {header}")),
        )
    }

    fn mismatch(&self, problem: Problem, message: String) -> Mismatch {
        Mismatch::new(problem, message).shown_by(self.execution.evidence(self.compiler.protocol))
    }

    /// What is wrong with a run of the compiled program, if there is a command to run it with.
    pub(crate) fn run(&self, expected: &ExpectedRun) -> Result<Option<Mismatch>, Error> {
        let Some(command) = &self.compiler.run_with else { return Ok(None) };
        let run = self.compiler.execute(command, &self.folder, &self.file, &expected.input)?;
        let mismatch = match run.verdict(Protocol::Exit) {
            Verdict::TimedOut => {
                Some(Mismatch::new(Problem::TimedOut, "the compiled program times out"))
            }
            Verdict::Crashed | Verdict::Rejected if !expected.stops() => {
                Some(Mismatch::new(Problem::Crashed, "the compiled program fails"))
            }
            _ => expected.output.compare_foreign(&run.stdout),
        };
        Ok(mismatch.map(|mismatch| mismatch.shown_by(run.evidence(Protocol::Exit))))
    }
}
