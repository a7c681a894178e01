//! The hint that a rejected program is valid in another dialect, for a user who has named none.

use sem_core::diagnostic::Diagnostic;
use sem_core::dialect::Change;
use sem_core::source::Source;
use sem_core::{Checked, Dialect};

use crate::options::Resolved;

/// How many other dialects are tried on a program of any size.
const LEAST_TRIES: usize = 3;
/// More are tried while their checks together read no more than this many bytes.
const MOST_BYTES: usize = 1 << 20;

/// Adds to the first error what another dialect would make of the program, if that may help.
pub(crate) fn advise(source: &Source, resolved: &Resolved, diagnostics: &mut [Diagnostic]) {
    let errors = count_errors(diagnostics);
    let Some(first) = diagnostics.iter().position(Diagnostic::is_error) else { return };
    let advice = match accepting_dialect(source, resolved, diagnostics) {
        Some(name) => {
            Some(format!("the program is valid in another dialect: try `--dialect {name}`"))
        }
        None => doubtful_guess(source, resolved, errors),
    };
    advice.into_iter().for_each(|advice| diagnostics[first].add_help(&advice));
}

fn count_errors(diagnostics: &[Diagnostic]) -> usize {
    diagnostics.iter().filter(|found| found.is_error()).count()
}

fn check_in(
    dialect: &'static Dialect,
    source: &Source,
    resolved: &Resolved,
    verdict_only: bool,
) -> Checked {
    resolved.recheck(source, |it| (it.dialect, it.verdict_only) = (Some(dialect), verdict_only))
}

/// Why the dialect was guessed, if the first dialect finds no more errors than the guess does.
fn doubtful_guess(source: &Source, resolved: &Resolved, errors: usize) -> Option<String> {
    let (why, guess) = (resolved.guessed_because?, resolved.dialect().name);
    let default = resolved.language.description().default_dialect();
    let otherwise = count_errors(&check_in(default, source, resolved, false).diagnostics);
    (otherwise <= errors).then(|| format!("the program is read as `{guess}` because {why}"))
}

/// The first of the other dialects that accepts a program. An error that names a switch rules out
/// each dialect in which that switch stands the same, so most are never tried.
fn accepting_dialect(
    source: &Source,
    resolved: &Resolved,
    found: &[Diagnostic],
) -> Option<&'static str> {
    let mut left: Vec<_> = resolved.language.description().dialects.iter().collect();
    rule_out(&mut left, resolved.dialect(), found);
    for _ in 0..LEAST_TRIES.max(MOST_BYTES / source.text().len().max(1)) {
        let dialect = *left.first()?;
        let checked = check_in(dialect, source, resolved, true);
        if checked.is_accepted() {
            return Some(dialect.name);
        }
        rule_out(&mut left, dialect, &checked.diagnostics);
    }
    None
}

fn rule_out(left: &mut Vec<&Dialect>, rejecting: &Dialect, found: &[Diagnostic]) {
    // After the first, an error may only be an echo.
    let change = found.iter().find(|it| it.is_error()).and_then(|first| first.lifted_by);
    let has_it = |switch: &sem_core::dialect::Switch| {
        change.is_none_or(|Change { feature, .. }| switch.features().contains(&feature))
    };
    left.retain(|dialect| dialect.differences(rejecting).any(has_it));
}
