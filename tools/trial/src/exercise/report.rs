//! What the test of an implementation has found, for people and as JSON.

use sem_core::diagnostic::{count, enumerate};
use sem_core::library::Script;
use sem_driver::Run;
use sem_driver::text::{Paint, Screen, clean, json};
use serde::Serialize;

/// One type that a file implements, and how it fared.
pub struct Tested {
    pub(super) name: String,
    pub(super) operations: Vec<String>,
    pub(super) remarks: Vec<String>,
    /// What was found.
    pub outcome: Outcome,
}

/// How an implementation fared.
pub enum Outcome {
    /// It did as the library does in this many sequences.
    Agrees(u64),
    /// It has no way to make a value, or nothing to do with one.
    TooFewOperations,
    /// These calls go wrong.
    Fails(Vec<String>, Problem),
}

/// How a sequence goes wrong. A line is a position among its calls.
pub enum Problem {
    /// A call gives another result than the library's.
    Differs {
        /// Which call.
        line: usize,
        /// Its result.
        found: String,
        /// The library's.
        expected: String,
    },
    /// A call stops with a run-time error.
    Stops(Option<usize>, Box<Run>),
    /// Some cells can no longer be reached, and were never freed.
    Leaks(Box<Run>),
}

impl Outcome {
    pub(super) fn of(script: Script, problem: Problem) -> Outcome {
        let last = match problem {
            Problem::Differs { line, .. } | Problem::Stops(Some(line), _) => line,
            _ => script.lines.len(),
        };
        Outcome::Fails(script.lines.into_iter().take(last + 1).map(|it| it.text).collect(), problem)
    }
}

#[derive(Serialize)]
struct Entry<'a> {
    #[serde(rename = "type")]
    name: &'a str,
    ok: bool,
    operations: &'a [String],
    remarks: &'a [String],
    calls: &'a [String],
    /// `result`, or the code of the run-time error or the leak.
    problem: Option<&'a str>,
    message: String,
}

impl Tested {
    fn summary(&self) -> String {
        match &self.outcome {
            Outcome::Agrees(sequences) => format!("agrees with the library on {}", count(*sequences as usize, "random sequence")),
            Outcome::TooFewOperations => "cannot be tested: that takes the function for an empty value, and one more operation".into(),
            Outcome::Fails(_, Problem::Differs { found, expected, .. }) => {
                format!("the last of these calls gives {found}, but with the library it gives {expected}")
            }
            Outcome::Fails(_, Problem::Stops(..)) => "the last of these calls stops with an error".into(),
            Outcome::Fails(_, Problem::Leaks(_)) => "these calls lose memory".into(),
        }
    }

    /// The verdict, with the calls that go wrong and their error.
    pub fn to_human(&self, screen: Screen) -> String {
        let mut text = format!("{}: {}\n", screen.paint(Paint::Strong, &self.name), self.summary());
        if let Outcome::Fails(calls, problem) = &self.outcome {
            text += &format!(
                "\n{}\n",
                String::from_iter(calls.iter().map(|it| format!("    {}\n", clean(it))))
            );
            if let Problem::Stops(_, run) | Problem::Leaks(run) = problem {
                text += &(run.draw_ending(screen.style) + "\n");
            }
        }
        let names: Vec<_> = self.operations.iter().map(|name| format!("`{name}`")).collect();
        let tried =
            (names.len() > 1).then(|| format!("The calls were of {}.", enumerate(&names, "and")));
        let remarks = Vec::from_iter(tried.into_iter().chain(self.remarks.iter().cloned()));
        text + &screen.paragraph(2, &clean(&remarks.join(" ")))
    }

    /// The same, as one line of JSON.
    pub fn to_json(&self) -> String {
        let (calls, problem) = match &self.outcome {
            Outcome::Fails(calls, Problem::Differs { .. }) => (&calls[..], Some("result")),
            Outcome::Fails(calls, Problem::Stops(_, run) | Problem::Leaks(run)) => {
                let error = run.error.as_ref().map(|error| &error.diagnostic);
                (&calls[..], error.or(run.findings.first()).map(|found| found.code))
            }
            _ => (&[][..], None),
        };
        let Tested { name, operations, remarks, outcome } = self;
        let ok = matches!(outcome, Outcome::Agrees(_));
        json(&Entry { name, ok, operations, remarks, calls, problem, message: self.summary() })
    }
}
