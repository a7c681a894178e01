//! From text to a syntax tree.

pub(crate) mod ast;
mod gate;
mod habits;
mod layout;
mod lexer;

sem_core::parser!("/syntax/grammar.rs");

use sem_core::syntax::prelude::*;

use self::gate::Gate;
pub(crate) use self::gate::not_a_statement;
pub(crate) use self::habits::advice_for_word;
use self::lexer::Token;
use crate::dialect::Switch;
use crate::rules::syntax::{BAD_TOKEN, SYNTAX};

pub(crate) struct Syntax(pub(crate) &'static Dialect);

#[rustfmt::skip]
const PHRASES: &[(&str, &[&str])] = &[
    ("a statement", &[
        "while", "if", "return", "var", "{", ";", "int", "boolean", "char", "String", "this", "new", "(",
        "INTEGER", "CHARACTER", "STRING", "null", "true", "false", "+", "-", "!", "++", "--", "[",
        "NAME", "UPPER", "LOWER",
    ]),
    ("an expression", &[
        "this", "new", "(", "INTEGER", "CHARACTER", "STRING", "null", "true", "false", "+", "-", "!",
        "++", "--", "[", "NAME", "UPPER", "LOWER",
    ]),
    ("an operator", &[
        "*", "/", "%", "+", "-", "<", "<=", ">", ">=", "==", "!=", "&&", "||", "instanceof", ".", "[",
        "(", "[]", "NAME", "LOWER", "=",
    ]),
    ("a class", &["class", "interface", "public", "private", "static", "dynamic", "abstract", "final"]),
    ("a field, a method", &[
        "void", "public", "private", "static", "dynamic", "abstract", "final", "int", "boolean", "char",
        "String", "NAME", "UPPER",
    ]),
    ("a type", &["int", "boolean", "char", "String", "NAME", "UPPER"]),
    ("a name", &["LOWER", "NAME", "[]"]),
    ("a class name", &["UPPER", "NAME"]),
    // The grammar takes more than most dialects do here, and the rest is not worth offering.
    ("`,`", &[",", "="]),
    ("`{`", &["{", ";"]),
    ("", &["[]", "[", "CHARACTER", "STRING"]),
];

#[rustfmt::skip]
const HABITS: &[Habit] = &[
    ("class,extends,implements,interface,new,instanceof _", "UPPER", "the name of a class starts with a capital letter"),
    ("static,dynamic _ (", ";", "a method needs a result type, or `void`, before its name"),
];

impl Grammar for Syntax {
    type Token = Token;
    type Tree<'t> = &'t [ast::Class<'t>];

    const VOCABULARY: Vocabulary<Token> = Vocabulary {
        bad_token: &BAD_TOKEN,
        syntax: &SYNTAX,
        named: &[
            ("NAME", Token::AnyName),
            ("UPPER", Token::UpperName),
            ("LOWER", Token::LowerName),
            ("INTEGER", Token::Integer),
            ("CHARACTER", Token::Character),
            ("STRING", Token::String),
            ("RESERVED", Token::Reserved),
        ],
        phrases: PHRASES,
        strays: &[
            ("&|", "the logical operators are `&&` and `||`"),
            ("?:", "there is no `?:` and no `switch`; write an `if`"),
            ("@", "there are no annotations"),
            ("_$", "a name starts with a letter, and goes on with letters, digits and `_`"),
            ("\\", "a backslash can only be in a literal, and no escape ends a string"),
        ],
        habits: HABITS,
        blocks: [&[Token::OpenBrace], &[Token::CloseBrace]],
    };

    fn lexer<'t>(&self, text: &'t str) -> logos::Lexer<'t, Token> {
        logos::Lexer::with_extras(text, self.0.has(Switch::EscapedQuotes))
    }

    fn refine(&self, text: &str, tokens: &mut Vec<Lexeme<Token>>) {
        lexer::refine(self.0, text, tokens);
    }

    fn parse<'t>(
        &self,
        builder: &mut Builder<'t>,
        tokens: Tokens<'_, Token>,
    ) -> Result<Self::Tree<'t>, ParseError<Token>> {
        grammar::ProgramParser::new().parse(builder, Gate(self.0), tokens)
    }

    fn diagnose(&self, stuck: &Stuck<'_, Token>, plain: Diagnostic) -> Diagnostic {
        habits::diagnose(Gate(self.0), stuck, plain)
    }
}

/// Whether a program has Java's entry point, `public static void main(String[] ...)`.
pub(crate) fn has_java_main(program: &str) -> bool {
    const START: [&str; 6] = ["public", "static", "void", "main", "(", "String"];
    // Most programs of the other dialects have no bracket, and are not lexed twice.
    if !program.contains('[') {
        return false;
    }
    let mut matched = 0;
    logos::Lexer::<Token>::new(program).spanned().any(|(_, range)| {
        let text = &program[range];
        matched = if text == START[matched] { matched + 1 } else { usize::from(text == START[0]) };
        matched == START.len()
    })
}
