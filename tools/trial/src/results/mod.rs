//! The results of `sem test` and `sem fuzz`, and their formats.

mod class;
mod findings;
mod html;
mod human;
mod junit;

use std::fmt;

use sem_core::rules::{Failure, Rule};
use serde::Serialize;

pub use self::class::{Class, Column, Row, Unpassed};
pub(crate) use self::human::listing;

/// How many lines, and how much of each, a report shows of each stream of a command.
const MOST_LINES: usize = 12;
const MOST_COLUMNS: usize = 200;

/// All that a `sem test` or a `sem fuzz` found.
#[derive(Default, Serialize)]
pub struct Results {
    /// How many tests, or generated cases, were tried.
    pub tested: u64,
    /// How many of them failed.
    pub failed: u64,
    /// The seed of the cases, if they were generated.
    pub seed: Option<u64>,
    /// How many programs the compiler on trial was given, if there is one.
    pub compiler_runs: Option<u64>,
    /// What was learned of how to talk to that compiler.
    pub learned: Option<String>,
    /// Whether the run was ended early.
    pub interrupted: bool,
    /// One for each file of a suite, or for each group of generated cases.
    pub tests: Vec<Entry>,
    /// What was never tested, by dialect.
    pub holes: Vec<Holes>,
    /// That the compiler or the suite fits another dialect or stage better, if it does.
    pub advice: Option<String>,
    /// The open points on which the compiler answers otherwise than sem. They are no failures.
    pub open: Vec<Entry>,
    /// What the fuzzing of another compiler has covered.
    pub coverage: Option<Coverage>,
    /// The ways in which a suite's files are labelled.
    pub labels: Vec<Convention>,
    /// A command that would label the rest.
    pub label_command: Option<String>,
}

/// A way of labelling tests, and how many it has labelled.
#[derive(Serialize)]
pub struct Convention {
    /// The way, such as "the folder `good`".
    pub name: String,
    /// How many files.
    pub files: usize,
}

/// How far the fuzzing of another compiler got.
#[derive(Serialize)]
pub struct Coverage {
    /// How many valid programs the compiler was given.
    pub valid: usize,
    /// How many invalid ones.
    pub invalid: usize,
    /// How many of the valid ones were run.
    pub run: usize,
    /// How many rules the dialect has.
    pub rules: usize,
    /// Those that no program applies which the compiler got right.
    pub rules_missing: Vec<&'static str>,
    /// Whether open points were tried at all.
    pub open_points_tried: bool,
    /// Those that were not.
    pub open_points_missing: Vec<&'static str>,
}

/// A program much like a failing one, which the compiler gets right.
#[derive(Clone, Serialize)]
pub struct Neighbour {
    /// Its text.
    pub program: String,
    /// How it differs.
    pub about: String,
}

/// One test, or one group of generated cases.
#[derive(Clone, Default, Serialize)]
pub struct Entry {
    /// The file, or what the group is about.
    pub name: String,
    /// How it went.
    pub status: Status,
    /// How many programs it stands for.
    pub cases: u64,
    /// The code of the error that the program has.
    pub code: Option<&'static str>,
    /// The rule that it breaks; or, for a valid program, that of the construct to blame.
    pub rule: Option<&'static str>,
    /// What that rule is for.
    pub explanation: Option<&'static str>,
    /// All that was not as expected.
    pub problems: Vec<Mismatch>,
    /// Something more that the reader should know.
    pub note: Option<String>,
    /// The text of a generated program.
    pub program: Option<String>,
    /// The line of its error.
    pub line: Option<u32>,
    /// The command that finds it again.
    pub replay: Option<String>,
    /// What sem says is wrong with a generated program.
    pub mistake: Option<String>,
    /// The program that shows what is to blame.
    pub neighbour: Option<Neighbour>,
    /// The `--set` flag with which the compiler would be right.
    pub set: Option<String>,
    /// For a finding, whether there were calls enough to shrink its program.
    #[serde(rename = "shrunk")]
    pub is_shrunk: Option<bool>,
    /// For a file of a suite, the convention that labels it.
    pub label: Option<String>,
    /// Whether that label says that it is valid.
    #[serde(rename = "valid")]
    pub is_valid: Option<bool>,
    /// For a test that fails its audit, the flags with which it and others of its folder would not.
    pub fits: Option<String>,
}

/// How a test went.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    /// All was as expected.
    #[default]
    Passed,
    /// Something was not.
    Failed,
    /// It does not count, and its note says why.
    Skipped,
    /// The file expects nothing.
    Unlabelled,
}

/// A way in which a program, or a compiler, did not do as expected.
#[derive(Clone, Debug, Serialize)]
pub struct Mismatch {
    /// Its kind.
    #[serde(rename = "kind")]
    pub problem: Problem,
    /// What happened.
    pub message: String,
    /// The lines in which an output differs.
    pub diff: Option<String>,
    /// The run of another compiler that shows it.
    #[serde(flatten)]
    pub evidence: Option<Evidence>,
}

/// The kinds of mismatch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Problem {
    /// A test expects what the rules do not give.
    WrongLabel,
    /// The error is not where the test says.
    OtherPlace,
    /// An invalid test has more errors than it says.
    SeveralReasons,
    /// A run prints something else.
    WrongOutput,
    /// A test, or one of its expectations, cannot be read.
    Unreadable,
    /// A compiler accepts an invalid program.
    WronglyAccepted,
    /// A compiler rejects a valid program.
    WronglyRejected,
    /// A compiler, or what it compiled, ends with no verdict.
    Crashed,
    /// It does not end in time.
    TimedOut,
    /// `sem` itself lacks a property.
    Property,
}

/// A run of a command.
#[derive(Clone, Debug, Serialize)]
pub struct Evidence {
    /// The command as it was run.
    pub command: String,
    /// How it ended.
    pub ending: String,
    /// Its standard output and then its standard error, each without its middle if it is long.
    pub output: String,
}

/// The codes of a dialect that no test has.
#[derive(Serialize)]
pub struct Holes {
    /// `language` or `language/dialect`.
    pub dialect: String,
    /// How many codes could be tested.
    pub of: usize,
    /// Those that were not.
    pub codes: Vec<&'static str>,
    /// The command that writes the missing tests.
    pub command: Option<String>,
}

impl Results {
    /// Whether something was tested, nothing failed, and the run came to its end.
    pub fn is_clean(&self) -> bool {
        self.tested > 0 && self.failed == 0 && !self.interrupted
    }

    /// One JSON object, on one line.
    pub fn to_json(&self) -> String {
        json(self.is_clean(), self)
    }
}

/// The fields of some results, after `ok`.
fn json(ok: bool, results: &impl Serialize) -> String {
    #[derive(Serialize)]
    struct Object<'a, T> {
        ok: bool,
        #[serde(flatten)]
        results: &'a T,
    }
    serde_json::to_string(&Object { ok, results }).unwrap_or_default() + "\n"
}

impl Entry {
    /// One program that has passed.
    pub fn new(name: impl Into<String>) -> Entry {
        Entry { name: name.into(), cases: 1, ..Entry::default() }
    }

    /// Says which rule it is about, and which failure of it.
    pub fn about(self, rule: Option<&Rule>, failure: Option<&Failure>) -> Entry {
        Entry {
            code: failure.map(|failure| failure.code),
            rule: rule.map(|rule| rule.name),
            explanation: failure.map(|failure| failure.explanation).or(rule.map(|rule| rule.about)),
            ..self
        }
    }

    /// It fails if there is any problem.
    pub fn with(self, problems: Vec<Mismatch>) -> Entry {
        let status = if problems.is_empty() { Status::Passed } else { Status::Failed };
        Entry { status, problems, ..self }
    }

    pub(crate) fn skipped(self, why: String) -> Entry {
        Entry { status: Status::Skipped, note: Some(why), problems: Vec::new(), ..self }
    }

    /// What a report files it under.
    fn heading(&self) -> String {
        match (self.code, self.rule) {
            (Some(code), Some(rule)) => format!("{code}, of the rule {rule}"),
            (None, Some(rule)) => format!("valid programs that apply the rule {rule}"),
            (Some(code), None) => code.into(),
            (None, None) => "programs that break no rule".into(),
        }
    }
}

impl Holes {
    /// The faults of some cases that are not tested.
    pub fn among(
        cases: &sem_core::generate::Cases,
        is_tested: impl Fn(&'static str) -> bool,
    ) -> Holes {
        let codes = cases.faults().iter().map(|failure| failure.code);
        Holes {
            dialect: crate::generate::title(cases),
            of: codes.len(),
            codes: codes.filter(|code| !is_tested(code)).collect(),
            command: None,
        }
    }
}

impl Mismatch {
    /// A mismatch that needs no evidence.
    pub fn new(problem: Problem, message: impl Into<String>) -> Mismatch {
        Mismatch { problem, message: message.into(), diff: None, evidence: None }
    }

    pub(crate) fn shown_by(self, evidence: Evidence) -> Mismatch {
        Mismatch { evidence: Some(evidence), ..self }
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl Evidence {
    pub(crate) fn new(command: &str, ending: String, streams: [&str; 2]) -> Evidence {
        Evidence { command: command.into(), ending, output: streams.map(abridged).concat() }
    }
}

/// Some languages put the cause of a crash first, and some last, so both ends are kept.
fn abridged(text: &str) -> String {
    let cut = |line: &str| match line.char_indices().nth(MOST_COLUMNS) {
        Some((end, _)) => format!("{}…\n", &line[..end]),
        None => format!("{line}\n"),
    };
    let (lines, half) = (text.lines().count(), MOST_LINES / 2);
    if lines <= MOST_LINES + 1 {
        return text.lines().map(cut).collect();
    }
    let gap = format!("… {} more lines …\n", lines - MOST_LINES);
    let (start, end) = (text.lines().take(half), text.lines().skip(lines - half));
    start.map(cut).chain([gap]).chain(end.map(cut)).collect()
}
