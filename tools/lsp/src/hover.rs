//! What a name stands for, and the innermost judgment around the pointer with its rule.

use gen_lsp_types::{Contents, Hover, MarkupContent, MarkupKind};
use sem_core::rules::{Claim, Judgment, Rule, Step, View};
use sem_core::source::Span;
use sem_core::symbols::Declaration;
use sem_core::syntax::TokenClass;
use sem_core::types::TypeId;
use sem_driver::text::{fenced, fit};

use super::client::Client;
use super::document::Analysis;

pub(super) fn at(analysis: &Analysis, offset: u32, client: &Client) -> Option<Hover> {
    let kind = if client.prefers_markdown() { MarkupKind::Markdown } else { MarkupKind::PlainText };
    let token = analysis.token_at(offset).filter(|token| token.class != TokenClass::Comment)?;
    let name = analysis.declaration_of(token).map(|found| code(&declared(analysis, found), &kind));
    let applied = innermost_rule(analysis, token.span);
    let span = applied.filter(|_| name.is_none()).map_or(token.span, |(step, _)| step.span);
    let parts: Vec<_> = name
        .into_iter()
        .chain(applied.map(|(step, rule)| judged(analysis, step, rule, &kind)))
        .collect();
    let contents = MarkupContent { kind, value: parts.join("\n") };
    let range = Some(analysis.range(span));
    (!parts.is_empty()).then_some(Hover { contents: Contents::MarkupContent(contents), range })
}

/// As in `parameter n: int`.
fn declared(analysis: &Analysis, declaration: &Declaration) -> String {
    let (program, name) = (analysis.program(), &declaration.name);
    let sign = if declaration.is_type() { " =" } else { ":" };
    let ty = declaration.shown_type(program).filter(|ty| !declaration.is_type() || ty != name);
    let ty = ty.map(|ty| format!("{sign} {ty}")).unwrap_or_default();
    format!("{} {name}{ty}", declaration.sort(program))
}

fn innermost_rule(analysis: &Analysis, token: Span) -> Option<(&Step, &'static Rule)> {
    let steps = analysis.report.checked.derivation.as_ref()?.steps.iter();
    let around = steps.filter(|step| step.span.start <= token.start && token.end <= step.span.end);
    let rules = around.filter_map(|step| match step.judgment {
        Judgment::Rule { rule, .. } if !step.is_citation => Some((step, rule)),
        _ => None,
    });
    // Of two steps about the same text, the later is a premise of the other.
    rules.rev().min_by_key(|(step, _)| step.span.range().len())
}

fn judged(analysis: &Analysis, step: &Step, rule: &Rule, kind: &MarkupKind) -> String {
    const LONGEST_SUBJECT: usize = 50;
    let view = View { source: &analysis.report.source, checked: &analysis.report.checked };
    let ty = if let Judgment::Rule { ty, .. } = step.judgment { ty } else { TypeId::ERROR };
    let mut claim = Claim::brief(view, rule, step.span, ty);
    claim.subject = fit(&claim.subject, LONGEST_SUBJECT);
    let claim = match ty {
        TypeId::ERROR => format!("{} has no type", claim.subject),
        _ => claim.to_string(),
    };
    let figure = sem_driver::formats::figure(rule, None).join("\n");
    let bold = if *kind == MarkupKind::Markdown { "**" } else { "" };
    format!(
        "{}\n{bold}{}{bold}: {}\n\n{}",
        code(&claim, kind),
        rule.name,
        rule.about,
        code(&figure, kind)
    )
}

fn code(text: &str, kind: &MarkupKind) -> String {
    if *kind == MarkupKind::Markdown { fenced(text) } else { format!("{text}\n") }
}
