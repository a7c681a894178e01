//! What a course's lexer refuses, for a check that stops before the parser.

use sem_core::syntax::prelude::*;

use super::Gate;
use super::literals::MIN_INT_DIGITS;
use crate::dialect::Switch;
use crate::syntax::lexer::Token;

impl Gate {
    /// A token that the dialect lacks is no error if it can be read as several that it has: `>=` as
    /// `>` and `=`, or `1.5` as two numbers and a dot.
    pub(in crate::syntax) fn token<'t>(self, b: &mut Builder<'t>, token: Token, text: Name<'t>) {
        match token {
            // Only the parser knows whether the minus before it is a sign.
            Token::Integer if text.text == MIN_INT_DIGITS && self.has(Switch::MinInt) => {}
            Token::Integer => _ = self.integer(b, text),
            Token::LongInteger if self.has(Switch::Longs) => _ = self.long(b, text),
            Token::Real if self.has(Switch::Doubles) => _ = self.real(b, text),
            Token::Character => _ = self.character(b, text),
            Token::String => _ = self.string(b, text),
            _ => self.symbol(b, token, text),
        }
    }

    /// Requires some construct of the dialect to have a symbol.
    fn symbol(self, b: &mut Builder<'_>, token: Token, text: Name<'_>) {
        let features: &[Switch] = match token {
            Token::OpenBracket | Token::CloseBracket | Token::EmptyBrackets => &[
                Switch::IntArrays,
                Switch::BooleanArrays,
                Switch::LongArrays,
                Switch::ClassArrays,
                Switch::AllArrays,
                Switch::BracketCasts,
            ],
            Token::Greater => &[Switch::Greater],
            Token::GreaterOrEqual => &[Switch::GreaterOrEqual, Switch::Greater],
            Token::Or => &[Switch::Or],
            Token::Slash => &[Switch::Divide],
            Token::Percent => &[Switch::Remainder],
            _ => return,
        };
        if let Some(&first) = features.first().filter(|_| !features.iter().any(|&it| self.has(it)))
        {
            self.need(b, first, text.span, &format!("`{text}`"), "");
        }
    }
}
