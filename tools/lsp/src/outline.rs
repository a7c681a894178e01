//! A document's symbols: its types with their members, its routines, and the variables outside them.

use gen_lsp_types::{DocumentSymbol, SymbolKind};
use sem_core::Map;
use sem_core::ir::{ExprKind, FuncId};
use sem_core::source::Span;
use sem_core::symbols::{Declaration, Home, Meaning};

use serde_json::{Value, json};

use super::client::Client;
use super::document::Analysis;
use super::kinds::Kind;

/// What is nested further is left out, since a client reads the tree by recursion.
const DEEPEST: usize = 30;

struct Entry<'a> {
    declaration: &'a Declaration,
    kind: Kind,
    shown_as: SymbolKind,
    /// From its name to the end of its body or of its last member.
    extent: Span,
}

pub(super) fn of(analysis: &Analysis, client: &Client) -> Value {
    let mut entries = entries(analysis);
    entries.iter_mut().for_each(|entry| entry.shown_as = client.symbol_kind(entry.shown_as));
    let tree = nest(analysis, &entries, 0, false);
    if client.nests_symbols() { json!(tree) } else { json!(flat(analysis, &tree, None)) }
}

/// The older form: one list, in which each symbol names what holds it.
fn flat(analysis: &Analysis, symbols: &[DocumentSymbol], container: Option<&str>) -> Vec<Value> {
    let with_members = |symbol: &DocumentSymbol| {
        let location = json!({"uri": analysis.uri, "range": symbol.range});
        let mut own = json!({"name": symbol.name, "kind": symbol.kind, "location": location});
        container.into_iter().for_each(|name| own["containerName"] = name.into());
        let members = symbol.children.as_deref().unwrap_or_default();
        [own].into_iter().chain(flat(analysis, members, Some(&symbol.name)))
    };
    symbols.iter().flat_map(with_members).collect()
}

/// In the order of the text.
fn entries(analysis: &Analysis) -> Vec<Entry<'_>> {
    let program = analysis.program();
    let body_of =
        |function: FuncId| program.functions[function].body.map(|body| program[body].span);
    let values = program.exprs.iter().filter_map(|expr| match expr.kind {
        ExprKind::Let(variable, Some(value)) => match program[value].kind {
            ExprKind::Closure(function) => Some((variable, body_of(function)?)),
            _ => Some((variable, program[value].span)),
        },
        _ => None,
    });
    let (values, mut members): (Map<_, _>, Map<_, _>) = (values.collect(), Map::default());
    let mut entries = Vec::new();
    // Going backwards, a type is met just after its members.
    for token in analysis.tokens().iter().rev() {
        let found = analysis.declaration_of(token).filter(|own| own.symbol.span == token.span);
        let Some(declaration) = found else { continue };
        let last = match declaration.symbol.meaning {
            Meaning::Function(function) => body_of(function),
            Meaning::Variable(variable) => values.get(&variable).copied(),
            Meaning::Type(ty) => members.swap_remove(&ty),
            Meaning::Generic(id) => members.swap_remove(&program.types.generics[id].1),
            _ => None,
        };
        let last = last.filter(|last| !last.is_built_in() && last.end > token.span.end);
        let extent = token.span.to(last.unwrap_or(token.span));
        if let Home::Type(owner) = declaration.home {
            members.entry(owner).or_insert(extent);
        }
        let kind = Kind::of(declaration, program);
        entries.push(Entry { declaration, kind, shown_as: kind.names().0, extent });
    }
    entries.reverse();
    entries
}

fn nest(
    analysis: &Analysis,
    mut entries: &[Entry<'_>],
    depth: usize,
    is_in_routine: bool,
) -> Vec<DocumentSymbol> {
    let mut symbols = Vec::new();
    while let Some((entry, rest)) = entries.split_first().filter(|_| depth < DEEPEST) {
        let inner;
        (inner, entries) =
            rest.split_at(rest.partition_point(|next| next.extent.start < entry.extent.end));
        let is_shown = match entry.kind {
            Kind::Parameter | Kind::TypeParameter => false,
            Kind::Variable | Kind::Constant => !is_in_routine,
            _ => true,
        };
        let is_routine = matches!(entry.kind, Kind::Function | Kind::Method);
        let children = nest(analysis, inner, depth + 1, is_in_routine || is_routine);
        if is_shown {
            symbols.push(symbol(analysis, entry, children));
        } else {
            symbols.extend(children);
        }
    }
    symbols
}

#[allow(deprecated, reason = "the field has to be given")]
fn symbol(analysis: &Analysis, entry: &Entry<'_>, children: Vec<DocumentSymbol>) -> DocumentSymbol {
    let (declaration, name) = (entry.declaration, entry.declaration.name.to_string());
    DocumentSymbol {
        detail: declaration.shown_type(analysis.program()).filter(|ty| *ty != name),
        name,
        kind: entry.shown_as,
        tags: None,
        deprecated: None,
        range: analysis.range(entry.extent),
        selection_range: analysis.range(declaration.symbol.span),
        children: Some(children),
    }
}
