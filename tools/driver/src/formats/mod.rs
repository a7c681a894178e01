//! The formats of `sem check --format`: how the verdict on a program is written, for people and
//! for other programs.

mod dependence;
mod excerpt;
mod human;
mod json;
mod rule;
mod sarif;
mod uns;

use sem_core::diagnostic::{Diagnostic, count};

pub use self::human::draw_diagnostics;
pub use self::json::Place;
pub use self::rule::figure;
pub use self::sarif::Sarif;
use crate::check::Report;
use crate::text::{Style, clean};

/// How many diagnostics of one file are shown to a person. The rest are counted.
const MOST_SHOWN: usize = 100;

impl Report {
    /// The diagnostics with their source lines, and the verdict.
    pub fn to_human(&self, style: Style) -> String {
        let (name, verdict, title) = (clean(self.source.name()), self.verdict(), self.title());
        format!("{}{name}: {verdict} ({title})\n", draw_diagnostics(self, style))
    }

    /// The language, and the dialect if it has them.
    #[doc(hidden)]
    pub fn title(&self) -> String {
        let (title, dialect) = (self.language.title, self.rules.to_string());
        match self.dialect {
            Some(_) => format!("{title}, {}", clean(&dialect)),
            None => format!("{title}{}", dialect.trim_start_matches(self.rules.name)),
        }
    }

    /// `ok` or the number of errors, then the warnings, the routines of notes and the program's type.
    #[doc(hidden)]
    pub fn verdict(&self) -> String {
        let errors = self.diagnostics().iter().filter(|diagnostic| diagnostic.is_error()).count();
        let mut verdict = if errors == 0 { "ok".into() } else { count(errors, "error") };
        if let warnings @ 1.. = self.diagnostics().len() - errors {
            verdict += &format!(", {}", count(warnings, "warning"));
        }
        if let Some(routines) = self.checked.routines_in_notes {
            verdict += &format!(", {} checked", count(routines, "routine"));
        }
        verdict + &self.program_type().map(|ty| format!(", of type {ty}")).unwrap_or_default()
    }

    /// One line for each diagnostic.
    pub fn to_short(&self) -> String {
        let line = |diagnostic: &Diagnostic| {
            let (file, at) =
                (self.source.name_at(diagnostic.span), self.source.position(diagnostic.span.start));
            let Diagnostic { code, severity, message, .. } = diagnostic;
            let line =
                format!("{file}:{}:{}: {}[{code}]: {message}", at.line, at.column, severity.name());
            format!("{}\n", clean(&line))
        };
        let (shown, rest) = self.shown();
        let ty = self.program_type().map(|ty| format!("{}: {ty}\n", clean(self.source.name())));
        shown.into_iter().map(line).chain(rest).chain(ty).collect()
    }

    /// The diagnostics to show, errors in preference to warnings, and a line that counts the rest.
    #[doc(hidden)]
    pub fn shown(&self) -> (Vec<&Diagnostic>, Option<String>) {
        let mut shown: Vec<_> = self.diagnostics().iter().collect();
        let rest = shown.len().saturating_sub(MOST_SHOWN);
        shown.sort_by_key(|diagnostic| !diagnostic.is_error());
        shown.truncate(MOST_SHOWN);
        shown.sort_by_key(|diagnostic| diagnostic.span.start);
        let name = clean(self.source.name());
        (shown, (rest > 0).then(|| format!("{name}: {rest} more not shown, past the limit of {MOST_SHOWN}; `--format json` has all\n")))
    }
}
