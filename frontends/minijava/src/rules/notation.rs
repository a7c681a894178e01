//! The rulebook is prose, so the rules have the usual notation, and cite its sections. `Γ` has the
//! locals, the parameters and `this`. Classes and their members are in a table of their own.

use sem_core::prelude::*;
use sem_core::rules::{Calculus, Entry, Found, View};

use super::expressions::EQUALITY;

pub(crate) static CALCULUS: Calculus = Calculus {
    key: "σ <: τ says that σ conforms to τ. The sections are those of Semántica de MiniJava, the 2016 \
        rulebook of the Universidad Nacional del Sur.",
    phrases: "b d e m op p s x",
    variables: "τ σ C D",
    entry: |view, declaration| match declaration.symbol.meaning {
        Meaning::Variable(_) => Some(Entry::new(declaration, view.meaning(declaration)?)),
        _ => None,
    },
    look_up,
    has_table: |rule| rule.name != EQUALITY.name,
    operation: |view, row| {
        let (symbol, operands) = (view.symbol(row), view.list(&row.operands));
        match view.program().types.class(row.result) {
            Some(_) => format!("{symbol} has a constructor ({operands})"),
            None => (Calculus::PLAIN.operation)(view, row),
        }
    },
    ..Calculus::PLAIN
};

fn look_up(view: View<'_>, found: &Found<'_>) -> String {
    let (declaration, name) = (found.declaration, view.name(found.declaration));
    match found.member {
        Some((owner, _)) => {
            let meaning = view.meaning(declaration).unwrap_or_default();
            format!("{} has a {} {name} : {meaning}", view.ty(owner), declaration.noun)
        }
        None if declaration.is_type() => format!("{name} is a class"),
        None => (Calculus::PLAIN.look_up)(view, found),
    }
}
