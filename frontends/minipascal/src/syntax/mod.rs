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
use sem_core::syntax::{Builder, Grammar, ParseError, Stuck, Tokens, Vocabulary};

use self::lexer::Token;
use crate::rules::syntax::{BAD_TOKEN, SYNTAX};

pub(crate) struct Syntax;

#[rustfmt::skip]
const PHRASES: &[(&str, &[&str])] = &[
    ("a declaration", &["var", "type", "enum", "const", "proc"]),
    ("a command", &["while", "if", "with", "begin", "skip", "new", "dispose", "read", "write", "NAME"]),
    ("a type", &["record", "union", "array", "ptr", "NAME", "NUMBER", "nil", "-", "("]),
    ("an expression", &["NUMBER", "NAME", "nil", "not", "-", "("]),
    ("an operator", &[
        "*", "div", "mod", "+", "-", "=", "<>", "<", "<=", ">", ">=", "and", "or", "[", ".", "^", "(",
    ]),
    ("a name", &["NAME"]),
    ("", &["[", ".", "^"]),
];

impl Grammar for Syntax {
    type Token = Token;
    type Tree<'t> = ast::Stmt<'t>;

    const VOCABULARY: Vocabulary<Token> = Vocabulary {
        bad_token: &BAD_TOKEN,
        syntax: &SYNTAX,
        named: &[("NAME", Token::Name), ("NUMBER", Token::Number)],
        phrases: PHRASES,
        strays: &[
            ("/", "division is written `div`"),
            ("%", "the remainder is written `mod`"),
            ("'\"", "there are no characters or strings"),
            ("!", "write `not`, or `<>`"),
        ],
        blocks: [&[Token::Begin, Token::Record, Token::Union], &[Token::End]],
    };

    fn lexer<'t>(&self, text: &'t str) -> logos::Lexer<'t, Token> {
        Token::lexer(text)
    }

    fn parse<'t>(
        &self,
        builder: &mut Builder<'t>,
        tokens: Tokens<'_, Token>,
    ) -> Result<Self::Tree<'t>, ParseError<Token>> {
        grammar::ProgramParser::new().parse(builder, tokens)
    }

    /// Most mistakes here come from knowing Pascal.
    fn diagnose(&self, stuck: &Stuck<'_, Token>, plain: Diagnostic) -> Diagnostic {
        let wants_a_type_name = stuck.expects("NAME") && !stuck.expects("NUMBER");
        let help = match [-2, -1, 0].map(|distance| stuck.text(distance)) {
            [_, "", _] => {
                "a program is one block: it starts with `begin`, and its declarations are inside"
            }
            [_, ";", "else"] => "no `;` comes before `else`",
            [.., "="] if stuck.expects(":=") => "assignment is written `:=`",
            ["var", _, ","] => "each variable has a `var` of its own",
            ["proc", _, "("] => "a procedure has no parameters; pass values through variables",
            [_, "for" | "repeat", _] => "the only loop is `while`",
            [_, "procedure" | "function", _] => "a procedure is declared as `proc name = command`",
            [_, "writeln" | "readln", "("] => {
                "`write` ends the line itself, and `read` takes one integer"
            }
            [.., "("] if stuck.expects(":=") => "a procedure is called by its bare name",
            [.., "var" | "type" | "enum" | "const" | "proc"]
                if stuck.expects("while") && !stuck.expects("var") =>
            {
                "the declarations of a block come before its commands"
            }
            [_, "array" | "of" | "ptr" | ":", _] if wants_a_type_name => {
                "only the name of a type can stand here: declare it first, as in `type index = 1..10`"
            }
            _ => return plain,
        };
        plain.instead(help)
    }
}
