//! The command line, as clap reads it.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};

use super::compare::Compare;
use super::integrate::{Completions, Lsp};
use super::teach::{Derive, Explain, Report, Show};
use crate::files::{self, Finder};
use crate::{Backend, Error, Options, Source};

const EXAMPLES: &str = "\
Examples:
  sem check Shapes.java                  Check a program
  sem run Shapes.java                    Check it, then run it
  sem explain minijava::unknown-name     Say what a diagnostic means
  sem derive Shapes.java --line 9        Show why a line is well or ill typed
  sem compare                            Compare the languages
  sem report Shapes.java -o page.html    Make a page to click and step through
  sem check --dialect uns2023 tests/     Check every program in a folder
  sem generate --lang eopl --out suite   Write valid programs, and twins with one fault
  sem fuzz --time 60                     Test sem's own checkers
  sem test suite                         Audit a folder of tests
  sem test suite --against './mjc {}'    Run them on another compiler
  sem languages                          List the languages and their dialects

Exit status:
  0  fine
  1  a program was rejected, or a test or fuzz run found a fault
  2  wrong usage, or a file that cannot be read
  3  a run-time error, or a run-time limit";

const CHECK_EXAMPLES: &str = "\
Examples:
  sem check Shapes.java
  sem check --deny warnings --format short src/
  sem check --lang minijava --format json - < program.txt";

const RUN_EXAMPLES: &str = "\
Examples:
  sem run Shapes.java
  sem run --max-steps 1000000 --max-memory 64 Shapes.java < input.txt";

const EXPLAIN_EXAMPLES: &str = "\
Examples:
  sem explain minijava::override-signature
  sem explain --lang eopl Letrec";

const DERIVE_EXAMPLES: &str = "\
Examples:
  sem derive Shapes.java --line 30
  sem derive closures.eopl --format latex > proof.tex";

const SHOW_EXAMPLES: &str = "\
Examples:
  sem show symbols Shapes.java
  sem show hierarchy Shapes.java --format svg > classes.svg";

const COMPARE_EXAMPLES: &str = "\
Examples:
  sem compare
  sem compare --topic shadowing
  sem compare --dialect uns2016,appel --format markdown
  sem compare Sum.java sum.nl sum.eopl
  sem compare Shapes.java";

const REPORT_EXAMPLES: &str = "\
Examples:
  sem report Shapes.java -o shapes.html
  sem report sort.dd --call 'sort([3, 1, 2])' -o sort.html
  sem report calculator.nl -o calculator.html < input.txt";

const GENERATE_EXAMPLES: &str = "\
Examples:
  sem generate --lang minijava --dialect appel --seed 1 --count 200 --out suite
  sem generate --lang newlang --rule out-argument --count 10 --out out-tests";

const FUZZ_EXAMPLES: &str = "\
Examples:
  sem fuzz --time 60
  sem fuzz --lang ddlang --seed 7 --cases 100000 --shard 2/4
  sem fuzz --dialect uns2023 --against 'java -jar mjc.jar {}' --protocol uns
  sem fuzz --lang newlang --against './nlc {} -o prog' --run-with ./prog --skip out-argument";

const TEST_EXAMPLES: &str = "\
Examples:
  sem test --dialect uns2023 resources/
  sem test suite --against 'python3 checker.py {}' --format junit > results.xml";

const COMPLETIONS_EXAMPLES: &str = "\
Examples, each for the shell's start-up file:
  source <(sem completions bash)
  source <(sem completions zsh)
  sem completions fish | source
  sem completions powershell | Out-String | Invoke-Expression";

const DEFAULT_SIZE: u16 = crate::Cases::DEFAULT_SIZE as u16;

/// Check and run programs in the teaching languages of compilers courses
#[derive(Parser)]
#[command(name = "sem", version, after_help = EXAMPLES, arg_required_else_help = true, max_term_width = 100)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Check programs, and say what is wrong with them
    #[command(after_help = CHECK_EXAMPLES)]
    Check(Check),
    /// Check a program, then run it
    #[command(after_help = RUN_EXAMPLES)]
    Run(Run),
    /// Explain a diagnostic code or a rule, or list the codes
    #[command(after_help = EXPLAIN_EXAMPLES)]
    Explain(Explain),
    /// Show the typing derivation of a program, or the way to the premise that fails
    #[command(after_help = DERIVE_EXAMPLES)]
    Derive(Derive),
    /// Show one stage of a program's compilation
    #[command(after_help = SHOW_EXAMPLES)]
    Show(Show),
    /// Compare the languages on design questions, or set programs side by side
    #[command(after_help = COMPARE_EXAMPLES)]
    Compare(Compare),
    /// Write a page with a program's types, derivations and run, to click and step through
    #[command(after_help = REPORT_EXAMPLES)]
    Report(Report),
    /// Write valid programs, each with a twin that breaks exactly one rule
    #[command(after_help = GENERATE_EXAMPLES)]
    Generate(Generate),
    /// Test sem's own checkers, or another compiler, on generated programs
    #[command(after_help = FUZZ_EXAMPLES)]
    Fuzz(Fuzz),
    /// Audit a folder of tests, or run them on another compiler
    #[command(after_help = TEST_EXAMPLES)]
    Test(Test),
    /// List the languages, with their extensions, dialects, options and warnings
    Languages,
    /// Serve an editor, over the Language Server Protocol
    Lsp(Lsp),
    /// Print the script that completes sem's commands in a shell
    #[command(after_help = COMPLETIONS_EXAMPLES)]
    Completions(Completions),
}

#[derive(Args)]
pub(super) struct Check {
    /// Files, folders to search, or `-` for standard input
    #[arg(required = true, value_name = "PATH")]
    pub(super) paths: Vec<PathBuf>,
    /// How to write the report
    #[arg(long, value_enum, default_value_t)]
    pub(super) format: Format,
    #[command(flatten)]
    pub(super) reading: Reading,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    /// Each diagnostic drawn on its source lines
    #[default]
    Human,
    /// One line for each diagnostic
    Short,
    /// One object for each file, one a line
    Json,
    /// One SARIF 2.1.0 log, for code hosts
    Sarif,
    /// `[SinErrores]` or `[Error:LEXEME|LINE]`, for the graders of the UNS course
    Uns,
}

#[derive(Args)]
pub(super) struct Run {
    /// The program, or `-` for standard input
    pub(super) file: PathBuf,
    /// The call to evaluate, in a language whose programs have no entry point
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    pub(super) call: Option<String>,
    /// What runs the program
    #[arg(long, value_enum, default_value_t)]
    pub(super) backend: Backend,
    /// Stop after this many calls and turns of loops
    #[arg(long, value_name = "N")]
    pub(super) max_steps: Option<u64>,
    /// Stop when live objects and frames need more than this [default: 2048]
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u64).range(1..))]
    pub(super) max_memory: Option<u64>,
    #[command(flatten)]
    pub(super) reading: Reading,
}

#[derive(Args)]
pub(super) struct Generate {
    /// The folder for `valid/` and `invalid/`
    #[arg(long, value_name = "DIR")]
    pub(super) out: PathBuf,
    /// The same seed gives the same files
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub(super) seed: u64,
    /// How many programs, and so how many twins
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u64).range(1..=10_000_000))]
    pub(super) count: u64,
    /// About how many statements and operators a program has
    #[arg(long, value_name = "K", default_value_t = DEFAULT_SIZE, value_parser = clap::value_parser!(u16).range(1..=2_000))]
    pub(super) size: u16,
    /// Give the twins only this fault; it may be repeated
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    pub(super) rule: Vec<String>,
    /// Overwrite files that exist
    #[arg(long)]
    pub(super) force: bool,
    #[command(flatten)]
    pub(super) reading: Reading,
}

#[derive(Args)]
pub(super) struct Fuzz {
    /// The same seed gives the same cases [default: from the clock]
    #[arg(long, value_name = "S")]
    pub(super) seed: Option<u64>,
    /// How many cases of each dialect, in all shards together [default: 1000, or 300 with --against]
    #[arg(long, value_name = "N")]
    pub(super) cases: Option<u64>,
    /// Go on for this long, shared among the dialects
    #[arg(long, value_name = "SECONDS", conflicts_with = "cases", value_parser = seconds)]
    pub(super) time: Option<Duration>,
    /// The number of the first case
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(super) from: u64,
    /// About how many statements and operators a program has
    #[arg(long, value_name = "K", default_value_t = DEFAULT_SIZE, value_parser = clap::value_parser!(u16).range(1..=2_000))]
    pub(super) size: u16,
    /// Test only part I of N, counting from 1; give every part the same seed
    #[arg(long, value_name = "I/N", default_value = "1/1", value_parser = shard)]
    pub(super) shard: (u64, u64),
    /// Compare native code with the interpreter on every case, or on none [default: on one in 250]
    #[arg(long, value_enum, conflicts_with = "against")]
    pub(super) backend: Option<Backend>,
    /// Where to save failures
    #[arg(long, value_name = "DIR", default_value = "sem-fuzz")]
    pub(super) out: PathBuf,
    #[command(flatten)]
    pub(super) testing: Testing,
    #[command(flatten)]
    pub(super) reading: Reading,
}

#[derive(Args)]
pub(super) struct Test {
    /// Folders of programs that state what they expect
    #[arg(required = true, value_name = "DIR")]
    pub(super) paths: Vec<PathBuf>,
    /// What runs the programs
    #[arg(long, value_enum, default_value_t, conflicts_with = "against")]
    pub(super) backend: Backend,
    #[command(flatten)]
    pub(super) testing: Testing,
    #[command(flatten)]
    pub(super) reading: Reading,
}

/// The flags that `fuzz` and `test` share.
#[derive(Args)]
pub(super) struct Testing {
    /// Leave out the programs that have this error; it may be repeated
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    pub(super) skip: Vec<String>,
    /// How to write the report
    #[arg(long, value_enum, default_value_t)]
    pub(super) format: ResultsFormat,
    /// How many tests at once [default: one for each core]
    #[arg(long, value_name = "J", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(super) jobs: Option<u16>,
    /// The compiler to test: `{}` stands for a program's file, and `{dir}` for its scratch folder
    #[arg(long, value_name = "'CMD {}'", help_heading = TRIAL)]
    pub(super) against: Option<String>,
    /// How that compiler gives its verdict
    #[arg(long, value_enum, default_value_t, requires = "against", help_heading = TRIAL)]
    pub(super) protocol: Protocol,
    /// What runs an accepted program, so that its output is compared too
    #[arg(long, value_name = "'CMD {}'", requires = "against", help_heading = TRIAL)]
    pub(super) run_with: Option<String>,
    /// How long each command may take [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, requires = "against", help_heading = TRIAL)]
    pub(super) timeout: Option<Duration>,
}

const TRIAL: &str = "Testing another compiler";

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum ResultsFormat {
    /// A summary by rule
    #[default]
    Human,
    /// One object
    Json,
    /// JUnit XML, for CI and autograders
    Junit,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub(super) enum Protocol {
    /// Exit status 0 accepts
    #[default]
    Exit,
    /// `[SinErrores]` or `[Error:LEXEME|LINE]` on standard output
    Uns,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .filter(|time| !time.is_zero())
        .ok_or("expected a number of seconds, above 0")
}

/// The shard, counting from 0, and how many there are.
fn shard(text: &str) -> Result<(u64, u64), &'static str> {
    let numbers =
        text.split_once('/').and_then(|(part, all)| part.parse::<u64>().ok().zip(all.parse().ok()));
    let valid = numbers.filter(|&(part, all)| (1..=all).contains(&part));
    valid.map(|(part, all)| (part - 1, all)).ok_or("expected I/N with I from 1 to N, as in 2/4")
}

/// The flags of every command that reads a program.
#[derive(Args)]
#[command(next_help_heading = "Reading programs (these beat sem.toml)")]
pub(super) struct Reading {
    /// The language, whatever the extension
    #[arg(long, value_name = "LANGUAGE")]
    lang: Option<String>,
    /// The edition of the language
    #[arg(long)]
    dialect: Option<String>,
    #[command(flatten)]
    rules: Rules,
}

/// The flags that add rules, and say what a warning does.
#[derive(Args)]
pub(super) struct Rules {
    /// Turn on an optional part of the language
    #[arg(long, value_name = "OPTION", value_delimiter = ',')]
    with: Vec<String>,
    /// Make a warning an error, or all of them with `warnings`
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    deny: Vec<String>,
    /// Silence a warning, or all of them with `warnings`
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    allow: Vec<String>,
}

impl Rules {
    pub(super) fn options(&self) -> Options {
        let (with, deny, allow) = (self.with.clone(), self.deny.clone(), self.allow.clone());
        Options { with, deny, allow, ..Options::default() }
    }
}

impl Reading {
    pub(super) fn options(&self) -> Result<Options, Error> {
        let (language, dialect) = (self.lang.clone(), self.dialect.clone());
        let options = Options { language, dialect, ..self.rules.options() };
        options.validate().map(|()| options)
    }

    /// One program, and the options that apply to it.
    pub(super) fn read(&self, path: &Path) -> Result<(Source, Options), Error> {
        let options = Finder::new(self.options()?).file(path)?.options;
        Ok((files::read(path)?, options))
    }
}
