//! The tokens, with every spelling of each.

use logos::Logos;
use sem_core::prelude::*;
use sem_core::syntax::lexing::{bad_character, skip_comment};
use sem_core::syntax::{LexError, Lexeme};

use crate::open::{GUARDS, SPELLINGS};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(error = LexError)]
#[logos(skip r"[ \t\n\f]+", skip(r"//[^\n]*", allow_greedy = true))]
#[rustfmt::skip]
pub(crate) enum Token {
    #[token("{-", |lexer| skip_comment(lexer, "-}"))]
    #[token("{", |lexer| skip_comment(lexer, "}"))]
    Comment,

    #[regex(r"\p{L}[\p{L}0-9_']*")] Name,
    #[regex("[0-9]+")] Integer,
    #[regex(r"[0-9]+\.[0-9]+")] Real,
    #[regex(r"'([^'\n]|\\[nt'\\])'")]
    #[regex(r"'[^'\n]*'?", bad_character, priority = 1, allow_greedy = true)]
    Character,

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
    #[token(">")] Greater,       #[token("+")] Plus,        #[token("/")] Slash,
    #[token("%")] Percent,       #[token("#")] Deref,       #[token("->")] Arrow,
    #[token("→")] Guard,         #[token("_")] Blank,
}

/// The three rules that look at a token's neighbours, and leave the grammar with no conflict.
pub(super) fn refine(text: &str, tokens: &mut Vec<Lexeme<Token>>) {
    use Token::*;
    let on_one_line = |a: Span, b: Span| !text[a.end as usize..b.start as usize].contains('\n');
    for at in 0..tokens.len() {
        let (Lexeme { token, span }, before, after) =
            (tokens[at], at.checked_sub(1).map(|at| tokens[at]), tokens.get(at + 1));
        tokens[at].token = match (token, before.map(|before| before.token)) {
            (Star, Some(Name | Integer | Real | Character | Inf | CloseParen | CloseBracket))
                if before.is_some_and(|before| on_one_line(before.span, span)) =>
            {
                Star
            }
            (Star, _) => Deref,
            (Arrow, Some(Name | CloseBracket))
                if after.is_some_and(|a| a.token == Name && on_one_line(span, a.span)) =>
            {
                Arrow
            }
            (Arrow, _) => Guard,
            _ => token,
        };
    }
    tokens.dedup_by(|next, first| {
        let joins = (first.token, next.token) == (Else, If) && on_one_line(first.span, next.span);
        if joins {
            *first = Lexeme { token: Elif, span: first.span.to(next.span) };
        }
        joins
    });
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
