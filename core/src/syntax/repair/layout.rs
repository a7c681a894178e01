//! What the layout of the text says about a token: its line, its indentation and its statement.

use super::Mender;
use crate::source::Span;
use crate::syntax::{Grammar, Lexeme};

impl<'a, G: Grammar> Mender<'a, G> {
    /// The text of the token at a position; empty if there is none.
    pub(super) fn text(&self, at: usize) -> &'a str {
        self.tokens.get(at).map_or("", |lexeme| self.source.slice(lexeme.span))
    }

    pub(super) fn starts_a_line(&self, at: usize) -> bool {
        let pair = at.checked_sub(1).and_then(|at| self.tokens.get(at..)?.first_chunk());
        pair.is_some_and(|[before, after]| {
            self.source.slice(Span::new(before.span.end, after.span.start)).contains('\n')
        })
    }

    /// The white space that starts the line of a token; none at the end of the text.
    pub(super) fn indentation(&self, at: usize) -> &'a str {
        let line = self.tokens.get(at).map(|it| self.source.line_at(it.span.start));
        let line = line.map_or("", |line| self.source.slice(line));
        &line[..line.len() - line.trim_start().len()]
    }

    /// The width of that white space.
    pub(super) fn depth(&self, at: usize) -> usize {
        let next =
            |column: usize, space| if space == '\t' { column / 4 * 4 + 4 } else { column + 1 };
        self.indentation(at).chars().fold(0, next)
    }

    /// Whether a statement or member, or a part of one, may begin at a token.
    pub(super) fn is_boundary(&self, at: usize) -> bool {
        let pair = at.checked_sub(1).and_then(|at| self.tokens[at..].first_chunk::<2>());
        pair.is_none_or(|pair| pair.iter().any(|it| self.divides(it)) || self.starts_a_line(at))
    }

    fn divides(&self, lexeme: &Lexeme<G::Token>) -> bool {
        self.source.slice(lexeme.span) == ";" || G::VOCABULARY.nesting(lexeme.token) != 0
    }

    pub(super) fn has_semicolon(&self, tokens: &[Lexeme<G::Token>]) -> bool {
        tokens.iter().any(|lexeme| self.source.slice(lexeme.span) == ";")
    }

    /// The near part of the statement that a token is in, if semicolons part those around it.
    pub(super) fn statement_at(&self, position: usize) -> Option<Span> {
        const REACH: usize = 24;
        let tokens = &self.tokens;
        let (before, after) = tokens.split_at_checked(position)?;
        let after = &after[..after.len().min(REACH)];
        let end = after.iter().find(|lexeme| self.divides(lexeme)).or(after.last())?;
        let earlier =
            before.iter().rev().take(REACH).take_while(|lexeme| !self.divides(lexeme)).count();
        let nearby =
            &tokens[position.saturating_sub(2 * REACH)..tokens.len().min(position + REACH)];
        self.has_semicolon(nearby).then(|| tokens[position - earlier].span.to(end.span))
    }
}
