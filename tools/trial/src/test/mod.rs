//! `sem test`: running a folder of tests against the rules, to audit it, or against other compilers.
//!
//! Each file gets an `audit` first. With a compiler, a `trial` then takes its place, and with several
//! there is a table of the whole `class`. `misfit` and `unlabelled` say what else the user might try.

mod audit;
mod class;
mod misfit;
mod trial;
mod unlabelled;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use rayon::prelude::*;
use sem_core::generate::Cases;
use sem_driver::codes::own_part;
use sem_driver::{Error, Options};

use self::audit::Test;
use self::trial::Trial;
use crate::compiler::{Compiler, quoted};
use crate::expectations::TestFile;
use crate::generate::{self, title};
use crate::results::{Convention, Entry, Holes, Results, Status};

/// Programs with expectations, and how to run them.
#[derive(Default)]
pub struct Suite {
    /// The programs.
    pub files: Vec<TestFile>,
    /// The codes that are not asked for.
    pub skipped: Vec<String>,
    /// The folder that the command for missing tests should write to.
    pub new_tests: PathBuf,
    /// The command that runs it, word by word, for advice to add flags to.
    pub command: Vec<String>,
}

/// Hears of each test that has ended.
type Progress<'a> = &'a (dyn Fn() + Sync);

impl Suite {
    /// Holds each test to the rules, on the threads of the current rayon pool.
    pub fn audit(&self, progress: Progress<'_>) -> Results {
        let mut tests = self.read(progress);
        let holes = self.dialects(&tests).values().map(|it| self.holes(it, &tests)).collect();
        let advice = misfit::explain(&mut tests, &self.skipped);
        let entries = tests.iter().map(|test| test.entry.clone()).collect();
        Results { holes, advice, ..self.results(&tests, entries) }
    }

    /// Holds a compiler to each test.
    pub fn try_on(&self, compiler: &Compiler, progress: Progress<'_>) -> Result<Results, Error> {
        let mut tests = self.read(&|| ());
        let advice = misfit::explain(&mut tests, &self.skipped);
        Ok(Results { advice, ..Trial::new(self, &tests).run(compiler, progress)? })
    }

    fn read(&self, progress: Progress<'_>) -> Vec<Test<'_>> {
        let tests = self.files.par_iter().map(|file| Test::of(file, &file.options, &self.skipped));
        tests.inspect(|_| progress()).collect()
    }

    fn results(&self, tests: &[Test<'_>], entries: Vec<Entry>) -> Results {
        let count = |status| entries.iter().filter(|entry| entry.status == status).count() as u64;
        Results {
            tested: count(Status::Passed) + count(Status::Failed),
            failed: count(Status::Failed),
            labels: conventions(tests),
            label_command: unlabelled::command(tests, &self.command),
            tests: entries,
            ..Results::default()
        }
    }

    /// The dialects that the tests are in, each with the faults that are asked for.
    fn dialects(&self, tests: &[Test<'_>]) -> BTreeMap<String, Dialect> {
        let all = tests.iter().filter_map(|test| Some((test.dialect?, test)));
        let dialect = |(dialect, test): (_, &Test<'_>)| {
            let mut options = test.file.options.in_dialect(dialect);
            options.stage = test.fixture.as_ref()?.options().stage;
            let cases = generate::skipping(generate::suite(&options, &[]).ok()?, &self.skipped);
            Some((title(&cases), Dialect { cases, options }))
        };
        sem_core::Map::from_iter(all).into_iter().filter_map(dialect).collect()
    }

    /// A test that fails its audit fills no hole.
    fn holes(&self, Dialect { cases, options }: &Dialect, tests: &[Test<'_>]) -> Holes {
        let is_sound = |test: &&Test<'_>| {
            test.entry.status == Status::Passed && test.dialect == Some(cases.dialect())
        };
        let broken: BTreeSet<_> = tests.iter().filter(is_sound).flat_map(|t| &t.codes).collect();
        let mut holes = Holes::among(cases, |code| broken.contains(&code));
        let codes: Vec<_> = holes.codes.iter().map(|code| own_part(code)).collect();
        let out = self.new_tests.join(generate::file_stem(cases));
        let mut words = vec!["sem".into(), "generate".into()];
        words.extend(generate::flags(cases, &options.deny));
        let count = codes.len().to_string();
        words.extend(["--rule".into(), codes.join(","), "--count".into(), count]);
        words.extend(["--out".into(), out.display().to_string()]);
        holes.command = (!codes.is_empty()).then(|| quoted(words));
        holes
    }
}

struct Dialect {
    cases: Cases,
    options: Options,
}

/// How many files each convention has labelled, the commonest first.
fn conventions(tests: &[Test<'_>]) -> Vec<Convention> {
    let mut counts = sem_core::Map::<&str, usize>::default();
    for convention in tests.iter().filter_map(|test| test.entry.label.as_deref()) {
        *counts.entry(convention).or_default() += 1;
    }
    counts.sort_by_key(|_, &files| std::cmp::Reverse(files));
    counts.into_iter().map(|(name, files)| Convention { name: name.into(), files }).collect()
}
