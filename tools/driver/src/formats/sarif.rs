//! SARIF 2.1.0, which code hosts show as annotations: one log for all the files of a check.

use std::collections::BTreeMap;
use std::fmt::Write;

use sem_core::diagnostic::Diagnostic;
use sem_core::source::{Source, Span};
use serde_json::{Value, json};

use crate::check::Report;
use crate::text::clean;

/// A log being gathered.
#[derive(Default)]
pub struct Sarif {
    /// The explanation of each code that occurs.
    rules: BTreeMap<&'static str, &'static str>,
    /// The results, already as text, which is far smaller than a tree of values.
    results: Vec<String>,
}

impl Report {
    /// The log for this file alone.
    #[doc(hidden)]
    pub fn to_sarif(&self) -> Sarif {
        let explanation =
            |d: &Diagnostic| (d.code, d.failure.map_or(d.code, |failure| failure.explanation));
        Sarif {
            rules: self.diagnostics().iter().map(explanation).collect(),
            results: self
                .diagnostics()
                .iter()
                .map(|d| result(&self.source, d).to_string())
                .collect(),
        }
    }
}

impl Sarif {
    /// Adds the results of another log after these.
    pub fn append(&mut self, other: Sarif) {
        self.rules.extend(other.rules);
        self.results.extend(other.results);
    }

    /// The whole log. `complete` says whether every file could be checked.
    pub fn finish(self, complete: bool) -> String {
        let rules: Vec<_> = self
            .rules
            .iter()
            .map(|(id, text)| json!({"id": id, "shortDescription": {"text": text}}))
            .collect();
        let tool = json!({"driver": {"name": "sem", "version": env!("CARGO_PKG_VERSION"), "rules": rules}});
        let invocations = json!([{"executionSuccessful": complete}]);
        let results = self.results.join(",\n");
        let run = format!(
            r#"{{"tool":{tool},"invocations":{invocations},"columnKind":"unicodeCodePoints","results":[{results}]}}"#
        );
        let schema = "https://json.schemastore.org/sarif-2.1.0.json";
        format!("{{\"$schema\":\"{schema}\",\"version\":\"2.1.0\",\"runs\":[{run}]}}\n")
    }
}

fn result(source: &Source, diagnostic: &Diagnostic) -> Value {
    let lines = std::iter::once(&*diagnostic.message)
        .chain(diagnostic.help.iter().flat_map(|help| help.lines()));
    let related = diagnostic.related.iter().enumerate().map(|(id, label)| {
        json!({"id": id, "message": {"text": clean(&label.message)}, "physicalLocation": location(source, label.span)})
    });
    json!({
        "ruleId": diagnostic.code,
        "level": diagnostic.severity.name(),
        "message": {"text": lines.map(clean).collect::<Vec<_>>().join("\nhelp: ")},
        "locations": [{"physicalLocation": location(source, diagnostic.span)}],
        "relatedLocations": related.collect::<Vec<_>>(),
    })
}

fn location(source: &Source, span: Span) -> Value {
    let (start, end) = (source.position(span.start), source.position(span.end));
    json!({
        "artifactLocation": {"uri": uri(source.name())},
        "region": {"startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column},
    })
}

/// A path as a URI reference.
fn uri(path: &str) -> String {
    let mut uri = String::new();
    for byte in path.bytes() {
        match byte {
            _ if char::from(byte) == std::path::MAIN_SEPARATOR => uri.push('/'),
            b'/' | b'.' | b'-' | b'_' | b'~' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' => {
                uri.push(byte.into())
            }
            _ => _ = write!(uri, "%{byte:02X}"),
        }
    }
    uri
}
