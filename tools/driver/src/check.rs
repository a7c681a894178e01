//! Checking one program.

use sem_core::diagnostic::Diagnostic;
use sem_core::source::Source;
use sem_core::{Checked, Description, Dialect, Goal, Settings, Stage};

use crate::error::Error;
use crate::options::{Options, Resolved};
use crate::{fixes, other_dialects};

/// The verdict on one program.
#[non_exhaustive]
pub struct Report {
    /// The program.
    pub source: Source,
    /// Its language.
    pub language: &'static Description,
    /// The dialect that it was checked in, if the language has editions.
    pub dialect: Option<&'static str>,
    /// That dialect, with its switches set.
    #[doc(hidden)]
    pub rules: &'static Dialect,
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
    if goal == Goal::Run {
        resolved.settings.stage = Stage::Types;
    }
    let language = resolved.language.description();
    let mut checked = sem_core::check(resolved.language, &source, &resolved.settings);
    if !resolved.settings.verdict_only {
        fixes::try_out(&source, &resolved, &mut checked.diagnostics);
    }
    if !resolved.dialect_was_named {
        other_dialects::advise(&source, &resolved, &mut checked.diagnostics);
    }
    options.apply_levels(&mut checked.diagnostics);
    let rules = resolved.dialect();
    Report { source, language, dialect: rules.edition(), rules, checked }
}

impl Resolved {
    /// A check that only serves to word advice, and so records nothing.
    pub(crate) fn recheck(&self, source: &Source, adjust: impl FnOnce(&mut Settings)) -> Checked {
        let mut settings = self.settings.clone();
        (settings.record, settings.record_syntax, settings.salvage) = (false, false, false);
        adjust(&mut settings);
        sem_core::check(self.language, source, &settings)
    }
}
