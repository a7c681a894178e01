//! The rulebook's notation: `Γ[x ↦ τ] ⊢ e : τ`, with `notype` for what gives no value, and the tables
//! `optype1` and `optype2`.

use sem_core::prelude::*;
use sem_core::rules::{Calculus, Entry, Found, View};
use sem_core::symbols::Declaration;

use super::expressions::{BINARY, CAST};

pub(crate) static CALCULUS: Calculus = Calculus {
    key: "Each rule has our name, and then that in Type system del linguaggio NewLang.",
    judgments: &["{context} ⊢ {subject} : notype", "{context} ⊢ {subject} : {type}"],
    ty: |view, ty| if ty == TypeId::VOID { "notype".into() } else { view.plain(ty) },
    entry: |view, declaration| Some(Entry::new(declaration, meaning(view, declaration))),
    extend: |context, entries| {
        let added = entries.iter().map(|it| format!("{} ↦ {}", it.name, it.meaning));
        format!("{context}[{}]", Vec::from_iter(added).join(", "))
    },
    look_up: |view, Found { context, declaration, .. }| {
        format!("{context}({}) = {}", view.name(declaration), meaning(view, declaration))
    },
    operation: |view, row| {
        let (table, operands) = (row.operands.len(), view.list(&row.operands));
        format!("optype{table}({}, {operands}) = {}", view.symbol(row), view.ty(row.result))
    },
    // The table of the binary operators has rows for mixed operands.
    conversion: |rule| (rule.name != BINARY.name).then_some(&CAST),
    convertible: Some(|view, types| {
        let [from, to] = types.map(|ty| view.ty(ty));
        format!("optype1(Cast<{to}>, {from}) = {to}")
    }),
    ..Calculus::PLAIN
};

fn meaning(view: View<'_>, declaration: &Declaration) -> String {
    let Meaning::Function(function) = declaration.symbol.meaning else {
        return view.meaning(declaration).unwrap_or_default();
    };
    let (parameters, result) = view.signature(function);
    let parameters = Some(View::joined(parameters, " × ")).filter(|all| !all.is_empty());
    format!("{} → {result}", parameters.unwrap_or("()".into()))
}
