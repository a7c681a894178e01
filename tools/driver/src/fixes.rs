//! Fixes are tried before they are offered, and those that are certain can be applied.

use sem_core::diagnostic::{Diagnostic, Edit};
use sem_core::rules::Kind;
use sem_core::source::{Source, Span, rewrite};

use crate::check::check;
use crate::error::Error;
use crate::options::{Options, Resolved};

/// How many fixes are tried in a program of any size.
const LEAST_TRIES: usize = 3;
/// More are tried while their checks together read no more than this many bytes.
const MOST_BYTES: usize = 1 << 20;
/// One mistake can hide the next on its line, so a file is fixed in rounds.
const MOST_ROUNDS: usize = 100;

/// A file with the certain fixes applied, and how many they were.
pub fn fix(name: &str, mut bytes: Vec<u8>, options: &Options) -> Result<(Vec<u8>, usize), Error> {
    let mut applied = 0;
    for _ in 0..MOST_ROUNDS {
        let source = Source::new(name, &bytes);
        let source = source.map_err(|why| Error::Unreadable(name.into(), why.to_string()))?;
        let report = check(source, options)?;
        let certain = report.diagnostics().iter().filter(|found| found.is_certain);
        let mut edits: Vec<_> = certain.filter_map(|found| found.edit.as_deref()).collect();
        edits.sort_by_key(|edit| edit.span);
        edits.dedup_by(|later, earlier| later.span.start <= earlier.span.end);
        if edits.is_empty() {
            break;
        }
        let damaged = || Error::Unwritable(name.into(), "its encoding is damaged".into());
        bytes = rewrite(&bytes, &edits).ok_or_else(damaged)?;
        applied += edits.len();
    }
    Ok((bytes, applied))
}

/// Takes away each edit that does not remove its error, or that adds one before it, and the advice
/// too if that is at fault. An edit that there is no time to try is not offered.
pub(crate) fn try_out(source: &Source, resolved: &Resolved, diagnostics: &mut [Diagnostic]) {
    let mut tries = LEAST_TRIES.max(MOST_BYTES / source.text().len().max(1));
    for at in 0..diagnostics.len() {
        let Some(edit) = diagnostics[at].edit.as_deref() else { continue };
        let after = (tries > 0).then(|| errors_after(edit, source, resolved)).flatten();
        tries = tries.saturating_sub(1);
        let outcome =
            after.map_or(Outcome::Doubtful, |after| judge(at, edit, source, diagnostics, &after));
        if outcome != Outcome::Helps {
            withdraw(&mut diagnostics[at], outcome);
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Helps,
    /// It may be right, but another error shows before it.
    Doubtful,
    /// What it writes is wrong too.
    Misleads,
}

/// The errors that a program has with an edit, at their places in the program without it.
fn errors_after(edit: &Edit, source: &Source, resolved: &Resolved) -> Option<Vec<Diagnostic>> {
    let mut text = source.slice(source.program()).to_string();
    text.get(edit.span.range())?;
    text.replace_range(edit.span.range(), &edit.text);
    let mut errors = resolved.recheck(&Source::new(source.name(), text).ok()?, |_| ()).diagnostics;
    errors.retain(Diagnostic::is_error);
    let end = edit.span.start + edit.text.len() as u32;
    let back = |offset: u32, inside| match offset.checked_sub(end) {
        _ if offset <= edit.span.start => offset,
        Some(beyond) => edit.span.end + beyond,
        None => inside,
    };
    for error in &mut errors {
        error.span =
            Span::new(back(error.span.start, edit.span.start), back(error.span.end, edit.span.end));
    }
    Some(errors)
}

fn judge(
    at: usize,
    edit: &Edit,
    source: &Source,
    before: &[Diagnostic],
    after: &[Diagnostic],
) -> Outcome {
    let own = &before[at];
    let is_old = |error: &Diagnostic| {
        let first = before.partition_point(|old| old.span.start < error.span.start);
        let mut there =
            (first..before.len()).take_while(|&it| before[it].span.start == error.span.start);
        there.any(|other| other != at && before[other].code == error.code)
    };
    let (first, last) = (own.span.start.min(edit.span.start), own.span.start.max(edit.span.start));
    let is_before = |error: &&Diagnostic| error.span.start <= last && !is_old(error);
    let is_at_fault = |error: &Diagnostic| match is_syntax(own) {
        true if own.is_certain => error.code == own.code && error.span.end >= first,
        true => error.span.end >= source.line_at(first).start,
        false => error.span.end >= edit.span.end,
    };
    match after.iter().filter(is_before).map(is_at_fault).max() {
        None => Outcome::Helps,
        Some(false) => Outcome::Doubtful,
        Some(true) => Outcome::Misleads,
    }
}

fn is_syntax(diagnostic: &Diagnostic) -> bool {
    diagnostic.failure.is_some_and(|failure| failure.kind == Kind::Syntax)
}

/// The advice that goes with an edit is the first line of the help.
fn withdraw(diagnostic: &mut Diagnostic, outcome: Outcome) {
    (diagnostic.edit, diagnostic.is_certain) = (None, false);
    if outcome == Outcome::Misleads {
        let rest = diagnostic.help.as_ref().and_then(|help| help.split_once('\n'));
        diagnostic.help = rest.map(|(_, rest)| rest.to_string().into());
        if is_syntax(diagnostic) {
            diagnostic.related.clear();
        }
    }
}
