//! Making some tree of a program that is beyond repair, so that an editor has its scopes and names.

use super::edits::Sort;
use super::{Mender, THE_END};
use crate::source::Span;
use crate::syntax::terminals::Terminal;
use crate::syntax::{Grammar, Lexeme};

/// How many tokens may be made up.
const MOST_ADDED: usize = 200;

impl<G: Grammar> Mender<'_, G> {
    /// Closes whatever is open where the parser stops. What follows is kept if it then fits.
    pub(in crate::syntax) fn salvage(&mut self) -> Option<()> {
        let (stop, mut stack) = (self.position(), self.stack());
        let here = self.tokens.get(stop).map_or(self.whole.end, |next| next.span.start);
        let mut edit = self.edit(stop..stop, &[], Sort::Unknown);
        while self.reach(&edit) != Some(THE_END) {
            if self.parser.accepts(stack) {
                edit.removed.end = self.tokens.len();
                break;
            }
            // Taking turns among the terminals of a rank gets out of any list that could go on.
            let rank = |terminal: &Terminal<G::Token>| {
                let uses = edit.inserted.iter().filter(|added| added.token == terminal.token);
                (Self::delay(terminal), uses.count())
            };
            let next = self.parser.expected(stack, &self.terminals).into_iter().min_by_key(rank);
            let token = next.filter(|_| edit.inserted.len() < MOST_ADDED)?.token;
            stack = self.parser.after(stack, token)?;
            edit.inserted.push(Lexeme { token, span: Span::at(here) });
        }
        self.apply(edit);
        Some(())
    }

    /// A rank for how much a terminal is likely to put off the end of the program.
    fn delay(terminal: &Terminal<G::Token>) -> u8 {
        let (nesting, name) = (G::VOCABULARY.nesting(terminal.token), G::VOCABULARY.named.first());
        match terminal.text {
            _ if nesting < 0 => 0,
            ")" | "]" => 0,
            "," => 3,
            _ if name.is_some_and(|&(_, name)| name == terminal.token) => 1,
            text if G::VOCABULARY.is_worth_suggesting(text) && nesting == 0 => 1,
            _ => 2,
        }
    }
}
