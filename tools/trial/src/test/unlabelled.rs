//! The command that would label the files that nothing labels. It groups them by folder or by name,
//! and takes each group for what sem finds most of it to be, which is only a guess for the user to check.

use std::path::Path;

use rayon::prelude::*;
use sem_core::Map;
use sem_driver::Subject;

use super::audit::Test;
use crate::compiler::quoted;
use crate::expectations::folder_of;
use crate::results::Status;

/// How many files are looked at, and how many patterns a command may have.
const MOST_FILES: usize = 400;
const MOST_PATTERNS: usize = 6;

/// The words of the command, with patterns for the unlabelled programs, if there are any.
pub(super) fn command(tests: &[Test<'_>], words: &[String]) -> Option<String> {
    let all: Vec<_> = tests.iter().filter(|test| test.entry.status == Status::Unlabelled).collect();
    let sample: Vec<_> = all.iter().step_by(all.len().div_ceil(MOST_FILES).max(1)).collect();
    let files: Vec<_> = sample.par_iter().filter_map(|test| verdict(test)).collect();
    files.first()?;
    let groupings: [fn(&Path) -> Option<String>; 3] = [by_extension, by_folder, by_start];
    let patterns = groupings.into_iter().find_map(|grouping| patterns(&files, grouping));
    let flags =
        patterns.unwrap_or_else(|| examples(&files)).into_iter().flat_map(|(pattern, is_valid)| {
            [if is_valid { "--valid" } else { "--invalid" }.into(), pattern]
        });
    Some(quoted(words.iter().cloned().chain(flags)))
}

/// With no dialect named, a program that any dialect accepts is more likely meant to be valid.
fn verdict<'a>(test: &Test<'a>) -> Option<(&'a Path, bool)> {
    let program =
        Subject::new(test.file.text_at(&test.file.path).ok()?, &test.file.options).ok()?;
    let language = program.language().description();
    let is_named = test.file.options.chosen_dialect(language).ok()?.is_some();
    let mut dialects =
        [program.dialect()].into_iter().chain(language.dialects.iter().filter(|_| !is_named));
    Some((&test.file.path, dialects.any(|dialect| program.is_valid_in(dialect))))
}

/// A pattern for each group, if there are few, and nine files in ten agree with their group.
fn patterns(
    files: &[(&Path, bool)],
    grouping: fn(&Path) -> Option<String>,
) -> Option<Vec<(String, bool)>> {
    let mut groups = Map::<String, [usize; 2]>::default();
    for &(path, is_valid) in files {
        groups.entry(grouping(path)?).or_default()[usize::from(is_valid)] += 1;
    }
    let strays: usize = groups.values().map(|&[invalid, valid]| invalid.min(valid)).sum();
    let is_telling = groups.len() <= MOST_PATTERNS && 10 * strays <= files.len();
    is_telling
        .then(|| groups.into_iter().map(|(it, [invalid, valid])| (it, valid >= invalid)).collect())
}

/// One file of each kind, to show the flags.
fn examples(files: &[(&Path, bool)]) -> Vec<(String, bool)> {
    let example = |wanted| {
        let (path, _) = files.iter().find(|&&(_, is_valid)| is_valid == wanted)?;
        Some((path.file_name()?.to_str()?.into(), wanted))
    };
    [true, false].into_iter().filter_map(example).collect()
}

fn by_extension(path: &Path) -> Option<String> {
    Some(format!("*.{}", path.extension()?.to_str()?))
}

fn by_folder(path: &Path) -> Option<String> {
    Some(format!("{}/*", folder_of(path).file_name()?.to_str()?))
}

/// `p_*` for `p_12.java`.
fn by_start(path: &Path) -> Option<String> {
    let name = path.file_name()?.to_str()?;
    let end = name.find(|c: char| !c.is_alphabetic()).filter(|&end| end > 0)?;
    Some(format!("{}*", &name[..end + usize::from(name[end..].starts_with(['_', '-']))]))
}
