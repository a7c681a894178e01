//! Signature help: the parameters of the call that is being written. Such a call is seldom whole,
//! so it is read from the tokens.

use sem_core::ir::{FuncId, Program};
use sem_core::symbols::{Declaration, Meaning};
use sem_core::syntax::{Token, TokenClass};
use sem_core::types::{Type, TypeId};
use serde_json::{Value, json};

use super::document::Analysis;
use super::visible::Cursor;

/// How many tokens before the cursor the call may start.
const REACH: usize = 500;

pub(super) fn at(analysis: &Analysis, offset: u32) -> Option<Value> {
    let before = analysis.code_before(offset);
    let is_prefix = analysis.report.language.has_prefix_calls;
    let help = |open: usize| {
        let name = if is_prefix { open + 1 } else { open.checked_sub(1)? };
        let word = before.get(name).filter(|token| token.class == TokenClass::Name)?;
        let callee = Cursor::new(analysis, word.span).meaning_of(word, &before[..name])?;
        let arguments = outermost(analysis, &before[open.max(name) + 1..]);
        let active = match is_prefix {
            true => {
                arguments.filter(|it| it.span.end < offset && ends_an_operand(analysis, it)).count()
            }
            false => arguments.filter(|it| analysis.text(it.span) == ",").count(),
        };
        describe(analysis.program(), callee, active).filter(|_| callee.symbol.span != word.span)
    };
    let is_call =
        |&open: &usize| !is_prefix || open == 0 || !takes_operands(analysis, before[open - 1]);
    open_parentheses(analysis, &before).filter(is_call).find_map(help)
}

/// Where the parentheses are that are open after some tokens, the innermost first.
fn open_parentheses(analysis: &Analysis, tokens: &[&Token]) -> impl Iterator<Item = usize> {
    let (text, mut closed) = (|at: usize| analysis.text(tokens[at].span), 0);
    let statement = (0..tokens.len())
        .rev()
        .take(REACH)
        .take_while(move |&at| ![";", "{", "}"].contains(&text(at)));
    statement.filter(move |&at| {
        let is_open = text(at) == "(" && closed == 0;
        closed += i32::from(text(at) == ")") - i32::from(text(at) == "(" && !is_open);
        is_open
    })
}

/// The tokens that are inside no further brackets, with those that close one.
fn outermost<'t>(analysis: &Analysis, tokens: &[&'t Token]) -> impl Iterator<Item = &'t Token> {
    let mut depth = 0;
    tokens.iter().copied().filter(move |token| {
        let text = analysis.text(token.span);
        depth += i32::from(matches!(text, "(" | "[")) - i32::from(matches!(text, ")" | "]"));
        depth == 0
    })
}

fn ends_an_operand(analysis: &Analysis, token: &Token) -> bool {
    matches!(token.class, TokenClass::Name | TokenClass::Number)
        || matches!(analysis.text(token.span), ")" | "true" | "false")
}

/// Whether the parentheses after a token belong to it, as those of a primitive do.
fn takes_operands(analysis: &Analysis, token: &Token) -> bool {
    let next = analysis.report.source.text().get(token.span.end as usize..).unwrap_or_default();
    next.starts_with('(') && analysis.text(token.span) != "(" && !ends_an_operand(analysis, token)
}

fn describe(program: &Program, callee: &Declaration, active: usize) -> Option<Value> {
    let (parameters, result) =
        match (callee.symbol.meaning, callee.ty(program).map(|ty| &program.types[ty])) {
            (Meaning::Function(function), _) => {
                (parameters_of(program, function), program.functions[function].result)
            }
            (Meaning::Type(_), Some(&Type::Class(class))) => {
                let mut all = program
                    .functions
                    .iter_enumerated()
                    .filter(|(_, it)| it.class == Some(class) && it.name == callee.name);
                let (first, _) = all.clone().next()?;
                let fitting =
                    all.find(|&(id, _)| program.arity(id) > active).map_or(first, |(id, _)| id);
                (parameters_of(program, fitting), TypeId::VOID)
            }
            (_, Some(Type::Function(types, result))) => {
                let numbered =
                    |(at, &ty): (usize, &TypeId)| format!("#{}: {}", at + 1, program.show(ty));
                (types.iter().enumerate().map(numbered).collect(), *result)
            }
            _ => return None,
        };
    let result = if result == TypeId::VOID {
        String::new()
    } else {
        format!(" → {}", program.show(result))
    };
    let label = format!("{}({}){result}", callee.name, parameters.join(", "));
    let parameters: Vec<_> = parameters.iter().map(|label| json!({"label": label})).collect();
    Some(
        json!({"signatures": [{"label": label, "parameters": parameters}], "activeSignature": 0, "activeParameter": active}),
    )
}

fn parameters_of(program: &Program, function: FuncId) -> Vec<String> {
    program
        .written_parameters(function)
        .map(|it| format!("{}: {}", it.name, program.parameter_type(it)))
        .collect()
}
