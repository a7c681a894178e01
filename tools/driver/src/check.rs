//! Checking one program.

use sem_core::diagnostic::Diagnostic;
use sem_core::source::Source;
use sem_core::{Checked, Description, Goal};

use crate::error::Error;
use crate::options::{Options, Resolved};

/// The verdict on one program.
#[non_exhaustive]
pub struct Report {
    /// The program.
    pub source: Source,
    /// Its language.
    pub language: &'static Description,
    /// The dialect that it was checked in, if the language has dialects.
    pub dialect: Option<&'static str>,
    /// What the check found, with warnings denied and allowed as the options say.
    #[doc(hidden)]
    pub checked: Checked,
}

impl Report {
    /// Whether the program has no error.
    pub fn is_accepted(&self) -> bool {
        self.checked.is_accepted()
    }

    /// The errors and warnings, in source order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.checked.diagnostics
    }

    /// The type of a valid program, in a language whose programs have one.
    pub fn program_type(&self) -> Option<String> {
        let ty = self.checked.program_type.filter(|_| self.is_accepted())?;
        Some(format!("{:.10000}", self.checked.program.show(ty)))
    }
}

/// Checks a program. A rejected one is a report, not an error.
pub fn check(source: Source, options: &Options) -> Result<Report, Error> {
    let resolved = options.resolve(&source)?;
    Ok(check_for(Goal::Check, source, options, resolved))
}

pub(crate) fn check_for(
    goal: Goal,
    source: Source,
    options: &Options,
    mut resolved: Resolved,
) -> Report {
    resolved.settings.goal = goal;
    let language = resolved.language.description();
    let mut checked = sem_core::check(resolved.language, &source, &resolved.settings);
    if !resolved.dialect_was_named {
        advise_on_dialect(&source, &resolved, &mut checked.diagnostics);
    }
    options.apply_levels(&mut checked.diagnostics);
    let dialect = language.dialects.get(resolved.settings.dialect).map(|dialect| dialect.name);
    Report { source, language, dialect, checked }
}

/// Adds to the first error what another dialect would make of the program, if that may help.
fn advise_on_dialect(source: &Source, resolved: &Resolved, diagnostics: &mut [Diagnostic]) {
    let errors = count_errors(diagnostics);
    let Some(first) = diagnostics.iter_mut().find(|found| found.is_error()) else { return };
    let help = first.help.as_deref().unwrap_or_default();
    let advice = match accepting_dialect(source, resolved).map(|other| format!("--dialect {other}"))
    {
        Some(flag) if help.contains(&flag) => None,
        Some(flag) => Some(format!("the program is valid in another dialect: try `{flag}`")),
        None => doubtful_guess(source, resolved, errors),
    };
    if let Some(advice) = advice {
        first.help = Some(format!("{help}\n{advice}").trim_start().to_string().into());
    }
}

fn count_errors(diagnostics: &[Diagnostic]) -> usize {
    diagnostics.iter().filter(|found| found.is_error()).count()
}

/// Why the dialect was guessed, if the first dialect finds no more errors than the guess does.
fn doubtful_guess(source: &Source, resolved: &Resolved, errors: usize) -> Option<String> {
    let (why, mut settings) = (resolved.guessed_because?, resolved.settings.clone());
    let guess = resolved.language.description().dialects[settings.dialect].name;
    (settings.dialect, settings.record, settings.record_syntax) = (0, false, false);
    let otherwise =
        count_errors(&sem_core::check(resolved.language, source, &settings).diagnostics);
    (otherwise <= errors).then(|| format!("the program is read as `{guess}` because {why}"))
}

/// The first of the other dialects that accepts a program.
fn accepting_dialect(source: &Source, resolved: &Resolved) -> Option<&'static str> {
    let dialects = resolved.language.description().dialects.iter().enumerate();
    let mut settings = resolved.settings.clone();
    (settings.record, settings.record_syntax, settings.verdict_only) = (false, false, true);
    let mut others = dialects.filter(|&(index, _)| index != resolved.settings.dialect);
    let accepting = others.find(|&(index, _)| {
        settings.dialect = index;
        sem_core::check(resolved.language, source, &settings).is_accepted()
    });
    accepting.map(|(_, dialect)| dialect.name)
}
