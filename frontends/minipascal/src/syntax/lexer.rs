//! The tokens.

use logos::Logos;
use sem_core::syntax::LexError;
use sem_core::syntax::lexing::skip_comment;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(error = LexError, skip r"[ \t\n\f]+")]
#[rustfmt::skip]
pub(crate) enum Token {
    #[token("(*", |lexer| skip_comment(lexer, "*)"))]
    #[regex(r"\{[^}\n]*\}?|//[^\n]*", other_comment, allow_greedy = true)]
    Comment,

    #[regex("[A-Za-z][A-Za-z0-9_]*")] Name,
    #[regex("[0-9]+")] Number,

    #[token("and")] And,       #[token("array")] Array,     #[token("begin")] Begin,
    #[token("const")] Const,   #[token("default")] Default, #[token("dispose")] Dispose,
    #[token("div")] Div,       #[token("do")] Do,           #[token("else")] Else,
    #[token("end")] End,       #[token("enum")] Enum,       #[token("if")] If,
    #[token("mod")] Mod,       #[token("new")] New,         #[token("nil")] Nil,
    #[token("not")] Not,       #[token("of")] Of,           #[token("or")] Or,
    #[token("proc")] Proc,     #[token("ptr")] Ptr,         #[token("read")] Read,
    #[token("record")] Record, #[token("skip")] Skip,       #[token("then")] Then,
    #[token("type")] Type,     #[token("union")] Union,     #[token("var")] Var,
    #[token("while")] While,   #[token("with")] With,       #[token("write")] Write,

    #[token(":=")] Assign,     #[token(":")] Colon,         #[token(";")] Semicolon,
    #[token(",")] Comma,       #[token(".")] Dot,           #[token("..")] Dots,
    #[token("(")] OpenParen,   #[token(")")] CloseParen,    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket, #[token("^")] Caret,        #[token("=")] Equal,
    #[token("<>")] NotEqual,   #[token("<")] Less,          #[token("<=")] LessOrEqual,
    #[token(">")] Greater,     #[token(">=")] GreaterOrEqual,
    #[token("+")] Plus,        #[token("-")] Minus,         #[token("*")] Star,
}

fn other_comment(_: &mut logos::Lexer<'_, Token>) -> Result<(), LexError> {
    Err(LexError::Malformed(
        "this is not a comment in mini-Pascal",
        "write a comment as `(* ... *)`",
    ))
}
