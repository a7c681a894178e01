//! Which declaration each name stands for: definitions and references.

use gen_lsp_types::Location;
use sem_core::Map;
use sem_core::symbols::{Declaration, SymbolId};
use sem_core::syntax::{Token, TokenClass};

use super::document::Analysis;
use crate::Report;

/// What each name in the text declares or refers to, by where it starts.
pub(super) fn of(report: &Report) -> Map<u32, SymbolId> {
    let Some(index) = &report.checked.symbols else { return Map::default() };
    // A name can be declared again from the same place, as `with` does a field. The first counts.
    let declarations = index.declarations.iter().rev().map(|own| (own.symbol.span, own.symbol.id));
    let all = index.uses.iter().copied().chain(declarations);
    all.filter(|(span, _)| !span.range().is_empty()).map(|(span, id)| (span.start, id)).collect()
}

impl Analysis {
    /// The token at an offset. A name that ends there beats any other token that starts there.
    pub(super) fn token_at(&self, offset: u32) -> Option<&Token> {
        let tokens = self.tokens();
        let from = &tokens[tokens.partition_point(|token| token.span.end < offset)..];
        let touching = || from.iter().take_while(|token| token.span.start <= offset);
        let name = touching().filter(|token| token.class == TokenClass::Name).last();
        name.or_else(|| touching().find(|token| offset < token.span.end))
    }

    pub(super) fn declaration_of(&self, token: &Token) -> Option<&Declaration> {
        Some(&self.symbols().declarations[*self.names.get(&token.span.start)?])
    }

    pub(super) fn definition(&self, offset: u32) -> Option<Location> {
        let span = self.declaration_of(self.token_at(offset)?)?.symbol.span;
        (!span.is_built_in()).then(|| self.location(span))
    }

    pub(super) fn references(&self, offset: u32, with_declaration: bool) -> Option<Vec<Location>> {
        let wanted = self.declaration_of(self.token_at(offset)?)?.symbol;
        let is_same = |found: &Declaration| {
            found.symbol.id == wanted.id
                || found.symbol.span == wanted.span && !wanted.span.is_built_in()
        };
        let all =
            self.tokens().iter().filter(|token| self.declaration_of(token).is_some_and(is_same));
        let listed = all.filter(|token| with_declaration || token.span != wanted.span);
        Some(listed.map(|token| self.location(token.span)).collect())
    }
}
