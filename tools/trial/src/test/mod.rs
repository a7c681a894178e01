//! `sem test`: running a folder of tests against the rules, to audit it, or against another compiler.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use sem_core::diagnostic::Diagnostic;
use sem_core::generate::Cases;
use sem_driver::codes::{is_listed, own_part};
use sem_driver::{Error, Options, Report};

use crate::compiler::{Compiler, OtherDialect, quoted};
use crate::expectations::{Fixture, TestFile, is_text};
use crate::generate::{self, title};
use crate::infer::best_built_in;
use crate::results::{Entry, Holes, Mismatch, Problem, Results, Status};

/// Programs with expectations, and how to run them.
#[derive(Default)]
pub struct Suite {
    /// The programs.
    pub files: Vec<TestFile>,
    /// The codes that are not asked for.
    pub skipped: Vec<String>,
    /// The compiler on trial. With none, the labels are.
    pub compiler: Option<Compiler>,
    /// The folder that the command for missing tests should write to.
    pub new_tests: PathBuf,
}

/// A file that has been read, and what the rules say of it.
struct Test<'a> {
    file: &'a TestFile,
    entry: Entry,
    /// Only if it is to be counted.
    fixture: Option<Fixture>,
    /// Its dialect, with the switches that it sets.
    dialect: Option<&'static sem_core::Dialect>,
    /// The codes of its errors.
    codes: Vec<&'static str>,
}

impl Suite {
    /// Runs every test, on the threads of the current rayon pool. `progress` hears of each.
    pub fn run(&self, progress: &(dyn Fn() + Sync)) -> Result<Results, Error> {
        let audit = |file| self.audit(file).unwrap_or_else(|error| Test::unreadable(file, &error));
        let mut tests: Vec<_> = (self.files.par_iter().map(audit))
            .inspect(|_| self.compiler.is_none().then(progress).unwrap_or_default())
            .collect();
        let (mut results, dialects) = (Results::default(), self.dialects(&tests));
        match &self.compiler {
            None => results.holes = dialects.values().map(|d| self.holes(d, &tests)).collect(),
            Some(compiler) => {
                let all: Vec<_> = dialects.values().map(|dialect| &dialect.cases).collect();
                if let [first, more @ ..] = &all[..] {
                    compiler.set_up(first, more, OtherDialect::Refuse(best_built_in))?;
                }
                results.learned = compiler.learned();
                tests = try_all(compiler, tests, progress)?;
                results.interrupted = tests.len() < self.files.len();
                results.compiler_runs = Some(compiler.runs());
            }
        }
        results.tests = tests.into_iter().map(|test| test.entry).collect();
        let count =
            |status| results.tests.iter().filter(|test| test.status == status).count() as u64;
        (results.tested, results.failed) =
            (count(Status::Passed) + count(Status::Failed), count(Status::Failed));
        Ok(results)
    }

    fn audit<'a>(&self, file: &'a TestFile) -> Result<Test<'a>, Error> {
        let source = file.text_at(&file.path)?;
        let has_language = !is_text(&file.path) || file.options.resolve(&source).is_ok();
        let fixture = has_language.then(|| Fixture::at(file, &source)).transpose()?;
        let mut test = Test::new(file);
        let Some((is_valid, fixture)) = fixture.and_then(|it| Some((it.is_valid()?, it))) else {
            test.entry.status = Status::Unlabelled;
            return Ok(test);
        };
        let report = sem_driver::check(source, fixture.options())?;
        let errors = report.diagnostics().iter().filter(|found| found.is_error());
        let (skipped, errors): (Vec<_>, Vec<_>) =
            errors.partition(|found| is_listed(found.code, &self.skipped));
        if let ([first, ..], [], false) = (&skipped[..], &errors[..], is_valid) {
            test.entry = test.entry.skipped(format!("{} is skipped", first.code));
            return Ok(test);
        }
        let problems = fixture.audit(&report, &self.skipped)?;
        test.entry = describe(test.entry, &report, errors.first().copied()).with(problems);
        test.codes = errors.iter().map(|error| error.code).collect();
        test.dialect = Some(report.rules);
        Ok(Test { fixture: Some(fixture), ..test })
    }

    /// The dialects that the tests are in, each with the faults that are asked for.
    fn dialects(&self, tests: &[Test<'_>]) -> BTreeMap<String, Dialect> {
        let all = tests.iter().filter_map(|test| Some((test.dialect?, &test.file.options)));
        let dialect = |(dialect, options): (_, &Options)| {
            let options = options.in_dialect(dialect);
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

impl Test<'_> {
    fn new(file: &TestFile) -> Test<'_> {
        let entry = Entry::new(file.path.display().to_string());
        Test { file, entry, fixture: None, dialect: None, codes: Vec::new() }
    }

    fn unreadable<'a>(file: &'a TestFile, error: &Error) -> Test<'a> {
        let test = Test::new(file);
        let problem = Mismatch::new(Problem::Unreadable, error.to_string());
        Test { entry: test.entry.with(vec![problem]), ..test }
    }

    /// Puts what a compiler does in place of the audit.
    fn try_on(mut self, compiler: &Compiler) -> Result<Self, Error> {
        let Some(fixture) = &self.fixture else { return Ok(self) };
        let path = &self.file.path;
        let compiled =
            compiler.compile(path.file_name().unwrap_or_default(), &(self.file.read)(path)?)?;
        let is_valid = fixture.is_valid() == Some(true);
        let mut problem =
            compiled.judge(is_valid).or_else(|| compiled.judge_blame(fixture.header()?));
        if is_valid && compiler.run_with.is_some() {
            for run in fixture.whole_runs() {
                problem = problem.map_or_else(|| compiled.run(&run), |first| Ok(Some(first)))?;
            }
        }
        let doubt = self.entry.problems.first().filter(|_| problem.is_some());
        self.entry.note = doubt.map(|doubt| format!("the test may be at fault: {doubt}"));
        Ok(Test { entry: self.entry.with(problem.into_iter().collect()), ..self })
    }
}

/// Files an entry under the rule of its first error.
fn describe(mut entry: Entry, report: &Report, error: Option<&Diagnostic>) -> Entry {
    let Some(error) = error else { return entry };
    let failure = report.language.failures().find(|failure| failure.code == error.code);
    entry = entry.about(failure.map(|failure| failure.rule), failure);
    entry.code = Some(error.code);
    entry.line = Some(report.source.position(error.span.start).line);
    let mut help = error.help.iter().flat_map(|help| help.lines());
    entry.note = help.find(|line| line.contains("--dialect")).map(String::from);
    entry
}

/// An interruption leaves out the tests that had not ended.
fn try_all<'a>(
    compiler: &Compiler,
    tests: Vec<Test<'a>>,
    progress: &(dyn Fn() + Sync),
) -> Result<Vec<Test<'a>>, Error> {
    let tried = tests.into_par_iter().with_max_len(1).map(|test| test.try_on(compiler));
    let ended =
        tried.inspect(|_| progress()).filter(|test| !matches!(test, Err(Error::Interrupted)));
    let mut tests = ended.collect::<Result<Vec<_>, _>>()?;
    discount_twins(&mut tests);
    Ok(tests)
}

/// A compiler that rejects `valid/NAME` earns nothing by rejecting `invalid/NAME` too.
fn discount_twins(tests: &mut [Test<'_>]) {
    let is_refused = |test: &&Test<'_>| {
        test.entry.problems.iter().any(|found| found.problem != Problem::WrongOutput)
    };
    let refused: BTreeSet<_> =
        tests.iter().filter(is_refused).map(|t| t.file.path.clone()).collect();
    for test in tests {
        if let Some(original) = original_of(&test.file.path).filter(|path| refused.contains(path)) {
            let why = format!("its original, {}, failed", original.display());
            test.entry = std::mem::take(&mut test.entry).skipped(why);
        }
    }
}

fn original_of(twin: &Path) -> Option<PathBuf> {
    let folder = twin.parent().filter(|folder| folder.ends_with("invalid"))?;
    Some(folder.with_file_name("valid").join(twin.file_name()?))
}
