//! Syntax errors that come from knowing Java, recognised from the tokens where the parser stopped.

use sem_core::dialect::Change;
use sem_core::prelude::*;
use sem_core::syntax::Stuck;

use super::gate::Gate;
use super::lexer::Token;
use super::words::{feature_of_word, is_java_word};
use crate::dialect::Switch;

pub(super) fn diagnose(gate: Gate, stuck: &Stuck<'_, Token>, plain: Diagnostic) -> Diagnostic {
    if let Some(foreign) = foreign_word(gate, stuck).or_else(|| foreign_symbols(gate, stuck)) {
        return foreign.blame(plain.span);
    }
    let Some((token, found)) = stuck.token(0) else { return plain };
    let after_class_name = matches!(stuck.token(-1), Some((Token::UpperName, _)));
    let help = match (token, stuck.text(-1)) {
        (Token::Reserved, _) => {
            let help = format!("`{found}` is a reserved word of Java, so it cannot be a name");
            return plain.instead(help).because_of(Switch::JavaWords);
        }
        (Token::LowerName, _)
            if stuck.expects("int") && !stuck.expects("this") && plain.help.is_none() =>
        {
            format!(
                "a type is missing before `{found}`, or it is a class, whose name starts with a capital letter"
            )
        }
        (Token::UpperName, _) if stuck.expects("LOWER") && plain.related.is_empty() => {
            let help = "only the name of a class starts with a capital letter";
            return plain.instead(help).because_of(Switch::NamesByCase);
        }
        (Token::OpenParen, "String") if stuck.text(-2) == "new" => {
            let refusal = gate.lacks(found.span, "`new String`");
            let help = "`String` is a primitive type here; write a literal";
            return refusal.help(help).for_lack_of(Switch::StringClass);
        }
        (Token::OpenParen, class) if after_class_name && stuck.expects(".") => {
            format!("to make an object, write `new {class}(…)`")
        }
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
        "double" | "float" | "long" | "short" | "byte" => "write whole numbers, of the type `int`",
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
    let feature = feature_of_word(word.text);
    if feature.is_some_and(|feature| gate.0.has(feature)) {
        return None;
    }
    let mut refusal =
        gate.lacks(word.span, &format!("`{word}`")).maybe_help(advice_for_word(word.text));
    refusal.lifted_by = feature.map(Change::on);
    Some(refusal)
}

fn foreign_symbols(gate: Gate, stuck: &Stuck<'_, Token>) -> Option<Diagnostic> {
    let (token, found) = stuck.token(0)?;
    let span_from =
        |distance| stuck.token(distance).map_or(found.span, |(_, first)| first.span.to(found.span));
    let (span, what, help) = match [-3, -2, -1, 0].map(|distance| stuck.text(distance)) {
        [.., "++" | "--"] if !matches!(stuck.text(1), ";" | ")") => return None,
        [.., "++" | "--"] => (
            found.span,
            format!("`{found}` inside an expression"),
            "write `x = x + 1` as a statement",
        ),
        [_, "+", "+", _] | [_, "-", "-", _] => (
            stuck.token(-2)?.1.span.to(stuck.token(-1)?.1.span),
            "`++` or `--`".into(),
            "write `x = x + 1`",
        ),
        [.., "(", "int" | "char"] if stuck.text(1) == ")" && stuck.expects("this") => {
            (span_from(-1), "casts between primitive types".into(), "")
        }
        _ if token == Token::EmptyBrackets
            && crate::spelling::has_arrays(gate.0)
            && stuck.expects(";") | stuck.expects(")") =>
        {
            (found.span, "`[]` after a name".into(), "write the brackets after the type")
        }
        _ => return None,
    };
    Some(gate.lacks(span, &what).maybe_help(Some(help).filter(|help| !help.is_empty())))
}
