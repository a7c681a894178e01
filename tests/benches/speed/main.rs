//! Measures `sem` beside its peers, as whole processes in one run, and prints the tables of
//! `docs/performance.md`. An argument of `checking` or `running` chooses one half.

mod checking;
mod process;
mod running;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// What both halves work with.
struct Bench {
    /// The release build of the command.
    sem: PathBuf,
    /// The folder of the programs to measure.
    inputs: PathBuf,
    scratch: tempfile::TempDir,
}

impl Bench {
    /// The files in a folder of inputs, in order of name.
    fn files(&self, folder: &str) -> Fallible<Vec<PathBuf>> {
        let entries = std::fs::read_dir(self.inputs.join(folder))?;
        let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Fallible<Vec<_>>>()?;
        paths.sort();
        Ok(paths)
    }

    fn javac(&self, source: &Path) -> Command {
        let mut javac = Command::new("javac");
        javac.arg("-d").arg(self.scratch.path()).arg(source);
        javac
    }
}

fn main() -> Fallible<()> {
    let inputs = sem_tests::root().join("tests/benches");
    let bench = Bench { sem: build_sem()?, inputs, scratch: tempfile::tempdir()? };
    let is_named = |half: &str| std::env::args().any(|argument| argument == half);
    if !is_named("running") {
        checking::report(&bench)?;
    }
    if !is_named("checking") {
        running::report(&bench)?;
    }
    Ok(())
}

fn build_sem() -> Fallible<PathBuf> {
    let built = Command::new(env!("CARGO"))
        .args(["build", "--release", "--bin", "sem", "--message-format", "json-render-diagnostics"])
        .current_dir(sem_tests::root())
        .stderr(Stdio::inherit())
        .output()?;
    let messages = serde_json::Deserializer::from_slice(&built.stdout).into_iter();
    let executable = messages
        .flatten()
        .find_map(|message: serde_json::Value| message["executable"].as_str().map(PathBuf::from));
    Ok(executable.ok_or("cargo did not build sem")?)
}
