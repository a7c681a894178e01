//! What the tests share: finding the fixtures, and checking or running a text in one line.

#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

mod survival;

use std::path::{Path, PathBuf};

use sem::{Options, Report, Run, Source};
use sem_core::{Description, Language};
pub use survival::survives;

/// The root of the repository.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Every program in a folder of `fixtures`, in order of name.
pub fn fixtures(folder: &str) -> Vec<Source> {
    let entries = walkdir::WalkDir::new(root().join("fixtures").join(folder)).sort_by_file_name();
    let paths =
        entries.into_iter().map(|entry| entry.unwrap().into_path()).filter(|path| path.is_file());
    let source = |path: PathBuf| {
        let name = path.strip_prefix(root()).unwrap().to_str().unwrap().replace('\\', "/");
        Source::new(name, std::fs::read(&path).unwrap()).unwrap()
    };
    paths.map(source).collect()
}

/// The options for a language, or for `language/dialect` or `language/dialect/option`.
pub fn options(language: &str) -> Options {
    let mut options = Options::default();
    let mut parts = language.split('/').map(String::from);
    (options.language, options.dialect) = (parts.next(), parts.next());
    options.with.extend(parts.next());
    if language == "tiny" {
        options.front_end = Some(&sem_tiny::Tiny);
    }
    options
}

/// The five languages, and the sixth of the docs.
pub fn descriptions() -> impl Iterator<Item = &'static Description> {
    sem::LANGUAGES
        .iter()
        .map(|language| language.description())
        .chain([sem_tiny::Tiny.description()])
}

/// Each language with each of its dialects, as [`options`] takes them.
pub fn dialects() -> Vec<String> {
    let of = |language: &Description| match language.dialects {
        [] => vec![language.name.to_string()],
        dialects => {
            dialects.iter().map(|dialect| format!("{}/{}", language.name, dialect.name)).collect()
        }
    };
    descriptions().flat_map(of).collect()
}

/// The cases of each dialect that has a generator.
pub fn all_cases() -> Vec<sem::Cases> {
    let names = dialects()
        .into_iter()
        .chain(["eopl/eopl2/inference".into(), "eopl/eopl3/inference".into()]);
    names.filter(|name| name != "tiny").map(|name| sem::cases(&options(&name)).unwrap()).collect()
}

/// Checks a text.
pub fn check(language: &str, text: &str) -> Report {
    sem::check(Source::new("program", text).unwrap(), &options(language)).unwrap()
}

/// The codes of a report's diagnostics.
pub fn codes(report: &Report) -> Vec<&'static str> {
    report.diagnostics().iter().map(|diagnostic| diagnostic.code).collect()
}

/// Runs a text with no input, and returns what it printed too.
pub fn run(options: &Options, text: &str) -> (Run, String) {
    let mut output = Vec::new();
    let run = sem::run(
        Source::new("program", text).unwrap(),
        options,
        &mut std::io::empty(),
        &mut output,
    );
    (run.unwrap(), String::from_utf8(output).unwrap())
}
