//! The tokens, with every spelling of each.

use logos::{Filter, FilterResult, Lexer, Logos};
use sem_core::dialect::Change;
use sem_core::prelude::*;
use sem_core::syntax::LexError;
use sem_core::syntax::lexing::{bad_character, skip_comment};

use super::braces;
use crate::dialect::Switch;
use crate::open::{GUARDS, SPELLINGS};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(error = LexError, extras = Lexicon)]
#[logos(skip r"[ \t\n\f]+", skip(r"//[^\n]*", allow_greedy = true))]
#[rustfmt::skip]
pub(crate) enum Token {
    #[token("{-", |lexer| skip_comment(lexer, "-}"))]
    #[token("{", brace)]
    Comment,

    #[regex(r"\p{L}[\p{L}0-9_']*")] Name,
    #[regex("[0-9]+")] Integer,
    #[regex(r"[0-9]+\.[0-9]+")] Real,
    #[regex(r"'([^'\n]|\\[nt'\\])'")]
    #[regex(r"'[^'\n]*'?", bad_character, priority = 1, allow_greedy = true)]
    Character,
    #[token("\"", string)] String,

    // `refine` makes these of other tokens.
    Spec, EndSpec, Section, FunHeader, ProcHeader, StraySemicolon,

    #[token("alloc")] Alloc,     #[token("array")] Array,   #[token("do")] Do,
    #[token("downto")] DownTo,   #[token("elif")] Elif,     #[token("else")] Else,
    #[token("end")] End,         #[token("enumerate")] Enumerate,
    #[token("fi")] Fi,           #[token("for")] For,       #[token("free")] Free,
    #[token("fun")] Fun,         #[token("if")] If,         #[token("implement")] Implement,
    #[token("mod")] Mod,         #[token("null")] Null,     #[token("od")] Od,
    #[token("of")] Of,           #[token("out")] Out,       #[token("pointer")] Pointer,
    #[token("proc")] Proc,       #[token("ret")] Ret,       #[token("skip")] Skip,
    #[token("then")] Then,       #[token("to")] To,         #[token("tuple")] Tuple,
    #[token("type")] Type,       #[token("var")] Var,       #[token("where")] Where,
    #[token("while")] While,

    #[token("div")]   #[token("÷")] Div,
    #[token("in")]    #[token("∈")] In,
    #[token("inf")]   #[token("∞")] Inf,
    #[token("true")]  #[token("True")] True,
    #[token("false")] #[token("False")] False,
    #[token("&&")]    #[token("and")] #[token("∧")] And,
    #[token("||")]    #[token("or")]  #[token("∨")] Or,
    #[token("!")]     #[token("not")] #[token("¬")] Not,
    #[token(":=")]    #[token("≔")] Assign,
    #[token("!=")]    #[token("≠")] NotEqual,
    #[token("<=")]    #[token("≤")] LessOrEqual,
    #[token(">=")]    #[token("≥")] GreaterOrEqual,
    #[token("-")]     #[token("−")] Minus,
    #[token("*")]     #[token("∗")] Star,
    #[token("[]")]    #[token("□")] Box,

    #[token("(")] OpenParen,     #[token(")")] CloseParen,  #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,  #[token(",")] Comma,       #[token(";")] Semicolon,
    #[token(":")] Colon,         #[token(".")] Dot,         #[token("..")] Dots,
    #[token("=")] Is,            #[token("==")] Equal,      #[token("<")] Less,
    #[token(">")] Greater,       #[token("+")] Plus,        #[token("/", slash)] Slash,
    #[token("%")] Percent,       #[token("#")] Deref,       #[token("->")] Arrow,
    #[token("→")] Guard,         #[token("_")] Blank,
}

/// Which of the optional tokens there are.
#[derive(Clone, Copy, Default)]
pub(crate) struct Lexicon {
    pub(super) has_strings: bool,
    pub(super) has_c_comments: bool,
}

/// A comment, unless the braces can only have been meant as a block.
fn brace(lexer: &mut Lexer<'_, Token>) -> FilterResult<(), LexError> {
    let Some(end) = braces::end_of_block(lexer.source(), lexer.span().start) else {
        return skip_comment(lexer, "}");
    };
    lexer.bump(end - lexer.span().end);
    FilterResult::Error(braces::AS_A_BLOCK)
}

/// `/*` starts a comment only if something closes it, since `a/*p` is a quotient.
fn slash(lexer: &mut Lexer<'_, Token>) -> Filter<()> {
    let Some(rest) = lexer.remainder().strip_prefix('*').filter(|_| lexer.extras.has_c_comments)
    else {
        return Filter::Emit(());
    };
    let end = rest.find("*/");
    lexer.extras.has_c_comments = end.is_some();
    end.map_or(Filter::Emit(()), |end| {
        lexer.bump("*".len() + end + "*/".len());
        Filter::Skip
    })
}

fn string(lexer: &mut Lexer<'_, Token>) -> Result<(), LexError> {
    if !lexer.extras.has_strings {
        let change = Change::on(Switch::Strings);
        return Err(LexError::Withheld(
            "there are no strings",
            "a character is written `'a'`",
            change,
        ));
    }
    let mut is_escaped = false;
    let ends = |c: char| {
        let is_end = c == '\n' || c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        is_end
    };
    let rest = lexer.remainder();
    let end = rest.find(ends).unwrap_or(rest.len());
    let is_closed = rest[end..].starts_with('"');
    lexer.bump(end + usize::from(is_closed));
    if is_closed { Ok(()) } else { Err(LexError::UNCLOSED_STRING) }
}

/// Notes the tokens that come from the lectures, and that the thesis does not have.
pub(crate) fn note_open_points(cx: &mut Context<'_>) {
    #[rustfmt::skip]
    const WORDS: &[&str] = &[
        "nat", "Nat", "Int", "float", "Real", "Bool", "Char", "True", "False", "and", "or", "not",
        "mod", "implement", ";",
    ];
    if !cx.notes_open_points() {
        return;
    }
    let (source, whole) = (cx.source, cx.source.program());
    for (token, range) in Token::lexer(source.slice(whole)).spanned() {
        let span = Span::new(whole.start + range.start as u32, whole.start + range.end as u32);
        let text = source.slice(span);
        match token {
            Ok(Token::Box) => cx.rests_on(&GUARDS, span),
            Ok(Token::Character) | Err(_) => {}
            Ok(_) if WORDS.contains(&text) || !text.is_ascii() => cx.rests_on(&SPELLINGS, span),
            Ok(_) => {}
        }
    }
}
