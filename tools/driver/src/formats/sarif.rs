//! SARIF 2.1.0, which code hosts show as annotations: one log for all the files of a check.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;

use sem_core::diagnostic::{Diagnostic, Edit};
use sem_core::rules::Failure;
use sem_core::source::{Source, Span};
use serde_json::{Value, json};

use crate::check::Report;
use crate::codes::{UNCHECKED, own_part};
use crate::error::Error;
use crate::text::clean;

/// The name of the folder that relative paths start from. Code hosts take it for the repository.
const BASE: &str = "%SRCROOT%";

/// A log being gathered.
#[derive(Default)]
pub struct Sarif {
    /// Each code that occurs, with its entry in the catalogue if it has one.
    rules: BTreeMap<&'static str, Option<&'static Failure>>,
    /// The results, already as text, which is far smaller than a tree of values.
    results: Vec<String>,
    /// Why some files could not be checked.
    notifications: Vec<Value>,
}

impl Report {
    /// The log for this file alone.
    #[doc(hidden)]
    pub fn to_sarif(&self) -> Sarif {
        let all = self.diagnostics().iter();
        Sarif {
            rules: all.clone().map(|found| (found.code, found.failure)).collect(),
            results: all.map(|found| result(&self.source, found).to_string()).collect(),
            notifications: Vec::new(),
        }
    }
}

impl Error {
    /// The log for a file that this error kept from being checked.
    #[doc(hidden)]
    pub fn to_sarif(&self, file: &str) -> Sarif {
        let notification = json!({
            "level": "error",
            "descriptor": {"id": UNCHECKED},
            "message": message(&clean(&self.to_string())),
            "locations": [{"physicalLocation": {"artifactLocation": artifact(file)}}],
        });
        Sarif { notifications: vec![notification], ..Sarif::default() }
    }
}

impl Sarif {
    /// Adds the results of another log after these.
    pub fn append(&mut self, other: Sarif) {
        self.rules.extend(other.rules);
        self.results.extend(other.results);
        self.notifications.extend(other.notifications);
    }

    /// The whole log, for a check that was started in a folder.
    pub fn finish(self, folder: Option<&Path>) -> String {
        let rules: Vec<_> = self.rules.iter().map(|(code, failure)| rule(code, *failure)).collect();
        let unchecked =
            json!({"id": UNCHECKED, "shortDescription": message("A file could not be checked.")});
        let tool = json!({"driver": {
            "name": "sem", "version": env!("CARGO_PKG_VERSION"), "rules": rules, "notifications": [unchecked],
        }});
        let invocations = json!([{
            "executionSuccessful": self.notifications.is_empty(),
            "toolExecutionNotifications": self.notifications,
        }]);
        let mut base = json!({"description": message("The folder in which sem was started.")});
        if let Some(folder) = folder {
            base["uri"] =
                format!("{}/", file_uri(&folder.to_string_lossy()).trim_end_matches('/')).into();
        }
        let (bases, results) = (json!({BASE: base}), self.results.join(",\n"));
        let run = format!(
            r#"{{"tool":{tool},"invocations":{invocations},"originalUriBaseIds":{bases},"columnKind":"unicodeCodePoints","results":[{results}]}}"#
        );
        let schema = "https://json.schemastore.org/sarif-2.1.0.json";
        format!("{{\"$schema\":\"{schema}\",\"version\":\"2.1.0\",\"runs\":[{run}]}}\n")
    }
}

fn rule(code: &str, failure: Option<&Failure>) -> Value {
    let name = own_part(code).replace('-', " ");
    let Some(failure) = failure else {
        let text = message(&format!("The check stopped early, with the code `{code}`."));
        let help = message(
            "The message of the result says why. A limit is sem's, and no rule of the language.",
        );
        return json!({"id": code, "shortDescription": text, "fullDescription": text, "help": help});
    };
    let Failure { explanation, rule, .. } = failure;
    let help = format!(
        "{explanation}\n\nRule {}: {}\n\nFor an example, run `sem explain {code}`.",
        rule.name, rule.about
    );
    let (first, rest) = name.split_at(1);
    json!({
        "id": code,
        "shortDescription": message(&format!("{}{rest} (rule {}).", first.to_uppercase(), rule.name)),
        "fullDescription": message(explanation),
        "help": message(&help),
        "defaultConfiguration": {"level": failure.severity.name()},
    })
}

fn result(source: &Source, diagnostic: &Diagnostic) -> Value {
    let help = diagnostic.help.iter().flat_map(|help| help.lines());
    let lines: Vec<_> = [&*diagnostic.message].into_iter().chain(help).map(clean).collect();
    let related = diagnostic.related.iter().enumerate().map(|(id, label)| {
        json!({"id": id, "message": message(&clean(&label.message)), "physicalLocation": location(source, label.span)})
    });
    let mut result = json!({
        "ruleId": diagnostic.code,
        "level": diagnostic.severity.name(),
        "message": message(&lines.join("\nhelp: ")),
        "locations": [{"physicalLocation": location(source, diagnostic.span)}],
        "relatedLocations": related.collect::<Vec<_>>(),
    });
    if let Some(edit) = &diagnostic.edit {
        result["fixes"] = json!([fix(source, edit, lines.get(1).unwrap_or(&lines[0]))]);
    }
    result
}

fn fix(source: &Source, edit: &Edit, description: &str) -> Value {
    let replacement =
        json!({"deletedRegion": region(source, edit.span), "insertedContent": {"text": edit.text}});
    json!({
        "description": message(description),
        "artifactChanges": [{"artifactLocation": artifact(source.name()), "replacements": [replacement]}],
    })
}

/// In a message, braces mark a placeholder and square brackets a link.
fn message(text: &str) -> Value {
    let escapes = [("{", "{{"), ("}", "}}"), ("[", "\\["), ("]", "\\]")];
    json!({"text": escapes.iter().fold(text.to_string(), |text, (sign, escaped)| text.replace(sign, escaped))})
}

fn location(source: &Source, span: Span) -> Value {
    json!({"artifactLocation": artifact(source.name()), "region": region(source, span)})
}

fn region(source: &Source, span: Span) -> Value {
    let (start, end) = (source.position(span.start), source.position(span.end));
    json!({"startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column})
}

fn artifact(path: &str) -> Value {
    if Path::new(path).is_absolute() {
        return json!({"uri": file_uri(path)});
    }
    json!({"uri": encoded(path).trim_start_matches("./"), "uriBaseId": BASE})
}

/// An absolute path, which on Windows starts with a drive or a server.
fn file_uri(path: &str) -> String {
    match encoded(path) {
        path if path.starts_with("//") => format!("file:{path}"),
        path if path.starts_with('/') => format!("file://{path}"),
        path => format!("file:///{}", path.replacen("%3A", ":", 1)),
    }
}

fn encoded(path: &str) -> String {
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
