//! The notation of the notes. A type is a number. In the state `(n, g)`, `n` is the next free number
//! and `g` says what each type is made of. `f` is the environment.

use sem_core::prelude::*;
use sem_core::rules::{Calculus, Entry, Found, State, View};
use sem_core::symbols::Declaration;
use sem_core::types::{FieldId, FieldKind, Shape};

use super::expressions::{NIL, OPERATOR};

pub(crate) static CALCULUS: Calculus = Calculus {
    key: "A type is a number: 0 is integer and 1 is boolean. In the state (n, g), n is the next free \
        number and g says what each type is made of. After ⇒, a pair is what is added to the state.",
    judgments: &[
        "{context}, ({count}, {table}) ⊢ {subject} ⇒ ok",
        "{context}, ({count}, {table}) ⊢ {subject} ⇒ {type}",
        "{context} ⊢ ({count}, {table}), {subject} ⇒ {made}; {declared}",
        "{context} ⊢ ({count}, {table}), {subject} ⇒ {made}, {type}",
    ],
    context: "f",
    phrases: "c d e op T v X x",
    variables: "m n s",
    ty: number,
    entry: |view, declaration| Some(Entry::new(declaration, meaning(view, declaration))),
    extend: |context, entries| {
        format!("{}[{}]", context.trim_start_matches('∅'), assignments(entries))
    },
    look_up: |view, &Found { context, declaration, member }| match member {
        Some((owner, Some(ty))) => {
            format!("{} has the field {} : {}", view.ty(owner), view.name(declaration), view.ty(ty))
        }
        _ => format!("{context}({}) = {}", view.name(declaration), meaning(view, declaration)),
    },
    conversion: |rule| (rule.name != OPERATOR.name).then_some(&NIL),
    convertible: Some(|view, [_, pointer]| format!("{} is a ptr", view.ty(pointer))),
    state: Some(State {
        table: "g",
        describe,
        increment: |made| match made {
            [] => "(0, 0)".into(),
            _ => format!("({}, {})", made.len(), assignments(made)),
        },
    }),
    ..Calculus::PLAIN
};

/// A subrange is its host type. `nil` has no number of its own.
fn number(view: View<'_>, ty: TypeId) -> String {
    let host = view.program().types.erase(ty);
    match view.number(host) {
        Some(number) => number.to_string(),
        None if ty == TypeId::NULL => view.plain(ty),
        None => view.plain(TypeId::ERROR),
    }
}

fn assignments(entries: &[Entry]) -> String {
    Vec::from_iter(entries.iter().map(|it| format!("{} := {}", it.name, it.meaning))).join(", ")
}

fn meaning(view: View<'_>, declaration: &Declaration) -> String {
    let sort = match declaration.sort(view.program()) {
        "procedure" => return "proc".into(),
        _ if declaration.symbol.meaning == Meaning::Intrinsic => return "operator".into(),
        "variable" | "field" => "var",
        "constant" => "const",
        "type" => "type",
        _ => return view.plain(TypeId::ERROR),
    };
    format!("{sort} {}", view.meaning(declaration).unwrap_or_default())
}

fn describe(view: View<'_>, ty: TypeId) -> String {
    let types = &view.program().types;
    match (types.nominal(ty).map(|nominal| &nominal.shape), types.structure(ty)) {
        (Some(Shape::Record(fields)), _) => record(view, fields),
        (_, &Type::Array { index, element, .. }) => {
            format!("array {} {}", view.ty(index), view.ty(element))
        }
        (_, &Type::Pointer(target)) => format!("ptr {}", view.ty(target)),
        (_, Type::Int(_)) => "base".into(),
        (_, Type::Error) => "ptr ?".into(),
        _ => "enum".into(),
    }
}

fn record(view: View<'_>, fields: &[FieldId]) -> String {
    let all = &view.program().types.fields;
    let list = |fields: &[FieldId]| {
        let field = |&id: &FieldId| format!("{}: {}", all[id].name, view.ty(all[id].ty));
        View::joined(fields.iter().map(field), ", ")
    };
    match fields {
        [tag, variants @ .., default] if all[*tag].kind == FieldKind::Tag => {
            let [tag, default] = [tag, default].map(|&field| list(&[field]));
            format!("union {tag} of {{{}}} default {default}", list(variants))
        }
        _ => format!("record {{{}}}", list(fields)),
    }
}
