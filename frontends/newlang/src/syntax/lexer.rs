//! The tokens.

use logos::Logos;
use sem_core::prelude::*;
use sem_core::syntax::lexing::{bad_character, skip_comment, unclosed_string};
use sem_core::syntax::{LexError, Lexeme};

use crate::open::{BARE_POINT, ESCAPES, LARGE_INTEGER, LEADING_ZEROS, UNCLOSED_COMMENT};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(error = LexError)]
#[logos(skip r"[ \t\n\f]+", skip(r"\|\|[^\n]*", allow_greedy = true))]
#[rustfmt::skip]
pub(crate) enum Token {
    #[token("|*", |lexer| skip_comment(lexer, "|"))] Comment,

    #[regex("[$_A-Za-z][$_A-Za-z0-9]*")] Name,
    #[regex("[0-9]+")] Integer,
    #[regex(r"[0-9]+\.[0-9]*")] Decimal,
    #[regex(r#"'([^'\n]|\\[ntr"'\\])'"#)]
    #[regex(r"'[^'\n]*'?", bad_character, priority = 1, allow_greedy = true)]
    Character,
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
    #[regex(r#""([^"\\\n]|\\[^\n])*"#, unclosed_string)]
    Text,

    #[token("and")] And,         #[token("boolean")] Boolean, #[token("char")] Char,
    #[token("def")] Def,         #[token("else")] Else,       #[token("false")] False,
    #[token("float")] Float,     #[token("for")] For,         #[token("if")] If,
    #[token("integer")] Int,     #[token("loop")] Loop,       #[token("not")] Not,
    #[token("or")] Or,           #[token("out")] Out,         #[token("return")] Return,
    #[token("start:")] Start,    #[token("string")] String,   #[token("then")] Then,
    #[token("to")] To,           #[token("true")] True,       #[token("var")] Var,
    #[token("void")] Void,       #[token("while")] While,

    #[token("(")] OpenParen,     #[token(")")] CloseParen,    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,    #[token(";")] Semicolon,     #[token(",")] Comma,
    #[token("|")] Bar,           #[token(":")] Colon,         #[token("<<")] Assign,
    #[token("<--")] Read,        #[token("-->")] Write,       #[token("-->!")] WriteLine,
    #[token("+")] Plus,          #[token("-")] Minus,         #[token("*")] Star,
    #[token("/")] Slash,         #[token("^")] Caret,         #[token("&")] Ampersand,
    #[token("=")] Equal,         #[token("<")] Less,          #[token("<=")] LessOrEqual,
    #[token(">")] Greater,       #[token(">=")] GreaterOrEqual,
    #[token("<>")] #[token("!=")] NotEqual,
}

/// Takes `real` as `float` where only a type can stand.
pub(super) fn refine(text: &str, tokens: &mut [Lexeme<Token>]) {
    for at in 0..tokens.len() {
        let previous = tokens[..at].last().map(|previous| previous.token);
        let next = tokens.get(at + 1).map(|next| next.token);
        // Between parameters and a body it is a result type, whose colon was forgotten.
        let is_type = matches!(
            (previous, next),
            (_, Some(Token::Name))
                | (Some(Token::Colon), _)
                | (Some(Token::CloseParen), Some(Token::OpenBrace))
        );
        if is_type && &text[tokens[at].span.range()] == "real" {
            tokens[at].token = Token::Float;
        }
    }
}

/// Notes the tokens that another lexer could read differently.
pub(crate) fn note_open_points(cx: &mut Context<'_>) {
    if !cx.notes_open_points() {
        return;
    }
    let (source, whole) = (cx.source, cx.source.program());
    for (token, range) in Token::lexer(source.slice(whole)).spanned() {
        let span = Span::new(whole.start + range.start as u32, whole.start + range.end as u32);
        let text = source.slice(span);
        let point = match (token, text.as_bytes()) {
            (Ok(Token::Integer), _) if text.parse::<i32>().is_err() => &LARGE_INTEGER,
            (Ok(Token::Integer | Token::Decimal), [b'0', b'0'..=b'9', ..]) => &LEADING_ZEROS,
            (Ok(Token::Decimal), [.., b'.']) => &BARE_POINT,
            (_, [b'"' | b'\'', ..]) if text.contains('\\') => &ESCAPES,
            (Err(LexError::UnclosedComment(_)), _) => &UNCLOSED_COMMENT,
            _ => continue,
        };
        cx.rests_on(point, span);
    }
}
