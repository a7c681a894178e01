//! The last resort: dropping the statement or member that has the error, or a part of it.

use super::edits::{Edit, Sort};
use super::{Mender, Repair, WINDOW};
use crate::syntax::terminals::Terminal;
use crate::syntax::{Grammar, Lexeme};

/// How many tokens to either side of the error may go.
const REACH: usize = 2_000;

impl<G: Grammar> Mender<'_, G> {
    /// The smallest stretch around the error that can be dropped, or replaced by a name. One that
    /// clears the whole window is preferred if it ends on the same line.
    pub(super) fn skip(&self) -> Option<Repair<G::Token>> {
        let convincing = |edit: Edit<G::Token>| {
            let reach = self.reach(&edit).filter(|&reach| reach > edit.removed.end)?;
            let is_sure = reach >= edit.removed.end + WINDOW;
            self.convinces(&edit, reach).then_some(Repair { edit, is_sure, rivals: Vec::new() })
        };
        let mut repairs = self.stretches().filter_map(convincing);
        let first = repairs.next()?;
        let last_line = |it: &Repair<_>| self.source.line_at(self.place_of(&it.edit).end);
        let is_better = |it: &Repair<_>| it.is_sure && last_line(it) == last_line(&first);
        let better = if first.is_sure { None } else { repairs.find(is_better) };
        better.or(Some(first))
    }

    fn stretches(&self) -> impl Iterator<Item = Edit<G::Token>> {
        let (tokens, error) = (&self.tokens, self.position());
        let is_boundary = |at: &usize| self.is_boundary(*at);
        let earlier = (error.saturating_sub(REACH)..error).rev().filter(is_boundary).take(4);
        let later = (error..=tokens.len().min(error + REACH)).filter(is_boundary).take(12);
        let ends: Vec<_> = later.chain(self.end_of_next_block()).collect();
        let from = |start: usize| ends.iter().map(move |&end| start..end);
        let mut ranges: Vec<_> = [error].into_iter().chain(earlier).flat_map(from).collect();
        ranges.retain(|range| !range.is_empty() && Self::is_balanced(&tokens[range.clone()]));
        // Half a statement must not be joined to the next.
        ranges.retain(|it| is_boundary(&it.start) || !self.has_semicolon(&tokens[it.clone()]));
        ranges.sort_by_key(|range| range.len());
        let name = G::VOCABULARY.named.first().map(|&(text, token)| Terminal { text, token });
        ranges.into_iter().flat_map(move |removed| {
            [None, name].map(|new| self.edit(removed.clone(), new.as_slice(), Sort::Unknown))
        })
    }

    /// Dropping a `}` and a later `{` would merge two blocks.
    fn is_balanced(tokens: &[Lexeme<G::Token>]) -> bool {
        let mut changes = tokens.iter().map(|lexeme| G::VOCABULARY.nesting(lexeme.token));
        changes.try_fold(0, usize::checked_add_signed) == Some(0)
    }

    /// Where the next block ends, or else the one that the error is in.
    pub(super) fn end_of_next_block(&self) -> Option<usize> {
        let mut depth = 0;
        let closes = |lexeme: &Lexeme<G::Token>| {
            let change = G::VOCABULARY.nesting(lexeme.token);
            depth += change;
            depth <= 0 && change < 0
        };
        let distance = self.tokens[self.position()..].iter().take(10 * REACH).position(closes)?;
        Some(self.position() + distance + 1)
    }
}
