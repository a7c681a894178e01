//! Which declaration each name stands for: definitions and references.

use gen_lsp_types::Location;
use sem_core::symbols::Declaration;
use sem_core::syntax::{Token, TokenClass};

use super::document::Analysis;

impl Analysis {
    /// The token at an offset. A name that ends there beats any other token that starts there.
    pub(super) fn token_at(&self, offset: u32) -> Option<&Token> {
        let tokens = self.tokens();
        let from = &tokens[tokens.partition_point(|token| token.span.end < offset)..];
        let touching = || from.iter().take_while(|token| token.span.start <= offset);
        let name = touching().filter(|token| token.class == TokenClass::Name).last();
        name.or_else(|| touching().find(|token| offset < token.span.end))
    }

    /// The tokens that start before an offset, without the comments.
    pub(super) fn code_before(&self, offset: u32) -> Vec<&Token> {
        let before = self.tokens().iter().take_while(|token| token.span.start < offset);
        before.filter(|token| token.class != TokenClass::Comment).collect()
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
