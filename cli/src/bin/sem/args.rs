//! The command line, as clap reads it.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};

const EXAMPLES: &str = "\
Examples:
  sem check Shapes.java                  Check a program
  sem run Shapes.java                    Check it, then run it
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

const DEFAULT_SIZE: u16 = sem::Cases::DEFAULT_SIZE as u16;

/// Check and run programs in the teaching languages of compilers courses
#[derive(Parser)]
#[command(name = "sem", version, after_help = EXAMPLES, arg_required_else_help = true, max_term_width = 100)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Check programs, and say what is wrong with them
    #[command(after_help = CHECK_EXAMPLES)]
    Check(Check),
    /// Check a program, then run it
    #[command(after_help = RUN_EXAMPLES)]
    Run(Run),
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
}

#[derive(Args)]
pub(crate) struct Check {
    /// Files, folders to search, or `-` for standard input
    #[arg(required = true, value_name = "PATH")]
    pub(crate) paths: Vec<PathBuf>,
    /// How to write the report
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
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
pub(crate) struct Run {
    /// The program, or `-` for standard input
    pub(crate) file: PathBuf,
    /// The call to evaluate, in a language whose programs have no entry point
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    pub(crate) call: Option<String>,
    /// What runs the program
    #[arg(long, value_enum, default_value_t)]
    pub(crate) backend: Backend,
    /// Stop after this many calls and turns of loops
    #[arg(long, value_name = "N")]
    pub(crate) max_steps: Option<u64>,
    /// Stop when live objects and frames need more than this [default: 2048]
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u64).range(1..))]
    pub(crate) max_memory: Option<u64>,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub(crate) enum Backend {
    #[default]
    Interpreter,
}

#[derive(Args)]
pub(crate) struct Generate {
    /// The folder for `valid/` and `invalid/`
    #[arg(long, value_name = "DIR")]
    pub(crate) out: PathBuf,
    /// The same seed gives the same files
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub(crate) seed: u64,
    /// How many programs, and so how many twins
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u64).range(1..=10_000_000))]
    pub(crate) count: u64,
    /// About how many statements and operators a program has
    #[arg(long, value_name = "K", default_value_t = DEFAULT_SIZE, value_parser = clap::value_parser!(u16).range(1..=2_000))]
    pub(crate) size: u16,
    /// Give the twins only this fault; it may be repeated
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    pub(crate) rule: Vec<String>,
    /// Overwrite files that exist
    #[arg(long)]
    pub(crate) force: bool,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Args)]
pub(crate) struct Fuzz {
    /// The same seed gives the same cases [default: from the clock]
    #[arg(long, value_name = "S")]
    pub(crate) seed: Option<u64>,
    /// How many cases of each dialect, in all shards together [default: 1000, or 300 with --against]
    #[arg(long, value_name = "N")]
    pub(crate) cases: Option<u64>,
    /// Go on for this long, shared among the dialects
    #[arg(long, value_name = "SECONDS", conflicts_with = "cases", value_parser = seconds)]
    pub(crate) time: Option<Duration>,
    /// The number of the first case
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(crate) from: u64,
    /// About how many statements and operators a program has
    #[arg(long, value_name = "K", default_value_t = DEFAULT_SIZE, value_parser = clap::value_parser!(u16).range(1..=2_000))]
    pub(crate) size: u16,
    /// Test only part I of N, counting from 1; give every part the same seed
    #[arg(long, value_name = "I/N", default_value = "1/1", value_parser = shard)]
    pub(crate) shard: (u64, u64),
    /// Where to save failures
    #[arg(long, value_name = "DIR", default_value = "sem-fuzz")]
    pub(crate) out: PathBuf,
    #[command(flatten)]
    pub(crate) testing: Testing,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Args)]
pub(crate) struct Test {
    /// Folders of programs that state what they expect
    #[arg(required = true, value_name = "DIR")]
    pub(crate) paths: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) testing: Testing,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

/// The flags that `fuzz` and `test` share.
#[derive(Args)]
pub(crate) struct Testing {
    /// Leave out the programs that have this error; it may be repeated
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    pub(crate) skip: Vec<String>,
    /// How to write the report
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: ResultsFormat,
    /// How many tests at once [default: one for each core]
    #[arg(long, value_name = "J", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(crate) jobs: Option<u16>,
    /// The compiler to test: `{}` stands for a program's file, and `{dir}` for its scratch folder
    #[arg(long, value_name = "'CMD {}'", help_heading = TRIAL)]
    pub(crate) against: Option<String>,
    /// How that compiler gives its verdict
    #[arg(long, value_enum, default_value_t, requires = "against", help_heading = TRIAL)]
    pub(crate) protocol: Protocol,
    /// What runs an accepted program, so that its output is compared too
    #[arg(long, value_name = "'CMD {}'", requires = "against", help_heading = TRIAL)]
    pub(crate) run_with: Option<String>,
    /// How long each command may take [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, requires = "against", help_heading = TRIAL)]
    pub(crate) timeout: Option<Duration>,
}

const TRIAL: &str = "Testing another compiler";

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum ResultsFormat {
    /// A summary by rule
    #[default]
    Human,
    /// One object
    Json,
    /// JUnit XML, for CI and autograders
    Junit,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub(crate) enum Protocol {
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
pub(crate) struct Reading {
    /// The language, whatever the extension
    #[arg(long, value_name = "LANGUAGE")]
    lang: Option<String>,
    /// The edition of the language
    #[arg(long)]
    dialect: Option<String>,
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

impl Reading {
    pub(crate) fn options(&self) -> Result<sem::Options, sem::Error> {
        let mut options = sem::Options::default();
        (options.language, options.dialect) = (self.lang.clone(), self.dialect.clone());
        (options.with, options.deny, options.allow) =
            (self.with.clone(), self.deny.clone(), self.allow.clone());
        options.validate().map(|()| options)
    }
}
