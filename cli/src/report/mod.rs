//! Writing reports, for people and for programs.

mod excerpt;
mod human;
mod json;
mod sarif;
mod uns;

use std::borrow::Cow;

use sem_core::diagnostic::count;

pub use human::Style;
pub(crate) use human::{draw, draw_diagnostics};
pub(crate) use json::Place;
pub(crate) use sarif::Sarif;

use crate::{Diagnostic, Report};

/// How many diagnostics of one file are shown to a person. The rest are counted.
const MOST_SHOWN: usize = 100;

impl Report {
    /// The diagnostics with their source lines, and the verdict.
    pub fn to_human(&self, style: Style) -> String {
        let (name, verdict, title) = (clean(self.source.name()), self.verdict(), self.title());
        format!("{}{name}: {verdict} ({title})\n", draw_diagnostics(self, style))
    }

    /// The language, and the dialect if it has them.
    pub(crate) fn title(&self) -> String {
        let dialect = self.dialect.map(|dialect| format!(", {dialect}")).unwrap_or_default();
        format!("{}{dialect}", self.language.title)
    }

    /// `ok` or the number of errors, then the warnings and the program's type.
    pub(crate) fn verdict(&self) -> String {
        let errors = self.diagnostics().iter().filter(|diagnostic| diagnostic.is_error()).count();
        let mut verdict = if errors == 0 { "ok".into() } else { count(errors, "error") };
        if let warnings @ 1.. = self.diagnostics().len() - errors {
            verdict += &format!(", {}", count(warnings, "warning"));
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
    pub(crate) fn shown(&self) -> (Vec<&Diagnostic>, Option<String>) {
        let mut shown: Vec<_> = self.diagnostics().iter().collect();
        let rest = shown.len().saturating_sub(MOST_SHOWN);
        shown.sort_by_key(|diagnostic| !diagnostic.is_error());
        shown.truncate(MOST_SHOWN);
        shown.sort_by_key(|diagnostic| diagnostic.span.start);
        let name = clean(self.source.name());
        (shown, (rest > 0).then(|| format!("{name}: {rest} more not shown, past the limit of {MOST_SHOWN}; `--format json` has all\n")))
    }
}

/// Text with a visible stand-in for each character that a terminal would obey.
pub(crate) fn clean(text: &str) -> Cow<'_, str> {
    if text.chars().all(|character| visible(character) == character) {
        return text.into();
    }
    text.chars().map(visible).collect()
}

fn visible(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\t' => character,
        '\0'..='\u{1f}' => char::from_u32(CONTROL_PICTURES + u32::from(character)).unwrap_or('?'),
        '\u{7f}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            char::REPLACEMENT_CHARACTER
        }
        _ => character,
    }
}
