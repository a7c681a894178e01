//! From text to a syntax tree.

pub(crate) mod ast;
mod gate;
mod lexer;

sem_core::parser!("/syntax/grammar.rs");

use sem_core::syntax::prelude::*;
use sem_core::types::Integers;

use self::gate::Gate;
pub(crate) use self::lexer::note_open_points;
use self::lexer::{Lexicon, Token};
use crate::dialect::{Switch, feature_for};
use crate::rules::syntax::{BAD_TOKEN, SYNTAX};

pub(crate) struct Syntax {
    pub(crate) dialect: &'static Dialect,
    /// Whether a type may be `?`.
    pub(crate) infers: bool,
}

#[rustfmt::skip]
const PHRASES: &[(&str, &[&str])] = &[
    ("an expression", &[
        "if", "let", "letrec", "proc", "(", "NAME", "NUMBER", "true", "false", "+", "-", "*", "add1",
        "sub1", "zero?",
    ]),
    ("a type", &["int", "bool", "(", "?"]),
    ("a name", &["NAME"]),
];

#[rustfmt::skip]
const SLIPS: &[Slip] = &[
    ("lambda|fun|fn|function|procedure", "proc", "a procedure starts with `proc`"),
    ("elif|elsif|elseif", "else if", "another branch starts with `else if`"),
    (": =", "=", "a binding is written with `=`"),
    ("let rec", "letrec", "`letrec` is one word"),
    ("end|endif|fi|endlet", "", "an `if` or a `let` has no word to end it"),
    ("zero|iszero", "zero?", "the test for zero is `zero?`"),
    ("integer", "int", "the type is spelt `int`"),
    ("boolean", "bool", "the type is spelt `bool`"),
];

#[rustfmt::skip]
const HABITS: &[Habit] = &[
    ("( +,-,*,add1,sub1,zero? _", "(", "a primitive takes its operands in parentheses after it, as in `-(a, b)`"),
    ("zero,iszero (", "", "did you mean `zero?`?"),
    ("add1,sub1 (", "", "this dialect has no such primitive; subtract with `-`"),
    ("boolean,integer _", ":", "the types are `int` and `bool`"),
    ("=", "then", "the only test is `zero?`; to compare, write `zero?(-(a, b))`"),
    (",,", "in", "the bindings of a `let` have no commas between them"),
    ("let int,bool", "", "a `let` takes no type; its value has one"),
    ("letrec _", "int", "a procedure of a `letrec` starts with its result type"),
    ("int,bool ->", "NAME", "a procedure type has parentheses of its own: `(int -> int)`"),
];

impl Grammar for Syntax {
    type Token = Token;
    type Tree<'t> = ast::Expr<'t>;

    const VOCABULARY: Vocabulary<Token> = Vocabulary {
        bad_token: &BAD_TOKEN,
        syntax: &SYNTAX,
        named: &[("NAME", Token::Name), ("NUMBER", Token::Number)],
        phrases: PHRASES,
        strays: &[
            ("/<>", "there is no division or comparison; the only test is `zero?`"),
            (".", "the only numbers are integers"),
            ("#", "`#t` and `#f` are Scheme; here `zero?(0)` is true"),
        ],
        slips: SLIPS,
        habits: HABITS,
        blocks: [&[Token::Open, Token::Let, Token::LetRec], &[Token::Close, Token::In]],
        other_closers: &[],
    };

    fn lexer<'t>(&self, text: &'t str) -> logos::Lexer<'t, Token> {
        let has_slash_comments = self.dialect.has(Switch::SlashComments);
        logos::Lexer::with_extras(
            text,
            Lexicon { has_slash_comments, has_question_mark: self.infers },
        )
    }

    fn refine(&self, text: &str, tokens: &mut Vec<Lexeme<Token>>) {
        lexer::refine(self.dialect, text, tokens);
    }

    fn check_token<'t>(&self, builder: &mut Builder<'t>, token: Token, text: Name<'t>) {
        if token == Token::Number {
            builder.integer(text, Integers::Checked64, &BAD_TOKEN);
        }
    }

    fn tables(&self) -> &'static Tables<Token> {
        &grammar::ProgramParser::TABLES
    }

    fn parse<'t>(
        &self,
        builder: &mut Builder<'t>,
        tokens: Tokens<'_, Token>,
    ) -> Result<Self::Tree<'t>, ParseError<Token>> {
        grammar::ProgramParser::new().parse(builder, Gate(self.dialect), tokens)
    }

    fn diagnose(&self, stuck: &Stuck<'_, Token>, plain: Diagnostic) -> Diagnostic {
        let after_name = matches!(stuck.token(-1), Some((Token::Name, _)));
        match [-1, 0].map(|distance| stuck.text(distance)) {
            [word @ ("add1" | "sub1"), "("]
                if after_name && let Some(feature) = feature_for(word) =>
            {
                plain.for_lack_of(feature)
            }
            [_, word @ ("true" | "false" | "add1" | "sub1")]
                if stuck.expects("NAME")
                    && let Some(feature) = feature_for(word)
                    && self.dialect.has(feature) =>
            {
                plain.because_of(feature)
            }
            _ if stuck.habit(HABITS).is_some() => plain,
            _ if stuck.expects(":") && !self.dialect.has(Switch::TypeAfterName) => {
                let name = stuck.token(-1).map_or(plain.span, |(_, name)| name.span);
                Diagnostic::new(&SYNTAX, name, "this parameter has no type").help(
                    match self.infers {
                        true => "write its type first, as in `int x`, or `? x` to have it inferred",
                        false => "write its type first, as in `int x`",
                    },
                )
            }
            ["+" | "-" | "*", _] | [_, "+" | "-" | "*"]
                if !stuck.expects("if") && !stuck.expects("int") =>
            {
                plain.instead("an operator comes before its operands, as in `-(a, b)`")
            }
            [_, "("] if after_name => plain
                .instead("a call is written `(f a b)`, with the procedure inside the parentheses"),
            [_, ","] if stuck.expects("if") && stuck.expects(")") => {
                plain.instead("the arguments of a call have no commas between them")
            }
            _ => plain,
        }
    }
}
