//! Checking one program.

use sem_core::{Checked, Description, Goal};

use crate::options::Resolved;
use crate::{Diagnostic, Error, Options, Source};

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
///
/// ```
/// let source = sem::Source::new("Main.java", "class Main { static void main() { x = 1; } }")?;
/// let report = sem::check(source, &sem::Options::default())?;
///
/// let found = &report.diagnostics()[0];
/// assert_eq!(found.code, "minijava::unknown-name");
/// assert_eq!(report.source.position(found.span.start).column, 35);
/// assert!(report.to_human(sem::Style::default()).contains("cannot find the variable `x`"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
    if let Some(first) = checked.diagnostics.iter_mut().find(|diagnostic| diagnostic.is_error())
        && !resolved.dialect_was_named
        && let Some(other) = accepting_dialect(&source, &resolved)
    {
        let hint = format!("the program is valid in another dialect: try `--dialect {other}`");
        let is_news =
            first.help.as_ref().is_none_or(|help| !help.contains(&format!("--dialect {other}")));
        if is_news {
            first.help = Some(
                first.help.take().map_or(hint.clone(), |help| format!("{help}\n{hint}")).into(),
            );
        }
    }
    options.apply_levels(&mut checked.diagnostics);
    let dialect = language.dialects.get(resolved.settings.dialect).map(|dialect| dialect.name);
    Report { source, language, dialect, checked }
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
