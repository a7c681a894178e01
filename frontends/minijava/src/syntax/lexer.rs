//! The tokens of every dialect, and which of them each dialect has.

use logos::{Lexer, Logos};
use sem_core::prelude::*;
use sem_core::syntax::lexing::{bad_character, skip_comment};
use sem_core::syntax::{LexError, Lexeme};

use crate::dialect::Switch;

/// The lexer's extra state says whether `\"` is a quote inside a string.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(error = LexError, extras = bool)]
#[logos(skip r"[ \t\n\f]+", skip(r"//[^\n]*", allow_greedy = true))]
#[rustfmt::skip]
pub(crate) enum Token {
    #[token("/*", |lexer| skip_comment(lexer, "*/"))] Comment,

    /// A name in a dialect where case means nothing.
    AnyName,
    #[regex("[A-Z][A-Za-z0-9_]*")] UpperName,
    #[regex("[a-z][A-Za-z0-9_]*")] LowerName,
    /// A word that Java reserves and no dialect uses.
    Reserved,
    #[regex("[0-9]+")] Integer,
    #[regex(r"'([^\\'\n]|\\[^\n])'")]
    #[token("'", bad_quote)]
    Character,
    #[token("\"", string)] String,

    #[token("abstract")] Abstract,     #[token("boolean")] Boolean,   #[token("char")] Char,
    #[token("class")] Class,           #[token("dynamic")] Dynamic,   #[token("else")] Else,
    #[token("extends")] Extends,       #[token("false")] False,       #[token("final")] Final,
    #[token("if")] If,                 #[token("implements")] Implements,
    #[token("instanceof")] InstanceOf, #[token("int")] Int,           #[token("interface")] Interface,
    #[token("new")] New,               #[token("null")] Null,         #[token("private")] Private,
    #[token("public")] Public,         #[token("return")] Return,     #[token("static")] Static,
    #[token("String")] StringType,     #[token("this")] This,         #[token("true")] True,
    #[token("var")] Var,               #[token("void")] Void,         #[token("while")] While,

    #[token("(")] OpenParen,   #[token(")")] CloseParen,   #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,  #[token("[")] OpenBracket,  #[token("]")] CloseBracket,
    #[token(";")] Semicolon,   #[token(",")] Comma,        #[token(".")] Dot,
    #[token("=")] Assign,      #[token("!")] Not,          #[token("&&")] And,
    #[token("||")] Or,         #[token("==")] Equal,       #[token("!=")] NotEqual,
    #[token("<")] Less,        #[token("<=")] LessOrEqual, #[token(">")] Greater,
    #[token(">=")] GreaterOrEqual,
    #[token("+")] Plus,        #[token("-")] Minus,        #[token("*")] Star,
    #[token("/")] Slash,       #[token("%")] Percent,
    #[token("++")] Increment,  #[token("--")] Decrement,
    #[token("+=")] #[token("-=")] CompoundAssign,
    /// `[` and `]` with nothing between, as one token so that a type is told from an index at once.
    EmptyBrackets,
}

/// Whether a word is one of those of Java that some or all dialects lack.
#[rustfmt::skip]
pub(super) fn is_java_word(word: &str) -> bool {
    matches!(
        word,
        "abstract" | "assert" | "break" | "byte" | "case" | "catch" | "char" | "const"
        | "continue" | "default" | "do" | "double" | "enum" | "final" | "finally" | "float"
        | "for" | "goto" | "implements" | "import" | "instanceof" | "interface" | "long"
        | "native" | "null" | "package" | "private" | "protected" | "short" | "strictfp"
        | "super" | "switch" | "synchronized" | "throw" | "throws" | "transient" | "try"
        | "volatile"
    )
}

/// A quote that starts no character literal. The bad token runs as far as one could have.
fn bad_quote(lexer: &mut Lexer<'_, Token>) -> Result<(), LexError> {
    let before = &lexer.source()[..lexer.span().start];
    let word_start = before.trim_end_matches(|c: char| c.is_ascii_alphanumeric());
    // The quote that closes `'ab'` must not take the symbols after it along.
    if word_start.len() == before.len() || !word_start.ends_with('\'') {
        let rest = lexer.remainder();
        let most = if rest.starts_with('\\') { 3 } else { 2 };
        let taken = rest.chars().take_while(|c| !matches!(c, '\'' | '\n')).take(most);
        lexer.bump(if rest.starts_with('\'') { 1 } else { taken.map(char::len_utf8).sum() });
    }
    bad_character(lexer)
}

fn string(lexer: &mut Lexer<'_, Token>) -> Result<(), LexError> {
    let (rest, mut at) = (lexer.remainder().as_bytes(), 0);
    loop {
        match rest[at..] {
            [b'"', ..] => break,
            [] | [b'\n', ..] => {
                lexer.bump(at);
                return Err(LexError::UNCLOSED_STRING);
            }
            [b'\\', b'"', ..] if lexer.extras => at += 2,
            _ => at += 1,
        }
    }
    lexer.bump(at + 1);
    Ok(())
}

/// The token that follows some text, or that text again if none does.
pub(super) fn token_after(text: &str, span: Span) -> Span {
    let next = Token::lexer(text.get(span.end as usize..).unwrap_or_default()).spanned().next();
    next.map_or(span, |(_, range)| {
        Span::new(span.end + range.start as u32, span.end + range.end as u32)
    })
}

/// Turns the tokens of all dialects into those of one.
pub(super) fn refine(dialect: &Dialect, text: &str, tokens: &mut Vec<Lexeme<Token>>) {
    for lexeme in tokens.iter_mut() {
        lexeme.token = word(dialect, lexeme.token, &text[lexeme.span.range()]);
    }
    tokens.dedup_by(|next, first| {
        let joins = (first.token, next.token) == (Token::OpenBracket, Token::CloseBracket);
        if joins {
            *first = Lexeme { token: Token::EmptyBrackets, span: first.span.to(next.span) };
        }
        joins
    });
    let is_double =
        |lexeme: &Lexeme<_>| matches!(lexeme.token, Token::Increment | Token::Decrement);
    if !dialect.has(Switch::Increments) && tokens.iter().any(is_double) {
        *tokens = tokens.iter().flat_map(|&lexeme| as_two_signs(lexeme)).flatten().collect();
    }
}

fn word(dialect: &Dialect, token: Token, text: &str) -> Token {
    let is_keyword = match token {
        Token::UpperName | Token::LowerName => false,
        Token::StringType => dialect.has(Switch::TextAndNull) && !dialect.has(Switch::StringClass),
        Token::Abstract | Token::Final => dialect.has(Switch::AbstractAndFinal),
        Token::Interface | Token::Implements => dialect.has(Switch::Interfaces),
        Token::Char | Token::Null => dialect.has(Switch::TextAndNull),
        Token::Private => dialect.has(Switch::FieldVisibility),
        Token::Dynamic => dialect.has(Switch::DynamicKeyword),
        Token::InstanceOf => dialect.has(Switch::Casts),
        Token::Var => dialect.has(Switch::InferredLocals),
        _ => true,
    };
    match () {
        () if is_keyword => token,
        () if dialect.has(Switch::JavaTokens) && is_java_word(text) => Token::Reserved,
        () if !dialect.has(Switch::NamesByCase) => Token::AnyName,
        () if text.starts_with(|c: char| c.is_ascii_uppercase()) => Token::UpperName,
        () => Token::LowerName,
    }
}

fn as_two_signs(lexeme: Lexeme<Token>) -> [Option<Lexeme<Token>>; 2] {
    let token = match lexeme.token {
        Token::Increment => Token::Plus,
        Token::Decrement => Token::Minus,
        _ => return [Some(lexeme), None],
    };
    [lexeme.span.start, lexeme.span.start + 1]
        .map(|at| Some(Lexeme { token, span: Span::new(at, at + 1) }))
}
