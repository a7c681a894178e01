//! From text to a syntax tree.

pub(crate) mod ast;
mod lexer;

sem_core::parser!("/syntax/grammar.rs");

use sem_core::syntax::prelude::*;
use sem_core::types::Integers;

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

#[rustfmt::skip]
const SLIPS: &[Slip] = &[
    ("=", ":=", "assignment is written `:=`"),
    (": =", ":=", "`:=` is one sign, with no space in it"),
    (":=", "=", "`:=` assigns, and `=` is what is needed here"),
    ("= =", "=", "equality is written with one `=`"),
    ("; else", "else", "no `;` comes before `else`"),
    ("elif|elsif|elseif", "else if", "another branch starts with `else if`"),
    ("procedure|function|fun|def", "proc", "a procedure is declared as `proc name = command`"),
    ("endif|endwhile|endproc|endrecord|fi|od", "end", "a block ends with `end`"),
    ("endif|endwhile|fi|od", "", "an `if` or a `while` has no word to end it"),
    ("end if|while|proc|record", "end", "a block ends with `end` alone"),
    ("pointer to|of", "ptr", "a pointer type is written `ptr T`"),
    ("^", "ptr ", "a pointer type is written `ptr T`"),
];

#[rustfmt::skip]
const HABITS: &[Habit] = &[
    ("BEGIN,Begin,END,End", "", "keywords are written in lower case"),
    ("var,type,const,program", "begin", "a program is one block, with its declarations inside: `begin var n: integer; ... end`"),
    ("; else", "", "no `;` comes before `else`"),
    ("=", ":=", "assignment is written `:=`"),
    (":", ":=", "each variable has a `var` of its own"),
    (",,", ":", "each variable or field is declared by itself, with its own type"),
    ("const,type _ :=,:", "", "this is declared with `=`"),
    ("type _ = ( _ ,,", "", "an enumeration is declared as `enum colour = (red, green)`"),
    (":,= ^", "", "a pointer type is written `ptr T`"),
    ("proc _ (", "", "a procedure has no parameters; pass values through variables"),
    ("for,repeat _", "", "there is no `for` or `repeat`; the only loop is `while`"),
    ("case _", "", "there is no `case`; write a chain of `if` and `else`"),
    ("procedure,function _", "", "a procedure is declared as `proc name = command`"),
    ("writeln,print,println,printf (", "", "to print a value on a line of its own, use `write`"),
    ("readln (", "", "to read a number, use `read`"),
    ("(", ":=", "a procedure is called by its bare name"),
    (",,", "]", "an array has one index; write `a[i][j]`"),
    ("write,read ( _ ,,", "", "`write` and `read` take one value each"),
    ("= =", "", "equality is written with one `=`"),
    ("end", "default", "a union ends with `default name: type`"),
    ("var,type,enum,const,proc", "while", "the declarations of a block come before its commands; a procedure of several commands needs `begin` and `end`"),
    ("array [", "", "the index type is named, as in `type index = 1..10; var a: array index of integer`"),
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
        slips: SLIPS,
        habits: HABITS,
        blocks: [&[Token::Begin, Token::Record, Token::Union], &[Token::End]],
        other_closers: &[],
    };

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
        grammar::ProgramParser::new().parse(builder, tokens)
    }

    fn wants_a_type(&self, place: &Stuck<'_, Token>) -> bool {
        let follows_a_sign = ["array", "of", "ptr", ":"].contains(&place.text(-1));
        place.expects("record") || follows_a_sign && !place.expects("NUMBER")
    }

    fn diagnose(&self, stuck: &Stuck<'_, Token>, plain: Diagnostic) -> Diagnostic {
        let wants_a_name = stuck.expects("NAME") && !stuck.expects("record");
        match stuck.text(-1) {
            _ if wants_a_name && self.wants_a_type(stuck) && plain.help.is_none() => {
                plain.help("only the name of a type can stand here: declare it first, with `type`")
            }
            "end" if stuck.expects(".") => {
                plain.instead("the `end` before this closes the whole program")
            }
            _ => plain,
        }
    }
}
