//! Blocks that lack their ends, and ends that lack their blocks. The parser may notice only much
//! later, so the indentation says where to look.

use rustc_hash::FxHashSet;

use super::Mender;
use super::edits::{Edit, Sort};
use crate::syntax::Grammar;
use crate::syntax::lexing::tokens_of;
use crate::syntax::terminals::Terminal;

/// How many tokens before the error the indentation is read.
const REACH: usize = 20_000;
/// How many of the places that it points to are tried.
const MOST_PLACES: usize = 40;
/// How many ways of closing are tried at a place, and at the end of the text.
const MOST_WAYS: usize = 12;
const MOST_WAYS_AT_THE_END: usize = 400;

/// Something that closes, and its text.
type Closer<T> = (&'static str, Vec<Terminal<T>>);

impl<G: Grammar> Mender<'_, G> {
    /// The edits that close what is open: where the indentation goes back, or at the error.
    pub(super) fn closings(&self) -> Vec<Edit<G::Token>> {
        let (error, closers) = (self.position(), self.closers());
        let line = (1..=error).rev().take(64).find(|&at| self.starts_a_line(at));
        let dedents = self.misindented().0.into_iter().map(|at| (at, true));
        let is_dedented = |at: usize| at == self.tokens.len() || self.is_dedented(at);
        let near = [error].into_iter().chain(line).map(|at| (at, is_dedented(at)));
        dedents.chain(near).flat_map(|(at, sure)| self.closings_at(at, sure, &closers)).collect()
    }

    /// The edits that drop a doubled start or end of a block, or an end that stands too far right.
    pub(super) fn surplus_closers(&self) -> Vec<Edit<G::Token>> {
        let doubled = (self.position().saturating_sub(REACH)..self.position())
            .filter(|&at| self.imbalance * G::VOCABULARY.nesting(self.tokens[at].token) > 0)
            .map(|at| self.deletion(at))
            .filter(|edit| edit.sort == Sort::Doubled);
        let misindented = self.misindented().1.into_iter().map(|at| self.deletion(at));
        misindented.chain(doubled.rev().take(MOST_PLACES)).collect()
    }

    pub(super) fn closers(&self) -> Vec<Closer<G::Token>> {
        let closes = |it: &&Terminal<G::Token>| {
            G::VOCABULARY.nesting(it.token) < 0 || [";", ")", "]"].contains(&it.text)
        };
        let phrase = |&text: &&'static str| {
            let tokens = tokens_of(self.grammar, text)?.into_iter();
            Some((text, tokens.map(|it| Terminal { text, token: it.token }).collect()))
        };
        let single = self.terminals.iter().filter(closes).map(|&it| (it.text, vec![it]));
        single.chain(G::VOCABULARY.other_closers.iter().filter_map(phrase)).collect()
    }

    /// The runs of closers that can stand before a token, the shortest first.
    pub(super) fn closings_at(
        &self,
        at: usize,
        is_dedented: bool,
        closers: &[Closer<G::Token>],
    ) -> Vec<Edit<G::Token>> {
        let most = if at == self.tokens.len() { MOST_WAYS_AT_THE_END } else { MOST_WAYS };
        let mut ways = vec![(self.stacks[at], self.edit(at..at, &[], Sort::Missing))];
        let (mut seen, mut next) = (FxHashSet::from_iter([self.stacks[at]]), 0);
        while let Some((stack, edit)) = ways.get(next).filter(|_| ways.len() < most).cloned() {
            for (text, closer) in closers {
                let inserted = self.edit(at..at, closer, Sort::Missing).inserted;
                let after = self.parser.after_all(stack, &inserted);
                let Some(after) = after.filter(|&after| seen.insert(after)) else { continue };
                let mut longer = edit.clone();
                longer.inserted.extend(inserted);
                longer.texts.push(text);
                if Self::ends_a_block(text) {
                    longer.sort = Sort::Unclosed { is_dedented };
                }
                ways.push((after, longer));
            }
            next += 1;
        }
        // One sign alone is an ordinary insertion, and several are only forgotten at the end of a line.
        let ends_a_line = at == self.tokens.len() || self.starts_a_line(at);
        let is_new =
            |edit: &Edit<_>| edit.sort != Sort::Missing || edit.texts.len() > 1 && ends_a_line;
        ways.into_iter().map(|(_, edit)| edit).filter(is_new).collect()
    }

    /// Whether a closer is one that is usually written on a line of its own.
    pub(super) fn ends_a_block(closer: &str) -> bool {
        ![";", ")", "]"].contains(&closer)
    }

    fn is_dedented(&self, at: usize) -> bool {
        self.starts_a_line(at) && self.depth(at) < self.depth(at - 1)
    }

    /// The tokens before the error that stand too far left for the innermost open block, and the
    /// ends that stand too far right for theirs.
    fn misindented(&self) -> (Vec<usize>, Vec<usize>) {
        let (mut open, mut left, mut right) = (Vec::new(), Vec::new(), Vec::new());
        let start = self.position().saturating_sub(REACH);
        for at in
            (start..self.tokens.len().min(self.position() + 1)).filter(|_| self.imbalance != 0)
        {
            let nesting = G::VOCABULARY.nesting(self.tokens[at].token);
            if let Some(&opener) = open.last().filter(|_| self.starts_a_line(at)) {
                let (own, blocks) = (self.depth(at), self.depth(opener));
                let is_out = own < blocks || own == blocks && nesting >= 0;
                left.extend((is_out && self.is_dedented(at)).then_some(at));
                right.extend((nesting < 0 && own > blocks).then_some(at));
            }
            open.extend((nesting > 0).then_some(at));
            open.pop_if(|_| nesting < 0);
        }
        let nearest = |all: Vec<usize>| all[all.len().saturating_sub(MOST_PLACES)..].to_vec();
        (nearest(left), nearest(right))
    }

    /// The tokens that open the blocks around a position, the innermost first.
    pub(super) fn openers(&self, at: usize) -> impl Iterator<Item = usize> {
        let mut closed = 0;
        (at.saturating_sub(REACH)..at).rev().filter(move |&at| {
            closed -= G::VOCABULARY.nesting(self.tokens[at].token);
            let is_open = closed < 0;
            closed = closed.max(0);
            is_open
        })
    }
}
