//! From text to a syntax tree.

pub(crate) mod ast;
mod gate;
mod lexer;

sem_core::parser!("/syntax/grammar.rs");

use sem_core::syntax::prelude::*;
use sem_core::types::Integers;

use self::gate::Gate;
use self::lexer::Token;
pub(crate) use self::lexer::note_open_points;
use crate::rules::syntax::{BAD_TOKEN, SYNTAX};

pub(crate) struct Syntax(pub(crate) &'static Dialect);

#[rustfmt::skip]
const PHRASES: &[(&str, &[&str])] = &[
    ("a declaration", &["var", "integer", "float", "string", "boolean", "char", "def"]),
    ("a statement", &["while", "if", "for", "return", "(", "NAME"]),
    ("an expression", &["not", "-", "(", "NAME", "INTEGER", "DECIMAL", "CHARACTER", "STRING", "true", "false"]),
    ("an operator", &["*", "/", "^", "+", "-", "&", "=", "<>", "<", "<=", ">", ">=", "and", "or", "("]),
    ("a type", &["integer", "float", "string", "boolean", "char", "void"]),
    ("a name", &["NAME"]),
    ("a number", &["INTEGER"]),
    ("a string", &["STRING"]),
];

#[rustfmt::skip]
const SLIPS: &[Slip] = &[
    ("=", "<<", "assignment is written `<<`"),
    (": =", "<<", "assignment is written `<<`"),
    ("< -", "<<", "assignment is written `<<`"),
    ("= =", "=", "equality is written with one `=`"),
    ("& &", "and", "the logical operator is `and`; `&` joins strings"),
    ("int|Integer", "integer", "the type is spelt `integer`"),
    ("bool|Boolean", "boolean", "the type is spelt `boolean`"),
    ("double", "float", "the type is spelt `float`"),
    ("String|str", "string", "the type is spelt `string`"),
    ("function|fun|func|fn|procedure|proc", "def", "a function starts with `def`"),
    ("do", "loop", "the body of a loop comes after `loop`"),
    ("begin", "{", "a body starts with `{`"),
    ("end", "}", "a body ends with `}`"),
];

#[rustfmt::skip]
const HABITS: &[Habit] = &[
    ("int _", "<<", "the type is spelt `integer`"),
    ("bool _", "<<", "the type is spelt `boolean`"),
    ("double _", "<<", "the type is spelt `float`"),
    ("> start :", "", "`start:` is one word, with no space before the colon"),
    ("start:", "def", "only one function can follow `start:`"),
    (";,} var,integer,float,string,boolean,char", "while", "the declarations of a body come before its statements"),
    ("=,:", "<<", "assignment is written `<<`"),
    (";", "<--", "a call needs its parentheses, as in `f()`"),
    ("+,-", "<--", "write the assignment in full, in the form `x << x + e`"),
    ("-->,-->!", "<--", "what is written goes in parentheses: `(x) -->!;`"),
    ("= =", "", "equality is written with one `=`"),
    ("& &", "", "write `and`; `&` joins strings"),
    ("elif,elsif,elseif _", "", "there is no `elif`: write `else { if ... }`"),
    ("else if", "", "there is no `else if`: write `else { if ... }`"),
    (",, integer,float,string,boolean,char,out", "NAME", "parameters of different types are separated by `|`"),
    (") {", ":", "the result type comes after the parameters, as in `: void`"),
    ("> / /,*", "", "a comment is `|| ...` or `|* ... *|`"),
    ("/ /,*", "", "a comment is `|| ...` or `|* ... *|`"),
    (") <--", "", "the variables that are read take no parentheses"),
    ("to,<< -", "INTEGER", "only an unsigned literal can stand here; for other bounds, use `while`"),
    ("to _", "INTEGER", "the bounds of a `for` are unsigned literals; for others, use `while`"),
    ("for _ << _", "INTEGER", "the bounds of a `for` are unsigned literals; for others, use `while`"),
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
        slips: SLIPS,
        habits: HABITS,
        blocks: [&[Token::OpenBrace], &[Token::CloseBrace]],
        other_closers: &[],
    };

    fn refine(&self, text: &str, tokens: &mut Vec<Lexeme<Token>>) {
        lexer::refine(text, tokens);
    }

    fn check_token<'t>(&self, builder: &mut Builder<'t>, token: Token, text: Name<'t>) {
        if token == Token::Integer {
            builder.integer(text, Integers::Wrapping32, &BAD_TOKEN);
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
        grammar::ProgramParser::new().parse(builder, Gate(self.0), tokens)
    }

    fn diagnose(&self, stuck: &Stuck<'_, Token>, plain: Diagnostic) -> Diagnostic {
        let is_in_condition = stuck.expects("then") || stuck.expects("loop");
        let help = match stuck.token(0) {
            _ if is_in_condition && stuck.gap().trim_start_matches(' ').starts_with("||") => {
                "`||` starts a comment; write `or`"
            }
            None if stuck.expects("start:") => {
                "write `start:` before the function that a run starts with"
            }
            Some((Token::Text, _)) if stuck.expects("while") => {
                "what is written goes in parentheses: `(\"text\") -->!;`"
            }
            Some((Token::Name | Token::OpenParen, _))
                if stuck.expects("def") && plain.help.is_none() =>
            {
                "a statement belongs inside a function"
            }
            _ if stuck.expects("<<") && stuck.text(-2) == "var" && plain.help.is_none() => {
                "`var` needs an initialiser; for a variable with none, write the type"
            }
            _ => return plain,
        };
        plain.instead(help)
    }
}
