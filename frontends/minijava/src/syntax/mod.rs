//! From text to a syntax tree.

pub(crate) mod ast;
mod comments;
mod gate;
mod habits;
mod lexer;
mod words;

sem_core::parser!("/syntax/grammar.rs");

use sem_core::syntax::prelude::*;

use self::gate::Gate;
pub(crate) use self::gate::{needs_parentheses, not_a_statement};
pub(crate) use self::habits::advice_for_word;
use self::lexer::{Lexicon, Token};
pub(crate) use self::words::feature_of_word;
use crate::dialect::Switch;
use crate::rules::syntax::{BAD_TOKEN, SYNTAX};

/// Parses the program, and reports what its dialect lacks.
pub(crate) fn parse<'s>(cx: &mut Context<'s>) -> Option<&'s [ast::Class<'s>]> {
    let classes = cx.parse(&Syntax(cx.dialect), cx.source.program());
    comments::check(cx);
    classes
}

struct Syntax(&'static Dialect);

#[rustfmt::skip]
const PHRASES: &[(&str, &[&str])] = &[
    ("a statement", &[
        "if", "while", "for", "return", "var", "{", ";", "long", "double", "LONG", "REAL", "int", "boolean", "char", "String", "this", "new", "(",
        "INTEGER", "CHARACTER", "STRING", "null", "true", "false", "+", "-", "!", "++", "--", "[",
        "NAME", "UPPER", "LOWER",
    ]),
    ("an expression", &[
        "this", "new", "(", "INTEGER", "CHARACTER", "STRING", "null", "true", "false", "+", "-", "!",
        "LONG", "REAL", "++", "--", "[", "NAME", "UPPER", "LOWER",
    ]),
    ("an operator", &[
        "*", "/", "%", "+", "-", "<", "<=", ">", ">=", "==", "!=", "&&", "||", "instanceof", ".", "[",
        "(", "[]", "NAME", "LOWER", "=", "+=",
    ]),
    ("a class", &["class", "interface", "public", "private", "static", "dynamic", "abstract", "final"]),
    ("a field, a method", &[
        "void", "public", "private", "static", "dynamic", "abstract", "final", "int", "boolean", "char",
        "long", "double", "String", "NAME", "UPPER",
    ]),
    ("a type", &["int", "boolean", "char", "long", "double", "String", "NAME", "UPPER"]),
    ("a name", &["LOWER", "NAME", "[]"]),
    ("a class name", &["UPPER", "NAME"]),
    // The grammar takes more than most dialects do here, and the rest is not worth offering.
    ("`,`", &[",", "="]),
    ("`{`", &["{", ";", "throws"]),
    ("", &["[]", "[", "CHARACTER", "STRING", "LONG", "REAL", "+="]),
];

#[rustfmt::skip]
const SLIPS: &[Slip] = &[
    ("elif|elsif|elseif", "else if", "another branch starts with `else if`"),
    ("and", "&&", "`and` is written `&&`"),
    ("or", "||", "`or` is written `||`"),
    ("not", "!", "`not` is written `!`"),
    ("mod", "%", "the remainder is written `%`"),
    ("div", "/", "division is written `/`"),
    ("< >", "!=", "`!=` says that two values differ"),
    ("= =", "==", "`==` is one sign, with no space in it"),
    ("== =", "==", "equality is written `==`"),
    ("= <", "<=", "this comparison is written `<=`"),
    ("= >", ">=", "this comparison is written `>=`"),
    ("then", "", "an `if` has no `then`"),
    ("begin", "{", "a block starts with `{`"),
    ("end", "}", "a block ends with `}`"),
    ("function|def|fun|func|procedure", "", "a method starts with its result type, and has no keyword"),
    ("inherits|extend", "extends", "the parent of a class comes after `extends`"),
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
            ("LONG", Token::LongInteger),
            ("REAL", Token::Real),
            ("CHARACTER", Token::Character),
            ("STRING", Token::String),
            ("RESERVED", Token::Reserved),
        ],
        phrases: PHRASES,
        strays: &[
            ("&|", "the logical operators are `&&` and `||`"),
            ("?:", "there is no `?:` and no `switch`; write an `if`"),
            ("@", "there are no annotations"),
            (
                "_$",
                "a name starts with a letter, and goes on with letters, digits and `_`; the switch `name-extras` allows more",
            ),
            ("\\", "a backslash can only be in a literal, and no escape ends a string"),
        ],
        slips: SLIPS,
        habits: HABITS,
        blocks: [&[Token::OpenBrace], &[Token::CloseBrace]],
        other_closers: &[],
    };

    fn lexer<'t>(&self, text: &'t str) -> logos::Lexer<'t, Token> {
        logos::Lexer::with_extras(text, Lexicon { dialect: Some(self.0), keeps_comments: false })
    }

    fn refine(&self, text: &str, tokens: &mut Vec<Lexeme<Token>>) {
        words::refine(self.0, text, tokens);
    }

    fn check_token<'t>(&self, builder: &mut Builder<'t>, token: Token, text: Name<'t>) {
        Gate(self.0).token(builder, token, text);
    }

    fn tables(&self) -> &'static Tables<Token> {
        &grammar::ProgramParser::TABLES
    }

    fn parse<'t>(
        &self,
        builder: &mut Builder<'t>,
        tokens: Tokens<'_, Token>,
    ) -> Result<Self::Tree<'t>, ParseError<Token>> {
        let mut tokens = tokens.peekable();
        if !self.0.has(Switch::MainRequired) && tokens.peek().is_none() {
            return Ok(&[]);
        }
        grammar::ProgramParser::new().parse(builder, Gate(self.0), tokens)
    }

    fn wants_a_type(&self, place: &Stuck<'_, Token>) -> bool {
        let follows_a_keyword =
            ["extends", "implements", "new", "instanceof"].contains(&place.text(-1));
        follows_a_keyword || place.expects("int") && !place.expects("this")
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
