//! `sem dialect infer`: finding the dialect that best fits a labelled suite, or another compiler.
//!
//! Both are a list of examples, which are programs with known verdicts. A suite's are given, and
//! `climb` searches for a dialect that fits them. A compiler's are the answers of an `interview`.
//! Then `nearest` says the result as a built-in dialect and a few changes, and `report` writes it.

mod built_in;
mod climb;
mod example;
mod interview;
mod moves;
mod nearest;
mod report;

use rayon::prelude::*;
use sem_core::{Description, Dialect, Set};
use sem_driver::{Error, Options, Subject};

pub(crate) use self::built_in::best_built_in;
use self::example::Example;
use self::interview::Interview;
use crate::compiler::{Compiler, OtherDialect};
use crate::expectations::{Fixture, TestFile, is_text};

/// How often a compiler is started, at most, unless another limit is set.
pub const DEFAULT_CALLS: u64 = 300;

/// A dialect, with the examples that it was inferred from.
pub struct Inference {
    /// The dialect, as changes to the nearest built-in one.
    pub dialect: &'static Dialect,
    language: &'static Description,
    /// What else the examples were checked with.
    options: Options,
    examples: Vec<Example>,
    origin: Origin,
}

enum Origin {
    Suite {
        /// How many files have no label.
        unlabelled: usize,
        /// Why each of the files that cannot be read as a test cannot.
        unreadable: Vec<String>,
    },
    Compiler {
        calls: u64,
        is_out_of_calls: bool,
        /// How many programs it gave no verdict on.
        unanswered: usize,
        /// The switches that its answers do not decide.
        untold: Vec<String>,
    },
}

/// The dialect that best fits the labels of some tests.
pub fn from_suite(files: &[TestFile]) -> Result<Inference, Error> {
    let (mut examples, mut unlabelled, mut unreadable) = (Vec::new(), 0, Vec::new());
    for example in files.par_iter().map(read).collect::<Vec<_>>() {
        match example {
            Ok(Some(example)) => examples.push(example),
            Ok(None) => unlabelled += 1,
            Err(error) => unreadable.push(error.to_string()),
        }
    }
    let language = language_of(&examples, &unreadable)?;
    // What the files say of their own dialect is one more place to start from.
    let own = examples.iter().map(|example| example.program.dialect());
    let starts = most_common(own).into_iter().chain(language.dialects);
    let starts = Vec::from_iter(starts.collect::<Set<_>>());
    let found = climb::best(&starts, &examples).unwrap_or(language.default_dialect());
    let dialect = nearest::simplest(found, &bases(&starts), &examples);
    let options = files.first().map(|file| file.options.clone()).unwrap_or_default();
    Ok(Inference {
        dialect,
        language,
        options,
        examples,
        origin: Origin::Suite { unlabelled, unreadable },
    })
}

/// The dialect that best fits a compiler, which is started at most `calls` times, with the runs of
/// its programs. `progress` hears of each.
pub fn from_compiler(
    compiler: &Compiler,
    options: &Options,
    calls: u64,
    progress: &(dyn Fn() + Sync),
) -> Result<Inference, Error> {
    let mut options = options.clone();
    options.limits.steps = example::STEPS;
    let blank = Subject::new(crate::generate::source("the compiler", ""), &options)?;
    let language = blank.language().description();
    let starts: Vec<_> = std::iter::once(blank.dialect()).chain(language.dialects).collect();
    set_up(compiler, &options)?;
    (0..compiler.calls()).for_each(|_| progress());
    let calls_left = calls.saturating_sub(compiler.calls());
    let mut interview = Interview::new(compiler, &blank, calls_left, progress);
    let mut dialect = interview.find_frame(&starts)?;
    interview.check_protocol()?;
    loop {
        // Dropping the changes that explain nothing may leave new neighbours to ask about.
        let calls_before = interview.calls_left;
        let refined = interview.refine(dialect)?;
        dialect = nearest::simplest(refined, &bases(&starts), &interview.answers);
        if interview.calls_left == calls_before || dialect.differences(refined).next().is_none() {
            break;
        }
    }
    let untold = interview.untold(dialect);
    let origin = Origin::Compiler {
        calls: calls - interview.calls_left,
        is_out_of_calls: interview.calls_left == 0,
        unanswered: interview.unanswered,
        untold,
    };
    let examples = interview.answers;
    Ok(Inference { dialect, language, options, examples, origin })
}

/// A compiler that fits no built-in dialect cannot be set up. The interview looks further.
fn set_up(compiler: &Compiler, options: &Options) -> Result<(), Error> {
    let cases = crate::generate::suite(options, &[])?;
    match compiler.set_up(&cases, &[], OtherDialect::Ignore) {
        Err(Error::Usage(..)) if !compiler.is_spent() => Ok(()),
        outcome => outcome.map(|_| ()),
    }
}

fn read(file: &TestFile) -> Result<Option<Example>, Error> {
    let source = file.text_at(&file.path)?;
    if is_text(&file.path) && file.options.resolve(&source).is_err() {
        return Ok(None);
    }
    Example::of(&Fixture::at(file, &source, &file.options)?)
}

/// The one language that the examples are in.
fn language_of(examples: &[Example], problems: &[String]) -> Result<&'static Description, Error> {
    let mut languages = examples.iter().map(|example| example.program.language().description());
    let Some(first) = languages.next() else {
        let help =
            "put the tests in folders `valid` and `invalid`, or label them as for `sem test`";
        let message = problems.first().map_or("no file has a label", String::as_str);
        return Err(Error::Usage(message.into(), help.into()));
    };
    match languages.find(|other| other.name != first.name) {
        None => Ok(first),
        Some(other) => Err(Error::Usage(
            format!("there are tests in {} and in {}", first.title, other.title),
            "choose one language with `--lang`".into(),
        )),
    }
}

fn most_common(dialects: impl Iterator<Item = &'static Dialect>) -> Option<&'static Dialect> {
    let mut counts = sem_core::Map::<_, usize>::default();
    dialects.for_each(|dialect| *counts.entry(dialect).or_default() += 1);
    counts.into_iter().max_by_key(|&(_, count)| count).map(|(dialect, _)| dialect)
}

/// The built-in dialects, in the order of the starts that come from them.
fn bases(starts: &[&'static Dialect]) -> Vec<&'static Dialect> {
    starts.iter().map(|start| start.built_in()).collect::<Set<_>>().into_iter().collect()
}
