//! The small edits that are tried, and which is believed when two get equally far.

use std::ops::Range;

use super::Mender;
use crate::source::Span;
use crate::symbols::nearest;
use crate::syntax::terminals::{self, Terminal};
use crate::syntax::{Grammar, Lexeme};

/// The replacement of some tokens by others.
#[derive(Clone)]
pub(super) struct Edit<T> {
    pub(super) removed: Range<usize>,
    pub(super) inserted: Vec<Lexeme<T>>,
    /// What is inserted, as it would be written.
    pub(super) texts: Vec<&'static str>,
    pub(super) sort: Sort,
}

/// The mistake that an edit undoes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sort {
    /// One that the language lists, with its message.
    Slip(&'static str),
    /// A token is written twice.
    Doubled,
    /// A keyword is misspelt.
    Respelling,
    /// A line lacks its `;`.
    LineEnd,
    /// A reserved word is used as a name.
    Reserved,
    /// Blocks are not closed, perhaps just where the indentation goes back.
    Unclosed { is_dedented: bool },
    /// A block is closed that was never opened, or that should go on.
    Surplus,
    /// Two tokens are in the wrong order.
    Swapped,
    /// A sign or a keyword is missing.
    Missing,
    /// Any other.
    Unknown,
}

impl Sort {
    /// The lower, the likelier.
    pub(super) fn rank(self) -> u8 {
        match self {
            Sort::Slip(_) => 0,
            Sort::Doubled => 1,
            Sort::Respelling => 2,
            Sort::Unclosed { is_dedented: true } => 3,
            Sort::LineEnd => 4,
            Sort::Unclosed { .. } => 5,
            Sort::Surplus => 6,
            Sort::Reserved => 7,
            Sort::Missing => 8,
            Sort::Swapped => 9,
            Sort::Unknown => 10,
        }
    }

    /// Whether the text itself shows the mistake, so that the parse need only get past it.
    pub(super) fn is_known_by_sight(self) -> bool {
        matches!(self, Sort::Slip(_) | Sort::LineEnd)
    }
}

impl<G: Grammar> Mender<'_, G> {
    /// The edits at the error and up to some tokens before it, the nearest first. If the blocks are
    /// balanced, they stay so.
    pub(super) fn candidates(&self, distance: usize) -> Vec<Edit<G::Token>> {
        let mut edits = self.slips();
        for at in (self.position().saturating_sub(distance)..=self.position()).rev() {
            let expected = self.parser.expected(self.stacks[at], &self.terminals);
            edits.extend(expected.iter().map(|&new| self.insertion(at, new)));
            if at < self.tokens.len() {
                edits.extend([self.deletion(at)].into_iter().chain(self.swap(at)));
                edits.extend(self.as_names(at));
                edits.extend(expected.iter().map(|&new| self.replacement(at, new)));
            }
        }
        edits.extend(self.closings().into_iter().chain(self.surplus_closers()));
        edits.retain(|edit| {
            let change =
                Self::nesting(&edit.inserted) - Self::nesting(&self.tokens[edit.removed.clone()]);
            self.imbalance != 0
                || change == 0
                || matches!(edit.sort, Sort::Slip(_) | Sort::Respelling)
        });
        edits
    }

    /// An edit that puts in some terminals. They have no text, so they name nothing.
    pub(super) fn edit(
        &self,
        removed: Range<usize>,
        new: &[Terminal<G::Token>],
        sort: Sort,
    ) -> Edit<G::Token> {
        let mut edit = Edit { removed, inserted: Vec::new(), texts: Vec::new(), sort };
        let span = Span::at(self.place_of(&edit).start);
        (edit.inserted, edit.texts) =
            new.iter().map(|&Terminal { text, token }| (Lexeme { token, span }, text)).unzip();
        edit
    }

    fn insertion(&self, at: usize, new: Terminal<G::Token>) -> Edit<G::Token> {
        let ends_a_line = at == self.tokens.len() || self.starts_a_line(at);
        let sort = match new.text {
            ";" if ends_a_line => Sort::LineEnd,
            text if G::VOCABULARY.is_worth_suggesting(text) => Sort::Missing,
            _ => Sort::Unknown,
        };
        self.edit(at..at, &[new], sort)
    }

    pub(super) fn deletion(&self, at: usize) -> Edit<G::Token> {
        let is_doubled = at > 0 && self.text(at - 1) == self.text(at) && !self.starts_a_line(at);
        let sort = match G::VOCABULARY.nesting(self.tokens[at].token) {
            _ if is_doubled => Sort::Doubled,
            ..0 => Sort::Surplus,
            _ => Sort::Unknown,
        };
        self.edit(at..at + 1, &[], sort)
    }

    fn replacement(&self, at: usize, new: Terminal<G::Token>) -> Edit<G::Token> {
        let is_named = |token| G::VOCABULARY.is_named(token);
        let is_misspelt = is_named(self.tokens[at].token)
            && !is_named(new.token)
            && new.text.starts_with(char::is_alphabetic)
            && resembles(self.text(at), new.text);
        self.edit(at..at + 1, &[new], if is_misspelt { Sort::Respelling } else { Sort::Unknown })
    }

    /// The tokens trade places with their text lost, since spans have to stay in order.
    fn swap(&self, at: usize) -> Option<Edit<G::Token>> {
        let &[first, second] = self.tokens[at..].first_chunk()?;
        let new = [second, first].map(|Lexeme { token, .. }| Terminal { text: "", token });
        Some(self.edit(at..at + 2, &new, Sort::Swapped))
    }

    /// A reserved word as a name of each kind. It keeps its text, so that its uses find it.
    fn as_names(&self, at: usize) -> Vec<Edit<G::Token>> {
        let (old, text) = (self.tokens[at], self.text(at));
        if !text.starts_with(char::is_alphabetic) || !text.chars().all(char::is_alphanumeric) {
            return Vec::new();
        }
        let names = terminals::names(self.grammar);
        let as_name = |&token: &G::Token| Edit {
            inserted: vec![Lexeme { token, span: old.span }],
            ..self.edit(at..at + 1, &[], Sort::Reserved)
        };
        names.iter().filter(|_| !names.contains(&old.token)).map(as_name).collect()
    }

    /// The text that an edit removes, or the end of the token after which it inserts.
    pub(super) fn place_of(&self, edit: &Edit<G::Token>) -> Span {
        match (&self.tokens[edit.removed.clone()], self.tokens[..edit.removed.start].last()) {
            ([first, .., last], _) => first.span.to(last.span),
            ([only], _) => only.span,
            ([], previous) => Span::at(previous.map_or(self.whole.start, |it| it.span.end)),
        }
    }
}

/// No slip is allowed in a name of two letters, except that here they may be in the wrong order.
fn resembles(name: &str, keyword: &str) -> bool {
    let is_reversed = name.len() == 2 && name.chars().rev().eq(keyword.chars());
    is_reversed || nearest(name, [keyword]).is_some()
}
