//! Making some tree of a program that is beyond repair, so that an editor has its scopes and names.

use super::repair::{Mender, Terminal};
use super::{Grammar, Lexeme};
use crate::source::Span;

/// How many tokens may be made up.
const MOST_ADDED: usize = 200;

impl<G: Grammar> Mender<'_, G> {
    /// Closes whatever is open where the parser stops. What follows is kept if it then fits.
    pub(super) fn salvage(&mut self, tokens: &mut Vec<Lexeme<G::Token>>) -> Option<()> {
        let stop = self.trial([tokens, &[], &[]])?.err()?.position.min(tokens.len());
        let rest = tokens.split_off(stop);
        let here = rest.first().map_or(self.whole.end, |next| next.span.start);
        for _ in 0..MOST_ADDED {
            if self.trial([tokens, &rest, &[]])?.is_ok() {
                tokens.extend(rest);
                return Some(());
            }
            let Err(halt) = self.trial([tokens, &[], &[]])? else { return Some(()) };
            let expected = self.terminals(&halt.expected);
            // Taking turns among the terminals of a rank gets out of any list that could go on.
            let rank = |terminal: &&Terminal<G::Token>| {
                let uses = tokens[stop..].iter().filter(|added| added.token == terminal.token);
                (Self::delay(terminal), uses.count())
            };
            let token = expected.iter().min_by_key(rank)?.token;
            tokens.push(Lexeme { token, span: Span::at(here) });
        }
        None
    }

    /// A rank for how much a terminal is likely to put off the end of the program.
    fn delay(terminal: &Terminal<G::Token>) -> u8 {
        let ([openers, closers], name) = (G::VOCABULARY.blocks, G::VOCABULARY.named.first());
        match terminal.text.as_str() {
            _ if closers.contains(&terminal.token) => 0,
            ")" | "]" => 0,
            "," => 3,
            _ if name.is_some_and(|&(_, name)| name == terminal.token) => 1,
            text if Self::is_worth_suggesting(text) && !openers.contains(&terminal.token) => 1,
            _ => 2,
        }
    }
}
