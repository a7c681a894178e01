//! The command line, as clap reads it.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

const EXAMPLES: &str = "\
Examples:
  sem check Shapes.java                  Check a program
  sem run Shapes.java                    Check it, then run it
  sem check --dialect uns2023 tests/     Check every program in a folder
  sem languages                          List the languages and their dialects

Exit status:
  0  fine
  1  a program was rejected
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
    pub(crate) fn into_options(self) -> Result<sem::Options, sem::Error> {
        let mut options = sem::Options::default();
        (options.language, options.dialect) = (self.lang, self.dialect);
        (options.with, options.deny, options.allow) = (self.with, self.deny, self.allow);
        options.validate().map(|()| options)
    }
}
