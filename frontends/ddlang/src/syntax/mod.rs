//! From text to a syntax tree.

pub(crate) mod ast;
mod braces;
mod lexer;
mod notes;
mod refine;

sem_core::parser!("/syntax/grammar.rs");

use sem_core::FileKind;
use sem_core::source::Source;
use sem_core::syntax::prelude::*;
use sem_core::types::Integers;

pub(crate) use self::lexer::note_open_points;
use self::lexer::{Lexicon, Token};
use crate::dialect::Switch;
use crate::rules::syntax::{BAD_TOKEN, SYNTAX};

/// The grammar of one sort of text, in a dialect.
#[derive(Clone, Copy)]
pub(crate) struct Syntax(pub(crate) Text, pub(crate) &'static Dialect);

/// What is being parsed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Text {
    Program,
    /// One declaration of a student's notes.
    Notes,
    /// The call that a run starts from.
    Entry,
}

/// The declarations of the source, and whether it is a program or notes.
pub(crate) fn read<'s>(cx: &mut Context<'s>) -> Option<(Vec<ast::Item<'s>>, Text)> {
    let Some(parts) = declarations_in_notes(cx) else {
        let items = cx.parse(&Syntax(Text::Program, cx.dialect), cx.source.program())?;
        return Some((items.to_vec(), Text::Program));
    };
    let items = cx.parse_parts(&Syntax(Text::Notes, cx.dialect), &parts).concat();
    (cx.settings.stage == sem_core::Stage::Types).then_some((items, Text::Notes))
}

/// A file that could be a program is notes only if it shows that it is not one.
fn declarations_in_notes(cx: &Context<'_>) -> Option<Vec<Span>> {
    let (text, kind) = (cx.source.slice(cx.source.program()), cx.settings.file_kind);
    let is_plain = kind == FileKind::Code || kind == FileKind::Program && !text.contains("/*");
    if is_plain || !cx.dialect.has(Switch::Notes) {
        return None;
    }
    let notes = notes::read(text);
    let is_a_program = || cx.parse_library(&Syntax(Text::Program, cx.dialect), text).is_some();
    let has_prose = kind == FileKind::Unknown && notes.has_prose && !is_a_program();
    (kind == FileKind::Notes || notes.has_c_comment || has_prose).then_some(notes.parts)
}

#[rustfmt::skip]
const PHRASES: &[(&str, &[&str])] = &[
    ("a declaration", &["type", "fun", "proc", "implement"]),
    ("a statement", &["skip", "var", "alloc", "free", "if", "while", "do", "for", "NAME", "#", ";", "where", "of"]),
    ("an expression", &[
        "INTEGER", "REAL", "CHARACTER", "STRING", "NAME", "true", "false", "inf", "null", "#", "(", "-", "!", "div",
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
const SLIPS: &[Slip] = &[
    ("=", ":=", "assignment is written `:=`"),
    (": =", ":=", "`:=` is one sign, with no space in it"),
    ("< -", ":=", "assignment is written `:=`"),
    (":=", "=", "`:=` assigns, and `=` is what is needed here"),
    ("endfun|end_fun|endfunc|endfunction|endFun|EndFun|endproc", "end fun", "a function ends with `end fun`"),
    ("endproc|end_proc|endprocedure|endProc|EndProc|endfun", "end proc", "a procedure ends with `end proc`"),
    ("end|End func|function|proc|fun", "end fun", "a function ends with `end fun`"),
    ("end|End procedure|fun|proc", "end proc", "a procedure ends with `end proc`"),
    ("endtuple|end_tuple|endTuple", "end tuple", "a tuple ends with `end tuple`"),
    ("end type", "end tuple", "a tuple ends with `end tuple`"),
    ("endenumerate|end_enumerate|endenum", "end enumerate", "an enumeration ends with `end enumerate`"),
    ("endif|end_if|endIf", "fi", "an `if` ends with `fi`"),
    ("end if", "fi", "an `if` ends with `fi`"),
    ("endfor|endwhile|enddo|end_for|end_while|done", "od", "a loop ends with `od`"),
    ("end for|while|do", "od", "a loop ends with `od`"),
    ("down to", "downto", "`downto` is one word"),
    ("inout|in_out|inOut", "in/out", "a parameter that goes both ways is `in/out`"),
    ("in out", "in/out", "a parameter that goes both ways is `in/out`"),
    ("function|def|func|Fun|Function|funcion|función", "fun", "a function starts with `fun`"),
    ("procedure|Proc|Procedure", "proc", "a procedure starts with `proc`"),
    ("Type", "type", "a type declaration starts with `type`"),
    ("Implement", "implement", "an implementation starts with `implement`"),
    ("elsif|elseif", "elif", "another branch starts with `elif` or `else if`"),
    ("< >", "!=", "`!=` says that two values differ"),
    (".. .", "..", "a range has two dots"),
];

#[rustfmt::skip]
const HABITS: &[Habit] = &[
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
            ("STRING", Token::String),
            ("TIMES", Token::Star),
            ("ARROW", Token::Arrow),
        ],
        phrases: PHRASES,
        strays: &[
            ("&|", "the logical operators are `&&` and `||`"),
            ("^", "there is no power operator, and a pointer is followed with `#p`"),
            ("}", "braces only make comments; a block ends with `fi`, `od` or `end`"),
        ],
        slips: SLIPS,
        habits: HABITS,
        blocks: [&[Token::If, Token::Do], &[Token::Fi, Token::Od]],
        other_closers: &["end fun", "end proc", "end tuple", "end enumerate"],
    };

    fn lexer<'t>(&self, text: &'t str) -> logos::Lexer<'t, Token> {
        let [has_strings, has_c_comments] =
            [Switch::Strings, Switch::Notes].map(|it| self.1.has(it));
        logos::Lexer::with_extras(text, Lexicon { has_strings, has_c_comments })
    }

    fn refine(&self, text: &str, tokens: &mut Vec<Lexeme<Token>>) {
        let Syntax(sort, dialect) = *self;
        refine::signs(text, tokens);
        if dialect.has(Switch::Otherwise) {
            refine::arrow_after_otherwise(text, tokens);
        }
        if dialect.has(Switch::BareGuards) {
            refine::bare_guards(text, tokens);
        }
        if dialect.has(Switch::StraySemicolons) {
            refine::stray_semicolons(tokens);
        }
        if dialect.has(Switch::AbstractTypes) {
            refine::spec_words(text, tokens);
        }
        if dialect.has(Switch::AbstractTypes) || sort == Text::Notes {
            refine::headers(tokens, sort == Text::Notes);
        }
    }

    fn check_token<'t>(&self, builder: &mut Builder<'t>, token: Token, text: Name<'t>) {
        match token {
            Token::Integer => _ = builder.integer(text, Integers::Extended64, &BAD_TOKEN),
            Token::Real => _ = builder.real(text, &BAD_TOKEN),
            _ => {}
        }
    }

    fn tables(&self) -> &'static Tables<Token> {
        match self.0 {
            Text::Entry => &grammar::EntryParser::TABLES,
            _ => &grammar::ProgramParser::TABLES,
        }
    }

    fn parse<'t>(
        &self,
        builder: &mut Builder<'t>,
        tokens: Tokens<'_, Token>,
    ) -> Result<Self::Tree<'t>, ParseError<Token>> {
        match self.0 {
            Text::Entry => grammar::EntryParser::new().parse(builder, *self, tokens),
            _ => grammar::ProgramParser::new().parse(builder, *self, tokens),
        }
    }

    /// A declaration that lacks its `var`, as `i, j: nat` does, and an `end` that does not say of what.
    fn corrections(&self, stuck: &Stuck<'_, Token>) -> Vec<Correction> {
        const ENDS: [(&str, &str); 4] = [
            ("end fun", "a function ends with `end fun`"),
            ("end proc", "a procedure ends with `end proc`"),
            ("fi", "an `if` ends with `fi`"),
            ("od", "a loop ends with `od`"),
        ];
        let is_in_list =
            matches!(stuck.text(0), ":" | ",") && matches!(stuck.token(-1), Some((Token::Name, _)));
        let var = Correction {
            removed: -1..-1,
            text: "var",
            message: "a variable is declared with `var`",
        };
        let bare = (-2..=0).filter(|&at| stuck.text(at) == "end" && stuck.ends_a_line(at));
        let ends = bare.flat_map(|at| {
            ENDS.map(|(text, message)| Correction { removed: at..at + 1, text, message })
        });
        is_in_list.then_some(var).into_iter().chain(ends).collect()
    }

    fn diagnose_token(&self, source: &Source, text: Span, plain: Diagnostic) -> Diagnostic {
        let is_block = source.slice(text).starts_with('{') && source.slice(text).ends_with('}');
        if is_block { braces::diagnose(source, text) } else { plain }
    }

    fn wants_a_type(&self, place: &Stuck<'_, Token>) -> bool {
        place.expects("array") || place.text(-1) == "of" && !place.expects("skip")
    }

    fn diagnose(&self, stuck: &Stuck<'_, Token>, plain: Diagnostic) -> Diagnostic {
        let is_on_its_line = |sign| stuck.rest_of_line().any(|at| stuck.text(at) == sign);
        let lacking = match [-1, 0].map(|distance| stuck.text(distance)) {
            _ if self.0 == Text::Entry => {
                let form =
                    "the call is a routine's name and its arguments, as in `sort([3, 1, 2])`";
                return plain.instead(form);
            }
            _ if stuck.line().any(|at| [at, at + 1].map(|at| stuck.text(at)) == ["-", "-"]) => {
                return plain.instead("a comment is `{ ... }`, `{- ... -}` or `// ...`");
            }
            [_, "spec"] | ["spec", _] => Switch::AbstractTypes,
            ["tuple" | "enumerate" | "fun" | "proc", ";"] => Switch::StraySemicolons,
            ["/", "*"] | [_, "/"] if is_on_its_line("*") => Switch::Notes,
            _ if stuck.expects(":=") && is_on_its_line("→") => Switch::BareGuards,
            _ => return plain,
        };
        match lacking {
            _ if self.1.has(lacking) => plain,
            Switch::AbstractTypes => {
                plain.instead("there are no `spec` blocks").for_lack_of(lacking)
            }
            Switch::BareGuards => {
                plain.instead("write `[]` before each guard but the first").for_lack_of(lacking)
            }
            _ => plain.for_lack_of(lacking),
        }
    }
}

impl Syntax {
    /// An array literal or a `_`, which a program cannot hold.
    fn data<'t>(self, b: &mut Builder<'t>, data: ast::Expr<'t>) -> ast::Expr<'t> {
        if self.0 != Text::Entry {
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
