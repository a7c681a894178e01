//! The book's notation: `(type-of «e» tenv) = t`, where `[x = t]tenv` extends an environment.

use sem_core::rules::{Calculus, Found};

pub(crate) static CALCULUS: Calculus = Calculus {
    key: "type-of is the course's type-of-expression, and [x = t]tenv is tenv extended with x.",
    judgments: &[
        "(type-of «{subject}» {context}) = {type}",
        "(type-of-program «{subject}») = {type}",
    ],
    context: "tenv",
    phrases: "e f n p x",
    variables: "t u",
    extend: |context, entries| {
        let added = entries.iter().rev().map(|it| format!("[{} = {}]", it.name, it.meaning));
        added.chain([context.into()]).collect()
    },
    look_up: |view, Found { context, declaration, .. }| {
        let meaning = view.meaning(declaration).unwrap_or_default();
        format!("(apply-type-env {context} {}) = {meaning}", view.name(declaration))
    },
    operation: |view, row| {
        let (operands, result) = (view.list(&row.operands), view.ty(row.result));
        format!("(type-of-primitive {}) = ({operands} -> {result})", view.symbol(row))
    },
    ..Calculus::PLAIN
};
