//! The tokens of both dialects.

use logos::{FilterResult, Lexer, Logos};
use sem_core::prelude::*;
use sem_core::syntax::{LexError, Lexeme};

use crate::dialect::Switch;

/// The lexer's extra state says whether `//` starts a comment.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(error = LexError, extras = bool)]
#[logos(skip r"[ \t\n\f]+", skip(r"%[^\n]*", allow_greedy = true))]
#[rustfmt::skip]
pub(crate) enum Token {
    #[regex(r"//[^\n]*", slash_comment, allow_greedy = true)]
    #[regex(r";[^\n]*", semicolon, allow_greedy = true)]
    Comment,

    /// A `-` continues a name only before a letter or a digit, so `int->int` is three tokens.
    #[regex(r"\p{L}([\p{L}0-9_?]|-[\p{L}0-9])*")] Name,
    #[regex("-?[0-9]+")] Number,

    #[token("add1")] Add1,     #[token("bool")] Bool,   #[token("else")] Else,  #[token("false")] False,
    #[token("if")] If,         #[token("in")] In,       #[token("int")] Int,    #[token("let")] Let,
    #[token("letrec")] LetRec, #[token("proc")] Proc,   #[token("sub1")] Sub1,  #[token("then")] Then,
    #[token("true")] True,     #[token("zero?")] IsZero,

    #[token("(")] Open,  #[token(")")] Close, #[token(",")] Comma, #[token("=")] Equal, #[token(":")] Colon,
    #[token("+")] Plus,  #[token("-")] Minus, #[token("*")] Star,  #[token("->")] Arrow,
}

fn slash_comment(lexer: &mut Lexer<'_, Token>) -> FilterResult<(), LexError> {
    let refusal = LexError::Malformed("`//` starts no comment in this dialect", "write `%`");
    if lexer.extras { FilterResult::Skip } else { FilterResult::Error(refusal) }
}

fn semicolon(_: &mut Lexer<'_, Token>) -> Result<(), LexError> {
    Err(LexError::Malformed(
        "`;` is not part of the language",
        "nothing ends an expression, and a comment starts with `%`",
    ))
}

/// Turns the words that a dialect does not reserve into names.
pub(super) fn refine(dialect: &Dialect, tokens: &mut [Lexeme<Token>]) {
    for lexeme in tokens.iter_mut().filter(|_| !dialect.has(Switch::AllPrimitives)) {
        if let Token::True | Token::False | Token::Add1 | Token::Sub1 = lexeme.token {
            lexeme.token = Token::Name;
        }
    }
}
