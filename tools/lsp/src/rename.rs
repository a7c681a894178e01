//! Renaming. The new text is checked, and the request is refused if any name would mean another thing.

use gen_lsp_types::{Range, TextEdit, WorkspaceEdit};
use sem_core::Set;
use sem_core::source::Span;
use sem_core::symbols::{Declaration, Meaning};
use sem_core::syntax::{Token, TokenClass};
use sem_core::types::TypeId;

use super::document::Analysis;

/// The name that would be renamed.
pub(super) fn prepare(analysis: &Analysis, offset: u32) -> Result<Range, String> {
    target(analysis, offset).map(|(token, _)| analysis.range(token.span))
}

pub(super) fn at(analysis: &Analysis, offset: u32, name: &str) -> Result<WorkspaceEdit, String> {
    let (token, wanted) = target(analysis, offset)?;
    let alike = |it: &&Token| {
        it.class == TokenClass::Name && analysis.text(it.span) == analysis.text(token.span)
    };
    let alike: Vec<_> = analysis.tokens().iter().filter(alike).collect();
    let family = family(analysis, wanted, &alike);
    let is_own = |token: &Token| match analysis.declaration_of(token) {
        Some(found) => family.contains(&found.symbol.span),
        // A constructor has the name of its class, and declares nothing.
        None => wanted.is_type(),
    };
    // A routine may be declared twice, as it is in a `spec` and in what implements that.
    let is_of_its_kind =
        |token: &Token| analysis.declaration_of(token).is_none_or(|it| it.noun == wanted.noun);
    let choices: [&dyn Fn(&Token) -> bool; 2] = [&is_own, &is_of_its_kind];
    let places = |is_chosen: &&dyn Fn(&Token) -> bool| {
        Vec::from_iter(alike.iter().filter(|it| is_chosen(it)).map(|it| it.span))
    };
    let is_variable = matches!(wanted.symbol.meaning, Meaning::Variable(_));
    let mut tries = choices.iter().take(if is_variable { 1 } else { 2 }).map(places);
    let spans = tries.find(|spans| keeps_meaning(analysis, spans, name)).ok_or_else(|| {
        format!("`{name}` cannot be the new name: it is no name here, or the program would change its meaning")
    })?;
    let edit = |&span: &Span| TextEdit { range: analysis.range(span), new_text: name.into() };
    let changes = Some([(analysis.uri.clone(), spans.iter().map(edit).collect())].into());
    Ok(WorkspaceEdit { changes, ..WorkspaceEdit::default() })
}

fn target(analysis: &Analysis, offset: u32) -> Result<(&Token, &Declaration), String> {
    let token = analysis.token_at(offset).filter(|token| token.class == TokenClass::Name);
    match token.and_then(|token| Some((token, analysis.declaration_of(token)?))) {
        Some((_, found)) if found.symbol.span.is_built_in() => {
            Err(format!("`{}` comes with the language", found.name))
        }
        found => found.ok_or_else(|| "there is no declared name here".into()),
    }
}

/// Where a name is declared, and for a method, the others that it overrides or that override it.
fn family(analysis: &Analysis, wanted: &Declaration, alike: &[&Token]) -> Set<Span> {
    let (program, subtyping) = (analysis.program(), analysis.report.checked.subtyping);
    let method = |declaration: &Declaration| {
        let Meaning::Function(id) = declaration.symbol.meaning else { return None };
        let class = program.functions[id].class.filter(|_| program.receiver(id).is_some())?;
        Some((declaration.symbol.span, program.types.classes[class].ty, program.arity(id)))
    };
    let is_related = |a: TypeId, b: TypeId| {
        subtyping.holds(&program.types, a, b) || subtyping.holds(&program.types, b, a)
    };
    let all: Set<_> = alike.iter().filter_map(|it| method(analysis.declaration_of(it)?)).collect();
    let (mut family, mut pending) =
        (Set::from_iter([wanted.symbol.span]), Vec::from_iter(method(wanted)));
    while let Some((_, class, arity)) = pending.pop() {
        let kin = all.iter().filter(|other| other.2 == arity && is_related(class, other.1));
        pending.extend(kin.filter(|other| family.insert(other.0)));
    }
    family
}

fn keeps_meaning(analysis: &Analysis, spans: &[Span], name: &str) -> bool {
    let mut text = analysis.report.source.text().to_string();
    spans.iter().rev().for_each(|span| text.replace_range(span.range(), name));
    let mistakes = |it: &Analysis| it.report.diagnostics().len();
    let starts = |it: &Analysis| it.report.checked.start().is_some();
    analysis.of_text(&text, None).is_some_and(|after| {
        bindings(&after).eq(bindings(analysis))
            && mistakes(&after) <= mistakes(analysis)
            && starts(&after) >= starts(analysis)
    })
}

/// For each token, its class and the number of the token that declares it.
fn bindings(analysis: &Analysis) -> impl Iterator<Item = (TokenClass, Option<usize>)> {
    let number =
        |it: &Declaration| analysis.tokens().partition_point(|token| token.span < it.symbol.span);
    analysis
        .tokens()
        .iter()
        .map(move |token| (token.class, analysis.declaration_of(token).map(number)))
}
