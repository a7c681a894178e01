//! From text to a syntax tree.

pub(crate) mod ast;
mod lexer;

sem_core::parser!("/syntax/grammar.rs");

use sem_core::syntax::prelude::*;
use sem_core::types::Integers;

use self::lexer::Token;
pub(crate) use self::lexer::note_open_points;
use crate::rules::syntax::{BAD_TOKEN, SYNTAX};

/// What is being parsed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Syntax {
    Program,
    /// The call that a run starts from.
    Entry,
}

#[rustfmt::skip]
const PHRASES: &[(&str, &[&str])] = &[
    ("a declaration", &["type", "fun", "proc", "implement"]),
    ("a statement", &["skip", "var", "alloc", "free", "if", "while", "do", "for", "NAME", "#", ";", "where", "of"]),
    ("an expression", &[
        "INTEGER", "REAL", "CHARACTER", "NAME", "true", "false", "inf", "null", "#", "(", "-", "!", "div",
        "mod", "_", "[", "[]",
    ]),
    ("an operator", &[
        "TIMES", "/", "%", "div", "mod", "+", "-", "<", "<=", ">", ">=", "==", "=", "!=", "&&", "||", "[",
        ".", "ARROW", "(",
    ]),
    ("a type", &["array", "pointer", "NAME", "(", "enumerate", "tuple"]),
    ("a name", &["NAME", "div", "mod"]),
    ("", &["ARROW", "."]),
];

#[rustfmt::skip]
const HABITS: &[Habit] = &[
    ("=", ":=", "assignment is written `:=`"),
    ("int,real,bool,char,integer,float _", ":=", "a variable is declared as in `var n: int`"),
    ("# _ _", ":=", "`#p` follows a pointer; a comment is `{ ... }` or `// ...`"),
    ("fun,proc", "skip", "the routine before this is not closed; end it with `end fun` or `end proc`"),
    ("-> _ :=,(", "→", "`->` between two names on one line selects a field; write `→`, or break the line after it"),
    ("> end if", "fi", "an `if` ends with `fi`"),
    ("> end while,for,do", "od", "a loop ends with `od`"),
    ("fi fi", "", "`else if` on one line is `elif`, and shares the `fi` of its `if`"),
    (") :", "ret", "the result is declared with its name, as in `ret r: int`"),
    ("ret _ _", ":", "the result needs a name and a type, as in `ret r: int`"),
    ("return _", "", "a function gives its result by assigning the name after `ret`"),
    ("ret", "skip", "a function gives its result by assigning the name after `ret`"),
    ("+,-", ":=", "write the assignment in full, in the form `x := x + e`"),
    ("..", "to", "write `first to last`"),
    ("< >", "", "write `!=`"),
    ("var _ : _ :=", "", "a `var` takes no value; assign it in the next statement"),
    (":= alloc", "", "`alloc(p)` is a statement, and gives no value"),
    (":= [", "", "a program has no array literals; assign each element"),
    ("array of", "", "an array has its ranges, as in `array [1..n] of int`"),
    (") .,[", "", "assign the result to a variable first"),
    ("_", "out", "each group of a procedure's parameters starts with `in`, `out` or `in/out`"),
    ("in,out", "NAME", "a function's parameters are all inputs, and have no `in` or `out`"),
    ("spec", "implement", "there are no `spec` blocks; put the specification in a comment"),
    ("> / *", "", "a comment is `{ ... }`, `{- ... -}` or `// ...`"),
    ("/ *", "", "a comment is `{ ... }`, `{- ... -}` or `// ...`"),
    ("then,else,do fi,od,else", "", "a block cannot be empty; write `skip`"),
    ("end", "where", "a body cannot be empty; write `skip`"),
];

impl Grammar for Syntax {
    type Token = Token;
    type Tree<'t> = &'t [ast::Item<'t>];

    const VOCABULARY: Vocabulary<Token> = Vocabulary {
        bad_token: &BAD_TOKEN,
        syntax: &SYNTAX,
        named: &[
            ("NAME", Token::Name),
            ("INTEGER", Token::Integer),
            ("REAL", Token::Real),
            ("CHARACTER", Token::Character),
            ("TIMES", Token::Star),
            ("ARROW", Token::Arrow),
        ],
        phrases: PHRASES,
        strays: &[
            ("&|", "the logical operators are `&&` and `||`"),
            ("\"", "there are no strings; a character is written `'a'`"),
            ("^", "there is no power operator, and a pointer is followed with `#p`"),
            ("}", "braces only make comments; a block ends with `fi`, `od` or `end`"),
        ],
        habits: HABITS,
        blocks: [&[Token::If, Token::Do], &[Token::Fi, Token::Od]],
    };

    fn refine(&self, text: &str, tokens: &mut Vec<Lexeme<Token>>) {
        lexer::refine(text, tokens);
    }

    fn check_token<'t>(&self, builder: &mut Builder<'t>, token: Token, text: Name<'t>) {
        match token {
            Token::Integer => _ = builder.integer(text, Integers::Extended64, &BAD_TOKEN),
            Token::Real => _ = builder.real(text, &BAD_TOKEN),
            _ => {}
        }
    }

    fn parse<'t>(
        &self,
        builder: &mut Builder<'t>,
        tokens: Tokens<'_, Token>,
    ) -> Result<Self::Tree<'t>, ParseError<Token>> {
        match self {
            Syntax::Program => grammar::ProgramParser::new().parse(builder, *self, tokens),
            Syntax::Entry => grammar::EntryParser::new().parse(builder, *self, tokens),
        }
    }

    fn diagnose(&self, _: &Stuck<'_, Token>, plain: Diagnostic) -> Diagnostic {
        match self {
            Syntax::Program => plain,
            Syntax::Entry => plain
                .instead("the call is a routine's name and its arguments, as in `sort([3, 1, 2])`"),
        }
    }
}

impl Syntax {
    /// An array literal or a `_`, which a program cannot hold.
    fn data<'t>(self, b: &mut Builder<'t>, data: ast::Expr<'t>) -> ast::Expr<'t> {
        if self == Syntax::Program {
            let refusal = Diagnostic::new(
                &SYNTAX,
                data.span,
                "array literals and `_` can only be written in `--call`",
            );
            b.refuse(refusal.help("declare a variable, and pass that"));
        }
        data
    }
}
