//! The tokens and the syntax tree.

sem_core::parser!("/grammar.rs");

use logos::Logos;
use sem_core::syntax::prelude::*;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(error = LexError, skip r"\s+", skip(r"#[^\n]*", allow_greedy = true))]
#[rustfmt::skip]
pub(crate) enum Token {
    #[regex("[a-z][a-z0-9_]*")] Name, #[regex("[0-9]+")] Number,
    #[token("bool")] Bool, #[token("fn")] Fn, #[token("int")] Int, #[token("let")] Let,
    #[token("print")] Print, #[token("while")] While,
    #[token("(")] Open, #[token(")")] Close, #[token("{")] Begin, #[token("}")] End,
    #[token(",")] Comma, #[token(";")] Semicolon, #[token("=")] Is,
    #[token("+")] Plus, #[token("*")] Star, #[token("<")] Less,
}

pub(crate) type Function<'t> = (Name<'t>, &'t [(TypeId, Name<'t>)], Expr<'t>);
pub(crate) type Stmt<'t> = &'t Node<StmtKind<'t>>;
pub(crate) type Expr<'t> = &'t Node<ExprForm<'t>>;

#[derive(Clone, Copy, serde::Serialize)]
pub(crate) enum StmtKind<'t> {
    Let(Name<'t>, Expr<'t>),
    Assign(Expr<'t>, Expr<'t>),
    Print(Expr<'t>),
    While(Expr<'t>, &'t [Stmt<'t>]),
}

#[derive(Clone, Copy, serde::Serialize)]
pub(crate) enum ExprForm<'t> {
    Number(i64),
    Variable(Name<'t>),
    Call(Name<'t>, &'t [Expr<'t>]),
    Binary(Expr<'t>, Name<'t>, Op, Expr<'t>),
}

pub(crate) struct Syntax;

impl Grammar for Syntax {
    type Token = Token;
    type Tree<'t> = (&'t [Function<'t>], &'t [Stmt<'t>]);

    const VOCABULARY: Vocabulary<Token> = Vocabulary {
        bad_token: &crate::rules::SYNTAX,
        syntax: &crate::rules::SYNTAX,
        named: &[("NAME", Token::Name), ("NUMBER", Token::Number)],
        phrases: &[
            ("a statement", &["let", "print", "while", "NAME"]),
            ("an expression", &["NUMBER", "NAME", "("]),
            ("an operator", &["+", "*", "<", "("]),
            ("a name", &["NAME"]),
        ],
        strays: &[],
        slips: &[],
        habits: &[],
        blocks: [&[Token::Begin], &[Token::End]],
        other_closers: &[],
    };

    fn tables(&self) -> &'static Tables<Token> {
        &grammar::ProgramParser::TABLES
    }

    fn parse<'t>(
        &self,
        builder: &mut Builder<'t>,
        tokens: Tokens<'_, Token>,
    ) -> Result<Self::Tree<'t>, ParseError<Token>> {
        grammar::ProgramParser::new().parse(builder, tokens)
    }
}
