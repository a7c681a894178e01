//! Noticing that a folder is for an earlier stage or another dialect, so that its tests are not each
//! called wrong.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use sem_core::diagnostic::count;
use sem_core::{Dialect, Map, Stage};
use sem_driver::{Options, Subject};

use super::audit::Test;
use crate::expectations::{folder_of, is_a_label};
use crate::results::Status;

/// How many tests of a folder are tried in each other reading.
const MOST_TRIED: usize = 200;
/// A reading fits if it leaves at most one in this many of the wrong verdicts. Less is asked of an
/// earlier stage, which is tried only if most valid tests are rejected.
const GAIN_OF_A_DIALECT: usize = 4;
const GAIN_OF_A_STAGE: usize = 2;

/// Another way to read some tests.
#[derive(Clone, Copy)]
struct Reading {
    stage: Stage,
    /// None for each test's own.
    dialect: Option<&'static Dialect>,
}

/// Marks the failures that another reading explains, and says what that is. Tests that state their
/// expectations in comments state their dialect too, so they are left alone.
pub(super) fn explain(tests: &mut [Test<'_>], skipped: &[String]) -> Option<String> {
    let is_a_courses =
        |test: &&mut Test<'_>| test.fixture.as_ref().is_some_and(|it| !it.is_annotated());
    let mut all: Vec<_> = tests.iter_mut().filter(is_a_courses).collect();
    if let Some(advice) = explain_folder("These tests seem", &mut all, skipped) {
        return Some(advice);
    }
    let mut folders = Map::<PathBuf, Vec<_>>::default();
    all.into_iter().for_each(|test| folders.entry(suite_of(test).into()).or_default().push(test));
    let several = Some(folders).filter(|folders| folders.len() > 1).into_iter().flatten();
    let advice = several.filter_map(|(folder, mut tests)| {
        explain_folder(&format!("The tests in {} seem", folder.display()), &mut tests, skipped)
    });
    Some(Vec::from_iter(advice).join("\n")).filter(|advice| !advice.is_empty())
}

/// The folder that holds a test and its counterparts, as `week1` holds `good/` and `bad/`.
fn suite_of<'a>(test: &Test<'a>) -> &'a Path {
    let folder = folder_of(&test.file.path);
    if is_a_label(folder) && test.file.depth > 1 { folder_of(folder) } else { folder }
}

fn explain_folder(
    subject: &str,
    tests: &mut [&mut Test<'_>],
    skipped: &[String],
) -> Option<String> {
    let step = tests.len().div_ceil(MOST_TRIED).max(1);
    let reading =
        Sample(tests.iter().step_by(step).map(|test| &**test).collect()).best_reading()?;
    let flags = reading.flags();
    let mark = |test: &mut &mut Test<'_>| {
        let passes =
            || Test::of(test.file, &reading.options(test), skipped).entry.status != Status::Failed;
        let is_explained = test.entry.status == Status::Failed && passes();
        test.entry.fits = is_explained.then(|| flags.clone());
        usize::from(is_explained)
    };
    let explained = Some(tests.par_iter_mut().map(mark).sum()).filter(|&it| it > 0)?;
    Some(format!(
        "{subject} to be {}, so try `{flags}`. That mends {} of the audit. If your course has \
         rules of its own, `sem dialect infer` finds them.",
        reading.describe(),
        count(explained, "failure")
    ))
}

/// Some tests of one folder.
struct Sample<'a>(Vec<&'a Test<'a>>);

impl Sample<'_> {
    /// The reading that fits with the least change: another dialect, else an earlier stage, else both.
    fn best_reading(&self) -> Option<Reading> {
        let wrong: Vec<_> = self.0.iter().filter(|test| test.has_wrong_verdict()).collect();
        let first = wrong.first()?.fixture.as_ref()?;
        let valid = self.0.iter().filter(|test| test.is_valid() == Some(true)).count();
        // One or two mistakes among sound tests are only mistakes.
        let refused = wrong.iter().filter(|test| test.is_valid() == Some(true)).count();
        let is_most = refused > 0 && 2 * refused > valid;
        (is_most || wrong.len() >= 3).then_some(())?;
        let language = first.options().resolve(&first.source()).ok()?.language.description();
        let stages = Stage::ALL.into_iter().rev().filter(|&stage| stage <= first.options().stage);
        let mut stages = stages
            .filter(|&stage| stage == first.options().stage || is_most && self.may_be_for(stage));
        stages.find_map(|stage| {
            let misfits = |dialect| (self.misfits(Reading { stage, dialect }), dialect);
            let gain =
                if stage == first.options().stage { GAIN_OF_A_DIALECT } else { GAIN_OF_A_STAGE };
            let fits = |&(left, _): &(usize, _)| left * gain <= wrong.len();
            let others = || language.dialects.iter().map(Some).map(misfits).min_by_key(|it| it.0);
            let (_, dialect) =
                Some(misfits(None)).filter(fits).or_else(|| others().filter(fits))?;
            Some(Reading { stage, dialect })
        })
    }

    /// Nearly any text passes a lexer. So with no invalid test to show otherwise, programs with a
    /// construct that sem knows of are more likely in another dialect.
    fn may_be_for(&self, stage: Stage) -> bool {
        let is_foreign =
            |test: &&Test<'_>| test.codes.iter().any(|it| it.ends_with("not-in-dialect"));
        stage > Stage::Lexer
            || self.0.iter().any(|test| test.is_valid() == Some(false))
            || 2 * self.0.iter().copied().filter(is_foreign).count() < self.0.len()
    }

    fn misfits(&self, reading: Reading) -> usize {
        let is_wrong = |test: &Test<'_>| {
            let program =
                Subject::new(test.fixture.as_ref()?.source(), &reading.options(test)).ok()?;
            Some(program.is_valid_in(program.dialect()) != test.is_valid()?)
        };
        self.0.par_iter().filter(|test| is_wrong(test) != Some(false)).count()
    }
}

impl Reading {
    fn options(self, test: &Test<'_>) -> Options {
        let own = &test.file.options;
        let is_apt = |it: &&Dialect| {
            test.dialect.is_some_and(|own| own.variation.language == it.variation.language)
        };
        let mut options =
            self.dialect.filter(is_apt).map_or_else(|| own.clone(), |it| own.in_dialect(it));
        options.stage = self.stage;
        options
    }

    fn flags(self) -> String {
        let stage = (self.stage < Stage::Types).then(|| format!("--stage {}", self.stage.name()));
        let name = |dialect: &Dialect| dialect.edition().unwrap_or(dialect.variation.language);
        let dialect = self.dialect.map(|dialect| format!("--dialect {}", name(dialect)));
        Vec::from_iter(stage.into_iter().chain(dialect)).join(" ")
    }

    fn describe(self) -> String {
        match (self.stage, self.dialect) {
            (Stage::Types, _) => "in another dialect".into(),
            (stage, None) => format!("for the {} alone", stage.name()),
            (stage, Some(_)) => format!("for the {} of another dialect", stage.name()),
        }
    }
}
