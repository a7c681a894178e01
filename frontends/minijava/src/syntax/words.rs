//! Turning the tokens of all dialects into those of one: which words are keywords, and which symbols
//! are one token or two.
//!
//! The keyword of a construct that the dialect lacks is a name. But where the tokens around it can
//! only be that construct, it stays a keyword, so that the construct is parsed and refused by name.

use sem_core::prelude::*;
use sem_core::syntax::Lexeme;

use super::lexer::Token::{self, *};
use crate::dialect::Switch;

type Tokens = Vec<Lexeme<Token>>;

/// Whether a word is one of those of Java that some or all dialects lack.
#[rustfmt::skip]
pub(super) fn is_java_word(word: &str) -> bool {
    matches!(
        word,
        "abstract" | "assert" | "break" | "byte" | "case" | "catch" | "char" | "const"
        | "continue" | "default" | "do" | "double" | "enum" | "extends" | "final" | "finally"
        | "float" | "for" | "goto" | "implements" | "import" | "instanceof" | "interface" | "long"
        | "native" | "null" | "package" | "private" | "protected" | "short" | "strictfp"
        | "super" | "switch" | "synchronized" | "throw" | "throws" | "transient" | "try"
        | "volatile" | "while"
    )
}

/// The feature that makes a word a keyword, or a predefined name.
pub(crate) fn feature_of_word(word: &str) -> Option<Switch> {
    Some(match word {
        "abstract" | "final" => Switch::AbstractAndFinal,
        "interface" | "implements" => Switch::Interfaces,
        "char" | "String" => Switch::Text,
        "null" => Switch::Null,
        "private" => Switch::OptionalVisibility,
        "dynamic" => Switch::DynamicKeyword,
        "instanceof" => Switch::InstanceOf,
        "var" => Switch::InferredLocals,
        "extends" => Switch::Inheritance,
        "while" => Switch::While,
        "for" => Switch::For,
        "long" => Switch::Longs,
        "double" => Switch::Doubles,
        "throws" => Switch::Throws,
        "Object" => Switch::ObjectClass,
        _ => return None,
    })
}

pub(super) fn refine(dialect: &Dialect, text: &str, tokens: &mut Tokens) {
    join_pieces(dialect, text, tokens);
    let (mut in_heading, mut has_signs) = (false, false);
    for position in 0..tokens.len() {
        let (before, rest) = tokens.split_at(position);
        let place = Place { dialect, before, rest, word: &text[rest[0].span.range()] };
        let token = place.refined(in_heading);
        in_heading = matches!(token, Class | Interface)
            || in_heading
                && (is_name(token) || matches!(token, Extends | Implements | MoreParents));
        has_signs |= matches!(token, Increment | Decrement);
        tokens[position].token = token;
    }
    if has_signs && !dialect.has(Switch::DoubleMinus) {
        split_signs(dialect, tokens);
    }
}

fn is_name(token: Token) -> bool {
    matches!(token, AnyName | UpperName | LowerName)
}

fn ends_an_operand(token: Token) -> bool {
    is_name(token) || matches!(token, Integer | LongInteger | Real | CloseParen | CloseBracket)
}

/// Joins `[` with `]`, the parts of a name that has `$`, and those of `1.` and `.5`.
fn join_pieces(dialect: &Dialect, text: &str, tokens: &mut Tokens) {
    let starts = |lexeme: &Lexeme<Token>| text.as_bytes().get(lexeme.span.start as usize).copied();
    tokens.dedup_by(|next, first| {
        let touches = first.span.end == next.span.start;
        if next.token == Slash {
            // The lexer gives it together with a comment that follows at once.
            next.span = Span::new(next.span.start, next.span.start + 1);
        }
        let joined = match (first.token, next.token) {
            (OpenBracket, CloseBracket) => EmptyBrackets,
            (Integer, Dot) | (Dot, Integer | Real) if touches && dialect.has(Switch::Doubles) => {
                Real
            }
            (_, LowerName) if touches && starts(next) == Some(b'$') => match starts(first) {
                Some(b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'$') => LowerName,
                _ => return false,
            },
            _ => return false,
        };
        *first = Lexeme { token: joined, span: first.span.to(next.span) };
        true
    });
}

/// Splits `++` and `--` into two signs, except where they can be prefix operators.
fn split_signs(dialect: &Dialect, tokens: &mut Tokens) {
    for lexeme in std::mem::take(tokens) {
        let is_prefix = dialect.has(Switch::Increments)
            && !tokens.last().is_some_and(|last| ends_an_operand(last.token));
        let token = match lexeme.token {
            Increment if !is_prefix => Plus,
            Decrement if !is_prefix => Minus,
            _ => {
                tokens.push(lexeme);
                continue;
            }
        };
        let starts = [lexeme.span.start, lexeme.span.start + 1];
        tokens.extend(starts.map(|at| Lexeme { token, span: Span::new(at, at + 1) }));
    }
}

/// One token, among those that have been refined and those that have not.
struct Place<'a> {
    dialect: &'a Dialect,
    before: &'a [Lexeme<Token>],
    /// This token, and those after it.
    rest: &'a [Lexeme<Token>],
    word: &'a str,
}

impl Place<'_> {
    /// The token at a distance from this one. `Comment` stands for none.
    fn ahead(&self, distance: usize) -> Token {
        self.rest.get(distance).map_or(Comment, |lexeme| lexeme.token)
    }

    fn behind(&self, distance: usize) -> Token {
        self.before.iter().nth_back(distance - 1).map_or(Comment, |lexeme| lexeme.token)
    }

    fn refined(&self, in_heading: bool) -> Token {
        let token = self.ahead(0);
        let follows_a_parent =
            in_heading && matches!(self.behind(2), Extends | Implements | MoreParents);
        match token {
            Comma | Extends if follows_a_parent => MoreParents,
            Implements if follows_a_parent => MoreParents,
            Increment | Decrement if self.is_step() => Step,
            OpenParen if self.opens_a_cast() => OpenCast,
            Extends if in_heading && is_name(self.behind(1)) => token,
            UpperName | LowerName => self.name(),
            StringType | Abstract | Final | Interface | Implements | Char | Null | Private
            | Dynamic | InstanceOf | Var | Extends | While | For | Long | Double | Throws
                if !self.is_keyword() && !self.can_be_no_name() =>
            {
                self.name()
            }
            _ => token,
        }
    }

    fn is_keyword(&self) -> bool {
        let has = |feature| self.dialect.has(feature);
        match self.ahead(0) {
            StringType => has(Switch::Text) && !has(Switch::StringClass),
            Private => crate::spelling::has_private(self.dialect),
            _ => feature_of_word(self.word).is_some_and(has),
        }
    }

    /// Whether the tokens around the word show that it is meant as a keyword.
    fn can_be_no_name(&self) -> bool {
        let starts_a_member = |token| {
            matches!(
                token,
                Int | Boolean
                    | Char
                    | Long
                    | Double
                    | Void
                    | StringType
                    | UpperName
                    | Static
                    | Dynamic
            )
        };
        let starts_a_statement =
            matches!(self.behind(1), Semicolon | OpenBrace | CloseBrace | CloseParen | Else);
        match self.ahead(0) {
            While | For if starts_a_statement && self.ahead(1) == OpenParen => self.heads_a_loop(),
            Throws => self.behind(1) == CloseParen && self.ahead(2) == OpenBrace,
            Abstract | Final if self.ahead(1) == Class => true,
            Interface => {
                matches!(self.behind(1), CloseBrace | Comment)
                    && matches!(self.ahead(2), OpenBrace | Extends)
            }
            Implements => matches!(self.behind(2), Class | Extends) && is_name(self.behind(1)),
            InstanceOf => ends_an_operand(self.behind(1)) && is_name(self.ahead(1)),
            Var => {
                self.dialect.has(Switch::NamesByCase)
                    && is_name(self.ahead(1))
                    && self.ahead(2) == Assign
            }
            Private | Dynamic | Abstract | Final => {
                starts_a_member(self.ahead(1))
                    && !matches!(self.ahead(2), Semicolon | Assign | Comma | OpenParen | CloseParen)
            }
            Long | Double => {
                let is_no_class =
                    self.dialect.has(Switch::NamesByCase) || self.dialect.has(Switch::JavaWords);
                let is_new = self.behind(1) == New && self.ahead(1) == OpenBracket;
                is_no_class && (is_new || is_name(self.ahead(1)) || self.ahead(1) == EmptyBrackets)
            }
            _ => false,
        }
    }

    /// Whether the parentheses after the word cannot hold the arguments of a call.
    fn heads_a_loop(&self) -> bool {
        const LONGEST_HEADING: usize = 200;
        let mut depth = 0;
        for distance in 1..LONGEST_HEADING {
            depth += i32::from(self.ahead(distance) == OpenParen)
                - i32::from(self.ahead(distance) == CloseParen);
            match self.ahead(distance) {
                Semicolon => return self.ahead(0) == For,
                _ if depth == 0 => {
                    return self.ahead(0) == While
                        && !matches!(self.ahead(distance + 1), Semicolon | Dot);
                }
                _ => {}
            }
        }
        false
    }

    fn is_step(&self) -> bool {
        ends_an_operand(self.behind(1)) && matches!(self.ahead(1), Semicolon | CloseParen)
    }

    fn opens_a_cast(&self) -> bool {
        let may_be_a_class = |token| match token {
            LowerName => !self.dialect.has(Switch::NamesByCase),
            StringType => self.dialect.has(Switch::StringClass),
            _ => token == UpperName,
        };
        let starts_an_operand = match self.ahead(3) {
            LowerName | UpperName | This | New | Null | OpenParen => true,
            // Where there are no such casts, `(x) 1` more likely lacks an operator.
            Token::String | Character | Integer | LongInteger | Real | True | False => {
                self.dialect.has(Switch::ParenthesisCasts)
            }
            _ => false,
        };
        self.ahead(2) == CloseParen
            && may_be_a_class(self.ahead(1))
            && starts_an_operand
            && !is_name(self.behind(1))
            && !matches!(self.behind(1), If | While | Reserved)
    }

    fn name(&self) -> Token {
        match () {
            () if self.dialect.has(Switch::JavaWords) && is_java_word(self.word) => Reserved,
            () if !self.dialect.has(Switch::NamesByCase) => AnyName,
            () if self.word.starts_with(|c: char| c.is_ascii_uppercase()) => UpperName,
            () => LowerName,
        }
    }
}
