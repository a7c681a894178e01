//! Programs that say what should become of them, and the runner that holds them to it.
//!
//! A program says so in comments that start with `~`, such as `//~ error unknown-name`, or in the
//! way of one of the courses. `docs/test-suites.md` lists both.

mod audit;
mod comments;
mod companions;
mod courses;
mod file;
mod markers;
mod names;
mod output;

use sem_core::Stage;
use sem_core::source::Source;
use sem_driver::{Error, Options};

pub use self::companions::{Companions, is_companion, is_input_or_output};
pub use self::courses::language_by_convention;
pub use self::file::{Reader, TestFile, folder_of, is_text};
pub(crate) use self::names::is_a_label;
pub(crate) use self::output::Output;
use crate::results::Mismatch;

/// The steps that a fixture may take, so that one that loops still ends.
const STEPS: u64 = 100_000_000;

/// A program, and all that is expected of it.
pub struct Fixture {
    name: String,
    text: String,
    options: Options,
    /// Whether comments state the expectations. Then whatever they leave out must not happen.
    is_annotated: bool,
    /// Whether white space at the end of a line of output matters. To a grader it does not.
    is_exact: bool,
    diagnostics: Vec<Finding>,
    ty: Option<String>,
    /// What a course's conventions say, if the comments say nothing.
    labels: Vec<Label>,
    /// The `[Error:LEXEME|LINE]` of its header.
    header: Option<String>,
    runs: Vec<ExpectedRun>,
}

/// A diagnostic, as far as a fixture can state it.
#[derive(Clone, Debug)]
struct Finding {
    line: u32,
    what: String,
    /// The code without its prefix.
    code: String,
}

/// What a course says of a program.
struct Label {
    claim: Claim,
    /// What says it, such as "its folder".
    origin: String,
    /// The same for a summary, such as "the folder `good`".
    convention: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Claim {
    Valid,
    /// It is valid, and runs to its end.
    Runs,
    /// It is valid, and its run stops with an error.
    Stops,
    /// It has an error, or several.
    Rejected,
    OneError,
}

impl Label {
    fn is_valid(&self) -> bool {
        matches!(self.claim, Claim::Valid | Claim::Runs | Claim::Stops)
    }
}

#[derive(Clone, Default)]
pub(crate) struct ExpectedRun {
    pub(crate) call: Option<String>,
    pub(crate) input: String,
    pub(crate) output: Output,
    findings: Vec<Finding>,
    /// Whether it ends in some run-time error, on any line.
    pub(crate) must_stop: bool,
}

impl ExpectedRun {
    pub(crate) fn printing(text: String) -> ExpectedRun {
        ExpectedRun::giving(Output::text(text))
    }

    pub(crate) fn giving(output: Output) -> ExpectedRun {
        ExpectedRun { output, ..ExpectedRun::default() }
    }

    /// Whether it ends in a run-time error.
    pub(crate) fn stops(&self) -> bool {
        self.must_stop || self.findings.iter().any(|finding| finding.what == "stops")
    }
}

impl Fixture {
    /// Reads the expectations in a program's comments. They add to `options`.
    pub fn new(source: &Source, options: &Options) -> Result<Fixture, Error> {
        let mut fixture = Fixture {
            name: source.name().into(),
            text: source.text().into(),
            options: options.clone(),
            is_annotated: false,
            is_exact: true,
            diagnostics: Vec::new(),
            ty: None,
            labels: Vec::new(),
            header: None,
            runs: Vec::new(),
        };
        fixture.options.is_test = true;
        fixture.options.limits.steps = options.limits.steps.min(STEPS);
        fixture.read_comments(&options.resolve(source)?)?;
        Ok(fixture)
    }

    /// Like [`Fixture::new`]; but where the comments expect nothing, the courses' conventions speak:
    /// the header, the names in its path, and the files beside it.
    pub(crate) fn at(
        file: &TestFile,
        source: &Source,
        options: &Options,
    ) -> Result<Fixture, Error> {
        let mut fixture = Fixture::new(source, options)?;
        fixture.is_exact = false;
        if !fixture.is_annotated {
            fixture.read_conventions(file)?;
        }
        Ok(fixture)
    }

    /// The options that the program is checked with.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The codes, without their prefixes, that the program expects at any stage.
    pub fn codes(&self) -> impl Iterator<Item = &str> {
        self.diagnostics
            .iter()
            .chain(self.runs.iter().flat_map(|run| &run.findings))
            .map(|finding| finding.code.as_str())
    }

    /// Whether the program is said to be valid, if anything is said of it.
    pub(crate) fn is_valid(&self) -> Option<bool> {
        let has_error = self.diagnostics.iter().any(|finding| finding.what == "error");
        self.is_annotated.then_some(!has_error).or(self.labels.first().map(Label::is_valid))
    }

    /// Where its label comes from, in words that fit all the tests that are labelled so.
    pub(crate) fn convention(&self) -> &str {
        self.labels.first().map_or("comments", |label| &label.convention)
    }

    /// Whether its own comments say what it expects.
    pub(crate) fn is_annotated(&self) -> bool {
        self.is_annotated
    }

    /// The errors that it states: each with its line, and with its code unless a header states it.
    pub(crate) fn stated_errors(&self) -> Vec<(u32, Option<String>)> {
        let errors = self.diagnostics.iter().filter(|finding| finding.what == "error");
        let errors = errors.map(|error| (error.line, Some(error.code.clone())));
        errors.chain(self.header_line().map(|line| (line, None))).collect()
    }

    /// The runs that it states.
    pub(crate) fn runs(&self) -> &[ExpectedRun] {
        &self.runs
    }

    pub(crate) fn header(&self) -> Option<&str> {
        self.header.as_deref()
    }

    /// The runs that another compiler can make. Where no output is stated, `sem`'s own sets the standard.
    pub(crate) fn whole_runs(&self) -> Vec<ExpectedRun> {
        if self.options.stage < Stage::Types || self.is_valid() != Some(true) {
            return Vec::new();
        } else if self.runs.is_empty() {
            let output = crate::generate::printed(self.source(), &self.options);
            return output.map(ExpectedRun::printing).into_iter().collect();
        }
        let tightened = |run: &ExpectedRun| {
            let printed = || {
                let (ended, output) =
                    sem_driver::capture(self.source(), &self.options, &run.input).ok()?;
                (ended.report.is_accepted() && ended.error.is_none()).then_some(output)
            };
            ExpectedRun { output: run.output.clone().tightened(printed), ..run.clone() }
        };
        self.runs.iter().filter(|run| run.call.is_none()).map(tightened).collect()
    }

    pub(crate) fn source(&self) -> Source {
        crate::generate::source(&self.name, &self.text)
    }
}
