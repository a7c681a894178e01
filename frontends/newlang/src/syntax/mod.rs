//! From text to a syntax tree.

pub(crate) mod ast;
mod lexer;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::restriction, unreachable_pub, reason = "generated")]
    grammar,
    "/syntax/grammar.rs"
);

use logos::Logos;
use sem_core::prelude::*;
use sem_core::syntax::{Builder, Grammar, Lexeme, ParseError, Stuck, Tokens, Vocabulary};

use self::lexer::Token;
use crate::rules::syntax::{BAD_TOKEN, SYNTAX};

pub(crate) struct Syntax;

#[rustfmt::skip]
const PHRASES: &[(&str, &[&str])] = &[
    ("a declaration", &["var", "integer", "float", "string", "boolean", "char", "def"]),
    ("a statement", &["while", "if", "for", "return", "(", "NAME"]),
    ("an expression", &["not", "-", "(", "NAME", "INTEGER", "DECIMAL", "CHARACTER", "STRING", "true", "false"]),
    ("a literal", &["true", "false", "INTEGER", "DECIMAL", "CHARACTER", "STRING"]),
    ("an operator", &["*", "/", "^", "+", "-", "&", "=", "<>", "<", "<=", ">", ">=", "and", "or", "("]),
    ("a type", &["integer", "float", "string", "boolean", "char", "void"]),
    ("a name", &["NAME"]),
    ("a number", &["INTEGER"]),
    ("a string", &["STRING"]),
];

impl Grammar for Syntax {
    type Token = Token;
    type Tree<'t> = &'t [ast::Decl<'t>];

    const VOCABULARY: Vocabulary<Token> = Vocabulary {
        bad_token: &BAD_TOKEN,
        syntax: &SYNTAX,
        named: &[
            ("NAME", Token::Name),
            ("INTEGER", Token::Integer),
            ("DECIMAL", Token::Decimal),
            ("CHARACTER", Token::Character),
            ("STRING", Token::Text),
        ],
        phrases: PHRASES,
        strays: &[
            ("%", "there is no remainder operator; write `a - a / b * b`"),
            ("!", "negation is written `not`"),
            ("[]", "there are no arrays"),
            ("#", "a comment starts with `||`"),
        ],
        blocks: [&[Token::OpenBrace], &[Token::CloseBrace]],
    };

    fn lexer<'t>(&self, text: &'t str) -> logos::Lexer<'t, Token> {
        Token::lexer(text)
    }

    fn refine(&self, text: &str, tokens: &mut Vec<Lexeme<Token>>) {
        lexer::refine(text, tokens);
    }

    fn parse<'t>(
        &self,
        builder: &mut Builder<'t>,
        tokens: Tokens<'_, Token>,
    ) -> Result<Self::Tree<'t>, ParseError<Token>> {
        grammar::ProgramParser::new().parse(builder, tokens)
    }

    fn diagnose(&self, stuck: &Stuck<'_, Token>, plain: Diagnostic) -> Diagnostic {
        let on_line = |word: &str| stuck.line().any(|distance| stuck.text(distance) == word);
        let help = match [-1, 0].map(|distance| stuck.text(distance)) {
            [_, ""] if stuck.expects("start:") => {
                "write `start:` before the function that a run starts with"
            }
            [_, "start:"] if stuck.expects("def") => "only one function can follow `start:`",
            [_, "var" | "integer" | "float" | "string" | "boolean" | "char"]
                if stuck.expects("while") =>
            {
                "the declarations of a body come before its statements"
            }
            [_, "="] if stuck.expects("<<") => "assignment is written `<<`",
            ["=", "="] => "equality is written with one `=`",
            ["else", "if"] => "there is no `else if`: write `else { if ... }`",
            [",", "integer" | "float" | "string" | "boolean" | "char" | "out"]
                if on_line("def") =>
            {
                "parameters of different types are separated by `|`"
            }
            ["/", "/" | "*"] | [_, "/"] if stuck.text(1) == "/" || stuck.text(-1) == "/" => {
                "a comment starts with `||`"
            }
            _ if on_line("for") && stuck.expects("INTEGER") => {
                "the bounds of a `for` are unsigned literals"
            }
            _ if on_line("var") && !stuck.expects("NAME") && plain.help.is_none() => {
                "`var` takes one literal; for anything else, write the type"
            }
            _ => return plain,
        };
        plain.instead(help)
    }
}
