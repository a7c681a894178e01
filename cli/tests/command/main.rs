//! The `sem` command, run as a process in a scratch folder.

#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

#[cfg(unix)]
mod against;
mod check;
#[cfg(unix)]
mod class;
mod compare;
mod config;
mod derive;
mod dialect;
mod explain;
#[cfg(unix)]
mod findings;
mod fix;
mod generate;
#[cfg(unix)]
mod habits;
mod infer;
#[cfg(unix)]
mod interrupts;
mod layouts;
mod library;
mod lsp;
mod notes;
mod outside;
mod report;
mod rulebooks;
mod run;
mod saving;
mod show;
mod stages;
mod suite;
mod transcripts;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

const VALID: &str = "class Main { static void main() { (System.printIln(42)); } }\n";
const INVALID: &str = "class Main {\n  static void main() { int n; n = true; }\n}\n";
const WARNS: &str = "class Main { static int f() { } static void main() { } }\n";

/// A string literal that would end a script, a label or a group in some format, if it were let.
const MARKUP: &str = r#"class Main { static void main() { String s;
  s = "</script><img src=x onerror=alert(1)>]]>&amp; \end{document}$%#_^~ ``` | é😀";
  (System.printSln(s));
} }
"#;

const EXAMPLES: [&str; 5] =
    ["Shapes.java", "calculator.nl", "list.dd", "tree.mpas", "closures.eopl"];

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Runs `sem` among the examples.
fn on_examples(arguments: &str) -> Outcome {
    sem(&root().join("fixtures/examples"), arguments, "")
}

struct Folder(tempfile::TempDir);

struct Outcome {
    status: i32,
    out: String,
    err: String,
}

fn command(folder: &Path, arguments: &str) -> Command {
    let mut command = with_sem_on_the_path(Command::new(env!("CARGO_BIN_EXE_sem")));
    command.args(shlex::split(arguments).unwrap()).current_dir(folder).env_remove("COLUMNS");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// So that `--against 'sem check {}'` and an editor find this build.
fn with_sem_on_the_path(mut command: Command) -> Command {
    let own = Path::new(env!("CARGO_BIN_EXE_sem")).parent().unwrap().to_path_buf();
    let path = std::env::var_os("PATH").unwrap_or_default();
    let folders = [own].into_iter().chain(std::env::split_paths(&path));
    command.env("PATH", std::env::join_paths(folders).unwrap());
    command
}

fn sem(folder: &Path, arguments: &str, input: &str) -> Outcome {
    let mut child = command(folder, arguments).spawn().unwrap();
    // The command may end without reading its input.
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome {
        status: output.status.code().unwrap(),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Folder {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = folder.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        Folder(folder)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn sem(&self, arguments: &str) -> Outcome {
        sem(self.0.path(), arguments, "")
    }
}

impl Outcome {
    /// The items of a list in the one object that was printed.
    fn list(&self, field: &str) -> Vec<serde_json::Value> {
        self.json()[0][field].as_array().unwrap().clone()
    }

    #[track_caller]
    fn prints(&self, parts: &[&str]) {
        let squeezed = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        for part in parts {
            assert!(squeezed(&self.out).contains(part), "no `{part}` in\n{}{}", self.out, self.err);
        }
    }

    fn json(&self) -> Vec<serde_json::Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    #[track_caller]
    fn is_usage_error(&self, words: &str) {
        assert!(self.status == 2 && self.err.contains(words), "exit {}: {}", self.status, self.err);
    }
}
