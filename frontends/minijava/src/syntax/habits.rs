//! Syntax errors that come from knowing Java, recognised from the tokens where the parser stopped.

use sem_core::prelude::*;
use sem_core::syntax::Stuck;

use super::gate::Gate;
use super::lexer::{JAVA_WORDS, Token};
use crate::dialect::Switch;

pub(super) fn diagnose(gate: Gate, stuck: &Stuck<'_, Token>, plain: Diagnostic) -> Diagnostic {
    if let Some(foreign) = foreign_word(gate, stuck).or_else(|| foreign_symbols(gate, stuck)) {
        return foreign.blame(plain.span);
    }
    let Some((token, found)) = stuck.token(0) else { return plain };
    let after_class_name = matches!(stuck.token(-1), Some((Token::UpperName, _)));
    match token {
        Token::Reserved => {
            plain.help(format!("`{found}` is a reserved word of Java, so it cannot be a name"))
        }
        Token::LowerName
            if stuck.expects("UPPER") && !stuck.expects("this") && plain.help.is_none() =>
        {
            plain.help("the name of a class starts with a capital letter")
        }
        Token::UpperName if stuck.expects("LOWER") && plain.related.is_empty() => {
            plain.help("only the name of a class starts with a capital letter")
        }
        _ if after_class_name && stuck.expects(".") && plain.help.is_none() => plain.help(format!(
            "`{}` starts with a capital letter, so it names a class",
            stuck.text(-1)
        )),
        _ => plain,
    }
}

/// A keyword of Java or of another dialect, used as one.
fn foreign_word(gate: Gate, stuck: &Stuck<'_, Token>) -> Option<Diagnostic> {
    let line = stuck.line();
    let is_foreign = |&(token, word): &(Token, Name<'_>)| {
        matches!(token, Token::LowerName | Token::AnyName | Token::Reserved)
            && (JAVA_WORDS.contains(&word.text) || ["var", "dynamic"].contains(&word.text))
    };
    let first = stuck.token(1 - line.len() as isize);
    let is_for_a_name = (stuck.expects("NAME") && !stuck.expects("int") && !stuck.expects("this"))
        || stuck.text(1) == "=";
    let here = stuck.token(0).filter(|_| !is_for_a_name);
    let before =
        [first, stuck.token(-1), stuck.token(-2)].into_iter().take(line.len().saturating_sub(1));
    let (_, word) = before.chain([here]).flatten().find(is_foreign)?;
    let help = match word.text {
        "for" | "do" => Some("write a `while` loop"),
        "switch" | "case" => Some("write a chain of `if` and `else`"),
        "var" => Some("declare the variable with its type, and then assign it"),
        "double" | "float" | "long" | "short" | "byte" => Some("the only type of numbers is `int`"),
        _ => None,
    };
    Some(gate.lacks(word.span, &format!("`{word}`")).maybe_help(help))
}

fn foreign_symbols(gate: Gate, stuck: &Stuck<'_, Token>) -> Option<Diagnostic> {
    let (token, found) = stuck.token(0)?;
    let span_from =
        |distance| stuck.token(distance).map_or(found.span, |(_, first)| first.span.to(found.span));
    let is_operand =
        matches!(token, Token::LowerName | Token::AnyName | Token::This | Token::New | Token::Null);
    let (span, what, help) = match [-3, -2, -1, 0].map(|distance| stuck.text(distance)) {
        [.., "+=" | "-="] => (found.span, format!("`{found}`"), "write `x = x + e`"),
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
