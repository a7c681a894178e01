//! The tokens of every dialect. `words.rs` turns them into those of one.

use logos::{FilterResult, Lexer, Logos};
use sem_core::prelude::*;
use sem_core::syntax::LexError;
use sem_core::syntax::lexing::{bad_character, skip_comment};

use crate::dialect::Switch;

/// What the lexer has to know to see where a token ends.
#[derive(Clone, Copy, Default)]
pub(crate) struct Lexicon {
    pub(super) dialect: Option<&'static Dialect>,
    /// Whether a comment is given as a token.
    pub(super) keeps_comments: bool,
}

impl Lexicon {
    fn has(self, feature: Switch) -> bool {
        self.dialect.is_some_and(|dialect| dialect.has(feature))
    }
}

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(error = LexError, extras = Lexicon)]
#[logos(skip r"[ \t\n\f]+")]
#[rustfmt::skip]
pub(crate) enum Token {
    #[token("/*", block_comment)] Comment,

    /// A name in a dialect where case means nothing.
    AnyName,
    #[regex("[A-Z][A-Za-z0-9_]*")] UpperName,
    #[regex("[a-z][A-Za-z0-9_]*")]
    #[regex("[_$]", rare_name)]
    LowerName,
    /// A word that Java reserves and no dialect uses.
    Reserved,
    #[regex("[0-9]+")] Integer,
    #[regex("[0-9]+[lL]")] LongInteger,
    #[regex(r"[0-9]+(\.[0-9]+([eE][+-]?[0-9]+)?[dD]?|[eE][+-]?[0-9]+[dD]?|[dD])")] Real,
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
    #[token("double")] Double,         #[token("for")] For,           #[token("long")] Long,
    #[token("throws")] Throws,

    #[token("(")] OpenParen,   #[token(")")] CloseParen,   #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,  #[token("[")] OpenBracket,  #[token("]")] CloseBracket,
    #[token(";")] Semicolon,   #[token(",")] Comma,        #[token(".")] Dot,
    #[token("=")] Assign,      #[token("!")] Not,          #[token("&&")] And,
    #[token("||")] Or,         #[token("==")] Equal,       #[token("!=")] NotEqual,
    #[token("<")] Less,        #[token("<=")] LessOrEqual, #[token(">")] Greater,
    #[token(">=")] GreaterOrEqual,
    #[token("+")] Plus,        #[token("-")] Minus,        #[token("*")] Star,
    #[token("/")] #[token("//", two_slashes)] Slash,       #[token("%")] Percent,
    #[token("++")] Increment,  #[token("--")] Decrement,
    #[token("+=")] #[token("-=")] CompoundAssign,
    /// `[` and `]` with nothing between, as one token so that a type is told from an index at once.
    EmptyBrackets,
    /// The `(` of a cast.
    OpenCast,
    /// `++` or `--` at the end of a statement.
    Step,
    /// The comma or the keyword before a second parent.
    MoreParents,
}

fn block_comment(lexer: &mut Lexer<'_, Token>) -> FilterResult<(), LexError> {
    match skip_comment(lexer, "*/") {
        FilterResult::Skip if lexer.extras.keeps_comments => FilterResult::Emit(()),
        other => other,
    }
}

/// A comment to the end of the line. Where there is none such, `//*` divides and opens a comment.
fn two_slashes(lexer: &mut Lexer<'_, Token>) -> FilterResult<(), LexError> {
    let rest = lexer.remainder();
    let inner = rest.strip_prefix('*').filter(|_| lexer.extras.has(Switch::BlockComments));
    let division = inner.and_then(|inner| inner.find("*/")).map(|end| end + 3);
    lexer.bump(division.or_else(|| rest.find('\n')).unwrap_or(rest.len()));
    if division.is_some() != lexer.extras.keeps_comments {
        FilterResult::Emit(())
    } else {
        FilterResult::Skip
    }
}

/// A name that starts with `_` or `$`, or the part of one that starts with `$`.
fn rare_name(lexer: &mut Lexer<'_, Token>) -> Result<(), LexError> {
    let feature = if lexer.slice() == "_" { Switch::LeadingUnderscore } else { Switch::Dollars };
    if !lexer.extras.has(feature) {
        return Err(LexError::Stray);
    }
    let rest = lexer.remainder();
    lexer.bump(rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(rest.len()));
    Ok(())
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
            [b'\\', b'"', ..] if lexer.extras.has(Switch::EscapedQuotes) => at += 2,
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
