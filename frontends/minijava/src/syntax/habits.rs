//! Syntax errors that come from knowing Java, recognised from the tokens where the parser stopped.

use sem_core::prelude::*;
use sem_core::syntax::Stuck;

use super::gate::Gate;
use super::lexer::{Token, is_java_word};
use crate::dialect::Switch;

pub(super) fn diagnose(gate: Gate, stuck: &Stuck<'_, Token>, plain: Diagnostic) -> Diagnostic {
    if let Some(foreign) = foreign_word(gate, stuck).or_else(|| foreign_symbols(gate, stuck)) {
        return foreign.blame(plain.span);
    }
    let Some((token, found)) = stuck.token(0) else { return plain };
    let after_class_name = matches!(stuck.token(-1), Some((Token::UpperName, _)));
    let help = match (token, stuck.text(-1)) {
        (Token::Reserved, _) => {
            format!("`{found}` is a reserved word of Java, so it cannot be a name")
        }
        (Token::LowerName, _)
            if stuck.expects("int") && !stuck.expects("this") && plain.help.is_none() =>
        {
            format!(
                "a type is missing before `{found}`, or it is a class, whose name starts with a capital letter"
            )
        }
        (Token::UpperName, _) if stuck.expects("LOWER") && plain.related.is_empty() => {
            "only the name of a class starts with a capital letter".into()
        }
        (Token::OpenParen, "String") if stuck.text(-2) == "new" => {
            let refusal = gate.lacks(found.span, "`new String`");
            return refusal.help("`String` is a primitive type here; write a literal");
        }
        (Token::OpenParen, class) if after_class_name && stuck.expects(".") => {
            format!("to make an object, write `new {class}(…)`")
        }
        (Token::Integer, ".") => "the only type of numbers is `int`".into(),
        (_, class) if after_class_name && stuck.expects(".") && plain.help.is_none() => {
            format!("`{class}` starts with a capital letter, so it names a class")
        }
        _ => return plain,
    };
    plain.instead(help)
}

/// What to write for a word that belongs to Java or to another dialect.
pub(crate) fn advice_for_word(word: &str) -> Option<&'static str> {
    Some(match word {
        "for" | "do" => "write a `while` loop",
        "break" | "continue" => "a loop ends only through its condition, or a `return`",
        "switch" | "case" => "write a chain of `if` and `else`",
        "super" => "an overridden method cannot be called, and constructors do not chain",
        "var" => "declare the variable with its type, and then assign it",
        "double" | "float" | "long" | "short" | "byte" => "the only type of numbers is `int`",
        "bool" => "write `boolean`",
        "elseif" | "elif" => "write `else if`",
        _ => return None,
    })
}

/// A keyword of Java or of another dialect, used as one on the line of the error.
fn foreign_word(gate: Gate, stuck: &Stuck<'_, Token>) -> Option<Diagnostic> {
    let is_used_as_keyword = |&distance: &isize| {
        let is_name = matches!(
            stuck.token(distance),
            Some((Token::LowerName | Token::AnyName | Token::Reserved, _))
        );
        let word = stuck.text(distance);
        let is_declared =
            matches!(stuck.text(distance - 1), "." | "int" | "boolean" | "char" | "class")
                || stuck.text(distance + 1) == "=";
        is_name
            && !is_declared
            && (is_java_word(word) || word == "dynamic" || advice_for_word(word).is_some())
    };
    let (_, word) = stuck.token(stuck.line().find(is_used_as_keyword)?)?;
    Some(gate.lacks(word.span, &format!("`{word}`")).maybe_help(advice_for_word(word.text)))
}

fn foreign_symbols(gate: Gate, stuck: &Stuck<'_, Token>) -> Option<Diagnostic> {
    let (token, found) = stuck.token(0)?;
    let span_from =
        |distance| stuck.token(distance).map_or(found.span, |(_, first)| first.span.to(found.span));
    let is_operand =
        matches!(token, Token::LowerName | Token::AnyName | Token::This | Token::New | Token::Null);
    let (span, what, help) = match [-3, -2, -1, 0].map(|distance| stuck.text(distance)) {
        [.., "+=" | "-="] => (found.span, format!("`{found}`"), "write `x = x + e`"),
        [.., "++" | "--"] if !matches!(stuck.text(1), ";" | ")") => return None,
        [.., "++" | "--"] => {
            (found.span, format!("`{found}` after an operand"), "write `x = x + 1`")
        }
        [_, "+", "+", _] | [_, "-", "-", _] => (
            stuck.token(-2)?.1.span.to(stuck.token(-1)?.1.span),
            "`++` or `--`".into(),
            "write `x = x + 1`",
        ),
        ["System", ".", "out", "."] => (
            span_from(-3),
            "`System.out`".into(),
            "print with `System.printIln`, `System.printSln` and the like",
        ),
        ["(", class, ")", _]
            if is_operand
                && class.starts_with(char::is_uppercase)
                && !gate.0.has(Switch::Casts) =>
        {
            (span_from(-3), "casts".into(), "")
        }
        [.., "(", "int" | "char"] if stuck.text(1) == ")" && stuck.expects("this") => {
            (span_from(-1), "casts between primitive types".into(), "")
        }
        [_, "(", class, ")"] if class.starts_with(char::is_uppercase) && stuck.expects(".") => {
            let help = if gate.0.has(Switch::Casts) {
                "a cast is written in brackets: `[C]e`"
            } else {
                ""
            };
            (span_from(-2), "casts in parentheses".into(), help)
        }
        _ if token == Token::EmptyBrackets
            && gate.0.has(Switch::Arrays)
            && stuck.expects(";") | stuck.expects(")") =>
        {
            (found.span, "`[]` after a name".into(), "write the brackets after the type")
        }
        _ => return None,
    };
    Some(gate.lacks(span, &what).maybe_help(Some(help).filter(|help| !help.is_empty())))
}
