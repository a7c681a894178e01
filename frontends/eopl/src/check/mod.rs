//! The checker: one pass over one expression.

mod declarations;
mod expressions;

use sem_core::prelude::*;

use crate::dialect::Switch;
use crate::open::PRINTED_VALUES;
use crate::rules::declarations::PROGRAM;
use crate::rules::expressions::{INFINITE_TYPE, UNKNOWN_NAME};
use crate::syntax::ast::Expr;

const NAMES: Namespace = Namespace {
    noun: "name",
    unknown: &UNKNOWN_NAME,
    duplicate: None,
    shadowing: None,
    too_early: None,
    arity: None,
    lifted_by: None,
    foreign: &[],
};

struct Eopl<'c, 's> {
    cx: &'c mut Context<'s>,
    /// The bindings of each `let` whose right-hand sides are being checked.
    being_bound: Vec<&'s [(Name<'s>, Expr<'s>)]>,
}

impl<'s> Checker<'s> for Eopl<'_, 's> {
    fn cx(&mut self) -> &mut Context<'s> {
        self.cx
    }
}

pub(crate) fn program<'s>(cx: &mut Context<'s>, expr: Expr<'s>, infers: bool) {
    if infers {
        cx.infer_types(&INFINITE_TYPE);
    }
    if cx.dialect.has(Switch::InitialNames) {
        for (name, value) in [("i", 1), ("v", 5), ("x", 10)] {
            let value = cx.ordinal(value, TypeId::INT64, Span::BUILT_IN);
            cx.declare(&NAMES, Name::built_in(name), Meaning::Term(value));
        }
    }
    let value =
        Eopl { cx, being_bound: Vec::new() }.apply(&PROGRAM, expr.span, |c| Ok(c.expr(expr)));
    cx.program_type = Some(cx.type_of(value));
    if ![TypeId::INT64, TypeId::ERROR].contains(&cx.solved(cx.type_of(value))) && cx.failures() == 0
    {
        cx.rests_on(&PRINTED_VALUES, expr.span);
    }
    let print = cx.print(&[value], "\n", Span::BUILT_IN);
    cx.set_entry(&[print]);
}
