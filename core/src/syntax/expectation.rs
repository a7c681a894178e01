//! What the grammar allows at one place in a program, for an editor to offer.

use super::automaton::{Automaton, Stack};
use super::{Grammar, Lexeme, Stuck, terminals};
use crate::source::Source;

/// What can be written at a place.
#[derive(Debug)]
pub struct Expectation {
    /// The keywords that can come there.
    pub keywords: Vec<&'static str>,
    /// Whether a name can.
    pub takes_a_name: bool,
    /// Whether that name has to be a type's.
    pub wants_a_type: bool,
}

/// What can follow the tokens that start before an offset, unless those have a mistake.
pub(super) fn at<G: Grammar>(
    grammar: &G,
    source: &Source,
    tokens: &[Lexeme<G::Token>],
    offset: u32,
) -> Option<Expectation> {
    let parser = Automaton::new(grammar.tables());
    let position = tokens.partition_point(|lexeme| lexeme.span.start < offset);
    let stack = parser.after_all(Stack::START, &tokens[..position])?;
    let all = parser.expected(stack, &terminals::all(grammar));
    let is_word = |text: &&str| text.starts_with(char::is_alphabetic);
    let spelled = all.iter().filter(|it| !G::VOCABULARY.is_named(it.token)).map(|it| it.text);
    let mut names = terminals::names(grammar).into_iter();
    let expected: Vec<_> = all.iter().map(|terminal| terminal.text).collect();
    Some(Expectation {
        keywords: spelled.filter(is_word).collect(),
        takes_a_name: names.any(|name| parser.after(stack, name).is_some()),
        wants_a_type: grammar.wants_a_type(&Stuck {
            source,
            tokens,
            position,
            expected: &expected,
        }),
    })
}
