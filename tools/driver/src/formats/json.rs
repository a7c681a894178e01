//! The JSON report: one object for a file, on one line.

use std::borrow::Cow;

use sem_core::diagnostic::Diagnostic;
use sem_core::source::{Source, Span};
use serde::Serialize;

use crate::check::Report;
use crate::error::Error;
use crate::text::{clean, json};

#[derive(Serialize)]
struct File<'a> {
    file: &'a str,
    language: Option<&'a str>,
    dialect: Option<&'a str>,
    /// The switches that were set in that dialect.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    set: Vec<String>,
    ok: bool,
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    ty: Option<String>,
    /// How many routines were checked, if the file is a student's notes.
    #[serde(skip_serializing_if = "Option::is_none")]
    routines: Option<usize>,
    diagnostics: Vec<Entry<'a>>,
}

#[derive(Serialize)]
struct Entry<'a> {
    code: &'a str,
    severity: &'a str,
    message: Cow<'a, str>,
    #[serde(flatten)]
    place: Place,
    label: Option<Cow<'a, str>>,
    labels: Vec<Label<'a>>,
    help: Option<String>,
}

#[derive(Serialize)]
struct Label<'a> {
    message: Cow<'a, str>,
    #[serde(flatten)]
    place: Place,
}

/// Where a span is, as every JSON format says it.
#[derive(Clone, Copy, Serialize)]
pub struct Place {
    /// The first line, counting from 1.
    pub line: u32,
    column: u32,
    end_line: u32,
    end_column: u32,
}

impl Place {
    /// The place of what is written in the program.
    pub fn written(source: &Source, span: Span) -> Option<Place> {
        (!span.is_built_in()).then(|| Place::of(source, span))
    }

    fn of(source: &Source, span: Span) -> Place {
        let (start, end) = (source.position(span.start), source.position(span.end));
        Place { line: start.line, column: start.column, end_line: end.line, end_column: end.column }
    }
}

fn entry<'a>(source: &Source, diagnostic: &'a Diagnostic) -> Entry<'a> {
    let label = |label: &'a sem_core::diagnostic::Label| Label {
        message: clean(&label.message),
        place: Place::of(source, label.span),
    };
    Entry {
        code: diagnostic.code,
        severity: diagnostic.severity.name(),
        message: clean(&diagnostic.message),
        place: Place::of(source, diagnostic.span),
        label: Some(clean(&diagnostic.label)).filter(|label| !label.is_empty()),
        labels: diagnostic.related.iter().map(label).collect(),
        help: diagnostic
            .help
            .as_ref()
            .map(|help| help.lines().map(clean).collect::<Vec<_>>().join("\n")),
    }
}

impl Report {
    /// The report as one line of JSON.
    pub fn to_json(&self) -> String {
        let file = File {
            file: self.source.name(),
            language: Some(self.language.name),
            dialect: self.dialect,
            set: self.rules.settings_from(self.rules.as_named()),
            ok: self.is_accepted(),
            ty: self.program_type(),
            routines: self.checked.routines_in_notes,
            diagnostics: self
                .diagnostics()
                .iter()
                .map(|diagnostic| entry(&self.source, diagnostic))
                .collect(),
        };
        json(&file)
    }
}

impl Error {
    /// The line of JSON for a file that this error kept from being checked.
    #[doc(hidden)]
    pub fn to_json(&self, file: &str) -> String {
        let entry = Entry {
            code: crate::codes::UNCHECKED,
            severity: "error",
            message: clean(&self.to_string()).into_owned().into(),
            place: Place { line: 1, column: 1, end_line: 1, end_column: 1 },
            label: None,
            labels: Vec::new(),
            help: None,
        };
        let diagnostics = vec![entry];
        json(&File {
            file,
            language: None,
            dialect: None,
            set: Vec::new(),
            ok: false,
            ty: None,
            routines: None,
            diagnostics,
        })
    }
}
