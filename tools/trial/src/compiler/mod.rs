//! The compiler that `--against` names: starting it on a program, and reading its answer.
//!
//! Compilers differ in three kinds of habit: how they take a program (`delivery`), how they give
//! a verdict (`verdict`) and how their programs run (`running`). `setup` learns all three.

mod answer;
mod command;
mod compiled;
mod delivery;
mod exception;
mod gist;
mod pattern;
mod places;
mod process;
mod running;
mod setup;
mod tone;
mod verdict;

use std::ffi::OsStr;
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, PoisonError, RwLock};
use std::time::{Duration, Instant};

use sem_core::generate::Cases;
use sem_driver::Error;
use tempfile::TempDir;

use self::answer::Answer;
pub use self::command::{CommandLine, quoted};
pub(crate) use self::compiled::Compiled;
use self::delivery::Delivery;
pub(crate) use self::gist::Gist;
pub use self::pattern::Pattern;
use self::process::Confinement;
use self::running::Running;
pub(crate) use self::setup::OtherDialect;
pub use self::verdict::{Protocol, Signs};

/// Someone else's compiler, and how to talk to it.
#[derive(Debug)]
pub struct Compiler {
    /// How it gives its verdict, if the user has said so.
    pub signs: Signs,
    /// What runs a program that it has accepted, in the same scratch folder.
    pub run_with: Option<CommandLine>,
    /// How long one command may take.
    pub timeout: Duration,
    /// How often it and its programs may be started, in all.
    pub most_calls: Option<u64>,
    /// When every running command is ended, and no other starts.
    pub deadline: Option<Instant>,
    /// Setting this ends every running command.
    pub interrupted: Arc<AtomicBool>,
    command: CommandLine,
    habits: RwLock<Option<Arc<Habits>>>,
    runs: AtomicU64,
    calls: AtomicU64,
}

/// All that is known of how to talk to a compiler.
#[derive(Clone, Debug, Default)]
struct Habits {
    delivery: Delivery,
    signs: Signs,
    running: Running,
    /// What the user is told of them, a line each.
    notes: Vec<String>,
}

impl Compiler {
    /// How long a command may take unless another limit is set.
    pub(crate) const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

    /// The compiler that a command starts. `{}` in it stands for the program's file. With no `{}`,
    /// the program goes to its standard input.
    pub fn new(command: CommandLine) -> Compiler {
        Compiler {
            signs: Signs::default(),
            run_with: None,
            timeout: Self::DEFAULT_TIMEOUT,
            most_calls: None,
            deadline: None,
            interrupted: Arc::default(),
            command,
            habits: RwLock::default(),
            runs: AtomicU64::new(0),
            calls: AtomicU64::new(0),
        }
    }

    /// The same compiler as one student has handed it in: its commands run in a copy of that folder.
    pub fn in_folder(&self, folder: &Path) -> Compiler {
        Compiler {
            signs: self.signs.clone(),
            run_with: self.run_with.as_ref().map(|command| command.in_folder(folder)),
            timeout: self.timeout,
            most_calls: self.most_calls,
            interrupted: self.interrupted.clone(),
            ..Compiler::new(self.command.in_folder(folder))
        }
    }

    /// How many programs it has been given.
    pub fn runs(&self) -> u64 {
        self.runs.load(Ordering::Relaxed)
    }

    /// How often it and its programs have been started.
    pub fn calls(&self) -> u64 {
        self.calls.load(Ordering::Relaxed)
    }

    /// Whether the calls or the time have run out.
    pub fn is_spent(&self) -> bool {
        self.most_calls.is_some_and(|most| self.calls() >= most) || self.is_late()
    }

    /// Whether the user has asked for an end.
    pub(crate) fn is_interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }

    fn is_late(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// What the set-up has found out, in lines for the user, with no line feed at the end.
    pub fn learned(&self) -> Option<String> {
        Some(self.habits().notes.join("\n")).filter(|lines| !lines.is_empty())
    }

    fn habits(&self) -> Arc<Habits> {
        let learned = self.habits.read().unwrap_or_else(PoisonError::into_inner).clone();
        learned
            .unwrap_or_else(|| Arc::new(Habits { signs: self.signs.clone(), ..Habits::default() }))
    }

    fn adopt(&self, habits: Habits) {
        *self.habits.write().unwrap_or_else(PoisonError::into_inner) = Some(Arc::new(habits));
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
        self.compile_with(self.habits(), name, program)
    }

    fn compile_with(
        &self,
        habits: Arc<Habits>,
        name: &OsStr,
        program: &[u8],
    ) -> Result<Compiled<'_>, Error> {
        // Thousands of tests may still be waiting, and a scratch folder for each takes seconds.
        if self.is_interrupted() {
            return Err(Error::Interrupted);
        }
        let delivery = &habits.delivery;
        let (name, program) = (delivery.name(name, program), &*delivery.text(program));
        let folder = self.scratch_folder(delivery, &name, program)?;
        let file = if delivery.is_bare { (&name).into() } else { folder.path().join(&name) };
        let mut words = self.command.words_for(&file, folder.path(), &[]);
        words.extend(delivery.adds_file.then(|| file.clone().into()));
        words.extend(delivery.adds_output.then(|| delivery::OUTPUT.into()));
        let (is_piped, name) = (self.is_piped(delivery), name.to_string_lossy());
        let confinement = self.start(folder.path())?;
        self.runs.fetch_add(1, Ordering::Relaxed);
        let input = if is_piped { program } else { &[] };
        let mut execution = confinement.run(&words, input, process::decoded)?;
        execution.command.extend(is_piped.then(|| format!(" < {}", quoted([&name]))));
        let answer = Answer::new(execution, folder.path(), &name);
        Ok(Compiled { compiler: self, habits, folder, file, answer })
    }

    fn is_piped(&self, delivery: &Delivery) -> bool {
        !self.command.takes_a_file() && !delivery.adds_file
    }

    fn scratch_folder(
        &self,
        delivery: &Delivery,
        name: &OsStr,
        program: &[u8],
    ) -> Result<TempDir, Error> {
        let unwritable = |why| Error::Unwritable("a scratch folder".into(), format!("{why}"));
        let folder = TempDir::with_prefix("sem-").map_err(unwritable)?;
        std::fs::write(folder.path().join(name), program).map_err(unwritable)?;
        self.command.furnish(folder.path());
        for needed in &delivery.folders {
            // If it cannot be made, the compiler will say so.
            _ = std::fs::create_dir_all(folder.path().join(needed));
        }
        Ok(folder)
    }

    /// Takes one call, if one is left, and gives the limits to make it within.
    fn start<'a>(&'a self, folder: &'a Path) -> Result<Confinement<'a>, Error> {
        let Compiler { timeout, deadline, ref interrupted, .. } = *self;
        let next = |calls| self.most_calls.is_none_or(|most| calls < most).then_some(calls + 1);
        let may_start = !self.is_late()
            && !self.is_interrupted()
            && self.calls.fetch_update(Ordering::Relaxed, Ordering::Relaxed, next).is_ok();
        may_start
            .then_some(Confinement { folder, timeout, deadline, interrupted })
            .ok_or(Error::Interrupted)
    }
}
