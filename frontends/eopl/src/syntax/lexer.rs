//! The tokens of both dialects.

use logos::{FilterResult, Lexer, Logos};
use sem_core::dialect::Change;
use sem_core::prelude::*;
use sem_core::syntax::{LexError, Lexeme};
use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

use crate::dialect::{Switch, feature_for};
use crate::open::{NAME_CHARACTERS, TRAILING_HYPHEN};

/// Which of the optional tokens there are.
#[derive(Clone, Copy, Default)]
pub(crate) struct Lexicon {
    pub(super) has_slash_comments: bool,
    pub(super) has_question_mark: bool,
}

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(error = LexError, extras = Lexicon)]
#[logos(skip r"[ \t\n\f]+", skip(r"%[^\n]*", allow_greedy = true))]
#[rustfmt::skip]
pub(crate) enum Token {
    #[regex(r"//[^\n]*", slash_comment, allow_greedy = true)]
    #[regex(r";[^\n]*", semicolon, allow_greedy = true)]
    Comment,

    #[regex(r"[a-zA-Z]|[^\x00-\x7f]", word)] Name,
    #[regex("-?[0-9]+")] Number,

    Add1, Bool, Else, False, If, In, Int, Let, LetRec, Proc, Sub1, Then, True, IsZero,

    #[token("(")] Open,  #[token(")")] Close, #[token(",")] Comma, #[token("=")] Equal, #[token(":")] Colon,
    #[token("+")] Plus,  #[token("-")] Minus, #[token("*")] Star,  #[token("->")] Arrow,
    #[token("?", question_mark)] Question,
}

/// Reads a name or a keyword, from its first character on. A name may have any of Unicode's letters,
/// and a regular expression for those takes most of a minute to compile.
fn word(lexer: &mut Lexer<'_, Token>) -> Result<Token, LexError> {
    if !lexer.slice().starts_with(is_letter) {
        return Err(LexError::Stray);
    }
    lexer.bump(rest_of_word(lexer.remainder()));
    Ok(match lexer.slice() {
        "add1" => Token::Add1,
        "bool" => Token::Bool,
        "else" => Token::Else,
        "false" => Token::False,
        "if" => Token::If,
        "in" => Token::In,
        "int" => Token::Int,
        "let" => Token::Let,
        "letrec" => Token::LetRec,
        "proc" => Token::Proc,
        "sub1" => Token::Sub1,
        "then" => Token::Then,
        "true" => Token::True,
        "zero?" => Token::IsZero,
        _ => Token::Name,
    })
}

/// How many bytes continue a name. A `-` does only before a letter or a digit, so `int->int` is
/// three tokens.
fn rest_of_word(text: &str) -> usize {
    let is_letter_or_digit = |character: char| is_letter(character) || character.is_ascii_digit();
    let ends_it = |&(at, character): &(usize, char)| match character {
        '_' | '?' => false,
        '-' => !text[at + 1..].starts_with(is_letter_or_digit),
        _ => !is_letter_or_digit(character),
    };
    text.char_indices().find(ends_it).map_or(text.len(), |(at, _)| at)
}

fn is_letter(character: char) -> bool {
    character.is_ascii_alphabetic()
        || !character.is_ascii()
            && character.general_category_group() == GeneralCategoryGroup::Letter
}

fn slash_comment(lexer: &mut Lexer<'_, Token>) -> FilterResult<(), LexError> {
    let change = Change::on(Switch::SlashComments);
    let refusal = LexError::Withheld("`//` starts no comment in this dialect", "write `%`", change);
    if lexer.extras.has_slash_comments { FilterResult::Skip } else { FilterResult::Error(refusal) }
}

fn question_mark(lexer: &mut Lexer<'_, Token>) -> Result<(), LexError> {
    let help = "write the type, or have it inferred with `--with inference`";
    let refusal = LexError::Malformed("the character `?` cannot be used here", help);
    if lexer.extras.has_question_mark { Ok(()) } else { Err(refusal) }
}

fn semicolon(_: &mut Lexer<'_, Token>) -> Result<(), LexError> {
    Err(LexError::Malformed(
        "`;` is not part of the language",
        "nothing ends an expression, and a comment starts with `%`",
    ))
}

/// Turns the words that a dialect does not reserve into names.
pub(super) fn refine(dialect: &Dialect, text: &str, tokens: &mut [Lexeme<Token>]) {
    for lexeme in tokens {
        if matches!(lexeme.token, Token::True | Token::False | Token::Add1 | Token::Sub1)
            && feature_for(&text[lexeme.span.range()]).is_some_and(|feature| !dialect.has(feature))
        {
            lexeme.token = Token::Name;
        }
    }
}

/// Notes the words that another scanner would divide differently.
pub(crate) fn note_open_points(cx: &mut Context<'_>) {
    if !cx.notes_open_points() {
        return;
    }
    let (source, whole) = (cx.source, cx.source.program());
    let text = source.slice(whole);
    let lexicon = Lexicon { has_slash_comments: true, has_question_mark: true };
    for (token, range) in Token::lexer_with_extras(text, lexicon).spanned() {
        let span = Span::new(whole.start + range.start as u32, whole.start + range.end as u32);
        let (word, rest) = (&text[range.clone()], &text[range.end..]);
        if token == Ok(Token::Name) && word.contains(|c: char| !c.is_ascii() || "_-".contains(c)) {
            cx.rests_on(&NAME_CHARACTERS, span);
        }
        if word.starts_with(is_letter) && rest.starts_with('-') {
            cx.rests_on(&TRAILING_HYPHEN, span);
        }
    }
}
