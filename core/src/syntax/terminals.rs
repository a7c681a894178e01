//! The terminals of a grammar that a dialect can write.

use super::automaton::{Automaton, Stack};
use super::lexing::tokens_of;
use super::{Grammar, Lexeme, Vocabulary};

#[derive(Clone, Copy)]
pub(super) struct Terminal<T> {
    /// Its text, or the grammar's name for it if that varies.
    pub(super) text: &'static str,
    pub(super) token: T,
}

/// The signs that people forget, the likeliest first.
const FORGOTTEN: [&str; 6] = [";", ")", ",", "]", "}", ":"];

/// The order in which terminals are mentioned and tried.
pub(super) fn likelihood(terminal: &str) -> usize {
    FORGOTTEN.iter().position(|text| *text == terminal).unwrap_or(FORGOTTEN.len())
}

/// All of them, the likeliest first.
pub(super) fn all<G: Grammar>(grammar: &G) -> Vec<Terminal<G::Token>> {
    let terminal = |written: &&'static str| {
        let named = G::VOCABULARY.named.iter().find(|(name, _)| name == written);
        let text = written.strip_prefix('"').and_then(|it| it.strip_suffix('"')).unwrap_or(written);
        let spelled = || token_of(grammar, text).filter(|&token| !G::VOCABULARY.is_named(token));
        Some(Terminal { text, token: named.map(|&(_, token)| token).or_else(spelled)? })
    };
    let mut terminals: Vec<_> = grammar.tables().terminals.iter().filter_map(terminal).collect();
    terminals.sort_by_key(|terminal| likelihood(terminal.text));
    terminals
}

/// The token that some text is, if it is one.
pub(super) fn token_of<G: Grammar>(grammar: &G, text: &str) -> Option<G::Token> {
    let &[Lexeme { token, .. }] = &tokens_of(grammar, text)?[..] else { return None };
    Some(token)
}

/// The tokens that a name can be. Some languages tell names apart by their first letter.
pub(super) fn names<G: Grammar>(grammar: &G) -> Vec<G::Token> {
    ["x", "X"].into_iter().filter_map(|name| token_of(grammar, name)).collect()
}

impl<T: Copy> Automaton<T> {
    /// The stack after some tokens, if they can come next.
    pub(super) fn after_all(&self, stack: Stack, tokens: &[Lexeme<T>]) -> Option<Stack> {
        tokens.iter().try_fold(stack, |stack, next| self.after(stack, next.token))
    }

    /// Those of some terminals that can come next.
    pub(super) fn expected(&self, stack: Stack, all: &[Terminal<T>]) -> Vec<Terminal<T>> {
        all.iter().copied().filter(|it| self.after(stack, it.token).is_some()).collect()
    }
}

impl<T: Copy + Eq> Vocabulary<T> {
    /// Whether the text of a token varies, as that of a name or a number does.
    pub(super) fn is_named(&self, token: T) -> bool {
        self.named.iter().any(|&(_, named)| named == token)
    }

    /// By how much a token deepens the nesting of blocks.
    pub(super) fn nesting(&self, token: T) -> isize {
        let [openers, closers] = self.blocks;
        isize::from(openers.contains(&token)) - isize::from(closers.contains(&token))
    }

    /// Any operand or operator would let the parser go on, so that one does is no advice.
    pub(super) fn is_worth_suggesting(&self, terminal: &str) -> bool {
        let is_one_of_many = |(_, all): &(&str, &[&str])| all.contains(&terminal);
        let is_named = self.named.iter().any(|&(name, _)| name == terminal);
        FORGOTTEN.contains(&terminal) || !is_named && !self.phrases.iter().any(is_one_of_many)
    }
}
