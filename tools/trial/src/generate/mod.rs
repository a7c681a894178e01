//! `sem generate`: choosing the generated cases that the options ask for.

mod files;

use std::collections::BTreeSet;

use sem_core::Stage;
use sem_core::diagnostic::Diagnostic;
use sem_core::generate::Cases;
use sem_core::rules::Failure;
use sem_core::source::Source;
use sem_driver::codes::{is_listed, names, own_part};
use sem_driver::{Error, Options, Unknown};

pub(crate) use self::files::Annotator;
pub use self::files::Files;

/// The steps that a generated program may take. One that needs more is a bug in its generator.
const STEPS: u64 = 1_000_000;

/// The cases of the language and dialect that the options name, with every fault of their stage.
///
/// They are a proptest strategy too, whose shrinking keeps the labels of a case true.
pub fn cases(options: &Options) -> Result<Cases, Error> {
    let resolved = options.resolve(&source("the programs", ""))?;
    let cases = Cases::new(resolved.language, &resolved.settings);
    cases.map(|all| all.with_faults(|failure, _| Stage::of(failure) <= options.stage)).ok_or_else(
        || {
            Error::Usage(
                format!("{} has no generator", resolved.language.description().title),
                "choose another language".into(),
            )
        },
    )
}

/// The cases for a test suite, whose twins are all rejected: a warning is a fault only if it is
/// denied. With `codes`, the twins have only those faults.
pub fn suite(options: &Options, codes: &[String]) -> Result<Cases, Error> {
    let all = cases(options)?;
    let rejects = |failure, severity| {
        let mut reported = vec![
            Diagnostic::coded(failure, sem_core::source::Span::BUILT_IN, "").severity(severity),
        ];
        options.apply_levels(&mut reported);
        reported.iter().any(Diagnostic::is_error)
    };
    let rejected = all.clone().with_faults(|failure, severity| rejects(failure.code, severity));
    for code in codes {
        let has_it = |cases: &Cases| cases.faults().iter().any(|failure| names(code, failure.code));
        if !has_it(&all) {
            let what = format!("fault of {} with the code", title(&all));
            return Err(unknown_code(&what, code, all.faults().iter().copied()));
        } else if !has_it(&rejected) {
            return Err(Error::Usage(
                format!("`{code}` is only a warning"),
                format!("add `--deny {code}`"),
            ));
        }
    }
    Ok(rejected.with_faults(|failure, _| codes.is_empty() || is_listed(failure.code, codes)))
}

/// `language` or `language/dialect`, and then the switches that were set.
pub fn title(cases: &Cases) -> String {
    match cases.dialect().edition() {
        None if cases.dialect().name.is_empty() => cases.language().name.into(),
        None => cases.dialect().to_string(),
        Some(_) => format!("{}/{}", cases.language().name, cases.dialect()),
    }
}

/// The start of a file's name that tells the language and the dialect.
pub fn file_stem(cases: &Cases) -> String {
    let words = std::iter::once(cases.language().name).chain(cases.dialect().edition());
    // A teacher's dialect may have any name, and must not lead out of the folder.
    Vec::from_iter(words).join("-").replace(|c: char| !c.is_alphanumeric() && c != '_', "-")
}

/// The flags that ask for some cases, with some warnings denied.
pub fn flags(cases: &Cases, denied: &[String]) -> Vec<String> {
    let Options { language, with, .. } = options_for(cases);
    let named = cases.dialect().as_named();
    let (dialect, set) = (named.edition().map(String::from), cases.dialect().settings_from(named));
    let lists = [
        ("--lang", language.as_slice()),
        ("--dialect", dialect.as_slice()),
        ("--with", &with),
        ("--deny", denied),
    ];
    let given = lists.into_iter().filter(|(_, values)| !values.is_empty());
    let settings = set.into_iter().flat_map(|setting| ["--set".into(), setting]);
    given.flat_map(|(flag, values)| [flag.into(), values.join(",")]).chain(settings).collect()
}

/// Requires each name to be a code of some language.
pub fn check_codes(codes: &[String]) -> Result<(), Error> {
    let all = || sem_driver::languages::descriptions().flat_map(|language| language.failures());
    let Some(code) = codes.iter().find(|code| !all().any(|failure| names(code, failure.code)))
    else {
        return Ok(());
    };
    Err(unknown_code("code", code, all()))
}

fn unknown_code<'a>(what: &str, code: &str, valid: impl Iterator<Item = &'a Failure>) -> Error {
    let spelled_alike =
        |failure: &Failure| if code.contains("::") { failure.code } else { own_part(failure.code) };
    Unknown::new(what, code, valid.map(spelled_alike).collect::<BTreeSet<_>>().into_iter()).into()
}

/// Some cases, less the faults with some codes.
pub fn skipping(cases: Cases, codes: &[String]) -> Cases {
    cases.with_faults(|failure, _| !is_listed(failure.code, codes))
}

/// A generated text is far below the limit on a source.
pub(crate) fn source(name: &str, text: &str) -> Source {
    Source::new(name, text).unwrap_or_default()
}

/// The options that a case is checked and run with.
pub(crate) fn options_for(cases: &Cases) -> Options {
    let mut options = Options::default().in_dialect(cases.dialect());
    options.language = Some(cases.language().name.into());
    options.with = cases.options().iter().map(ToString::to_string).collect();
    options.limits.steps = STEPS;
    options
}

/// What a program prints, if it runs to its end.
pub(crate) fn printed(program: Source, options: &Options) -> Option<String> {
    let run = std::panic::AssertUnwindSafe(|| sem_driver::capture(program, options, ""));
    let (run, output) = std::panic::catch_unwind(run).ok()?.ok()?;
    (run.report.is_accepted() && run.error.is_none()).then_some(output)
}
