//! The list of commands. The flags of each are beside its code.

use clap::{Parser, Subcommand};

use super::check::Check;
use super::compare::Compare;
use super::dialect::Dialect;
use super::fuzz::Fuzz;
use super::generate::Generate;
use super::integrate::{Completions, Lsp};
use super::library::Library;
use super::run::Run;
use super::teach::{Derive, Explain, Report, Show};
use super::test::Test;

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
  sem dialect infer suite > sem.toml     Find the dialect that a folder of tests is in
  sem languages                          List the languages and their dialects

Exit status:
  0  fine
  1  a program was rejected, or a test or fuzz run found a fault
  2  wrong usage, or a file that cannot be read
  3  a run-time error, or a run-time limit";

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
    Check(Check),
    /// Check a program, then run it
    Run(Run),
    /// Explain a diagnostic code, a rule, a switch or an open point, or list the codes
    Explain(Explain),
    /// Show the typing derivation of a program, or the way to the premise that fails
    Derive(Derive),
    /// Show one stage of a program's compilation
    Show(Show),
    /// Compare languages or dialects, or set programs side by side
    Compare(Compare),
    /// Write a page with a program's types, derivations and run, to click and step through
    Report(Report),
    /// Write valid programs, each with a twin that breaks exactly one rule
    Generate(Generate),
    /// Test sem's own checkers, or another compiler, on generated programs
    Fuzz(Fuzz),
    /// Audit a folder of tests, or run them on another compiler
    Test(Test),
    /// Show a dialect, infer one from a suite or a compiler, or find what a program leaves open
    Dialect(Dialect),
    /// Read ΔΔLang's List, Stack, Queue, Set and Tree, or test your own against them
    Library(Library),
    /// List the languages, with their extensions, dialects, options and warnings
    Languages,
    /// Serve an editor, over the Language Server Protocol
    Lsp(Lsp),
    /// Print the script that completes sem's commands in a shell
    Completions(Completions),
}
