//! Diagnostics as the protocol has them, and their quick fixes.

use gen_lsp_types::{
    self as lsp, CodeAction, CodeActionKind, CodeActionParams, DiagnosticRelatedInformation,
    DiagnosticSeverity, TextEdit, WorkspaceEdit,
};
use sem_core::diagnostic::Diagnostic;
use sem_core::source::Span;
use sem_driver::Error;

use super::client::Client;
use super::document::Analysis;

/// Those that `sem check` would draw.
pub(super) fn all(analysis: &Analysis, client: &Client) -> Vec<lsp::Diagnostic> {
    analysis.report.shown().0.into_iter().map(|found| translate(analysis, found, client)).collect()
}

/// Why a document could not be checked, at its start.
pub(super) fn unchecked(error: &Error) -> lsp::Diagnostic {
    match error {
        Error::Config(config) => plain(config.1.code, error.to_string(), config.1.help.as_deref()),
        Error::Usage(message, help) => {
            plain(sem_driver::codes::UNCHECKED, message.clone(), Some(help))
        }
        _ => plain(sem_driver::codes::UNCHECKED, error.to_string(), None),
    }
}

fn plain(code: &str, message: String, help: Option<&str>) -> lsp::Diagnostic {
    let help = help.map(|help| format!("\nhelp: {help}")).unwrap_or_default();
    lsp::Diagnostic {
        severity: Some(DiagnosticSeverity::Error),
        code: Some(lsp::Code::String(code.into())),
        source: Some("sem".into()),
        message: lsp::Message::String(message + &help),
        ..lsp::Diagnostic::default()
    }
}

fn translate(analysis: &Analysis, found: &Diagnostic, client: &Client) -> lsp::Diagnostic {
    let related = found.related.iter().map(|label| DiagnosticRelatedInformation {
        location: analysis.location(label.span),
        message: label.message.to_string(),
    });
    let severity =
        if found.is_error() { DiagnosticSeverity::Error } else { DiagnosticSeverity::Warning };
    let mut message = found.message.to_string();
    for label in found.related.iter().filter(|_| !client.takes_related_information()) {
        let line = analysis.report.source.position(label.span.start).line;
        message += &format!("\nline {line}: {}", label.message);
    }
    lsp::Diagnostic {
        range: analysis.range(found.span),
        severity: Some(severity),
        related_information: client.takes_related_information().then(|| related.collect()),
        ..plain(found.code, message, found.help.as_deref())
    }
}

/// The fixes for the diagnostics that are on some lines, or would change them.
pub(super) fn fixes(
    analysis: &Analysis,
    asked: CodeActionParams,
    client: &Client,
) -> Vec<CodeAction> {
    let (wanted, only) = (asked.range, asked.context.only);
    if !client.takes_code_actions()
        || only.is_some_and(|it| !it.contains(&CodeActionKind::QuickFix))
    {
        return Vec::new();
    }
    let is_wanted = |span: Span| {
        let own = analysis.range(span);
        own.start.line <= wanted.end.line && wanted.start.line <= own.end.line
    };
    let fix = |found: &Diagnostic| {
        let edit =
            found.edit.as_ref().filter(|edit| is_wanted(found.span) || is_wanted(edit.span))?;
        let change = TextEdit { range: analysis.range(edit.span), new_text: edit.text.clone() };
        let changes = Some([(analysis.uri.clone(), vec![change])].into());
        Some(CodeAction {
            title: match analysis.text(edit.span) {
                "" => format!("Add `{}`", Vec::from_iter(edit.text.split_whitespace()).join(" ")),
                old if edit.text.is_empty() => format!("Remove `{}`", old.trim()),
                old => format!("Change `{old}` to `{}`", edit.text),
            },
            kind: Some(CodeActionKind::QuickFix),
            diagnostics: Some(vec![translate(analysis, found, client)]),
            is_preferred: client.takes_preferred_actions().then_some(true),
            edit: Some(WorkspaceEdit { changes, ..WorkspaceEdit::default() }),
            ..CodeAction::default()
        })
    };
    analysis.report.shown().0.into_iter().filter_map(fix).collect()
}
