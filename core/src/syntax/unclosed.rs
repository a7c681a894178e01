//! Telling from the indentation which block lacks its end. The parser only notices much later.

use super::repair::Mender;
use super::{Grammar, Lexeme};
use crate::source::Span;

impl<G: Grammar> Mender<'_, G> {
    /// The token that opens a block which should have been closed before the token at `stop`.
    pub(super) fn unclosed_block(&self, tokens: &[Lexeme<G::Token>], stop: usize) -> Option<Span> {
        if tokens.iter().map(Self::nesting).sum::<isize>() <= 0 {
            return None;
        }
        let indents = self.indents(tokens);
        let starts_a_line = |at: usize| tokens[at].span.start == indents[at].end;
        let depth = |at: usize| indents[at].range().len();
        let mut open = Vec::new();
        // It has taken the end of a block further out, which stands to the left of it.
        let opener = tokens.iter().enumerate().find_map(|(at, token)| {
            open.extend((Self::nesting(token) > 0).then_some(at));
            let closed = open.pop_if(|_| Self::nesting(token) < 0);
            closed.filter(|&opener| starts_a_line(at) && depth(at) < depth(opener))
        })?;
        let mut passed = opener + 1..tokens.len().min(stop + 1);
        let has_ended = passed.any(|at| starts_a_line(at) && depth(at) <= depth(opener));
        has_ended.then_some(tokens[opener].span)
    }

    /// For each token, what stands before the first token of its line.
    fn indents(&self, tokens: &[Lexeme<G::Token>]) -> Vec<Span> {
        let indents = tokens.iter().scan(Span::BUILT_IN, |indent, token| {
            let line = self.source.line_at(token.span.start).start;
            if line != indent.start {
                *indent = Span::new(line, token.span.start);
            }
            Some(*indent)
        });
        indents.collect()
    }
}
